"""What the usual mistakes would give, computed from the right answer. The more telling ones come first."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from zcourse.engine.algebra.expansion import PartialFraction, expand
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.modes import NO_MODES, Modes
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.recurrence import Solution
from zcourse.engine.algebra.roc import possible_rocs
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE
from zcourse.engine.scalars.radicals import modulus
from zcourse.errors import ZCourseError

T = TypeVar("T")
Slips = Iterator[tuple[str, T]]
"""Wrong values, each after the id of the mistake that gives it."""


def of_sequence(x: Sequence) -> Slips[Sequence]:
    """Mistakes that any sequence can suffer."""
    if x.right:
        yield "step_start", x - Sequence({x.start: x.at(x.start)})
        yield "step_start", x + Sequence({x.start - 1: x.right(x.start - 1)})
    yield "wrong_origin" if x.is_finite else "off_by_one", x.shifted(1)
    yield "wrong_origin" if x.is_finite else "off_by_one", x.shifted(-1)
    if not x.is_finite:
        yield "pole_sign", x.scaled(-ONE)
    yield "z_for_inverse", x.reversed_in_time()
    yield "overall_sign", -x


def of_inverse(transform: Transform) -> Slips[Sequence]:
    """Mistakes made while inverting by partial fractions."""
    x, expansion = invert(transform), expand(transform.ratio, delays=False)
    direct = Sequence({-power: c for power, c in expansion.powers.items()})

    def tails(change: Callable[[PartialFraction], PartialFraction], delays: bool = False) -> tuple[Modes, Modes]:
        sides = {True: NO_MODES, False: NO_MODES}
        for term in expand(transform.ratio, delays).fractions:
            sides[transform.roc.surrounds(modulus(term.pole))] += change(term).modes(delays)
        return sides[False] * -ONE, sides[True]

    def built(left: Modes, right: Modes) -> Sequence:
        return direct + Sequence({}, left, 0, right, 0)

    left, right = tails(lambda term: term)
    is_single = len(x.left.terms) + len(x.right.terms) == 1
    if is_single and not x.middle:
        yield "step_start", x - direct
    if is_single and x.right.order == 2 and not x.right(0):
        yield "ramp_power", x * next(iter(x.right.terms))
    yield "left_sign", built(left * -ONE, right)
    yield "left_step", x + Sequence({0: left(0)})
    for roc in possible_rocs(transform.ratio):
        yield "wrong_side", invert(Transform(transform.ratio, roc))
    yield "wrong_side", built(right * -ONE, left * -ONE)
    if x.is_finite:
        yield from of_sequence(x)
        return
    yield "no_step", direct + Sequence.everywhere(left + right)
    yield "no_step", Sequence.everywhere(x.left + x.right)
    yield "lost_impulse", x - direct
    yield "repeated_as_simple", built(*tails(lambda term: replace(term, order=1)))
    yield "repeated_as_simple", built(*tails(lambda term: replace(term, order=1), delays=True))
    yield "negated_phase", built(*tails(lambda term: replace(term, coefficient=term.coefficient.conjugate())))
    if not is_single:
        yield "not_over_z", Sequence({}, left.delayed(-1), 0, right.delayed(-1), 0)
        yield "not_over_z", built(left.delayed(-1), right.delayed(-1))
    yield from of_sequence(x)


def of_ratio(ratio: Ratio) -> Slips[Ratio]:
    """Mistakes that any function of z can suffer."""
    yield "z_for_inverse", ratio.at_reciprocal()
    yield "overall_sign", -ratio


def summed(terms: list[PartialFraction]) -> Ratio:
    """The sum of partial fractions, Σ A·z/(z - p)^k."""
    z = Ratio.monomial(1)
    return sum((z * term.coefficient / (z - Ratio.constant(term.pole)) ** term.order for term in terms), z - z)


def of_expansion(ratio: Ratio) -> Slips[Ratio]:
    """Mistakes made while expanding in partial fractions."""
    terms = list(expand(ratio, delays=False).fractions)
    direct = ratio - summed(terms)
    yield "lost_impulse", summed(terms)
    yield "forgot_z", ratio * Ratio.monomial(-1)
    yield "not_over_z", summed(list(expand(ratio * Ratio.monomial(1), delays=False).fractions))
    yield "repeated_as_simple", direct + summed([term for term in terms if term.order == ratio.poles[term.pole]])
    yield "negated_phase", direct + summed([replace(term, coefficient=term.coefficient.conjugate()) for term in terms])
    yield "pole_sign", ratio.dilated(-ONE)


def of_solution(y: Solution) -> Slips[Sequence]:
    """What a difference equation gives when its initial values or its constant input are misused."""
    yield "initial_dropped", y.forced
    yield "input_dropped", y.free
    yield "initial_sign", y.forced - y.free
    problem = y.problem
    swapped = dict(zip(problem.known, [*problem.known.values()][::-1], strict=True))
    yield "initial_swapped", invert(replace(problem, known=swapped).transform)
    if problem.drive.right.terms.keys() == {ONE} and problem.drive.right.order == 1:
        yield "input_as_impulse", invert(replace(problem, drive=Sequence({0: problem.drive.at(0)})).transform)
    if not y.initial:
        return
    for by in (1, len(y.initial)) if min(y.initial) < 0 else (-1,):
        with suppress(ZCourseError):
            moved = Solution(y.equation, y.input, {index + by: value for index, value in y.initial.items()})
            yield "initial_shifted", moved


def solves_equation(y: Solution, x: Sequence) -> bool:
    """Whether `x` satisfies the equation of `y` from n = 0 on, whatever it starts from."""
    outputs, gap = y.equation.outputs, x - y
    for n in range(-min(outputs), 6 - min(outputs)):
        terms = [complex(c * gap.at(n + shift)) for shift, c in outputs.items()]
        if abs(sum(terms)) > 1e-9 * (1 + sum(map(abs, terms))):
            return False
    return True
