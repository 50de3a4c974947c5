"""The engine's scalar: a rational, an exact irrational, or an enclosure of a root with no closed form."""

from __future__ import annotations

import math
from contextvars import ContextVar
from decimal import Decimal
from fractions import Fraction
from functools import singledispatch
from numbers import Integral
from typing import TypeAlias

from flint import acb, arb, fmpq

from zcourse.engine.scalars.closed_form import closed_form
from zcourse.engine.scalars.field import IMAGINARY, Field, Generator, Quotient, field_of
from zcourse.engine.scalars.hooks import Displayed
from zcourse.engine.scalars.limits import MAX_BITS, spend
from zcourse.engine.scalars.symbolic import is_sympy, sp
from zcourse.errors import ZCourseError

_MAX_TERMS = 1500
_NOUGHT = arb(0)

LETTERS: ContextVar[frozenset[str]] = ContextVar("letters", default=frozenset())
"""The free letters of the exercise being judged. While there are any, `complex` takes them at their generic point."""

Scalar: TypeAlias = "Number | int | float | complex | Fraction | str | sp.Expr"
"""A constant as a caller gives it: a Python, NumPy or SymPy number, or text such as "1/2" or "√2"."""
Raw: TypeAlias = "fmpq | Quotient | acb"
"""What a `Number` holds: a fraction, an exact irrational, or an enclosure."""


class Number(Displayed):
    """An immutable complex number, compared and hashed by value."""

    __slots__ = ("_ball", "_expr", "_hash", "raw")

    def __init__(self, raw: int | Raw) -> None:
        self.raw: Raw = fmpq(raw) if isinstance(raw, int) else raw
        self._ball: acb | None = None
        self._expr: sp.Expr | None = None
        self._hash: int | None = None

    @property
    def is_rational(self) -> bool:
        """Whether it is held as a fraction."""
        return type(self.raw) is fmpq

    @property
    def is_approximate(self) -> bool:
        """Whether only an enclosure is known."""
        return type(self.raw) is acb

    @property
    def rational(self) -> fmpq:
        """The fraction that it holds, for a number that `is_rational`."""
        assert isinstance(self.raw, fmpq)
        return self.raw

    @property
    def numerator(self) -> int:
        """p, for a number that `is_rational` and equals p/q in lowest terms."""
        return int(self.rational.p)

    @property
    def denominator(self) -> int:
        """q > 0, for a number that `is_rational` and equals p/q in lowest terms."""
        return int(self.rational.q)

    @property
    def quotient(self) -> Quotient:
        """The exact irrational that it holds, for a number that is neither rational nor approximate."""
        assert isinstance(self.raw, Quotient)
        return self.raw

    @property
    def generators(self) -> tuple[Generator, ...]:
        """The irrational constants and parameters that it mentions."""
        return self.raw.used if type(self.raw) is Quotient else ()

    def mentions(self, kind: str) -> bool:
        """Whether one of its generators is of this kind."""
        return any(generator.kind == kind for generator in self.generators)

    @property
    def is_symbolic(self) -> bool:
        """Whether it depends on a parameter."""
        return type(self.raw) is Quotient and any(generator.symbolic for generator in self.raw.used)

    @property
    def integer(self) -> int | None:
        """Its value, if it is an integer."""
        return int(self.raw.p) if isinstance(self.raw, fmpq) and self.raw.q == 1 else None

    @property
    def ball(self) -> acb:
        """An enclosure of the value; parameters stand at a fixed generic point."""
        if self._ball is None:
            raw = self.raw
            self._ball = raw.field.ball(raw.num) / raw.field.ball(raw.den) if type(raw) is Quotient else acb(raw)
        return self._ball

    @property
    def is_zero(self) -> bool:
        """Whether it is zero: exactly if its generators are independent, and else to some 200 digits."""
        raw = self.raw
        if type(raw) is fmpq:
            return not raw
        if type(raw) is Quotient and raw.field.independent:
            return False
        return bool(self.ball.contains(0))

    @property
    def is_real(self) -> bool:
        """Whether the imaginary part is zero."""
        return type(self.raw) is fmpq or bool(self.ball.imag.contains(_NOUGHT))

    @property
    def sign(self) -> int:
        """The sign of the real part: -1, 0 or 1."""
        value = self.raw.p if isinstance(self.raw, fmpq) else self.ball.real
        if value > 0:
            return 1
        return -1 if value < 0 else 0

    @property
    def expr(self) -> sp.Expr:
        """The SymPy form; a `Float` marks an approximate value."""
        if self._expr is None:
            self._expr = closed_form(self.raw)
        return self._expr

    def conjugate(self) -> Number:
        """The complex conjugate, parameters being real."""
        return self if self.is_rational else Number(self.raw.conjugate())

    @property
    def real(self) -> Number:
        """The real part."""
        return self if self.is_real else (self + self.conjugate()) / 2

    @property
    def imag(self) -> Number:
        """The imaginary part."""
        return ZERO if self.is_real else (self.conjugate() - self) * J / 2

    def __add__(self, other: Number | int) -> Number:
        a, b = self.raw, _raw(other)
        if isinstance(a, fmpq) and isinstance(b, fmpq):
            return Number(a + b)
        if type(a) is acb or type(b) is acb:
            return Number(self._enclosure() + Number(b)._enclosure())
        field = _common_field(a, b)
        (p, q), (r, s) = field.lift(a), field.lift(b)
        if q == s:
            spend(10 + len(p) + len(r))
            return _bounded(field.quotient(p + r, q))
        return _bounded(field.quotient(field.product(p, s) + field.product(r, q), field.product(q, s)))

    def __mul__(self, other: Number | int) -> Number:
        a, b = self.raw, _raw(other)
        if isinstance(a, fmpq) and isinstance(b, fmpq):
            return Number(a * b)
        if type(a) is fmpq:
            a, b = b, a
        if type(b) is fmpq:
            if not b:
                return ZERO
            return Number(Quotient(a.field, a.num * b, a.den) if isinstance(a, Quotient) else a * b)
        if type(a) is acb or type(b) is acb:
            return Number(self._enclosure() * Number(b)._enclosure())
        field = _common_field(a, b)
        (p, q), (r, s) = field.lift(a), field.lift(b)
        return _bounded(field.quotient(field.product(p, r), field.product(q, s)))

    def reciprocal(self) -> Number:
        """1/x."""
        if self.is_zero:
            raise ZCourseError("La formula contiene una divisione per zero.")
        raw = self.raw
        return _bounded(raw.field.quotient(raw.den, raw.num)) if isinstance(raw, Quotient) else Number(1 / raw)

    def __pow__(self, exponent: int) -> Number:
        if exponent < 0:
            return self.reciprocal() ** -exponent
        if exponent < 2:
            return self if exponent else ONE
        bits = (self.bits - 1) * exponent
        if bits > MAX_BITS:
            raise ZCourseError("La potenza dà un numero troppo grande.")
        spend(1 + bits // 200)
        if not isinstance(self.raw, Quotient):
            return Number(self.raw**exponent)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    @property
    def bits(self) -> int:
        """The size of the largest integer in its exact form."""
        if not isinstance(self.raw, Quotient):
            return 2 if self.is_approximate else int(self.raw.height_bits())
        return 1 + max(int(c.height_bits()) for poly in (self.raw.num, self.raw.den) for c in poly.coeffs())

    def __neg__(self) -> Number:
        return Number(-self.raw) if isinstance(self.raw, fmpq) else self * -1

    def __sub__(self, other: Number | int) -> Number:
        return self + -other

    def __rsub__(self, other: int) -> Number:
        return -self + other

    def __truediv__(self, other: Number | int) -> Number:
        return self * Number(_raw(other)).reciprocal()

    __radd__ = __add__
    __rmul__ = __mul__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Number, int)):
            return NotImplemented
        b = _raw(other)
        if type(self.raw) is fmpq and type(b) is fmpq:
            return bool(self.raw == b)
        other = other if isinstance(other, Number) else Number(b)
        if not self.ball.overlaps(other.ball):
            return False
        return self.is_approximate or other.is_approximate or (self - other).is_zero

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(self.generic())
        return self._hash

    def __bool__(self) -> bool:
        return bool(self.raw) if type(self.raw) is fmpq else not self.is_zero

    def generic(self) -> complex:
        """The nearest double, with parameters at their generic point."""
        ball = self.ball
        real, imag = ball.real, ball.imag
        return complex(0.0 if real.contains(_NOUGHT) else float(real), 0.0 if imag.contains(_NOUGHT) else float(imag))

    def __complex__(self) -> complex:
        if not LETTERS.get():
            self._enclosure()
        return self.generic()

    def __float__(self) -> float:
        return complex(self).real

    def _enclosure(self) -> acb:
        """`ball`, but refused if the number holds a parameter."""
        if self.is_symbolic:
            raise ZCourseError(f"Qui serve un valore numerico, ma {self} contiene un parametro.")
        return self.ball


def _raw(value: Number | int) -> Raw:
    return value.raw if isinstance(value, Number) else fmpq(value)


def _common_field(a: Quotient | fmpq, b: Quotient | fmpq) -> Field:
    fields = [value.field for value in (a, b) if isinstance(value, Quotient)]
    return fields[0] if fields[0] is fields[-1] else field_of((a, b))


def _bounded(raw: Quotient | fmpq) -> Number:
    """The number that `raw` is, or its enclosure if the closed form is too long to be of use."""
    number = Number(raw)
    if isinstance(raw, Quotient) and len(raw.num) + len(raw.den) > _MAX_TERMS:
        if number.is_symbolic:
            raise ZCourseError("L'espressione nei parametri diventa troppo lunga: dai loro un valore numerico.")
        return Number(number.ball)
    return number


ZERO, ONE = Number(0), Number(1)
J = Number(Quotient.of(IMAGINARY))


def fraction(numerator: int, denominator: int) -> Number:
    """The rational numerator/denominator."""
    return Number(fmpq(numerator, denominator))


@singledispatch
def as_number(value: object) -> Number:
    """The exact value of a Python number: the float 0.9 is 9/10. The notation adds text, and reads SymPy likewise."""
    if isinstance(value, Number):
        return value
    if type(value) is float and math.isfinite(value):
        return fraction(*Decimal(repr(value)).as_integer_ratio())
    if is_sympy(value):
        return as_number.dispatch(str)(value)
    if isinstance(value, Integral):
        return Number(int(value))
    if isinstance(value, Fraction):
        return fraction(value.numerator, value.denominator)
    if isinstance(value, complex):
        return as_number(value.real) + J * as_number(value.imag)
    if hasattr(value, "__float__") and not getattr(value, "ndim", 0):
        if getattr(value, "imag", 0):
            return as_number(complex(value))
        if not math.isfinite(value):
            raise ZCourseError(f"Serve un numero finito, non {value}.")
        return as_number(Fraction(str(value)))
    raise ZCourseError(f"Serve un numero o una formula tra virgolette, non un valore di tipo {type(value).__name__}.")


def as_index(value: object, what: str = "L'indice") -> int:
    """`value` as an integer. If it is none, the refusal calls it `what`."""
    index = as_number(value).integer
    if index is None:
        raise ZCourseError(f"{what} deve essere un numero intero, non {value}.")
    return index
