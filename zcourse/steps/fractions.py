"""The algebra of a partial-fraction expansion, as on a blackboard."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.expansion import Expansion, expand
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.ratio import Ratio, linear_factors
from zcourse.engine.scalars.inequalities import letters_of
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.errors import ZCourseError
from zcourse.notation.italian import plural
from zcourse.notation.step import Question, Step, how_much
from zcourse.notation.writing.ratio_text import factored, powers
from zcourse.steps import roc_reasons
from zcourse.steps.choice import Method
from zcourse.steps.factoring import asking, finding_poles, lowest_terms
from zcourse.steps.one_frequency import evaluating
from zcourse.steps.problems import GivenTransform

MAX_ORDER = 24
LETTERS = "ABCDEF"


@dataclass(frozen=True)
class ProperFraction:
    """The proper fraction that is expanded: X(z)/z or, in powers of z⁻¹, X(z), less what a division takes out."""

    problem: GivenTransform
    delays: bool

    @cached_property
    def expansion(self) -> Expansion:
        """The result."""
        if (order := self.problem.X.ratio.den.degree) > MAX_ORDER:
            raise ZCourseError(f"I passaggi si possono mostrare fino a {MAX_ORDER} poli; qui sono {order}.")
        return expand(self.problem.X.ratio, self.delays)

    @property
    def left(self) -> str:
        """What is expanded."""
        return self.problem.image if self.delays else rf"\frac{{{self.problem.image}}}{{z}}"

    @cached_property
    def whole(self) -> Factored:
        """The same, with its denominator split."""
        reduced = lowest_terms(self.problem.X)
        return replace(reduced.with_poles(reduced.poles), shift=reduced.shift - (not self.delays))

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
        rest = self.problem.X.ratio * Ratio.monomial(-(not self.delays))
        for power, c in self.direct.items():
            rest -= Ratio.monomial(power, c)
        return replace(Factored.whole(rest), below=self.whole.below)

    @cached_property
    def poles(self) -> dict[Number, int]:
        """Those of the proper fraction, the origin first."""
        origin = 0 if self.delays else max(0, -self.proper.shift)
        return ({ZERO: origin} if origin else {}) | lowest_terms(self.problem.X).poles

    @cached_property
    def labels(self) -> dict[tuple[Number, int], str]:
        """A, B, … for the poles, numbered by order for a multiple one."""
        taken = letters_of(self.problem.X.ratio.coefficients)
        letters = [letter for letter in LETTERS if letter not in {*taken, *self.problem.taken, self.problem.X.name}]

        def label(at: int, order: int, count: int) -> str:
            if len(self.poles) <= len(letters):
                return letters[at] + f"_{{{order}}}" * (count > 1)
            return f"R_{{{at + 1}{f',{order}' * (count > 1)}}}"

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
        """(z - p)^order, or (1 - p·z⁻¹)^order."""
        return factored(self.problem.w, linear_factors({pole: order}), self.delays)[0]

    def covered(self, pole: Number) -> Factored:
        """The proper fraction with a pole's factor covered."""
        if not pole:
            return replace(self.proper, shift=0)
        below = linear_factors({other: count for other, count in self.poles.items() if other and other != pole})
        return replace(self.proper, below=below, shift=self.proper.shift - self.delays * self.poles[pole])


def dividing(layout: ProperFraction) -> Iterator[Step]:
    """Make the fraction proper, if it is not."""
    w, delays = layout.problem.w, layout.delays
    if layout.direct:
        text = (
            "La frazione non è propria in $z^{-1}$: separiamo con una divisione le potenze di $z$ dal resto."
            if delays
            else "Dividiamo per $z$. Il grado del numeratore non è minore di quello del denominatore: "
            "serve una divisione."
        )
        divided = w.sum([powers(w, layout.direct.items()), w(layout.proper, delays)])
        yield w.step(text, layout.left, w(layout.whole, delays), divided)


def _shape(layout: ProperFraction, asks_poles: bool) -> Step:
    w, poles = layout.problem.w, layout.poles
    text = "Sviluppiamo il resto" if layout.direct else "Sviluppiamo"
    text += " in potenze di $z^{-1}$" if layout.delays else "" if layout.direct else f" ${layout.problem.image}/z$"
    text += f": {w.the_roots(poles)}."
    if ZERO in poles and not layout.problem.X.ratio.den.valuation:
        text += " Quello nell'origine viene dalla divisione per $z$."
    if max(poles.values()) > 1:
        text += " Un polo multiplo dà un fratto semplice per ogni ordine, fino alla sua molteplicità."
    terms = [w.frac(label, layout.factor(*key)) for key, label in layout.labels.items()]
    asks = asking(f"Quali sono i poli di ${layout.left}$?", poles) * (asks_poles or ZERO in poles)
    if layout.direct:
        return w.step(text, w(layout.proper, layout.delays), w.sum(terms), asks=asks)
    return w.step(text, layout.left, w(layout.whole, layout.delays), w.sum(terms), asks=asks)


def _point(layout: ProperFraction, pole: Number) -> str:
    w = layout.problem.w
    return f"z^{{-1}} = {w(pole.reciprocal())}" if layout.delays else f"z = {w(pole)}"


def _at(layout: ProperFraction, body: str, pole: Number) -> str:
    is_sum = re.search(r"\S [-+] ", re.sub(r"\\left\(.*?\\right\)|\(.*?\)", "", body)) and not body.startswith(
        ("\\frac", "-\\frac")
    )
    return rf"\left. {layout.problem.w.bracket(body) if is_sum else body} \right|_{{{_point(layout, pole)}}}"


def covering(layout: ProperFraction, pole: Number, label: str, rest: Factored) -> Step:
    """The coefficient of a pole's highest order; `rest` is the fraction with its factor covered."""
    w, delays, count = layout.problem.w, layout.delays, layout.poles[pole]
    value = layout.values[pole, count]
    text = f"Per ${label}$ copriamo il fattore ${layout.factor(pole, count)}$ e poniamo ${_point(layout, pole)}$."
    links = [_at(layout, w(rest, delays), pole), w.at(rest, w(pole.reciprocal() if delays else pole), delays)]
    if not pole.is_real and rest.below:
        links.append(w.frac(*map(w, evaluating(w, rest, pole, delays)[1:])))
    is_constant = not rest.above and not rest.below and not (rest.excess if delays else rest.shift)
    asks = how_much(label, value)
    return w.step(text, label, *links * (not is_constant), w(value), asks=asks)


def _differentiating(layout: ProperFraction, pole: Number, order: int) -> Step:
    w, delays, label = layout.problem.w, layout.delays, layout.labels[pole, order]
    times, rest, value = layout.poles[pole] - order, layout.covered(pole), layout.values[pole, order]
    scale = (Number(math.factorial(times)) * ((-pole) ** times if delays else ONE)).reciprocal()
    variable = "(z^{-1})" if delays else "z"
    divisor = r" \, ".join([f"{times}!"] * (times > 1) + [w.power("(-p)", times)] * delays)
    text = f"Per ${label}$ deriviamo {plural(times, 'una volta', f'{times} volte')} la stessa funzione"
    text += " rispetto a $z^{-1}$" * delays + f", dividiamo per ${divisor}$" * bool(divisor)
    text += f", con $p = {w(pole)}$ (cioè moltiplichiamo per ${w(scale)}$)," * delays
    text += f" e poniamo ${_point(layout, pole)}$."
    operator = rf"\frac{{{w.power('d', times)}}}{{d{variable}{f'^{{{times}}}' * (times > 1)}}}"
    links = [_at(layout, w.product(scale, [operator, rf"\left[{w(rest, delays)}\right]"]), pole)]
    if not any(each.is_approximate for each in layout.poles):
        derived = rest.ratio.at_reciprocal() if delays else rest.ratio
        for _ in range(times):
            derived = derived.derivative()
        slope = Factored.of(derived.at_reciprocal() if delays else derived, (poly for poly, _ in rest.below))
        if derived.num.degree > 0 or derived.den.degree > 0:
            point = w(pole.reciprocal() if delays else pole)
            rules = [w.derivative(rest.ratio)] * (
                times == 1 and not delays and bool((rest.above and rest.below) or rest.shift)
            )
            for rule in [*rules, w(slope, delays)]:
                links.append(_at(layout, w.product(scale, [rule if scale == 1 else w.operand(rule)]), pole))
            links.append(w.times("" if scale == 1 else w(scale), w.at(slope, point, delays)))
    return w.step(text, label, *links, w(value), asks=how_much(label, value))


def _coefficients(layout: ProperFraction) -> Iterator[Step]:
    w, done = layout.problem.w, set[Number]()
    for pole, count in layout.poles.items():
        if layout.problem.X.ratio.is_real and pole.conjugate() in done:
            said = (
                rf"{layout.labels[pole, k]} = {layout.labels[pole.conjugate(), k]}^{{*}} = {w(layout.values[pole, k])}"
                for k in range(1, count + 1)
            )
            text = "La funzione ha coefficienti reali, quindi a poli coniugati toccano coefficienti coniugati."
            yield w.step(text, r",\quad ".join(said))
        else:
            yield covering(layout, pole, layout.labels[pole, count], layout.covered(pole))
            yield from (_differentiating(layout, pole, order) for order in range(count - 1, 0, -1))
        done.add(pole)


def opening(problem: GivenTransform, delays: bool) -> Iterator[Step]:
    """Up to the poles and the ROC. In powers of z⁻¹, a function given so and factored stays as it is."""
    whole = problem.X.whole
    is_ready = delays and len(problem.X.terms) == 1 and not whole.common and all(p.degree == 1 for p, _ in whole.below)
    yield from () if is_ready else finding_poles(problem.w, problem.X)
    yield from roc_reasons.choosing(problem)


def expanding(layout: ProperFraction, remark: str = "", asks: tuple[Question, ...] = ()) -> Iterator[Step]:
    """From X(z) to its partial fractions; `remark` and `asks` go with the last step."""
    w, problem, delays = layout.problem.w, layout.problem, layout.delays
    steps = [*opening(problem, delays), *dividing(layout)]
    yield from steps
    if layout.direct and not delays and len(layout.labels) == 1:
        text = "Il resto è già un fratto semplice: moltiplichiamo per $z$."
    else:
        yield _shape(layout, asks_poles=not any(step.asks for step in steps))
        yield from _coefficients(layout)
        text = "Sostituiamo i coefficienti." if delays else "Sostituiamo i coefficienti e moltiplichiamo per $z$."
    order = list(layout.poles)
    terms = sorted(layout.expansion.fractions, key=lambda term: order.index(term.pole))
    yield w.step(
        f"{text} {remark}".strip(),
        problem.image,
        w(replace(layout.expansion, fractions=tuple(terms))),
        asks=asks,
        gives=problem.X.name,
    )


METHODS: list[Method[GivenTransform]] = [
    Method("fractions", "fratti semplici", 9, lambda problem: expanding(ProperFraction(problem, problem.delays))),
    Method(
        "other_convention",
        "fratti semplici nell'altra convenzione",
        9,
        lambda problem: expanding(ProperFraction(problem, not problem.delays)),
        on_request=True,
    ),
]
