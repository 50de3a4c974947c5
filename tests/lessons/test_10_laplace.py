"""Lesson 10: its stated results, computed another way, and its demo."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.signal import bilinear, freqz, impulse

from tests.lessons.printed import Lesson
from tests.lessons.transforms import check_example, check_pair
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.controls import Button
from zcourse.widgets.marks import Curve, Points, Stems

LESSON = Lesson(10)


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
    example, n = LESSON.example(1), np.arange(120)
    for worked, omega in [("3/(3-2)", 0), ("3/(3+2)", np.pi), ("X(j)", np.pi / 2)]:
        example.check(worked, np.exp(-1j * omega * n) @ example.given("x(n)", n=n))


def test_sampled_damped_sine():
    example, n, z = LESSON.example(6), np.arange(200), 1.5j
    x = example.given("x_a(t)", t=n * example.given("T"))
    example.check("x(n)", x, n=n)
    example.check("X(z)", x @ z**-n, z=z, r=np.exp(-0.2), omega_0=np.pi / 4)


def test_sampled_double_pole():
    T, n, z = 0.3, np.arange(100), 1j
    x = impulse(([1], [1, 4, 4]), T=n * T)[1]
    LESSON.check_value("Tn(e^{pT})^nu(n)", x, T=T, p=-2, n=n)
    LESSON.check_value(r"\frac{Te^{pT}z}{(z-e^{pT})^2}", x @ z**-n, T=T, p=-2, z=z)


def test_sampled_damped_cosine():
    check_pair(LESSON.where(r=0.9, omega_0=2.0), r"r^n\cos(\omega_0n)u(n)")


def test_bilinear_angle_of_a_frequency():
    Omega = np.array([-40, 0.1, 5, 1000])
    section = LESSON.section("La trasformazione bilineare").where(T=0.3)
    z = section.value(r"z=\frac{1+sT/2}{1-sT/2}", s=1j * Omega)
    assert abs(z) == approx(1)
    section.check_some(r"\omega", np.angle(z), Omega=Omega)
    section.check_some(r"\Omega", Omega, omega=np.angle(z))
    section.check("s", 1j * Omega, z=z)


def test_tones_with_the_same_samples():
    tones = np.cos(2 * np.pi * np.outer([3000, 5000, 11000, 13000], np.arange(16)) / 8000)
    assert np.ptp(tones, axis=0) == approx(0, abs=1e-9)
    scene = figures.aliased_tones()
    for tone in marks(scene, 0, Curve):
        at_samples = np.interp(range(9), np.real(tone.points), np.imag(tone.points))
        assert at_samples == approx(marks(scene, 0, Stems)[0].values, abs=0.01)


def test_bilinear_example_and_its_warping():
    example, omega = LESSON.example(8), np.array([0.3, 1, 2])
    H = freqz(*bilinear([1], [1, 1], fs=1), omega)[1]
    example.check("H_a(s)", H, s=2j * np.tan(omega / 2))
    example.check("H(z)", H, z=np.exp(1j * omega))
    assert 2 * np.tan(example.given(r"\omega") / 2) == approx(1)


def test_keys_of_the_trials():
    n = np.arange(16)
    assert key("10.2") == approx(np.fft.ifft(1 + 6 * np.cos(2 * 2 * np.pi * n / 16))[2])
    assert np.exp(1j * key("10.3") * n) == approx(np.exp(2j * np.pi * 2000 * n / 6000))
    assert key("10.4") ** n == approx(np.exp((-4 + 1j * np.pi) * n / 2))
    assert key("10.6") == abs(np.fft.rfft(np.cos(2 * np.pi * 26 * np.arange(10) / 10))).argmax()
    assert np.roots(bilinear([1], [1, 6], fs=1)[1]) == approx([key("10.7")])


def test_two_sided_example():
    example, n = LESSON.example(2), np.arange(-60, 61)
    example.check_value(r"3/(5-4\cos\omega)", example.given("x(n)", n=n) @ np.exp(-0.7j * n), omega=0.7)
    check_example(example)


def test_sampled_exponentials():
    def x(t):
        return np.exp(-t) - np.exp(-2 * t)

    example, n, z = LESSON.example(5), np.arange(80), 0.9 + 0.4j
    example.check("X_a(s)", quad(lambda t: x(t) * np.exp(-3 * t), 0, 30)[0], s=3)
    example.check("X(z)", x(n * example.given("T")) @ z**-n, z=z)


def test_replica_formula_on_a_gaussian():
    T, Omega, n = 1.7, 1.1, np.arange(-20, 21)
    spectrum = np.sum(np.exp(-((n * T) ** 2) / 2 - 1j * Omega * n * T))
    LESSON.check(r"X(e^{j\Omega T})", spectrum, T=T, Omega=Omega, X_a=lambda s: np.sqrt(2 * np.pi) * np.exp(s**2 / 2))


def test_vibrating_beam():
    section = LESSON.section("Dove vanno i poli")
    pole = section.value(r"0.99e^{\pm j\pi/10}")[0]
    s = 1000 * np.log(pole)
    section.check_some("s", s, r=abs(pole), omega_0=np.angle(pole), T=1 / 1000)
    section.check(r"\sigma", s.real)
    section.check(r"\Omega", s.imag)
    section.check("f", s.imag / (2 * np.pi), Omega=s.imag)


@pytest.mark.parametrize("weights", [(1, 0), (1, -1)])
def test_replicas_miss_half_of_a_jump(weights):
    T, Omega, poles = 0.7, 1.1, np.array([-1, -2])
    n, k = np.arange(80), np.arange(-(10**5), 10**5 + 1)
    x = np.exp(np.outer(n * T, poles)) @ weights
    replicas = 1 / (1j * (Omega + 2 * np.pi * k[:, None] / T) - poles) @ weights
    added = LESSON.section("Il teorema del campionamento").value("1/2") * x[0]
    assert x @ np.exp(-1j * Omega * n * T) == approx(replicas.sum() / T + added, abs=1e-5)
