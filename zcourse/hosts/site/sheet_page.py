"""A sheet on the site. Its answers are in a notebook, as in JupyterLab, but no cell of it is ever run."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from html import escape

from zcourse.errors import ZCourseError
from zcourse.files import decode
from zcourse.hosts.jupyter.waking import with_matricola
from zcourse.hosts.site.shelf import WebDesk
from zcourse.tutor.answers.part import Mark
from zcourse.tutor.notebook.attempts import Code, attempts
from zcourse.tutor.notebook.cells import AnswerCell, OpeningCell, typed_cell
from zcourse.tutor.notebook.document import Notebook, code_cell, notebook, text_cell
from zcourse.tutor.notebook.finding import Work, read_work, text_of
from zcourse.tutor.notebook.worksheets import answer_cell, worksheet
from zcourse.tutor.progress import standing
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.format import Sheet, our_names, ours
from zcourse.tutor.sheets.packing import lettered_as, unpack
from zcourse.tutor.sheets.problem import Problem
from zcourse.tutor.sheets.variants import MATRICOLA, sitting_of
from zcourse.tutor.views.answer_form import illustrated
from zcourse.tutor.views.box import Box
from zcourse.tutor.views.handing import file_name
from zcourse.tutor.views.heading import Heading
from zcourse.tutor.views.session import Session
from zcourse.tutor.views.summary import Summary
from zcourse.widgets.view import View

ASSIGNED = "compiti"
"""The folder of the instructor's own sheets."""
Block = str | tuple[View, int | None]
"""HTML, or a view with the index of the cell that it writes."""

_MAX_STORED = 300_000
_PROGRAM = (
    "Questo esercizio chiede un programma, e per eseguirlo serve JupyterLab. "
    "Scarica il foglio con «Consegna» e aprilo lì: ci ritrovi le altre risposte."
)
_IN_CODE = "Questa risposta è stata scritta in Python: resta nel foglio com'è, e si cambia in JupyterLab."
_DAMAGED = "Le risposte salvate in questo browser non si leggono, e il foglio riparte vuoto. Ne trovi una copia in {}."


def _notice(text: str) -> str:
    return f'<p class="notice">{escape(text)}</p>'


def _text(made: Notebook) -> str:
    return json.dumps(made, indent=1)


def _brought(data: bytes) -> Notebook:
    """The cells of anyone's notebook, without outputs and pictures."""
    try:
        found = json.loads(decode(data)[0])
        cells = [(code_cell if cell["cell_type"] == "code" else text_cell)(text_of(cell)) for cell in found["cells"]]
        stamp = found.get("metadata", {}).get("zcourse", {})
        return notebook(cells, {key: str(stamp[key]) for key in ("sheet", "revision") if key in stamp})
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise ZCourseError(
            "Questo file non è un notebook, oppure è danneggiato: scegli il file .ipynb scaricato con «Consegna»."
        ) from None


class Sheets:
    """`assigned` holds the blank notebook of each of the instructor's sheets, by id."""

    def __init__(self, desk: WebDesk, assigned: Mapping[str, Notebook]) -> None:
        self._desk, self._assigned = desk, assigned
        folder, _, name = desk.page.removesuffix(".ipynb").partition("/")
        self._name, self._is_assigned = name, folder == ASSIGNED

    def _sheet(self, stored: Notebook, work: Work) -> tuple[Sheet, str]:
        """The sheet and its revision. A packed sheet holds code, so of a stored one only the lettering is taken."""
        if not self._is_assigned:
            sheet = standing.as_stored(ours(self._name), stored)
            return sheet, sheet.revision
        own = read_work(self._assigned[self._name])
        return lettered_as(unpack(own.packed, self._name), work.packed), own.revision

    def _blank(self) -> Notebook:
        made = self._assigned[self._name] if self._is_assigned else worksheet(ours(self._name), solved=False)
        copy: Notebook = json.loads(_text(made))
        for cell in copy["cells"]:
            if cell["cell_type"] == "code" and isinstance(typed := typed_cell(cell["source"]), OpeningCell):
                cell["source"] = typed.with_matricola(self._desk.memory.read().matricola)
        return copy

    def _completed(self, stored: Notebook, sheet: Sheet, work: Work) -> Notebook:
        """With the index's matricola if it is due one, and a cell for each answer that has none."""
        code = [cell for cell in stored["cells"] if cell["cell_type"] == "code"]
        due = with_matricola([cell["source"] for cell in code], f"exercises/{sheet.id}.ipynb", self._desk.memory.read())
        for cell, source in zip(code, due, strict=True):
            cell["source"] = source
        lacking = [key for key, each in sheet.exercises.items() if key not in work.calls and each.kind != "program"]
        added = [answer_cell(Session(sheet, work.matricola, self._desk).problem(key), solved=False) for key in lacking]
        return {**stored, "cells": notebook([*stored["cells"], *added], {})["cells"]} if added else stored

    def blocks(self) -> Iterator[Block]:
        """This page's sheet, from its heading to its summary."""
        desk, page = self._desk, self._desk.page
        desk.blank = _text(self._blank())
        if (saved := desk.saved()) is None:
            yield _notice(_DAMAGED.format(desk.keep(f"{self._name}_illeggibile", desk.shelf.files[page].encode())))
            desk.shelf.write(page, desk.blank)
        stored = saved[1] if saved else json.loads(desk.blank)
        work = read_work(stored)
        sheet, revision = self._sheet(stored, work)
        if saved and (stored := self._completed(stored, sheet, work)) != json.loads(saved[0]):
            desk.shelf.write(page, _text(stored))
            work = read_work(stored)
        typed = {
            at: typed_cell(cell["source"]) for at, cell in enumerate(stored["cells"]) if cell["cell_type"] == "code"
        }
        openings = [cell.source for cell in typed.values() if isinstance(cell, OpeningCell)]
        session = Session(sheet, work.matricola, desk, live=True)
        exercises: list[Block] = []
        for key, exercise in sheet.exercises.items() if session.phase != "waiting" else ():
            problem = session.problem(key)
            cells = {at: cell for at, cell in typed.items() if isinstance(cell, AnswerCell) and cell.exercise == key}
            question = illustrated(problem.question, problem.task.exhibit)
            exercises += [f'<div class="question"><h2>{escape(wording.heading(exercise))}</h2>{question}</div>']
            exercises += [_notice(_PROGRAM)] if problem.program else self._box(session, problem, work, cells)
        yield Heading(session, openings[-1] if openings else "", work.revision not in ("", revision)), None
        yield from [*exercises, "<h2>Riepilogo</h2>", (Summary(session), None)] if exercises else ()

    @staticmethod
    def _box(session: Session, problem: Problem, work: Work, cells: Mapping[int, AnswerCell]) -> list[Block]:
        """The answer that the grader would take. Its box writes only where no other call could outweigh it."""
        last = [{}, *attempts(work, problem)][-1]
        answers = {name: Mark("pending") if isinstance(each, Code) else each for name, each in last.items()}
        form = session.answer(problem, answers)
        calls = (work.coded or work).calls.get(problem.exercise.id, [])
        if cells and len(cells) == len(calls) and cells[at := max(cells)].template(problem):
            return [(Box(session, form, cells[at].source), at)]
        return [_notice(_IN_CODE), (Box(session, form, ""), None)]

    def take(self, data: bytes) -> tuple[str, str]:
        """Store a notebook that the student brings, and return its page and what to say. Nothing is overwritten."""
        desk, made = self._desk, _brought(data)
        work, text = read_work(made), _text(made)
        if not work.sheet or not work.calls:
            raise ZCourseError("Questo notebook non è un foglio di esercizi del corso.")
        if work.sheet not in (self._assigned if work.packed else our_names()):
            raise ZCourseError(f"Il foglio «{work.sheet[:60]}» non è su questo sito: aprilo in JupyterLab.")
        if work.shows_solutions:
            raise ZCourseError("Questo è il notebook delle soluzioni, e non contiene risposte tue.")
        if len(text) > _MAX_STORED:
            raise ZCourseError("Questo notebook è troppo grande per restare nel browser: aprilo in JupyterLab.")
        page, said = f"{ASSIGNED if work.packed else 'exercises'}/{work.sheet}.ipynb", "Ho caricato il foglio."
        if before := desk.shelf.files.get(page):
            saved = desk.saved(page)
            if not saved or [cell["source"] for cell in saved[1]["cells"]] != [
                cell["source"] for cell in made["cells"]
            ]:
                name = file_name(work.sheet, read_work(saved[1]).matricola if saved else "")
                said += f" Quello che c'era prima è in {desk.keep(name, before.encode(errors='replace'))}."
        desk.shelf.write(page, text)
        with desk.memory.editing() as progress:
            if not progress.matricola and MATRICOLA.fullmatch(matricola := sitting_of(work.matricola)[0]):
                progress.enrol(matricola)
        return page, said
