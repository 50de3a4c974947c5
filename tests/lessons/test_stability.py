"""Lesson 11: its stated results, computed another way, and its demo."""

import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

from zcourse import demos, figures
from zcourse.scenes.model import Stems


def samples(scene, panel):
    return next(np.asarray(mark.values) for mark in scene.panels[panel].marks if isinstance(mark, Stems))


def test_first_order_table():
    n = np.arange(-300, 301)
    assert abs((-0.8) ** n[n >= 0]).sum() == approx(1 / (1 - 0.8))
    assert abs((-1.25) ** n[n < 0]).sum() == approx(1 / (1.25 - 1))


@pytest.mark.parametrize(
    ("at", "radius", "title", "h"),
    [
        (3, 2.0, "Causale, instabile", lambda n: (0.5**n - 1.25**n) * (n >= 0)),
        (4, 1.0, "Non causale, stabile", lambda n: np.where(n >= 0, 0.5**n, 1.25**n)),
        (5, 0.3, "Non causale, instabile", lambda n: (1.25**n - 0.5**n) * (n < 0)),
    ],
)
def test_three_rocs_by_contour_integral(at, radius, title, h):
    z, n = radius * np.exp(2j * np.pi * np.arange(256) / 256), np.arange(-8, 9)
    integral = np.mean(-0.75 / z / ((1 - 0.5 / z) * (1 - 1.25 / z)) * z ** n[:, None], axis=1)
    scene = figures.stability_by_roc()
    assert integral == approx(h(n), abs=1e-9)
    assert samples(scene, at) == approx(h(n))
    assert scene.panels[at].title == title


def test_triangle_agrees_with_the_roots():
    for a1, a2 in np.random.default_rng(0).uniform(-2.5, 2.5, (400, 2)):
        assert (abs(a2) < 1 and abs(a1) < 1 + a2) == (abs(np.roots([1, a1, a2])).max() < 1)


@pytest.mark.parametrize("K", [0.9, 1.1, 2.9, 3.1])
def test_feedback_loop(K):
    y = 0.0
    for _ in range(200):
        y = 2 * y + K * (1 - y)
    assert (abs(y) < 100) == (1 < K < 3)


def test_imperfect_cancellation():
    h = lfilter([1, -1.99], [1, -2], np.arange(21) == 0)
    assert h[1:] == approx(0.005 * 2.0 ** np.arange(1, 21))
    assert h[19] < 5000 < h[20]


def test_only_the_resonant_input_grows():
    d = demos.bounded_input(signal="gradino", N=60)
    assert samples(d.scene, 2)[60:66] == approx([1, 1, 0, 0, 1, 1])
    d.set(signal="coseno")
    assert abs(samples(d.scene, 2)).max() < 4
    d.set(frequency=0.5)
    assert samples(d.scene, 2)[60::2] == approx([(-1) ** k * (k + 1) for k in range(31)])
    d.set(H="1/(1 - z^-1)", signal="gradino")
    assert samples(d.scene, 2)[60:] == approx(np.arange(1, 62))


@pytest.mark.parametrize("H", ["1/(1 + 0,8z^-1)", "1/(1 - 0,8j z^-1)"])
def test_worst_case_reaches_the_sum_of_moduli(H):
    scene = demos.bounded_input(H, signal="peggiore", N=60).scene
    assert abs(samples(scene, 1)).max() == approx(1)
    assert samples(scene, 2)[60] == approx(5, abs=1e-4)


def test_stable_ring_answers_before_the_step():
    d = demos.bounded_input("z/((z - 0,5)(z - 2))", ring=1, signal="gradino")
    assert d.scene.caption[0].startswith("Non causale, stabile")
    assert samples(d.scene, 2)[29] == approx(-2 / 3)
    d.set(H="1 + z^-1")
    assert d.scene.caption[0].startswith("Causale, stabile")


@pytest.mark.parametrize("change", [{"H": "1/("}, {"H": "z/(z - a)"}, {"H": "z/(z - 10^9)"}, {"N": 0}, {"signal": "?"}])
def test_refusals(change):
    d = demos.bounded_input()
    d.set(**change)
    assert d.error
