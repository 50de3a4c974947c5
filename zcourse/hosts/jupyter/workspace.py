"""The student's own copy of the course."""

from __future__ import annotations

import hashlib
import json
from contextlib import suppress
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
    """Return the copy of the course that holds a notebook, and its page there; outside one, its folder and ""."""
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


def _read_manifest(path: Path) -> tuple[dict[str, str], set[str]]:
    """Return the digest of each file as it was copied in, and the `text_digest` of every version offered so far."""
    try:
        manifest = json.loads(decode(path.read_bytes())[0])
        return dict(manifest["files"]), set(map(str, manifest.get("texts", [])))
    except (OSError, ValueError, KeyError, TypeError):
        return {}, set()


def _replacement(copy: bytes, latest: bytes, untouched: set[str]) -> bytes | None:
    """Return the latest version with the copy's matricola; None unless the copy's text is among the `untouched`."""
    try:
        notebook = Notebook.load(copy)
    except ValueError:
        return None
    if published.text_digest(notebook) not in untouched:
        return None
    matricole = [cell.matricola for cell in map(typed_cell, notebook.code) if isinstance(cell, OpeningCell)]
    if not any(matricole):
        return latest
    renewed = Notebook.load(latest)
    set_matricola(renewed, matricole[0])
    return renewed.dumps().encode()


def refresh(folder: Path, source: Path) -> Refresh:
    """Copy in what is missing, and update what the student has not written in. Their work is never overwritten.

    JupyterLab rewrites a notebook that is only read, so a copy is known to be untouched by its text, not by its bytes.
    """
    report = Refresh()
    if is_checkout(folder):
        return report
    manifest = folder / STATE / "manifest.json"
    recorded, texts = _read_manifest(manifest)
    for original in sorted(path for name in FOLDERS for path in (source / name).glob("*.ipynb")):
        name, data = original.relative_to(source).as_posix(), original.read_bytes()
        copy, latest = folder / name, _digest(data)
        is_new = recorded.get(name) != latest
        if is_new:
            with suppress(ValueError):
                texts.add(published.text_digest(Notebook.load(data)))
        if not copy.exists():
            write_whole(copy, data)
            report.copied.append(name)
        elif is_new and (present := copy.read_bytes()) != data:
            is_as_copied = _digest(present) == recorded.get(name)
            renewed = data if is_as_copied else _replacement(present, data, texts | published.released_notebooks())
            if renewed is None:
                report.kept.append(name)
                continue
            write_whole(copy, renewed)
            report.updated.append(name)
        recorded[name] = latest
    write_whole(manifest, json.dumps({"format": 1, "files": recorded, "texts": sorted(texts)}, indent=1))
    return report
