"""Lesson 6: its formulas against SciPy's recursion, and its demo."""

import cmath
import math
import re

import numpy as np
import pytest
from scipy.signal import lfilter

from tests.lessons.latex import evaluated
from tests.lessons.printed import Lesson
from tests.lessons.transforms import check_example, inverse
from zcourse import demos, figures
from zcourse.errors import ZCourseError
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.controls import Sound
from zcourse.widgets.marks import Curve, Handle, Points, Stems
from zcourse.widgets.sound import wav

LESSON = Lesson(6)

N = np.arange(31)


def samples(b, a, count=31):
    return lfilter(b, a, np.eye(1, count)[0])


def drawn(panel):
    (stems,) = (mark for mark in panel.marks if isinstance(mark, Stems))
    n, x = np.asarray(stems.indices), np.asarray(stems.values)
    assert not x[n < 0].any()
    return x[n >= 0]


def roots(panel, marker):
    return next(mark.points for mark in panel.marks if isinstance(mark, Points) and mark.marker == marker)


CASES = [
    *((kind, p) for kind in ("semplice", "doppio", "coniugati") for p in (0, 0.5, -0.8, 1, -1, 1.25)),
    *(("coniugati", p) for p in (0.75 + 0.5j, 1j, -0.6 - 0.6j, 1 + 0.4j)),
]


@pytest.mark.parametrize("zero", [0, 0.5, -1, 1.25])
@pytest.mark.parametrize(("kind", "pole"), CASES)
def test_the_printed_formulas_give_the_drawn_samples(kind, pole, zero):
    scene = demos.pole_to_signal.__wrapped__(complex(pole), complex(zero), kind)
    a = np.poly([pole] if kind == "semplice" else [pole, np.conj(pole)]).real
    x = drawn(scene.panels[1])
    assert x == pytest.approx(samples([1, -zero], a), abs=1e-9)

    transform, relation, formula = re.fullmatch(
        r"\$X\(z\) = (.*), \\qquad x\(n\) (=|\\approx) (.*)\$", scene.caption[0]
    ).groups()
    z = 2 + 1j
    assert evaluated(transform, z=z) == pytest.approx((1 - zero / z) / np.polyval(a[::-1], 1 / z))
    envelope = np.imag(next(m for m in scene.panels[1].marks if isinstance(m, Curve)).points)[:61:2]
    assert (abs(x[2:]) <= envelope[2:] + 1e-9).all()
    # Three digits of the radius and the angle drift by up to 0.5% a sample; a real pole is printed exactly.
    slack = (0.006 * (N + 1) if complex(pole).imag else 0.006) * envelope + 1e-9
    error = abs(evaluated(formula, n=N) - x)
    assert (error <= slack).all()
    assert (error.max() < 1e-9) == (relation == "=")


@pytest.mark.parametrize(
    ("kind", "pole", "formula"),
    [
        ("doppio", -1, r"(1 + n)\, (-1)^{n}\, u(n)"),
        ("semplice", 1, "u(n)"),
        ("coniugati", 1j, r"\cos\left(\frac{\pi}{2}\, n\right)\, u(n)"),
    ],
)
def test_formulas_read_as_in_a_textbook(kind, pole, formula):
    assert demos.pole_to_signal(complex(pole), kind=kind).scene.caption[0].endswith(f"x(n) = {formula}$")


def test_the_predictions():
    d = demos.pole_to_signal(cmath.rect(0.9, 0.4))
    slow = drawn(d.scene.panels[1])
    d.set(pole=cmath.rect(0.9, 2.5))
    assert np.diff(drawn(d.scene.panels[1]) > 0).sum() > 4 * np.diff(slow > 0).sum()
    assert "modulo 0,9" in d.scene.caption[1]
    d.set(kind="doppio", pole=-1 + 0j)
    assert drawn(d.scene.panels[1]) == pytest.approx((N + 1) * (-1) ** N)
    assert "cresce come n" in d.scene.caption[1]
    d.set(pole=1 + 0j, zero=1 + 0j)
    assert drawn(d.scene.panels[1]) == pytest.approx(np.ones(31))
    assert "costante" in d.scene.caption[1]
    assert {m.name for m in d.scene.panels[0].marks if isinstance(m, Handle)} == {"pole", "zero"}
    d.set(kind="triplo")
    assert "triplo" in d.error


@pytest.mark.parametrize("a", [0.8, 1, 1.2, -0.8, -1, -1.2])
def test_the_real_gallery(a):
    for double, x in ((False, samples([1], [1, -a], 16)), (True, samples([0, a], np.poly([a, a]), 16))):
        plane, stems = figures.real_pole_gallery([a], double).panels
        assert roots(plane, "pole") == [a]
        assert drawn(stems) == pytest.approx(x)


def test_the_conjugate_gallery_draws_the_sequence_of_each_map():
    panels = figures.conjugate_pole_gallery([0.9, 1.1], [30, 150]).panels
    for plane, stems in zip(panels[:4], panels[4:], strict=True):
        b, a = (np.poly(roots(plane, marker)).real for marker in ("zero", "pole"))
        assert drawn(stems) == pytest.approx(samples(b, a, 25), abs=1e-5)
    with pytest.raises(ZCourseError):
        figures.conjugate_pole_gallery([])


def test_the_extinction_times():
    def extinction(r):
        return np.argmax(samples([1], [1, -r], 500) <= 0.01)

    (_, *radii), (_, *counts) = LESSON.table("459")
    LESSON.check_cells(counts, [extinction(LESSON.value(r)) for r in radii])
    example = LESSON.example(3)
    example.check("n", extinction(0.9))
    example.check("0.9^{43}", samples([1], [1, -0.9], 45)[43])
    example.check("0.9^{44}", samples([1], [1, -0.9], 45)[44])


def test_the_tuning_fork():
    example = LESSON.example(9)
    example.check(r"\omega_0", 2 * math.pi * 440 / 8000)
    example.check("r^{8000}", example.given("10^{-3/8000}") ** 8000)
    assert 4.9 < example.value("r=1.0002") ** 8000 < 5


@pytest.mark.parametrize(("hertz", "r"), [(440, 0.99914), (110, 1.0), (1760, 1.0002), (880, 0.998)])
def test_the_fork_sounds_its_note_and_follows_its_poles(hertz, r):
    scene = demos.tuning_fork(hertz, r).scene
    (sound,) = (control for control in scene.controls if isinstance(control, Sound))
    x, w = np.array(sound.samples()), 2 * np.pi * hertz / sound.rate
    assert x == pytest.approx(samples([0, r * np.sin(w)], [1, -2 * r * np.cos(w), r * r], x.size), abs=1e-7)
    assert abs(np.fft.rfft(x)).argmax() * sound.rate / x.size == pytest.approx(hertz, abs=1)
    assert drawn(scene.panels[0]) == pytest.approx(x[:40])
    assert wav(sound).startswith(b"RIFF")


@pytest.mark.parametrize("changes", [{"hertz": 0}, {"hertz": 5000}, {"r": 2}, {"r": math.nan}])
def test_a_fork_out_of_range_is_refused(changes):
    d = demos.tuning_fork()
    d.set(**changes)
    assert d.error


def test_the_powers_of_a_pole_project_on_the_samples():
    plane, stems = figures.pole_powers(0.9, 30).panels
    x = samples([1, -0.9 * np.cos(np.pi / 6)], [1, -1.8 * np.cos(np.pi / 6), 0.81])
    assert drawn(stems) == pytest.approx(x)
    assert np.real(roots(plane, "dot")) == pytest.approx(x)
    assert x[12].round(2) == 0.28


@pytest.mark.parametrize("number", [2, 4, 6])
def test_the_sequences_of_the_examples(number):
    check_example(LESSON.example(number))


def test_the_sequences_of_other_numerators():
    LESSON.example(4).check_value("(n+1)a^nu(n)", samples([1], np.poly([-0.75] * 2)), a=-0.75, n=N)
    LESSON.example(6).check_value(r"5\cdot2^n\cos(2\pi n/3)u(n)", samples([5, 5], [1, 2, 4], 12), n=N[:12])
    assert LESSON.example(7).value(r"\frac{z^4}{(z^2+1)^2}", z=3) == pytest.approx(
        samples([1], [1, 0, 2, 0, 1]) @ 3.0**-N
    )
    LESSON.example(7).check_cells(["1", "0", "-2", "0", "3"], samples([1], [1, 0, 2, 0, 1], 5))


def test_the_hump_and_the_damped_period():
    (_, *indices), (_, *hump) = LESSON.table(r"n\cdot0.8^n")
    x = samples([0, 0.8], [1, -1.6, 0.64]).round(2)
    LESSON.check_cells(hump, [x[int(n)] for n in indices])
    x = inverse(LESSON.example(5), 1, indices=N)
    assert x[8:] == pytest.approx(x[:-8] * LESSON.example(5).given("r^8"), abs=1e-12)


def test_the_periods_of_the_usual_angles():
    def period(cosine):
        x = samples([1], [1, -2 * cosine, 1])
        return next(k for k in range(1, 13) if np.allclose(x[k:], x[:-k]))

    section = LESSON.section("Modulo e angolo dai coefficienti")
    for cosine, angle, count in list(zip(*section.table(r"\cos\omega_0"), strict=True))[1:]:
        section.check_cells([angle, count], [np.arccos(section.value(cosine)), period(section.value(cosine))])
    section.check_value("8", period(np.cos(section.value(r"\omega_0=3\pi/4"))))


@pytest.mark.parametrize("B", [-3, -0.5, 0, 1, 4])
def test_a_cosine_and_a_sine_make_one_sinusoid(B):
    LESSON.check(r"\cos\theta+B\sin\theta", np.cos(N) + B * np.sin(N), theta=N, B=B)


def test_the_numbers_asked():
    def period(a):
        x = samples([1], a) / a[2] ** (N / 2)
        return next(k for k in range(1, 20) if np.allclose(x[k:], x[:-k]))

    found = {
        "6.1": period([1, -1.6 * np.cos(np.pi / 5), 0.64]),
        "6.3": np.argmax(abs(samples([1], [1, 0.6])) <= 0.1),
        "6.5": period([1, -3, 9]),
        "6.9": max(abs(np.roots([81, 0, 0, 0, -1]))),
    }
    assert {key: float(trial(key).parts["value"].key) for key in found} == pytest.approx(found)


def test_the_choices_asked():
    tail = abs(samples([0, 1, -2], np.poly([-1, 0.7, 0.7]), 2000)[-20:])
    assert tail == pytest.approx(3 / 1.7**2)
    assert samples([1, -1], [1, -2, 1]) == pytest.approx(1)
    parts = [trial(key).parts["choice"] for key in ("6.7", "6.8")]
    right = [part.options[letter] for part in parts for letter in part.key]
    assert right == ["È limitata, ma non tende a zero.", "Un gradino."]


@pytest.mark.parametrize("m", [1, 2, 3, 4])
def test_a_repeated_pole(m):
    LESSON.quote("X_m(z)=1/(1-pz^{-1})^m", r"x_m(n)=\frac{(n+1)\cdots(n+m-1)}{(m-1)!}p^nu(n)")
    expected = [math.prod(range(n + 1, n + m)) / math.factorial(m - 1) * (-0.7) ** n for n in range(31)]
    assert samples([1], np.poly([-0.7] * m)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("where", "poles"),
    [
        ("tutti dentro", [0.9] * 3),
        ("tutti semplici", [1j, -1j, 1, 0.5, 0.5]),
        ("multiplo sulla circonferenza", [1j, -1j] * 2),
        ("uno fuori", [0.5, -1.01]),
    ],
)
def test_the_table_of_fates(where, poles):
    """The claim is a table of words, so here the words are the handle."""
    row = LESSON.section("Limitata oppure no").part(f"row on «{where}»", rf"(?m)^\|.*{where}.*")
    tail = abs(samples([1], np.poly(poles).real, 2000)[-20:]).max()
    assert (tail < 1e-9) == ("| tende a zero" in row.text), row.name
    assert (tail > 10) == ("illimitata" in row.text), row.name


def test_the_dominant_pole_is_seen_to_take_over_at_three():
    modes, total = figures.dominant_pole().panels
    slow, fast = (np.array(mark.values) for mark in modes.marks)
    assert np.argmax(slow > fast) == 3
    assert drawn(total) == pytest.approx(samples([1], [1, -0.9], 11) + samples([4], [1, -0.5], 11))
    assert modes.ylim == total.ylim


def test_a_moved_zero_is_seen_to_raise_the_sinusoid():
    for panel, q, amplitude in zip(figures.moved_zero([0, -1]).panels, (0, -1), (1, 2**0.5), strict=True):
        assert drawn(panel) == pytest.approx(samples([1, -q], [1, 0, 1], 10), abs=1e-9)
        assert np.imag(panel.marks[0].points).max() == pytest.approx(amplitude)
        assert panel.ylim[1] > 2**0.5
    with pytest.raises(ZCourseError):
        figures.moved_zero([])


@pytest.mark.parametrize(("r", "w", "q"), [(0.5**0.5, np.pi / 4, 0), (1, np.pi / 2, -1), (0.9, 2.5, 1.3)])
def test_a_zero_sets_amplitude_and_phase(r, w, q):
    section = LESSON.section("Il ruolo degli zeri").where(r=r, omega_0=w, q=q, n=N)
    B = section.value(r"B=(r\cos\omega_0-q)/(r\sin\omega_0)")
    x = samples([1, -q], [1, -2 * r * np.cos(w), r * r])
    section.check_value(r"x(n)=\sqrt{1+B^2}r^n\cos(\omega_0n-\arctan B)u(n)", x, B=B)


def test_a_near_cancellation_only_delays_the_growth():
    section = LESSON.section("Uno zero vicino a un polo")
    p, q = section.value("p=1.1"), section.value("q=1.099")
    x = samples([1, -q], [1, -p], 101)
    section.check("x(n)", x[1:31], p=p, q=q, n=N[1:])
    section.check("x(1)", x[1])
    section.check("x(100)", x[100])


@pytest.mark.parametrize(("pole", "modulus"), [(0.71 + 0.71j, "circa 1,004"), (0.9996 + 0j, "0,9996")])
def test_a_pole_close_to_the_circle_is_not_said_to_have_modulus_one(pole, modulus):
    d = demos.pole_to_signal()
    d.set(pole=pole)
    assert f"(modulo {modulus})" in d.scene.caption[1]
