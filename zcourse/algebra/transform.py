"""Z-transforms: a rational function together with its ROC."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from zcourse.algebra.ratio import Ratio
from zcourse.algebra.roc import ROC
from zcourse.algebra.sequence import scale_factor
from zcourse.errors import ZCourseError
from zcourse.numbers.hooks import Displayed, keeps_form
from zcourse.numbers.number import ONE, Number, Scalar, as_index, as_number
from zcourse.numbers.poly import Poly
from zcourse.numbers.radicals import modulus

z = sp.Symbol("z")


def in_reading_order(roots: Mapping[Number, int]) -> list[tuple[Number, int]]:
    """Roots by rising modulus; of a conjugate pair, the upper one first."""

    def place(item: tuple[Number, int]) -> tuple[float, float, float]:
        value = item[0].generic()
        return float(f"{abs(value):.12g}"), -value.real, -value.imag

    return sorted(roots.items(), key=place)


@dataclass(frozen=True, repr=False)
class Transform(Displayed):
    """X(z) on its ROC. Immutable; equality is by value and includes the ROC."""

    ratio: Ratio
    roc: ROC

    @staticmethod
    def on(ratio: Ratio, ring: ROC) -> Transform:
        """`ratio` on the whole ROC that holds `ring`."""
        return Transform(ratio, ring.widened(ratio))

    def posed(self, form: Any) -> Transform:
        return Displayed.posed(Transform(self.ratio, self.roc.posed(form)), form)

    @cached_property
    def expr(self) -> sp.Expr:
        """The formula, as a SymPy expression in `zcourse.z`."""
        return _expr(self.ratio.num) / _expr(self.ratio.den)

    @property
    @keeps_form
    def poles(self) -> dict[sp.Expr, int]:
        """The finite poles and their multiplicities."""
        return {pole.expr: count for pole, count in in_reading_order(self.ratio.poles)}

    @property
    @keeps_form
    def zeros(self) -> dict[sp.Expr, int]:
        """The finite zeros and their multiplicities."""
        return {zero.expr: count for zero, count in in_reading_order(self.ratio.zeros)}

    @property
    def order_at_infinity(self) -> int:
        """How many poles lie at infinity; negative for zeros."""
        return self.ratio.excess

    @property
    def gain(self) -> sp.Expr:
        """G in G·Π(z - zero)/Π(z - pole)."""
        return self.ratio.num.lead.expr

    @property
    def is_approximate(self) -> bool:
        """Whether some pole has no closed form, and is given to 50 digits."""
        return any(pole.is_approximate for pole in self.ratio.poles)

    @property
    def is_causal(self) -> bool:
        """Whether x(n) = 0 for n < 0: the ROC holds infinity."""
        return self.roc.contains_infinity

    @property
    def is_stable(self) -> bool:
        """Whether Σ|x(n)| is finite: the ROC holds the unit circle."""
        return ONE in self.roc

    @property
    def is_fir(self) -> bool:
        """Whether the sequence is finite: no pole away from 0 and infinity."""
        return self.ratio.den.degree == self.ratio.den.valuation

    def __call__(self, point: Scalar) -> sp.Expr:
        """The sum of the series at a point of the ROC."""
        value = as_number(point)
        if value not in self.roc:
            raise ZCourseError(f"Il punto z = {value} è fuori dalla ROC ({self.roc}): lì la serie non converge.")
        return self.ratio(value).expr

    @keeps_form
    def __add__(self, other: Transform) -> Transform:
        """Transform of x(n) + y(n): the ROC holds the intersection, and grows if poles cancel."""
        if not isinstance(other, Transform):
            return NotImplemented
        return Transform.on(self.ratio + other.ratio, self.roc & other.roc)

    def __neg__(self) -> Transform:
        return self * -1

    def __sub__(self, other: Transform) -> Transform:
        return self + -other

    @keeps_form
    def __mul__(self, other: Transform | Scalar) -> Transform:
        """Transform of the convolution, or of a multiple."""
        if isinstance(other, Transform):
            return Transform.on(self.ratio * other.ratio, self.roc & other.roc)
        return Transform.on(self.ratio * as_number(other), self.roc)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Scalar) -> Transform:
        if isinstance(divisor, Transform):
            raise ZCourseError(
                "Il rapporto di due trasformate può avere più ROC: usa zc.rational(Y.expr / X.expr, roc=…)."
            )
        return self * as_number(divisor).reciprocal()

    @keeps_form
    def shifted(self, k: int) -> Transform:
        """Transform of x(n - k): z^(-k)·X(z); only 0 and infinity can enter or leave the ROC."""
        return Transform.on(self.ratio * Ratio.monomial(-as_index(k, "Il ritardo")), self.roc)

    @keeps_form
    def scaled(self, a: Scalar) -> Transform:
        """Transform of aⁿ·x(n): X(z/a), with both radii multiplied by |a|."""
        base = scale_factor(a)
        return Transform(self.ratio.dilated(base.reciprocal()), self.roc.scaled(modulus(base)))

    @keeps_form
    def times_n(self) -> Transform:
        """Transform of n·x(n): -z·dX/dz."""
        return Transform.on(self.ratio.derivative() * Ratio.monomial(1, -ONE), self.roc)

    @keeps_form
    def reversed_in_time(self) -> Transform:
        """Transform of x(-n): X(1/z), converging on the reciprocal ring."""
        return Transform(self.ratio.at_reciprocal(), self.roc.reciprocal())

    @keeps_form
    def conjugate(self) -> Transform:
        """Transform of x*(n): X*(z*), on the same ROC."""
        return Transform.on(self.ratio.conjugate(), self.roc)

    def to_ba(self) -> tuple[list[complex], list[complex]]:
        """SciPy's (b, a): coefficients of powers of z⁻¹, with a[0] = 1. The ROC is not part of them."""
        b, a, delay = self.ratio.delays()
        if delay < 0:
            raise ZCourseError("X(z) ha un polo all'infinito: non si scrive con le sole potenze di z⁻¹.")
        return _floats(b.shifted(delay).coefficients) or [0.0], _floats(a.coefficients)

    def to_zpk(self) -> tuple[list[complex], list[complex], complex]:
        """SciPy's (z, p, k), for k·Π(z - zero)/Π(z - pole)."""
        zeros, poles = (
            _floats(tuple(root for root, count in in_reading_order(roots) for _ in range(count)))
            for roots in (self.ratio.zeros, self.ratio.poles)
        )
        return zeros, poles, _floats((self.ratio.num.lead,))[0]


def _expr(poly: Poly) -> sp.Expr:
    return sp.Add(*(c.expr * z**power for power, c in enumerate(poly.coefficients)))


def _floats(numbers: tuple[Number, ...]) -> list[complex]:
    return [float(value) if value.is_real else complex(value) for value in numbers]
