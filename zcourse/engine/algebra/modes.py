"""Sums of terms polynomial(n)·pⁿ: what a sequence is, far enough to one side."""

from __future__ import annotations

from collections.abc import Iterable

from zcourse.engine.scalars.limits import check_degree, spend
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.poly import Poly


class Modes:
    """An immutable map from each base p ≠ 0 to its non-zero polynomial."""

    def __init__(self, terms: Iterable[tuple[Number, Poly]] = ()) -> None:
        merged: dict[Number, Poly] = {}
        for base, poly in terms:
            spend(10)
            merged[base] = merged[base] + poly if base in merged else poly
        self.terms = {base: poly for base, poly in merged.items() if poly}

    @staticmethod
    def polynomial(poly: Poly) -> Modes:
        """poly(n)."""
        return Modes([(ONE, poly)])

    @property
    def order(self) -> int:
        """The number of poles, counted."""
        return sum(poly.degree + 1 for poly in self.terms.values())

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __call__(self, n: int) -> Number:
        spend(1 + 8 * len(self.terms))
        index = Number(n)
        return sum((poly(index) * base**n for base, poly in self.terms.items()), ZERO)

    def __add__(self, other: Modes) -> Modes:
        return Modes([*self.terms.items(), *other.terms.items()])

    def __mul__(self, other: Modes | Number) -> Modes:
        if isinstance(other, Number):
            return Modes((base, poly * other) for base, poly in self.terms.items())
        product = Modes((p * q, a * b) for p, a in self.terms.items() for q, b in other.terms.items())
        check_degree(product.order - 1)
        return product

    def delayed(self, k: int) -> Modes:
        """With n - k in place of n."""
        return Modes((base, poly.translated(Number(-k)) * base**-k) for base, poly in self.terms.items())

    def mirrored(self) -> Modes:
        """With -n in place of n."""
        return Modes((base.reciprocal(), poly.dilated(-ONE)) for base, poly in self.terms.items())

    def conjugate(self) -> Modes:
        """The complex conjugate."""
        return Modes((base.conjugate(), poly.conjugate()) for base, poly in self.terms.items())


NO_MODES = Modes()
