"""Polynomials, rational functions, ROCs and equations as a textbook prints them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping

from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.network import NetworkEquation
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.writing.sequence_text import index, sequence
from zcourse.notation.writing.style import Style, unbracketed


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
    """The factors poly^count, in z or else in z⁻¹."""
    return [
        style.power(style.factor(in_delays(style, poly.reversed()) if delays else in_z(style, poly)), count)
        for poly, count in polys
        if count
    ]


def numerator(style: Style, poly: Poly) -> str:
    """A polynomial with its power of z taken out."""
    rest = poly.shifted(-poly.valuation)
    if not poly.valuation or rest.degree < 1:
        return in_z(style, poly)
    sign = -ONE if rest.lead.is_real and rest.lead.sign < 0 else ONE
    return style.product(sign, [style.power("z", poly.valuation), style.bracket(in_z(style, rest * sign))])


def scaled(style: Style, gain: Number, above: list[str], below: list[str]) -> str:
    """gain·Π above/Π below, with no fraction stacked on another."""
    if not any(below):
        return unbracketed(style.product(gain, above))
    if gain.is_rational and (r"\frac" in style.number(gain) or "/" in style.number(gain)):
        top, bottom = Number(gain.numerator), Number(gain.denominator)
        return style.fraction(style.product(top, above), style.product(bottom, below))
    if r"\frac" in re.sub(r"\^\{.*", "", style.number(gain)):
        return style.product(gain, [style.fraction(style.product(ONE, above), style.product(ONE, below))])
    return style.fraction(style.product(gain, above), style.product(ONE, below))


def whole_coefficients(poly: Poly) -> Number:
    """What a monic rational polynomial is multiplied by for its coefficients to be the smallest whole numbers."""
    return Number(math.lcm(*(c.denominator for c in poly.coefficients)))


def presented(style: Style, value: Factored) -> tuple[Number, list[tuple[Poly, int]]]:
    """The gain and the factors above, each as it was given; a new one is 11z + 1 and not 11(z + 1/11)."""
    gain, above, leads = value.gain, [], dict(style.form.leads)
    for poly, count in value.above:
        lead = leads.get(poly, ONE)
        if (
            poly not in leads
            and count == 1
            and gain.is_rational
            and poly.rational is not None
            and not style.form.decimal
        ):
            scale = whole_coefficients(poly)
            is_awkward = float(scale) > 4 and math.gcd(gain.numerator, scale.numerator) > 2 and scale != 8
            lead = scale if is_awkward else ONE
        gain /= lead**count
        above.append((poly * lead, count))
    return gain, above


def quotient(style: Style, value: Factored, delays: bool = False) -> str:
    """A product of factors over another, with the gain in front."""
    power = value.excess if delays else value.shift
    gain, top = presented(style, value)
    above, below = (factored(style, side, delays) for side in (top, value.below))
    if power < 0 and not delays and (above or below):
        return scaled(style, gain, above, [style.power("z", -power), *below])
    return scaled(style, gain, [style.power("z", power), *above], below)


def _has_plain_gain(style: Style, value: Factored) -> bool:
    """Whether taking the gain out leaves numbers as simple as they were."""
    if value.gain.is_rational and not style.form.decimal:
        return True
    new = [poly for poly, _ in value.above if poly not in style.form.factors]
    return all(c.is_rational and (c * 1000).integer is not None for poly in new for c in poly.coefficients)


def ratio_formula(style: Style, ratio: Ratio, delays: bool = False) -> str:
    """X(z), in z or, with `delays`, in z⁻¹. A finite sequence's is a sum of powers, unless given factored."""
    origin, value = ratio.den.valuation, Factored.of(ratio, style.form.factors)
    if not value.below and not (len(value.above) > 1 and all(poly in style.form.factors for poly, _ in value.above)):
        return in_z(style, ratio.num, -origin)
    if _has_plain_gain(style, value):
        return quotient(style, value, delays)
    below = factored(style, value.below, delays)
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


def signal(style: Style, name: str) -> str:
    """x1 with its digits as a subscript."""
    return re.sub(r"(?<=[A-Za-z])(\d+)$", r"_{\1}", name) if style.latex else name


def signal_sum(style: Style, name: str, coefficients: Mapping[int, Number]) -> list[str]:
    """The terms c·name(n + k), latest first."""
    return [
        style.product(c, [f"{signal(style, name)}({index(k)})"]) for k, c in sorted(coefficients.items(), reverse=True)
    ]


def row(style: Style, value: NetworkEquation) -> str:
    """One of several equations, with its first signal on the left."""
    (first, own), *others = value.terms.items()
    right = [term for name, side in others for term in signal_sum(style, name, {k: -c for k, c in side.items()})]
    forcing = sequence(style, value.forcing) if value.forcing else ""
    return f"{style.sum(signal_sum(style, first, own))} = {style.sum([*right, forcing])}"


def equation(style: Style, value: Equation) -> str:
    """A difference equation, with the unknown on the left."""
    forcing = sequence(style, value.forcing) if value.forcing else ""
    right = style.sum([*signal_sum(style, value.source, value.inputs), forcing])
    return f"{style.sum(signal_sum(style, value.unknown, value.outputs))} = {right}"
