"""The filters that lessons 15 to 17 share: windowed FIR low-passes, a Butterworth low-pass, and all-passes."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence

from zcourse.engine.systems.response import Response
from zcourse.widgets.numeric import expanded, filtered, real_parts

BEST_POLE = 0.5 + 0.2j
"""The pole, on a grid of step 0.02, whose second-order all-pass leaves `butterworth` the flattest delay in the band."""


def sinc(x: float) -> float:
    """sin(πx)/(πx)."""
    return math.sin(math.pi * x) / (math.pi * x) if x else 1.0


def truncated_sinc(order: int, cutoff: float) -> list[float]:
    """The samples 0 … order of the ideal low-pass with delay order/2."""
    return [cutoff / math.pi * sinc(cutoff / math.pi * (n - order / 2)) for n in range(order + 1)]


def windowed_sinc(order: int, cutoff: float) -> list[float]:
    """`truncated_sinc` times a Hamming window."""
    h = truncated_sinc(order, cutoff)
    return [tap * (0.54 + 0.46 * math.cos(math.pi * (2 * n - order) / order)) for n, tap in enumerate(h)]


def hamming_lowpass(order: int, cutoff: float) -> list[float]:
    """`windowed_sinc` scaled so that H(1) = 1."""
    h = windowed_sinc(order, cutoff)
    total = sum(h)
    return [tap / total for tap in h]


def complement(h: Sequence[float]) -> list[float]:
    """δ(n - N/2) - h(n), for a filter of even order N."""
    return [1 - tap if n == len(h) // 2 else -tap for n, tap in enumerate(h)]


def amplitude(h: Sequence[float], omega: Iterable[float], symmetric: bool = True) -> list[float]:
    """The real A(ω) of a symmetric or antisymmetric FIR filter."""
    wave = math.cos if symmetric else math.sin
    centre = (len(h) - 1) / 2
    return [sum(tap * wave(at * (centre - n)) for n, tap in enumerate(h)) for at in omega]


def butterworth() -> Response:
    """A fourth-order Butterworth low-pass with its cutoff at 0.3π, by the bilinear transform."""
    analog = [cmath.rect(math.tan(0.15 * math.pi), math.pi * k / 8) for k in range(5, 12, 2)]
    poles = [(1 + s) / (1 - s) for s in analog]
    return Response.of_roots([-1] * 4, poles, math.prod(1 - pole for pole in poles).real / 16)


def allpass_of(poles: Sequence[complex]) -> Response:
    """The all-pass Π(z⁻¹ - p*)/(1 - pz⁻¹) with these poles; one at the origin has its zero at infinity."""
    conjugates = [pole.conjugate() for pole in poles if pole]
    return Response.of_roots([1 / root for root in conjugates], poles, math.prod(-root for root in conjugates))


def output_of(system: Response, x: Sequence[float]) -> list[float]:
    """The output at rest of a real causal system with as many zeros as poles."""
    b = [(system.gain * c).real for c in expanded(system.zeros)]
    return filtered(b, real_parts(expanded(system.poles)), x)


def both_ways(x: Sequence[float], system: Response) -> dict[str, list[float]]:
    """Two outputs with one magnitude: H applied twice forwards, and forwards then backwards.

    The first pass is cut len(x) samples after the signal's onset, and must have died out by then.
    """
    onset = next(n for n, sample in enumerate(x) if sample)
    silence = [0.0] * onset
    once = output_of(system, [*x[onset:], *silence])
    return {
        "Due volte in avanti": silence + output_of(system, once[: len(x) - onset]),
        "Avanti e indietro": output_of(system, once[::-1] + silence)[::-1][: len(x)],
    }
