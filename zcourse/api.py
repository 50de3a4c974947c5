"""The public functions: each reads its arguments, then calls the floor that does the work."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping

import sympy as sp
from numpy.typing import ArrayLike

from zcourse.algebra import operations
from zcourse.algebra.equation import Equation
from zcourse.algebra.expansion import Expansion, expand, uses_delays
from zcourse.algebra.factored import real_factors
from zcourse.algebra.forward import forward
from zcourse.algebra.inverse import invert
from zcourse.algebra.ratio import Ratio, linear_factors
from zcourse.algebra.recurrence import Solution
from zcourse.algebra.roc import ROC
from zcourse.algebra.roc import possible_rocs as rings_of
from zcourse.algebra.sequence import Sequence
from zcourse.algebra.transform import Transform
from zcourse.errors import ZCourseError
from zcourse.methods import convolution, division, equations, problems, schur
from zcourse.methods import forward as forward_methods
from zcourse.methods import inverse as inverse_methods
from zcourse.methods.choice import solved
from zcourse.methods.pen import Pen
from zcourse.methods.step import Steps
from zcourse.numbers.limits import check_degree
from zcourse.numbers.number import Number, as_index, as_number
from zcourse.numbers.poly import Poly
from zcourse.reading.posed import form_of, posed_ratio, posed_sequence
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
from zcourse.systems import classes
from zcourse.systems.response import Complexes, Reals, Response
from zcourse.systems.stability import StabilityTest, schur_cohn
from zcourse.writing.form import Form
from zcourse.writing.style import LATEX
from zcourse.writing.values import Shown, written

_MAX_KEPT = 12
Initial = Mapping[int, object] | Iterable[object] | None


def sequence(x: object, start: int = 0) -> Sequence:
    """A sequence, from a formula in n or a list of samples; `start` moves what stood at n = 0."""
    read = read_sequence(x)
    return (read.shifted(start) if start else read).posed(form_of(x))


def ztransform(x: object, unilateral: bool = False) -> Transform:
    """X(z) = Σ x(n)·z⁻ⁿ with its ROC; the `unilateral` sum runs over n ≥ 0."""
    read = read_sequence(x)
    return forward(read.causal_part() if unilateral else read).posed(form_of(x))


def rational(X: object, roc: object = None) -> Transform:
    """A transform, from a formula in z and its ROC."""
    return read_transform(X, roc).posed(posed_ratio(X).form)


def inverse(X: object, roc: object = None) -> Sequence:
    """The sequence whose transform is X(z) on that ROC."""
    return invert(read_transform(X, roc)).posed(form_of(X))


def possible_rocs(X: object) -> list[ROC]:
    """Every ROC that the formula can have, from the innermost out."""
    form = form_of(X)
    return [ring.posed(form) for ring in rings_of(read_ratio(X))]


def partial_fractions(X: object, convention: str = "z") -> Expansion:
    """X(z) as a sum of terms A·z/(z - p)^k or, with "z^-1", A/(1 - p·z⁻¹)^k."""
    return expand(read_ratio(X), uses_delays(convention)).posed(form_of(X))


def long_division(X: object, roc: object = None, terms: int = 5) -> dict[int, sp.Expr]:
    """{n: x(n)} for the first samples of a one-sided sequence, in the order that the division gives them."""
    count = as_index(terms, "Il numero di termini")
    check_degree(count, "Il numero di termini")
    return {n: value.expr for n, value in division.long_division(read_transform(X, roc), count).items()}


def from_ba(b: object, a: object = 1, roc: object = "causale") -> Transform:
    """A transform from SciPy's coefficients of powers of z⁻¹."""
    form = form_of(b, a) | Form(delays=True)
    return on_region(Ratio.in_delays(Poly(read_numbers(b)), Poly(read_numbers(a))), roc).posed(form)


def from_zpk(zeros: object, poles: object, gain: object = 1, roc: object = "causale") -> Transform:
    """gain·Π(z - zero)/Π(z - pole), as in SciPy."""
    above, below = Counter(read_numbers(zeros)), Counter(read_numbers(poles))
    above, below = above - below, below - above
    num = Poly.from_roots(above) * as_number(gain)
    ratio = Ratio(num, Poly.from_roots(below), linear_factors(above), linear_factors(below))
    given = real_factors({root: 1 for root in (*below, *above) if root}) if len(above | below) <= _MAX_KEPT else ()
    return on_region(ratio, roc).posed(form_of(zeros, poles, gain) | Form(factors=tuple(poly for poly, _ in given)))


def convolve(x: object, y: object) -> Sequence:
    """Σ x(k)·y(n - k)."""
    return operations.convolution(read_sequence(x), read_sequence(y)).posed(form_of(x, y))


def circular_convolve(x: object, y: object, length: int) -> Sequence:
    """The circular convolution on `length` points, as the samples n = 0 … length - 1."""
    count = as_index(length, "La lunghezza")
    return operations.circular_convolution(read_sequence(x), read_sequence(y), count).posed(form_of(x, y))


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
    return read_solution(equation, x, initial).posed(form_of(equation, x, initial))


def transfer_function(equation: object, roc: object = "causale") -> Transform:
    """H(z) = Y(z)/X(z) of a difference equation."""
    return on_region(read_equation(equation, driven=True).system_function(), roc).posed(form_of(equation))


def difference_equation(H: object) -> Equation:
    """The difference equation, in delay form, whose system function is H(z); text with y(n) is read as it is."""
    if isinstance(H, str) and "=" in H and "z" not in H.lower():
        return read_equation(H).posed(form_of(H))
    return Equation.of(read_ratio(H)).posed(form_of(H))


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
    minimum, allpass = classes.minimum_phase_allpass(read_system(H))
    form = form_of(H)
    return minimum.posed(form), allpass.posed(form)


def linear_phase(h: object) -> classes.LinearPhase | None:
    """The type, delay and amplitude of a linear-phase FIR filter; None for any other system."""
    return classes.linear_phase(read_system(h))


def _denominator(source: object) -> list[Number]:
    """The coefficients of the powers of z⁻¹: given as such, as that polynomial, or in a whole H(z)."""
    if isinstance(source, Iterable) and not isinstance(source, str):
        return read_numbers(source)
    ratio = read_ratio(source)
    polynomial = ratio.den.degree == ratio.den.valuation and not isinstance(source, Transform)
    if ratio.excess > 0 and not polynomial:
        raise ZCourseError("H(z) ha un polo all'infinito: il sistema non può essere causale.")
    return list((ratio.num if polynomial else ratio.den).reversed().coefficients)


def stability_test(denominator: object) -> StabilityTest:
    """The Schur-Cohn test, on the coefficients [1, d₁, …] of powers of z⁻¹, that polynomial, or a whole H(z)."""
    return schur_cohn(_denominator(denominator))


def stability_steps(denominator: object) -> Steps:
    """The same test, with its table."""
    return Steps(schur.steps(Pen(form_of(denominator)), _denominator(denominator)), "schur")


def _delays(convention: str | None) -> bool | None:
    return None if convention is None else uses_delays(convention)


def ztransform_steps(x: object, unilateral: bool = False, method: str | None = None) -> Steps:
    """The worked forward transform."""
    return solved(forward_methods.METHODS, forward_methods.Forward(posed_sequence(x), unilateral), method)


def inverse_steps(X: object, roc: object = None, convention: str | None = None, method: str | None = None) -> Steps:
    """The worked inversion. Partial fractions are in the convention that X is written in, unless one is named."""
    return solved(inverse_methods.METHODS, problems.given(X, roc, read_transform(X, roc), _delays(convention)), method)


def long_division_steps(X: object, roc: object = None, terms: int = 5, method: str | None = None) -> Steps:
    """The worked long division."""
    only = division.first(as_index(terms, "Il numero di termini"))
    return solved([only], problems.given(X, roc, read_transform(X, roc)), method)


def convolve_steps(x: object, y: object, length: int | None = None, method: str | None = None) -> Steps:
    """The worked convolution; circular, if a length is given."""
    _ = convolve(x, y) if length is None else circular_convolve(x, y, length)  # For its refusals.
    problem = convolution.Convolution(posed_sequence(x), posed_sequence(y, "h"), length and as_index(length))
    return solved(convolution.METHODS, problem, method)


def solve_steps(
    equation: object, x: object = None, initial: Initial = None, convention: str = "z", method: str | None = None
) -> Steps:
    """The worked solution of a difference equation."""
    y = solve(equation, x, initial)
    return solved(equations.METHODS, equations.Recurrence(y, y.form, uses_delays(convention)), method)


def show(lines: Mapping[str, object], convention: str | None = None) -> Shown:
    """Labelled results for a notebook, one a line: show({"X(z)": X, "poli": X.poles})."""
    return Shown(tuple(lines.items()) if isinstance(lines, Mapping) else (("", lines),), _delays(convention))


def latex(value: object, convention: str | None = None) -> str:
    """The LaTeX of a value, without delimiters and with nothing rounded that has an exact form."""
    return written(LATEX, value, _delays(convention))
