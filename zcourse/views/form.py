"""The fields of one problem, with its verdicts, hints and solution. An answer box and a drill each hold one."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.practice import harness, wording
from zcourse.practice.formulas import EquationPart, ExpansionPart, SequencePart
from zcourse.practice.listings import ChoicePart, NumberPart, RootsPart, SamplesPart, YesNoPart
from zcourse.practice.part import Mark, Part
from zcourse.practice.problem import Answer, Problem, Verdict
from zcourse.practice.rings import RocPart, RocsPart
from zcourse.scenes.model import Scene
from zcourse.scenes.svg import picture
from zcourse.views.view import Event, State
from zcourse.writing.html import to_html

CARET = "‸"
_SIGNS = {"π": ("π", "pi greco"), "√": (f"√({CARET})", "radice quadrata"), "j": ("j", "unità immaginaria")}
_NUMBERS = {"a/b": (f"({CARET})/()", "frazione"), **_SIGNS}
_RINGS = {"|z|": ("|z|", "modulo di z"), ">": (" > ", "maggiore"), "<": (" < ", "minore"), "∞": ("∞", "infinito")}
_POWERS = {"z⁻¹": ("z^-1", "z alla meno uno"), "z²": ("z^2", "z al quadrato")}
_APART = {";": ("; ", "punto e virgola")}
# For each kind of part: examples, and its buttons as face -> (what it types, its name).
_WRITING: dict[type, tuple[list[str], dict[str, tuple[str, str]]]] = {
    ExpansionPart: (["7z/(z - 1/9) - 9z/(z + 7)"], _POWERS | _NUMBERS),
    SequencePart: (
        ["7 (1/9)^n u(n) - δ(n-8)", "{7; [8]; 9}"],
        {
            "δ(n)": (f"δ(n{CARET})", "impulso"),
            "u(n)": (f"u(n{CARET})", "gradino"),
            "aⁿ": (f"({CARET})^n", "potenza di n"),
            "cos": (f"cos({CARET})", "coseno"),
            "{…}": (f"{{[{CARET}]; }}", "sequenza finita, con il campione in n = 0 tra le quadre"),
            **_NUMBERS,
        },
    ),
    EquationPart: (
        ["y(n) = 7 y(n-1) + 9 x(n)"],
        {"y(n−1)": ("y(n-1)", "uscita ritardata"), "x(n−1)": ("x(n-1)", "ingresso ritardato"), **_NUMBERS},
    ),
    RocPart: (
        ["|z| > 7", "1/9 < |z| < 7"],
        {
            **_RINGS,
            "z ≠ 0": ("z ≠ 0", "z diverso da zero"),
            "√": _SIGNS["√"],
            "tutto il piano": ("tutto il piano", "tutto il piano"),
            "vuota": ("vuota", "vuota"),
        },
    ),
    RocsPart: (["|z| < 7; |z| > 7"], {**_RINGS, **_APART, "√": _SIGNS["√"]}),
    RootsPart: (
        ["7; 7; 1/9 ± j/9"],
        {**_APART, "±": (" ± ", "più o meno"), **_NUMBERS, "nessuno": ("nessuno", "nessuno")},
    ),
    SamplesPart: (["7; -1/9; 0,7"], {**_APART, **_NUMBERS}),
    NumberPart: (["7√(2)/9", "1,10"], {**_NUMBERS, "non esiste": ("non esiste", "non esiste")}),
    Part: (
        ["7z/(z - 1/9)", "1/(1 - 0,7z^-1)"],
        _POWERS | _NUMBERS,
    ),
}


def inline(markdown: str) -> str:
    """The HTML of a line, without a paragraph round it."""
    return re.sub(r"(?s)\A<p>((?:(?!</p>).)*)</p>\s*\Z", r"\1", to_html(markdown))


def illustrated(markdown: str, scene: Scene | None) -> str:
    """A text, and its picture if it has one."""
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


def control(part: Part, text: str) -> State:
    """How a part is answered: a field with its buttons, or ticks."""
    if not isinstance(part, ChoicePart | YesNoPart):
        examples, keys = next(_WRITING[kind] for kind in type(part).__mro__ if kind in _WRITING)
        buttons = [{"face": face, "types": types, "name": name} for face, (types, name) in keys.items()]
        return {"control": "formula", "how": part.how, "examples": examples, "keys": buttons}
    ticked: list[str] = []
    with suppress(ZCourseError):
        value = part.read(text).value
        ticked = sorted(value) if isinstance(part, ChoicePart) else ["sì" if value else "no"]
    if isinstance(part, YesNoPart):
        return {"control": "radio", "options": [["sì", "Sì"], ["no", "No"]], "ticked": ticked, "rule": ""}
    return {
        "control": "checkbox" if part.multiple or len(ticked) > 1 else "radio",
        "options": [[letter, inline(f"**{letter})** {option}")] for letter, option in part.options.items()],
        "ticked": ticked,
        "rule": inline(part.rule),
    }


class Form:
    """A verdict shows for the text that was checked; a text typed since shows only how it reads."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.answers: dict[str, Answer] = {}
        self.hints, self.solution_shown = 0, False
        self._checked: dict[str, Answer] = {}
        self.verdict: Verdict = problem.check({})

    def check(self, judged: bool = True) -> list[Mark]:
        """Judge what is written, and return the marks of the parts that changed since the last time."""
        changed = [name for name in self.problem.parts if not self._is_checked(name)]
        self._checked, self.verdict = dict(self.answers), self.problem.check(self.answers, judged)
        return [self.verdict.marks[name] for name in changed]

    def _is_checked(self, name: str) -> bool:
        return self.answers.get(name, "") == self._checked.get(name, "")

    def take(self, event: Event) -> None:
        """Apply what needs no one else to know: typing, and asking for help."""
        if event["kind"] == "type" and event["name"] in self.problem.parts:
            self.answers[event["name"]] = harness.as_answer(event["value"])
        elif event["kind"] == "hint":
            self.hints = min(self.hints + 1, len(self.problem.hints))
        elif event["kind"] == "solution":
            self.solution_shown = not self.solution_shown

    def _part(self, name: str, mark: Mark) -> State:
        part, answer = self.problem.parts[name], self.answers.get(name, "")
        text = answer if isinstance(answer, str) else ""
        return {
            "name": name,
            "label": inline(part.label),
            "spoken": part.label.strip("$"),
            "text": text,
            **({"control": "none"} if self.problem.program else control(part, text)),
            "checked": self._is_checked(name),
            "status": mark.status,
            "reading": inline(f"$\\displaystyle {mark.reading}$") if mark.reading else "",
            "remarks": inline(wording.remarks(mark, self.problem.exercise.link)),
            "cause": mark.cause,
        }

    def state(self, helping: bool) -> State:
        """What to draw; without `helping` it holds nothing of the hints or the solution."""
        problem, marks = self.problem, dict(self.verdict.marks)
        if typed := [name for name in marks if not self._is_checked(name)]:
            read = problem.check(self.answers, judged=False).marks
            marks |= {name: read[name] for name in typed}
        solution = ""
        if helping and self.solution_shown:
            solution = illustrated(problem.solution, problem.task.figure() if problem.task.figure else None)
        return {
            "parts": [self._part(name, mark) for name, mark in marks.items()],
            "helping": helping,
            "hints": [to_html(hint) for hint in problem.hints[: self.hints]] if helping else [],
            "hintCount": len(problem.hints) if helping else 0,
            "solution": solution,
        }
