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
from zcourse.steps.factoring import cancelling, solving
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform


def _sides(w: Pen, equation: Equation) -> tuple[str, str]:
    """The polynomials that multiply Y(z) and X(z)."""
    left, right = (powers(w, sorted(side.items(), reverse=True)) for side in (equation.outputs, equation.inputs))
    return left, right


def _collected(w: Pen, equation: Equation) -> Iterator[str]:
    for side, name in zip(_sides(w, equation), (equation.unknown, equation.source), strict=True):
        yield {"1": "", "-1": "-"}.get(side, w.factor(side) + r"\, ") + f"{signal(w, name.upper())}(z)"


def _to_transfer(problem: tuple[Equation, Form, ROC, str]) -> Iterator[Step]:
    equation, form, roc, said = problem
    w, (below, above) = Pen(form), _sides(Pen(form), equation)
    Y, X = (f"{signal(w, name.upper())}(z)" for name in (equation.unknown, equation.source))
    text = (
        f"Trasformiamo: un ritardo di $k$ campioni diventa un fattore $z^{{-k}}$. "
        f"Raccogliamo ${Y}$ a sinistra e ${X}$ a destra."
    )
    yield w.step(text, *_collected(w, equation))
    whole = Factored.whole(shift_operator(equation.inputs)) * Factored.whole(shift_operator(equation.outputs)) ** -1
    H = PosedRatio.of(whole, form, "H")
    text = (
        "La funzione di trasferimento è il rapporto tra uscita e ingresso; "
        "per leggere i poli passiamo a potenze positive."
    )
    asks = [Question("Quanto vale $H(z)$?", "ratio", H.ratio)]
    yield w.step(text, "H(z)", w.frac(Y, X), w.frac(above, below), w(whole, False), asks=asks, gives="H")
    yield from placing(H, roc, said)


def placing(H: PosedRatio, roc: ROC, said: str) -> Iterator[Step]:
    """From a system function just found, through its poles, to its ROC."""
    w, whole = Pen(H.form), H.whole
    if not H.ratio.has_known_poles:
        yield w.step("I poli dipendono dai parametri: la ROC è esterna al più lontano dall'origine.", w(roc))
        return
    quadratic = whole.below[0][0] if len(whole.below) == 1 and not whole.common else None
    if (
        quadratic
        and quadratic.degree == 2
        and H.ratio.is_real
        and not quadratic.is_symbolic
        and not (pole := next(iter(whole.poles))).is_real
    ):
        b, c = quadratic[1], quadratic[0]
        text = (
            f"Il denominatore ha discriminante ${w.sum([w(b * b), w(-4 * c)])} = {w(b * b - 4 * c)}$, negativo: i poli "
            "sono coniugati. Il loro prodotto è il termine noto, e il loro modulo ne è la radice."
        )
        asks = [Question("Qual è il modulo dei poli?", "number", modulus(pole))]
        yield w.step(text, "r", rf"\sqrt{{{w(c)}}}", w(modulus(pole)), asks=asks)
    else:
        yield from (step for poly, _ in whole.below for step in solving(w, poly, "del denominatore"))
    yield from cancelling(w, H)
    if not any(H.ratio.poles):
        yield w.step("Non ci sono poli fuori dall'origine: la ROC è una sola.", w(roc))
    elif not said:
        yield w.step("La ROC si estende fino ai poli.", w(roc))
    yield from roc_reasons.choosing(GivenTransform(H, roc, said), is_system=True)


def _to_equation(H: PosedRatio) -> Iterator[Step]:
    w, equation = Pen(H.form), Equation.of(H.ratio)
    yield from cancelling(w, H)
    text = "Scriviamo $H(z) = Y(z)/X(z)$ come rapporto di polinomi in $z^{-1}$"
    text += (
        f", dividendo entrambi per ${w.power('z', H.ratio.den.degree)}$."
        if not H.form.delays and H.ratio.den.degree
        else "."
    )
    yield w.step(text, w.frac("Y(z)", "X(z)"), expanded(w, H.ratio, delays=True))
    yield w.step("Moltiplichiamo in croce.", *_collected(w, equation))
    sides = (w.sum(signal_sum(w, *each)) for each in (("y", equation.outputs), ("x", equation.inputs)))
    yield w.step("Antitrasformiamo: ogni fattore $z^{-k}$ è un ritardo di $k$ campioni.", *sides)


TRANSFER = [Method("shift_rule", "regola del ritardo", 7, _to_transfer)]
EQUATION = [Method("shift_rule", "regola del ritardo", 7, _to_equation)]
