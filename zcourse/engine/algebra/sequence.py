"""Sequences: two exponential tails, and the samples between them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from zcourse.engine.algebra.modes import NO_MODES, Modes
from zcourse.engine.algebra.quotients import first_zero, quotient
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.real_form import real_form, symbol_n
from zcourse.engine.scalars.hooks import Displayed, keeps_form
from zcourse.engine.scalars.limits import spend
from zcourse.engine.scalars.number import ONE, ZERO, Number, Scalar, as_index, as_number
from zcourse.engine.scalars.poly import UNIT, VARIABLE, Poly
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import ZCourseError

if TYPE_CHECKING:
    from numpy import complex128, float64
    from numpy.typing import NDArray

_MAX_EXACT_RECURSION = 2000


class Sequence(Displayed):
    """A sequence x(n), exact and defined for every integer n. It is immutable, and equality is by value.

    Make one with `zcourse.sequence` or `zcourse.inverse`. `x[n]` and `x[a:b]` are exact samples, `values` gives a NumPy
    array, and `expr` the SymPy form. `+`, `-`, `*` and `/` act sample by sample, between two sequences or with a
    constant on either side: `*` is never a convolution.

    `shifted`, `scaled`, `times_n`, `reversed_in_time`, `conjugate` and `causal_part` return new sequences; `is_finite`,
    `is_real` and `is_approximate` describe this one. Its other members belong to the engine.

    Notes
    -----
    The engine holds it as two tails, sums of terms polynomial(n)·pⁿ, and the samples between them: left(n) for n <
    stop, right(n) for n ≥ start, and `middle` (zero where absent) in the gap, which is as narrow as can be.

    Examples
    --------
    >>> x = zc.sequence("0,5^n u(n)")
    >>> x == zc.sequence("2^(-n) u[n]")
    True
    >>> x.shifted(2) + zc.sequence([1, -1], start=-1)
    δ(n+1) - δ(n) + (0,5)^(n-2) u(n-2)
    >>> (1 - x)[-1:3]
    [1, 0, 1/2, 3/4]
    >>> x / zc.sequence("2^n")
    (0,25)^n u(n)
    """

    def __init__(
        self,
        middle: Mapping[int, Number],
        left: Modes = NO_MODES,
        stop: int = 0,
        right: Modes = NO_MODES,
        start: int = 0,
    ) -> None:
        kept = {index: value for index, value in sorted(middle.items()) if value}
        if kept and not right:
            start = max(kept) + 1
        elif not right:
            start = stop if left else 0
        if not left:
            stop = min(kept, default=start)
        while right and start > stop and right(start - 1) == kept.get(start - 1, ZERO):
            start -= 1
            kept.pop(start, None)
        while left and stop < start and left(stop) == kept.get(stop, ZERO):
            kept.pop(stop, None)
            stop += 1
        self.middle, self.left, self.stop, self.right, self.start = kept, left, stop, right, start
        self.ratio: Ratio | None = None
        """The transform's formula when it is already known: it stays exact even if the poles are not."""

    @staticmethod
    def finite(values: Iterable[Number], first: int = 0) -> Sequence:
        """The listed samples from n = first on, and zero elsewhere."""
        return Sequence(dict(enumerate(values, first)))

    @staticmethod
    def everywhere(modes: Modes) -> Sequence:
        """The sequence that equals modes(n) at every n."""
        return Sequence({}, modes, 0, modes, 0)

    @staticmethod
    def constant(value: Number) -> Sequence:
        """The sequence that equals `value` at every n."""
        return Sequence.everywhere(Modes.polynomial(Poly([value])))

    @staticmethod
    def step(start: int = 0) -> Sequence:
        """u(n - start)."""
        return Sequence({}, right=Modes.polynomial(UNIT), start=start)

    @cached_property
    def is_uniform(self) -> bool:
        """Whether one formula holds for every n."""
        return self.start == self.stop and self.left.terms == self.right.terms

    def at(self, index: int) -> Number:
        """One sample, as the engine's own number."""
        if self.stop <= index < self.start:
            return self.middle.get(index, ZERO)
        if self._samples_by_division and abs(index) <= _MAX_EXACT_RECURSION:
            return self._by_division(index, index + 1)[0]
        return self.right(index) if index >= self.start else self.left(index)

    @cached_property
    def _samples_by_division(self) -> bool:
        """Whether long division gives plainer samples than the poles do."""
        if self.ratio is None or bool(self.left) == bool(self.right):
            return False
        bases = (self.left or self.right).terms
        return any(base.is_approximate or not all(g.independent for g in base.generators) for base in bases)

    def _by_division(self, first: int, last: int) -> list[Number]:
        assert self.ratio is not None
        if self.right:
            return laurent_samples(self.ratio, first, last)
        return left_samples(self.ratio, first, last)

    def numbers(self, first: int, last: int) -> list[Number]:
        """The samples for first ≤ n < last."""
        if self._samples_by_division and max(abs(first), abs(last)) <= _MAX_EXACT_RECURSION:
            return self._by_division(first, last)
        return [self.at(index) for index in range(first, last)]

    @keeps_form
    def __getitem__(self, index: int | slice) -> sp.Expr | list[sp.Expr]:
        """Return one exact sample, or a list of them, as SymPy numbers.

        Parameters
        ----------
        index : int or slice
            The time n, or the times a ≤ n < b. A negative index is a time, not a position from the end.

        Examples
        --------
        >>> x = zc.sequence("0,5^n u(n)")
        >>> x[3], x[-1:3]
        (1/8, [0, 1, 1/2, 1/4])
        """
        if not isinstance(index, slice):
            return self.at(as_index(index)).expr
        if index.stop is None:
            raise ZCourseError("Una sequenza non ha un ultimo campione: indica dove fermarti, per esempio x[0:10].")
        first, last = as_index(index.start or 0), as_index(index.stop)
        return [value.expr for value in self.numbers(first, last)[:: index.step]]

    __iter__ = None

    def floats(self, indices: Iterable[int]) -> list[complex]:
        """The samples at `indices`, in floating point."""
        wanted = [as_index(index) for index in indices]
        if self._samples_by_division and wanted and max(map(abs, wanted)) <= _MAX_EXACT_RECURSION:
            first = min(wanted)
            block = self.numbers(first, max(wanted) + 1)
            return [complex(block[index - first]) for index in wanted]
        return [complex(self.at(index)) for index in wanted]

    def values(self, indices: Iterable[int]) -> NDArray[float64 | complex128]:
        """Return samples in floating point, as a NumPy array that is real if they all are.

        Parameters
        ----------
        indices : iterable of int
            The times n, in any order.

        Examples
        --------
        >>> zc.sequence("0,5^n u(n)").values(range(3))
        array([1.  , 0.5 , 0.25])
        """
        import numpy as np

        array = np.array(self.floats(indices), dtype=complex)
        return array if array.imag.any() else array.real

    @cached_property
    def expr(self) -> sp.Expr:
        """The SymPy expression in `zcourse.n`, made of `Heaviside(·, 1)` and `KroneckerDelta`.

        Examples
        --------
        >>> zc.sequence("0,5^n u(n)").expr.subs(zc.n, 2)
        1/4
        """

        def tail(modes: Modes, gate: sp.Expr) -> sp.Expr:
            return sp.Add(*(term.expr for term in real_form(modes))) * sp.Heaviside(gate, 1, evaluate=False)

        # Steps and impulses are built as SymPy would leave them: its attempt to decide them is slow.
        n = symbol_n()
        parts = [value.expr * sp.KroneckerDelta(index, n, evaluate=False) for index, value in self.middle.items()]
        if self.left:
            parts.append(tail(self.left, self.stop - 1 - n))
        if self.right:
            parts.append(tail(self.right, n - self.start))
        return sp.Add(*parts)

    @property
    def is_approximate(self) -> bool:
        """Whether its formula holds numbers that have no closed form.

        Examples
        --------
        >>> zc.inverse("z^3/(z^3-z-1)", "causale").is_approximate
        True
        """
        terms = [*self.left.terms.items(), *self.right.terms.items()]
        tails = any(base.is_approximate or poly.is_approximate for base, poly in terms)
        return tails or any(value.is_approximate for value in self.middle.values())

    @property
    def is_finite(self) -> bool:
        """Whether only finitely many samples are not zero.

        Examples
        --------
        >>> zc.sequence("u(n) - u(n-3)").is_finite
        True
        """
        return not self.left and not self.right

    @property
    def is_real(self) -> bool:
        """Whether every sample is real.

        Examples
        --------
        >>> zc.sequence("j^n").is_real, zc.sequence("j^n + (-j)^n").is_real
        (False, True)
        """
        return self == self.conjugate()

    def __bool__(self) -> bool:
        return bool(self.middle or self.left or self.right)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        if self.left.terms != other.left.terms or self.right.terms != other.right.terms:
            return False
        first, last = min(self.stop, other.stop), max(self.start, other.start)
        return self.numbers(first, last) == other.numbers(first, last)

    def __hash__(self) -> int:
        return hash((frozenset(self.left.terms), frozenset(self.right.terms), self.at(0)))

    def _combined(self, other: Sequence, left: Modes, right: Modes, op: Callable[[Number, Number], Number]) -> Sequence:
        """The sequence op(self(n), other(n)), whose tails `left` and `right` are already worked out."""
        placed = [x for x in (self, other) if not x.is_uniform] or [self]
        stop, start = min(x.stop for x in placed), max(x.start for x in placed)
        indices: Iterable[int] = range(stop, start)
        finite = [x.middle.keys() for x in (self, other) if x.is_finite]
        if finite and op is operator.mul:
            indices = finite[0]
        elif len(finite) == 2:
            indices = finite[0] | finite[1]
        spend(20 + 3 * (start - stop))
        return Sequence({index: op(self.at(index), other.at(index)) for index in indices}, left, stop, right, start)

    @keeps_form
    def __add__(self, other: Sequence | Scalar) -> Sequence:
        """x(n) + y(n). A constant is added to every sample, those before n = 0 too."""
        other = _operand(other)
        return self._combined(other, self.left + other.left, self.right + other.right, operator.add)

    __radd__ = __add__

    def __neg__(self) -> Sequence:
        """-x(n)."""
        return self * -1

    def __sub__(self, other: Sequence | Scalar) -> Sequence:
        """x(n) - y(n). A constant is taken from every sample."""
        return self + -_operand(other)

    def __rsub__(self, other: Scalar) -> Sequence:
        """c - x(n), for a constant c."""
        return -self + other

    @keeps_form
    def __mul__(self, other: Sequence | Scalar) -> Sequence:
        """The product sample by sample, or by a constant. Convolution is `zcourse.convolve`."""
        if isinstance(other, Sequence):
            return self._combined(other, self.left * other.left, self.right * other.right, operator.mul)
        factor = as_number(other)
        middle = {index: value * factor for index, value in self.middle.items()}
        product = Sequence(middle, self.left * factor, self.stop, self.right * factor, self.start)
        product.ratio = self.ratio and self.ratio * factor
        return product

    __rmul__ = __mul__

    @keeps_form
    def __truediv__(self, divisor: Sequence | Scalar) -> Sequence:
        """x(n)/y(n) sample by sample, or x(n)/c. Deconvolution is `zcourse.quotient`.

        It is refused if y(n) is zero at some n, or if no closed form is found for the quotient.
        """
        if not isinstance(divisor, Sequence):
            return self * as_number(divisor).reciprocal()
        zero = divisor._zero_index()
        if zero is not None:
            raise ZCourseError(
                f"Il divisore vale zero in n = {zero}, quindi il rapporto campione per campione non esiste. "
                "Per dividere le trasformate usa zc.quotient."
            )
        left, right = quotient(self.left, divisor.left), quotient(self.right, divisor.right)
        return self._combined(divisor, left, right, operator.truediv)

    def __rtruediv__(self, dividend: Scalar) -> Sequence:
        """c/x(n), for a constant c."""
        return _operand(dividend) / self

    def _zero_index(self) -> int | None:
        """An n with x(n) = 0, or None if there is none."""
        for index in range(self.stop, self.start):
            if index not in self.middle:
                return index
        mirrored = first_zero(self.left.mirrored(), 1 - self.stop)
        return first_zero(self.right, self.start) if mirrored is None else -mirrored

    @keeps_form
    def shifted(self, k: int) -> Sequence:
        """Return x(n - k).

        Parameters
        ----------
        k : int
            The delay; a negative one is an advance.

        Examples
        --------
        >>> zc.sequence("u(n)").shifted(2)
        u(n-2)
        """
        k = as_index(k, "Il ritardo")
        middle = {index + k: value for index, value in self.middle.items()}
        shifted = Sequence(middle, self.left.delayed(k), self.stop + k, self.right.delayed(k), self.start + k)
        shifted.ratio = self.ratio and self.ratio * Ratio.monomial(-k)
        return shifted

    def scaled(self, a: Scalar) -> Sequence:
        """Return aⁿ·x(n).

        Parameters
        ----------
        a : Scalar
            The base, which cannot be zero: a number, or text such as "1/2".

        Examples
        --------
        >>> zc.sequence("u(n)").scaled("1/2")
        (1/2)^n u(n)
        """
        return self * Sequence.everywhere(Modes([(scale_factor(a), UNIT)]))

    def times_n(self) -> Sequence:
        """Return n·x(n).

        Examples
        --------
        >>> zc.sequence("u(n)").times_n()[0:4]
        [0, 1, 2, 3]
        """
        return self * INDEX

    @keeps_form
    def reversed_in_time(self) -> Sequence:
        """Return x(-n).

        Examples
        --------
        >>> zc.sequence("u(n-1)").reversed_in_time()
        u(-n-1)
        """
        middle = {-index: value for index, value in self.middle.items()}
        mirrored = Sequence(middle, self.right.mirrored(), 1 - self.start, self.left.mirrored(), 1 - self.stop)
        mirrored.ratio = self.ratio and self.ratio.at_reciprocal()
        return mirrored

    @keeps_form
    def conjugate(self) -> Sequence:
        """Return the complex conjugate x*(n).

        Examples
        --------
        >>> zc.sequence([1, 2j]).conjugate()[0:2]
        [1, -2*I]
        """
        middle = {index: value.conjugate() for index, value in self.middle.items()}
        conjugate = Sequence(middle, self.left.conjugate(), self.stop, self.right.conjugate(), self.start)
        conjugate.ratio = self.ratio and self.ratio.conjugate()
        return conjugate

    def causal_part(self) -> Sequence:
        """Return x(n)·u(n).

        Examples
        --------
        >>> zc.sequence("2^n").causal_part()
        2^n u(n)
        """
        return self if not self.left and self.stop >= 0 else self * Sequence.step()


INDEX = Sequence.everywhere(Modes([(ONE, VARIABLE)]))


def _operand(value: Sequence | Scalar) -> Sequence:
    """A constant stands for the sequence that has that value at every n."""
    return value if isinstance(value, Sequence) else Sequence.constant(as_number(value))


def scale_factor(a: Scalar) -> Number:
    """`a` as the base of aⁿ·x(n). Zero is refused."""
    base = as_number(a)
    if base.is_zero:
        raise ZCourseError("Nel prodotto per aⁿ la base a non può essere zero.")
    return base


def laurent_samples(ratio: Ratio, first: int, last: int) -> list[Number]:
    """The samples for first ≤ n < last of the right-sided sequence of `ratio`, by long division."""
    b, a, delay = ratio.delays()
    series = b.series(a, last - delay)
    return [series[index - delay] if index >= delay else ZERO for index in range(first, last)]


def left_samples(ratio: Ratio, first: int, last: int) -> list[Number]:
    """The samples for first ≤ n < last of the left-sided sequence of `ratio`, by long division of X(1/z)."""
    return laurent_samples(ratio.at_reciprocal(), 1 - last, 1 - first)[::-1]
