"""A design's solution: the sheet's reasoning, its example, and a real check of what was asked."""

from __future__ import annotations

from collections.abc import Iterator

from zcourse.algebra.ratio import Ratio
from zcourse.methods.frequency import evaluating
from zcourse.methods.pen import Pen
from zcourse.methods.step import Step
from zcourse.numbers.functions import exp
from zcourse.numbers.number import ONE, J, Number
from zcourse.numbers.radicals import modulus
from zcourse.reading.posed import PosedRatio
from zcourse.writing.ratios import in_z


def gain_at(omega: Number, H: PosedRatio) -> Iterator[Step]:
    """The value at one frequency."""
    w, point = Pen(H.form), exp(J * omega)
    literal, _, _ = evaluating(w, H.whole, point, H.form.delays)
    variable = f"z^{{-1}} = {w(point.reciprocal())}" if H.form.delays else f"z = {w(point)}"
    text = rf"Controllo in $\omega = {w(omega)}$, dove ${variable}$."
    yield w.step(text, f"H{w.bracket(w(point))}", literal, w(H.ratio(point)))


def root_at(root: Number, is_pole: bool, H: PosedRatio) -> Iterator[Step]:
    """That a factor vanishes there."""
    w, side = Pen(H.form), H.whole.below if is_pole else H.whole.above
    for poly in [poly for poly, _ in side if poly.vanishes_at(root)][:1]:
        text = f"Controllo: {'il polo' if is_pole else 'lo zero'} ${w(root)}$ annulla ${in_z(w, poly)}$."
        yield w.step(text, w.polynomial_at(list(enumerate(poly.coefficients))[::-1], w(root)), "0")


def magnitude(model: PosedRatio, H: PosedRatio) -> Iterator[Step]:
    """The two moduli, where they are easiest to work out."""
    w = Pen(H.form)
    point = next((each for each in (ONE, -ONE, J) if each not in H.ratio.poles), None)
    if point is None:
        return
    own, wanted = (rf"\left|{evaluating(w, each.whole, point, each.form.delays)[0]}\right|" for each in (H, model))
    size = w(modulus(H.ratio(point)))
    if H.ratio == model.ratio:
        channel = w(H.whole**-1)
        yield w.step(
            "Controllo: in cascata con il sistema da compensare il prodotto vale $1$.",
            w.times(channel, w(H.whole)),
            "1",
        )
    elif model.ratio == Ratio.constant(ONE):
        yield w.step(f"Controllo del modulo in $z = {w(point)}$.", own, size)
    else:
        yield w.step(
            f"Controllo: in $z = {w(point)}$ il nostro filtro e quello assegnato hanno lo stesso modulo.",
            own,
            size,
            wanted,
        )
