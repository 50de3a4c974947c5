"""The student's own copy of the course."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path

from zcourse.files import FOLDERS, INDEX, STATE, decode, is_checkout, write_whole
from zcourse.hosts.jupyter import published
from zcourse.tutor.notebook.cells import OpeningCell, set_matricola, typed_cell
from zcourse.tutor.notebook.document import Notebook


def default_folder() -> Path:
    """Where the copy lives unless the student names a folder."""
    return Path.home() / "corso-zeta"


def place_of(notebook: Path) -> tuple[Path, str]:
    """The copy of the course that a notebook is a page of, and its name there; or else its own folder and ""."""
    folder = notebook.parent.parent
    if notebook.parent.name in FOLDERS and (folder / INDEX).exists():
        return folder, f"{notebook.parent.name}/{notebook.name}"
    return notebook.parent, ""


@dataclass
class Refresh:
    """What `refresh` did, as paths relative to the copy."""

    copied: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    """Changed by the student, although the course has a newer version."""


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _recorded(manifest: Path) -> dict[str, str]:
    """The digest of each file as it was copied in."""
    try:
        return dict(json.loads(decode(manifest.read_bytes())[0])["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _openings(notebook: Notebook) -> list[OpeningCell]:
    return [cell for cell in map(typed_cell, notebook.code) if isinstance(cell, OpeningCell)]


def _replacement(copy: bytes, latest: bytes) -> bytes | None:
    """The latest version with the copy's matricola; None if the student wrote in the copy, or it cannot be read."""
    try:
        notebook = Notebook.load(copy)
        if not published.is_notebook(notebook):
            return None
    except (ValueError, AttributeError):
        return None
    if not (matricola := next((cell.matricola for cell in _openings(notebook)), "")):
        return latest
    renewed = Notebook.load(latest)
    set_matricola(renewed, matricola)
    return renewed.dumps().encode()


def refresh(folder: Path, source: Path) -> Refresh:
    """Copy in what is missing, and update what the student has not written in. Their work is never overwritten."""
    report = Refresh()
    if is_checkout(folder):
        return report
    manifest = folder / STATE / "manifest.json"
    recorded = _recorded(manifest)
    for original in sorted(path for name in FOLDERS for path in (source / name).glob("*.ipynb")):
        name, data = original.relative_to(source).as_posix(), original.read_bytes()
        copy, latest = folder / name, _digest(data)
        if not copy.exists():
            write_whole(copy, data)
            report.copied.append(name)
        elif recorded.get(name) != latest and (present := copy.read_bytes()) != data:
            renewed = data if _digest(present) == recorded.get(name) else _replacement(present, data)
            if renewed is None:
                report.kept.append(name)
                continue
            write_whole(copy, renewed)
            report.updated.append(name)
        recorded[name] = latest
    write_whole(manifest, json.dumps({"format": 1, "files": recorded}, indent=1))
    return report
