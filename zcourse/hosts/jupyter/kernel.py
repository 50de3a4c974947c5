"""The notebook that this kernel serves: its file, and the student's folder round it."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any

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
