"""A scene as the plain data that `static/demo.js` shows."""

from __future__ import annotations

from zcourse.notation.step import Step
from zcourse.notation.writing.html import to_html
from zcourse.widgets.controls import Button, Choice, Control, Sound
from zcourse.widgets.layout import COLUMN, WIDTH, Frame
from zcourse.widgets.marks import Handle, Table
from zcourse.widgets.scene import Scene
from zcourse.widgets.shapes import SIZES, Markers
from zcourse.widgets.svg import element, panel_markup
from zcourse.widgets.view import State


def name_of(control: Control) -> str:
    """Return the name that a control's events carry: its parameter or, if it has none, its label."""
    return control.label if isinstance(control, Button | Sound) else control.name


def _control(control: Control) -> State:
    common = {"kind": type(control).__name__.lower(), "name": name_of(control), "label": control.label}
    if isinstance(control, Button | Sound):
        return common
    if isinstance(control, Choice):
        chosen = list(control.options).index(control.value)
        return {**common, "value": chosen, "options": list(control.options.values())}
    return common | vars(control)


def _handle(handle: Handle, panel: int) -> State:
    glyph = Markers([0j], handle.marker, handle.color, SIZES[handle.marker] + 1.5, "glyph")
    return {**vars(handle), "at": [handle.at.real, handle.at.imag], "panel": panel, "glyph": element(glyph)}


def _panel(frame: Frame) -> State:
    return {
        "box": [frame.left, frame.top, frame.width, frame.height],
        "limits": [*frame.panel.xlim, *frame.panel.ylim],
        "adds": frame.panel.adds_to,
        "turns": frame.panel.turned_by,
    }


def _table(table: Table) -> str:
    body = ""
    for row, texts in enumerate(table.rows):
        body += "<tr>"
        for column, text in enumerate(texts):
            tag = "th" if table.is_heading(row, column) else "td"
            marked = ' class="zc-marked"' if (row, column) in table.marked else ""
            body += f"<{tag}{marked}>{to_html(text)}</{tag}>"
        body += "</tr>"
    return f'{to_html(table.title)}<div class="zc-cells" tabindex="0"><table>{body}</table></div>'


def step_html(step: Step) -> str:
    """Return the HTML of a step for a narrow column."""
    formula = f'<div class="zc-result">{to_html(f"${step.formula}$")}</div>' if step.formula else ""
    return to_html(step.text) + formula


def describe(scene: Scene, width: int | None = None) -> State:
    """Return all that the browser needs of a scene, with its panels laid out in `width` pixels."""
    width = width or (COLUMN if scene.has_working else WIDTH)
    frames, height = scene.frames(width)
    marks = ((mark, at) for at, frame in enumerate(frames) for mark in frame.panel.marks)
    return {
        "size": [width, round(height)],
        "alt": scene.alt,
        "markup": "".join(panel_markup(frame, with_handles=False) for frame in frames),
        "panels": [_panel(frame) for frame in frames],
        "handles": [_handle(mark, at) for mark, at in marks if isinstance(mark, Handle)],
        "controls": [_control(control) for control in scene.controls],
        "caption": "".join(map(to_html, scene.caption)),
        "table": _table(scene.table) if scene.table else "",
        "steps": [step_html(step) for step in scene.steps or ()],
    }
