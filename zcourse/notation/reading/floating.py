"""Evaluate a formula as typed, in floating point, at many points at once."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial, reduce
from operator import add, mul, sub, truediv

from zcourse.engine.scalars.limits import MAX_DEGREE, spend
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.syntax import Node

Values = list[complex]
Nudges = Mapping[int, float]
"""What to add to the number nodes with these ids."""

_UNDEFINED = complex(math.nan, math.nan)


def size(x: complex) -> float:
    """The modulus; infinite where `abs` would raise."""
    return math.hypot(x.real, x.imag)


_FUNCTIONS: dict[str, Callable[..., complex]] = {
    "sin": cmath.sin, "cos": cmath.cos, "tan": cmath.tan, "sinh": cmath.sinh, "cosh": cmath.cosh, "exp": cmath.exp,
    "log": cmath.log, "abs": lambda x: size(x) + 0j, "atan": cmath.atan, "acos": cmath.acos, "asin": cmath.asin,
    "step": lambda x: 1 + 0j if x.real > -1e-9 else 0j, "delta": lambda x: 1 + 0j if size(x) < 1e-9 else 0j,
    "conj": complex.conjugate, "re": lambda x: x.real + 0j, "im": lambda x: x.imag + 0j,
    "arg": lambda x: math.atan2(x.imag, x.real) + 0j,
    "floor": lambda x: (x.real + 1e-9) // 1 + 0j, "mod": lambda x, m: x.real % m.real + 0j,
    "convolve": lambda *_: _UNDEFINED,
    "max": lambda *xs: max(xs, key=lambda x: x.real), "min": lambda *xs: min(xs, key=lambda x: x.real),
}  # fmt: skip


def _guarded(function: Callable[..., complex], *args: complex) -> complex:
    try:
        return function(*args)
    except OverflowError:
        return complex(math.inf)
    except ZeroDivisionError:
        return complex(math.inf, math.nan)
    except ValueError:
        return _UNDEFINED


def pointwise(function: Callable[..., complex], *args: Values) -> Values:
    """`function` at each point, infinite or NaN where it has no value. A single value stands for every point."""
    count = max(map(len, args))
    spend(1 + count * len(args) // 16)
    columns = [arg * count if len(arg) == 1 else arg for arg in args]
    try:
        return list(map(function, *columns))
    except (ArithmeticError, ValueError):
        return list(map(partial(_guarded, function), *columns))


def _binomial(top: complex, lower: complex) -> complex:
    if (k := round(lower.real)) > MAX_DEGREE:
        return _UNDEFINED
    spend(max(k, 0) // 4)
    return math.prod(((top - i) / (i + 1) for i in range(k)), start=1 + 0j)


def _applied(node: Node, args: list[Values], points: Values) -> Values:
    """The values of an operation, given those of its arguments."""
    match node.kind:
        case "sum":
            return reduce(partial(pointwise, add), args, [0j])
        case "product":
            return reduce(partial(pointwise, mul), args)
        case "negative":
            return pointwise(sub, [0j], *args)
        case "equals":
            return pointwise(sub, *args)
        case "reciprocal":
            return pointwise(truediv, [1 + 0j], *args)
        case "power":
            return pointwise(pow, *args)
        case "list":
            places: dict[complex, int] = {at - node.origin: at for at in range(len(args))}
            return pointwise(lambda n, *samples: samples[places[n]] if n in places else 0j, points, *args)
        case "call" if node.value == "binom":
            return pointwise(_binomial, args[0], pointwise(sub, *args) if node.args[1].names else args[1])
    return pointwise(_FUNCTIONS[node.name], *args)


def evaluator(
    tree: Node, points: Iterable[complex], signals: Mapping[str, int] | None = None
) -> Callable[[Nudges], Values]:
    """The values with n or z at `points`, for any nudges. Each call redoes only what its nudges change.

    In an equation, each signal s(n + k) counts as signals[s]·z^k, and the result is the left side minus the right.
    """
    variable = [complex(point) for point in points]
    fixed: dict[int, Values] = {}
    latest: dict[int, tuple[list[Values], Values]] = {}

    def leaf(node: Node) -> Values:
        if node.kind == "signal":
            powers = pointwise(pow, variable, evaluate(node.args[0], [0]))
            return pointwise(mul, [complex((signals or {}).get(node.name, 0))], powers)
        return variable if node.names else [constant(node).generic()]

    def value(node: Node, nudges: Nudges) -> Values:
        key = id(node)
        if node.kind == "signal" or not node.args:
            if key not in fixed:
                fixed[key] = leaf(node)
            return [fixed[key][0] + nudges[key]] if key in nudges else fixed[key]
        spend(len(node.args))
        args = [value(arg, nudges) for arg in node.args]
        if key not in latest or latest[key][0] != args:
            latest[key] = args, _applied(node, args, variable)
        return latest[key][1]

    def values(nudges: Nudges) -> Values:
        found = value(tree, nudges)
        return found * len(variable) if len(found) == 1 else found

    return values


def evaluate(tree: Node, points: Iterable[complex]) -> Values:
    """The values with n or z at `points`."""
    return evaluator(tree, points)({})
