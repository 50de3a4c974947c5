"""Each step is read back from its own LaTeX, and must equal the step before it."""

import re
from functools import cache

import pytest
from hypothesis import given

import zcourse as zc
from tests.oracles import cases
from tests.strategies import FORMULAS, STABLE
from zcourse.reading import values as reading
from zcourse.writing.html import to_html

# The same line recurs for each ROC and each convention.
read_number, read_ratio = cache(reading.read_number), cache(reading.read_ratio)
WORKED = cases("worked")
Z = read_ratio("z")


def coefficient(formula, known):
    """The value of one link in the calculation of a coefficient."""
    if conjugate := re.fullmatch(r"(A_.*)\^\{\*\}", formula):
        return known[conjugate[1]].conjugate()
    at = re.fullmatch(r"\\left\. (.*) \\right\|_\{z = (.*)\}", formula)
    if not at:
        return read_number(formula)
    derivative = re.fullmatch(r"(.*?)\\frac\{d(?:\^\{(\d+)\})?\}\{d(z|\(z\^\{-1\}\)).*?\\left\[(.*)\\right\]", at[1])
    function = read_ratio(derivative[4] if derivative else at[1])
    if derivative:
        for _ in range(int(derivative[2] or 1)):
            function = function.derivative() if derivative[3] == "z" else -function.derivative() * Z * Z
        function = function * read_number(derivative[1].replace(r"\cdot", "") + r"\,(1)")
    return function(read_number(at[2]))


def check(steps, X, name="x"):
    """Every line about X(z) equals X(z), every coefficient's links agree, and the terms add up to x(n)."""
    assert "zc-raw" not in to_html(steps.markdown)
    if X.is_approximate:
        return
    whole, known, checked, pairs = f"{name.upper()}(z)", {}, 0, zc.sequence("0")
    for step in steps:
        if step.left.startswith("A_"):
            (known[step.left],) = {coefficient(link, known) for link in step.chain}
    for step in steps:
        for link in step.chain if step.left in (whole, rf"\frac{{{whole}}}{{z}}") else ():
            filled = re.sub(r"A_\{[\d,]+\}", lambda label: f"({zc.latex(known[label[0]])})", link)
            assert read_ratio(filled) * (Z**0 if step.left == whole else Z) == X.ratio, step
            checked += 1
        if r"\longleftrightarrow" in step.left:
            image, time = step.left.split(r"\;\longleftrightarrow\;")
            assert zc.ztransform(time) == zc.rational(image, X.roc), step
            pairs += zc.sequence(time)
        if step.left == f"{name}(n)" and pairs:
            assert zc.sequence(step.chain[-1]) == pairs == zc.inverse(X)
        if step.left.startswith(r"\mathcal{Z}\left"):
            assert zc.ztransform(step.left[18:-8]).ratio == read_ratio(step.chain[0]), step
    assert checked


@pytest.mark.parametrize("convention", ["z", "z^-1"])
@pytest.mark.parametrize("case", WORKED["inverse"], ids=lambda case: case["id"])
def test_partial_fractions(case, convention):
    X = zc.rational(case["X"], case["roc"])
    check(zc.inverse_steps(X, convention=convention), X)


@given(FORMULAS)
def test_partial_fractions_and_long_division_of_any_formula(formula):
    for roc in zc.possible_rocs(formula)[::2]:
        X = zc.rational(formula, roc)
        check(zc.inverse_steps(X), X)
        check(zc.inverse_steps(X, convention="z^-1"), X)
    for side in ("causale", "anticausale"):
        check(zc.long_division_steps(formula, side, 3), zc.rational(formula, side))


def check_forward(text):
    steps = zc.ztransform_steps(text)
    assert zc.sequence(steps[0].chain[0]) == zc.sequence(text)
    check(steps, zc.ztransform(text))
    assert steps[-1].suffix == zc.latex(zc.ztransform(text).roc)


@pytest.mark.parametrize("case", WORKED["forward"], ids=lambda case: case["id"])
def test_forward(case):
    if case["X"] is None:
        assert "non esiste" in zc.ztransform_steps(case["x"])[-1].text
    else:
        check_forward(case["x"])


@given(STABLE)
def test_forward_of_any_sequence(text):
    check_forward(text)


@pytest.mark.parametrize("case", WORKED["recurrence"], ids=lambda case: case["id"])
def test_recurrence(case):
    problem = case["equation"], case["input"], case["initial"]
    steps, Y = zc.solve_steps(*problem), zc.ztransform(zc.solve(*problem))
    check(steps, Y, "y")
    collected = next(step for step in steps if step.text.startswith("Raccogliamo"))
    assert read_ratio(collected.left.replace("Y(z)", "(1)")) * Y.ratio == read_ratio(collected.chain[0])
