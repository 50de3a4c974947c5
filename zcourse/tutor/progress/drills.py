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


@cache
def lessons() -> dict[str, int]:
    """The lesson that each exercise belongs to. Those of the mock exams have none."""
    return {
        key: int(ours(name).lesson[:2]) for name in our_names() if ours(name).lesson for key in ours(name).exercises
    }


def within(reached: Collection[int] | None) -> list[Exercise]:
    """The exercises of these lessons; with None, every exercise of the course."""
    return [each for each in bank().values() if reached is None or lessons().get(each.id) in reached]


def kinds_of(exercise: Exercise) -> set[str]:
    """Its kind, and those of its parts."""
    return {exercise.kind, *(each.kind for each in exercise.items)}


def narrowed(exercises: Sequence[Exercise], kind: str | None, tier: str | None) -> list[Exercise]:
    """Those of a kind (or with such a part), or all but the programs; of a tier, or else of the nearest."""
    if kind is not None and kind not in KINDS:
        raise ZCourseError(f"Il tipo «{kind}» non esiste. Scegli tra: {', '.join(KINDS)}.")
    if tier is not None and tier not in TIERS:
        raise ZCourseError(f"Il livello «{tier}» non esiste. Scegli tra: {', '.join(TIERS)}.")
    of_kind = [each for each in exercises if each.kind == kind or (kind is None and each.kind != "program")]
    of_kind = of_kind or [each for each in exercises if kind in kinds_of(each)]
    gaps = {each: abs(TIERS.index(each.tier) - TIERS.index(tier)) if tier else 0 for each in of_kind}
    return [each for each, gap in gaps.items() if gap == min(gaps.values())]


def aimed_at(name: str, lapse: Lapse, reached: Collection[int]) -> list[Exercise]:
    """The exercises where a mistake was made, and those of the lessons reached that invite it too."""

    def invites(exercise: Exercise) -> bool:
        parts = problem_for(exercise, "").parts.values()
        return any(mistake.name == name for part in parts for mistake, _ in part.wrong)

    made = narrowed([bank()[key] for key in lapse.exercises if key in bank()], None, None)
    kinds = {each.kind for each in made}
    return made + [each for each in within(reached) if each.kind in kinds and each not in made and invites(each)]


def draw(pool: Sequence[Exercise], missed: Sequence[str], recent: Sequence[str], chance: random.Random) -> Exercise:
    """The oldest miss that is not among the `recent` exercises, or else any; never the last one again, if avoidable."""
    by_id = {each.id: each for each in pool}
    if due := [key for key in missed if key in by_id and key not in recent]:
        return by_id[due[0]]
    return chance.choice([each for each in pool if each.id not in recent[-1:]] or pool)
