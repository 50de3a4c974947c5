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
from zcourse.notation.italian import joined
from zcourse.notation.reading.posed import PosedSequence
from zcourse.notation.step import Question, Step, how_much
from zcourse.notation.writing.sequence_text import tail, term_formula
from zcourse.steps import convolution
from zcourse.steps.choice import Method
from zcourse.steps.one_frequency import AtFrequency, angle_of, evaluating, responding, size_of
from zcourse.steps.pen import Pen
from zcourse.steps.problems import Signal


@dataclass(frozen=True)
class Driven:
    """A system and its input."""

    H: Signal
    x: PosedSequence

    @cached_property
    def w(self) -> Pen:
        """The pen for this problem."""
        return Pen(self.H.form | self.x.form)


def _sinusoid(problem: Driven, term: Term) -> tuple[list[Step], str]:
    w, given = problem.w, replace(problem.H, form=problem.w.form).given
    at = AtFrequency(given, term.frequency)
    first, *steps = (replace(step, gives="") for step in responding(at))
    opening = rf"Il termine ${term_formula(w, term)}$ ha pulsazione $\omega = {w(term.frequency)}$."
    steps.insert(0, replace(first, text=f"{w.step(opening).text} {first.text}"))
    if not at.response:
        return [*steps, w.step("Il sistema ha uno zero a questa pulsazione: il termine non arriva in uscita.")], ""
    if at.response.is_symbolic:
        return steps, tail(w, outputs.through(given.transform, term.modes), "")
    size, angle, bars = modulus(at.response), argument(at.response), rf"\left|{at.label}\right|"
    sizes = " = ".join(dict.fromkeys([bars, size_of(w, at.response), w(size)]))
    angles = " = ".join(dict.fromkeys([rf"\theta{w.bracket(w(term.frequency))}", angle_of(w, at.response), w(angle)]))
    text = "L'ampiezza si moltiplica per il modulo, e alla fase si somma quella del sistema."
    steps.append(w.step(text, rf"{sizes},\quad {angles}", asks=how_much(bars, size)))
    return steps, term_formula(w, replace(term, amplitude=term.amplitude * size, phase=term.phase + angle))


def _power(problem: Driven, modes: Modes) -> tuple[list[Step], str]:
    """The terms of one base that are no plain sinusoid."""
    w, H, steps = problem.w, problem.H, []
    for base, poly in modes.terms.items():
        label, value = f"{H.name}{w.bracket(w(base))}", H.transform.ratio(base)
        text = f"Il termine ${tail(w, Modes([(base, poly)]), '')}$"
        text += " è costante: esce" if base == 1 and not poly.degree else f" è una potenza di ${w(base)}$: esce"
        text += f" moltiplicato per ${label}$."
        if poly.degree:
            text = (
                f"Per il termine ${tail(w, Modes([(base, poly)]), '')}$ usiamo che $p^n$ dà $H(p)\\, p^n$, e che ogni "
                f"fattore $n$ equivale ad applicare $p\\, d/dp$; qui $p = {w(base)}$."
            )
        literal = evaluating(w, H.given.X.whole, base, H.form.delays)[0] * (base not in H.whole.common)
        steps.append(w.step(text, label, literal, w(value), asks=how_much(label, value)))
    found = outputs.through(H.transform, modes)
    return steps, tail(w, found, "") * bool(found)


def _term_by_term(problem: Driven, modes: Modes, name: str, gives: str) -> Iterator[Step]:
    w, terms, rest = problem.w, [], modes
    waves = [each for each in real_form(modes) if each.wave and each.base == 1 and not each.power]
    waves = waves if problem.H.transform.ratio.is_real else []
    for wave in waves:
        rest += wave.modes * -ONE
    for steps, written in (_power(problem, rest), *(_sinusoid(problem, each) for each in waves)):
        yield from steps
        terms.append(written)
    y = Sequence.everywhere(outputs.through(problem.H.transform, modes))
    text = "Sommiamo i contributi." if len(modes.terms) > 1 + len(waves[:1]) else "Scriviamo l'uscita."
    plain = w(y) if any(each.is_symbolic for poly in y.right.terms.values() for each in poly.coefficients) else ""
    yield w.step(
        text, f"{name}(n)", w.sum(terms), plain, asks=[Question(f"Qual è ${name}(n)$?", "sequence", y)], gives=gives
    )


def _steady(problem: Driven) -> Iterator[Step]:
    w, H = problem.w, problem.H
    yield from H.transforming(w)
    modes = outputs.lasting(H.transform, problem.x.value)
    is_known = not any(radius.is_symbolic for radius in H.transform.roc.floors + H.transform.roc.ceilings)
    text = f"{'La' if is_known else 'Se la'} ROC ${w(H.transform.roc)}$ contiene la circonferenza unitaria"
    text += f"{':' if is_known else ','} il sistema è stabile, e il transitorio si estingue."
    yield w.step(text + " Si estingue anche l'ingresso." * (not modes), lesson=12)
    yield from _term_by_term(problem, modes, "y_r", "y")


def _by_transforms(problem: Driven, x: Sequence) -> Iterator[Step]:
    w, H = problem.w, problem.H
    posed = problem.x if x == problem.x.value else PosedSequence(x, (x,), w(x), problem.x.form, problem.x.name)
    h = H.given.x
    task = convolution.Convolution(posed, PosedSequence(h, (h,), "", H.form, H.name.lower()), system=H)
    yield from convolution.PRODUCT.worked(task)


def _output(problem: Driven) -> Iterator[Step]:
    w, H, x = problem.w, problem.H, problem.x.value
    yield from H.transforming(w)
    endless = outputs.everlasting(x)
    rest = x - Sequence.everywhere(endless) if endless else x
    if not endless:
        yield from _by_transforms(problem, x)
        return
    text = (
        f"Il termine ${tail(w, endless, '')}$ vale per ogni $n$ e non ha trasformata: lo "
        f"trattiamo con i valori di ${H.image}$."
    )
    yield w.step(text + f" Del resto, ${w(rest)}$, ci occupiamo dopo." * bool(rest), lesson=12)
    yield from _term_by_term(problem, endless, "y_r" if rest else "y", "y" * (not rest))
    if rest:
        *steps, last = _by_transforms(problem, rest)
        yield replace(steps[0], text=w.step(f"Ora l'ingresso è soltanto ${w(rest)}$.").text + f" {steps[0].text}")
        yield from (replace(step, gives="") for step in (*steps[1:], last))
        yield w.step(
            "L'uscita completa è la somma delle due.", "y_{tot}(n)", _in_two(problem, rest, endless), gives="y"
        )


def _in_two(problem: Driven, rest: Sequence, endless: Modes) -> str:
    w, system = problem.w, problem.H.transform
    lasting = outputs.through(system, endless)
    return w.sum([w(outputs.output(system, rest)), tail(w, lasting, "") * bool(lasting)])


def _has_product(problem: Driven) -> bool:
    """Whether the part of the input that does not last for ever shares a ROC with the system."""
    x = problem.x.value
    try:
        return bool(problem.H.transform.roc & forward(x - Sequence.everywhere(outputs.everlasting(x))).roc)
    except NoTransformError:
        return False


def _by_halves(problem: Driven) -> Iterator[Step]:
    w, x, H = problem.w, problem.x.value, problem.H
    halves = {"y_1": x.causal_part(), "y_2": x - x.causal_part()}
    text = "Ingresso e sistema non hanno una ROC comune: dividiamo l'ingresso in"
    yield w.step(f"{text} {joined(f'${w(each)}$' for each in halves.values())}, e convolviamo ogni metà con $h(n)$.")
    for name, half in halves.items():
        yield w.step(f"La risposta a ${w(half)}$.", f"{name}(n)", w(outputs.output(H.transform, half)))
    yield w.step("Sommiamo.", "y(n)", w(outputs.output(H.transform, x)), gives="y")


STEADY = [Method("frequencies", "una frequenza alla volta", 12, _steady)]
OUTPUT = [
    Method("product", "prodotto delle trasformate", 7, _output, _has_product),
    Method("halves", "ingresso diviso in due", 7, _by_halves, lambda problem: not _has_product(problem)),
]
