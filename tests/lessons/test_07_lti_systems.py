"""Lesson 7's statements against direct iteration; its figures and demos."""

import numpy as np
import pytest
from scipy.signal import lfilter

from tests.lessons.latex import sequence
from tests.lessons.printed import Lesson
from tests.lessons.transforms import (
    NEAR,
    check_example,
    inverse,
)
from zcourse import ZCourseError, demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.controls import Button, Sound
from zcourse.widgets.marks import Points, Stems, Text

LESSON = Lesson(7)
Z = 9.0

n = np.arange(25)
impulse = 1.0 * (n == 0)


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def samples(panel):
    return marks(panel, Stems)[0].values


def roots(panel, marker):
    return [point for mark in marks(panel, Points) if mark.marker == marker for point in mark.points]


def sounds(scene):
    return [control.samples() for control in scene.controls if isinstance(control, Sound)]


def response(passage, name="H(z)", radius=1.5):
    """The first samples of the causal sequence that has the passage's transform."""
    return inverse(passage, radius, name, n)


def test_fir_or_iir():
    example = LESSON.example(7)
    example.check("H(z)", summed([1, 2, 4] @ np.eye(3, n.size)), z=Z)
    assert lfilter([1, 0, 0, -8], [1, -2], impulse) == pytest.approx(response(example, radius=1), abs=1e-9)
    example.check_value("1+8z^{-3}", 2, z=2)
    y = lfilter([1], [1, -1.2, 0.81], impulse)
    LESSON.section("Sistemi a soli poli").check("y(n)", y, y=sequence(y), x=sequence(impulse), n=n)
    assert y[6:].any()


@pytest.mark.parametrize("formula", ["h(n)=0.5^nu(n)", "h(n)=-0.5^nu(-n-1)"])
def test_one_equation_has_an_anticausal_response_too(formula):
    section = LESSON.section("Equazioni alle differenze").where(n=NEAR, x=sequence([1]))
    for equation in ("y(n)=0.5y(n-1)+x(n)", "y(n-1)=2y(n)-2x(n)"):
        section.value(equation, y=lambda n: section.value(formula, n=n))


def summed(h):
    return np.sum(h * Z**-n)


@pytest.mark.parametrize(
    ("number", "x"), [(1, r"x(n)=3\delta(n)-\delta(n-1)"), (2, "x(n)=(-1)^nu(n)"), (3, "x(n)=u(n)")]
)
def test_outputs_worked_by_hand(number, x):
    example = LESSON.example(number).where(n=n, z=Z)
    y = np.convolve(example.given("h(n)"), example.value(x))[: n.size]
    example.check("y(n)", y)
    example.check("Y(z)", summed(y))


@pytest.mark.parametrize("number", [2, 3])
def test_impulse_responses_worked_by_hand(number):
    check_example(LESSON.example(number), "h(n)", "H(z)")


def test_from_equation_to_function_and_back():
    for number, equation in [(4, "2y(n)"), (5, "y(n)")]:
        example = LESSON.example(number).where(n=n)
        example.given(equation, y=sequence(response(example)), x=sequence(impulse))
    for at, sample in enumerate(response(LESSON.example(5))[:4]):
        LESSON.example(5).check(f"h({at})", sample)


def test_responses_read_from_the_coefficients():
    section = LESSON.section("Sistemi a soli zeri").where(n=n[:3])
    for listed, x in [("2,1,-4", impulse), ("2,3,-1", np.ones(3))]:
        section.check_value(listed, section.value("y(n)=2x(n)+x(n-1)-4x(n-2)", x=sequence(x)))


def test_the_diagram_with_an_inner_node():
    example, w = LESSON.example(8).where(n=n, x=sequence(impulse)), sequence(lfilter([1], [1, -0.7, 0.1], impulse))
    example.check("w(n)", w(n), w=w)
    example.check("H(z)", summed(example.given("y(n)", w=w)), z=Z)


def test_cascade_parallel_and_inverse():
    example = LESSON.example(9).where(z=Z)
    g, f = response(example, "G(z)"), response(example, "F(z)")
    example.check("H(z)", summed(np.convolve(g, f)[: n.size]), summed(g + f))
    example = LESSON.example(11).where(z=Z)
    h = example.given("y(n)", n=n, x=sequence(impulse))
    example.check("H(z)", summed(h))
    example.check("G(z)", summed(lfilter([1], h, impulse)))
    example.check_value(r"\pm0.8j", sorted(np.roots(h[:3]), key=np.imag, reverse=True))
    example.check_value("1-0.64^2z^{-4}", summed(h) * example.value("1-0.64z^{-2}"))


def test_the_exam_problem():
    example, b, a = LESSON.example(12).where(n=n, z=Z), [5, -5], [1, -0.8]
    h = lfilter(b, a, impulse)
    example.value("y(n)=0.8y(n-1)+5x(n)-5x(n-1)", y=sequence(h), x=sequence(impulse))
    example.check("H(z)", summed(h))
    example.check("h(n)", h)
    x = example.value(r"x(n)=2\delta(n)+0.4\delta(n-1)-1.6\delta(n-2)")
    outputs = lfilter(b, a, np.ones(n.size)), lfilter(b, a, x)
    example.check("y(n)", *outputs)
    example.check("Y(z)", *map(summed, outputs))
    example.check("X(z)", summed(x))


def test_the_trial_whose_zero_cancels_the_pole():
    b1 = float(trial("7.5").parts["value"].key)
    assert lfilter([1, b1], [1, -0.5], impulse) == pytest.approx(impulse)


def test_the_trial_whose_loop_moves_the_pole():
    y = 1.0
    assert float(trial("7.8").parts["value"].key) == pytest.approx(2 * y + 3 * (0 - 0.5 * y))


def test_connections_name_their_blocks_and_only_the_loop_its_error():
    for how in ("cascade", "parallel", "feedback"):
        labels = {mark.text for mark in marks(figures.connection_diagram(how, "K").panels[0], Text)}
        assert {"G(z)", "K"} <= labels
        assert ("e(n)" in labels) == (how == "feedback")
    with pytest.raises(ZCourseError, match="non esiste"):
        figures.connection_diagram("serie")


def test_moving_average_in_closed_and_recursive_form():
    z, M = 0.7 + 0.9j, 8
    assert np.mean(z ** -np.arange(M)) == pytest.approx((z**M - 1) / (M * z ** (M - 1) * (z - 1)))
    x, y = map(samples, figures.moving_average_smoothing(M).panels)
    assert y == pytest.approx(lfilter(np.r_[1, np.zeros(M - 1), -1] / M, [1, -1], x))


def test_feedback_moves_the_pole():
    example, y = LESSON.example(10).where(z=Z), [0.0]
    example.check("G(z)", summed(lfilter([0, 4], [1, -3], impulse)))
    for x in impulse[:-1]:
        y.append(3 * y[-1] + 4 * (x - example.given("F(z)") * y[-1]))
    example.check("H(z)", summed(np.array(y)))


def test_predictions_on_the_coefficients():
    d = demos.lti_system()
    assert samples(d.scene.panels[3])[-1] == pytest.approx(4)
    assert "IIR" in d.scene.caption[0]
    assert "cancellata" not in d.scene.caption[0]
    d.set(b1=-0.5)
    assert samples(d.scene.panels[2]) == pytest.approx(impulse)
    assert "FIR" in d.scene.caption[0]
    assert "cancellata" in d.scene.caption[0]
    d.set(b1=1, a1=-1)
    assert samples(d.scene.panels[3]) == pytest.approx(2 * n + 1)
    assert (roots(d.scene.panels[1], "pole"), roots(d.scene.panels[1], "zero")) == ([1], [-1])


def test_presets_and_extremes_match_the_recursion():
    d = demos.lti_system()
    presets = [control.changes for control in d.scene.controls if isinstance(control, Button)]
    extremes = [(0, 0, 0, 0, 0), (0, 0, 0, 1, 1), (0, 0, 2, -2, -2), (0.01, 2, -2, 2, 1), (0, 1, 0, 0, 0.5)]
    for values in [*presets, *(dict(zip(d.parameters, extreme, strict=True)) for extreme in extremes)]:
        d.set(**values)
        b0, b1, b2, a1, a2 = values.values()
        assert not d.error
        assert samples(d.scene.panels[2]) == pytest.approx(lfilter([b0, b1, b2], [1.0, a1, a2], impulse))
    d.set(a1=float("nan"))
    assert d.error


def test_diagram_negates_the_feedback_and_drops_idle_delays():
    labels = [mark.text for mark in marks(demos.lti_system(1.5, 0, 0, -1.2, 0.81).scene.panels[0], Text)]
    assert {"1,5", "1,2", "−0,81"} <= set(labels)
    assert labels.count("z⁻¹") == 2


def test_feedback_with_opposite_gain_undoes_the_echo():
    d = demos.audio_echo()
    x, y = sounds(d.scene)
    taps = np.r_[1, np.zeros(1999), 0.6]
    assert "n-2000" in d.scene.caption[0]
    assert np.allclose(lfilter([1], taps, y), x)
    d.set(feedback=True, gain=-0.6)
    assert np.allclose(sounds(d.scene)[1], lfilter([1], taps, x))
    assert r"{1 + 0{,}6\, z^{-2000}}" in d.scene.caption[0]


def test_repeated_echoes_are_powers_of_the_gain():
    d = demos.audio_echo(feedback=True)
    assert samples(d.scene.panels[0]) == pytest.approx(0.6 ** np.arange(8))
    d.set(gain=1.5)
    assert d.error


def test_caption_counts_the_cancelled_pairs():
    d = demos.lti_system(1, -1, 0.25, -1, 0.25)
    assert "Due coppie" in d.scene.caption[0]
    d.set(b1=-0.5, b2=0)
    assert "Una coppia" in d.scene.caption[0]
    d.set(b1=1)
    assert "coppi" not in d.scene.caption[0]
