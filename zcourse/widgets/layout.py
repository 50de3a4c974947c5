"""Where things go, in pixels. Both renderers follow it, so a demo looks like its static picture."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from zcourse.widgets.marks import Handle, Mark, Panel, Ring
from zcourse.widgets.numeric import arc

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
            first = kept.index(0) % 2 if 0 in kept else 0  # The tick at 0 stays.
            kept = kept[first::2]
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
    if not panel.axes:
        return 6
    return LINE + 4 + (LINE if panel.xlabel else 0)


def _beside_axis(panel: Panel) -> float:
    if not panel.axes:
        return 8
    widest = max(map(len, ticks(panel.ylim, 7, panel.yticks).values()), default=0)
    return 12 + _GLYPH * max(4, widest) + (LINE if panel.ylabel else 0)


def _aspect(panel: Panel) -> float:
    return (panel.xlim[1] - panel.xlim[0]) / (panel.ylim[1] - panel.ylim[0]) if panel.equal else 1.1


@dataclass(frozen=True)
class Arrangement:
    """How a scene wants its panels placed, and what else shares the page. `Scene` says what each field means."""

    columns: int
    lead: bool
    banner: bool
    has_controls: bool
    has_working: bool


def arrange(panels: Row, wanted: Arrangement, width: float) -> tuple[list[Frame], float]:
    """Return the frame of each panel, and the height that they take. A narrow page stacks them; text keeps its size."""
    if width < _WIDE:
        rows = _stacked(_in_reading_order(panels, wanted), width)
        shares = [1.7 if any(map(_needs_height, row)) else 1.0 for row in rows]
        unit = min(165.0, 310 / sum(shares)) if wanted.has_working and rows else 165.0
        return _grid(rows, [unit * share for share in shares], 0, width)
    first, others = panels[:1], _rows(panels[1:], wanted.columns)
    if wanted.lead:
        split = width * 4 / 9
        lead, lead_height = _grid([first], [290], 0, split)
        rest, height = _grid(others, [{1: 290, 2: 120}.get(len(others), 85)] * len(others), split, width - split)
        return lead + rest, max(lead_height, height)
    rows = [first, *others] if wanted.banner else _rows(panels, wanted.columns)
    tallest = {1: 290, 2: 150 if wanted.has_controls else 185}.get(len(rows), 185 if wanted.banner else 125)
    return _grid(rows, [tallest] * len(rows), 0, width)


def _needs_height(panel: Panel) -> bool:
    return panel.equal or any(isinstance(mark, Handle) for mark in panel.marks)


def _rows(panels: Row, columns: int) -> list[Row]:
    return [panels[at : at + columns] for at in range(0, len(panels), columns)]


def _in_reading_order(panels: Row, wanted: Arrangement) -> Row:
    """Where a row of maps stands over a row of plots, each map goes with the plot under it."""
    maps, plots = panels[: wanted.columns], panels[wanted.columns :]
    if wanted.lead or wanted.banner or len(maps) != len(plots):
        return panels
    if not all(panel.equal for panel in maps) or any(panel.equal for panel in plots):
        return panels
    return [panel for pair in zip(maps, plots, strict=True) for panel in pair]


def _least_width(panel: Panel) -> float:
    """Return the width that keeps a panel legible: a long diagram needs that of two."""
    return 2 * _LEAST_PANEL if _aspect(panel) > 2 else _LEAST_PANEL


def _stacked(panels: Row, width: float) -> list[Row]:
    """Put as many panels in each row as stay legible."""
    rows: list[Row] = []
    for panel in panels:
        if rows and sum(map(_least_width, (*rows[-1], panel))) <= width:
            rows[-1] = [*rows[-1], panel]
        else:
            rows.append([panel])
    return rows


def _row(panels: Row, tallest: float, start: float, top: float, across: float) -> tuple[list[Frame], float]:
    """Place panels side by side in `across` pixels. Return their frames, and where their legends end."""
    margins = [_beside_axis(panel) + 16 for panel in panels]
    room = across - sum(margins)
    height = min(max(tallest, *(panel.height for panel in panels)), room / sum(map(_aspect, panels)))
    # A map keeps its proportions, and the plots share the width that is left.
    maps = [panel for panel in panels if panel.equal]
    left_over = room - sum(height * _aspect(panel) for panel in maps)
    stretched = min(720, left_over / max(1, len(panels) - len(maps)))
    widths = [height * _aspect(panel) if panel.equal else stretched for panel in panels]
    gap = (room - sum(widths)) / (len(panels) + 1)
    top += 10 + (LINE if any(panel.title for panel in panels) else 0)
    frames, left, below = [], start + gap, 0.0
    for panel, margin, width in zip(panels, margins, widths, strict=True):
        frames.append(Frame(panel, left + margin - 16, top, width, height))
        legend_lines = max((line + 1 for _, _, line in legend(panel, width + 30)), default=0)
        below = max(below, _below_axis(panel) + LINE * legend_lines)
        left = left + margin + width + gap
    return frames, top + (height + below)


def _grid(rows: Sequence[Row], heights: Sequence[float], start: float, across: float) -> tuple[list[Frame], float]:
    """Place rows one under the other. Return their frames, and their whole height."""
    frames: list[Frame] = []
    top = 0.0
    for row, below, tallest in zip(rows, [*rows[1:], ()], heights, strict=False):
        shares_axis = len(row) == len(below) == 1 and row[0].xlabel == below[0].xlabel
        placed, top = _row([replace(row[0], xlabel="")] if shares_axis else row, tallest, start, top, across)
        frames += placed
    return frames, top + 4
