"""Whether wrong answers are right for numbers other than the student's."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from zcourse.errors import ZCourseError
from zcourse.grading.records import Doubt
from zcourse.tutor.answers.choice_part import ChoicePart, YesNoPart
from zcourse.tutor.answers.failures import report
from zcourse.tutor.answers.mistakes import known
from zcourse.tutor.answers.number_part import NumberPart
from zcourse.tutor.sheets.format import Exercise
from zcourse.tutor.sheets.instances import built, problem_for
from zcourse.tutor.sheets.problem import Problem, Verdict
from zcourse.tutor.sheets.variants import every

_MOST = 150
Answered = tuple[Problem, dict[str, str], Verdict]


@lru_cache(maxsize=64)
def _variants(exercise: Exercise) -> list[Problem]:
    found = every(exercise.fields.get("parameters", {}), exercise.fields.get("require", []))
    return [built(exercise, values) for values in islice(found, _MOST)]


def _telling(problem: Problem, texts: dict[str, str]) -> dict[str, str]:
    """The answers that say something of the numbers: a tick is right for many variants."""
    return {name: text for name, text in texts.items() if not isinstance(problem.parts[name], ChoicePart | YesNoPart)}


def _fits(problem: Problem, texts: dict[str, str], others: list[Problem]) -> bool:
    """Whether one of `others` has every one of these answers as its key."""
    with suppress(ZCourseError), problem.judging():
        readings = {name: problem.parts[name].read(text) for name, text in texts.items()}
        alike = (other for other in others if other.values != problem.values and other.parts.keys() >= texts.keys())
        return any(all(other.parts[name].fits(reading) for name, reading in readings.items()) for other in alike)
    return False


def doubts(answered: list[Answered]) -> Iterator[Doubt]:
    """One slip can land on another variant's key, so a lone case counts only if nothing else explains it."""
    cases = [(p, told, v) for p, texts, v in answered if p.values and not p.program and (told := _telling(p, texts))]
    wrong = [(p, texts, v) for p, texts, v in cases if any(v.marks[name].is_mistaken for name in texts)]
    failed: list[str] = []

    def default(problem: Problem) -> list[Problem]:
        return [problem_for(problem.exercise, "")]

    def variants(problem: Problem) -> list[Problem]:
        return _variants(problem.exercise)

    def fits(problem: Problem, texts: dict[str, str], others: Callable[[Problem], list[Problem]]) -> bool:
        try:
            return _fits(problem, texts, others(problem))
        except Exception as error:
            report(error)
            failed.append(problem.exercise.id)
            return False

    def is_explained(verdict: Verdict) -> bool:
        mistaken = (mark for mark in verdict.marks.values() if mark.is_mistaken)
        return all(mark.mistakes and known()["default_variant"] not in mark.mistakes for mark in mistaken)

    def has_own_numbers() -> bool:
        right = ((p, texts) for p, texts, v in cases if not v.is_mistaken)
        return any(p is not default(p)[0] and not fits(p, texts, default) for p, texts in right)

    defaults = [(p, v) for p, texts, v in wrong if fits(p, texts, default)]
    if defaults and (not all(is_explained(v) for _, v in defaults) or not has_own_numbers()):
        keys = tuple(p.exercise.id for p, _ in defaults)
        yield Doubt(f"ha risolto la variante predefinita, non quella della sua matricola (es. {', '.join(keys)})", keys)
        wrong = [case for case in wrong if case[0].exercise.id not in keys]
    others = [p for p, texts, v in wrong if not is_explained(v) and fits(p, texts, variants)]
    if len(others) > 1 or any(not isinstance(part, NumberPart) for p in others for part in p.parts.values()):
        keys = tuple(p.exercise.id for p in others)
        yield Doubt(f"la risposta è quella giusta per un'altra variante (es. {', '.join(keys)})", keys, is_private=True)
    yield from map(Doubt.of_failure, failed)
