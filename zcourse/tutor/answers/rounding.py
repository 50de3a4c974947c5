"""Is an answer the key with its decimals cut short?

Each decimal, taken to at least three significant digits, may have been rounded or truncated. The answer
passes if one such reading of its decimals makes it *equal* the key, so a different pole, sign or shift never does.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cache

from zcourse.notation.reading.floating import Nudges, Values, size
from zcourse.notation.reading.syntax import Node
from zcourse.tutor.answers.fitting import Reals, vanishes

_MAX_DECIMALS = 40
_FAR = 1e6


def _margins(trees: Iterable[Node], loose: bool) -> dict[int, tuple[float, float]]:
    """How far each decimal may move, down and up. If `loose`, its second digit may be its last."""
    margins = {}
    for node in (node for tree in trees for node in tree.walk() if node.kind == "number"):
        if node.rounding:
            # Nobody who writes 0,5 or 0,75 has cut a longer number short.
            is_plain = node.rounding.is_short and float(node.number) % 0.25 == 0
            down, up = node.rounding.margins(loose and not is_plain)
            margins[id(node)] = (down, up) if node.number.sign > 0 else (up, down)
    return margins


def fits(trees: Iterable[Node], residual: Callable[[Nudges], Values], loose: bool = False) -> bool:
    """Whether the decimals of `trees` can be nudged within their rounding so that `residual` vanishes."""
    margins = _margins(trees, loose)
    if not 0 < len(margins) <= _MAX_DECIMALS:
        return False

    def errors(amounts: Reals) -> Reals:
        gaps = residual({key: t * up for (key, (_, up)), t in zip(margins.items(), amounts, strict=True)})
        parts = [gap.real for gap in gaps] + [gap.imag for gap in gaps]
        return [_FAR if math.isnan(x) else min(max(x, -_FAR), _FAR) for x in parts]

    return vanishes(errors, [(-down / up, 1.0) for down, up in margins.values()])


def matches(
    trees: Iterable[Node], values: Callable[[Nudges], Values], key: Callable[[], Values], loose: bool = False
) -> bool:
    """Whether the decimals of `trees` can be nudged within their rounding so that `values` are those of the key.

    Each gap is measured against the size of the key there and at its two neighbours.
    """

    @cache
    def targets() -> list[tuple[complex, float]]:
        wanted = key()
        sizes = [0.0, *map(size, wanted), 0.0]
        largest = max(sizes) or 1.0
        return [(x, max(sizes[k + 1], sizes[k] * 1e-2, sizes[k + 2] * 1e-2) or largest) for k, x in enumerate(wanted)]

    def residual(nudges: Nudges) -> Values:
        return [(mine - x) / scale for mine, (x, scale) in zip(values(nudges), targets(), strict=True)]

    return fits(trees, residual, loose)
