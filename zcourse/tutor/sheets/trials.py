"""The lessons' "Prova tu": exercises with fixed numbers, which count for nothing."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from functools import cache

from zcourse.errors import ZCourseError
from zcourse.files import content
from zcourse.tutor.sheets.format import FORMAT, Exercise, from_table
from zcourse.tutor.sheets.instances import problem_for
from zcourse.tutor.sheets.problem import Problem


@cache
def trials(lesson: int) -> Mapping[str, Exercise]:
    """Return a lesson's "Prova tu", by id. Their file is a sheet's list of exercises, without the points."""
    for path in (content() / "exercises/prova_tu").glob(f"{lesson:02}_*.toml"):
        exercises = [{"points": 1, **fields} for fields in tomllib.loads(path.read_text(encoding="utf-8"))["exercise"]]
        table = {"format": FORMAT, "title": "Prova tu", "lesson": path.stem, "exercise": exercises}
        return from_table(table, path.stem).exercises
    return {}


def trial(key: str) -> Problem:
    """Return the "Prova tu" with this id, such as "9.2" in lesson 9."""
    lesson = key.partition(".")[0]
    if not (lesson.isascii() and lesson.isdecimal() and len(lesson) < 3 and key in trials(int(lesson))):
        raise ZCourseError(f"Nelle lezioni non c'è un «Prova tu» numero {key[:20]}.")
    return problem_for(trials(int(lesson))[key], "")
