"""Lesson 2: the region of convergence."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from zcourse.algebra.inverse import invert
from zcourse.algebra.roc import moduli, possible_rocs
from zcourse.algebra.sequence import Sequence
from zcourse.algebra.transform import Transform
from zcourse.notation.reading import read_ratio
from zcourse.scenes.catalog import demo
from zcourse.scenes.layout import decimal
from zcourse.scenes.model import Formula, Handle, Mark, Scene, Slider
from zcourse.scenes.panels import circle, pole_zero_map, radii, reach_of, sequence_panel, stem_panel
from zcourse.steps.model import tex


@lru_cache(maxsize=8)
def _rings(X: str) -> list[Transform]:
    ratio = read_ratio(X)
    return [Transform(ratio, roc) for roc in possible_rocs(ratio)]


@lru_cache(maxsize=32)
def _sequence(X: str, ring: int) -> tuple[Sequence, str]:
    x = invert(_rings(X)[ring])
    return x, (r"\approx " if x.is_approximate else "= ") + tex(x)


def verdict(transform: Transform) -> str:
    """What the ROC says of the sequence, in words."""
    roc = transform.roc
    side = (
        "bilatera"
        if roc.floors and roc.ceilings
        else "destra"
        if roc.floors
        else "sinistra"
        if roc.ceilings
        else "di durata finita"
    )
    causal = "causale" if transform.is_causal else "non causale"
    stable = "stabile (la ROC contiene" if transform.is_stable else "non stabile (la ROC non contiene"
    return f"Sequenza {side}, {causal}, {stable} la circonferenza unitaria)."


@demo
def roc_slider(X: str = "z^2/((z - 0,5)(z - 1,5))", radius: float = 1.0) -> Scene:
    """Move a radius across the poles of X(z): the ring that holds it selects the sequence."""
    rings = _rings(X)
    reach = reach_of(rings[0])
    step = 10.0 ** (math.floor(math.log10(reach)) - 2)
    r = min(max(abs(radius), step), reach)
    ring = next(at for at, each in enumerate(rings) if r < radii(each.roc)[1] * (1 - 1e-9))
    on_pole = any(math.isclose(r, float(edge)) for edge in moduli(rings[0].ratio))
    transform, (x, formula) = rings[ring], _sequence(X, ring)
    n = np.arange(min(x.stop, 0) - 10, max(x.start, 0) + 11)
    with np.errstate(all="ignore"):
        weighted = x.values(n) * r ** -n.astype(float)
    probe: list[Mark] = [
        circle(r, "orange", "solid", "|z| = r", 2.2),
        Handle("radius", r, "raggio r", color="orange", moves="x"),
    ]
    caption = [rf"ROC: ${tex(transform.roc)}$, $\quad x(n) {formula}$", verdict(transform)]
    if on_pole:
        caption[1] = (
            "La circonferenza passa per un polo e non sta in nessuna ROC: x(n) è quella della corona appena fuori."
        )
    return Scene(
        [
            pole_zero_map(transform, extra=probe, reach=reach, shaded=not on_pole),
            sequence_panel(x, n.tolist()),
            stem_panel(n, weighted, "x(n) r⁻ⁿ", "orange"),
        ],
        f"Poli e ROC di X(z) con la circonferenza di raggio {decimal(r)}, la sequenza x(n) e la sequenza pesata",
        caption,
        [Formula("X", "X(z) =", X), Slider("radius", "raggio r", r, step, math.floor(reach / step) * step, step)],
    )
