"""A task's methods, and the choice among them."""

from __future__ import annotations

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
    steps: Callable[[P], Iterable[Step]]
    applies: Callable[[P], bool] = lambda _: True
    on_request: bool = False
    """It gives less than the others, or says more than was asked, so it is never chosen for being short."""

    superseded: int = 0
    """From this lesson on, an exam expects another method, however short this one is."""

    def worked(self, problem: P) -> list[Step]:
        """The steps, each with the lesson that it needs."""
        return [replace(step, lesson=max(step.lesson, self.lesson)) for step in self.steps(problem)]


def solved(methods: Iterable[Method[P]], problem: P, name: str | None = None, lesson: int | None = None) -> Steps:
    """By the method named; or else by the shortest of those taught up to `lesson`, or by the first to be taught."""
    known = {method.name: method for method in methods}
    usable = {method.name: method for method in known.values() if method.applies(problem)}
    if name is not None and (name := str(name)) not in usable:
        fault = "non si applica a questo problema" if name in known else "non esiste"
        raise ZCourseError(f"Il metodo «{name}» {fault}: scegli tra {', '.join(usable)}.")
    tried = [usable[name]] if name else [method for method in usable.values() if not method.on_request]
    current = [each for each in tried if not each.superseded or (lesson is not None and lesson < each.superseded)]
    tried = current or tried
    in_time = [method for method in tried if lesson is None or method.lesson <= lesson]

    def cost(worked: tuple[str, list[Step]]) -> tuple[int, int]:
        needed = max((step.lesson for step in worked[1]), default=0)
        return 0 if lesson is None else max(needed, lesson), len(worked[1])

    name, steps = min(((method.name, method.worked(problem)) for method in in_time or tried), key=cost)
    return Steps(steps, name, lambda: {each.name: f"{each.title} (lezione {each.lesson})" for each in usable.values()})
