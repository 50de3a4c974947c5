"""The instructor's own marks, kept in a file that grading reads and never rewrites."""

from __future__ import annotations

import csv
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.grading.records import Record
from zcourse.grading.tables import Spreadsheet, decimal, for_excel, read_table, unformatted
from zcourse.tutor.sheets.format import Sheet
from zcourse.tutor.sheets.variants import normal_matricola
from zcourse.tutor.sheets.wording import number

FILE = "correzioni.csv"
COLUMNS = ("studente", "matricola", "foglio", "esercizio", "punti", "nota")


@dataclass(frozen=True)
class Correction:
    """New points for one exercise or, with none named, for the whole sheet."""

    line: int
    student: str
    matricola: str
    sheet: Sheet
    exercise: str
    points: float
    note: str
    maximum: float
    """The full marks of the whole sheet, without the exercises that are left out."""
    is_first: bool = True
    """A line is read once for each revision of its sheet that it fits; this is the oldest."""

    def concerns(self, record: Record) -> bool:
        """Whether every way in which it names the student fits. A total also reaches a file that could not be read."""
        names = (
            " ".join(record.student.casefold().split()),
            *((who.id, who.group.casefold()) if (who := record.participant) else ()),
            " ".join(record.file.casefold().split()),
        )
        if self.student and self.student.casefold() not in names:
            return False
        if record.cause:
            return bool(self.student) and not self.exercise and self.is_first
        is_theirs = unformatted(self.matricola) in ("", unformatted(normal_matricola(record.matricola)))
        return is_theirs and (record.sheet, record.revision) == (self.sheet.id, self.sheet.revision)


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


def read_corrections(path: Path, revisions: Callable[[str], list[Sheet]], formulas_only: bool) -> list[Correction]:
    """The file's corrections, each checked against its sheet."""
    if not path.exists():
        return []
    table, found = _table(path), []
    for line, row in table.body:
        student, matricola, name, exercise, written, note = (
            table.cell(row, column).removeprefix("'") for column in COLUMNS
        )
        where, sheets = f"{path.name}, riga {line}", revisions(name)
        if not student and not matricola:
            raise ZCourseError(f"{where}: indica lo studente o la matricola.")
        if not sheets:
            raise ZCourseError(f"{where}: non conosco il foglio «{name}».")
        fitting, refusals = list[Correction](), []
        for sheet in sheets[::-1]:
            try:
                key = _exercise(exercise, sheet, where)
                left_out = sum(item.points for item in sheet.exercises.values() if item.kind == "program")
                most = round(sheet.points - left_out, 2) if formulas_only else sheet.points
                points = _points(written, sheet.exercises[key].points if key else most, where)
                fitting.append(
                    Correction(line, student, normal_matricola(matricola), sheet, key, points, note, most, not fitting)
                )
            except ZCourseError as refusal:
                refusals.append(refusal)
        if not fitting:
            raise refusals[-1]
        found += fitting
    return found


def _points(written: str, most: float, where: str) -> float:
    if (points := decimal(written)) is None or points > most:
        raise ZCourseError(f"{where}: i punti devono essere un numero tra 0 e {number(most)}, non «{written}».")
    return points


def label(exercise: str) -> str:
    """An exercise's id for a spreadsheet, which would take a bare 09-1 for a date."""
    return f"es. {exercise}"


def line_for(student: str, record: Record, sheet: str, exercise: str, points: float | None) -> str:
    """The line that gives these points, ready to copy."""
    cells = (student, "" if record.cause else record.matricola, sheet, label(exercise) if exercise else "", points, "")
    return for_excel([cells]).decode("utf-8-sig").strip()


def _exercise(written: str, sheet: Sheet, where: str) -> str:
    """The exercise that a cell names: by its id, or by its position in the sheet."""
    if written.lower() in ("", "totale"):
        return ""
    keys = list(sheet.exercises)
    names = {str(at): key for at, key in enumerate(keys, 1)} | {
        name.casefold(): key for key in keys for name in (key, label(key))
    }
    if written.casefold() not in names:
        raise ZCourseError(
            f"{where}: nel foglio non c'è l'esercizio «{written}». Scrivi «{label(keys[0])}», "
            "così Excel non lo scambia per una data."
        )
    return names[written.casefold()]


def apply(corrections: list[Correction], record: Record) -> None:
    """Change the record's points as the instructor said; the last line about a mark wins."""
    results = {result.exercise: result for result in record.results}
    theirs = [correction for correction in corrections if correction.concerns(record)]
    for correction in sorted(theirs, key=lambda correction: not correction.exercise):
        record.corrections.add(correction.line)
        note = f"Punteggio assegnato dal docente. {correction.note}".strip()
        if correction.exercise:
            result = results[correction.exercise]
            result.points, result.note, result.outcome = correction.points, note, "corretta dal docente"
            result.maximum, result.is_corrected = correction.sheet.exercises[correction.exercise].points, True
            record.add_up()
        else:
            record.sheet, record.revision, record.maximum = (
                correction.sheet.id,
                correction.sheet.revision,
                correction.maximum,
            )
            record.points, record.comment = correction.points, note
