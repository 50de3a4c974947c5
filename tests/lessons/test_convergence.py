"""Lesson 2: its pairs against direct sums, and its figures and demo."""

import math

import numpy as np
import pytest

import zcourse as zc
from zcourse import demos, figures
from zcourse.scenes.model import Points, Ring, Stems, Text

n = np.arange(-300.0, 301.0)
right, left = n >= 0, n < 0
a, b, rho, w = -0.6 + 0.3j, 1.7j, 0.8, 1.1


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def resonator(z):
    return 1 - 2 * rho * np.cos(w) / z + rho**2 / z**2


PAIRS = {
    "step": (right, lambda z: 1 / (1 - 1 / z)),
    "causal": (a**n * right, lambda z: z / (z - a)),
    "anticausal": (-(b**n) * left, lambda z: z / (z - b)),
    "difference": (a**n * right - b**n * left, lambda z: z * (2 * z - a - b) / ((z - a) * (z - b))),
    "sum": (a**n * right + b**n * left, lambda z: 1 / (1 - a / z) - 1 / (1 - b / z)),
    "truncated": (a**n * (n >= -2) * (n < 5), lambda z: ((a / z) ** -2 - (a / z) ** 5) / (1 - a / z)),
    "ramp": (n * a**n * right, lambda z: a / z / (1 - a / z) ** 2),
    "double pole": ((n + 1) * a**n * right, lambda z: 1 / (1 - a / z) ** 2),
    "cosine": (rho**n * np.cos(w * n) * right, lambda z: (1 - rho * np.cos(w) / z) / resonator(z)),
    "sine": (rho**n * np.sin(w * n) * right, lambda z: rho * np.sin(w) / z / resonator(z)),
}


@pytest.mark.parametrize("name", PAIRS)
def test_each_pair_is_the_sum_of_its_series(name):
    x, X = PAIRS[name]
    z = 1.3 * np.exp(0.7j)
    assert np.sum(x * z**-n) == pytest.approx(X(z))


def test_the_harmonic_series_converges_at_minus_one_but_not_absolutely():
    k = np.arange(1, 100_000)
    assert np.sum((-1.0) ** k / k) == pytest.approx(-math.log(2), abs=1e-4)
    assert np.sum(1 / k) > math.log(len(k))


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
    expected = np.fft.ifft(z**2 / ((z - 0.5) * (z - 1.5))).real[x.indices.astype(int)]
    assert weighted.values == pytest.approx(expected, abs=1e-9)
    assert x.values * radius**-x.indices == pytest.approx(expected, abs=1e-9)
    assert words in demo.scene.caption[1]


def test_on_a_pole_the_weighted_tail_is_constant_and_nothing_is_shaded():
    demo = demos.roc_slider(radius=0.5)
    assert marks(demo.scene.panels[2], Stems)[0].values[-10:] == pytest.approx(-0.5)
    assert not marks(demo.scene.panels[0], Ring)


def test_the_slider_survives_the_origin_and_refuses_a_broken_formula():
    demo = demos.roc_slider()
    demo.set(radius=0j)
    assert not demo.error
    demo.set(X="z/(")
    assert demo.error
