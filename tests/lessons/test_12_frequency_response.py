"""Lesson 12: its stated results, computed another way, and its demo."""

import numpy as np
import pytest
from pytest import approx
from scipy.signal import freqz, group_delay, lfilter

from zcourse import demos, figures
from zcourse.errors import ZCourseError
from zcourse.gallery.lesson12_frequency_response import _noisy_tune
from zcourse.widgets.scene import Area, Arrow, Curve, Handle, Text

W = np.linspace(0.05, 3, 40)


def control(demo, label):
    return next(each for each in demo.scene.controls if each.label == label)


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
    assert freqz([1, -3], [2, 1], [0, np.pi / 2])[1] == approx([-2 / 3, 2**0.5 * np.exp(1.713j)], abs=1e-3)


def test_squared_magnitude_of_a_trinomial():
    a, b, c = 2, -3, 5
    formula = a * a + b * b + c * c + 2 * (a * b + b * c) * np.cos(W) + 2 * a * c * np.cos(2 * W)
    assert abs(freqz([a, b, c], 1, W)[1]) ** 2 == approx(formula)


def test_sketch_of_a_resonator():
    b, a = [0.095, 0, -0.095], [1, -0.9, 0.81]
    assert abs(freqz(b, a, [0, np.pi / 3, np.pi / 2, np.pi])[1]) == approx([0, 1, 0.21, 0], abs=0.005)
    assert abs(np.exp(1j * np.pi / 3) - np.sort_complex(np.roots(a))) == approx([1.646, 0.1], abs=5e-4)
    scene = figures.half_power_band("0,095 (1 - z^-2)/(1 - 0,9z^-1 + 0,81z^-2)")
    assert np.ptp(band(scene)) == approx(0.2, abs=0.01)
    drawn = curve(scene, 2)[5:-5]
    assert 10 ** (drawn.imag / 20) == approx(abs(freqz(b, a, drawn.real)[1]))


def test_exam_problem():
    b, a, n = [1, -1], [1, 0, 0.5], np.arange(120)
    assert abs(freqz(b, a, W)[1]) ** 2 == approx((2 - 2 * np.cos(W)) / (5 / 4 + np.cos(2 * W)))
    assert freqz(b, a, [0, np.pi / 2, np.pi])[1] == approx([0, 2 + 2j, 4 / 3])
    y = lfilter(b, a, 5 + 2 * np.sin(np.pi * n / 2) + 3 * (-1) ** n)
    assert y[100:] == approx((4 * 2**0.5 * np.sin(np.pi * n / 2 + np.pi / 4) + 4 * (-1) ** n)[100:], abs=1e-9)


def test_arctangent_loses_half_turns():
    scene = figures.phase_branches("z^-1")
    assert [np.interp(0.75 * np.pi, each.real, each.imag) for each in (curve(scene, 0), curve(scene, 1))] == approx(
        [np.pi / 4, -3 * np.pi / 4], abs=0.01
    )


def test_delay_of_one_root():
    r, cos = 0.8, np.cos(W - 1)
    assert group_delay(([1], [1, -r * np.exp(1j)]), W)[1] == approx((r * cos - r * r) / (1 - 2 * r * cos + r * r))
    assert group_delay(([1, -np.exp(1j)], [1]), W)[1] == approx(0.5)
    z = np.exp(1j * W)
    assert group_delay(([0, 1], [1, -0.6j]), W)[1] == approx((z / (z - 0.6j)).real)
    assert group_delay(([1, -0.5], [1]), [0.0])[1] == approx(-1)


@pytest.mark.parametrize("a", [0.8, -0.5])
def test_phase_of_a_real_pole_and_its_two_forms(a):
    assert np.angle(freqz([1], [1, -a], W)[1]) == approx(-np.arctan(a * np.sin(W) / (1 - a * np.cos(W))))
    z = np.exp(1j * W)
    assert (z / (z - a)).real == approx(1 + group_delay(([1], [1, -a]), W)[1])


def test_vectors_to_the_peak_of_the_resonator():
    roots = np.array([*sorted(np.roots([1, 0, -1])), *sorted(np.roots([1, -0.9, 0.81]), key=np.imag)])
    vectors = np.exp(1j * np.pi / 3) - roots
    assert vectors == approx([1.5 + 0.866j, -0.5 + 0.866j, 0.05 + 1.645j, 0.05 + 0.087j], abs=5e-4)
    assert abs(vectors) == approx([3**0.5, 1, 1.646, 0.1], abs=5e-4)


def test_burst_is_late_by_the_group_delay():
    y = curve(figures.delayed_burst("1/(1 - 0,9z^-1 + 0,81z^-2)", np.pi / 3), 0)
    delay = group_delay(([1], [1, -0.9, 0.81]), [np.pi / 3])[1][0]
    assert np.average(y.real, weights=y.imag**2) == approx(delay, rel=0.06)


def test_notch_figures():
    b, a, f = [1, -1.9021, 1], [1, -1.8070, 0.9025], np.arange(0, 1000, 0.25)
    assert np.roots(a) == approx(0.95 * np.exp([0.1j * np.pi, -0.1j * np.pi]), abs=1e-4)
    size = abs(freqz(b, a, f, fs=2000)[1])
    assert f[size.argmin()] == 100
    assert np.ptp(f[size < size[-1] / 2**0.5]) == approx(32, abs=1.5)
    assert abs(freqz(b, 1, [0, np.pi])[1]) == approx([0.098, 3.9], rel=0.002)
    assert 0.9755 * size[[0, -1]] == approx([1, 1.03], abs=0.005)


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
