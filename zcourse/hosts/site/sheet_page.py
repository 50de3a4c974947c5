"""A sheet on the site. Its answers are in a notebook, as in JupyterLab, but no cell of it is ever run."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from html import escape

from zcourse.errors import ZCourseError
from zcourse.hosts.jupyter.waking import with_matricola
from zcourse.hosts.site.shelf import WebDesk
from zcourse.tutor.answers.part import Mark
from zcourse.tutor.notebook.attempts import Code, attempts, revision_for
from zcourse.tutor.notebook.cells import AnswerCell, OpeningCell, TypedCell, set_matricola, typed_cell
from zcourse.tutor.notebook.document import Json, Notebook, code_cell, text_cell, with_ids
from zcourse.tutor.notebook.finding import Work, read_work
from zcourse.tutor.notebook.worksheets import answer_cell, worksheet
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.format import Sheet, our_names, ours
from zcourse.tutor.sheets.instances import problem_of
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


def _brought(data: bytes) -> Notebook:
    """Read anyone's notebook, leaving out its outputs and pictures."""
    try:
        found = Notebook.load(data)
    except ValueError:
        raise ZCourseError(
            "Questo file non è un notebook, oppure è danneggiato: scegli il file .ipynb scaricato con «Consegna»."
        ) from None
    cells = [code_cell(cell.text) if cell.cell_type == "code" else text_cell(cell.text) for cell in found.cells]
    return Notebook.new(cells, {key: str(found.stamp[key]) for key in ("sheet", "revision") if key in found.stamp})


class Sheets:
    """The sheets of the site, from one page. `assigned` holds the blank notebook of each of the instructor's, by id."""

    def __init__(self, desk: WebDesk, assigned: Mapping[str, Json]) -> None:
        self._desk, self._assigned = desk, assigned
        folder, _, name = desk.page.removesuffix(".ipynb").partition("/")
        self._name, self._is_assigned = name, folder == ASSIGNED

    def _blank(self) -> Notebook:
        """This page's notebook as it is handed out."""
        if self._is_assigned:
            return Notebook.from_json(self._assigned[self._name])
        return worksheet(ours(self._name), solved=False)

    def _sheet(self, work: Work) -> tuple[Sheet, str]:
        """The sheet and its revision. A packed sheet holds code, so of a stored one only the lettering is taken."""
        if not self._is_assigned:
            sheet = revision_for(work, self._name)
            return sheet, sheet.revision
        own = read_work(self._blank())
        return lettered_as(unpack(own.packed, self._name), work.packed), own.revision

    def _complete(self, stored: Notebook, sheet: Sheet, work: Work) -> None:
        """Give a notebook the index's matricola, if it is due one, and a cell for each answer that has none."""
        due = with_matricola(stored.code, f"exercises/{sheet.id}.ipynb", self._desk.memory.read())
        for cell, source in zip(stored.code_cells, due, strict=True):
            cell.source = source
        added = [
            answer_cell(problem_of(sheet, key, work.matricola), solved=False)
            for key, exercise in sheet.exercises.items()
            if key not in work.calls and exercise.kind != "program"
        ]
        if added:
            stored.cells = with_ids([*stored.cells, *added])

    def blocks(self) -> Iterator[Block]:
        """This page's sheet, from its heading to its summary."""
        desk, blank = self._desk, self._blank()
        set_matricola(blank, desk.memory.read().matricola)
        desk.blank = blank.dumps()
        saved = desk.saved()
        if saved is None:
            yield _notice(_DAMAGED.format(desk.keep(f"{self._name}_illeggibile", desk.store.read(desk.page))))
            desk.store.write(desk.page, desk.blank.encode())
        stored = saved.notebook if saved else blank
        work = read_work(stored)
        sheet, revision = self._sheet(work)
        if saved:
            self._complete(stored, sheet, work)
            if stored.as_json() != json.loads(saved.data):
                desk.store.write(desk.page, stored.dumps().encode())
                work = read_work(stored)
        session = Session(sheet, work.matricola, desk, live=True)
        typed = {at: typed_cell(cell.source) for at, cell in enumerate(stored.cells) if cell.cell_type == "code"}
        openings = [cell.source for cell in typed.values() if isinstance(cell, OpeningCell)]
        # The boxes give the session its answers, and the heading shows their score.
        exercises = [] if session.phase == "waiting" else list(self._exercises(session, work, typed))
        yield Heading(session, openings[-1] if openings else "", work.revision not in ("", revision)), None
        if exercises:
            yield from [*exercises, "<h2>Riepilogo</h2>", (Summary(session), None)]

    def _exercises(self, session: Session, work: Work, typed: Mapping[int, TypedCell | None]) -> Iterator[Block]:
        """Each question, and its box. `typed` has the code cells, by their index in the notebook."""
        for key, exercise in session.sheet.exercises.items():
            problem = session.problem(key)
            question = illustrated(problem.question, problem.task.exhibit)
            yield f'<div class="question"><h2>{escape(wording.heading(exercise))}</h2>{question}</div>'
            if problem.program:
                yield _notice(_PROGRAM)
                continue
            cells = {at: cell for at, cell in typed.items() if isinstance(cell, AnswerCell) and cell.exercise == key}
            yield from self._box(session, problem, work, cells)

    @staticmethod
    def _box(session: Session, problem: Problem, work: Work, cells: Mapping[int, AnswerCell]) -> list[Block]:
        """A box with the answer that the grader would take. It writes only where no other call could outweigh it."""
        last = [{}, *attempts(work, problem)][-1]
        answers = {name: Mark("pending") if isinstance(given, Code) else given for name, given in last.items()}
        form = session.answer(problem, answers)
        calls = (work.coded or work).calls.get(problem.exercise.id, [])
        at = max(cells, default=0)
        if cells and len(cells) == len(calls) and cells[at].template(problem):
            return [(Box(session, form, cells[at].source), at)]
        return [_notice(_IN_CODE), (Box(session, form, ""), None)]

    def take(self, data: bytes) -> tuple[str, str]:
        """Store a notebook that the student brings, and return its page and what to say. Nothing is overwritten."""
        desk, made = self._desk, _brought(data)
        work, text = read_work(made), made.dumps()
        if not work.sheet or not work.calls:
            raise ZCourseError("Questo notebook non è un foglio di esercizi del corso.")
        if work.sheet not in (self._assigned if work.packed else our_names()):
            raise ZCourseError(f"Il foglio «{work.sheet[:60]}» non è su questo sito: aprilo in JupyterLab.")
        if work.shows_solutions:
            raise ZCourseError("Questo è il notebook delle soluzioni, e non contiene risposte tue.")
        if len(text) > _MAX_STORED:
            raise ZCourseError("Questo notebook è troppo grande per restare nel browser: aprilo in JupyterLab.")
        page, said = f"{ASSIGNED if work.packed else 'exercises'}/{work.sheet}.ipynb", "Ho caricato il foglio."
        if desk.store.has(page):
            said += self._keep_replaced(page, work.sheet, made)
        desk.store.write(page, text.encode())
        matricola = sitting_of(work.matricola)[0]
        with desk.memory.editing() as progress:
            if not progress.matricola and MATRICOLA.fullmatch(matricola):
                progress.enrol(matricola)
        return page, said

    def _keep_replaced(self, page: str, sheet: str, new: Notebook) -> str:
        """Keep a copy of a stored page, unless the `new` one has the same cells, and tell the student where it is."""
        saved = self._desk.saved(page)
        before = saved.notebook if saved else Notebook()
        if [cell.source for cell in before.cells] == [cell.source for cell in new.cells]:
            return ""
        place = self._desk.keep(file_name(sheet, read_work(before).matricola), self._desk.store.read(page))
        return f" Quello che c'era prima è in {place}."
