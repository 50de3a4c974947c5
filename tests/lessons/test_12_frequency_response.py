"""Lesson 12: its stated results, computed another way, and its demo."""

import numpy as np
import pytest
from pytest import approx
from scipy.signal import freqz, group_delay, lfilter

from tests.lessons.latex import sequence
from tests.lessons.printed import Lesson, cells
from zcourse import demos, figures
from zcourse.errors import ZCourseError
from zcourse.gallery.lesson12_frequency_response import _noisy_tune
from zcourse.widgets.marks import Area, Arrow, Curve, Handle, Text

LESSON = Lesson(12)

W = np.linspace(0.05, 3, 40)
Z = np.exp(1j * W)


def control(demo, label):
    return next(control for control in demo.scene.controls if control.label == label)


def curve(scene, panel):
    return np.array(next(m.points for m in scene.panels[panel].marks if isinstance(m, Curve) and m.color == "blue"))


def level(sound, hertz):
    x = np.array(sound.samples()[sound.rate : 3 * sound.rate])
    return abs(np.mean(x * np.exp(-2j * np.pi * hertz * np.arange(x.size) / sound.rate)))


def band(scene):
    (area,) = (mark for mark in scene.panels[1].marks if isinstance(mark, Area))
    return np.real(area.points)[:2]


def test_running_example():
    H, n = freqz([1, 1], [3, -1], W)[1], np.arange(20)
    assert abs(H) ** 2 == approx((1 + np.cos(W)) / (5 - 3 * np.cos(W)))
    assert band(figures.half_power_band("(z + 1)/(3z - 1)")) == approx([0, 0.927], abs=0.003)
    y = lfilter([1, 1], [3, -1], 2 + 5 * np.cos(np.pi * n / 2) + 3 * (-1) ** n)
    transient = y - 2 - 5**0.5 * np.cos(np.pi * n / 2 - np.arctan(2))
    assert transient == approx(transient[0] / 3.0**n)
    marks = figures.response_vectors("(z + 1)/(3z - 1)").panels[0].marks
    vectors = [mark.head - mark.tail for mark in marks if isinstance(mark, Arrow)]
    assert np.abs(vectors) == approx([2**0.5, 10**0.5 / 3])
    assert np.angle(vectors, deg=True) == approx([45, 108.4], abs=0.05)
    assert [mark.text for mark in marks if isinstance(mark, Text)] == ["≈ 1,41", "45°", "≈ 1,05", "≈ 108,4°"]
    assert group_delay(([0, 0, 1, 1], [3, -1]), [np.pi / 2])[1] == approx(2.4)


def test_output_settles_on_the_drawn_sinusoid():
    before, after = figures.settling_sinusoid().panels
    (steady, y), x = after.marks, before.marks[0].values
    assert y.values == approx(lfilter([0.2], [1, -0.8], x))
    assert y.values[20:] == approx(np.interp(y.indices[20:], np.real(steady.points), np.imag(steady.points)), abs=0.005)


def test_phase_in_the_second_quadrant():
    example = LESSON.example(2)
    at_one, at_j = example.given("H(z)", z=np.array([1, 1j]))
    example.check("H(1)", at_one)
    example.check("H(j)", at_j)
    example.check("|H(j)|", abs(at_j))
    example.check(r"\theta(\pi/2)", np.angle(at_j))


def test_squared_magnitude_of_a_trinomial():
    c = [2, -3, 5]
    formula = r"c_0^2+c_1^2+c_2^2+2(c_0c_1+c_1c_2)\cos\omega+2c_0c_2\cos2\omega"
    LESSON.check_value(formula, abs(freqz(c, 1, W)[1]) ** 2, c=c, omega=W)


def test_sketch_of_a_resonator():
    b, a = [0.095, 0, -0.095], [1, -0.9, 0.81]
    assert abs(freqz(b, a, [0, np.pi / 3, np.pi / 2, np.pi])[1]) == approx([0, 1, 0.21, 0], abs=0.005)
    assert abs(np.exp(1j * np.pi / 3) - np.sort_complex(np.roots(a))) == approx([1.646, 0.1], abs=5e-4)
    scene = figures.half_power_band("0,095 (1 - z^-2)/(1 - 0,9z^-1 + 0,81z^-2)")
    assert np.ptp(band(scene)) == approx(0.2, abs=0.01)
    drawn = curve(scene, 2)[5:-5]
    assert 10 ** (drawn.imag / 20) == approx(abs(freqz(b, a, drawn.real)[1]))


def test_exam_problem():
    example, b, a, n = LESSON.example(8), [1, -1], [1, 0, 0.5], np.arange(120)
    example.check("H(z)", freqz(b, a, W)[1], z=Z)
    example.check(r"|H(e^{j\omega})|^2", abs(freqz(b, a, W)[1]) ** 2, omega=W)
    for name, omega in [("H(1)", 0), ("H(j)", np.pi / 2), ("H(-1)", np.pi)]:
        example.check(name, freqz(b, a, [omega])[1][0])
    x = example.given("x(n)", n=n)
    y = lfilter(b, a, x)
    example.check("y(n)", y, n=n, x=sequence(x), y=sequence(y))
    example.check("y_r(n)", y[100:], n=n[100:])


def test_arctangent_loses_half_turns():
    scene = figures.phase_branches("z^-1")
    assert [np.interp(0.75 * np.pi, phase.real, phase.imag) for phase in (curve(scene, 0), curve(scene, 1))] == approx(
        [np.pi / 4, -3 * np.pi / 4], abs=0.01
    )


def test_delay_of_one_root():
    section = LESSON.section("Il ritardo di gruppo").where(omega=W, z=Z)
    pole = r"\frac{r\cos(\omega-\omega_0)-r^2}{1-2r\cos(\omega-\omega_0)+r^2}"
    section.check_value(pole, group_delay(([1], [1, -0.8 * np.exp(1j)]), W)[1], r=0.8, omega_0=1)
    section.check_value(cells(section.row(r"$1 \pm z^{-1}$").text)[1], group_delay(([1, -1], [1]), W)[1])
    section.check_value(r"\operatorname{Re}[z/(z-p)]", group_delay(([0, 1], [1, -0.6j]), W)[1], p=0.6j)
    section.check_value(r"-\operatorname{Re}[z/(z-q)]", group_delay(([1, -0.6j], [1]), W)[1] - 1, q=0.6j)
    section.check(r"\tau_g(0)", group_delay(([1, -0.5], [1]), [0.0])[1][0])


@pytest.mark.parametrize("a", [0.8, -0.5])
def test_phase_and_delay_of_a_real_pole(a):
    section = LESSON.section("Il ritardo di gruppo").where(omega=W, a=a)
    section.check(r"\theta(\omega)", np.angle(freqz([1], [1, -a], W)[1]))
    section.check(r"\tau_g(\omega)", group_delay(([1], [1, -a]), W)[1])
    section.check("1/(z-a)", freqz([0, 1], [1, -a], W)[1], z=Z)


def test_vectors_to_the_peak_of_the_resonator():
    example = LESSON.example(5)
    roots = [1, -1, *sorted(np.roots([1, -0.9, 0.81]), key=np.imag, reverse=True)]
    example.check("H(z)", np.prod(2 - np.array(roots[:2])) / np.prod(2 - np.array(roots[2:])), z=2, G=1)
    for row, root in zip(example.table(r"\sqrt3")[1:], roots, strict=True):
        vector = np.exp(1j * np.pi / 3) - root
        assert [example.value(cell) for cell in row] == approx([root, vector, abs(vector)], abs=5e-4), row


def test_burst_is_late_by_the_group_delay():
    y = curve(figures.delayed_burst("1/(1 - 0,9z^-1 + 0,81z^-2)", np.pi / 3), 0)
    delay = group_delay(([1], [1, -0.9, 0.81]), [np.pi / 3])[1][0]
    assert np.average(y.real, weights=y.imag**2) == approx(delay, rel=0.06)


def test_notch_figures():
    example, f = LESSON.example(7), np.arange(0, 1000, 0.25)
    angle, r, z = example.given(r"\omega_0"), example.value("r=0.95"), np.exp(2j * np.pi * f / 2000)
    above, below = (np.poly(radius * np.exp([1j * angle, -1j * angle])) for radius in (1, r))
    H = freqz(above, below, f, fs=2000)[1]
    example.check("H(z)", H, z=z, G=1, r=r, omega_0=angle)
    example.check("D(z)", np.polyval(below[::-1], 1 / z), z=z)
    example.check("N(1)", above.sum())
    example.check_some("G", 1 / above.sum())
    example.check_some("G", 1 / H[0])
    example.check("H(-1)", np.polyval(above, -1) / above.sum(), abs(H[-1] / H[0]))
    assert f[abs(H).argmin()] == 100
    assert np.ptp(f[abs(H) < abs(H[-1]) / 2**0.5]) == approx(example.given(r"0.1f_c/(2\pi)", f_c=2000), abs=1.5)


def test_editor_agrees_with_scipy():
    scene = demos.pole_zero_editor(poles=(0.5 - 0.6j, -0.3), zeros=(1.2j,)).scene
    b, a = np.poly([1.2j, -1.2j]), np.poly([0.5 + 0.6j, 0.5 - 0.6j, -0.3])
    size, phase, delay = (curve(scene, at) for at in (1, 2, 3))
    assert size.imag * np.exp(1j * phase.imag) == approx(freqz(b, a, size.real)[1])
    assert delay.imag == approx(group_delay((b, a), delay.real)[1])


def test_adding_and_removing():
    d = demos.pole_zero_editor()
    for label, counts in (("Aggiungi polo", (2, 1)), ("Aggiungi zero", (2, 2)), ("Togli polo", (1, 2))):
        d.set(**control(d, label).changes)
        assert (len(d.parameters["poles"]), len(d.parameters["zeros"])) == counts
    plane = d.scene.panels[0]
    assert plane.adds_to == "zeros"
    assert [(m.name, m.index) for m in plane.marks if isinstance(m, Handle) and m.removable] == [
        ("zeros", 0),
        ("zeros", 1),
        ("poles", 0),
    ]
    for label in ("Togli zero", "Togli polo") * 3:
        d.set(**control(d, label).changes)
    assert curve(d.scene, 1).imag == approx(1)
    assert control(d, "Ascolta l'uscita").samples() == approx(control(d, "Ascolta l'ingresso").samples())


def test_notches_remove_the_hum_and_keep_the_tune():
    d = demos.pole_zero_editor()
    before, after = control(d, "Ascolta l'ingresso"), control(d, "Ascolta l'uscita")
    assert level(after, 100) < level(before, 100) / 100
    assert level(after, 300) > level(before, 300) / 2
    d.set(**control(d, "Doppio notch").changes)
    after = control(d, "Ascolta l'uscita")
    assert np.angle(d.parameters["zeros"][1]) == approx(0.3 * np.pi)
    assert level(after, 300) < level(before, 300) / 100
    assert 1 < level(after, 880) / level(before, 880) < 1.5


def test_the_sound_is_the_filtered_tune_interpolated():
    d = demos.pole_zero_editor(poles=(0.5 + 0.6j, -0.3), zeros=(1.2j,))
    x, y = (np.array(control(d, label).samples()) for label in ("Ascolta l'ingresso", "Ascolta l'uscita"))
    tune = np.array(_noisy_tune())
    output = lfilter(np.poly([1.2j, -1.2j]), np.poly([0.5 + 0.6j, 0.5 - 0.6j, -0.3]), tune)
    for heard, samples in ((x, tune), (y, output)):
        assert abs(heard - 4 * np.fft.irfft(np.fft.rfft(samples), 4 * samples.size)).max() < 1e-12


def test_closer_pole_narrows_the_notch_and_delays_more():
    wide, narrow = (demos.pole_zero_editor((r * 1j,), (1j,)).scene for r in (0.7, 0.95))
    assert (curve(narrow, 1).imag < 0.7).sum() < (curve(wide, 1).imag < 0.7).sum()
    assert curve(narrow, 3).imag.max() > curve(wide, 3).imag.max()


@pytest.mark.parametrize("pole", [1, 0.6 + 0.8j, 1.2j])
def test_unstable_filter_is_not_played(pole):
    d = demos.pole_zero_editor(poles=(pole,))
    assert "instabile" in d.scene.caption[0]
    with pytest.raises(ZCourseError, match="instabile"):
        control(d, "Ascolta l'uscita").samples()
    d.set(zeros=(pole,))
    assert curve(d.scene, 1).imag == approx(1)


def test_any_drag_draws_and_bad_roots_are_refused():
    d = demos.pole_zero_editor()
    spots = (0j, 1, -1, 1j, 0.999, -1.3 + 1.3j)
    for pole in spots:
        for zero in spots:
            d.set(poles=(pole,), zeros=(zero, zero), frequency=float(zero == -1))
            assert not d.error
            assert "nan" not in d.scene.caption[0]
    for poles in ((0.1,) * 7, (np.nan,), 0.5, ("x",)):
        d.set(poles=poles)
        assert d.error


@pytest.mark.parametrize("text", ["10^400", "z - 15*10^307*(1 + j)"])
@pytest.mark.parametrize("name", ["half_power_band", "magnitude_relief"])
def test_numbers_past_a_float_are_refused(name, text):
    with pytest.raises(ZCourseError):
        getattr(figures, name)(text)
