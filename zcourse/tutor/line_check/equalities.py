"""Whether two values of a student's working agree, and which values of their free letters would make them."""

from __future__ import annotations

from collections.abc import Callable

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import J, Number, fraction
from zcourse.tutor.line_check.worlds import Uncheckable, Value

Letters = dict[str, Number]
_POINTS = [fraction(p, q) for p, q in ((13, 7), (-17, 11), (7, 19), (37, 13), (-29, 31), (41, 5), (-5, 23), (-43, 9))]
_POINTS += [point + fraction(1, 97) for point in _POINTS]
ROUGHLY = 0.01
"""How far apart two sides may be when a line holds decimals."""


def sampled(first: Value, second: Value, from_zero: bool) -> list[tuple[Number, Number]]:
    """Both values at enough points to tell them apart; refused for a sequence beside a function of z."""
    sequences = [value for value in (first, second) if isinstance(value, Sequence)]
    is_in_z = isinstance(first, Ratio) or isinstance(second, Ratio)
    if sequences and is_in_z:
        raise Uncheckable("a sequence beside a function of z")
    points = _POINTS if is_in_z else _POINTS[:1]
    if sequences:
        start = 0 if from_zero else min(-1, *(x.stop for x in sequences)) - 5
        points = list(map(Number, range(start, max(0, *(x.start for x in sequences)) + 9)))
    return [(_at(first, point), _at(second, point)) for point in points]


def _at(value: Value, point: Number) -> Number:
    if isinstance(value, Sequence):
        return value.at(point.integer or 0)
    return value(point) if isinstance(value, Ratio) else value


def agree(pairs: list[tuple[Number, Number]], roughly: bool) -> bool:
    """Whether each pair is equal or, if `roughly`, nearly so beside the size of its neighbours."""
    if all(a == b for a, b in pairs):
        return True
    sizes = [max(abs(complex(a)), abs(complex(b))) for a, b in pairs]
    return roughly and all(
        abs(complex(a - b)) <= ROUGHLY * max(sizes[max(0, at - 2) : at + 3]) + 1e-4 * max(sizes[:9])
        for at, (a, b) in enumerate(pairs)
    )


def generic(letters: list[str], seed: int = 0) -> Letters:
    """Values for the letters that satisfy no equation by chance."""
    return {letter: fraction(3 + 2 * at + 5 * seed, 7 + 4 * at * at + seed) for at, letter in enumerate(letters)}


def _pivot_rows(rows: list[list[Number]], unknowns: int) -> dict[int, list[Number]]:
    """Gauss-Jordan elimination, in place: the reduced row of each column that has a pivot."""
    pivots: dict[int, list[Number]] = {}
    for at in range(unknowns):
        if pivot := next((row for row in rows if row[at]), None):
            rows.remove(pivot)
            pivot = [value / pivot[at] for value in pivot]
            for row in (*rows, *pivots.values()):
                row[:] = [a - row[at] * b for a, b in zip(row, pivot, strict=True)]
            pivots[at] = pivot
    return pivots


def solved(gaps: Callable[[Letters], list[Number]], letters: list[str]) -> tuple[Letters, Letters]:
    """Solve `gaps` = 0, which must be linear in the letters.

    Returns a value for every letter, which is a solution if one exists, and those values that have no alternative.
    """
    base, other = generic(letters), {name: value + J for name, value in generic(letters, 1).items()}
    origin = gaps(base)
    columns = [[b - a for a, b in zip(origin, gaps(base | {name: base[name] + 1}), strict=True)] for name in letters]
    moves = [other[name] - base[name] for name in letters]
    for at, gap in enumerate(gaps(other)):
        if gap != sum((column[at] * move for move, column in zip(moves, columns, strict=True)), origin[at]):
            raise Uncheckable("the equations are not linear in their letters")
    pivots = _pivot_rows([[*row, -gap] for *row, gap in zip(*columns, origin, strict=True)], len(letters))
    choice, settled = dict(base), {}
    for at, (*coefficients, move) in pivots.items():
        choice[letters[at]] += move
        if sum(map(bool, coefficients)) == 1:
            settled[letters[at]] = choice[letters[at]]
    return choice, settled
