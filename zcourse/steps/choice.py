"""A task's methods, and the choice among them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from zcourse.errors import ZCourseError
from zcourse.notation.step import Step, Steps

P = TypeVar("P")


@dataclass(frozen=True)
class Method(Generic[P]):
    """One way to solve a problem of type P."""

    name: str
    title: str
    lesson: int
    """The lesson that teaches it."""
    steps: Callable[[P], Iterable[Step]]
    applies: Callable[[P], bool] = lambda _: True
    on_request: bool = False
    """Whether it is used only when named, because it gives less than the others or says more than was asked."""
    superseded: int = 0
    """From this lesson on, an exam expects another method, however short this one is."""

    def worked(self, problem: P) -> list[Step]:
        """Return the steps for `problem`, each marked with the lesson that it needs."""
        return [replace(step, lesson=max(step.lesson, self.lesson)) for step in self.steps(problem)]


def _candidates(usable: Iterable[Method[P]], reached: float) -> list[Method[P]]:
    """Keep the methods not yet superseded at lesson `reached`, and of those the ones taught by then, if any are."""
    offered = [method for method in usable if not method.on_request]
    current = [method for method in offered if not method.superseded or reached < method.superseded] or offered
    return [method for method in current if method.lesson <= reached] or current


def solved(methods: Iterable[Method[P]], problem: P, name: str | None = None, lesson: int | None = None) -> Steps:
    """Solve `problem` by the method named, or else by the shortest of those taught up to `lesson`.

    If every solution needs a later lesson, the one that needs the earliest wins.
    """
    known = {method.name: method for method in methods}
    usable = {method.name: method for method in known.values() if method.applies(problem)}
    reached = math.inf if lesson is None else lesson
    if name is None:
        tried = _candidates(usable.values(), reached)
    elif str(name) in usable:
        tried = [usable[str(name)]]
    else:
        fault = "non si applica a questo problema" if str(name) in known else "non esiste"
        raise ZCourseError(f"Il metodo «{name}» {fault}: scegli tra {', '.join(usable)}.")

    def titles() -> dict[str, str]:
        return {method.name: f"{method.title} (lezione {method.lesson})" for method in usable.values()}

    def cost(steps: Steps) -> tuple[float, int]:
        return max([reached, *(step.lesson for step in steps)]), len(steps)

    return min((Steps(method.worked(problem), method.name, titles) for method in tried), key=cost)
