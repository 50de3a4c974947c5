"""Lesson 15, checked against SciPy and direct computation."""

import numpy as np
import pytest
from scipy import integrate, linalg, signal

from tests.lessons.printed import Lesson
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial

LESSON = Lesson(15, omega=np.linspace(0, np.pi, 2001))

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


@pytest.mark.parametrize("a", [0.5, -0.8])
def test_extremes_of_the_one_pole_filter(a):
    example, magnitude = LESSON.example(3).where(a=a, K=-2), abs(signal.freqz([-2], [1, -a], OMEGA)[1])
    example.check(r"|H(e^{j\omega})|^2", magnitude**2)
    example.check_value(r"\frac{|K|}{1+|a|}", magnitude.min())
    example.check_value(r"\frac{|K|}{1-|a|}", magnitude.max())
    assert magnitude.argmax() == (0 if a > 0 else len(OMEGA) - 1)


def test_phase_and_delay_of_a_section():
    lesson, pole = LESSON.where(r=0.7, omega_0=1.1), 0.7 * np.exp(1.1j)
    b, a = [-pole.conjugate(), 1], [1, -pole]
    lesson.check(r"\theta(\omega)", np.unwrap(np.angle(signal.freqz(b, a, OMEGA)[1])))
    lesson.check(r"\tau_g(\omega)", delay(b, a))
    LESSON.check(r"\tau_g(\omega)", delay([0.4, 1], [1, 0.4]), a=-0.4)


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
    a_1, a_2 = np.random.default_rng(0).uniform(-2.2, 2.2, (2, 300))
    section = LESSON.section("Per quali guadagni è stabile").where(a_1=a_1, a_2=a_2)
    stable = [is_stable([1, *point]) for point in zip(a_1, a_2, strict=True)]
    for conditions in (["|a_2|<1", "|a_1|<1+a_2"], ["a_2<1", "1+a_1+a_2>0", "1-a_1+a_2>0"]):
        assert list(np.all([section.holds(condition) for condition in conditions], axis=0)) == stable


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
    example = LESSON.example(4).where(z=np.exp(1j * OMEGA))
    pole = example.given("p")
    d = np.poly([pole, pole.conjugate()])
    example.check("D(z)", signal.freqz(d, 1, OMEGA)[1], p=pole)
    example.check(r"H_{\mathrm{ap}}(z)", signal.freqz(d[::-1], d, OMEGA)[1])
    example.check(r"1\pm j", sorted(np.roots(d[::-1]), key=np.imag, reverse=True))


def test_delays_of_real_sections():
    example = LESSON.example(5)
    a = example.given("a")
    for name, omega in [(r"\tau_g(0)", 0), (r"\tau_g(\frac\pi2)", np.pi / 2), (r"\tau_g(\pi)", np.pi)]:
        example.check(name, delay([-a, 1], [1, -a], [omega])[0])
    section = LESSON.section("Un passa-tutto si sente")
    a = section.given("a")
    for worked, omega in [("1.7/0.3", 0), ("0.3/1.7", np.pi)]:
        section.check(worked, delay([-a, 1], [1, -a], [omega])[0])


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
    example, gains = LESSON.example(8), np.arange(-3.005, 3, 0.02)
    example.check("D(z)", np.polyval([-0.5, 3, -1, 1], 1 / 2), z=2, K=3)
    stable = [is_stable([1, -1, K, -0.5]) for K in gains]
    reduced = zip(example.given("a_1", K=gains), example.given("a_2", K=gains), strict=True)
    assert [is_stable([1, *row]) for row in reduced] == stable
    assert list(example.holds(r"\frac12<K<\frac54", K=gains)) == stable


def test_which_numerators_make_an_allpass():
    section = LESSON.section("Filtri passa-tutto").where(z=np.exp(1j * OMEGA))
    below = section.value("3-2z^{-1}+z^{-2}")
    *passing, (other, at_one) = section.table("1-2z^{-1}+3z^{-2}")[1:]
    for above, _ in passing:
        assert abs(section.value(above) / below) == pytest.approx(1), above
    section.check_value(at_one, (section.value(other) / below)[0])
