"""The student's files and progress, as the views of one page reach them on any host."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.progress.memory import Memory
from zcourse.tutor.progress.store import Store

ARCHIVE = "prove_svolte"
"""The folder of the copies that `Desk.keep` makes."""


class Saved(NamedTuple):
    """A stored page: the bytes of its file, and the notebook that they hold."""

    data: bytes
    notebook: Notebook


class Desk:
    """One page, with the student's files and progress. Without a `store` there are no files, and nothing lasts."""

    runs_code = True
    """Whether the host can run an answer that is a program."""
    shows_solutions = True
    """Whether the sheets' exercises, in a drill too, offer their worked solution."""

    def __init__(self, page: str = "", store: Store | None = None) -> None:
        self.page = page
        """Such as `exercises/03_proprieta.ipynb`, if the page is in the student's copy of the course."""
        self.store = store or Store()
        self.memory = Memory(self.store)

    def _read(self, page: str) -> bytes:
        return self.store.read(page or self.page)

    def saved(self, page: str = "") -> Saved | None:
        """Return this page, or another of the course, as it is stored; None if it is missing or damaged."""
        try:
            data = self._read(page)
            return Saved(data, Notebook.load(data))
        except (OSError, ValueError):
            return None

    def keep(self, name: str, data: bytes) -> str:
        """Store a copy of a notebook under a name that is still free, and tell the student where it is."""
        stem = f"{ARCHIVE}/{name.removesuffix('.ipynb')}"
        names = (f"{stem} ({copy}).ipynb" if copy > 1 else f"{stem}.ipynb" for copy in count(1))
        free = next(name for name in names if not self.store.has(name))
        self.store.create(free, data)
        return free
