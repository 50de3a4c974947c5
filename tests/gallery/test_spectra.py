"""Every plot of a phase or a group delay, where H has zeros on the unit circle."""

import cmath

import numpy as np
import pytest
from scipy.signal import freqz

from zcourse import demos, figures
from zcourse.widgets.marks import Curve

THIRD = cmath.rect(1, 2 * np.pi / 3)
EDITOR, MIRROR = demos.pole_zero_editor.__wrapped__, demos.reflect_zeros.__wrapped__


def curve(panel):
    points = next(mark.points for mark in panel.marks if isinstance(mark, Curve) and mark.color == "blue")
    return np.real(points), np.imag(points)


@pytest.mark.parametrize(
    ("draw", "at", "b", "jumps"),
    [
        (lambda: figures.response("1 + z^-1"), 1, [1, 1], 0),  # At the right end of the axis.
        (lambda: figures.response("1 - z^-1"), 1, [1, -1], 0),  # At the left end.
        (lambda: figures.response("1 + z^-1 + z^-2 + z^-3"), 1, [1, 1, 1, 1], 1),
        (lambda: figures.response("(1 + z^-2)^2"), 1, [1, 0, 2, 0, 1], 0),  # H keeps its sign at a double zero.
        (lambda: figures.response("(1 + z^-2)^3"), 1, [1, 0, 3, 0, 3, 0, 1], 1),
        (lambda: figures.response("(1 - j z^-1)(1 - z^-2)"), 1, [1, -1j, -1, 1j], 2),  # Over the whole turn.
        (lambda: figures.response("(1 + j z^-1)^2 (1 - z^-1)^2"), 1, np.poly([-1j, -1j, 1, 1]), 0),
        (lambda: figures.response_vectors("1 + z^-1 + z^-2 + z^-3"), 2, [1, 1, 1, 1], 1),
        (lambda: figures.phase_branches("1 + z^-1 + z^-2 + z^-3"), 2, [1, 1, 1, 1], 1),
        (figures.generalized_linear_phase, 2, [1, 1, 1], 1),
        (lambda: EDITOR((), (THIRD, -1)), 2, [1, 2, 2, 1], 1),
        (lambda: MIRROR(THIRD, -1), 2, [1, 2, 2, 1], 1),
    ],
)
def test_the_phase_has_gaps_and_no_spikes(draw, at, b, jumps):
    omega, phase = curve(draw().panels[at])
    H = freqz(b, 1, omega)[1]
    clear, drawn = abs(H) > 1e-6, np.isfinite(phase)
    assert np.exp(1j * phase[clear]) == pytest.approx(H[clear] / abs(H[clear]), abs=1e-6)
    assert np.nanmax(abs(np.diff(phase))) < 0.1
    steps = abs(np.diff(phase[drawn]))
    assert steps[steps > 0.1] == pytest.approx([np.pi] * jumps, abs=0.1)


@pytest.mark.parametrize(
    ("draw", "delay"),
    [
        (lambda: figures.response("1 + z^-1 + z^-2 + z^-3"), 1.5),
        (lambda: figures.response("(z + 1)^2 (z - 3)(z - 1/3)/z^2"), 0),  # Zero phase: only noise is left to draw.
        (lambda: EDITOR((), (THIRD, 1, -1)), 2),
    ],
)
def test_a_linear_phase_has_a_flat_delay_through_its_zeros(draw, delay):
    panel = draw().panels[-1]
    assert set(curve(panel)[1]) == {delay}
    assert panel.ylim[1] - panel.ylim[0] > 1


def test_no_phase_is_read_where_there_is_none():
    assert figures.response_vectors("1 + z^-2").caption == [
        r"Per $\omega = \frac{\pi}{2}$: $|H| = 0$ e la fase non è definita."
    ]
    assert np.isnan(np.imag(EDITOR((), (1j,), 0.5).panels[2].marks[-1].points)).all()


def test_the_phase_axis_counts_in_half_turns():
    assert figures.response("z^-3").panels[1].yticks == {-3 * np.pi: "−3π", -2 * np.pi: "−2π", -np.pi: "−π", 0: "0"}
    low_panel = EDITOR().frames()[0][2]
    assert list(low_panel.yticks.values()) == ["−π/2", "0", "π/2"]
