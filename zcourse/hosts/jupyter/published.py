"""Digests of every notebook and code cell that the course has published, in this release or an earlier one."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from zcourse.files import write_whole
from zcourse.tutor.notebook.cells import OpeningCell, typed_cell
from zcourse.tutor.notebook.document import Notebook

_RECORD = Path(__file__).with_name("published.json")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:32]


def _plain(source: str) -> str:
    return source.replace("\r\n", "\n").rstrip()


def written(notebook: Notebook) -> str:
    """A digest of what a person may write in a notebook. Outputs, empty cells and the matricola do not count."""
    said = []
    for cell in notebook.cells:
        source = _plain(cell.source)
        if isinstance(opening := typed_cell(source), OpeningCell):
            source = opening.with_matricola("")
        if source:
            said.append([cell.cell_type, source, cell.metadata.get("slideshow", {}).get("slide_type")])
    return _digest(json.dumps(said))


@cache
def _record() -> dict[str, set[str]]:
    return {kind: set(digests) for kind, digests in json.loads(_RECORD.read_text(encoding="utf-8")).items()}


def is_cell(source: str) -> bool:
    """Whether this is a code cell of ours, unaltered."""
    return _digest(_plain(source)) in _record()["cells"]


def is_notebook(notebook: Notebook) -> bool:
    """Whether this is a notebook of ours in which nobody has written."""
    return written(notebook) in _record()["notebooks"]


def add(notebooks: Iterable[Notebook]) -> None:
    """Publish notebooks. Nothing is ever removed, since students keep their copies."""
    record = _record()
    for notebook in notebooks:
        record["notebooks"].add(written(notebook))
        record["cells"] |= {_digest(_plain(source)) for source in notebook.code if not typed_cell(source)}
    write_whole(_RECORD, json.dumps({kind: sorted(digests) for kind, digests in record.items()}, indent=0) + "\n")
