"""Sequences, and the equations that define them."""

from __future__ import annotations

from collections.abc import Iterable

from zcourse.api.arguments import (
    EquationsLike,
    InitialValues,
    ROCLike,
    SequenceLike,
    TransformLike,
)
from zcourse.engine.algebra import operations
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.network import Solutions
from zcourse.engine.algebra.recurrence import Solution
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import as_index
from zcourse.engine.scalars.symbolic import sp
from zcourse.notation.reading.posed import form_of
from zcourse.notation.reading.reader import listed_length, read_either, read_numbers, read_sequence, read_system
from zcourse.notation.reading.recurrences import read_solutions


def sequence(x: SequenceLike, start: int = 0) -> Sequence:
    """A sequence, from a formula in n or a list of samples; `start` moves what stood at n = 0."""
    read = read_sequence(x)
    return (read if start in (0, None) else read.shifted(start)).posed(form_of(x))


def convolve(x: SequenceLike, y: SequenceLike) -> Sequence:
    """Σ x(k)·y(n - k)."""
    return operations.convolution(read_sequence(x), read_sequence(y)).posed(form_of(x, y))


def circular_convolve(x: SequenceLike, y: SequenceLike, length: int) -> Sequence:
    """The circular convolution on `length` points, as the samples n = 0 … length - 1."""
    count = as_index(length, "La lunghezza")
    return operations.circular_convolution(read_sequence(x), read_sequence(y), count).posed(form_of(x, y))


def correlate(x: SequenceLike, y: SequenceLike | None = None) -> Sequence:
    """Σ x(k)·y*(k - n); with one argument, the autocorrelation."""
    return operations.correlation(read_sequence(x), read_sequence(x if y is None else y)).posed(form_of(x, y))


def repeat(block: SequenceLike, period: int | None = None) -> Sequence:
    """A finite block, again every `period` samples from where it is on; by default, from n = 0 to its last sample."""
    read = read_sequence(block)
    if period is not None:
        length = as_index(period, "Il periodo")
    elif isinstance(block, Iterable) and not isinstance(block, str):
        length = len(read_numbers(block))
    else:
        length = listed_length(block) or read.start - min(read.stop, 0)
    return operations.repetition(read, length).posed(form_of(block))


def upsample(x: SequenceLike | TransformLike, k: int) -> Sequence | Transform:
    """x(n/k), with k - 1 zeros after each sample; of a transform, X(z^k)."""
    read = read_either(x)
    return (read.upsampled(k) if isinstance(read, Transform) else operations.upsampled(read, k)).posed(form_of(x))


def _in_time(x: SequenceLike | TransformLike, roc: ROCLike | None) -> Sequence:
    read = read_either(x, roc)
    return invert(read) if isinstance(read, Transform) else read


def energy(x: SequenceLike | TransformLike, roc: ROCLike | None = None) -> sp.Expr:
    """Σ|x(n)|², possibly `sympy.oo`, of a sequence or a transform."""
    total = operations.energy(_in_time(x, roc))
    return sp.oo if total is None else total.expr


def initial_value(X: TransformLike | SequenceLike, roc: ROCLike | None = None) -> sp.Expr:
    """x(0) = lim X(z) for z → ∞; refused unless the sequence is causal."""
    return operations.initial_value(read_system(X, roc)).expr


def final_value(X: TransformLike | SequenceLike, roc: ROCLike | None = None) -> sp.Expr:
    """lim x(n) for n → ∞; refused, with the reason, when there is no limit."""
    return operations.final_value(_in_time(X, roc)).expr


def solve(
    equation: EquationsLike, x: SequenceLike | None = None, initial: InitialValues | None = None
) -> Solution | Solutions:
    """y(n) for n ≥ 0; for several equations, each unknown by its name. With no `initial`, the system starts at rest."""
    return read_solutions(equation, x, initial).posed(form_of(equation, x, initial))
