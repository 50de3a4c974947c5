"""The notebook that this kernel serves: its file, the student's folder round it, and the cell being run."""

from __future__ import annotations

import json
import os
from functools import cache
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython

from zcourse.files import decode
from zcourse.hosts.jupyter import cell_errors
from zcourse.hosts.jupyter.memory import ProgressFile
from zcourse.hosts.jupyter.workspace import place_of
from zcourse.tutor.progress.record import Memory
from zcourse.tutor.views.desk import ARCHIVE, Desk


class FileDesk(Desk):
    """A notebook on disk. It is `live` if the course's JupyterLab extension has it open, and so can host boxes."""

    def __init__(self, path: Path, live: bool) -> None:
        self._path, self.live = path, live
        self._folder, page = place_of(path)
        super().__init__(page * live, ProgressFile(self._folder) if live else Memory())

    def saved(self, page: str = "") -> tuple[bytes, dict[str, Any]] | None:
        try:
            data = (self._folder / page if page else self._path).read_bytes()
            notebook = json.loads(decode(data)[0])
            for cell in notebook["cells"]:
                cell["source"], _ = "".join(cell["source"]), cell["cell_type"]
        except (OSError, ValueError, KeyError, TypeError):
            return None
        return data, notebook

    def keep(self, name: str, data: bytes) -> str:
        path, copies = self._folder / ARCHIVE / name, 1
        path.parent.mkdir(exist_ok=True)
        while path.exists():
            copies += 1
            path = path.with_name(f"{Path(name).stem} ({copies}).ipynb")
        with path.open("xb") as file:
            file.write(data)
        return f"{ARCHIVE}/{path.name}"


_attached: FileDesk | None = None


def attach(path: str) -> None:
    """Called by the extension before it runs the page's cells."""
    global _attached
    _attached = FileDesk(Path(path), live=True)
    cell_errors.explain()


def desk() -> FileDesk:
    """The attached notebook, or else the one that Jupyter started this kernel for."""
    named = Path(os.environ.get("JPY_SESSION_NAME", ""))
    return _attached or FileDesk((named if named.is_absolute() else Path(named.name)).absolute(), live=False)


def _request(part: str) -> dict[str, Any]:
    """A part of the message that the kernel is answering, if a notebook sent one."""
    return dict(getattr(get_ipython(), "parent_header", {}).get(part, {}))


def running_cell() -> str:
    """The source of the cell that is being run."""
    return str(_request("content").get("code", ""))


def has_picture() -> bool:
    """Whether the extension will keep the picture that this cell was saved with."""
    return bool(_request("metadata").get("zcourseHasPicture"))


def _is_ours(message: object) -> bool:
    return isinstance(message, dict) and message.keys() == {"id", "events"}


@cache
def spare_the_toolbar() -> None:
    """Do not announce «busy» for a view's events: JupyterLab's redrawing of its toolbar takes longer than they do.

    ipykernel has no option for it. Where its method is not as expected, nothing changes.
    """
    own: Any = getattr(get_ipython(), "kernel", None)
    if not (publish := getattr(own, "_publish_status", None)):
        return

    def unless_for_a_view(status: str, *arguments: Any, **options: Any) -> None:
        data = _request("content").get("data")
        if status != "busy" or not (isinstance(data, dict) and _is_ours(data.get("content"))):
            publish(status, *arguments, **options)

    own._publish_status = unless_for_a_view
