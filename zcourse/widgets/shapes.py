"""Break a panel down into the four shapes that a renderer must know: line, fill, markers, label."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from zcourse.widgets.layout import FONT, LINE, Frame
from zcourse.widgets.marks import Area, Arrow, Color, Curve, Dash, Handle, Mark, Marker, Points, Ring, Stems, Text
from zcourse.widgets.numeric import xy

Pixels = list[complex]
GAP = complex(math.nan, math.nan)
DASHES: dict[Dash, tuple[float, ...]] = {"solid": (), "dashed": (6, 4), "dotted": (2, 3)}


@dataclass(frozen=True)
class Polyline:
    """Straight segments through points; a NaN lifts the pen."""

    at: Pixels
    color: Color
    width: float
    dash: Dash = "solid"
    role: str = "line"


@dataclass(frozen=True)
class Fill:
    """A polygon."""

    at: Pixels
    color: Color
    opacity: float
    role: str = "area"


@dataclass(frozen=True)
class Markers:
    """Copies of a marker; `size` is its radius."""

    at: Pixels
    marker: Marker
    color: Color
    size: float
    role: str = "points"


@dataclass(frozen=True)
class Label:
    """A line of text."""

    at: complex
    text: str
    color: Color = "ink"
    align: str = "center"
    size: float = FONT
    upright: bool = True
    bold: bool = False


Shape = Polyline | Fill | Markers | Label
SIZES: dict[Marker, float] = {"dot": 4.5, "pole": 6, "zero": 6, "square": 4}


def _segments(starts: Pixels, ends: Pixels) -> Pixels:
    return [point for start, end in zip(starts, ends, strict=True) for point in (start, end, GAP)]


def _axes(frame: Frame) -> Iterator[Shape]:
    """Yield a panel's border, the axes through its origin, its ticks and their labels."""
    panel, left, top = frame.panel, frame.left, frame.top
    right, bottom = left + frame.width, top + frame.height
    yield Polyline(xy([left, right, right, left, left], [top, top, bottom, bottom, top]), "grey", 1)
    (origin,) = frame.pixels([0])
    if panel.ylim[0] < 0 < panel.ylim[1]:
        yield Polyline([complex(x, origin.imag) for x in (left, right)], "grey", 0.8)
    if panel.xlim[0] < 0 < panel.xlim[1]:
        yield Polyline([complex(origin.real, y) for y in (top, bottom)], "grey", 0.8)
    xticks, yticks = frame.xticks, frame.yticks
    xs = [complex(at.real, bottom) for at in frame.pixels(xticks)]
    ys = [complex(left, at.imag) for at in frame.pixels(complex(0, y) for y in yticks)]
    yield Polyline(_segments(xs + ys, [at + 4j for at in xs] + [at - 4 for at in ys]), "grey", 1)
    for at, text in zip(xs, xticks.values(), strict=True):
        yield Label(at + 15j, text, size=FONT - 1)
    for at, text in zip(ys, yticks.values(), strict=True):
        yield Label(at - 7, text, align="right", size=FONT - 1)
    if panel.xlabel:
        yield Label(complex(left + frame.width / 2, bottom + 14 + LINE), panel.xlabel)
    if panel.ylabel:
        inset = 22 + 8.4 * max(3, *map(len, yticks.values()), 0)
        yield Label(complex(left - inset, bottom - frame.height / 2), panel.ylabel, upright=False)


def furniture(frame: Frame) -> Iterator[Shape]:
    """Yield what lies round and behind the marks: title, axes and legend."""
    if frame.panel.title:
        yield Label(complex(frame.left + frame.width / 2, frame.top - 15), frame.panel.title, bold=True)
    if frame.panel.axes:
        yield from _axes(frame)
    for mark, at in frame.legend:
        yield _key(mark, at)
        yield Label(at + 26, getattr(mark, "label", ""), align="left", size=FONT - 1)


def _key(mark: Mark, at: complex) -> Shape:
    """Return the small copy of a mark that the legend shows."""
    if isinstance(mark, Stems | Points):
        return Markers([at + 13], mark.marker, mark.color, SIZES[mark.marker] - 1, "key")
    if isinstance(mark, Ring | Area):
        corners = [at + offset for offset in (4 - 6j, 21 - 6j, 21 + 6j, 4 + 6j)]
        return Fill(corners, mark.color, getattr(mark, "opacity", 0.22), "key")
    return Polyline([at, at + 21], mark.color, 2, getattr(mark, "dash", "solid"), "key")


def drawn(frame: Frame, mark: Mark) -> Iterator[Shape]:
    """Yield the shapes of a mark. Renderers cut lines and fills at the frame, and draw markers and labels whole."""
    match mark:
        case Curve():
            yield Polyline(frame.pixels(mark.points), mark.color, mark.width, mark.dash, "curve")
        case Stems():
            tips, (low, high) = frame.pixels(xy(mark.indices, mark.values)), frame.panel.xlim
            size = min(max(frame.width / max(1.0, high - low) / 2.6, 1.3), SIZES[mark.marker])
            yield Polyline(_segments(frame.pixels(mark.indices), tips), mark.color, min(1.8, size * 0.6), role="stems")
            yield Markers([*filter(frame.holds, tips)], mark.marker, mark.color, size, "samples")
        case Points():
            at = frame.pixels(mark.points)
            yield Markers([*filter(frame.holds, at)], mark.marker, mark.color, SIZES[mark.marker], mark.marker)
        case Ring():
            yield Fill(frame.pixels(frame.outline(mark)), mark.color, 0.22, "ring")
        case Area():
            at = frame.pixels(mark.points)
            yield Fill(at, mark.color, mark.opacity)
            if mark.edge:
                yield Polyline([*at, at[0]], mark.edge, 1.2)
        case Arrow():
            tail, head = frame.pixels([mark.tail, mark.head])
            if length := abs(head - tail):
                back = (tail - head) / length * min(11, length)
                yield Polyline([tail, head + 0.7 * back], mark.color, 1.8, role="arrow")
                yield Fill([head + back * corner for corner in (0, 1 + 0.4j, 1 - 0.4j)], mark.color, 1)
        case Text():
            if frame.holds(place := frame.pixels([mark.at])[0]):
                yield Label(place, mark.text, mark.color, mark.align)
        case Handle():
            at = frame.pixels([mark.at, mark.at.conjugate()] if mark.mirrored else [mark.at])
            yield Markers([*filter(frame.holds, at)], mark.marker, mark.color, SIZES[mark.marker] + 1.5)
