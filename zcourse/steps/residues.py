"""Inversion by the contour integral, for simple poles."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.italian import plural
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.sequence_text import index, reversed_step, step, tail
from zcourse.steps import checks, roc_reasons
from zcourse.steps.choice import Method
from zcourse.steps.factoring import finding_poles, lowest_terms
from zcourse.steps.problems import GivenTransform

_MAX_GAP = 3


def _bounds(problem: GivenTransform) -> tuple[int, int]:
    """Infinity has no residue before the first index, and the origin none from the second on."""
    ratio = problem.X.ratio
    return -ratio.excess, ratio.den.valuation - ratio.num.valuation + 1


def _steps(problem: GivenTransform) -> Iterator[Step]:
    w, name, image = problem.w, problem.name, problem.image
    yield from finding_poles(w, problem.X)
    yield from roc_reasons.choosing(problem)
    whole, (stop, start) = lowest_terms(problem.X), _bounds(problem)
    body, power = replace(whole.with_poles(whole.poles), shift=0), index(whole.shift - 1)
    sides = {
        right: [p for p in whole.poles if roc_reasons.is_right(problem.roc, p) is right] for right in (True, False)
    }
    inside = f"racchiude {plural(len(sides[True]), 'il polo', 'i poli')} {w.listed(sides[True])}"
    yield w.step(
        f"Per la formula di inversione, ${name}(n)$ è la somma dei residui di ${image}\\,z^{{n-1}}$ nei poli interni a "
        f"una circonferenza della ROC, che {inside if sides[True] else 'non racchiude poli diversi da $0$'}.",
        rf"{image}\, z^{{n-1}}",
        w.times(w(body, False), f"z^{{{power}}}"),
    )
    modes = {}
    for pole in whole.poles:
        rest = body.with_poles({other: 1 for other in whole.poles if other != pole})
        size, raised = rest.ratio(pole), w.power(w(pole), power)
        modes[pole] = Modes([(pole, Poly([size * pole ** (whole.shift - 1)]))])
        text = f"Per il residuo in ${w(pole)}$ copriamo il suo fattore e poniamo $z = {w(pole)}$."
        links = w.times(w.at(rest, w(pole)), raised), w.product(size, [raised if pole != 1 else ""])
        asks = [Question(f"Nel residuo in ${w(pole)}$, quale numero moltiplica ${raised}$?", "number", size)]
        yield w.step(text, rf"R_{{{len(modes)}}}(n)", *links, asks=asks)
    right, left = (sum((modes[pole] for pole in sides[side]), Modes()) for side in (True, False))
    first = max(start, min(stop, 0)) if start <= stop else start
    last = first if start <= stop else stop
    added = "si sommano i residui dei poli interni" if right else f"non ci sono poli interni, e ${name}(n) = 0$"
    taken = (
        "si sommano i residui dei poli esterni, con il segno meno"
        if left
        else f"fuori non ci sono poli, e ${name}(n) = 0$"
    )
    yield w.step(
        rf"Per $n \ge {first}$ l'origine non è un polo: {added}. Per $n < {last}$ la funzione si annulla all'infinito "
        f"almeno come $z^{{-2}}$, e conviene guardare fuori dal cammino: {taken}."
    )
    between = {n: problem.x.at(n) for n in range(last, first)}
    for n, value in between.items():
        origin = value - right(n)
        text = (
            f"Per $n = {n}$ c'è un polo anche nell'origine, con residuo ${w(origin)}$, da aggiungere a quelli interni."
        )
        yield w.step(text, f"{name}({n})", w.sum([w(origin), *(w(modes[pole](n)) for pole in sides[True])]), w(value))
    parts = [w(Sequence(between))] * any(value != ZERO for value in between.values())
    parts += [tail(w, right, step(first), first)] * bool(right)
    parts += [tail(w, left * Number(-1), reversed_step(last), last)] * bool(left)
    asks = [Question(f"Qual è ${name}(n)$?", "sequence", problem.x)]
    yield w.step("Riuniamo i casi.", f"{name}(n)", w.sum(parts), asks=asks, gives=name)
    yield from checks.of_inverse(problem)


def _applies(problem: GivenTransform) -> bool:
    (stop, start), counts = _bounds(problem), [count for pole, count in problem.X.ratio.poles.items() if pole]
    return set(counts) == {1} and len(counts) <= 6 and start - stop <= _MAX_GAP and not problem.transform.is_approximate


METHOD = Method("residues", "formula di inversione e residui", 8, _steps, _applies, superseded=9)
