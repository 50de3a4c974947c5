"""What students write round a formula (labels, chains, remarks, letters of their own), and the ways to read it."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Generic, TypeVar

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

Spelling = TypeVar("Spelling")
T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)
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
NESTING = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}
"""How each bracket changes the depth."""


@dataclass(frozen=True)
class Reading(Generic[T_co]):
    """One way to read an answer: its value, the LaTeX that shows how it was read, and its syntax trees."""

    value: T_co
    latex: str
    trees: tuple[Node, ...] = ()
    remark: str = ""
    """What to tell a student whose answer passes as it is written."""
    doubt: str = ""
    """The refusal that it would get, if it is one of several readings and none is the plain one."""
    is_unfinished: bool = False
    """Whether it still holds a series or a convolution."""
    earlier: Callable[[], list[Reading[T_co]]] | None = None
    """The links before it, if it ends a chain of equalities."""

    @property
    def has_decimals(self) -> bool:
        """Whether some number in it may have been rounded."""
        return any(node.rounding is not None for tree in self.trees for node in tree.walk())


def readable(read: Callable[[Spelling], T], spellings: Collection[Spelling]) -> Iterator[T]:
    """Yield what `read` gives for each spelling that it accepts. If it accepts none, raise its first refusal."""
    refusals = []
    for spelling in spellings:
        try:
            yield read(spelling)
        except ZCourseError as refusal:
            refusals.append(refusal)
    if len(refusals) == len(spellings):
        raise refusals[0]


def is_word(run: str) -> bool:
    """Whether a run of letters is Italian rather than mathematics."""
    try:
        list(scan(run))
    except ZCourseError:
        return True
    return False


def is_nothing(text: str) -> bool:
    """Whether a text says that what is asked does not exist."""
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
    lead = _LEAD.match(text)
    if lead and not (is_sequence and HAS_CASES.search(lead[0])) and not re.search(r"\bnon\b", lead[0], re.I):
        text = text[lead.end() :]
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
        depth += NESTING.get(character, 0)
        if character == "=" and depth <= 0 and text[at - 1 : at] not in ("<", ">", "!"):
            is_case = re.search(r"(?:[\s,;][nkt]|[A-Za-z][(\[]±?[-−]?\d+[)\]]|[,;]\s*\w[(\[][nk][)\]])\s*$", text[:at])
            if not (is_sequence and is_case):
                cuts.append(at)
    return [text[start + 1 : end] for start, end in zip(cuts, [*cuts[1:], len(text)], strict=True)]


def _readings(text: str, evaluate: Callable[[Node], T], equation: bool, room: list[int]) -> list[Reading[T]]:
    """The one reading of a text or, if it is ambiguous, that of each meaning. `room[0]` is how many tries are left."""

    def reading(tree: Node) -> Reading[T]:
        letters = LETTERS.get()
        for node in tree.walk():
            if node.kind == "parameter" and node.value not in letters:
                given = "i numeri e le lettere" if letters else "i numeri"
                raise ZCourseError(f"Nella risposta compare la lettera «{node.value}»: usa {given} del testo.")
        is_unfinished = bool(SIGN.search(text)) or any(node.value == "convolve" for node in tree.walk() if node.args)
        value = evaluate(tree)
        if isinstance(value, Number):
            has_stray = not letters.issuperset(letters_of([value]))
        else:
            has_stray = tree.names == {"K"} and not equation and "K" not in letters
        if has_stray:
            raise ZCourseError("Nella risposta compare una lettera: usa i numeri del testo.")
        return Reading(value, echo(tree), (tree,), is_unfinished=is_unfinished)

    room[0] -= 1
    try:
        return [read(text, reading, equation)]
    except AmbiguityError as doubt:
        found: list[Reading[T]] = []
        for meant in doubt.readings:
            with suppress(ZCourseError):
                found += _readings(meant, evaluate, equation, room) if room[0] > 0 else []
        if not found:
            raise
        return [replace(meaning, doubt=str(doubt)) for meaning in found[:_MAX_READINGS]]


def _unchained_readings(text: str, evaluate: Callable[[Node], T], equation: bool) -> list[Reading[T]]:
    """The readings of one formula, as typed and as it is often meant. Whoever types 3/4j means (3/4)·j."""
    text = re.sub(r"(?<![\d^.,/])(\d+/\d+)([ij])\b(?!\s*[*·]?\s*[(\[])", r"(\1)\2", text)
    spellings = [text, text.replace("∗", "·"), *(re.sub(pattern, meant, text) for pattern, meant in _ALSO)]
    found = readable(lambda said: _readings(said, evaluate, equation, [4 * _MAX_READINGS]), dict.fromkeys(spellings))
    return [reading for readings in found for reading in readings]


def formula_readings(
    text: str, evaluate: Callable[[Node], T], is_sequence: bool = False, equation: bool = False
) -> list[Reading[T]]:
    """The readings of a formula with no letter but the exercise's. Of a chain, the last link is the answer."""
    try:
        return _unchained_readings(text, evaluate, equation)
    except ZCourseError:
        if re.search(r"\s(?:oppure|o forse)\s", without_remarks(text)):
            raise ZCourseError("Qui ci sono due risposte: scegline una.") from None
        plain = tidied(text, is_sequence) if not equation else _THEREFORE.split(_substituted(without_remarks(text)))[-1]
        *before, last = [plain] if equation else links(plain, is_sequence)
        if last.strip() == text.strip() or any(HEDGE.search(link) for link in before):
            raise

    @asking()
    def earlier() -> list[Reading[T]]:
        found: list[Reading[T]] = []
        for link in before[::-1]:
            with suppress(ZCourseError):
                found += _unchained_readings(link, evaluate, equation)
        return found

    found = _unchained_readings(last.strip(), evaluate, equation)
    return [replace(reading, earlier=earlier) for reading in found] if before else found


def rebracketed(text: str) -> Iterator[str]:
    """What a text would be with the brackets that people forget, as in -2^n for (-2)^n."""
    spellings = [re.sub(pattern, meant, text) for pattern, meant in _BRACKETS]
    return (spelling for spelling in dict.fromkeys(spellings) if spelling != text)
