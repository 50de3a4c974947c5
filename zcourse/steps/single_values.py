"""Single numbers of a sequence, from its transform: a sample, its limit, its sum and its energy."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from zcourse.engine.algebra import operations
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.ratio import linear_factors
from zcourse.engine.algebra.real_form import Term
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import in_reading_order
from zcourse.engine.scalars.number import ONE
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import plural
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import in_z
from zcourse.notation.writing.sequence_text import index
from zcourse.steps import at_sight, checks, inversion, table_of_pairs
from zcourse.steps.choice import Method, solved
from zcourse.steps.factoring import find_poles, lowest_terms
from zcourse.steps.guided_questions import how_much
from zcourse.steps.problems import GivenTransform


def _initial(problem: GivenTransform) -> Iterator[Step]:
    """Find x(0) by the initial value theorem."""
    w, ratio, left = problem.w, problem.X.ratio, f"{problem.name}(0)"
    # The denominator keeps the first coefficient that it was given.
    scale, order = problem.X.lead, ratio.den.degree
    top, bottom = (in_z(w, poly * scale, -order) for poly in (ratio.num, ratio.den))
    text = (
        "La sequenza è causale, quindi vale il teorema del valore iniziale: "
        rf"${left} = \lim_{{z \to \infty}} {problem.image}$."
    )
    if order and not problem.X.form.delays:
        text += f" Dividiamo numeratore e denominatore per ${w.power('z', order)}$."
    yield w.step(text, problem.image, w.frac(top, bottom))
    value = operations.initial_value(problem.transform)
    text = r"Per $z \to \infty$ le potenze di $z^{-1}$ tendono a zero, e restano i termini costanti."
    yield w.step(text, left, w.frac(w(value * scale), w(scale)), w(value), asks=how_much(left, value), gives="value")


def _final(problem: GivenTransform) -> Iterator[Step]:
    """Find the limit of x(n) by the final value theorem, or show that the theorem does not apply."""
    w, whole = problem.w, lowest_terms(problem.X)
    yield from find_poles(w, problem.X)
    # The factor z - 1 cancels one pole at 1, or else stays in the numerator.
    poles = Counter(whole.poles) - Counter([ONE])
    reduced = whole.with_poles(poles)
    if ONE not in whole.poles:
        reduced *= Factored(above=linear_factors({ONE: 1}))
    left = f"(z-1)\\, {problem.image}"
    outside = [pole for pole, _ in in_reading_order(poles) if not operations.decays(pole)]
    text = f"Il teorema del valore finale vale se i poli di ${left}$ hanno tutti modulo minore di $1$."
    asks = [Question("Il teorema del valore finale si può applicare?", "yes", not outside)]
    links = w.times("(z-1)", w(whole.with_poles(whole.poles), False)), w(reduced, False)
    yield w.step(text, left, *links, asks=asks)
    if outside:
        pole = outside[-1]
        if pole == modulus(pole):
            how = "diverge"
        elif modulus(pole) != 1 or whole.poles[pole] > 1:
            how = "oscilla con ampiezza crescente"
        else:
            how = "oscilla senza smorzarsi"
        yield w.step(
            f"Il polo ${w(pole)}$ ha modulo ${w(modulus(pole))}$, che non è minore di $1$: il teorema non si applica. "
            f"Quel polo dà a ${problem.name}(n)$ un termine che {how}, quindi **non esiste un limite finito**."
        )
        return
    value, limit = reduced.ratio(ONE), rf"\lim_{{n \to \infty}} {problem.name}(n)"
    text = f"Qui {w.the_poles(poles)}, quindi l'ipotesi è soddisfatta: poniamo $z = 1$."
    yield w.step(text, limit, w.at(reduced, ONE), w(value), asks=how_much(limit, value), gives="value")


def _sum(problem: GivenTransform) -> Iterator[Step]:
    """Find the sum of the samples as X(1), if z = 1 is in the ROC."""
    w, left = problem.w, rf"\sum_{{n=-\infty}}^{{\infty}} {problem.name}(n)"
    if not problem.transform.is_stable:
        yield w.step(f"Il punto $z = 1$ non sta nella ROC ${w(problem.roc)}$: **la serie non converge**.")
        return
    text = f"Per $z = 1$ la definizione diventa la somma dei campioni, e il punto sta nella ROC ${w(problem.roc)}$."
    yield w.step(text, left, f"{problem.X.name}(1)")
    value, terms, links = problem.X.ratio(ONE), problem.X.terms, []
    if not any(ONE in term.poles for term in terms):
        literal = w.sum(w.at(term, ONE, w.form.delays) for term in terms)
        links = [literal, w.sum(w(term.ratio(ONE)) for term in terms)]
    yield w.step("Sostituiamo.", f"{problem.X.name}(1)", *links, w(value), asks=how_much(left, value), gives="value")


def _change_of_index(square: Sequence, count: int) -> str:
    """Say which index m makes the tails of `square` into `count` geometric series; "" if it has no tails."""
    remain = plural(count, "resta una serie geometrica", "restano serie geometriche")
    right, left = f"$m = {index(-square.start)}$", f"$m = {index(square.stop - 1, '-n')}$"
    if square.right and square.left:
        return f" Con {right} a destra e {left} a sinistra {remain}."
    if square.left:
        return f" Con {left} {remain}."
    if square.right:
        return f" Con {right} {remain}." if square.start else f" Chiamando $m$ l'indice, {remain}."
    return ""


def _energy(problem: GivenTransform) -> Iterator[Step]:
    """Invert, and add up the squared moduli of the samples as geometric series."""
    w, x, name = problem.w, problem.x, problem.name
    yield from solved(inversion.METHODS, replace(problem, is_nested=not at_sight.TABLE.applies(problem)))
    value, square = operations.energy(x), x * x.conjugate()
    if value is None:
        yield w.step("I campioni non tendono a zero, quindi **l'energia è infinita**.")
        return
    isolated, series, sums = list(map(w, square.middle.values())), [], []
    for modes, first in ((square.right, square.start), (square.left.mirrored(), 1 - square.stop)):
        for base, poly in modes.delayed(-first).terms.items():
            for power, c in enumerate(poly.coefficients):
                if c:
                    series.append(w.product(c, [r"\sum_{m=0}^{\infty}", w.power("m", power), w.exponential(base, "m")]))
                    total = table_of_pairs.row_transform(Term(ONE, power, base))(ONE)
                    sums.append(w.times(w(c), w(total)) if power else w.frac(w(c), w.one_minus(base)))
    text = "Sommiamo i quadrati dei moduli." + _change_of_index(square, len(series))
    links = rf"\sum_{{n=-\infty}}^{{\infty}} \left|{name}(n)\right|^2", w.sum(isolated + series), w.sum(isolated + sums)
    yield w.step(text, "E", *links, w(value), asks=how_much("E", value), gives="value")


def _sample(problem: tuple[GivenTransform, int]) -> Iterator[Step]:
    """Invert, and work out one sample from the formula."""
    X, n = problem
    yield from (replace(step, gives="") for step in solved(inversion.METHODS, X))
    left, links = f"{X.name}({n})", checks.sample_links(X.w, X.x, n)
    yield X.w.step(f"Poniamo $n = {n}$.", left, *links, asks=how_much(left, X.x.at(n)), gives="value")


SAMPLE = [Method("closed_form", "dalla forma chiusa", 1, _sample)]
INITIAL = [Method("theorem", "teorema del valore iniziale", 13, _initial)]
FINAL = [Method("theorem", "teorema del valore finale", 13, _final)]
SUM = [Method("definition", "definizione in z = 1", 1, _sum)]
ENERGY = [Method("series", "somma dei quadrati", 3, _energy)]
