"""A design's solution: the sheet's reasoning, its example, and a real check of what was asked."""

from __future__ import annotations

from collections.abc import Iterator

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import moduli, outermost
from zcourse.engine.scalars.functions import exp
from zcourse.engine.scalars.number import ONE, J, Number
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Step
from zcourse.notation.writing.ratio_text import in_z
from zcourse.steps.one_frequency import evaluating, size_of
from zcourse.steps.pen import Pen


def gain_at(omega: Number, H: PosedRatio) -> Iterator[Step]:
    """The value at one frequency."""
    w, point = Pen(H.form), exp(J * omega)
    literal, _, _ = evaluating(w, H.whole, point, H.form.delays)
    variable = f"z^{{-1}} = {w(point.reciprocal())}" if H.form.delays else f"z = {w(point)}"
    text = rf"Controllo in $\omega = {w(omega)}$, dove ${variable}$."
    text += " Il guadagno è il modulo del risultato." * (H.ratio(point) != modulus(H.ratio(point)))
    yield w.step(text, f"H{w.bracket(w(point))}", literal, w(H.ratio(point)))


def root_at(root: Number, is_pole: bool, H: PosedRatio) -> Iterator[Step]:
    """That a factor vanishes there, unless it is plain to see."""
    w, side = Pen(H.form), H.whole.below if is_pole else H.whole.above
    for poly in [poly for poly, _ in side if poly.degree > 1 and poly.vanishes_at(root)][:1]:
        text = f"Controllo: {'il polo' if is_pole else 'lo zero'} ${w(root)}$ annulla ${in_z(w, poly)}$."
        yield w.step(text, w.polynomial_at(list(enumerate(poly.coefficients))[::-1], w(root)), "0")


def _is_comb(H: PosedRatio) -> bool:
    """Whether the poles solve z^M = c, for some M > 1."""
    den = H.ratio.den
    return den.degree > 1 and bool(den[0]) and sum(map(bool, den.coefficients)) == 2


def stable(H: PosedRatio) -> Iterator[Step]:
    """The radius of the poles."""
    if (radii := moduli(H.ratio)) and ONE in outermost(H.ratio):
        w, count = Pen(H.form), len([pole for pole in H.ratio.poles if pole])
        sizes = f"{plural(count, 'Il polo ha', 'I poli hanno')} modulo {w.listed(radii)}, minore di $1$"
        if _is_comb(H):
            equation = f"{w.power('z', H.ratio.den.degree)} = {w(-H.ratio.den[0])}"
            sizes = sizes.replace("hanno", f"risolvono ${equation}$, quindi hanno")
        yield w.step(f"{sizes}: con la ROC ${w(outermost(H.ratio))}$ il filtro è causale e stabile.")


def minimum_phase(H: PosedRatio) -> Iterator[Step]:
    """Where the roots have ended up."""
    w, whole = Pen(H.form), H.whole
    roots = [w.the_roots(whole.zeros, "zer"), *[w.the_roots(whole.poles)] * bool(whole.below)]
    yield w.step(f"Fuori dall'origine {joined(roots)}. Ogni modulo è minore di $1$: la fase è minima.")


def linear_phase(H: PosedRatio) -> Iterator[Step]:
    """The taps, whose symmetry is then to be seen."""
    w, taps = Pen(H.form), H.ratio.num
    shape = "simmetrici" if taps.reversed() == taps else "antisimmetrici"
    text = f"Controllo: svolto il prodotto, i coefficienti sono {shape}, quindi la fase è lineare."
    yield w.step(text, "H(z)", in_z(w, taps, -H.ratio.den.degree))


def _without_echo(H: PosedRatio) -> Iterator[Step]:
    """An impulse through a channel with one echo, and then through its inverse."""
    w, delay, echo = Pen(H.form), H.ratio.den.degree, H.ratio.den[0]
    text = (
        f"Controllo: a un impulso il canale risponde con $1$ in $n = 0$ e con l'eco ${w(echo)}$ in $n = {delay}$. "
        f"Il filtro lascia passare il primo campione, e in $n = {delay}$ lo riprende dalla retroazione."
    )
    yield w.step(text, w.sum([w(echo), w.times(w(-echo), "1")]), "0")


def magnitude(model: PosedRatio, H: PosedRatio) -> Iterator[Step]:
    """The two moduli at a quarter turn: at z = ±1 they would agree for a wrong order of the coefficients too."""
    w = Pen(H.form)
    if H.ratio == model.ratio and H.whole.gain == 1 and not H.whole.above and not H.ratio.excess and _is_comb(H):
        yield from _without_echo(H)
        return
    point = next((each for each in (J, ONE, -ONE) if each not in H.ratio.poles | model.ratio.poles), None)
    if point is None:
        return

    def sizes(X: PosedRatio) -> list[str]:
        _, top, bottom = evaluating(w, X.whole, point, X.form.delays)
        is_plain = all(modulus(a) == modulus(b) for a, b in ((top.real, bottom.real), (top.imag, bottom.imag)))
        roots = [] if is_plain else [w.frac(size_of(w, top), size_of(w, bottom))]
        return [rf"\left|{w.frac(w(top), w(bottom))}\right|", *roots]

    size, left = w(modulus(H.ratio(point))), rf"\left|H({w(point)})\right|"
    text = f"Controllo del modulo in $z = {w(point)}$"
    if model.ratio != Ratio.constant(ONE):
        text += f", dove quello assegnato vale ${' = '.join(dict.fromkeys([*sizes(model), size]))}$"
    yield w.step(f"{text}.", left, *sizes(H), size)
