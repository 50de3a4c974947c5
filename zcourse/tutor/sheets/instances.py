"""Which problem a student gets, and trying them all before a class does."""

from __future__ import annotations

import itertools
from functools import lru_cache

from zcourse.errors import ZCourseError
from zcourse.files import digest
from zcourse.tutor.kinds.base import FieldError, blaming
from zcourse.tutor.sheets import variants
from zcourse.tutor.sheets.composite import Composite, in_item
from zcourse.tutor.sheets.format import Exercise, Sheet, is_ours, released
from zcourse.tutor.sheets.problem import Problem

_CHECKED_VARIANTS = 150


def built(exercise: Exercise, values: variants.Values, shuffle: int = 0) -> Problem:
    """Build an exercise with these numbers."""
    problem_type = Composite if exercise.items else Problem
    return problem_type(exercise, values, shuffle, lambda: problem_for(exercise, ""))


_problem = lru_cache(maxsize=512)(built)


def problem_for(exercise: Exercise, seed: str) -> Problem:
    """The variant that a seed draws; the default one for ""."""
    with blaming("require"):
        fields = exercise.fields
        values = variants.draw(fields.get("parameters", {}), fields.get("require", []), seed)
    is_shuffled = any(item.kind in ("choice", "match") for item in (exercise, *exercise.items))
    return _problem(exercise, values, digest(seed) % 1000 + 1 if seed and is_shuffled else 0)


def problem_of(sheet: Sheet, exercise: str, matricola: object) -> Problem:
    """A student's variant, which depends on nothing but the sheet's id, the exercise's id and the matricola."""
    if exercise not in sheet.exercises and is_ours(sheet):
        sheet = next((old for old in released(sheet.id)[::-1] if exercise in old.exercises), sheet)
    if exercise not in sheet.exercises:
        raise ZCourseError(f"Nel foglio non c'è l'esercizio «{exercise}». Ci sono: {', '.join(sheet.exercises)}.")
    student = variants.normal_matricola(matricola)
    return problem_for(sheet.exercises[exercise], f"{sheet.id}/{exercise}/{student}" if student else "")


def proofread(sheet: Sheet) -> None:
    """Solve each exercise's variants (a sample, if many), so that a mistake surfaces before a class meets it."""
    for exercise in sheet.exercises.values():
        values: variants.Values = ()
        try:
            values = problem_for(exercise, "").values
            parameters, conditions = exercise.fields.get("parameters", {}), exercise.fields.get("require", [])
            found = list(itertools.islice(variants.every(parameters, conditions), _CHECKED_VARIANTS + 1))
            if len(found) > _CHECKED_VARIANTS:
                found[1:] = [variants.draw(parameters, conditions, str(seed)) for seed in range(_CHECKED_VARIANTS)]
            for at, values in enumerate(found):
                _try(built(exercise, values), thoroughly=at < 3)
        except ZCourseError as refusal:
            numbers = f" (con {', '.join(f'{name} = {value}' for name, value in values)})" if values else ""
            raise ZCourseError(f"{sheet.id}: esercizio «{exercise.id}»{numbers}, {refusal}") from None


def _try(problem: Problem, thoroughly: bool) -> None:
    _ = problem.statement
    if isinstance(problem, Composite):
        for letter, item in problem.items.items():
            with in_item(letter):
                _try(item, thoroughly)
        return
    if problem.program:
        with blaming("reference"):
            _ = problem.program.expected
    elif problem.exercise.kind == "design":
        mark = problem.parts["H"].mark(problem.parts["H"].key_text)
        if mark.status != "right":
            field = "shown" if "shown" in problem.exercise.fields else "example"
            raise FieldError(f"campo «{field}»: non soddisfa le richieste. {mark.note}")
    if thoroughly:
        _ = problem.hints, problem.solution, problem.figure()
        with blaming("mistakes"), problem.judging():
            _ = [part.wrong for part in problem.parts.values()]
