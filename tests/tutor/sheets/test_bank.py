"""Every variant of every exercise of the course."""

import re
from collections import Counter

import pytest

import zcourse as zc
from tests.tutor.sheets.second_opinions import CHECKS, Variant
from zcourse.notation.reading.reader import read_formula
from zcourse.notation.writing.html import to_html
from zcourse.notation.writing.style import TEXT
from zcourse.tutor.answers import harness
from zcourse.tutor.answers.program_part import defined
from zcourse.tutor.kinds import KINDS, templates
from zcourse.tutor.sheets import variants
from zcourse.tutor.sheets.format import bank, our_names, ours
from zcourse.tutor.sheets.instances import built
from zcourse.tutor.sheets.schema import TIERS

# Exercises in which the poles are meant to differ in kind from one variant to another.
UNEVEN = {"02-4", "07-2", "07-3", "07-4b", "11-1", "13-3", "15-2"}
# Hertz and euros come in hundreds.
WITH_UNITS = {"10-1", "10-5", "10-7", "14-4"}


def problems(exercise):
    found = variants.every(exercise.fields.get("parameters", {}), exercise.fields.get("require", []))
    return [built(exercise, values) for values in found]


def items(problem):
    """The exercises of a problem in parts, by their full names; or the problem itself."""
    own = problem.exercise.id
    return {own + letter: item for letter, item in getattr(problem, "items", {"": problem}).items()}


def is_plain(answer):
    """Whether a key has numbers that a lecturer would set: no denominator above 36, no other integer above 128."""
    below = re.findall(r"(?<!uparrow)\}\{(\d+)\}", answer)
    whole = re.findall(r"\d+", re.sub(r"\{,\}\d+", "", answer))
    return max(map(int, below), default=1) <= 36 and max(map(int, whole), default=1) <= 128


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


def rounded(text):
    return re.sub(r"(?<![\d√^])(\d+)/(\d+)(?![\d^])", lambda m: f"{int(m[1]) / int(m[2]):#.3g}".replace(".", ","), text)


def rewritten(problem, part):
    """The key in other forms."""
    key, text = part.key, part.key_text
    yield text
    yield rounded(text)
    if isinstance(key, zc.Sequence):
        yield from (
            zc.latex(key),
            harness.as_answer(key.expr),
            f"({text})·2/2".replace("δ", "delta").replace("π", "pi"),
        )
    elif problem.exercise.kind == "partial_fractions":
        yield str(zc.partial_fractions(key, "z^-1"))
    elif hasattr(key, "den") and problem.exercise.kind != "equation":
        yield from (zc.latex(key, "z^-1"), f"({text}) (z - 7)/(z - 7)")
    elif isinstance(key, list) and problem.exercise.kind != "samples":
        yield "; ".join(reversed(text.split("; ")))


def check_marking(problem):
    if program := problem.program:
        for source, mistake in [(program.key, None), *((source, mistake) for mistake, source in program.authored)]:
            mark = program.mark_outcome(harness.call(defined(source, program.name), program.cases))
            assert (mark.status, mark.mistakes) == (("wrong", [mistake]) if mistake else ("right", [])), problem.values
        return
    for part in problem.parts.values():
        for text in dict.fromkeys(rewritten(problem, part)):
            assert part.mark(text).status == "right", (problem.values, text)
        for mistake, value in part.wrong:
            mark = part.mark(text := part.written(TEXT, value))
            assert (mark.status, mark.mistakes) == ("wrong", [mistake]), (problem.values, text)


def check_exercise(key):
    exercise = bank()[key]
    found = problems(exercise)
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


# Two classes, so that two test processes share the work.
class TestEarlySheets:
    @pytest.mark.parametrize("key", [key for key in bank() if key < "10"])
    def test_every_variant(self, key):
        check_exercise(key)


class TestLateSheets:
    @pytest.mark.parametrize("key", [key for key in bank() if key >= "10"])
    def test_every_variant(self, key):
        check_exercise(key)


def test_the_bank_is_complete():
    sheets = [ours(name) for name in our_names()]
    lessons = [sheet for sheet in sheets if sheet.lesson]
    assert len(lessons) == 17
    assert all(
        len(sheet.exercises) >= 5 and {each.tier for each in sheet.exercises.values()} == set(TIERS)
        for sheet in lessons
    )
    assert [sheet.points for sheet in sheets if not sheet.lesson] == [30, 30, 30, 30]
    kinds = Counter(each.kind for each in bank().values())
    assert {*kinds, *(item.kind for each in bank().values() for item in each.items)} == KINDS.keys()
    assert kinds["program"] >= 10
    assert kinds.total() == sum(len(sheet.exercises) for sheet in sheets)


def test_the_exam_tier_is_paper_and_each_sheet_ends_with_a_problem():
    assert not [key for key, each in bank().items() if (each.kind, each.tier) == ("program", "esame")]
    for sheet in map(ours, our_names()):
        tiers = [TIERS.index(each.tier) for each in sheet.exercises.values()]
        assert tiers == sorted(tiers), sheet.id
        assert len([*sheet.exercises.values()][-1].items) >= 3, sheet.id


def test_the_mock_exams_reach_every_lesson_under_neutral_titles():
    problems = [each for key, each in bank().items() if key.startswith("E")]
    assert {int(item.link[:2]) for each in problems for item in each.items} == set(range(1, 18))
    assert {each.title for each in problems} == {"Problema 1", "Problema 2", "Problema 3"}


@pytest.mark.parametrize("key", ["07-3", "11-1"])
def test_a_statement_does_not_give_the_poles_away_by_its_roc(key):
    assert not any("|z|" in problem.statement for problem in problems(bank()[key]))


def test_the_measure_of_plain_numbers_can_fail():
    assert [is_plain(each) for each in (r"\frac{17}{147}", r"\frac{162}{7}", r"\frac{9}{16}")] == [False, False, True]
