"""Lesson 13 against direct sums."""

import math

import numpy as np
import pytest
import sympy as sp

from tests.lessons.latex import evaluated, sequence
from tests.lessons.printed import Lesson, cells
from tests.lessons.transforms import check_pair, check_row
from zcourse import demos
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.controls import Button
from zcourse.widgets.marks import Stems

LESSON = Lesson(13)
GENERAL = LESSON.where(a=-0.8, r=0.9, omega_0=0.7, k=2)

Z, A = 1.7 + 0.9j, -0.8
z = sp.Symbol("z")


def summed(x, at=Z, terms=200):
    return sum(x(n) * at**-n for n in range(terms))


def past(n):
    """A sequence with samples before the origin, whose unilateral transform is PAST."""
    return 0.5**n + 3


PAST = z / (z - sp.S.Half) + 3 * z / (z - 1)


def unilateral(x):
    return rf"\mathcal{{Z}}^+\{{{x}\}}"


def test_the_tables_of_pairs():
    for x, X, roc in GENERAL.table("n^2")[1:]:
        check_row(GENERAL, x, X, "" if roc == "z" else roc, unilateral=True)
    for x, X in GENERAL.table(r"r^n\cos(\omega_0n)")[1:]:
        check_row(GENERAL, x, X, unilateral=True)


@pytest.mark.parametrize("x", [r"\delta(n)", "u(n)", "a^n", "n", "n^2", "na^n", r"\cos(\omega_0n)", r"\sin(\omega_0n)"])
def test_pairs_where_they_are_derived(x):
    GENERAL.check(unilateral(x), summed(lambda n: evaluated(x, n=n, **GENERAL.letters)), z=Z)


@pytest.mark.parametrize(
    "x", [r"r^n\cos(\omega_0n)", r"r^n\sin(\omega_0n)", r"2^n\cos\frac{\pi n}3", r"2^n\sin\frac{\pi n}3"]
)
def test_damped_sinusoids(x):
    check_pair(GENERAL, x, unilateral=True)


def test_a_periodic_sequence():
    section = LESSON.section("Somme parziali e sequenze periodiche")
    section.check_some("X^+(z)", summed(lambda n: (2, -1, 5)[n % 3]), x=sequence([2, -1, 5]), L=3, z=Z)


FAR = 4 + 3j


@pytest.mark.parametrize(
    ("number", "x", "X"),
    [
        (1, "x(n)", "X^+(z)"),
        (2, "x(n)", "X^+(z)"),
        (3, "x(n-2)", unilateral("x(n-2)")),
        (4, "y(n)", "Y^+(z)"),
        (5, "x(n+2)", unilateral("x(n+2)")),
        (6, "x(n)", "X^+(z)"),
        (7, "x(n)", "X^+(z)"),
        (10, "x(n)", "X^+(z)"),
    ],
)
def test_examples(number, x, X):
    example, n = LESSON.example(number), np.arange(80)
    example.check(X, example.given(x, n=n) @ FAR**-n, z=FAR)


def test_the_periodic_example_and_its_partial_sums():
    example, n = LESSON.example(8), np.arange(81)
    x = np.resize(example.value(r"2,1,0,2,1,0,\dots"), n.size)
    example.check("X^+(z)", x @ FAR**-n, z=FAR)
    example.check("Y^+(z)", x.cumsum() @ FAR**-n, z=FAR)
    example.check_value(r"2,3,3,5,\dots", x.cumsum()[:4])


def test_the_filter_with_a_memory():
    example = LESSON.example(4)
    y = [example.given("y(-1)")]
    for _ in range(20):
        y.append(y[-1] / 3 + 2)
    example.check("y(n)", y[1:], n=np.arange(20), y=sequence(y, -1))


def test_the_advance_of_the_trial():
    def x(n):
        return 2 + 3 * n

    for option in trial("13.4").exercise.fields["options"]:
        value = evaluated(option["text"].strip("$"), z=Z, X=lambda z: summed(x, z))
        assert (value == pytest.approx(summed(lambda n: x(n + 2)))) == option.get("correct", False)


@pytest.mark.parametrize("k", range(4))
@pytest.mark.parametrize("x", ["n^{(k)}", r"\binom nk", r"\binom nk a^{n-k}"])
def test_binomial_pairs(x, k):
    check_pair(GENERAL.where(k=k), x, unilateral=True)


RULES = LESSON.where(x=past, X=lambda z: z / (z - 0.5) + 3 * z / (z - 1), z=Z)


@pytest.mark.parametrize("k", [1, 2, 3])
def test_shift_theorems(k):
    RULES.check(unilateral("x(n+k)"), summed(lambda n: past(n + k)), k=k)
    RULES.check(unilateral("x(n-k)"), summed(lambda n: past(n - k)), k=k)


@pytest.mark.parametrize("x", ["x(n-1)", "x(n-2)", "x(n+1)", "x(n+2)"])
def test_shifts_by_one_and_two(x):
    check_pair(RULES, x, unilateral=True)
    check_row(RULES, *cells(RULES.row(f"${x}$").text), unilateral=True)


@pytest.mark.parametrize("k", [1, 2, 3])
def test_derivative_rules(k):
    LESSON.quote(
        unilateral("n^kx(n)") + r"=(-z\frac{d}{dz})^kX^+(z)",
        unilateral("n^{(k)}x(n-k)") + r"=(-1)^kz\frac{d^k}{dz^k}[\frac{X^+(z)}{z}]",
    )
    powered = PAST
    for _ in range(k):
        powered = -z * powered.diff(z)
    falling = (-1) ** k * z * (PAST / z).diff(z, k)
    assert summed(lambda n: n**k * past(n)) == pytest.approx(complex(powered.subs(z, Z)))
    assert summed(lambda n: math.perm(n, k) * past(n - k)) == pytest.approx(complex(falling.subs(z, Z)))


def test_scaling_convolution_and_partial_sums():
    n = np.arange(200)
    RULES.check(unilateral("a^nx(n)"), summed(lambda n: A**n * past(n)), a=A)
    for rule, y in [(r"\sum_{k=0}^nx(k)y(n-k)↔X^+(z)Y^+(z)", A**n), (r"\sum_{k=0}^nx(k)↔\frac{z}{z-1}X^+(z)", 1**n)]:
        RULES.quote(rule)
        left, right = rule.split("↔")
        convolution = np.convolve(past(n), y)[: n.size]
        RULES.check_value(left, convolution[5], n=5, y=sequence(y))
        RULES.check_value(right, convolution @ Z**-n, Y=lambda z: z / (z - A))


def test_limit_theorems():
    LESSON.quote(r"x(0)=\lim_{z\to\infty}X^+(z)", r"\lim_{n\to\infty}x(n)=\lim_{z\to1^+}(z-1)X^+(z)")
    assert float(sp.limit(PAST, z, sp.oo)) == past(0)
    assert float(sp.limit((z - 1) * PAST, z, 1)) == pytest.approx(past(100))
    assert RULES.value("z[X^+(z)-x(0)]", z=1e7) == pytest.approx(past(1))
    example = LESSON.example(10)
    assert example.value(r"-\frac12") == pytest.approx(1e-7 * example.given("X^+(z)", z=1 + 1e-7))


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
