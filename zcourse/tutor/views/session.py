"""One student at work on one sheet: what its heading, its boxes and its summary share."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from itertools import count

from zcourse.tutor.progress import standing
from zcourse.tutor.progress.record import Sitting
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.format import Sheet
from zcourse.tutor.sheets.instances import problem_of
from zcourse.tutor.sheets.problem import Answer, Problem, Verdict
from zcourse.tutor.sheets.variants import normal_matricola, sitting_code, sitting_of
from zcourse.tutor.views.answer_form import AnswerForm
from zcourse.tutor.views.desk import Desk

_PASS = 18
_SITTINGS_TRIED = 12


class Session:
    """The answers given so far. Only on a `live` page is a mock exam run as an exam, since that takes its views."""

    def __init__(self, sheet: Sheet, matricola: str, desk: Desk, live: bool = False) -> None:
        self.sheet, self.matricola, self.desk = sheet, matricola, desk
        self.is_own = desk.page == f"exercises/{sheet.id}.ipynb"
        """Whether this is the sheet in the student's folder, and not a solution or someone's submission."""
        self.forms: dict[str, AnswerForm] = {}
        self.on_change: list[Callable[[], None]] = []
        self._timed = live and bool(sheet.minutes)
        self._at_opening = self.saved() if live else None
        self.phase: standing.Phase = "open"
        self.deadline = 0.0
        self.look_at_clock()

    def problem(self, exercise: object) -> Problem:
        """An exercise with this student's numbers."""
        return problem_of(self.sheet, str(exercise).strip(), self.matricola)

    def saved(self) -> standing.Standing | None:
        """What the stored page says, which is all that the grader will see."""
        stored = self.desk.saved()
        return standing.standing(self.sheet, stored.notebook, self.desk.memory.read()) if stored else None

    @property
    def judging(self) -> bool:
        """Whether verdicts, hints and solutions are given."""
        return self.sheet.feedback and self.phase in ("open", "over")

    @property
    def verdicts(self) -> dict[str, Verdict]:
        """The verdict on every exercise. One whose cell has not run counts as it was saved."""
        found = dict(self._at_opening.verdicts) if self._at_opening and self.has_numbers_of(self._at_opening) else {}
        found |= {key: form.verdict for key, form in self.forms.items()}
        return standing.completed(self.sheet, found)

    def has_numbers_of(self, saved: standing.Standing) -> bool:
        """Whether a stored page has this session's numbers."""
        return normal_matricola(saved.matricola) == normal_matricola(self.matricola)

    @property
    def points(self) -> float:
        """The points earned so far; 0 while verdicts are withheld."""
        # A program written for an earlier revision may answer an exercise that this one no longer has.
        retired = (form.verdict for key, form in self.forms.items() if key not in self.sheet.exercises)
        return round(sum(verdict.points for verdict in (*self.verdicts.values(), *retired)), 2) if self.judging else 0

    @property
    def score(self) -> str:
        """The points in words or, while they are withheld, how many exercises have an answer."""
        if self.judging:
            return f"{wording.number(self.points)} su {wording.points(self.sheet.points)}"
        answered = sum(not verdict.is_all("blank") for verdict in self.verdicts.values())
        return f"{answered} {'risposta' if answered == 1 else 'risposte'} su {len(self.sheet.exercises)}"

    @property
    def mark(self) -> str:
        """The result of an exam, out of 30."""
        mark = round(30 * self.points / self.sheet.points, 2)
        return f"Voto: {wording.number(mark)} su 30, {'sufficiente' if mark >= _PASS else 'non sufficiente'}."

    def changed(self) -> None:
        """Have every view of the sheet draw again."""
        for listener in self.on_change:
            listener()

    def answer(self, problem: Problem, answers: Mapping[str, Answer], source: str = "") -> AnswerForm:
        """Take the answer that a cell holds. If it is code, `source` is the cell's."""
        key = problem.exercise.id
        form = self.forms[key] = AnswerForm(problem, self.desk.shows_solutions)
        form.answers = dict(answers)
        form.check(self.judging)
        if source and self.is_own and not form.verdict.is_all("blank"):
            with self.desk.memory.editing() as progress:
                progress.runs[f"{self.sheet.id}/{key}"] = standing.run_of(self.matricola, source, form.verdict)
        self.changed()
        return form

    def check(self, form: AnswerForm) -> None:
        """Judge what was typed in a box."""
        self.forms[form.problem.exercise.id] = form
        if (marks := form.check(self.judging)) and self.is_own and self.judging:
            with self.desk.memory.editing() as progress:
                progress.learn(form.problem.exercise, marks)
        self.changed()

    def look_at_clock(self) -> None:
        """Bring the phase of a mock exam up to date: time may have run out, or another tab may have ended it."""
        if not self._timed:
            return
        progress, saved, before = self.desk.memory.read(), self._at_opening, self.phase
        answered = bool(saved and self.has_numbers_of(saved) and saved.verdicts)
        self.phase = standing.phase(self.sheet, self.matricola, progress, answered)
        self.deadline = progress.sittings[self._sitting].deadline if self.phase == "running" else 0
        if self.phase != before:
            for form in self.forms.values():
                form.check(self.judging)
            if before == "running" and self.is_own:
                with self.desk.memory.editing() as progress:
                    for form in self.forms.values():
                        progress.learn(form.problem.exercise, form.verdict.marks.values())
            self.changed()

    @property
    def _sitting(self) -> str:
        return standing.sitting_key(self.sheet, self.matricola)

    def begin(self, timed: bool) -> None:
        """Start the clock, or take the exam as an ordinary sheet."""
        now = time.time()
        with self.desk.memory.editing() as progress:
            progress.sittings.setdefault(self._sitting, Sitting(now, now + 60 * self.sheet.minutes if timed else 0))
        self.look_at_clock()

    def end(self) -> None:
        """Hand the exam in before its time is up."""
        with self.desk.memory.editing() as progress:
            if sitting := progress.sittings.get(self._sitting):
                sitting.ended = sitting.ended or time.time()
        self.look_at_clock()

    def next_sitting(self) -> str:
        """What to draw from next time: among a few sittings not yet taken, the one that repeats fewest problems."""
        matricola, last = sitting_of(self.matricola)
        taken = self.desk.memory.read().sittings
        codes = (sitting_code(matricola, number) for number in count(last + 1))
        fresh = (code for code in codes if standing.sitting_key(self.sheet, code) not in taken)

        def repeats(code: str) -> int:
            return sum(
                problem_of(self.sheet, key, code).values == self.problem(key).values for key in self.sheet.exercises
            )

        best = next(fresh)
        for _ in range(_SITTINGS_TRIED):
            if repeats(best):
                best = min(best, next(fresh), key=repeats)
        return best
