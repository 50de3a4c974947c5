"""Where a saved notebook stands: what the grader would find in it, without running anything."""

from __future__ import annotations

import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, cast

from zcourse.files import digest
from zcourse.tutor.answers.open_part import TEACHERS
from zcourse.tutor.answers.part import Mark, Status
from zcourse.tutor.notebook.attempts import Code, attempts, revision_for
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.finding import Call, read_work
from zcourse.tutor.progress.record import Progress, Run
from zcourse.tutor.sheets.format import Exercise, Sheet, is_ours
from zcourse.tutor.sheets.instances import problem_of
from zcourse.tutor.sheets.problem import Problem, Verdict
from zcourse.tutor.sheets.variants import normal_matricola, sitting_of

Phase = Literal["open", "waiting", "running", "over"]
"""Verdicts at once; or a mock exam before, during and after its time."""


def sitting_key(sheet: Sheet, matricola: str) -> str:
    """The name of a sitting in the student's record."""
    return f"{sheet.id}/{normal_matricola(matricola)}"


def phase(sheet: Sheet, matricola: str, progress: Progress, answered: bool) -> Phase:
    """The phase of a sheet. An exam that has answers but was never started, as in another editor, is "open"."""
    sitting = progress.sittings.get(sitting_key(sheet, matricola))
    if not sheet.minutes:
        return "open"
    if sitting is None:
        return "open" if answered else "waiting"
    if not sitting.deadline:
        return "open"
    return "over" if sitting.ended or time.time() >= sitting.deadline else "running"


def _cell_digest(matricola: str, source: str) -> str:
    return f"{digest(normal_matricola(matricola), source):016x}"


def run_of(matricola: str, source: str, verdict: Verdict) -> Run:
    """What to remember of a cell whose answer is code."""
    statuses: dict[str, str] = {name: mark.status for name, mark in verdict.marks.items()}
    shares = {name: mark.share for name, mark in verdict.marks.items() if mark.share}
    return Run(_cell_digest(matricola, source), statuses, shares)


def completed(sheet: Sheet, verdicts: Mapping[str, Verdict]) -> dict[str, Verdict]:
    """A verdict for every exercise, in the sheet's order."""
    return {key: verdicts.get(key) or Verdict({"": Mark("blank")}, 0) for key in sheet.exercises}


def missing(matricola: str, verdicts: Mapping[str, Verdict]) -> list[str]:
    """What to do before handing in."""
    todo = [] if sitting_of(matricola)[0] else ["scrivi la tua matricola in cima al foglio"]
    for status, words in (
        ("blank", "completa"),
        ("unreadable", "riscrivi in modo leggibile"),
        ("pending", "esegui, per conoscerne i punti"),
    ):
        marks = ((key, mark) for key, verdict in verdicts.items() for mark in verdict.marks.values())
        if keys := dict.fromkeys(key for key, mark in marks if mark.status == status and mark.note != TEACHERS):
            todo.append(f"{words}: {', '.join(keys)}")
    return todo


@dataclass(frozen=True)
class Standing:
    """A notebook's matricola, and the verdict on each exercise that it answers."""

    matricola: str
    verdicts: dict[str, Verdict]
    texts: dict[str, dict[str, str]]
    """The answers that are text."""
    computed: set[str]
    """The exercises whose answer is not text alone."""

    @property
    def points(self) -> float:
        """The points that the notebook has earned."""
        return round(sum(verdict.points for verdict in self.verdicts.values()), 2)


def as_stored(sheet: Sheet, notebook: Notebook) -> Sheet:
    """The revision of a course's sheet that a notebook of it is marked under."""
    return revision_for(read_work(notebook), sheet.id) if is_ours(sheet) else sheet


def _is_unanswered(exercise: Exercise, calls: list[Call]) -> bool:
    """Whether the answer's cell is missing, or as it was handed out. It spares setting up most problems."""
    if not calls:
        return exercise.kind != "program"
    given = [*calls[0].positional, *calls[0].keywords.values()]
    return len(calls) == 1 and bool(given) and all(getattr(value, "value", None) == "" for value in given)


def standing(sheet: Sheet, notebook: Notebook, progress: Progress) -> Standing:
    """Mark a notebook. An answer that is code keeps the verdict of its last run, or is pending if it has changed."""
    work = read_work(notebook)
    cells = {_cell_digest(work.matricola, source) for source in notebook.code}

    def remembered(problem: Problem, part: str) -> Mark:
        run = progress.runs.get(f"{sheet.id}/{problem.exercise.id}")
        if not run or run.cell not in cells:
            return Mark("pending")
        return Mark(cast(Status, run.statuses.get(part, "pending")), share=run.shares.get(part, 0))

    found = Standing(work.matricola, {}, {}, set())
    for key, exercise in sheet.exercises.items():
        if _is_unanswered(exercise, work.calls.get(key, [])):
            continue
        problem = problem_of(sheet, key, work.matricola)
        for last in attempts(work, problem)[-1:]:
            answers = {
                name: remembered(problem, name) if isinstance(answer, Code) else answer for name, answer in last.items()
            }
            found.verdicts[key] = problem.check(answers, sheet.feedback)
            found.texts[key] = {name: answer for name, answer in last.items() if isinstance(answer, str)}
            if len(found.texts[key]) < len(last):
                found.computed.add(key)
    return found
