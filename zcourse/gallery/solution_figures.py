"""The pictures that close a worked solution."""

from __future__ import annotations

import math
from collections.abc import Sequence as Items
from dataclasses import replace

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import outermost
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.inequalities import Intervals, in_letter
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import parameter
from zcourse.gallery.general import pair, response
from zcourse.notation.writing.style import TEXT
from zcourse.widgets.marks import Curve, Mark, Panel, Ring, Stems
from zcourse.widgets.numeric import real_parts, roots_of, spaced
from zcourse.widgets.panels import circle, graph, limits, plane, pole_zero_map, reach_of, rectangle, stem_panel
from zcourse.widgets.scene import Scene

_GROWTH_SHOWN = 25


def window(x: Sequence) -> range:
    """The indices to draw: a tail that grows is cut before it flattens the first samples."""

    def length(growth: float, usual: int) -> int:
        return usual if growth <= 1 else max(2, min(usual, math.ceil(math.log(_GROWTH_SHOWN, growth))))

    right = max((abs(base.generic()) for base in x.right.terms), default=0)
    left = max((1 / abs(base.generic()) for base in x.left.terms), default=0)
    first = x.stop - (length(left, 10) if x.left else 3)
    return range(first, min(x.start + (length(right, 12) if x.right else 3), first + 120))


def near_origin(X: Transform, title: str = "x(n)") -> Scene:
    """The pole-zero map of `X` beside its samples, over the `window` of its sequence."""
    return pair(X, n=window(invert(X)), title=title)


def with_past(x: Sequence) -> Scene:
    """The map of the unilateral transform of `x` beside its samples; those with n < 0, left out, are grey."""
    causal = x.causal_part()
    kept, past = range(window(causal).stop), range(-3, 0)
    n = [*past, *kept]
    dropped = Stems(past, real_parts(x.floats(past)), "grey", "fuori dalla somma")
    summed = stem_panel(kept, causal.floats(kept)).marks
    panel = replace(stem_panel(n, causal.floats(n)), marks=[*summed, dropped], ylim=limits(real_parts(x.floats(n))))
    return Scene(
        [pole_zero_map(forward(causal)), panel], f"Poli e zeri, e i campioni di {x}: quelli con n < 0 sono in grigio"
    )


def disjoint_regions(x: Sequence) -> Scene:
    """The regions where the two tails of `x` converge, for a sequence that has no ROC."""
    outer = max(abs(base.generic()) for base in x.right.terms)
    inner = min(abs(base.generic()) for base in x.left.terms)
    marks = [Ring(outer, math.inf, "blue", "coda destra"), Ring(0, inner, "orange", "coda sinistra")]
    edges = [circle(outer, "blue", "solid"), circle(inner, "orange", "solid")]
    return Scene(
        [plane([*marks, *edges], 1.35 * max(1, outer))],
        "Le regioni in cui convergono le due code non hanno punti in comune",
    )


def _largest_moduli(denominator: Items[Number], letter: str, values: Items[float]) -> list[float]:
    """The greatest modulus of a root at each value of `letter`, of which the coefficients are rational functions."""
    quotients = [[list(map(float, side.coefficients)) for side in in_letter(d, letter)] for d in denominator]

    def evaluated(polynomial: list[float], value: float) -> float:
        return sum(c * value**k for k, c in enumerate(polynomial))

    rows = ([evaluated(above, value) / evaluated(below, value) for above, below in quotients] for value in values)
    return [max(map(abs, roots_of(row)), default=0) for row in rows]


def largest_pole(denominator: Items[Number], where: Intervals) -> Scene:
    """The greatest modulus of a root against the parameter, with the stable range shaded."""
    ends = [float(end) for end in where.ends] or [0.0]
    margin = max(0.5, (max(ends) - min(ends)) / 2)
    # The offset avoids the round values at which a coefficient may be infinite.
    values = [value + 1e-7 for value in spaced(min(ends) - margin, max(ends) + margin, 241)]
    first, last = values[0], values[-1]
    marks: list[Mark] = []
    for low, high in where.spans:
        span = (first if low is None else float(low), last if high is None else float(high))
        marks.append(rectangle(span, (0, 2), label="" if marks else "stabile"))
    marks += [
        Curve([first + 1j, last + 1j], "grey", dash="dashed"),
        graph(values, _largest_moduli(denominator, where.letter, values)),
    ]
    panel = Panel(marks, (first, last), (0, 2), "Modulo del polo più lontano", TEXT.number(parameter(where.letter)))
    return Scene([panel], f"Il modulo del polo più lontano resta sotto 1 per {where}")


def designed(H: Transform, models: Items[Ratio]) -> Scene:
    """The map and magnitude of a designed filter, after the map of each of the `models` that it had to match."""
    before = [Transform(model, outermost(model)) for model in models if model != H.ratio and model.num.degree > 0]
    reach = max(map(reach_of, [H, *before]))
    panels: list[Panel] = [pole_zero_map(model, "Filtro assegnato", reach=reach, shaded=False) for model in before]
    panels.append(pole_zero_map(H, "Soluzione", reach=reach, shaded=False))
    if H.is_stable:
        panels.append(response(H).panels[0])
    return Scene(panels, f"Poli, zeri e modulo di {H}")
