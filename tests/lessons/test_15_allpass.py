"""Lesson 15, checked against SciPy and direct computation."""

import numpy as np
import pytest
from scipy import integrate, linalg, signal

from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial

OMEGA = np.linspace(0, np.pi, 2001)


def curve(panel, at=-1):
    points = np.asarray(panel.marks[at].points)
    return points.real, points.imag


def delay(b, a, omega=OMEGA):
    return signal.group_delay((b, a), omega)[1]


def test_ideal_filters_pass_the_bands_of_the_table():
    levels = {panel.title: list(curve(panel)[1][::2]) for panel in figures.ideal_filters().panels}
    assert levels == {"Passa-basso": [1, 0], "Passa-alto": [0, 1], "Passa-banda": [0, 1, 0], "Elimina-banda": [1, 0, 1]}


def test_the_lowpass_is_a_butterworth_filter_that_meets_its_mask():
    omega, magnitude = curve(figures.lowpass_tolerances().panels[0], 3)
    assert magnitude == pytest.approx(abs(signal.freqz(*signal.butter(4, 0.3), omega)[1]), abs=1e-9)
    assert magnitude[omega <= np.pi / 4].min() > 0.88
    assert magnitude[omega >= np.pi / 2].max() < 0.12


@pytest.mark.parametrize("alpha", [0.5, -0.8])
def test_extremes_of_the_one_pole_filter(alpha):
    magnitude = abs(signal.freqz([1], [1, -alpha], OMEGA)[1])
    assert [magnitude.max(), magnitude.min()] == pytest.approx([1 / (1 - abs(alpha)), 1 / (1 + abs(alpha))])
    assert magnitude.argmax() == (0 if alpha > 0 else len(OMEGA) - 1)


def test_phase_and_delay_of_a_section():
    r, phi = 0.7, 1.1
    pole, psi = r * np.exp(1j * phi), OMEGA - phi
    b, a = [-pole.conjugate(), 1], [1, -pole]
    theta = -OMEGA - 2 * np.arctan(r * np.sin(psi) / (1 - r * np.cos(psi)))
    assert signal.freqz(b, a, OMEGA)[1] == pytest.approx(np.exp(1j * theta))
    assert delay(b, a) == pytest.approx((1 - r**2) / (1 - 2 * r * np.cos(psi) + r**2))
    assert delay([-0.5, 1], [1, -0.5])[[0, -1]] == pytest.approx([3, 1 / 3])


def test_the_three_properties_and_their_counterexample():
    d = np.poly([0.5 + 0.5j, 0.5 - 0.5j, -0.6])
    assert integrate.trapezoid(delay(d[::-1], d), OMEGA) == pytest.approx(3 * np.pi)
    for radius in (0.3, 0.9, 1.1, 3):
        z = radius * np.exp(1j * OMEGA)
        assert ((abs(np.polyval(d[::-1], z) / np.polyval(d, z)) < 1) == (radius > 1)).all()
    omega, phase = curve(figures.allpass_phase().panels[2])
    assert phase == pytest.approx(np.unwrap(np.angle(signal.freqz(d[::-1], d, omega)[1])))
    assert integrate.trapezoid(delay([-2, 1], [1, -2]), OMEGA) == pytest.approx(-np.pi)


def test_mirror_demo():
    d = demos.allpass_mirror()
    d.set(pole=0.5j, paired=False)
    assert d.scene.panels[0].marks[1].points == [2j]
    d.set(pole=0j, paired=True)
    assert curve(d.scene.panels[2])[1] == pytest.approx(2)
    for pole, words, turns in [
        (0.9j, "interno", r"-4 \pi"),
        (1j, "cancellano", "0"),
        (-1, "cancellano", "0"),
        (9, "esterno", r"4 \pi"),
    ]:
        d.set(pole=pole)
        assert words in d.scene.caption[1]
        assert d.scene.caption[0].endswith(f"= {turns}$")
    assert curve(d.scene.panels[2])[1].max() < 0


def test_equalizer_demo():
    d = demos.delay_equalizer()
    omega, alone = curve(d.scene.panels[1], 1)
    band = omega <= np.pi / 4
    assert alone[band] == pytest.approx(delay(*signal.butter(4, 0.3), omega[band]))
    d.set(pole=0j)
    assert curve(d.scene.panels[1])[1] == pytest.approx(alone + 2)
    d.set(pole=5 + 5j)
    assert (curve(d.scene.panels[1])[1] > alone).all()
    d.set(**d.scene.controls[1].changes)
    assert 0 < np.angle(d.parameters["pole"]) < np.pi / 4
    assert 0 < np.ptp(curve(d.scene.panels[1])[1][band]) < np.ptp(alone[band]) / 5


def test_the_suggested_pole_is_the_best_of_its_grid():
    band = np.linspace(0, np.pi / 4, 40)
    alone = delay(*signal.butter(4, 0.3), band)

    def ripple(pole):
        d = np.poly([pole, pole.conjugate()])
        return np.ptp(alone + delay(d[::-1], d, band))

    best = min((complex(x, y) / 50 for x in range(15, 40) for y in range(25)), key=ripple)
    assert demos.delay_equalizer().scene.controls[1].changes == {"pole": best}


@pytest.mark.parametrize(
    ("text", "d"), [("2 - z^-1 + z^-3", [2, -1, 0, 1]), ("7 + 2z^-1 + j z^-3", [7, 2, 0, 1j]), ("z^2 - 3z", [1, -3])]
)
def test_stability_demo_draws_the_roots(text, d):
    drawn = demos.algebraic_stability_test(text).scene.panels[1].marks[1].points
    assert d[0] * np.poly(drawn) == pytest.approx(d, abs=1e-7)


def test_roots_that_all_but_coincide_are_drawn_as_one():
    _, points, count = demos.algebraic_stability_test("(1 - j/2 z^-1)^3 + 10^-100 z^-3").scene.panels[1].marks
    assert (points.points, count.text) == ([0.5j], "(3)")


def test_the_triangle_holds_the_stable_quadratics():
    for d1, d2 in np.random.default_rng(0).uniform(-2.2, 2.2, (300, 2)):
        assert (abs(np.roots([1, d1, d2])).max() < 1) == (abs(d2) < 1 and abs(d1) < 1 + d2)


@pytest.mark.parametrize(
    ("d1", "d2", "k1"), [(-0.9, -0.5, "= 1{,}8"), (-1.8, 0.9, r"\approx 0{,}947"), (-1.5, 0.5, "= 1")]
)
def test_stability_demo_answers_the_predictions(d1, d2, k1):
    d = demos.algebraic_stability_test()
    d.set(D=f"1 + ({d1}) z^-1 + ({d2}) z^-2")
    assert d.scene.caption[0].endswith(f"{k1}$")
    assert ("non stabile" in d.scene.caption[1]) == (abs(np.roots([1, d1, d2])).max() > 1 - 1e-9)


@pytest.mark.parametrize("text", ["", "0", "3", "z", "1/(z - 2)", "1 + a z^-1", "1 + z^-40", "1 + 10^400 z^-1"])
def test_stability_demo_refuses_what_it_cannot_draw(text):
    d = demos.algebraic_stability_test()
    d.set(D=text)
    assert d.error


def test_a_narrow_peak_of_delay_is_drawn_at_full_height():
    d = demos.allpass_mirror()
    d.set(pole=0.999j, paired=False)
    assert curve(d.scene.panels[2])[1].max() == pytest.approx(1.999 / 0.001)


@pytest.mark.parametrize(
    ("k", "shown"), [("0,9999", "= 0{,}9999$"), ("1,0001", "= 1{,}0001$"), ("1", "= 1$"), ("(1 - 10^-30)", "< 1$")]
)
def test_rounding_does_not_contradict_the_verdict(k, shown):
    d = demos.algebraic_stability_test()
    d.set(D=f"1 - {k} z^-1")
    assert d.scene.caption[0].endswith(shown)


def key(name):
    return complex(trial(name).parts["value"].key)


def is_stable(d):
    return abs(np.roots(d)).max() < 1


def reflections(d):
    """k_m is the last coefficient of the order-m predictor of the process that 1/D colours."""
    h = signal.lfilter([1], d, signal.unit_impulse(2000))
    r = np.correlate(h, h, "full")[len(h) - 1 :]
    return [-linalg.solve_toeplitz(r[:m], r[1 : m + 1])[-1] for m in range(len(d) - 1, 0, -1)]


def test_samples_of_the_ideal_lowpass():
    def sample(n, cutoff):
        return integrate.quad(lambda omega: np.cos(omega * n), -cutoff, cutoff)[0] / (2 * np.pi)

    assert [sample(n, np.pi / 2) for n in range(4)] == pytest.approx([1 / 2, 1 / np.pi, 0, -1 / (3 * np.pi)])
    assert key("15.1") == pytest.approx(sample(-2, np.pi / 4))


def test_the_largest_bounded_real_gains():
    for b, a in [(0.4, [1, 0.6]), (2 * key("15.2"), [1, -0.2])]:
        assert abs(signal.freqz(b, a, OMEGA)[1]).max() == pytest.approx(1)


def test_the_second_order_allpass():
    d = np.poly([0.5 + 0.5j, 0.5 - 0.5j])
    assert d == pytest.approx([1, -1, 0.5])
    assert d[::-1] / d[-1] == pytest.approx(np.poly([1 + 1j, 1 - 1j]))


def test_delays_of_real_sections():
    assert delay([-0.5, 1], [1, -0.5], [np.pi / 2]) == pytest.approx([3 / 5])
    assert delay([-0.7, 1], [1, -0.7], [0, np.pi]) == pytest.approx([5.7, 0.18], rel=0.03)


def test_the_equalizer_is_the_one_written_down():
    b, a = signal.butter(4, 0.3)
    assert b == pytest.approx(0.0186 * np.poly([-1] * 4), rel=3e-3)
    assert a == pytest.approx(np.convolve([1, -0.673, 0.145], [1, -0.898, 0.527]), abs=1e-3)
    assert delay(b, a, [0, np.pi / 4]).round(1).tolist() == [2.6, 4.4]
    omega, total = curve(figures.delay_equalizer_cascade().panels[1])
    band = omega[omega < 1]
    assert total[: len(band)] == pytest.approx(delay(b, a, band) + delay([0.29, -1, 1], [1, -1, 0.29], band))


def test_reflection_coefficients_of_the_examples():
    assert reflections([1, -0.5, 0, 0.5]) == pytest.approx([1 / 2, 1 / 3, -1 / 2])
    assert reflections([1, -1.8, 0.9]) == pytest.approx([0.9, -18 / 19])
    assert reflections([1, 0.5, -0.25])[-1] == pytest.approx(key("15.6"))


def test_the_range_of_a_gain():
    for K in np.arange(-3.005, 3, 0.01):
        assert is_stable([1, -1, K, -0.5]) == is_stable([1, (2 * K - 4) / 3, (4 * K - 2) / 3]) == (0.5 < K < 1.25)


@pytest.mark.parametrize(("numerator", "passes"), [([1, -2, 3], True), ([-1, 2, -3], True), ([1, 2, 3], False)])
def test_which_numerators_make_an_allpass(numerator, passes):
    magnitude = abs(signal.freqz(numerator, [3, -2, 1])[1])
    assert np.allclose(magnitude, 1) == passes
    assert magnitude[0] == pytest.approx(1 if passes else 3)
