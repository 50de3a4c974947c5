"""Lessons 16 and 17: a recorded signal before and after a filter. It comes with Matplotlib, so no demo is here."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from zcourse.errors import ZCourseError
from zcourse.gallery.filters import both_ways, butterworth, hamming_lowpass
from zcourse.widgets.marks import Panel
from zcourse.widgets.numeric import convolved
from zcourse.widgets.panels import graph, limits, time_panel
from zcourse.widgets.scene import Scene

_SPIKE = range(1890, 1947)
"""The samples of the recording round one of its spikes."""
_CREDIT = "Registrazione: membrane.dat, dai dati di esempio di Matplotlib."


@cache
def _recording() -> list[float]:
    """A neuron's membrane potential, from the sample data of the installed Matplotlib."""
    from matplotlib.cbook import get_sample_data

    try:
        return [*map(float, np.fromfile(str(get_sample_data("membrane.dat", asfileobj=False)), "<f4"))]
    except OSError:
        raise ZCourseError("In questa installazione di Matplotlib manca il file di esempio membrane.dat.") from None


def _over_recording(y: Sequence[float], title: str) -> Panel:
    """The output `y` drawn over the recording, round one spike."""
    before, after = ([signal[n] for n in _SPIKE] for signal in (_recording(), y))
    curves = [graph(_SPIKE, before, "ink", "ingresso", "dotted"), graph(_SPIKE, after, "blue", "uscita")]
    return time_panel(curves, title, "n (campioni)", limits(before, with_zero=False))


def forward_backward_recording() -> Scene:
    """A recorded spike, low-pass filtered twice: it is late if both passes go forwards, and not if one goes back.

    The recording is `membrane.dat`, from the sample data that Matplotlib installs under its own licence.

    Returns
    -------
    Scene
        Each output over the input.

    Examples
    --------
    Where input and output peak. The spike is not symmetric, so smoothing alone moves its peak by a sample:

    >>> for panel in figures.forward_backward_recording().panels:
    ...     print(panel.title, [max(curve.points, key=lambda point: point.imag).real for curve in panel.marks])
    Due volte in avanti [1913.0, 1920.0]
    Avanti e indietro [1913.0, 1914.0]
    """
    panels = [_over_recording(y, title) for title, y in both_ways(_recording(), butterworth()).items()]
    alt = "Un picco registrato: filtrato due volte in avanti arriva in ritardo, avanti e indietro resta al suo posto"
    return Scene(panels, alt, [_CREDIT])


def linear_phase_recording() -> Scene:
    """A recorded spike through a symmetric low-pass of order 20, which delays it by 10 samples.

    The recording is `membrane.dat`, from the sample data that Matplotlib installs under its own licence.

    Returns
    -------
    Scene
        The output y(n) over the input, then y(n + 10) over the input.

    Examples
    --------
    Where input and output peak. The spike is not symmetric, so smoothing alone moves its peak by a sample:

    >>> for panel in figures.linear_phase_recording().panels:
    ...     print(panel.title, [max(curve.points, key=lambda point: point.imag).real for curve in panel.marks])
    y(n) [1913.0, 1924.0]
    y(n + 10) [1913.0, 1914.0]
    """
    y = convolved(_recording(), hamming_lowpass(20, 0.3 * math.pi))
    panels = [_over_recording(y, "y(n)"), _over_recording(y[10:], "y(n + 10)")]
    alt = "Il picco esce dal FIR simmetrico 10 campioni dopo; riportato indietro, si sovrappone all'ingresso"
    return Scene(panels, alt, [_CREDIT])
