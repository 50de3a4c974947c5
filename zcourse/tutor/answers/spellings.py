"""What students write round a formula (labels, chains, remarks, letters of their own), and its honest readings."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from zcourse.engine.scalars.inequalities import letters_of
from zcourse.engine.scalars.number import LETTERS, Number
from zcourse.errors import AmbiguityError, ZCourseError
from zcourse.notation.reading.cases import HAS_CASES
from zcourse.notation.reading.doubts import asking
from zcourse.notation.reading.echo import echo
from zcourse.notation.reading.reader import read
from zcourse.notation.reading.scanner import scan
from zcourse.notation.reading.sums import SIGN
from zcourse.notation.reading.syntax import Node

NOTHING = re.compile(
    r"\W*(?:(?:la |il |l')?[\w()|]+(?: [\w()]+)? )??(?:è |= ?)?(?:l')?"
    r"(?:non\s+(?:esiste|esistono|converge|c'è|ci sono|ne ha|ha|(?:è )?definit[ao])|nessun[ao]?|(?:insieme )?vuot[ao]"
    r"|inesistente|niente|none)\b[^=<>]*|\s*(?:\w+\s*[:=]\s*)?\$?(?:[∅Ø∄]|\\(?:emptyset|varnothing)|\{\s*\}|\[\s*\])[\s.$]*",
    re.I,
)
HEDGE = re.compile(r"\b(?:oppure|forse|anzi|o|ovvero|altrimenti)\b|\?", re.I)
_MEANINGFUL = re.compile(
    r"quadrat|cubo|negativ|\bmeno\b|divis|fratto|volte|ritardat|traslat|tranne|esclus|eccetto", re.I
)
_BECAUSE = re.compile(
    r"[\s,;:]*\b(?:perch[eéè]'?|poich[eéè]|dato che|visto che|in quanto|infatti|essendo|siccome)\s.*", re.I
)
_THEREFORE = re.compile(r",?\s*(?:\b(?:quindi|dunque|cio[eè]|ossia|da cui|perciò|ovvero)\b|=>|[⇒→⟹]|\s->)\s*", re.I)
_LEAD = re.compile(r"^[^=]*?(?:[^\W\d]{2}[^:=]*:|\b(?:è|vale|risulta|viene|sono|uguale a|pari a)\b)\s*(?:di\b)?", re.I)
_DEFINITION = re.compile(r"(?:[,;]?\s*\(?\b(?:con|dove|e)\s+|[,;]\s*)([A-Za-zα-ω](?:_?\d)?)\s*=\s*", re.I)
_HABITS = [
    (r"\b(?:circa|all'incirca|approssimativamente)\b\W*$|(?<=\d)(?:\.{2,}|…)(?![\s,]*-?\d)|[;.]\s*$", ""),
    (r"\b(?:circa|all'incirca|approssimativamente)\b|~=?|[≃≅]|\\simeq|\\approx|≈", "="),
    (r"=\s*=", "="),
    (r"^\s*(?:=|ogni\b)", ""),
    (r"^\s*meno\b", "-"),
    (r"(?<=[\d)])\s*x\s*(?=[\d(√πe]|[uzn]\b)(?!\(\s*[nk]\b)| x (?=\S)", "·"),
    (r"(?<=[\d)])\s?:\s?(?=[\d(])", "/"),
]
_ALSO = [
    (r"(?<![\d.,])([1-9]\d{0,2})\.(\d{3})(?!\d)", r"\1\2"),
    (r"/(\d+z(?:\^\d+|[²³])?)(?![\w^⁻]|\*\*)", r"/(\1)"),
    (r"\be\^(-?\d+/\d+)", r"e^(\1)"),
    (r"(?<=z)\s*/\s*(z\s*[-+−]\s*\d+(?:[.,/]\d+)?)(?![\dz])", r"/(\1)"),
]
_BRACKETS = [
    (r"(^|[(*·=]\s*)-(\d+(?:[.,/]\d+)?)\s*(?=\^|\*\*|ⁿ)", r"\1(-\2)"),
    (r"(?<![\d.,^])(\d+/\d+)\s*(?=\^|\*\*|ⁿ)", r"(\1)"),
    (r"\^([nk][-+]\d+)", r"^(\1)"),
    (r"(?<=\d)\s*/\s*(1\s*[-+][^()]*z\^-1)\s*$", r"/(\1)"),
]
_MAX_READINGS = 8


@dataclass(frozen=True)
class Reading:
    """An answer, once read."""

    value: Any
    latex: str
    trees: tuple[Node, ...] = ()
    remark: str = ""
    """What to tell a student whose answer passes as it is written."""
    doubt: str = ""
    """The refusal that it would get, if it is one of several readings and none is the plain one."""
    is_unfinished: bool = False
    """Whether it still holds a series or a convolution."""
    earlier: Callable[[], list[Reading]] | None = None
    """The links before it, if it ends a chain of equalities."""

    @property
    def has_decimals(self) -> bool:
        """Whether some number in it may have been rounded."""
        return any(node.rounding is not None for tree in self.trees for node in tree.walk())


def is_word(run: str) -> bool:
    """Whether a run of letters is Italian rather than mathematics."""
    try:
        list(scan(run))
    except ZCourseError:
        return True
    return False


def is_nothing(text: str) -> bool:
    """Whether it says that what is asked does not exist."""
    said = without_remarks(text)
    return bool(NOTHING.fullmatch(said) or NOTHING.fullmatch(re.split(r"[,:;]\s", said)[0])) and not HEDGE.search(said)


def _is_remark(text: str, keeps_cases: bool) -> bool:
    if HEDGE.search(text) or _MEANINGFUL.search(text) or (keeps_cases and HAS_CASES.search(text)):
        return False
    return any(map(is_word, re.findall(r"[^\W\d_]{3,}", text)))


def without_remarks(text: str, keeps_cases: bool = False) -> str:
    """`text` without its reasons and asides. One that hedges, or that could change the value, stays."""
    text = _BECAUSE.sub("", text)
    text = re.sub(
        r"(?<=\S)\s+\((?:[^()]|\([^()]*\))*\)(?!\s*[\^*/])",
        lambda m: "" if _is_remark(m[0], keeps_cases) else m[0],
        text,
    )
    tail = re.search(r"[,;]\s+(?=[^\W\d_]{2}|è)[^=<>]*$", text)
    return text[: tail.start()] if tail and _is_remark(tail[0], keeps_cases) else text


def _substituted(text: str) -> str:
    """`k (z+1)/z con k = 2/3` with the letter replaced."""
    main, *rest = _DEFINITION.split(text)
    for name, value in reversed(list(zip(rest[::2], rest[1::2], strict=True))):
        value = value.rpartition("=")[2].strip()
        value = value[:-1] if value.count(")") > value.count("(") else value
        letter = rf"(?<![A-Za-z\\]){re.escape(name)}(?=z|[^A-Za-z\d]|$)"
        if name in "nz" or not re.search(letter, main) or re.search(rf"\^\(?-?{name}\b", main):
            return text
        main = re.sub(rf"{letter}\*(?=[\s)]|$)", lambda _: f"conj({value})", main)  # noqa: B023
        main = re.sub(letter, lambda _: f"({value})", main)  # noqa: B023
    return main


def _periodic(digits: re.Match[str]) -> str:
    fixed = Fraction(f"{digits[1]}.{digits[2] or 0}")
    return f"({fixed + Fraction(int(digits[3]), (10 ** len(digits[3]) - 1) * 10 ** len(digits[2]))})"


def tidied(text: str, is_sequence: bool = False) -> str:
    """`text` as a formula or a chain of equalities, with no words round it."""
    text = _THEREFORE.sub(" = ", _substituted(without_remarks(text, is_sequence)))
    if not (is_sequence and HAS_CASES.search(_LEAD.match(text)[0] if _LEAD.match(text) else "")):  # type: ignore[index]
        text = _LEAD.sub(lambda lead: lead[0] if re.search(r"\bnon\b", lead[0], re.I) else "", text, count=1)
    text = re.sub(
        r"(?<![\d.,])(\d{1,9}),(\d{0,9})\((\d{1,9})\)(?![\^ⁿ])", lambda m: m[0] if m[2][1:] else _periodic(m), text
    )
    for pattern, replacement in _HABITS:
        text = re.sub(pattern, replacement, text, flags=re.I)
    return text


def links(text: str, is_sequence: bool = False) -> list[str]:
    """The sides of a chain of equalities. In a sequence, the = of `n = 0` or `x(0) = 1` joins no two of them."""
    depth, cuts = 0, [-1]
    for at, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        if character == "=" and depth <= 0 and text[at - 1 : at] not in ("<", ">", "!"):
            is_case = re.search(r"(?:[\s,;][nkt]|[A-Za-z][(\[]±?[-−]?\d+[)\]]|[,;]\s*\w[(\[][nk][)\]])\s*$", text[:at])
            cuts += [at] * (not (is_sequence and is_case))
    return [text[start + 1 : end] for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True)]


def _readings(text: str, evaluate: Callable[[Node], Any], equation: bool, room: list[int]) -> list[Reading]:
    def reading(tree: Node) -> Reading:
        letters = LETTERS.get()
        if stray := next(
            (each for each in tree.walk() if each.kind == "parameter" and each.value not in letters), None
        ):
            raise ZCourseError(
                f"Nella risposta compare la lettera «{stray.value}»: usa i "
                f"numeri{' e le lettere' * bool(letters)} del testo."
            )
        is_unfinished = bool(SIGN.search(text)) or any(each.value == "convolve" for each in tree.walk() if each.args)
        value = evaluate(tree)
        own = letters_of([value]) if isinstance(value, Number) else ["K"] * (tree.names == {"K"} and not equation)
        if set(own) - letters:
            raise ZCourseError("Nella risposta compare una lettera: usa i numeri del testo.")
        return Reading(value, echo(tree), (tree,), is_unfinished=is_unfinished)

    room[0] -= 1
    try:
        return [read(text, reading, equation)]
    except AmbiguityError as doubt:
        found: list[Reading] = []
        for meant in doubt.readings:
            with suppress(ZCourseError):
                found += _readings(meant, evaluate, equation, room) if room[0] > 0 else []
        if not found:
            raise
        return [replace(each, doubt=str(doubt)) for each in found[:_MAX_READINGS]]


def _honest(text: str, evaluate: Callable[[Node], Any], equation: bool) -> list[Reading]:
    """The readings of one formula. Whoever types 3/4j means (3/4)·j."""
    text = re.sub(r"(?<![\d^.,/])(\d+/\d+)([ij])\b(?!\s*[*·]?\s*[(\[])", r"(\1)\2", text)
    found: list[Reading] = []
    refusals = []
    spellings = [text, text.replace("∗", "·"), *(re.sub(pattern, meant, text) for pattern, meant in _ALSO)]
    for spelling in dict.fromkeys(spellings):
        try:
            found += _readings(spelling, evaluate, equation, [4 * _MAX_READINGS])
        except ZCourseError as refusal:
            refusals.append(refusal)
    if not found:
        raise refusals[0]
    return found


def formula_readings(
    text: str, evaluate: Callable[[Node], Any], is_sequence: bool = False, equation: bool = False
) -> list[Reading]:
    """The readings of a formula with no letter but the exercise's. Of a chain, the last link is the answer."""
    try:
        return _honest(text, evaluate, equation)
    except ZCourseError:
        if re.search(r"\s(?:oppure|o forse)\s", without_remarks(text)):
            raise ZCourseError("Qui ci sono due risposte: scegline una.") from None
        plain = tidied(text, is_sequence) if not equation else _THEREFORE.split(_substituted(without_remarks(text)))[-1]
        *before, last = [plain] if equation else links(plain, is_sequence)
        if last.strip() == text.strip() or any(HEDGE.search(link) for link in before):
            raise

    @asking()
    def earlier() -> list[Reading]:
        found: list[Reading] = []
        for link in before[::-1]:
            with suppress(ZCourseError):
                found += _honest(link, evaluate, equation)
        return found

    return [replace(each, earlier=earlier if before else None) for each in _honest(last.strip(), evaluate, equation)]


def rebracketed(text: str) -> Iterator[str]:
    """What a text would be with the brackets that people forget, as in -2^n for (-2)^n."""
    spellings = [re.sub(pattern, meant, text) for pattern, meant in _BRACKETS]
    return (each for each in dict.fromkeys(spellings) if each != text)
