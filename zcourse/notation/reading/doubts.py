"""What becomes of a text that a release has read in one way, and that could be meant in another.

It depends on who wrote it. A program has nobody to ask, so its text keeps its reading, with an `AmbiguityWarning`.
A person's text is read inside `asking()`, and is refused. A stored sheet is read inside `quietly()`.
"""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from zcourse.engine.scalars.limits import setting
from zcourse.errors import AmbiguityWarning, ZCourseError

ASKING = ContextVar("asking", default=False)
NOTED: ContextVar[list[str] | None] = ContextVar("noted", default=None)
"""Where doubts are written down, if they are not to become warnings."""
_OWN_FRAMES = ("zcourse", "functools", "contextlib")


@contextmanager
def asking() -> Iterator[None]:
    """Refuse every doubtful text in the enclosed reading, since a person is there to say what was meant."""
    with setting(ASKING, True):
        yield


@contextmanager
def quietly() -> Iterator[list[str]]:
    """Collect the doubts of the enclosed reading in place of warning. Inside `asking()` they are still refused."""
    noted = NOTED.get()
    if noted is None:
        noted = []
    with setting(NOTED, noted):
        yield noted


def doubt(refusal: ZCourseError, reading: str) -> None:
    """Raise `refusal` for a person's text. For any other, report it with the `reading` that the caller goes on with."""
    if ASKING.get():
        raise refusal
    report(f"{refusal}\nQui leggo {reading}.")


def report(message: str) -> None:
    """Write a doubt down, or else warn of it at the line that called the package."""
    noted = NOTED.get()
    if noted is not None:
        noted.append(message)
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _OWN_FRAMES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AmbiguityWarning, stacklevel=level)
