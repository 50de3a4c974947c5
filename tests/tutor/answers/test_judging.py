"""Judging by value: what passes, what does not, and what the mistake is called."""

import pytest

from tests.tutor.answers.examples import COMPLEX, DOUBLE, EQUATION, FRACTIONS, LOOP, NOTCH, RING, ROOTS, THIRD, problem
from zcourse.tutor.answers.mistakes import known
from zcourse.tutor.sheets import format as sheets
from zcourse.tutor.sheets.instances import problem_for


@pytest.mark.parametrize(
    ("fields", "answer", "expected"),
    [
        (COMPLEX, "√10 (1/√2)^n cos(πn/4 - arctan 3) u(n)", "right"),
        (COMPLEX, "2^(-n/2) (cos(πn/4) + 3 sen(πn/4)) u(n)", "right"),
        (COMPLEX, "((1-3j)/2 ((1+j)/2)^n + (1+3j)/2 ((1-j)/2)^n) u(n)", "right"),
        (COMPLEX, "3,16 · 0,707^n cos(0,785n - 1,25) u(n)", "right"),
        (COMPLEX, "3.162*0.7071^n*cos(45° n - 71.57°)*u(n)", "right"),
        (COMPLEX, "3,16 · 0,707^n cos(0,785n + 1,25) u(n)", "negated_phase"),
        (COMPLEX, "3,2 · 0,71^n cos(0,79n - 1,25) u(n)", "coarse_rounding"),
        (COMPLEX, "3,16 · 0,708^n cos(0,785n - 1,25) u(n)", "coarse_rounding"),  # another pole
        (COMPLEX, "√10 (1/√2)^n cos(πn/4 - arctan 3)", "no_step"),
        (RING, "0,667 δ(n) - 0,5^n u(n) - 0,333·3^n u(-n-1)", "right"),
        (RING, "2/3 δ(n) - 0,5^n u(n) + 3^(n-1) u(-n-1)", "left_sign"),
        (RING, "2/3 δ(n) - 0,5^n u(n) - 3^(n-1) u(-n)", "left_step"),
        (RING, "2/3 δ(n) + (3^(n-1) - 0,5^n) u(n)", "wrong_side"),
        (RING, "-0,5^n u(n) - 3^(n-1) u(-n-1)", "lost_impulse"),
        (RING, "-0,5^(n+1) u(n) - 3^n u(-n-1)", "not_over_z"),
        (RING, "2/3 δ(n) - 0,5^n u(n) - 3^(n-1) u(-n-1) + 0,000100 δ(n-300)", "wrong"),
        (RING, "z/(z-1)", "unreadable"),
        (RING, "a^n u(n)", "unreadable"),
        (RING, "  ", "blank"),
        (DOUBLE, "(n+1) 0,333^n u(n)", "right"),
        (DOUBLE, "3^-n u(n)", "repeated_as_simple"),
        (DOUBLE, "(n+1) (-1/3)^n u(n)", "pole_sign"),
        (DOUBLE, "n 3^(1-n) u(n)", "off_by_one"),
        (DOUBLE, "(1-n) 3^n u(-n)", "z_for_inverse"),
        (FRACTIONS, "2/(1-z^-1) - 1/(1-0,5z^-1)", "right"),
        (FRACTIONS, "z (2/(z-1) - 2/(2z-1))", "right"),
        (FRACTIONS, "z^2/((z-1)(z-1/2))", "not_expanded"),
        (FRACTIONS, "z^2/(z^2-1,5z+0,5) + 0", "not_expanded"),
        (FRACTIONS, "2/(z-1) - 1/(z-1/2)", "forgot_z"),
        (THIRD, "0,333", "right"),
        (THIRD, "x(0) = 3,33e-1", "right"),
        (THIRD, "0,33", "coarse_rounding"),
        (THIRD, "-0,333", "overall_sign"),
        (THIRD | {"tolerance": 0.05}, "0,34", "right"),
        (THIRD | {"value": "1234,56"}, "1235", "right"),
        (THIRD | {"value": "1234"}, "1235", "wrong"),
        (ROOTS, "0 (doppio); 1/2 ± j√3/2", "right"),
        (ROOTS, "e^(jπ/3), 0, e^(-jπ/3), 0", "right"),
        (ROOTS, "0; 0; 0,5+0,866j; 0,5-0,866j", "right"),
        (ROOTS, "e^(±jπ/3)", "origin_roots"),
        (LOOP, "2 + 2^(1-n)", "right"),
        (LOOP, "y(n) = 2 + 2·0,5^n, n >= 0", "right"),
        (LOOP, "(2 - 0,5^n) u(n)", "initial_dropped"),
        (NOTCH, "1,71 (1 - 1,41z^-1 + z^-2)", "right"),
        (NOTCH, "(1+z^-1)(1-√2 z^-1+z^-2)/(4-2√2)", "right"),
        (NOTCH, "1 - √2 z^-1 + z^-2", "wrong_gain"),
        (EQUATION, "3y(n+1) - y(n) = 3x(n+1) + 3x(n)", "right"),
        (EQUATION, "y[n] = 0,333y[n-1] + x[n] + x[n-1]", "right"),
        (EQUATION, "y(n) = -y(n-1)/3 + x(n) + x(n-1)", "feedback_sign"),
        ({"kind": "rocs", "X": "1/((z-1/3)(z+2))"}, "|z|>2, 0,333<|z|<2, |z|<1/3", "right"),
        ({"kind": "rocs", "X": "1/((z-1/3)(z+2))"}, "|z|>2; |z|>2; |z|<1/3", "missing_ring"),
        ({"kind": "classify", "H": "z/(z-2)", "ask": "stable"}, "Instabile", "right"),
    ],
)
def test_answer(fields, answer, expected):
    mark = next(iter(problem(fields).parts.values())).mark(answer)
    assert next(iter(mark.mistakes), mark.status) == known().get(expected, expected)


@pytest.mark.parametrize(
    ("x", "answers", "points"),
    [
        ("3^-n u(n)", {"X": "z/(z-1/3)", "roc": "|z|>0,333"}, 4),
        ("3^-n u(n)", {"X": "z/(z-1/3), |z|>1/3"}, 4),
        ("3^-n u(n)", {"X": "z/(z-1/3)", "roc": "|z|<1/3"}, 2),
        ("3^-n u(n)", {"X": "z/(z-1/3)", "roc": "|z|>1"}, 2),  # inside the ROC, but not the ROC
        ("3^-n u(n)", {"X": "z/(z-1/3)", "roc": "|z|>=1/3"}, 2),
        ("3^-n u(n)", {"X": "z/(z-1/3)", "roc": "causale"}, 2),
        ("u(n+1)", {"X": "z^2/(z-1)", "roc": "|z|>1"}, 4),
        ("δ(n-1)", {"X": "1/z", "roc": "tutto il piano tranne z = 0"}, 4),
        ("δ(n-1)", {"X": "1/z", "roc": "z ≠ 0"}, 4),
        ("δ(n-1)", {"X": "1/z", "roc": "tutto il piano"}, 2),
        ("δ(n-1) + δ(n+1)", {"X": "z + 1/z", "roc": "z ≠ 0, z ≠ ∞"}, 4),
        ("2^n", {"X": "Non esiste"}, 4),
    ],
)
def test_partial_credit(x, answers, points):
    assert problem({"kind": "transform", "x": x}).check(answers).points == points


def test_a_rounded_answer_is_shown_the_exact_value():
    assert r"\frac{1}{3}" in problem(THIRD).parts["value"].mark("0,333").note


def test_the_default_variant_is_recognised():
    exercise = sheets.bank()["09-2"]
    default, own = problem_for(exercise, ""), problem_for(exercise, "another")
    assert own.check({"x": default.parts["x"].key_text}).marks["x"].mistakes == [known()["default_variant"]]
