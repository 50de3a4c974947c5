"""A scene: panels of marks, a caption, and the controls that change it.

A point of a panel is the complex number x + jy, whether or not the panel is a complex plane.
Labels inside panels are plain Unicode; only captions, tables and steps hold LaTeX.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import wraps
from importlib import import_module
from typing import Any, Literal, ParamSpec

from zcourse.errors import ZCourseError
from zcourse.notation.step import Steps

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


@dataclass(frozen=True)
class Slider:
    """Sets a number; integer bounds and step give integers."""

    name: str
    label: str
    value: float
    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Choice:
    """Sets one of `options`, a map from each value to its label."""

    name: str
    label: str
    value: Any
    options: Mapping[Any, str]


@dataclass(frozen=True)
class Toggle:
    """Sets a boolean."""

    name: str
    label: str
    value: bool


@dataclass(frozen=True)
class Formula:
    """Sets a text. If the demo refuses it, the message shows and the last good picture stays."""

    name: str
    label: str
    value: str


@dataclass(frozen=True)
class Button:
    """Sets several parameters at once."""

    label: str
    changes: Mapping[str, Any]


@dataclass(frozen=True)
class Sound:
    """Plays what `samples` returns, or shows its refusal. The player keeps the level safe."""

    label: str
    samples: Callable[[], Collection[float]]
    rate: int = 8000


Control = Slider | Choice | Toggle | Formula | Button | Sound


@dataclass(frozen=True, repr=False)
class Scene:
    """What a figure shows, or a demo for one value of its parameters."""

    panels: Sequence[Panel]
    alt: str
    """What the picture shows, in Italian, for who cannot see it."""
    caption: Sequence[str] = field(default_factory=tuple)
    """Short lines of text with $LaTeX$, under the panels."""
    controls: Sequence[Control] = field(default_factory=tuple)
    columns: int = 3
    steps: Steps | None = None
    lead: bool = False
    """The first panel stands large on the left, and the others fill `columns` beside it."""
    table: Table | None = None
    banner: bool = False
    """The first panel has a row to itself."""

    @property
    def has_working(self) -> bool:
        """Whether steps or a table share the page with the panels."""
        return bool(self.steps or self.table)

    def __repr__(self) -> str:
        return "\n".join([self.alt, *self.caption])

    @property
    def in_words(self) -> dict[str, str]:
        """Its outputs in a notebook, but for the picture."""
        return {"text/plain": repr(self), **({"text/markdown": self.steps.markdown} if self.steps else {})}

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        """IPython asks the scene itself. The painter is found by name: it loads matplotlib, and needs this module."""
        bundle: tuple[dict[str, Any], dict[str, Any]] = import_module("zcourse.widgets.still").bundle(self)
        return bundle


Draw = Callable[..., Scene]
"""A figure or a demo: a pure function from parameters to a scene."""
P = ParamSpec("P")


def refusing_overflow(draw: Callable[P, Scene]) -> Callable[P, Scene]:
    """Make `draw` refuse, in Italian, the numbers that are too large for a float."""

    @wraps(draw)
    def guarded(*args: P.args, **parameters: P.kwargs) -> Scene:
        try:
            return draw(*args, **parameters)
        except OverflowError:
            raise ZCourseError("Questi numeri sono troppo grandi per essere disegnati.") from None

    return guarded
