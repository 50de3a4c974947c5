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
    """Return the frequency response H(e^(jω)).

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.
    omega : Frequencies
        In radians a sample. A number or an array gives floating point; text such as "π/2" gives the exact value; a
        letter such as "ω" gives a formula.

    Returns
    -------
    numpy.ndarray or sympy.Expr
        Complex values with the shape of `omega`; or the exact value, or the formula.

    Raises
    ------
    ZCourseError
        If the ROC does not hold the unit circle.

    Examples
    --------
    >>> zc.frequency_response("1/(1 - 0,5z^-1)", [0]).round(9)
    array([2.+0.j])
    >>> zc.frequency_response("1 + z^-1", "π/2"), zc.frequency_response("1 + z^-1", "ω")
    (1 - I, 1 + exp(-I*omega))
    """
    return _evaluate(H, omega, Response.__call__, Spectrum.at, "response")


def magnitude(H: SystemLike, omega: Frequencies) -> NDArray[float64] | sp.Expr:
    """Return the magnitude of the frequency response, |H(e^(jω))|.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.
    omega : Frequencies
        In radians a sample. A number or an array gives floating point; text such as "π/2" gives the exact value; a
        letter such as "ω" gives a formula.

    Returns
    -------
    numpy.ndarray or sympy.Expr
        Values with the shape of `omega`; or the exact value, or the formula.

    Raises
    ------
    ZCourseError
        If the ROC does not hold the unit circle.

    Examples
    --------
    >>> zc.magnitude("1 + z^-1", [0, 1]).round(3)
    array([2.   , 1.755])
    >>> zc.magnitude("1 + z^-1", "π/2"), zc.magnitude("1 + z^-1", "ω")
    (sqrt(2), sqrt(2*cos(omega) + 2))
    """
    return _evaluate(H, omega, lambda curve, *at: abs(curve(*at)), lambda found, at: modulus(found.at(at)), "magnitude")


def phase(H: SystemLike, omega: Frequencies) -> NDArray[float64] | sp.Expr:
    """Return the unwrapped phase of the frequency response, in radians.

    It starts in (-π, π] at ω = 0, and jumps by π at each zero on the unit circle.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.
    omega : Frequencies
        In radians a sample. A number or an array gives floating point; text such as "π/2" gives the exact value; a
        letter such as "ω" gives a formula.

    Returns
    -------
    numpy.ndarray or sympy.Expr
        Values with the shape of `omega`; or the exact value; or a formula, which holds up to whole turns.

    Raises
    ------
    ZCourseError
        If the ROC does not hold the unit circle.

    Examples
    --------
    >>> zc.phase("z^-3", [0, 2]).round(9)
    array([ 0., -6.])
    >>> zc.phase("1 + z^-1", "π/2")
    -pi/4
    """
    return _evaluate(H, omega, Response.phase, lambda found, at: found.phase_at(at, unwrapped=True), "phase")


def group_delay(H: SystemLike, omega: Frequencies) -> NDArray[float64] | sp.Expr:
    """Return the group delay -dθ/dω, in samples, where θ is the phase.

    At a zero on the unit circle, where the phase jumps, it is the limit from either side.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.
    omega : Frequencies
        In radians a sample. A number or an array gives floating point; text such as "π/2" gives the exact value; a
        letter such as "ω" gives a formula.

    Returns
    -------
    numpy.ndarray or sympy.Expr
        Values with the shape of `omega`; or the exact value, or the formula.

    Raises
    ------
    ZCourseError
        If the ROC does not hold the unit circle.

    Examples
    --------
    >>> zc.group_delay([1, 1, 1, 1], [0, 3.141592653589793])
    array([1.5, 1.5])
    >>> zc.group_delay("1/(1 - (1/2)z^-1)", "π")
    -1/3
    """
    return _evaluate(H, omega, Response.group_delay, Spectrum.delay_at, "group_delay")


def peak_gain(H: SystemLike) -> tuple[sp.Expr, sp.Expr]:
    """Find the greatest magnitude |H(e^(jω))| of a stable system with real coefficients.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    tuple of sympy.Expr
        The peak, and the lowest ω in [0, π] that gives it.

    Examples
    --------
    >>> zc.peak_gain("1 + z^-1")
    (2, 0)
    >>> zc.peak_gain("1/(1 + (1/4)z^-2)")
    (4/3, pi/2)
    """
    spectrum = Spectrum(read_system(H))
    if spectrum.is_peak_open:
        low, high = (modulus(spectrum.system.ratio(Number(point))).expr for point in (1, -1))
        return sp.Max(low, high), sp.Piecewise((0, low >= high), (sp.pi, True))
    power, cosine = spectrum.peak
    return modulus(sqrt(power)).expr, arccos(cosine).expr


def cutoff_frequencies(H: SystemLike) -> list[sp.Expr]:
    """Find the -3 dB frequencies of a stable system with real coefficients.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    list of sympy.Expr
        Each ω in [0, π] at which the magnitude is 1/√2 of its peak, rising.

    Examples
    --------
    >>> zc.cutoff_frequencies("1 + z^-1"), zc.cutoff_frequencies("1 - z^-2")
    ([pi/2], [pi/4, 3*pi/4])
    """
    return [arccos(cosine).expr for cosine in Spectrum(read_system(H)).half_power]
