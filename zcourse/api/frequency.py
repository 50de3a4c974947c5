"""The frequency response: in floating point for numbers, and exact for text."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from zcourse.api.arguments import (
    Frequencies,
    SystemLike,
)
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import modulus, sqrt
from zcourse.engine.scalars.symbolic import is_sympy, sp
from zcourse.engine.systems.response import Response
from zcourse.engine.systems.spectrum import Spectrum, arccos, symbol_omega
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import read_number, read_system

if TYPE_CHECKING:
    from numpy import complex128, float64
    from numpy.typing import NDArray


def _evaluate(
    H: SystemLike,
    omega: Frequencies,
    numeric: Callable[..., complex],
    exact: Callable[[Spectrum, Number], Number],
    name: str,
) -> NDArray[complex128 | float64] | sp.Expr:
    """Evaluate one quantity of H: by `numeric` on numbers, by `exact` on text, or as `Spectrum`'s formula `name`."""
    system = read_system(H)
    if not isinstance(omega, str) and not (is_sympy(omega) and omega.free_symbols):
        import numpy as np

        try:
            frequencies = np.asarray(omega, dtype=float)
        except (TypeError, ValueError):
            raise ZCourseError(
                'Le pulsazioni sono numeri reali, oppure una formula tra virgolette come "π/2".'
            ) from None
        return numeric(Response.of(system), frequencies, np)
    at = read_number(omega)
    if not at.is_real:
        raise ZCourseError(f"Una pulsazione è un numero reale, non {at}.")
    if not at.is_symbolic:
        return exact(Spectrum(system), at).expr
    own = omega if is_sympy(omega) else at.expr
    return getattr(Spectrum(system), name).subs(symbol_omega(), own)


def frequency_response(H: SystemLike, omega: Frequencies) -> NDArray[complex128] | sp.Expr:
    """H(e^(jω)), with ω in radians a sample."""
    return _evaluate(H, omega, Response.__call__, Spectrum.at, "response")


def magnitude(H: SystemLike, omega: Frequencies) -> NDArray[float64] | sp.Expr:
    """|H(e^(jω))|."""
    return _evaluate(H, omega, lambda curve, *at: abs(curve(*at)), lambda found, at: modulus(found.at(at)), "magnitude")


def phase(H: SystemLike, omega: Frequencies) -> NDArray[float64] | sp.Expr:
    """The unwrapped phase of H(e^(jω)); its formula holds up to whole turns."""
    return _evaluate(H, omega, Response.phase, lambda found, at: found.phase_at(at, unwrapped=True), "phase")


def group_delay(H: SystemLike, omega: Frequencies) -> NDArray[float64] | sp.Expr:
    """-dθ/dω, in samples."""
    return _evaluate(H, omega, Response.group_delay, Spectrum.delay_at, "group_delay")


def peak_gain(H: SystemLike) -> tuple[sp.Expr, sp.Expr]:
    """The greatest |H(e^(jω))|, and the lowest ω in [0, π] that gives it."""
    spectrum = Spectrum(read_system(H))
    if spectrum.is_peak_open:
        low, high = (modulus(spectrum.system.ratio(Number(point))).expr for point in (1, -1))
        return sp.Max(low, high), sp.Piecewise((0, low >= high), (sp.pi, True))
    power, cosine = spectrum.peak
    return modulus(sqrt(power)).expr, arccos(cosine).expr


def cutoff_frequencies(H: SystemLike) -> list[sp.Expr]:
    """Each ω in [0, π] at which the magnitude is 3 dB below its peak, that is 1/√2 of it."""
    return [arccos(cosine).expr for cosine in Spectrum(read_system(H)).half_power]
