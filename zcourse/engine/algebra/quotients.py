"""Division of one tail of a sequence by another: where the divisor is zero, and the quotient's closed form."""

import math
from itertools import combinations

from zcourse.engine.algebra.modes import NO_MODES, Modes
from zcourse.engine.scalars.functions import rational_turns
from zcourse.engine.scalars.limits import MAX_DEGREE, MAX_PERIOD
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.errors import ZCourseError

_SPARE_STEPS = 24
"""How many more bases than the dividend a quotient may have. A long division that goes further is given up."""


def first_zero(tail: Modes, start: int) -> int | None:
    """The least n ≥ start with tail(n) = 0, or None if there is none. Refused if neither can be shown."""
    period = _period(tail)
    phases = [_on_phase(tail, period, phase) for phase in range(period)]
    for n in range(start, max(start, 0) + MAX_DEGREE):
        if not tail(n):
            return n
        if n > 0 and all(_one_term_dominates(modes, n) for modes in phases):
            return None
    raise ZCourseError("Non so stabilire se il divisore si annulla per qualche n.")


def quotient(dividend: Modes, divisor: Modes) -> Modes:
    """dividend(n)/divisor(n), for a divisor that is not zero. One such as 2 + (-1)ⁿ is taken a phase at a time."""
    period = _period(divisor)
    total = NO_MODES
    for phase in range(period):
        one_on_phase = Modes.periodic([ONE if index == phase else ZERO for index in range(period)])
        total += _long_division(dividend, divisor, period, phase) * one_on_phase
    return total


def _long_division(rest: Modes, divisor: Modes, period: int, phase: int) -> Modes:
    """The quotient for n ≡ phase (mod period): each step cancels the term of the remainder that grows fastest."""
    divisor = _on_phase(divisor, period, phase)
    lead = max(divisor.terms, key=_growth)
    found = NO_MODES
    for _ in range(len(rest.terms) + _SPARE_STEPS):
        rest = _on_phase(rest, period, phase)
        if not rest:
            return found
        base = max(rest.terms, key=_growth)
        term = Modes([(base / lead, rest.terms[base] // divisor.terms[lead])])
        found += term
        rest += term * divisor * -ONE
    raise ZCourseError("Non trovo una forma chiusa per il rapporto, come somma di polinomi per esponenziali.")


def _growth(base: Number) -> tuple[float, float]:
    """log|base|, and the angle of `base` to break ties."""
    logarithm = Number(base.ball.log()).generic()
    return logarithm.real, logarithm.imag


def _period(modes: Modes) -> int:
    """The least N such that bases which differ by a root of unity have the same N-th power; 1 if it is too large."""
    turns = (rational_turns((p / q).ball) for p, q in combinations(modes.terms, 2) if _growth(p)[0] == _growth(q)[0])
    period = math.lcm(*(int((turn / 2).q) for turn in turns if turn))
    return period if period <= MAX_PERIOD else 1


def _on_phase(modes: Modes, period: int, phase: int) -> Modes:
    """What `modes` equals for n ≡ phase (mod period), where bases with the same period-th power become one."""
    kept = {base**period: base for base in modes.terms}
    return Modes((kept[p**period], poly * (p / kept[p**period]) ** phase) for p, poly in modes.terms.items())


def _one_term_dominates(modes: Modes, n: int) -> bool:
    """Whether one term c·n^k·pⁿ outweighs all the others together at n > 0, and none gains on it afterwards."""
    terms = sorted(
        (_growth(base)[0], k, abs(c.ball * n**k * base.ball**n))
        for base, poly in modes.terms.items()
        for k, c in enumerate(poly.coefficients)
    )
    if not terms:
        return False
    growth, power, size = terms.pop()
    none_gains = all(k - power <= (growth - rate) * n for rate, k, _ in terms)
    return none_gains and sum(other for _, _, other in terms) < size
