"""The everyday constants, such as 1/2 + j·√3/2, π - arctan(4/3) and 1 - K, taken apart without SymPy."""

from __future__ import annotations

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
        """Its value, without the j."""
        return self.coefficient * arb(self.radicand).sqrt() * (self.symbol.ball.real if self.symbol else 1)

    @property
    def factors(self) -> int:
        """How many stand beside the coefficient."""
        return (self.radicand > 1) + self.is_imaginary + bool(self.symbol)


def lone_letter(x: Number) -> str:
    """The letter that `x` is a function of, with rational coefficients; else ""."""
    return x.generators[0].letter if len(x.generators) == 1 else ""


def addends(x: Number) -> list[Addend]:
    """Those of `x`, the real ones first and each part in SymPy's order; none if it is not such a sum."""
    if x.is_rational:
        return [Addend(x.raw)]
    if x.is_approximate or (x.is_symbolic and not lone_letter(x)) or not x.raw.den.is_one() or x.is_zero:
        return []
    found = []
    for powers, coefficient in x.raw.num.terms():
        radicand, is_imaginary, symbol = 1, False, None
        for each, power in zip(x.raw.field.generators, powers, strict=True):
            if not power:
                continue
            if each is IMAGINARY:
                is_imaginary = True
            elif each.kind == "root" and each.independent:
                radicand *= each.inner.integer
            elif power == 1 and not symbol and (each.kind == "free" or (each.kind == "angle" and surd(each.inner))):
                symbol = each
            else:
                return []
        found.append(Addend(coefficient, radicand, is_imaginary, symbol))
    found.sort(key=lambda each: (each.is_imaginary, x.is_symbolic and not each.symbol, each.size))
    real = [each for each in found if not each.is_imaginary]
    if len(real) == 2 and real[0].coefficient < 0 and real[0].factors == 1 and _leads(real[1]):
        found[:2] = real[::-1]
    return found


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
    """`str(x.expr)`, which names the generators made from `x` and so fixes their order."""
    if not (lone := surd(x)):
        return str(x.expr)
    if lone.radicand == 1:
        return str(lone.coefficient)
    p, q = int(lone.coefficient.p), lone.coefficient.q
    return {1: "", -1: "-"}.get(p, f"{p}*") + f"sqrt({lone.radicand})" + (f"/{q}" if q != 1 else "")
