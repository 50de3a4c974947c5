"""The public functions: each reads its arguments, then calls the floor that does the work."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

import sympy as sp
from numpy.typing import ArrayLike

from zcourse.algebra import operations
from zcourse.algebra.equation import Equation
from zcourse.algebra.expansion import Expansion, expand, uses_delays
from zcourse.algebra.forward import forward
from zcourse.algebra.inverse import invert
from zcourse.algebra.ratio import Ratio, linear_factors
from zcourse.algebra.recurrence import Solution
from zcourse.algebra.roc import ROC
from zcourse.algebra.roc import possible_rocs as rings_of
from zcourse.algebra.sequence import Sequence
from zcourse.algebra.transform import Transform
from zcourse.errors import ZCourseError
from zcourse.numbers.limits import check_degree
from zcourse.numbers.number import as_index, as_number
from zcourse.numbers.poly import Poly
from zcourse.reading.values import (
    on_region,
    read_either,
    read_equation,
    read_numbers,
    read_ratio,
    read_sequence,
    read_solution,
    read_system,
    read_transform,
)
from zcourse.steps import division
from zcourse.steps.direct import forward_steps
from zcourse.steps.inversion import inversion_steps
from zcourse.steps.model import Steps
from zcourse.steps.recurrence import recurrence_steps
from zcourse.systems import classes
from zcourse.systems.response import Complexes, Reals, Response
from zcourse.systems.stability import StabilityTest, schur_cohn
from zcourse.writing.style import LATEX
from zcourse.writing.values import Shown, written

Initial = Mapping[int, object] | Iterable[object] | None


def sequence(x: object, start: int = 0) -> Sequence:
    """A sequence, from a formula in n or a list of samples; `start` moves what stood at n = 0."""
    read = read_sequence(x)
    return read.shifted(start) if start else read


def ztransform(x: object, unilateral: bool = False) -> Transform:
    """X(z) = Σ x(n)·z⁻ⁿ with its ROC; the `unilateral` sum runs over n ≥ 0."""
    read = read_sequence(x)
    return forward(read.causal_part() if unilateral else read)


def rational(X: object, roc: object = None) -> Transform:
    """A transform, from a formula in z and its ROC."""
    return read_transform(X, roc)


def inverse(X: object, roc: object = None) -> Sequence:
    """The sequence whose transform is X(z) on that ROC."""
    return invert(read_transform(X, roc))


def possible_rocs(X: object) -> list[ROC]:
    """Every ROC that the formula can have, from the innermost out."""
    return rings_of(read_ratio(X))


def partial_fractions(X: object, convention: str = "z") -> Expansion:
    """X(z) as a sum of terms A·z/(z - p)^k or, with "z^-1", A/(1 - p·z⁻¹)^k."""
    return expand(read_ratio(X), uses_delays(convention))


def long_division(X: object, roc: object = None, terms: int = 5) -> dict[int, sp.Expr]:
    """{n: x(n)} for the first samples of a one-sided sequence, in the order that the division gives them."""
    count = as_index(terms, "Il numero di termini")
    check_degree(count, "Il numero di termini")
    return {n: value.expr for n, value in division.long_division(read_transform(X, roc), count).items()}


def from_ba(b: object, a: object = 1, roc: object = "causale") -> Transform:
    """A transform from SciPy's coefficients of powers of z⁻¹."""
    return on_region(Ratio.in_delays(Poly(read_numbers(b)), Poly(read_numbers(a))), roc)


def from_zpk(zeros: object, poles: object, gain: object = 1, roc: object = "causale") -> Transform:
    """gain·Π(z - zero)/Π(z - pole), as in SciPy."""
    above, below = Counter(read_numbers(zeros)), Counter(read_numbers(poles))
    above, below = above - below, below - above
    num = Poly.from_roots(above) * as_number(gain)
    return on_region(Ratio(num, Poly.from_roots(below), linear_factors(above), linear_factors(below)), roc)


def convolve(x: object, y: object) -> Sequence:
    """Σ x(k)·y(n - k)."""
    return operations.convolution(read_sequence(x), read_sequence(y))


def circular_convolve(x: object, y: object, length: int) -> Sequence:
    """The circular convolution on `length` points, as the samples n = 0 … length - 1."""
    return operations.circular_convolution(read_sequence(x), read_sequence(y), as_index(length, "La lunghezza"))


def _in_time(x: object, roc: object) -> Sequence:
    read = read_either(x, roc)
    return invert(read) if isinstance(read, Transform) else read


def energy(x: object, roc: object = None) -> sp.Expr:
    """Σ|x(n)|², possibly `sympy.oo`, of a sequence or a transform."""
    total = operations.energy(_in_time(x, roc))
    return sp.oo if total is None else total.expr


def initial_value(X: object, roc: object = None) -> sp.Expr:
    """x(0) = lim X(z) for z → ∞; refused unless the sequence is causal."""
    return operations.initial_value(read_system(X, roc)).expr


def final_value(X: object, roc: object = None) -> sp.Expr:
    """lim x(n) for n → ∞; refused, with the reason, when there is no limit."""
    return operations.final_value(_in_time(X, roc)).expr


def solve(equation: object, x: object = None, initial: Initial = None) -> Solution:
    """y(n) for n ≥ 0. `initial` maps indices to values; with none, the system starts at rest."""
    return read_solution(equation, x, initial)


def transfer_function(equation: object, roc: object = "causale") -> Transform:
    """H(z) = Y(z)/X(z) of a difference equation."""
    return on_region(read_equation(equation, driven=True).system_function(), roc)


def difference_equation(H: object) -> Equation:
    """The difference equation, in delay form, whose system function is H(z); text with y(n) is read as it is."""
    if isinstance(H, str) and "=" in H and "z" not in H.lower():
        return read_equation(H)
    return Equation.of(read_ratio(H))


def frequency_response(H: object, omega: ArrayLike) -> Complexes:
    """H(e^(jω)), with ω in radians a sample."""
    return Response.of(read_system(H))(omega)


def phase(H: object, omega: ArrayLike) -> Reals:
    """The unwrapped phase of H(e^(jω))."""
    return Response.of(read_system(H)).phase(omega)


def group_delay(H: object, omega: ArrayLike) -> Reals:
    """-dθ/dω, in samples."""
    return Response.of(read_system(H)).group_delay(omega)


def is_allpass(H: object) -> bool:
    """Whether |H(e^(jω))| = 1 at every frequency."""
    return classes.is_allpass(read_system(H))


def is_bounded_real(H: object) -> bool:
    """Whether H is causal and stable, has real coefficients, and |H(e^(jω))| ≤ 1."""
    return classes.is_bounded_real(read_system(H))


def is_minimum_phase(H: object) -> bool:
    """Whether H and 1/H are both causal and stable."""
    return classes.is_minimum_phase(read_system(H))


def minimum_phase_allpass(H: object) -> tuple[Transform, Transform]:
    """(H_min, A) such that H = H_min·A, with A all-pass."""
    return classes.minimum_phase_allpass(read_system(H))


def linear_phase(h: object) -> classes.LinearPhase | None:
    """The type, delay and amplitude of a linear-phase FIR filter; None for any other system."""
    return classes.linear_phase(read_system(h))


def stability_test(denominator: object) -> StabilityTest:
    """The Schur-Cohn test, on the coefficients [1, d₁, …] of powers of z⁻¹, that polynomial, or a whole H(z)."""
    if isinstance(denominator, Iterable) and not isinstance(denominator, str):
        return schur_cohn(read_numbers(denominator))
    ratio = read_ratio(denominator)
    polynomial = ratio.den.degree == ratio.den.valuation and not isinstance(denominator, Transform)
    if ratio.excess > 0 and not polynomial:
        raise ZCourseError("H(z) ha un polo all'infinito: il sistema non può essere causale.")
    return schur_cohn(list((ratio.num if polynomial else ratio.den).reversed().coefficients))


def ztransform_steps(x: object, unilateral: bool = False) -> Steps:
    """The worked forward transform."""
    read = read_sequence(x)
    return Steps(forward_steps(read.causal_part() if unilateral else read))


def inverse_steps(X: object, roc: object = None, convention: str = "z") -> Steps:
    """The worked inversion by partial fractions."""
    return Steps(inversion_steps(read_transform(X, roc), uses_delays(convention)))


def long_division_steps(X: object, roc: object = None, terms: int = 5) -> Steps:
    """The worked long division."""
    return Steps(division.division_steps(read_transform(X, roc), as_index(terms, "Il numero di termini")))


def solve_steps(equation: object, x: object = None, initial: Initial = None, convention: str = "z") -> Steps:
    """The worked solution of a difference equation."""
    return Steps(recurrence_steps(read_solution(equation, x, initial), uses_delays(convention)))


def show(lines: Mapping[str, object], convention: str = "z") -> Shown:
    """Labelled results for a notebook, one a line: show({"X(z)": X, "poli": X.poles})."""
    return Shown(tuple(lines.items()) if isinstance(lines, Mapping) else (("", lines),), uses_delays(convention))


def latex(value: object, convention: str = "z") -> str:
    """The LaTeX of a value, without delimiters."""
    return written(LATEX, value, uses_delays(convention))
