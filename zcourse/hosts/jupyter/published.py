"""Recognise the course's own code cells and notebooks by their digests.

`published.json` lists every code cell that the course has ever had: only those run unasked. It is kept in the package,
and never worked out from the folders of notebooks, because anyone's notebook can be saved into those.
`released.json` lists the notebooks of releases 1 and 2, and is frozen: later ones are noted in each student's folder.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from zcourse.files import write_whole
from zcourse.tutor.notebook.cells import OpeningCell, typed_cell
from zcourse.tutor.notebook.document import Notebook

_CELLS = Path(__file__).with_name("published.json")
_NOTEBOOKS = Path(__file__).with_name("released.json")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:32]


def _plain(source: str) -> str:
    return source.replace("\r\n", "\n").rstrip()


@cache
def _listed(path: Path) -> set[str]:
    return set(json.loads(path.read_bytes()))


def is_cell(source: str) -> bool:
    """Whether this is a code cell of the course, unaltered."""
    return _digest(_plain(source)) in _listed(_CELLS)


def add_cells(sources: Iterable[str]) -> None:
    """Publish code cells; the file is written only if one is new. None is removed, since students keep their copies."""
    listed = _listed(_CELLS)
    new = {_digest(_plain(source)) for source in sources if not typed_cell(source)} - listed
    if new:
        listed |= new
        write_whole(_CELLS, json.dumps(sorted(listed), indent=0) + "\n")


def text_digest(notebook: Notebook) -> str:
    """Digest what a person may write in a notebook. Outputs, empty cells and the matricola do not count."""
    written = []
    for cell in notebook.cells:
        source = _plain(cell.source)
        if "open_sheet" in source and isinstance(opening := typed_cell(source), OpeningCell):
            source = opening.with_matricola("")
        if source:
            written.append([cell.cell_type, source, cell.slide_type])
    return _digest(json.dumps(written))


def released_notebooks() -> set[str]:
    """Return the `text_digest` of each notebook of releases 1 and 2."""
    return _listed(_NOTEBOOKS)
