"""Lesson 2: its pairs against direct sums, and its figures and demo."""

import math

import numpy as np
import pytest

import zcourse as zc
from tests.lessons.printed import Lesson
from tests.lessons.transforms import check_example, check_inverse, check_pair, check_row
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.marks import Points, Ring, Stems, Text

LESSON = Lesson(2)
GENERAL = LESSON.where(a=-0.6 + 0.3j, b=1.7j, r=0.8, omega_0=1.1)


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


@pytest.mark.parametrize(
    "x", ["u(n)", "a^nu(n)", "-a^nu(-n-1)", "a^nu(n)+b^nu(-n-1)", r"r^n\cos(\omega_0n)u(n)", r"r^n\sin(\omega_0n)u(n)"]
)
def test_each_pair_is_the_sum_of_its_series(x):
    check_pair(GENERAL, x)


def test_the_table_of_pairs():
    for x, in_delays, in_z, roc in GENERAL.table("na^nu(n)")[1:]:
        check_row(GENERAL, x, in_delays)
        check_row(GENERAL, x, in_z, "" if roc == "z" else roc)


def test_two_tails_and_a_truncated_exponential():
    a, b, z, n = -0.6 + 0.3j, 1.7j, 1.1j, np.arange(-200.0, 201.0)
    terms = GENERAL.value("a^nu(n)-b^nu(-n-1)", n=n) * z**-n
    LESSON.section("Sequenze bilatere").check_some("X(z)", terms.sum(), a=a, b=b, z=z)
    for first in (0, -2):
        total = np.sum((a / z) ** np.arange(first, first + 7))
        LESSON.section("Sequenze di durata finita").check_some("X(z)", total, a=a, z=z, L=7, n_1=first)


def test_the_numerators_of_the_sinusoids_in_powers_of_z():
    r, angle, z, n = 0.8, 1.1, 1.3j, np.arange(200)
    below = GENERAL.value(r"z^2-2r\cos\omega_0z+r^2", z=z)
    for above, wave in [(r"z(z-r\cos\omega_0)", np.cos), (r"r\sin\omega_0z", np.sin)]:
        GENERAL.check_value(above, below * np.sum(r**n * wave(angle * n) * z**-n), z=z)


@pytest.mark.parametrize("number", [2, 4, 6, 10, 11])
def test_each_example_is_the_sum_of_its_series(number):
    check_example(LESSON.example(number))


def test_the_left_sided_example():
    check_pair(LESSON.example(3), "x(n)")
    LESSON.example(3).check("-6/(1-4)", LESSON.example(3).given("x(n)", n=np.arange(-60, 9)).sum())


def test_the_finite_example():
    z, n = 0.5j, np.arange(-1, 3)
    LESSON.example(7).check("X(z)", np.sum(LESSON.example(7).value("2^n", n=n) * z**-n), z=z)


def test_one_formula_and_three_sequences():
    check_inverse(LESSON.example(9), 2, 1, 0.4)


@pytest.mark.parametrize("r", [0.3, 0.4, 4.5, 5.5])
def test_the_first_example_converges_between_a_third_and_five(r):
    example = LESSON.example(1)
    tails = example.value("(1/3)^n", n=200) * r**-200, example.value("5^n", n=-200) * r**200
    assert example.holds("1/3<|z|<5", z=r) == (max(tails) < 1e-6)


def test_the_three_poles_lie_on_two_circles():
    example = LESSON.example(8)
    poles = np.array([example.value(pole) for pole in ("2j", "-2j", "-1/3")])
    assert min(abs(example.given("X(z)", z=poles + 1e-9))) > 1e6
    radii = np.array([0.33, 0.34, 1.99, 2.01])
    for enclosed, roc in [(0, r"|z|<\frac13"), (1, r"\frac13<|z|<2"), (3, "|z|>2")]:
        assert list(example.holds(roc, z=radii)) == [sum(abs(poles) < radius) == enclosed for radius in radii]


def test_a_left_sided_sequence_with_later_samples_loses_the_origin():
    def terms(r):
        return [3.0**k * r**-k for k in range(-60, 3)]

    assert terms(2)[0] < 1e-9 < 1e6 < min(terms(4)[0], terms(1e-3)[-1])
    assert "**b)** $0 < |z| < 3$" in trial("2.5").statement
    assert "**b**" in trial("2.5").solution


def test_the_label_of_the_double_zero_stays_clear_of_the_pole():
    (label,) = marks(demos.roc_slider().scene.panels[0], Text)
    assert (label.text, label.align) == ("(2)", "right")
    assert label.at.real <= 0
    assert abs(label.at) < 0.5


@pytest.mark.parametrize("x", ["2^n", "1", "cos(pi n/3)", "2^n u(n) + (1/2)^n u(-n-1)"])
def test_tails_that_disagree_have_no_transform(x):
    with pytest.raises(zc.ZCourseError, match="non esiste"):
        zc.ztransform(x)


def test_a_right_sided_sequence_need_not_converge_at_infinity():
    X = zc.ztransform("(1/2)^n u(n+1)")
    assert float(X.roc.inner) == 0.5
    assert not X.roc.contains_infinity
    assert float(X(10**6)) == pytest.approx(2e6, rel=1e-5)


def test_the_shapes_shade_and_exclude_what_the_table_says():
    rings = [marks(panel, Ring)[0] for panel in figures.roc_shapes().panels[3:]]
    assert [(ring.inner, ring.outer) for ring in rings] == [(0.7, math.inf), (0, 1.4), (0.7, 1.4)]
    lost = [(bool(marks(p, Points)), bool(marks(p, Text))) for p in figures.roc_shapes(finite=True).panels[3:]]
    assert lost == [(True, False), (False, True), (True, True)]


def test_the_ring_is_what_the_tails_share():
    outside, inside, both = (marks(panel, Ring)[0] for panel in figures.roc_tails().panels)
    assert (both.inner, both.outer) == (outside.inner, inside.outer)


@pytest.mark.parametrize(
    ("radius", "words"),
    [
        (0.3, "sinistra, non causale, non stabile"),
        (0.8, "bilatera, non causale, stabile"),
        (1.2, "bilatera, non causale, stabile"),
        (1.8, "destra, causale, non stabile"),
    ],
)
def test_the_slider_shows_the_laurent_coefficients_on_its_circle(radius, words):
    demo = demos.roc_slider()
    demo.set(radius=radius)
    x, weighted = (marks(panel, Stems)[0] for panel in demo.scene.panels[1:])
    z = radius * np.exp(2j * np.pi * np.arange(512) / 512)
    expected = np.fft.ifft(z**2 / ((z - 0.5) * (z - 1.5))).real[np.array(x.indices, int)]
    assert weighted.values == pytest.approx(expected, abs=1e-9)
    assert x.values * radius ** -np.array(x.indices) == pytest.approx(expected, abs=1e-9)
    assert words in demo.scene.caption[1]


def test_on_a_pole_the_weighted_tail_is_constant_and_nothing_is_shaded():
    demo = demos.roc_slider(radius=0.5)
    assert marks(demo.scene.panels[2], Stems)[0].values[-10:] == pytest.approx([-0.5] * 10)
    assert not marks(demo.scene.panels[0], Ring)


def test_the_slider_survives_the_origin_and_refuses_a_broken_formula():
    demo = demos.roc_slider()
    demo.set(radius=0j)
    assert not demo.error
    demo.set(X="z/(")
    assert demo.error
