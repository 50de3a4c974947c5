"""Whether two values of a student's working agree, and which values of their free letters would make them."""

from __future__ import annotations

from collections.abc import Callable

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ZERO, J, Number, fraction
from zcourse.errors import ZCourseError
from zcourse.tutor.line_check.worlds import Value

_POINTS = [fraction(p, q) for p, q in ((13, 7), (-17, 11), (7, 19), (37, 13), (-29, 31), (41, 5), (-5, 23), (-43, 9))]
_POINTS += [point + fraction(1, 97) for point in _POINTS]
ROUGHLY = 0.01
"""How far apart two sides may be when a line holds decimals."""


def sampled(first: Value, second: Value, from_zero: bool) -> list[tuple[Number, Number]]:
    """Both values at enough points to tell them apart; refused for a sequence beside a function of z."""
    found = [each for each in (first, second) if isinstance(each, Sequence)]
    if found and Ratio in (type(first), type(second)):
        raise ZCourseError("")
    if found:
        span = range(0 if from_zero else min(-1, *(x.stop for x in found)) - 5, max(0, *(x.start for x in found)) + 9)
        return [(_at(first, Number(n)), _at(second, Number(n))) for n in span]
    return [(_at(first, z), _at(second, z)) for z in _POINTS[: None if Ratio in (type(first), type(second)) else 1]]


def _at(value: Value, point: Number) -> Number:
    return (
        value.at(point.integer or 0)
        if isinstance(value, Sequence)
        else value(point)
        if isinstance(value, Ratio)
        else value
    )


def agree(pairs: list[tuple[Number, Number]], roughly: bool) -> bool:
    """Whether each pair is equal or, if `roughly`, nearly so beside the size of its neighbours."""
    if all(a == b for a, b in pairs):
        return True
    sizes = [max(abs(complex(a)), abs(complex(b))) for a, b in pairs]
    return roughly and all(
        abs(complex(a - b)) <= ROUGHLY * max(sizes[max(0, at - 2) : at + 3]) + 1e-4 * max(sizes[:9])
        for at, (a, b) in enumerate(pairs)
    )


def generic(letters: list[str], seed: int = 0) -> dict[str, Number]:
    """Values that satisfy no equation by chance."""
    return {letter: fraction(3 + 2 * at + 5 * seed, 7 + 4 * at * at + seed) for at, letter in enumerate(letters)}


def solved(
    gaps: Callable[[dict[str, Number]], list[Number]], letters: list[str]
) -> tuple[dict[str, Number], dict[str, Number]]:
    """A choice of the letters that best closes some linear `gaps`, and those of its values that have no alternative."""
    base, other = generic(letters), {name: value + J for name, value in generic(letters, 1).items()}
    origin = gaps(base)
    columns = [[b - a for a, b in zip(origin, gaps(base | {name: base[name] + 1}), strict=True)] for name in letters]
    for at, gap in enumerate(gaps(other)):
        if gap != sum(
            (column[at] * (other[name] - base[name]) for name, column in zip(letters, columns, strict=True)), origin[at]
        ):
            raise ZCourseError("")
    rows, pivots = [[*row, -gap] for *row, gap in zip(*columns, origin, strict=True)], dict[int, list[Number]]()
    for at in range(len(letters)):
        if pivot := next((row for row in rows if row[at]), None):
            rows.remove(pivot)
            pivot = [value / pivot[at] for value in pivot]
            for row in (*rows, *pivots.values()):
                row[:] = [a - row[at] * b for a, b in zip(row, pivot, strict=True)]
            pivots[at] = pivot
    choice = {name: base[name] + (pivots[at][-1] if at in pivots else ZERO) for at, name in enumerate(letters)}
    return choice, {letters[at]: choice[letters[at]] for at, row in pivots.items() if sum(map(bool, row[:-1])) == 1}
