"""Partial fractions, in both conventions."""

from __future__ import annotations

import math
from dataclasses import dataclass

from zcourse.engine.algebra.inverse import mode_polynomial, principal_parts
from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.transform import in_reading_order
from zcourse.engine.scalars.hooks import Displayed
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.engine.scalars.poly import binomial_poly
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import ZCourseError


@dataclass(frozen=True)
class PartialFraction:
    """coefficient·z/(z - pole)^order, or coefficient/(1 - pole·z⁻¹)^order."""

    pole: Number
    order: int
    coefficient: Number

    def modes(self, delays: bool) -> Modes:
        """Its right-sided sequence: C(n, k-1)·p^(n-k+1), or with `delays` C(n+k-1, k-1)·pⁿ."""
        k = self.order - 1
        if delays:
            return Modes([(self.pole, binomial_poly(k).translated(Number(k)) * self.coefficient)])
        return Modes([(self.pole, mode_polynomial(self.pole, [ZERO] * k + [self.coefficient]))])


@dataclass(frozen=True, repr=False)
class Expansion(Displayed):
    """X(z) as powers of z plus partial fractions."""

    powers: dict[int, Number]
    fractions: tuple[PartialFraction, ...]
    delays: bool

    @property
    def direct(self) -> dict[int, sp.Expr]:
        """{k: c} for each term c·z^k."""
        return {k: c.expr for k, c in self.powers.items()}

    @property
    def coefficients(self) -> dict[tuple[sp.Expr, int], sp.Expr]:
        """{(pole, order): coefficient}."""
        return {(term.pole.expr, term.order): term.coefficient.expr for term in self.fractions}

    @property
    def is_approximate(self) -> bool:
        """Whether some pole has no closed form."""
        return any(term.pole.is_approximate for term in self.fractions)


def uses_delays(convention: str) -> bool:
    """Whether a convention's name means powers of z⁻¹."""
    name = str(convention).replace(" ", "").lower()
    if name not in ("z", "x(z)/z", "z^-1", "z^(-1)", "z⁻¹", "z**-1"):
        raise ZCourseError(f'La convenzione «{convention}» non esiste: scegli "z" oppure "z^-1".')
    return "-" in name or "⁻" in name


def expand(ratio: Ratio, delays: bool) -> Expansion:
    """Expand `ratio` in partial fractions: in powers of z⁻¹ if `delays`, and else in powers of z."""
    # The fractions vanish at 0 and stay finite at infinity, so the powers are the same in both conventions.
    origin = ratio.den.valuation
    powers = {k: c for k, c in enumerate((ratio.num // ratio.den).coefficients) if k and c}
    powers |= {k: c for k, c in enumerate(ratio.num.series(ratio.den.shifted(-origin), origin + 1), -origin) if c}
    parts = principal_parts(ratio)
    fractions = [
        PartialFraction(pole, order, c)
        for pole, _ in in_reading_order(ratio.poles)
        if pole
        for order, c in enumerate(_in_delays(pole, parts[pole]) if delays else parts[pole], 1)
    ]
    return Expansion(dict(sorted(powers.items(), reverse=True)), tuple(fractions), delays)


def _in_delays(pole: Number, coefficients: list[Number]) -> list[Number]:
    """From the coefficients of z/(z - p)^(k+1) to those of 1/(1 - p·z⁻¹)^(k+1)."""
    # With t = 1 - p·z⁻¹, z/(z - p)^(k+1) = (1 - t)^k/(p^k·t^(k+1)): expand the binomial.
    return [
        sum((c * pole**-k * ((-1) ** (k - i) * math.comb(k, i)) for k, c in enumerate(coefficients) if k >= i), ZERO)
        for i in range(len(coefficients))
    ]
