"""Response, gain, phase and group delay at one frequency, by the lessons' own formulas."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.factored import Factored, product
from zcourse.engine.scalars.functions import PI, argument, cos, exp
from zcourse.engine.scalars.number import ZERO, J, Number, fraction
from zcourse.engine.scalars.radicals import modulus
from zcourse.engine.systems import classes
from zcourse.engine.systems.spectrum import shown_angle
from zcourse.notation.step import Question, Step
from zcourse.steps.choice import Method
from zcourse.steps.factoring import degree_of, find_poles, in_linear_factors, lowest_terms, modulus_formula
from zcourse.steps.guided_questions import how_much
from zcourse.steps.pen import Pen, lower_first
from zcourse.steps.problems import GivenTransform
from zcourse.steps.roc_reasons import is_numeric


@dataclass(frozen=True)
class AtFrequency:
    """The problem of a stable system at one frequency ω."""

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
        """The name of the response at this frequency, such as H(e^(jπ)), in LaTeX."""
        w = self.H.w
        return rf"{self.H.X.name}(e^{{j{w.operand(w(self.omega))}}})"

    def pole_delay(self, root: Number) -> Number:
        """Return the group delay of 1/(1 - root·z⁻¹); for a root on the unit circle, its limit."""
        inner, square = (root / self.point).real, modulus(root) ** 2
        return fraction(-1, 2) if square == 1 else (inner - square) / (1 - 2 * inner + square)

    @cached_property
    def delay(self) -> Number:
        """The group delay τ(ω)."""
        whole = lowest_terms(self.H.X)
        shares = (
            self.pole_delay(root) * count * sign
            for roots, sign in ((whole.poles, 1), (whole.zeros, -1))
            for root, count in roots.items()
        )
        return sum(shares, Number(-whole.excess))


def top_and_bottom(whole: Factored, point: Number, delays: bool) -> tuple[Number, Number]:
    """Evaluate the numerator and the denominator at z = point, as they stand in powers of z or of z⁻¹."""
    scale = point ** -degree_of(whole.below) if delays else point ** max(0, -whole.shift)
    return product(whole.above)(point) * whole.gain * point**whole.shift * scale, product(whole.below)(point) * scale


def _substitute(problem: AtFrequency) -> tuple[Step, Number, Number]:
    """Put e^(jω) in place of z; return the step, and the values of the numerator and the denominator."""
    w, X, point = problem.H.w, problem.H.X, problem.point
    whole = lowest_terms(X)
    literal, (top, bottom) = w.at(whole, point, X.form.delays), top_and_bottom(whole, point, X.form.delays)
    if is_numeric(problem.H.roc):
        text = "La ROC contiene la circonferenza unitaria: poniamo"
    else:
        text = "Supponiamo il sistema stabile, e poniamo"
    text += rf" $z = e^{{j\omega}} = {w(point)}$"
    text += f", cioè $z^{{-1}} = {w(point.reciprocal())}$." if X.form.delays else "."
    last = w(problem.response) if bottom.is_real else ""
    asks = [Question(rf"Quanto vale $e^{{j\omega}}$ per $\omega = {w(problem.omega)}$?", "number", point)]
    return w.step(text, problem.label, literal, w.frac(w(top), w(bottom)), last, asks=asks), top, bottom


def response_steps(problem: AtFrequency) -> Iterator[Step]:
    """Find H(e^(jω)), in the form a + jb."""
    w, (step, top, bottom) = problem.H.w, _substitute(problem)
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


def _gain(problem: AtFrequency) -> Iterator[Step]:
    """Find the gain as the modulus of the numerator over that of the denominator."""
    w, (step, top, bottom) = problem.H.w, _substitute(problem)
    yield step
    left, value = rf"\left|{problem.label}\right|", modulus(problem.response)
    links = [w.frac(modulus_formula(w, top), modulus_formula(w, bottom)), w.frac(w(modulus(top)), w(modulus(bottom)))]
    text = "Il modulo del rapporto è il rapporto dei moduli."
    if problem.response.is_real and bottom.is_real:
        text, links = "È un numero reale: il modulo è il suo valore assoluto.", []
    yield w.step(text, left, *links, w(value), asks=how_much(left, value), gives="value")


def argument_formula(w: Pen, value: Number) -> str:
    """Write the argument of a number; off the axes, as an arctangent in the right quadrant."""
    if not (value.real and value.imag):
        return w(argument(value))
    acute = rf"\arctan{w.bracket(w(value.imag / value.real))}"
    return acute if value.sign > 0 else w.sum([acute, w(PI * value.imag.sign)])


def _phase(problem: AtFrequency) -> Iterator[Step]:
    """Find the phase as the argument of the numerator less that of the denominator."""
    w, (step, top, bottom) = problem.H.w, _substitute(problem)
    yield step
    value, left = argument(problem.response), rf"\theta{w.bracket(w(problem.omega))}"
    text, terms = "La fase è l'argomento di questo numero.", [argument_formula(w, top)]
    if bottom != 1:
        text = "La fase del rapporto è la fase del numeratore meno quella del denominatore."
        terms.append(f"-{w.operand(argument_formula(w, bottom))}")
    if any(number.sign < 0 and not number.is_real for number in (top, bottom)):
        text += r" Se la parte reale è negativa, all'arcotangente va aggiunto o tolto $\pi$."
    turns = round(float(value - argument(top) + argument(bottom)) / math.tau)
    if turns:
        text += r" Con un giro intero la riportiamo tra $-\pi$ e $\pi$."
        terms.append(w(PI * (2 * turns)))
    yield w.step(text, left, w.sum(terms), w(shown_angle(value)), asks=how_much(left, value), gives="value")


def _by_distances(problem: AtFrequency) -> Iterator[Step]:
    """Find the gain from the distances of e^(jω) to the zeros and to the poles."""
    w, X, point = problem.H.w, problem.H.X, problem.point
    yield from find_poles(w, X, with_zeros=True)
    whole = lowest_terms(X)
    for roots, word in ((whole.zeros, "dallo zero"), (whole.poles, "dal polo")):
        for root in roots:
            size, left = modulus(point - root), rf"\left|{w.sum([w(point), w(-root)])}\right|"
            distance = rf"la distanza del punto $e^{{j\omega}} = {w(point)}$ {word} ${w(root)}$"
            asks = [Question(f"Qual è {distance}?", "number", size)]
            yield w.step(f"Misuriamo {distance}.", left, modulus_formula(w, point - root), w(size), asks=asks)
    gain, value, left = modulus(whole.gain), modulus(problem.response), rf"\left|{problem.label}\right|"
    text = f"Il modulo è il guadagno, ${w(gain)}$, per le distanze dagli zeri, diviso per quelle dai poli."
    if whole.shift:
        text += " L'origine dista $1$, e non conta."
    above, below = (
        [w.power(w(modulus(point - root)), count) for root, count in roots.items()]
        for roots in (whole.zeros, whole.poles)
    )
    literal = w.frac(w.times("" if gain == 1 else w(gain), *above), w.times(*below))
    yield w.step(text, left, literal, w(value), asks=how_much(left, value), gives="value")


def _delay_numbers(problem: AtFrequency, root: Number) -> tuple[str, str, str]:
    """Write what the formula of a root's delay needs: its letters' values, r·cos(ω - φ), and r²."""
    w = problem.H.w
    if root.is_real:
        return (
            rf"$a = {w(root)}$ e $\cos\omega = {w(cos(problem.omega))}$",
            w.times(w(root), w(cos(problem.omega))),
            w(root**2),
        )
    r, turn = modulus(root), (root / problem.point).real / modulus(root)
    return rf"$r = {w(r)}$ e $\cos(\omega - \phi) = {w(turn)}$", w.times(w(r), w(turn)), w(r**2)


def _delay_denominator(w: Pen, inner: str, square: str) -> str:
    """Write 1 - 2·inner + square."""
    return w.sum(["1", rf"-2 \cdot {w.bracket(inner) if inner[0] == '-' else inner}", square])


def _root_delay(problem: AtFrequency, root: Number, count: int, label: str) -> tuple[Step, Number]:
    """Work out the delay of a pole of multiplicity `count` or, if that is negative, of a zero; return it too."""
    w, share = problem.H.w, problem.pole_delay(root) * count
    what, sign = (f"Il polo ${w(root)}$", "") if count > 0 else (f"Lo zero ${w(root)}$", "-")
    times = f" Va contato {abs(count)} volte." if abs(count) > 1 else ""
    if modulus(root) == 1:
        return w.step(f"{what} sta sulla circonferenza unitaria, e dà sempre $1/2$.{times}", label, w(share)), share
    if root.is_real:
        rule = r"\frac{a\cos\omega - a^2}{1 - 2a\cos\omega + a^2}"
    else:
        rule = r"\frac{r\cos(\omega - \phi) - r^2}{1 - 2r\cos(\omega - \phi) + r^2}"
    letters, inner, square = _delay_numbers(problem, root)
    literal = w.product(Number(count), [w.frac(w.sum([inner, f"-{square}"]), _delay_denominator(w, inner, square))])
    text = f"{what} contribuisce con ${sign}{rule}$; qui {letters}.{times}"
    asks = [Question(f"Quanto ritarda {lower_first(what)}?", "number", share)]
    return w.step(text, label, literal, w(share), asks=asks), share


def _delay(problem: AtFrequency) -> Iterator[Step]:
    """Find the group delay as the sum of the delays of the single factors."""
    w, X = problem.H.w, problem.H.X
    if any(poly.degree > 1 for poly, _ in X.whole.above + X.whole.below):
        yield from find_poles(w, X, with_zeros=True)
    whole = lowest_terms(X)
    text, shares, split = "I ritardi dei singoli fattori si sommano.", [], in_linear_factors(whole)
    if whole.excess:
        text += rf" Il fattore ${w.power('z', whole.excess)}$ dà $\tau_{{1}} = {-whole.excess}$ a ogni frequenza."
        shares.append(Number(-whole.excess))
    is_given_so = split == X.whole and X.form.delays and X.is_monic
    yield w.step(text) if is_given_so else w.step(text, problem.H.image, w(split, True))
    for roots, sign in ((whole.poles, 1), (whole.zeros, -1)):
        for root, count in roots.items():
            step, share = _root_delay(problem, root, sign * count, rf"\tau_{{{len(shares) + 1}}}")
            shares.append(share)
            yield step
    yield _delay_result(problem, "Sommiamo i contributi.", w.sum(map(w, shares)))


def _delay_result(problem: AtFrequency, text: str, *links: str) -> Step:
    w = problem.H.w
    left = rf"\tau_g{w.bracket(w(problem.omega))}"
    return w.step(text, left, *links, w(problem.delay), asks=how_much(left, problem.delay), gives="value")


def _allpass_delay(problem: AtFrequency) -> Iterator[Step]:
    """Find the group delay of a first-order all-pass section from its own formula."""
    w, whole = problem.H.w, lowest_terms(problem.H.X)
    ((pole, _),) = whole.poles.items()
    yield w.step(
        rf"È una cella passa-tutto con il polo reale $a = {w(pole)}$: il numeratore ha i coefficienti del denominatore "
        r"al contrario. Il suo ritardo di gruppo è $\tau_g(\omega) = \frac{1 - a^2}{1 - 2a\cos\omega + a^2}$.",
        asks=[Question("Qual è il polo?", "number", pole)],
    )
    letters, inner, square = _delay_numbers(problem, pole)
    below = 1 - 2 * pole * cos(problem.omega) + pole**2
    links = w.frac(w.sum(["1", f"-{square}"]), _delay_denominator(w, inner, square)), w.frac(w(1 - pole**2), w(below))
    yield _delay_result(problem, f"Sostituiamo {letters}.", *links)


def _is_first_order_allpass(problem: AtFrequency) -> bool:
    ratio = problem.H.X.ratio
    return (
        ratio.den.degree == 1 and ZERO not in ratio.poles and ratio.is_real and classes.is_allpass(problem.H.transform)
    )


RESPONSE = [Method("substitution", "sostituzione", 10, response_steps)]
GAIN = [
    Method("substitution", "sostituzione", 10, _gain),
    Method("distances", "distanze da poli e zeri", 12, _by_distances),
]
PHASE = [Method("substitution", "sostituzione", 12, _phase)]
DELAY = [
    Method("allpass", "formula del passa-tutto", 15, _allpass_delay, _is_first_order_allpass),
    Method("factors", "somma dei contributi dei fattori", 12, _delay),
]
