"""Lesson 12: what a filter does to a sinusoid, and the band that it lets through."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from itertools import groupby

from zcourse.engine.algebra.sequence import Sequence as Signal
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import Scalar
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems.response import Response
from zcourse.notation.reading.reader import read_system
from zcourse.widgets import response_curves
from zcourse.widgets.marks import Curve, Mark, Points
from zcourse.widgets.numeric import convolved, spaced, xy
from zcourse.widgets.panels import frequencies, frequency_panel, graph, limits, pole_zero_map, rectangle, stem_panel
from zcourse.widgets.scene import Scene

_DEPTH = 30
"""The decibels shown below the peak."""


def settling_sinusoid() -> Scene:
    """A sine switched on at n = 0: after a transient, the output of 0.2/(1 - 0.8z⁻¹) is a smaller, shifted sine.

    Returns
    -------
    Scene
        The input, of frequency π/6, then the output over its steady state.

    Examples
    --------
    >>> steady, output = figures.settling_sinusoid().panels[1].marks
    >>> round(output.values[-1], 2), round(steady.points[-1].imag, 2)
    (0.31, 0.31)
    """
    omega, pole, n, t = math.pi / 6, 0.8, range(31), spaced(0, 30, 300)
    x = [math.sin(omega * k) for k in n]
    y = convolved(x, [(1 - pole) * pole**k for k in n])[: len(n)]
    gain = (1 - pole) / (1 - cmath.rect(pole, -omega))
    steady = [(gain * cmath.rect(1, omega * at)).imag for at in t]
    return Scene(
        [
            stem_panel(n, x, "Ingresso"),
            stem_panel(n, y, "Uscita", extra=[graph(t, steady, "orange", "regime", "dashed")], ylim=limits(x)),
        ],
        "Una sinusoide accesa in n = 0 e l'uscita di un filtro, che presto segue una sinusoide più bassa e sfasata",
    )


def half_power_band(
    H: str | sp.Basic | Transform | Signal | Iterable[Scalar], marked: Iterable[float] | float = ()
) -> Scene:
    """The -3 dB band of a filter, where |H(e^(jω))| is at least 1/√2 of its peak.

    Parameters
    ----------
    H
        A real stable system: a function of z, difference equations, or an impulse response.
    marked
        A frequency, or several, in radians a sample, to mark with a dot on the magnitude.

    Returns
    -------
    Scene
        The map, then the magnitude on a linear scale and in decibels, with the band shaded.

    Examples
    --------
    The band of the average of two samples ends at π/2:

    >>> band = figures.half_power_band("(1 + z^-1)/2").panels[1].marks[0]
    >>> sorted({round(corner.real, 2) for corner in band.points})
    [0.0, 1.57]
    """
    system = read_system(H)
    response = Response.of(system)
    omega = sorted({*response_curves.grid(response), *frequencies(1501)})
    size = response_curves.magnitude(response, omega)
    decibels = [20 * math.log10(max(gain, 1e-12)) for gain in size]
    level, top = max(size) / math.sqrt(2), max(decibels)
    runs = [list(run) for passes, run in groupby(xy(omega, size), lambda point: point.imag >= level) if passes]
    bands = [(run[0].real, run[-1].real) for run in runs]

    def shaded(span: tuple[float, float], height: float, band_label: str = "", level_label: str = "") -> list[Mark]:
        areas = [rectangle(band, span, label=band_label) for band in bands]
        return [*areas, Curve(xy([0, math.pi], [height, height]), "grey", level_label, "dashed", 1.3)]

    linear, logarithmic = limits(size), (top - _DEPTH, top + 4)
    marked = [*filter(math.isfinite, marked if isinstance(marked, Iterable) else [marked])]
    dots = Points(xy(marked, response_curves.magnitude(response, marked)), color="red")
    return Scene(
        [
            pole_zero_map(system, shaded=False),
            frequency_panel([*shaded(linear, level, "banda", "−3 dB"), graph(omega, size), dots], "Modulo", linear),
            frequency_panel([*shaded(logarithmic, top - 3), graph(omega, decibels)], "Modulo (dB)", logarithmic),
        ],
        "Poli e zeri accanto al modulo, in scala lineare e in decibel, con la banda a −3 dB in evidenza",
    )
