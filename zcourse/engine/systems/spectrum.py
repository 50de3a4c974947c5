"""The frequency response in exact form: at one ω, as formulas in ω, and at its peak and half-power points."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.functions import PI, argument, exp
from zcourse.engine.scalars.inequalities import real_roots
from zcourse.engine.scalars.number import ONE, ZERO, J, Number
from zcourse.engine.scalars.poly import UNIT, VARIABLE, Poly
from zcourse.engine.scalars.radicals import modulus, sqrt
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems.response import Response, check_stable
from zcourse.errors import ZCourseError


def symbol_omega() -> sp.Symbol:
    """The frequency of every SymPy form."""
    return sp.Symbol("omega")


@dataclass(frozen=True)
class Waves:
    """The real part of Σ c_k·e^(-jkω), which is Σ Re(c_k)·cos kω + Im(c_k)·sin kω."""

    c: Poly

    @staticmethod
    def of_product(first: Poly, second: Poly) -> Waves:
        """The real part of first(e^(-jω)) times the conjugate of second(e^(-jω))."""

        def lagged(a: Poly, b: Poly, k: int) -> Number:
            return sum((a[i + k] * b[i].conjugate() for i in range(b.degree + 1)), ZERO)

        lags = range(1, max(first.degree, second.degree) + 1)
        others = (lagged(first, second, k) + lagged(second, first, k) for k in lags)
        return Waves(Poly([lagged(first, second, 0).real, *others]))

    @property
    def terms(self) -> list[tuple[Number, str, int]]:
        """Each coefficient that is not zero, with "cos" or "sin" and k."""
        waves = (
            (part, name, k)
            for k, c in enumerate(self.c.coefficients)
            for part, name in ((c.real, "cos"), (c.imag, "sin"))
        )
        return [(part, name, k) for part, name, k in waves if part and (k or name == "cos")]

    @property
    def expr(self) -> sp.Expr:
        """The SymPy form, in `omega`."""
        return sp.Add(*(c.expr * getattr(sp, name)(k * symbol_omega()) for c, name, k in self.terms))

    @property
    def is_positive(self) -> bool:
        """Whether its constant term exceeds the sum of the amplitudes, so that it is positive at every ω."""
        swing = sum((modulus(c) for c in self.c.coefficients[1:]), ZERO)
        return not self.c.is_symbolic and (self.c[0].real - swing).sign > 0

    @property
    def in_cosine(self) -> Poly:
        """The sum written as a polynomial in cos ω, by Chebyshev's recurrence."""
        if not self.c.is_real:
            raise ZCourseError("Per il picco e la banda servono coefficienti reali.")
        total, wave, before = Poly(), UNIT, VARIABLE
        for c in self.c.coefficients:
            total, wave, before = total + wave * c, wave.shifted(1) * Number(2) - before, wave
        return total


def arccos(cosine: Number) -> Number:
    """The angle in [0, π] that has this cosine."""
    return argument(cosine + J * sqrt(1 - cosine * cosine))


def shown_angle(angle: Number) -> Number:
    """`angle` as it is best printed: exact if it is a fraction of π or has a parameter, and else a decimal."""
    return angle if angle.is_symbolic or (angle / PI).is_rational else Number(angle.ball)


class Spectrum:
    """H(e^(jω)) = e^(-jω·delay)·b(e^(-jω))/a(e^(-jω)). With parameters, it holds where the ROC has the unit circle."""

    def __init__(self, system: Transform) -> None:
        check_stable(system)
        self.system = system
        self.b, self.a, self.delay = system.ratio.delays()
        self.powers = Waves.of_product(self.b, self.b), Waves.of_product(self.a, self.a)
        """|b|² and |a|²."""

    def at(self, frequency: Number) -> Number:
        """H(e^(jω))."""
        return self.system.ratio(exp(J * frequency))

    def phase_at(self, frequency: Number, unwrapped: bool = False) -> Number:
        """The phase in (-π, π], or on the branch of `Response.phase`."""
        value = self.at(frequency)
        if not value:
            raise ZCourseError(f"In ω = {frequency} la risposta è nulla, quindi non ha una fase.")
        if value.is_symbolic:
            raise ZCourseError("La fase dipende dal segno dei parametri: dai loro un valore numerico.")
        angle = argument(value)
        gap = float(Response.of(self.system).phase(float(frequency))) - float(angle) if unwrapped else 0
        return angle + PI * (2 * round(gap / math.tau))

    @cached_property
    def delays(self) -> tuple[Number, list[tuple[Waves, Waves]]]:
        """The group delay, as a constant plus quotients: p(e^(-jω)) delays by Re(Σ k·p_k·e^(-jkω)/p)."""
        constant, quotients = Number(self.delay), []
        for poly, power, sign in ((self.b, self.powers[0], ONE), (self.a, self.powers[1], -ONE)):
            top = Waves.of_product(poly.derivative.shifted(1) * sign, poly)
            if not poly:
                continue
            share = top.c[0] / power.c[0]
            if top.c == power.c * share:
                constant += share
            else:
                quotients.append((top, power))
        return constant, quotients

    def delay_at(self, frequency: Number) -> Number:
        """τ(ω); at a zero on the circle, its limit."""
        point, total = exp(-J * frequency), Number(self.delay)
        for poly, sign in ((self.b, ONE), (self.a, -ONE)):
            while poly.degree > 0 and poly.vanishes_at(point):
                poly, total = poly // Poly([-point, ONE]), total + sign / 2
            if poly:
                total += (poly.derivative(point) * point / poly(point)).real * sign
        return total

    @property
    def response(self) -> sp.Expr:
        """H(e^(jω)), in `omega`."""
        above, below = (
            sp.Add(*(c.expr * sp.exp(-sp.I * k * symbol_omega()) for k, c in enumerate(poly.coefficients, first)))
            for poly, first in ((self.b, self.delay), (self.a, 0))
        )
        return above / below

    @property
    def magnitude(self) -> sp.Expr:
        """|H(e^(jω))|."""
        return sp.sqrt(self.powers[0].expr / self.powers[1].expr)

    @property
    def phase(self) -> sp.Expr:
        """The phase, up to whole turns."""

        def angle(poly: Poly) -> sp.Expr:
            real, imag = Waves(poly), Waves(poly * -J)
            return sp.atan(imag.expr / real.expr) if real.is_positive else sp.atan2(imag.expr, real.expr)

        return angle(self.b) - angle(self.a) - self.delay * symbol_omega()

    @property
    def group_delay(self) -> sp.Expr:
        """-dθ/dω."""
        constant, quotients = self.delays
        return sp.Add(constant.expr, *(top.expr / bottom.expr for top, bottom in quotients))

    @cached_property
    def squared(self) -> Ratio:
        """|H|² as a function of cos ω."""
        return Ratio.reduced(self.powers[0].in_cosine, self.powers[1].in_cosine)

    @cached_property
    def slope(self) -> Poly:
        """The numerator of the derivative of `squared`, in lowest terms."""
        num, den = self.squared.num, self.squared.den
        return Ratio.reduced(num.derivative * den - num * den.derivative, den * den).num

    @cached_property
    def candidates(self) -> dict[Number, Number]:
        """|H|² where it may be greatest, by cos ω, from ω = 0 to ω = π."""
        if self.slope.monic().is_symbolic:
            raise ZCourseError("Il punto in cui cade il massimo dipende dai parametri: dai loro un valore numerico.")
        return {cosine: self.squared(cosine) for cosine in (ONE, *_cosines(self.slope, with_ends=False), -ONE)}

    @property
    def is_peak_open(self) -> bool:
        """Whether the peak is at ω = 0 for some values of the parameters, and at ω = π for others."""
        low, *others, high = self.candidates.values()
        return not others and bool(low and high) and (low / high).is_symbolic

    @cached_property
    def peak(self) -> tuple[Number, Number]:
        """The greatest |H|², and the first cos ω that gives it."""
        (where, greatest), *others = self.candidates.items()
        for cosine, power in others:
            if power and greatest and (power / greatest).is_symbolic:
                raise ZCourseError(
                    "Il massimo è in ω = 0 oppure in ω = π, secondo i parametri: dai loro un valore numerico."
                )
            if power != greatest and Number(power.ball - greatest.ball).sign > 0:
                where, greatest = cosine, power
        return greatest, where

    @cached_property
    def half_power(self) -> list[Number]:
        """Each cos ω at which |H|² is half of its peak, by rising ω."""
        gap = (self.squared.num - self.squared.den * (self.peak[0] / 2)).monic()
        if gap.is_symbolic:
            raise ZCourseError("La frequenza di taglio dipende dai parametri: dai loro un valore numerico.")
        return _cosines(gap, with_ends=True)


def _cosines(poly: Poly, with_ends: bool) -> list[Number]:
    """The roots between -1 and 1, falling."""
    return [root for root in reversed(real_roots(poly)) if (with_ends if root in (1, -1) else abs(float(root)) < 1)]
