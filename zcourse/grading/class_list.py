"""A class list: an export of Esse3 or Moodle, a matricola a line, or a few typed between commas."""

from __future__ import annotations

import re
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.files import read_bytes
from zcourse.grading.tables import Spreadsheet, grids, headed, plain
from zcourse.tutor.sheets.variants import MATRICOLA, normal_matricola

_HEADINGS = {
    "matricola": (
        *("matricola", "matricole", "numero di matricola", "numero matricola", "n. matricola", "matr."),
        *("Codice identificativo", "ID number"),
    ),
    "surname": ("Cognome", "Last name", "Surname"),
    "name": ("Nome", "Cognome e nome", "Nome e cognome", "Nominativo", "Studente", "Full name", "First name"),
}
_TOTAL = re.compile(r"(?:tot|total[ei]?|somma|conteggio|(?:n|numero)(?: di)? (?:studenti|iscritti))\b")
_FILE_NAME = re.compile(r"\.(?:[A-Za-z]{3,4})$|\\|^[./~]|[A-Za-z]{4}.*[_/]|[_/].*[A-Za-z]{4}")


def looks_like_matricola(text: str) -> bool:
    """Digits, with at most the few letters and the separators that some universities add."""
    compact = "".join(text.split())
    return bool(MATRICOLA.fullmatch(compact)) and len(re.findall("[A-Za-z_]", compact)) <= 3


def _is_total(row: list[str]) -> bool:
    return any(_TOTAL.match(plain(cell)) for cell in row)


def _listed(table: Spreadsheet) -> list[tuple[str, str]]:
    """Each row's matricola and name. A row of totals, or a footnote, is no student."""
    found = []
    for line, row in table.body:
        matricola = table.cell(row, "matricola").removeprefix("'")
        name = f"{table.cell(row, 'surname')} {table.cell(row, 'name')}".strip()
        is_note = not matricola and sum(map(bool, map(str.strip, row))) == 1 and not name
        is_student = len(matricola) > 3 and name and looks_like_matricola(matricola)
        if not matricola and not is_note and not _is_total(row):
            raise ZCourseError(f"Nell'elenco degli studenti, alla riga {line} manca la matricola.")
        if is_student or not (is_note or _is_total(row) or row == table.rows[table.header]):
            found.append((matricola, name))
    return found


def _in_file(path: Path) -> list[tuple[str, str]]:
    tables = list(grids(read_bytes(path), path.name))
    named = headed(tables, _HEADINGS, ["matricola", "name"]) or headed(tables, _HEADINGS, ["matricola"])
    if named:
        return _listed(named)
    rows = [row for row in (tables[0].rows if tables else []) if not _is_total(row)]
    return [(text, "") for row in rows if (text := ",".join(filter(None, row)).strip(' \t";,\xa0'))]


def read_students(source: str) -> dict[str, str]:
    """The name of each matricola, or "" where the list has none. `source` is a file, or the matricole themselves."""
    typed = re.split(r"[,;\s]+", source.strip())
    is_file = any(map(_FILE_NAME.search, typed)) or (len(source) < 200 and Path(source).exists())
    found = _in_file(Path(source)) if is_file else [(matricola, "") for matricola in typed if matricola]
    for matricola, _ in found:
        if not MATRICOLA.fullmatch(matricola) or re.search(r"\d[.]\d|\dE\+", matricola):
            raise ZCourseError(
                f"«{matricola[:60]}» non sembra una matricola: serve una matricola per riga, o una colonna «matricola»."
            )
    if not found:
        raise ZCourseError("L'elenco delle matricole è vuoto.")
    return dict({normal_matricola(matricola): (matricola, name) for matricola, name in found}.values())
