"""Whether a smooth function vanishes somewhere in a box, by the method of Levenberg and Marquardt.

A yes rests on the function's own value at a point of the box, so no error of the search can make one.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from operator import mul

from zcourse.engine.scalars.limits import spend

Reals = list[float]
Box = list[tuple[float, float]]
"""The least and the greatest value of each variable."""

_EQUAL = 1e-7
"""What the best fit may leave of each error."""
_EXACT = 1e-9
"""What ends the search before the best fit."""
_HOPELESS = 3.0
_PROBE = 1e-4
_DAMPING = 1e-2
_STALLED = 0.999
_MAX_STEPS = 40


def vanishes(errors: Callable[[Reals], Reals], box: Box) -> bool:
    """Whether all the `errors` are zero at some point of a box that holds the origin, and ends at 1 on every axis."""
    point = [0.0] * len(box)
    gaps = errors(point)
    if _largest(gaps) < _EXACT:
        return True
    reaches = _changes(errors, point, gaps, 1.0)
    if any(abs(gap) > _HOPELESS * sum(map(abs, row)) + 1e-3 for gap, *row in zip(gaps, *reaches, strict=True)):
        return False
    damping, best = _DAMPING, gaps
    for _ in range(_MAX_STEPS):
        # A variable that makes the function jump, like the delay in δ(n - 2,0), stays where it is.
        slopes = [
            [rise / _PROBE for rise in change] if _largest(change) < _largest(reach) / 2 else [0.0] * len(gaps)
            for change, reach in zip(_changes(errors, point, gaps, _PROBE), reaches, strict=True)
        ]
        room = [(low - x, high - x) for x, (low, high) in zip(point, box, strict=True)]
        miss = math.hypot(*gaps)
        step, expected = _bounded_step(slopes, gaps, room, damping * miss)
        point = [min(max(x + move, low), high) for x, move, (low, high) in zip(point, step, box, strict=True)]
        gaps = errors(point)
        if _largest(gaps) < _EXACT:
            return True
        # A step that does worse is kept: along a curved valley, the next one makes up for it.
        left = math.hypot(*gaps) / math.hypot(*best)
        damping = max(damping / 4, _DAMPING) if left < _STALLED else damping * 2
        best = gaps if left < 1 else best
        if expected > _STALLED * miss:
            break
    return _largest(best) < _EQUAL


def _largest(values: Reals) -> float:
    return max(map(abs, values))


def _dot(a: Reals, b: Reals) -> float:
    return sum(map(mul, a, b), 0.0)


def _moved(start: Reals, amount: float, direction: Reals) -> Reals:
    return [x + amount * along for x, along in zip(start, direction, strict=True)]


def _changes(errors: Callable[[Reals], Reals], point: Reals, gaps: Reals, amount: float) -> list[Reals]:
    """How the errors change as each variable in turn grows by `amount`."""
    return [_moved(errors([*point[:k], x + amount, *point[k + 1 :]]), -1, gaps) for k, x in enumerate(point)]


def _triangular(columns: list[Reals]) -> list[Reals]:
    """The columns of R in A = QR, by modified Gram-Schmidt. Only the last of A may depend on the others."""
    spend(len(columns) ** 2 * (10 + len(columns[0])) // 20)
    basis: list[Reals] = []
    found = []
    for column in columns:
        rest, shares = column, []
        for unit in basis:
            shares.append(_dot(unit, rest))
            rest = _moved(rest, -shares[-1], unit)
        length = math.hypot(*rest)
        basis.append([x / length for x in rest] if length else rest)
        found.append([*shares, length] + [0.0] * (len(columns) - len(basis)))
    return found


def _free_step(slopes: list[Reals], gaps: Reals) -> Reals:
    """The step that makes |gaps + slopes·step| least."""
    *columns, rest = _triangular([*slopes, gaps])
    step = [0.0] * len(columns)
    for k in reversed(range(len(columns))):
        step[k] = -rest[k] / columns[k][k]
        rest = _moved(rest, step[k], columns[k])
    return step


def _bounded_step(slopes: list[Reals], gaps: Reals, room: Box, damping: float) -> tuple[Reals, float]:
    """The step within `room` that makes √(|gaps + slopes·step|² + |damping·step|²) least, and that least value.

    A variable is held when it meets a wall, and let go when the others have settled and it pulls inwards.
    """
    count = len(slopes)
    damped = [[*slope, *(damping if i == k else 0.0 for i in range(count))] for k, slope in enumerate(slopes)]
    *columns, rest = _triangular([*damped, gaps + [0.0] * count])
    step = [0.0] * count
    held: dict[int, float] = {}  # The sign of the way out.
    for _ in range(5 * count):
        free = [k for k in range(count) if k not in held]
        moves = dict(zip(free, _free_step([columns[k] for k in free], rest), strict=True))
        walls = [((room[k][1 if move > 0 else 0] - step[k]) / move, k) for k, move in moves.items() if move]
        share, first = min([(1.0, -1), *walls])
        for k, move in moves.items():
            step[k] += share * move
            rest = _moved(rest, share * move, columns[k])
        if share < 1:
            held[first] = math.copysign(1, moves[first])
            continue
        pull, strongest = max([(0.0, -1), *((way * _dot(columns[k], rest), k) for k, way in held.items())])
        if pull <= 0:
            break
        del held[strongest]
    return step, math.hypot(*rest)
