"""What grading finds out about one file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from zcourse.grading.intake import Participant


@dataclass
class Result:
    """One exercise of one submission."""

    exercise: str
    points: float
    maximum: float
    """0 if the exercise is left out of the mark."""
    outcome: str
    answer: str
    mistakes: list[tuple[str, str]]
    """Each cause named, with the section of a lesson that mends it."""
    note: str
    is_corrected: bool = False
    review: tuple[str, str, str] | None = None
    """For an exercise in doubt, in Markdown: its statement, our reading with the reason, and the key."""


@dataclass(frozen=True)
class Doubt:
    """Why we are not sure of a mark. Correcting its `exercises`, or the total, settles it."""

    text: str
    exercises: tuple[str, ...] = ()
    is_private: bool = False
    """Whether the student's feedback leaves it out."""
    can_be_settled: bool = True

    @staticmethod
    def of_failure(exercise: str) -> Doubt:
        """The doubt on an exercise whose marking met an unexpected error of ours."""
        return Doubt(f"errore imprevisto del correttore sulla risposta a {exercise}: la colpa è nostra", (exercise,))


@dataclass
class Record:
    """One file. `points` is None if it could not be marked, and then `cause` says why."""

    file: str
    student: str
    participant: Participant | None
    matricola: str = ""
    sheet: str = ""
    points: float | None = None
    maximum: float | None = None
    cause: str = ""
    doubts: list[Doubt] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)
    comment: str = ""
    """Set if the instructor gave the total."""
    corrections: set[int] = field(default_factory=set)
    """The lines of the corrections file that were applied."""
    page: str = ""
    revision: str = ""
    origin: Literal["student", "course", "solutions"] = "student"
    """A page of the course that is no sheet, or a sheet's solutions, is not the student's work."""
    has_old_options: bool = False
    """Whether an option's wording has been mended since the notebook was made."""
    is_stranger: bool = False
    """Whether its number in Moodle may be someone else's."""

    @property
    def answered(self) -> int:
        """How many exercises have an answer."""
        return sum(bool(result.answer) for result in self.results)

    @property
    def waiting(self) -> list[str]:
        """The exercises whose code could not be run."""
        return [result.exercise for result in self.results if result.outcome == "da valutare" and not self.comment]

    @property
    def open_doubts(self) -> list[Doubt]:
        """The doubts that no correction has settled."""
        return [doubt for doubt in self.doubts if not self._settles(doubt)]

    def _settles(self, doubt: Doubt) -> bool:
        if not doubt.can_be_settled:
            return False
        corrected = {result.exercise for result in self.results if result.is_corrected}
        return bool(self.comment) or (bool(doubt.exercises) and corrected >= {*doubt.exercises})

    @property
    def state(self) -> str:
        """The column `stato`. Only `ok` says that we are sure."""
        if self.points is None:
            return f"illeggibile: {self.cause}"
        lists = {"da valutare": ", ".join(self.waiting), "da controllare": "; ".join(d.text for d in self.open_doubts)}
        return "; ".join(f"{word}: {text}" for word, text in lists.items() if text) or "ok"

    def add_up(self) -> None:
        """Set the totals from the results."""
        self.points = round(sum(result.points for result in self.results), 2)
        self.maximum = round(sum(result.maximum for result in self.results), 2)
