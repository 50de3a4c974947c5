"""Lesson 5: the poles and zeros of a rational transform."""

from __future__ import annotations

import cmath
import math
import statistics
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from operator import add

from zcourse.engine.algebra.roc import possible_rocs
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, as_number
from zcourse.errors import ZCourseError
from zcourse.notation.reading.floating import size
from zcourse.notation.reading.reader import read_ratio
from zcourse.notation.writing.ratio_text import powers
from zcourse.widgets.captions import DECIMAL, about
from zcourse.widgets.controls import Formula, Slider, Toggle
from zcourse.widgets.marks import Area, Curve, Mark, Panel, Points, Ring, Text
from zcourse.widgets.numeric import arc, spaced, xy
from zcourse.widgets.panels import (
    circle,
    frequency_panel,
    graph,
    limits,
    plane,
    ring,
    stem_panel,
    zeros_and_poles,
)
from zcourse.widgets.scene import Scene
from zcourse.widgets.shapes import GAP

Wire = list[tuple[complex, float]]
"""Points of the plane, each with the height of the surface over it."""
_EXAMPLE = "(z^-1 - z^-2)/(1 - 1,2732 z^-1 + 0,81 z^-2)"
_OMEGA = spaced(-math.pi, math.pi, 361)
_HALF_WIDTH, _HALF_DEPTH = 120, 60  # The steps across the lines of sight, and along each, from the middle to the rim.
_ACROSS = spaced(-1, 1, 2 * _HALF_WIDTH + 1)
_TILT = 0.42  # How much of the depth shows as height on the page.
_DECIBELS = 45
_MAX_ROOTS = 24
_MAX_LENGTH = 24
_OUT_OF_RANGE = "I valori di X(z) sono troppo grandi o troppo piccoli per essere disegnati."


def _zeros_poles_gain(X: str) -> tuple[list[complex], list[complex], complex]:
    """The factored form of an X(z) that a surface can show."""
    ratio = read_ratio(X)
    zeros, poles, gain = Transform(ratio, possible_rocs(ratio)[-1]).to_zpk()
    if not gain or len(zeros) + len(poles) > _MAX_ROOTS:
        raise ZCourseError(f"Per la superficie serve una X(z) non nulla, con al più {_MAX_ROOTS} tra poli e zeri.")
    if not all(math.isfinite(size(value)) for value in (gain, *zeros, *poles)):
        raise ZCourseError(_OUT_OF_RANGE)
    return list(map(complex, zeros)), list(map(complex, poles)), gain


def _polar_grid(reach: float, roots: Sequence[complex]) -> list[list[complex]]:
    """Circles and rays over the disc. Some pass through the roots, so that no peak or dip falls between two."""
    radii = {*spaced(0, reach, 15)[1:], *map(abs, roots)}
    angles = {*spaced(-math.pi, math.pi, 37)[1:], *map(cmath.phase, roots)}
    around, outward = sorted({*_OMEGA[::3], *angles}), sorted({*spaced(0, reach, 57), *radii})
    circles = [[cmath.rect(r, angle) for angle in around] for r in radii]
    rays = [[cmath.rect(r, angle) for r in outward] for angle in angles]
    return circles + rays


class _Relief:
    """|X(z)| as a height between 0 and 1 over the disc |z| ≤ reach, cut off a little above its top on |z| = 1."""

    def __init__(self, X: str, decibel: bool) -> None:
        zeros, poles, gain = _zeros_poles_gain(X)
        self.decibel = decibel
        self.log_gain = math.log10(abs(gain))
        self.orders = Counter(zeros)
        self.orders.subtract(poles)
        self.unbounded = any(math.isclose(abs(pole), 1) for pole in poles)

        self.omega = sorted({*_OMEGA, *map(cmath.phase, zeros + poles)})
        unit_circle = [cmath.rect(1, angle) for angle in self.omega]
        levels = self.levels(unit_circle)
        # With a pole on the circle the cut has no maximum, and its 97th percentile stands in for it.
        highest = statistics.quantiles(levels, n=100, method="inclusive")[96] if self.unbounded else max(levels)
        self.top = highest + (0.5 if decibel else 0.2)
        if not abs(self.top) < 100:
            raise ZCourseError(_OUT_OF_RANGE)
        self.bounds = (20 * self.top - _DECIBELS, 20 * self.top) if decibel else (0.0, 10**self.top)

        self.reach = min(3.0, 1.4 * max([1.0, *map(abs, poles)]))
        self.zeros, self.poles = ([root for root in roots if abs(root) <= self.reach] for roots in (zeros, poles))
        self.cut = self.wire(unit_circle)
        self.wires = list(map(self.wire, _polar_grid(self.reach, self.zeros + self.poles)))

    def levels(self, points: Sequence[complex], offset: float = 0) -> list[float]:
        """log₁₀|X(z)| - `offset` at each point. It stays finite on the roots."""
        log, totals = math.log10, [self.log_gain - offset] * len(points)
        for root, order in self.orders.items():
            totals = [total + order * log(abs(z - root) + 1e-30) for total, z in zip(totals, points, strict=True)]
        return totals

    def heights(self, points: Sequence[complex]) -> list[float]:
        """The height of the surface over each point."""
        levels = self.levels(points, self.top)
        if not self.decibel:
            return [1.0 if level > 0 else 10.0**level for level in levels]
        depth = _DECIBELS / 20
        above_floor = [1 + level / depth if level > -depth else 0.0 for level in levels]
        return [1.0 if height > 1 else height for height in above_floor]

    def wire(self, points: Sequence[complex]) -> Wire:
        """The line through `points`, laid on the surface."""
        return list(zip(points, self.heights(points), strict=True))


_relief = lru_cache(maxsize=8)(_Relief)


@cache
def _sights() -> list[tuple[list[complex], list[float]]]:
    """The lines of sight over the unit disc, from front to back: their points, and how high each lies on the page."""
    depths = spaced(-1, 1, 2 * _HALF_DEPTH + 1)
    lines = ([complex(x, depth * math.sqrt(1 - x * x)) for depth in depths] for x in _ACROSS)
    return [(line, [_TILT * point.imag for point in line]) for line in lines]


def _horizons(relief: _Relief, turn: complex) -> tuple[list[list[float]], list[float]]:
    """For each line of sight: the highest that the surface has come on the page at each point, and its lowest."""
    horizons, lowest, back = [], [], 1 / turn
    for line, floor in _sights():
        profile = list(map(add, floor, relief.heights([seen * back for seen in line])))
        crest, horizon = -math.inf, []
        for y in profile:  # This runs at every drag, and accumulate(profile, max) is several times slower.
            if y > crest:
                crest = y
            horizon.append(crest)
        horizons.append(horizon)
        lowest.append(min(profile))
    return horizons, lowest


def _surface(relief: _Relief, degrees: float) -> Panel:
    """A parallel projection of the relief, turned about the vertical axis, without its hidden lines."""
    turn = cmath.exp(1j * math.radians(degrees)) / relief.reach
    horizons, lowest = _horizons(relief, turn)

    def page(z: complex, height: float = 0) -> complex:
        seen = z * turn
        return complex(seen.real, _TILT * seen.imag + height)

    def visible(wire: Wire) -> Iterator[complex]:
        """The wire on the page, with a gap where it is under the horizon of the lines of sight on both sides."""
        for z, height in wire:
            seen = z * turn
            x, y = seen.real, _TILT * seen.imag + height
            # The horizon is read two steps nearer to the viewer, or the point would hide itself.
            depth = int((seen.imag / math.sqrt(max(1 - x * x, 1e-9)) + 1) * _HALF_DEPTH) - 2
            hidden = False
            if depth >= 1:
                left = min(int((x + 1) * _HALF_WIDTH), 2 * _HALF_WIDTH - 1)
                hidden = y + 0.01 <= horizons[left][depth] and y + 0.01 <= horizons[left + 1][depth]
            yield GAP if hidden else complex(x, y)

    marks: list[Mark] = [Curve([page(relief.reach * z) for z, _ in relief.cut], "grey", width=0.8)]
    for axis, name in ((1, "Re z"), (1j, "Im z")):
        tip = 1.12 * relief.reach * axis
        marks += [Curve([page(-tip), page(tip)], "grey", width=0.8), Text(page(1.14 * tip), name)]
    marks += [
        Area(xy(_ACROSS, [horizon[-1] for horizon in horizons]) + xy(_ACROSS, lowest)[::-1], "blue", opacity=0.1),
        Curve([point for wire in relief.wires for point in (*visible(wire), GAP)], "blue", width=0.6),
        Curve([page(z, height) for z, height in relief.cut], "orange", dash="dotted", width=1.2),
        Curve(list(visible(relief.cut)), "orange", width=3),
        Curve([-1.4 + 1.3j, -1.25 + 1.3j], "orange", width=3),
        Text(-1.2 + 1.3j, "|z| = 1", align="left"),
        Points([page(pole, 1) for pole in relief.poles], "pole", "red"),
        Points([page(zero) for zero in relief.zeros], "zero", "ink"),
    ]
    return Panel(marks, (-1.45, 1.45), (-0.6, 1.45), "Superficie |X(z)|", equal=True, axes=False)


def magnitude_relief(X: str = _EXAMPLE, degrees: float = -70, decibel: bool = False) -> Scene:
    """|X(z)| as a surface over the z-plane, with a peak at each pole and a dip at each zero.

    Parameters
    ----------
    X
        A non-zero rational function of z, with at most 24 poles and zeros in all.
    degrees
        How far the surface is turned about the vertical axis.
    decibel
        Whether the height is in decibels, over a range of 45 dB.

    Returns
    -------
    Scene
        The surface, then its cut along the unit circle.

    Examples
    --------
    1 - z⁻¹ is highest on the circle at z = -1, where it is 2:

    >>> surface, cut = figures.magnitude_relief("1 - z^-1").panels
    >>> round(max(point.imag for point in cut.marks[0].points), 6)
    2.0
    """
    relief = _relief(X, decibel)
    low, high = relief.bounds
    cut = graph(relief.omega, [low + (high - low) * height for _, height in relief.cut], "orange")
    title = "Taglio lungo |z| = 1" + (" (dB)" if decibel else "")
    return Scene(
        [_surface(relief, degrees), frequency_panel([cut], title, relief.bounds, whole=True)],
        "Il modulo di X(z) come superficie, con picchi sui poli e avvallamenti sugli zeri, "
        "accanto al suo taglio lungo la circonferenza unitaria",
    )


def magnitude_surface(X: str = _EXAMPLE, degrees: float = -70, decibel: bool = False) -> Scene:
    """The surface of any |X(z)|, whose cut along the unit circle is the magnitude of the DTFT.

    The student types X(z), and drags the surface to turn it.

    Parameters
    ----------
    X
        A non-zero rational function of z, with at most 24 poles and zeros in all.
    degrees
        How far the surface is turned about the vertical axis. The slider goes from -180 to 180.
    decibel
        Whether the height is in decibels, over a range of 45 dB.

    Returns
    -------
    Demo
        Its scene shows the surface and the cut.

    Examples
    --------
    >>> print(demos.magnitude_surface("z/(z - 1)").scene.caption[0])
    C'è un polo sulla circonferenza unitaria: il taglio è illimitato e nessuna ROC la contiene.
    """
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
    """The LaTeX of (z^M - a^M)/(z^(M - 1)·(z - a)), without cancelling the common factor."""
    base = as_number(a)
    power = "1" if abs(a) == 1 else DECIMAL.power(DECIMAL.number(as_number(abs(a))), M)
    above = DECIMAL.sum([DECIMAL.power("z", M), power if a < 0 and M % 2 else f"-{power}"])
    factor = DECIMAL.factor(powers(DECIMAL, [(1, ONE), (0, -base)]))
    return DECIMAL.fraction(above, DECIMAL.product(ONE, [DECIMAL.power("z", M - 1), factor]))


def truncated_exponential(M: int = 8, a: float = 0.8) -> Scene:
    r"""The first M samples of aⁿ, whose transform is (z^M - a^M)/(z^(M - 1)·(z - a)).

    A zero cancels the pole at a. The student moves M and a, and the other M - 1 zeros stay on the circle |z| = |a|.

    Parameters
    ----------
    M
        The number of samples, from 1 to 24. The lesson and the slider call it L.
    a
        The real base, from -1.3 to 1.3.

    Returns
    -------
    Demo
        Its scene shows the map and the samples.

    Examples
    --------
    >>> print(demos.truncated_exponential(M=4, a=0.5).scene.caption[1])
    Restano 3 zeri e 3 poli; la ROC è $z \neq 0$.
    """
    if M not in range(1, _MAX_LENGTH + 1) or not abs(a) <= 1.3:
        raise ZCourseError(f"Servono da 1 a {_MAX_LENGTH} campioni, e una base a tra −1,3 e 1,3.")
    order = int(M) - 1 if a else 0
    zeros = [a * cmath.exp(2j * math.pi * k / M) for k in range(1, order + 1)]
    marks = [*ring(0, math.inf, "ROC"), circle(abs(a), "blue", "dotted")]
    if a:
        marks.append(Points([a], "square", "grey", "cancellazione"))
    marks += zeros_and_poles(zeros, [0j] * order)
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


def damped_cosine_map(r: float = 0.8, degrees: float = 45) -> Scene:
    """The pole-zero map of rⁿ·cos(ω₀n)·u(n): poles at r·e^(±jω₀), zeros at 0 and r·cos ω₀.

    Parameters
    ----------
    r
        The modulus of the poles, a positive number.
    degrees
        Their angle ω₀.

    Returns
    -------
    Scene
        One panel, with r and ω₀ labelled and the ROC shaded.

    Examples
    --------
    >>> zeros, poles = figures.damped_cosine_map(r=0.8, degrees=60).panels[0].marks[-2:]
    >>> zeros.points
    [0j, (0.4+0j)]
    """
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
        *zeros_and_poles([0j, p.real], [p, p.conjugate()]),
    ]
    alt = "Due poli coniugati di modulo r, uno zero nell'origine e uno in r cos ω₀; la ROC è esterna ai poli"
    return Scene([plane(marks, max(1.15, 1.3 * r))], alt)
