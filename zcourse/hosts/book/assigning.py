"""What an instructor hands out: the notebooks of a sheet, or its printed papers."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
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


def _papers(sheet: Sheet, students: Mapping[str, str], number: int | None) -> dict[str, str]:
    """The papers for these students and `number` more, their worked key and their answers, as HTML by file name."""
    if number is not None and not 1 <= number <= MAX_PAPERS:
        raise ZCourseError(f"Il numero dei compiti deve essere tra 1 e {MAX_PAPERS}.")
    labels = {code: f"{name}, matricola {code}" if name else f"Matricola {code}" for code, name in students.items()}
    labels |= {f"C{k}": f"Compito C{k}" for k in range(1, (number or 0) + 1)}
    if not labels:
        return {}
    papers = [
        (
            label,
            (students[code], code) if code in students else ("", ""),
            [problem_of(sheet, key, code) for key in sheet.exercises],
        )
        for code, label in labels.items()
    ]
    render = partial(pages.render, intro=sheet.intro, papers=papers)
    return {
        f"{sheet.id}_compiti.html": render("papers", title=sheet.title, solved=False),
        f"{sheet.id}_chiave.html": render("papers", title=f"Chiave. {sheet.title}", solved=True),
        f"{sheet.id}_risposte.html": render("key", title=f"Risposte. {sheet.title}"),
    }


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
    folders = (paths[0].parent / EARLIER / str(k) for k in count(1))
    home = next(folder for folder in folders if not folder.exists())
    home.mkdir(parents=True)
    for path in paths:
        path.rename(home / path.name)
    return home


def vetted(sheet: Sheet) -> list[str]:
    """Refuse a sheet that a class must not get, and return the warnings on any other."""
    found = oversights(sheet)
    if any(oversight.is_grave for oversight in found):
        raise ZCourseError(f"{sheet.id}: " + "\n".join(oversight.text for oversight in found))
    proofread(sheet)
    return [f"Attenzione: {oversight.text}" for oversight in found]


def assign(
    sheet: Sheet, folder: Path, students: Mapping[str, str] | list[str], papers: int | None
) -> tuple[list[Path], list[str]]:
    """Write the student's notebook, its solution and any papers; return them, and what the instructor must know.

    `students` are matricole, with their names if they are known.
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
    files = _papers(sheet, students if isinstance(students, Mapping) else dict.fromkeys(students, ""), papers)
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
