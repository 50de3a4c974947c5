"""Reading a map at a glance: what its sequence, or its magnitude, must look like."""

from __future__ import annotations

from zcourse.engine.algebra.transform import Transform, in_reading_order
from zcourse.engine.scalars.functions import PI, argument
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import joined
from zcourse.notation.step import Step
from zcourse.notation.writing.form import Form
from zcourse.steps.pen import Pen


def _in_time(w: Pen, system: Transform) -> str:
    roots = [(pole, count) for pole, count in in_reading_order(system.ratio.poles) if pole and pole.imag.sign >= 0]
    if not roots:
        return "non ci sono poli fuori dall'origine, quindi la sequenza è finita"
    pole, count = roots[-1]
    side, angle = (modulus(pole) - 1).sign, argument(pole)
    size = {-1: "tendono a zero", 0: "crescono come un polinomio" if count > 1 else "non si smorzano", 1: "crescono"}[
        side
    ]
    size += ", ma il polo è multiplo e all'inizio possono salire" * (side < 0 and count > 1)
    shape = "è positivo, quindi non cambiano segno" if not angle else "è negativo, quindi alternano il segno"
    if not pole.is_real:
        period = PI * 2 / angle
        every = f"${w(period)}$" if period.is_rational else f"circa ${float(period):.0f}$"
        shape = f"ha angolo ${w(angle)}$, quindi oscillano con un giro ogni {every} campioni"
    return f"il polo più lontano, ${w(pole)}$, ha modulo ${w(modulus(pole))}$, quindi i campioni {size}; {shape}"


def _in_frequency(w: Pen, system: Transform) -> str:
    said: list[str] = []
    for roots, is_pole in ((system.ratio.poles, True), (system.ratio.zeros, False)):
        for root in (each for each, _ in in_reading_order(roots) if each and each.imag.sign >= 0):
            effect = (
                "alza il modulo vicino a"
                if is_pole
                else "lo annulla in"
                if modulus(root) == 1
                else "lo abbassa vicino a"
            )
            effect = effect if is_pole or said else effect.removeprefix("lo ").replace(" ", " il modulo ", 1)
            said.append(rf"{'il polo' if is_pole else 'lo zero'} ${w(root)}$ {effect} $\omega = {w(argument(root))}$")
    return joined(said) or "poli e zeri stanno nell'origine, quindi il modulo è costante"


def matching(number: int, system: Transform, what: str, letter: str) -> Step:
    """Why a map goes with a plot of its "signal" or of its "magnitude"."""
    w = Pen(Form(polar=True))
    reason = _in_time(w, system) if what == "signal" else _in_frequency(w, system)
    return w.step(f"Nella mappa {number} {reason}: è il grafico **{letter}**.")
