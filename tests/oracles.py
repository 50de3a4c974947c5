"""Second opinions that use none of the engine's algebra: direct sums, contour integrals, SymPy, SciPy."""

import json
import math
from functools import cache, reduce
from pathlib import Path

import numpy as np
import sympy as sp

from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.syntax import parse

DATA = Path(__file__).parent / "data"
Z = sp.Symbol("z")
FUNCTIONS = {
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "sinh": np.sinh, "cosh": np.cosh, "exp": np.exp, "log": np.log,
    "abs": np.abs, "atan": np.arctan, "acos": np.arccos, "asin": np.arcsin,
    "step": lambda x: np.real(x) > -1e-9, "delta": lambda x: np.abs(x) < 1e-9,
    "conj": np.conj, "re": np.real, "im": np.imag, "arg": np.angle,
    "floor": lambda x: np.floor(np.real(x) + 1e-9), "mod": lambda x, m: np.mod(np.real(x), np.real(m)),
    "convolve": lambda *_: np.nan, "max": lambda *xs: max(xs, key=np.real), "min": lambda *xs: min(xs, key=np.real),
}  # fmt: skip


def cases(name):
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


def evaluate(tree, points, signals=None):
    """A tree on an array, by NumPy. A signal s(n + k) counts as signals[s]·z^k; an equation, as left minus right."""
    points = np.asarray(points, dtype=complex)

    def value(node):
        if node.kind == "signal":
            return (signals or {}).get(node.value, 0) * points ** evaluate(node.args[0], 0)
        if not node.args:
            return points if node.names else np.complex128(constant(node).generic())
        args = [value(arg) for arg in node.args]
        match node.kind:
            case "sum":
                return sum(args)
            case "product":
                return reduce(np.multiply, args)
            case "negative":
                return 0 - args[0]
            case "equals":
                return args[0] - args[1]
            case "reciprocal":
                return 1 / args[0]
            case "power":
                return args[0] ** args[1]
            case "list":
                return sum(sample * (points == at) for at, sample in enumerate(args, -node.value))
            case "call" if node.value == "binom":
                k = round(np.ravel(args[0] - args[1] if node.args[1].names else args[1])[0].real)
                return math.prod((args[0] - i) / (i + 1) for i in range(k))
        return FUNCTIONS[node.value](*args) + np.complex128(0)

    with np.errstate(all="ignore"):
        return value(tree) + 0 * points


def typed(text):
    """A formula as a floating-point function of n or z."""
    tree = parse(text)
    return lambda points: evaluate(tree, points)


def direct_sum(x, z, reach=300):
    n = np.arange(-reach, reach + 1)
    with np.errstate(all="ignore"):
        return np.nansum(x(n) * complex(z) ** -n)


@cache
def _turns(points, n):
    """The nth powers of points evenly spaced on the unit circle."""
    return np.exp(2j * np.pi * n * (np.arange(points) + 0.5) / points)


def contour(X, radius, indices, points=4096):
    """x(n) = (1/2πj)∮X(z)z^(n-1)dz on a circle, by the trapezoidal rule."""
    values = X(radius * _turns(points, 1))
    return np.array([np.mean(values * _turns(points, n)) * float(radius) ** n for n in indices])


def inside(roc):
    """A radius well inside a ROC."""
    inner, outer = float(roc.inner), float(roc.outer)
    return (inner * 1.5 or 1.0) if outer == np.inf else np.sqrt(inner * outer) or outer / 1.5


def close(a, b, tolerance=1e-7):
    a, b = np.asarray(a, dtype=complex), np.asarray(b, dtype=complex)
    return a.shape == b.shape and bool(np.all(np.abs(a - b) <= tolerance * (1 + np.abs(b))))


def as_sympy(node):
    """The tree of a rational function, as SymPy sees it."""
    args = [as_sympy(arg) for arg in node.args]
    if node.kind == "number":
        return sp.Rational(str(node.value.raw))
    if node.kind == "name":
        return {"z": Z, "j": sp.I, "pi": sp.pi, "e": sp.E}[node.value]
    if node.kind == "call":
        return getattr(sp, node.value)(*args)
    rules = {"sum": sp.Add, "product": sp.Mul, "power": sp.Pow, "negative": lambda a: -a, "reciprocal": lambda a: 1 / a}
    return rules[node.kind](*args)


@cache
def zeros_and_poles(text):
    """By SymPy's cancellation and NumPy's roots."""
    parts = sp.fraction(sp.cancel(as_sympy(parse(text))))
    return tuple(np.roots([complex(c) for c in sp.Poly(part, Z).all_coeffs()]) for part in parts)


def same_roots(a, b):
    return len(a) == len(b) and close(np.poly(np.array(a, dtype=complex)), np.poly(np.array(b, dtype=complex)), 1e-6)
