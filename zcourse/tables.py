"""CSV files as Excel writes and reads them."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.files import decode, read_bytes


def _plain(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold()))


@dataclass
class Table:
    """A user's CSV file, with all that is needed to write it back alike."""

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

    def encoded(self) -> bytes:
        """The file, from its header on."""
        buffer = io.StringIO()
        csv.writer(buffer, delimiter=self.delimiter, lineterminator=self.newline).writerows(self.rows[self.header :])
        return buffer.getvalue().encode(self.encoding, errors="replace")


def read_table(path: Path, names: Mapping[str, Sequence[str]], required: Sequence[str]) -> Table:
    """Read a CSV file, whatever its encoding and separator. `names` gives the headings that each column may have."""
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ZCourseError(f"{path.name} è una cartella di lavoro di Excel: salvala come «CSV UTF-8».")
    text, encoding = decode(data)
    for delimiter in ",;\t|":
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))
        except csv.Error:
            continue
        for at, row in enumerate(rows[:20]):
            headings = [_plain(cell) for cell in row]
            columns = {
                key: headings.index(name)
                for key, options in names.items()
                for name in map(_plain, options[::-1])
                if name in headings
            }
            if columns.keys() >= set(required):
                return Table(rows, at, columns, delimiter, encoding, "\r\n" if "\r\n" in text else "\n")
    wanted = ", ".join(f"«{names[key][0]}»" for key in required)
    raise ZCourseError(f"In {path.name} non trovo la riga di intestazione con {wanted}.")


def decimal(text: str) -> float | None:
    """A plain number with a comma or a point; None for anything else."""
    text = text.strip().removeprefix("+")
    return float(text.replace(",", ".")) if re.fullmatch(r"[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+", text) else None


def _cell(value: str | float | None) -> str:
    if not isinstance(value, str):
        return "" if value is None else f"{round(value, 2):g}".replace(".", ",")
    text = re.sub(r"[\x00-\x1f]+", " ", value)[:2000]
    # A spreadsheet would run these as formulas.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def for_excel(rows: Iterable[Iterable[str | float | None]]) -> bytes:
    """A file that Italian Excel opens with a double click: a byte-order mark, semicolons, decimal commas."""
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=";").writerows(map(_cell, row) for row in rows)
    return buffer.getvalue().encode("utf-8-sig", errors="replace")
