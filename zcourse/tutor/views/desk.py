"""What a host lends the views of one page."""

from __future__ import annotations

from typing import Any

from zcourse.tutor.progress.record import Memory

ARCHIVE = "prove_svolte"
"""Where the copies that `keep` makes go."""


class Desk:
    """This one has no files and forgets everything; a host that has them overrides the methods."""

    runs_code = True
    shows_solutions = True
    """Whether the sheets' exercises, in a drill too, offer their worked solution."""

    def __init__(self, page: str = "", memory: Memory | None = None) -> None:
        self.page = page
        """Such as `exercises/03_proprieta.ipynb`, if the page is in the student's copy of the course."""
        self.memory = memory or Memory()

    def saved(self, page: str = "") -> tuple[bytes, dict[str, Any]] | None:
        """This page, or another of the course, as it is stored: its bytes and its notebook."""
        return None

    def keep(self, name: str, data: bytes) -> str:
        """Store a copy that overwrites nothing, and say where it is."""
        raise OSError("no files here")
