"""The record of a class, which its results folder keeps: every submission, the settings, and what was corrected.

It is a zip. `index.json` lists the submissions, `<key>.json` is the text of each notebook without its pictures, and
`worksheet.csv` is Moodle's. `marks.json` only saves time: it counts for as long as `Settings.signature` is the same.
"""

from __future__ import annotations

import json
import time
import zipfile
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.files import digest, patiently
from zcourse.grading.intake import Handed
from zcourse.grading.records import Doubt, Marked, Result
from zcourse.grading.settings import Settings
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.finding import PASSED, Work

FILE = ".zcourse-consegne.zip"
FORMAT = 2
_INDEX, _WORKSHEET, _MARKS = "index.json", "worksheet.csv", "marks.json"
_STORED = ("name", "modified", "refusal", "context", "place", "content", "key", "added")


def slimmed(notebook: Notebook, work: Work) -> str:
    """Return the notebook's text, with each helper file as a cell that writes it."""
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


def _result(stored: dict[str, Any], texts: list[str]) -> Result:
    html = {name: texts[at] for name, at in stored["html"].items()}
    return Result(**stored | {"parts": [_result(part, texts) for part in stored["parts"]], "html": html})


def _marked(stored: dict[str, Any], texts: list[str]) -> Marked:
    doubts = [Doubt(**doubt | {"exercises": tuple(doubt["exercises"])}) for doubt in stored["doubts"]]
    return Marked(**stored | {"doubts": doubts, "results": [_result(result, texts) for result in stored["results"]]})


@dataclass
class Ledger:
    """The record of a class."""

    files: dict[str, Handed] = field(default_factory=dict)
    """Every submission, by its key."""
    settings: Settings = field(default_factory=Settings)
    seen: dict[str, dict[str, Any]] = field(default_factory=dict)
    """What `correcting` remembers of each line of the corrections."""
    needs: set[str] = field(default_factory=set)
    """For format 1, which kept no sheets: those that its submissions were marked under."""
    format: int = 0
    """0 if the folder has no record yet."""
    _marks: bytes = b""

    def add(self, handed: list[Handed]) -> list[Handed]:
        """Enter the files that are new, and return all of them as the record has them.

        A file is known if it has the content of an earlier one, and its student or its path.
        """
        now = max([time.time(), *(file.added + 1 for file in self.files.values())])
        by_place = {(file.place, file.content or file.modified): file for file in self.files.values()}
        entered = []
        for file in handed:
            key = f"{digest(file.owner_and_name, file.content):x}"
            known = self.files.get(key) or by_place.get((file.place, file.content))
            # Format 1 has no digests, and neither has a file that could not be opened: the date stands in.
            unread = by_place.get((file.place, file.modified))
            if unread and file.content:
                self.files.pop(unread.key, None)
            elif unread:
                known = unread
            if known is None:
                file = replace(file, key=key, added=unread.added if unread else now)
            elif known.refusal:  # Its content was not kept, and it may be readable today.
                file = replace(file, name=known.name, key=known.key, added=known.added)
            else:
                file = replace(known, modified=max(known.modified, file.modified))
            self.files[file.key] = file
            entered.append(file)
        return entered

    def marks(self) -> dict[str, Marked]:
        """Return the marks of the last run that still hold, by key."""
        stored = json.loads(self._marks or "{}")
        if stored.get("signature") != self.settings.signature:
            return {}
        kept = (key for key, file in self.files.items() if file.is_kept and key in stored["marks"])
        return {key: _marked(stored["marks"][key], stored["texts"]) for key in kept}

    def remember(self, marks: dict[str, Marked]) -> None:
        """Keep these marks for the next run. Students of one variant share most of their HTML, so each is kept once."""
        texts: dict[str, int] = {}

        def plain(value: Marked | Result | Doubt) -> dict[str, Any]:
            if not isinstance(value, Result):
                return vars(value)
            return vars(value) | {
                "html": {name: texts.setdefault(text, len(texts)) for name, text in value.html.items()}
            }

        final = {key: marks[key] for key in sorted(marks) if marks[key].is_final}
        body = json.dumps({"signature": self.settings.signature, "marks": final}, default=plain)
        self._marks = f'{body[:-1]}, "texts": {json.dumps([*texts])}}}'.encode()
        for key, marked in marks.items():
            if not self._copy(key).exists() and not self.files[key].is_kept:
                self.files[key] = replace(self.files[key], refusal=marked.cause)

    def _copy(self, key: str) -> Path:
        """Where the marking of this run left the text of a notebook."""
        return self.settings.scratch / f"{key}.json"

    def write(self, path: Path, old: Path) -> None:
        """Write the record, taking from the `old` one the notebooks that this run did not read."""
        files = [self.files[key] for key in sorted(self.files)]
        index = {
            "format": FORMAT,
            "files": [{name: getattr(file, name) for name in _STORED} for file in files],
            "settings": self.settings.as_json(),
            "corrections": self.seen,
        }
        with ExitStack() as stack:
            archive = stack.enter_context(zipfile.ZipFile(path, "w"))
            earlier = stack.enter_context(zipfile.ZipFile(old)) if any(file.is_kept for file in files) else None
            for file in (file for file in files if not file.refusal):
                name = f"{file.key}.json"
                text = earlier.read(name) if earlier and file.is_kept else self._copy(file.key).read_bytes()
                archive.writestr(entry(name), text, compresslevel=1)
            archive.writestr(entry(_WORKSHEET), self.settings.worksheet)
            archive.writestr(entry(_MARKS), self._marks, compresslevel=1)
            archive.writestr(entry(_INDEX), json.dumps(index, default=str))


def _from_format_1(index: dict[str, Any], folder: Path) -> Ledger:
    """Format 1 knew files by their path, and of the settings only the lists: the results tell the other two."""
    for file in index["files"]:
        file |= {"key": file["place"], "content": "", "added": 0}
    pages = [page.read_bytes() for page in folder.glob("feedback/*.html")]
    details = folder / "dettagli.csv"
    is_marked = any(b"<h2>Esercizio" in page for page in pages)
    settings = Settings(
        solutions=not is_marked or any(b"Svolgimento della tua variante" in page for page in pages),
        formulas_only=details.exists() and b";esclusa;" in details.read_bytes(),
        students=index["students"],
    )
    return Ledger(settings=settings, needs={file["sheet"] for file in index["files"]} - {""})


def _read(path: Path) -> Ledger:
    with zipfile.ZipFile(path) as archive:
        index, members = json.loads(archive.read(_INDEX)), {name: at for at, name in enumerate(archive.namelist())}
        if index["format"] > FORMAT:
            raise ZCourseError(f"{path.parent} è stata scritta da una versione più recente di zcourse: aggiornalo.")
        if index["format"] == 1:
            ledger = _from_format_1(index, path.parent)
        else:
            ledger = Ledger(
                {}, Settings.from_json(index["settings"]), index["corrections"], _marks=archive.read(_MARKS)
            )
        ledger.format, ledger.settings.worksheet = index["format"], archive.read(_WORKSHEET)
    for file in index["files"]:
        member, stored = members.get(f"{file['key']}.json"), {name: file[name] for name in _STORED}
        ledger.files[file["key"]] = Handed(path=path, member=member, is_kept=member is not None, **stored)
    return ledger


def read(folder: Path, may_start_afresh: bool) -> Ledger:
    """Read the record of a results folder; an empty one if it has none."""
    if not (folder / FILE).exists():
        return Ledger()
    try:
        return patiently(lambda: _read(folder / FILE))
    except ZCourseError:
        raise
    except (zipfile.BadZipFile, ValueError, KeyError, TypeError):
        if may_start_afresh:
            return Ledger()
        raise ZCourseError(
            f"{folder / FILE}, che conserva le consegne, è danneggiato. Rimettine una copia, oppure indica tutte le "
            "consegne e aggiungi --replace."
        ) from None
