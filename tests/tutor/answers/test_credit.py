"""What a wrong answer is told, and what it earns."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.oracles import cases
from tests.tutor.answers.examples import COMPLEX, DOUBLE, EQUATION, FRACTIONS, LOOP, RING, ROOTS, THIRD, problem
from zcourse import ZCourseError
from zcourse.exercises import open_sheet, practice
from zcourse.grading.batch import grade
from zcourse.tutor.answers.mistakes import known
from zcourse.tutor.sheets.format import bank, from_table, ours
from zcourse.tutor.sheets.instances import problem_for
from zcourse.tutor.sheets.wording import remarks

TWO = {"kind": "inverse", "X": "z(z+1)/((z-1/2)(z-2))", "roc": "stabile"}
SIDES = {"kind": "transform", "x": "(1/2)^n u(n) + 3^n u(-n-1)"}
SCALED = {"kind": "property", "X": "z/(z-1/2)", "operations": ["scale 3"], "statement": "?"}
SHORT = {"kind": "convolution", "x": "{[1]; 2; 2}", "h": "{[1]; 3}"}
PERIOD = THIRD | {"value": "6", "statement": "Ogni quanti campioni si ripete?"}
ANGLE = THIRD | {"value": "pi/4", "statement": "Quanto vale l'angolo, in radianti, a 100 Hz?"}


def checked(fields, *answers, credit=True):
    found = problem(fields | {"partial_credit": credit})
    return found.check(dict(zip(found.parts, answers, strict=False)))


@pytest.mark.parametrize(
    ("fields", "answers", "points", "mistakes"),
    [
        (TWO, ["-(1/2)^n u(n) - 6/5 2^n u(-n-1)"], 3, []),  # one coefficient
        (TWO, ["-(1/2)^n u(n) + 2 2^n u(-n)"], 2.4, ["left_sign", "left_step"]),  # two faults at once
        (TWO, ["(2·2^n - (1/2)^n) u(n)"], 2, ["wrong_side"]),
        (TWO, ["-3(1/2)^n u(n) - 6·2^n u(-n-1)"], 2, ["constant_factor"]),
        (TWO, ["(1/2)^n u(n) + 2^n u(-n-1)"], 0, []),  # the poles, read off the question
        (TWO, ["u(n)"], 0, []),
        (TWO, ["0"], 0, []),
        (TWO, ["-(1/2)^n u(n) - 2·2^n u(-n-1) + u(n) + 3^n u(n) + 5^n u(n)"], 0, []),  # a pile that holds the key
        (COMPLEX, ["√10/2 (1/√2)^n cos(πn/4 - arctan 3) u(n)"], 3, ["half_amplitude"]),
        (COMPLEX, ["(1/2)^n (cos(πn/4) + 3 sin(πn/4)) u(n)"], 2, ["radius_squared"]),
        (DOUBLE, ["(1 + n/3) (1/3)^n u(n)"], 3, ["ramp_power"]),
        (RING, ["4/3 δ(n) - 2·0,5^n u(n) - 2·3^(n-1) u(-n-1)"], 2, ["not_monic"]),
        (LOOP, ["2 + 5 (1/2)^n"], 2, ["initial_values"]),
        (LOOP, ["2 + 4 (1/2)^n"], 3, ["initial_shifted"]),
        (FRACTIONS, ["2z/(z-1) - 3z/(z-1/2)"], 3, []),
        (FRACTIONS, ["z^2/((z-1)(z-1/2))"], 0, ["not_expanded"]),
        (SIDES, ["z/(z-1/2) - z/(z-3)", "|z| > 1/2"], 2, ["not_intersected"]),
        (SIDES, ["z/(z-1/2) - z/(z-3)", "1/2 < |z| < 4"], 3, []),
        (SIDES, ["z/(z-1/2) - z/(z-4)", "1/2 < |z| < 4"], 3.5, ["carried"]),  # paid for once
        (SCALED, ["z/(z-1/2)", "|z| > 3/2"], 0, ["copied"]),
        (SHORT, ["{[1]; 5; 7; 6}"], 3, []),
        (SHORT, ["{1; 2; 2} ∗ {1; 3}"], 0, ["unfinished"]),
        (SHORT, ["δ(n)"], 0, []),
        (TWO | {"X": "z/(z-1/2) + 3z/(z-2)", "roc": "|z| > 2"}, ["(3(1/2)^n + 2^n) u(n)"], 2, ["swapped_coefficients"]),
        (ROOTS | {"X": "(z^2-1)/((z-1)(z-3))"}, ["1; 3", "-1"], 3, ["missed_cancellation"]),
        (EQUATION, ["y(n) = y(n-1)/3 + x(n) + 2x(n-1)"], 2.67, []),
        (THIRD, ["0,33"], 3, ["coarse_rounding"]),
    ],
)
def test_points_follow_what_is_right(fields, answers, points, mistakes):
    found = checked(fields, *answers)
    assert [each for mark in found.marks.values() for each in mark.mistakes] == [known()[key] for key in mistakes]
    assert (found.points, found.status) == (points, "partial" if points else "wrong")
    assert found.mistakes
    assert checked(fields, *answers, credit=False).points in (0, 2)


def test_a_verdict_says_what_is_right_and_gives_no_value_away():
    said = remarks(checked(TWO, "-(1/2)^n u(n) - 6/5 2^n u(-n-1)").marks["x"], "")
    assert said == (
        r"Sono giusti i poli e il verso di ogni termine, e anche il termine del polo $\frac{1}{2}$. "
        "Ricontrolla il coefficiente del polo $2$."
    )
    assert "2" not in remarks(checked(TWO, "-(1/2)^n u(n)").marks["x"], "").replace("{2}", "")


@pytest.mark.parametrize(
    ("fields", "answer", "status"),
    [
        (THIRD | {"value": "2/3"}, "0,666", "right"),  # truncated
        (THIRD | {"value": "2/3"}, "0,668", "partial"),
        (THIRD | {"value": "1,02"}, "1,01", "partial"),  # a whole unit away is no truncation
        (THIRD, "1/3 ≈ 0,33", "right"),
        (THIRD, "1/3 = 0,5", "wrong"),
        (THIRD, "1/3 oppure 1/2", "unreadable"),
        (THIRD, "1/2 (o forse 1/3)", "unreadable"),
        (THIRD, "non è 1/3", "unreadable"),
        (THIRD, "0,(3)", "right"),
        (THIRD | {"value": "30000"}, "30.000", "right"),
        (THIRD | {"value": "30"}, "30.000", "right"),
        (THIRD | {"value": "6000"}, "2 x 3.000", "right"),
        (THIRD | {"value": "1/4 - j/4"}, "1/4 + 1/4j", "partial"),  # never 1/(4j)
        (PERIOD, "circa 6 campioni", "right"),
        (PERIOD, "6 Hz", "unreadable"),
        (ANGLE, "45 gradi", "right"),
        (ANGLE, "0,785 Hz", "unreadable"),
        (ANGLE, "45", "partial"),
        (ROOTS | {"X": "1/(z (z-4))"}, "0,4", "right"),
        (ROOTS | {"X": "1/(z-0,4)"}, "0,4", "right"),
        (ROOTS | {"X": "1/((z-1)(z+2))"}, "p1=1 p2=-2", "right"),
        ({"kind": "classify", "H": "z/(z-2)", "ask": "stable"}, "no, è stabile", "unreadable"),
    ],
)
def test_readings(fields, answer, status):
    assert next(iter(checked(fields, answer).marks.values())).status == status


def test_withheld_verdicts_do_not_pick_the_right_reading():
    found = problem({"kind": "transform", "x": "(2^n - 1) u(n)"})
    assert found.check({"X": "z/(z-1)(z-2)"}).marks["X"].status == "right"
    assert "due modi" in found.check({"X": "z/(z-1)(z-2)"}, judged=False).marks["X"].cause


PIECES = [
    *"nz12=;,:<>|()[]{}±^*/-+ ↑δu⟨⟦¦↦∂§",
    " per ",
    " con ",
    " se ",
    "altrove",
    "n>=0",
    "x(0)=",
    "X(z)",
    "y(n-1)",
    "A",
]
PIECES += [
    "doppio",
    "|z|",
    "0,5",
    " e ",
    "sum_{k=0}^{2}",
    "Z{",
    "lim z->1 ",
    "poli",
    "1e300",
    "pari",
    "quindi",
    "rad",
    "...",
]
ONE_OF_EACH = list({each.kind: each for each in bank().values() if each.kind != "program"}.values())


@pytest.mark.slow
@settings(max_examples=250)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_text_gets_a_verdict_with_no_placeholder_in_it(text):
    for exercise in ONE_OF_EACH:
        found = problem_for(exercise, "")
        for mark in found.check(dict.fromkeys(found.parts, text)).marks.values():
            assert not (set(mark.cause) - set(text)) & set("§⟨⟦¦↦")
        if found.task.setting and text.strip():
            assert len(found.check_working(f"{text}\nA = 1\n{text}")) == 3


@pytest.mark.parametrize("text", ["boh", "|z| > boh", "causale", "3"])
def test_a_refused_roc_suggests_only_what_is_accepted(text):
    part = problem(SIDES).parts["roc"]
    examples = part.mark(text).cause.split("per esempio ")[1].rstrip(".").replace(" oppure ", ", ").split(", ")
    assert {part.mark(each.strip("«»")).status for each in examples} == {"wrong"}


def test_what_answer_returns():
    sheet = open_sheet("09_fratti_semplici")
    answers = ["(2 - 0,5^n) u(n)", "(3 - 0,5^n) u(n)", "δ(n)", "((", ""]
    found = [sheet.answer("09-2", text) for text in answers]
    assert [(each.status, each.points, each.maximum, len(each.mistakes)) for each in found] == [
        ("right", 2, 2, 0),
        ("partial", 1.5, 2, 1),
        ("wrong", 0, 2, 1),
        ("unreadable", 0, 2, 0),
        ("blank", 0, 2, 0),
    ]
    assert practice("inverse", seed=1).answer("δ(n+7)").status == "wrong"
    assert sheet.check_working("09-2", "X(z)/z = A/(z-1) + B/(z-1/2)\nA = 3\nB = -1").statuses == [
        "right",
        "first",
        "right",
    ]
    with pytest.raises(ZCourseError, match="40 righe"):
        sheet.check_working("09-2", "A = 1\n" * 41)


def test_a_released_revision_keeps_its_marks(tmp_path):
    name, old = "09_fratti_semplici", cases("released")["revisions"]["09_fratti_semplici"]
    assert open_sheet(name, "", revision=old).answer("09-2", "(3 - 0,5^n) u(n)").points == 0
    for revision in (old, ours(name).revision):
        cells = [f'sheet = open_sheet("{name}", "", revision="{revision}")', 'sheet.answer("09-2", "(3 - 0,5^n) u(n)")']
        notebook = {"cells": [{"cell_type": "code", "source": source} for source in cells]}
        (tmp_path / f"{revision == old}.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    rows = grade(sorted(tmp_path.glob("*.ipynb")), tmp_path / "out", [ours(name)]).rows
    assert [row.points for row in rows] == [1.5, 0]
    assert not any("revisione" in row.state for row in rows)


def test_a_reused_exercise_takes_the_new_rules_only_if_asked():
    plain, asking = (
        problem_for(
            from_table({"format": 1, "title": "t", **more, "exercise": [{"use": "11-6"}]}, "t").exercises["11-6"], ""
        )
        for more in ({}, {"partial_credit": True})
    )
    assert (plain.exercise.partial_credit, asking.exercise.partial_credit) == (False, True)
    assert len(plain.program.cases) == 8 < len(asking.program.cases)


def test_a_roc_with_two_radii_on_one_side_is_diagnosed():
    found = checked({"kind": "transform", "x": "a^n u(n) + b^n u(n)"}, "z/(z-a) + z/(z-b)", "|z| > |a|")
    assert (found.marks["roc"].status, found.marks["roc"].mistakes) == ("partial", [known()["other_pole"]])


def test_a_design_counts_when_the_last_link_of_its_chain_is_a_coarse_rounding():
    fields = {"kind": "design", "example": "(1/3)/(1 - 2/3 z^-1)", "specification": ["causal", "gain 0; 1"]}
    assert checked(fields, "H(z) = (1/3)/(1 - 2/3 z^-1) = 0,33/(1 - 0,66 z^-1)").status == "right"
