"""Lesson 7's statements against direct iteration; its figures and demos."""

import numpy as np
import pytest
from scipy.signal import lfilter

from zcourse import demos, figures
from zcourse.scenes.model import Button, Points, Sound, Stems, Text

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
    [([1, 1], [1], True), ([1], [1, -0.5], False), ([1, 1], [1, -0.5], False), ([1, 0, 0, 0, 0, 0, -1], [1, -1], True)],
)
def test_fir_and_iir_table(b, a, finite):
    assert lfilter(b, a, impulse)[6:].any() != finite


def test_one_equation_has_an_anticausal_response_too():
    k = np.arange(-8, 8)
    h = -(0.5**k) * (k < 0)
    assert h[1:] - 0.5 * h[:-1] == pytest.approx(1.0 * (k[1:] == 0))


def test_coefficients_read_from_positive_powers():
    z = 3.0
    assert np.sum(lfilter([0, 0.5], [1, -0.5], impulse) * z**-n) == pytest.approx(1 / (2 * z - 1))


def test_moving_average_in_closed_and_recursive_form():
    z, M = 0.7 + 0.9j, 8
    assert np.mean(z ** -np.arange(M)) == pytest.approx((z**M - 1) / (M * z ** (M - 1) * (z - 1)))
    x, y = map(samples, figures.moving_average_smoothing(M).panels)
    assert y == pytest.approx(lfilter(np.r_[1, np.zeros(M - 1), -1] / M, [1, -1], x))


def test_feedback_moves_the_pole_of_the_accumulator():
    K, y = 0.3, [0.0]
    for x in impulse:
        y.append(y[-1] + (x - K * y[-1]))
    assert y[1:] == pytest.approx((1 - K) ** n)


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


def test_the_fifth_echo_is_the_first_below_a_tenth():
    d = demos.audio_echo(feedback=True)
    assert np.argmax(samples(d.scene.panels[0]) < 0.1) == 5
    d.set(gain=1.5)
    assert d.error


def test_caption_counts_the_cancelled_pairs():
    d = demos.lti_system(1, -1, 0.25, -1, 0.25)
    assert "Due coppie" in d.scene.caption[0]
    d.set(b1=-0.5, b2=0)
    assert "Una coppia" in d.scene.caption[0]
    d.set(b1=1)
    assert "coppi" not in d.scene.caption[0]
