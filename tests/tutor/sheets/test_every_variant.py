"""Every variant of every exercise of the course: its key, its marking, and its solution by each method."""

import re

import pytest

import zcourse as zc
from tests.steps.given import data, multiplied_out
from tests.steps.truth import check
from tests.tutor.sheets.checking import check_marking, is_plain, items, problems
from tests.tutor.sheets.second_opinions import CHECKS, Variant
from zcourse.notation.reading.reader import read_formula
from zcourse.notation.writing.html import to_html
from zcourse.tutor.kinds import templates
from zcourse.tutor.sheets.format import bank
from zcourse.tutor.views.guide import part_for

# Exercises in which the poles are meant to differ in kind from one variant to another.
UNEVEN = {"02-4", "07-2", "07-3", "07-4b", "11-1", "13-3", "15-2"}
# Hertz and euros come in hundreds.
WITH_UNITS = {"10-1", "10-5", "10-7", "14-4"}


def shape(problem):
    """How many poles, of what multiplicity and on how many circles: a cancellation or a coincidence changes it."""
    fields, found = problem.exercise.fields, []
    if problem.letters or fields["kind"] in ("steady_state", "linear_phase"):
        return ()
    given = [
        read_formula(templates.filled(fields[name], dict(problem.values))) for name in ("X", "H") if name in fields
    ]
    for key in [*given, *(part.key for part in problem.parts.values())]:
        ratio = zc.ztransform(key).ratio if isinstance(key, zc.Sequence) else getattr(key, "ratio", key)
        if hasattr(ratio, "den"):
            found.append(
                (tuple(sorted(count for pole, count in ratio.poles.items() if pole)), len(zc.possible_rocs(ratio)))
            )
    return tuple(found)


def check_keys(exercise, found):
    """There are enough variants, all alike, and each key is right, plain and marked rightly."""
    key = exercise.id
    if exercise.kind != "choice":
        assert (
            len(
                {
                    (problem.statement, repr(problem.task.exhibit), repr(problem.program and problem.program.cases))
                    for problem in found
                }
            )
            >= 30
        )
    if key not in UNEVEN:
        assert len(shapes := {tuple(map(shape, items(each).values())): each.values for each in found}) == 1, shapes
    for at, problem in enumerate(found):
        for name, item in items(problem).items():
            kind = item.exercise.kind
            assert kind == "choice" or CHECKS[kind](Variant(item, name=name)), (name, problem.values)
            assert item.hints
            if at % 3 == 0:
                with item.judging():
                    check_marking(item)
        verdict = problem.program or problem.check({name: part.key_text for name, part in problem.parts.items()})
        assert problem.program or verdict.points == exercise.points
        assert key in WITH_UNITS or is_plain(problem.answer), (problem.values, problem.answer)
        assert "@" not in problem.statement + problem.solution
    for problem in found[::10]:
        html = to_html("\n\n".join([problem.statement, *problem.hints, problem.solution]))
        assert not re.search(r"zc-raw|\$|\\[a-z]", re.sub(r'alttext="[^"]*"', "", html))
        is_written = exercise.kind in ("choice", "program") or exercise.fields.get("quantity") == "formula"
        assert is_written or problem.letters or (problem.figure() or problem.task.exhibit).panels


def check_solutions(exercise, found):
    """Every equality is true, and no method comes before its lesson."""
    key = exercise.id
    lesson = int(key[:2]) if key[0] != "E" else 17
    whole = found[:: 3 if exercise.items else 1]
    for at, problem in ((at, item) for at, each in enumerate(whole) for item in items(each).values()):
        if problem.exercise.kind in ("choice", "match"):
            continue
        own = problem.steps()
        assert max(step.lesson for step in own) <= lesson
        assert not any(each in own.markdown for each in multiplied_out(problem))
        for method in own.methods if at % 10 == 0 and own.methods else [None]:
            steps = problem.steps(method)
            check(steps, data(problem))
            assert at % 10 or problem.letters or all(part_for(question) for step in steps for question in step.asks), (
                method,
                problem.values,
            )


@pytest.mark.all_variants
@pytest.mark.parametrize("key", bank())
def test_every_variant(key):
    exercise = bank()[key]
    found = problems(exercise)
    check_keys(exercise, found)
    if exercise.kind not in ("program", "choice"):
        check_solutions(exercise, found)
