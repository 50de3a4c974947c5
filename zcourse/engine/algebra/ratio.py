"""Rational functions of z in lowest terms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from functools import cached_property

from zcourse.engine.scalars.hooks import Displayed
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.poly import UNIT, VARIABLE, Poly
from zcourse.engine.scalars.roots import roots
from zcourse.errors import ZCourseError

Factors = tuple[tuple[Poly, int], ...]


class Ratio(Displayed):
    """num/den with no common root and a monic denominator.

    It remembers how its polynomials were multiplied together: roots come from those factors,
    which is faster than factoring the product and keeps them exact more often.
    """

    def __init__(self, num: Poly, den: Poly = UNIT, above: Factors | None = None, below: Factors | None = None):
        self.num, self.den = num, den if num else UNIT
        self._above = ((num, 1),) if above is None or not num else above
        self._below = ((self.den, 1),) if below is None or not num else below

    @staticmethod
    def reduced(num: Poly, den: Poly, above: Factors | None = None, below: Factors | None = None) -> Ratio:
        """num/den, with common roots cancelled; `above` and `below` are known factorisations.

        A zero denominator is refused.
        """
        scale = den.lead.reciprocal()
        ratio = Ratio(num * scale, den * scale, above, below) if scale != 1 else Ratio(num, den, above, below)
        common = ratio._common()
        if common.degree < 1:
            return ratio
        return Ratio(
            ratio.num // common, ratio.den // common, _without(ratio._above, common), _without(ratio._below, common)
        )

    def _common(self) -> Poly:
        """The monic greatest common divisor of both polynomials; from the poles, where that is faster."""
        origin = min(self.num.valuation, self.den.valuation)
        if self.num.degree == self.num.valuation or self.den.degree == self.den.valuation:
            return UNIT.shifted(origin)
        if (self.num.rational is not None and self.den.rational is not None) or not self.has_known_poles:
            return self.num.gcd(self.den)
        shared: Counter[Number] = Counter()
        for pole, count in self.poles.items():
            poly = self.num
            while shared[pole] < count and poly.vanishes_at(pole):
                shared[pole] += 1
                poly = poly.derivative
        if any(pole.is_approximate for pole in shared) and not (self.num.is_approximate or self.den.is_approximate):
            return self.num.gcd(self.den)
        return Poly.from_roots(shared)

    @staticmethod
    def constant(value: Number) -> Ratio:
        """The constant function."""
        return Ratio(Poly([value]))

    @staticmethod
    def monomial(power: int, coefficient: Number = ONE) -> Ratio:
        """coefficient·z^power."""
        return Ratio(Poly([coefficient]).shifted(max(power, 0)), UNIT.shifted(max(-power, 0)))

    @staticmethod
    def in_delays(b: Poly, a: Poly = UNIT) -> Ratio:
        """b(z⁻¹)/a(z⁻¹)."""
        order = max(b.degree, a.degree)
        return Ratio.reduced(b.reversed().shifted(order - b.degree), a.reversed().shifted(order - a.degree))

    @staticmethod
    def with_poles(num: Poly, den: Poly, poles: Mapping[Number, int]) -> Ratio:
        """num/den, known to be in lowest terms with these poles."""
        return Ratio(num, den, below=linear_factors(poles))

    @cached_property
    def poles(self) -> Counter[Number]:
        """The finite poles, counted."""
        return _roots(self._below)

    @cached_property
    def has_known_poles(self) -> bool:
        """Whether the poles can be found. With parameters, that needs factors of degree 2 at most."""
        try:
            return not self.den.is_symbolic or bool(self.poles)
        except ZCourseError:
            return False

    @cached_property
    def zeros(self) -> Counter[Number]:
        """The finite zeros, counted."""
        return _roots(self._above)

    @property
    def order(self) -> int:
        """The greater of the two degrees."""
        return max(self.num.degree, self.den.degree)

    @property
    def excess(self) -> int:
        """The order of the pole at infinity; negative for a zero."""
        return self.num.degree - self.den.degree if self.num else 0

    @property
    def is_real(self) -> bool:
        """Whether all coefficients are real."""
        return self.num.is_real and self.den.is_real

    @property
    def coefficients(self) -> tuple[Number, ...]:
        """The coefficients of the numerator, then those of the denominator."""
        return self.num.coefficients + self.den.coefficients

    def delays(self) -> tuple[Poly, Poly, int]:
        """(b, a, d) such that the function is z^(-d)·b(z⁻¹)/a(z⁻¹), with a(0) = 1 and b(0) ≠ 0."""
        return self.num.reversed(), self.den.reversed(), -self.excess

    def __bool__(self) -> bool:
        return bool(self.num)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ratio):
            return NotImplemented
        return self.num == other.num and self.den == other.den

    def __hash__(self) -> int:
        return hash((self.num, self.den))

    def __call__(self, z: Number) -> Number:
        below = self.den(z)
        if below.is_zero:
            raise ZCourseError(f"In z = {z} c'è un polo: lì la funzione non ha un valore finito.")
        return self.num(z) / below

    def __add__(self, other: Ratio) -> Ratio:
        if self.den == other.den:
            return Ratio.reduced(self.num + other.num, self.den, below=self._below)
        origin = min(self.den.valuation, other.den.valuation)
        mine, theirs = self.den.shifted(-origin), other.den.shifted(-origin)
        below = self._below + _without(other._below, UNIT.shifted(origin))
        return Ratio.reduced(self.num * theirs + other.num * mine, self.den * theirs, below=below)

    def __neg__(self) -> Ratio:
        return self * -ONE

    def __sub__(self, other: Ratio) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio | Number) -> Ratio:
        if isinstance(other, Number):
            return Ratio(self.num * other, self.den, self._above, self._below)
        above, below = self._above + other._above, self._below + other._below
        return Ratio.reduced(self.num * other.num, self.den * other.den, above, below)

    def __truediv__(self, other: Ratio) -> Ratio:
        return self * other**-1

    def __pow__(self, exponent: int) -> Ratio:
        if exponent < 0:
            scale = self.num.lead.reciprocal()
            return Ratio(self.den * scale, self.num * scale, self._below, self._above) ** -exponent
        if exponent < 2:
            return self if exponent else Ratio(UNIT)
        above, below = (tuple((poly, count * exponent) for poly, count in side) for side in (self._above, self._below))
        return Ratio(self.num**exponent, self.den**exponent, above, below)

    def derivative(self) -> Ratio:
        """dX/dz."""
        num = self.num.derivative * self.den - self.num * self.den.derivative
        return Ratio.reduced(num, self.den**2, below=tuple((poly, 2 * count) for poly, count in self._below))

    def _factors_with(self, change: Callable[[Poly], Poly]) -> list[Factors]:
        """The factors above and those below, with `change` applied to each polynomial."""
        return [tuple((change(poly), count) for poly, count in side) for side in (self._above, self._below)]

    def dilated(self, factor: Number) -> Ratio:
        """X(factor·z)."""
        scale = factor**-self.den.degree
        above, below = self._factors_with(lambda poly: poly.dilated(factor))
        return Ratio(self.num.dilated(factor) * scale, self.den.dilated(factor) * scale, above, below)

    def at_power(self, k: int) -> Ratio:
        """X(z^k), for k ≥ 1."""

        def spread(poly: Poly) -> Poly:
            return Poly(ZERO if power % k else poly[power // k] for power in range(k * poly.degree + 1))

        return Ratio(spread(self.num), spread(self.den), *self._factors_with(spread))

    def at_reciprocal(self) -> Ratio:
        """X(1/z)."""
        scale = self.den[self.den.valuation].reciprocal()
        mirrored = Ratio(self.num.reversed() * scale, self.den.reversed() * scale, *self._factors_with(Poly.reversed))
        return mirrored * Ratio.monomial(-self.excess)

    def conjugate(self) -> Ratio:
        """X*(z*)."""
        return Ratio(self.num.conjugate(), self.den.conjugate(), *self._factors_with(Poly.conjugate))


def linear_factors(found: Mapping[Number, int]) -> Factors:
    """The factors z - root."""
    return tuple((Poly([-root, ONE]), count) for root, count in found.items())


def _roots(factors: Factors) -> Counter[Number]:
    found: Counter[Number] = Counter()
    for poly, count in factors:
        for root, times in roots(poly).items():
            found[root] += times * count
    return found


def _without(factors: Factors, common: Poly) -> Factors:
    """The factors that are left once `common`, which divides their product, is taken out."""
    kept: list[tuple[Poly, int]] = []
    origin = -common.valuation
    common = common.shifted(origin)
    for poly, count in factors:
        origin += poly.valuation * count
        poly = poly.shifted(-poly.valuation)
        while count and poly.degree > 0 and common.degree > 0 and (shared := _shared(poly, common)).degree > 0:
            kept.append((poly // shared, 1))
            common, count = common // shared, count - 1
        kept.append((poly, count))
    kept.append((VARIABLE, origin))
    return tuple((poly, count) for poly, count in kept if count and poly.degree > 0)


def _shared(poly: Poly, other: Poly) -> Poly:
    """The monic greatest common divisor; for a linear `poly`, found by trying its root."""
    if poly.degree == 1:
        return poly.monic() if other.vanishes_at(-poly[0] / poly[1]) else UNIT
    return poly.gcd(other)
