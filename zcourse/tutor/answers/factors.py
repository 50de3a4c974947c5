"""Compare two functions of z: by their coefficients, by their poles and zeros, and by their partial fractions."""

from __future__ import annotations

from dataclasses import replace

from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import outermost
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import Number
from zcourse.notation.italian import joined, plural
from zcourse.tutor.answers import terms
from zcourse.tutor.answers.mistakes import Fault, Finding, distinct, named
from zcourse.tutor.answers.terms import Near, shown

MAX_ORDER = 16


def paired(mine: list[Number], key: list[Number], near: Near) -> tuple[list[Number], list[Number], list[Number]]:
    """The student's numbers that are in the key, the others, and what they leave of the key."""
    right, wrong, left = list[Number](), list[Number](), list(key)
    for value in mine:
        twin = next((each for each in left if near(complex(value), complex(each))), None)
        (wrong if twin is None else right).append(value)
        if twin is not None:
            left.remove(twin)
    return right, wrong, left


def _roots(roots: dict[Number, int]) -> list[Number]:
    return [root for root, count in roots.items() for _ in range(count) if root]


def _is_telling(value: Number) -> bool:
    return value not in (0, 1, -1)


def _root_fault(noun: str, wrong: list[Number], left: list[Number], right: list[Number], near: Near) -> Fault:
    one, many = {"polo": ("il polo", "i poli"), "zero": ("lo zero", "gli zeri")}[noun]
    article, side = ("un", "denominatore") if noun == "polo" else ("uno", "numeratore")
    if not wrong:
        if all(any(near(complex(a), complex(b)) for a in right) for b in left):
            return Fault(
                f"Ricontrolla la molteplicità {'del polo' if noun == 'polo' else 'dello zero'} ${shown(left[0])}$."
            )
        return Fault(f"Al {side} manca {'più di un fattore' if len(left) > 1 else f'il fattore di {article} {noun}'}.")
    distinct_roots = list(dict.fromkeys(wrong))
    listed = f"{plural(len(distinct_roots), one, many)} {joined(f'${shown(root)}$' for root in distinct_roots)}"
    if not left:
        return Fault(f"Al {side} c'è un fattore di troppo: ricontrolla {listed}.")
    where = (
        f"Ricontrolla {listed}."
        if all(root.is_real for root in wrong) and len(wrong) < 3
        else f"Ricontrolla il {side}."
    )
    if len(wrong) == len(left):
        for key, change in (("pole_sign", Number.__neg__), ("reciprocal_pole", Number.reciprocal)):
            if not paired([change(root) for root in wrong], left, near)[1] and all(root.is_real for root in wrong):
                return named(key, where)
    return Fault(where)


def as_factors(mine: Ratio, key: Ratio, near: Near) -> Finding:
    """Each pole and zero is a component, and so are the gain and, where there is one, the delay."""
    faults, praised, earned, total, strays, is_worked = [], [], 0, 0, 0, False
    for noun, own, theirs in (("polo", mine.poles, key.poles), ("zero", mine.zeros, key.zeros)):
        right, wrong, left = paired(_roots(own), _roots(theirs), near)
        earned, total = earned + len(right), total + len(right) + max(len(wrong), len(left))
        strays += max(0, len(wrong) - len(left))
        is_worked |= any(map(_is_telling, right)) or len(right) > 1
        if wrong or left:
            faults.append(_root_fault(noun, wrong, left, right, near))
        elif right:
            praised.append({"polo": "i poli", "zero": "gli zeri"}[noun])
    delays = [(each.excess, each.num.valuation - each.den.valuation) for each in (mine, key)]
    if all(a != b for a, b in zip(*delays, strict=True)):
        faults.append(named("power_of_z"))
        total += 1
    gains = [(each.num.lead, each.num[each.num.valuation] / each.den[each.den.valuation]) for each in (mine, key)]
    has_gain = any(near(complex(a), complex(b)) for a, b in zip(*gains, strict=True))
    if not has_gain and not faults:
        return Finding.of(
            named("overall_sign" if near(complex(-gains[0][0]), complex(gains[1][0])) else "wrong_gain"), components=0.5
        )
    if not has_gain:
        faults.append(Fault("Ricontrolla anche la costante che moltiplica tutto."))
    is_worked |= has_gain and _is_telling(gains[1][0])
    components = (earned + has_gain) / (total + 1) if is_worked and strays < 2 else 0
    return Finding(
        distinct(faults), components, f"Sono giusti {joined(praised)} fuori dall'origine." if praised else ""
    )


def _coefficients(ratio: Ratio) -> list[dict[int, Number]]:
    """Those of numerator and denominator by their delay; the denominator starts with 1, which is left out."""
    b, a, delay = ratio.delays()
    return [
        {k: c for k, c in enumerate(b.coefficients, delay) if c},
        {k: c for k, c in enumerate(a.coefficients) if c and k},
    ]


def as_coefficients(mine: Ratio, key: Ratio, near: Near, as_equation: bool = False) -> Finding:
    """Each coefficient of the powers of z⁻¹ is a component."""
    faults, praise, right, total, strays = list[Fault](), "", list[Number](), 0, 0
    for side, own, theirs in zip(("numeratore", "denominatore"), _coefficients(mine), _coefficients(key), strict=True):
        delays = sorted({*own, *theirs})
        wrong = [k for k in delays if not near(complex(own.get(k, 0)), complex(theirs.get(k, 0)))]
        right += [own[k] for k in delays if k not in wrong and k in own]
        total, strays = total + len(delays), strays + max(0, len(own) - len(theirs))
        letter = "x" if side == "numeratore" else "y"
        names = [f"${letter}(n{f'{-k:+}' * bool(k)})$" if as_equation else f"$z^{{{-k}}}$" for k in wrong]
        signs = all(near(-complex(own.get(k, 0)), complex(theirs.get(k, 0))) for k in wrong)
        what = plural(len(wrong), *(("il segno", "i segni") if signs else ("il coefficiente", "i coefficienti")))
        if not wrong:
            praise = f"I termini in ${letter}$ sono giusti." if as_equation else f"Il {side} è giusto."
            praise *= bool(delays) and key.den.degree != key.den.valuation
        elif as_equation:
            faults.append(Fault(f"{'Poi' if faults else 'Con $y(n)$ isolata,'} ricontrolla {what} di {joined(names)}."))
        elif key.den.degree == key.den.valuation and side == "numeratore":
            faults.append(Fault(f"Ricontrolla {what} di {joined(names)}."))
        else:
            opening = "Poi" if faults else r"Con il denominatore nella forma $1 + a_1 z^{-1} + \dots$,"
            faults.append(Fault(f"{opening} ricontrolla nel {side} {what} di {joined(names)}."))
    is_worked = any(map(_is_telling, right)) or len(right) > 1
    return Finding(tuple(faults), len(right) / total if is_worked and strays < 2 else 0, praise)


def as_fractions(mine: Ratio, key: Ratio, near: Near, left_poles: list[complex]) -> Finding:
    """Each pole's fractions are a term, as in a sequence."""
    x, wanted = (invert(Transform(each, outermost(each))) for each in (mine, key))
    return terms.compared(x, wanted, near, left_poles)


def compared(mine: Ratio, key: Ratio, near: Near, left_poles: list[complex], is_sum: bool) -> Finding:
    """The way of looking at `mine` that finds the fewest faults; among equals, the way that it was written in."""
    if not mine or not key or max(mine.num.degree, mine.den.degree) > max(MAX_ORDER, key.den.degree, key.num.degree):
        return Finding.of("Poli e zeri non sono quelli giusti.")
    by_factors = as_factors(mine, key, near)
    if [fault.mistake for fault in by_factors.faults] in ([named(k).mistake] for k in ("wrong_gain", "power_of_z")):
        return by_factors
    views = [as_coefficients(mine, key, near)]
    if key.den.degree > key.den.valuation or mine.den.degree > mine.den.valuation:
        views.insert(0, by_factors)
        if len(_roots(key.poles)) > 1 or is_sum:
            views.insert(0 if is_sum else 2, as_fractions(mine, key, near, left_poles))
    if not (views := [view for view in views if view.faults]) or (is_sum and len(views) < 3 and not by_factors.faults):
        return Finding()
    best = min(views, key=lambda view: (len(view.faults), not any(fault.mistake for fault in view.faults)))
    best = views[0] if is_sum and len(views[0].faults) <= 2 else best
    return replace(
        best, components=max([best.components, *(view.components for view in views if len(view.faults) == 1)])
    )
