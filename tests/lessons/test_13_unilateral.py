"""Lesson 13 against direct sums."""

import math

import numpy as np
import pytest
import sympy as sp

from zcourse import demos
from zcourse.widgets.scene import Button, Stems

Z, A, W = 1.7 + 0.9j, -0.8, 0.7
z = sp.Symbol("z")


def summed(x, at=Z, terms=200):
    return sum(x(n) * at**-n for n in range(terms))


def past(n):
    """A sequence with samples before the origin, whose unilateral transform is PAST."""
    return 0.5**n + 3


PAST = z / (z - sp.S.Half) + 3 * z / (z - 1)
PAIRS = {
    "impulse": (lambda n: n == 0, 1),
    "step": (lambda n: 1, Z / (Z - 1)),
    "exponential": (lambda n: A**n, Z / (Z - A)),
    "ramp": (lambda n: n + 1, Z**2 / (Z - 1) ** 2),
    "sine": (lambda n: math.sin(W * n), Z * math.sin(W) / (Z**2 - 2 * Z * math.cos(W) + 1)),
    "cosine": (lambda n: math.cos(W * n), (Z**2 - Z * math.cos(W)) / (Z**2 - 2 * Z * math.cos(W) + 1)),
    "damped sine": (lambda n: A**n * math.sin(W * n), A * Z * math.sin(W) / (Z**2 - 2 * A * Z * math.cos(W) + A**2)),
    "damped cosine": (
        lambda n: A**n * math.cos(W * n),
        (Z**2 - A * Z * math.cos(W)) / (Z**2 - 2 * A * Z * math.cos(W) + A**2),
    ),
    "n": (lambda n: n, Z / (Z - 1) ** 2),
    "n squared": (lambda n: n**2, Z * (Z + 1) / (Z - 1) ** 3),
    "n times an exponential": (lambda n: n * A**n, A * Z / (Z - A) ** 2),
    "periodic": (lambda n: (2, -1, 5)[n % 3], (2 - 1 / Z + 5 / Z**2) / (1 - Z**-3)),
}


@pytest.mark.parametrize("name", PAIRS)
def test_pairs(name):
    x, transform = PAIRS[name]
    assert summed(x) == pytest.approx(transform)


FAR = 4 + 3j
EXAMPLES = {
    2: (lambda n: 1 + 2 ** (n + 1), z * (3 * z - 4) / ((z - 1) * (z - 2))),
    3: (lambda n: 0.5 ** (n - 2), 1 / (z * (z - 0.5)) + 2 / z + 4),
    4: (lambda n: 3 + 2 / 3**n, (5 * z**2 - 3 * z) / (z**2 - 4 * z / 3 + 1 / 3)),
    5: (lambda n: 3 ** (n + 2), z**3 / (z - 3) - z**2 - 3 * z),
    6: (lambda n: 2 * 2**n * math.cos(math.pi * (n - 1) / 3), (z**2 + 2 * z) / (z**2 - 2 * z + 4)),
    7: (lambda n: n**2 - 3 * n + 1, z * (z**2 - 4 * z + 5) / (z - 1) ** 3),
    8: (lambda n: sum(2 - k % 3 for k in range(n + 1)), z**3 * (2 * z + 1) / ((z - 1) * (z**3 - 1))),
    10: (lambda n: (3**n - 1) / 2, z / (z**2 - 4 * z + 3)),
}


@pytest.mark.parametrize("number", EXAMPLES)
def test_examples(number):
    x, transform = EXAMPLES[number]
    assert summed(x, FAR, 80) == pytest.approx(complex(transform.subs(z, FAR)))


def test_the_filter_with_a_memory():
    y = 9
    for n in range(20):
        y = y / 3 + 2
        assert y == pytest.approx(3 + 2 / 3**n)


def test_the_advance_of_the_trial():
    def x(n):
        return 2 + 3 * n

    assert summed(lambda n: x(n + 2)) == pytest.approx(Z**2 * summed(x) - 2 * Z**2 - 5 * Z)


@pytest.mark.parametrize("k", range(4))
def test_binomial_pairs(k):
    assert summed(lambda n: math.perm(n, k)) == pytest.approx(math.factorial(k) * Z / (Z - 1) ** (k + 1))
    assert summed(lambda n: math.comb(n, k)) == pytest.approx(Z / (Z - 1) ** (k + 1))
    assert summed(lambda n: math.comb(n, k) * A ** (n - k)) == pytest.approx(Z / (Z - A) ** (k + 1))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_shift_rules(k):
    leaving, entering = sum(past(m) * Z**-m for m in range(k)), sum(past(-m) * Z**m for m in range(1, k + 1))
    assert summed(lambda n: past(n + k)) == pytest.approx(Z**k * (summed(past) - leaving))
    assert summed(lambda n: past(n - k)) == pytest.approx(Z**-k * (summed(past) + entering))


@pytest.mark.parametrize("k", [1, 2, 3])
def test_derivative_rules(k):
    powered = PAST
    for _ in range(k):
        powered = -z * powered.diff(z)
    falling = (-1) ** k * z * (PAST / z).diff(z, k)
    assert summed(lambda n: n**k * past(n)) == pytest.approx(complex(powered.subs(z, Z)))
    assert summed(lambda n: math.perm(n, k) * past(n - k)) == pytest.approx(complex(falling.subs(z, Z)))


def test_scaling_convolution_and_partial_sums():
    X = summed(past)
    assert summed(lambda n: A**n * past(n)) == pytest.approx(summed(past, Z / A))
    assert summed(lambda n: sum(past(k) * A ** (n - k) for k in range(n + 1))) == pytest.approx(X * Z / (Z - A))
    assert summed(lambda n: sum(map(past, range(n + 1)))) == pytest.approx(X * Z / (Z - 1))


def test_limit_theorems():
    assert float(sp.limit(PAST, z, sp.oo)) == past(0)
    assert float(sp.limit(z * (PAST - 4), z, sp.oo)) == past(1)
    assert float(sp.limit((z - 1) / z * PAST, z, 1)) == pytest.approx(past(100))
    for pole in (-1, sp.Rational(5, 4)):
        assert sp.limit((z - 1) / (z - pole), z, 1) == 0


def crossing(panel):
    (mark,) = (mark for mark in panel.marks if isinstance(mark, Stems) and mark.marker == "square")
    return dict(zip(mark.indices, mark.values, strict=True))


def test_an_advance_loses_the_first_samples():
    d = demos.unilateral_shift()
    d.set(shift=3)
    assert crossing(d.scene.panels[0]) == {0: 1, 1: 0.5, 2: 0.25}
    assert crossing(d.scene.panels[1]) == {-3: 1, -2: 0.5, -1: 0.25}
    assert r"X^+(z) - z^{3} - \frac{1}{2}\, z^{2} - \frac{1}{4}\, z =" in d.scene.caption[1]


def test_a_delay_needs_a_correction_only_with_a_past():
    d = demos.unilateral_shift(shift=-2)
    assert "nulli" in d.scene.caption[0]
    transform = d.scene.caption[1].split(";")[0]
    d.set(**next(c for c in d.scene.controls if isinstance(c, Button) and "passato" in c.label).changes)
    assert d.scene.caption[1].startswith(transform)
    assert r"X^+(z) + \frac{1}{4} + \frac{1}{2}\, z^{-1} =" in d.scene.caption[1]
    assert crossing(d.scene.panels[1]) == {0: 0.25, 1: 0.5}


@pytest.mark.parametrize("shift", [-4, 0, 4])
@pytest.mark.parametrize("x", ["0", "delta(n-1)", "u(-n-1)", "n cos(pi n/3)", "1000^n"])
def test_the_demo_draws_other_sequences(x, shift):
    d = demos.unilateral_shift(x, shift)
    assert np.isfinite(d.scene.panels[1].ylim).all()


@pytest.mark.parametrize("x", ["", "j^n", "a^n", "z/(z-1)", "u(n"])
def test_the_demo_explains_a_refusal(x):
    d = demos.unilateral_shift()
    d.set(x=x)
    assert d.error
