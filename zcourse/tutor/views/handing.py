"""Handing in: what the stored notebook lacks, and the name that it is given."""

from __future__ import annotations

import re
from collections.abc import Sequence

from zcourse.tutor.progress import standing
from zcourse.tutor.sheets.format import Sheet
from zcourse.tutor.views.desk import Desk
from zcourse.widgets.view import State, View


def file_name(sheet: str, matricola: str) -> str:
    """A name that tells a sheet from the lesson of the same name, and one student's from another's."""
    return re.sub(r"[^A-Za-z0-9_.-]+", "-", f"consegna_{sheet}_{matricola or 'senza matricola'}")[:150] + ".ipynb"


def review(sheet: Sheet, desk: Desk, page: str = "", remarks: Sequence[str] = ()) -> State:
    """What to tell the student before giving the file."""
    stored, about = desk.saved(page), {"sheet": sheet.id, "title": sheet.title}
    if stored is None:
        return {**about, "missing": ["non trovo il file salvato, o non si legge: apri il foglio e salvalo"]}
    sheet = standing.as_stored(sheet, stored.notebook)
    found = standing.standing(sheet, stored.notebook, desk.memory.read())
    missing = standing.missing(found.matricola, standing.completed(sheet, found.verdicts))
    programs = [
        key for key, exercise in sheet.exercises.items() if exercise.kind == "program" and key not in found.verdicts
    ]
    if programs and not desk.runs_code:
        missing.append(f"serve JupyterLab per: {', '.join(programs)}")
    return {**about, "missing": [*missing, *remarks], "file": file_name(sheet.id, found.matricola)}


def give(view: View, sheet: Sheet, desk: Desk, page: str = "") -> None:
    """Send the stored notebook to the browser, byte for byte."""
    if stored := desk.saved(page):
        view.tell({"download": review(sheet, desk, page)["file"]}, stored.data)
