"""One student's variant of an exercise: its statement, its marking and its solution."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any, TypeVar, cast

from zcourse.engine.scalars.limits import MAX_LENGTH, allowance, setting
from zcourse.engine.scalars.number import LETTERS
from zcourse.engine.scalars.radicals import SIZES
from zcourse.errors import ZCourseError
from zcourse.notation.reading.demands import read_sizes
from zcourse.notation.reading.doubts import quietly
from zcourse.notation.reading.reader import WORK
from zcourse.notation.step import Step, Steps
from zcourse.steps.pen import Pen
from zcourse.tutor.answers.mistakes import Finding, Mistake, known, named
from zcourse.tutor.answers.part import AnyPart, Mark
from zcourse.tutor.answers.program_part import ProgramPart
from zcourse.tutor.answers.ratio_part import apart
from zcourse.tutor.answers.spellings import is_nothing
from zcourse.tutor.kinds import KINDS, templates
from zcourse.tutor.kinds.base import FORMULA_FIELDS, ExerciseData, FieldError, blaming
from zcourse.tutor.line_check.verdicts import CheckedLine, checked
from zcourse.tutor.sheets import variants
from zcourse.tutor.sheets.final_answer import key_in_words
from zcourse.tutor.sheets.format import Exercise
from zcourse.widgets.scene import Scene

Answer = str | Mapping[str, Any] | Mark
"""Text; what a program returned; or a verdict that needs no key, such as "unreadable"."""
_SAME_FOR_MANY = ("choice", "classify", "match", "structure", "program")
"""Kinds whose answer is right for many variants, and so says nothing of the numbers that were used."""
F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Verdict:
    """The marks of an exercise's parts, and the points that they earn."""

    marks: Mapping[str, Mark]
    points: float
    items: Mapping[str, float] = field(default_factory=dict)
    """For a problem in parts, the points of each part by its letter."""

    def has(self, status: str) -> bool:
        """Whether some part has this status."""
        return any(mark.status == status for mark in self.marks.values())

    @property
    def is_mistaken(self) -> bool:
        """Whether some part was judged, and is not right."""
        return any(mark.is_mistaken for mark in self.marks.values())

    @property
    def status(self) -> str:
        """One word for the whole answer."""
        for status in ("right", "blank"):
            if self.is_all(status):
                return status
        for status in ("failed", "pending", "unreadable", "read"):
            if self.has(status):
                return status
        return "partial" if self.points else "wrong"

    @property
    def mistakes(self) -> list[str]:
        """The causes named and the faults located."""
        return list(dict.fromkeys(str(fault) for mark in self.marks.values() for fault in mark.finding.faults))

    def is_all(self, status: str) -> bool:
        """Whether every part has this status."""
        return all(mark.status == status for mark in self.marks.values())


def _with_letters(method: F) -> F:
    """Run a method of a problem knowing what its statement assumes of its letters."""

    @wraps(method)
    def assuming(self: Problem, *args: Any, **named: Any) -> Any:
        with quietly(), setting(SIZES, self.sizes):
            return method(self, *args, **named)

    return cast(F, assuming)


class Problem:
    """An exercise with its numbers. `default` gives the variant of a student with no matricola."""

    def __init__(
        self,
        exercise: Exercise,
        values: variants.Values,
        shuffle: int = 0,
        default: Callable[[], Problem] | None = None,
    ) -> None:
        self.exercise, self.values, self.shuffle, self._default = exercise, values, shuffle, default
        self._given = ExerciseData(exercise.fields, dict(values), shuffle)
        self.sizes = self._given.read("assume", read_sizes, "")
        with quietly(), setting(SIZES, self.sizes):
            self.task = KINDS[exercise.kind].build(self._given)
        self.letters = self._given.letters | self.task.constants
        if self.letters:
            self.task = replace(self.task, setting=None)
        self.parts: Mapping[str, AnyPart] = self.task.parts
        for entry in exercise.fields.get("mistakes", []):
            self._add_mistake(entry)

    def _add_mistake(self, entry: Mapping[str, Any]) -> None:
        """Teach a part one of the wrong answers that the sheet's author lists."""
        name = entry.get("part", next(iter(self.parts), ""))
        if name not in self.parts:
            raise FieldError(f"campo «mistakes»: le parti della risposta sono {', '.join(self.parts)}")
        advice = self._given.prose("mistakes", entry.get("advice", ""))
        with blaming("mistakes"):
            answer = entry["answer"] if self.program else templates.filled(entry["answer"], self._given.values)
        self.parts[name].authored.append((Mistake(entry["name"], advice, credit=entry.get("credit")), answer))

    @contextmanager
    def judging(self) -> Iterator[None]:
        """Let the enclosed reading and marking have the exercise's free letters."""
        with quietly(), setting(SIZES, self.sizes), setting(LETTERS, self.letters):
            yield

    def item_of(self, name: str) -> tuple[str, Problem]:
        """Return the lettered part, such as (b), that has this field: its letter and itself. Here there is none."""
        return "", self

    @property
    def can_check_working(self) -> bool:
        """Whether `check_working` has something to check against."""
        return self.task.setting is not None

    @_with_letters
    def figure(self) -> Scene | None:
        """The picture of the solution. Few can be drawn while a letter has no value."""
        try:
            return self.task.figure() if self.task.figure else None
        except ZCourseError:
            if self.letters:
                return None
            raise

    @property
    def program(self) -> ProgramPart | None:
        """The part that asks for a program, if this exercise does."""
        part = self.parts.get("function")
        return part if isinstance(part, ProgramPart) else None

    def _prose(self, field: str, text: str) -> str:
        """Fill in a text of the sheet. There a formula field, such as X, can be cited like a parameter: @X."""
        formulas = {key: value for key, value in self.exercise.fields.items() if key in FORMULA_FIELDS}
        return replace(self._given, values={**formulas, **self._given.values}).prose(field, text)

    def _worded(self, appendix: str) -> str:
        context, own = (self._prose(field, self.exercise.fields.get(field, "")) for field in ("context", "statement"))
        own = re.sub(r"(?<!\$)\$(?=[A-Z]\(z\) = [^$]*\\frac)", lambda _: r"$\displaystyle ", own)
        return "\n\n".join(filter(None, [context, own or self.task.statement, appendix]))

    @cached_property
    def statement(self) -> str:
        """The question, in Markdown."""
        return self._worded(self.task.appendix)

    @property
    def question(self) -> str:
        """The statement above an answer box, which lists a choice's options itself."""
        return self._worded("") if self.exercise.kind == "choice" else self.statement

    @cached_property
    def hints(self) -> list[str]:
        """The hints in Markdown, the gentlest first."""
        return [self._prose("hints", hint) for hint in self.exercise.fields.get("hints", [])]

    def steps(self, method: str | None = None) -> Steps:
        """The worked solution, by the exercise's own method or by another. The sheet's own text comes first."""
        return self._own_steps if method is None else self._worked(method)

    @cached_property
    def _own_steps(self) -> Steps:
        return self._worked(None)

    @_with_letters
    def _worked(self, method: str | None) -> Steps:
        steps = self.task.steps(method)
        paragraphs = re.split(r"\n\s*\n(?!\$\$)", self._prose("solution", self.exercise.fields.get("solution", "")))
        return Steps([*(Step(text) for text in paragraphs if text), *steps], steps.method, lambda: steps.methods)

    def _answer(self, steps: Steps) -> str:
        symbol = self._prose("symbol", self.exercise.fields.get("symbol", ""))
        return key_in_words(self.parts, steps, Pen(self._given.form), symbol)

    @property
    def answer(self) -> str:
        """The key alone, in Markdown."""
        return "Un programma: vedi lo svolgimento" if self.program else self._answer(self.steps())

    def solution_by(self, method: str | None) -> str:
        """The derivation and the answer, in Markdown."""
        if self.program:
            opening = self._prose("solution", self.exercise.fields.get("solution", ""))
            return f"{opening}\n\n```python\n{self.program.key}\n```".strip()
        steps = self.steps(method)
        return "\n\n".join(filter(None, [steps.markdown, f"**Risposta.** {self._answer(steps)}."]))

    @cached_property
    def solution(self) -> str:
        """The derivation by the exercise's own method, and the answer, in Markdown."""
        return self.solution_by(None)

    def check_working(self, text: str) -> list[CheckedLine]:
        """The verdict on each line of a student's own steps."""
        if self.task.setting is None:
            raise ZCourseError("So controllare i passaggi di trasformate, antitrasformate, sviluppi ed equazioni.")
        return checked(self.task.setting(), text)

    def named(self, positional: list[Any], keywords: Mapping[str, Any]) -> dict[str, Any]:
        """The arguments of an answer by part. Letter case is forgiven, and a lone answer needs no name."""
        names = list(self.parts)
        found = dict(zip(names, positional, strict=False))
        usage = ", ".join(f"{name}=" for name in names)
        lone = names[0] if len(names) == len(keywords) == 1 else ""
        for key, value in keywords.items():
            name = next((name for name in names if name.lower() == key.lower()), lone)
            if not name:
                raise ZCourseError(f"«{key}» non è una parte della risposta: usa {usage}.")
            found[name] = value
        if len(positional) > len(names):
            raise ZCourseError(f"La risposta ha troppi valori: servono solo {usage}.")
        return found

    def check(self, answers: Mapping[str, Answer], judged: bool = True) -> Verdict:
        """Mark an answer. An unexpected error gives the status "failed" to what it kept from being judged."""
        try:
            return self._check(answers, judged)
        except Exception as error:
            return Verdict(dict.fromkeys(self.parts, Mark.failed(error)), 0)

    def _check(self, answers: Mapping[str, Answer], judged: bool) -> Verdict:
        """Each part earns an equal share."""
        answers = _with_roc(answers) if "roc" in self.parts else answers
        with self.judging():
            marks = {name: _marked(part, answers.get(name, ""), judged) for name, part in self.parts.items()}
            if self._is_default_answer(marks, answers):
                marks = of_default_variant(marks)
            for name in marks:
                marks[name] = self._carried(name, marks, answers) or self._credited(marks[name])
        if self.exercise.partial_credit and any(known()["copied"] in mark.mistakes for mark in marks.values()):
            return Verdict(marks, 0)
        return Verdict(marks, round(self.exercise.points * sum(mark.earned for mark in marks.values()) / len(marks), 2))

    def _credited(self, mark: Mark) -> Mark:
        earns = self.exercise.partial_credit and mark.status == "wrong" and mark.finding.share
        return replace(mark, status="partial", share=mark.finding.share) if earns else mark

    def _carried(self, name: str, marks: Mapping[str, Mark], answers: Mapping[str, Answer]) -> Mark | None:
        """The mark of a part that rightly follows from the student's mistake in another, which is paid for once."""
        mark, text = marks[name], answers.get(name)
        if mark.status != "wrong" or not isinstance(text, str):
            return None
        mistaken = {other: theirs.value for other, theirs in marks.items() if other != name and theirs.is_mistaken}
        try:
            with allowance(5 * WORK):
                own = self.parts[name].follows(mistaken) if mistaken else None
            if own is None or not own.accepts(text):
                return None
        except ZCourseError:
            return None
        except Exception as error:
            return Mark.failed(error)
        carried = replace(mark, finding=Finding.of(named("carried")))
        earns = self.exercise.partial_credit and any(marks[other].finding.share for other in mistaken)
        return replace(carried, status="partial", share=1.0) if earns else carried

    def _needs_explaining(self, marks: Collection[Mark]) -> bool:
        """Whether an answer is wrong in a way that one slip does not account for."""
        if any(mark.status == "failed" for mark in marks):
            return False
        is_number = self.exercise.kind == "value"
        return not all(mark.finding.share or (mark.mistakes and is_number) for mark in marks if mark.is_mistaken)

    def _is_default_answer(self, marks: Mapping[str, Mark], answers: Mapping[str, Answer]) -> bool:
        """Whether the student solved the numbers printed before the matricola was entered."""
        if self._default is None or self.exercise.kind in _SAME_FOR_MANY or not self._needs_explaining(marks.values()):
            return False
        default = self._default()
        if default.parts.keys() != self.parts.keys() or any(part.key is None for part in default.parts.values()):
            return False
        texts = {name: text for name, text in answers.items() if isinstance(text, str) and text.strip()}
        return default is not self and all(default.parts[name].accepts(text) for name, text in texts.items())


def of_default_variant(marks: Mapping[str, Mark]) -> dict[str, Mark]:
    """With each mistake put down to having solved the numbers shown before the matricola was entered."""
    other = Finding.of(named("default_variant"))
    return {
        name: replace(mark, status="wrong", share=0, finding=other) if mark.is_mistaken else mark
        for name, mark in marks.items()
    }


def _marked(part: AnyPart, answer: Answer, judged: bool) -> Mark:
    if isinstance(answer, Mark):
        return answer
    if isinstance(answer, str):
        return part.mark(answer, judged)
    assert isinstance(part, ProgramPart)
    return part.mark_outcome(answer, judged)


def _with_roc(answers: Mapping[str, Answer]) -> Mapping[str, Answer]:
    """A ROC left blank may have been written after the formula, or follow from "non esiste"."""
    if answers.get("roc"):
        return answers
    for text in answers.values():
        if isinstance(text, str) and len(text) <= MAX_LENGTH:
            roc = "vuota" if is_nothing(text) else apart(text)[1]
            if roc:
                return {**answers, "roc": roc}
    return answers
