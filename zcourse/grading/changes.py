"""What a run has changed since the last one."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path

from zcourse.files import read_bytes
from zcourse.grading.intake import stem
from zcourse.grading.records import Record
from zcourse.grading.tables import decimal, grids, headed
from zcourse.tutor.sheets.wording import number

_COLUMNS = ("studente", "matricola", "foglio", "punti", "massimo")


def _by_name(rows: list[Record]) -> dict[tuple[str, str], list[Record]]:
    """Index the rows by sheet, or by "", and by each name that they may have had in an earlier marks file."""
    found = defaultdict(list)
    for record in rows:
        group = record.participant.group if record.participant else ""
        for name in {record.student, stem(record.file), f"#{record.matricola}", group} - {"", "#"}:
            for sheet in {record.sheet, ""}:
                found[" ".join(name.split()), sheet].append(record)
    return found


def _change(student: str, points: str, maximum: str, now: Record) -> str:
    if now.points is None:
        return f"{student} da {points} a nessun voto"
    if decimal(maximum) == now.maximum:
        return f"{student} da {points} a {number(now.points)}"
    return f"{student} da {points} su {maximum} a {number(now.points)} su {number(now.maximum or 0)}"


def compared(marks_file: Path, rows: list[Record]) -> tuple[list[str], list[str]]:
    """Return the students of the last marks file who have no row now, and each mark that has changed."""
    names = {name: (name,) for name in _COLUMNS}
    table = headed(grids(read_bytes(marks_file), marks_file.name), names, _COLUMNS) if marks_file.exists() else None
    if table is None:
        return [], []
    now, lost, changed = _by_name(rows), [], []
    for _, row in table.body:
        student, matricola, sheet, points, maximum = (table.cell(row, name).removeprefix("'") for name in _COLUMNS)
        named, numbered = now[student, sheet], now[f"#{matricola}", sheet]
        found = [record for record in named if record.matricola == matricola] or numbered or named
        if not found:
            lost.append(student)
        elif points and (decimal(points), decimal(maximum)) not in [
            (record.points, record.maximum) for record in found
        ]:
            changed.append(_change(student, points, maximum, found[0]))
    return lost, changed
