"""Cut the text of a problem into what it states: formulas, equations, initial values, a ROC, values of letters."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from zcourse.engine.scalars.limits import MAX_LENGTH
from zcourse.errors import ZCourseError
from zcourse.notation.reading.phrases import tidied
from zcourse.notation.reading.posed import as_typed
from zcourse.notation.reading.reader import fragments, is_equation
from zcourse.notation.reading.scanner import scan
from zcourse.notation.writing.html import literal
from zcourse.tutor.past_papers import prose

Kind = Literal[
    "function", "sequence", "equation", "initial", "roc", "roots", "value", "bound", "link", "aside", "words", "bare"
]
_NAME = r"(?P<name>[A-Za-z](?:_?\{?(?:\d|[a-z]{1,3}(?=\}))\}?|_[a-z]|[₀-₉])?)"
_LETTER = r"(?:\\?(?:alpha|beta|gamma|theta|lambda|rho|omega|sigma|tau|phi)|[^\W\d_nz])(?:_?\{?\d\}?|[₀-₉])?"
_SYSTEM = r"(?:(?:il )?(?:sistema|filtro|segnale|(?:la )?sequenza) )?(?:è )?(?:(?:LTI|BIBO)[ -])?"
_PATTERNS: list[tuple[Kind, str]] = [
    ("aside", r"(?i)(?:(?:sistema )?(?:inizialmente )?a riposo|(?:condizioni iniziali|c\.i\.) nulle"
     r"|(?:initially )?at rest|zero initial conditions|LTI"
     r"|y[(\[][nk][)\]] ?= ?[xh][(\[][nk][)\]] ?[*∗] ?[xh][(\[][nk][)\]])"),
    ("roc", rf"(?i){_SYSTEM}(?:(?:anti)?causale?|stabile|stable|destra|sinistra)(?: e (?:stabile|causale))?"),
    ("link", r"(?i)(?:in |con )?(?:cascata|serie|parallelo|retroazione(?: (?:negativa|positiva|unitaria))*)"),
    ("roots", r"(?i)(?:un[o ]\s*)?(?:pol[oi]|zer[oi]|poles?|zeros?)\b(?![^\d]*(?:pol|zer))[^=]*(?:z\s*=)?[^=]*[\dj].*"),
    ("function", rf"{_NAME}(?:\^\+)?\s*(?:\\left)?[(\[]\s*[zZ]\s*(?:\\right)?[)\]]\s*=(?P<body>.*)"),
    ("roc", r"(?i)(?:roc|rdc)\b.*|[^=]*(?:\|\s*z\s*\||vert\s*z)\s*(?:\\right\|)?\s*[<>≤≥\\].*|.*[<≤]=?\s*\|\s*z\s*\|"),
    ("initial", r"[A-Za-z](?:_?\{?\d\}?|[₀-₉])?\s*[(\[]\s*[-−–]?\s*\d+\s*[)\]]\s*=.*"),
    ("initial", r"(?P<name>[A-Za-z])(?:_\{?-?\d\}?|[₀-₉])(?:\s*=\s*(?P=name)(?:_\{?-?\d\}?|[₀-₉]))+\s*=.*"),
    ("sequence", rf"{_NAME}\s*(?:(?:\\left)?[(\[]\s*[nkt]\s*(?:\\right)?[)\]]|_\{{?[nk]\}}?)\s*=(?P<body>.*)"),
    ("value", rf"(?P<name>{_LETTER})\s*=(?P<body>[^=<>]+)"),
    ("bound", rf"(?:[-\d.,/]+\s*[<≤]=?\s*)?\|?(?![kt]\b){_LETTER}\|?\s*[<>≤≥]=?\s*[-\d.,/]+"),
    ("bound", rf"(?:0\s*<\s*)?\|?(?![kt]\b){_LETTER}\|?\s*<\s*\|?(?![kt]\b){_LETTER}\|?(?:\s*<\s*1)?"),
]  # fmt: skip
_IN_WORDS = ("aside", "link", "roots", "roc")
_SIGNS = {"<=": r"\le", "≤": r"\le", ">=": r"\ge", "≥": r"\ge"}
_SEPARATORS = r"[;\n]|,\s|,(?=[^\W\d])|\s(?:e|ed|con|dove|and|with|where)\s(?!\^)|\\q?quad|\.\s+(?=[A-Z][a-z])"
_ONWARD = r"(?:(?:per|for|con)\s)?(?:ogni\s|∀\s*)?\(?[nkt]\s*(?:>=?|≥|\\geq?|=|∈)\s*(?:-?\d[\d\s,.…]*|[NZℕℤ])\)?"


@dataclass(frozen=True)
class Statement:
    """One thing that a problem states. `body` is what follows the =, where there is a name before it."""

    kind: Kind
    text: str
    name: str = ""
    body: str = ""


def _classified(text: str) -> Statement | None:
    if is_equation(text) and not re.fullmatch(_PATTERNS[0][1], text):
        return Statement("equation", re.sub(rf"\s+{_ONWARD}$", "", text))
    for kind, pattern in _PATTERNS:
        if found := re.fullmatch(pattern, text, re.S):
            name = re.sub(r"[_{}]", "", found.groupdict().get("name") or "").translate(
                str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
            )
            return Statement(
                kind, text, found["name"] if kind == "value" else name, (found.groupdict().get("body") or "").strip()
            )
    return None


def _pieces(text: str) -> Iterator[str | Statement]:
    """The formulas of a text and, as statements, the words between them."""
    text = re.sub(r"(?m)^ *(?:\(?[a-h\d]\)|\d\.|[•*]) +(?=[^\W\d]{2}|\w[(\[_])", "", text.replace("$", " "))
    for piece in fragments(tidied(text.replace("\r", "")), _SEPARATORS):
        piece = re.sub(r"^(?:e|con|dove|and|with|where)\s(?!\^)|(?<!\.)\.$|,$", "", piece).strip()
        if any(re.fullmatch(pattern, piece, re.S) for kind, pattern in _PATTERNS if kind in _IN_WORDS):
            yield piece
            continue
        head, rest = prose.opening(piece)
        if prose.is_sentence(piece) and "=" not in rest and (not head.endswith(":") or prose.is_sentence(rest)):
            yield Statement("words", piece)
            continue
        rest, tail = prose.ending(rest)
        yield rest
        for words in filter(None, (head, tail)):
            word = prose.stated_class(words)
            if word:
                yield Statement("roc", word)
            else:
                yield Statement("words" if word is None else "aside", words)


def _glue(last: Statement, piece: str) -> str:
    """What joins a statement to a piece that goes on with it."""
    if last.kind in ("equation", "function") or piece[:1] in "+=":
        return " "
    return " e " if last.kind == "roc" else "; "


def statements(text: str) -> list[Statement]:
    """Cut a text into statements. A piece that states nothing alone, such as one case, joins the one before it."""
    if len(text) > 2 * MAX_LENGTH:
        raise ZCourseError(f"Il testo supera il limite di {2 * MAX_LENGTH} caratteri.")
    found: list[Statement] = []
    words: list[Statement] = []
    for piece in _pieces(text):
        if isinstance(piece, Statement):
            words.append(piece)
            continue
        own, last = _classified(piece), found[-1] if found else None
        if last and last.kind == "equation" and re.fullmatch(_ONWARD, piece):
            continue
        is_case = bool(last and own and last.kind in ("sequence", "bare")) and (
            bool(re.fullmatch(_ONWARD, piece))
            or bool(own and last and own.kind == "sequence" and own.name == last.name)
        )
        if last and (own is None or is_case):
            whole = last.text + _glue(last, piece) + piece
            found[-1] = _classified(whole) or Statement("bare", whole, body=whole)
        else:
            found += [*words, own or Statement("bare", piece, body=piece)]
            words = []
    return _regions_last(found + words)


def _regions_last(said: list[Statement]) -> list[Statement]:
    """Put each ROC after its function, also where it comes first, as in "il sistema stabile con H(z) = …"."""
    for at in range(len(said) - 1):
        before, own, after = said[at - 1] if at else None, said[at], said[at + 1]
        if own.kind != "roc" or after.kind not in ("function", "bare"):
            continue
        names_it = re.search("(?i)sistema|filtro", own.text) and after.name[:1] == "H"
        if (
            not before
            or before.kind not in ("function", "bare", "equation", "roots")
            or (names_it and before.name[:1] in ("X", "Y"))
        ):
            said[at : at + 2] = after, own
    return said


def relations(text: str) -> str:
    """Equalities or inequalities in Markdown: as formulas if each side reads, and otherwise as they were typed."""

    def side(body: str) -> str:
        is_sample = re.fullmatch(r"\s*[A-Za-z](?:_\d|[(\[][-−–]?\d+[)\]])\s*", body)
        return re.sub("[−–]", "-", body.strip()) if is_sample else as_typed(body)

    def chain(clause: str) -> str:
        if is_equation(clause):
            return as_typed(clause)
        pieces = re.split(r"(<=|>=|[=<>≤≥])", clause)
        return " ".join(_SIGNS.get(piece, piece) if at % 2 else side(piece) for at, piece in enumerate(pieces))

    try:
        return ", ".join(f"${chain(clause)}$" for clause in fragments(text))
    except ZCourseError:
        return literal(text)


def with_value(text: str, name: str, value: str) -> str:
    """A formula with a value in place of a letter, which in 0.M stands for digits."""
    if value.isdigit():
        text = re.sub(rf"(?<![\w.])0\.{re.escape(name)}\b", f"0.{value}", text)
    with suppress(ZCourseError):
        wanted = [token.value for token in scan(name) if token.type not in ("SUB", "OPEN", "CLOSE")]
        tokens = list(scan(text))
        for at in reversed(range(len(tokens))):
            if tokens[at].type in ("PARAM", "NAME") and tokens[at].value == wanted[0]:
                label = re.match(
                    r"_?\{?\d+\}?(?![.,]\d)|[₀-₉]" if wanted[1:] else "(?![_₀-₉\\d])", text[tokens[at].end :]
                )
                is_own = wanted[0] != "j" or text[tokens[at].start] == name[0]
                if (
                    label
                    and is_own
                    and [digits.value for digits in scan(label[0]) if digits.type == "NUMBER"] == wanted[1:]
                ):
                    subscript = label[0] if "{" in label[0] else label[0].removesuffix("}")
                    end = tokens[at].end + len(subscript)
                    text = f"{text[: tokens[at].start]} ({value}){text[end:]}"
        return text
    return re.sub(rf"(?<![^\W\d]){re.escape(name)}(?![^\W])", lambda _: f"({value})", text)
