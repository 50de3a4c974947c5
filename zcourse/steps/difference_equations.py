"""A difference equation solved with the unilateral transform."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.equation import shift_operator
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.recurrence import (
    GeneralSolution,
    InitialValueProblem,
    Solution,
    initial_terms,
    run_recursion,
)
from zcourse.engine.algebra.roc import outermost
from zcourse.engine.scalars.number import ONE, Number
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step, Steps
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.ratio_text import in_z, powers, signal, signal_sum
from zcourse.notation.writing.sequence_text import index, tail, term_factors
from zcourse.steps import checks, inversion
from zcourse.steps.choice import Method, solved
from zcourse.steps.factoring import find_roots
from zcourse.steps.fractions import LETTERS
from zcourse.steps.pen import Pen, equalities, in_dollars, lower_first
from zcourse.steps.problems import GivenTransform


@dataclass(frozen=True)
class Recurrence:
    """The problem of solving a difference equation, held as its solution `y`, which knows its own data."""

    y: Solution
    form: Form
    delays: bool = False
    """Whether partial fractions are to be in powers of z⁻¹."""
    used_letters: str = ""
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
        """The letter of the unknown's transform."""
        return self.name.upper()


def _listed_values(w: Pen, name: str, values: Mapping[int, Number]) -> str:
    """List the values of a sequence in a sentence, from the origin outwards."""
    return joined(f"${name}({at}) = {w(value)}$" for at, value in sorted(values.items(), key=lambda item: abs(item[0])))


def _shift_rule(w: Pen, name: str, image: str, shift: int) -> str:
    """Write the pair of the unilateral transform for name(n + shift)."""
    indices = range(shift) if shift > 0 else range(-1, shift - 1, -1)
    extra = (("-" if shift > 0 else "") + w.product(ONE, [w.power("z", shift - k), f"{name}({k})"]) for k in indices)
    return rf"${name}({index(shift)}) \leftrightarrow {w.sum([w.product(ONE, [w.power('z', shift), image]), *extra])}$"


def shifted_terms(w: Pen, side: Mapping[int, Number], known: Mapping[int, Number], image: str) -> list[str]:
    """Write the transform of each term c·y(n + k) of `side`, with the `known` values that it brings."""
    terms = []
    for shift, c in sorted(side.items(), reverse=True):
        extra = [(k, value) for k, value in sorted(initial_terms(shift, known).items(), reverse=shift > 0) if value]
        body = w.sum([w.product(ONE, [w.power("z", shift), image]), powers(w, extra) if extra else ""])
        terms.append(w.product(c, [w.group(body) if extra else body]))
    return terms


def _restate(task: Recurrence, problem: InitialValueProblem) -> Iterator[Step]:
    """Restate the equation for n ≥ 0, if it had to be shifted or further initial values had to be derived."""
    w, y, outputs = task.w, task.y, problem.equation.outputs
    derived = {at: value for at, value in problem.known.items() if at not in y.initial}
    if outputs != y.equation.outputs or (problem is y.problem and any(derived.values())):
        text = r"Scriviamo l'equazione in modo che valga per $n \ge 0$."
        if derived:
            text += f" Dall'equazione stessa segue {_listed_values(w, task.name, derived)}."
        yield w.step(text, w.sum(signal_sum(w, task.name, outputs)), w(problem.drive), suffix=r"n \ge 0")


def _shift_rules(task: Recurrence, problem: InitialValueProblem, image: str) -> str:
    """State the shift rules that the equation needs, and its initial values; "" if it needs none."""
    w, shifts = task.w, sorted(filter(None, problem.equation.outputs), key=abs)
    if not shifts:
        return ""
    title = "Regola dell'anticipo" if shifts[-1] > 0 else "Regola del ritardo"
    known = "il sistema parte da riposo" if task.y.at_rest else _listed_values(w, task.name, problem.known)
    return f"{title}: {joined(_shift_rule(w, task.name, image, k) for k in shifts)}; qui {known}. "


def _transform_equation(task: Recurrence, problem: InitialValueProblem, image: str) -> Iterator[Step]:
    """Transform the equation, and collect `image` on the left."""
    w, outputs, drive = task.w, problem.equation.outputs, forward(problem.drive).ratio
    yield from _restate(task, problem)
    terms, text = shifted_terms(w, outputs, problem.known, image), _shift_rules(task, problem, image)
    if drive:
        text += rf"Per $n \ge 0$ il termine noto è ${w(problem.drive)}$, e ha trasformata ${w(drive)}$. "
    yield w.step(f"{text}Trasformiamo l'equazione.", w.sum(terms), w(drive))
    if problem.memory:
        text = f"Raccogliamo ${image}$ e portiamo a destra i termini delle condizioni iniziali."
    elif len(terms) > 1:
        text = f"Raccogliamo ${image}$."
    else:
        return
    left = w.product(ONE, [w.factor(powers(w, sorted(outputs.items(), reverse=True))), image])
    right = w.sum(w(part) for part in (problem.memory, drive) if part)
    asks = [Question(f"Raccolta ${image}$, che cosa resta a destra dell'uguale?", "ratio", problem.memory + drive)]
    yield w.step(text, left, right, asks=asks)


def _characteristic(
    task: Recurrence, problem: InitialValueProblem, always: bool = False
) -> tuple[Factored, list[Step]]:
    """Return 1 over the polynomial that multiplies Y(z), and the steps that find its roots.

    It is split into factors if its roots are real. Otherwise it stays whole, and there are no steps unless `always`.
    """
    whole = Factored.whole(shift_operator(problem.equation.outputs)) ** -1
    steps = [step for poly, _ in whole.below for step in find_roots(task.w, poly, "del polinomio caratteristico")]
    if all(pole.is_real for pole in whole.poles):
        return whole.with_poles(whole.poles), steps
    return whole, steps if always else []


def _invert(task: Recurrence, Y: Factored, name: str) -> Steps:
    X = PosedRatio.of(Y, task.w.form, name)
    problem = GivenTransform(X, outermost(Y.ratio), delays=task.delays, is_nested=True, used_letters=task.used_letters)
    return solved(inversion.METHODS, problem)


def _solve(task: Recurrence, problem: InitialValueProblem, capital: str) -> Iterator[Step]:
    """Transform the equation, solve it for the transform called `capital`, and invert that."""
    w, image = task.w, f"{capital}(z)"
    yield from _transform_equation(task, problem, image)
    divisor, roots = _characteristic(task, problem)
    yield from roots
    memory, drive = problem.memory, forward(problem.drive).ratio
    if not memory and not drive:
        yield w.step("A destra resta zero, quindi la soluzione è nulla.", f"{lower_first(capital)}(n)", "0")
        return
    top = memory or drive
    if memory and drive:
        top = memory + drive
        literal = w.times(w(divisor), w.over_one_denominator([memory, drive]))
    elif Factored.of(top).below:
        literal = w.times(w(divisor), w(top))
    else:
        literal = w.frac(w(top), w(divisor**-1))
    Y = Factored.of(top) * divisor
    text = (
        f"Ricaviamo ${image}$, con tutto a un solo denominatore. La trasformata è unilatera: ogni termine sarà destro."
    )
    yield w.step(text, image, literal, w(Y))
    yield from _invert(task, Y, capital)


def _check(task: Recurrence) -> Step:
    """Check the solution against the equation itself, run for the first two samples that were not given."""
    w, name, y, problem = task.w, task.name, task.y, task.y.problem
    (lead, scale), *earlier = sorted(problem.equation.outputs.items(), reverse=True)
    first = max(problem.known, default=-1) + 1
    iterated = run_recursion(problem.equation, problem.drive, problem.known, min(first, 0), first + 1)
    samples = []
    for n in (first, first + 1):
        if not y.is_approximate and y.at(n) != iterated[n]:
            raise ArithmeticError(f"the solution of {problem.equation} disagrees with iteration")
        past = (w.term_at(-c / scale, 1, w(iterated[n - lead + k])) for k, c in earlier)
        literal = w.sum([*past, w.addend(problem.drive.at(n - lead) / scale)])
        samples.append(equalities(f"{name}({n})", literal, w(iterated[n])))
    text = f"Controllo: l'equazione dà {joined(in_dollars(samples))}, come la nostra formula."
    return w.step(text, checks.samples_from_formula(w, y, name, (first, first + 1)))


def from_zero_on(w: Pen, step: Step, gives: str) -> Step:
    """Restate a step that ends in a solution for n ≥ 0, without u(n), which would deny the initial conditions."""
    n = w.form.index
    ungated = (link.replace(rf"\, u({n})", "").replace(f"u({n})", "1") for link in step.chain)
    unbracketed = (re.sub(r"^\\left\[((?:[^\[\]]|\[[^\[\]]*\])*)\\right\]$", r"\1", link) for link in ungated)
    return replace(step, chain=tuple(unbracketed), suffix=rf"{n} \ge 0", gives=gives)


def _as_a_whole(task: Recurrence) -> Iterator[Step]:
    """Solve for the input and the initial conditions together."""
    *steps, last = _solve(task, task.y.problem, task.capital)
    yield from steps
    yield from_zero_on(task.w, replace(last, left=task.form.lettered(f"{task.name}(n)")), "y")
    yield _check(task)


def _in_two_parts(task: Recurrence) -> Iterator[Step]:
    """Find the free and the forced response, and add them."""
    w, y, image = task.w, task.y, f"{task.capital}(z)"
    free, forced = rf"{task.capital[0]}_\ell", f"{task.capital[0]}_f"
    # If the equation's two right-hand terms are those of the two responses, it is transformed once for both.
    images = {}
    if not y.forced_problem.memory and y.free_problem.memory == y.problem.memory:
        yield from _transform_equation(task, y.problem, image)
        divisor, roots = _characteristic(task, y.problem)
        yield from roots
        images[free] = Factored.of(y.problem.memory) * divisor
        images[forced] = Factored.of(forward(y.problem.drive).ratio) * divisor
        text = (
            "Dividiamo, tenendo separati i due termini: "
            f"il primo, ${free}(z)$, viene dalle condizioni iniziali e dà la **risposta libera**; "
            f"il secondo, ${forced}(z)$, viene dall'ingresso e dà la **risposta forzata**."
        )
        yield w.step(text, image, w.sum(w(part) if part.gain else "0" for part in images.values()))
    for gives, title, label, response, problem, why_zero in (
        ("free", "Risposta libera.", free, y.free, y.free_problem, "Le condizioni iniziali non danno alcun termine."),
        ("forced", "Risposta forzata.", forced, y.forced, y.forced_problem, "Non c'è ingresso."),
    ):
        if not response:
            steps = [w.step(why_zero, f"{lower_first(label)}(n)", "0")]
        elif images:
            steps = list(_invert(task, images[label], label))
        else:
            steps = list(_solve(task, problem, label))
        task = replace(task, used_letters="".join(step.left[0] for step in steps if step.left[:1] in set(LETTERS)))
        steps[-1] = from_zero_on(w, steps[-1], gives)
        yield from w.introduced(title, steps)
    both = f"{lower_first(free)}(n) + {lower_first(forced)}(n)"
    yield from_zero_on(w, w.step("La soluzione è la somma delle due risposte.", f"{task.name}(n)", both, w(y)), "y")
    yield _check(task)


def _transient_and_steady(task: Recurrence) -> Iterator[Step]:
    """Solve, and then part the terms that fade from those that last."""
    w, y, name = task.w, task.y, task.name
    yield from _as_a_whole(task)
    text = "Il **transitorio** è fatto dei termini che tendono a zero"
    if poles := y.transient.right.terms:
        which = plural(len(poles), "quello del polo", "quelli dei poli")
        text += f": {which} {w.listed(poles)}, di modulo minore di $1$"
    yield from_zero_on(w, w.step(f"{text}.", f"{name[0]}_t(n)", w(y.transient)), "transient")
    text = "Quello che resta è la **risposta a regime**, che non dipende dalle condizioni iniziali."
    yield from_zero_on(w, w.step(text, f"{name[0]}_r(n)", w(y.steady)), "steady")


def _in_general(task: Recurrence) -> Iterator[Step]:
    """Find the general solution: each mode with an arbitrary constant, plus a particular solution."""
    w, y = task.w, task.y
    assert isinstance(y, GeneralSolution)
    divisor, roots = _characteristic(task, y.problem, always=True)
    yield w.step(
        "Senza condizioni iniziali cerchiamo tutte le soluzioni. Una potenza $z^n$ risolve l'equazione omogenea "
        f"se $z$ annulla il polinomio caratteristico ${in_z(w, (replace(divisor, shift=0) ** -1).ratio.num)}$."
    )
    yield from roots
    modes = [w.product(ONE, term_factors(w, term)) for term in y.modes]
    text = f"{'Le radici sono' if y.equation.order > 1 else 'La radice è'} {w.roots(divisor.poles)}."
    if any(term.power for term in y.modes):
        text += " Una radice multipla dà anche le sue potenze moltiplicate per $n$, $n^2$…"
    if any(term.wave for term in y.modes):
        text += " Una coppia coniugata dà un coseno e un seno."
    yield w.step(f"{text} I modi sono dunque {joined(in_dollars(modes))}.")
    terms = [w.product(ONE, [f"C_{{{at}}}", "" if mode == "1" else mode]) for at, mode in enumerate(modes, 1)]
    if y.particular:
        text = "Una soluzione particolare è la risposta a riposo, privata dei termini che sono modi."
        yield from_zero_on(w, w.step(text, f"{task.name[0]}_p(n)", w(y.particular)), "")
        terms.append(w(y.particular) if y.particular.start else tail(w, y.particular.right))
    text = "Ogni modo ha una costante arbitraria, che le condizioni iniziali fisserebbero."
    yield w.step(text, f"{task.name}(n)", w.sum(terms), suffix=r"n \ge 0", gives="y")


GENERAL = Method("general", "soluzione generale", 14, _in_general)
WITH_REGIME = Method("transient_and_steady", "transitorio e regime", 14, _transient_and_steady)
IN_TWO_PARTS = Method("free_and_forced", "risposta libera e risposta forzata", 14, _in_two_parts)
METHODS = [Method("total", "soluzione completa", 14, _as_a_whole), IN_TWO_PARTS]


def methods_for(y: Solution) -> list[Method[Recurrence]]:
    """Return the methods that give the whole of `y`: the general one, if it has no initial conditions."""
    return [GENERAL] if isinstance(y, GeneralSolution) else METHODS
