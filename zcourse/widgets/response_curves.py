"""Curves of a frequency response. Where H is zero it has no phase, so the phase's curve has a gap there."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from zcourse.engine.scalars.functions import PI
from zcourse.engine.scalars.number import fraction
from zcourse.engine.systems.response import Response
from zcourse.widgets.captions import plain
from zcourse.widgets.numeric import spaced
from zcourse.widgets.panels import frequency_panel
from zcourse.widgets.scene import Mark, Panel

_AT = 1e-10
_BESIDE = 1e-8
_PLACES = 11
"""Beyond these decimals lies rounding noise, which an axis fitted to a flat curve would magnify."""


def _nulls(response: Response) -> Counter[float]:
    """The angle and multiplicity of each zero on the unit circle."""
    return Counter(round(cmath.phase(zero), _PLACES) for zero in response.zeros if abs(abs(zero) - 1) < _AT)


def vanishes(response: Response, omega: float) -> bool:
    """Whether H is zero there."""
    point = cmath.rect(1, omega)
    return response.gain == 0 or any(abs(point - zero) < _AT for zero in response.zeros)


def grid(*responses: Response, whole: bool = False) -> list[float]:
    """Frequencies over [0, π] or the `whole` turn that miss no narrow peak, and flank each zero on the circle."""
    low = -math.pi if whole else 0.0
    found = {*spaced(low, math.pi, 601 if whole else 301)}
    for response in responses:
        for root in (*response.zeros, *response.poles):
            # A peak is as narrow as its root is near the circle.
            if _AT <= (gap := abs(1 - abs(root))) < 0.05:
                found |= {cmath.phase(root) + step * gap for step in spaced(-6, 6, 25)}
        turns = (angle + turn for angle in _nulls(response) for turn in (-math.tau, 0, math.tau))
        found |= {angle + side for angle in turns for side in (-_BESIDE, 0, _BESIDE)}
    return sorted(omega for omega in found if low <= omega <= math.pi)


def magnitude(response: Response, omega: Iterable[float]) -> list[float]:
    """|H(e^(jω))|."""
    return [0.0 if vanishes(response, at) else abs(response(at)) for at in omega]


def phase(response: Response, omega: Iterable[float]) -> list[float]:
    """The unwrapped phase, NaN where H is zero. It jumps only where H changes sign, and then by π."""
    doubled = {angle: count // 2 for angle, count in _nulls(response).items() if count > 1}

    def theta(at: float) -> float:
        passed = (
            ((at - angle) // math.tau - (_BESIDE - angle) // math.tau) * pairs for angle, pairs in doubled.items()
        )
        return round(response.phase(at) - math.tau * sum(passed), _PLACES)

    return [math.nan if vanishes(response, at) else theta(at) for at in omega]


def group_delay(response: Response, omega: Iterable[float]) -> list[float]:
    """τg(ω), which passes smoothly through a zero on the circle."""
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
