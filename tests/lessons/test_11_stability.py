"""Lesson 11: its stated results, computed another way, and its demo."""

import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Stems


def samples(scene, panel):
    return next(np.asarray(mark.values) for mark in scene.panels[panel].marks if isinstance(mark, Stems))


def reach(denominator):
    return abs(np.roots(denominator)).max()


def test_the_step_responses_of_the_opening():
    n = np.arange(16)
    assert lfilter([1], [1, -0.5], np.ones(16)) == approx(2 - 0.5**n)
    assert lfilter([1], [1, -1.2], np.ones(16)) == approx(6 * 1.2**n - 5)


def test_poles_found_by_hand():
    assert sorted(np.roots([1, -1.6, 1.28]), key=np.imag) == approx([0.8 - 0.8j, 0.8 + 0.8j])
    assert sorted(np.roots([1, 1.5, -1])) == approx([-2, 0.5])
    assert reach([1, -1.5, 0.7]) < 1 < reach([1, -0.9, -0.5])


def test_resonance_in_closed_form():
    n = np.arange(40)
    x = np.cos(np.pi * n / 2)
    assert lfilter([1], [1, 0, 1], x) == approx((n / 2 + 1) * x, abs=1e-9)


@pytest.mark.parametrize(
    ("denominator", "low", "high"),
    [
        (lambda K: [1, -0.6, -2 * K], -0.5, 0.2),
        (lambda K: np.polyadd([1, -1.2], [0.5 * K]), 0.4, 4.4),
        (lambda K: np.polyadd(np.poly([1, 0.5]), [K, 0.5 * K]), 0, 1),
    ],
)
def test_ranges_of_the_gain(denominator, low, high):
    assert [reach(denominator(K)) for K in (low, high)] == approx([1, 1])
    for K in np.arange(-7.005, 7, 0.05):
        assert (reach(denominator(K)) < 1) == (low < K < high)


def test_the_keys_written_by_hand():
    n = np.arange(400)
    assert float(trial("11.2").parts["value"].key) == approx(abs(3 * (-0.5) ** n).sum())
    omega = float(trial("11.6").parts["value"].key)
    assert abs(lfilter([1], [1, -np.sqrt(2), 1], np.cos(omega * n))).max() > 200


def test_the_marginal_option_alone_neither_dies_nor_grows():
    systems = [([1], [1, 0, -1]), ([1], [1, 2, 1]), ([1], [1, -1, -2]), ([1, 1], [1, -0.5])]
    tails = [abs(lfilter(b, a, np.eye(200)[0])[-4:]).max() for b, a in systems]
    options = trial("11.5").exercise.fields["options"]
    assert [0.1 < tail < 10 for tail in tails] == [each.get("correct", False) for each in options]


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
        sides = a2 < 1 and 1 + a1 + a2 > 0 and 1 - a1 + a2 > 0
        assert sides == (abs(a2) < 1 and abs(a1) < 1 + a2) == (reach([1, a1, a2]) < 1)


@pytest.mark.parametrize(("K", "pole"), [(0.2, 1.1), (1.2, 0.6), (4.6, -1.1)])
def test_feedback_loop(K, pole):
    y = [0.0]
    for x in np.eye(15)[0]:
        y.append(1.2 * y[-1] + 0.5 * (x - K * y[-1]))
    assert y[1:] == approx(0.5 * pole ** np.arange(15))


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
