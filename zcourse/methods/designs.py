"""A design's solution: the sheet's reasoning, its example, and a real check of what was asked."""

from __future__ import annotations

from collections.abc import Iterator

from zcourse.algebra.ratio import Ratio
from zcourse.algebra.roc import moduli, outermost
from zcourse.algebra.sequence import laurent_samples
from zcourse.methods.frequency import evaluating, size_of
from zcourse.methods.pen import Pen, joined, plural
from zcourse.methods.step import Step
from zcourse.numbers.functions import exp
from zcourse.numbers.number import ONE, ZERO, J, Number
from zcourse.numbers.radicals import modulus
from zcourse.reading.posed import PosedRatio
from zcourse.writing.ratios import in_z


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


def stable(H: PosedRatio) -> Iterator[Step]:
    """The radius of the poles."""
    if (radii := moduli(H.ratio)) and ONE in outermost(H.ratio):
        w, count = Pen(H.form), len([pole for pole in H.ratio.poles if pole])
        sizes = f"{plural(count, 'Il polo ha', 'I poli hanno')} modulo {w.listed(radii)}, minore di $1$"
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


def _in_cascade(H: PosedRatio) -> Iterator[Step]:
    """The impulse response of the cascade, from the first samples of the filter's."""
    w, channel = Pen(H.form), Ratio.constant(ONE) / H.ratio
    count = channel.den.degree + 1
    h, c = (laurent_samples(each, 0, count) for each in (H.ratio, channel))
    text = (
        f"Controllo: per divisione $h(n)$ comincia con {w.listed(h)}. "
        f"Nella convoluzione con la risposta del sistema da compensare, il campione in $n = {count - 1}$ deve annullarsi."
    )
    terms = [(a, b) for a, b in zip(c, h[::-1], strict=True) if a and b]
    yield w.step(text, w.sum(w.times(w.operand(w(a)), w(b)) for a, b in terms), w(sum((a * b for a, b in terms), ZERO)))


def magnitude(model: PosedRatio, H: PosedRatio) -> Iterator[Step]:
    """The two moduli at a quarter turn: at z = ±1 they would agree for a wrong order of the coefficients too."""
    w = Pen(H.form)
    if H.ratio == model.ratio and H.whole.below and not H.whole.above and not H.ratio.excess:
        yield from _in_cascade(H)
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
