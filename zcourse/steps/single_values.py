"""Single numbers of a sequence, from its transform: a sample, its limit, its sum and its energy."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from zcourse.engine.algebra import operations
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import formula
from zcourse.engine.algebra.real_form import Term
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import in_reading_order
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import plural
from zcourse.notation.step import Question, Step, how_much
from zcourse.notation.writing.ratio_text import in_z
from zcourse.notation.writing.sequence_text import index
from zcourse.steps import at_sight, checks, inversion
from zcourse.steps.choice import Method, solved
from zcourse.steps.factoring import finding_poles, lowest_terms
from zcourse.steps.problems import GivenTransform


def substituted(problem: GivenTransform, point: Number) -> str:
    """The function as it was given, with a number in place of z."""
    w, delays = problem.w, problem.X.form.delays
    return w.sum(w.at(term, w(point.reciprocal() if delays else point), delays) for term in problem.X.terms)


def _initial(problem: GivenTransform) -> Iterator[Step]:
    w, ratio, left = problem.w, problem.X.ratio, f"{problem.name}(0)"
    # The denominator keeps the first coefficient that it was given.
    scale, order = problem.X.lead, ratio.den.degree
    top, bottom = (in_z(w, poly * scale, -order) for poly in (ratio.num, ratio.den))
    text = "La sequenza è causale, quindi vale il teorema del valore iniziale:"
    text += rf" ${left} = \lim_{{z \to \infty}} {problem.image}$."
    text += (
        f" Dividiamo numeratore e denominatore per ${w.power('z', order)}$."
        if order and not problem.X.form.delays
        else ""
    )
    yield w.step(text, problem.image, w.frac(top, bottom))
    value = operations.initial_value(problem.transform)
    text = r"Per $z \to \infty$ le potenze di $z^{-1}$ tendono a zero, e restano i termini costanti."
    yield w.step(text, left, w.frac(w(value * scale), w(scale)), w(value), asks=how_much(left, value), gives="value")


def _final(problem: GivenTransform) -> Iterator[Step]:
    w, whole = problem.w, lowest_terms(problem.X)
    yield from finding_poles(w, problem.X)
    poles = dict(whole.poles)
    if has_step := ONE in poles:
        poles[ONE] -= 1
    poles = {pole: count for pole, count in poles.items() if count}
    reduced = whole.with_poles(poles) * Factored(above=() if has_step else ((Poly([-ONE, ONE]), 1),))
    left = f"(z-1)\\, {problem.image}"
    outside = [pole for pole, _ in in_reading_order(poles) if not operations.decays(pole)]
    text = f"Il teorema del valore finale vale se i poli di ${left}$ hanno tutti modulo minore di $1$."
    asks = [Question("Il teorema del valore finale si può applicare?", "yes", not outside)]
    links = w.times("(z-1)", w(whole.with_poles(whole.poles), False)), w(reduced, False)
    yield w.step(text, left, *links, asks=asks)
    if outside:
        pole = outside[-1]
        grows = modulus(pole) != 1 or whole.poles[pole] > 1
        how = (
            "diverge"
            if pole == modulus(pole)
            else f"oscilla {'con ampiezza crescente' if grows else 'senza smorzarsi'}"
        )
        yield w.step(
            f"Il polo ${w(pole)}$ ha modulo ${w(modulus(pole))}$, che non è minore di $1$: il teorema non si applica. "
            f"Quel polo dà a ${problem.name}(n)$ un termine che {how}, quindi **non esiste un limite finito**."
        )
        return
    value, limit = reduced.ratio(ONE), rf"\lim_{{n \to \infty}} {problem.name}(n)"
    text = f"Qui {w.the_roots(poles)}, quindi l'ipotesi è soddisfatta: poniamo $z = 1$."
    yield w.step(text, limit, w.at(reduced, "1"), w(value), asks=how_much(limit, value), gives="value")


def _sum(problem: GivenTransform) -> Iterator[Step]:
    w, left = problem.w, rf"\sum_{{n=-\infty}}^{{\infty}} {problem.name}(n)"
    if not problem.transform.is_stable:
        yield w.step(f"Il punto $z = 1$ non sta nella ROC ${w(problem.roc)}$: **la serie non converge**.")
        return
    text = f"Per $z = 1$ la definizione diventa la somma dei campioni, e il punto sta nella ROC ${w(problem.roc)}$."
    yield w.step(text, left, f"{problem.X.name}(1)")
    value = problem.X.ratio(ONE)
    parts = w.sum(w(term.ratio(ONE)) for term in problem.X.terms if ONE not in term.ratio.poles)
    links = [substituted(problem, ONE), parts] * all(ONE not in term.poles for term in problem.X.terms)
    yield w.step("Sostituiamo.", f"{problem.X.name}(1)", *links, w(value), asks=how_much(left, value), gives="value")


def _energy(problem: GivenTransform) -> Iterator[Step]:
    w, x, name = problem.w, problem.x, problem.name
    yield from solved(inversion.METHODS, replace(problem, inner=not at_sight.TABLE.applies(problem)))
    value, square = operations.energy(x), x * x.conjugate()
    if value is None:
        yield w.step("I campioni non tendono a zero, quindi **l'energia è infinita**.")
        return
    series, sums = [w(c) for c in square.middle.values()], [w(c) for c in square.middle.values()]
    for modes, first in ((square.right, square.start), (square.left.mirrored(), 1 - square.stop)):
        for base, poly in modes.delayed(-first).terms.items():
            for power, c in ((k, c) for k, c in enumerate(poly.coefficients) if c):
                series.append(w.product(c, [r"\sum_{m=0}^{\infty}", w.power("m", power), w.power(w(base), "m")]))
                total = formula(Sequence({}, right=Term(ONE, power, base).modes))(ONE)
                sums.append(w.times(w(c), w(total)) if power else w.frac(w(c), w.sum(["1", w(-base)])))
    shifts = [f"$m = {index(-square.start)}$"] * bool(square.right) + [f"$m = {index(square.stop - 1, '-n')}$"] * bool(
        square.left
    )
    text = "Sommiamo i quadrati dei moduli."
    rest = plural(len(series) - len(square.middle), "resta una serie geometrica", "restano serie geometriche")
    if shifts == ["$m = n$"]:
        text += f" Chiamando $m$ l'indice, {rest}."
    elif shifts:
        text += f" Con {' a destra e '.join(shifts)}{' a sinistra' * (len(shifts) > 1)} {rest}."
    definition = rf"\sum_{{n=-\infty}}^{{\infty}} \left|{name}(n)\right|^2"
    yield w.step(text, "E", definition, w.sum(series), w.sum(sums), w(value), asks=how_much("E", value), gives="value")


def _sample(problem: tuple[GivenTransform, int]) -> Iterator[Step]:
    X, n = problem
    yield from (replace(step, gives="") for step in solved(inversion.METHODS, X))
    left, *links = checks.sample(X.w, X.x, X.name, n).split(" = ")
    yield X.w.step(f"Poniamo $n = {n}$.", left, *links, asks=how_much(left, X.x.at(n)), gives="value")


SAMPLE = [Method("closed_form", "dalla forma chiusa", 1, _sample)]
INITIAL = [Method("theorem", "teorema del valore iniziale", 13, _initial)]
FINAL = [Method("theorem", "teorema del valore finale", 13, _final)]
SUM = [Method("definition", "definizione in z = 1", 1, _sum)]
ENERGY = [Method("series", "somma dei quadrati", 3, _energy)]
