"""Sheets: TOML files, read and checked field by field."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.files import content, decode, digest, read_bytes
from zcourse.tutor.kinds import KINDS
from zcourse.tutor.sheets.schema import EXERCISE, SHEET, check_types, check_values, own_types, syntax_error

FORMAT = 1
_ITEMS = tuple("abcdefgh")
_OF_THE_WHOLE = ("id", "use", "tier", "parameters", "require")
_OUTSIDE_REVISION = (
    "title",
    "context",
    "statement",
    "link",
    "hints",
    "solution",
    "mistakes",
    "tier",
    "method",
    "shown",
    "wording",
    "letter",
    "symbol",
    "seconds",
    "order",
)


@dataclass(frozen=True, eq=False)
class Exercise:
    """An exercise as its sheet states it."""

    id: str
    kind: str
    tier: str
    points: float
    title: str
    link: str
    """`lesson` or `lesson#section`."""
    fields: Mapping[str, Any]
    items: tuple[Exercise, ...] = ()
    """The parts (a), (b), … of a problem, each with its letter as its id."""

    @property
    def partial_credit(self) -> bool:
        """Whether a wrong answer earns what is right in it."""
        return bool(self.fields.get("partial_credit"))


def _marked(exercise: Exercise) -> dict[str, Any]:
    """The fields that can change a mark."""
    fields = {key: value for key, value in exercise.fields.items() if key not in _OUTSIDE_REVISION}
    if credits := [[m["answer"], m["credit"]] for m in exercise.fields.get("mistakes", []) if "credit" in m]:
        fields |= {"credits": credits} if exercise.partial_credit else {}
    if "options" in fields:
        fields["options"] = [
            [each.get("text"), each.get("correct")] for each in fields["options"] if isinstance(each, dict)
        ]
    return fields | ({"parts": [_marked(each) for each in exercise.items]} if exercise.items else {})


@dataclass(frozen=True, eq=False)
class Sheet:
    """A sheet, with reused exercises resolved."""

    id: str
    title: str
    lesson: str
    intro: str
    feedback: bool
    exercises: Mapping[str, Exercise]
    minutes: int = 0
    """The time allowed, if it is a mock exam."""
    source: str = ""
    """The text of its file, if it has one."""

    @property
    def points(self) -> float:
        """Full marks."""
        return round(sum(exercise.points for exercise in self.exercises.values()), 2)

    @cached_property
    def revision(self) -> str:
        """Changes with whatever can change a mark, and not with the wording."""
        marked = [_marked(each) for each in self.exercises.values()]
        return f"{digest(json.dumps(marked, sort_keys=True, default=str)):016x}"[:8]

    def as_table(self) -> dict[str, Any]:
        """What `from_table` makes this sheet from."""
        exercises = [dict(exercise.fields) for exercise in self.exercises.values()]
        head = {
            "id": self.id,
            "title": self.title,
            "lesson": self.lesson,
            "intro": self.intro,
            "feedback": self.feedback,
        }
        return {"format": FORMAT, **head, **({"minutes": self.minutes} if self.minutes else {}), "exercise": exercises}


def _exercise(fields: Any, number: int, lesson: str, partial_credit: bool) -> Exercise:
    if not isinstance(fields, dict):
        raise ZCourseError(f"esercizio n. {number}: deve cominciare con [[exercise]].")
    where = f"esercizio «{fields.get('id', fields.get('use', f'n. {number}'))}», "
    if "use" in fields:
        if (original := find_exercise(str(fields["use"]))) is None:
            raise ZCourseError(f"{where}campo «use»: nel corso non c'è un esercizio con questo id.")
        # The newer rules of marking reach only a sheet that asks for them.
        newer = ("partial_credit", *["edge_cases"] * (not fields.get("partial_credit", partial_credit)))
        inherited = {key: value for key, value in original.fields.items() if key not in newer}
        fields = inherited | {key: value for key, value in fields.items() if key != "use"}
    fields = {"partial_credit": True, **fields} if partial_credit else fields
    return _checked(fields, lesson, where)


def _items(fields: Mapping[str, Any], where: str) -> Iterator[Exercise]:
    """The parts of a problem. Each takes the problem's data that its kind has a field for."""
    if not 1 <= len(fields["parts"]) <= len(_ITEMS) or not all(isinstance(each, dict) for each in fields["parts"]):
        raise ZCourseError(
            f"{where}campo «parts»: servono da 1 a {len(_ITEMS)} parti, ciascuna dopo [[exercise.parts]]."
        )
    for letter, own in zip(_ITEMS, fields["parts"], strict=False):
        place, kind = f"{where}parte ({letter}), ", KINDS.get(str(own.get("kind")))
        if stray := next((key for key in _OF_THE_WHOLE if key in own), ""):
            raise ZCourseError(f"{place}campo «{stray}»: vale per tutto il problema, non per una sua parte.")
        if own.get("kind") in ("problem", "program"):
            raise ZCourseError(f"{place}campo «kind»: una parte non può essere un problema né un programma.")
        if not own.get("statement") and "@(" in str(own):
            raise ZCourseError(
                f"{place}campo «statement»: manca, e il testo automatico mostrerebbe una risposta precedente."
            )
        if later := next(
            (each for each in re.findall(r"@\((\w+)", str(own)) if each not in _ITEMS[: _ITEMS.index(letter)]), ""
        ):
            raise ZCourseError(f"{place}@({later}) non è una delle parti precedenti.")
        names = (*(kind.required + kind.optional if kind else ()), "partial_credit", "assume", "link")
        shared = {key: fields[key] for key in names if key in fields and key != "statement"}
        yield _checked({**shared, **own, "id": letter}, fields["link"].partition("#")[0], place)


def _checked(fields: dict[str, Any], lesson: str, where: str) -> Exercise:
    if fields.get("kind") == "problem" and isinstance(parts := fields.get("parts"), list) and "points" not in fields:
        shares = (each.get("points") for each in parts if isinstance(each, dict))
        fields = {**fields, "points": round(sum(each for each in shares if isinstance(each, int | float)), 2) or 1}
    if str(fields.get("kind")) not in KINDS:
        raise ZCourseError(f"{where}campo «kind»: i tipi ammessi sono {', '.join(KINDS)}.")
    kind = KINDS[fields["kind"]]
    check_types(fields, own_types(kind.required + kind.optional) | EXERCISE, ("id", "points", *kind.required), where)
    check_values(fields, where)
    link = fields.get("link", "")
    fields = {**fields, "link": lesson + link if link[:1] in ("", "#") else link}
    title = fields.get("title", kind.title[0].upper() + kind.title[1:])
    items = tuple(_items(fields, where)) if fields["kind"] == "problem" else ()
    if items and abs(sum(each.points for each in items) - fields["points"]) > 0.005:
        raise ZCourseError(f"{where}campo «points»: non è la somma dei punti delle parti. Toglilo, o cambia quelli.")
    return Exercise(
        fields["id"], fields["kind"], fields.get("tier", "base"), fields["points"], title, fields["link"], fields, items
    )


def from_table(table: Mapping[str, Any], name: str) -> Sheet:
    """A sheet from parsed TOML; `name` is its id unless it states one."""
    if isinstance(table.get("format"), int) and table["format"] != FORMAT:
        raise ZCourseError(f"campo «format»: questa versione di zcourse legge il formato {FORMAT}; aggiornala.")
    check_types(table, SHEET, ("format", "title", "exercise"), "")
    if not 1 <= table.get("minutes", 1) <= 600:
        raise ZCourseError("campo «minutes»: la durata va da 1 a 600 minuti.")
    lesson, feedback, minutes = table.get("lesson", ""), table.get("feedback", True), table.get("minutes", 0)
    if minutes and not feedback:
        raise ZCourseError("campo «minutes»: una simulazione si chiude con il voto, quindi vuole feedback = true.")
    exercises: dict[str, Exercise] = {}
    for number, fields in enumerate(table["exercise"], 1):
        exercise = _exercise(fields, number, lesson, table.get("partial_credit", False))
        if exercises.setdefault(exercise.id, exercise) is not exercise:
            raise ZCourseError(f"esercizio «{exercise.id}», campo «id»: è già usato in questo foglio.")
    name = table.get("id") or re.sub(r"[^A-Za-z0-9_.-]+", "_", name)
    return Sheet(name, table["title"], lesson, table.get("intro", ""), feedback, exercises, minutes)


def load(path: Path) -> Sheet:
    """Read a sheet in any encoding that Notepad saves."""
    text = decode(read_bytes(path))[0].replace("\r\n", "\n").replace("\r", "\n")
    try:
        return replace(from_table(tomllib.loads(text), path.stem), source=text)
    except tomllib.TOMLDecodeError as error:
        raise ZCourseError(f"{path.name}: {syntax_error(text, str(error))}") from None
    except ZCourseError as refusal:
        raise ZCourseError(f"{path.name}: {refusal}") from None


def ours(name: str, revision: str = "") -> Sheet:
    """A sheet of the course: the released revision that is named, or else today's."""
    today = _current(name)
    return (
        today
        if revision in ("", today.revision)
        else next((s for s in released(name) if s.revision == revision), today)
    )


def is_ours(sheet: Sheet) -> bool:
    """Whether it is today's revision of a sheet of the course, and not someone's own of the same name."""
    return sheet.id in our_names() and sheet.revision == ours(sheet.id).revision


@cache
def released(name: str) -> tuple[Sheet, ...]:
    """The earlier revisions of a sheet of the course, the oldest first."""
    return tuple(map(load, sorted((content() / "exercises/released").glob(f"*/{name}.toml"))))


@cache
def _current(name: str) -> Sheet:
    if name not in our_names():
        raise ZCourseError(f"Il foglio «{name}» non fa parte del corso.")
    return load(content() / "exercises" / f"{name}.toml")


@cache
def our_names() -> tuple[str, ...]:
    """The ids of the course's sheets."""
    return tuple(sorted(path.stem for path in (content() / "exercises").glob("*.toml")))


@cache
def bank() -> dict[str, Exercise]:
    """Every exercise of today's sheets, by id."""
    return {key: exercise for name in our_names() for key, exercise in ours(name).exercises.items()}


def find_exercise(key: str) -> Exercise | None:
    """An exercise of the course, even one that only an earlier revision has."""
    sheets = (sheet for name in our_names() if _may_hold(name, key) for sheet in _revisions(name))
    return next((sheet.exercises[key] for sheet in sheets if key in sheet.exercises), None)


def _may_hold(name: str, key: str) -> bool:
    """An exercise's id begins with its sheet's number, or with E and the number of its exam."""
    return key.partition("-")[0] == (name[:2] if name[0].isdigit() else f"E{name.rpartition('_')[2]}")


def _revisions(name: str) -> Iterator[Sheet]:
    yield ours(name)
    yield from released(name)


def find(name: str) -> Sheet:
    """The sheet in that file, or the course's sheet with that id or number."""
    if not Path(name).is_file():
        for each in our_names():
            if name == each or (name.isdigit() and each.startswith(f"{name.zfill(2)}_")):
                return ours(each)
    return load(Path(name))
