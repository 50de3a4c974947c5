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
from zcourse.notation.writing.ratio_text import expanded, in_delays, signal_sum
from zcourse.steps import fractions, inversion, system_function
from zcourse.steps.choice import Method, solved
from zcourse.steps.factoring import cancel_common, find_poles, lowest_terms
from zcourse.steps.guided_questions import how_much, which_roc
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform, Signal


@dataclass(frozen=True)
class Connection:
    """Two systems G and F, and `how` they are joined: "cascade", "parallel", "feedback" or "positive_feedback"."""

    how: str
    G: Signal
    F: Signal

    @cached_property
    def result(self) -> Transform:
        """The function and the ROC of the whole system."""
        G, F = self.G.transform, self.F.transform
        if self.how.endswith("feedback"):
            return connections.feedback(G, F, -1 if self.how == "feedback" else 1)
        return G * F if self.how == "cascade" else G + F


def _close_loop(w: Pen, G: Signal, F: Signal, is_negative: bool) -> Step:
    """Derive G/(1 ± G·F) from the equation of the adder."""
    sign, opposite = ("-", "+") if is_negative else ("+", "-")
    is_unit = F.transform.ratio == Ratio.constant(ONE)
    back, loop = ("", G.image) if is_unit else (rf"{F.image}\, ", rf"{G.image}\, {F.image}")
    text = (
        rf"Dal sommatore esce $E(z) = X(z) {sign} {back}Y(z)$, e $Y(z) = {G.image}\, E(z)$. "
        "Sostituiamo $E(z)$ e raccogliamo $Y(z)$."
    )
    gain = w(G.whole * F.whole)
    below = w.sum(["1", gain if is_negative else f"-{w.operand(gain)}"])
    return w.step(text, "H(z)", w.frac(G.image, f"1 {opposite} {loop}"), w.frac(w(G.whole), below))


def _connect(problem: Connection) -> Iterator[Step]:
    """Find the function and the ROC of two systems joined together."""
    G, F, H = problem.G, problem.F, problem.result
    w = Pen(G.form | F.form)
    yield from G.transform_steps(w)
    yield from F.transform_steps(w)
    if problem.how == "cascade":
        whole = G.whole * F.whole
        text, links = "In cascata le funzioni di trasferimento si moltiplicano.", [rf"{G.image}\, {F.image}", w(whole)]
    elif problem.how == "parallel":
        whole = Factored.of(H.ratio, w.form.factors)
        text = "In parallelo le funzioni di trasferimento si sommano."
        links = [f"{G.image} + {F.image}", w.over_one_denominator([G.transform.ratio, F.transform.ratio]), w(H.ratio)]
    else:
        yield _close_loop(w, G, F, is_negative=problem.how == "feedback")
        whole = Factored.whole(H.ratio)
        text, links = "Moltiplichiamo sopra e sotto per i denominatori, e ordiniamo.", [w(whole), w(whole, False)]
    will_cancel = H.ratio.has_known_poles and whole.common
    yield w.step(text, "H(z)", *links, asks=how_much("H(z)", H.ratio), gives="" if will_cancel else "H")
    roc_word = "outermost" if G.transform.is_causal and F.transform.is_causal else ""
    yield from system_function.find_roc(PosedRatio.of(whole, w.form, "H"), H.roc, roc_word)


@dataclass(frozen=True)
class UnknownFactor:
    """The problem of finding the factor `name` that, times `divisor`, gives `dividend`, or 1 if that is None."""

    dividend: Signal | None
    divisor: Signal
    result: Transform
    name: str
    in_time: bool = False
    """Whether the factor's sequence is asked for too."""


def _quotient_roc(w: Pen, problem: UnknownFactor) -> Step:
    """Say why the quotient has the ROC that it has."""
    top, bottom, found = problem.dividend, problem.divisor, problem.result
    overlap = f"La ROC deve avere punti in comune con quella di ${bottom.image}$, ${w(bottom.transform.roc)}$"
    if found.is_fir:
        reason = "Non restano poli fuori dall'origine, quindi la ROC è una sola."
    elif bottom.transform.is_causal and (not top or top.transform.is_causal) and not found.roc.ceilings:
        reason = "I dati sono causali: prendiamo la ROC esterna ai poli."
    elif top:
        reason = f"{overlap}, e ridare quella di ${top.image}$."
    else:
        reason = f"{overlap}; tra quelle possibili prendiamo quella richiesta."
    if found.ratio.excess > 0:
        reason += " Resta un polo all'infinito: il risultato non è causale."
    return w.step(reason, w(found.roc), asks=which_roc(found.roc))


def _divide(problem: UnknownFactor) -> Iterator[Step]:
    """Find the missing factor of a product, as a quotient of transforms."""
    top, bottom, found, image = problem.dividend, problem.divisor, problem.result, f"{problem.name}(z)"
    w, whole = Pen(bottom.form | top.form if top else bottom.form), bottom.whole**-1
    yield from bottom.transform_steps(w)
    if top:
        yield from top.transform_steps(w)
        text, whole = r"Da $Y(z) = H(z)\, X(z)$ ricaviamo il fattore che manca.", top.whole * whole
    else:
        text = f"In cascata con ${bottom.image}$ l'inverso deve dare $1$: poli e zeri si scambiano."
    links = w.frac(top.image if top else "1", bottom.image), w(whole)
    yield w.step(text, image, *links, asks=how_much(image, found.ratio), gives="" if whole.common else problem.name)
    posed = PosedRatio.of(whole, replace(w.form, delays=False), problem.name)
    yield from find_poles(w, posed)
    yield _quotient_roc(w, problem)
    if problem.in_time:
        reduced = PosedRatio.of(lowest_terms(posed), w.form, problem.name)
        yield from solved(inversion.METHODS, GivenTransform(reduced, found.roc))


def _sections(ratio: Ratio, form: str) -> list[Ratio]:
    return connections.cascade(ratio) if form == "cascade" else connections.parallel(ratio)


def _in_sections(w: Pen, sections: list[Ratio], form: str) -> str:
    """Write the product of a cascade's sections, or the sum of a parallel form's."""
    written = [expanded(w, section, True) for section in sections]
    return w.times(*written) if form == "cascade" else w.sum(written)


def delays_needed(ratio: Ratio, form: str) -> int:
    """Count the blocks z⁻¹ of the structure `form`: "direct1", "direct2", "transposed", "cascade" or "parallel"."""
    if form not in _DIRECT_FORMS:
        return sum(delays_needed(section, "direct2") for section in _sections(ratio, form))
    b, a = connections.realizable(ratio)
    return len(b) + len(a) - 2 if form == "direct1" else max(len(b), len(a)) - 1


def _equations(w: Pen, ratio: Ratio, form: str) -> str:
    """Write the equations that a direct form computes for each sample."""
    equation = Equation.of(ratio)
    back = {k: -c for k, c in equation.outputs.items() if k}
    if form == "direct2":
        first = w.sum(["x(n)", *signal_sum(w, "w", back)])
        return rf"w(n) = {first},\quad y(n) = {w.sum(signal_sum(w, 'w', equation.inputs))}"
    return f"y(n) = {w.sum([*signal_sum(w, 'x', equation.inputs), *signal_sum(w, 'y', back)])}"


def _to_structure(problem: tuple[GivenTransform, str]) -> Iterator[Step]:
    """Go from H(z) to one of its structures, and count the delays."""
    H, form = problem
    w, ratio = Pen(replace(H.X.form, delays=True)), H.X.ratio
    if form in _DIRECT_FORMS:
        yield from cancel_common(w, H.X)
        text = "Scriviamo $H(z)$ in potenze di $z^{-1}$, con il denominatore che comincia con $1$."
        yield w.step(text, H.image, expanded(w, ratio, True))
        yield w.step(_DIRECT_FORMS[form], _equations(w, ratio, form))
        text = "Contiamo i blocchi $z^{-1}$ dello schema."
    else:
        sections = _sections(ratio, form)
        if form == "cascade":
            yield from find_poles(H.w, H.X, with_zeros=True)
            text = "Raggruppiamo i fattori in sezioni, tenendo unite le coppie coniugate."
        else:
            if not H.transform.is_fir:
                yield from solved(fractions.METHODS, replace(H, roc_word="", delays=True))
            text = "Ogni termine è un ramo; quelli di poli uguali o coniugati formano una sezione sola."
        yield w.step(text, H.image, _in_sections(w, sections, form))
        orders = joined(f"${delays_needed(section, 'direct2')}$" for section in sections)
        text = f"Ogni sezione, in forma diretta II, ha tanti ritardi quanto è il suo ordine: {orders}."
    count = Number(delays_needed(ratio, form))
    yield w.step(text, r"\text{ritardi}", w(count), asks=[Question("Quanti ritardi servono?", "number", count)])


def _from_diagram(problem: tuple[Transform, Form, str]) -> Iterator[Step]:
    """Read H(z) off the block diagram of one of its structures."""
    H, notation, form = problem
    w, ratio = Pen(replace(notation, delays=True, factors=())), H.ratio
    if form in _DIRECT_FORMS:
        adders = "Scriviamo ciò che esce dai sommatori"
        text = "Trasformiamo: i termini di retroazione passano a sinistra, e cambiano segno."
        if form == "direct2":
            below = w.factor(in_delays(w, ratio.delays()[1]))
            adders += "; chiamiamo $w(n)$ il segnale che entra nei ritardi"
            text += rf" Si ha $X(z) = {below}\, W(z)$, e nel rapporto $W(z)$ si semplifica."
        yield w.step(f"{adders}.", _equations(w, ratio, form))
        links, whole = [w.frac("Y(z)", "X(z)"), expanded(w, ratio, True)], Factored.whole(ratio)
    else:
        sections = _sections(ratio, form)
        text = (
            f"In {plural(len(sections), 'una sezione', 'ogni sezione')} i rami in avanti danno il numeratore; "
            "quelli di retroazione, cambiati di segno, il denominatore. "
        )
        text += "Le sezioni si moltiplicano." if form == "cascade" else "Le sezioni si sommano."
        links, whole = [_in_sections(w, sections, form)], Factored.of(ratio)
    yield w.step(text, "H(z)", *links, w(whole, False), asks=how_much("H(z)", ratio), gives="H")
    yield from system_function.find_roc(PosedRatio.of(whole, w.form, "H"), H.roc, "outermost")


_DIRECT_FORMS = {
    "direct1": "La forma diretta I ha una catena di ritardi per l'ingresso e una per l'uscita. "
    "Sui rami di retroazione vanno i coefficienti del denominatore, cambiati di segno.",
    "direct2": "Nella forma diretta II viene prima la retroazione, con i coefficienti del "
    "denominatore cambiati di segno. "
    "Il segnale $w(n)$ che ne esce percorre una sola catena di ritardi, da cui partono anche i rami del numeratore.",
    "transposed": "Nella forma trasposta ingresso e uscita vanno ai moltiplicatori senza ritardi, "
    "e i ritardi stanno tra un sommatore e l'altro. L'equazione è la stessa della forma diretta I.",
}
CONNECTION = [Method("rules", "regole dei collegamenti", 7, _connect)]
QUOTIENT = [Method("quotient", "rapporto delle trasformate", 7, _divide)]
STRUCTURE = [Method("structure", "dalla formula allo schema", 7, _to_structure)]
DIAGRAM = [Method("adders", "dallo schema alla formula", 7, _from_diagram)]
