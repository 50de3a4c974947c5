"""Sums of terms polynomial(n)·pⁿ: what a sequence is, far enough to one side."""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from zcourse.engine.scalars.functions import half_turns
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
        """The polynomial poly(n), whose one base is 1."""
        return Modes([(ONE, poly)])

    @staticmethod
    def periodic(block: list[Number]) -> Modes:
        """block[n mod N], as Σ c_k·e^(j2πkn/N), where c is the block's DFT over N."""
        period = len(block)
        roots = [half_turns(fmpq(2 * k, period)) for k in range(period)]
        spectrum = (
            sum((value * roots[-k * index % period] for index, value in enumerate(block) if value), ZERO) / period
            for k in range(period)
        )
        return Modes((root, Poly([c])) for root, c in zip(roots, spectrum, strict=True))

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
        """The modes with n - k in place of n."""
        return Modes((base, poly.translated(Number(-k)) * base**-k) for base, poly in self.terms.items())

    def mirrored(self) -> Modes:
        """The modes with -n in place of n."""
        return Modes((base.reciprocal(), poly.dilated(-ONE)) for base, poly in self.terms.items())

    def conjugate(self) -> Modes:
        """The complex conjugate."""
        return Modes((base.conjugate(), poly.conjugate()) for base, poly in self.terms.items())


NO_MODES = Modes()
