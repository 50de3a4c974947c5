"""The submissions that a results folder was made from, kept in it so that a later run can add to them.

They are marked again at every run, so no row is ever stale. Only what can bear on a mark is kept: not the pictures.
"""

from __future__ import annotations

import json
import zipfile
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.grading.intake import Handed
from zcourse.grading.records import Record
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.finding import PASSED, Work

FILE = ".zcourse-consegne.zip"
FORMAT = 1
_INDEX, _WORKSHEET = "index.json", "worksheet.csv"


def slimmed(notebook: Notebook, work: Work) -> str:
    """The notebook's text, with each helper file as a cell that writes it."""
    cells: list[dict[str, Any]] = []
    for cell in notebook.cells:
        cells.append({"cell_type": cell.cell_type, "source": cell.text})
        if work.passed and (said := PASSED.search(str(cell.outputs))):
            cells[-1]["outputs"] = said[0]
    written = (f"%%writefile {name}\n{text}" for name, text in work.modules.items())
    known = {cell["source"] for cell in cells}
    cells += [{"cell_type": "code", "source": text} for text in written if text not in known]
    stamp = {"zcourse": notebook.metadata["zcourse"]} if "zcourse" in notebook.metadata else {}
    return json.dumps({"metadata": stamp, "cells": cells})


def entry(name: str) -> zipfile.ZipInfo:
    """Return a zip entry with a fixed date, so that the same results are the same bytes."""
    info = zipfile.ZipInfo(name.encode(errors="replace").decode(), (1980, 1, 1, 0, 0, 0))
    info.compress_type = zipfile.ZIP_DEFLATED
    return info


def _signs(handed: Handed, record: Record) -> set[tuple[str, ...]]:
    """Return the keys by which a later file is known to be this one, or to take its place."""
    if who := handed.participant:
        return {(who.id, who.name, record.sheet)}
    signs: set[tuple[str, ...]] = {(handed.place, record.matricola if handed.member is not None else "")}
    if record.answered:
        signs.add((record.sheet, record.matricola, *(result.answer for result in record.results)))
    if record.matricola:
        signs.add((record.sheet, record.matricola, PurePosixPath(handed.name).name))
    return signs


def left_out(earlier: list[tuple[Handed, Record]], now: list[tuple[Handed, Record]]) -> list[tuple[Handed, Record]]:
    """Those of the earlier files that nothing has taken the place of."""
    signs = {sign for file in now for sign in _signs(*file)}
    signs |= {(handed.participant.id, handed.participant.name, "") for handed, _ in now if handed.participant}
    return [file for file in earlier if not _signs(*file) & signs]


@dataclass
class Earlier:
    """What the last run left: its files, the points of each, and its class list and worksheet."""

    files: list[Handed] = field(default_factory=list)
    marks: dict[str, tuple[str, float | None]] = field(default_factory=dict)
    """The sheet and the points of each file, by its place."""
    students: dict[str, str] = field(default_factory=dict)
    worksheet: bytes = b""


def read(folder: Path) -> Earlier:
    """The archive of a results folder; an empty one if it has none."""
    if not (path := folder / FILE).exists():
        return Earlier()
    try:
        with zipfile.ZipFile(path) as archive:
            index, members = json.loads(archive.read(_INDEX)), {name: at for at, name in enumerate(archive.namelist())}
            if index["format"] != FORMAT:
                raise ZCourseError(f"{folder} è stata scritta da una versione più recente di zcourse: aggiornalo.")
            found = Earlier(students=index["students"], worksheet=archive.read(_WORKSHEET))
        for file in index["files"]:
            fields = {name: file[name] for name in ("name", "modified", "refusal", "context", "place")}
            found.files.append(
                Handed(path=path, member=members.get(f"{file['place']}.json"), is_earlier=True, **fields)
            )
            found.marks[file["place"]] = file["sheet"], file["points"]
    except ZCourseError:
        raise
    except (zipfile.BadZipFile, ValueError, KeyError, TypeError, OSError):
        return Earlier()  # The rows of voti.csv still say who would be lost.
    return found


def write(
    path: Path, graded: list[tuple[Handed, Record]], copies: Path, students: dict[str, str], worksheet: bytes
) -> None:
    """Write the archive. `copies` has a file for each notebook that could be read, named after its place."""
    files = []
    with zipfile.ZipFile(path, "w") as archive:
        for handed, record in sorted({file[0].place: file for file in graded}.values(), key=lambda file: file[0].place):
            if is_kept := (copy := copies / f"{handed.place}.json").exists():
                archive.writestr(entry(copy.name), copy.read_bytes(), compresslevel=1)
            fields = {name: getattr(handed, name) for name in ("name", "modified", "context", "place")}
            files.append(
                fields | {"refusal": "" if is_kept else record.cause, "sheet": record.sheet, "points": record.points}
            )
        archive.writestr(entry(_WORKSHEET), worksheet)
        archive.writestr(entry(_INDEX), json.dumps({"format": FORMAT, "files": files, "students": students}))
