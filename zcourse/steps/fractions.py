"""The algebra of a partial-fraction expansion, as on a blackboard."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.expansion import Expansion, expand
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.ratio import Ratio, linear_factors
from zcourse.engine.scalars.inequalities import letters_of
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.errors import ZCourseError
from zcourse.notation.italian import plural
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import factored, powers
from zcourse.steps import roc_reasons
from zcourse.steps.choice import Method
from zcourse.steps.factoring import find_poles, lowest_terms
from zcourse.steps.guided_questions import how_much, which_roots
from zcourse.steps.one_frequency import top_and_bottom
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform

MAX_ORDER = 24
LETTERS = "ABCDEF"


@dataclass(frozen=True)
class ProperFraction:
    """The fraction that is expanded: X(z)/z or, in powers of z⁻¹, X(z), less what a division takes out."""

    problem: GivenTransform
    delays: bool

    @cached_property
    def expansion(self) -> Expansion:
        """The partial fractions of X(z), as the engine finds them."""
        order = self.problem.X.ratio.den.degree
        if order > MAX_ORDER:
            raise ZCourseError(f"I passaggi si possono mostrare fino a {MAX_ORDER} poli; qui sono {order}.")
        return expand(self.problem.X.ratio, self.delays)

    @property
    def left(self) -> str:
        """The name of the function that is expanded: X(z)/z or X(z)."""
        return self.problem.image if self.delays else rf"\frac{{{self.problem.image}}}{{z}}"

    @cached_property
    def whole(self) -> Factored:
        """The function that is expanded, before any division, with its denominator in linear factors."""
        reduced = lowest_terms(self.problem.X)
        return replace(reduced.with_poles(reduced.poles), shift=reduced.shift if self.delays else reduced.shift - 1)

    @cached_property
    def direct(self) -> dict[int, Number]:
        """The quotient of the division, by power of z."""
        found = self.expansion.powers
        return dict(found) if self.delays else {k - 1: c for k, c in found.items() if k > 0}

    @cached_property
    def proper(self) -> Factored:
        """What is left after the division."""
        if not self.direct:
            return self.whole
        rest = self.problem.X.ratio * Ratio.monomial(0 if self.delays else -1)
        for power, c in self.direct.items():
            rest -= Ratio.monomial(power, c)
        return replace(Factored.whole(rest), below=self.whole.below)

    @cached_property
    def poles(self) -> dict[Number, int]:
        """The poles of the proper fraction, the origin first."""
        origin = 0 if self.delays else max(0, -self.proper.shift)
        return ({ZERO: origin} if origin else {}) | lowest_terms(self.problem.X).poles

    @cached_property
    def labels(self) -> dict[tuple[Number, int], str]:
        """The name of the coefficient of each pole and order: A, B₁, B₂…, or R₁, R₂,₁… if the letters are too few."""
        taken = {*letters_of(self.problem.X.ratio.coefficients), *self.problem.used_letters, self.problem.X.name}
        letters = [letter for letter in LETTERS if letter not in taken]

        def label(at: int, order: int, count: int) -> str:
            if len(self.poles) <= len(letters):
                return f"{letters[at]}_{{{order}}}" if count > 1 else letters[at]
            return f"R_{{{at + 1},{order}}}" if count > 1 else f"R_{{{at + 1}}}"

        return {
            (pole, order): label(at, order, count)
            for at, (pole, count) in enumerate(self.poles.items())
            for order in range(1, count + 1)
        }

    @cached_property
    def values(self) -> dict[tuple[Number, int], Number]:
        """The coefficient of each pole and order."""
        found = {(term.pole, term.order): term.coefficient for term in self.expansion.fractions}
        return found | {
            (ZERO, k): self.expansion.powers.get(1 - k, ZERO) for k in range(1, self.poles.get(ZERO, 0) + 1)
        }

    def factor(self, pole: Number, order: int = 1) -> str:
        """Write (z - p)^order or, in powers of z⁻¹, (1 - p·z⁻¹)^order."""
        return factored(self.problem.w, linear_factors({pole: order}), self.delays)[0]

    def covered(self, pole: Number) -> Factored:
        """Return the proper fraction without the factor of `pole`."""
        if not pole:
            return replace(self.proper, shift=0)
        below = linear_factors({other: count for other, count in self.poles.items() if other and other != pole})
        shift = self.proper.shift - self.poles[pole] if self.delays else self.proper.shift
        return replace(self.proper, below=below, shift=shift)


def _make_proper(fraction: ProperFraction) -> Step:
    """Divide, to leave a proper fraction."""
    w, delays = fraction.problem.w, fraction.delays
    if delays:
        text = "La frazione non è propria in $z^{-1}$: separiamo con una divisione le potenze di $z$ dal resto."
    else:
        text = (
            "Dividiamo per $z$. Il grado del numeratore non è minore di quello del denominatore: serve una divisione."
        )
    divided = w.sum([powers(w, fraction.direct.items()), w(fraction.proper, delays)])
    return w.step(text, fraction.left, w(fraction.whole, delays), divided)


def _with_unknowns(fraction: ProperFraction, asks_poles: bool) -> Step:
    """Write the expansion with a letter for each coefficient."""
    w, poles = fraction.problem.w, fraction.poles
    text = "Sviluppiamo il resto" if fraction.direct else "Sviluppiamo"
    if fraction.delays:
        text += " in potenze di $z^{-1}$"
    elif not fraction.direct:
        text += f" ${fraction.problem.image}/z$"
    text += f": {w.the_poles(poles)}."
    if ZERO in poles and not fraction.problem.X.ratio.den.valuation:
        text += " Quello nell'origine viene dalla divisione per $z$."
    if max(poles.values()) > 1:
        text += " Un polo multiplo dà un fratto semplice per ogni ordine, fino alla sua molteplicità."
    terms = w.sum(w.frac(label, fraction.factor(*key)) for key, label in fraction.labels.items())
    asks = which_roots(f"Quali sono i poli di ${fraction.left}$?", poles) if asks_poles or ZERO in poles else []
    if fraction.direct:
        return w.step(text, w(fraction.proper, fraction.delays), terms, asks=asks)
    return w.step(text, fraction.left, w(fraction.whole, fraction.delays), terms, asks=asks)


def _evaluated_at(w: Pen, body: str, point: str) -> str:
    """Write `body` before the bar that says "at `point`", in brackets if it is a sum."""
    outside_brackets = re.sub(r"\\left\(.*?\\right\)|\(.*?\)", "", body)
    if re.search(r"\S [-+] ", outside_brackets) and not body.startswith((r"\frac", r"-\frac")):
        body = w.bracket(body)
    return rf"\left. {body} \right|_{{{point}}}"


def cover_up(fraction: ProperFraction, pole: Number, label: str, rest: Factored) -> Step:
    """Find the coefficient of a pole's highest order by the cover-up rule; `rest` is what covering leaves."""
    w, delays, count = fraction.problem.w, fraction.delays, fraction.poles[pole]
    value, point = fraction.values[pole, count], w.assignment(pole, delays)
    text = f"Per ${label}$ copriamo il fattore ${fraction.factor(pole, count)}$ e poniamo ${point}$."
    links = []
    if rest.above or rest.below or rest.shift:
        links += [_evaluated_at(w, w(rest, delays), point), w.at(rest, pole, delays)]
    if not pole.is_real and rest.below:
        links.append(w.frac(*map(w, top_and_bottom(rest, pole, delays))))
    return w.step(text, label, *links, w(value), asks=how_much(label, value))


def _derivative_links(fraction: ProperFraction, pole: Number, times: int, scale: Number) -> Iterator[str]:
    """Work out `scale` times a derivative of the covered fraction at `pole`; no links if it is a constant."""
    w, delays, rest = fraction.problem.w, fraction.delays, fraction.covered(pole)
    derived = rest.ratio.at_reciprocal() if delays else rest.ratio
    for _ in range(times):
        derived = derived.derivative()
    if derived.num.degree <= 0 and derived.den.degree <= 0:
        return
    slope = Factored.of(derived.at_reciprocal() if delays else derived, (poly for poly, _ in rest.below))
    bodies = [w(slope, delays)]
    if times == 1 and not delays and ((rest.above and rest.below) or rest.shift):
        bodies.insert(0, w.derivative(rest.ratio))
    for body in bodies:
        yield _evaluated_at(w, body if scale == 1 else w.product(scale, [w.operand(body)]), w.assignment(pole, delays))
    yield w.times("" if scale == 1 else w(scale), w.at(slope, pole, delays))


def _by_derivative(fraction: ProperFraction, pole: Number, order: int) -> Step:
    """Find the coefficient of a multiple pole's lower order, from a derivative of the covered fraction."""
    w, delays, label = fraction.problem.w, fraction.delays, fraction.labels[pole, order]
    times, point, value = fraction.poles[pole] - order, w.assignment(pole, delays), fraction.values[pole, order]
    scale, variable = Number(math.factorial(times)).reciprocal(), "z"
    text = f"Per ${label}$ deriviamo {plural(times, 'una volta', f'{times} volte')} la stessa funzione"
    if delays:
        scale, variable = scale / (-pole) ** times, "(z^{-1})"
        divisor = rf"{times}! \, (-p)^{{{times}}}" if times > 1 else "(-p)"
        text += f" rispetto a $z^{{-1}}$, dividiamo per ${divisor}$, "
        text += f"con $p = {w(pole)}$ (cioè moltiplichiamo per ${w(scale)}$),"
    elif times > 1:
        text += f", dividiamo per ${times}!$"
    operator = rf"\frac{{{w.power('d', times)}}}{{d{w.power(variable, times)}}}"
    links = [_evaluated_at(w, w.product(scale, [operator, w.group(w(fraction.covered(pole), delays))]), point)]
    if not any(other.is_approximate for other in fraction.poles):
        links += _derivative_links(fraction, pole, times, scale)
    return w.step(f"{text} e poniamo ${point}$.", label, *links, w(value), asks=how_much(label, value))


def _coefficients(fraction: ProperFraction) -> Iterator[Step]:
    """Find every coefficient. In a real function, the second pole of a pair takes the conjugates of the first's."""
    w, done = fraction.problem.w, set[Number]()
    for pole, count in fraction.poles.items():
        if fraction.problem.X.ratio.is_real and pole.conjugate() in done:
            labels, mirror = fraction.labels, pole.conjugate()
            results = (
                f"{labels[pole, k]} = {labels[mirror, k]}^{{*}} = {w(fraction.values[pole, k])}"
                for k in range(1, count + 1)
            )
            text = "La funzione ha coefficienti reali, quindi a poli coniugati toccano coefficienti coniugati."
            yield w.step(text, r",\quad ".join(results))
        else:
            yield cover_up(fraction, pole, fraction.labels[pole, count], fraction.covered(pole))
            yield from (_by_derivative(fraction, pole, order) for order in range(count - 1, 0, -1))
        done.add(pole)


def _is_given_factored(X: PosedRatio) -> bool:
    """Whether X was given as one fraction with linear factors below, and with nothing to cancel."""
    return len(X.terms) == 1 and not X.whole.common and all(poly.degree == 1 for poly, _ in X.whole.below)


def expansion_steps(fraction: ProperFraction, remark: str = "", asks: Iterable[Question] = ()) -> Iterator[Step]:
    """Expand X(z) in partial fractions; `remark` and `asks` go with the last step."""
    w, problem, delays = fraction.problem.w, fraction.problem, fraction.delays
    steps = [] if delays and _is_given_factored(problem.X) else list(find_poles(w, problem.X))
    steps += roc_reasons.choose_roc(problem)
    if fraction.direct:
        steps.append(_make_proper(fraction))
    yield from steps
    if fraction.direct and not delays and len(fraction.labels) == 1:
        text = "Il resto è già un fratto semplice: moltiplichiamo per $z$."
    else:
        yield _with_unknowns(fraction, asks_poles=not any(step.asks for step in steps))
        yield from _coefficients(fraction)
        text = "Sostituiamo i coefficienti." if delays else "Sostituiamo i coefficienti e moltiplichiamo per $z$."
    order = list(fraction.poles)
    terms = sorted(fraction.expansion.fractions, key=lambda term: order.index(term.pole))
    yield w.step(
        f"{text} {remark}".strip(),
        problem.image,
        w(replace(fraction.expansion, fractions=tuple(terms))),
        asks=asks,
        gives=problem.X.name,
    )


METHODS: list[Method[GivenTransform]] = [
    Method("fractions", "fratti semplici", 9, lambda problem: expansion_steps(ProperFraction(problem, problem.delays))),
    Method(
        "other_convention",
        "fratti semplici nell'altra convenzione",
        9,
        lambda problem: expansion_steps(ProperFraction(problem, not problem.delays)),
        on_request=True,
    ),
]
