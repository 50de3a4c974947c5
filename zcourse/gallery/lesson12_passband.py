"""Lesson 12: what a filter does to a sinusoid, and the band that it lets through."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from itertools import groupby

from zcourse.engine.systems.response import Response
from zcourse.gallery.catalog import figure
from zcourse.notation.reading.reader import read_system
from zcourse.widgets import response_curves
from zcourse.widgets.numeric import convolved, spaced, xy
from zcourse.widgets.panels import frequencies, frequency_panel, graph, limits, pole_zero_map, rectangle, stem_panel
from zcourse.widgets.scene import Curve, Mark, Points, Scene

_DEPTH = 30
"""The decibels shown below the peak."""


@figure
def settling_sinusoid() -> Scene:
    """A sine switched on at n = 0, and the output of 0.2/(1 - 0.8z⁻¹) as it settles on the steady state."""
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


@figure
def half_power_band(H: object, marked: Iterable[float] | float = ()) -> Scene:
    """A real system's map and magnitude, also in decibels, with the -3 dB band shaded and dots at `marked`."""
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
