"""Draw a scene as SVG, for the live view and for pages that stand alone."""

from __future__ import annotations

from cmath import isfinite
from functools import lru_cache
from html import escape

from zcourse.widgets.layout import COLUMN, WIDTH, Frame
from zcourse.widgets.marks import PALETTE, Color, Handle, Marker
from zcourse.widgets.scene import Scene
from zcourse.widgets.shapes import DASHES, Fill, Label, Polyline, Shape, drawn, furniture

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_STACKING = (
    "<style>.zc-stacks{aspect-ratio:var(--zc-wide)}.zc-narrow{display:none}@media screen and (max-width:640px)"
    "{.zc-stacks{aspect-ratio:var(--zc-narrow)}.zc-narrow{display:inline}.zc-wide{display:none}}</style>"
)


def _paint(color: Color) -> str:
    """Return a colour as a CSS variable that a theme may set, with the palette's value as its default."""
    return f"var(--zc-{color},{PALETTE[color]})"


@lru_cache(maxsize=64)
def _path(points: tuple[complex, ...]) -> str:
    parts, pen = [], "M"
    for point in points:
        if isfinite(point):
            parts.append(f"{pen}{point.real:.1f} {point.imag:.1f}")
            pen = "L"
        else:
            pen = "M"
    return "".join(parts)


def _glyph(marker: Marker, r: float) -> str:
    """A marker's outline, relative to its centre."""
    if marker == "pole":
        return f"m{-r:.1f} {-r:.1f}l{2 * r:.1f} {2 * r:.1f}m0 {-2 * r:.1f}l{-2 * r:.1f} {2 * r:.1f}"
    if marker == "square":
        return f"m{-r:.1f} {-r:.1f}h{2 * r:.1f}v{2 * r:.1f}h{-2 * r:.1f}z"
    r = round(r, 1)
    return f"m{-r} 0a{r} {r} 0 1 0 {2 * r} 0a{r} {r} 0 1 0 {-2 * r} 0"


@lru_cache(maxsize=256)
def _text(label: Label) -> str:
    place = f"translate({label.at.real:.1f} {label.at.imag:.1f})" + ("" if label.upright else " rotate(-90)")
    style = f"fill:{_paint(label.color)};font-size:{label.size}px" + (";font-weight:600" if label.bold else "")
    return (
        f'<text transform="{place}" dy=".35em" text-anchor="{_ANCHORS[label.align]}" '
        f'style="{style}">{escape(label.text)}</text>'
    )


def element(shape: Shape) -> str:
    """Return the SVG of a shape. Paths and labels are cached, since few change between the frames of a demo."""
    if isinstance(shape, Label):
        return _text(shape)
    paint = _paint(shape.color)
    if isinstance(shape, Fill):
        path, style = _path((*shape.at,)), f"fill:{paint};opacity:{shape.opacity}"
    elif isinstance(shape, Polyline):
        path = _path((*shape.at,))
        style = f"fill:none;stroke:{paint};stroke-width:{shape.width:.1f};stroke-linejoin:round"
        if shape.dash != "solid":
            style += ";stroke-dasharray:" + " ".join(map(str, DASHES[shape.dash]))
    else:
        glyph = _glyph(shape.marker, shape.size)
        path = "".join(f"M{at.real:.1f} {at.imag:.1f}{glyph}" for at in shape.at)
        hollow = shape.marker in ("zero", "pole")
        style = f"fill:none;stroke:{paint};stroke-width:{min(2.2, shape.size / 2):.1f}" if hollow else f"fill:{paint}"
    return f'<path class="zc-{shape.role}" d="{path}" style="{style}"/>'


def panel_markup(frame: Frame, with_handles: bool) -> str:
    """Return the SVG of a panel. A nested viewport clips lines and fills, and needs no id that could clash."""
    box = f"{frame.left:.1f} {frame.top:.1f} {frame.width:.1f} {frame.height:.1f}"
    viewport = '<svg x="{}" y="{}" width="{}" height="{}"'.format(*box.split()) + f' viewBox="{box}">'
    parts, inside = [element(shape) for shape in furniture(frame)], False
    for mark in frame.panel.marks:
        if isinstance(mark, Handle) and not with_handles:
            continue
        for shape in drawn(frame, mark):
            if inside != isinstance(shape, Polyline | Fill):
                inside = not inside
                parts.append(viewport if inside else "</svg>")
            parts.append(element(shape))
    if inside:
        parts.append("</svg>")
    return f'<g class="zc-panel">{"".join(parts)}</g>'


def narrow_file(scene: Scene) -> str:
    """The panels of a scene, stacked for a phone, as a file of their own."""
    frames, height = scene.frames(COLUMN)
    body = "".join(panel_markup(frame, with_handles=True) for frame in frames)
    size = f'width="{COLUMN}" height="{height:.0f}" viewBox="0 0 {COLUMN} {height:.0f}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="system-ui, sans-serif">{body}</svg>'


def picture(scene: Scene) -> str:
    """The panels of a scene as one `<svg>` element, which stacks them by itself in a narrow window."""
    ratios, layouts = "", ""
    for name, width in (("zc-wide", WIDTH), ("zc-narrow", COLUMN)):
        frames, height = scene.frames(width)
        body = "".join(panel_markup(frame, with_handles=True) for frame in frames)
        ratios += f"--{name}:{width:.0f}/{height:.0f};"
        layouts += f'<svg class="{name}" viewBox="0 0 {width:.0f} {height:.0f}">{body}</svg>'
    return (
        f'<svg class="zc-picture zc-stacks" width="100%" style="{ratios}" role="img" '
        f'aria-label="{escape(scene.alt)}">{_STACKING}{layouts}</svg>'
    )
