"""The live view of a demo: Python draws each scene, and the browser shows the newest."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from zcourse.errors import ZCourseError
from zcourse.notation.html import MATH_STYLE, to_html
from zcourse.scenes.catalog import Draw
from zcourse.scenes.layout import WIDTH, Frame, arrange
from zcourse.scenes.model import Button, Choice, Control, Handle, Scene, Sound
from zcourse.scenes.shapes import SIZES, Markers
from zcourse.scenes.sound import wav
from zcourse.scenes.static import bundle
from zcourse.scenes.svg import element, panel_markup

_HERE = Path(__file__).parent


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


def _handle(handle: Handle, frame: Frame, panel: int) -> dict[str, Any]:
    glyph = Markers(0 * frame.pixels(0), handle.marker, handle.color, SIZES[handle.marker] + 1.5, "glyph")
    return {**vars(handle), "at": [handle.at.real, handle.at.imag], "panel": panel, "glyph": element(glyph)}


def describe(scene: Scene) -> dict[str, Any]:
    """A scene as the browser's module wants it."""
    frames, height = arrange(scene)
    return {
        "size": [WIDTH, round(height)],
        "alt": scene.alt,
        "markup": "".join(panel_markup(frame, with_handles=False) for frame in frames),
        "panels": [
            {
                "box": [f.left, f.top, f.width, f.height],
                "limits": [*f.panel.xlim, *f.panel.ylim],
                "adds": f.panel.adds_to,
            }
            for f in frames
        ],
        "handles": [
            _handle(mark, f, at) for at, f in enumerate(frames) for mark in f.panel.marks if isinstance(mark, Handle)
        ],
        "controls": [_control(control) for control in scene.controls],
        "caption": "".join(map(to_html, scene.caption)),
        "steps": [to_html(step.markdown) for step in scene.steps or ()],
    }


class Demo(anywidget.AnyWidget):
    """A live demo. `parameters` and `scene` are what it shows; `set` changes it as a control would."""

    _esm = (_HERE / "static/demo.js").read_text(encoding="utf-8")
    _css = f".zc-demo {{{MATH_STYLE}}}" + (_HERE / "static/demo.css").read_text(encoding="utf-8")
    view = traitlets.Dict().tag(sync=True)

    def __init__(self, draw: Draw, *args: object, **parameters: object) -> None:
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
        super().__init__(view={**describe(self.scene), "error": "", "turn": 0})
        self.on_msg(self._receive)

    def set(self, **changes: object) -> None:
        """Change parameters. If the demo refuses them, `error` says why and the last good scene stays."""
        self._refused = {name: value for name, value in self._refused.items() if name not in changes}
        self.error, view = "", self.view
        # A refused text is tried again with each change, since another field may have been what it lacked.
        for attempt in (self._refused | changes, changes)[: 1 + bool(self._refused)]:
            try:
                scene = self._draw(**self.parameters | attempt)
                view = describe(scene)
            except ZCourseError as refusal:
                self.error = self.error or str(refusal)
            else:
                self.parameters, self.scene = self.parameters | attempt, scene
                self._refused = self._refused if self.error else {}
                break
        else:
            self._refused |= {name: value for name, value in changes.items() if isinstance(value, str)}
        self._turn += 1
        self.view = {**view, "error": self.error, "turn": self._turn}

    def _receive(self, _: object, message: Mapping[str, Any], __: object) -> None:
        """Apply a batch of events, and always answer: the browser sends no more until then."""
        try:
            changes: dict[str, Any] = {}
            for event in message["events"]:
                changes |= self._changes(event, self.parameters | changes)
            if changes:
                self.set(**changes)
        except ZCourseError as refusal:
            self.view = {**self.view, "error": str(refusal)}
        finally:
            self.send({"done": message["id"]})

    def _changes(self, event: Mapping[str, Any], current: Mapping[str, Any]) -> Mapping[str, Any]:
        kind, name, value = event["kind"], event["name"], event.get("value")
        if kind in ("move", "add", "remove"):
            point = complex(*value) if value else 0j
            if kind == "move" and event.get("index") is None:
                return {name: point}
            items = list(current[name])
            at = len(items) if kind == "add" else event["index"]
            items[at : at + 1] = [] if kind == "remove" else [point]
            return {name: tuple(items)}
        control = next((each for each in self.scene.controls if getattr(each, "name", each.label) == name), None)
        if isinstance(control, Sound):
            self.send({"sound": name}, [wav(control)])
            self.view = {**self.view, "error": self.error}
        elif isinstance(control, Button):
            self._refused = {}
            return control.changes
        elif isinstance(control, Choice):
            return {name: list(control.options)[min(event["value"], len(control.options) - 1)]}
        elif control is not None:
            return {name: value}
        return {}

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The widget, and beside it the picture that stays when the notebook is saved."""
        live = super()._repr_mimebundle_(**options) or ({}, {})
        data, metadata = bundle(self.scene)
        return {**live[0], **data}, metadata
