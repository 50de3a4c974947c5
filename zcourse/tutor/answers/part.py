"""One thing that an exercise asks for, and how an answer to it is marked."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

from zcourse.engine.scalars.limits import MAX_LENGTH, allowance
from zcourse.engine.scalars.number import LETTERS
from zcourse.errors import ZCourseError
from zcourse.notation.reading.doubts import asking
from zcourse.notation.reading.reader import WORK
from zcourse.notation.writing.style import LATEX, TEXT, Style
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.failures import report
from zcourse.tutor.answers.mistakes import Fault, Finding, Mistake, known, named
from zcourse.tutor.answers.spellings import Reading, rebracketed

T = TypeVar("T")
_REMEMBERED = 8
Status = Literal["right", "partial", "wrong", "blank", "unreadable", "pending", "read", "failed"]


@dataclass(frozen=True)
class Mark:
    """The verdict on one part."""

    status: Status
    reading: str = ""
    """How the answer was read, in LaTeX."""
    finding: Finding = field(default_factory=Finding)
    note: str = ""
    """Markdown of ours; it never holds the student's text."""
    cause: str = ""
    """Plain text, which may quote the student."""
    share: float = 0.0
    """What a `partial` answer earns."""
    value: object = field(default=None, compare=False)
    """The answer as it was read, for the parts that follow from it."""

    @staticmethod
    def failed(error: Exception) -> Mark:
        """The mark of an answer that an unexpected error of ours left unjudged."""
        return Mark("failed", cause=report(error))

    @property
    def mistakes(self) -> list[Mistake]:
        """The mistakes that its faults name."""
        return self.finding.mistakes

    @property
    def is_mistaken(self) -> bool:
        """Whether the answer was judged, and is not right."""
        return self.status in ("wrong", "partial")

    @property
    def earned(self) -> float:
        """The share of the part's points that the answer earns."""
        return 1.0 if self.status == "right" else self.share


@dataclass(eq=False)
class Part(ABC, Generic[T]):
    """One field of an answer: its key, how it is read and compared, and the wrong answers that have a name.

    `T` is the type of the key and of the answers, once read.
    """

    label: str
    """What is asked: LaTeX between dollars, or words."""
    key: T
    slips: Callable[[], Iterable[tuple[str | Mistake, T]]] = tuple
    """Computes the wrong values that usual mistakes give, each after its mistake or that mistake's id."""
    authored: list[tuple[Mistake, str]] = field(default_factory=list)
    """The sheet's own mistakes, each with its wrong answer as text."""
    causes: Callable[[T], Iterable[str]] = lambda _: ()
    """The mistakes that a wrong value shows by some property of its own, such as solving the equation."""
    follows: Callable[[dict[str, object]], Part[T] | None] = lambda _: None
    """This part as it would be if the values of the student's mistaken parts, by name, were the right ones."""

    how = ""
    """How to write the answer, for the comment in the answer cell."""

    @abstractmethod
    def readings(self, text: str) -> list[Reading[T]]:
        """Every reasonable way to read an answer, the plainest first. Raises `ZCourseError` if there is none."""

    def read(self, text: str) -> Reading[T]:
        """The plainest reading of an answer."""
        return self._readings(text)[0]

    @cached_property
    def _remembered(self) -> dict[tuple[str, frozenset[str]], list[Reading[T]]]:
        return {}

    def _readings(self, text: str) -> list[Reading[T]]:
        """`readings`, cached: a text is read as it is typed, when it is checked, and against other variants."""
        key = text, LETTERS.get()
        if key not in self._remembered:
            if len(self._remembered) >= _REMEMBERED:
                self._remembered.clear()
            with asking():
                self._remembered[key] = self.readings(text)
        return self._remembered[key]

    def equal(self, reading: Reading[T], key: T) -> bool:
        """Whether the answer is exactly `key`."""
        return bool(reading.value == key)

    def rounded(self, reading: Reading[T], key: T, loose: bool = False) -> bool:
        """Whether the answer is `key` with its decimals cut short: to three digits or, if `loose`, carelessly."""
        return False

    def objection(self, reading: Reading[T]) -> Mistake | None:
        """Why an answer of the right value still does not count."""
        return known()["unfinished"] if reading.is_unfinished else None

    def diagnosis(self, reading: Reading[T]) -> Finding:
        """What is right in a wrong answer, and what is not."""
        return Finding()

    def written(self, style: Style, value: T) -> str:
        """A value of the key's type, as a student could type it."""
        return formula(style, value)

    @property
    def symbol(self) -> str:
        """What stands left of the = in the answer, if anything does."""
        return self.label.strip("$") if self.label.startswith("$") else ""

    @property
    def key_text(self) -> str:
        """The right answer, as text."""
        return self.written(TEXT, self.key)

    @property
    def key_latex(self) -> str:
        """The right answer, as LaTeX."""
        return self.written(LATEX, self.key)

    @cached_property
    def wrong(self) -> Sequence[tuple[Mistake, T]]:
        """Each distinct known wrong value, with its mistake."""
        found: list[tuple[list[Mistake], T]] = []
        slips: list[tuple[str | Mistake, T]] = [(name, self.readings(text)[0].value) for name, text in self.authored]
        try:
            slips.extend(self.slips())
        except ZCourseError:
            if not LETTERS.get():  # With free letters, some slips have no one value.
                raise
        for name, value in slips:
            mistake = known()[name] if isinstance(name, str) else name
            reading = Reading(value, "")
            if same := next((causes for causes, seen in found if self.equal(reading, seen)), None):
                same.append(mistake)
            elif not self.equal(reading, self.key):
                found.append(([mistake], value))
        return [(self.cause_of(causes), value) for causes, value in found]

    def cause_of(self, causes: list[Mistake]) -> Mistake:
        """The name for a value that several mistakes give. A formula shows its fault, so the most telling will do."""
        return causes[0]

    def mark(self, text: str, judged: bool = True) -> Mark:
        """Read an answer and, if `judged`, compare it with the key. Of several readings, a right one counts."""
        try:
            return self._mark(text, judged) if text.strip() else Mark("blank")
        except Exception as error:
            return Mark.failed(error)

    def _mark(self, text: str, judged: bool) -> Mark:
        try:
            if len(text) > MAX_LENGTH:
                raise ZCourseError(f"La risposta supera il limite di {MAX_LENGTH} caratteri.")
            with allowance(3 * WORK):
                readings = self._readings(text)
        except ZCourseError as refusal:
            return Mark("unreadable", cause=str(refusal))
        first = readings[0]
        if not judged:
            return Mark("unreadable", cause=first.doubt) if first.doubt else Mark("read", first.latex)
        try:
            with allowance(5 * WORK):
                for reading in readings:
                    if mark := self._accepted(reading, is_plain=reading is first):
                        return mark
            wrong = self.wrong
            with allowance(5 * WORK):
                marks = [
                    Mark("wrong", reading.latex, self._finding(text, reading, wrong), value=reading.value)
                    for reading in (readings if first.doubt else [first])
                ]
        except ZCourseError as refusal:
            return Mark("wrong", first.latex, cause=str(refusal))
        best = max(marks, key=lambda mark: mark.finding.share)
        if first.doubt:
            return replace(best, note="Si può leggere anche in un altro modo, ma nessuno dei due è giusto.")
        return best

    def accepts(self, text: str) -> bool:
        """Whether an answer is right, with no work spent on why it is not."""
        try:
            with allowance(5 * WORK):
                return any(self._accepted(reading) for reading in self._readings(text))
        except ZCourseError:
            return False

    def fits(self, reading: Reading[T]) -> bool:
        """Whether a reading, made by another variant of this part, is this variant's key."""
        try:
            with allowance(WORK):
                return self._is_key(reading)
        except ZCourseError:
            return False

    def _is_key(self, reading: Reading[T]) -> bool:
        return self.equal(reading, self.key) or self.rounded(reading, self.key)

    def _accepted(self, reading: Reading[T], is_plain: bool = True) -> Mark | None:
        """The mark if a reading is right. In `100/3 ≈ 33`, a right link counts if the last one agrees with it."""
        exact = self.equal(reading, self.key)
        holds = exact or self.rounded(reading, self.key)
        if holds and not self.objection(reading):
            notes = [
                "" if is_plain and not reading.doubt else "Si poteva leggere anche in un altro modo: vale questo.",
                reading.remark,
                "" if exact else f"In forma esatta: ${self.key_latex}$.",
            ]
            return Mark("right", reading.latex, note=" ".join(filter(None, notes)), value=reading.value)
        if reading.earlier and (holds or self.rounded(reading, self.key, loose=True)):
            return next(filter(None, (self._accepted(link) for link in reading.earlier())), None)
        return None

    def _finding(self, text: str, reading: Reading[T], wrong: Sequence[tuple[Mistake, T]]) -> Finding:
        """Why a reading is not right: the first explanation that applies, in the order of docs/judging.md."""
        if self._is_key(reading):
            return Finding.of(Fault(mistake=self.objection(reading)))
        for meant in rebracketed(text):
            with suppress(ZCourseError):
                if self._accepted(self.read(meant)):
                    return Finding.of(named("brackets"))
        finding = self.diagnosis(reading)
        for matches in (self.equal, self.rounded):
            if mistake := next((mistake for mistake, value in wrong if matches(reading, value)), None):
                if finding.faults == (named("ramp_power"),):
                    return finding  # So narrow a cause is likelier than one that happens to give the same.
                return Finding.of(Fault(mistake=mistake), components=finding.components)
        if self.rounded(reading, self.key, loose=True):
            return Finding.of(named("coarse_rounding"))
        is_explained = len(finding.faults) == 1 and finding.faults[0].mistake
        if not is_explained and (causes := [named(key) for key in self.causes(reading.value)]):
            return replace(finding, faults=(*causes, *finding.faults))
        return finding


AnyPart = Part[Any]
"""A part of any kind: one exercise may ask for a function of z, a ROC and a number."""
