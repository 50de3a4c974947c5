"""What goes back to Moodle: the feedback zip and the filled-in worksheet."""

from __future__ import annotations

import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.grading.ledger import entry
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
            found[own] = Enrolled(own, name, unformatted(matricola.removeprefix("'")), group, status)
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
    share = min(1, sum(record.points or 0 for record in counted) / total)  # Moodle skips a mark above its maximum.
    if table.cell(row, "scale") and "maximum" not in table.columns:
        return on_scale(share, [item.strip() for item in row[table.columns["scale"]].splitlines() if item.strip()])
    is_italian = table.cell(table.rows[table.header], "id").lower().startswith("identificativo")
    return f"{share * (decimal(table.cell(row, 'maximum')) or total):.2f}".replace(".", "," if is_italian else "."), ""


def _write(table: Spreadsheet, row: list[str], counted: list[Record], overwrite: bool) -> Iterator[str]:
    """Write one student's mark, unless the worksheet has another that is to stay; say what the instructor must know."""
    name, column, old = counted[0].student, table.columns["grade"], table.cell(row, "grade").strip("-")
    mark, note = _mark(table, row, counted)
    if not mark:
        yield f"non ho scritto il voto di {name}: {note}"
    elif old == mark or (decimal(old) is not None and decimal(old) == decimal(mark)):
        return
    elif plain(table.cell(row, "editable")) == "no":
        yield f"la valutazione di {name} è bloccata, quindi non ho scritto {mark}"
    elif old and not overwrite:
        yield f"{name} ha già {old}, e lo lascio; io darei {mark}. Per sostituirlo usa --overwrite-grades"
    else:
        row += [""] * (column + 1 - len(row))
        row[column] = mark
        if old:
            yield f"il voto di {name} passa da {old} a {mark}"
        if note:
            yield f"{name} {note}"
        if sum((record.points or 0) - (record.maximum or 0) for record in counted) > 0:
            yield f"{name} supera il massimo, e ho scritto {mark}"


def _counted(records: list[Record], sheets: list[str], one_sheet: bool | None) -> list[Record]:
    """Return the rows that make a student's mark; none if it is incomplete or in doubt.

    Of two versions of a paper, the one to which the instructor gave a total counts.
    """
    counted = [record for record in records if record.sheet in sheets and record.points is not None]
    if one_sheet:
        counted = [record for record in counted if record.comment] or [record for record in counted if record.answered]
    is_complete = one_sheet is not None and len(counted) == (1 if one_sheet else len(sheets))
    return counted if is_complete and all(record.state == "ok" for record in counted) else []


def _are_versions(students: Iterable[list[Record]], sheets: list[str]) -> bool | None:
    """Whether several sheets are versions of one paper: yes if nobody did two, no if most did, and else None."""
    done = [{row.sheet for row in rows if row.answered or row.comment} & {*sheets} for rows in students]
    several = sum(len(own) > 1 for own in done)
    if len(set().union(*done)) < 2 or 2 * several > len(done):
        return False
    return None if several else True


def _rule(sheets: list[str], one_sheet: bool | None) -> str:
    """Say how several sheets make one mark."""
    named = ", ".join(sheets)
    if one_sheet is None:
        return (
            f"non so se {named} si sommano (--sum-sheets) o sono fila A e fila B (--one-sheet), quindi non scrivo voti"
        )
    if one_sheet:
        return (
            f"tra {named}, ognuno ha il voto del suo foglio; per chi ne ha svolti due, dai il totale a quello che conta"
        )
    return f"il voto è la somma di {named}"


def fill(
    table: Spreadsheet, rows: list[Record], sheets: list[str], overwrite: bool, one_sheet: bool | None
) -> Iterator[str]:
    """Write each mark that is complete and sure, scaled to Moodle's; say where one was not written, and why."""
    students: dict[str, list[Record]] = defaultdict(list)
    for record in rows:
        if record.participant and not record.is_stranger:
            students[record.participant.id].append(record)
    if unknown := [record.student for record in rows if not record.participant]:
        yield f"Moodle: non so a quale partecipante vada il voto di {', '.join(unknown)}."
    if one_sheet is None:
        one_sheet = _are_versions(students.values(), sheets)
    if len(sheets) > 1:
        yield f"Moodle: {_rule(sheets, one_sheet)}."
    held = [record.student for record in rows if record.is_stranger]
    for _, row in table.body:
        records, old = students.pop(_participant(table, row), []), table.cell(row, "grade").strip("-")
        if counted := _counted(records, sheets, one_sheet):
            yield from (f"Moodle: {remark}." for remark in _write(table, row, counted, overwrite))
        elif records:
            held.append(f"{records[0].student} (resta {old})" if old else records[0].student)
    if held:
        yield f"Moodle: non ho scritto il voto di chi ha una consegna incompleta o da decidere: {', '.join(held)}."
    for records in students.values():
        yield f"{records[0].student} ha consegnato, ma non compare nel foglio di Moodle."
