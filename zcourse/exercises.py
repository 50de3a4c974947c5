"""What the sheets, the lessons and the index call."""

from __future__ import annotations

from zcourse.hosts.jupyter import calls
from zcourse.hosts.jupyter.calls import Drill, OpenSheet, Page, Solver, home
from zcourse.tutor.sheets.format import ours
from zcourse.tutor.sheets.packing import unpack
from zcourse.tutor.sheets.trials import trial

__all__ = ["home", "open_sheet", "practice", "solver", "try_it"]


def open_sheet(name: str, matricola: object = "", revision: str = "", data: str = "") -> OpenSheet:
    """A sheet of the course, or the one that an instructor's notebook carries as `data`, with a student's numbers."""
    sheet = unpack(data, name) if data else ours(name, revision)
    return OpenSheet(sheet, matricola, outdated=not data and revision not in ("", sheet.revision))


def practice(
    kind: str | None = None, tier: str | None = None, seed: int | None = None, lesson: int | None = None
) -> Drill:
    """A new random problem of a kind and a tier, from the lessons reached: those up to `lesson`, if it is given."""
    return Drill(kind, tier, seed, lesson)


def solver(problem: str = "") -> Solver:
    """The Risolutore, empty or with the text of a problem: a sequence, an X(z) or equations, as printed."""
    return Solver(str(problem))


def try_it(number: str) -> Page:
    """A lesson's "Prova tu", such as "9.2": a question with its answer box, which counts for nothing."""
    return calls.trial(trial(str(number)))
