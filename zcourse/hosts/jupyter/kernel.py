"""The notebook that this kernel serves: its file, and the student's folder round it."""

from __future__ import annotations

import os
from pathlib import Path

from zcourse.hosts.jupyter import cell_errors
from zcourse.hosts.jupyter.folder import FolderStore
from zcourse.hosts.jupyter.workspace import place_of
from zcourse.tutor.progress.memory import Memory
from zcourse.tutor.progress.store import Store
from zcourse.tutor.views.desk import Desk


class FileDesk(Desk):
    """A notebook on disk. It is `live` if the course's JupyterLab extension has it open, and so can host boxes."""

    def __init__(self, path: Path, live: bool) -> None:
        folder, page = place_of(path)
        super().__init__(page if live else "", FolderStore(folder))
        self._file, self.live = page or path.name, live
        if not live:
            self.memory = Memory(Store())  # Without the extension nothing is remembered.

    def _read(self, page: str) -> bytes:
        return self.store.read(page or self._file)


_attached: FileDesk | None = None


def attach(path: str) -> None:
    """Tie this kernel to a live page. The extension calls it before it runs the page's cells."""
    global _attached
    _attached = FileDesk(Path(path), live=True)
    cell_errors.explain()


def desk() -> FileDesk:
    """Return the desk of the attached notebook, or else of the one that Jupyter started this kernel for."""
    named = Path(os.environ.get("JPY_SESSION_NAME", ""))
    return _attached or FileDesk((named if named.is_absolute() else Path(named.name)).absolute(), live=False)
