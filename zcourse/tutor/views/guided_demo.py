"""Guided mode for a demo that shows a worked solution."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from zcourse.tutor.views.tutor_view import TutorView
from zcourse.widgets.demo_view import DemoView
from zcourse.widgets.view import Event, State

if TYPE_CHECKING:
    from zcourse.tutor.views.guide import Guide


class GuidedDemo(TutorView):
    """A demo, and the "Prova tu" button that asks for its steps. The guide starts afresh with each new scene."""

    module = "guided-demo"

    def __init__(self, demo: DemoView) -> None:
        super().__init__()
        self._demo, self._scene = demo, demo.scene
        self._guide: Guide | None = None
        demo.on_change.append(self._follow_demo)
        demo.on_message = self.on_message

    def _new_guide(self) -> Guide | None:
        from zcourse.tutor.views.guide import Guide  # The judge loads only when a student asks to be guided.

        return Guide(self._scene.steps, self._demo.turn) if self._scene.steps else None

    def _follow_demo(self) -> None:
        if self._demo.scene is not self._scene:
            self._scene = self._demo.scene
            self._guide = self._new_guide() if self._guide else None
        self.changed()

    def _be_guided(self, event: Event) -> None:
        if event["kind"] == "guide":
            self._guide = None if self._guide else self._new_guide()
        elif self._guide:
            self._guide.take(event)
        self.changed()

    def state(self) -> State:
        can_guide = any(step.asks for step in self._scene.steps or ())
        return {**self._demo.state(), "canGuide": can_guide, "guide": self._guide.state() if self._guide else None}

    def receive(self, events: Sequence[Event]) -> None:
        for event in events:
            if event["kind"].startswith("guide"):
                self._be_guided(event)
        self._demo.receive([event for event in events if not event["kind"].startswith("guide")])

    def still(self, with_picture: bool) -> tuple[State, State]:
        return self._demo.still(with_picture)
