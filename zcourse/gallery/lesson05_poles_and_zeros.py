"""Lesson 5: the poles and zeros of a rational transform."""

from __future__ import annotations

import cmath
import math
import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from operator import add

from zcourse.engine.algebra.roc import possible_rocs
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, as_number
from zcourse.errors import ZCourseError
from zcourse.gallery.catalog import demo, figure
from zcourse.notation.reading.floating import size
from zcourse.notation.reading.reader import read_ratio
from zcourse.notation.writing.ratio_text import powers
from zcourse.widgets.captions import DECIMAL, about
from zcourse.widgets.numeric import arc, spaced, xy
from zcourse.widgets.panels import circle, frequency_panel, graph, limits, plane, root_marks, stem_panel
from zcourse.widgets.scene import Area, Curve, Formula, Mark, Panel, Points, Ring, Scene, Slider, Text, Toggle
from zcourse.widgets.shapes import GAP

Wire = list[tuple[complex, float]]
"""Points of the plane, each with the height of the surface over it."""
_EXAMPLE = "(z^-1 - z^-2)/(1 - 1,2732 z^-1 + 0,81 z^-2)"
_OMEGA = spaced(-math.pi, math.pi, 361)
_ACROSS = spaced(-1, 1, 241)
_TILT = 0.42  # How much of the depth shows as height on the page.
_DECIBELS = 45
_MAX_ROOTS = 24
_MAX_LENGTH = 24
_OUT_OF_RANGE = "I valori di X(z) sono troppo grandi o troppo piccoli per essere disegnati."


@dataclass(frozen=True)
class _Relief:
    """A height between 0 and 1 over the disc |z| ≤ reach, and the wires drawn on it."""

    height: Callable[[Sequence[complex]], list[float]]
    bounds: tuple[float, float]
    reach: float
    wires: list[Wire]
    zeros: list[complex]
    poles: list[complex]
    cut: Wire
    omega: list[float]
    """The angles of the cut, among them that of each root."""
    unbounded: bool


@lru_cache(maxsize=8)
def _relief(X: str, decibel: bool) -> _Relief:
    ratio = read_ratio(X)
    zeros, poles, gain = Transform(ratio, possible_rocs(ratio)[-1]).to_zpk()
    if not gain or len(zeros) + len(poles) > _MAX_ROOTS:
        raise ZCourseError(f"Per la superficie serve una X(z) non nulla, con al più {_MAX_ROOTS} tra poli e zeri.")
    if not all(math.isfinite(size(each)) for each in (gain, *zeros, *poles)):
        raise ZCourseError(_OUT_OF_RANGE)
    orders = Counter(map(complex, zeros))
    orders.subtract(map(complex, poles))

    def level(points: Sequence[complex], offset: float = 0) -> list[float]:
        """log₁₀|X(z)| less `offset`. It stays finite on the roots."""
        log, totals = math.log10, [math.log10(abs(gain)) - offset] * len(points)
        for root, order in orders.items():
            totals = [total + order * log(abs(z - root) + 1e-30) for total, z in zip(totals, points, strict=True)]
        return totals

    omega = sorted({*_OMEGA, *map(cmath.phase, [*zeros, *poles])})
    unit = [cmath.rect(1, angle) for angle in omega]
    unbounded = any(math.isclose(abs(pole), 1) for pole in poles)
    # With a pole on the circle the cut has no maximum, and its 97th percentile stands in for it.
    highest = statistics.quantiles(level(unit), n=100, method="inclusive")[96] if unbounded else max(level(unit))
    top = highest + (0.5 if decibel else 0.2)
    if not abs(top) < 100:
        raise ZCourseError(_OUT_OF_RANGE)

    def height(points: Sequence[complex]) -> list[float]:
        if decibel:
            depth = _DECIBELS / 20
            return [1.0 if each > 0 else 1 + each / depth if each > -depth else 0.0 for each in level(points, top)]
        return [1.0 if each > 0 else 10.0**each for each in level(points, top)]

    def wire(points: Sequence[complex]) -> Wire:
        return list(zip(points, height(points), strict=True))

    reach = min(3.0, 1.4 * max([1.0, *map(abs, poles)]))
    zeros_in, poles_in = ([root for root in roots if abs(root) <= reach] for roots in (zeros, poles))
    # Extra wires pass through the roots, so that no peak or dip falls between two of them.
    radii = {*spaced(0, reach, 15)[1:], *map(abs, zeros_in + poles_in)}
    angles = {*spaced(-math.pi, math.pi, 37)[1:], *map(cmath.phase, zeros_in + poles_in)}
    around, outward = sorted({*_OMEGA[::3], *angles}), sorted({*spaced(0, reach, 57), *radii})
    wires = [
        *(wire([cmath.rect(r, angle) for angle in around]) for r in radii),
        *(wire([cmath.rect(r, angle) for r in outward]) for angle in angles),
    ]
    bounds = (20 * top - _DECIBELS, 20 * top) if decibel else (0.0, 10**top)
    return _Relief(height, bounds, reach, wires, zeros_in, poles_in, wire(unit), omega, unbounded)


@cache
def _sights() -> list[tuple[list[complex], list[float]]]:
    """The lines of sight over the unit disc, from front to back: their points, and how high each lies on the page."""
    depths = spaced(-1, 1, 121)
    lines = ([complex(x, depth * math.sqrt(1 - x * x)) for depth in depths] for x in _ACROSS)
    return [(line, [_TILT * point.imag for point in line]) for line in lines]


def _surface(relief: _Relief, degrees: float) -> Panel:
    """A parallel projection of the relief, turned about the vertical axis, without its hidden lines."""
    turn = cmath.exp(1j * math.radians(degrees)) / relief.reach

    def page(wire: Iterable[tuple[complex, float]]) -> list[complex]:
        return [complex((seen := z * turn).real, _TILT * seen.imag + height) for z, height in wire]

    def flat(points: Iterable[complex], height: float = 0) -> list[complex]:
        return page((z, height) for z in points)

    # A horizon is the highest that the surface has come on the page, at each point of a line of sight.
    horizons, lowest, back = [], [], 1 / turn
    for line, floor in _sights():
        skin = [*map(add, floor, relief.height([seen * back for seen in line]))]
        crest = -math.inf
        horizons.append([crest := each if each > crest else crest for each in skin])
        lowest.append(min(skin))

    def visible(wire: Wire) -> Iterator[complex]:
        for z, height in wire:
            seen = z * turn
            x, y = seen.real, _TILT * seen.imag + height
            row = (seen.imag / math.sqrt(max(1 - x * x, 1e-9)) + 1) * 60 - 2
            hidden = False
            if row >= 1:
                left, at = min(int((x + 1) * 120), 239), int(row)
                hidden = y + 0.01 <= horizons[left][at] and y + 0.01 <= horizons[left + 1][at]
            yield GAP if hidden else complex(x, y)

    marks: list[Mark] = [Curve(flat(relief.reach * z for z, _ in relief.cut), "grey", width=0.8)]
    for axis, name in ((1, "Re z"), (1j, "Im z")):
        tip = 1.12 * relief.reach * axis
        marks += [Curve(flat([-tip, tip]), "grey", width=0.8), Text(flat([1.14 * tip])[0], name)]
    marks += [
        Area(xy(_ACROSS, [horizon[-1] for horizon in horizons]) + xy(_ACROSS, lowest)[::-1], "blue", opacity=0.1),
        Curve([point for wire in relief.wires for point in (*visible(wire), GAP)], "blue", width=0.6),
        Curve(page(relief.cut), "orange", dash="dotted", width=1.2),
        Curve(list(visible(relief.cut)), "orange", width=3),
        Curve([-1.4 + 1.3j, -1.25 + 1.3j], "orange", width=3),
        Text(-1.2 + 1.3j, "|z| = 1", align="left"),
        Points(flat(relief.poles, 1), "pole", "red"),
        Points(flat(relief.zeros), "zero", "ink"),
    ]
    return Panel(marks, (-1.45, 1.45), (-0.6, 1.45), "Superficie |X(z)|", equal=True, axes=False)


@figure
def magnitude_relief(X: str = _EXAMPLE, degrees: float = -70, decibel: bool = False) -> Scene:
    """The surface of |X(z)|, beside its cut along the unit circle."""
    relief = _relief(X, decibel)
    low, high = relief.bounds
    cut = graph(relief.omega, [low + (high - low) * height for _, height in relief.cut], "orange")
    title = "Taglio lungo |z| = 1" + (" (dB)" if decibel else "")
    return Scene(
        [_surface(relief, degrees), frequency_panel([cut], title, relief.bounds, whole=True)],
        "Il modulo di X(z) come superficie, con picchi sui poli e avvallamenti sugli zeri, "
        "accanto al suo taglio lungo la circonferenza unitaria",
    )


@demo
def magnitude_surface(X: str = _EXAMPLE, degrees: float = -70, decibel: bool = False) -> Scene:
    """Turn the surface of any |X(z)|, and compare it with its cut along the unit circle."""
    remark = (
        "C'è un polo sulla circonferenza unitaria: il taglio è illimitato e nessuna ROC la contiene."
        if _relief(X, decibel).unbounded
        else "Il taglio è il modulo della DTFT della sequenza la cui ROC contiene la circonferenza unitaria."
    )
    scene = magnitude_relief(X, degrees, decibel)
    surface, cut = scene.panels
    hint = Text(1.42 + 1.3j, "↔ trascina", align="right")
    return replace(
        scene,
        panels=[replace(surface, marks=[*surface.marks, hint], turned_by="degrees"), cut],
        caption=[remark],
        controls=[
            Formula("X", "X(z) =", X),
            Slider("degrees", "rotazione (gradi)", degrees, -180, 180, 1),
            Toggle("decibel", "in decibel", decibel),
        ],
    )


def _window_transform(M: int, a: float) -> str:
    """(z^M - a^M)/(z^(M - 1)·(z - a)), with the factor that cancels still in sight."""
    base = as_number(a)
    power = "1" if abs(a) == 1 else DECIMAL.power(DECIMAL.number(as_number(abs(a))), M)
    above = DECIMAL.sum([DECIMAL.power("z", M), power if a < 0 and M % 2 else f"-{power}"])
    factor = DECIMAL.factor(powers(DECIMAL, [(1, ONE), (0, -base)]))
    return DECIMAL.fraction(above, DECIMAL.product(ONE, [DECIMAL.power("z", M - 1), factor]))


@demo
def truncated_exponential(M: int = 8, a: float = 0.8) -> Scene:
    """The first M samples of aⁿ: a zero cancels the pole at a, and the other zeros stay on its circle."""
    if M not in range(1, _MAX_LENGTH + 1) or not abs(a) <= 1.3:
        raise ZCourseError(f"Servono da 1 a {_MAX_LENGTH} campioni, e una base a tra −1,3 e 1,3.")
    order = int(M) - 1 if a else 0
    zeros = [a * cmath.exp(2j * math.pi * k / M) for k in range(1, order + 1)]
    marks: list[Mark] = [
        Ring(0, math.inf, label="ROC"),
        circle(abs(a), "blue", "dotted"),
        *([Points([a], "square", "grey", "cancellazione")] if a else []),
        *root_marks(zeros, "zero"),
        *root_marks([0j] * order, "pole"),
    ]
    n = range(-2, _MAX_LENGTH + 2)
    x = [float(a) ** k if 0 <= k < M else 0.0 for k in n]
    count = "1 zero e 1 polo" if order == 1 else f"{order} zeri e {order} poli"
    summary = f"Restano {count}; la ROC è $z \\neq 0$." if order else "La ROC è tutto il piano."
    return Scene(
        [plane(marks), stem_panel(n, x, ylim=limits(x))],
        f"Poli, zeri e campioni dell'esponenziale di base {about(a)}, troncato con L = {M}",
        [f"$X(z) = {_window_transform(int(M), a) if order else 1}$", summary],
        [Slider("M", "campioni L", M, 1, _MAX_LENGTH, 1), Slider("a", "base a", a, -1.3, 1.3, 0.05)],
    )


@figure
def damped_cosine_map(r: float = 0.8, degrees: float = 45) -> Scene:
    """The map of rⁿ·cos(ω₀n)·u(n), labelled with r and ω₀."""
    omega = math.radians(degrees)
    p = cmath.rect(r, omega)
    marks: list[Mark] = [
        Ring(r, math.inf, label="ROC"),
        circle(r, "green", "solid"),
        Curve([0, p], "ink", width=1.2),
        Curve([p, p.conjugate()], "grey", dash="dotted", width=1.2),
        Curve(arc(0.25 * r, 0, omega, 20), "ink", width=1),
        Text(p * (0.55 + 0.15j), "r"),
        Text(cmath.rect(0.44 * r, omega / 2), "ω₀"),
        Text(p.real - 0.02 - 0.15j, "r cos ω₀", "blue", "right"),
        *root_marks([0j, p.real], "zero"),
        *root_marks([p, p.conjugate()], "pole"),
    ]
    alt = "Due poli coniugati di modulo r, uno zero nell'origine e uno in r cos ω₀; la ROC è esterna ai poli"
    return Scene([plane(marks, max(1.15, 1.3 * r))], alt)
