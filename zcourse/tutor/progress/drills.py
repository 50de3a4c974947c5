"""Which exercise a drill sets next: one from the lessons reached, and before long one that was missed."""

from __future__ import annotations

import random
from collections.abc import Collection, Sequence
from functools import cache

from zcourse.errors import ZCourseError
from zcourse.tutor.kinds import KINDS
from zcourse.tutor.progress.record import Lapse
from zcourse.tutor.sheets.format import Exercise, bank, our_names, ours
from zcourse.tutor.sheets.instances import problem_for
from zcourse.tutor.sheets.schema import TIERS

DRILLED = [kind for kind in KINDS if kind != "open"]
"""The kinds that can be drilled: an open question has no verdict."""


@cache
def lessons() -> dict[str, int]:
    """The lesson that each exercise belongs to. Those of the mock exams have none."""
    return {
        key: int(ours(name).lesson[:2]) for name in our_names() if ours(name).lesson for key in ours(name).exercises
    }


def within(reached: Collection[int] | None) -> list[Exercise]:
    """The exercises of these lessons; with None, every exercise of the course."""
    return [exercise for exercise in bank().values() if reached is None or lessons().get(exercise.id) in reached]


def kinds_of(exercise: Exercise) -> set[str]:
    """An exercise's kind, and those of its parts."""
    return {exercise.kind, *(item.kind for item in exercise.items)}


def _of_kind(exercises: Sequence[Exercise], kind: str | None) -> list[Exercise]:
    """The exercises of a kind or, if there are none, those with such a part; with no kind, all but the programs."""
    if kind is None:
        return [exercise for exercise in exercises if exercise.kind != "program"]
    if kind not in DRILLED:
        raise ZCourseError(f"Il tipo «{kind}» non esiste. Scegli tra: {', '.join(DRILLED)}.")
    whole = [exercise for exercise in exercises if exercise.kind == kind]
    return whole or [exercise for exercise in exercises if kind in kinds_of(exercise)]


def narrowed(exercises: Sequence[Exercise], kind: str | None, tier: str | None) -> list[Exercise]:
    """The exercises of a kind and of a tier, or else of the nearest tier. Either may be None."""
    of_kind = _of_kind(exercises, kind)
    if tier is None:
        return of_kind
    if tier not in TIERS:
        raise ZCourseError(f"Il livello «{tier}» non esiste. Scegli tra: {', '.join(TIERS)}.")
    gaps = {exercise: abs(TIERS.index(exercise.tier) - TIERS.index(tier)) for exercise in of_kind}
    return [exercise for exercise, gap in gaps.items() if gap == min(gaps.values())]


def aimed_at(name: str, lapse: Lapse, reached: Collection[int]) -> list[Exercise]:
    """The exercises where a mistake was made, and those of the lessons reached that invite it too."""

    def invites(exercise: Exercise) -> bool:
        parts = problem_for(exercise, "").parts.values()
        return any(mistake.name == name for part in parts for mistake, _ in part.wrong)

    made = _of_kind([bank()[key] for key in lapse.exercises if key in bank()], None)
    kinds = {exercise.kind for exercise in made}
    return made + [other for other in within(reached) if other.kind in kinds and other not in made and invites(other)]


def draw(pool: Sequence[Exercise], missed: Sequence[str], recent: Sequence[str], chance: random.Random) -> Exercise:
    """The oldest miss that is not among the `recent` exercises, or else any; never the last one again, if avoidable."""
    by_id = {exercise.id: exercise for exercise in pool}
    if due := [key for key in missed if key in by_id and key not in recent]:
        return by_id[due[0]]
    return chance.choice([exercise for exercise in pool if exercise.id not in recent[-1:]] or pool)
