"""What the course remembers of a student. Answers are never here: they stay in the notebooks."""

from __future__ import annotations

import json
import math
import typing
from collections.abc import Collection
from dataclasses import asdict, dataclass, field, is_dataclass
from typing import TYPE_CHECKING, Any

from zcourse.tutor.answers.mistakes import known

if TYPE_CHECKING:  # The Jupyter server imports this module, and has no use for the judge.
    from zcourse.tutor.answers.part import Mark
    from zcourse.tutor.sheets.format import Exercise

FORMAT = 1
RECURRING = 2
"""How often a mistake is made before the index shows it, and how many right drills in a row then clear it."""


def lesson_number(page: str) -> int:
    """Return the lesson that a page such as `exercises/03_proprieta.ipynb` belongs to, or 0."""
    digits = page.partition("/")[2][:2]
    return int(digits) if digits.isdecimal() else 0


@dataclass
class Lapse:
    """A named mistake of this student's."""

    link: str
    count: int = 0
    exercises: list[str] = field(default_factory=list)
    """The ids of the exercises where it was made."""
    mended: int = 0
    """Drills aimed at it and solved at the first try, in a row."""


@dataclass
class Tally:
    """Drills of one kind: how many were tried, and how many solved at the first try."""

    tried: int = 0
    right: int = 0


@dataclass
class Sitting:
    """One go at a mock exam, in seconds since the epoch. With no deadline it is taken as an ordinary sheet."""

    started: float
    deadline: float = 0
    ended: float = 0


@dataclass
class Run:
    """The verdict on an answer that is code, which holds for as long as its cell stays the same."""

    cell: str
    statuses: dict[str, str]
    shares: dict[str, float] = field(default_factory=dict)
    """The share of its points that each partly right part earns."""


@dataclass
class Progress:
    """One student's record."""

    matricola: str = ""
    former: list[str] = field(default_factory=list)
    """Matricole entered before, and since corrected."""
    last: str = ""
    """The lesson or sheet last seen, such as `notebooks/03_proprieta.ipynb`."""
    lessons: list[int] = field(default_factory=list)
    """The numbers of the lessons whose page or sheet was opened."""
    mistakes: dict[str, Lapse] = field(default_factory=dict)
    drills: dict[str, Tally] = field(default_factory=dict)
    missed: list[str] = field(default_factory=list)
    """Exercises to bring back, the oldest first."""
    sittings: dict[str, Sitting] = field(default_factory=dict)
    runs: dict[str, Run] = field(default_factory=dict)

    def enrol(self, matricola: str) -> None:
        """Set the matricola, and remember the one that it replaces."""
        if self.matricola not in ("", matricola, *self.former):
            self.former.append(self.matricola)
        self.matricola = matricola

    def visit(self, page: str) -> None:
        """Note that a page of the course was looked at; the index and the formulary are no place to go on from."""
        number = lesson_number(page)
        is_lesson = page.startswith("notebooks/") and number and "formulario" not in page
        if is_lesson or page.startswith("exercises/"):
            self.last = page
            if number:
                self.lessons = sorted({*self.lessons, number})

    def learn(self, exercise: Exercise, marks: Collection[Mark]) -> None:
        """Count the mistakes of an answer, and bring its exercise back if it is wrong."""
        made = {mistake for mark in marks for mistake in mark.mistakes}
        for mistake in made - {known()["default_variant"], known()["carried"]}:
            lapse = self.mistakes.setdefault(mistake.name, Lapse(mistake.link or exercise.link))
            lapse.count, lapse.mended = lapse.count + 1, 0
            lapse.exercises = list(dict.fromkeys([*lapse.exercises, exercise.id]))
        if any(mark.is_mistaken for mark in marks):
            self.miss(exercise.id)

    def miss(self, exercise: str) -> None:
        """Put an exercise at the end of those to bring back."""
        self.missed = [*(key for key in self.missed if key != exercise), exercise]

    @property
    def recurring(self) -> dict[str, Lapse]:
        """The mistakes that keep coming back, the commonest first."""
        ranked = sorted(self.mistakes.items(), key=lambda item: -item[1].count)
        return {name: lapse for name, lapse in ranked if lapse.count >= RECURRING > lapse.mended}


class NewerFormat(Exception):
    """A later release wrote the record."""


def _checked(kind: Any, value: Any) -> Any:
    """Build a value of the annotated type `kind` from JSON, or raise `TypeError`."""
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(value, dict):
        hints = typing.get_type_hints(kind)
        return kind(**{name: _checked(hints[name], item) for name, item in value.items() if name in hints})
    if origin is list and isinstance(value, list):
        return [_checked(inner[0], item) for item in value]
    if origin is dict and isinstance(value, dict):
        return {name: _checked(inner[1], item) for name, item in value.items()}
    if kind is float and type(value) in (int, float) and math.isfinite(value):
        return value
    if kind in (str, int) and type(value) is kind:
        return value
    raise TypeError(kind)


def loads(text: str) -> Progress:
    """Read what `dumps` wrote. Raise `ValueError` if it is damaged, and `NewerFormat` if a later release wrote it."""
    try:
        table = json.loads(text)
        if _checked(int, table["format"]) > FORMAT:
            raise NewerFormat
        found: Progress = _checked(Progress, table)
    except (TypeError, KeyError, RecursionError, OverflowError) as error:
        raise ValueError(error) from None
    return found


def dumps(progress: Progress) -> str:
    """Write the record as JSON, leaving out the `shares` of a run that has none."""
    fields = asdict(progress, dict_factory=lambda pairs: dict(pair for pair in pairs if pair != ("shares", {})))
    return json.dumps({"format": FORMAT, **fields}, indent=1)
