"""The checks that close the solution of a design: each shows that the example filter meets one specification."""

from __future__ import annotations

from collections.abc import Iterator

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import moduli, outermost
from zcourse.engine.scalars.functions import exp
from zcourse.engine.scalars.number import ONE, J, Number
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import plural
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Step
from zcourse.notation.writing.ratio_text import in_z
from zcourse.steps.factoring import is_binomial, modulus_formula, without_origin
from zcourse.steps.one_frequency import top_and_bottom
from zcourse.steps.pen import Pen, equalities


def gain_at(omega: Number, H: PosedRatio) -> Iterator[Step]:
    """Work out the response at one frequency."""
    w, point = Pen(H.form), exp(J * omega)
    value = H.ratio(point)
    text = rf"Controllo in $\omega = {w(omega)}$, dove ${w.assignment(point, H.form.delays)}$."
    if value != modulus(value):
        text += " Il guadagno è il modulo del risultato."
    yield w.step(text, f"H{w.bracket(w(point))}", w.at(H.whole, point, H.form.delays), w(value))


def root_at(root: Number, is_pole: bool, H: PosedRatio) -> Iterator[Step]:
    """Show that a factor vanishes at `root`; a linear factor needs no step."""
    w, side = Pen(H.form), H.whole.below if is_pole else H.whole.above
    for poly, _ in side:
        if poly.degree > 1 and poly.vanishes_at(root):
            text = f"Controllo: {'il polo' if is_pole else 'lo zero'} ${w(root)}$ annulla ${in_z(w, poly)}$."
            yield w.step(text, w.polynomial_at(poly, w(root)), "0")
            return


def _is_comb(H: PosedRatio) -> bool:
    """Whether the poles solve z^M = c, for some M > 1."""
    den = H.ratio.den
    return den.degree > 1 and bool(den[0]) and is_binomial(den)


def stable(H: PosedRatio) -> Iterator[Step]:
    """Show that the poles lie inside the unit circle, if there are any and they do."""
    w, radii, roc = Pen(H.form), moduli(H.ratio), outermost(H.ratio)
    if not radii or ONE not in roc:
        return
    if _is_comb(H):
        poles_have = f"I poli risolvono ${w.power('z', H.ratio.den.degree)} = {w(-H.ratio.den[0])}$, quindi hanno"
    else:
        poles_have = plural(len(without_origin(H.ratio.poles)), "Il polo ha", "I poli hanno")
    yield w.step(
        f"{poles_have} modulo {w.listed(radii)}, minore di $1$: con la ROC ${w(roc)}$ il filtro è causale e stabile."
    )


def minimum_phase(H: PosedRatio) -> Iterator[Step]:
    """List the zeros and poles of a minimum-phase filter."""
    w, whole = Pen(H.form), H.whole
    roots = w.the_zeros(whole.zeros)
    if whole.below:
        roots += f" e {w.the_poles(whole.poles)}"
    yield w.step(f"Fuori dall'origine {roots}. Ogni modulo è minore di $1$: la fase è minima.")


def linear_phase(H: PosedRatio) -> Iterator[Step]:
    """Multiply out the taps of a linear-phase filter, to show their symmetry."""
    w, taps = Pen(H.form), H.ratio.num
    shape = "simmetrici" if taps.reversed() == taps else "antisimmetrici"
    text = f"Controllo: svolto il prodotto, i coefficienti sono {shape}, quindi la fase è lineare."
    yield w.step(text, "H(z)", in_z(w, taps, -H.ratio.den.degree))


def _without_echo(H: PosedRatio) -> Iterator[Step]:
    """Follow an impulse through a channel with one echo, and then through its inverse."""
    w, delay, echo = Pen(H.form), H.ratio.den.degree, H.ratio.den[0]
    text = (
        f"Controllo: a un impulso il canale risponde con $1$ in $n = 0$ e con l'eco ${w(echo)}$ in $n = {delay}$. "
        f"Il filtro lascia passare il primo campione, e in $n = {delay}$ lo riprende dalla retroazione."
    )
    yield w.step(text, w.sum([w(echo), w.times(w(-echo), "1")]), "0")


def magnitude(model: PosedRatio, H: PosedRatio) -> Iterator[Step]:
    """Compare the moduli of `H` and `model` at z = j: at z = ±1 they would agree for coefficients out of order too."""
    w = Pen(H.form)
    if H.ratio == model.ratio and H.whole.gain == 1 and not H.whole.above and not H.ratio.excess and _is_comb(H):
        yield from _without_echo(H)
        return
    point = next((z for z in (J, ONE, -ONE) if z not in H.ratio.poles | model.ratio.poles), None)
    if point is None:
        return

    def sizes(X: PosedRatio) -> list[str]:
        top, bottom = top_and_bottom(X.whole, point, X.form.delays)
        is_plain = all(modulus(a) == modulus(b) for a, b in ((top.real, bottom.real), (top.imag, bottom.imag)))
        roots = [] if is_plain else [w.frac(modulus_formula(w, top), modulus_formula(w, bottom))]
        return [rf"\left|{w.frac(w(top), w(bottom))}\right|", *roots]

    size, left = w(modulus(H.ratio(point))), rf"\left|H({w(point)})\right|"
    text = f"Controllo del modulo in $z = {w(point)}$"
    if model.ratio != Ratio.constant(ONE):
        text += f", dove quello assegnato vale ${equalities(*sizes(model), size)}$"
    yield w.step(f"{text}.", left, *sizes(H), size)
