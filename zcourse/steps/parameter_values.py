"""The values of a parameter that make a system stable, or that meet a demand."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import outermost
from zcourse.engine.scalars.inequalities import Intervals, in_letter, positive_where, real_roots
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.systems import parameters
from zcourse.engine.systems.parameters import Demand
from zcourse.errors import ZCourseError
from zcourse.notation.italian import joined, plural
from zcourse.notation.step import Step
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.ratio_text import in_delays
from zcourse.notation.writing.style import named
from zcourse.steps.choice import Method
from zcourse.steps.pen import Pen, alike
from zcourse.steps.problems import GivenTransform
from zcourse.steps.spectrum_formulas import squared_magnitude_step


@dataclass(frozen=True)
class Range:
    """The problem of finding where a causal system with parameters is stable."""

    denominator: list[Number]
    """Its coefficients in powers of z⁻¹."""
    letter: str
    """The parameter to solve for; "" if the conditions themselves are the answer."""
    form: Form
    system: Ratio | None = None
    """H(z), if it is known: a zero may cancel a pole."""


def _condition(w: Pen, problem: Range, text: str, margin: Number) -> Step:
    """Make the step that asks for `margin` > 0, and says where that holds."""
    where = ""
    if not margin.is_symbolic:
        where = r"\text{sempre vera}" if margin.sign > 0 else r"\text{mai vera}"
    elif problem.letter:
        solved = w(positive_where([margin], problem.letter))
        if not alike(solved, f"{w(margin)} > 0"):
            where = rf"\text{{cioè }} {solved}"
    return w.step(text, f"{w(margin)} > 0", suffix=where)


def _conditions(w: Pen, problem: Range) -> Iterator[Step]:
    """Yield the inequalities of each row of the stability test."""
    rows = parameters.stability_rows(problem.denominator)
    if len(rows[0]) < len(problem.denominator):
        order, last = len(problem.denominator) - 1, rows[0][-1]
        text = f"I poli risolvono $z^{{{order}}} = {w(-last)}$: sono interni se questo numero ha modulo minore di $1$."
        yield _condition(w, problem, text, parameters.margins(rows[0])[0])
        return
    for row in rows:
        order, margins = len(row) - 1, parameters.margins(row)
        opening = ""
        if row is not rows[0]:
            opening = (
                rf"Scendiamo di un ordine con $d'_i = (d_i - k\, d_{{{order + 1}-i}})/(1 - k^2)$: "
                f"resta ${in_delays(w, Poly(row))}$. "
            )
        if len(margins) == 3:
            text = (
                f"{opening}Per il secondo ordine usiamo il triangolo di stabilità, "
                f"con $a_1 = {w(row[1])}$ e $a_2 = {w(row[2])}$. Il primo lato è $1 - a_2 > 0$."
            )
            yield _condition(w, problem, text, margins[0])
            yield _condition(
                w, problem, "In $z = 1$ il polinomio deve essere positivo: $1 + a_1 + a_2 > 0$.", margins[1]
            )
            yield _condition(w, problem, "E anche in $z = -1$: $1 - a_1 + a_2 > 0$.", margins[2])
        elif order == 1:
            text = (
                f"{opening}C'è il solo polo $p = {w(-row[1])}$, che deve avere modulo minore di $1$; se è reale, "
                "$-1 < p < 1$. In una sola disuguaglianza, $1 - |p|^2 > 0$."
            )
            yield _condition(w, problem, text, margins[0])
        elif order:
            text = (
                f"{opening}Nel test algebrico l'ultimo coefficiente, $k = {w(row[-1])}$, "
                "deve avere modulo minore di $1$: $1 - k^2 > 0$."
            )
            yield replace(_condition(w, problem, text, margins[0]), lesson=15)


def _cancellations(ratio: Ratio, where: Intervals) -> list[Number]:
    """Find the values outside `where` at which a zero cancels every pole that is not inside the unit circle."""
    found = []
    with suppress(ZCourseError):
        for zero in (zero for zero in ratio.zeros if zero.is_real):
            for value in real_roots(in_letter(ratio.den(zero), where.letter)[0]):
                reduced = parameters.with_parameter(ratio, where.letter, value)
                if reduced and value not in where and ONE in outermost(reduced):
                    found.append(value)
    return found


def _common_range(w: Pen, problem: Range) -> Step:
    """Intersect the conditions on one parameter."""
    where, name = parameters.stable_range(problem.denominator, problem.letter), named(problem.letter, True)
    text = "Le condizioni devono valere tutte insieme."
    if where.ends:
        text += " Gli estremi sono esclusi."
    if problem.system and (values := _cancellations(problem.system, where)):
        text += (
            f" Per {joined(f'${name} = {w(value)}$' for value in values)} un polo non interno si cancella con uno "
            "zero: la $H(z)$ che resta è stabile, ma non lo è l'equazione, e quel valore non si conta."
        )
    return w.step(text, w(where))


def _stable_range(problem: Range) -> Iterator[Step]:
    w, d = Pen(problem.form), problem.denominator
    text = (
        "Il sistema causale è stabile se le radici del denominatore stanno tutte dentro il cerchio unitario. "
        "Lo scriviamo in potenze di $z^{-1}$, con il primo coefficiente uguale a $1$."
    )
    yield w.step(text, "D(z)", in_delays(w, Poly(d) * d[0].reciprocal()))
    squares = parameters.plain_radii(d, problem.letter)
    for square in squares:
        text = f"Ci sono poli con $|p|^2 = {w(square)}$, che deve essere minore di $1$."
        yield _condition(w, problem, text, 1 - square)
    if not squares:
        yield from _conditions(w, problem)
    if problem.letter:
        yield _common_range(w, problem)
        return
    margins = (margin for row in parameters.stability_rows(d) for margin in parameters.margins(row))
    conditions = [f"{w(square)} < 1" for square in squares]
    if not squares:
        conditions = [f"{w(margin)} > 0" for margin in margins if margin.is_symbolic]
    yield w.step("Le condizioni devono valere tutte insieme.", r",\quad ".join(conditions))


def _meet_demand(problem: tuple[GivenTransform, str, Demand]) -> Iterator[Step]:
    """Turn a demand on H(z) into equations in the parameter, and keep the solutions that are admissible."""
    H, letter, demand = problem
    w, ratio, name = H.w, H.X.ratio, named(letter, True)
    if demand.kind in ("flat", "peak"):
        yield squared_magnitude_step(w, ratio)
    place = f"$z = {w(demand.point)}$"
    text = {
        "flat": "Il modulo è costante se numeratore e denominatore sono proporzionali, termine per termine.",
        "peak": "Il punto del massimo non dipende dal guadagno: imponiamo lì il quadrato del valore richiesto.",
        "gain": rf"A $\omega = {w(demand.at)}$ corrisponde {place}. Imponiamo lì il quadrato del modulo.",
        "value": f"Calcoliamo ${H.image}$ in {place}, e imponiamo il valore richiesto.",
        "pole": f"In {place} deve annullarsi il denominatore.",
        "zero": f"In {place} deve annullarsi il numeratore.",
        "sample": f"La divisione lunga dà il campione in $n = {w(demand.at)}$: imponiamo il valore richiesto.",
    }[demand.kind]
    yield w.step(
        text, r",\quad ".join(f"{w(left)} = {w(right)}" for left, right in demand.sides(ratio) if left != right)
    )
    found = list(demand.candidates(ratio, letter))
    objections = {value: demand.objection(ratio, letter, value) for value in found}
    text = "Non ci sono soluzioni reali."
    if found:
        text = f"{plural(len(found), 'La soluzione reale è', 'Le soluzioni reali sono')} {w.listed(found)}."
    text += "".join(f" Scartiamo ${w(value)}$, che {why}." for value, why in objections.items() if why)
    kept = r"\ \text{ oppure }\ ".join(f"{name} = {w(value)}" for value in found if not objections[value])
    yield w.step(text, kept)


RANGE = [Method("conditions", "condizioni sui coefficienti", 11, _stable_range)]
DEMAND = [Method("equation", "un'equazione nel parametro", 5, _meet_demand)]
