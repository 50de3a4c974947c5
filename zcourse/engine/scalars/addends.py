"""The everyday constants, such as 1/2 + j·√3/2, π - arctan(4/3) and 1 - K, taken apart without SymPy."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from flint import arb, fmpq

from zcourse.engine.scalars.field import IMAGINARY, Generator
from zcourse.engine.scalars.number import Number


class Addend(NamedTuple):
    """coefficient·√radicand, times j if it `is_imaginary`, times a `symbol`: π, an arctangent or a letter."""

    coefficient: fmpq
    radicand: int = 1
    is_imaginary: bool = False
    symbol: Generator | None = None

    @property
    def size(self) -> arb:
        """Its value, without the factor j."""
        return self.coefficient * arb(self.radicand).sqrt() * (self.symbol.ball.real if self.symbol else 1)

    @property
    def factors(self) -> int:
        """How many factors stand beside the coefficient: the root, j and the symbol each count as one."""
        return [self.radicand > 1, self.is_imaginary, bool(self.symbol)].count(True)


def lone_letter(x: Number) -> str:
    """The letter that `x` is a function of, with rational coefficients; else ""."""
    return x.generators[0].letter if len(x.generators) == 1 else ""


def addends(x: Number) -> list[Addend]:
    """The addends of `x`, the real ones first and each part in SymPy's order; none if `x` is not such a sum."""
    if x.is_rational:
        return [Addend(x.rational)]
    if x.is_approximate or (x.is_symbolic and not lone_letter(x)) or not x.quotient.den.is_one() or x.is_zero:
        return []
    found = []
    for powers, coefficient in x.quotient.num.terms():
        addend = _addend(coefficient, zip(x.quotient.field.generators, powers, strict=True))
        if addend is None:
            return []
        found.append(addend)
    found.sort(key=lambda addend: (addend.is_imaginary, x.is_symbolic and not addend.symbol, addend.size))
    real = [addend for addend in found if not addend.is_imaginary]
    if len(real) == 2 and real[0].coefficient < 0 and real[0].factors == 1 and _leads(real[1]):
        found[:2] = real[::-1]
    return found


def _addend(coefficient: fmpq, powers: Iterable[tuple[Generator, int]]) -> Addend | None:
    """The product of a coefficient and of powers of generators, if it is an `Addend`."""
    radicand, is_imaginary, symbol = 1, False, None
    for generator, power in powers:
        if not power:
            continue
        is_symbol = generator.kind == "free" or (generator.kind == "angle" and surd(generator.inner))
        if generator is IMAGINARY:
            is_imaginary = True
        elif generator.kind == "root" and generator.independent:
            radicand *= generator.inner.numerator
        elif is_symbol and power == 1 and not symbol:
            symbol = generator
        else:
            return None
    return Addend(coefficient, radicand, is_imaginary, symbol)


def _leads(addend: Addend) -> bool:
    """Whether it is a positive rational or π, which go before what is taken from them, as in 1 - √2."""
    if addend.symbol:
        return addend.symbol.kind == "free" and addend.factors == 1 and bool(addend.coefficient == 1)
    return not addend.factors and bool(addend.coefficient > 0)


def surd(x: Number) -> Addend | None:
    """`x` as a rational times a square root, if it is one."""
    found = addends(x)
    return found[0] if len(found) == 1 and not found[0].is_imaginary and not found[0].symbol else None


def key_of(x: Number) -> str:
    """`str(x.expr)`, without SymPy for a surd. It names the generators made from `x`, and so fixes their order."""
    lone = surd(x)
    if not lone:
        return str(x.expr)
    if lone.radicand == 1:
        return str(lone.coefficient)
    p, q = int(lone.coefficient.p), lone.coefficient.q
    return {1: "", -1: "-"}.get(p, f"{p}*") + f"sqrt({lone.radicand})" + (f"/{q}" if q != 1 else "")
