"""Read the instructor's own decisions, from a file that grading never rewrites."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.files import digest
from zcourse.grading.records import Record
from zcourse.grading.tables import Spreadsheet, decimal, for_excel, plain, read_table, unformatted
from zcourse.tutor.sheets.format import Exercise, Sheet
from zcourse.tutor.sheets.variants import normal_matricola
from zcourse.tutor.sheets.wording import number

FILE = "correzioni.csv"
COLUMNS = ("studente", "matricola", "foglio", "esercizio", "punti", "nota")
TOTAL, BONUS, PENALTY = "", "(bonus)", "(penalità)"
"""What a line can be about, besides an exercise or a part. No id has brackets."""
_WHOLE = {"": TOTAL, "totale": TOTAL, "bonus": BONUS, "penalita": PENALTY, "malus": PENALTY}


@dataclass(frozen=True)
class Correction:
    """One line: new points for an exercise, a part or the whole sheet, or points to add to it."""

    line: int
    student: str
    matricola: str
    sheet: str
    targets: dict[str, str]
    """What it is about, in each revision of the sheet that it fits, the oldest first."""
    points: float | None
    """None annuls a question."""
    note: str

    @property
    def is_for_all(self) -> bool:
        """Whether it is for the whole class."""
        return self.student.casefold() in ("tutti", "*") and not self.matricola

    @property
    def is_total(self) -> bool:
        """Whether it gives the mark of the whole sheet."""
        return TOTAL in self.targets.values()

    @property
    def identity(self) -> str:
        """A digest of what it decides, which stays the same if the line is moved or its note is reworded."""
        target = next(iter(self.targets.values()))
        return f"{digest(plain(self.student), self.matricola, self.sheet, target, self.points):x}"


def _table(path: Path) -> Spreadsheet:
    table = read_table(path, {name: (name,) for name in COLUMNS}, ["foglio", "punti"])
    for _, row in table.body:
        # A line of the report, pasted whole into one cell of a spreadsheet.
        if sum(map(bool, row)) == 1 and (pasted := "".join(row)).count(";") >= len(COLUMNS) - 1:
            cells = dict(zip(COLUMNS, next(csv.reader([pasted], delimiter=";")), strict=False))
            order = {at: name for name, at in table.columns.items()}
            row[:] = [cells.get(order.get(at, ""), "") for at in range(max(order) + 1)]
    for heading in table.strays:
        if not heading:
            raise ZCourseError(
                f"{path.name}: c'è del testo in una colonna senza intestazione. Forse una virgola o un punto e "
                "virgola ha spezzato una cella: metti quella cella tra virgolette."
            )
        raise ZCourseError(
            f"{path.name}: la colonna «{heading[:40]}» non esiste, o è ripetuta; sono {', '.join(COLUMNS)}."
        )
    return table


def _questions(sheet: Sheet) -> dict[str, Exercise]:
    """Return each exercise of a sheet and each part, by the name that a correction gives it."""
    parts = {key + item.id: item for key, exercise in sheet.exercises.items() for item in exercise.items}
    return {**parts, **sheet.exercises}


def worth(sheet: Sheet) -> dict[str, float]:
    """Return the full points of each exercise and of each part."""
    return {name: question.points for name, question in _questions(sheet).items()}


def _is_open(target: str, sheet: Sheet) -> bool:
    return target in _questions(sheet) and _questions(sheet)[target].kind == "open"


def _target(written: str, sheet: Sheet) -> str:
    """Return what a cell names: an exercise by its id or its position, a part with its letter after that, or a word."""
    positions: dict[str, str] = {}
    for at, (key, exercise) in enumerate(sheet.exercises.items(), 1):
        positions |= {f"{at}{letter}": key + letter for letter in ("", *(item.id for item in exercise.items))}
    names = positions | {key.casefold(): key for key in worth(sheet)}
    name = re.sub(r"^es\.|[ ()]", "", written.casefold())
    if name in names:
        return names[name]
    if plain(written) not in _WHOLE or (written and not plain(written)):
        raise ZCourseError(
            f"nel foglio non c'è l'esercizio «{written}». Scrivi «{label(next(iter(sheet.exercises)))}», "
            "così Excel non lo scambia per una data."
        )
    return _WHOLE[plain(written)]


def _points(written: str, target: str, sheet: Sheet, formulas_only: bool) -> float | None:
    """Return the points of a line: negative for a penalty, and None if it annuls a question."""
    if target in worth(sheet) and written.casefold().startswith("annull"):
        return None
    counted = (exercise for exercise in sheet.exercises.values() if not formulas_only or exercise.kind != "program")
    most = worth(sheet).get(target, round(sum(exercise.points for exercise in counted), 2))
    points = decimal(written.lstrip("-−") if target == PENALTY else written)
    if points is None or points > most:
        advice = " Per aggiungere o togliere punti scrivi «bonus» o «penalità» come esercizio." if not target else ""
        raise ZCourseError(f"i punti devono essere un numero tra 0 e {number(most)}, non «{written}».{advice}")
    return -points if target == PENALTY else points


def _correction(line: int, cells: list[str], sheets: list[Sheet], formulas_only: bool) -> Correction:
    student, matricola, name, exercise, written, note = cells
    if not student and not matricola:
        raise ZCourseError("indica lo studente o la matricola; per tutta la classe scrivi «tutti».")
    targets, points, refusal = {}, None, ZCourseError(f"non conosco il foglio «{name}».")
    for sheet in sheets:
        try:
            target = _target(exercise, sheet)
            points, targets[sheet.revision] = _points(written, target, sheet, formulas_only), target
        except ZCourseError as error:
            refusal = error
    if not targets:
        raise refusal
    found = Correction(line, student, normal_matricola(unformatted(matricola)), name, targets, points, note)
    if found.is_for_all and found.is_total:
        raise ZCourseError("una riga per tutti vuole un esercizio, oppure «bonus» o «penalità».")
    if points is None and not found.is_for_all:
        raise ZCourseError("una domanda si annulla per tutta la classe: scrivi «tutti» come studente.")
    return found


def read_corrections(path: Path, revisions: Callable[[str], list[Sheet]], formulas_only: bool) -> list[Correction]:
    """Read the file's corrections, checking each against its sheet. The line of an open question may wait blank."""
    if not path.exists():
        return []
    table, found = _table(path), []
    for line, row in table.body:
        cells = [table.cell(row, column).removeprefix("'") for column in COLUMNS]
        try:
            sheets = revisions(cells[2])
            if cells[4] or not sheets or not _is_open(_target(cells[3], sheets[-1]), sheets[-1]):
                found.append(_correction(line, cells, sheets, formulas_only))
        except ZCourseError as refusal:
            raise ZCourseError(f"{path.name}, riga {line}: {refusal}") from None
    return found


def label(exercise: str) -> str:
    """Return an exercise's id for a spreadsheet, which would take a bare 09-1 for a date."""
    return f"es. {exercise}"


def line_for(student: str, record: Record, sheet: str, exercise: str, points: float | None) -> str:
    """Return the line that gives these points, ready to copy."""
    cells = (student, "" if record.cause else record.matricola, sheet, label(exercise) if exercise else "", points, "")
    return for_excel([cells]).decode("utf-8-sig").strip()
