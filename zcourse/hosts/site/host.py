"""The worker's side of the site: JSON requests in, the states of views out."""

from __future__ import annotations

import base64
import json
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import count
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.gallery import catalog
from zcourse.hosts.site.sheet_page import Sheets
from zcourse.hosts.site.shelf import Shelf, WebDesk
from zcourse.tutor.progress import drills
from zcourse.tutor.sheets.trials import trial
from zcourse.tutor.views.drill import DrillView
from zcourse.tutor.views.guided_demo import GuidedDemo
from zcourse.tutor.views.home import Home
from zcourse.tutor.views.solver import SolverView
from zcourse.tutor.views.trial import TrialView
from zcourse.widgets.demo_view import DemoView
from zcourse.widgets.view import Event, State, View


class Host:
    """One browser tab. `settings` says whether the site shows `solutions`, and holds the `assigned` sheets."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self._settings, self._shelf, self._numbers = settings, Shelf(), count(1)
        self._desk = WebDesk(self._shelf, "", settings["solutions"])
        self._views: dict[int, View] = {}
        self._changed: set[int] = set()
        self._messages: list[State] = []

    def handle(self, text: str) -> str:
        """Answer `{action, arguments, files}` with its `result` or `refusal`, and with all that it set off."""
        request = json.loads(text)
        self._shelf.files = {name: held for name, held in (self._shelf.files | request["files"]).items() if held}
        actions: dict[str, Any] = {"open": self._open, "mount": self._mount, "events": self._events, "load": self._load}
        try:
            reply = {"result": actions[request["action"]](*request["arguments"])}
        except ZCourseError as refusal:
            reply = {"refusal": str(refusal)}
        states = {number: self._views[number].state() for number in sorted(self._changed) if number in self._views}
        reply |= {"states": states, "messages": self._messages, "written": self._shelf.written}
        self._changed, self._messages, self._shelf.written = set(), [], {}
        return json.dumps(reply)

    def _open(self, page: str) -> None:
        self._desk, self._views = WebDesk(self._shelf, page, self._settings["solutions"]), {}
        with self._desk.memory.editing() as progress:
            progress.visit(page)

    def _mount(self, kind: str, argument: Any) -> State:
        """Make the blocks of HTML and the views that take the place of a page's still content."""
        if kind != "sheet":
            return {"blocks": [self._adopted(self._view(kind, argument), None)], "blank": ""}
        blocks = list(self._sheets.blocks())
        shown = [{"html": block} if isinstance(block, str) else self._adopted(*block) for block in blocks]
        return {"blocks": shown, "blank": self._desk.blank}

    @property
    def _sheets(self) -> Sheets:
        return Sheets(self._desk, self._settings["assigned"])

    def _view(self, kind: str, argument: Any) -> View:
        if kind == "demo":
            name, values, parameters = argument
            return GuidedDemo(DemoView(catalog.find(name), *values, **parameters))
        if kind == "drill":
            lessons = range(1, argument + 1) if argument else self._desk.memory.read().lessons or None
            return DrillView(drills.within(lessons), self._desk, {"lesson": str(argument or "")})
        if kind == "trial":
            return TrialView(trial(argument))
        return SolverView(str(argument)) if kind == "solver" else Home(self._desk)

    def _adopted(self, view: View, cell: int | None) -> State:
        """Number a view, follow its changes and messages, and describe it for the page."""
        number = next(self._numbers)
        self._views[number] = view
        view.on_change.append(lambda: self._changed.add(number))
        view.on_message.append(partial(self._tell, number))
        return {"view": number, "module": view.module, "state": view.state(), "cell": cell}

    def _tell(self, view: int, message: State, buffers: Sequence[bytes]) -> None:
        encoded = [base64.b64encode(buffer).decode() for buffer in buffers]
        self._messages.append({"view": view, "message": message, "buffers": encoded})

    def _events(self, view: int, events: Sequence[Event]) -> None:
        if view in self._views:
            self._views[view].receive(events)

    def _load(self, encoded: str) -> tuple[str, str]:
        return self._sheets.take(base64.b64decode(encoded))
