"""A sheet as the student works on it in a notebook."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from IPython.display import display

from zcourse.errors import ZCourseError
from zcourse.files import decode
from zcourse.notation.html import literal
from zcourse.practice import harness, wording
from zcourse.practice.answers import NotLiteral, read_work
from zcourse.practice.part import Mark
from zcourse.practice.problem import Answer, Problem, Verdict, problem_of
from zcourse.practice.sheets import Sheet
from zcourse.practice.variants import normal_matricola


@dataclass(frozen=True, repr=False)
class Page:
    """Markdown for a notebook's output."""

    markdown: str

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown


def collected(problem: Problem, positional: tuple[Any, ...], keywords: dict[str, Any]) -> dict[str, Answer]:
    """An answer in the form that the grader will get it: as text, or as what a program returns."""
    try:
        given = problem.named(list(positional), keywords)
        return {
            name: harness.call(value, problem.program.cases)
            if problem.program and callable(value)
            else harness.as_answer(value)
            for name, value in given.items()
        }
    except ZCourseError as refusal:
        return dict.fromkeys(problem.parts, Mark("unreadable", cause=str(refusal)))


class OpenSheet:
    """One student's sheet."""

    def __init__(self, sheet: Sheet, matricola: object, outdated: bool = False) -> None:
        self._sheet, self._outdated = sheet, outdated
        self.matricola = "" if matricola is None else str(matricola).strip()
        self._answers: dict[str, dict[str, Answer]] = {}
        self._verdicts: dict[str, Verdict] = {}

    def _problem(self, exercise: str) -> Problem:
        return problem_of(self._sheet, str(exercise).strip(), self.matricola)

    @property
    def score(self) -> float:
        """The points earned so far; 0 if the sheet gives no verdicts."""
        return round(sum(verdict.points for verdict in self._verdicts.values()), 2)

    def statement(self, exercise: str) -> None:
        """Show the question with this student's numbers, and its hints."""
        problem = self._problem(exercise)
        display(Page(problem.statement))
        if problem.task.exhibit:
            display(problem.task.exhibit)
        if self._sheet.feedback and problem.hints:
            display(Page(wording.hints(problem)))

    def answer(self, exercise: str, /, *values: object, **parts: object) -> Page:
        """Record an answer, and show how it was read and judged."""
        problem = self._problem(exercise)
        key = problem.exercise.id
        self._answers[key] = collected(problem, values, parts)
        self._verdicts[key] = found = problem.check(self._answers[key], self._sheet.feedback)
        earned = f"\n\nPunti: {wording.number(found.points)} su {wording.number(problem.exercise.points)}."
        return Page(wording.verdict(problem, found) + earned * (self._sheet.feedback and not found.is_all("blank")))

    def solution(self, exercise: str) -> None:
        """Show the worked solution of this student's variant."""
        if not self._sheet.feedback:
            raise ZCourseError("In questo foglio le soluzioni arrivano solo con la correzione.")
        problem = self._problem(exercise)
        display(Page(problem.solution))
        if problem.task.figure:
            display(problem.task.figure())

    def summary(self) -> Page:
        """The score, and what is missing before handing in."""
        verdicts = {key: self._verdicts.get(key) or self._problem(key).check({}) for key in self._sheet.exercises}
        todo = (
            [] if self.matricola else ["scrivi la tua matricola nella prima cella ed esegui di nuovo tutto il foglio"]
        )
        for status, words in (("blank", "completa"), ("unreadable", "riscrivi in modo leggibile")):
            if keys := [key for key, verdict in verdicts.items() if verdict.has(status)]:
                todo.append(f"{words}: {', '.join(keys)}")
        if unsaved := self._unsaved():
            todo.append(
                "salva il notebook ed eseguilo di nuovo dall'inizio: "
                f"nel file salvato è diverso {literal(', '.join(unsaved))}"
            )
        closing = (
            "Prima di consegnare:\n\n" + "\n".join(f"- {line}" for line in todo)
            if todo
            else "Non manca nulla: salva il notebook e consegnalo."
        )
        return Page(f"{wording.summary(self._sheet, verdicts)}\n\n{closing}")

    def _unsaved(self) -> list[str]:
        """Where the saved file, which is all that the grader sees, differs from what was run."""
        try:
            path = Path(os.environ["JPY_SESSION_NAME"])
            work = read_work(json.loads(decode((path if path.is_absolute() else Path(path.name)).read_bytes())[0]))
        except (KeyError, OSError, ValueError):
            return []
        if work.sheet != self._sheet.id:
            return []
        differing = ["il numero di matricola"] * (normal_matricola(work.matricola) != normal_matricola(self.matricola))
        for key in self._sheet.exercises:
            try:
                calls = [
                    [work.text(value, call.place) for value in (*call.positional, *call.keywords.values())]
                    for call in work.calls.get(key, [])
                ]
            except NotLiteral:
                continue
            saved = next((texts for texts in reversed(calls) if any(texts)), [])
            run = [answer for answer in self._answers.get(key, {}).values() if isinstance(answer, str)]
            if sorted(filter(None, saved)) != sorted(filter(None, run)):
                differing.append(f"l'esercizio {key}")
        return differing

    def __repr__(self) -> str:
        if self.matricola:
            text = (
                f"I numeri di questo foglio sono quelli della matricola {literal(self.matricola)}. "
                "Esegui tutte le celle per aggiornare i testi."
            )
        else:
            text = "Senza matricola vedi la variante predefinita, quella svolta nelle soluzioni."
        return (
            text + " **Il foglio è cambiato dopo la creazione di questo notebook: rileggi i testi.**" * self._outdated
        )

    _repr_markdown_ = __repr__
