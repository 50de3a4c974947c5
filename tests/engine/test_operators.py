"""The arithmetic operators of sequences and transforms, against direct samples."""

import operator
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import zcourse as zc
from tests.oracles import close, typed
from tests.strategies import BASES, STABLE

N = np.arange(-6, 9)
OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv]
TWOS = [2, 2.0, 2 + 0j, "2", Fraction(2), np.float64(2), np.int64(2), sp.Integer(2)]
ONE_MODE_A_TAIL = st.builds(
    "({0}) ({1})^n u(n - ({5})) + ({2}) δ(n + 1 - ({5})) + ({3}) ({4})^n u(({5}) - 2 - n)".format,
    *[BASES] * 5,
    st.integers(-3, 3),
)
PERIODIC = st.sampled_from(["2 + (-1)^n", "3 + 2cos(2πn/3)", "2^n (1 + (n mod 4))", "cos(πn/2 + π/4)"])
GROWING = st.sampled_from(["n^2 + 1", "n - 5/2", "2^n + 1", "2^n + 3^-n", "2^n + (-2)^n + 1", "n (-1)^n + 1/2"])


@given(STABLE, BASES)
def test_a_constant_acts_on_every_sample(text, constant):
    x, samples, c = zc.sequence(text), typed(text)(N), complex(typed(constant)(0))
    for op in OPERATORS:
        assert close(op(x, constant).values(N), op(samples, c))
    for op in OPERATORS[:3]:
        assert close(op(constant, x).values(N), op(c, samples))


@given(STABLE, ONE_MODE_A_TAIL | PERIODIC)
def test_any_sequence_divides_by_one_with_a_reciprocal(dividend, divisor):
    x, y = zc.sequence(dividend), zc.sequence(divisor)
    assert close((x / y).values(N), typed(dividend)(N) / y.values(N))
    assert close((3 / y).values(N), 3 / y.values(N))
    assert (x / y) * y == x


@given(STABLE, GROWING)
def test_a_product_divides_by_its_factor(first, second):
    x, y = zc.sequence(first), zc.sequence(second)
    assert (x * y) / y == x


@pytest.mark.parametrize(
    ("dividend", "divisor", "expected"),
    [
        ("{1; 1; 1}", "n^2 + 1", "{1; 1/2; 1/5}"),
        ("32^n + 1", "2^n + 1", "16^n - 8^n + 4^n - 2^n + 1"),
        ("4 - cos(n)^2", "2 + cos(n)", "2 - cos(n)"),
        ("a^n u(n)", "b^n", "(a/b)^n u(n)"),
        ("0", "2^n + 1", "0"),
    ],
)
def test_quotients_that_have_a_closed_form(dividend, divisor, expected):
    assert zc.sequence(dividend) / zc.sequence(divisor) == zc.sequence(expected)


@pytest.mark.parametrize(
    ("divisor", "index"),
    [
        ("u(n)", -1), ("u(2-n)", 3), ("1 - δ(n-7)", 7), ("n", 0), ("n - 300", 300), ("n + 40", -40),
        ("2^n - 1024", 10), ("2^n - n^4 + u(-n)", 16), ("1 + (-1)^n", -1), ("0", -1),
    ],
)  # fmt: skip
def test_a_zero_sample_of_the_divisor_is_named(divisor, index):
    y = zc.sequence(divisor)
    assert y[index] == 0
    for dividend in (1, y, zc.sequence("0")):
        with pytest.raises(zc.ZCourseError, match=f"vale zero in n = {index},"):
            dividend / y


@pytest.mark.parametrize("divisor", ["n^2 + 1", "2^n + 1", "2 + cos(n)", "a^n + 1"])
def test_a_quotient_with_no_closed_form_is_refused(divisor):
    with pytest.raises(zc.ZCourseError, match="forma chiusa"):
        1 / zc.sequence(divisor)


@pytest.mark.parametrize("divisor", ["cos(n)", "n - 10^6"])
def test_a_divisor_that_may_have_a_far_zero_is_refused(divisor):
    with pytest.raises(zc.ZCourseError, match="Non so stabilire"):
        zc.sequence("δ(n)") / zc.sequence(divisor)


@pytest.mark.parametrize("op", OPERATORS)
@pytest.mark.parametrize("value", [zc.sequence("0,5^n"), zc.ztransform("0,5^n u(n)")], ids=["sequence", "transform"])
def test_every_kind_of_constant_works_on_both_sides_and_anything_else_is_refused(op, value):
    assert {str(op(value, two)) for two in TWOS} == {str(op(value, 2))}
    assert {str(op(two, value)) for two in TWOS} == {str(op(2, value))}
    for other in (None, "u(n)", zc.z, zc.ztransform("u(n)") if isinstance(value, zc.Sequence) else zc.sequence("1")):
        for operands in ((value, other), (other, value)):
            with pytest.raises(zc.ZCourseError):
                op(*operands)


def test_results_print_as_their_operands_were_written():
    x = zc.sequence("0,5^k")
    assert [str(y) for y in (x + 1, 1 - x, 0.1 / x)] == ["1 + (0,5)^k", "1 - (0,5)^k", "0,1·2^k"]
    assert str(1 / zc.rational("1/(1 - 0,5z^-1)", "causale")) == "1 - 0,5 z^-1, |z| > 0"


@given(STABLE, BASES)
def test_for_a_transform_a_constant_is_an_impulse(text, c):
    x, X, impulse = zc.sequence(text), zc.ztransform(text), zc.sequence([c])
    assert X + c == c + X == zc.ztransform(x + impulse)
    assert X - c == -(c - X) == zc.ztransform(x - impulse)
    assert X * c == c * X == zc.ztransform(x * c)
    assert X / c == zc.ztransform(x / c)


def test_dividing_by_a_constant_keeps_a_ring_between_parameters():
    ring = "|b| < |z| < |a|"
    assert zc.rational("z/(z-a) + z/(z-b)", ring) / 2 == zc.rational("(z/(z-a) + z/(z-b))/2", ring)
