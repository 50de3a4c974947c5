"""A rational function as a product of factors, with nothing cancelled."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.ratio import Factors, Ratio, linear_factors
from zcourse.engine.algebra.transform import in_reading_order
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import UNIT, Poly
from zcourse.engine.scalars.roots import factors, roots

_MAX_SPLIT_DEGREE = 12


def _merged(given: Iterable[tuple[Poly, int]]) -> Factors:
    counts: Counter[Poly] = Counter()
    for poly, count in given:
        counts[poly] += count
    return tuple((poly, count) for poly, count in counts.items() if count and poly.degree > 0)


def product(given: Factors) -> Poly:
    """The factors multiplied out."""
    return math.prod((poly**count for poly, count in given), start=UNIT)


def _degree(given: Factors) -> int:
    return sum(poly.degree * count for poly, count in given)


def roots_of(given: Factors) -> dict[Number, int]:
    """The roots of each factor in turn, counted."""
    found: Counter[Number] = Counter()
    for poly, count in given:
        for root, times in in_reading_order(roots(poly)):
            found[root] += times * count
    return dict(found)


def real_factors(found: Mapping[Number, int]) -> Factors:
    """The factors z - root, with each conjugate pair as one quadratic."""
    left, made = dict(found), []
    while left:
        root = next(iter(left))
        count = left.pop(root)
        pair, mirror = {root: 1}, root.conjugate()
        if left.get(mirror) == count:
            pair[mirror] = 1
            del left[mirror]
        made.append((Poly.from_roots(pair), count))
    return tuple(made)


def _readable(poly: Poly, poles: Mapping[Number, int]) -> Factors:
    """Part of a denominator, split as far as is pleasant to read."""
    sparse = poly.degree > 2 and sum(map(bool, poly.coefficients)) == 2
    if poly.rational is not None and not sparse:
        found = [(factor.monic(), count) for factor, count in factors(poly)]
        return tuple(sorted(found, key=lambda item: (item[0].degree, abs(item[0][0].generic()), item[0][0].sign)))
    has_radicals = any(g.kind == "root" and g.symbolic for pole in poles for g in pole.generators)
    if sparse or has_radicals or poly.degree > _MAX_SPLIT_DEGREE or any(pole.is_approximate for pole in poles):
        return ((poly, 1),)
    return real_factors(dict(in_reading_order(poles)))


def _taken_out(poly: Poly, given: Iterable[Poly]) -> tuple[list[tuple[Poly, int]], Poly]:
    """Those of the given factors that divide `poly`, and what is left of it."""
    if poly.is_approximate:
        return [], poly
    found = []
    for factor in given:
        while poly.degree >= factor.degree:
            quotient, remainder = divmod(poly, factor)
            if remainder:
                break
            found.append((factor, 1))
            poly = quotient
    return found, poly


@dataclass(frozen=True)
class Factored:
    """gain · z^shift · Π above / Π below. Each factor is monic in z and has no root at the origin."""

    gain: Number = ONE
    shift: int = 0
    above: Factors = ()
    below: Factors = ()

    @staticmethod
    def whole(ratio: Ratio) -> Factored:
        """`ratio` with its numerator and its denominator each as one factor."""
        if not ratio:
            return Factored(ratio.num[0])
        above, below = (_merged([(poly.shifted(-poly.valuation).monic(), 1)]) for poly in (ratio.num, ratio.den))
        return Factored(ratio.num.lead, ratio.num.valuation - ratio.den.valuation, above, below)

    @staticmethod
    def of(ratio: Ratio, given: Iterable[Poly] = ()) -> Factored:
        """`ratio` with the `given` factors kept, and the rest of the denominator split."""
        whole, given = Factored.whole(ratio), tuple(given)
        (above, top), (below, bottom) = (_taken_out(product(side), given) for side in (whole.above, whole.below))
        if bottom.degree > 0 and not ratio.has_known_poles:
            below.append((bottom, 1))
        elif bottom.degree > 0:
            poles = Counter() if bottom.rational is not None else ratio.poles - Counter(roots_of(tuple(below)))
            below += _readable(bottom, {pole: count for pole, count in poles.items() if pole})
        return replace(whole, above=_merged([*above, (top, 1)]), below=_merged(below))

    @cached_property
    def ratio(self) -> Ratio:
        """The product as one rational function, in lowest terms."""
        body = Ratio.reduced(product(self.above), product(self.below), self.above, self.below)
        return body * Ratio.monomial(self.shift) * self.gain

    @property
    def excess(self) -> int:
        """The power of z that stands in front when the factors are written in z⁻¹."""
        return self.shift + _degree(self.above) - _degree(self.below)

    @cached_property
    def poles(self) -> dict[Number, int]:
        """The roots of the factors below, in their order."""
        return roots_of(self.below)

    @cached_property
    def zeros(self) -> dict[Number, int]:
        """The roots of the factors above, in their order."""
        return roots_of(self.above)

    @cached_property
    def common(self) -> dict[Number, int]:
        """The roots that cancel."""
        if self.ratio.den.degree - self.ratio.den.valuation == _degree(self.below):
            return {}
        return dict(Counter(self.poles) - self.ratio.poles)

    def with_poles(self, poles: Mapping[Number, int]) -> Factored:
        """Return a copy whose denominator is the linear factors of `poles`."""
        return replace(self, below=linear_factors(poles))

    def __mul__(self, other: Factored) -> Factored:
        above, below = _merged(self.above + other.above), _merged(self.below + other.below)
        return Factored(self.gain * other.gain, self.shift + other.shift, above, below)

    def __pow__(self, exponent: int) -> Factored:
        sides = (self.above, self.below) if exponent >= 0 else (self.below, self.above)
        above, below = (_merged((poly, count * abs(exponent)) for poly, count in side) for side in sides)
        return Factored(self.gain**exponent, self.shift * exponent, above, below)
