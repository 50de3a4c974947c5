"""The algebraic (Schur-Cohn) stability test, row by row."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import modulus
from zcourse.engine.systems.stability import schur_rows
from zcourse.notation.step import Question, Step
from zcourse.steps.guided_questions import how_much
from zcourse.steps.pen import Pen, in_dollars, table


def _lower(w: Pen, row: list[Number], following: list[Number], is_real: bool) -> Step:
    """Work out the next row of the test, which is of one order less."""
    k, m, star = row[-1], len(row) - 1, "" if is_real else "^*"
    rule = rf"\frac{{d_i - k_{{{m}}}\, d_{{{m}-i}}{star}}}{{1 - |k_{{{m}}}|^2}}"
    text = (
        f"Poiché $|k_{{{m}}}| < 1$, scendiamo di un ordine con $d'_i = {rule}$; "
        f"l'ultimo coefficiente è $k_{{{m - 1}}}$."
    )
    below = w.one_minus(modulus(k) ** 2)
    tops = {i: w.sum([w(row[i]), "-" + w.times(w.operand(w(k)), w(row[m - i].conjugate()))]) for i in range(1, m)}
    links = (f"d'_{{{i}}} = {w.frac(top, below)} = {w(following[i])}" for i, top in tops.items())
    return w.step(text, r",\quad ".join(links), asks=how_much(f"k_{{{m - 1}}}", following[-1]))


def steps(w: Pen, denominator: list[Number]) -> Iterator[Step]:
    """Run the test on a denominator's coefficients in powers of z⁻¹, up to the verdict."""
    rows, is_stable = schur_rows(denominator)
    if not rows:
        yield w.step("Il denominatore è costante: non ci sono poli, e il sistema **è stabile**.")
        return
    order = len(rows[0]) - 1
    text = (
        f"Prendiamo i coefficienti del denominatore in potenze di $z^{{-1}}$, con $d_0 = 1$: {w.listed(rows[0])}. "
        "L'ultimo è il primo coefficiente del test."
    )
    yield w.step(text, f"k_{{{order}}}", w(rows[0][-1]))
    is_real = all(c.is_real for c in rows[0])
    for row, following in pairwise(rows):
        yield _lower(w, row, following, is_real)
    if is_stable:
        text = "Ogni $k$, l'ultimo numero di ciascuna riga, ha modulo minore di $1$: il sistema **è stabile**."
    else:
        last = f"$|k_{{{len(rows[-1]) - 1}}}| = {w(modulus(rows[-1][-1]))}$"
        text = f"Poiché {last} non è minore di $1$, ci fermiamo: il sistema **non è stabile**."
    heading = ["Ordine", *(f"$d_{{{i}}}$" for i in range(order + 1))]
    lines = [in_dollars([len(row) - 1, *map(w, row)]) for row in rows]
    yield w.step(text + table([heading, *lines]), asks=[Question("Il sistema è stabile?", "yes", is_stable)])
