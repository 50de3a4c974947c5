"""Lesson 5: its results against NumPy and SciPy, and its demos."""

import numpy as np
import pytest
from scipy.signal import freqz, lfilter

from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Curve, Points


def roots(panel, marker):
    return np.array(next(mark.points for mark in panel.marks if isinstance(mark, Points) and mark.marker == marker))


def cut(d):
    points = np.array(d.scene.panels[1].marks[0].points)
    return points.real, points.imag


def peak(d):
    omega, height = cut(d)
    return abs(omega[height.argmax()]), height.max()


def test_the_cut_is_the_magnitude_of_the_dtft():
    d = demos.magnitude_surface()
    omega, height = cut(d)
    expected = abs(freqz([0, 1, -1], [1, -1.2732, 0.81], omega)[1])
    assert height == pytest.approx(expected, abs=1e-9)
    assert peak(d) == pytest.approx((np.pi / 4, 5.7), abs=0.03)
    d.set(decibel=True)
    assert cut(d)[1][expected > 0.2] == pytest.approx(20 * np.log10(expected[expected > 0.2]))


def test_a_pole_near_the_circle_raises_the_cut():
    d = demos.magnitude_surface()
    omega, before = cut(d)
    d.set(X="z^-1 (z^-1 - z^-2)/(1 - 1,2732 z^-1 + 0,81 z^-2)")
    assert np.interp(omega, *cut(d)) == pytest.approx(before)
    assert len(roots(d.scene.panels[0], "pole")) == 3
    d.set(X="(z - 1)/(z^2 - 1,4 z + 0,98)")
    assert peak(d)[1] == pytest.approx(abs(freqz([0, 1, -1], [1, -1.4, 0.98], 4096)[1]).max(), 0.01)
    assert peak(d)[1] / before.max() == pytest.approx(10, 0.1)


def test_the_distances_behind_the_peak():
    z = np.exp(1j * np.pi / 4)
    assert abs(z - np.array([1, 0.9 * z, 0.9 / z])) == pytest.approx([0.765, 0.1, 1.345], abs=5e-4)


def test_the_prediction_on_the_surface():
    omega, response = freqz([1, 0, 1], [1, -0.7], np.linspace(0, np.pi, 101))
    assert omega[abs(response).argmax()] == 0
    assert abs(response[[0, 50, 100]]) == pytest.approx([2 / 0.3, 0, 2 / 1.7])
    part = trial("5.8").parts["choice"]
    assert [part.options[letter] for letter in part.key] == [r"In $\omega = 0$."]


def test_turning_the_surface_hides_the_circle_behind_a_peak():
    def hidden(degrees):
        marks = figures.magnitude_relief("1/(z - 0,5)^2", degrees).panels[0].marks
        return np.isnan(next(m for m in marks if isinstance(m, Curve) and m.width == 3).points)

    # Items 0 and 180 are z = -1 and z = 1; at -90 degrees the viewer stands on the positive real axis.
    assert hidden(-90)[[0, 180]].tolist() == [True, False]
    assert hidden(90)[[0, 180]].tolist() == [False, True]


@pytest.mark.parametrize("decibel", [False, True])
@pytest.mark.parametrize("X", ["1", "z^3", "z/(z - 1)", "1/(z - 100)", "z/(z - j)", "1/(1 - z^-8)"])
def test_any_transform_has_a_surface(X, decibel):
    d = demos.magnitude_surface(X, decibel=decibel)
    assert np.isfinite(cut(d)[1]).all()
    assert ("illimitato" in d.scene.caption[0]) == (X in ("z/(z - 1)", "z/(z - j)", "1/(1 - z^-8)"))


@pytest.mark.parametrize("X", ["0", "", "z/(z - a)", "sin(z)", "z^-40", "10^400 z", "1/(z - 10^400)"])
def test_what_cannot_be_drawn_is_refused(X):
    d = demos.magnitude_surface()
    d.set(X=X)
    assert d.error


@pytest.mark.parametrize(("M", "a"), [(8, 0.8), (9, 0.8), (2, -0.5), (24, 1.2)])
def test_the_zeros_of_a_truncated_exponential_rebuild_its_samples(M, a):
    d = demos.truncated_exponential()
    d.set(M=M, a=a)
    zeros = roots(d.scene.panels[0], "zero")
    assert np.poly(zeros) == pytest.approx(a ** np.arange(M), 1e-5)
    assert np.isclose(zeros, -a).any() == (M % 2 == 0)
    assert roots(d.scene.panels[0], "pole").tolist() == [0]
    assert r"z \neq 0" in d.scene.caption[1]


@pytest.mark.parametrize("changes", [{"M": 1}, {"a": 0}])
def test_an_impulse_has_no_roots(changes):
    assert demos.truncated_exponential(**changes).scene.caption == ["$X(z) = 1$", "La ROC è tutto il piano."]


def test_the_map_of_the_damped_cosine():
    (panel,), n, z = figures.damped_cosine_map(0.8, 45).panels, np.arange(200), 1 + 0.7j
    value = np.prod(z - roots(panel, "zero")) / np.prod(z - roots(panel, "pole"))
    assert value == pytest.approx(np.sum(0.8**n * np.cos(np.pi * n / 4) * z**-n))


def test_the_factorisations():
    assert list(np.convolve([1, 1], [1, 1, 1])) == [1, 2, 2, 1]
    pole = max(np.roots([1, -1.2732, 0.81]), key=np.imag)
    assert (abs(pole), np.angle(pole)) == pytest.approx((0.9, np.pi / 4), abs=1e-3)


@pytest.mark.parametrize(
    ("b", "a", "gain", "zeros", "poles"),
    [
        ([1], [1, 0.6], 1, [0], [-0.6]),
        ([0, 0, 1, 2], [1, -2 / 3, 1 / 9], 1, [-2], [0, 1 / 3, 1 / 3]),
        ([2, -2], [1, -1 / 4, -1 / 8], 2, [0, 1], [1 / 2, -1 / 4]),
        ([2, -3, 1], [1], 2, [1, 1 / 2], [0, 0]),
        ([1, -3, 2], [1], 1, [1, 2], [0, 0]),
        ([0, 1, 1], np.convolve([1, -1 / 2], [1, 0, 4]), 1, [0, -1], [1 / 2, 2j, -2j]),
        ([1, 0, -4], [1, -2], 1, [-2], [0]),
        ([1, 1, 1, 1], [1], 1, [-1, 1j, -1j], [0, 0, 0]),
        ([0, 1], [1, 2, 5], 1, [0], [-1 + 2j, -1 - 2j]),
        ([1, 2, 2, 1], [1], 1, [-1, -0.5 + 0.75**0.5 * 1j, -0.5 - 0.75**0.5 * 1j], [0, 0, 0]),
    ],
)
def test_the_roots_of_the_examples_rebuild_their_coefficients(b, a, gain, zeros, poles):
    z = np.array([3, 0.4 + 0.7j, -1.5j])
    factored = gain * np.polyval(np.poly(zeros), z) / np.polyval(np.poly(poles), z)
    assert factored == pytest.approx(np.polyval(b[::-1], 1 / z) / np.polyval(a[::-1], 1 / z))


def test_the_sequences_read_from_a_map():
    n = np.arange(300)
    delayed, cosine = 5 * (-2 / 3) ** (n - 2) * (n >= 2), 13 * 0.72 ** (n / 2) * np.cos(np.pi * n / 4)
    assert lfilter([0, 0, 5], [1, 2 / 3], 1.0 * (n == 0)) == pytest.approx(delayed)
    assert np.poly([0.6 + 0.6j, 0.6 - 0.6j]) == pytest.approx([1, -1.2, 0.72])
    assert lfilter([13, -13 * 0.6], [1, -1.2, 0.72], 1.0 * (n == 0)) == pytest.approx(cosine)
    assert [delayed.sum(), cosine.sum()] == pytest.approx([3, 10])


def test_the_constant_term_of_a_conjugate_pair():
    assert complex(trial("5.5").parts["value"].key) == pytest.approx(np.poly([3 + 1j, 3 - 1j])[2])


def test_the_gain_that_gives_a_value():
    gain = float(trial("5.7").parts["value"].key)
    assert gain * np.poly([-1]).sum() / np.poly([1 + 2j, 1 - 2j]).sum() == pytest.approx(3)
