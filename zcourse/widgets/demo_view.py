"""The live view of a demo: Python draws each scene, and the browser shows the newest."""

from __future__ import annotations

import inspect
from collections.abc import Mapping, Sequence
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.notation.reading.doubts import asking, quietly
from zcourse.widgets.controls import Button, Choice, Sound
from zcourse.widgets.layout import WIDTH
from zcourse.widgets.scene import Draw
from zcourse.widgets.scene_state import describe, name_of
from zcourse.widgets.sound import wav
from zcourse.widgets.view import Event, State, View

Arguments = Mapping[str, Any]
_NARROWEST = 240


def _dragged(event: Event, current: Arguments) -> complex | tuple[complex, ...]:
    """Return the new value of a parameter, a point or a tuple of points, after a `move`, `add` or `remove`."""
    point = complex(*event["value"]) if event.get("value") else 0j
    if event["kind"] == "move" and event.get("index") is None:
        return point
    points = list(current[event["name"]])
    at = len(points) if event["kind"] == "add" else event["index"]
    points[at : at + 1] = [] if event["kind"] == "remove" else [point]
    return tuple(points)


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
        self.parameters: dict[str, Any] = dict(bound.arguments)
        self.scene = draw(**self.parameters)
        self.error = ""
        self.turn = 0
        """How many changes have been asked for, refused ones included."""
        self._draw = draw
        self._refused_texts: dict[str, object] = {}
        self._width: int | None = None
        self._described = describe(self.scene)
        self._shown_error = ""

    def state(self) -> State:
        return {**self._described, "error": self._shown_error, "turn": self.turn}

    def still(self, with_picture: bool) -> tuple[State, State]:
        return self.scene._repr_mimebundle_() if with_picture else (self.scene.in_words, {})

    def _show(self, error: str) -> None:
        self._shown_error = error
        self.changed()

    def _redraw(self, changes: Arguments) -> str:
        """Take on `changes`. If the demo refuses them, change nothing and return its reason."""
        parameters = {**self.parameters, **changes}
        try:
            scene = self._draw(**parameters)
            self._described = describe(scene, self._width)
        except ZCourseError as refusal:
            return str(refusal)
        self.parameters, self.scene = parameters, scene
        return ""

    def set(self, **changes: object) -> None:
        """Change parameters. If the demo refuses them, `error` says why and the last good scene stays."""
        # A refused text is tried again with each change, since another field may have been what it lacked.
        pending = {name: text for name, text in self._refused_texts.items() if name not in changes}
        self.error = self._redraw(pending | changes)
        if not self.error:
            pending = {}
        elif not pending or self._redraw(changes):
            pending |= {name: value for name, value in changes.items() if isinstance(value, str)}
        self._refused_texts = pending
        self.turn += 1
        self._show(self.error)

    def receive(self, events: Sequence[Event]) -> None:
        changes: dict[str, Any] = {}
        try:
            for event in events:
                if event["kind"] in ("move", "add", "remove"):
                    changes[event["name"]] = _dragged(event, self.parameters | changes)
                elif event["kind"] == "resize":
                    self._resize(event["value"])
                else:
                    changes |= self._use_control(event)
            if changes:
                is_typed = self._refused_texts or any(isinstance(event.get("value"), str) for event in events)
                with asking() if is_typed else quietly():
                    self.set(**changes)
        except ZCourseError as refusal:
            self._show(str(refusal))

    def _resize(self, width: float) -> None:
        self._width = min(max(round(width), _NARROWEST), WIDTH)
        self._described = describe(self.scene, self._width)
        self.changed()

    def _use_control(self, event: Event) -> Arguments:
        """Return the parameters that a control's event changes. A sound changes none, and is played."""
        name = event["name"]
        match next((control for control in self.scene.controls if name_of(control) == name), None):
            case None:
                return {}
            case Sound() as sound:
                self.tell({"sound": name}, wav(sound))
                self._show(self.error)
                return {}
            case Button(changes=changes):
                self._refused_texts = {}
                return changes
            case Choice(options=options):
                return {name: list(options)[min(event["value"], len(options) - 1)]}
        return {name: event.get("value")}
