"""The algebra of a partial-fraction expansion, as on a blackboard."""

from __future__ import annotations

import math
from collections.abc import Iterator

from zcourse.algebra.expansion import Expansion
from zcourse.algebra.ratio import Ratio, linear_factors
from zcourse.algebra.transform import in_reading_order
from zcourse.numbers.number import ONE, ZERO, Number
from zcourse.numbers.poly import Poly
from zcourse.steps.model import Step, joined, tex
from zcourse.writing.ratios import expanded, factored, in_delays, in_z, numerator, powers
from zcourse.writing.style import LATEX

_MULTIPLE = {2: "doppio", 3: "triplo"}
Poles = dict[Number, int]


def _product(poles: Poles, delays: bool) -> str:
    return LATEX.product(ONE, factored(LATEX, linear_factors(poles), delays))


def _listed(poles: Poles) -> str:
    names = [
        f"${tex(pole)}$" + (f" ({_MULTIPLE.get(count, f'di molteplicità {count}')})" if count > 1 else "")
        for pole, count in poles.items()
    ]
    return f"l'unico polo è {names[0]}" if len(names) == 1 else f"i poli sono {joined(names)}"


def _names(poles: Poles) -> dict[tuple[Number, int], str]:
    """A_1, A_2, … for simple poles; A_{1,1}, A_{1,2}, … for a multiple one."""
    return {
        (pole, order): f"A_{{{number},{order}}}" if count > 1 else f"A_{{{number}}}"
        for number, (pole, count) in enumerate(poles.items(), 1)
        for order in range(1, count + 1)
    }


def expansion_steps(ratio: Ratio, result: Expansion, name: str) -> Iterator[Step]:
    """From X(z) to its partial fractions."""
    whole = f"{name}(z)"
    poles = dict(in_reading_order(ratio.poles))
    rough, delays = result.is_approximate, result.delays
    form = "negative" if delays else "positive"
    yield Step(
        f"Scriviamo ${whole}$ ridotta ai minimi termini, in potenze {form} di $z$.",
        whole,
        (expanded(LATEX, ratio, delays),),
    )
    if delays:
        poles.pop(ZERO, None)
        top = in_z(LATEX, ratio.num, -ratio.den.degree)
    else:
        top = numerator(LATEX, ratio.num)
    note = " Non hanno una forma chiusa utile, quindi li approssimiamo." if rough else ""
    away = " fuori dall'origine" if delays and ratio.den.valuation else ""
    text = f"Scomponiamo il denominatore:{away} {_listed(poles)}.{note}"
    yield Step(text, whole, (LATEX.fraction(top, _product(poles, delays)),), approximate=rough)
    yield from (_by_delays if delays else _by_z)(ratio, result, poles, whole)
    text = "Sostituiamo i coefficienti." if delays else "Sostituiamo i coefficienti e moltiplichiamo di nuovo per $z$."
    yield Step(text, whole, (tex(result),), approximate=rough)


def _by_z(ratio: Ratio, result: Expansion, poles: Poles, whole: str) -> Iterator[Step]:
    over_z, left, rough = ratio * Ratio.monomial(-1), rf"\frac{{{whole}}}{{z}}", result.is_approximate
    origin = over_z.den.valuation
    poles = ({ZERO: origin} if origin else {}) | {pole: count for pole, count in poles.items() if pole}
    text = r"Dividiamo per $z$: alla fine vogliamo termini del tipo $\frac{z}{z-p}$, che sono in tabella."
    if origin:
        text += (
            " Attenzione: ora anche l'origine è un polo."
            if origin == 1
            else f" Il polo nell'origine ha ora molteplicità {origin}."
        )
    below = _product(poles, False)
    yield Step(text, left, (LATEX.fraction(numerator(LATEX, over_z.num), below),), approximate=rough)
    quotient, rest = divmod(over_z.num, over_z.den)
    direct = in_z(LATEX, quotient) if quotient else ""
    if quotient:
        text = "Il grado del numeratore non è minore di quello del denominatore: eseguiamo prima la divisione."
        yield Step(text, left, (LATEX.sum([direct, LATEX.fraction(in_z(LATEX, rest), below)]),), approximate=rough)
    values = {(term.pole, term.order): term.coefficient for term in result.fractions}
    values |= {(ZERO, order): result.powers.get(1 - order, ZERO) for order in range(1, origin + 1)}
    yield from _coefficients(rest, poles, values, left, direct, delays=False)


def _by_delays(ratio: Ratio, result: Expansion, poles: Poles, whole: str) -> Iterator[Step]:
    direct = powers(LATEX, result.powers.items()) if result.powers else ""
    proper = ratio
    for power, coefficient in result.powers.items():
        proper -= Ratio.monomial(power, coefficient)
    rest = proper.num.reversed().shifted(-proper.excess)
    if direct:
        text = (
            "La frazione non è propria in $z^{-1}$: con la divisione separiamo le potenze di $z$ da un resto "
            "che ha grado, in $z^{-1}$, minore di quello del denominatore."
        )
        chain = (LATEX.sum([direct, LATEX.fraction(in_delays(LATEX, rest), _product(poles, True))]),)
        yield Step(text, whole, chain, approximate=result.is_approximate)
    values = {(term.pole, term.order): term.coefficient for term in result.fractions}
    yield from _coefficients(rest, poles, values, whole, direct, delays=True)


def _coefficients(
    top: Poly, poles: Poles, values: dict[tuple[Number, int], Number], left: str, direct: str, delays: bool
) -> Iterator[Step]:
    """The form of the expansion, then each coefficient. `top` is a polynomial in z, or in z⁻¹ with `delays`."""
    names = _names(poles)
    terms = [LATEX.fraction(label, _product({pole: order}, delays)) for (pole, order), label in names.items()]
    text = (
        "Ogni polo semplice dà un fratto"
        if max(poles.values()) == 1
        else "Ogni polo dà tanti fratti quanta è la sua molteplicità"
    )
    yield Step(f"{text}; restano da trovare i coefficienti.", left, (LATEX.sum([direct, *terms]),))
    done: set[Number] = set()
    for pole, count in poles.items():
        others = {other: times for other, times in poles.items() if other is not pole}
        covered = LATEX.fraction(
            in_delays(LATEX, top) if delays else numerator(LATEX, top), _product(others, delays) if others else ""
        )
        mirrored = (
            top.is_real and pole.conjugate() in done and all(poles.get(p.conjugate()) == m for p, m in poles.items())
        )
        for order in range(count, 0, -1):
            label, value = names[pole, order], values[pole, order]
            if mirrored:
                text = (
                    "La funzione ha coefficienti reali, quindi al polo coniugato "
                    f"${tex(pole)}$ tocca il coefficiente coniugato."
                )
                chain = [names[pole.conjugate(), order] + "^{*}"]
            elif order == count:
                text = (
                    f"Moltiplichiamo la frazione per ${_product({pole: count}, delays)}$ e poniamo $z = {tex(pole)}$."
                )
                chain = (
                    [_at(covered, pole), _substituted(top, pole, others, delays)] if others or top.degree > 0 else []
                )
            else:
                text, chain = _differentiated(top, pole, others, count - order, covered, delays)
            yield Step(text, label, (*chain, tex(value)), approximate=value.is_approximate)
        done.add(pole)


def _at(body: str, pole: Number) -> str:
    return rf"\left. {body} \right|_{{z = {tex(pole)}}}"


def _substituted(top: Poly, pole: Number, others: Poles, delays: bool) -> str:
    """The covered fraction at the pole, each factor worked out but not yet multiplied."""
    sizes = [(1 - other / pole if delays else pole - other, times) for other, times in others.items()]
    factors = [LATEX.power(LATEX.bracket(tex(size)), times) for size, times in sizes]
    return LATEX.fraction(
        tex(top(pole.reciprocal() if delays else pole)), LATEX.product(ONE, factors) if factors else ""
    )


def _differentiated(
    top: Poly, pole: Number, others: Poles, times: int, covered: str, delays: bool
) -> tuple[str, list[str]]:
    variable = "(z^{-1})" if delays else "z"
    scale = Number(math.factorial(times)) * ((-pole) ** times if delays else ONE)
    how = "una volta" if times == 1 else f"{times} volte"
    divisor = " \\, ".join([f"{times}!"] * (times > 1) + [LATEX.power("(-p)", times)] * delays)
    text = f"Per scendere di ordine deriviamo {how} la stessa funzione rispetto a ${variable.strip('()')}$"
    text += f" e dividiamo per ${divisor}$" * bool(divisor) + f", con $p = {tex(pole)}$" * delays + "."
    operator = rf"\frac{{{LATEX.power('d', times)}}}{{d{variable}{f'^{{{times}}}' if times > 1 else ''}}}"
    chain = [_at(LATEX.product(scale.reciprocal(), [operator, rf"\left[{covered}\right]"]), pole)]
    if not any(root.is_approximate for root in (pole, *others)):
        below = Poly.from_roots(others)
        derived = Ratio.reduced(top, below.reversed() if delays else below)
        for _ in range(times):
            derived = derived.derivative()
        derived *= scale.reciprocal()
        if derived.num.degree > 0 or derived.den.degree > 0:
            chain.append(_at(tex(derived.at_reciprocal() if delays else derived, delays), pole))
    return text, chain
