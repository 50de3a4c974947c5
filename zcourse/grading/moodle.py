"""What goes back to Moodle: the feedback zip and the filled-in worksheet."""

from __future__ import annotations

import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.grading.archive import entry
from zcourse.grading.people import Enrolled
from zcourse.grading.records import Record
from zcourse.grading.tables import Spreadsheet, decimal, grids, headed, plain, unformatted
from zcourse.tutor.sheets.wording import number

_COLUMNS = {
    "id": ("Identificativo", "Identifier"),
    "grade": ("Valutazione", "Grade"),
    "modified": ("Ultima modifica (valutazione)", "Last modified (grade)"),
    "maximum": ("Valutazione massima", "Maximum grade"),
    "scale": ("Scala", "Scale"),
    "name": ("Nome", "Nome completo", "Full name"),
    "matricola": ("Codice identificativo", "ID number", "Matricola"),
    "group": ("Gruppo", "Group"),
    "status": ("Stato", "Status"),
    "editable": ("La valutazione può essere cambiata", "Grade can be changed"),
}
_FAILING = re.compile(r"(?i)insuff|non (?:superat|idone|ammess)|respint|fail|^<")


def feedback_zip(rows: list[Record], pages: Path, target: Path) -> None:
    """Each page under the name that Moodle gave its student; any other lies at the top, where Moodle ignores it."""
    counts: Counter[str] = Counter()
    with zipfile.ZipFile(target, "w") as archive:
        for record in rows:
            name = record.page
            if (who := record.participant) and not record.is_stranger:
                prefix = f"{who.prefix}/" if who.in_folder else who.prefix
                name = f"{prefix}feedback_{record.sheet or 'illeggibile'}"
                counts[name] += 1
                name += ".html" if counts[name] == 1 else f"_{counts[name]}.html"
            archive.writestr(entry(name), (pages / record.page).read_bytes(), compresslevel=1)


def read_worksheet(data: bytes, name: str) -> Spreadsheet:
    """The instructor's downloaded worksheet, checked before any grading is done."""
    if not (table := headed(grids(data, name), _COLUMNS, ["id", "grade", "modified"])):
        wanted = ", ".join(f"«{_COLUMNS[key][0]}»" for key in ("id", "grade", "modified"))
        raise ZCourseError(f"In {name} non trovo la riga di intestazione con {wanted}.")
    for line, row in table.body:
        written = table.cell(row, "maximum")
        if "maximum" in table.columns and _participant(table, row) and not decimal(written):
            raise ZCourseError(f"{name}, riga {line}: la valutazione massima «{written}» non è un numero positivo.")
    return table


def _participant(table: Spreadsheet, row: list[str]) -> str:
    digits = re.search(r"(\d+)$", table.cell(row, "id"))
    return digits[1] if digits else ""


def enrolled(table: Spreadsheet) -> dict[str, Enrolled]:
    """The worksheet's participants, by id."""
    found = {}
    for _, row in table.body:
        name, matricola, group, status = (
            table.cell(row, column) for column in ("name", "matricola", "group", "status")
        )
        if own := _participant(table, row):
            has_handed_in = plain(status).startswith(("consegnato", "submitted"))
            found[own] = Enrolled(own, name, unformatted(matricola.removeprefix("'")), group, has_handed_in)
    return found


def on_scale(share: float, items: list[str]) -> tuple[str, str]:
    """The item of a scale for this share of the points, or ""; and what the instructor must be told, if anything."""
    values = {value: item for item in items if (value := decimal(item.partition("/")[0])) is not None}
    if 30 in values and max(values) <= 33:
        values = {value: item for value, item in values.items() if value <= 30}  # The rest is for the lode.
    listing = f"«{', '.join(items)[:150]}»"
    if len(values) < 2:
        return "", f"la scala {listing} non è fatta di numeri, quindi la voce la scegli tu"
    lowest, top, step = min(values), max(values), min(b - a for a, b in pairwise(sorted(values)))
    mark = share * top
    said, nearest = f"{number(mark)} su {top:g}", min(values, key=lambda value: (round(abs(value - mark), 9), -value))
    below = items[: items.index(values[lowest])]
    if -step / 2 + 1e-9 < nearest - mark <= step / 2 + 1e-9:
        notes = {
            f"ha {said}, arrotondato alla sufficienza": below and mark < lowest - 1e-9,
            "ha il massimo: la lode la decidi tu": share > 1 - 1e-9 and items[-1] != values[top],
        }
        return values[nearest], next((text for text, is_due in notes.items() if is_due), "")
    if mark < lowest and len(failing := [item for item in below if _FAILING.search(item)]) == 1:
        return failing[0], ""
    return "", f"ha {said}, che nella scala {listing} non c'è"


def _mark(table: Spreadsheet, row: list[str], counted: list[Record]) -> tuple[str, str]:
    total = sum(record.maximum or 0 for record in counted)  # The revisions of a sheet may differ in it.
    share = sum(record.points or 0 for record in counted) / total
    if table.cell(row, "scale") and "maximum" not in table.columns:
        return on_scale(share, [item.strip() for item in row[table.columns["scale"]].splitlines() if item.strip()])
    is_italian = table.cell(table.rows[table.header], "id").lower().startswith("identificativo")
    return f"{share * (decimal(table.cell(row, 'maximum')) or total):.2f}".replace(".", "," if is_italian else "."), ""


def fill(table: Spreadsheet, rows: list[Record], sheets: list[str], overwrite: bool) -> Iterator[str]:
    """Write each mark that is complete and sure, scaled to Moodle's; say where one was not written, and why."""
    students: dict[str, list[Record]] = defaultdict(list)
    for record in rows:
        if record.participant and not record.is_stranger:
            students[record.participant.id].append(record)
    if not any(record.participant for record in rows):
        yield "Nessuna consegna ha un nome di Moodle: il foglio di Moodle è rimasto com'era."
    held = [record.student for record in rows if record.is_stranger]
    for _, row in table.body:
        if not (records := students.pop(_participant(table, row), [])):
            continue
        name, column, old = records[0].student, table.columns["grade"], table.cell(row, "grade").strip("-")
        counted = [record for record in records if record.sheet in sheets and record.points is not None]
        if not counted or len(counted) < len(sheets) or any(record.state != "ok" for record in counted):
            held.append(f"{name} (resta {old})" if old else name)
            continue
        mark, note = _mark(table, row, counted)
        is_same = old == mark or (decimal(old) is not None and decimal(old) == decimal(mark))
        if not mark:
            yield f"Moodle: non ho scritto il voto di {name}: {note}."
        elif is_same:
            continue
        elif plain(table.cell(row, "editable")) == "no":
            yield f"Moodle: la valutazione di {name} è bloccata, quindi non ho scritto {mark}."
        elif old and not overwrite:
            yield f"Moodle: {name} ha già {old}, e lo lascio; io darei {mark}. Per sostituirlo usa --overwrite-grades."
        else:
            row += [""] * (column + 1 - len(row))
            row[column] = mark
            if old:
                yield f"Moodle: il voto di {name} passa da {old} a {mark}."
            if note:
                yield f"Moodle: {name} {note}."
    if held:
        yield f"Moodle: non ho scritto il voto di chi ha una consegna incompleta o da decidere: {', '.join(held)}."
    for records in students.values():
        yield f"{records[0].student} ha consegnato, ma non compare nel foglio di Moodle."
