"""Make, run and save notebooks in the form that the repository keeps them."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from zcourse.classroom.server import strip_widgets
from zcourse.errors import ZCourseError
from zcourse.files import write_whole

MISSING_PACKAGE = (
    "Questo kernel non ha il pacchetto zcourse. Apri il corso con «python3 start.py» (su Windows «py start.py»), "
    "oppure scegli il kernel in cui lo hai installato."
)


def notebook(cells: Iterable[NotebookNode]) -> NotebookNode:
    """A notebook of the course. Cell ids depend only on the content, so a rebuild changes no more than it must."""
    made: NotebookNode = nbformat.v4.new_notebook()
    made.metadata.update(
        kernelspec={"display_name": "Python 3", "language": "python", "name": "python3"},
        language_info={"name": "python"},
        zcourse={"format": 1},
    )
    made.cells = list(cells)
    for cell, key in zip(made.cells, cell_ids(cell.source for cell in made.cells), strict=True):
        cell.id = key
    return made


def cell_ids(sources: Iterable[str]) -> list[str]:
    """A distinct digest for each cell."""
    ids: list[str] = []
    for key in sources:
        while (key := hashlib.sha256(key.encode(errors="replace")).hexdigest()[:8]) in ids:
            pass
        ids.append(key)
    return ids


def executed(source: NotebookNode, name: str, folder: Path = Path()) -> NotebookNode:
    """`source` run from top to bottom in this Python, with pictures in place of widgets."""
    client = NotebookClient(
        source,
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        resources={"metadata": {"path": folder}},
    )
    client.km = client.create_kernel_manager()
    client.km.kernel_spec_manager.kernel_dirs = []  # Leaves only the kernel of the running Python.
    try:
        client.execute(cleanup_kc=True)
    except CellExecutionError as error:
        raise ZCourseError(f"Una cella di {name} si interrompe con un errore:\n{error}") from None
    result = notebook(source.cells)
    result.metadata.zcourse.update(source.metadata.get("zcourse", {}))
    strip_widgets(result)
    return result


def text(source: NotebookNode) -> str:
    """The content of the .ipynb file."""
    return f"{nbformat.writes(source)}\n"


def rebuild(path: Path) -> None:
    """Run a notebook and store its outputs."""
    try:
        source = nbformat.read(path, as_version=4)
    except ValueError:
        raise ZCourseError(f"{path} non è un notebook leggibile.") from None
    write_whole(path, text(executed(source, path.name, path.parent)))
