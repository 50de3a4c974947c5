"""Lesson 2: the region of convergence."""

from __future__ import annotations

import math
from functools import lru_cache

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.roc import moduli, possible_rocs
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.notation.reading.reader import read_ratio, read_sequence
from zcourse.notation.writing.writer import tex
from zcourse.widgets.captions import about, stated
from zcourse.widgets.controls import Formula, Slider
from zcourse.widgets.marks import Handle, Mark, Panel, Text
from zcourse.widgets.numeric import clamped, power
from zcourse.widgets.panels import (
    circle,
    plane,
    pole_zero_map,
    radii,
    reach_of,
    ring,
    root_marks,
    sequence_panel,
    stem_panel,
)
from zcourse.widgets.scene import Scene

_FINITE = {
    "Causale": ("3δ(n) + 2δ(n-1) + δ(n-2)", "Tutto tranne 0"),
    "Anticausale": ("δ(n+2) + 2δ(n+1) + 3δ(n)", "Tutto tranne ∞"),
    "Campioni da entrambi i lati": ("δ(n+2) + 2δ(n+1) + 3δ(n) + 2δ(n-1) + δ(n-2)", "Tutto tranne 0 e ∞"),
}
_INFINITE = {
    "Causale": ("0,7^n u(n)", "|z| > r₁"),
    "Anticausale": ("1,4^n u(-n)", "|z| < r₂"),
    "Bilatera": ("0,7^n u(n) + 1,4^n u(-n-1)", "r₁ < |z| < r₂"),
}
_ON_POLE = "La circonferenza passa per un polo e non sta in nessuna ROC: x(n) è quella della corona appena fuori."


def roc_tails() -> Scene:
    """Why a ROC is a ring: the right tail of the series converges outside a circle, the left tail inside one.

    Returns
    -------
    Scene
        The region of each tail, then their intersection.

    Examples
    --------
    >>> [panel.title for panel in figures.roc_tails().panels]
    ['Coda destra: |z| > r₁', 'Coda sinistra: |z| < r₂', 'ROC: r₁ < |z| < r₂']
    """

    def region(inner: float, outer: float, title: str) -> Panel:
        ticks = {radius: name for radius, name in ((inner, "r₁"), (outer, "r₂")) if 0 < radius < math.inf}
        span = (-2, 2)
        return Panel(ring(inner, outer), span, span, title, "Re z", "Im z", equal=True, xticks=ticks, yticks={})

    inner, outer = 0.7, 1.5
    return Scene(
        [
            region(inner, math.inf, "Coda destra: |z| > r₁"),
            region(0, outer, "Coda sinistra: |z| < r₂"),
            region(inner, outer, "ROC: r₁ < |z| < r₂"),
        ],
        "L'esterno del cerchio di raggio r₁, l'interno del cerchio di raggio r₂ e la corona che hanno in comune",
    )


def roc_shapes(finite: bool = False) -> Scene:
    """A causal, an anticausal and a two-sided sequence, each above its ROC.

    Parameters
    ----------
    finite
        Whether the three sequences have finite duration, so that the ROC lacks at most 0 and ∞.

    Returns
    -------
    Scene
        The three panels of samples, then the three ROCs.

    Examples
    --------
    >>> [panel.title for panel in figures.roc_shapes(finite=True).panels[3:]]
    ['Tutto tranne 0', 'Tutto tranne ∞', 'Tutto tranne 0 e ∞']
    """
    samples, maps = [], []
    for kind, (formula, region) in (_FINITE if finite else _INFINITE).items():
        x = read_sequence(formula)
        roc = forward(x).roc
        marks = ring(*radii(roc))
        if finite and not roc.contains_zero:
            marks += root_marks([0], "pole")
        if finite and not roc.contains_infinity:
            marks.append(Text(1.7 + 1.45j, "∞ escluso", "red", "right"))
        samples.append(sequence_panel(x, range(-7, 8), kind))
        maps.append(plane(marks, 1.8, region))
    duration, third = ("finite", "con campioni da entrambi i lati") if finite else ("infinite", "bilatera")
    return Scene(
        [*samples, *maps],
        f"Tre sequenze {duration}, ciascuna sopra la sua ROC: una causale, una anticausale, una {third}",
    )


@lru_cache(maxsize=8)
def _transforms(X: str) -> list[Transform]:
    """X(z) on each of its ROCs, from the innermost out."""
    ratio = read_ratio(X)
    return [Transform(ratio, roc) for roc in possible_rocs(ratio)]


@lru_cache(maxsize=32)
def _sequence(X: str, index: int) -> tuple[Sequence, str]:
    """The inverse of X(z) on the ROC number `index`, and its formula in LaTeX."""
    x = invert(_transforms(X)[index])
    return x, stated("x(n)", x)


def _verdict(transform: Transform) -> str:
    """What the ROC says of the sequence, in words."""
    roc = transform.roc
    if roc.floors:
        side = "bilatera" if roc.ceilings else "destra"
    else:
        side = "sinistra" if roc.ceilings else "di durata finita"
    causal = "causale" if transform.is_causal else "non causale"
    stable = "stabile (la ROC contiene" if transform.is_stable else "non stabile (la ROC non contiene"
    return f"Sequenza {side}, {causal}, {stable} la circonferenza unitaria)."


def roc_slider(X: str = "z^2/((z - 0,5)(z - 1,5))", radius: float = 0.8) -> Scene:
    """One formula X(z), many sequences: the ROC decides which.

    The student moves the circle |z| = r across the poles. The ring that holds it is the ROC, and selects x(n): the one
    for which x(n)·r⁻ⁿ dies out on both sides.

    Parameters
    ----------
    X
        A rational function of z with numeric coefficients.
    radius
        The radius r. A value out of the plane on show is drawn at its edge. On a pole there is no ROC, and the sequence
        is that of the ring just outside.

    Returns
    -------
    Demo
        Its scene shows the poles with the ROC and the circle, x(n), and x(n)·r⁻ⁿ.

    Examples
    --------
    >>> demo = demos.roc_slider("z/(z - 2)", radius=1)
    >>> print(demo.scene.caption[1])
    Sequenza sinistra, non causale, stabile (la ROC contiene la circonferenza unitaria).
    >>> demo.set(radius=2.5)
    >>> print(demo.scene.caption[1])
    Sequenza destra, causale, non stabile (la ROC non contiene la circonferenza unitaria).
    """
    transforms = _transforms(X)
    reach = reach_of(transforms[0])
    step = 10.0 ** (math.floor(math.log10(reach)) - 2)
    r = clamped(abs(radius), step, reach)
    index = next(k for k, transform in enumerate(transforms) if r < radii(transform.roc)[1] * (1 - 1e-9))
    on_pole = any(math.isclose(r, float(edge)) for edge in moduli(transforms[0].ratio))
    transform, (x, formula) = transforms[index], _sequence(X, index)
    n = range(min(x.stop, 0) - 10, max(x.start, 0) + 11)
    samples = x.floats(n)
    weighted = [sample * power(r, -k) for k, sample in zip(n, samples, strict=True)]
    probe: list[Mark] = [
        circle(r, "orange", "solid", "|z| = r", 2.2),
        Handle("radius", r, "raggio r", color="orange", moves="x"),
    ]
    return Scene(
        [
            pole_zero_map(transform, extra=probe, reach=reach, shaded=not on_pole),
            stem_panel(n, samples),
            stem_panel(n, weighted, "x(n) r⁻ⁿ", "orange"),
        ],
        f"Poli e ROC di X(z) con la circonferenza di raggio {about(r)}, la sequenza x(n) e la sequenza pesata",
        [rf"ROC: ${tex(transform.roc)}, \qquad {formula}$", _ON_POLE if on_pole else _verdict(transform)],
        [Formula("X", "X(z) =", X), Slider("radius", "raggio r", r, step, math.floor(reach / step) * step, step)],
        columns=1,
        lead=True,
    )
