"""What scenes compute with. They are plain Python, so that a browser can draw them without NumPy."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence

import flint


def spaced(first: float, last: float, count: int) -> list[float]:
    """Evenly spaced values, both ends included."""
    return [first + (last - first) * k / (count - 1) for k in range(count - 1)] + [last] * (count > 0)


def xy(xs: Iterable[float], ys: Iterable[float]) -> list[complex]:
    """The points x + jy; unlike that sum, it lets an infinite y leave x alone."""
    return [complex(x, y) for x, y in zip(xs, ys, strict=True)]


def arc(radius: float, first: float = 0, last: float = math.tau, count: int = 97) -> list[complex]:
    """Points of a circle about the origin, between two angles."""
    return [cmath.rect(radius, angle) for angle in spaced(first, last, count)]


def power(base: float, exponent: float) -> float:
    """Infinite where Python's own would raise."""
    try:
        return math.pow(base, exponent)
    except (OverflowError, ValueError):
        return -math.inf if base < 0 and exponent % 2 else math.inf


def convolved(x: Sequence[float], h: Sequence[float]) -> list[float]:
    """The convolution of two lists, which is also the product of two polynomials."""
    y = [0.0] * (len(x) + len(h) - 1)
    for k, tap in enumerate(h):
        if tap:
            y[k : k + len(x)] = [old + tap * sample for old, sample in zip(y[k : k + len(x)], x, strict=True)]
    return y


def filtered(b: Sequence[float], a: Sequence[float], x: Sequence[float]) -> list[float]:
    """The output at rest of Σ a[k]·y(n - k) = Σ b[k]·x(n - k)."""
    y = [each / a[0] for each in convolved(x, b)[: len(x)]]
    if feedback := [(k, tap / a[0]) for k, tap in enumerate(a) if k and tap]:
        for n in range(len(y)):
            for k, tap in feedback:
                if k <= n:
                    y[n] -= tap * y[n - k]
    return y


def expanded(roots: Iterable[complex]) -> list[complex]:
    """The coefficients of Π(z - root), the highest power first."""
    found = [1 + 0j]
    for root in roots:
        found = [high - root * low for high, low in zip([*found, 0], [0, *found], strict=True)]
    return found


def roots_of(coefficients: Sequence[float]) -> list[complex]:
    """The roots of a real polynomial, given with its highest power first; each as often as it is repeated."""
    exact = flint.fmpq_poly([flint.fmpq(*float(each).as_integer_ratio()) for each in reversed(coefficients)])
    with flint.ctx.workprec(53):
        return [complex(root) for root, count in exact.complex_roots() for _ in range(count)] if exact else []
