"""The frequency response: in floating point for numbers, and exact for text."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import modulus, sqrt
from zcourse.engine.scalars.symbolic import is_sympy, sp
from zcourse.engine.systems.response import Response
from zcourse.engine.systems.spectrum import Spectrum, arccos, symbol_omega
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import read_number, read_system

if TYPE_CHECKING:
    from numpy import complex128, float64
    from numpy.typing import ArrayLike, NDArray


def _answer(
    H: object,
    omega: object,
    numeric: Callable[[Response, Any, Any], Any],
    exact: Callable[[Spectrum, Number], Number],
    name: str,
) -> Any:
    """On an array; at an exact frequency; or, if that holds a letter, the formula `name` of `Spectrum`."""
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
    if not (at := read_number(omega)).is_real:
        raise ZCourseError(f"Una pulsazione è un numero reale, non {at}.")
    if not at.is_symbolic:
        return exact(Spectrum(system), at).expr
    own = omega if is_sympy(omega) else at.expr
    return getattr(Spectrum(system), name).subs(symbol_omega(), own)


def frequency_response(H: object, omega: ArrayLike | sp.Expr) -> NDArray[complex128] | sp.Expr:
    """H(e^(jω)), with ω in radians a sample."""
    return _answer(H, omega, Response.__call__, Spectrum.at, "response")


def magnitude(H: object, omega: ArrayLike | sp.Expr) -> NDArray[float64] | sp.Expr:
    """|H(e^(jω))|."""
    return _answer(H, omega, lambda curve, *at: abs(curve(*at)), lambda found, at: modulus(found.at(at)), "magnitude")


def phase(H: object, omega: ArrayLike | sp.Expr) -> NDArray[float64] | sp.Expr:
    """The unwrapped phase of H(e^(jω)); its formula holds up to whole turns."""
    return _answer(H, omega, Response.phase, lambda found, at: found.phase_at(at, unwrapped=True), "phase")


def group_delay(H: object, omega: ArrayLike | sp.Expr) -> NDArray[float64] | sp.Expr:
    """-dθ/dω, in samples."""
    return _answer(H, omega, Response.group_delay, Spectrum.delay_at, "group_delay")


def peak_gain(H: object) -> tuple[sp.Expr, sp.Expr]:
    """The greatest |H(e^(jω))|, and the lowest ω in [0, π] that gives it."""
    spectrum = Spectrum(read_system(H))
    if spectrum.is_peak_open:
        low, high = (modulus(spectrum.system.ratio(Number(point))).expr for point in (1, -1))
        return sp.Max(low, high), sp.Piecewise((0, low >= high), (sp.pi, True))
    power, cosine = spectrum.peak
    return modulus(sqrt(power)).expr, arccos(cosine).expr


def cutoff_frequencies(H: object) -> list[sp.Expr]:
    """Each ω in [0, π] at which the magnitude is 3 dB below its peak, that is 1/√2 of it."""
    return [arccos(cosine).expr for cosine in Spectrum(read_system(H)).half_power]
