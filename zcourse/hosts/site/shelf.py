"""What the browser keeps for a student: the files of a student's folder, as texts by name."""

from __future__ import annotations

import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.progress.record import DAMAGED, NEWER, Memory, NewerFormat, Progress, dumps, loads
from zcourse.tutor.views.desk import ARCHIVE, Desk

_PROGRESS = "progress.json"


class Shelf:
    """The page owns the storage: it sends what has changed with each request, and stores what was `written`."""

    def __init__(self) -> None:
        self.files: dict[str, str] = {}
        self.written: dict[str, str] = {}

    def write(self, name: str, text: str) -> None:
        """Have the page store a file."""
        self.files[name] = self.written[name] = text


class _StoredProgress(Memory):
    def __init__(self, shelf: Shelf) -> None:
        super().__init__()
        self._shelf, self._text = shelf, ""

    def read(self) -> Progress:
        if (text := self._shelf.files.get(_PROGRESS, "")) != self._text:
            self._text, self.trouble = text, ""
            try:
                self._progress = loads(text) if text else Progress()
            except ValueError:
                self.trouble = DAMAGED
            except NewerFormat:
                self.trouble = NEWER
        return self._progress

    @contextmanager
    def editing(self) -> Iterator[Progress]:
        before = dumps(self.read())
        yield self._progress
        if self.trouble != NEWER and (text := dumps(self._progress)) != before:
            if self.trouble and self._text != before:
                self._shelf.write(f"progress.damaged-{time.time_ns()}.json", self._text)
            self._text = text
            self._shelf.write(_PROGRESS, text)


class WebDesk(Desk):
    """A sheet is stored at the student's first change. Until then it is `blank`, and follows the newest export."""

    runs_code = False

    def __init__(self, shelf: Shelf, page: str, shows_solutions: bool) -> None:
        super().__init__(page, _StoredProgress(shelf))
        self.shelf, self.shows_solutions, self.blank = shelf, shows_solutions, ""

    def saved(self, page: str = "") -> tuple[bytes, Notebook] | None:
        text = self.shelf.files.get(page or self.page) or (not page and self.blank) or '{"cells": []}'
        try:
            notebook = json.loads(text)
            if all(isinstance(cell["source"], str) and cell["cell_type"] for cell in notebook["cells"]):
                return text.encode(errors="replace"), notebook
        except (ValueError, KeyError, TypeError):
            pass
        return None

    def keep(self, name: str, data: bytes) -> str:
        stem = f"{ARCHIVE}/{name.removesuffix('.ipynb')}"
        names = (f"{stem}{f' ({copy})' * (copy > 1)}.ipynb" for copy in count(1))
        self.shelf.write(next(each for each in names if each not in self.shelf.files), data.decode())
        return "fondo all'indice, tra le copie conservate"
