"""Systems joined together, and one system taken apart into sections."""

from __future__ import annotations

from itertools import zip_longest

from zcourse.engine.algebra.equation import shift_operator
from zcourse.engine.algebra.expansion import expand
from zcourse.engine.algebra.factored import Factored, real_factors
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import UNIT, Poly
from zcourse.errors import ZCourseError


def feedback(direct: Transform, back: Transform, sign: int = -1) -> Transform:
    """G/(1 - sign·G·H): the causal loop in which the output of `back` enters the adder with that sign."""
    if sign not in (1, -1):
        raise ZCourseError("Il segno della retroazione è -1, se è negativa, oppure 1.")
    if not (direct.is_causal and back.is_causal):
        raise ZCourseError("In un anello di retroazione i due sistemi devono essere causali.")
    loop = Ratio.constant(ONE) - direct.ratio * back.ratio * Number(sign)
    if not loop or loop.excess:
        raise ZCourseError(
            "L'anello non si può calcolare: non contiene un ritardo, e y(n) sparisce dalla sua equazione."
        )
    return Transform.right_sided(direct.ratio / loop)


def realizable(ratio: Ratio) -> tuple[list[Number], list[Number]]:
    """The coefficients b and a of the powers of z⁻¹, with a[0] = 1."""
    b, a, delay = ratio.delays()
    if not ratio:
        raise ZCourseError("Il sistema è nullo.")
    if delay < 0:
        raise ZCourseError("H(z) ha un polo all'infinito: con i soli ritardi non si realizza.")
    return list(b.shifted(delay).coefficients), list(a.coefficients)


def cascade(ratio: Ratio) -> list[Ratio]:
    """Sections of the first or second order whose product is `ratio`; the first carries the gain and any delay."""
    whole = Factored.of(ratio)
    above, below = (
        sorted((poly for poly, count in real_factors(roots) for _ in range(count)), key=lambda poly: -poly.degree)
        for roots in (whole.zeros, whole.poles)
    )
    pairs = list(zip_longest(above, below, fillvalue=UNIT)) or [(UNIT, UNIT)]
    first, *others = (Ratio.in_delays(top.reversed(), bottom.reversed()) for top, bottom in pairs)
    return [first * Ratio.monomial(whole.excess, whole.gain), *others]


def parallel(ratio: Ratio) -> list[Ratio]:
    """Sections whose sum is `ratio`: the terms with no pole, then one for each real pole or conjugate pair."""
    expansion = expand(ratio, delays=True)
    sections = [shift_operator(expansion.powers)]
    for factor, count in real_factors(Factored.of(ratio).poles):
        below = factor.reversed() ** count
        terms = (term for term in expansion.fractions if factor.vanishes_at(term.pole))
        tops = (below // Poly([ONE, -term.pole]) ** term.order * term.coefficient for term in terms)
        sections.append(Ratio.in_delays(sum(tops, Poly()), below))
    return [section for section in sections if section]
