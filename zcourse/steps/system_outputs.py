"""A system's output: by transforms for an input that has one, and frequency by frequency for one that lasts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.real_form import Term, real_form
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.functions import argument
from zcourse.engine.scalars.number import ONE
from zcourse.engine.scalars.radicals import modulus
from zcourse.engine.systems import outputs
from zcourse.errors import NoTransformError
from zcourse.notation.reading.posed import PosedSequence
from zcourse.notation.step import Step
from zcourse.notation.writing.sequence_text import tail, term_formula
from zcourse.steps import convolution
from zcourse.steps.choice import Method
from zcourse.steps.factoring import modulus_formula
from zcourse.steps.guided_questions import how_much, which_sequence
from zcourse.steps.one_frequency import AtFrequency, argument_formula, response_steps
from zcourse.steps.pen import Pen, equalities
from zcourse.steps.problems import Signal
from zcourse.steps.roc_reasons import holds_unit_circle


@dataclass(frozen=True)
class Driven:
    """The problem of finding the output of the system H for the input x."""

    H: Signal
    x: PosedSequence

    @cached_property
    def w(self) -> Pen:
        """The pen for this problem."""
        return Pen(self.H.form | self.x.form)


def _sinusoid(problem: Driven, term: Term) -> tuple[list[Step], str]:
    """Find the output for one lasting sinusoid; return the steps, and the output's term ("" if there is none)."""
    w, given = problem.w, replace(problem.H, form=problem.w.form).given
    at = AtFrequency(given, term.frequency)
    opening = rf"Il termine ${term_formula(w, term)}$ ha pulsazione $\omega = {w(term.frequency)}$."
    steps = w.introduced(opening, (replace(step, gives="") for step in response_steps(at)))
    if not at.response:
        return [*steps, w.step("Il sistema ha uno zero a questa pulsazione: il termine non arriva in uscita.")], ""
    if at.response.is_symbolic:
        return steps, tail(w, outputs.response_to_modes(given.transform, term.modes))
    size, angle, bars = modulus(at.response), argument(at.response), rf"\left|{at.label}\right|"
    sizes = equalities(bars, modulus_formula(w, at.response), w(size))
    angles = equalities(rf"\theta{w.bracket(w(term.frequency))}", argument_formula(w, at.response), w(angle))
    text = "L'ampiezza si moltiplica per il modulo, e alla fase si somma quella del sistema."
    steps.append(w.step(text, rf"{sizes},\quad {angles}", asks=how_much(bars, size)))
    return steps, term_formula(w, replace(term, amplitude=term.amplitude * size, phase=term.phase + angle))


def _powers(problem: Driven, modes: Modes) -> tuple[list[Step], str]:
    """Find the output for lasting terms that are not plain sinusoids; return the steps, and the output's terms."""
    w, H, steps = problem.w, problem.H, []
    for base, poly in modes.terms.items():
        label, value = f"{H.name}{w.bracket(w(base))}", H.transform.ratio(base)
        term = tail(w, Modes([(base, poly)]))
        if poly.degree:
            text = (
                rf"Per il termine ${term}$ usiamo che $p^n$ dà $H(p)\, p^n$, "
                rf"e che ogni fattore $n$ equivale ad applicare $p\, d/dp$; qui $p = {w(base)}$."
            )
        elif base == 1:
            text = f"Il termine ${term}$ è costante: esce moltiplicato per ${label}$."
        else:
            text = f"Il termine ${term}$ è una potenza di ${w(base)}$: esce moltiplicato per ${label}$."
        literal = "" if base in H.whole.common else w.at(H.whole, base, H.form.delays)
        steps.append(w.step(text, label, literal, w(value), asks=how_much(label, value)))
    found = outputs.response_to_modes(H.transform, modes)
    return steps, tail(w, found) if found else ""


def _term_by_term(problem: Driven, modes: Modes, name: str, gives: str) -> Iterator[Step]:
    """Find the output `name`(n) for an input that lasts for ever, one frequency at a time."""
    w, terms, waves, rest = problem.w, [], [], modes
    if problem.H.transform.ratio.is_real:
        waves = [term for term in real_form(modes) if term.wave and term.base == 1 and not term.power]
    for wave in waves:
        rest += wave.modes * -ONE
    for steps, written in (_powers(problem, rest), *(_sinusoid(problem, wave) for wave in waves)):
        yield from steps
        terms.append(written)
    y = Sequence.everywhere(outputs.response_to_modes(problem.H.transform, modes))
    is_one_term = len(modes.terms) <= (2 if waves else 1)
    text = "Scriviamo l'uscita." if is_one_term else "Sommiamo i contributi."
    tidied = w(y) if any(poly.is_symbolic for poly in y.right.terms.values()) else ""
    yield w.step(text, f"{name}(n)", w.sum(terms), tidied, asks=which_sequence(name, y), gives=gives)


def _steady(problem: Driven) -> Iterator[Step]:
    """Find the steady-state output, from the terms of the input that last."""
    w, H = problem.w, problem.H
    yield from H.transform_steps(w)
    modes = outputs.lasting_modes(H.transform, problem.x.value)
    text = f"{holds_unit_circle(w, H.transform.roc)} il sistema è stabile, e il transitorio si estingue."
    if not modes:
        text += " Si estingue anche l'ingresso."
    yield w.step(text, lesson=12)
    yield from _term_by_term(problem, modes, "y_r", "y")


def _by_transforms(problem: Driven, x: Sequence) -> Iterator[Step]:
    """Find the output for `x`, which is the input or a part of it, as a product of transforms."""
    w, H = problem.w, problem.H
    posed = problem.x if x == problem.x.value else PosedSequence(x, (x,), w(x), problem.x.form, problem.x.name)
    h = H.given.x
    task = convolution.Convolution(posed, PosedSequence(h, (h,), "", H.form, H.name.lower()), system=H)
    yield from convolution.PRODUCT.worked(task)


def _output(problem: Driven) -> Iterator[Step]:
    """Find the output: frequency by frequency for terms that hold for every n, and by transforms for the rest."""
    w, H, x = problem.w, problem.H, problem.x.value
    yield from H.transform_steps(w)
    endless = outputs.everlasting_modes(x)
    if not endless:
        yield from _by_transforms(problem, x)
        return
    rest = x - Sequence.everywhere(endless)
    text = (
        f"Il termine ${tail(w, endless)}$ vale per ogni $n$ e non ha trasformata: "
        f"lo trattiamo con i valori di ${H.image}$."
    )
    if not rest:
        yield w.step(text, lesson=12)
        yield from _term_by_term(problem, endless, "y", gives="y")
        return
    yield w.step(f"{text} Del resto, ${w(rest)}$, ci occupiamo dopo.", lesson=12)
    yield from _term_by_term(problem, endless, "y_r", gives="")
    for step in w.introduced(f"Ora l'ingresso è soltanto ${w(rest)}$.", _by_transforms(problem, rest)):
        yield replace(step, gives="")
    lasting = outputs.response_to_modes(H.transform, endless)
    total = w.sum([w(outputs.output(H.transform, rest)), tail(w, lasting) if lasting else ""])
    yield w.step("L'uscita completa è la somma delle due.", "y_{tot}(n)", total, gives="y")


def _has_product(problem: Driven) -> bool:
    """Whether the part of the input that does not last for ever shares a ROC with the system."""
    x = problem.x.value
    try:
        return bool(problem.H.transform.roc & forward(x - Sequence.everywhere(outputs.everlasting_modes(x))).roc)
    except NoTransformError:
        return False


def _by_halves(problem: Driven) -> Iterator[Step]:
    """Find the output as the sum of the responses to the causal and to the anticausal part of the input."""
    w, x, H = problem.w, problem.x.value, problem.H
    halves = {"y_1": x.causal_part(), "y_2": x - x.causal_part()}
    yield w.step(
        f"Ingresso e sistema non hanno una ROC comune: dividiamo l'ingresso in {w.listed(halves.values())}, "
        "e convolviamo ogni metà con $h(n)$."
    )
    for name, half in halves.items():
        yield w.step(f"La risposta a ${w(half)}$.", f"{name}(n)", w(outputs.output(H.transform, half)))
    yield w.step("Sommiamo.", "y(n)", w(outputs.output(H.transform, x)), gives="y")


STEADY = [Method("frequencies", "una frequenza alla volta", 12, _steady)]
OUTPUT = [
    Method("product", "prodotto delle trasformate", 7, _output, _has_product),
    Method("halves", "ingresso diviso in due", 7, _by_halves, lambda problem: not _has_product(problem)),
]
