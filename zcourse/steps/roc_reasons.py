"""The ROC in a solution: why it is the one that it is, and which side it gives each pole."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from zcourse.engine.algebra.roc import ROC, moduli
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import joined, plural
from zcourse.notation.step import Question, Step
from zcourse.steps.factoring import without_origin
from zcourse.steps.guided_questions import which_roc
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform


def is_numeric(roc: ROC) -> bool:
    """Whether the edges of a ROC are numbers, with no parameter in them."""
    return not any(radius.is_symbolic for radius in roc.floors + roc.ceilings)


def holds_unit_circle(w: Pen, roc: ROC) -> str:
    """Open a sentence with the fact that the ROC holds the unit circle; with parameters, it is a supposition."""
    if is_numeric(roc):
        return f"La ROC ${w(roc)}$ contiene la circonferenza unitaria:"
    return f"Se la ROC ${w(roc)}$ contiene la circonferenza unitaria,"


def choose_roc(problem: GivenTransform, is_system: bool = False) -> Iterator[Step]:
    """Yield the step from the word "causale", "anticausale" or "stabile" to the ring, if such a word was given."""
    w, ratio, radii = problem.w, problem.X.ratio, moduli(problem.X.ratio)
    if not problem.roc_word or not radii:
        return
    subject = "Il sistema" if is_system else "La sequenza"
    if problem.roc_word == "outermost" and ratio.excess > 0:
        reason = (
            "Con un polo all'infinito la sequenza non può essere causale: prendiamo quella destra, sulla ROC esterna."
        )
    elif problem.roc_word == "outermost":
        reason = f"{subject} è causale, quindi la ROC è esterna al polo più lontano dall'origine."
    elif problem.roc_word == "innermost":
        reason = f"{subject} è anticausale, quindi la ROC è interna al polo più vicino all'origine."
    else:
        reason = "Per la stabilità la ROC deve contenere la circonferenza unitaria, e si estende fino ai poli."
    poles_have = plural(len(without_origin(ratio.poles)), "Il polo ha", "I poli hanno")
    yield w.step(f"{reason} {poles_have} modulo {w.listed(radii)}.", w(problem.roc), asks=which_roc(problem.roc))


def is_right_sided(roc: ROC, pole: Number) -> bool:
    """Whether a pole gives a right-sided term."""
    return roc.surrounds(modulus(pole))


def sides_of_poles(problem: GivenTransform, poles: Iterable[Number]) -> tuple[str, list[Question]]:
    """Say which poles give right-sided terms and which left-sided ones; return the sentence and its questions."""
    w, roc = problem.w, problem.roc
    if problem.is_nested and not roc.ceilings:
        return "", []
    is_inside = {pole: is_right_sided(roc, pole) for pole in poles}
    inside = [pole for pole in is_inside if is_inside[pole]]
    outside = [pole for pole in is_inside if not is_inside[pole]]
    asked, opening = [*is_inside][:1], f"Rispetto alla ROC ${w(roc)}$"
    if not outside:
        text = f"{opening} tutti i poli stanno verso l'origine, quindi ogni termine è destro."
    elif not inside:
        text = f"{opening} tutti i poli stanno verso l'esterno, quindi ogni termine è sinistro."
    else:
        first = plural(len(inside), "il polo {} sta verso l'origine e dà", "i poli {} stanno verso l'origine e danno")
        second = plural(len(outside), "il polo {} sta verso l'esterno e dà", "i poli {} stanno verso l'esterno e danno")
        text = (
            f"{opening}, {first.format(w.listed(inside))} la parte destra della sequenza; "
            f"{second.format(w.listed(outside))} la parte sinistra."
        )
        # One question for each circle, on its first pole.
        asked = [*{modulus(pole): pole for pole in reversed(is_inside)}.values()][::-1]
    return text, [Question(f"Che termine dà il polo ${w(pole)}$?", "side", is_inside[pole]) for pole in asked]


def finite_sum_reason(first: int, last: int) -> str:
    """Say why a finite sum converges where it does, given its first and last index."""
    excluded = []
    if last > 0:
        excluded.append("le potenze negative escludono $z = 0$")
    if first < 0:
        excluded.append(r"le potenze positive escludono $z = \infty$")
    if not excluded:
        return "È una costante, che converge ovunque."
    return f"Una somma finita converge ovunque sia definita: {joined(excluded)}."
