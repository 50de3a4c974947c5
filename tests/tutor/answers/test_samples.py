"""Answers, working and programs that were written without sight of the judge."""

from collections import defaultdict

import pytest

from tests.oracles import cases
from zcourse.notation.writing.html import to_html
from zcourse.tutor.answers import harness
from zcourse.tutor.answers.program_part import defined
from zcourse.tutor.sheets.format import find, find_exercise, ours
from zcourse.tutor.sheets.instances import problem_for, problem_of
from zcourse.tutor.sheets.wording import verdict, working


def grouped(name):
    groups = defaultdict(list)
    for case in cases(name):
        groups[case["exercise"][:2]].append(case)
    return pytest.mark.parametrize("group", groups.values(), ids=groups)


def problem(case):
    number = case["exercise"][:2]
    sheet = ours(f"esame_{number[1]}") if number[0] == "E" else find(number)
    return problem_of(sheet, case["exercise"], case["matricola"])


@grouped("answers")
def test_right_answers_pass_and_no_other_does(group):
    for case in group:
        found = problem(case).check(case["answer"])
        assert (found.status == "right") == (case["truth"] == "right"), case
        assert ("Valori approssimati male" in found.mistakes) or case["truth"] != "coarse", case
        assert "zc-raw" not in to_html(verdict(problem(case), found)), case


def test_nine_wrong_answers_in_ten_are_named_or_located():
    said = [bool(problem(c).check(c["answer"]).mistakes) for c in cases("answers") if c["truth"] == "wrong"]
    assert sum(said) > 0.9 * len(said)


@grouped("working")
def test_the_first_false_line_is_found_and_no_later_one_is_blamed_for_it(group):
    for case in group:
        lines = problem(case).check_working("\n".join(case["lines"]))
        statuses = [line.status for line in lines]
        assert (statuses.index("first") if "first" in statuses else None) == case["first_false"], case
        assert "wrong" not in statuses, case
        assert "zc-raw" not in to_html(working(lines)) and "9000" not in working(lines), case


@grouped("programs")
def test_usual_wrong_programs_fail(group):
    for case in group:
        for seed in ("", "1", "2", "3"):
            part = problem_for(find_exercise(case["exercise"]), seed).program
            mark = part.mark_outcome(harness.call(defined(case["source"], part.name), part.cases))
            assert mark.status == case["truth"], case
