"""A view: the Python half of something interactive on a page. It takes events, and says what to draw."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar

from zcourse.widgets.assets import HELPER

Event = Mapping[str, Any]
State = dict[str, Any]


class View(ABC):
    """State and events, with no knowledge of the host. The browser's half is `<module>.js` among `assets`."""

    module: ClassVar[str]
    assets = HELPER

    def __init__(self) -> None:
        self.on_change: list[Callable[[], None]] = []
        self.on_message: list[Callable[[State, Sequence[bytes]], None]] = []

    @abstractmethod
    def state(self) -> State:
        """Return what to draw, as plain data."""

    @abstractmethod
    def receive(self, events: Sequence[Event]) -> None:
        """Apply what the user did, and call `changed` if the state is now another."""

    def still(self, with_picture: bool) -> tuple[State, State]:
        """Return what a saved notebook keeps in place of the view: outputs by MIME type, and their metadata."""
        return {}, {}

    def changed(self) -> None:
        """Tell the hosts to draw again."""
        for listener in self.on_change:
            listener()

    def tell(self, message: State, *buffers: bytes) -> None:
        """Send the browser's half something that happens once, such as a sound to play."""
        for listener in self.on_message:
            listener(message, buffers)
