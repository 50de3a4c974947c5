"""Response, gain, phase and group delay at one frequency, by the lessons' own formulas."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.factored import Factored, product
from zcourse.engine.algebra.ratio import linear_factors
from zcourse.engine.scalars.functions import PI, argument, cos, exp
from zcourse.engine.scalars.number import ZERO, J, Number, fraction
from zcourse.engine.scalars.radicals import modulus
from zcourse.engine.systems import classes
from zcourse.engine.systems.spectrum import shown_angle
from zcourse.notation.step import Question, Step, how_much
from zcourse.steps.choice import Method
from zcourse.steps.factoring import finding_poles, lowest_terms
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform


@dataclass(frozen=True)
class AtFrequency:
    """A stable system, and ω."""

    H: GivenTransform
    omega: Number

    @cached_property
    def point(self) -> Number:
        """e^(jω)."""
        return exp(J * self.omega)

    @cached_property
    def response(self) -> Number:
        """H(e^(jω))."""
        return self.H.X.ratio(self.point)

    @property
    def label(self) -> str:
        """The same, in LaTeX."""
        w = self.H.w
        return rf"{self.H.X.name}(e^{{j{w.operand(w(self.omega))}}})"

    def share(self, root: Number) -> Number:
        """The group delay of 1/(1 - root·z⁻¹); on the unit circle, its limit."""
        inner, square = (root / self.point).real, modulus(root) ** 2
        return fraction(-1, 2) if square == 1 else (inner - square) / (1 - 2 * inner + square)

    @cached_property
    def delay(self) -> Number:
        """τ(ω)."""
        whole = lowest_terms(self.H.X)
        shares = (
            self.share(root) * count * sign
            for roots, sign in ((whole.poles, 1), (whole.zeros, -1))
            for root, count in roots.items()
        )
        return sum(shares, Number(-whole.excess))


def evaluating(w: Pen, whole: Factored, point: Number, delays: bool) -> tuple[str, Number, Number]:
    """The function with the point put in, and the values of its numerator and denominator."""
    order = sum(poly.degree * count for poly, count in whole.below)
    scale = point**-order if delays else point ** max(0, -whole.shift)
    top, bottom = (
        product(whole.above)(point) * whole.gain * point**whole.shift * scale,
        product(whole.below)(point) * scale,
    )
    return w.at(whole, w(point.reciprocal() if delays else point), delays), top, bottom


def substituting(problem: AtFrequency) -> tuple[Step, Number, Number]:
    """The step that puts e^(jω) in place of z, and the values of numerator and denominator."""
    w, X, point = problem.H.w, problem.H.X, problem.point
    literal, top, bottom = evaluating(w, lowest_terms(X), point, X.form.delays)
    is_known = not any(radius.is_symbolic for radius in problem.H.roc.floors + problem.H.roc.ceilings)
    text = "La ROC contiene la circonferenza unitaria:" if is_known else "Supponiamo il sistema stabile, e"
    text += rf" poniamo $z = e^{{j\omega}} = {w(point)}$"
    text += f", cioè $z^{{-1}} = {w(point.reciprocal())}$." if X.form.delays else "."
    last = w(problem.response) if bottom.is_real else ""
    asks = [Question(rf"Quanto vale $e^{{j\omega}}$ per $\omega = {w(problem.omega)}$?", "number", point)]
    return w.step(text, problem.label, literal, w.frac(w(top), w(bottom)), last, asks=asks), top, bottom


def responding(problem: AtFrequency) -> Iterator[Step]:
    """H(e^(jω)) as a + jb."""
    w, (step, top, bottom) = problem.H.w, substituting(problem)
    if bottom.is_real:
        yield replace(step, gives="value")
        return
    yield step
    mirror, size = w(bottom.conjugate()), bottom * bottom.conjugate()
    links = w.frac(w.times(w(top), mirror), w.times(w(bottom), mirror)), w.frac(w(top * bottom.conjugate()), w(size))
    text = "Moltiplichiamo i due termini della frazione per il coniugato del denominatore."
    yield w.step(
        text, problem.label, *links, w(problem.response), asks=how_much(problem.label, problem.response), gives="value"
    )


def size_of(w: Pen, value: Number) -> str:
    """A modulus, by Pythagoras where that is needed."""
    return rf"\sqrt{{{w(value.real**2)} + {w(value.imag**2)}}}" if value.real and value.imag else w(modulus(value))


def _gain(problem: AtFrequency) -> Iterator[Step]:
    w, (step, top, bottom) = problem.H.w, substituting(problem)
    yield step
    left, value = rf"\left|{problem.label}\right|", modulus(problem.response)
    links = [w.frac(size_of(w, top), size_of(w, bottom)), w.frac(w(modulus(top)), w(modulus(bottom)))]
    text = "Il modulo del rapporto è il rapporto dei moduli."
    if problem.response.is_real and bottom.is_real:
        text, links = "È un numero reale: il modulo è il suo valore assoluto.", []
    yield w.step(text, left, *links, w(value), asks=how_much(left, value), gives="value")


def angle_of(w: Pen, value: Number) -> str:
    """An argument, as an arctangent in the right quadrant where it is no plain angle."""
    if not (value.real and value.imag):
        return w(argument(value))
    acute = rf"\arctan{w.bracket(w(value.imag / value.real))}"
    return acute if value.sign > 0 else w.sum([acute, w(PI * value.imag.sign)])


def _phase(problem: AtFrequency) -> Iterator[Step]:
    w, (step, top, bottom) = problem.H.w, substituting(problem)
    yield step
    value, left = argument(problem.response), rf"\theta{w.bracket(w(problem.omega))}"
    turns = round(float(value - argument(top) + argument(bottom)) / math.tau)
    is_ratio = bottom != 1
    text = "La fase del rapporto è la fase del numeratore meno quella del denominatore."
    text = text if is_ratio else "La fase è l'argomento di questo numero."
    text += r" Se la parte reale è negativa, all'arcotangente va aggiunto o tolto $\pi$." * any(
        each.sign < 0 and not each.is_real for each in (top, bottom)
    )
    text += r" Con un giro intero la riportiamo tra $-\pi$ e $\pi$." * bool(turns)
    below = f"-{w.operand(angle_of(w, bottom))}" * is_ratio
    literal = w.sum([angle_of(w, top), below, w(PI * (2 * turns)) * bool(turns)])
    yield w.step(text, left, literal, w(shown_angle(value)), asks=how_much(left, value), gives="value")


def _by_distances(problem: AtFrequency) -> Iterator[Step]:
    w, X, point = problem.H.w, problem.H.X, problem.point
    yield from finding_poles(w, X, with_zeros=True)
    whole, lengths = lowest_terms(X), []
    for roots, word in ((whole.zeros, "dallo zero"), (whole.poles, "dal polo")):
        lengths.append([w.power(w(modulus(point - root)), count) for root, count in roots.items()])
        for root in roots:
            size, left = modulus(point - root), rf"\left|{w.sum([w(point), w(-root)])}\right|"
            text = rf"Misuriamo la distanza del punto $e^{{j\omega}} = {w(point)}$ {word} ${w(root)}$."
            yield w.step(
                text,
                left,
                size_of(w, point - root),
                w(size),
                asks=[Question(text.replace("Misuriamo", "Qual è")[:-1] + "?", "number", size)],
            )
    gain, left = modulus(whole.gain), rf"\left|{problem.label}\right|"
    text = f"Il modulo è il guadagno, ${w(gain)}$, per le distanze dagli zeri, diviso per quelle dai poli."
    text += " L'origine dista $1$, e non conta." * bool(whole.shift)
    literal = w.frac(w.times(w(gain) * (gain != 1), *lengths[0]), w.times(*lengths[1]))
    yield w.step(
        text, left, literal, w(modulus(problem.response)), asks=how_much(left, modulus(problem.response)), gives="value"
    )


def _cosine_of(problem: AtFrequency, root: Number) -> tuple[str, str, str]:
    """The letters of the formula for this root: what they stand for, r·cos(ω - φ) with its numbers, and r²."""
    w = problem.H.w
    if root.is_real:
        return (
            rf"$a = {w(root)}$ e $\cos\omega = {w(cos(problem.omega))}$",
            w.times(w(root), w(cos(problem.omega))),
            w(root**2),
        )
    r, turn = modulus(root), (root / problem.point).real / modulus(root)
    return rf"$r = {w(r)}$ e $\cos(\omega - \phi) = {w(turn)}$", w.times(w(r), w(turn)), w(r**2)


def _denominator(w: Pen, inner: str, square: str) -> str:
    return w.sum(["1", rf"-2 \cdot {w.bracket(inner) if inner[0] == '-' else inner}", square])


def _delay(problem: AtFrequency) -> Iterator[Step]:
    w, X = problem.H.w, problem.H.X
    whole = lowest_terms(X)
    if any(poly.degree > 1 for poly, _ in X.whole.above + X.whole.below):
        yield from finding_poles(w, X, with_zeros=True)
    split = replace(whole, above=linear_factors(whole.zeros), below=linear_factors(whole.poles))
    shares, pure = [Number(-whole.excess)] * bool(whole.excess), w.power("z", whole.excess)
    text = "I ritardi dei singoli fattori si sommano."
    text += f" Il fattore ${pure}$ dà $\\tau_{{1}} = {-whole.excess}$ a ogni frequenza." * bool(whole.excess)
    yield w.step(
        text, *((problem.H.image, w(split, True)) if split != X.whole or not X.form.delays or not X.is_monic else ())
    )
    for roots, word, sign in ((whole.poles, "polo", 1), (whole.zeros, "zero", -1)):
        for root, count in roots.items():
            share, (letters, inner, square) = problem.share(root) * sign * count, _cosine_of(problem, root)
            rule = (
                r"\frac{a\cos\omega - a^2}{1 - 2a\cos\omega + a^2}"
                if root.is_real
                else r"\frac{r\cos(\omega - \phi) - r^2}{1 - 2r\cos(\omega - \phi) + r^2}"
            )
            shares.append(share)
            label, what = rf"\tau_{{{len(shares)}}}", f"{'Il' if sign > 0 else 'Lo'} {word} ${w(root)}$"
            times = f" Va contato {count} volte." * (count > 1)
            if modulus(root) == 1:
                yield w.step(f"{what} sta sulla circonferenza unitaria, e dà sempre $1/2$.{times}", label, w(share))
                continue
            literal = w.product(
                Number(sign * count), [w.frac(w.sum([inner, f"-{square}"]), _denominator(w, inner, square))]
            )
            text = f"{what} contribuisce con ${'-' * (sign < 0)}{rule}$; qui {letters}.{times}"
            yield w.step(
                text,
                label,
                literal,
                w(share),
                asks=[Question(f"Quanto ritarda {what[0].lower()}{what[1:]}?", "number", share)],
            )
    left = rf"\tau_g{w.bracket(w(problem.omega))}"
    yield w.step(
        "Sommiamo i contributi.",
        left,
        w.sum(map(w, shares)),
        w(problem.delay),
        asks=how_much(left, problem.delay),
        gives="value",
    )


def _allpass_delay(problem: AtFrequency) -> Iterator[Step]:
    w, whole = problem.H.w, lowest_terms(problem.H.X)
    ((pole, _),) = whole.poles.items()
    yield w.step(
        rf"È una cella passa-tutto con il polo reale $a = {w(pole)}$: il numeratore ha i coefficienti del denominatore "
        r"al contrario. Il suo ritardo di gruppo è $\tau_g(\omega) = \frac{1 - a^2}{1 - 2a\cos\omega + a^2}$.",
        asks=[Question("Qual è il polo?", "number", pole)],
    )
    (letters, inner, square), left = _cosine_of(problem, pole), rf"\tau_g{w.bracket(w(problem.omega))}"
    below = 1 - 2 * pole * cos(problem.omega) + pole**2
    links = w.frac(w.sum(["1", f"-{square}"]), _denominator(w, inner, square)), w.frac(w(1 - pole**2), w(below))
    yield w.step(
        f"Sostituiamo {letters}.", left, *links, w(problem.delay), asks=how_much(left, problem.delay), gives="value"
    )


def _is_cell(problem: AtFrequency) -> bool:
    ratio = problem.H.X.ratio
    return (
        ratio.den.degree == 1 and ZERO not in ratio.poles and ratio.is_real and classes.is_allpass(problem.H.transform)
    )


RESPONSE = [Method("substitution", "sostituzione", 10, responding)]
GAIN = [
    Method("substitution", "sostituzione", 10, _gain),
    Method("distances", "distanze da poli e zeri", 12, _by_distances),
]
PHASE = [Method("substitution", "sostituzione", 12, _phase)]
DELAY = [
    Method("allpass", "formula del passa-tutto", 15, _allpass_delay, _is_cell),
    Method("factors", "somma dei contributi dei fattori", 12, _delay),
]
