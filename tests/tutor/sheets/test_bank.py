"""The exercises of the course, taken together."""

from collections import Counter

import pytest

from tests.tutor.sheets.checking import is_plain, problems
from zcourse.tutor.kinds import KINDS
from zcourse.tutor.sheets.format import bank, our_names, ours
from zcourse.tutor.sheets.schema import TIERS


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
    assert {*kinds, *(item.kind for each in bank().values() for item in each.items)} == KINDS.keys() - {"open"}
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
