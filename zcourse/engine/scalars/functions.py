"""Exponentials, logarithms, angles and powers of exact numbers."""

from __future__ import annotations

from fractions import Fraction
from typing import Literal

from flint import acb, arb, fmpq

from zcourse.engine.scalars.addends import key_of
from zcourse.engine.scalars.closed_form import centre
from zcourse.engine.scalars.field import IMAGINARY, Generator, Quotient, intern
from zcourse.engine.scalars.limits import MAX_DIGITS, spend
from zcourse.engine.scalars.number import ONE, ZERO, J, Number, fraction
from zcourse.engine.scalars.radicals import modulus, opaque_root, sqrt
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import ZCourseError

PI = Number(intern("pi", lambda name: Generator(name, "free", lambda: sp.pi, acb.pi(), independent=True)))

_MAX_SHARED_POWER = 48
_MAX_TURN_DENOMINATOR = 2000


def _generator(kind: Literal["phase", "exp", "angle", "log"], x: Number, degree: int = 0) -> Number:
    """e^(jx), e^x, arctan x or ln x, as a generator."""

    def expr() -> sp.Expr:
        if kind == "angle":
            return sp.atan(x.expr)
        return sp.log(x.expr) if kind == "log" else x.expr

    def make(name: str) -> Generator:
        if kind in ("phase", "exp"):
            ball = (x.ball * acb(0, 1) if kind == "phase" else x.ball).exp()
        else:
            ball = x.ball.atan() if kind == "angle" else x.ball.log()
        return Generator(name, kind, expr, ball, x, degree, symbolic=x.is_symbolic)

    spend(500 if x.is_rational or degree else 2000)
    return Number(intern(f"{kind} {degree or key_of(x)}", make))


def half_turns(turns: fmpq) -> Number:
    """e^(jπ·turns): in radicals for multiples of 15°, else a power of a root of unity."""
    p, q = int(turns.p), int(turns.q)
    if 12 % q == 0:
        six, two = sqrt(Number(6)), sqrt(Number(2))
        return ((six + two + J * (six - two)) / 4) ** (p * 12 // q % 24)
    p = (p + q) % (2 * q) - q
    if q > _MAX_TURN_DENOMINATOR:
        return _generator("phase", PI * fraction(abs(p), q)) ** (1 if p > 0 else -1)
    return _generator("phase", PI / q, degree=q) ** p


def _summands(x: Number) -> list[tuple[fmpq, Number, bool]]:
    """`x` as a sum of (rational) · (real constant) · (j or 1)."""
    if x.is_rational:
        return [(x.rational, ONE, False)]
    field, den = x.quotient.field, x.quotient.den
    if len(den) > 1 or x.mentions("phase"):
        return [(fmpq(part.sign), part * part.sign, j) for part, j in ((x.real, False), (x.imag, True)) if part]
    summands = []
    for powers, coefficient in x.quotient.num.terms():
        unit = Number(field.quotient(field.ring.term(1, powers), den))
        imaginary = IMAGINARY in unit.generators
        summands.append((coefficient, unit / J if imaginary else unit, imaginary))
    return summands


def _as_generator(x: Number, kind: str) -> Generator | None:
    """The generator that `x` is, if it is one of this kind."""
    used = x.generators
    return used[0] if len(used) == 1 and used[0].kind == kind and x == Number(Quotient.of(used[0])) else None


def exp(x: Number) -> Number:
    """e^x."""
    if not abs(x.ball.real) < 2.3 * MAX_DIGITS or not abs(x.ball.imag) < 10**12:
        raise ZCourseError(f"L'esponente o l'angolo è troppo grande: il limite è di {MAX_DIGITS} cifre.")
    if x.is_approximate:
        return Number(x.ball.exp())
    result = ONE
    for c, unit, imaginary in _summands(x):
        if not c:
            continue
        if imaginary and unit == PI:
            result *= half_turns(c)
        elif imaginary and c.q == 1 and (angle := _as_generator(unit, "angle")):
            result *= ((1 + J * angle.inner) / sqrt(1 + angle.inner**2)) ** int(c.p)
        elif not imaginary and (logarithm := _as_generator(unit, "log")):
            result *= power(logarithm.inner, Number(c))
        else:
            times = int(c.p) if abs(c.p) <= _MAX_SHARED_POWER else Number(c).sign
            result *= _generator("phase" if imaginary else "exp", unit * Number(c) / times) ** times
    return result


def cos(x: Number) -> Number:
    """cos x."""
    turn = exp(J * x)
    return (turn + turn.reciprocal()) / 2


def sin(x: Number) -> Number:
    """sin x."""
    turn = exp(J * x)
    return (turn.reciprocal() - turn) * J / 2


def log(x: Number) -> Number:
    """The principal natural logarithm."""
    if x.is_zero:
        raise ZCourseError("Il logaritmo di zero non esiste.")
    if x.is_approximate:
        return Number(acb(abs(x.ball).log())) + J * argument(x)
    if not x.is_real or x.sign < 0:
        return log(sqrt(x * x.conjugate())) + J * argument(x)
    if len(x.generators) == 1 and x.mentions("exp"):
        exponent = x.generators[0].inner * int(max(x.quotient.num.degrees()) - max(x.quotient.den.degrees()))
        if exp(exponent) == x:
            return exponent
    return ZERO if x == 1 else _generator("log", x)


def rational_turns(value: acb) -> fmpq | None:
    """arg(value)/π, if it is a fraction with a small denominator."""
    if value.imag.contains(0):
        return fmpq(1 if value.real < 0 else 0)
    turns = value.arg() / arb.pi()
    guess = Fraction(float(turns)).limit_denominator(_MAX_TURN_DENOMINATOR)
    exact = fmpq(guess.numerator, guess.denominator)
    return exact if turns.overlaps(arb(exact)) else None


def plain_angle(x: Number) -> Number | None:
    """An angle of `x` that needs no arctangent, such as π/4, 5 or ω₀. It may lie outside (-π, π]."""
    if (turns := rational_turns(x.ball)) is not None:
        return PI * Number(turns)
    if not x.mentions("phase"):
        return None
    field = x.quotient.field
    rows = zip(field.generators, centre(field, x.quotient.num), centre(field, x.quotient.den), strict=True)
    angle = sum((phase.inner * Number(above - below) for phase, above, below in rows if above != below), ZERO)
    turns = rational_turns(x.ball * (angle.ball * acb(0, -1)).exp())
    return None if turns is None else angle + PI * Number(turns)


def argument(x: Number) -> Number:
    """The angle of `x`, in (-π, π]."""
    if (angle := plain_angle(x)) is not None:
        principal = acb(x.sign if x.is_real else x.ball).arg()
        return angle + PI * (2 * round(float((principal - angle.ball).real / arb.pi()) / 2))
    if x.is_approximate:
        return Number(acb(x.ball.arg()))
    slope = x.imag / x.real
    acute = _generator("angle", slope * slope.sign) * slope.sign
    return acute if x.sign > 0 else acute + PI * x.imag.sign


def power(base: Number, exponent: Number) -> Number:
    """The principal value of base^exponent."""
    if (whole := exponent.integer) is not None:
        return base**whole
    if base.is_zero and exponent.sign > 0:
        return ZERO
    if not exponent.is_rational or exponent.denominator > _MAX_TURN_DENOMINATOR or base.is_approximate:
        logarithm = log(base)
        if exponent.is_rational and _as_generator(logarithm, "log"):
            return _generator("exp", logarithm * exponent)
        return exp(exponent * logarithm)
    return _root(base, exponent.denominator) ** exponent.numerator


def _root(x: Number, degree: int) -> Number:
    """The principal root of that degree."""
    if x.is_zero or x == 1:
        return x
    is_positive = x.is_real and x.sign > 0
    if is_positive and {generator.kind for generator in x.generators} == {"exp"}:
        logarithm = log(x)
        if not _as_generator(logarithm, "log"):
            return exp(logarithm / degree)
    if degree == 2:
        return opaque_root(x, 2) if x.is_symbolic and x.is_real else sqrt(x)
    if not x.is_real or x.sign < 0:
        size = sqrt(x * x.conjugate()) if x.is_symbolic else modulus(x)
        return _root(size, degree) * exp(J * argument(x) / degree)
    return _rational_root(x.rational, degree) if x.is_rational else opaque_root(x, degree)


def _rational_root(x: fmpq, degree: int) -> Number:
    """The root of a positive fraction, with the degree lowered as far as it goes: the sixth root of 8 is √2."""
    for factor in range(degree, 1, -1):
        if degree % factor == 0:
            root = fmpq(x.p.root(factor), x.q.root(factor))
            if root**factor == x:
                return Number(root) if factor == degree else _root(Number(root), degree // factor)
    return opaque_root(Number(x), degree)
