"""The live view of a demo: Python draws each scene, and the browser shows the newest."""

from __future__ import annotations

import inspect
from collections.abc import Mapping, Sequence
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.gallery.catalog import Draw
from zcourse.notation.writing.html import to_html
from zcourse.tutor.views.guide import Guide, step_html
from zcourse.widgets.layout import COLUMN, WIDTH, arrange
from zcourse.widgets.scene import Button, Choice, Control, Handle, Scene, Sound, Table
from zcourse.widgets.shapes import SIZES, Markers
from zcourse.widgets.sound import wav
from zcourse.widgets.svg import element, panel_markup
from zcourse.widgets.view import Event, State, View

_NARROWEST = 240


def _control(control: Control) -> dict[str, Any]:
    kind = type(control).__name__.lower()
    if isinstance(control, Button | Sound):
        return {"kind": kind, "name": control.label, "label": control.label}
    if isinstance(control, Choice):
        at = list(control.options).index(control.value)
        return {
            "kind": kind,
            "name": control.name,
            "label": control.label,
            "value": at,
            "options": list(control.options.values()),
        }
    return {"kind": kind, **vars(control)}


def _handle(handle: Handle, panel: int) -> dict[str, Any]:
    glyph = Markers([0j], handle.marker, handle.color, SIZES[handle.marker] + 1.5, "glyph")
    return {**vars(handle), "at": [handle.at.real, handle.at.imag], "panel": panel, "glyph": element(glyph)}


def _table(table: Table) -> str:
    def cell(row: int, column: int, text: str) -> str:
        tag = "th" if row < table.headings[0] or column < table.headings[1] else "td"
        marked = ' class="zc-marked"' if (row, column) in table.marked else ""
        return f"<{tag}{marked}>{to_html(text)}</{tag}>"

    rows = ("".join(cell(at, *each) for each in enumerate(row)) for at, row in enumerate(table.rows))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'{to_html(table.title)}<div class="zc-cells" tabindex="0"><table>{body}</table></div>'


def describe(scene: Scene, width: int | None = None) -> dict[str, Any]:
    """A scene as the browser's module wants it, with its panels laid out in `width` pixels."""
    width = width or (COLUMN if scene.has_working else WIDTH)
    frames, height = arrange(scene, width)
    return {
        "size": [width, round(height)],
        "alt": scene.alt,
        "markup": "".join(panel_markup(frame, with_handles=False) for frame in frames),
        "panels": [
            {
                "box": [f.left, f.top, f.width, f.height],
                "limits": [*f.panel.xlim, *f.panel.ylim],
                "adds": f.panel.adds_to,
                "turns": f.panel.turned_by,
            }
            for f in frames
        ],
        "handles": [
            _handle(mark, at) for at, f in enumerate(frames) for mark in f.panel.marks if isinstance(mark, Handle)
        ],
        "controls": [_control(control) for control in scene.controls],
        "caption": "".join(map(to_html, scene.caption)),
        "table": _table(scene.table) if scene.table else "",
        "steps": [step_html(step) for step in scene.steps or ()],
    }


class DemoView(View):
    """A function from parameters to a scene, and the parameters that the controls have set."""

    module = "demo"

    def __init__(self, draw: Draw, *args: object, **parameters: object) -> None:
        super().__init__()
        signature = inspect.signature(draw)
        try:
            bound = signature.bind(*args, **parameters)
        except TypeError:
            raise ZCourseError(f"I parametri di questa demo sono: {', '.join(signature.parameters)}.") from None
        bound.apply_defaults()
        self._draw, self._refused, self._turn = draw, dict[str, Any](), 0
        self.parameters: dict[str, Any] = dict(bound.arguments)
        self.scene = draw(**self.parameters)
        self.error = ""
        self._guide: Guide | None = None
        self._width: int | None = None
        self._state: State = {**describe(self.scene), "error": "", "turn": 0}

    def state(self) -> State:
        can_guide = any(step.asks for step in self.scene.steps or ())
        return {**self._state, "canGuide": can_guide, "guide": self._guide.state() if self._guide else None}

    def still(self, with_picture: bool) -> tuple[State, State]:
        return self.scene._repr_mimebundle_() if with_picture else (self.scene.in_words, {})

    def _show(self, state: State) -> None:
        self._state = state
        self.changed()

    def set(self, **changes: object) -> None:
        """Change parameters. If the demo refuses them, `error` says why and the last good scene stays."""
        self._refused = {name: value for name, value in self._refused.items() if name not in changes}
        self.error, view = "", self._state
        # A refused text is tried again with each change, since another field may have been what it lacked.
        for attempt in (self._refused | changes, changes)[: 1 + bool(self._refused)]:
            try:
                scene = self._draw(**self.parameters | attempt)
                view = describe(scene, self._width)
            except ZCourseError as refusal:
                self.error = self.error or str(refusal)
            else:
                self.parameters, self.scene = self.parameters | attempt, scene
                self._refused = self._refused if self.error else {}
                self._guide = Guide(scene.steps, self._turn + 1) if self._guide and scene.steps else None
                break
        else:
            self._refused |= {name: value for name, value in changes.items() if isinstance(value, str)}
        self._turn += 1
        self._show({**view, "error": self.error, "turn": self._turn})

    def receive(self, events: Sequence[Event]) -> None:
        try:
            changes: dict[str, Any] = {}
            for event in events:
                if event["kind"].startswith("guide"):
                    self._be_guided(event)
                    continue
                changes |= self._changes(event, self.parameters | changes)
            if changes:
                self.set(**changes)
        except ZCourseError as refusal:
            self._show({**self._state, "error": str(refusal)})

    def _be_guided(self, event: Event) -> None:
        if event["kind"] == "guide":
            self._guide = Guide(self.scene.steps) if self.scene.steps and not self._guide else None
        elif self._guide:
            self._guide.take(event)
        self.changed()

    def _changes(self, event: Event, current: Mapping[str, Any]) -> Mapping[str, Any]:
        kind, name, value = event["kind"], event["name"], event.get("value")
        if kind in ("move", "add", "remove"):
            point = complex(*value) if value else 0j
            if kind == "move" and event.get("index") is None:
                return {name: point}
            items = list(current[name])
            at = len(items) if kind == "add" else event["index"]
            items[at : at + 1] = [] if kind == "remove" else [point]
            return {name: tuple(items)}
        if kind == "resize":
            self._width = min(max(round(event["value"]), _NARROWEST), WIDTH)
            self._show({**self._state, **describe(self.scene, self._width)})
            return {}
        control = next((each for each in self.scene.controls if getattr(each, "name", each.label) == name), None)
        if isinstance(control, Sound):
            self.tell({"sound": name}, wav(control))
            self._show({**self._state, "error": self.error})
        elif isinstance(control, Button):
            self._refused = {}
            return control.changes
        elif isinstance(control, Choice):
            return {name: list(control.options)[min(event["value"], len(control.options) - 1)]}
        elif control is not None:
            return {name: value}
        return {}
