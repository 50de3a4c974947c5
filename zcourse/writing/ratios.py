"""Polynomials, rational functions, ROCs and equations as a textbook prints them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from zcourse.algebra.equation import Equation
from zcourse.algebra.ratio import Ratio
from zcourse.algebra.roc import ROC
from zcourse.algebra.transform import in_reading_order
from zcourse.numbers.number import ONE, Number
from zcourse.numbers.poly import Poly
from zcourse.numbers.roots import factors
from zcourse.writing.sequences import index, sequence
from zcourse.writing.style import Style

_MAX_FACTORED_DEGREE = 12


def powers(style: Style, terms: Iterable[tuple[int, Number]]) -> str:
    """Σ c·z^k over the pairs (k, c), in their order."""
    return style.sum(style.product(c, [style.power("z", k)]) for k, c in terms if c)


def in_z(style: Style, poly: Poly, shift: int = 0) -> str:
    """z^shift·poly(z), in falling powers."""
    return powers(style, reversed(list(enumerate(poly.coefficients, shift))))


def in_delays(style: Style, poly: Poly, delay: int = 0) -> str:
    """z^(-delay)·poly(z⁻¹)."""
    return powers(style, ((-k, c) for k, c in enumerate(poly.coefficients, delay)))


def factored(style: Style, polys: Iterable[tuple[Poly, int]], delays: bool = False) -> list[str]:
    """The factors poly^count, each monic in z or else starting with 1 in z⁻¹."""
    return [
        style.power(style.factor(in_delays(style, poly.reversed()) if delays else in_z(style, poly)), count)
        for poly, count in polys
        if count
    ]


def _real_factors(ratio: Ratio) -> list[tuple[Poly, int]]:
    """The denominator without its roots at 0, split as far as is pleasant to read."""
    den = ratio.den.shifted(-ratio.den.valuation)
    sparse = den.degree > 2 and sum(map(bool, den.coefficients)) == 2
    if den.rational is not None and not sparse:
        found = [(poly.monic(), count) for poly, count in factors(den)]
        return sorted(found, key=lambda item: (item[0].degree, abs(item[0][0].generic()), item[0][0].sign))
    if sparse or den.degree > _MAX_FACTORED_DEGREE or any(pole.is_approximate for pole in ratio.poles):
        return [(den, 1)]
    left = {pole: count for pole, count in in_reading_order(ratio.poles) if pole}
    found = []
    while left:
        pole = next(iter(left))
        count = left.pop(pole)
        paired = left.get(pole.conjugate()) == count
        found.append((Poly.from_roots({pole: 1, pole.conjugate(): 1} if paired else {pole: 1}), count))
        if paired:
            del left[pole.conjugate()]
    return found


def numerator(style: Style, poly: Poly) -> str:
    """A polynomial with its power of z taken out."""
    rest = poly.shifted(-poly.valuation)
    if not poly.valuation or rest.degree < 1:
        return in_z(style, poly)
    sign = -ONE if rest.lead.is_real and rest.lead.sign < 0 else ONE
    return style.product(sign, [style.power("z", poly.valuation), style.bracket(in_z(style, rest * sign))])


def ratio_formula(style: Style, ratio: Ratio, delays: bool = False) -> str:
    """X(z), in powers of z or, with `delays`, of z⁻¹. A finite sequence's is always a sum of powers."""
    origin = ratio.den.valuation
    if ratio.den.degree == origin:
        return in_z(style, ratio.num, -origin)
    below = factored(style, _real_factors(ratio), delays)
    if delays:
        return style.fraction(in_z(style, ratio.num, -ratio.den.degree), style.product(ONE, below))
    return style.fraction(numerator(style, ratio.num), style.product(ONE, [style.power("z", origin), *below]))


def expanded(style: Style, ratio: Ratio, delays: bool = False) -> str:
    """X(z) as one polynomial over another."""
    shift = -ratio.den.degree if delays else 0
    return style.fraction(in_z(style, ratio.num, shift), in_z(style, ratio.den, shift))


def _radius(style: Style, radii: tuple[Number, ...], function: str) -> str:
    if len(radii) == 1:
        return style.number(radii[0])
    return style.pick("", "\\") + function + style.bracket("; ".join(sorted(map(style.number, radii))))


def region(style: Style, roc: ROC) -> str:
    """A ROC as inequalities, which also say whether it holds 0 and infinity."""
    low = _radius(style, roc.floors, "max") if roc.floors else "" if roc.contains_zero else "0"
    high = (
        _radius(style, roc.ceilings, "min")
        if roc.ceilings
        else ""
        if roc.contains_infinity
        else style.pick("∞", r"\infty")
    )
    if low and high:
        return f"{low} < |z| < {high}"
    return (
        f"|z| > {low}" if low else f"|z| < {high}" if high else style.pick("tutto il piano", r"\text{tutto il piano}")
    )


def signal_sum(style: Style, name: str, coefficients: Mapping[int, Number]) -> list[str]:
    """The terms c·name(n + k), latest first."""
    return [style.product(c, [f"{name}({index(k)})"]) for k, c in sorted(coefficients.items(), reverse=True)]


def equation(style: Style, value: Equation) -> str:
    """A difference equation, with the unknown on the left."""
    forcing = sequence(style, value.forcing) if value.forcing else ""
    right = style.sum([*signal_sum(style, value.source, value.inputs), forcing])
    return f"{style.sum(signal_sum(style, value.unknown, value.outputs))} = {right}"
