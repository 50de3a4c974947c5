"""Roots with their multiplicities: exact where a useful closed form exists, else enclosed."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

import flint
from flint import acb, arb, fmpq, fmpq_mpoly

from zcourse.engine.scalars.field import PRECISION, Field, field_of
from zcourse.engine.scalars.functions import half_turns, power, rational_turns
from zcourse.engine.scalars.limits import spend
from zcourse.engine.scalars.number import ONE, ZERO, Number, fraction
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import modulus, sqrt
from zcourse.errors import ZCourseError

_MAX_NORM_DEGREE = 128


def roots(poly: Poly) -> Counter[Number]:
    """Every root of `poly`, counted."""
    found: Counter[Number] = Counter()
    if poly.valuation:
        found[ZERO] = poly.valuation
    for factor, count in factors(poly.shifted(-poly.valuation)):
        for root in _solve(factor.monic()):
            found[root] += count
    return found


def factors(poly: Poly) -> Iterator[tuple[Poly, int]]:
    """`poly` split as far as its own coefficients allow; past degree 2, no factor has a repeated root."""
    if poly.degree < 1:
        return
    if poly.degree == 1:
        yield poly, 1
    elif poly.rational is not None:
        spend(poly.words * (1 + poly.degree // 8))
        yield from ((Poly(factor), int(count)) for factor, count in poly.rational.factor()[1])
    elif poly.is_approximate:
        yield from _square_free(poly)
    else:
        field = field_of(c.raw for c in poly.coefficients)
        lifted = _lift(field, poly)
        spend(50 * len(lifted) + int(lifted.total_degree()) ** 2)
        for factor, count in lifted.factor()[1]:
            lowered = _lower(field, factor)
            for part, times in _square_free(lowered) if lowered.degree > 2 else [(lowered, 1)]:
                yield from ((piece, int(count) * times) for piece in _split_by_norm(part) if piece.degree > 0)


def _square_free(poly: Poly) -> Iterator[tuple[Poly, int]]:
    """Yun's decomposition, skipped when the enclosures already tell all the roots apart."""
    if _isolated(poly, 30) is not None:
        yield poly, 1
        return
    repeated = poly.gcd(poly.derivative)
    distinct, count = poly // repeated, 1
    while distinct.degree > 0:
        again = distinct.gcd(repeated)
        if again.degree < distinct.degree:
            yield distinct // again, count
        distinct, repeated, count = again, repeated // again, count + 1


def _lift(field: Field, poly: Poly) -> fmpq_mpoly:
    """A multiple of `poly` as a polynomial in the generators and, last, z."""
    pairs = [field.lift(c.raw) for c in poly.coefficients]
    common = field.one
    for _, den in pairs:
        common = field.product(common, den / common.gcd(den))
    terms = {(*powers, k): c for k, (num, den) in enumerate(pairs) for powers, c in (num * (common / den)).terms()}
    return field.ring.append_gens("z").from_dict(terms)


def _lower(field: Field, lifted: fmpq_mpoly) -> Poly:
    """A polynomial in the generators and z, as one in z alone: the reverse of `_lift`."""
    columns: list[dict[tuple[int, ...], fmpq]] = [{} for _ in range(lifted.degrees()[-1] + 1)]
    for powers, c in lifted.terms():
        columns[powers[-1]][powers[:-1]] = c
    return Poly(Number(field.quotient(field.ring.from_dict(column), field.one)) for column in columns)


def _split_by_norm(poly: Poly) -> Iterator[Poly]:
    """Split over the radicals: factor the product with its conjugate, which has one radical less."""
    poly = poly.monic()
    if poly.rational is not None:
        yield from (factor for factor, _ in factors(poly))
        return
    if poly.degree <= 2 or poly.is_approximate:
        yield poly
        return
    field = field_of(c.raw for c in poly.coefficients)
    radicals = [index for index, degree, _ in field.relations if degree == 2]
    if not radicals or poly.degree << len(radicals) > _MAX_NORM_DEGREE:
        yield poly
        return
    lifted = _lift(field, poly)
    mirror = lifted.context().from_dict({p: -c if p[radicals[0]] % 2 else c for p, c in lifted.terms()})
    for factor, _ in factors(_lower(field, lifted * mirror)):
        common = poly.gcd(factor)
        if common.degree > 0:
            yield common
            poly //= common
    yield poly


def _solve(poly: Poly) -> list[Number]:
    """The roots of a monic factor."""
    if poly.degree == 1:
        return [-poly[0]]
    if poly.degree == 2:
        middle = poly[1] / -2
        spread = sqrt(middle * middle - poly[0])
        nested = any(generator.kind == "root" and not generator.independent for generator in spread.generators)
        polar = _on_a_circle(poly) if nested else None
        return polar or [middle + spread, middle - spread]
    exact = None if poly.is_approximate else _in_a_power(poly) or _on_a_circle(poly) or _palindromic(poly)
    if exact and not any(root.is_approximate for root in exact):
        return exact
    if poly.is_symbolic:
        raise ZCourseError("Con i parametri so trovare le radici solo dei fattori di primo e secondo grado.")
    enclosures = _isolated(poly, PRECISION * 3 // 4)
    if enclosures is None:
        raise ZCourseError("Alcune radici sono troppo vicine tra loro per essere distinte.")
    return [Number(ball) for ball in enclosures]


def _in_a_power(poly: Poly) -> list[Number] | None:
    """The roots of a first- or second-degree polynomial in z^k."""
    k = math.gcd(*(index for index, c in enumerate(poly.coefficients) if c))
    if k == 1 or poly.degree > 2 * k:
        return None
    found = []
    for value in _solve(Poly(poly.coefficients[::k])):
        turns = rational_turns(value.ball)
        if turns is None and k > 2:
            return None
        if turns is None or k == 2:
            found += [sqrt(value), -sqrt(value)]
        else:
            radius = power(value * value.sign if value.is_real else modulus(value), fraction(1, k))
            found += [radius * half_turns((turns + 2 * index) / k) for index in range(k)]
    return found


def _on_a_circle(poly: Poly) -> list[Number] | None:
    """Roots of one modulus at rational multiples of π, such as those of 1 + z + … + z⁶."""
    if poly.is_symbolic or poly.is_approximate:
        return None
    if poly.rational is not None and poly.rational.denom() == 1:
        order = int(poly.rational.numer().is_cyclotomic())
        if order:
            return [half_turns(fmpq(2 * k, order)) for k in range(order) if math.gcd(k, order) == 1]
    size = abs(poly[0].ball).root(poly.degree)
    # Roots on one circle make the coefficients mirror each other in modulus.
    if not abs(poly[1].ball).overlaps(abs(poly[poly.degree - 1].ball) * size ** (poly.degree - 2)):
        return None
    balls = _isolated(poly, PRECISION * 3 // 4) or []
    turns = [rational_turns(ball) if abs(ball).overlaps(size) else None for ball in balls]
    if not turns or any(turn is None for turn in turns):
        return None
    radius = power(modulus(poly[0]), fraction(1, poly.degree))
    return [radius * half_turns(turn) for turn in turns]


def _palindromic(poly: Poly) -> list[Number] | None:
    """The roots of z⁴ + az³ + bz² + az + 1, through w = z + 1/z."""
    if poly.degree != 4 or poly != poly.reversed():
        return None
    sums = _solve(Poly([poly[2] - 2, poly[1], ONE]))
    return [root for w in sums for root in _solve(Poly([ONE, -w, ONE]))] if sums[0].is_real else None


def _isolated(poly: Poly, bits: int) -> list[acb] | None:
    """Disjoint enclosures of all the roots, or None if some cannot be told apart."""
    spend(poly.degree**2 * (60 if poly.rational is not None else 1200))
    if poly.rational is not None:
        with flint.ctx.workprec(PRECISION):
            return [ball for ball, _ in poly.rational.complex_roots()]
    try:
        return list(poly.balls.roots(tol=arb(2) ** -bits, maxprec=2 * PRECISION))
    except ValueError:
        return None
