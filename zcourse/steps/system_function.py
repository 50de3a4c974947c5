"""From a difference equation to H(z), and back."""

from __future__ import annotations

from collections.abc import Iterator

from zcourse.engine.algebra.equation import Equation, shift_operator
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.ratio_text import expanded, powers, signal, signal_sum
from zcourse.steps import roc_reasons
from zcourse.steps.choice import Method
from zcourse.steps.factoring import cancel_common, find_roots
from zcourse.steps.guided_questions import how_much
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform


def signal_image(w: Pen, name: str) -> str:
    """Name the transform of an equation's signal: x1 has X₁(z)."""
    return f"{signal(w, name.upper())}(z)"


def times_image(w: Pen, factor: str, name: str) -> str:
    """Write `factor` times the transform of the signal `name`, leaving out a factor of 1."""
    return {"1": "", "-1": "-"}.get(factor, w.factor(factor) + r"\, ") + signal_image(w, name)


def _operators(w: Pen, equation: Equation) -> list[str]:
    """Write the polynomials that multiply Y(z) and X(z)."""
    return [powers(w, sorted(side.items(), reverse=True)) for side in (equation.outputs, equation.inputs)]


def _transformed(w: Pen, equation: Equation) -> tuple[str, str]:
    """Write the two members of the transformed equation, with Y(z) and X(z) collected."""
    below, above = _operators(w, equation)
    return times_image(w, below, equation.unknown), times_image(w, above, equation.source)


def output_over_input(w: Pen, H: PosedRatio, output: str, source: str, literal: str) -> Step:
    """Write H(z) as the ratio of the two signals' transforms: first as `literal`, and then in positive powers."""
    text = (
        "La funzione di trasferimento è il rapporto tra uscita e ingresso; "
        "per leggere i poli passiamo a potenze positive."
    )
    quotient = w.frac(signal_image(w, output), signal_image(w, source))
    return w.step(text, "H(z)", quotient, literal, w(H.whole, False), asks=how_much("H(z)", H.ratio), gives="H")


def _to_transfer(problem: tuple[Equation, Form, ROC, str]) -> Iterator[Step]:
    """Find H(z) and its ROC from one equation; the string is the `roc_word`, as in `GivenTransform`."""
    equation, form, roc, roc_word = problem
    w, y, x = Pen(form), equation.unknown, equation.source
    text = (
        "Trasformiamo: un ritardo di $k$ campioni diventa un fattore $z^{-k}$. "
        f"Raccogliamo ${signal_image(w, y)}$ a sinistra e ${signal_image(w, x)}$ a destra."
    )
    yield w.step(text, *_transformed(w, equation))
    whole = Factored.whole(shift_operator(equation.inputs)) * Factored.whole(shift_operator(equation.outputs)) ** -1
    H, (below, above) = PosedRatio.of(whole, form, "H"), _operators(w, equation)
    yield output_over_input(w, H, y, x, w.frac(above, below))
    yield from find_roc(H, roc, roc_word)


def _has_one_conjugate_pair(H: PosedRatio) -> bool:
    """Whether the denominator is one real quadratic with complex roots, none of which cancels."""
    if len(H.whole.below) != 1 or H.whole.common or not H.ratio.is_real:
        return False
    quadratic, _ = H.whole.below[0]
    return quadratic.degree == 2 and not quadratic.is_symbolic and not next(iter(H.whole.poles)).is_real


def find_roc(H: PosedRatio, roc: ROC, roc_word: str) -> Iterator[Step]:
    """Go from a system function just found, through its poles, to its ROC."""
    w, whole = Pen(H.form), H.whole
    if not H.ratio.has_known_poles:
        yield w.step("I poli dipendono dai parametri: la ROC è esterna al più lontano dall'origine.", w(roc))
        return
    if _has_one_conjugate_pair(H):
        (c, b, _), r = whole.below[0][0].coefficients, modulus(next(iter(whole.poles)))
        text = (
            f"Il denominatore ha discriminante ${w.sum([w(b * b), w(-4 * c)])} = {w(b * b - 4 * c)}$, negativo: i poli "
            "sono coniugati. Il loro prodotto è il termine noto, e il loro modulo ne è la radice."
        )
        yield w.step(text, "r", rf"\sqrt{{{w(c)}}}", w(r), asks=[Question("Qual è il modulo dei poli?", "number", r)])
    else:
        for poly, _ in whole.below:
            yield from find_roots(w, poly)
    yield from cancel_common(w, H)
    if not any(H.ratio.poles):
        yield w.step("Non ci sono poli fuori dall'origine: la ROC è una sola.", w(roc))
    elif not roc_word:
        yield w.step("La ROC si estende fino ai poli.", w(roc))
    yield from roc_reasons.choose_roc(GivenTransform(H, roc, roc_word), is_system=True)


def _to_equation(H: PosedRatio) -> Iterator[Step]:
    """Find the difference equation of H(z)."""
    w, equation = Pen(H.form), Equation.of(H.ratio)
    yield from cancel_common(w, H)
    text = "Scriviamo $H(z) = Y(z)/X(z)$ come rapporto di polinomi in $z^{-1}$"
    if not H.form.delays and H.ratio.den.degree:
        text += f", dividendo entrambi per ${w.power('z', H.ratio.den.degree)}$"
    yield w.step(f"{text}.", w.frac("Y(z)", "X(z)"), expanded(w, H.ratio, delays=True))
    yield w.step("Moltiplichiamo in croce.", *_transformed(w, equation))
    sides = w.sum(signal_sum(w, "y", equation.outputs)), w.sum(signal_sum(w, "x", equation.inputs))
    yield w.step("Antitrasformiamo: ogni fattore $z^{-k}$ è un ritardo di $k$ campioni.", *sides)


TRANSFER = [Method("shift_rule", "regola del ritardo", 7, _to_transfer)]
EQUATION = [Method("shift_rule", "regola del ritardo", 7, _to_equation)]
