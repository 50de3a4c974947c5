"""Polynomials in one variable. With rational coefficients they live in FLINT."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import cached_property

from flint import acb_poly, fmpq, fmpq_poly

from zcourse.engine.scalars.limits import spend
from zcourse.engine.scalars.number import ONE, ZERO, Number


class Poly:
    """An immutable polynomial, given by its coefficients in rising powers."""

    def __init__(self, coefficients: Iterable[Number] | fmpq_poly = ()) -> None:
        self.rational: fmpq_poly | None
        if isinstance(coefficients, fmpq_poly):
            self.rational, self.degree = coefficients, int(coefficients.degree())
            return
        kept = [ZERO if c.is_zero else c for c in coefficients]
        while kept and kept[-1] is ZERO:
            kept.pop()
        spend(2 + len(kept))
        self.coefficients = tuple(kept)
        self.degree = len(kept) - 1
        raws = [c.raw for c in kept if type(c.raw) is fmpq]
        self.rational = fmpq_poly(raws) if len(raws) == len(kept) else None

    @cached_property
    def coefficients(self) -> tuple[Number, ...]:
        """The coefficients, from the constant term up."""
        assert self.rational is not None
        spend(self.degree + 1)
        return tuple(map(Number, self.rational.coeffs()))

    @staticmethod
    def from_roots(roots: Mapping[Number, int]) -> Poly:
        """The monic polynomial with these roots and multiplicities."""
        return math.prod((Poly([-root, ONE]) ** count for root, count in roots.items()), start=UNIT)

    def __getitem__(self, power: int) -> Number:
        if not 0 <= power <= self.degree:
            return ZERO
        return self.coefficients[power] if self.rational is None else Number(self.rational[power])

    @property
    def lead(self) -> Number:
        """The coefficient of the highest power."""
        return self[self.degree]

    @cached_property
    def valuation(self) -> int:
        """The lowest power present."""
        coefficients = self.coefficients if self.rational is None else self.rational
        for power in range(self.degree + 1):
            if coefficients[power]:
                return power
        return 0

    @cached_property
    def is_real(self) -> bool:
        """Whether every coefficient is real."""
        return self.rational is not None or all(c.is_real for c in self.coefficients)

    @property
    def is_symbolic(self) -> bool:
        """Whether a coefficient holds a parameter."""
        return self.rational is None and any(c.is_symbolic for c in self.coefficients)

    @property
    def is_approximate(self) -> bool:
        """Whether a coefficient is only an enclosure."""
        return self.rational is None and any(c.is_approximate for c in self.coefficients)

    @cached_property
    def balls(self) -> acb_poly:
        """The polynomial in ball arithmetic."""
        return acb_poly([c.ball for c in self.coefficients])

    @cached_property
    def words(self) -> int:
        """Its size in machine words, as a measure of what arithmetic on it costs."""
        if self.rational is None:
            return self.degree + 1
        return (self.degree + 1) * (
            1 + int(self.rational.numer().height_bits() + self.rational.denom().bit_length()) // 64
        )

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Poly):
            return NotImplemented
        if self.rational is not None and other.rational is not None:
            return bool(self.rational == other.rational)
        return self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(self.coefficients)

    def __add__(self, other: Poly) -> Poly:
        if self.rational is not None and other.rational is not None:
            return Poly(self.rational + other.rational)
        return Poly(self[k] + other[k] for k in range(max(self.degree, other.degree) + 1))

    def __neg__(self) -> Poly:
        return self * -ONE

    def __sub__(self, other: Poly) -> Poly:
        return self + -other

    def __mul__(self, other: Poly | Number) -> Poly:
        if isinstance(other, Number):
            if self.rational is not None and other.is_rational:
                return Poly(self.rational * other.rational)
            return Poly(c * other for c in self.coefficients)
        if self.rational is not None and other.rational is not None:
            spend(3 + (self.words + other.words) // 8)
            return Poly(self.rational * other.rational)
        product = [ZERO] * (self.degree + other.degree + 1)
        present = [(k, c) for k, c in enumerate(other.coefficients) if c is not ZERO and c]
        for i, a in enumerate(self.coefficients):
            if a:
                spend(3 * len(present))
                for k, b in present:
                    product[i + k] += a * b
        return Poly(product)

    def __pow__(self, exponent: int) -> Poly:
        if exponent < 2:
            return self if exponent else UNIT
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        if self.rational is not None and other.rational is not None:
            spend(3 + self.words // 4)
            whole, remainder = divmod(self.rational, other.rational)
            return Poly(whole), Poly(remainder)
        rest, quotient, scale = list(self.coefficients), [], other.lead.reciprocal()
        present = [(k, c) for k, c in enumerate(other.coefficients[:-1]) if c]
        for offset in range(self.degree - other.degree, -1, -1):
            quotient.append(rest.pop() * scale)
            spend(3 * len(present))
            for k, c in present:
                rest[offset + k] -= quotient[-1] * c
        return Poly(reversed(quotient)), Poly(rest)

    def __floordiv__(self, other: Poly) -> Poly:
        return divmod(self, other)[0]

    def __call__(self, x: Number) -> Number:
        if self.degree < 1:
            return self[0]
        if self.rational is not None and x.is_rational:
            spend(2 + self.words // 16)
            return Number(self.rational(x.rational))
        if x.is_approximate and not self.is_symbolic:
            spend(self.degree)
            return Number(self.balls(x.ball))
        value, reached = ZERO, self.degree
        for power, c in reversed(list(enumerate(self.coefficients))):
            if c or not power:
                value, reached = value * x ** (reached - power) + c, power
        return value

    def vanishes_at(self, x: Number) -> bool:
        """Whether `x` is a root; an enclosure settles most cases without exact arithmetic."""
        if (self.rational is None or not x.is_rational) and not self.balls(x.ball).contains(0):
            return False
        return self(x).is_zero

    def monic(self) -> Poly:
        """The multiple whose leading coefficient is 1."""
        return self * self.lead.reciprocal() if self else self

    def gcd(self, other: Poly) -> Poly:
        """The monic greatest common divisor."""
        if self.rational is not None and other.rational is not None:
            spend(3 + (self.words + other.words) // 2)
            return Poly(self.rational.gcd(other.rational))
        while other:
            self, other = other, divmod(self, other)[1].monic()
        return self.monic()

    @cached_property
    def derivative(self) -> Poly:
        """The first derivative."""
        if self.rational is not None:
            return Poly(self.rational.derivative())
        return Poly(c * k for k, c in enumerate(self.coefficients) if k)

    def taylor(self, x: Number, first: int, count: int) -> Poly:
        """`count` Taylor coefficients about `x`, from order `first`."""
        if self.rational is not None and x.is_rational and count > 2:
            return Poly(self.translated(x).coefficients[first : first + count])
        quadratic = _minimal_quadratic(x) if self.rational is not None and self.degree > 6 else None
        values, poly, factorial = [], self, ONE
        for order in range(first + count):
            if order:
                poly, factorial = poly.derivative, factorial * order
            if order >= first:
                values.append((divmod(poly, quadratic)[1] if quadratic else poly)(x) / factorial)
        return Poly(values)

    def translated(self, offset: Number) -> Poly:
        """p(x + offset)."""
        if self.rational is not None and offset.is_rational:
            spend(self.words * (1 + self.degree // 20))
            return Poly(self.rational(fmpq_poly([offset.rational, 1])))
        result, step = Poly(), Poly([offset, ONE])
        for c in reversed(self.coefficients):
            result = result * step + Poly([c])
        return result

    def dilated(self, factor: Number) -> Poly:
        """p(factor·x)."""
        return Poly(c * factor**k if c else c for k, c in enumerate(self.coefficients))

    def shifted(self, powers: int) -> Poly:
        """x^powers·p(x), without the terms that fall below the constant."""
        if not powers:
            return self
        if self.rational is not None:
            return Poly(self.rational.left_shift(powers) if powers > 0 else self.rational.right_shift(-powers))
        return Poly((ZERO,) * powers + self.coefficients if powers > 0 else self.coefficients[-powers:])

    def reversed(self) -> Poly:
        """x^degree·p(1/x)."""
        return Poly(self.coefficients[::-1])

    def conjugate(self) -> Poly:
        """The polynomial with the conjugate coefficients."""
        return self if self.rational is not None else Poly(c.conjugate() for c in self.coefficients)

    def series(self, divisor: Poly, count: int) -> list[Number]:
        """The first coefficients of the power series of self/divisor."""
        scale = divisor[0].reciprocal()
        present = [(k, c) for k, c in enumerate(divisor.coefficients) if k and c]
        values: list[Number] = []
        for index in range(count):
            spend(3 + 3 * len(present))
            values.append((self[index] - sum((c * values[index - k] for k, c in present if k <= index), ZERO)) * scale)
        return values


def _minimal_quadratic(x: Number) -> Poly | None:
    """The rational quadratic that has the complex root `x`, if there is one."""
    if x.is_approximate or x.is_real:
        return None
    quadratic = Poly([x * x.conjugate(), -x - x.conjugate(), ONE])
    return quadratic if quadratic.rational is not None else None


UNIT = Poly([ONE])
VARIABLE = Poly([ZERO, ONE])


def binomial_poly(order: int) -> Poly:
    """C(n, order) = n(n-1)…(n-order+1)/order!, as a polynomial in n."""
    product = UNIT
    for k in range(order):
        product = product * Poly([Number(-k), ONE]) * Number(k + 1).reciprocal()
    return product
