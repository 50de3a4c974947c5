"""A problem in parts. Each part is an exercise of its own, whose data may be the answer to an earlier one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from zcourse.engine.algebra.expansion import expand
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.limits import allowance
from zcourse.engine.scalars.number import Number
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import WORK
from zcourse.notation.step import Steps
from zcourse.notation.writing.style import TEXT
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.mistakes import Finding, named
from zcourse.tutor.answers.part import Mark
from zcourse.tutor.kinds.base import ANSWER, FORMULA_FIELDS
from zcourse.tutor.line_check.verdicts import CheckedLine
from zcourse.tutor.sheets import variants
from zcourse.tutor.sheets.format import Exercise
from zcourse.tutor.sheets.problem import Answer, Problem, Verdict, of_default_variant
from zcourse.widgets.marks import Panel
from zcourse.widgets.scene import Scene

_REFERENCE = re.compile(r"@\(([a-h])\)")
_MAX_PANELS = 6


@contextmanager
def in_item(letter: str) -> Iterator[None]:
    """Name a part in any refusal."""
    try:
        yield
    except ZCourseError as refusal:
        raise ZCourseError(f"parte ({letter}), {refusal}") from None


def _named(value: Any) -> Any:
    """A field with each @(a) as the name of a parameter."""
    if isinstance(value, dict):
        return {key: _named(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return [_named(inner) for inner in value]
    return _REFERENCE.sub(rf"@{ANSWER}\1", value) if isinstance(value, str) else value


def _poles(value: object) -> int:
    """How much work a result makes for the parts that follow."""
    if isinstance(value, Sequence):
        return value.left.order + value.right.order or len(value.middle)
    ratio = value.ratio if isinstance(value, Transform) else value
    if isinstance(ratio, Ratio):
        return ratio.den.degree - ratio.den.valuation or sum(map(bool, ratio.num.coefficients)) - 1
    return int(value is not None and value not in (0, 1, []))


def _first(item: Problem) -> str:
    """The field whose answer the later parts may use."""
    return next(iter(item.parts))


class Composite(Problem):
    """Its fields are named a, b, …; or a_H, a_roc, … where a part has several."""

    def __init__(
        self,
        exercise: Exercise,
        values: variants.Values,
        shuffle: int = 0,
        default: Callable[[], Problem] | None = None,
    ) -> None:
        super().__init__(exercise, values, shuffle, default)
        self.items: dict[str, Problem] = {}
        for item in exercise.items:
            with in_item(item.id):
                self.items[item.id] = self._item(item, self._keys)
        self._places = {
            letter if len(item.parts) == 1 else f"{letter}_{name}": (letter, name)
            for letter, item in self.items.items()
            for name in item.parts
        }
        self.parts = {field: self.items[letter].parts[name] for field, (letter, name) in self._places.items()}
        self.letters = frozenset().union(*(item.letters for item in self.items.values()))
        shown = [item.task.exhibit for item in self.items.values() if item.task.exhibit]
        if len(shown) > 1:
            raise ZCourseError("campo «parts»: una sola parte può avere una figura nel testo")
        self.task = replace(self.task, parts=self.parts, exhibit=next(iter(shown), None))

    @property
    def _keys(self) -> dict[str, Any]:
        return {letter: item.parts[_first(item)].key for letter, item in self.items.items()}

    def _item(self, exercise: Exercise, results: Mapping[str, Any]) -> Problem:
        """A part, with these as the answers to the earlier ones."""
        shared = {key: str(value) for key, value in self.exercise.fields.items() if key in FORMULA_FIELDS}
        used = {f"{ANSWER}{at}": self._text(at, results[at]) for at in _REFERENCE.findall(str(exercise.fields))}
        values = tuple({**shared, **dict(self.values), **used}.items())
        return Problem(replace(exercise, fields=_named(dict(exercise.fields))), values, self.shuffle)

    def _text(self, letter: str, result: object) -> str:
        value = result.ratio if isinstance(result, Transform) else result
        value = value[0] if isinstance(value, list) and len(value) == 1 else value
        if not isinstance(value, Ratio | Sequence | Number):
            raise ZCourseError("una parte può riprendere solo una funzione di z, una sequenza o un numero")
        form = replace(self._given.form, index="n")
        if isinstance(value, Ratio) and self._exercise(letter).kind == "partial_fractions":
            return formula(TEXT.posed(form), expand(value, form.delays))
        return formula(TEXT.posed(form), value, form.delays)

    def item_of(self, name: str) -> tuple[str, Problem]:
        return self._places[name][0], self.items[self._places[name][0]]

    def heading(self, letter: str) -> str:
        """What stands before the text of a part."""
        points = self.items[letter].exercise.points
        return f"**({letter})** *{f'{points:g}'.replace('.', ',')} {'punto' if points == 1 else 'punti'}.*"

    @cached_property
    def statement(self) -> str:
        return "\n\n".join(
            [self.question, *(f"{self.heading(key)} {item.statement}" for key, item in self.items.items())]
        )

    @property
    def question(self) -> str:
        return self._worded("")

    @cached_property
    def hints(self) -> list[str]:
        own = [self._prose("hints", hint) for hint in self.exercise.fields.get("hints", [])]
        return own + [f"**({letter})** {' '.join(item.hints)}" for letter, item in self.items.items() if item.hints]

    def _worked(self, method: str | None) -> Steps:
        steps = (
            replace(step, text=f"**({letter})** {step.text}") if at == 0 else step
            for letter, item in self.items.items()
            for at, step in enumerate(item.steps())
        )
        return Steps(steps)

    @property
    def answer(self) -> str:
        return " ".join(f"**({letter})** {item.answer}." for letter, item in self.items.items())

    def solution_by(self, method: str | None) -> str:
        opening = self._prose("solution", self.exercise.fields.get("solution", ""))
        sections = (f"#### Parte ({letter})\n\n{item.solution}" for letter, item in self.items.items())
        return "\n\n".join(filter(None, [opening, *sections]))

    def figure(self) -> Scene | None:
        """The first panel of each title among the pictures of its parts."""
        scenes = [scene for item in self.items.values() if (scene := item.figure())]
        panels: dict[str, Panel] = {}
        for panel in (panel for scene in scenes for panel in scene.panels):
            panels.setdefault(panel.title, panel)
        plots = [panel for panel in panels.values() if panel.axes][:_MAX_PANELS]
        diagrams = [panel for panel in panels.values() if not panel.axes][:1]
        alt = ". ".join(dict.fromkeys(scene.alt for scene in scenes))
        return (
            Scene([*diagrams, *plots], alt, columns=2 if len(plots) == 4 else 3, banner=bool(diagrams))
            if panels
            else None
        )

    @property
    def can_check_working(self) -> bool:
        return any(item.can_check_working for item in self.items.values())

    def check_working(self, text: str) -> list[CheckedLine]:
        """The first line names the part, as in (b)."""
        able = [letter for letter, item in self.items.items() if item.can_check_working]
        found = re.match(r"\s*(?:parte\s*)?\(?([a-h])\)[.:]?\s*", text, re.I)
        if not able:
            return super().check_working(text)
        if not found or found[1].lower() not in able:
            raise ZCourseError(
                f"Comincia con la lettera della parte da controllare: {', '.join(f'({letter})' for letter in able)}."
            )
        return self.items[found[1].lower()].check_working(text[found.end() :])

    def _check(self, answers: Mapping[str, Answer], judged: bool) -> Verdict:
        """Each part against its key and, failing that, against what follows from the student's earlier answers."""
        results, verdicts = self._keys, dict[str, Verdict]()
        mistaken, eased = set[str](), set[str]()
        for letter, item in self.items.items():
            own = {
                name: answers[field] for field, (at, name) in self._places.items() if at == letter and field in answers
            }
            verdict, sources = item.check(own, judged), set(_REFERENCE.findall(str(self._exercise(letter).fields)))
            following = None
            try:
                if any(results[source] != self._keys[source] for source in sources):
                    following = self._following(letter, results)
            except Exception as error:
                verdict = _undecided(verdict, Mark.failed(error))
            if following and verdict.is_mistaken:
                with suppress(ZCourseError):
                    verdict = _better(verdict, following.check(own), not sources & mistaken, not sources & eased)
            verdicts[letter], mark = verdict, verdict.marks[_first(item)]
            if mark.value is not None or following:
                results[letter] = following.parts[_first(item)].key if following and mark.value is None else mark.value
            if mark.is_mistaken or (mark.value is None and sources & mistaken):
                mistaken.add(letter)
                if sources & eased or (not mark.finding.share and _poles(results[letter]) < _poles(self._keys[letter])):
                    eased.add(letter)
        marks = {field: verdicts[letter].marks[name] for field, (letter, name) in self._places.items()}
        points = {letter: verdict.points for letter, verdict in verdicts.items()}
        if self._is_default_answer(marks, answers):
            marks = of_default_variant(marks)
            points = self._of_right_fields(marks)
        return Verdict(marks, round(sum(points.values()), 2), points)

    def _of_right_fields(self, marks: Mapping[str, Mark]) -> dict[str, float]:
        """Return the points of each part with no partial credit."""
        right = Counter(self._places[field][0] for field, mark in marks.items() if mark.status == "right")
        return {letter: item.exercise.points * right[letter] / len(item.parts) for letter, item in self.items.items()}

    def _exercise(self, letter: str) -> Exercise:
        return next(item for item in self.exercise.items if item.id == letter)

    def _following(self, letter: str, results: Mapping[str, Any]) -> Problem | None:
        """A part as it is for a student with those earlier answers; None if with them it makes no sense."""
        with suppress(ZCourseError), allowance(5 * WORK):
            item = self._item(self._exercise(letter), results)
            item.letters |= self.items[letter].letters
            return item if item.parts.keys() == self.items[letter].parts.keys() else None
        return None


def _undecided(direct: Verdict, failure: Mark) -> Verdict:
    """The verdict on a part whose mistakes may follow from an earlier answer, when finding that out has failed."""
    return replace(direct, marks={name: failure if mark.is_mistaken else mark for name, mark in direct.marks.items()})


def _better(direct: Verdict, following: Verdict, is_sound: bool, earns: bool) -> Verdict:
    """Of two verdicts on a part, the one that gives more. `is_sound`: the earlier answers were right in another way."""
    for mark in following.marks.values():
        if mark.status == "failed":
            return _undecided(direct, mark)
    if following.points <= direct.points:
        return direct
    if is_sound:
        return following

    def carried(name: str, mark: Mark) -> Mark:
        own = direct.marks[name]
        if not earns:
            return (
                replace(own, finding=Finding.of(named("carried_too_easy"))) if own.is_mistaken and mark.earned else own
            )
        if not mark.earned or own.status == mark.status == "right":
            return mark
        if mark.status == "right":
            return replace(mark, status="partial", share=1.0, finding=Finding.of(named("carried")), note="")
        return replace(mark, note="Ho confrontato con quello che segue dalla tua risposta precedente.")

    return Verdict(
        {name: carried(name, mark) for name, mark in following.marks.items()}, (following if earns else direct).points
    )
