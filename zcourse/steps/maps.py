"""Reading a map at a glance: what its sequence, or its magnitude, must look like."""

from __future__ import annotations

from collections.abc import Mapping

from zcourse.engine.algebra.transform import Transform, in_reading_order
from zcourse.engine.scalars.functions import PI, argument
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import joined
from zcourse.notation.step import Step
from zcourse.notation.writing.form import Form
from zcourse.steps.pen import Pen


def _upper_half(roots: Mapping[Number, int]) -> list[Number]:
    """Return the roots other than 0 on or above the real axis, by rising modulus."""
    return [root for root, _ in in_reading_order(roots) if root and root.imag.sign >= 0]


def _growth(pole: Number, count: int) -> str:
    """Say what a pole of this multiplicity does to the size of the samples."""
    side = (modulus(pole) - 1).sign
    if side > 0:
        return "crescono"
    if side == 0:
        return "crescono come un polinomio" if count > 1 else "non si smorzano"
    return "tendono a zero, ma il polo è multiplo e all'inizio possono salire" if count > 1 else "tendono a zero"


def _in_time(w: Pen, system: Transform) -> str:
    """Describe the causal sequence, from the pole that is farthest from the origin."""
    roots = _upper_half(system.ratio.poles)
    if not roots:
        return "non ci sono poli fuori dall'origine, quindi la sequenza è finita"
    pole = roots[-1]
    size, angle = _growth(pole, system.ratio.poles[pole]), argument(pole)
    shape = "è negativo, quindi alternano il segno" if angle else "è positivo, quindi non cambiano segno"
    if not pole.is_real:
        period = PI * 2 / angle
        every = f"${w(period)}$" if period.is_rational else f"circa ${float(period):.0f}$"
        shape = f"ha angolo ${w(angle)}$, quindi oscillano con un giro ogni {every} campioni"
    return f"il polo più lontano, ${w(pole)}$, ha modulo ${w(modulus(pole))}$, quindi i campioni {size}; {shape}"


def _in_frequency(w: Pen, system: Transform) -> str:
    """Describe the magnitude, from what each pole and zero does to it."""
    clauses = [
        rf"il polo ${w(pole)}$ alza il modulo vicino a $\omega = {w(argument(pole))}$"
        for pole in _upper_half(system.ratio.poles)
    ]
    for zero in _upper_half(system.ratio.zeros):
        if modulus(zero) == 1:
            effect = "lo annulla in" if clauses else "annulla il modulo in"
        else:
            effect = "lo abbassa vicino a" if clauses else "abbassa il modulo vicino a"
        clauses.append(rf"lo zero ${w(zero)}$ {effect} $\omega = {w(argument(zero))}$")
    return joined(clauses) or "poli e zeri stanno nell'origine, quindi il modulo è costante"


def matching(number: int, system: Transform, what: str, letter: str) -> Step:
    """Say why map `number` goes with the plot `letter`; `what` is plotted is its "signal" or its "magnitude"."""
    w = Pen(Form(polar=True))
    reason = _in_time(w, system) if what == "signal" else _in_frequency(w, system)
    return w.step(f"Nella mappa {number} {reason}: è il grafico **{letter}**.")
