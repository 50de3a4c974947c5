"""Bounds on size and work, so that no input can hang the engine.

Work is counted in operations, not seconds: a text is accepted or refused alike on every machine.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from zcourse.errors import ZCourseError

MAX_LENGTH = 2000
MAX_DEGREE = 500
MAX_DIGITS = 1000
MAX_PERIOD = 24
MAX_BITS = 4_000_000

T = TypeVar("T")
_left: ContextVar[list[int] | None] = ContextVar("work_left", default=None)


@contextmanager
def setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    """Give a context variable a value for the enclosed computation."""
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


@contextmanager
def allowance(units: int) -> Iterator[None]:
    """Refuse the enclosed computation past `units` of work (a unit is about a microsecond)."""
    with setting(_left, _left.get() or [units]):
        yield


def spend(units: int) -> None:
    """Charge work to the current allowance, if there is one."""
    left = _left.get()
    if left is not None:
        left[0] -= units
        if left[0] < 0:
            raise ZCourseError("La formula richiede troppi calcoli: scrivila in una forma più semplice.")


def check_degree(value: int, what: str = "Il grado") -> None:
    """Refuse a degree or a shift past the limit."""
    if abs(value) > MAX_DEGREE:
        raise ZCourseError(f"{what} supera il limite di {MAX_DEGREE}.")
