"""The controls of a demo. Each sets the parameter `name` of the demo's function, and shows its current `value`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Slider:
    """Sets a number; integer bounds and step give integers."""

    name: str
    label: str
    value: float
    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Choice:
    """Sets one of `options`, a map from each value to its label."""

    name: str
    label: str
    value: Any
    options: Mapping[Any, str]


@dataclass(frozen=True)
class Toggle:
    """Sets a boolean."""

    name: str
    label: str
    value: bool


@dataclass(frozen=True)
class Formula:
    """Sets a text. If the demo refuses it, the message shows and the last good picture stays."""

    name: str
    label: str
    value: str


@dataclass(frozen=True)
class Button:
    """Sets several parameters at once."""

    label: str
    changes: Mapping[str, Any]


@dataclass(frozen=True)
class Sound:
    """Plays what `samples` returns, or shows its refusal. The player keeps the level safe."""

    label: str
    samples: Callable[[], Collection[float]]
    rate: int = 8000


Control = Slider | Choice | Toggle | Formula | Button | Sound
