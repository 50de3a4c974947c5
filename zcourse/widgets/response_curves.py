"""Magnitude, phase and group delay of a frequency response, as lists of values to plot."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from zcourse.engine.scalars.functions import PI
from zcourse.engine.scalars.number import fraction
from zcourse.engine.systems.response import Response
from zcourse.widgets.captions import plain
from zcourse.widgets.marks import Mark, Panel
from zcourse.widgets.numeric import spaced
from zcourse.widgets.panels import frequency_panel

_ON_ROOT = 1e-10
_BESIDE = 1e-8
_PLACES = 11
"""Beyond these decimals lies rounding noise, which an axis fitted to a flat curve would magnify."""


def _nulls(response: Response) -> Counter[float]:
    """The angle and multiplicity of each zero on the unit circle."""
    return Counter(round(cmath.phase(zero), _PLACES) for zero in response.zeros if abs(abs(zero) - 1) < _ON_ROOT)


def vanishes(response: Response, omega: float) -> bool:
    """Whether H(e^(jω)) is zero at `omega`."""
    point = cmath.rect(1, omega)
    return response.gain == 0 or any(abs(point - zero) < _ON_ROOT for zero in response.zeros)


def _critical_frequencies(response: Response) -> Iterator[float]:
    """Frequencies that sample each narrow peak or notch, and flank each zero on the circle."""
    for root in (*response.zeros, *response.poles):
        gap = abs(1 - abs(root))  # A peak is about as wide as its root is far from the circle.
        if _ON_ROOT <= gap < 0.05:
            yield from (cmath.phase(root) + step * gap for step in spaced(-6, 6, 25))
    for angle in _nulls(response):
        for image in (angle - math.tau, angle, angle + math.tau):
            yield from (image - _BESIDE, image, image + _BESIDE)


def grid(response: Response, whole: bool = False) -> list[float]:
    """Frequencies over [0, π], or the `whole` of [-π, π], that miss no narrow peak or notch of `response`."""
    low = -math.pi if whole else 0.0
    found = {*spaced(low, math.pi, 601 if whole else 301), *_critical_frequencies(response)}
    return sorted(omega for omega in found if low <= omega <= math.pi)


def magnitude(response: Response, omega: Iterable[float]) -> list[float]:
    """|H(e^(jω))| at each frequency."""
    return [0.0 if vanishes(response, at) else abs(response(at)) for at in omega]


def phase(response: Response, omega: Iterable[float]) -> list[float]:
    """The unwrapped phase, NaN where H is zero. It jumps only where H changes sign, and then by π."""
    doubled = {angle: count // 2 for angle, count in _nulls(response).items() if count > 1}

    def theta(at: float) -> float:
        # `Response.phase` rises by π at each zero on the circle, so a pair of them adds a turn to take away.
        passed = (
            ((at - angle) // math.tau - (_BESIDE - angle) // math.tau) * pairs for angle, pairs in doubled.items()
        )
        return round(response.phase(at) - math.tau * sum(passed), _PLACES)

    return [math.nan if vanishes(response, at) else theta(at) for at in omega]


def group_delay(response: Response, omega: Iterable[float]) -> list[float]:
    """τg(ω) in samples at each frequency. It passes smoothly through a zero on the circle."""
    return [round(response.group_delay(at), _PLACES) for at in omega]


def phase_panel(
    marks: Sequence[Mark], title: str = "Fase (rad)", ylim: tuple[float, float] | None = None, whole: bool = False
) -> Panel:
    """Phases against ω, on an axis marked in multiples of π unless they vary too little for that."""
    panel = frequency_panel(marks, title, ylim, whole)
    low, high = (4 * end / math.pi for end in panel.ylim)
    step = 2 ** max(0, math.ceil(math.log2((high - low) / 6)))
    quarters = range(step * math.ceil(low / step), math.floor(high) + 1, step)
    ticks = {k * math.pi / 4: plain(PI * fraction(k, 4)).replace("·", "") for k in quarters}
    return replace(panel, yticks=ticks) if len(ticks) > 1 else panel
