"""What grading finds out about one submission."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from zcourse.grading.intake import Handed, Participant

WAITING, ANNULLED = "da valutare", "annullata"
"""The outcomes of an answer that has no points yet, and of a question that counts for nobody."""
_UNSURE = (WAITING, "illeggibile", "non valutata", "senza risposta", "incompleta")


@dataclass
class Result:
    """One exercise of one submission, or one lettered part of it."""

    exercise: str
    """Its id; for a part, with the letter after it."""
    points: float
    maximum: float
    """0 if it is left out of the mark."""
    outcome: str = "senza risposta"
    answer: str = ""
    has_blank: bool = False
    is_open: bool = False
    """Whether it is an open question, which only the instructor can mark."""
    parts: list[Result] = field(default_factory=list)
    mistakes: dict[str, str] = field(default_factory=dict)
    """Each cause named, with the section of a lesson that mends it."""
    note: str = ""
    is_corrected: bool = False
    variant: str = ""
    """A digest of the student's numbers."""
    fits: list[str] = field(default_factory=list)
    """The other variants for which a wrong answer is right."""
    html: dict[str, str] = field(default_factory=dict)
    """Its `heading`, `statement`, `verdict` and `solution`; if it is in doubt, its `key` and any `aside` too."""

    @property
    def is_settled(self) -> bool:
        """Whether the instructor has decided it: as a whole, or in each of the parts that we were unsure of."""
        left = [part for part in self.parts if not part.is_corrected]
        return self.is_corrected or (len(left) < len(self.parts) and not any(part.outcome in _UNSURE for part in left))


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
class Marked:
    """What one file says, under one sheet. `points` is None if it could not be marked, and then `cause` says why."""

    matricola: str = ""
    sheet: str = ""
    revision: str = ""
    """That of the sheet which it was marked under."""
    other_revision: str = ""
    """The revision that the notebook was made for, if it is another."""
    points: float | None = None
    maximum: float | None = None
    cause: str = ""
    doubts: list[Doubt] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)
    origin: Literal["student", "course", "solutions"] = "student"
    """A page of the course that is no sheet, or a sheet's solutions, is not the student's work."""
    has_old_options: bool = False
    """Whether an option's wording has been mended since the notebook was made."""
    is_final: bool = True
    """Whether marking it again would give the same: not if its code could not run, or we met an error of ours."""

    @property
    def answered(self) -> int:
        """How many exercises have an answer."""
        return sum(bool(result.answer) for result in self.results)

    @property
    def answers(self) -> list[str]:
        """The text of each answer."""
        return [result.answer for result in self.results]

    @property
    def by_name(self) -> dict[str, Result]:
        """Each exercise and each of its parts, by the name that a correction gives it."""
        parts = {part.exercise: part for result in self.results for part in result.parts}
        return parts | {result.exercise: result for result in self.results}

    def add_up(self) -> None:
        """Set the totals from the results."""
        self.points = round(sum(result.points for result in self.results), 2)
        self.maximum = round(sum(result.maximum for result in self.results), 2)


@dataclass(kw_only=True)
class Record(Marked):
    """A marked submission with its student: a row of the marks file, if it is the one that counts."""

    source: Handed
    student: str
    participant: Participant | None
    is_stranger: bool = False
    """Whether its number in Moodle may be someone else's."""
    attachments: list[Handed] = field(default_factory=list)
    """The student's files that are no notebook, such as photos."""
    replaces: list[Record] = field(default_factory=list)
    """The student's earlier submissions, where they said something else."""
    comment: str = ""
    """Set if the instructor gave the total."""
    adjustments: list[str] = field(default_factory=list)
    """Each bonus and penalty, in words."""
    unadjusted: float | None = None
    """The points before them."""
    page: str = ""
    """The file name of its feedback."""

    @property
    def file(self) -> str:
        """The name of the file handed in."""
        return self.source.name

    @property
    def waiting(self) -> list[Result]:
        """The exercises and parts that have no points yet: open questions, and code that could not be run."""
        left = [result for result in self.results if not result.is_corrected and not self.comment]
        return [part for result in left for part in result.parts or [result] if part.outcome == WAITING]

    @property
    def open_doubts(self) -> list[Doubt]:
        """The doubts that no correction has settled."""
        return [doubt for doubt in self.doubts if not self._settles(doubt)]

    def _settles(self, doubt: Doubt) -> bool:
        if not doubt.can_be_settled:
            return False
        settled = {result.exercise for result in self.results if result.is_settled}
        return bool(self.comment) or (bool(doubt.exercises) and settled >= {*doubt.exercises})

    @property
    def state(self) -> str:
        """The column `stato`. Only `ok` says that we are sure."""
        lists = {
            "illeggibile": self.cause if self.points is None else "",
            WAITING: ", ".join(result.exercise for result in self.waiting),
            "da controllare": "; ".join(doubt.text for doubt in self.open_doubts),
        }
        return "; ".join(f"{word}: {text}" for word, text in lists.items() if text) or "ok"

    def doubt(self, text: str, *exercises: str) -> None:
        """Add a doubt that is for the instructor's eyes only."""
        self.doubts.append(Doubt(text, exercises, is_private=True))

    def hold(self, text: str) -> None:
        """Add a doubt that no correction settles, because it is about the corrections themselves."""
        self.doubts.append(Doubt(text, is_private=True, can_be_settled=False))
