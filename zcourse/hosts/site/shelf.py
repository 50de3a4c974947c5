"""What the browser keeps for a student: the files of a student's folder, as texts by name."""

from __future__ import annotations

from zcourse.tutor.progress.store import Store
from zcourse.tutor.views.desk import Desk


class Shelf(Store):
    """The page owns the storage: it sends what has changed with each request, and stores what was `written`."""

    def __init__(self) -> None:
        super().__init__()
        self.written: dict[str, str] = {}

    def write(self, name: str, data: bytes) -> None:
        self.files[name] = self.written[name] = data.decode()


class WebDesk(Desk):
    """A page of the site. A sheet is stored at its first change; until then it is `blank`, as the site last made it."""

    runs_code = False

    def __init__(self, shelf: Shelf, page: str, shows_solutions: bool) -> None:
        super().__init__(page, shelf)
        self.shows_solutions, self.blank = shows_solutions, ""

    def _read(self, page: str) -> bytes:
        if self.store.has(page or self.page):
            return super()._read(page)
        return self.blank.encode() if self.blank and not page else b'{"cells": []}'

    def keep(self, name: str, data: bytes) -> str:
        super().keep(name, data)
        return "fondo all'indice, tra le copie conservate"
