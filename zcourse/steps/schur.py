"""The algebraic (Schur-Cohn) stability test, row by row."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import modulus
from zcourse.engine.systems.stability import schur_rows
from zcourse.notation.step import Question, Step
from zcourse.steps.pen import Pen, table


def steps(w: Pen, denominator: list[Number]) -> Iterator[Step]:
    """From the coefficients of the powers of z⁻¹ to the verdict."""
    rows, is_stable = schur_rows(denominator)
    if not rows:
        yield w.step("Il denominatore è costante: non ci sono poli, e il sistema **è stabile**.")
        return
    order = len(rows[0]) - 1
    text = "Prendiamo i coefficienti del denominatore in potenze di $z^{-1}$, con $d_0 = 1$: "
    text += f"{w.listed(rows[0])}. L'ultimo è il primo coefficiente del test."
    yield w.step(text, f"k_{{{order}}}", w(rows[0][-1]))
    is_real = all(c.is_real for c in rows[0])
    for row, following in pairwise(rows):
        k, m = row[-1], len(row) - 1
        rule = rf"\frac{{d_i - k_{{{m}}}\, d_{{{m}-i}}{'^*' * (not is_real)}}}{{1 - |k_{{{m}}}|^2}}"
        below = w.sum(["1", w(-(modulus(k) ** 2))])
        tops = {i: w.sum([w(row[i]), "-" + w.times(w.operand(w(k)), w(row[m - i].conjugate()))]) for i in range(1, m)}
        links = (f"d'_{{{i}}} = {w.frac(top, below)} = {w(following[i])}" for i, top in tops.items())
        text = (
            f"Poiché $|k_{{{m}}}| < 1$, scendiamo di un ordine con $d'_i = {rule}$; "
            f"l'ultimo coefficiente è $k_{{{m - 1}}}$."
        )
        asks = [Question(f"Quanto vale $k_{{{m - 1}}}$?", "number", following[-1])]
        yield w.step(text, r",\quad ".join(links), asks=asks)
    lines = [[f"${len(row) - 1}$", *(f"${w(c)}$" for c in row), *[""] * (order + 1 - len(row))] for row in rows]
    last = f"$|k_{{{len(rows[-1]) - 1}}}| = {w(modulus(rows[-1][-1]))}$"
    reason = (
        "Ogni $k$, l'ultimo numero di ciascuna riga, ha modulo minore di $1$"
        if is_stable
        else f"Poiché {last} non è minore di $1$, ci fermiamo"
    )
    text = f"{reason}: il sistema **{'è' if is_stable else 'non è'} stabile**."
    heading = ["Ordine", *(f"$d_{{{i}}}$" for i in range(order + 1))]
    yield w.step(text + table([heading, *lines]), asks=[Question("Il sistema è stabile?", "yes", is_stable)])
