"""Where things go, in pixels. Both renderers follow it, so a demo looks like its static picture."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from zcourse.widgets.numeric import arc
from zcourse.widgets.scene import Handle, Mark, Panel, Ring, Scene

WIDTH = 900
COLUMN = 350
"""The width of the panels on a phone, or beside steps or a table."""
FONT = 15
LINE = 21
_GLYPH = 8.4
_FAR = 50
_WIDE = 780
_LEAST_PANEL = 275
Row = Sequence[Panel]


def significant(value: float, digits: int) -> float:
    """`value` rounded to `digits` significant digits."""
    return float(f"{value:.{digits}g}") + 0.0


@lru_cache(maxsize=1024)
def decimal(value: float, digits: int = 3, latex: bool = False) -> str:
    """A number rounded to `digits` significant digits, with the Italian comma."""
    if math.isinf(value):
        return ("-" if value < 0 else "") + (r"\infty" if latex else "∞")
    mantissa, _, exponent = f"{significant(value, digits):.{max(digits, 6)}g}".partition("e")
    if latex:
        return mantissa.replace(".", "{,}") + (rf" \cdot 10^{{{int(exponent)}}}" if exponent else "")
    raised = str(int(exponent or 0)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return mantissa.replace(".", ",").replace("-", "−") + (f"·10{raised}" if exponent else "")


def ticks(limits: tuple[float, float], room: float, given: Mapping[float, str] | None) -> dict[float, str]:
    """Round values and their labels, at most `room` intervals apart."""
    low, high = limits
    if given is not None:
        return {value: label for value, label in given.items() if low <= value <= high}
    rough = (high - low) / max(room, 2)
    unit = 10 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    return {k * step: decimal(k * step, 6) for k in range(math.ceil(low / step), math.floor(high / step) + 1)}


def legend(panel: Panel, width: float) -> list[tuple[Mark, float, int]]:
    """Each labelled mark, with its offset and its line in the legend."""
    entries: list[tuple[Mark, float, int]] = []
    offset, line = 0.0, 0
    for label, mark in {getattr(mark, "label", ""): mark for mark in panel.marks}.items():
        if label:
            size = 44 + _GLYPH * 0.9 * len(label)
            if offset and offset + size > width:
                offset, line = 0.0, line + 1
            entries.append((mark, offset, line))
            offset += size
    return entries


@dataclass(frozen=True)
class Frame:
    """A panel's plotting area on the page."""

    panel: Panel
    left: float
    top: float
    width: float
    height: float

    @property
    def xticks(self) -> dict[float, str]:
        """The ticks of the horizontal axis."""
        return ticks(self.panel.xlim, self.width / 42, self.panel.xticks) if self.panel.axes else {}

    @property
    def yticks(self) -> dict[float, str]:
        """The ticks of the vertical axis; every other one goes while they are too close to read."""
        if not self.panel.axes:
            return {}
        found = ticks(self.panel.ylim, self.height / (42 if self.panel.equal else 32), self.panel.yticks)
        kept = sorted(found)
        least = (FONT + 4) * abs(self.panel.ylim[1] - self.panel.ylim[0]) / self.height
        while len(kept) > 2 and min(b - a for a, b in pairwise(kept)) < least:
            kept = kept[kept.index(0) % 2 if 0 in kept else 0 :: 2]
        return {value: found[value] for value in kept}

    @property
    def legend(self) -> list[tuple[Mark, complex]]:
        """Each labelled mark, and where its entry begins."""
        top = self.top + self.height + _below_axis(self.panel) + LINE / 2
        return [
            (mark, complex(max(4, self.left - 20) + x, top + LINE * line))
            for mark, x, line in legend(self.panel, self.width + 30)
        ]

    def pixels(self, points: Iterable[complex]) -> list[complex]:
        """Page positions. Points very far away are brought nearer, so that a renderer can still draw towards them."""
        (x0, x1), (y0, y1), left, top = self.panel.xlim, self.panel.ylim, self.left, self.top
        across, down, far = self.width / (x1 - x0), self.height / (y1 - y0), _FAR * max(self.width, self.height)
        found = []
        for point in points:
            x, y = (point.real - x0) * across, (y1 - point.imag) * down
            if abs(x) > far or abs(y) > far:
                x, y = min(max(x, -far), far), min(max(y, -far), far)
            found.append(complex(left + x, top + y))
        return found

    def holds(self, pixel: complex) -> bool:
        """Whether a position lies in the plotting area."""
        return -1 < pixel.real - self.left < self.width + 1 and -1 < pixel.imag - self.top < self.height + 1

    def outline(self, ring: Ring) -> list[complex]:
        """A ring as one polygon: round the outer circle, then back round the inner one."""
        reach = 2 * max(map(abs, (*self.panel.xlim, *self.panel.ylim)))
        return arc(min(ring.outer, reach)) + arc(min(ring.inner, reach))[::-1]


def _below_axis(panel: Panel) -> float:
    return (LINE + 4 + LINE * bool(panel.xlabel)) if panel.axes else 6


def _beside_axis(panel: Panel) -> float:
    if not panel.axes:
        return 8
    widest = max(map(len, ticks(panel.ylim, 7, panel.yticks).values()), default=0)
    return 12 + _GLYPH * max(4, widest) + LINE * bool(panel.ylabel)


def _aspect(panel: Panel) -> float:
    return (panel.xlim[1] - panel.xlim[0]) / (panel.ylim[1] - panel.ylim[0]) if panel.equal else 1.1


def arrange(scene: Scene, width: float = WIDTH) -> tuple[list[Frame], float]:
    """The frames of a scene, and the height that they take. A narrow page stacks them; text keeps its size."""
    if width < _WIDE:
        rows = _stacked(_in_reading_order(scene), width)
        shares = [1.7 if any(map(_needs_height, row)) else 1.0 for row in rows]
        unit = min(165.0, 310 / sum(shares)) if scene.has_working and rows else 165.0
        return _grid(rows, [unit * share for share in shares], 0, width)
    if not scene.lead:
        rows = [*[scene.panels[:1]] * scene.banner, *_rows(scene.panels[scene.banner :], scene.columns)]
        tallest = {1: 290, 2: 150 if scene.controls else 185}.get(len(rows), 185 if scene.banner else 125)
        return _grid(rows, [tallest] * len(rows), 0, width)
    split, rows = width * 4 / 9, _rows(scene.panels[1:], scene.columns)
    lead, lead_height = _grid([scene.panels[:1]], [290], 0, split)
    rest, height = _grid(rows, [{1: 290, 2: 120}.get(len(rows), 85)] * len(rows), split, width - split)
    return lead + rest, max(lead_height, height)


def _needs_height(panel: Panel) -> bool:
    return panel.equal or any(isinstance(mark, Handle) for mark in panel.marks)


def _rows(panels: Row, columns: int) -> list[Row]:
    return [panels[at : at + columns] for at in range(0, len(panels), columns)]


def _in_reading_order(scene: Scene) -> Row:
    """Where a row of maps stands over a row of plots, each map goes with the plot under it."""
    maps, plots = scene.panels[: scene.columns], scene.panels[scene.columns :]
    if scene.lead or scene.banner or [each.equal for each in scene.panels] != [True] * len(maps) + [False] * len(maps):
        return scene.panels
    return [panel for pair in zip(maps, plots, strict=True) for panel in pair]


def _stacked(panels: Row, width: float) -> list[Row]:
    """As many panels to a row as stay legible; a long diagram counts for two."""
    rows: list[Row] = []
    for panel in panels:
        if rows and sum(1 + (_aspect(each) > 2) for each in (*rows[-1], panel)) * _LEAST_PANEL <= width:
            rows[-1] = [*rows[-1], panel]
        else:
            rows.append([panel])
    return rows


def _grid(rows: Sequence[Row], heights: Sequence[float], start: float, across: float) -> tuple[list[Frame], float]:
    frames: list[Frame] = []
    top = 0.0
    for at, tallest in enumerate(heights):
        row, following = rows[at], rows[at + 1 : at + 2]
        if len(row) == 1 and [panel.xlabel for below in following for panel in below] == [row[0].xlabel]:
            row = [replace(row[0], xlabel="")]
        margins = [_beside_axis(panel) + 16 for panel in row]
        room = across - sum(margins)
        height = min(max(tallest, *(panel.height for panel in row)), room / sum(map(_aspect, row)))
        fixed = sum(height * _aspect(panel) for panel in row if panel.equal)
        stretched = min(720, (room - fixed) / max(1, sum(not panel.equal for panel in row)))
        widths = [height * _aspect(panel) if panel.equal else stretched for panel in row]
        gap = (room - sum(widths)) / (len(row) + 1)
        top += 10 + LINE * any(panel.title for panel in row)
        left, below = start + gap, 0.0
        for panel, margin, width in zip(row, margins, widths, strict=True):
            frames.append(Frame(panel, left + margin - 16, top, width, height))
            lines = max((line + 1 for _, _, line in legend(panel, width + 30)), default=0)
            left, below = left + margin + width + gap, max(below, _below_axis(panel) + LINE * lines)
        top += height + below
    return frames, top + 4
