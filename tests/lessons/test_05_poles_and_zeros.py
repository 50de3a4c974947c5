"""Lesson 5: its results against NumPy and SciPy, and its demos."""

import numpy as np
import pytest
from scipy.signal import freqz, lfilter

from tests.lessons.printed import Lesson
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.marks import Curve, Points

LESSON = Lesson(5)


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
    example, z = LESSON.example(12), np.exp(1j * np.pi / 4)
    example.check(r"\sqrt{(1-0.707)^2+0.707^2}", abs(0.707 + 0.707j - 1))
    example.check("1-0.9", abs(z - 0.9 * z))
    example.check(r"\sqrt{1^2+0.9^2}", abs(z - 0.9 / z))
    assert example.value(r"0.765/(0.1\cdot1.345)\approx5.7") == pytest.approx(abs(example.given("X(z)", z=z)), 0.01)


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


def test_the_poles_of_the_surface():
    example = LESSON.example(12)
    pole = example.given("r") * np.exp(1j * example.value(r"\omega_0\approx\pi/4"))
    assert abs(example.given("X(z)", z=pole)) > 1000


@pytest.mark.parametrize(
    ("number", "gain", "zeros", "poles"),
    [
        (1, 1, ["z=0"], ["z=-0.6"]),
        (2, 1, ["-2"], ["0", r"\frac13", r"\frac13"]),
        (3, 2, ["0", "1"], [r"\frac12", r"-\frac14"]),
        (5, 1, ["0", "-1"], [r"\frac12", "2j", "-2j"]),
        (7, 1, ["-1", "j", "-j"], ["0", "0", "0"]),
        (9, 1, ["z=-1", r"-\frac12\pm j\frac{\sqrt3}{2}"], ["0", "0", "0"]),
    ],
)
def test_the_roots_of_the_examples_rebuild_their_transforms(number, gain, zeros, poles):
    example, z = LESSON.example(number), np.array([3, 0.4 + 0.7j, -1.5j])
    above, below = (np.poly(np.hstack([example.value(root) for root in roots])) for roots in (zeros, poles))
    example.check("X(z)", gain * np.polyval(above, z) / np.polyval(below, z), z=z)


def test_factors_worked_by_hand():
    z = 0.4 + 0.7j
    LESSON.example(3).check_value(r"2(z-1)(z-\frac12)", LESSON.example(3).value("2z^2-3z+1", z=z), z=z)
    LESSON.example(4).check("(1-z^{-1})(1-2z^{-1})", np.polyval(np.poly([1, 2]), z) / z**2, z=z)
    LESSON.example(6).check("X(z)", (z + 2) / z, z=z)
    poles = LESSON.example(8).given(r"\frac{-2\pm\sqrt{4-20}}{2}")
    LESSON.example(8).check("X(z)", z / np.prod(z - poles), z=z)


def test_the_sequences_read_from_a_map():
    n, z = np.arange(-3, 200), 1 + 0.7j
    example = LESSON.example(10).where(n=n, z=z, G=LESSON.example(10).given("G"))
    example.check("X(z)", np.sum(example.given("x(n)") * z**-n))
    example.check("X(1)", example.given("x(n)").sum())
    poles = LESSON.example(11).value(r"0.6\pm0.6j")
    example = LESSON.example(11).where(n=n, z=z, G=LESSON.example(11).given("G"), r=abs(poles[0]), omega_0=np.pi / 4)
    example.check("x(n)", lfilter([13, -13 * 0.6], np.poly(poles), 1.0 * (n == 0)))
    example.check("X(z)", np.sum(example.given("x(n)") * z**-n))
    example.check("X(1)", example.given("x(n)").sum())


def test_the_constant_term_of_a_conjugate_pair():
    assert complex(trial("5.5").parts["value"].key) == pytest.approx(np.poly([3 + 1j, 3 - 1j])[2])


def test_the_gain_that_gives_a_value():
    gain = float(trial("5.7").parts["value"].key)
    assert gain * np.poly([-1]).sum() / np.poly([1 + 2j, 1 - 2j]).sum() == pytest.approx(3)
