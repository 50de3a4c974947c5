"""A view on the page of a notebook, inside an anywidget."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from typing import Any

import anywidget
import traitlets

from zcourse.widgets import assets, request
from zcourse.widgets.demo_view import DemoView
from zcourse.widgets.scene import Scene
from zcourse.widgets.view import State, View


class Live(anywidget.AnyWidget):
    """A view on a notebook's page."""

    view = traitlets.Dict().tag(sync=True)
    token = traitlets.Unicode().tag(sync=True)
    """Stands in the output's metadata too, so that the Lab extension can tell a view which cell is its own."""

    def __init__(self, shown: View) -> None:
        self._shown = shown
        self._esm = assets.bundle(shown.assets, shown.module)
        super().__init__(view=shown.state(), token=secrets.token_hex(8))
        shown.on_change.append(self._redraw)
        shown.on_message.append(lambda message, buffers: self.send(message, list(buffers)))
        self.on_msg(self._receive)
        request.spare_the_toolbar()

    def _redraw(self) -> None:
        self.view = self._shown.state()

    def _receive(self, _: object, message: Mapping[str, Any], __: object) -> None:
        """Apply a batch of events, and always answer: the browser sends no more until then."""
        try:
            self._shown.receive(message["events"])
        finally:
            self.send({"done": message["id"]})

    def _repr_mimebundle_(self, **options: Any) -> tuple[State, State]:
        """Return the widget, and beside it what stays when the notebook is saved."""
        live = super()._repr_mimebundle_(**options) or ({}, {})
        data, metadata = self._shown.still(with_picture=not request.has_picture())
        widget = {kind: value for kind, value in live[0].items() if kind != "text/plain"}
        stamp: State = {"token": self.token} if data else {"token": self.token, "fleeting": True}
        return {**widget, **data}, {**metadata, "zcourse": stamp}


class Demo(Live):
    """A live demo, as the functions of `zcourse.demos` return it. A notebook shows it with its controls.

    Examples
    --------
    >>> demo = demos.roc_slider("z/(z - 2)")
    >>> demo.set(radius=3)
    >>> demo.parameters["radius"], demo.error
    (3, '')
    >>> demo.set(X="z/(z -")
    >>> demo.parameters["X"], bool(demo.error)
    ('z/(z - 2)', True)
    """

    def __init__(self, demo: DemoView, shown_as: View | None = None) -> None:
        self._demo = demo
        super().__init__(shown_as or demo)

    @property
    def parameters(self) -> dict[str, Any]:
        """The arguments of the scene on show."""
        return self._demo.parameters

    @property
    def scene(self) -> Scene:
        """The last good scene."""
        return self._demo.scene

    @property
    def error(self) -> str:
        """Why the last change was refused, if it was."""
        return self._demo.error

    def set(self, **changes: object) -> None:
        """Change parameters, as its controls would.

        Parameters
        ----------
        changes
            New values, by the names in `parameters`. If the demo refuses them, `error` says why and the last good
            scene stays.
        """
        self._demo.set(**changes)
