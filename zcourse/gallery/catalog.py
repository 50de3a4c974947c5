"""The figures and demos of the lessons, by name."""

from __future__ import annotations

import importlib
import re
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Literal, TypeVar, cast

from zcourse.errors import ZCourseError
from zcourse.widgets.scene import Scene

Draw = Callable[..., Scene]
F = TypeVar("F", bound=Draw)
_found: dict[str, dict[str, Draw]] = {"figure": {}, "demo": {}}


def _registered(kind: str, draw: F) -> F:
    @wraps(draw)
    def guarded(*args: object, **parameters: object) -> Scene:
        try:
            return draw(*args, **parameters)
        except OverflowError:
            raise ZCourseError("Questi numeri sono troppo grandi per essere disegnati.") from None

    if _found[kind].setdefault(draw.__name__, guarded).__module__ != draw.__module__:
        raise NameError(f"two lessons define the {kind} {draw.__name__}")
    return cast(F, guarded)


def figure(draw: F) -> F:
    """Offer a function as `zcourse.figures.<its name>`."""
    return _registered("figure", draw)


def demo(draw: F) -> F:
    """Offer a pure function of parameters with defaults as the live `zcourse.demos.<its name>`."""
    return _registered("demo", draw)


@cache
def homes(kind: Literal["figure", "demo"]) -> dict[str, str]:
    """The module of each, read off the sources: importing them all would load NumPy."""
    folder = Path(__file__).parent
    named = ((path, re.findall(rf"(?m)^@{kind}\ndef (\w+)", path.read_text("utf-8"))) for path in folder.glob("*.py"))
    return {name: f"zcourse.gallery.{path.stem}" for path, names in named for name in names}


def find(kind: Literal["figure", "demo"], name: str) -> Draw:
    """One figure or demo, with no other lesson's code loaded."""
    importlib.import_module(homes(kind)[name])
    return _found[kind][name]


def catalog(kind: Literal["figure", "demo"]) -> dict[str, Draw]:
    """All the figures, or all the demos."""
    return {name: find(kind, name) for name in sorted(homes(kind))}
