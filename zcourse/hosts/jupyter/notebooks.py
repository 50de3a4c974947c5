"""Run and save notebooks in the form that the repository keeps them."""

from __future__ import annotations

from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from zcourse.errors import ZCourseError
from zcourse.files import write_whole
from zcourse.hosts.jupyter.server import strip_widgets
from zcourse.tutor.notebook.document import Notebook


def executed(source: Notebook, name: str, folder: Path = Path()) -> Notebook:
    """Run a notebook from top to bottom in this Python, and return it with pictures in place of widgets."""
    client = NotebookClient(
        nbformat.from_dict(source.as_json()),
        timeout=300,
        record_timing=False,
        store_widget_state=False,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        resources={"metadata": {"path": folder}},
    )
    client.km = client.create_kernel_manager()
    client.km.kernel_spec_manager.kernel_dirs = []  # Leaves only the kernel of the running Python.
    try:
        done = client.execute(cleanup_kc=True)
    except CellExecutionError as error:
        raise ZCourseError(f"Una cella di {name} si interrompe con un errore:\n{error}") from None
    result = Notebook.new(Notebook.from_json(done).cells, source.stamp)
    strip_widgets(result)
    return result


def text(source: Notebook) -> str:
    """Return the text of the .ipynb file, laid out as Jupyter saves it."""
    return f"{nbformat.writes(nbformat.from_dict(source.as_json()))}\n"


def rebuild(path: Path) -> None:
    """Run a notebook and store its outputs."""
    try:
        source = Notebook.from_json(nbformat.read(path, as_version=4))
    except ValueError:
        raise ZCourseError(f"{path} non è un notebook leggibile.") from None
    write_whole(path, text(executed(source, path.name, path.parent)))
