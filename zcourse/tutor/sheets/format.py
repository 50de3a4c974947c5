"""Sheets: TOML files, read and checked field by field."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.files import content, decode, digest, read_bytes
from zcourse.tutor.kinds import KINDS
from zcourse.tutor.sheets.pictures import with_pictures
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
    """Return the fields that can change a mark."""
    fields = {key: value for key, value in exercise.fields.items() if key not in _OUTSIDE_REVISION}
    credited = [mistake for mistake in exercise.fields.get("mistakes", []) if "credit" in mistake]
    if credited and exercise.partial_credit:
        fields["credits"] = [[mistake["answer"], mistake["credit"]] for mistake in credited]
    if "options" in fields:
        options = [option for option in fields["options"] if isinstance(option, dict)]
        fields["options"] = [[option.get("text"), option.get("correct")] for option in options]
    if exercise.items:
        fields["parts"] = [_marked(item) for item in exercise.items]
    return fields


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
    path: str = ""

    @property
    def points(self) -> float:
        """The points of all its exercises together."""
        return round(sum(exercise.points for exercise in self.exercises.values()), 2)

    @cached_property
    def revision(self) -> str:
        """A digest that changes with whatever can change a mark, and not with the wording."""
        marked = [_marked(exercise) for exercise in self.exercises.values()]
        return f"{digest(json.dumps(marked, sort_keys=True, default=str)):016x}"[:8]

    def as_table(self) -> dict[str, Any]:
        """Return the sheet as plain data, which `from_table` reads back."""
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
        newer = ["partial_credit"] if fields.get("partial_credit", partial_credit) else ["partial_credit", "edge_cases"]
        inherited = {key: value for key, value in original.fields.items() if key not in newer}
        fields = inherited | {key: value for key, value in fields.items() if key != "use"}
    fields = {"partial_credit": True, **fields} if partial_credit else fields
    return _checked(fields, lesson, where)


def _check_item(fields: Mapping[str, Any], letter: str, where: str) -> None:
    """Refuse what an exercise may have, but a part of a problem may not."""
    for key in _OF_THE_WHOLE:
        if key in fields:
            raise ZCourseError(f"{where}campo «{key}»: vale per tutto il problema, non per una sua parte.")
    if fields.get("kind") in ("problem", "program"):
        raise ZCourseError(f"{where}campo «kind»: una parte non può essere un problema né un programma.")
    if not fields.get("statement") and "@(" in str(fields):
        raise ZCourseError(
            f"{where}campo «statement»: manca, e il testo automatico mostrerebbe una risposta precedente."
        )
    for cited in re.findall(r"@\((\w+)", str(fields)):
        if cited not in _ITEMS[: _ITEMS.index(letter)]:
            raise ZCourseError(f"{where}@({cited}) non è una delle parti precedenti.")


def _items(fields: Mapping[str, Any], where: str) -> Iterator[Exercise]:
    """Yield the parts of a problem. Each takes the problem's data that its kind has a field for."""
    if not 1 <= len(fields["parts"]) <= len(_ITEMS) or not all(isinstance(part, dict) for part in fields["parts"]):
        raise ZCourseError(
            f"{where}campo «parts»: servono da 1 a {len(_ITEMS)} parti, ciascuna dopo [[exercise.parts]]."
        )
    for letter, own in zip(_ITEMS, fields["parts"], strict=False):
        place, kind = f"{where}parte ({letter}), ", KINDS.get(str(own.get("kind")))
        _check_item(own, letter, place)
        names = (*(kind.required + kind.optional if kind else ()), "partial_credit", "assume", "link")
        shared = {key: fields[key] for key in names if key in fields and key != "statement"}
        yield _checked({**shared, **own, "id": letter}, fields["link"].partition("#")[0], place)


def _checked(fields: dict[str, Any], lesson: str, where: str) -> Exercise:
    if fields.get("kind") == "problem" and isinstance(parts := fields.get("parts"), list) and "points" not in fields:
        shares = (part.get("points") for part in parts if isinstance(part, dict))
        fields = {**fields, "points": round(sum(share for share in shares if isinstance(share, int | float)), 2) or 1}
    if str(fields.get("kind")) not in KINDS:
        raise ZCourseError(f"{where}campo «kind»: i tipi ammessi sono {', '.join(KINDS)}.")
    kind = KINDS[fields["kind"]]
    check_types(fields, own_types(kind.required + kind.optional) | EXERCISE, ("id", "points", *kind.required), where)
    check_values(fields, where)
    link = fields.get("link", "")
    fields = {**fields, "link": lesson + link if link[:1] in ("", "#") else link}
    title = fields.get("title", kind.title[0].upper() + kind.title[1:])
    items = tuple(_items(fields, where)) if fields["kind"] == "problem" else ()
    if items and abs(sum(item.points for item in items) - fields["points"]) > 0.005:
        raise ZCourseError(f"{where}campo «points»: non è la somma dei punti delle parti. Toglilo, o cambia quelli.")
    return Exercise(
        fields["id"], fields["kind"], fields.get("tier", "base"), fields["points"], title, fields["link"], fields, items
    )


def from_table(table: Mapping[str, Any], name: str, source: str = "", path: str = "") -> Sheet:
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
    return Sheet(name, table["title"], lesson, table.get("intro", ""), feedback, exercises, minutes, source, path)


def load(path: Path) -> Sheet:
    """Read a sheet in any encoding that Notepad saves."""
    text = decode(read_bytes(path))[0].replace("\r\n", "\n").replace("\r", "\n")
    try:
        table = with_pictures(tomllib.loads(text), path.parent) if "![" in text else tomllib.loads(text)
        return from_table(table, path.stem, text, str(path.resolve()))
    except tomllib.TOMLDecodeError as error:
        raise ZCourseError(f"{path.name}: {syntax_error(text, str(error))}") from None
    except ZCourseError as refusal:
        raise ZCourseError(f"{path.name}: {refusal}") from None


def ours(name: str, revision: str = "") -> Sheet:
    """A sheet of the course: the released revision that is named, or else today's."""
    today = _current(name)
    if revision in ("", today.revision):
        return today
    return next((sheet for sheet in released(name) if sheet.revision == revision), today)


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
    """Return whether an exercise's id begins with this sheet's number, or with E and the number of this exam."""
    return key.partition("-")[0] == (name[:2] if name[0].isdigit() else f"E{name.rpartition('_')[2]}")


def _revisions(name: str) -> Iterator[Sheet]:
    yield ours(name)
    yield from released(name)


def find(name: str) -> Sheet:
    """The sheet in that file, or the course's sheet with that id or number."""
    if not Path(name).is_file():
        for known in our_names():
            if name == known or (name.isdigit() and known.startswith(f"{name.zfill(2)}_")):
                return ours(known)
    return load(Path(name))
