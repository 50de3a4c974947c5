"""Floating-point values and the search within roundings, against NumPy and SciPy."""

import cmath

import numpy as np
import pytest
from scipy.optimize import lsq_linear

from tests import oracles
from tests.tutor.answers.examples import problem
from zcourse.notation.reading.floating import evaluate, evaluator
from zcourse.notation.reading.syntax import parse
from zcourse.tutor.answers.fitting import vanishes


@pytest.mark.parametrize(
    "text",
    [
        "3",
        "(-0,5)^n cos(πn/4 - arctan 3) u(n-1) + δ(n+2)",
        "√(-n) + |n - 1| + exp(jn) + sinh(n) - tan(n)",
        "binom(n+2, 2) + binom(n+3, n) + floor(n/2) + mod(n, 3)",
        "{1; ↑2; 3}",
        "1/n + n^-2",
        "log(n)",
        "1/10^(100n)",
        "exp(300n)",
    ],
)
def test_values_are_numpys_and_never_raise(text):
    tree, points = parse(text), range(-3, 6)
    for mine, theirs in zip(evaluate(tree, points), oracles.evaluate(tree, points), strict=True):
        assert mine == pytest.approx(theirs) if cmath.isfinite(theirs) else not cmath.isfinite(mine)


def test_a_nudge_leaves_no_trace_on_the_next_values():
    tree = parse("1,5 · 0,5^n")
    gain, pole = (id(node) for node in tree.walk() if node.rounding)
    values = evaluator(tree, [1, 2])
    assert [values(each) for each in ({gain: 0.5}, {pole: 1.5}, {})] == [[1, 0.5], [3, 6], [0.75, 0.375]]


@pytest.mark.parametrize("count", [1, 2, 5, 12])
def test_a_linear_function_vanishes_where_scipy_finds_a_zero(count):
    random, verdicts = np.random.default_rng(count), set()
    for _ in range(60):
        rank = random.integers(1, count + 1)
        slopes = random.normal(size=(15, rank)) * np.logspace(-2, -5, rank) @ random.normal(size=(rank, count))
        target = slopes @ random.uniform(-0.9, 1.4, count)
        miss = np.abs(lsq_linear(slopes * 1e6, target * 1e6, (-0.5, 1), "bvls").fun).max() / 1e6
        if not 1e-8 < miss < 1e-6:
            found = vanishes(lambda x, a=slopes, b=target: (a @ x - b).tolist(), [(-0.5, 1.0)] * count)
            assert found == (miss < 1e-7)
            verdicts.add(found)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("0.333 δ(n-2.0) + 0.667^n u(n-1.0)", "right"),
        ("0.333 δ(n-2) + 0.667^n u(n-1) + δ(n-5.0)", "wrong"),
        ("0,333 δ(n-2) + 0,666^n u(n-1)", "right"),
        ("0,333 δ(n-2) + 0,668^n u(n-1)", "wrong"),
        ("0,333 δ(n-2) + 0,667^n u(n-1) + 99,9^n u(n-400)", "wrong"),
    ],
)
def test_jumps_and_overflows_do_not_mislead_the_search(answer, status):
    part = problem({"kind": "inverse", "X": "1/(3z^2) + 2/(3z-2)", "roc": "causale"}).parts["x"]
    assert part.mark(answer).status == status


@pytest.mark.parametrize(("pole", "status"), [("0,500", "right"), ("0,499", "wrong")])
def test_a_growing_term_does_not_hide_a_wrong_pole(pole, status):
    part = problem({"kind": "inverse", "X": "z/(3z+3/2) - 4z/(3z+6)", "roc": "causale"}).parts["x"]
    assert part.mark(f"(0,333 (-{pole})^n - 1,33 (-2)^n) u(n)").status == status
