"""What an instructor hands out: the notebooks of a sheet, or its printed papers."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.files import write_whole
from zcourse.hosts.jupyter import notebooks
from zcourse.tutor import pages
from zcourse.tutor.notebook.document import Notebook, with_ids
from zcourse.tutor.notebook.finding import read_work
from zcourse.tutor.notebook.worksheets import worksheet
from zcourse.tutor.sheets.format import Sheet
from zcourse.tutor.sheets.instances import problem_of, proofread
from zcourse.tutor.sheets.lint import oversights
from zcourse.tutor.sheets.packing import lettered_as

MAX_PAPERS = 2000
EARLIER = "precedenti"


def _papers(sheet: Sheet, matricole: list[str], number: int | None) -> Iterator[tuple[str, str]]:
    if number is not None and not 1 <= number <= MAX_PAPERS:
        raise ZCourseError(f"Il numero dei compiti deve essere tra 1 e {MAX_PAPERS}.")
    labels = {each: f"Matricola {each}" for each in matricole} | {
        f"C{k}": f"Compito C{k}" for k in range(1, (number or 0) + 1)
    }
    papers = [(label, [problem_of(sheet, key, code) for key in sheet.exercises]) for code, label in labels.items()]
    for name, solved in (("compiti", False), ("chiave", True)) if papers else ():
        title = "Chiave. " * solved + sheet.title
        yield (
            f"{sheet.id}_{name}.html",
            pages.render("papers", title=title, intro=sheet.intro, papers=papers, solved=solved),
        )
    if papers:
        yield f"{sheet.id}_risposte.html", pages.render("key", title=f"Risposte. {sheet.title}", papers=papers)


def _is_untouched(path: Path) -> bool:
    """Whether a notebook is still as it was made: each cell's id is a digest of its source."""
    try:
        cells = Notebook.load(path.read_bytes()).cells
        return cells == with_ids(cells)
    except ValueError:
        return False


def _packed_in(path: Path) -> str:
    """The sheet that an earlier notebook carries, if there is one."""
    try:
        return read_work(Notebook.load(path.read_bytes())).packed
    except (OSError, ValueError):
        return ""


def _set_aside(paths: list[Path]) -> Path:
    """Move files to a new folder beside them."""
    home = next(each for k in count(1) if not (each := paths[0].parent / EARLIER / str(k)).exists())
    home.mkdir(parents=True)
    for path in paths:
        path.rename(home / path.name)
    return home


def vetted(sheet: Sheet) -> list[str]:
    """Refuse a sheet that a class must not get, and return the warnings on any other."""
    found = oversights(sheet)
    if any(each.is_grave for each in found):
        raise ZCourseError(f"{sheet.id}: " + "\n".join(each.text for each in found))
    proofread(sheet)
    return [f"Attenzione: {each.text}" for each in found]


def assign(sheet: Sheet, folder: Path, matricole: list[str], papers: int | None) -> tuple[list[Path], list[str]]:
    """Write the student's notebook, its solution and any papers; return them, and what the instructor must know.

    Nothing is written unless all of it can be, and what an earlier call wrote is kept.
    """
    notes = vetted(sheet)
    names = {f"{sheet.id}.ipynb": False, f"{sheet.id}_soluzioni.ipynb": True}
    for name in names:
        if (folder / name).exists() and not _is_untouched(folder / name):
            raise ZCourseError(
                f"{folder / name} è stato modificato e non lo sovrascrivo: spostalo, o scegli un'altra cartella."
            )
    sheet = lettered_as(sheet, _packed_in(folder / f"{sheet.id}.ipynb"))
    files = dict(_papers(sheet, matricole, papers))
    for name, solved in names.items():
        files[name] = notebooks.text(notebooks.executed(worksheet(sheet, solved, embedded=True), name))
    present = [folder / name for name in files if (folder / name).exists()]
    if any(path.read_bytes() != files[path.name].encode(errors="replace") for path in present):
        # The papers and their keys go together, even those that this call does not write again.
        printed = (folder / f"{sheet.id}_{name}.html" for name in ("compiti", "chiave", "risposte"))
        home = _set_aside([*dict.fromkeys([*present, *filter(Path.exists, printed)])])
        notes.append(f"I file della volta scorsa, con la loro chiave, sono ora in {home}.")
    for name, text in files.items():
        write_whole(folder / name, text)
    return [folder / name for name in sorted(files)], notes
