"""Lesson 16, checked against SciPy and direct computation."""

import numpy as np
import pytest
from scipy import signal

from zcourse import demos, figures

OMEGA = np.linspace(0, np.pi, 200)


def heights(panel, at):
    return np.asarray(panel.marks[at].points).imag


def test_linear_phase_only_shifts_the_wave():
    x, delayed, distorted = (panel.marks[0].values for panel in figures.phase_distortion().panels)
    assert delayed[6:] == pytest.approx(x[:-6])
    assert distorted.max() > 1.5 * x.max()


def test_forward_backward_filtering_is_filtfilt_and_the_two_sided_example():
    n = np.arange(-60, 61)
    x, f = 1.0 * (abs(n) <= 3), 0.5 ** abs(n) / 3
    y = figures.forward_backward_pulse().panels[2].marks[0].values
    assert y == pytest.approx(signal.filtfilt([0.5], [1, -0.5], x)[abs(n) <= 10])
    assert y == pytest.approx(np.convolve(x, f, "same")[abs(n) <= 10])
    assert np.exp(-1j * np.outer(OMEGA, n)) @ f == pytest.approx(1 / (5 - 4 * np.cos(OMEGA)))


def test_a_root_at_one_makes_the_polynomial_antisymmetric():
    assert np.poly([0.5, 1, 2]) == pytest.approx([1, -3.5, 3.5, -1])


@pytest.mark.parametrize(("at", "order"), [(0, 12), (1, 13)])
def test_truncated_lowpass(at, order):
    panels = figures.truncated_lowpass().panels
    h = signal.firwin(order + 1, 0.3, window="boxcar", scale=False)
    assert panels[at].marks[0].values == pytest.approx(h)
    points = panels[2].marks[at + 1].points
    assert signal.freqz(h, 1, points.real)[1] == pytest.approx(np.exp(-0.5j * order * points.real) * points.imag)


def test_phase_formulas_of_the_twin_systems():
    a, b = -0.25, 0.5
    magnitude, phase, delay = figures.mirrored_zero_phases().panels
    omega = phase.marks[0].points.real
    sin, cos = np.sin(omega), np.cos(omega)
    assert heights(phase, 0) == pytest.approx(np.arctan2(sin, b + cos) - np.arctan2(sin, a + cos))
    assert heights(phase, 1) == pytest.approx(np.arctan2(b * sin, 1 + b * cos) - np.arctan2(sin, a + cos))
    assert heights(magnitude, 0) == pytest.approx(heights(magnitude, 1))
    assert (heights(delay, 1) > heights(delay, 0)).all()


@pytest.mark.parametrize(("b", "a", "delay"), [([1, -0.5], 1, -1), (1, [1, -0.9], 9), ([1, 2], 1, 2 / 3)])
def test_delays_at_zero_frequency(b, a, delay):
    assert signal.group_delay((b, a), [0.0])[1] == pytest.approx([delay])


@pytest.mark.parametrize(
    ("zeros", "h", "energies"),
    [
        ([-1 / 2, 1 / 3], [6, 1, -1], [36, 37, 38]),
        ([-2, 1 / 3], [3, 5, -2], [9, 34, 38]),
        ([-1 / 2, 3], [-2, 5, 3], [4, 29, 38]),
        ([-2, 3], [-1, 1, 6], [1, 2, 38]),
    ],
)
def test_table_of_reflections(zeros, h, energies):
    assert sorted(np.roots(h)) == pytest.approx(zeros)
    assert np.cumsum(np.square(h)).tolist() == energies
    assert abs(signal.freqz(h, 1, OMEGA)[1]) == pytest.approx(abs(signal.freqz([6, 1, -1], 1, OMEGA)[1]))


def test_the_telescoping_identity():
    q, c = np.array([1, 2j, -3, 0.5 + 1j]), 0.3 - 0.6j
    g, h = np.convolve(q, [1, -c]), np.convolve(q, [-c.conjugate(), 1])
    assert np.cumsum(abs(g) ** 2 - abs(h) ** 2)[:-1] == pytest.approx((1 - abs(c) ** 2) * abs(q) ** 2)


def test_reflecting_keeps_the_magnitude_and_costs_pi_a_zero():
    d = demos.reflect_zeros()
    magnitude, first = heights(d.scene.panels[1], 0), {}
    for button, kind, outside in [(1, "minima", 0), (0, "mista", 2), (1, "massima", 3), (0, "mista", 1)]:
        d.set(**d.scene.controls[button].changes)
        least, energy = (mark.values for mark in d.scene.panels[3].marks)
        first[outside] = energy[0]
        assert kind in d.scene.caption[0]
        assert heights(d.scene.panels[1], 0) == pytest.approx(magnitude)
        assert heights(d.scene.panels[2], 0)[-1] == pytest.approx(-outside * np.pi, abs=1e-9)
        assert (least >= energy - 1e-12).all()
        assert energy[-1] == pytest.approx(least[-1])
    assert min(first, key=first.get) == 3


@pytest.mark.parametrize("point", [0j, 1, -1, 1j, 2, 50 - 50j])
def test_any_drag_keeps_the_two_magnitudes_equal(point):
    d = demos.reflect_zeros()
    d.set(pair=point, real=point)
    assert not d.error
    assert heights(d.scene.panels[1], 0) == pytest.approx(heights(d.scene.panels[1], 1), abs=1e-9)
