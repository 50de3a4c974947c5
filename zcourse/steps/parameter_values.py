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
from zcourse.steps.spectrum_formulas import squaring


@dataclass(frozen=True)
class Range:
    """A denominator's coefficients in z⁻¹; the parameter, or "" for the bare conditions; and H(z), if there is one."""

    denominator: list[Number]
    letter: str
    form: Form
    system: Ratio | None = None


def _condition(w: Pen, problem: Range, text: str, margin: Number) -> Step:
    """One inequality, and where it holds."""
    where = ""
    if not margin.is_symbolic:
        where = r"\text{sempre vera}" if margin.sign > 0 else r"\text{mai vera}"
    elif problem.letter:
        solved = w(positive_where([margin], problem.letter))
        where = rf"\text{{cioè }} {solved}" * (not alike(solved, f"{w(margin)} > 0"))
    return w.step(text, f"{w(margin)} > 0", suffix=where)


def _conditions(w: Pen, problem: Range) -> Iterator[Step]:
    rows = parameters.stability_rows(problem.denominator)
    if len(rows[0]) < len(problem.denominator):
        order, last = len(problem.denominator) - 1, rows[0][-1]
        text = f"I poli risolvono $z^{{{order}}} = {w(-last)}$: sono interni se questo numero ha modulo minore di $1$."
        yield _condition(w, problem, text, parameters.margins(rows[0])[0])
        return
    for row in rows:
        order, margins = len(row) - 1, parameters.margins(row)
        opening = (
            "" if row is rows[0] else f"Scendiamo di un ordine con $d'_i = (d_i - k\\, d_{{{order + 1}-i}})/(1 - k^2)$"
        )
        opening += f": resta ${in_delays(w, Poly(row))}$. " * bool(opening)
        if len(margins) == 3:
            text = (
                f"{opening}Per il secondo ordine usiamo il triangolo di stabilità, con $a_1 = "
                f"{w(row[1])}$ e $a_2 = {w(row[2])}$."
            )
            yield _condition(w, problem, f"{text} Il primo lato è $1 - a_2 > 0$.", margins[0])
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
    """The values outside the range at which a zero takes away every pole that is not inside."""
    found: list[Number] = []
    with suppress(ZCourseError):
        for zero in (each for each in ratio.zeros if each.is_real):
            for value in real_roots(in_letter(ratio.den(zero), where.letter)[0]):
                left = parameters.with_parameter(ratio, where.letter, value)
                found += [value] * bool(left and value not in where and ONE in outermost(left))
    return found


def _range(problem: Range) -> Iterator[Step]:
    w, d, letter = Pen(problem.form), problem.denominator, problem.letter
    text = "Il sistema causale è stabile se le radici del denominatore stanno tutte dentro il cerchio unitario."
    monic = in_delays(w, Poly(d) * d[0].reciprocal())
    yield w.step(
        f"{text} Lo scriviamo in potenze di $z^{{-1}}$, con il primo coefficiente uguale a $1$.", "D(z)", monic
    )
    if squares := parameters.plain_radii(d, letter):
        for square in squares:
            yield _condition(
                w, problem, f"Ci sono poli con $|p|^2 = {w(square)}$, che deve essere minore di $1$.", 1 - square
            )
    else:
        yield from _conditions(w, problem)
    if not letter:
        margins = [each for row in parameters.stability_rows(d) for each in parameters.margins(row)]
        said = [f"{w(each)} < 1" for each in squares] or [f"{w(each)} > 0" for each in margins if each.is_symbolic]
        yield w.step("Le condizioni devono valere tutte insieme.", r",\quad ".join(said))
        return
    where, name = parameters.stable_range(d, letter), named(letter, True)
    text = "Le condizioni devono valere tutte insieme." + " Gli estremi sono esclusi." * bool(where.ends)
    if lucky := _cancellations(problem.system, where) if problem.system else []:
        text += (
            f" Per {joined(f'${name} = {w(each)}$' for each in lucky)} un polo non interno si cancella con uno zero: "
            "la $H(z)$ che resta è stabile, ma non lo è l'equazione, e quel valore non si conta."
        )
    yield w.step(text, w(where))


def _meeting(problem: tuple[GivenTransform, str, Demand]) -> Iterator[Step]:
    H, letter, demand = problem
    w, ratio, name = H.w, H.X.ratio, named(letter, True)
    if demand.kind in ("flat", "peak"):
        yield squaring(w, ratio)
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
    text = f"{plural(len(found), 'La soluzione reale è', 'Le soluzioni reali sono')} {w.listed(found)}."
    text = text if found else "Non ci sono soluzioni reali."
    text += "".join(f" Scartiamo ${w(value)}$, che {why}." for value, why in objections.items() if why)
    kept = r"\ \text{ oppure }\ ".join(f"{name} = {w(value)}" for value in found if not objections[value])
    yield w.step(text, kept)


RANGE = [Method("conditions", "condizioni sui coefficienti", 11, _range)]
DEMAND = [Method("equation", "un'equazione nel parametro", 5, _meeting)]
