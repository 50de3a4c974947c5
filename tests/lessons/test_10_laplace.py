"""Lesson 10: its stated results, computed another way, and its demo."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.signal import bilinear, freqz, impulse, lfilter

from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Button, Curve, Points, Stems


def marks(scene, panel, kind):
    return [mark for mark in scene.panels[panel].marks if isinstance(mark, kind)]


@pytest.mark.parametrize(
    ("s", "z", "words"),
    [
        (0j, 1, "sulla"),
        (2j * np.pi, -1, "sulla"),
        (-2j * np.pi, -1, "sulla"),
        (1j * np.pi, 1j, "sulla"),
        (2 * np.log(0.8) + 0j, 0.8, "dentro"),
        (2 * np.log(0.8) + 1j * np.pi, 0.8j, "dentro"),
        (2 * np.log(1.1) + 1j * np.pi, 1.1j, "fuori"),
    ],
)
def test_table_of_the_map(s, z, words):
    scene = demos.s_to_z(s, T=0.5).scene
    assert marks(scene, 1, Points)[0].points == approx([z])
    assert words in scene.caption[0]


def test_alias_passes_through_the_same_samples():
    d = demos.s_to_z()
    assert "0,717" in d.scene.caption[1]
    samples = marks(d.scene, 2, Stems)[0].values
    assert samples == approx(np.exp(-0.2 * np.arange(9)) * np.cos(7 * np.arange(9)))
    d.set(**[c for c in d.scene.controls if isinstance(c, Button)][1].changes)
    assert d.parameters["s"] == approx(-0.2 + (7 - 2 * np.pi) * 1j)
    assert marks(d.scene, 2, Stems)[0].values == approx(samples)
    assert "Aliasing" not in d.scene.caption[1]


def test_longer_period_pulls_z_in_and_bad_period_is_refused():
    d = demos.s_to_z()
    d.set(T=2.0)
    assert abs(marks(d.scene, 1, Points)[0].points[0]) == approx(np.exp(-0.4))
    d.set(T=0)
    assert "periodo" in d.error


def test_drawn_spectrum_is_the_sum_of_the_series():
    curve = np.array(marks(figures.frequency_circle(), 1, Curve)[0].points)
    n = np.arange(60)
    assert curve.imag == approx(abs(np.exp(-2j * np.pi * np.outer(curve.real, n)) @ 0.5**n))


def key(name):
    return complex(trial(name).parts["value"].key)


def test_values_of_a_spectrum():
    n = np.arange(120)
    assert np.exp(-1j * np.outer([0, np.pi, np.pi / 2], n)) @ (2 / 3) ** n == approx([3, 3 / 5, (9 - 6j) / 13])


def test_sampled_damped_sine():
    t = np.arange(20) / 1000
    x = lfilter([0, 0.579], [1, -1.158, 0.670], t == 0)
    assert x == approx(np.exp(-200 * t) * np.sin(250 * np.pi * t), abs=2e-3)


def test_sampled_double_pole():
    T, n = 0.3, np.arange(20)
    a = np.exp(-2 * T)
    assert lfilter([0, T * a], np.poly([a, a]), n == 0) == approx(impulse(([1], [1, 4, 4]), T=n * T)[1])


def test_sampled_damped_cosine():
    r, angle, n = 0.9, 2.0, np.arange(20)
    x = lfilter([1, -r * np.cos(angle)], [1, -2 * r * np.cos(angle), r**2], n == 0)
    assert x == approx(r**n * np.cos(angle * n))


def test_bilinear_angle_of_a_frequency():
    T, Omega = 0.3, np.array([-40, 0.1, 5, 1000])
    z = (1 + 1j * Omega * T / 2) / (1 - 1j * Omega * T / 2)
    assert z == approx(np.exp(2j * np.arctan(Omega * T / 2)))
    assert 2 / T * (z - 1) / (z + 1) == approx(1j * Omega)


def test_tones_with_the_same_samples():
    tones = np.cos(2 * np.pi * np.outer([3000, 5000, 11000, 13000], np.arange(16)) / 8000)
    assert np.ptp(tones, axis=0) == approx(0, abs=1e-9)
    scene = figures.aliased_tones()
    for tone in marks(scene, 0, Curve):
        at_samples = np.interp(range(9), np.real(tone.points), np.imag(tone.points))
        assert at_samples == approx(marks(scene, 0, Stems)[0].values, abs=0.01)


def test_bilinear_example_and_its_warping():
    omega = np.array([0.3, 0.9273, 2])
    assert freqz([1, 1], [3, -1], omega)[1] == approx(1 / (1 + 2j * np.tan(omega / 2)))
    assert 2 * np.tan(omega[1] / 2) == approx(1, abs=1e-4)


def test_keys_of_the_trials():
    n = np.arange(16)
    assert key("10.2") == approx(np.fft.ifft(1 + 6 * np.cos(2 * 2 * np.pi * n / 16))[2])
    assert np.exp(1j * key("10.3") * n) == approx(np.exp(2j * np.pi * 2000 * n / 6000))
    assert key("10.4") ** n == approx(np.exp((-4 + 1j * np.pi) * n / 2))
    assert key("10.6") == abs(np.fft.rfft(np.cos(2 * np.pi * 26 * np.arange(10) / 10))).argmax()
    assert np.roots(bilinear([1], [1, 6], fs=1)[1]) == approx([key("10.7")])


def test_two_sided_example():
    n = np.arange(-60, 61)
    assert np.sum(0.5 ** abs(n) * np.exp(-0.7j * n)) == approx(3 / (5 - 4 * np.cos(0.7)))


def test_sampled_exponentials():
    assert quad(lambda t: (np.exp(-t) - np.exp(-2 * t)) * np.exp(-3 * t), 0, 30)[0] == approx(1 / (4 * 5))
    n, z = np.arange(80), 0.9 + 0.4j
    t = n * np.log(2)
    assert np.sum((np.exp(-t) - np.exp(-2 * t)) * z**-n) == approx(z / 4 / ((z - 0.5) * (z - 0.25)))


def test_replica_formula_on_a_gaussian():
    T, Omega, k = 1.7, 1.1, np.arange(-20, 21)
    replicas = np.sqrt(2 * np.pi) * np.exp(-((Omega + 2 * np.pi * k / T) ** 2) / 2)
    assert np.sum(np.exp(-((k * T) ** 2) / 2 - 1j * Omega * k * T)) == approx(replicas.sum() / T)


def test_vibrating_beam():
    s = 1000 * np.log(0.99 * np.exp(1j * np.pi / 10))
    assert (s.imag / (2 * np.pi), s.real) == approx((50, -10), rel=0.01)


@pytest.mark.parametrize("weights", [(1, 0), (1, -1)])
def test_replicas_miss_half_of_a_jump(weights):
    T, Omega, poles = 0.7, 1.1, np.array([-1, -2])
    n, k = np.arange(80), np.arange(-(10**5), 10**5 + 1)
    x = np.exp(np.outer(n * T, poles)) @ weights
    replicas = 1 / (1j * (Omega + 2 * np.pi * k[:, None] / T) - poles) @ weights
    assert x @ np.exp(-1j * Omega * n * T) - replicas.sum() / T == approx(x[0] / 2, abs=1e-5)
