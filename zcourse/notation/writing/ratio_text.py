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
    """Write Σ c·z^k over the pairs (k, c), in their order."""
    return style.sum(style.product(c, [style.power("z", k)]) for k, c in terms if c)


def in_z(style: Style, poly: Poly, shift: int = 0) -> str:
    """Write z^shift·poly(z), in falling powers."""
    return powers(style, reversed(list(enumerate(poly.coefficients, shift))))


def in_delays(style: Style, poly: Poly, delay: int = 0) -> str:
    """Write z^(-delay)·poly(z⁻¹), in rising powers of z⁻¹."""
    return powers(style, ((-k, c) for k, c in enumerate(poly.coefficients, delay)))


def factored(style: Style, polys: Iterable[tuple[Poly, int]], delays: bool = False) -> list[str]:
    """Write each factor poly^count, in z or, with `delays`, in z⁻¹."""
    return [
        style.power(style.factor(in_delays(style, poly.reversed()) if delays else in_z(style, poly)), count)
        for poly, count in polys
        if count
    ]


def numerator(style: Style, poly: Poly) -> str:
    """Write a polynomial with its power of z taken out, as in z(z + 1)."""
    rest = poly.shifted(-poly.valuation)
    if not poly.valuation or rest.degree < 1:
        return in_z(style, poly)
    sign = -ONE if rest.lead.is_real and rest.lead.sign < 0 else ONE
    return style.product(sign, [style.power("z", poly.valuation), style.bracket(in_z(style, rest * sign))])


def _scaled_fraction(style: Style, gain: Number, above: list[str], below: list[str]) -> str:
    """Write gain·Π above/Π below, with no fraction stacked on another."""
    if not any(below):
        return unbracketed(style.product(gain, above))
    if gain.is_rational and (r"\frac" in style.number(gain) or "/" in style.number(gain)):
        top, bottom = Number(gain.numerator), Number(gain.denominator)
        return style.fraction(style.product(top, above), style.product(bottom, below))
    if r"\frac" in re.sub(r"\^\{.*", "", style.number(gain)):
        return style.product(gain, [style.fraction(style.product(ONE, above), style.product(ONE, below))])
    return style.fraction(style.product(gain, above), style.product(ONE, below))


def _readable_lead(poly: Poly, gain: Number) -> Number:
    """Choose the first coefficient of a monic factor, out of `gain`: 11z + 1 reads better than 11(z + 1/11)."""
    if not gain.is_rational or poly.rational is None:
        return ONE
    denominator = math.lcm(*(c.denominator for c in poly.coefficients))
    is_awkward = denominator > 4 and denominator != 8 and math.gcd(gain.numerator, denominator) > 2
    return Number(denominator) if is_awkward else ONE


def numerator_as_given(style: Style, value: Factored) -> tuple[Number, list[tuple[Poly, int]]]:
    """Return the gain and the numerator's factors, each with the first coefficient that it was given with."""
    gain, above, leads = value.gain, [], dict(style.form.leads)
    for poly, count in value.above:
        lead = leads.get(poly, ONE)
        if poly not in leads and count == 1 and not style.form.decimal:
            lead = _readable_lead(poly, gain)
        gain /= lead**count
        above.append((poly * lead, count))
    return gain, above


def quotient(style: Style, value: Factored, delays: bool = False) -> str:
    """Write a product of factors over another, with the gain in front."""
    power = value.excess if delays else value.shift
    gain, top = numerator_as_given(style, value)
    above, below = (factored(style, side, delays) for side in (top, value.below))
    if power < 0 and not delays and (above or below):
        return _scaled_fraction(style, gain, above, [style.power("z", -power), *below])
    return _scaled_fraction(style, gain, [style.power("z", power), *above], below)


def _has_plain_gain(style: Style, value: Factored) -> bool:
    """Whether taking the gain out leaves numbers as simple as they were."""
    if value.gain.is_rational and not style.form.decimal:
        return True
    new = [poly for poly, _ in value.above if poly not in style.form.factors]
    return all(c.is_rational and (c * 1000).integer is not None for poly in new for c in poly.coefficients)


def ratio_formula(style: Style, ratio: Ratio, delays: bool = False) -> str:
    """Write X(z) in z or, with `delays`, in z⁻¹. With no poles but 0, it is a sum of powers unless given factored."""
    origin, value = ratio.den.valuation, Factored.of(ratio, style.form.factors)
    is_given_factored = len(value.above) > 1 and all(poly in style.form.factors for poly, _ in value.above)
    if not value.below and not is_given_factored:
        return in_z(style, ratio.num, -origin)
    if _has_plain_gain(style, value):
        return quotient(style, value, delays)
    below = factored(style, value.below, delays)
    if delays:
        return style.fraction(in_z(style, ratio.num, -ratio.den.degree), style.product(ONE, below))
    return style.fraction(numerator(style, ratio.num), style.product(ONE, [style.power("z", origin), *below]))


def expanded(style: Style, ratio: Ratio, delays: bool = False) -> str:
    """Write X(z) as one polynomial over another."""
    shift = -ratio.den.degree if delays else 0
    return style.fraction(in_z(style, ratio.num, shift), in_z(style, ratio.den, shift))


def _edge(style: Style, radii: tuple[Number, ...], function: str) -> str:
    """Write a ROC's edge: one radius, or the "max" or the "min" of several that cannot be compared."""
    if len(radii) == 1:
        return style.number(radii[0])
    return style.call(function, "; ".join(sorted(map(style.number, radii))))


def between(low: str, variable: str, high: str) -> str:
    """Write low < variable < high, where one of the bounds may be "" for none."""
    if low and high:
        return f"{low} < {variable} < {high}"
    return f"{variable} > {low}" if low else f"{variable} < {high}"


def region(style: Style, roc: ROC) -> str:
    """Write a ROC as inequalities, which also say whether it holds 0 and infinity."""
    low = "" if roc.contains_zero else "0"
    high = "" if roc.contains_infinity else style.pick("∞", r"\infty")
    if roc.floors:
        low = _edge(style, roc.floors, "max")
    if roc.ceilings:
        high = _edge(style, roc.ceilings, "min")
    return between(low, "|z|", high) if low or high else style.pick("tutto il piano", r"\text{tutto il piano}")


def signal(style: Style, name: str) -> str:
    """Write a signal's name; in LaTeX its last digits are a subscript, so that x1 is x₁."""
    return re.sub(r"(?<=[A-Za-z])(\d+)$", r"_{\1}", name) if style.latex else name


def signal_sum(style: Style, name: str, coefficients: Mapping[int, Number]) -> list[str]:
    """Write the terms c·name(n + k) over the items k: c, latest first."""
    return [
        style.product(c, [f"{signal(style, name)}({index(k)})"]) for k, c in sorted(coefficients.items(), reverse=True)
    ]


def network_equation(style: Style, value: NetworkEquation) -> str:
    """Write one equation of a network, with its first signal on the left."""
    (first, own), *others = value.terms.items()
    right = [term for name, side in others for term in signal_sum(style, name, {k: -c for k, c in side.items()})]
    forcing = sequence(style, value.forcing) if value.forcing else ""
    return f"{style.sum(signal_sum(style, first, own))} = {style.sum([*right, forcing])}"


def equation(style: Style, value: Equation) -> str:
    """Write a difference equation, with the unknown on the left."""
    forcing = sequence(style, value.forcing) if value.forcing else ""
    right = style.sum([*signal_sum(style, value.source, value.inputs), forcing])
    return f"{style.sum(signal_sum(style, value.unknown, value.outputs))} = {right}"
