"""How a class is graded. The settings belong to the results folder: a run names only those that it changes."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.files import digest, edition
from zcourse.tutor.sheets.format import Sheet, from_table, is_ours, load, our_names, ours, released
from zcourse.tutor.sheets.instances import proofread
from zcourse.tutor.sheets.lint import Oversight, oversights

_SWITCHES = {
    "solutions": ("il feedback ora è senza gli svolgimenti", "il feedback ora ha gli svolgimenti"),
    "formulas_only": ("i programmi ora contano per il voto", "i programmi ora non contano per il voto"),
    "one_sheet": ("i fogli ora si sommano", "ogni studente ora ha il voto del suo foglio"),
}
"""What to announce when each is turned off, and when it is turned on."""


@dataclass
class Settings:
    """What is stored of the settings, and what this run adds to them."""

    sheets: dict[str, Sheet] = field(default_factory=dict)
    """Those that the instructor named; the course's own are always known."""
    solutions: bool = True
    formulas_only: bool = False
    one_sheet: bool | None = None
    """Whether several sheets are versions of one paper, or are summed; None leaves it to what the class did."""
    accepted: list[list[str]] = field(default_factory=list)
    """Each pair of an earlier revision and the one that its notebooks may be marked under."""
    students: dict[str, str] = field(default_factory=dict)
    """The class list: the name of each matricola."""
    worksheet: bytes = b""
    can_run: bool = True
    walled: bool = True
    scratch: Path = Path()
    """The working folder of the run."""

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Settings:
        """Read what `as_json` wrote. A sheet of the course is stored by name alone, and so follows its updates."""
        settings = cls(**{name: stored[name] for name in (*_SWITCHES, "accepted", "students")})
        for name, own in stored["sheets"].items():
            settings.sheets[name] = from_table(own["table"], name, own["source"], own["path"]) if own else ours(name)
        return settings

    def as_json(self) -> dict[str, Any]:
        """Return what the folder keeps, but for the worksheet."""
        sheets = {
            name: None if is_ours(sheet) else {"table": sheet.as_table(), "source": sheet.source, "path": sheet.path}
            for name, sheet in self.sheets.items()
        }
        return {name: getattr(self, name) for name in (*_SWITCHES, "accepted", "students")} | {"sheets": sheets}

    @property
    def signature(self) -> str:
        """A digest of all that marking a file depends on, the package included."""
        sheets = json.dumps([(sheet.as_table(), sheet.source) for sheet in self.sheets.values()], default=str)
        return f"{digest(edition(), sheets, self.solutions, self.formulas_only):x}"

    def switch(self, name: str, value: bool | None) -> Iterator[str]:
        """Set a switch, unless `value` is None, and say so if that changes it."""
        if value is not None and value != getattr(self, name):
            setattr(self, name, value)
            off, on = _SWITCHES[name]
            yield on if value else off

    def take_sheets(self, given: list[Sheet]) -> Iterator[str]:
        """Add these sheets, each in place of any with its id, and say what that changes."""
        if len({sheet.id for sheet in given}) < len({(sheet.id, sheet.revision) for sheet in given}):
            raise ZCourseError("Due dei fogli indicati hanno lo stesso id.")
        for sheet in given:
            old, self.sheets[sheet.id] = self.sheets.get(sheet.id), sheet
            if old is None or old.as_table() != sheet.as_table():
                if not is_ours(sheet):
                    proofread(sheet)
                yield f"il foglio «{sheet.id}» è {'cambiato' if old else 'nuovo'}"

    def edited_sheets(self) -> Iterator[str]:
        """Say which sheets' files are no longer what the folder has."""
        for sheet in self.sheets.values():
            if is_ours(sheet) or not Path(sheet.path).is_file():
                continue
            try:
                is_same = load(Path(sheet.path)).source == sheet.source
            except ZCourseError:
                is_same = False
            if not is_same:
                yield f"{sheet.path} è cambiato, ma uso il foglio di prima: per usare il nuovo indicalo con --sheet."

    @cached_property
    def oversights(self) -> dict[str, list[Oversight]]:
        """The likely mistakes in each of the instructor's own sheets."""
        return {name: oversights(sheet) for name, sheet in self.sheets.items() if not is_ours(sheet)}

    def sheet(self, name: str, revision: str = "") -> Sheet | None:
        """Return the grader's copy of a sheet; for one of the course, in the revision named."""
        own = self.sheets.get(name)
        return own if name not in our_names() or (own and not is_ours(own)) else ours(name, revision)

    def revisions(self, name: str) -> list[Sheet]:
        """Return every revision of a sheet that a notebook may be marked under, the oldest first."""
        sheet = self.sheet(name)
        if sheet is None:
            return []
        return [*released(name), sheet] if is_ours(sheet) else [sheet]
