"""Lesson 3: each property against direct sums and contour integrals, and the demo."""

import math

import numpy as np
import pytest

from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Points, Ring, Stems, Text

n = np.arange(-300.0, 301.0)
z = 1.1 * np.exp(0.7j)
p, q, a = 0.3 + 0.4j, 3j, 0.9 * np.exp(2j)
turn = np.exp(2j * np.pi * np.arange(512) / 512)


def u(n):
    return 1.0 * (n >= 0)


def x(n):
    return p**n * u(n) - q**n * u(-n - 1)


def X(z):
    return z / (z - p) + z / (z - q)


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def ring_and_poles(panel):
    (ring,) = marks(panel, Ring)
    return (ring.inner, ring.outer), next(mark.points for mark in marks(panel, Points) if mark.marker == "pole")


PAIRS = {
    "linearity": (2 * x(n) - 3 * u(n) * 0.5**n, 2 * X(z) - 3 * z / (z - 0.5)),
    "delay": (x(n - 3), X(z) / z**3),
    "advance": (x(n + 2), X(z) * z**2),
    "scaling": (a**n * x(n), X(z / a)),
    "reversal": (x(-n), X(1 / z)),
    "derivative": (n * x(n), -z * (X(z + 1e-6) - X(z - 1e-6)) / 2e-6),
    "conjugation": (x(n).conj(), X(z.conjugate()).conjugate()),
    "odd samples": (x(n) * (n % 2), (X(z) - X(-z)) / 2),
    "late exponential": (a**n * u(n - 2), (a / z) ** 2 / (1 - a / z)),
    "window": (u(n) - u(n - 5), (1 - z**-5) / (1 - 1 / z)),
    "cosine": (np.cos(2 * n) * u(n), (1 - np.cos(2) / z) / (1 - 2 * np.cos(2) / z + z**-2)),
    "ramp": (n * u(n), z / (z - 1) ** 2),
    "opening question": (n * 0.5**n * u(n - 2), (z - 0.25) / (2 * z * (z - 0.5) ** 2)),
    "delayed exponential": (0.5**n * u(n - 2), 1 / (4 * z * (z - 0.5))),
    "advanced step": (u(n + 2), z**3 / (z - 1)),
    "window of four": (u(n) - u(n - 4), (z + 1) * (z - 1j) * (z + 1j) / z**3),
    "scaled quotient": ((-2.0) ** n * ((-0.25) ** n * u(n) - (-0.25) ** (n - 1) * u(n - 1)), (z + 2) / (z - 0.5)),
    "odd samples of the step": (u(n) * (n % 2), z / (z**2 - 1)),
    "parabola": (n**2 * u(n), z * (z + 1) / (z - 1) ** 3),
    "ramp and steps": ((n + 5) * u(n), z * (5 * z - 4) / (z - 1) ** 2),
    "left ramp": (n * 2**n * u(-n - 1), -2 * z / (z - 2) ** 2),
    "two-sided ramp": (n * 0.5 ** abs(n), z / (2 * (z - 0.5) ** 2) - 2 * z / (z - 2) ** 2),
    "three in a row": (n * 2**n * (-0.5) ** (n - 1) * u(n - 1), 2 * z / (z + 1) ** 2),
    "reversed and delayed": (3 ** (n - 2) * u(2 - n), 3 / (z**2 * (3 - z))),
    "delay, then scale": (2**n * x(n - 1), 2 / z * X(z / 2)),
    "late damped cosine": (
        0.8 ** (n - 2) * np.cos(np.pi / 3 * (n - 2)) * u(n - 2),
        (z - 0.4) / (z * (z**2 - 0.8 * z + 0.64)),
    ),
    "quarter-turn cosine": (np.cos(np.pi * n / 2) * u(n), z**2 / (z**2 + 1)),
    "expansion": (x(n // 3) * (n % 3 == 0), X(z**3)),
    "expanded exponential": (0.64 ** (n // 2) * u(n) * (n % 2 == 0), z**2 / (z**2 - 0.64)),
}


@pytest.mark.parametrize("name", PAIRS)
def test_each_rule_gives_the_sum_of_the_series(name):
    samples, value = PAIRS[name]
    assert np.sum(samples * z**-n) == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize("point", [z, 1 + 0j])
def test_modulation_and_parseval_are_means_round_a_circle(point):
    v, b = 1.2 * turn, 0.2 - 0.5j
    Y = 1 / (1 - b / np.conj(point / v))
    assert np.mean(X(v) * Y.conj()) == pytest.approx(np.sum(x(n) * np.conj(b**n * u(n)) * point**-n))


def test_a_growing_exponential_delayed_and_advanced():
    point, k = 5 * z, np.arange(-5.0, 200.0)
    assert np.sum(4 ** (k - 2) * u(k - 2) * point**-k) == pytest.approx(1 / (point * (point - 4)))
    assert np.sum(4 ** (k + 2) * u(k + 2) * point**-k) == pytest.approx(point**3 / (point - 4))


def test_the_reversed_two_sided_transform():
    samples = np.fft.ifft(turn / ((turn - 0.5) * (turn - 4)))[n.astype(int)]
    point = np.exp(0.7j)
    assert np.sum(samples[::-1] * point**-n) == pytest.approx(point / (2 * (point - 2) * (point - 0.25)))


def test_the_modulation_of_two_pairs():
    assert np.mean((1 + 2 / turn) * (3 + 4 * turn / z)) == pytest.approx(3 + 8 / z)


def test_the_energies():
    assert np.mean(abs(3 / turn**2 / (1 + 0.25 / turn)) ** 2) == pytest.approx(48 / 5)
    assert np.sum(((0.5**n - 0.25**n) * u(n)) ** 2) == pytest.approx(4 / 35)


def test_the_key_of_the_expansion():
    expanded = np.kron(2 ** np.arange(4), [1, 0, 0])
    assert float(trial("3.7").parts["value"].key) == expanded[6]


def test_the_demo_answers_in_the_notation_that_was_typed():
    assert "0{,}6" in demos.transform_properties().scene.caption[1]
    assert r"\frac{3}{5}" in demos.transform_properties("(4/5)^n u(n)").scene.caption[1]


def test_the_energy_in_frequency():
    assert abs(1 + 2 / turn) ** 2 == pytest.approx(5 + 4 * turn.real)
    assert abs(1 - 0.5 / turn) ** 2 == pytest.approx(1.25 - turn.real)
    assert np.mean(1 / (1.25 - turn.real)) == pytest.approx(4 / 3)


@pytest.mark.parametrize(
    ("changes", "radii", "pole", "rule"),
    [
        ({"modulus": 1.5}, (1.2, math.inf), 1.2, lambda n: 1.2**n * u(n)),
        ({"modulus": 1, "degrees": 90}, (0.8, math.inf), 0.8j, lambda n: (0.8j**n).real * u(n)),
        ({"operation": "shift", "k": -2}, (0.8, math.inf), 0.8, lambda n: 0.8 ** (n + 2) * u(n + 2)),
        ({"operation": "reverse"}, (0, 1.25), 1.25, lambda n: 0.8**-n * u(-n)),
        ({"operation": "ramp"}, (0.8, math.inf), 0.8, lambda n: n * 0.8**n * u(n)),
        ({"operation": "conjugate", "x": "(j/2)^n u(n)"}, (0.5, math.inf), -0.5j, lambda n: (0.5j**n).real * u(n)),
    ],
)
def test_the_demo_moves_pole_roc_and_samples_together(changes, radii, pole, rule):
    demo = demos.transform_properties()
    demo.set(**changes)
    assert not demo.error
    assert ring_and_poles(demo.scene.panels[1]) == (pytest.approx(radii), pytest.approx([pole]))
    after = marks(demo.scene.panels[2], Stems)[1]
    assert after.values == pytest.approx(rule(np.round(after.indices)))


def test_an_advance_loses_infinity_and_reversal_swaps_the_radii():
    assert r"\infty" in demos.transform_properties(operation="shift", k=-2).scene.caption[1]
    demo = demos.transform_properties("(1/2)^n u(n) + 3^n u(-n-1)", "reverse")
    assert ring_and_poles(demo.scene.panels[1])[0] == pytest.approx((1 / 3, 2))


@pytest.mark.parametrize("changes", [{"x": "2^n"}, {"x": "b^n u(n)"}, {"x": "u("}, {"modulus": 0}, {"operation": "?"}])
def test_what_cannot_be_drawn_is_refused(changes):
    demo = demos.transform_properties()
    demo.set(**changes)
    assert demo.error


def test_the_window_loses_the_pole_of_the_step():
    before, after, _ = figures.before_and_after("u(n)", "u(n) - u(n-4)").panels
    assert ring_and_poles(before) == ((1, math.inf), [1])
    assert ring_and_poles(after) == ((0, math.inf), [0])


@pytest.mark.parametrize(("k", "noted"), [(-2, True), (0, False), (2, False)])
def test_the_map_says_when_an_advance_loses_infinity(k, noted):
    after = demos.transform_properties(operation="shift", k=k).scene.panels[1]
    assert any(text.text == "∞ escluso" for text in marks(after, Text)) == noted
