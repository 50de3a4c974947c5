"""Solving a difference equation with the unilateral transform."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.equation import Equation, shift_operator
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.modes import NO_MODES, Modes
from zcourse.engine.algebra.operations import decays
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.real_form import real_form
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.hooks import keeps_form
from zcourse.engine.scalars.limits import check_degree
from zcourse.engine.scalars.number import ONE, ZERO, J, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import parameter
from zcourse.errors import ZCourseError


def initial_terms(shift: int, known: Mapping[int, Number]) -> dict[int, Number]:
    """The terms, by power of z, that y(n + shift) adds to z^shift·Y(z)."""
    return {shift - k: known[k] * (-1 if shift > 0 else 1) for k in range(min(shift, 0), max(shift, 0))}


def memory(coefficients: Mapping[int, Number], known: Mapping[int, Number]) -> Ratio:
    """What the initial values in Σ coefficients[k]·y(n + k) become on the other side of the equation."""
    return sum((shift_operator(initial_terms(shift, known)) * -c for shift, c in coefficients.items()), Ratio(Poly()))


@dataclass(frozen=True)
class InitialValueProblem:
    """An equation written so that it holds for n ≥ 0 and needs exactly the values in `known`."""

    equation: Equation
    drive: Sequence
    """The whole right-hand side, for n ≥ 0."""
    known: Mapping[int, Number]

    @cached_property
    def memory(self) -> Ratio:
        """What the initial values put on the right-hand side."""
        return memory(self.equation.outputs, self.known)

    @cached_property
    def transform(self) -> Transform:
        """Y(z), the unilateral transform of the solution."""
        return Transform.right_sided((forward(self.drive).ratio + self.memory) / self.equation.characteristic)


class Solution(Sequence):
    """The solution of a difference equation, as `zcourse.solve` gives it: y(n) for n ≥ 0, and zero before.

    It is a `Sequence`, and equals both `free + forced` and, where there is a steady state, `steady + transient`.

    Attributes
    ----------
    at_rest : bool
        Whether no initial value was given, so that the system was taken to start at rest.

    Examples
    --------
    >>> y = zc.solve("y(n) - 0,5y(n-1) = x(n)", x="u(n)", initial={-1: 1})
    >>> y, y.at_rest
    ((2 - (0,5)^(n+1)) u(n), False)
    >>> y == y.free + y.forced == y.steady + y.transient
    True
    """

    def __init__(self, equation: Equation, x: Sequence | None, initial: Mapping[int, Number]) -> None:
        self.equation, self.input, self.initial = equation, x, dict(initial)
        self.at_rest = not initial and equation.order > 0
        """True when no initial value was given, so that the system was taken to start at rest."""
        self._drive = _drive(equation, x, from_zero=not initial)
        self._seed = _seed(equation, self._drive, initial)
        self.problem = _problem(equation, self._drive, self._seed)
        y = invert(self.problem.transform)
        super().__init__(y.middle, y.left, y.stop, y.right, y.start)
        self.ratio = y.ratio

    @cached_property
    def free_problem(self) -> InitialValueProblem:
        """The problem that has these initial values and no input."""
        return _problem(self.equation, Sequence({}), self._seed)

    @cached_property
    def forced_problem(self) -> InitialValueProblem:
        """The problem that has this input, and zeros in place of the initial values."""
        return _problem(self.equation, self._drive, dict.fromkeys(self._seed, ZERO))

    @cached_property
    @keeps_form
    def free(self) -> Sequence:
        """The response to the given initial values, with no input.

        Examples
        --------
        >>> zc.solve("y(n) - 0,5y(n-1) = x(n)", x="u(n)", initial={-1: 1}).free
        (0,5)^(n+1) u(n)
        """
        return invert(self.free_problem.transform)

    @cached_property
    @keeps_form
    def forced(self) -> Sequence:
        """The response to the input, with zeros at the indices of the initial values.

        Examples
        --------
        >>> zc.solve("y(n) - 0,5y(n-1) = x(n)", x="u(n)", initial={-1: 1}).forced
        (2 - (0,5)^n) u(n)
        """
        return invert(self.forced_problem.transform)

    @cached_property
    @keeps_form
    def steady(self) -> Sequence:
        """The terms that do not die out. It is refused unless all the characteristic roots have a modulus below 1.

        Examples
        --------
        >>> zc.solve("y(n) - 0,5y(n-1) = x(n)", x="u(n)", initial={-1: 1}).steady
        2 u(n)
        """
        for root in self.equation.characteristic.zeros:
            if root and not decays(root):
                raise ZCourseError(
                    f"Non c'è un regime: la radice caratteristica {root} non ha modulo minore di 1, "
                    "quindi il suo termine non si estingue."
                )
        return Sequence({}, right=Modes(term for term in self.right.terms.items() if not decays(term[0])))

    @cached_property
    @keeps_form
    def transient(self) -> Sequence:
        """The terms that die out: the solution less its `steady` part.

        Examples
        --------
        >>> zc.solve("y(n) - 0,5y(n-1) = x(n)", x="u(n)", initial={-1: 1}).transient
        -(0,5)^(n+1) u(n)
        """
        return self - self.steady

    @property
    def switched_on(self) -> bool:
        """Whether an input that has no beginning was taken to start at n = 0."""
        return not self.initial and self.input is not None and bool(self.input.left)


class GeneralSolution(Solution):
    """Every solution at once: a particular one, plus each mode of the equation times a constant C1, C2, …"""

    def __init__(self, equation: Equation, x: Sequence | None) -> None:
        rest, counts = Solution(equation, x, {}), equation.characteristic.zeros
        shapes = Modes((root, Poly([ONE + J * root.imag.sign] * count)) for root, count in counts.items() if root)
        self.modes = [replace(term, amplitude=ONE) for term in real_form(shapes, phases=False)]
        """The solutions of the homogeneous equation, real wherever they can be."""
        own = Modes(
            (root, Poly(rest.right.terms.get(root, Poly()).coefficients[:count])) for root, count in counts.items()
        )
        self.particular = rest - Sequence({}, right=own)
        free = (term.modes * parameter(f"C{at}") for at, term in enumerate(self.modes, 1))
        y = self.particular + Sequence({}, right=sum(free, NO_MODES))
        super().__init__(equation, x, dict(enumerate(y.numbers(0, equation.order))))


def switched_on(x: Sequence) -> Sequence:
    """x(n)·u(n) if `x` has no beginning, and else `x` itself: what drives a system that starts at rest."""
    return x.causal_part() if x.left else x


def _drive(equation: Equation, x: Sequence | None, from_zero: bool) -> Sequence:
    """The right-hand side. At rest, a signal that has no beginning is switched on at n = 0."""
    if equation.inputs and x is None:
        raise ZCourseError(f"L'equazione contiene l'ingresso {equation.source}(n): indicalo, per esempio x=\"u(n)\".")
    if x is not None and not equation.inputs:
        raise ZCourseError("Hai indicato un ingresso, ma nell'equazione non compare x(n).")
    total = switched_on(equation.forcing) if from_zero else equation.forcing
    if x is not None:
        x = switched_on(x) if from_zero else x
        for shift, c in equation.inputs.items():
            term = x.shifted(-shift) * c
            total = total + term if total else term
    return total


def _meant_start(low: int, high: int, order: int) -> int:
    """Where `order` consecutive initial values were probably meant to start, if some from `low` to `high` are given."""
    if high < -order:
        return high - order + 1
    if low >= -order and high < 0:
        return -order
    return max(low, min(high, -1) - order + 1)


def _seed(equation: Equation, drive: Sequence, initial: Mapping[int, Number]) -> dict[int, Number]:
    """The first `order` consecutive initial values, once any others are seen to agree with them."""
    order, name = equation.order, equation.unknown
    if not initial:
        begins = min(0, drive.stop + max(equation.outputs)) if drive else 0
        return dict.fromkeys(range(begins - order, begins), ZERO)
    for index in initial:
        check_degree(index, "L'indice di una condizione iniziale")
    runs = (range(first, first + order) for first in sorted(initial))
    run = next((run for run in runs if all(index in initial for index in run)), None)
    if run is None:
        first = _meant_start(min(initial), max(initial), order)
        missing = ", ".join(f"{name}({index})" for index in range(first, first + order) if index not in initial)
        raise ZCourseError(
            f"L'equazione è di ordine {order} e richiede {order} condizioni iniziali consecutive: manca {missing}."
        )
    seed = {index: initial[index] for index in run}
    values = run_recursion(equation, drive, seed, min(initial), max(initial))
    for index, value in initial.items():
        if values[index] != value:
            raise ZCourseError(
                f"Le condizioni iniziali si contraddicono: dall'equazione segue {name}({index}) = {values[index]}, "
                f"ma hai indicato {name}({index}) = {value}."
            )
    return seed


def run_recursion(
    equation: Equation, drive: Sequence, seed: Mapping[int, Number], low: int, high: int
) -> dict[int, Number]:
    """The values from `low` to `high`, by running the equation forwards and backwards from `seed`."""
    values, outputs = dict(seed), equation.outputs
    ahead = [(index, max(outputs)) for index in range(max(seed, default=low - 1) + 1, high + 1)]
    behind = [(index, min(outputs)) for index in range(min(seed, default=low) - 1, low - 1, -1)]
    for index, shift in ahead + behind:
        n = index - shift
        others = sum((c * values[n + k] for k, c in outputs.items() if k != shift), ZERO)
        values[index] = (drive.at(n) - others) / outputs[shift]
    return values


def _problem(equation: Equation, drive: Sequence, seed: Mapping[int, Number]) -> InitialValueProblem:
    """Shift the equation so that it holds for n ≥ 0, and run it from `seed` to the initial values it then needs."""
    order = equation.order
    first = max(-order, min(min(seed, default=0), 0))
    values = run_recursion(equation, drive, seed, first, first + order - 1)
    shift = first - min(equation.outputs)
    known = {index: values[index] for index in range(first, first + order)}
    return InitialValueProblem(equation.advanced(shift), drive.shifted(-shift).causal_part(), known)
