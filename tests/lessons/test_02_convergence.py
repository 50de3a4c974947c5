"""Lesson 2: its pairs against direct sums, and its figures and demo."""

import math

import numpy as np
import pytest

import zcourse as zc
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Points, Ring, Stems, Text

n = np.arange(-300.0, 301.0)
right, left = n >= 0, n < 0
a, b, r, w = -0.6 + 0.3j, 1.7j, 0.8, 1.1


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def resonator(z):
    return 1 - 2 * r * np.cos(w) / z + r**2 / z**2


def three_rings(z):
    return z**2 / ((z - 0.5) * (z - 1.5))


PAIRS = {
    "step": (right, lambda z: 1 / (1 - 1 / z)),
    "causal": (a**n * right, lambda z: z / (z - a)),
    "anticausal": (-(b**n) * left, lambda z: z / (z - b)),
    "difference": (a**n * right - b**n * left, lambda z: z * (2 * z - a - b) / ((z - a) * (z - b))),
    "sum": (a**n * right + b**n * left, lambda z: 1 / (1 - a / z) - 1 / (1 - b / z)),
    "truncated": (a**n * (n >= -2) * (n < 5), lambda z: (a / z) ** -2 * (1 - a**7 / z**7) / (1 - a / z)),
    "ramp": (n * a**n * right, lambda z: a / z / (1 - a / z) ** 2),
    "double pole": ((n + 1) * a**n * right, lambda z: 1 / (1 - a / z) ** 2),
    "cosine": (r**n * np.cos(w * n) * right, lambda z: (1 - r * np.cos(w) / z) / resonator(z)),
    "sine": (r**n * np.sin(w * n) * right, lambda z: r * np.sin(w) / z / resonator(z)),
    "cosine in z": (r**n * np.cos(w * n) * right, lambda z: z * (z - r * np.cos(w)) / (z**2 * resonator(z))),
    "sine in z": (r**n * np.sin(w * n) * right, lambda z: r * np.sin(w) * z / (z**2 * resonator(z))),
    "late start": (a**n * (n >= 3), lambda z: a**3 * z**-3 / (1 - a / z)),
}


@pytest.mark.parametrize("name", PAIRS)
def test_each_pair_is_the_sum_of_its_series(name):
    x, X = PAIRS[name]
    z = 1.3 * np.exp(0.7j)
    assert np.sum(x * z**-n) == pytest.approx(X(z))


@pytest.mark.parametrize(
    ("x", "z", "X"),
    [
        ((-1) ** n * 2 ** (-n + 2) * right, 1j, lambda z: 4 * z / (z + 0.5)),
        (6 * 4**n * left, 1, lambda z: 2),
        (6 * 4**n * left, 3j, lambda z: -6 * z / (z - 4)),
        (0.8 ** abs(n), 1, lambda z: 9),
        (0.8 ** abs(n), 1.1j, lambda z: -0.45 * z / ((z - 0.8) * (z - 1.25))),
        (0.5**n * (n >= -1), 2j, lambda z: 2 * z**2 / (z - 0.5)),
        (2**n * (n >= -1) * (n <= 2), 1j / 2, lambda z: z / 2 * (1 - 16 / z**4) / (1 - 2 / z)),
        (2**n * (n >= -1) * (n <= 2), 2, lambda z: 4),
        (-0.5 * 0.5**n * right + 1.5 * 1.5**n * right, 2j, three_rings),
        (-0.5 * 0.5**n * right - 1.5 * 1.5**n * left, 1j, three_rings),
        (0.5 * 0.5**n * left - 1.5 * 1.5**n * left, 0.4j, three_rings),
        ((n + 3) * 0.5**n * right, 1j, lambda z: (3 * z**2 - z) / (z - 0.5) ** 2),
        (2**n * np.cos(np.pi * n / 3) * right, 3j, lambda z: z * (z - 1) / (z**2 - 2 * z + 4)),
    ],
)
def test_each_example_is_the_sum_of_its_series(x, z, X):
    assert np.sum(x * complex(z) ** -n) == pytest.approx(X(z))


@pytest.mark.parametrize(("r", "fades"), [(0.3, False), (0.4, True), (4, True), (6, False)])
def test_the_first_example_converges_between_a_third_and_five(r, fades):
    assert (max((1 / 3) ** 100 / r**100, 5.0**-100 * r**100) < 1e-6) == fades


def test_the_three_poles_lie_on_two_circles():
    assert sorted(abs(np.roots(np.polymul([1, 0, 4], [1, 1 / 3])))) == pytest.approx([1 / 3, 2, 2])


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
