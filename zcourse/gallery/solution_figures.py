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
from zcourse.widgets.numeric import roots_of, spaced
from zcourse.widgets.panels import circle, graph, limits, plane, pole_zero_map, reach_of, stem_panel
from zcourse.widgets.scene import Area, Curve, Mark, Panel, Ring, Scene, Stems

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
    """A map beside its samples."""
    return pair(X, n=window(invert(X)), title=title)


def with_past(x: Sequence) -> Scene:
    """A unilateral transform's map, and the samples, with those that it leaves out in grey."""
    causal = x.causal_part()
    kept, past = range(window(causal).stop), range(-3, 0)
    panel = stem_panel([*past, *kept], causal.floats([*past, *kept]))
    dropped = Stems(list(past), [each.real for each in x.floats(past)], "grey", "fuori dalla somma")
    summed = stem_panel(kept, causal.floats(kept)).marks
    panel = replace(panel, marks=[*summed, dropped], ylim=limits(each.real for each in x.floats([*past, *kept])))
    return Scene(
        [pole_zero_map(forward(causal)), panel], f"Poli e zeri, e i campioni di {x}: quelli con n < 0 sono in grigio"
    )


def disjoint_regions(x: Sequence) -> Scene:
    """Where each tail converges, for a sequence whose tails never do together."""
    outer = max(abs(base.generic()) for base in x.right.terms)
    inner = min(abs(base.generic()) for base in x.left.terms)
    marks = [Ring(outer, math.inf, "blue", "coda destra"), Ring(0, inner, "orange", "coda sinistra")]
    edges = [circle(outer, "blue", "solid"), circle(inner, "orange", "solid")]
    return Scene(
        [plane([*marks, *edges], 1.35 * max(1, outer))],
        "Le regioni in cui convergono le due code non hanno punti in comune",
    )


def largest_pole(denominator: Items[Number], where: Intervals) -> Scene:
    """The greatest modulus of a root against the parameter, with the stable range shaded."""
    ends = [float(end) for end in where.ends] or [0.0]
    margin = max(0.5, (max(ends) - min(ends)) / 2)
    values = [each + 1e-7 for each in spaced(min(ends) - margin, max(ends) + margin, 241)]
    quotients = [[[*map(float, side.coefficients)] for side in in_letter(d, where.letter)] for d in denominator]

    def at(coefficients: list[float], value: float) -> float:
        return sum(c * value**k for k, c in enumerate(coefficients))

    rows = ([at(above, value) / at(below, value) for above, below in quotients] for value in values)
    radii = [max(map(abs, roots_of(row)), default=0) for row in rows]
    spans = (
        [values[0] if low is None else float(low), values[-1] if high is None else float(high)]
        for low, high in where.spans
    )
    bands = [Area([a, b, b + 2j, a + 2j], label="stabile" * (not k)) for k, (a, b) in enumerate(spans)]
    marks: list[Mark] = [*bands, Curve([values[0] + 1j, values[-1] + 1j], "grey", dash="dashed"), graph(values, radii)]
    panel = Panel(
        marks,
        (values[0], values[-1]),
        (0, 2),
        "Modulo del polo più lontano",
        TEXT.number(parameter(where.letter)),
    )
    return Scene([panel], f"Il modulo del polo più lontano resta sotto 1 per {where}")


def designed(H: Transform, models: Items[Ratio]) -> Scene:
    """A design's map and magnitude, after the map of any other filter whose magnitude it was to match."""
    before = [Transform(model, outermost(model)) for model in models if model != H.ratio and model.num.degree > 0]
    reach = max(map(reach_of, [H, *before]))
    panels: list[Panel] = [pole_zero_map(each, "Filtro assegnato", reach=reach, shaded=False) for each in before]
    panels.append(pole_zero_map(H, "Soluzione", reach=reach, shaded=False))
    return Scene([*panels, *(response(H).panels[:1] if H.is_stable else ())], f"Poli, zeri e modulo di {H}")
