"""The ROC in a solution: why it is the one that it is, and which side it gives each pole."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from zcourse.engine.algebra.roc import ROC, moduli
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import joined, plural
from zcourse.notation.step import Question, Step
from zcourse.steps.problems import GivenTransform


def choosing(problem: GivenTransform, is_system: bool = False) -> Iterator[Step]:
    """From "causale", "anticausale" or "stabile" to the ring."""
    w, radii = problem.w, moduli(problem.X.ratio)
    if not problem.said or not radii:
        return
    subject = "Il sistema" if is_system else "La sequenza"
    reason = {
        "outermost": f"{subject} è causale, quindi la ROC è esterna al polo più lontano dall'origine.",
        "innermost": f"{subject} è anticausale, quindi la ROC è interna al polo più vicino all'origine.",
    }.get(problem.said, "Per la stabilità la ROC deve contenere la circonferenza unitaria, e si estende fino ai poli.")
    if problem.said == "outermost" and problem.X.ratio.excess > 0:
        reason = (
            "Con un polo all'infinito la sequenza non può essere causale: prendiamo quella destra, sulla ROC esterna."
        )
    count = len([pole for pole in problem.X.ratio.poles if pole])
    sizes = f" {plural(count, 'Il polo ha', 'I poli hanno')} modulo {w.listed(radii)}."
    yield w.step(reason + sizes, w(problem.roc), asks=[Question("Qual è la ROC?", "roc", problem.roc)])


def is_right(roc: ROC, pole: Number) -> bool:
    """Whether a pole gives a right-sided term."""
    return roc.surrounds(modulus(pole))


def sides(problem: GivenTransform, poles: Iterable[Number]) -> tuple[str, list[Question]]:
    """Which poles give right-sided terms and which left-sided ones: a sentence, and the questions."""
    w, roc = problem.w, problem.roc
    if problem.inner and not roc.ceilings:
        return "", []
    found = {pole: is_right(roc, pole) for pole in poles}
    inside, outside = ([pole for pole in found if found[pole] is side] for side in (True, False))
    asked = {modulus(pole): pole for pole in reversed(found)}.values() if inside and outside else [*found][:1]
    asks = [Question(f"Che termine dà il polo ${w(pole)}$?", "side", found[pole]) for pole in reversed(asked)]
    if not outside:
        return f"Rispetto alla ROC ${w(roc)}$ tutti i poli stanno verso l'origine, quindi ogni termine è destro.", asks
    if not inside:
        return (
            f"Rispetto alla ROC ${w(roc)}$ tutti i poli stanno verso l'esterno, quindi ogni termine è sinistro.",
            asks,
        )
    first = plural(len(inside), "il polo {} sta verso l'origine e dà", "i poli {} stanno verso l'origine e danno")
    second = plural(len(outside), "il polo {} sta verso l'esterno e dà", "i poli {} stanno verso l'esterno e danno")
    return (
        f"Rispetto alla ROC ${w(roc)}$, {first.format(w.listed(inside))} la parte destra della sequenza; "
        f"{second.format(w.listed(outside))} la parte sinistra."
    ), asks


def of_finite(first: int, last: int) -> str:
    """Why a finite sum converges where it does, given its first and last index."""
    excluded = ["le potenze negative escludono $z = 0$"] * (last > 0) + [
        "le potenze positive escludono $z = \\infty$"
    ] * (first < 0)
    return f"Una somma finita converge ovunque sia definita: {joined(excluded)}." if excluded else ""
