"""The panels and marks that most scenes are made of: the z-plane, samples against n, curves against ω."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Literal

from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence as Signal
from zcourse.engine.algebra.transform import Transform
from zcourse.widgets.layout import ticks
from zcourse.widgets.marks import Area, Color, Curve, Dash, Mark, Marker, Panel, Points, Ring, Stems, Text
from zcourse.widgets.numeric import arc, clamped, real_parts, spaced, xy

HALF_TURN = {0: "0", math.pi / 4: "π/4", math.pi / 2: "π/2", 3 * math.pi / 4: "3π/4", math.pi: "π"}
FULL_TURN = {-math.pi: "−π", -math.pi / 2: "−π/2", 0: "0", math.pi / 2: "π/2", math.pi: "π"}
_HUGE = 1e150


def circle(radius: float, color: Color = "grey", dash: Dash = "dashed", label: str = "", width: float = 1.3) -> Curve:
    """A circle about the origin."""
    return Curve(arc(radius), color, label, dash, width)


def ring(inner: float, outer: float, label: str = "") -> list[Mark]:
    """The shaded region inner < |z| < outer, with a line along each edge but 0 and infinity."""
    edges = [circle(radius, "green", "solid") for radius in (inner, outer) if 0 < radius < math.inf]
    return [Ring(inner, outer, label=label), *edges]


def rectangle(
    x: tuple[float, float],
    y: tuple[float, float],
    color: Color = "green",
    label: str = "",
    opacity: float = Area.opacity,
    edge: Color | None = None,
) -> Area:
    """The filled rectangle that spans the intervals `x` and `y`."""
    (left, right), (low, high) = x, y
    return Area(xy([left, right, right, left], [low, low, high, high]), color, label, opacity, edge)


def limits(values: Iterable[float], with_zero: bool = True) -> tuple[float, float]:
    """Axis limits that hold the finite `values`, and 0 if `with_zero`, with a margin."""
    finite = list(filter(math.isfinite, values))
    if with_zero or not finite:
        finite.append(0.0)
    low, high = (clamped(float(end), -_HUGE, _HUGE) for end in (min(finite), max(finite)))
    is_flat = high - low <= 1e-12 * max(abs(low), abs(high), 1e-100)
    margin = max(1.0, abs(high) / 10) if is_flat else 0.1 * (high - low)
    return low - margin, high + margin


def plane(marks: Iterable[Mark], reach: float = 1.5, title: str = "Piano z", adds_to: str = "") -> Panel:
    """The z-plane out to `reach`, with the unit circle."""
    span = (-reach, reach)
    return Panel([circle(1), *marks], span, span, title, "Re z", "Im z", equal=True, adds_to=adds_to)


def s_plane(marks: Sequence[Mark], reach: float = 1.5, yticks: Mapping[float, str] | None = None) -> Panel:
    """A schematic s-plane out to `reach`, without a scale."""
    span = (-reach, reach)
    return Panel(marks, span, span, "Piano s", "σ", "Ω", equal=True, xticks={0: "0"}, yticks=yticks or {0: "0"})


def root_marks(roots: Iterable[complex], marker: Marker, reach: float = 1.5, color: Color | None = None) -> list[Mark]:
    """Poles or zeros, with the multiplicity beside each repeated one."""
    counts = Counter(complex(round(root.real, 9), round(root.imag, 9)) for root in roots)
    paint: Color = color or ("red" if marker == "pole" else "blue")
    offset = reach * (0.08 + 0.11j if marker == "pole" else -0.02 - 0.15j)
    align: Literal["left", "right"] = "left" if marker == "pole" else "right"
    return [
        Points(list(counts), marker, paint),
        *(Text(root + offset, f"({n})", paint, align) for root, n in counts.items() if n > 1),
    ]


def zeros_and_poles(zeros: Iterable[complex], poles: Iterable[complex], reach: float = 1.5) -> list[Mark]:
    """Blue circles at the zeros and red crosses at the poles, for a plane drawn out to `reach`."""
    return root_marks(zeros, "zero", reach) + root_marks(poles, "pole", reach)


def radii(roc: ROC) -> tuple[float, float]:
    """The inner and outer radius of a ROC, as floats."""
    return max(map(float, roc.floors), default=0.0), min(map(float, roc.ceilings), default=math.inf)


def reach_of(transform: Transform) -> float:
    """How far a map must reach to show the unit circle, the poles, and any zero that is not remote."""
    zeros, poles, _ = transform.to_zpk()
    farthest = max([1.0, *map(abs, poles)])
    return min(_HUGE, 1.35 * max([farthest, *(abs(zero) for zero in zeros if abs(zero) <= 4 * farthest)]))


def pole_zero_map(
    transform: Transform,
    title: str = "Piano z",
    extra: Iterable[Mark] = (),
    reach: float | None = None,
    shaded: bool = True,
) -> Panel:
    """The z-plane with the poles and zeros of `transform` and, if `shaded`, its ROC."""
    zeros, poles, _ = transform.to_zpk()
    reach = reach or reach_of(transform)
    region = ring(*radii(transform.roc), "ROC") if shaded else []
    return plane([*region, *zeros_and_poles(zeros, poles, reach), *extra], reach, title)


def integer_ticks(span: tuple[float, float], room: int) -> dict[float, str]:
    """The ticks of an axis of indices: round whole numbers, at most `room` intervals across `span`."""
    return {at: label for at, label in ticks(span, room, None).items() if at == round(at)}


def stem_panel(
    indices: Collection[float],
    values: Collection[complex],
    title: str = "x(n)",
    color: Color = "blue",
    extra: Iterable[Mark] = (),
    ylim: tuple[float, float] | None = None,
) -> Panel:
    """Samples against n; complex ones show as a real and an imaginary part."""
    n, real, imag = list(map(float, indices)), real_parts(values), [value.imag for value in values]
    marks: list[Mark] = [Stems(n, real, color)]
    if max(map(abs, imag)) > 1e-12 * max(map(abs, real)):
        marks = [
            Stems([at - 0.12 for at in n], real, color, "parte reale"),
            Stems([at + 0.12 for at in n], imag, "orange", "parte immaginaria", "square"),
        ]
    span = (min(n) - 0.7, max(n) + 0.7)
    return Panel([*extra, *marks], span, ylim or limits(real + imag), title, "n", xticks=integer_ticks(span, 7))


def sequence_panel(
    x: Signal, indices: Sequence[int] | None = None, title: str = "x(n)", color: Color = "blue"
) -> Panel:
    """The samples of an exact sequence; by default, round the indices where its two tails begin."""
    if indices is None:
        first = x.stop - (10 if x.left else 3)
        indices = range(first, min(x.start + (12 if x.right else 3), first + 120))
    return stem_panel(indices, x.floats(indices), title, color)


def time_panel(curves: Sequence[Curve], title: str, xlabel: str, ylim: tuple[float, float] | None = None) -> Panel:
    """Curves against time, with no margin at the sides."""
    points = [point for curve in curves for point in curve.points]
    times = [point.real for point in points]
    return Panel(curves, (min(times), max(times)), ylim or limits(point.imag for point in points), title, xlabel)


def frequencies(count: int = 400) -> list[float]:
    """A grid over 0 ≤ ω ≤ π."""
    return spaced(0, math.pi, count)


def frequency_panel(
    marks: Sequence[Mark], title: str, ylim: tuple[float, float] | None = None, whole: bool = False
) -> Panel:
    """Curves against ω, over [0, π] or the `whole` of [-π, π]."""
    ylim = ylim or limits(point.imag for mark in marks if isinstance(mark, Curve) for point in mark.points)
    span = (-math.pi if whole else 0.0, math.pi)
    return Panel(marks, span, ylim, title, "ω (rad/campione)", xticks=FULL_TURN if whole else HALF_TURN)


def graph(
    x: Iterable[float], y: Iterable[float], color: Color = "blue", label: str = "", dash: Dash = "solid"
) -> Curve:
    """The curve y against x."""
    return Curve(xy(x, y), color, label, dash)
