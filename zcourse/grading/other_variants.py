"""Whether wrong answers are right for numbers other than the student's, and whose numbers those are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from zcourse.errors import ZCourseError
from zcourse.files import digest
from zcourse.grading.records import Doubt, Record, Result
from zcourse.notation.italian import joined
from zcourse.tutor.answers.choice_part import ChoicePart, YesNoPart
from zcourse.tutor.answers.failures import report
from zcourse.tutor.answers.mistakes import known
from zcourse.tutor.answers.number_part import NumberPart
from zcourse.tutor.answers.open_part import OpenPart
from zcourse.tutor.sheets.format import Exercise
from zcourse.tutor.sheets.instances import built, problem_for
from zcourse.tutor.sheets.problem import Problem, Verdict
from zcourse.tutor.sheets.variants import every

_MOST = 150
_NAMED = 3
_COPIED = "la risposta è quella giusta per un'altra variante"


class Answered(NamedTuple):
    """One exercise of a notebook, with the answers to it that are text."""

    problem: Problem
    texts: dict[str, str]
    verdict: Verdict
    result: Result

    @property
    def is_explained(self) -> bool:
        """Whether a named slip accounts for each of its wrong answers."""
        mistaken = (mark for mark in self.verdict.marks.values() if mark.is_mistaken)
        return all(mark.mistakes and known()["default_variant"] not in mark.mistakes for mark in mistaken)


def variant_of(problem: Problem) -> str:
    """Return a digest of a problem's numbers."""
    return f"{digest(problem.values):x}"


@lru_cache(maxsize=64)
def _variants(exercise: Exercise) -> list[Problem]:
    found = every(exercise.fields.get("parameters", {}), exercise.fields.get("require", []))
    return [built(exercise, values) for values in islice(found, _MOST)]


def _telling(case: Answered) -> Answered:
    """Keep the answers that say something of the numbers: a tick is right for many variants."""
    mute = ChoicePart | YesNoPart | OpenPart
    return case._replace(
        texts={name: text for name, text in case.texts.items() if not isinstance(case.problem.parts[name], mute)}
    )


class _Search:
    """Finds the variants that have a student's answers as their key. `failed` has the exercises where it broke."""

    def __init__(self) -> None:
        self.failed: list[str] = []

    def fitting(self, case: Answered, default_only: bool) -> list[Problem]:
        problem, texts = case.problem, case.texts
        try:
            others = [problem_for(problem.exercise, "")] if default_only else _variants(problem.exercise)
            with suppress(ZCourseError), problem.judging():
                readings = {name: problem.parts[name].read(text) for name, text in texts.items()}
                alike = (
                    other for other in others if other.values != problem.values and other.parts.keys() >= texts.keys()
                )
                return [other for other in alike if all(other.parts[name].fits(readings[name]) for name in texts)]
        except Exception as error:
            report(error)
            self.failed.append(problem.exercise.id)
        return []

    def has_own_numbers(self, cases: list[Answered]) -> bool:
        """Whether some right answer could not have come from the default variant."""
        right = (case for case in cases if not case.verdict.is_mistaken)
        return any(
            case.problem is not problem_for(case.problem.exercise, "") and not self.fitting(case, default_only=True)
            for case in right
        )

    def of_default(self, wrong: list[Answered], cases: list[Answered]) -> tuple[str, ...]:
        """Return the exercises that were solved with the numbers shown before the matricola was entered."""
        found = [case for case in wrong if self.fitting(case, default_only=True)]
        if found and all(case.is_explained for case in found) and self.has_own_numbers(cases):
            return ()
        return tuple(case.result.exercise for case in found)

    def of_others(self, wrong: list[Answered]) -> tuple[str, ...]:
        """Return the exercises that are right for another variant. One number alone may be so by chance."""
        for case in wrong:
            if not case.is_explained:
                case.result.fits = [variant_of(other) for other in self.fitting(case, default_only=False)]
        found = [case for case in wrong if case.result.fits]
        if len(found) == 1 and all(isinstance(part, NumberPart) for part in found[0].problem.parts.values()):
            return ()
        return tuple(case.result.exercise for case in found)


def doubts(answered: list[Answered]) -> Iterator[Doubt]:
    """One slip can land on another variant's key, so a lone case counts only if nothing else explains it."""
    cases = [
        case for case in map(_telling, answered) if case.texts and case.problem.values and not case.problem.program
    ]
    wrong = [case for case in cases if any(case.verdict.marks[name].is_mistaken for name in case.texts)]
    search = _Search()
    if keys := search.of_default(wrong, cases):
        yield Doubt(f"ha risolto la variante predefinita, non quella della sua matricola (es. {', '.join(keys)})", keys)
    if copied := search.of_others([case for case in wrong if case.result.exercise not in keys]):
        yield Doubt(f"{_COPIED} (es. {', '.join(copied)})", copied, is_private=True)
    yield from map(Doubt.of_failure, search.failed)


def _whose(record: Record, keys: tuple[str, ...], rows: list[Record]) -> list[str]:
    """Return the classmates who have the numbers of most of these answers; first those who wrote the very same."""
    own, likeness = record.by_name, Counter[str]()
    for other in (other for other in rows if other.sheet == record.sheet):
        for result in other.results:
            if result.exercise in keys and result.variant in own[result.exercise].fits:
                likeness[other.student] += 101 if result.answer == own[result.exercise].answer else 100
    return [student for student, score in likeness.items() if score == max(likeness.values())]


def name_sources(rows: list[Record]) -> None:
    """Say, in each doubt about a copied answer, whose numbers it has."""
    for record in rows:
        for at, doubt in enumerate(record.doubts):
            if doubt.text.startswith(_COPIED) and (names := _whose(record, doubt.exercises, rows)):
                others = [f"altri {len(names) - _NAMED}"] if len(names) > _NAMED else []
                record.doubts[at] = replace(doubt, text=f"{doubt.text}, quella di {joined(names[:_NAMED] + others)}")
