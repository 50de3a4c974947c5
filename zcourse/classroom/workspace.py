"""The student's own copy of the course."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path

from zcourse.files import FOLDERS, decode, is_checkout, write_whole

STATE = ".zcourse"


def default_folder() -> Path:
    """Where the copy lives unless the student names a folder."""
    return Path.home() / "corso-zeta"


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
    """The digest of each file as it was copied in. Without a readable record, every file counts as changed."""
    try:
        return dict(json.loads(decode(manifest.read_bytes())[0])["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def refresh(folder: Path, source: Path) -> Refresh:
    """Copy in what is missing and update what is untouched. A changed file is never overwritten."""
    report = Refresh()
    if is_checkout(folder):
        return report
    manifest = folder / STATE / "manifest.json"
    recorded = _recorded(manifest)
    for original in sorted(path for name in FOLDERS for path in (source / name).glob("*.ipynb")):
        name, data = original.relative_to(source).as_posix(), original.read_bytes()
        copy, latest = folder / name, _digest(data)
        present = _digest(copy.read_bytes()) if copy.exists() else None
        if present not in (None, latest, recorded.get(name)):
            if recorded.get(name) != latest:
                report.kept.append(name)
            continue
        if present != latest:
            write_whole(copy, data)
            (report.updated if present else report.copied).append(name)
        recorded[name] = latest
    write_whole(manifest, json.dumps({"format": 1, "files": recorded}, indent=1))
    return report
