"""What a scene shows: marks, the panels that hold them, and tables.

A point of a panel is the complex number x + jy, whether or not the panel is a complex plane.
Labels inside panels are plain Unicode; only captions, tables and steps hold LaTeX.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

Color = Literal["blue", "orange", "green", "red", "purple", "grey", "ink", "paper"]
Marker = Literal["dot", "pole", "zero", "square"]
Dash = Literal["solid", "dashed", "dotted"]

# Okabe and Ito's colours, which colour-blind readers can tell apart.
PALETTE: dict[Color, str] = {
    "blue": "#0072b2", "orange": "#e69f00", "green": "#009e73", "red": "#d55e00",
    "purple": "#cc79a7", "grey": "#8a8a8a", "ink": "#1a1a1a", "paper": "#ffffff",
}  # fmt: skip


@dataclass(frozen=True)
class Curve:
    """A line through points; a NaN breaks it."""

    points: Collection[complex]
    color: Color = "blue"
    label: str = ""
    dash: Dash = "solid"
    width: float = 2.0


@dataclass(frozen=True)
class Stems:
    """Real samples, drawn from the horizontal axis."""

    indices: Collection[float]
    values: Collection[float]
    color: Color = "blue"
    label: str = ""
    marker: Marker = "dot"


@dataclass(frozen=True)
class Points:
    """Markers: crosses for poles, circles for zeros."""

    points: Collection[complex]
    marker: Marker = "dot"
    color: Color = "ink"
    label: str = ""


@dataclass(frozen=True)
class Ring:
    """The shaded region inner < |z| < outer; `outer` may be infinite."""

    inner: float
    outer: float
    color: Color = "green"
    label: str = ""


@dataclass(frozen=True)
class Area:
    """A filled polygon, with an outline if `edge` is given."""

    points: Collection[complex]
    color: Color = "green"
    label: str = ""
    opacity: float = 0.22
    edge: Color | None = None


@dataclass(frozen=True)
class Arrow:
    """A vector from `tail` to `head`."""

    tail: complex
    head: complex
    color: Color = "ink"
    label: str = ""


@dataclass(frozen=True)
class Text:
    """Words at a point, centred on it vertically."""

    at: complex
    text: str
    color: Color = "ink"
    align: Literal["left", "center", "right"] = "center"


@dataclass(frozen=True)
class Handle:
    """A point to drag. It sets the demo's complex parameter `name`, or item `index` of that tuple."""

    name: str
    at: complex
    description: str
    marker: Marker = "dot"
    color: Color = "red"
    index: int | None = None
    moves: Literal["xy", "x", "y"] = "xy"
    snaps: bool = False
    """To the unit circle and the real axis."""
    mirrored: bool = False
    """Its conjugate is drawn too, and moves with it."""
    removable: bool = False
    """Delete or a double click takes item `index` out of the tuple."""


Mark = Curve | Stems | Points | Ring | Area | Arrow | Text | Handle


@dataclass(frozen=True)
class Panel:
    """One plot. Marks with a label make its legend, and what falls outside the limits is cut off."""

    marks: Sequence[Mark]
    xlim: tuple[float, float]
    ylim: tuple[float, float]
    title: str = ""
    xlabel: str = ""
    ylabel: str = ""
    equal: bool = False
    """One scale for both axes, as a complex plane or a diagram needs."""
    axes: bool = True
    xticks: Mapping[float, str] | None = None
    yticks: Mapping[float, str] | None = None
    adds_to: str = ""
    """The tuple parameter that a click on an empty spot appends a point to."""
    turned_by: str = ""
    """The slider, in degrees, that dragging across the panel moves."""
    height: float = 0
    """The height in pixels that it needs, if its labels would collide in the usual one."""

    def __post_init__(self) -> None:
        if not all(map(math.isfinite, (*self.xlim, *self.ylim))):
            raise OverflowError("a panel without bounds")


@dataclass(frozen=True)
class Table:
    """Cells of text with $LaTeX$, under a title."""

    title: str
    rows: Sequence[Sequence[str]]
    marked: Collection[tuple[int, int]] = ()
    """The row and column of each shaded cell."""
    headings: tuple[int, int] = (1, 0)
    """How many of the first rows, and of the first columns, are headings."""

    def is_heading(self, row: int, column: int) -> bool:
        """Return whether a cell is in a heading row or column."""
        return row < self.headings[0] or column < self.headings[1]
