"""Which cells of a notebook run when it is opened. Only the course's own do: the notebook may be anyone's."""

from __future__ import annotations

import builtins
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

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
"""Hidden; hidden behind its view; not ours; ours, but in need of a cell that is not."""


@dataclass
class Plan:
    """What the extension is to do, with cells counted among the code cells."""

    roles: list[Role] = field(default_factory=list)
    runs: list[dict[str, Any]] = field(default_factory=list)
    """In order. A `live` cell's output is replaced; a cell that `prepares` is one that later ones cannot do without."""
    left: list[int] = field(default_factory=list)
    """The cells that wait for the button."""


def with_matricola(sources: Sequence[str], page: str, progress: Progress) -> list[str]:
    """The student's own sheet takes the matricola from the index, unless it has answers or was given another."""
    cells = [typed_cell(source) for source in sources]
    for at, cell in enumerate(cells):
        if isinstance(cell, OpeningCell) and page == f"exercises/{cell.sheet}.ipynb" and progress.matricola:
            untouched = all(
                other.is_blank
                if isinstance(other, AnswerCell)
                else ".answer" not in source or published.is_cell(source)
                for source, other in zip(sources, cells, strict=True)
            )
            written = sitting_of(cell.matricola)[0]
            if untouched and written != progress.matricola and written in ("", *progress.former):
                return [*sources[:at], cell.with_matricola(progress.matricola), *sources[at + 1 :]]
    return list(sources)


def plan(sources: Sequence[str], done: Collection[int] = ()) -> Plan:
    """`done` are the cells that the user has run in this kernel, as they now are: those were asked for."""
    made, known, basics = Plan(), set(dir(builtins)), set[str]()
    first: list[dict[str, Any]] = []
    for at, source in enumerate(sources):
        code, typed = statements(source), typed_cell(source)
        is_own = code == [] or typed is not None or published.is_cell(source) or bool(_SHOWING.fullmatch(source))
        binds = set[str]().union(*map(slicing.binds, code or ()))
        needs = set[str]().union(*map(slicing.reads, code or ())) - binds
        is_set_up, is_live = bool(_SET_UP.match(source)), bool(_LIVE.search(source))
        is_plumbing = (is_own and _PLUMBING.match(source)) or (is_set_up and (is_own or at in done))
        hidden: Role = "box" if typed else "plumbing" if is_plumbing else ""
        if at not in done and not (is_own and needs <= known):
            made.roles.append("foreign" if not is_own else "plumbing" if hidden == "plumbing" else "waiting")
            made.left.append(at)
            known -= binds
            basics -= binds
            continue
        made.roles.append(hidden)
        known |= binds
        if is_set_up and is_own:
            basics |= binds
        # A cell of the user's is run again only to give its answer to a sheet that has just been opened anew.
        if code != [] and (at not in done or (is_live and (is_own or ".answer(" in source))):
            prepares = is_own and (is_set_up or isinstance(typed, OpeningCell))
            run = {"cell": at, "live": is_live or is_set_up, "binds": bool(binds), "prepares": prepares}
            # A demo stands late in its lesson, but need not wait for the examples before it.
            is_first = is_own and (is_set_up or (source.startswith("demos.") and not binds and needs <= basics))
            (first if is_first else made.runs).append(run)
    made.runs[:0] = first
    return made
