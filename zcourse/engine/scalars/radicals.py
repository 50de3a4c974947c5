"""Square roots, moduli and the order of radii."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Mapping
from contextvars import ContextVar
from types import MappingProxyType

from flint import acb, fmpq, fmpz

from zcourse.engine.scalars.addends import key_of
from zcourse.engine.scalars.field import Generator, Quotient, intern
from zcourse.engine.scalars.limits import spend
from zcourse.engine.scalars.number import ONE, ZERO, J, Number
from zcourse.engine.scalars.symbolic import sp

_FULLY_FACTORED_BITS = 80
SIZES: ContextVar[Mapping[str, int]] = ContextVar("sizes", default=MappingProxyType({}))
"""For a letter whose problem says so: -1 if its modulus is below 1, and 1 if it is above."""


def parameter(source: str | sp.Expr) -> Number:
    """A real parameter: a letter, or a modulus. It is enclosed at a generic point of (0.3, 0.9), fixed by its name."""
    key, letter = f"free {source}", source if isinstance(source, str) else ""
    point = fmpq(3, 10) + fmpq(6 * int.from_bytes(hashlib.sha256(key.encode()).digest()), 10 << 256)

    def expr() -> sp.Expr:
        return sp.Symbol(letter) if letter else source

    def make(name: str) -> Generator:
        return Generator(name, "free", expr, acb(point), symbolic=True, independent=True, letter=letter)

    return Number(intern(key, make))


def opaque_root(x: Number, degree: int, independent: bool = False) -> Number:
    """The principal root of a real `x`, as a new generator."""
    if x.sign < 0 and degree == 2:
        return J * opaque_root(-x, 2)
    has_relation = x.is_rational or x.quotient.den.is_one()
    power, radicand = (degree, x.raw) if has_relation else (0, None)

    def expr() -> sp.Expr:
        return sp.root(x.expr, degree)

    def make(name: str) -> Generator:
        return Generator(name, "root", expr, x.ball.root(degree), x, power, radicand, x.is_symbolic, independent)

    spend(1 if x.is_rational else 2000)
    return Number(intern(f"root {degree} {key_of(x)}", make))


def _rational_sqrt(x: fmpq) -> Number:
    whole = fmpz(abs(x.p) * x.q)
    root = Number(fmpq(1, x.q)) * (J if x < 0 else ONE)
    if whole.is_square():
        return root * int(whole.isqrt())
    spend(50 + 5 * whole.bit_length())
    complete = whole.bit_length() <= _FULLY_FACTORED_BITS
    for prime, power in whole.factor() if complete else whole.factor(trial_limit=1000):
        root *= int(prime) ** (power // 2)
        if power % 2:
            root *= opaque_root(Number(int(prime)), 2, independent=complete)
    return root


def _plain_sqrt(x: Number) -> Number | None:
    """A square root that needs no nested radical, if one is found."""
    if x.is_rational:
        return _rational_sqrt(x.rational)
    field, num, den = x.quotient.field, x.quotient.num, x.quotient.den
    spend(100 + 20 * len(num) * len(den))
    content, factors = (num * den).factor_squarefree()
    square, rest = field.one, field.one
    for factor, power in factors:
        square *= factor ** (power // 2)
        rest *= factor ** (power % 2)
    outside = Number(field.quotient(square, den))
    inside = Number(field.quotient(rest * content, field.one))
    if inside.is_rational:
        return outside * _rational_sqrt(inside.rational)
    roots = field.square_roots(inside.quotient.num)
    if not roots or len(inside.generators) > 3:
        return None
    # √(a + b) = √((a + s)/2) + b/(2√((a + s)/2)), with s = √(a² - b²), where b holds the outermost root.
    a = (inside + Number(field.quotient(field.negated(inside.quotient.num, roots[0]), field.one))) / 2
    b = inside - a
    s = _plain_sqrt(a * a - b * b)
    if s is None or not set(s.generators) <= set(inside.generators) - {field.generators[roots[0]]}:
        return None
    half = _plain_sqrt((a + s) / 2 or (a - s) / 2)
    return outside * (half + b / half / 2) if half else None


def sqrt(x: Number) -> Number:
    """The principal square root; with parameters, the one that is principal at their generic point."""
    if x.is_zero:
        return ZERO
    if x.is_approximate:
        if x.is_real:
            return Number(acb(abs(x.ball.real).sqrt())) * (J if x.sign < 0 else ONE)
        return Number(x.ball.sqrt())
    root = _plain_sqrt(x)
    if root is not None:
        return -root if (root.sign or root.imag.sign) < 0 else root
    if x.is_real:
        return opaque_root(x, 2)
    real = sqrt((sqrt((x * x.conjugate()).real) + x.real) / 2)
    return real + J * x.imag / real / 2


def modulus(x: Number) -> Number:
    """|x|."""
    if x.is_approximate:
        return Number(acb(abs(x.ball)))
    if x.is_symbolic:
        return _symbolic_modulus(x)
    return x * x.sign if x.is_real else sqrt(x * x.conjugate())


def _powers(x: Number) -> list[tuple[Generator, int]]:
    """Each generator whose degrees in the numerator and in the denominator of `x` differ, with the difference."""
    return [(generator, int(above - below)) for generator, above, below in x.quotient.degrees if above != below]


def _parameter_part(x: Number) -> Number:
    """The product of those `_powers` of `x` that depend on a parameter."""
    return math.prod((Number(Quotient.of(g)) ** power for g, power in _powers(x) if g.symbolic), start=ONE)


def _symbolic_modulus(x: Number) -> Number:
    """|x|, with the modulus of whatever has an unknown sign as a new parameter."""
    if not x.quotient.is_monomial:
        letters = _parameter_part(x)
        if letters.is_symbolic and not (rest := x / letters).is_symbolic:
            return modulus(rest) * modulus(letters)
        return parameter(sp.Abs((-x if x.sign < 0 else x).expr, evaluate=False))
    size = modulus(Number(x.quotient.num.leading_coefficient()))
    for generator, power in _powers(x):
        factor = Number(Quotient.of(generator))
        if factor.is_real:
            signed = generator.symbolic and generator.kind != "exp" and not isinstance(generator.expr, sp.Abs)
            size *= (parameter(sp.Abs(generator.expr, evaluate=False)) if signed else factor) ** power
    return size


def _without_abs(expr: sp.Expr) -> sp.Expr:
    return expr.args[0] if isinstance(expr, sp.Abs) else expr


def _by_assumption(size: Number) -> int | None:
    """The sign of size - 1, if `size` is a product of factors that are all known to be above 1, or all below."""
    assumed = SIZES.get()
    if not assumed or not size.quotient.is_monomial:
        return None
    sides = set()
    for generator, power in _powers(size):
        if generator.symbolic:
            base, exponent = _without_abs(generator.expr).as_base_exp()
            side = assumed.get(str(_without_abs(base)))
            if side is None or not exponent.is_positive:
                return None
            sides.add(side if power > 0 else -side)
    sides |= {(size / _parameter_part(size) - 1).sign} - {0}
    return sides.pop() if len(sides) == 1 else None


def compare(first: Number, second: Number) -> int | None:
    """The sign of first - second for two radii, or None if it depends on the parameters."""
    if first.is_rational and second.is_rational:
        return (first - second).sign
    if first == second:
        return 0
    if first.is_symbolic or second.is_symbolic:
        if first.is_zero or second.is_zero:
            return 1 if second.is_zero else -1
        if first.is_approximate or second.is_approximate:
            return None
        if (quotient := first / second).is_symbolic:
            return _by_assumption(quotient)
    return Number(first.ball - second.ball).sign or (first - second).sign
