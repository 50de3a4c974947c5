"""Lesson 16, checked against SciPy and direct computation."""

import numpy as np
import pytest
from scipy import signal

from tests.lessons.latex import sequence
from tests.lessons.printed import Lesson
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial

LESSON = Lesson(16, omega=np.linspace(0, np.pi, 200))
CIRCLE = np.exp(1j * np.linspace(0, np.pi, 200))

OMEGA = np.linspace(0, np.pi, 200)


def heights(panel, at):
    return np.asarray(panel.marks[at].points).imag


def test_linear_phase_only_shifts_the_wave():
    x, delayed, distorted = (np.array(panel.marks[0].values) for panel in figures.phase_distortion().panels)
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
    LESSON.section("Fase zero").check_value("1,-7/2,7/2,-1", np.poly([0.5, 1, 2]))


@pytest.mark.parametrize(("at", "order"), [(0, 12), (1, 13)])
def test_truncated_lowpass(at, order):
    panels = figures.truncated_lowpass().panels
    h = signal.firwin(order + 1, 0.3, window="boxcar", scale=False)
    assert panels[at].marks[0].values == pytest.approx(h)
    points = np.array(panels[2].marks[at + 1].points)
    assert signal.freqz(h, 1, points.real)[1] == pytest.approx(np.exp(-0.5j * order * points.real) * points.imag)


def test_phase_formulas_of_the_twin_systems():
    a, b = -0.25, 0.5
    magnitude, phase, delay = figures.mirrored_zero_phases().panels
    omega = np.real(phase.marks[0].points)
    sin, cos = np.sin(omega), np.cos(omega)
    assert heights(phase, 0) == pytest.approx(np.arctan2(sin, b + cos) - np.arctan2(sin, a + cos))
    assert heights(phase, 1) == pytest.approx(np.arctan2(b * sin, 1 + b * cos) - np.arctan2(sin, a + cos))
    assert heights(magnitude, 0) == pytest.approx(heights(magnitude, 1))
    assert (heights(delay, 1) > heights(delay, 0)).all()


def test_delays_at_zero_frequency():
    section, z = LESSON.section("Ritardo minimo ed energia parziale"), np.exp(1e-6j)
    delays = [-np.angle(section.value(H, z=z)) / 1e-6 for H in (r"1-\frac12z^{-1}", "1/(1-0.9z^{-1})")]
    section.check(r"\tau_g(0)", *delays)


def test_table_of_reflections():
    example = LESSON.example(10)
    for zeros, listed, energies, _ in example.table("36,37,38")[1:]:
        h = example.value(listed)
        example.check_cells([zeros, energies], [sorted(np.roots(h)), np.cumsum(h**2)])
        assert abs(response(h)) == pytest.approx(abs(LESSON.example(7).given("H(z)", z=CIRCLE))), listed


def test_the_telescoping_identity():
    v, p = np.array([1, 2j, -3, 0.5 + 1j]), 0.3 - 0.6j
    g, h = np.convolve(v, [1, -p]), np.convolve(v, [-p.conjugate(), 1])
    lesson = LESSON.where(v=sequence(v), g=sequence(g), h=sequence(h), p=p)
    lesson.check("|g(k)|^2-|h(k)|^2", abs(g) ** 2 - abs(h) ** 2, k=np.arange(5))
    lesson.check("(1-|p|^2)|v(n)|^2", np.cumsum(abs(g) ** 2 - abs(h) ** 2)[2], n=2)


def test_reflecting_keeps_the_magnitude_and_costs_pi_a_zero():
    d = demos.reflect_zeros()
    magnitude, first = heights(d.scene.panels[1], 0), {}
    for button, kind, outside in [(1, "minima", 0), (0, "mista", 2), (1, "massima", 3), (0, "mista", 1)]:
        d.set(**d.scene.controls[button].changes)
        least, energy = (np.array(mark.values) for mark in d.scene.panels[3].marks)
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


def key(name):
    return complex(trial(name).parts["value"].key)


def response(b, a=1, omega=OMEGA):
    return signal.freqz(b, a, omega)[1]


def test_phase_delays():
    n = np.arange(48)
    shifted = sum(np.sin(k * np.pi / 16 * (n - delay)) / k for k, delay in [(1, 8), (3, 8 / 3), (5, 8 / 5)])
    assert figures.phase_distortion().panels[2].marks[0].values == pytest.approx(shifted)
    assert np.cos(np.pi * (n - key("16.1")) / 10) == pytest.approx(np.cos(np.pi * n / 10 - np.pi / 2))


def test_zero_phase_filters():
    assert np.convolve([2, 1], [1, 2]).tolist() == [2, 5, 2]
    assert abs(response([2, 1])) ** 2 == pytest.approx(5 + 4 * np.cos(OMEGA))
    z = 1.3 * np.exp(1j * OMEGA)
    assert 0.25 / (1 - 0.5 / z) / (1 - 0.5 * z) == pytest.approx(z / (z - 0.5) / 3 - z / (z - 2) / 3)
    x = np.cos(np.pi * np.arange(40) / 2)
    assert signal.filtfilt([0.5, 0.5], 1, x)[5:-5] == pytest.approx(key("16.3") * x[5:-5])


def test_fractional_delays():
    assert response([0.5, 0.5]) == pytest.approx(np.exp(-0.5j * OMEGA) * np.cos(OMEGA / 2))
    assert signal.group_delay(([0, 0, 1, 0, 0, 1], 1), [0.3])[1] == pytest.approx([key("16.4")])
    n = np.arange(-20000, 20000)
    h = np.sin(np.pi * (n - 2.5)) / (np.pi * (n - 2.5))
    assert h @ np.exp(-1.2j * n) == pytest.approx(np.exp(-1.2j * 2.5), abs=1e-3)


def test_the_three_sample_lowpass():
    example, h = LESSON.example(5), signal.firwin(3, 0.5, window="boxcar", scale=False)
    example.check("h(0)", h[0])
    example.check("h(1)", h[1])
    example.check(r"H(e^{j\omega})", response(h))


def test_a_longer_filter_keeps_its_ripple_and_a_window_removes_it():
    panels = figures.windowed_lowpass().panels
    for panel, (taps, window) in zip(panels, [(13, "boxcar"), (51, "boxcar"), (51, "hamming")], strict=True):
        h, points = signal.firwin(taps, 0.3, window=window, scale=False), np.array(panel.marks[1].points)
        assert abs(points.imag) == pytest.approx(abs(response(h, 1, points.real)))
    assert [heights(panel, 1).max() > 1.08 for panel in panels] == [True, True, False]
    assert heights(panels[2], 1).max() < 1.005


def test_the_causal_inverse():
    example, n = LESSON.example(6), np.arange(30)
    example.check("g_1(n)", signal.lfilter([1, -0.25], [1, 0.5], 1.0 * (n == 0)), n=n)
    for system, inverted in [("H_1(z)", "G_1(z)"), ("H_2(z)", "G_2(z)")]:
        H = LESSON.given(system, z=CIRCLE, a=example.given("a"), b=example.given("b"))
        example.check(inverted, 1 / H, z=CIRCLE)


@pytest.mark.parametrize(("number", "least", "a"), [(7, [6, 1, -1], 1), (8, [4, 2, 1], [1, 0.75])])
def test_decompositions(number, least, a):
    example = LESSON.example(number).where(z=CIRCLE)
    assert abs(np.roots(least)).max() < 1
    example.check(r"H_{\min}(z)", response(least, a))
    example.check(r"H_{\mathrm{ap}}(z)", example.given("H(z)") / response(least, a))
    assert abs(example.given("H(z)")) == pytest.approx(abs(response(least, a)))


def test_the_filter_with_a_given_magnitude():
    example = LESSON.example(9).where(z=CIRCLE)
    power = abs(example.given(r"H_{\min}(z)", K=example.given("K"))) ** 2
    example.check(r"|H(e^{j\omega})|^2", power)
    example.check("H(z)H(z^{-1})", power)
