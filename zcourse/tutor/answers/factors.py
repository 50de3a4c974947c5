"""Compare two functions of z: by their coefficients, by their poles and zeros, and by their partial fractions."""

from __future__ import annotations

from dataclasses import dataclass, replace

from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import outermost
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import Number
from zcourse.notation.italian import joined, plural
from zcourse.tutor.answers import terms
from zcourse.tutor.answers.comparing import Near, is_among, listed, paired, root_mistakes
from zcourse.tutor.answers.mistakes import Fault, Finding, distinct, named

MAX_ORDER = 16


@dataclass(frozen=True)
class _Side:
    """The words for the numerator or the denominator, for its roots, and for its signal in a difference equation."""

    name: str
    the_root: str
    the_roots: str
    of_the_root: str
    a_root: str
    signal: str


_ABOVE = _Side("numeratore", "lo zero", "gli zeri", "dello zero", "uno zero", "x")
_BELOW = _Side("denominatore", "il polo", "i poli", "del polo", "un polo", "y")


def is_finite(function: Ratio) -> bool:
    """Whether a function is a finite sum of powers of z: its only poles are at the origin."""
    return function.den.degree == function.den.valuation


def _off_origin(roots: dict[Number, int]) -> list[Number]:
    return [root for root, count in roots.items() for _ in range(count) if root]


def _are_telling(right: list[Number]) -> bool:
    """Whether these numbers are unlikely to be right by a guess."""
    return len(right) > 1 or any(value not in (0, 1, -1) for value in right)


def _root_fault(side: _Side, right: list[Number], wrong: list[Number], missing: list[Number], near: Near) -> Fault:
    if not wrong:
        if all(is_among(root, right, near) for root in missing):
            return Fault(f"Ricontrolla la molteplicità {side.of_the_root} {listed(missing[:1])}.")
        lacking = plural(len(missing), f"il fattore di {side.a_root}", "più di un fattore")
        return Fault(f"Al {side.name} manca {lacking}.")
    roots = dict.fromkeys(wrong)
    which = f"{plural(len(roots), side.the_root, side.the_roots)} {listed(roots)}"
    if not missing:
        return Fault(f"Al {side.name} c'è un fattore di troppo: ricontrolla {which}.")
    are_real = all(root.is_real for root in wrong)
    where = f"Ricontrolla {which}." if are_real and len(wrong) < 3 else f"Ricontrolla il {side.name}."
    if are_real and len(wrong) == len(missing) and (mistakes := root_mistakes(wrong, missing, near)):
        return named(mistakes[0], where)
    return Fault(where)


def _gains(function: Ratio) -> tuple[Number, Number]:
    """The constant in front, when the factors are written in z and when they are written in z⁻¹."""
    num, den = function.num, function.den
    return num.lead, num[num.valuation] / den[den.valuation]


def _has_wrong_delay(mine: Ratio, key: Ratio) -> bool:
    """Whether the power of z in front is wrong both with the factors written in z and with them written in z⁻¹."""
    own, wanted = (function.num.valuation - function.den.valuation for function in (mine, key))
    return mine.excess != key.excess and own != wanted


def as_factors(mine: Ratio, key: Ratio, near: Near) -> Finding:
    """Compare by factors: each pole and zero is a component, and so are the gain and a wrong power of z."""
    faults, praised, earned, total, strays, is_worked = [], [], 0, 1, 0, False
    for side, own, theirs in ((_BELOW, mine.poles, key.poles), (_ABOVE, mine.zeros, key.zeros)):
        right, wrong, missing = paired(_off_origin(own), _off_origin(theirs), near)
        earned += len(right)
        total += len(right) + max(len(wrong), len(missing))
        strays += max(0, len(wrong) - len(missing))
        is_worked |= _are_telling(right)
        if wrong or missing:
            faults.append(_root_fault(side, right, wrong, missing, near))
        elif right:
            praised.append(side.the_roots)
    if _has_wrong_delay(mine, key):
        faults.append(named("power_of_z"))
        total += 1
    if any(near(complex(a), complex(b)) for a, b in zip(_gains(mine), _gains(key), strict=True)):
        earned += 1
        is_worked |= _are_telling([key.num.lead])
    elif faults:
        faults.append(Fault("Ricontrolla anche la costante che moltiplica tutto."))
    else:
        is_negated = near(-complex(mine.num.lead), complex(key.num.lead))
        return Finding.of(named("overall_sign" if is_negated else "wrong_gain"), components=0.5)
    praise = f"Sono giusti {joined(praised)} fuori dall'origine." if praised else ""
    return Finding(distinct(faults), earned / total if is_worked and strays < 2 else 0, praise)


def _coefficients(ratio: Ratio) -> list[dict[int, Number]]:
    """The coefficients of numerator and denominator, by delay. The denominator starts with 1, which is left out."""
    b, a, delay = ratio.delays()
    return [
        {k: c for k, c in enumerate(b.coefficients, delay) if c},
        {k: c for k, c in enumerate(a.coefficients) if c and k},
    ]


def _to_check(side: _Side, wrong: dict[int, tuple[complex, complex]], near: Near, as_equation: bool) -> str:
    """The words for some wrong coefficients, given by delay with the right ones: "il segno di $y(n-1)$"."""
    if all(near(-own, wanted) for own, wanted in wrong.values()):
        what = plural(len(wrong), "il segno", "i segni")
    else:
        what = plural(len(wrong), "il coefficiente", "i coefficienti")
    if as_equation:
        names = [f"${side.signal}(n{-k:+})$" if k else f"${side.signal}(n)$" for k in wrong]
    else:
        names = [f"$z^{{{-k}}}$" for k in wrong]
    return f"{what} di {joined(names)}"


def _coefficient_fault(side: _Side, what: str, key: Ratio, as_equation: bool, is_first: bool) -> Fault:
    """The first fault says in which form the coefficients are to be read."""
    if as_equation:
        opening = "Con $y(n)$ isolata," if is_first else "Poi"
        return Fault(f"{opening} ricontrolla {what}.")
    if is_finite(key) and side is _ABOVE:
        return Fault(f"Ricontrolla {what}.")
    opening = r"Con il denominatore nella forma $1 + a_1 z^{-1} + \dots$," if is_first else "Poi"
    return Fault(f"{opening} ricontrolla nel {side.name} {what}.")


def as_coefficients(mine: Ratio, key: Ratio, near: Near, as_equation: bool = False) -> Finding:
    """Compare by the coefficients of the powers of z⁻¹: each of them is a component."""
    faults, praise, right, total, strays = list[Fault](), "", [], 0, 0
    for side, own, theirs in zip((_ABOVE, _BELOW), _coefficients(mine), _coefficients(key), strict=True):
        pairs = {k: (complex(own.get(k, 0)), complex(theirs.get(k, 0))) for k in sorted(own | theirs)}
        wrong = {k: pair for k, pair in pairs.items() if not near(*pair)}
        right += [own[k] for k in own if k not in wrong]
        total += len(pairs)
        strays += max(0, len(own) - len(theirs))
        if wrong:
            what = _to_check(side, wrong, near, as_equation)
            faults.append(_coefficient_fault(side, what, key, as_equation, is_first=not faults))
        elif not is_finite(key):
            praise = f"I termini in ${side.signal}$ sono giusti." if as_equation else f"Il {side.name} è giusto."
    return Finding(tuple(faults), len(right) / total if _are_telling(right) and strays < 2 else 0, praise)


def as_fractions(mine: Ratio, key: Ratio, near: Near, left_poles: list[complex]) -> Finding:
    """Compare by partial fractions: those of each pole are one term, as in a sequence."""
    x, wanted = (invert(Transform(function, outermost(function))) for function in (mine, key))
    return terms.compared(x, wanted, near, left_poles)


def _best(findings: list[Finding], is_sum: bool) -> Finding:
    """The first finding with the fewest faults, a named one before others. A sum is spoken of as one, if it can be."""
    findings = [finding for finding in findings if finding.faults]
    if not findings:
        return Finding()
    if is_sum and len(findings[0].faults) <= 2:
        best = findings[0]
    else:
        best = min(findings, key=lambda finding: (len(finding.faults), not finding.mistakes))
    shares = [finding.components for finding in findings if len(finding.faults) == 1]
    return replace(best, components=max([best.components, *shares]))


def compared(mine: Ratio, key: Ratio, near: Near, left_poles: list[complex], is_sum: bool) -> Finding:
    """Compare in each way that applies, and keep the clearest. `is_sum`: the student wrote a sum of fractions."""
    if not mine or not key or max(mine.num.degree, mine.den.degree) > max(MAX_ORDER, key.den.degree, key.num.degree):
        return Finding.of("Poli e zeri non sono quelli giusti.")
    by_factors = as_factors(mine, key, near)
    if by_factors.faults in ((named("wrong_gain"),), (named("power_of_z"),)):
        return by_factors
    findings = [as_coefficients(mine, key, near)]
    if not (is_finite(key) and is_finite(mine)):
        findings.insert(0, by_factors)
        if len(_off_origin(key.poles)) > 1 or is_sum:
            findings.insert(0 if is_sum else 2, as_fractions(mine, key, near, left_poles))
    return Finding() if is_sum and not by_factors.faults else _best(findings, is_sum)
