"""Systems joined together, quotients of transforms, and the structures that realise one system."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.systems import connections
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.ratio_text import expanded, in_z, signal_sum
from zcourse.steps import fractions, inversion, system_function
from zcourse.steps.choice import Method, solved
from zcourse.steps.factoring import cancelling, finding_poles, lowest_terms
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform, Signal


@dataclass(frozen=True)
class Connection:
    """G and F in "cascade", in "parallel", or in a loop: "feedback" or "positive_feedback"."""

    how: str
    G: Signal
    F: Signal

    @cached_property
    def result(self) -> Transform:
        """The whole system."""
        G, F = self.G.transform, self.F.transform
        if self.how.endswith("feedback"):
            return connections.feedback(G, F, -1 if self.how == "feedback" else 1)
        return G * F if self.how == "cascade" else G + F


def _connecting(problem: Connection) -> Iterator[Step]:
    G, F, H = problem.G, problem.F, problem.result
    w = Pen(G.form | F.form)
    yield from (step for each in (G, F) for step in each.transforming(w))
    asks, whole = [Question("Quanto vale $H(z)$?", "ratio", H.ratio)], Factored.of(H.ratio, w.form.factors)
    if problem.how == "cascade":
        whole = G.whole * F.whole
        text, links = "In cascata le funzioni di trasferimento si moltiplicano.", [rf"{G.image}\, {F.image}", w(whole)]
    elif problem.how == "parallel":
        text = "In parallelo le funzioni di trasferimento si sommano."
        links = [f"{G.image} + {F.image}", w.over_one_denominator([G.transform.ratio, F.transform.ratio]), w(H.ratio)]
    else:
        sign, opposite = "-+" if problem.how == "feedback" else "+-"
        is_unit = F.transform.ratio == Ratio.constant(ONE)
        back, loop = ("", G.image) if is_unit else (rf"{F.image}\, ", rf"{G.image}\, {F.image}")
        text = (
            f"Dal sommatore esce $E(z) = X(z) {sign} {back}Y(z)$, e $Y(z) = {G.image}\\, E(z)$. "
            "Sostituiamo $E(z)$ e raccogliamo $Y(z)$."
        )
        gain = w(G.whole * F.whole)
        below = w.sum(["1", gain if opposite == "+" else f"-{w.operand(gain)}"])
        yield w.step(text, "H(z)", w.frac(G.image, f"1 {opposite} {loop}"), w.frac(w(G.whole), below))
        whole = Factored.whole(H.ratio)
        text, links = "Moltiplichiamo sopra e sotto per i denominatori, e ordiniamo.", [w(whole), w(whole, False)]
    yield w.step(text, "H(z)", *links, asks=asks, gives="H" * (not H.ratio.has_known_poles or not whole.common))
    is_causal = G.transform.is_causal and F.transform.is_causal
    yield from system_function.placing(PosedRatio.of(whole, w.form, "H"), H.roc, "outermost" * is_causal)


@dataclass(frozen=True)
class UnknownFactor:
    """The factor `name` that, times `divisor`, gives `dividend`; with no dividend, gives 1."""

    dividend: Signal | None
    divisor: Signal
    result: Transform
    name: str
    in_time: bool = False


def _dividing(problem: UnknownFactor) -> Iterator[Step]:
    top, bottom, found, image = problem.dividend, problem.divisor, problem.result, f"{problem.name}(z)"
    w = Pen(bottom.form | (top.form if top else Form()))
    yield from (step for each in (bottom, top) if each for step in each.transforming(w))
    whole = (top.whole if top else Factored()) * bottom.whole**-1
    text = "Da $Y(z) = H(z)\\, X(z)$ ricaviamo il fattore che manca."
    if not top:
        text = f"In cascata con ${bottom.image}$ l'inverso deve dare $1$: poli e zeri si scambiano."
    asks = [Question(f"Quanto vale ${image}$?", "ratio", found.ratio)]
    links = w.frac(top.image if top else "1", bottom.image), w(whole)
    yield w.step(text, image, *links, asks=asks, gives=problem.name * (not whole.common))
    posed = PosedRatio.of(whole, w.form, problem.name)
    yield from finding_poles(w, replace(posed, form=replace(posed.form, delays=False)))
    if found.is_fir:
        reason = "Non restano poli fuori dall'origine, quindi la ROC è una sola."
    elif bottom.transform.is_causal and (not top or top.transform.is_causal) and not found.roc.ceilings:
        reason = "I dati sono causali: prendiamo la ROC esterna ai poli."
    else:
        reason = f"La ROC deve avere punti in comune con quella di ${bottom.image}$, ${w(bottom.transform.roc)}$"
        reason += (
            f", e ridare quella di ${top.image}$." if top else "; tra quelle possibili prendiamo quella richiesta."
        )
    reason += " Resta un polo all'infinito: il risultato non è causale." * (found.ratio.excess > 0)
    yield w.step(reason, w(found.roc), asks=[Question("Qual è la ROC?", "roc", found.roc)])
    if problem.in_time:
        yield from solved(
            inversion.METHODS, GivenTransform(PosedRatio.of(lowest_terms(posed), w.form, problem.name), found.roc)
        )


def delays_needed(ratio: Ratio, form: str) -> int:
    """How many blocks z⁻¹ a structure has."""
    if form in ("cascade", "parallel"):
        sections = connections.cascade(ratio) if form == "cascade" else connections.parallel(ratio)
        return sum(delays_needed(each, "direct2") for each in sections)
    b, a = connections.realizable(ratio)
    return len(b) + len(a) - 2 if form == "direct1" else max(len(b), len(a)) - 1


def _equations(w: Pen, ratio: Ratio, form: str) -> str:
    """What a direct form computes at each step."""
    equation = Equation.of(ratio)
    back = {k: -c for k, c in equation.outputs.items() if k}
    if form == "direct2":
        first = w.sum(["x(n)", *signal_sum(w, "w", back)])
        return rf"w(n) = {first},\quad y(n) = {w.sum(signal_sum(w, 'w', equation.inputs))}"
    return f"y(n) = {w.sum([*signal_sum(w, 'x', equation.inputs), *signal_sum(w, 'y', back)])}"


def _realizing(problem: tuple[GivenTransform, str]) -> Iterator[Step]:
    H, form = problem
    w, ratio = Pen(replace(H.X.form, delays=True)), H.X.ratio
    if form in ("cascade", "parallel"):
        sections = connections.cascade(ratio) if form == "cascade" else connections.parallel(ratio)
        written = [expanded(w, each, True) for each in sections]
        if form == "cascade":
            yield from finding_poles(H.w, H.X, with_zeros=True)
            text, whole = "Raggruppiamo i fattori in sezioni, tenendo unite le coppie coniugate.", w.times(*written)
        else:
            yield from solved(fractions.METHODS, replace(H, said="", delays=True)) if not H.transform.is_fir else ()
            text, whole = (
                "Ogni termine è un ramo; quelli di poli uguali o coniugati formano una sezione sola.",
                w.sum(written),
            )
        yield w.step(text, H.image, whole)
        orders = joined(f"${delays_needed(each, 'direct2')}$" for each in sections)
        text = f"Ogni sezione, in forma diretta II, ha tanti ritardi quanto è il suo ordine: {orders}."
    else:
        yield from cancelling(w, H.X)
        text = "Scriviamo $H(z)$ in potenze di $z^{-1}$, con il denominatore che comincia con $1$."
        yield w.step(text, H.image, expanded(w, ratio, True))
        yield w.step(_LAYOUTS[form], _equations(w, ratio, form))
        text = "Contiamo i blocchi $z^{-1}$ dello schema."
    count = Number(delays_needed(ratio, form))
    yield w.step(text, r"\text{ritardi}", w(count), asks=[Question("Quanti ritardi servono?", "number", count)])


def _reading(problem: tuple[Transform, Form, str]) -> Iterator[Step]:
    H, posed, form = problem
    w, ratio = Pen(replace(posed, delays=True, factors=())), H.ratio
    if form in ("cascade", "parallel"):
        sections = connections.cascade(ratio) if form == "cascade" else connections.parallel(ratio)
        written = [expanded(w, each, True) for each in sections]
        text = (
            f"In {plural(len(sections), 'una sezione', 'ogni sezione')} i rami in "
            "avanti danno il numeratore; quelli di "
            "retroazione, cambiati di segno, il denominatore. Le sezioni si "
            f"{'moltiplicano' if form == 'cascade' else 'sommano'}."
        )
        links = [w.times(*written) if form == "cascade" else w.sum(written)]
    else:
        text = "Scriviamo ciò che esce dai sommatori" + "; chiamiamo $w(n)$ il segnale che entra nei ritardi" * (
            form == "direct2"
        )
        yield w.step(f"{text}.", _equations(w, ratio, form))
        a = ratio.delays()[1]
        text = "Trasformiamo: i termini di retroazione passano a sinistra, e cambiano segno."
        if form == "direct2":
            text += (
                f" Si ha $X(z) = {w.factor(in_z(w, a.reversed(), -a.degree))}\\, W(z)$, e "
                "nel rapporto $W(z)$ si semplifica."
            )
        links = [w.frac("Y(z)", "X(z)"), expanded(w, ratio, True)]
    whole = Factored.of(ratio) if form in ("cascade", "parallel") else Factored.whole(ratio)
    yield w.step(
        text, "H(z)", *links, w(whole, False), asks=[Question("Quanto vale $H(z)$?", "ratio", ratio)], gives="H"
    )
    yield from system_function.placing(PosedRatio.of(whole, w.form, "H"), H.roc, "outermost")


_LAYOUTS = {
    "direct1": "La forma diretta I ha una catena di ritardi per l'ingresso e una per l'uscita. "
    "Sui rami di retroazione vanno i coefficienti del denominatore, cambiati di segno.",
    "direct2": "Nella forma diretta II viene prima la retroazione, con i coefficienti del "
    "denominatore cambiati di segno. "
    "Il segnale $w(n)$ che ne esce percorre una sola catena di ritardi, da cui partono anche i rami del numeratore.",
    "transposed": "Nella forma trasposta ingresso e uscita vanno ai moltiplicatori senza ritardi, "
    "e i ritardi stanno tra un sommatore e l'altro. L'equazione è la stessa della forma diretta I.",
}
CONNECTION = [Method("rules", "regole dei collegamenti", 7, _connecting)]
QUOTIENT = [Method("quotient", "rapporto delle trasformate", 7, _dividing)]
STRUCTURE = [Method("structure", "dalla formula allo schema", 7, _realizing)]
DIAGRAM = [Method("adders", "dallo schema alla formula", 7, _reading)]
