"""Lesson 7's statements against direct iteration; its figures and demos."""

import numpy as np
import pytest
from scipy.signal import lfilter

from zcourse import ZCourseError, demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Button, Points, Sound, Stems, Text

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


@pytest.mark.parametrize(
    ("b", "a", "finite"),
    [([1], [1, -1.2, 0.81], False), ([1, 0, 0, -8], [1, -2], True), ([1, 0, 0, 8], [1, -2], False)],
)
def test_fir_or_iir(b, a, finite):
    assert lfilter(b, a, impulse)[6:].any() != finite


def test_one_equation_has_an_anticausal_response_too():
    k = np.arange(-8, 8)
    h = -(0.5**k) * (k < 0)
    assert h[1:] - 0.5 * h[:-1] == pytest.approx(1.0 * (k[1:] == 0))


def summed(h, z=9.0):
    return np.sum(h * z**-n)


def test_outputs_worked_by_hand():
    assert np.convolve([1, 2], [3, -1]).tolist() == [3, 5, -2]
    assert lfilter([1, 1], [1, -0.5], impulse) == pytest.approx(0.5**n + 0.5 ** (n - 1) * (n >= 1))
    assert lfilter([1, 1], [1, -0.5], (-1.0) ** n) == pytest.approx(0.5**n)
    assert np.cumsum(0.5 ** (n + 1)) == pytest.approx(1 - 0.5 * 0.5**n)
    assert lfilter([2, 1, -4], [1], np.ones(5)).tolist() == [2, 3, -1, -1, -1]
    assert lfilter([1, 0, 0, -8], [1, -2], impulse)[:4].tolist() == [1, 2, 4, 0]


def test_from_equation_to_function_and_back():
    z = 9.0
    assert summed(lfilter([0, 4], [2, 1, -1], impulse)) == pytest.approx(4 * z / (2 * (z - 0.5) * (z + 1)))
    h = lfilter([0, 2, 0.5], [1, -0.5, 0.5], impulse)
    assert summed(h) == pytest.approx((4 * z + 1) / (2 * z**2 - z + 1))
    assert h[:4].tolist() == [0, 2, 1.5, -0.25]


def test_the_diagram_with_an_inner_node():
    z, w = 9.0, [0.0, 0.0]
    for x in impulse:
        w.append(x + 0.7 * w[-1] - 0.1 * w[-2])
    h = 2 * np.array(w[2:]) + 3 * np.array(w[1:-1])
    assert summed(h) == pytest.approx(z * (2 * z + 3) / ((z - 0.5) * (z - 0.2)))


def test_cascade_parallel_and_inverse():
    z, g, f = 9.0, 0.5**n, (-0.5) ** n
    assert summed(np.convolve(g, f)[: n.size]) == pytest.approx(z**2 / (z**2 - 0.25))
    assert summed(g + f) == pytest.approx(2 * z**2 / (z**2 - 0.25))
    assert sorted(np.roots([1, 0, 0.64]).imag) == pytest.approx([-0.8, 0.8])
    assert np.convolve([1, 0, 0.64], [1, 0, -0.64]) == pytest.approx([1, 0, 0, 0, -(0.64**2)])


def test_the_exam_problem():
    b, a = [5, -5], [1, -0.8]
    assert lfilter(b, a, impulse) == pytest.approx(5 * 0.8**n - 5 * 0.8 ** (n - 1) * (n >= 1))
    assert lfilter(b, a, np.ones(n.size)) == pytest.approx(5 * 0.8**n)
    assert lfilter(b, a, [2, 0.4, -1.6, 0, 0]) == pytest.approx([10, 0, -10, 0, 0])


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
    y = [0.0]
    for x in impulse:
        y.append(3 * y[-1] + 4 * (x - 0.8 * y[-1]))
    assert y[1:] == pytest.approx(4 * (-0.2) ** n)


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
    for values in [*presets, *(dict(zip(d.parameters, each, strict=True)) for each in extremes)]:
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
