"""Draw a scene with matplotlib, as the picture that a saved notebook keeps."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Sequence

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from PIL import Image

from zcourse.widgets.layout import FONT, WIDTH, Frame
from zcourse.widgets.marks import PALETTE, Table
from zcourse.widgets.shapes import DASHES, Fill, Label, Polyline, Shape, drawn, furniture

SCALE = 1.6
_MARKERS = {"dot": "o", "zero": "o", "pole": "x", "square": "s"}
_MAX_CAPTION = 600
# Spellings that matplotlib's mathtext lacks.
_MATHTEXT = {
    r"\\le\b": r"\\leq",
    r"\\ge\b": r"\\geq",
    r"\\[td]?frac\b": r"\\dfrac",
    r"\\displaystyle|\\[bB]ig[lr]?\b": "",
}


def _draw(page: Axes, shape: Shape, order: int, clip: Rectangle | None = None) -> None:
    color = PALETTE[shape.color]
    if isinstance(shape, Label):
        page.text(
            shape.at.real,
            shape.at.imag,
            shape.text,
            color=color,
            ha=shape.align,
            va="center",
            size=shape.size * 0.94,
            rotation=0 if shape.upright else 90,
            weight="bold" if shape.bold else "normal",
            parse_math=False,
            zorder=order,
        )
        return
    x, y = np.real(shape.at), np.imag(shape.at)
    if isinstance(shape, Fill):
        page.fill(x, y, color=color, alpha=shape.opacity, linewidth=0, zorder=order)[0].set_clip_path(clip)
    elif isinstance(shape, Polyline):
        dashes = [length / shape.width for length in DASHES[shape.dash]] or (None, None)
        page.plot(x, y, color=color, linewidth=shape.width, dashes=dashes, zorder=order)[0].set_clip_path(clip)
    else:
        hollow = shape.marker in ("zero", "pole")
        page.plot(
            x,
            y,
            _MARKERS[shape.marker],
            color=color,
            markersize=2 * shape.size,
            zorder=order,
            markerfacecolor="none" if hollow else color,
            markeredgewidth=min(2.2, shape.size / 2) if hollow else 0,
        )


def _typeset(page: Axes, line: str) -> tuple[Text, float, float]:
    """A line with $LaTeX$, yet to be placed, and its width and height. One that cannot be typeset is left blank."""
    for pattern, spelling in _MATHTEXT.items():
        line = re.sub(pattern, spelling, line)
    text = page.text(0, 0, line[:_MAX_CAPTION], ha="center", va="center", size=FONT, color=PALETTE["ink"])
    try:
        box = text.get_window_extent()
    except (ValueError, RecursionError):
        text.set_text("")
        return text, 0, 0
    return text, box.width / SCALE, box.height / SCALE


def _caption(page: Axes, line: str, top: float) -> float:
    """Write a line under the panels, shrunk to fit, and return its height."""
    text, width, height = _typeset(page, line)
    shrink = min(1.0, (WIDTH - 20) / max(width, 1))
    text.set(position=(WIDTH / 2, top + 4 + height * shrink / 2), fontsize=FONT * shrink)
    return height * shrink + 10


def _table(page: Axes, table: Table, top: float) -> float:
    """Write a table, shrunk to fit, and return its height."""
    start = top + _caption(page, table.title, top)
    cells = [[_typeset(page, cell) for cell in row] for row in table.rows]
    sizes = np.array([[cell[1:] for cell in row] for row in cells])
    widths, heights = sizes[..., 0].max(axis=0) + 28, sizes[..., 1].max(axis=1) + 12
    shrink = min(1.0, (WIDTH - 20) / widths.sum())
    xs = WIDTH / 2 + shrink * (np.cumsum([0, *widths]) - widths.sum() / 2)
    ys = start + shrink * np.cumsum([0, *heights])
    for row, column in np.ndindex(len(heights), len(widths)):
        x, y = xs[column : column + 2], ys[row : row + 2]
        cells[row][column][0].set(position=(x.mean(), y.mean()), fontsize=FONT * shrink)
        heading = table.is_heading(row, column)
        if heading or (row, column) in table.marked:
            _draw(page, Fill([*(x[[0, 1, 1, 0]] + 1j * y[[0, 0, 1, 1]])], "grey" if heading else "green", 0.18), 0)
    return float(ys[-1]) - top + 8


def png(frames: Sequence[Frame], height: float, table: Table | None, caption: Sequence[str]) -> bytes:
    """Draw the panels of a scene, which take `height` pixels, and under them its table and caption."""
    page_height = height + 130 * len(caption) + (130 + 60 * len(table.rows) if table else 0)
    with mpl.rc_context(), warnings.catch_warnings():
        mpl.rcdefaults()
        warnings.filterwarnings("ignore", "Glyph")
        figure = Figure((WIDTH / 72, page_height / 72), dpi=72 * SCALE)
        canvas = FigureCanvasAgg(figure)
        page = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH), ylim=(page_height, 0))
        page.set_axis_off()
        for frame in frames:
            clip = Rectangle((frame.left, frame.top), frame.width, frame.height, transform=page.transData)
            for shape in furniture(frame):
                _draw(page, shape, 0)
            for order, shape in enumerate((shape for mark in frame.panel.marks for shape in drawn(frame, mark)), 1):
                _draw(page, shape, order, clip)
        if table:
            height += _table(page, table, height)
        for line in caption:
            height += _caption(page, line, height)
        pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
    image = (
        Image.frombytes("RGBA", size, pixels).convert("RGB").crop((0, 0, size[0], min(size[1], round(height * SCALE))))
    )
    buffer = io.BytesIO()
    image.quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(buffer, "png")
    return buffer.getvalue()
