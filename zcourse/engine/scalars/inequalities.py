"""Equations and inequalities in one real parameter."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from typing import TypeAlias

from flint import fmpq_mpoly

from zcourse.engine.scalars.addends import lone_letter
from zcourse.engine.scalars.functions import log
from zcourse.engine.scalars.hooks import Displayed
from zcourse.engine.scalars.number import ZERO, Number, as_number
from zcourse.engine.scalars.poly import UNIT, Poly
from zcourse.engine.scalars.roots import factors, roots
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import ZCourseError

End = Number | None
"""An end of an interval; None is infinite."""
Exact: TypeAlias = "Callable[[], sp.Expr]"
"""A function that gives the SymPy form of a root, so that SymPy is loaded only if the form is wanted."""


def letters_of(numbers: Iterable[Number]) -> list[str]:
    """The parameters that `numbers` mention, in alphabetical order."""
    return sorted({letter for value in numbers if value.is_symbolic for letter in _letters(value)})


def _letters(value: Number) -> list[str]:
    """The parameters of `value`. SymPy is asked only if its generators are dependent, since a letter may cancel."""
    if all(g.letter or (g.independent and not g.symbolic) for g in value.generators):
        return [generator.letter for generator in value.generators if generator.letter]
    return [str(symbol) for symbol in value.expr.free_symbols]


def in_letter(value: Number, letter: str) -> tuple[Poly, Poly]:
    """`value` as a quotient of two polynomials in a parameter."""
    if value.is_rational:
        return Poly([value]), UNIT
    if letter and lone_letter(value) == letter:
        return _in_one_variable(value.quotient.num), _in_one_variable(value.quotient.den)
    try:
        sides = [sp.Poly(side, sp.Symbol(letter)) for side in sp.fraction(sp.together(value.expr))]
    except sp.PolynomialError:
        raise ZCourseError(f"Il parametro {letter} deve comparire solo in somme, prodotti e rapporti.") from None
    above, below = (Poly(map(as_number, side.all_coeffs()[::-1])) for side in sides)
    return above, below


def _in_one_variable(poly: fmpq_mpoly) -> Poly:
    terms = {int(sum(powers)): Number(c) for powers, c in poly.terms()}
    return Poly(terms.get(k, ZERO) for k in range(max(terms) + 1))


def with_value(value: Number, letter: str, at: Number) -> Number:
    """`value` with a number in place of a parameter."""
    above, below = in_letter(value, letter) if value.is_symbolic else (Poly([value]), UNIT)
    return above(at) / below(at)


def real_roots(poly: Poly) -> dict[Number, Exact]:
    """The real roots, rising, each with a SymPy form that is exact if the coefficients are rational."""
    found: dict[Number, Exact] = {}
    for factor, _ in factors(poly.monic()):
        real = [root for root in roots(factor) if root.is_real]
        for at, root in enumerate(sorted(real, key=_place)):
            found[root] = partial(_exact, root, factor, at)
    return dict(sorted(found.items(), key=lambda item: _place(item[0])))


def _exact(root: Number, factor: Poly, at: int) -> sp.Expr:
    if root.is_approximate and factor.rational is not None:
        return sp.CRootOf(sp.Poly([c.expr for c in factor.coefficients[::-1]], sp.Symbol("x")), at)
    return root.expr


def _place(value: Number) -> float:
    return value.generic().real


def _point_between(low: End, high: End) -> Number:
    """A point of the open interval."""
    if low is None:
        return ZERO if high is None else high - 1
    if high is None:
        return low + 1
    return Number((low.ball + high.ball) / 2)


def _gaps(cuts: Iterable[Number]) -> list[tuple[End, End, Number]]:
    """The open intervals into which `cuts` divide the real line, rising: both ends of each, and a point of it."""
    return [(low, high, _point_between(low, high)) for low, high in pairwise([None, *sorted(cuts, key=_place), None])]


@dataclass(frozen=True, repr=False)
class Intervals(Displayed):
    """The values of a parameter in some open intervals, rising."""

    letter: str = field(compare=False)
    spans: tuple[tuple[End, End], ...]
    exact: Mapping[Number, Exact] = field(default_factory=dict, compare=False)

    @property
    def expr(self) -> sp.Set:
        """The SymPy set."""

        def end(value: End, infinite: sp.Expr) -> sp.Expr:
            if value is None:
                return infinite
            return self.exact[value]() if value in self.exact else value.expr

        return sp.Union(*(sp.Interval.open(end(low, -sp.oo), end(high, sp.oo)) for low, high in self.spans))

    @property
    def ends(self) -> list[Number]:
        """The finite ends of the intervals, each once."""
        return list(dict.fromkeys(end for span in self.spans for end in span if end is not None))

    def __contains__(self, value: Number) -> bool:
        def exceeds(above: End, below: End) -> bool:
            return above is None or below is None or (above != below and Number(above.ball - below.ball).sign > 0)

        return any(exceeds(value, low) and exceeds(high, value) for low, high in self.spans)

    def __or__(self, other: Intervals) -> Intervals:
        spans: list[tuple[End, End]] = []
        for low, high, point in _gaps({*self.ends, *other.ends}):
            if point in self or point in other:
                is_joined = low is not None and (low in self or low in other)
                spans.append((spans.pop()[0] if is_joined else low, high))
        return Intervals(self.letter, tuple(spans), {**self.exact, **other.exact})


def _through_exponential(values: list[Number], symbol: sp.Symbol) -> Intervals:
    """Where all of `values`, which are functions of e^a, are positive."""
    powers = [value.expr.subs(symbol, sp.log(symbol)) for value in values]
    if not all(expr.is_rational_function(symbol) for expr in powers):
        raise ZCourseError(f"Il parametro {symbol} deve comparire solo in potenze intere di e^{symbol}, oppure mai.")
    spans = positive_where(map(as_number, [*powers, symbol]), str(symbol)).spans
    return Intervals(
        str(symbol), tuple((log(low) if low else None, log(high) if high else None) for low, high in spans)
    )


def positive_where(values: Iterable[Number], letter: str) -> Intervals:
    """Where all of `values` are positive. None of them changes sign between two roots, so one point tells."""
    values = list(values)
    mixed = (value.expr for value in values if value.is_symbolic and not lone_letter(value))
    if any(power.has(sp.Symbol(letter)) for expr in mixed for power in expr.atoms(sp.exp)):
        return _through_exponential(values, sp.Symbol(letter))
    quotients = [in_letter(value, letter) for value in values]
    if others := letters_of(c for sides in quotients for side in sides for c in side.coefficients):
        raise ZCourseError(f"Il risultato dipende anche da {', '.join(others)}: lascia un solo parametro.")
    cuts = {root: exact for sides in quotients for side in sides for root, exact in real_roots(side).items()}
    spans = [
        (low, high)
        for low, high, point in _gaps(cuts)
        if all(above(point).sign * below(point).sign > 0 for above, below in quotients)
    ]
    return Intervals(letter, tuple(spans), cuts)
