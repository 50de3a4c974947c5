"""Floating-point arithmetic for scenes, in plain Python so that a browser can draw them without NumPy."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from functools import cache
from operator import add, mul, sub
from typing import TypeVar

import flint

Real = TypeVar("Real", int, float)


def clamped(value: Real, low: Real, high: Real) -> Real:
    """The number between `low` and `high` that is nearest to `value`."""
    return min(max(value, low), high)


def real_parts(values: Iterable[complex]) -> list[float]:
    """The real part of each value."""
    return [value.real for value in values]


def spaced(first: float, last: float, count: int) -> list[float]:
    """`count` evenly spaced values, both ends included."""
    return [first + (last - first) * k / (count - 1) for k in range(count - 1)] + [last]


def xy(xs: Iterable[float], ys: Iterable[float]) -> list[complex]:
    """The points x + jy. An infinite y leaves x as it is, where `x + 1j * y` would make it NaN."""
    return [complex(x, y) for x, y in zip(xs, ys, strict=True)]


def arc(radius: float, first: float = 0, last: float = math.tau, count: int = 97) -> list[complex]:
    """Points of a circle about the origin, between two angles."""
    return [cmath.rect(radius, angle) for angle in spaced(first, last, count)]


def power(base: float, exponent: float) -> float:
    """`base` to the `exponent`, or an infinity where `math.pow` would raise."""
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
    y = [sample / a[0] for sample in convolved(x, b)[: len(x)]]
    feedback = [(k, tap / a[0]) for k, tap in enumerate(a) if k and tap]
    if feedback:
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
    exact = flint.fmpq_poly([flint.fmpq(*float(c).as_integer_ratio()) for c in reversed(coefficients)])
    with flint.ctx.workprec(53):
        return [complex(root) for root, count in exact.complex_roots() for _ in range(count)] if exact else []


@cache
def _fft_plan(size: int) -> tuple[list[int], list[tuple[int, list[complex]]]]:
    """The digit-reversed order of the samples, and for each prime factor of `size` its twiddle factors."""
    roots = arc(1, 0, -math.tau, size + 1)
    order, stages, count = [0], [], size
    while count > 1:
        radix = next(factor for factor in range(2, count + 1) if count % factor == 0)
        count //= radix
        order = [digit * count + n for digit in range(radix) for n in order]
        stages.append((radix, [roots[k - k % count] for k in range(size)]))
    return order, stages


def dft(x: Sequence[complex]) -> list[complex]:
    """X(k) = Σ x(n)·e^(-j2πkn/N), by a mixed-radix FFT: fast when N has only small prime factors.

    Each stage joins `radix` interleaved transforms into one that is `radix` times as long.
    """
    order, stages = _fft_plan(len(x))
    X = [x[n] for n in order]
    for radix, twiddles in stages:
        if radix == 2:  # The butterfly: the second half of the twiddle factors is minus the first.
            even, odd = X[::2], list(map(mul, X[1::2], twiddles))
            X = [*map(add, even, odd), *map(sub, even, odd)]
        else:  # Σ part[m]·twiddleᵐ, by Horner's rule.
            total = X[radix - 1 :: radix] * radix
            for m in reversed(range(radix - 1)):
                total = list(map(add, map(mul, total, twiddles), X[m::radix] * radix))
            X = total
    return X
