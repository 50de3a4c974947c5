"""A difference equation solved with the unilateral transform."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.equation import shift_operator
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.recurrence import GeneralSolution, InitialValueProblem, Solution, carried, extended
from zcourse.engine.algebra.roc import outermost
from zcourse.engine.scalars.number import ONE, Number
from zcourse.notation.italian import joined
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.ratio_text import in_z, powers, signal, signal_sum
from zcourse.notation.writing.sequence_text import index, tail, term_factors
from zcourse.steps import checks, inversion
from zcourse.steps.choice import Method, solved
from zcourse.steps.factoring import solving
from zcourse.steps.fractions import LETTERS
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform


@dataclass(frozen=True)
class Recurrence:
    """An equation with its input and initial values."""

    y: Solution
    form: Form
    delays: bool = False
    """Whether partial fractions are to be in powers of z⁻¹."""
    taken: str = ""
    """The letters that the free response's coefficients have used."""

    @cached_property
    def w(self) -> Pen:
        """The pen for this problem."""
        return Pen(replace(self.form, delays=False, braces=False, factors=()))

    @property
    def name(self) -> str:
        """The unknown's letter."""
        return signal(self.w, self.y.equation.unknown)

    @property
    def capital(self) -> str:
        """Its transform's."""
        return self.name.upper()


def _values(w: Pen, name: str, values: Mapping[int, Number]) -> str:
    return joined(f"${name}({at}) = {w(value)}$" for at, value in sorted(values.items(), key=lambda item: abs(item[0])))


def _rule(w: Pen, name: str, image: str, shift: int) -> str:
    indices = range(shift) if shift > 0 else range(-1, shift - 1, -1)
    extra = (("-" if shift > 0 else "") + w.product(ONE, [w.power("z", shift - k), f"{name}({k})"]) for k in indices)
    return rf"${name}({index(shift)}) \leftrightarrow {w.sum([w.product(ONE, [w.power('z', shift), image]), *extra])}$"


def shifted_terms(w: Pen, side: Mapping[int, Number], known: Mapping[int, Number], image: str) -> list[str]:
    """The transform of each term c·y(n + k), with its initial values."""
    terms = []
    for shift, c in sorted(side.items(), reverse=True):
        extra = [(k, value) for k, value in sorted(carried(shift, known).items(), reverse=shift > 0) if value]
        body = w.sum([w.product(ONE, [w.power("z", shift), image]), powers(w, extra) if extra else ""])
        terms.append(w.product(c, [rf"\left[{body}\right]" if extra else body]))
    return terms


def _transforming(task: Recurrence, problem: InitialValueProblem, image: str) -> Iterator[Step]:
    """From the equation to one with the transform collected on the left."""
    w, name, y, outputs = task.w, task.name, task.y, problem.equation.outputs
    if problem.equation.outputs != y.equation.outputs or (
        problem is y.problem and any(at not in y.initial and value for at, value in problem.known.items())
    ):
        text = r"Scriviamo l'equazione in modo che valga per $n \ge 0$."
        if derived := {at: value for at, value in problem.known.items() if at not in y.initial}:
            text += f" Dall'equazione stessa segue {_values(w, name, derived)}."
        yield w.step(text, w.sum(signal_sum(w, name, outputs)), w(problem.drive), suffix=r"n \ge 0")
    drive, shifts = forward(problem.drive).ratio, sorted(filter(None, outputs), key=abs)
    terms = shifted_terms(w, outputs, problem.known, image)
    known = "il sistema parte da riposo" if y.at_rest else _values(w, name, problem.known)
    word = "dell'anticipo" if shifts and shifts[-1] > 0 else "del ritardo"
    text = f"Regola {word}: {joined(_rule(w, name, image, k) for k in shifts)}; qui {known}. " if shifts else ""
    if drive:
        text += rf"Per $n \ge 0$ il termine noto è ${w(problem.drive)}$, e ha trasformata ${w(drive)}$. "
    yield w.step(f"{text}Trasformiamo l'equazione.", w.sum(terms), w(drive))
    if len(terms) > 1 or problem.memory:
        characteristic = w.product(ONE, [w.factor(powers(w, sorted(outputs.items(), reverse=True))), image])
        text = f"Raccogliamo ${image}$" + " e portiamo a destra i termini delle condizioni iniziali" * bool(
            problem.memory
        )
        right = w.sum(w(part) for part in (problem.memory, drive) if part)
        asks = [Question(f"Raccolta ${image}$, che cosa resta a destra dell'uguale?", "ratio", problem.memory + drive)]
        yield w.step(f"{text}.", characteristic, right, asks=asks)


def _characteristic(task: Recurrence, problem: InitialValueProblem) -> tuple[Factored, list[Step]]:
    """1 over the polynomial that multiplies Y(z), with real roots split; and how they were found."""
    whole = Factored.whole(shift_operator(problem.equation.outputs)) ** -1
    steps = [step for poly, _ in whole.below for step in solving(task.w, poly, "del polinomio caratteristico")]
    return whole.with_poles(whole.poles) if all(pole.is_real for pole in whole.poles) else whole, steps


def _inverting(task: Recurrence, Y: Factored, name: str) -> Iterator[Step]:
    X = PosedRatio.of(Y, task.w.form, name)
    yield from solved(
        inversion.METHODS, GivenTransform(X, outermost(Y.ratio), delays=task.delays, inner=True, taken=task.taken)
    )


def _solving(task: Recurrence, problem: InitialValueProblem, capital: str) -> Iterator[Step]:
    w, image = task.w, f"{capital}(z)"
    yield from _transforming(task, problem, image)
    divisor, roots = _characteristic(task, problem)
    yield from roots if all(pole.is_real for pole in divisor.poles) else ()
    parts = [part for part in (problem.memory, forward(problem.drive).ratio) if part]
    if not parts:
        yield w.step("A destra resta zero, quindi la soluzione è nulla.", f"{capital[0].lower()}{capital[1:]}(n)", "0")
        return
    top = parts[0] + parts[1] if len(parts) == 2 else parts[0]
    Y = Factored.of(top) * divisor
    together = w.over_one_denominator(parts) if len(parts) == 2 else ""
    text = (
        f"Ricaviamo ${image}$, con tutto a un solo denominatore. La trasformata è unilatera: ogni termine sarà destro."
    )
    literal = w.times(w(divisor), together or w(top)) if together or top != Ratio.constant(ONE) else ""
    if not together and not Factored.of(top).below:
        literal = w.frac(w(top), w(divisor**-1))
    yield w.step(text, image, literal, w(Y))
    yield from _inverting(task, Y, capital)


def _check(task: Recurrence) -> Iterator[Step]:
    """Run the equation itself for the first samples that were not given."""
    w, name, y, problem = task.w, task.name, task.y, task.y.problem
    outputs = problem.equation.outputs
    lead, first = max(outputs), max(problem.known, default=-1) + 1
    iterated = extended(problem.equation, problem.drive, problem.known, min(first, 0), first + 1)
    said = []
    for at in (first, first + 1):
        if not y.is_approximate and y.at(at) != iterated[at]:
            raise ArithmeticError(f"the solution of {problem.equation} disagrees with iteration")
        past = [
            (-c / outputs[lead], iterated[at - lead + k]) for k, c in sorted(outputs.items(), reverse=True) if k != lead
        ]
        drive = problem.drive.at(at - lead) / outputs[lead]
        literal = w.sum([*(w.polynomial_at([(1, c)], w(value)) for c, value in past), w(drive) if drive else ""])
        said.append("$" + " = ".join(dict.fromkeys([f"{name}({at})", literal, w(iterated[at])])) + "$")
    text = f"Controllo: l'equazione dà {joined(said)}, come la nostra formula."
    yield w.step(text, r",\quad ".join(checks.sample(w, y, name, at) for at in (first, first + 1)))


def from_zero_on(n: str, step: Step, gives: str) -> Step:
    """A step that ends in a solution. It holds for n ≥ 0: times u(n), it would deny the initial conditions."""
    ungated = (each.replace(rf"\, u({n})", "").replace(f"u({n})", "1") for each in step.chain)
    ungated = (re.sub(r"^\\left\[((?:[^\[\]]|\[[^\[\]]*\])*)\\right\]$", r"\1", each) for each in ungated)
    return replace(step, chain=tuple(ungated), suffix=rf"{n} \ge 0", gives=gives)


def _as_a_whole(task: Recurrence) -> Iterator[Step]:
    *steps, last = _solving(task, task.y.problem, task.capital)
    yield from (*steps, from_zero_on(task.form.index, replace(last, left=task.w.form.lettered(f"{task.name}(n)")), "y"))
    yield from _check(task)


def _in_two_parts(task: Recurrence) -> Iterator[Step]:
    w, y, name = task.w, task.y, task.name
    labels = {"free": task.capital[0] + r"_\ell", "forced": f"{task.capital[0]}_f"}
    words = {"free": "libera", "forced": "forzata"}
    problems = {"free": y.free_problem, "forced": y.forced_problem}
    is_direct = not y.forced_problem.memory and y.free_problem.memory == y.problem.memory
    if is_direct:
        yield from _transforming(task, y.problem, f"{task.capital}(z)")
        divisor, roots = _characteristic(task, y.problem)
        yield from roots if all(pole.is_real for pole in divisor.poles) else ()
        tops = {"free": y.problem.memory, "forced": forward(y.problem.drive).ratio}
        images = {part: Factored.of(top) * divisor for part, top in tops.items()}
        text = (
            "Dividiamo, tenendo separati i due termini: "
            f"il primo, ${labels['free']}(z)$, viene dalle condizioni iniziali e dà "
            "la **risposta libera**; "
            f"il secondo, ${labels['forced']}(z)$, viene dall'ingresso e dà la **risposta forzata**."
        )
        yield w.step(text, f"{task.capital}(z)", w.sum(w(each) if each.gain else "0" for each in images.values()))
    for part, label in labels.items():
        if not getattr(y, part):
            why = "Le condizioni iniziali non danno alcun termine." if part == "free" else "Non c'è ingresso."
            steps = [w.step(why, f"{label[0].lower()}{label[1:]}(n)", "0")]
        elif is_direct:
            steps = list(_inverting(task, images[part], label))
        else:
            steps = list(_solving(task, problems[part], label))
        task = replace(task, taken="".join(step.left[0] for step in steps if step.left[:1] in set(LETTERS)))
        steps[-1] = from_zero_on(task.form.index, steps[-1], part)
        steps[0] = replace(steps[0], text=f"Risposta {words[part]}. {steps[0].text}")
        yield from steps
    together = w.sum(f"{label[0].lower()}{label[1:]}(n)" for label in labels.values())
    yield from_zero_on(
        task.form.index, w.step("La soluzione è la somma delle due risposte.", f"{name}(n)", together, w(y)), "y"
    )
    yield from _check(task)


def _with_regime(task: Recurrence) -> Iterator[Step]:
    w, y, name = task.w, task.y, task.name
    yield from _as_a_whole(task)
    fading = f"quelli dei poli {w.listed(y.transient.right.terms)}, di modulo minore di $1$"
    fading = fading.replace("quelli dei poli", "quello del polo") if len(y.transient.right.terms) == 1 else fading
    text = "Il **transitorio** è fatto dei termini che tendono a zero" + (f": {fading}." if y.transient.right else ".")
    yield from_zero_on(task.form.index, w.step(text, f"{name[0]}_t(n)", w(y.transient)), "transient")
    text = "Quello che resta è la **risposta a regime**, che non dipende dalle condizioni iniziali."
    yield from_zero_on(task.form.index, w.step(text, f"{name[0]}_r(n)", w(y.steady)), "steady")


def _in_general(task: Recurrence) -> Iterator[Step]:
    w, y = task.w, task.y
    assert isinstance(y, GeneralSolution)
    divisor, roots = _characteristic(task, y.problem)
    text = "Senza condizioni iniziali cerchiamo tutte le soluzioni. Una potenza $z^n$ risolve l'equazione omogenea"
    yield w.step(
        f"{text} se $z$ annulla il polinomio caratteristico ${in_z(w, (replace(divisor, shift=0) ** -1).ratio.num)}$."
    )
    yield from roots
    modes = [w.product(ONE, term_factors(w, term)) for term in y.modes]
    text = (
        f"Le radici sono {w.roots(divisor.poles)}."
        if y.equation.order > 1
        else f"La radice è {w.roots(divisor.poles)}."
    )
    text += " Una radice multipla dà anche le sue potenze moltiplicate per $n$, $n^2$…" * any(t.power for t in y.modes)
    text += " Una coppia coniugata dà un coseno e un seno." * any(term.wave for term in y.modes)
    yield w.step(f"{text} I modi sono dunque {joined(f'${each}$' for each in modes)}.")
    if y.particular:
        text = "Una soluzione particolare è la risposta a riposo, privata dei termini che sono modi."
        yield from_zero_on(task.form.index, w.step(text, f"{task.name[0]}_p(n)", w(y.particular)), "")
    terms = [w.product(ONE, [f"C_{{{at}}}", each * (each != "1")]) for at, each in enumerate(modes, 1)]
    whole = w.sum(
        [*terms, (w(y.particular) if y.particular.start else tail(w, y.particular.right, "")) * bool(y.particular)]
    )
    text = "Ogni modo ha una costante arbitraria, che le condizioni iniziali fisserebbero."
    yield w.step(text, f"{task.name}(n)", whole, suffix=r"n \ge 0", gives="y")


GENERAL = Method("general", "soluzione generale", 14, _in_general)
WITH_REGIME = Method("transient_and_steady", "transitorio e regime", 14, _with_regime)
IN_TWO_PARTS = Method("free_and_forced", "risposta libera e risposta forzata", 14, _in_two_parts)
METHODS = [Method("total", "soluzione completa", 14, _as_a_whole), IN_TWO_PARTS]


def methods_for(y: Solution) -> list[Method[Recurrence]]:
    """Those that give the whole solution."""
    return [GENERAL] if isinstance(y, GeneralSolution) else METHODS
