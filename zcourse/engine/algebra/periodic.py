"""Periodic sequences, as sums of the powers of a root of unity."""

from __future__ import annotations

import math
from collections.abc import Callable

from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.functions import rational_turns
from zcourse.engine.scalars.limits import MAX_PERIOD
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.errors import ZCourseError


def checked_period(period: int) -> int:
    """Return `period`, or refuse it if it is past the limit."""
    if not 1 <= period <= MAX_PERIOD:
        raise ZCourseError(f"Il periodo deve essere tra 1 e {MAX_PERIOD} campioni.")
    return period


def repeated(block: list[Number]) -> Sequence:
    """x(n) = block[n mod N] for every n, where N is the length of the block."""
    checked_period(len(block))
    return Sequence.everywhere(Modes.periodic(block))


def _period(x: Sequence) -> int:
    """The period of what `x` has besides a polynomial; 1 if that is not periodic."""
    if not x.is_uniform:
        return 1
    period = 1
    for base, poly in x.right.terms.items():
        turns = rational_turns(base.ball) if not base.is_symbolic and base * base.conjugate() == 1 else None
        if turns is None or (poly.degree and base != 1):
            return 1
        period = math.lcm(period, int((turns / 2).q))
    return period


def by_phases(x: Sequence, function: Callable[[Sequence], Sequence]) -> Sequence:
    """f(x(n)) for an f that takes only lines: if x is a line plus a periodic part, one phase at a time."""
    period = checked_period(_period(x))
    if period == 1:
        return function(x)
    line = Sequence.everywhere(Modes.polynomial(x.right.terms.get(ONE, Poly())))
    offsets = [x.at(index) - line.at(index) for index in range(period)]
    phases = (
        function(line + Sequence.constant(offset)) * repeated([ONE if other == offset else ZERO for other in offsets])
        for offset in dict.fromkeys(offsets)
    )
    return sum(phases, Sequence({}))
