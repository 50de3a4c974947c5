"""The signals of lessons 15 to 17, checked against SciPy's filters in the time domain."""

import numpy as np
import pytest
from matplotlib import cbook
from scipy import signal

from zcourse import ZCourseError, demos, figures
from zcourse.gallery import recordings
from zcourse.widgets.controls import Sound
from zcourse.widgets.sound import wav

LOWPASS = signal.butter(4, 0.3)


@pytest.fixture
def recording():
    return np.fromfile(cbook.get_sample_data("membrane.dat", asfileobj=False), "<f4").astype(float)


def heard(d):
    sounds = [control for control in d.scene.controls if isinstance(control, Sound)]
    assert all(wav(sound) for sound in sounds)
    return [np.array(sound.samples()) for sound in sounds]


def drawn(panel):
    points = np.array(panel.marks[-1].points)
    return points.real.astype(int), points.imag


@pytest.mark.parametrize(("cells", "pole"), [(200, 0.7), (300, -0.8), (300, 0.8), (10, 0), (0, 0.5)])
def test_the_click_goes_through_every_section(cells, pole):
    x, y = heard(demos.allpass_click(cells, pole))
    for _ in range(cells):
        x = signal.lfilter([-pole, 1], [1, -pole], x)
    assert y == pytest.approx(x, abs=1e-9)


def test_the_equalizer_gives_the_pulse_back_its_symmetry():
    x, alone, equalized = (np.array(panel.marks[0].values) for panel in figures.equalized_pulse().panels)
    assert alone == pytest.approx(signal.lfilter(*LOWPASS, x), abs=0.03)
    assert equalized == pytest.approx(signal.lfilter([0.29, -1, 1], [1, -1, 0.29], alone), abs=0.03)
    before, after = (y[y.argmax() :].min() / y[: y.argmax()].min() for y in (alone, equalized))
    assert before > 2
    assert after == pytest.approx(1, abs=0.2)


def test_only_forward_backward_filtering_leaves_the_spike_in_place(recording):
    (n, forward), (_, both) = map(drawn, figures.forward_backward_recording().panels)
    assert forward == pytest.approx(signal.lfilter(*LOWPASS, signal.lfilter(*LOWPASS, recording))[n])
    assert both == pytest.approx(signal.filtfilt(*LOWPASS, recording)[n])
    assert n[recording[n] == recording[n].max()].tolist() == [1913, 1914]
    assert (n[forward.argmax()], n[both.argmax()]) == (1920, 1914)


@pytest.mark.parametrize("radius", [0.98, 0.998])
def test_only_the_backward_pass_rings_before_the_click(radius):
    x, forward, both = (sound[:8000] for sound in heard(demos.forward_backward_click(radius)))
    a, start = [1, -2 * radius * np.cos(0.5), radius**2], np.flatnonzero(x)[0]
    expected = signal.filtfilt([1], a, x, padlen=0)
    gain = abs(both).max() / abs(expected).max()
    assert both == pytest.approx(gain * expected, abs=1e-3)
    assert forward == pytest.approx(gain * signal.lfilter([1], np.convolve(a, a), x), abs=1e-6)
    assert abs(forward[:start]).max() < 1e-6 < 0.1 < abs(both[:start]).max()


def test_the_symmetric_filter_only_delays_the_spike(recording):
    (n, late), (_, moved) = map(drawn, figures.linear_phase_recording().panels)
    assert late == pytest.approx(signal.lfilter(signal.firwin(21, 0.3), 1, recording)[n])
    assert moved == pytest.approx(recording[n], abs=0.06)


@pytest.mark.parametrize("cutoff", [200, 1000, 3000])
def test_the_two_bands_add_up_to_the_delayed_input(cutoff):
    x, low, high, total = heard(demos.complementary_bands(cutoff))
    assert low == pytest.approx(signal.lfilter(signal.firwin(21, cutoff, fs=8000), 1, x))
    assert total == pytest.approx(low + high)
    assert total[10:] == pytest.approx(x[:-10])


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("allpass_click", {"cells": 301}),
        ("allpass_click", {"cells": 1.5}),
        ("allpass_click", {"pole": 1}),
        ("forward_backward_click", {"radius": 1}),
        ("complementary_bands", {"cutoff": 0}),
    ],
)
def test_values_beyond_the_sliders_are_refused(name, changes):
    d = getattr(demos, name)()
    d.set(**changes)
    assert d.error


def test_a_missing_recording_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(cbook, "get_sample_data", lambda name, **_: tmp_path / name)
    recordings._recording.cache_clear()
    with pytest.raises(ZCourseError, match=r"membrane\.dat"):
        figures.linear_phase_recording()
