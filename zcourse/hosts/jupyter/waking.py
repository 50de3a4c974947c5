"""Which cells of a notebook run when it is opened. Only the course's own do: the notebook may be anyone's."""

from __future__ import annotations

import builtins
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypedDict

from zcourse.hosts.jupyter import published
from zcourse.tutor.notebook import slicing
from zcourse.tutor.notebook.cells import AnswerCell, OpeningCell, statements, typed_cell
from zcourse.tutor.progress.record import Progress
from zcourse.tutor.sheets.variants import sitting_of

GUARD = '''\
def _guard(shell, path):
    """Keep the notebook's folder out of imports until someone runs a cell: a file there is not ours either."""
    def restore(info):
        if info.store_history:
            shell.events.unregister("pre_run_cell", restore)
            path.insert(min(place, len(path)), "")
    if "" in path:
        place = path.index("")
        path[:] = filter(None, path)
        shell.events.register("pre_run_cell", restore)
_guard(get_ipython(), __import__("sys").path)
del _guard
'''
_SET_UP = re.compile(r"(?:#.*\n)?try:\n")
_PLUMBING = re.compile(r"sheet\.(?:statement|solution|summary)\(|drill = practice\(|home\(|solver\(|try_it\(")
_SHOWING = re.compile(r'(?:sheet\.(?:statement|solution)|try_it)\("[\w.-]+"\)', re.ASCII)
_LIVE = re.compile(r"\b(?:sheet|drill|demos|home|solver|try_it)\b")

Role = Literal["", "plumbing", "box", "foreign", "waiting"]
"""How a cell is shown: as it is; hidden; hidden behind its view; as not ours; as ours, but needing one that is not."""


class CellRun(TypedDict):
    """One cell for the extension to run."""

    cell: int
    live: bool
    """Whether its stored output is to be replaced."""
    binds: bool
    """Whether it sets a name."""
    prepares: bool
    """Whether the later cells cannot do without it."""


@dataclass
class Plan:
    """What the extension is to do, with cells counted among the code cells."""

    roles: list[Role] = field(default_factory=list)
    runs: list[CellRun] = field(default_factory=list)
    """In the order in which they run."""
    left: list[int] = field(default_factory=list)
    """The cells that wait for the button."""


def _holds_answer(source: str) -> bool:
    """Whether a student may have answered in a cell."""
    if isinstance(cell := typed_cell(source), AnswerCell):
        return not cell.is_blank
    return ".answer" in source and not published.is_cell(source)


def with_matricola(sources: Sequence[str], page: str, progress: Progress) -> list[str]:
    """Give the student's own sheet the matricola of the index, unless it has answers or was given another."""
    for at, cell in enumerate(map(typed_cell, sources)):
        if isinstance(cell, OpeningCell) and page == f"exercises/{cell.sheet}.ipynb" and progress.matricola:
            written = sitting_of(cell.matricola)[0]
            is_due = written != progress.matricola and written in ("", *progress.former)
            if is_due and not any(map(_holds_answer, sources)):
                return [*sources[:at], cell.with_matricola(progress.matricola), *sources[at + 1 :]]
    return list(sources)


class _CodeCell:
    """What can be told of a code cell from its source."""

    def __init__(self, source: str) -> None:
        code = statements(source)
        self.source, self.typed, self.is_empty = source, typed_cell(source), code == []
        self.is_own = bool(self.is_empty or self.typed or published.is_cell(source) or _SHOWING.fullmatch(source))
        """Whether it runs nothing but the course's code."""
        self.is_set_up = bool(_SET_UP.match(source))
        """Whether it looks like the cell that imports the course."""
        self.is_live = bool(_LIVE.search(source))
        """Whether it may show a view."""
        self.binds = set[str]().union(*map(slicing.binds, code or ()))
        self.needs = set[str]().union(*map(slicing.reads, code or ())) - self.binds

    def role(self, is_left: bool) -> Role:
        """How it is shown. A cell that `is_left` waits for the button."""
        if is_left and not self.is_own:
            return "foreign"
        if self.is_set_up or (self.is_own and _PLUMBING.match(self.source)):
            return "plumbing"
        if is_left:
            return "waiting"
        return "box" if self.typed else ""

    @property
    def runs_again(self) -> bool:
        """Whether to repeat it after the user ran it: only to show our views, or to answer a sheet opened anew."""
        return self.is_live and (self.is_own or ".answer(" in self.source)

    def runs_first(self, imported: set[str]) -> bool:
        """Whether it is the set-up, or a demo that needs only the names `imported` there, and no example before it."""
        is_lone_demo = self.source.startswith("demos.") and not self.binds and self.needs <= imported
        return self.is_own and (self.is_set_up or is_lone_demo)

    def run(self, at: int) -> CellRun:
        """The order to run it, as the code cell number `at`."""
        prepares = self.is_own and (self.is_set_up or isinstance(self.typed, OpeningCell))
        return CellRun(cell=at, live=self.is_live or self.is_set_up, binds=bool(self.binds), prepares=prepares)


def plan(sources: Sequence[str], done: Collection[int] = ()) -> Plan:
    """Decide which code cells run unasked: the course's own, if every name that they read comes from a cell that runs.

    `done` are the cells that the user has run in this kernel, as they now are: those were asked for.
    """
    made, first = Plan(), list[CellRun]()
    known, imported = set(dir(builtins)), set[str]()
    for at, cell in enumerate(map(_CodeCell, sources)):
        is_left = at not in done and not (cell.is_own and cell.needs <= known)
        made.roles.append(cell.role(is_left))
        if is_left:
            made.left.append(at)
            known -= cell.binds
            imported -= cell.binds
            continue
        known |= cell.binds
        if cell.is_set_up and cell.is_own:
            imported |= cell.binds
        if not cell.is_empty and (at not in done or cell.runs_again):
            queue = first if cell.runs_first(imported) else made.runs
            queue.append(cell.run(at))
    made.runs[:0] = first
    return made
