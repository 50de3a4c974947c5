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
    """Make a sequence x(n), defined for every integer n.

    Parameters
    ----------
    x : SequenceLike
        A `Sequence`, a formula in n (text or SymPy), or a list of the samples from n = 0 on.
    start : int, default 0
        Where to move the sample that stood at n = 0.

    Returns
    -------
    Sequence
        The exact, immutable sequence.

    Examples
    --------
    >>> zc.sequence("0,5^n u(n)")[-1:3]
    [0, 1, 1/2, 1/4]
    >>> zc.sequence([1, -1], start=-1)
    δ(n+1) - δ(n)
    >>> zc.sequence(2**zc.n).causal_part()
    2^n u(n)
    """
    read = read_sequence(x)
    return (read if start in (0, None) else read.shifted(start)).posed(form_of(x))


def convolve(x: SequenceLike, y: SequenceLike) -> Sequence:
    """Convolve two sequences: Σ x(k)·y(n - k), over every k.

    Parameters
    ----------
    x, y : SequenceLike
        A `Sequence`, a formula in n (text or SymPy), or a list of the samples from n = 0 on.

    Returns
    -------
    Sequence
        The convolution. It can exist although x or y has no transform, as for a sinusoid into a stable filter.

    Raises
    ------
    NoTransformError
        If the sum diverges.

    Examples
    --------
    >>> zc.convolve([1, 2, 3], [1, 1])[0:4]
    [1, 3, 5, 3]
    >>> zc.convolve("0,5^n u(n)", "u(n)")
    (2 - (0,5)^n) u(n)
    """
    return operations.convolution(read_sequence(x), read_sequence(y)).posed(form_of(x, y))


def circular_convolve(x: SequenceLike, y: SequenceLike, length: int) -> Sequence:
    """Convolve two finite sequences circularly: Σ x(k)·y((n - k) mod length).

    Parameters
    ----------
    x, y : SequenceLike
        A `Sequence`, a formula in n (text or SymPy), or a list of the samples from n = 0 on.
    length : int
        The number of points. A sequence that is longer wraps around.

    Returns
    -------
    Sequence
        The result in the samples n = 0 … length - 1, and zero elsewhere.

    Examples
    --------
    >>> zc.circular_convolve([1, 2, 3], [1, 1], 3)[0:3]
    [4, 3, 5]
    """
    count = as_index(length, "La lunghezza")
    return operations.circular_convolution(read_sequence(x), read_sequence(y), count).posed(form_of(x, y))


def correlate(x: SequenceLike, y: SequenceLike | None = None) -> Sequence:
    """Correlate two sequences: Σ x(k)·y*(k - n), over every k.

    Parameters
    ----------
    x : SequenceLike
        A `Sequence`, a formula in n (text or SymPy), or a list of the samples from n = 0 on.
    y : SequenceLike, optional
        The second sequence. By default it is x, which gives the autocorrelation.

    Returns
    -------
    Sequence
        The correlation, as a function of the lag n.

    Examples
    --------
    >>> zc.correlate([1, 2], [1, 1])[-1:2]
    [1, 3, 2]
    >>> zc.correlate("(1/2)^n u(n)")[-1:2]
    [2/3, 4/3, 2/3]
    """
    return operations.correlation(read_sequence(x), read_sequence(x if y is None else y)).posed(form_of(x, y))


def repeat(block: SequenceLike, period: int | None = None) -> Sequence:
    """Repeat a finite block to the right for ever: Σ block(n - m·period), over m ≥ 0.

    Parameters
    ----------
    block : SequenceLike
        A `Sequence`, a formula in n (text or SymPy), or a list of the samples from n = 0 on.
    period : int, optional
        From 1 to 24. By default it is the length of the list, its last zeros included; for a formula, the samples from
        n = 0, or from the first if that is earlier, to the last.

    Returns
    -------
    Sequence
        The repetition, which is zero before the block begins.

    Examples
    --------
    >>> zc.repeat([1, 2, 0])[-1:5]
    [0, 1, 2, 0, 1, 2]
    >>> zc.repeat([1, 2], period=4)[0:6]
    [1, 2, 0, 0, 1, 2]
    """
    read = read_sequence(block)
    if period is not None:
        length = as_index(period, "Il periodo")
    elif isinstance(block, Iterable) and not isinstance(block, str):
        length = len(read_numbers(block))
    else:
        length = listed_length(block) or read.start - min(read.stop, 0)
    return operations.repetition(read, length).posed(form_of(block))


def upsample(x: SequenceLike | TransformLike, k: int) -> Sequence | Transform:
    """Put k - 1 zeros after each sample: x(n/k), whose transform is X(z^k).

    Parameters
    ----------
    x : SequenceLike or TransformLike
        A sequence or a transform. A formula in z with no ROC is causal.
    k : int
        The factor, at least 1.

    Returns
    -------
    Sequence or Transform
        The expanded sequence if x is a sequence, and X(z^k) with its ROC if it is a transform.

    Examples
    --------
    >>> zc.upsample([1, 2], 3)[0:4]
    [1, 0, 0, 2]
    >>> zc.upsample("z/(z - 1/4)", 2)
    z^2/((z - 1/2)(z + 1/2)), |z| > 1/2
    """
    read = read_either(x)
    return (read.upsampled(k) if isinstance(read, Transform) else operations.upsampled(read, k)).posed(form_of(x))


def _in_time(x: SequenceLike | TransformLike, roc: ROCLike | None) -> Sequence:
    read = read_either(x, roc)
    return invert(read) if isinstance(read, Transform) else read


def energy(x: SequenceLike | TransformLike, roc: ROCLike | None = None) -> sp.Expr:
    """Return the energy of a sequence: Σ|x(n)|², over every n.

    Parameters
    ----------
    x : SequenceLike or TransformLike
        A sequence, or its transform: a value of the package, or a formula in n or in z.
    roc : ROCLike, optional
        For a formula in z: a `ROC`, an inequality, a radius inside the ring, or one of "causale", "anticausale" and
        "stabile". A formula with no ROC is causal.

    Returns
    -------
    sympy.Expr
        The exact sum, or `sympy.oo` if it diverges.

    Examples
    --------
    >>> zc.energy("0,5^n u(n)"), zc.energy("u(n)")
    (4/3, oo)
    >>> zc.energy("z/(z - 2)", "stabile")
    1/3
    """
    total = operations.energy(_in_time(x, roc))
    return sp.oo if total is None else total.expr


def initial_value(X: TransformLike | SequenceLike, roc: ROCLike | None = None) -> sp.Expr:
    """Apply the initial value theorem: x(0) = lim X(z) for z → ∞.

    Parameters
    ----------
    X : SequenceLike or TransformLike
        A sequence, or its transform: a value of the package, or a formula in n or in z.
    roc : ROCLike, optional
        For a formula in z: a `ROC`, an inequality, a radius inside the ring, or one of "causale", "anticausale" and
        "stabile". A formula with no ROC is causal.

    Returns
    -------
    sympy.Expr
        The exact sample x(0).

    Raises
    ------
    ZCourseError
        If the sequence is not causal.

    Examples
    --------
    >>> zc.initial_value("z^2/((z-1)(z-0,5))")
    1
    """
    return operations.initial_value(read_system(X, roc)).expr


def final_value(X: TransformLike | SequenceLike, roc: ROCLike | None = None) -> sp.Expr:
    """Apply the final value theorem: lim x(n) for n → ∞ equals lim (z - 1)·X(z) for z → 1.

    Parameters
    ----------
    X : SequenceLike or TransformLike
        A sequence, or its transform: a value of the package, or a formula in n or in z.
    roc : ROCLike, optional
        For a formula in z: a `ROC`, an inequality, a radius inside the ring, or one of "causale", "anticausale" and
        "stabile". A formula with no ROC is causal.

    Returns
    -------
    sympy.Expr
        The exact limit.

    Raises
    ------
    ZCourseError
        If there is no limit. The message names the pole that makes the sequence diverge or oscillate.

    Examples
    --------
    >>> zc.final_value("z^2/((z-1)(z-0,5))")
    2
    """
    return operations.final_value(_in_time(X, roc)).expr


def solve(
    equation: EquationsLike, x: SequenceLike | None = None, initial: InitialValues | None = None
) -> Solution | Solutions:
    """Solve a difference equation, or several coupled ones, for n ≥ 0.

    Parameters
    ----------
    equation : EquationsLike
        A linear difference equation with constant coefficients: text, a SymPy `Eq` or an `Equation`. Up to eight go in
        a list, or in one text apart by semicolons or lines.
    x : SequenceLike, optional
        The input x(n), if the equation has one: a `Sequence`, a formula in n, or a list of samples.
    initial : InitialValues, optional
        A mapping {index: value}, a list from y(0) on, or text such as "y(-1) = 1; y(-2) = 0". With several equations
        each value needs the name of its unknown: in the text, or as {name: values}. "generale" asks for the general
        solution of one equation. By default the system starts at rest.

    Returns
    -------
    Solution or Solutions
        For one equation, a sequence that is zero before n = 0 and has `free`, `forced`, `steady` and `transient` parts.
        For several, a mapping from the name of each unknown to its sequence.

    Notes
    -----
    - An equation needs as many consecutive initial values as its order. Any others must agree with it, and it is run
      backwards where necessary.
    - With initial values, the input counts as written for n < 0 too. With none, an input that has no beginning is
      switched on at n = 0 (`output` leaves it everlasting), and a homogeneous equation gets its general solution.
    - u(n) in an equation is the step, unless `x` is given and the equation has no other input.

    Examples
    --------
    >>> zc.solve("y(n) - 0,5y(n-1) = x(n)", x="u(n)", initial={-1: 1})
    (2 - (0,5)^(n+1)) u(n)
    >>> zc.solve("F_{n+2} = F_{n+1} + F_n", initial=[0, 1])[10]
    55
    >>> zc.solve("y(n+1) - y(n) = 2^n")
    (2^n - 1) u(n)  # sistema inizialmente a riposo
    >>> zc.solve("y(n+2) = y(n)")
    (C1 + C2 (-1)^n) u(n)
    >>> zc.solve("a(n+1) = a(n) + b(n); b(n+1) = a(n)", initial="a(0) = 1; b(0) = 0")["b"][10]
    55
    """
    return read_solutions(equation, x, initial).posed(form_of(equation, x, initial))
