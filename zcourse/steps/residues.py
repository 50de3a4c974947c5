"""Inversion by the contour integral, for simple poles."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.italian import plural
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.sequence_text import index, sided_tail
from zcourse.steps import checks, roc_reasons
from zcourse.steps.choice import Method
from zcourse.steps.factoring import find_poles, lowest_terms, without_origin
from zcourse.steps.guided_questions import which_sequence
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform

_MAX_GAP = 3


def _bounds(problem: GivenTransform) -> tuple[int, int]:
    """Return (stop, start): X(z)·zⁿ⁻¹ has no residue at infinity for n < stop, nor at the origin for n ≥ start."""
    ratio = problem.X.ratio
    return -ratio.excess, ratio.den.valuation - ratio.num.valuation + 1


def _residue(w: Pen, whole: Factored, pole: Number, label: str) -> tuple[Step, Modes]:
    """Work out the residue of X(z)·zⁿ⁻¹ at a simple pole; return the step, and the residue as a function of n."""
    rest = replace(whole.with_poles({other: 1 for other in whole.poles if other != pole}), shift=0)
    size, raised = rest.ratio(pole), w.power(w(pole), index(whole.shift - 1))
    text = f"Per il residuo in ${w(pole)}$ copriamo il suo fattore e poniamo $z = {w(pole)}$."
    links = w.times(w.at(rest, pole), raised), w.product(size, [raised if pole != 1 else ""])
    asks = [Question(f"Nel residuo in ${w(pole)}$, quale numero moltiplica ${raised}$?", "number", size)]
    return w.step(text, label, *links, asks=asks), Modes([(pole, Poly([size * pole ** (whole.shift - 1)]))])


def _cases(problem: GivenTransform, inside: list[Modes], outside: list[Modes]) -> Iterator[Step]:
    """Add up the residues: those inside the contour for late n, those outside for early n, and the origin's between."""
    w, name, (last, first) = problem.w, problem.name, _bounds(problem)
    if first <= last:
        # Either rule holds from `first` up to `last`, so one index parts them: 0, or the nearest to it.
        first = last = max(first, min(last, 0))
    right, left = sum(inside, Modes()), sum(outside, Modes())
    late = "si sommano i residui dei poli interni" if right else f"non ci sono poli interni, e ${name}(n) = 0$"
    early = f"fuori non ci sono poli, e ${name}(n) = 0$"
    if left:
        early = "si sommano i residui dei poli esterni, con il segno meno"
    yield w.step(
        rf"Per $n \ge {first}$ l'origine non è un polo: {late}. Per $n < {last}$ la funzione si annulla all'infinito "
        f"almeno come $z^{{-2}}$, e conviene guardare fuori dal cammino: {early}."
    )
    between = {n: problem.x.at(n) for n in range(last, first)}
    for n, value in between.items():
        origin = w(value - right(n))
        text = f"Per $n = {n}$ c'è un polo anche nell'origine, con residuo ${origin}$, da aggiungere a quelli interni."
        yield w.step(text, f"{name}({n})", w.sum([origin, *(w(residue(n)) for residue in inside)]), w(value))
    parts = [
        w(Sequence(between)) if any(between.values()) else "",
        sided_tail(w, right, True, first) if right else "",
        sided_tail(w, left, False, last) if left else "",
    ]
    yield w.step("Riuniamo i casi.", f"{name}(n)", w.sum(parts), asks=which_sequence(name, problem.x), gives=name)


def _by_residues(problem: GivenTransform) -> Iterator[Step]:
    w, image, whole = problem.w, problem.image, lowest_terms(problem.X)
    yield from find_poles(w, problem.X)
    yield from roc_reasons.choose_roc(problem)
    enclosed = [pole for pole in whole.poles if roc_reasons.is_right_sided(problem.roc, pole)]
    encloses = "non racchiude poli diversi da $0$"
    if enclosed:
        encloses = f"racchiude {plural(len(enclosed), 'il polo', 'i poli')} {w.listed(enclosed)}"
    yield w.step(
        rf"Per la formula di inversione, ${problem.name}(n)$ è la somma dei residui di ${image}\,z^{{n-1}}$ "
        f"nei poli interni a una circonferenza della ROC, che {encloses}.",
        rf"{image}\, z^{{n-1}}",
        w.times(w(replace(whole.with_poles(whole.poles), shift=0), False), f"z^{{{index(whole.shift - 1)}}}"),
    )
    inside: list[Modes] = []
    outside: list[Modes] = []
    for number, pole in enumerate(whole.poles, 1):
        step, residue = _residue(w, whole, pole, f"R_{{{number}}}(n)")
        (inside if pole in enclosed else outside).append(residue)
        yield step
    yield from _cases(problem, inside, outside)
    yield from checks.check_inverse(problem)


def _applies(problem: GivenTransform) -> bool:
    """Whether the poles are simple, exact and few, and few samples need a residue at the origin."""
    (stop, start), counts = _bounds(problem), without_origin(problem.X.ratio.poles).values()
    return set(counts) == {1} and len(counts) <= 6 and start - stop <= _MAX_GAP and not problem.transform.is_approximate


METHOD = Method("residues", "formula di inversione e residui", 8, _by_residues, _applies, superseded=9)
