"""The figures and demos of the lessons, by name."""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Callable
from functools import cache
from typing import Literal, TypeVar

from zcourse.scenes.model import Scene

Draw = Callable[..., Scene]
F = TypeVar("F", bound=Draw)
_found: dict[str, dict[str, Draw]] = {"figure": {}, "demo": {}}


def _registered(kind: str, draw: F) -> F:
    if _found[kind].setdefault(draw.__name__, draw).__module__ != draw.__module__:
        raise NameError(f"two lessons define the {kind} {draw.__name__}")
    return draw


def figure(draw: F) -> F:
    """Offer a function as `zcourse.figures.<its name>`."""
    return _registered("figure", draw)


def demo(draw: F) -> F:
    """Offer a pure function of parameters with defaults as the live `zcourse.demos.<its name>`."""
    return _registered("demo", draw)


@cache
def catalog(kind: Literal["figure", "demo"]) -> dict[str, Draw]:
    """All the figures, or all the demos."""
    lessons = importlib.import_module("zcourse.scenes.lessons")
    for module in pkgutil.iter_modules(lessons.__path__):
        importlib.import_module(f"{lessons.__name__}.{module.name}")
    return _found[kind]
