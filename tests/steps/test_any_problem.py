"""Problems from public sheets, and generated ones: every method that applies says only true things."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import zcourse as zc
from tests.oracles import cases
from tests.steps.truth import check
from tests.strategies import BASES, FRACTIONS, STABLE
from zcourse.notation.writing.html import to_html

WORKED = cases("worked")
ON_PAPER = st.builds(
    lambda top, bottom: f"({' + '.join(f'({c}) z^{k}' for k, c in enumerate(top))})/({' '.join(bottom)})",
    st.lists(FRACTIONS, min_size=1, max_size=4),
    st.lists(
        BASES.map("(z - ({}))".format) | st.sampled_from(["z", "(z^2 - z + 1/2)", "(z^2 + 4)", "(z^2 - z/6 - 1/6)"]),
        min_size=1,
        max_size=3,
    ),
)
TAILS = st.builds(
    "({}) ({})^n {}".format,
    FRACTIONS,
    st.sampled_from(["1/2", "-1/3", "2", "1"]),
    st.sampled_from(["u(n)", "u(n-2)", "u(-n-1)", "u(1-n)", "(u(n) - u(n-4))", "(u(n+1) - u(n-5))"]),
)


def image(X):
    zeros, poles, gain = X.to_zpk()
    return lambda z: gain * math.prod(z - each for each in zeros) / math.prod(z - each for each in poles)


def samples(x):
    return lambda n: complex(x.at(n))


def every_method(solve, names, is_symbolic=False):
    found = []
    for method in solve(None).methods:
        found.append(steps := solve(method))
        assert steps.method == method
        assert "zc-raw" not in to_html(steps.markdown)
        assert is_symbolic or check(steps, names())[0]
    return found


def check_inverse(formula, roc):
    X = zc.rational(formula, roc)
    is_symbolic = X.ratio.num.is_symbolic or X.ratio.den.is_symbolic
    names = lambda: {"X": image(X), "x": samples(zc.inverse(X))}  # noqa: E731
    every_method(lambda method: zc.inverse_steps(formula, roc, method=method), names, is_symbolic or X.is_approximate)


@pytest.mark.parametrize("case", WORKED["inverse"], ids=lambda case: case["id"])
def test_inversion(case):
    check_inverse(case["X"], case["roc"])


@pytest.mark.slow
@settings(max_examples=40)
@given(ON_PAPER, st.integers(0, 3))
def test_inversion_of_any_formula(formula, ring):
    rings = zc.possible_rocs(formula)
    check_inverse(formula, rings[ring % len(rings)])


@pytest.mark.parametrize("roc", ["causale", "anticausale"])
@pytest.mark.parametrize(
    "formula",
    [
        "3/(2z - 1)",
        "(1 + 2z^-1)/(1 - 0,5z^-1)",
        "z^3/(z - 2)^2",
        "1/(1 - z^-1/3)^2",
        "z/(z^2 - 4z + 4)",
        "z^-2/(1 - z^-1 + z^-2)",
        "(1 + z^-1)/(1 - 1,2z^-1 + 0,85z^-2)",
        "2 + z/(z - 1/2) - 3z^-1/(1 - 2z^-1)",
        "(1 - z^-2/4)/((1 + z^-1/2)(1 - 3z^-1))",
        "(z + 2)/((z - 1)(z^2 + 4))",
        "z/((z - 0,8e^(j pi/4))(z - 0,8e^(-j pi/4)))",
        "(1 - z^-4)/(1 - z^-1)",
    ],
)
def test_shapes_that_the_table_gives(formula, roc):
    check_inverse(formula, roc)


def check_forward(text, unilateral=False):
    x, X = zc.sequence(text), zc.ztransform(text, unilateral)
    names = lambda: {"X^+" if unilateral else "X": image(X), "x": samples(x)}  # noqa: E731
    is_symbolic = X.ratio.num.is_symbolic or X.ratio.den.is_symbolic or "k" in text
    for steps in every_method(lambda method: zc.ztransform_steps(text, unilateral, method), names, is_symbolic):
        assert is_symbolic or not X.ratio or zc.latex(X.roc) in steps[-1].formula or "{,}" in steps[-1].formula


@pytest.mark.parametrize("case", WORKED["forward"], ids=lambda case: case["id"])
def test_forward(case):
    if case["X"] is None:
        assert "non esiste" in zc.ztransform_steps(case["x"])[-1].text
    else:
        check_forward(case["x"])


@pytest.mark.slow
@settings(max_examples=40)
@given(STABLE, st.booleans())
def test_forward_of_any_sequence(text, unilateral):
    check_forward(text, unilateral)


@given(TAILS, TAILS)
def test_convolution(x, h):
    try:
        X, H, y = zc.ztransform(x), zc.ztransform(h), zc.convolve(x, h)
        Y = X * H
    except zc.NoTransformError:
        return
    names = {"x": samples(zc.sequence(x)), "h": samples(zc.sequence(h)), "y": samples(y)}
    names |= {"X": image(X), "H": image(H), "Y": image(Y)}
    every_method(lambda method: zc.convolve_steps(x, h, method=method), lambda: names)


@pytest.mark.parametrize("convention", ["z", "z^-1"])
@pytest.mark.parametrize("case", WORKED["recurrence"], ids=lambda case: case["id"])
def test_recurrence(case, convention):
    problem = case["equation"], case["input"], case["initial"]
    y = zc.solve(*problem)
    parts = {"": y, r"_\ell": y.free, "_f": y.forced}
    names = {f"y{label}": samples(part) for label, part in parts.items()}
    names["y"] = lambda n: complex(y.at(n) if n >= 0 else y.problem.known.get(n, 0))
    names |= {f"Y{label}": image(zc.ztransform(part)) for label, part in parts.items() if part}
    is_symbolic = y.equation.unknown != "y" or any(base.is_symbolic for base in y.right.terms) or y.form.index != "n"
    every_method(lambda method: zc.solve_steps(*problem, convention, method), lambda: names, is_symbolic)


@given(st.lists(FRACTIONS, min_size=1, max_size=4))
def test_the_schur_table(coefficients):
    steps = zc.stability_steps([1, *coefficients])
    check(steps, {})
    stable = all(abs(np.roots([1, *(float(zc.sequence([c])[0]) for c in coefficients)])) < 1 - 1e-7)
    assert ("**è stabile**" in steps[-1].text) == stable


@pytest.mark.parametrize(
    ("steps", "method", "most"),
    [
        (lambda: zc.inverse_steps("z/(z + 1/2)", "causale"), "table", 3),
        (lambda: zc.inverse_steps("2z^-2/(1 - z^-1/2)", "causale"), "table", 4),
        (lambda: zc.inverse_steps("z(z - 1/4)/(z^2 - z/2 + 1/4)", "causale"), "table", 5),
        (lambda: zc.inverse_steps("z(z+1)/((z - 1/2)(z - 2))", "stabile"), "fractions", 7),
        (lambda: zc.inverse_steps("z^3/((z - 1)(z - 2)(z - 3))", "causale"), "fractions", 10),
        (lambda: zc.solve_steps("y(n) - y(n-1)/2 = u(n)", initial="y(-1) = 4"), "total", 9),
        (lambda: zc.ztransform_steps("2^n u(n)"), "table", 1),
    ],
)
def test_the_shortest_method_wins(steps, method, most):
    assert (steps().method, len(steps()) <= most) == (method, True)


def test_a_method_that_does_not_apply_is_refused_with_those_that_do():
    with pytest.raises(zc.ZCourseError, match=r"non si applica.*fractions"):
        zc.inverse_steps("z/((z-1)(z-2))", "causale", method="table")
    with pytest.raises(zc.ZCourseError, match="non esiste"):
        zc.ztransform_steps("u(n)", method="boh")


def test_steps_keep_the_problems_letters_and_mark_what_is_rounded():
    assert "h(n) =" in zc.inverse_steps("H(z) = z/(z - 2)", "causale")[-1].formula
    assert "u(k)" in zc.ztransform_steps("k 2^k u(k)")[0].text
    rounded = zc.inverse_steps("z/(z^2 - 1,2732z + 0,81)", "causale").markdown
    assert r"\approx" in rounded
    assert r"\sqrt{4" not in rounded and "arctan" not in rounded
    assert r"= 0{,}868837" not in zc.inverse_steps("z/(z^3 - z - 1)", "causale").markdown
