"""Evaluate the parts of a formula that hold neither n nor z."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import reduce
from operator import add, mul

from zcourse.engine.scalars import functions
from zcourse.engine.scalars.limits import MAX_DEGREE, MAX_DIGITS, spend
from zcourse.engine.scalars.number import ONE, ZERO, J, Number
from zcourse.engine.scalars.poly import binomial_poly
from zcourse.engine.scalars.radicals import compare, modulus, parameter, sqrt
from zcourse.errors import ZCourseError
from zcourse.notation.reading.doubts import doubt
from zcourse.notation.reading.scanner import NotationError
from zcourse.notation.reading.syntax import Node
from zcourse.notation.writing.plain import GREEK

_MAX_BITS = math.ceil(MAX_DIGITS * math.log2(10))


def _real(x: Number, bounded: bool = False) -> Number:
    if not x.is_real or x.is_symbolic or (bounded and (1 - x * x).sign < 0):
        raise ZCourseError("Le funzioni trigonometriche inverse vogliono un numero reale del loro dominio.")
    return x


def _acos(x: Number) -> Number:
    return functions.argument(_real(x, bounded=True) + J * sqrt(1 - x * x))


def _floor(x: Number) -> Number:
    if x.is_symbolic or not x.is_real or abs(float(x)) > 1e15:
        raise ZCourseError("La parte intera e il resto vogliono numeri reali, non troppo grandi e senza parametri.")
    return Number(int(x.rational.floor()) if x.is_rational else math.floor(float(x)))


def remainder(x: Number, divisor: Number) -> Number:
    """x mod divisor, with the sign of the divisor."""
    return x - divisor * _floor(x / divisor)


FUNCTIONS: dict[str, Callable[[Number], Number]] = {
    "sin": functions.sin,
    "cos": functions.cos,
    "tan": lambda x: functions.sin(x) / functions.cos(x),
    "sinh": lambda x: -J * functions.sin(J * x),
    "cosh": lambda x: functions.cos(J * x),
    "exp": functions.exp,
    "log": functions.log,
    "abs": modulus,
    "atan": lambda x: functions.argument(1 + J * _real(x)),
    "acos": _acos,
    "asin": lambda x: functions.PI / 2 - _acos(x),
    "conj": Number.conjugate,
    "re": lambda x: x.real,
    "im": lambda x: x.imag,
    "arg": functions.argument,
    "floor": _floor,
    "step": lambda x: ONE if _ordered(x).sign >= 0 else ZERO,
    "delta": lambda x: ONE if _ordered(x).is_zero else ZERO,
}


def _ordered(x: Number) -> Number:
    """`x`, unless it cannot be compared with zero."""
    if x.is_symbolic or not x.is_real:
        raise ZCourseError("L'argomento di u e di δ deve essere reale e senza parametri: dai un valore ai ritardi.")
    return x


def lower_index(node: Node) -> int:
    """The k of a binomial C(·, k)."""
    k = None if node.names else constant(node).integer
    if k is None or not 0 <= k <= MAX_DEGREE:
        raise NotationError(
            f"Nel binomiale il secondo argomento deve essere un intero tra 0 e {MAX_DEGREE}", node.start
        )
    return k


def bounded(value: Number) -> Number:
    """`value`, unless it has too many digits."""
    if value.bits > 2 * _MAX_BITS:
        raise ZCourseError(f"Un numero della formula supera il limite di {MAX_DIGITS} cifre.")
    return value


def raised(base: Number, exponent: Number) -> Number:
    """base^exponent, refused before it is computed if it is too large."""
    if exponent.is_rational and base not in (0, 1, -1, J, -J):
        size = max(abs(complex(base.ball.log())), base.bits * math.log(2) - 0.7, 0.1) if base.generators else 0.0
        if base.is_rational:
            size = float(Number(int(max(abs(base.rational.p), base.rational.q))).ball.log().real)
        if abs(float(exponent)) * size > MAX_DIGITS * math.log(10):
            raise ZCourseError(f"Una potenza della formula supera il limite di {MAX_DIGITS} cifre.")
    if (whole := exponent.integer) is not None and base in (1, -1, J, -J):
        return base ** (whole % 4)
    if exponent.bits > 64 and exponent.integer is not None:
        raise ZCourseError("Un esponente della formula è troppo grande.")
    return functions.power(base, exponent)


def doubt_variable(leaf: Node, variable: str) -> None:
    """Doubt a letter that seems to stand in place of `variable`. The s and ω of other transforms are refused."""
    letter = GREEK.get(leaf.name, leaf.name)
    refusal = NotationError(f"Qui serve una funzione di {variable}, ma questa è una funzione di {letter}", leaf.start)
    if letter in ("s", "ω", "Ω"):
        raise refusal
    doubt(refusal, f"{letter} come una costante")


def is_euler(node: Node) -> bool:
    """Whether a node is the constant e."""
    return node.kind == "name" and node.value == "e"


def constant(node: Node) -> Number:
    """The value of a node without variables."""
    spend(3)
    match node.kind:
        case "number":
            return node.number
        case "name" | "parameter":
            return _letter(node)
        case "negative":
            return -constant(node.args[0])
        case "reciprocal":
            return constant(node.args[0]).reciprocal()
        case "sum" | "product":
            combine = add if node.kind == "sum" else mul
            return reduce(lambda a, b: bounded(combine(a, b)), [constant(arg) for arg in node.args])
        case "power" if is_euler(node.args[0]):
            return functions.exp(constant(node.args[1]))
        case "power":
            return raised(constant(node.args[0]), constant(node.args[1]))
        case "call" if node.name == "binom":
            return bounded(binomial_poly(lower_index(node.args[1]))(constant(node.args[0])))
        case "call" if node.name in ("max", "min"):
            return _extreme([constant(arg) for arg in node.args], 1 if node.name == "max" else -1)
        case "call" if node.name == "mod":
            return remainder(*map(constant, node.args))
        case "call" if node.name in FUNCTIONS:
            return FUNCTIONS[node.name](constant(node.args[0]))
    raise NotationError("Qui serve un numero", node.start)


def _letter(leaf: Node) -> Number:
    """The value of e, π, j or a parameter. Where a number is wanted, K, k and t are parameters too."""
    if leaf.kind == "parameter" or leaf.name in ("K", "k", "t"):
        return parameter(leaf.name)
    if leaf.names:
        raise NotationError("Qui serve un numero", leaf.start)
    if is_euler(leaf):
        return functions.exp(ONE)
    return functions.PI if leaf.name == "pi" else J


def _extreme(values: list[Number], direction: int) -> Number:
    """The greatest of the values if `direction` is 1, the least if it is -1."""
    if any(value.is_symbolic or not value.is_real for value in values):
        raise ZCourseError("Il massimo e il minimo vogliono numeri reali.")
    return reduce(lambda best, value: value if compare(value, best) == direction else best, values)
