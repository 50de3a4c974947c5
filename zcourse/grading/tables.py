"""Users' tables, from CSV files and Excel workbooks; and CSV files that Excel reads."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.files import decode, read_bytes

_TITLE_ROWS = 100


def plain(name: str) -> str:
    """The words of a heading or a name, without case, accents or punctuation."""
    bare = "".join(
        character for character in unicodedata.normalize("NFKD", name) if not unicodedata.combining(character)
    )
    return " ".join(re.findall(r"[^\W_]+", bare.casefold()))


@dataclass
class Spreadsheet:
    """A user's table, with all that is needed to write it back alike."""

    rows: list[list[str]]
    header: int
    columns: dict[str, int]
    delimiter: str
    encoding: str
    newline: str

    def cell(self, row: list[str], column: str) -> str:
        """The text of a cell, with plain single spaces; "" if the row or the table lacks it."""
        at = self.columns.get(column, len(row))
        return " ".join(row[at].split()) if at < len(row) else ""

    @property
    def body(self) -> list[tuple[int, list[str]]]:
        """The rows under the header that are not empty, each with its number in the spreadsheet."""
        return [
            (number, row)
            for number, row in enumerate(self.rows, 1)
            if number > self.header + 1 and any(map(str.strip, row))
        ]

    @property
    def strays(self) -> list[str]:
        """The headings of the columns that hold something and were not asked for; "" for one without a heading."""
        headings, used = (
            self.rows[self.header],
            {at for _, row in self.body for at, cell in enumerate(row) if cell.strip()},
        )
        used |= {at for at, heading in enumerate(headings) if heading.strip()}
        return ["".join(headings[at : at + 1]).strip() for at in sorted(used - {*self.columns.values()})]

    def encoded(self) -> bytes:
        """The file, from its header on."""
        buffer = io.StringIO()
        csv.writer(buffer, delimiter=self.delimiter, lineterminator=self.newline).writerows(self.rows[self.header :])
        return buffer.getvalue().encode(self.encoding, errors="replace")


def _text(value: object) -> str:
    """A workbook keeps a matricola as a number."""
    return "" if value is None else str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _workbook(data: bytes, name: str) -> list[list[list[str]]]:
    """The rows of each sheet of an .xlsx or .xls file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if data.startswith(b"PK"):
                import openpyxl

                sheets = [page.values for page in openpyxl.load_workbook(io.BytesIO(data), data_only=True).worksheets]
            else:
                import xlrd

                book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
                sheets = [[page.row_values(at) for at in range(page.nrows)] for page in book.sheets()]
            return [[[*map(_text, row)] for row in sheet] for sheet in sheets]
    except Exception:  # Neither library has a base class for what a damaged file raises.
        raise ZCourseError(
            f"{name} non si apre come cartella di Excel: è danneggiato, protetto da password o di un altro formato. "
            "Salvalo come .xlsx o come «CSV UTF-8»."
        ) from None


def grids(data: bytes, name: str) -> Iterator[Spreadsheet]:
    """Each way to cut a file into cells, with no header found yet: by sheet, or by separator."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        yield from (Spreadsheet(rows, -1, {}, ",", "utf-8-sig", "\n") for rows in _workbook(data, name))
        return
    text, encoding = decode(data)
    if "\0" in text or re.match(r"\s*(?:<[a-zA-Z!?]|%PDF)", text):
        raise ZCourseError(f"{name} non è una tabella che so leggere: aprilo con Excel e salvalo come .xlsx.")
    for delimiter in ",;\t|":
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
        except csv.Error:
            continue
        yield Spreadsheet(rows, -1, {}, delimiter, encoding, "\r\n" if "\r\n" in text else "\n")


def headed(
    tables: Iterable[Spreadsheet], names: Mapping[str, Sequence[str]], required: Sequence[str]
) -> Spreadsheet | None:
    """The first with a row that has the required headings. `names` gives those that each column may have."""
    for table in tables:
        for at, row in enumerate(table.rows[:_TITLE_ROWS]):
            headings = [plain(cell) for cell in row]
            columns = {
                key: headings.index(name)
                for key, options in names.items()
                for name in map(plain, options[::-1])
                if name in headings
            }
            if columns.keys() >= set(required):
                return replace(table, header=at, columns=columns)
    return None


def read_table(path: Path, names: Mapping[str, Sequence[str]], required: Sequence[str]) -> Spreadsheet:
    """Read a table, whatever its format, encoding and separator, and however many titles stand above it."""
    if table := headed(grids(read_bytes(path), path.name), names, required):
        return table
    wanted = ", ".join(f"«{names[key][0]}»" for key in required)
    raise ZCourseError(f"In {path.name} non trovo la riga di intestazione con {wanted}.")


def decimal(text: str) -> float | None:
    """A plain number with a comma or a point; None for anything else."""
    text = text.strip().removeprefix("+")
    return float(text.replace(",", ".")) if re.fullmatch(r"[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+", text) else None


def as_cell(value: str | float | None) -> str:
    """Return a value as the text of a cell that Excel shows as it is."""
    if not isinstance(value, str):
        return "" if value is None else f"{round(value, 2):g}".replace(".", ",")
    text = re.sub(r"[\x00-\x1f]+", " ", value)[:2000]
    # A spreadsheet would run these as formulas.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def for_excel(rows: Iterable[Iterable[str | float | None]]) -> bytes:
    """A file that Italian Excel opens with a double click: a byte-order mark, semicolons, decimal commas."""
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=";").writerows(map(as_cell, row) for row in rows)
    return buffer.getvalue().encode("utf-8-sig", errors="replace")


def unformatted(code: str) -> str:
    """The digits of a code that a spreadsheet took for a number, and wrote as 100002.0 or 100.002."""
    found = re.fullmatch(r"(\d{1,3}(?:[.,]\d{3})+|\d+)(?:[.,]00?)?", code)
    return re.sub("[.,]", "", found[1]) if found else code
