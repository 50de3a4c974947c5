"""Cut a formula into tokens, whichever of the accepted spellings it uses."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from zcourse.errors import AmbiguityError, ZCourseError
from zcourse.notation.writing.plain import GREEK


@dataclass(unsafe_hash=True, slots=True)  # Never changed once made, like a `Node`.
class Token:
    """A terminal of the grammar, and where it stands in the text."""

    type: str
    value: str
    start: int
    end: int


NO_TOKEN = Token("", "", 0, 0)
"""Stands for the neighbour that the first or the last token lacks."""


class NotationError(ZCourseError):
    """A text that cannot be read; `position` is where the trouble lies."""

    def __init__(self, reason: str, position: int | None = None) -> None:
        super().__init__(reason)
        self.position = position

    def located(self, text: str) -> ZCourseError:
        """This refusal, followed by an excerpt of `text` with a caret under its position."""
        if self.position is None:
            return ZCourseError(str(self))
        first = max(0, self.position - 50)
        line = re.sub(r"\s|[^\x20-\ud7ff]", " ", text[first : self.position + 30])
        return ZCourseError(f"{self} (carattere {self.position + 1})\n    {line}\n    {' ' * (self.position - first)}^")


def ambiguity(text: str, start: int, end: int, *meanings: str, advice: str = "aggiungi le parentesi") -> AmbiguityError:
    """The refusal of text[start:end], which could be meant as any of `meanings`."""
    reason = f"La formula si può leggere in due modi, {' oppure '.join(meanings)}: {advice}"
    readings = tuple(text[:start] + meaning + text[end:] for meaning in meanings)
    return AmbiguityError(str(NotationError(reason, start).located(text)), readings)


_FUNCTIONS = {
    "sin": "sin", "sen": "sin", "cos": "cos", "tan": "tan", "tg": "tan", "sinh": "sinh", "senh": "sinh",
    "cosh": "cosh", "exp": "exp", "ln": "log", "log": "log", "abs": "abs", "max": "max", "min": "min",
    "arctan": "atan", "arctg": "atan", "atan": "atan", "arccos": "acos", "acos": "acos",
    "arcsin": "asin", "arcsen": "asin", "asin": "asin", "binom": "binom", "binomial": "binom",
    "binomiale": "binom", "delta": "delta", "δ": "delta", "impulso": "delta", "u": "step", "mu": "step",
    "μ": "step", "µ": "step", "heaviside": "step", "gradino": "step", "step": "step", "sca": "step", "scal": "step",
    "scalino": "step", "unitstep": "step", "imp": "delta", "dirac": "delta", "kroneckerdelta": "delta",
    "ram": "ramp", "ramp": "ramp", "rampa": "ramp", "rect": "rect", "floor": "floor", "mod": "mod", "pow": "pow",
    "power": "pow", "conj": "conj", "arg": "arg", "angle": "arg", "real": "re", "imag": "im",
}  # fmt: skip
_WORDS: dict[str, tuple[str, str]] = {
    **{word: ("FUNC", name) for word, name in _FUNCTIONS.items()},
    **{word.lower(): ("PARAM", name) for name, letter in GREEK.items() if name.islower() for word in (name, letter)},
    "sqrt": ("ROOT", "√"), "pi": ("NAME", "pi"), "π": ("NAME", "pi"), "j": ("NAME", "j"), "i": ("NAME", "j"),
    "e": ("NAME", "e"), "z": ("NAME", "z"), "n": ("NAME", "n"), "k": ("NAME", "k"), "deg": ("DEG", "°"),
    "varphi": ("PARAM", "phi"), "ϕ": ("PARAM", "phi"), "vartheta": ("PARAM", "theta"),
    "ϑ": ("PARAM", "theta"), **dict.fromkeys(("varepsilon", "eps", "ϵ"), ("PARAM", "epsilon")),
    **dict.fromkeys(("rad", "radq", "radice"), ("ROOT", "√")), "pigreco": ("NAME", "pi"),
}  # fmt: skip
BRACKET_DEPTHS = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
_LONGEST_WORD = max(map(len, _WORDS))
_COMMANDS = {
    "frac": "FRAC", "dfrac": "FRAC", "tfrac": "FRAC", "binom": "BINOM", "dbinom": "BINOM", "tbinom": "BINOM",
    "cdot": "TIMES", "times": "TIMES", "div": "OVER", "degree": "DEG", "uparrow": "MARK", "underline": "MARK",
    "lvert": "BAR", "rvert": "BAR", "vert": "BAR", "approx": "EQUALS", "ast": "STAR", "star": "STAR",
    "circledast": "STAR",
}  # fmt: skip
_SYMBOLS = {
    "+": ("SIGN", "+"), **dict.fromkeys("-−–—‐‑", ("SIGN", "-")), **dict.fromkeys("*·×⋅∙•", ("TIMES", "*")),
    **dict.fromkeys("∗⋆⊛⊗", ("STAR", "*")),
    **dict.fromkeys("/÷⁄∕", ("OVER", "/")), **dict.fromkeys("^ˆ", ("POW", "^")), "√": ("ROOT", "√"),
    **dict.fromkeys("°º", ("DEG", "°")), **dict.fromkeys("|∣", ("BAR", "|")), **dict.fromkeys("=≈", ("EQUALS", "=")),
    ",": ("SEP", ","), ";": ("SEP", ";"), "_": ("SUB", "_"), **dict.fromkeys("↑↓", ("MARK", "↑")),
    **{c: ("OPEN", c) for c in "([{"}, **{c: ("CLOSE", c) for c in ")]}"}, "⌋": ("CLOSE", ")"),
    "\\{": ("OPEN", "\\{"), "\\}": ("CLOSE", "}"),
}  # fmt: skip
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏᵗ", "0123456789+-()nkt")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉₊₋ₙₖ", "0123456789+-nk")
_PATTERN = re.compile(
    r"""(?P<skip>[\s$~\u200b\ufeff\u2061\u2062]+|\#.*|\\text\{\([^{}]*\)\}|\\[,;:! ()\[\]]
        |\\(?:left|right|[bB]igg?[lr]?|displaystyle|q?quad)(?![a-zA-Z])
        |\b(?:np|numpy|math|cmath|sp|sympy)\.|\.(?=[*/^])|(?<![a-zA-Z])rad(?=\s*(?:[)\]}]|$)))
      |(?P<floor>⌊|\\lfloor)|(?P<floored>\\rfloor)
      |(?P<part>Re|Im)(?=\s*[(\[{])
      |\\(?:bar|overline)\s*\{?\s*(?P<barred>[A-Za-z])(?:\s*\})?
      |(?P<number>(?:[0-9]+(?:(?:\.|\{,\})[0-9]+|\.(?=[eE][-+]?[0-9]))?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:\.(?![0-9.]))?)
      |(?P<DEG>\^\s*(?:\\circ|\{\\circ\}))
      |(?P<MARK>\\underset\{\\uparrow\})
      |\\(?:mathrm|mathit|mathbf|operatorname|text)\s*\{\s*(?P<styled>[A-Za-z]+|1)\s*\}
      |\\(?P<command>[a-zA-Z]+)
      |(?P<POW>\*\*)
      |(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿᵏᵗ]+)
      |(?P<lowered>[₀₁₂₃₄₅₆₇₈₉₊₋ₙₖ]+)
      |(?P<vulgar>[¼-¾⅐-⅞])
      |(?P<letters>[A-Za-zÀ-ÖØ-öø-ÿΑ-Ωα-ωϕϑϵµ]+)
      |(?P<symbol>\\[{}]|[\s\S])""",
    re.VERBOSE,
)


def scan(text: str) -> Iterator[Token]:
    """The tokens of `text`."""
    for found in _PATTERN.finditer(text):
        kind, (start, end) = found.lastgroup or "", found.span()
        value = found[kind]
        match kind:
            case "symbol" if value in _SYMBOLS:
                yield Token(*_SYMBOLS[value], start, end)
            case "symbol":
                raise NotationError(f"Il simbolo {value!r} non può comparire in una formula", start)
            case "number":
                yield Token("NUMBER", value.replace("{,}", ".").rstrip("."), start, end)
            case "styled" if value == "1":
                yield Token("NUMBER", value, start, end)
            case "command" if value in _COMMANDS:
                yield Token(_COMMANDS[value], value, start, end)
            case "command" if value.lower() not in _WORDS:
                raise NotationError(f"Non conosco il comando «\\{value}»", start)
            case "letters" | "command" | "styled":
                yield from _letters(value, start, end)
            case "DEG" | "MARK" | "POW":
                yield Token(kind, value, start, end)
            case "floor":
                yield from (Token("FUNC", "floor", start, start), Token("OPEN", "(", start, end))
            case "floored":
                yield Token("CLOSE", ")", start, end)
            case "part":
                yield Token("FUNC", value.lower(), start, end)
            case "barred":
                yield Token("PARAM", f"{value}bar", start, end)
            case "raised" | "lowered" | "vulgar":
                yield from (Token(token.type, token.value, start, end) for token in scan(_in_ascii(kind, value)))


def _in_ascii(kind: str, value: str) -> str:
    """A superscript, a subscript or a fraction such as ½, in ordinary characters."""
    if kind == "vulgar":
        return f"({unicodedata.normalize('NFKC', value)})"
    return f"^({value.translate(_RAISED)})" if kind == "raised" else f"_{{{value.translate(_LOWERED)}}}"


def _letters(run: str, start: int, end: int) -> list[Token]:
    """Split a run of letters such as `jπn` or `ncos`; an unknown word is refused, not read as a product."""
    if len(run) == 1 and run.islower() and run in _WORDS:
        return [Token(*_WORDS[run], start, end)]
    tokens: list[Token] = []
    rest, at = run, start
    while rest:
        piece = _first_word(rest)
        kind, value = _WORDS.get(piece.lower(), ("PARAM", piece))
        if piece in ("N", "K", "Omega", "Ω"):
            value = piece.replace("Ω", "Omega")
        rest = rest[len(piece) :]
        tokens.append(Token(kind, value, at, at + len(piece) if rest else end))
        at += len(piece)
    if _is_unknown_word(run, tokens):
        raise NotationError(f"Non conosco «{run}»: se è un prodotto, separa i fattori con uno spazio", start)
    return tokens


def _first_word(run: str) -> str:
    """The longest known word that a run of letters begins with, or else its first letter."""
    beginnings = (run[:size] for size in range(min(_LONGEST_WORD, len(run)), 1, -1))
    return next((word for word in beginnings if word.lower() in _WORDS), run[0])


def _is_unknown_word(run: str, tokens: list[Token]) -> bool:
    """Whether a run of letters is more likely a word, such as `sinc` or `per`, than the product of its tokens."""
    letters = [token.value for token in tokens if token.type == "PARAM" and len(token.value) == 1]
    if not letters:
        return False
    if "o" in letters or not "".join(letters).isascii():
        return True
    if set(letters) != {"w"} and any(token.type == "FUNC" for token in tokens[:-1]):
        return True
    if len(run) > 2 and len(letters) > 1:
        return True
    return len(run) > 3 and len(tokens) == len(run) and run.isascii()
