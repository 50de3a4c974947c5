"""Quotients of polynomials in irrational constants: the exact form of a number that is not rational.

FLINT does the arithmetic. Relations that we know (g² = 2) are applied; any other (cos 1 against
cos ½) is caught by evaluating in ball arithmetic, see `Number.is_zero`.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Literal

import flint
from flint import acb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_poly

from zcourse.engine.scalars.limits import spend
from zcourse.engine.scalars.symbolic import sp

if TYPE_CHECKING:
    from zcourse.engine.scalars.number import Number

PRECISION = 768
flint.ctx.prec = max(flint.ctx.prec, PRECISION)

_MAX_RATIONALISED_ROOTS = 4
_MAX_CYCLOTOMIC = 120


@dataclass(frozen=True, eq=False)
class Generator:
    """An irrational constant or a parameter. All are real, except j and the phases e^(jθ)."""

    name: str
    kind: Literal["root", "phase", "exp", "angle", "log", "free"]
    make_expr: Callable[[], sp.Expr]
    ball: acb
    made_from: Number | None = None
    """Its radicand, exponent, tangent or argument. A parameter, π and j have none."""
    degree: int = 0
    """The power that equals `radicand` for a root, or -1 for a root of unity."""
    radicand: Quotient | fmpq | None = None
    symbolic: bool = False
    independent: bool = False
    """Whether it has no relation with other independent generators, beyond its radicand."""
    letter: str = ""
    """Its name in formulas, if it is a plain parameter."""

    @property
    def inner(self) -> Number:
        """`made_from`, for a generator that is known to have it."""
        assert self.made_from is not None
        return self.made_from

    @cached_property
    def expr(self) -> sp.Expr:
        """SymPy form; for a phase or an exponential, the form of its real exponent."""
        return self.make_expr()

    @cached_property
    def needs(self) -> frozenset[Generator]:
        """Itself, and the generators that its relation mentions."""
        below = self.radicand.used if isinstance(self.radicand, Quotient) else ()
        return frozenset([self]).union(*(generator.needs for generator in below))


_generators: dict[str, Generator] = {}


def intern(key: str, make: Callable[[str], Generator]) -> Quotient:
    """The generator with this key, as a quotient. `make` builds it the first time, from its name."""
    if key not in _generators:
        _generators[key] = make("g" + hashlib.sha256(key.encode()).hexdigest()[:16])
    return Quotient.of(_generators[key])


class Field:
    """The rational functions of some generators."""

    def __init__(self, generators: frozenset[Generator]) -> None:
        # A root precedes what its radicand mentions, so that g² leads its relation.
        self.generators = tuple(sorted(generators, key=lambda generator: (-len(generator.needs), generator.name)))
        self.ring = fmpq_mpoly_ctx.get(tuple(generator.name for generator in self.generators), "lex")
        self.one = self.ring.constant(1)
        self.independent = all(generator.independent for generator in generators)
        self.relations: list[tuple[int, int, fmpq_mpoly]] = []
        self.cyclotomic: list[fmpq_mpoly] = []
        for index, (generator, variable) in enumerate(zip(self.generators, self.ring.gens(), strict=True)):
            if generator.radicand is not None:
                self.relations.append(
                    (index, generator.degree, variable**generator.degree - self.lift(generator.radicand)[0])
                )
            elif generator.degree:
                # Low powers stay as they are, so that cos²θ - 1 is still seen to be a square.
                self.relations.append((index, 4 * generator.degree, variable**generator.degree + 1))
                if generator.degree <= _MAX_CYCLOTOMIC:
                    minimal = fmpz_poly.cyclotomic(2 * generator.degree).coeffs()
                    self.cyclotomic.append(sum(c * variable**k for k, c in enumerate(minimal) if c))

    def lift(self, value: Quotient | fmpq) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """Numerator and denominator of `value` in this field's ring."""
        if not isinstance(value, Quotient):
            return self.ring.constant(value), self.one
        if value.field is self:
            return value.num, value.den
        return value.num.project_to_context(self.ring), value.den.project_to_context(self.ring)

    def reduced(self, poly: fmpq_mpoly) -> fmpq_mpoly:
        """`poly` with the known relations applied."""
        for index, degree, relation in self.relations:
            if poly.degrees()[index] >= degree:
                poly %= relation
        return poly

    def product(self, first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
        """The product of two polynomials, charged to the allowance."""
        spend(8 + len(first) * len(second))
        return first * second

    def ball(self, poly: fmpq_mpoly) -> acb:
        """The value of `poly`, enclosed."""
        spend(6 * len(poly))
        total = acb(0)
        for powers, coefficient in poly.terms():
            term = acb(coefficient)
            for generator, power in zip(self.generators, powers, strict=True):
                if power:
                    term *= generator.ball**power
            total += term
        return total

    def negated(self, poly: fmpq_mpoly, index: int) -> fmpq_mpoly:
        """`poly` with the sign of the generator at `index` changed."""
        return self.ring.from_dict({powers: -c if powers[index] % 2 else c for powers, c in poly.terms()})

    def square_roots(self, poly: fmpq_mpoly) -> list[int]:
        """Indices of the square roots that `poly` mentions, outermost first."""
        degrees = poly.degrees()
        return [index for index, degree, _ in self.relations if degree == 2 and degrees[index] > 0]

    def quotient(self, num: fmpq_mpoly, den: fmpq_mpoly) -> Quotient | fmpq:
        """num/den in lowest terms with no square root below, or a rational when it is one."""
        num = self.reduced(num)
        if not den.is_one():
            num, den = self._rationalised(num, self.reduced(den))
            if not den.is_constant():
                spend(20 + 10 * (len(num) + len(den)) + int(num.total_degree() + den.total_degree()))
                common = num.gcd(den)
                num, den = num / common, den / common
            lead = den.leading_coefficient()
            num, den = num / lead, den / lead
        if num.is_constant() and den.is_one():
            return fmpq(0) if num.is_zero() else num.leading_coefficient()
        if self.cyclotomic:
            top, bottom = num, den
            for minimal in self.cyclotomic:
                top, bottom = top % minimal, bottom % minimal
            ratio = fmpq(0) if top.is_zero() else top.leading_coefficient() / bottom.leading_coefficient()
            if top == bottom * ratio:
                return ratio
        return Quotient(self, num, den)

    def _rationalised(self, num: fmpq_mpoly, den: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """Clear the square roots from `den`, by multiplying both sides by its conjugates."""
        while 0 < len(roots := self.square_roots(den)) <= _MAX_RATIONALISED_ROOTS:
            conjugate = self.negated(den, roots[0])
            if not self.independent and self.ball(conjugate).contains(0):
                break
            num, den = self.reduced(self.product(num, conjugate)), self.reduced(self.product(den, conjugate))
        return num, den


@lru_cache(maxsize=4096)
def _field(generators: frozenset[Generator]) -> Field:
    return Field(generators)


def field_of(values: Iterable[Quotient | fmpq]) -> Field:
    """The smallest field that holds all of `values`, of which one at least is irrational."""
    used = [generator.needs for value in values if isinstance(value, Quotient) for generator in value.used]
    return _field(frozenset().union(*used))


@dataclass(frozen=True, eq=False)
class Quotient:
    """An element of a `Field`: the quotient of two polynomials in its generators."""

    field: Field
    num: fmpq_mpoly
    den: fmpq_mpoly

    @staticmethod
    def of(generator: Generator) -> Quotient:
        """A generator as an element of its own field."""
        field = _field(generator.needs)
        return Quotient(field, field.ring.gen(field.generators.index(generator)), field.one)

    @property
    def degrees(self) -> Iterator[tuple[Generator, int, int]]:
        """Each generator of the field, with its degree in the numerator and in the denominator."""
        return zip(self.field.generators, self.num.degrees(), self.den.degrees(), strict=True)

    @property
    def is_monomial(self) -> bool:
        """Whether it is a rational times powers of the generators."""
        return len(self.num) == len(self.den) == 1

    @cached_property
    def used(self) -> tuple[Generator, ...]:
        """The generators that appear in the numerator or in the denominator."""
        return tuple(generator for generator, above, below in self.degrees if above > 0 or below > 0)

    def conjugate(self) -> Quotient | fmpq:
        """The complex conjugate: j changes sign and each phase becomes its reciprocal."""
        generators = self.field.generators
        highest = [max(above, below) for _, above, below in self.degrees]

        def mirrored(poly: fmpq_mpoly) -> fmpq_mpoly:
            terms = {}
            for powers, c in poly.terms():
                rows = list(zip(generators, powers, highest, strict=True))
                has_j = any(generator is IMAGINARY and power for generator, power, _ in rows)
                turned = tuple(top - power if generator.kind == "phase" else power for generator, power, top in rows)
                terms[turned] = -c if has_j else c
            return self.field.ring.from_dict(terms)

        return self.field.quotient(mirrored(self.num), mirrored(self.den))


def _imaginary_unit(name: str) -> Generator:
    return Generator(name, "root", lambda: sp.I, acb(0, 1), degree=2, radicand=fmpq(-1), independent=True)


IMAGINARY = intern("j", _imaginary_unit).used[0]
