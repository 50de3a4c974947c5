"""The fields of one problem, with its verdicts, hints and solution. An answer box and a drill each hold one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.notation.writing.html import to_html
from zcourse.tutor.answers import harness
from zcourse.tutor.answers.part import Mark
from zcourse.tutor.sheets.composite import Composite
from zcourse.tutor.sheets.problem import Answer, Problem, Verdict
from zcourse.tutor.views.fields import field
from zcourse.tutor.views.guide import Guide
from zcourse.tutor.views.working import working_state
from zcourse.widgets.scene import Scene
from zcourse.widgets.svg import picture
from zcourse.widgets.view import Event, State


def illustrated(markdown: str, scene: Scene | None) -> str:
    """Return the HTML of a text, followed by its picture if it has one."""
    return to_html(markdown) + (picture(scene) if scene else "")


def collected(problem: Problem, positional: tuple[Any, ...], keywords: Mapping[str, Any]) -> dict[str, Answer]:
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
    except Exception as error:
        return dict.fromkeys(problem.parts, Mark.failed(error))


class AnswerForm:
    """What a student has typed for one problem, and the help asked for.

    A verdict shows for the text that was checked; a text typed since shows only how it reads.
    """

    def __init__(self, problem: Problem, solvable: bool = True) -> None:
        self.problem, self._solvable = problem, solvable
        self.answers: dict[str, Answer] = {}
        self.hints, self.solution_shown = 0, False
        self._method: str | None = None
        self._guide: Guide | None = None
        self._has_failed = False
        self._working = working_state(problem, None) if problem.can_check_working else None
        self._checked: dict[str, Answer] = {}
        self.verdict: Verdict = problem.check({})

    def check(self, judged: bool = True) -> list[Mark]:
        """Judge what is written, and return the marks of the parts that changed since the last time."""
        changed = [name for name in self.problem.parts if not self._is_checked(name)]
        self._checked, self.verdict = dict(self.answers), self.problem.check(self.answers, judged)
        self._has_failed |= self.verdict.is_mistaken and not self.problem.program
        return [self.verdict.marks[name] for name in changed]

    def _is_checked(self, name: str) -> bool:
        return self.answers.get(name, "") == self._checked.get(name, "")

    def take(self, event: Event) -> None:
        """Apply an event that concerns this form alone: typing, or asking for help."""
        if event["kind"] == "type" and event["name"] in self.problem.parts:
            self.answers[event["name"]] = harness.as_answer(event["value"])
        elif event["kind"] == "hint":
            self.hints = min(self.hints + 1, len(self.problem.hints))
        elif event["kind"] == "solution":
            self.solution_shown = not self.solution_shown
        elif event["kind"] == "method" and event["value"] in self.problem.steps().methods:
            self._method = event["value"]
        elif event["kind"] == "working" and self._working:
            self._working = working_state(self.problem, str(event["value"]))
        elif event["kind"] == "guide":
            self._guide = None if self._guide else Guide(self.problem.steps(self._method))
        elif self._guide:
            self._guide.take(event)

    def _part(self, name: str, mark: Mark) -> State:
        answer = self.answers.get(name, "")
        text = answer if isinstance(answer, str) else ""
        problem, (letter, item) = self.problem, self.problem.item_of(name)
        state = field(name, problem.parts[name], text, mark, self._is_checked(name), item.exercise.link)
        if isinstance(problem, Composite):
            is_first = problem.parts[name] is next(iter(item.parts.values()))
            if is_first:
                state["prompt"] = to_html(f"{problem.heading(letter)} {item.question}")
            state["spoken"] = f"Parte {letter}, {state['spoken']}"
        return state

    def _marks(self) -> dict[str, Mark]:
        """Return the verdict on each part or, for one typed since the last check, its reading alone."""
        marks = dict(self.verdict.marks)
        typed = [name for name in marks if not self._is_checked(name)]
        if typed:
            read = self.problem.check(self.answers, judged=False).marks
            marks |= {name: read[name] for name in typed}
        return marks

    def state(self, helping: bool) -> State:
        """What to draw; without `helping` it holds nothing of the hints or the solution."""
        problem, marks = self.problem, self._marks()
        solution, methods = "", {}
        solving = helping and self._solvable
        if solving and self.solution_shown:
            methods = {} if problem.program else dict(problem.steps().methods)
            solution = illustrated(problem.solution_by(self._method), problem.figure())
        return {
            "parts": [self._part(name, mark) for name, mark in marks.items()],
            "helping": helping,
            "solving": solving,
            "hints": [to_html(hint) for hint in problem.hints[: self.hints]] if helping else [],
            "hintCount": len(problem.hints) if helping else 0,
            "solution": solution,
            "methods": list(methods.items()),
            "method": self._method or (problem.steps().method if methods else ""),
            "working": self._working if helping else None,
            "canGuide": solving and self._has_failed and any(step.asks for step in problem.steps()),
            "guide": self._guide.state() if solving and self._guide else None,
        }
