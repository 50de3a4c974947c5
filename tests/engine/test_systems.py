"""Frequency response and classes of filters, against SciPy and finite differences."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import signal

import zcourse as zc
from tests.oracles import close

OMEGA = np.linspace(0.013, 3.1, 3001)
taps = st.lists(st.integers(-5, 5), min_size=1, max_size=6).filter(any)
denominators = st.sampled_from([[1], [2, 1], [4, -2, 1], [10, 0, 3, 1]])


@pytest.mark.parametrize(
    ("zeros", "poles", "gain"),
    [
        signal.butter(5, [0.2, 0.21], "bandpass", output="zpk"),  # order 10, narrow band
        ([2j, 0.3], [0.5 + 0.5j, -0.2, 0.1], 1 - 2j),  # complex coefficients
        ([3, -2], [0.5], -1),  # not causal
    ],
)
def test_response_phase_and_delay(zeros, poles, gain):
    H = zc.from_zpk(zeros, poles, gain, roc="stabile")
    expected = gain * signal.freqz_zpk(zeros, poles, 1, OMEGA)[1]
    assert np.allclose(zc.frequency_response(H, OMEGA), expected, rtol=1e-9, atol=0)
    phase = zc.phase(H, OMEGA)
    assert close(np.exp(1j * phase), expected / abs(expected))
    assert close(phase - phase[0], np.unwrap(np.angle(expected)) - np.angle(expected[0]))
    assert close(zc.group_delay(H, OMEGA), (zc.phase(H, OMEGA - 1e-7) - zc.phase(H, OMEGA + 1e-7)) / 2e-7, 1e-5)


def test_zeros_on_the_circle():
    omega = np.array([0, np.pi / 2, np.pi, 1.0])
    assert close(zc.group_delay([1, 1, 1, 1], omega), [1.5] * 4)
    assert close(abs(zc.frequency_response([1, 1, 1, 1], omega[:3])), [4, 0, 0])
    assert close(zc.phase([1, 1, 1], [2, 2.2]), [-2, np.pi - 2.2])
    assert close(zc.phase("1 - z^-1", 0), np.pi / 2)


def test_an_unstable_system_has_no_frequency_response():
    with pytest.raises(zc.ZCourseError, match="circonferenza unitaria"):
        zc.frequency_response("z/(z-2)", 0)


@given(taps, denominators)
def test_minimum_phase_times_allpass(b, a):
    H = zc.from_ba(b, a)
    minimum, allpass = zc.minimum_phase_allpass(H)
    assert minimum * allpass == H
    assert zc.is_allpass(allpass)
    assert allpass.is_stable
    assert close(abs(zc.frequency_response(minimum, OMEGA)), abs(signal.freqz(b, a, OMEGA)[1]))
    largest = max(map(abs, minimum.to_zpk()[0]), default=0)
    assert largest < 1 + 1e-9
    assert zc.is_minimum_phase(minimum) == (largest < 1 - 1e-9)


@given(taps, denominators, st.integers(1, 12))
def test_bounded_real(b, a, divisor):
    peak = abs(signal.freqz(b, a, np.linspace(0, np.pi, 4001))[1]).max() / divisor
    assume(not 1e-9 < abs(peak - 1) < 1e-4)
    assert zc.is_bounded_real(zc.from_ba(b, a) / divisor) == (peak < 1 + 1e-9)


def test_bounded_real_sees_a_peak_that_a_grid_would_miss():
    assert zc.is_bounded_real("(z^2 - 1)/(z^2 - 1,2z + 0,999998) · 0,000001")
    assert not zc.is_bounded_real("(z^2 - 1)/(z^2 - 1,2z + 0,999998) · 0,0000010001")


@given(
    st.lists(
        st.complex_numbers(max_magnitude=1.3).map(lambda p: complex(round(p.real, 1), round(p.imag, 1))),
        min_size=1,
        max_size=4,
    )
)
def test_the_algebraic_test_finds_what_the_poles_say(poles):
    assume(all(abs(abs(pole) - 1) > 1e-6 for pole in poles))
    assert zc.stability_test(np.poly(poles).round(8)).is_stable == all(abs(pole) < 1 for pole in poles)


def test_reflection_coefficients():
    assert zc.stability_test("1 + z^-1/2 + z^-2/4").reflections == [sp.Rational(1, 4), sp.Rational(2, 5)]
    assert not zc.stability_test("z/(z-1)")


@pytest.mark.parametrize(("h", "kind"), [([1, 2, 1], 1), ([1, 3, 3, 1], 2), ([1, 0, -1], 3), ([0, 2, 1, -1, -2], 4)])
def test_linear_phase(h, kind):
    found = zc.linear_phase(h)
    assert found.type == kind
    rebuilt = np.exp(1j * (float(found.beta) - OMEGA * float(found.delay))) * found.amplitude(OMEGA)
    assert close(rebuilt, signal.freqz(h, 1, OMEGA)[1])
    assert close(found.expr.subs("omega", 1), found.amplitude(1))


def test_other_filters_have_no_linear_phase():
    assert zc.linear_phase([1, 2, 5]) is zc.linear_phase([1, 2, -1]) is zc.linear_phase("z/(z-0,5)") is None
