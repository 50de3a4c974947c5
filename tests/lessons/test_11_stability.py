"""Lesson 11: its stated results, computed another way, and its demo."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

import zcourse as zc
from tests.lessons.latex import sequence
from tests.lessons.printed import Lesson
from tests.lessons.transforms import inverse
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.marks import Stems

LESSON = Lesson(11)


def samples(scene, panel):
    return next(np.asarray(mark.values) for mark in scene.panels[panel].marks if isinstance(mark, Stems))


def reach(denominator):
    return abs(np.roots(denominator)).max()


def test_the_step_responses_of_the_opening():
    """The figure's cell types the two outputs in closed form."""
    n = np.arange(16)
    drawn = re.findall(r'"Con a = ([\d,]+): y\(n\)": "(.*?)"', LESSON.code)
    assert len(drawn) == 2
    for a, y in drawn:
        assert zc.sequence(y).values(n) == approx(lfilter([1], [1, -float(a.replace(",", "."))], np.ones(16))), y


def test_poles_found_by_hand():
    example, z = LESSON.example(5), 0.3 + 2j
    for H, worked in [("H_1(z)", r"(1.6\pm\sqrt{2.56-5.12})/2"), ("H_2(z)", r"(-1.5\pm\sqrt{2.25+4})/2")]:
        example.check(H, (z + 2) / np.prod(z - example.value(worked)), z=z)
    example.check_value(r"0.8\pm0.8j", sorted(np.roots([1, -1.6, 1.28]), key=np.imag, reverse=True))
    example.check_value("1/(z-0.5)", example.given("H_2(z)", z=z), z=z)


def test_coefficients_do_not_tell_the_size_of_the_poles():
    section = LESSON.section("Il triangolo di stabilità")
    assert reach([1, section.value("a_1=-1.5"), section.value("a_2=0.7")]) < 1
    assert reach([1, section.value("a_1=-0.9"), section.value("a_2=-0.5")]) > 1


def test_resonance_in_closed_form():
    example, n = LESSON.example(6), np.arange(40)
    x = example.value(r"\cos(\pi n/2)u(n)", n=n)
    y = lfilter([1], [1, 0, 1], x)
    example.check("y(n)", y, n=n, x=sequence(x), y=sequence(y))
    example.check_cells(example.table("y(n)")[-1][1:], y[:8:2])


@pytest.mark.parametrize(
    ("number", "denominator", "stable"),
    [
        (7, lambda K: [1, -0.6, -2 * K], "-0.5<K<0.2"),
        (8, lambda K: np.polyadd([1, -1.2], [0.5 * K]), "0.4<K<4.4"),
        (9, lambda K: np.polyadd(np.poly([1, 0.5]), [K, 0.5 * K]), "0<K<1"),
    ],
)
def test_ranges_of_the_gain(number, denominator, stable):
    gains = np.arange(-7.005, 7, 0.05)
    assert list(LESSON.example(number).holds(stable, K=gains)) == [reach(denominator(K)) < 1 for K in gains]


def test_the_denominators_that_depend_on_the_gain():
    K, z, y = 0.3, 2j, sequence(lfilter([1], [1, -0.6, -0.6], np.ones(9)))
    LESSON.example(7).check("y(n)", y(5), K=K, y=y, x=sequence(np.ones(9)), n=5)
    example = LESSON.example(9).where(K=K, z=z)
    example.check("D(z)", (z - 1) * (z - 0.5) * (1 + K * example.given("G(z)")))


def test_the_keys_written_by_hand():
    n = np.arange(400)
    assert float(trial("11.2").parts["value"].key) == approx(abs(3 * (-0.5) ** n).sum())
    omega = float(trial("11.6").parts["value"].key)
    assert abs(lfilter([1], [1, -np.sqrt(2), 1], np.cos(omega * n))).max() > 200


def test_the_marginal_option_alone_neither_dies_nor_grows():
    systems = [([1], [1, 0, -1]), ([1], [1, 2, 1]), ([1], [1, -1, -2]), ([1, 1], [1, -0.5])]
    tails = [abs(lfilter(b, a, np.eye(200)[0])[-4:]).max() for b, a in systems]
    options = trial("11.5").exercise.fields["options"]
    assert [0.1 < tail < 10 for tail in tails] == [option.get("correct", False) for option in options]


def test_sums_of_moduli_of_the_first_order():
    example, n = LESSON.example(3), np.arange(-300, 301)
    example.check_some("S", abs(example.value("h(n)=a^nu(n)", a=-0.8, n=n)).sum(), a=-0.8)
    example.check_some("S", abs(example.value("h(n)=-a^nu(-n-1)", a=-1.25, n=n)).sum(), a=-1.25)


@pytest.mark.parametrize(
    ("at", "radius", "title", "h"),
    [
        (3, 2.0, "Causale, instabile", lambda n: (0.5**n - 1.25**n) * (n >= 0)),
        (4, 1.0, "Non causale, stabile", lambda n: np.where(n >= 0, 0.5**n, 1.25**n)),
        (5, 0.3, "Non causale, instabile", lambda n: (1.25**n - 0.5**n) * (n < 0)),
    ],
)
def test_three_rocs_by_contour_integral(at, radius, title, h):
    z, n = radius * np.exp(2j * np.pi * np.arange(256) / 256), np.arange(-8, 9)
    integral = np.mean(-0.75 / z / ((1 - 0.5 / z) * (1 - 1.25 / z)) * z ** n[:, None], axis=1)
    scene = figures.stability_by_roc()
    assert integral == approx(h(n), abs=1e-9)
    assert samples(scene, at) == approx(h(n))
    assert scene.panels[at].title == title


def test_triangle_agrees_with_the_roots():
    a_1, a_2 = np.random.default_rng(0).uniform(-2.5, 2.5, (2, 400))
    section = LESSON.section("Il triangolo di stabilità").where(a_1=a_1, a_2=a_2)
    stable = [reach([1, *point]) < 1 for point in zip(a_1, a_2, strict=True)]
    for conditions in (["a_2<1", "D(1)=1+a_1+a_2>0", "D(-1)=1-a_1+a_2>0"], ["|a_2|<1", "|a_1|<1+a_2"]):
        assert list(np.all([section.holds(condition) for condition in conditions], axis=0)) == stable


@pytest.mark.parametrize(("gain", "pole"), [("K=0.2", "1.1"), ("K=1.2", "0.6"), ("K=4.6", "-1.1")])
def test_feedback_loop(gain, pole):
    example, n = LESSON.example(8), np.arange(60)
    K, y = example.value(gain), [0.0]
    for x in np.eye(59)[0]:
        y.append(1.2 * y[-1] + 0.5 * (x - K * y[-1]))
    example.check("H(z)", y @ 2.0**-n, z=2, K=K)
    example.check("p", y[2] / y[1], K=K)
    example.check_value(pole, y[2] / y[1])


def test_imperfect_cancellation():
    section, n = LESSON.section("Spostare un polo, non cancellarlo"), np.arange(1, 21)
    h = inverse(section, 2.5, "H(z)", n).real
    section.check("h(n)", h, n=n)
    assert n[h > section.value("5000")][0] == section.given("n")


def test_only_the_resonant_input_grows():
    d = demos.bounded_input(signal="gradino", N=60)
    assert samples(d.scene, 2)[60:66] == approx([1, 1, 0, 0, 1, 1])
    d.set(signal="coseno")
    assert abs(samples(d.scene, 2)).max() < 4
    d.set(frequency=0.5)
    assert samples(d.scene, 2)[60::2] == approx([(-1) ** k * (k + 1) for k in range(31)])
    d.set(H="1/(1 - z^-1)", signal="gradino")
    assert samples(d.scene, 2)[60:] == approx(np.arange(1, 62))


@pytest.mark.parametrize("H", ["1/(1 + 0,8z^-1)", "1/(1 - 0,8j z^-1)"])
def test_worst_case_reaches_the_sum_of_moduli(H):
    scene = demos.bounded_input(H, signal="peggiore", N=60).scene
    assert abs(samples(scene, 1)).max() == approx(1)
    assert samples(scene, 2)[60] == approx(5, abs=1e-4)


def test_stable_ring_answers_before_the_step():
    d = demos.bounded_input("z/((z - 0,5)(z - 2))", ring=1, signal="gradino")
    assert d.scene.caption[0].startswith("Non causale, stabile")
    assert samples(d.scene, 2)[29] == approx(-2 / 3)
    d.set(H="1 + z^-1")
    assert d.scene.caption[0].startswith("Causale, stabile")


@pytest.mark.parametrize("change", [{"H": "1/("}, {"H": "z/(z - a)"}, {"H": "z/(z - 10^9)"}, {"N": 0}, {"signal": "?"}])
def test_refusals(change):
    d = demos.bounded_input()
    d.set(**change)
    assert d.error
