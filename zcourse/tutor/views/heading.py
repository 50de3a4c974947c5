"""The head of a sheet: whose numbers it has, its score, and the clock of a mock exam."""

from __future__ import annotations

import re
import time
from collections.abc import Sequence

from zcourse.errors import ZCourseError
from zcourse.files import cause
from zcourse.tutor.notebook.cells import AnswerCell, OpeningCell, typed_cell
from zcourse.tutor.sheets.variants import MATRICOLA, normal_matricola, sitting_of
from zcourse.tutor.views.handing import file_name
from zcourse.tutor.views.session import Session
from zcourse.tutor.views.tutor_view import TutorView
from zcourse.widgets.view import Event, State

OUTDATED = "Il foglio è cambiato dopo la creazione di questo notebook: rileggi i testi."


def entered_matricola(text: str) -> str:
    """What a student typed as a matricola, without its spaces."""
    matricola = re.sub(r"\s+", "", text)
    if not MATRICOLA.fullmatch(matricola):
        raise ZCourseError(
            "Questa non sembra una matricola: scrivi le cifre, e le lettere se ne ha, come sul libretto."
        )
    return matricola


class Heading(TutorView):
    """The matricola, the score and the clock. For new numbers it has the host rewrite cells and run the page again."""

    module = "heading"

    def __init__(self, session: Session, source: str, outdated: bool) -> None:
        super().__init__()
        self._session, self._outdated = session, outdated
        self._cell = cell if isinstance(cell := typed_cell(source), OpeningCell) else None
        self._errors: dict[str, str] = {}
        session.on_change.append(self.changed)

    def state(self) -> State:
        session = self._session
        matricola = sitting_of(session.matricola)[0]
        known = session.desk.memory.read().matricola
        notices = [OUTDATED if self._outdated else "", session.desk.memory.trouble]
        if session.is_own and known and normal_matricola(known) != normal_matricola(matricola):
            notices.append(f"Nell'indice la tua matricola è {known}, ma questo foglio non ha quei numeri.")
        return {
            "matricola": matricola,
            "suggested": known,
            "editable": self._cell is not None and session.phase in ("open", "waiting"),
            "answered": any(not verdict.is_all("blank") for verdict in session.verdicts.values()),
            "score": session.score,
            "notices": list(filter(None, notices)),
            "error": self._errors.get("matricola", ""),
            "trouble": self._errors.get("again", ""),
            "covers": self._cell is not None,
            "phase": session.phase,
            "solving": session.desk.shows_solutions,
            "minutes": session.sheet.minutes,
            "again": self._cell is not None and session.is_own and bool(session.sheet.minutes),
            "secondsLeft": max(0, session.deadline - time.time()),
            "mark": session.mark if session.phase == "over" else "",
        }

    def receive(self, events: Sequence[Event]) -> None:
        self._session.look_at_clock()
        for event in events:
            self._errors.pop(event["kind"], None)
            try:
                self._take(event)
            except ZCourseError as refusal:
                self._errors[event["kind"]] = str(refusal)
        self.changed()

    def _take(self, event: Event) -> None:
        if event["kind"] == "matricola":
            self._enrol(entered_matricola(event["value"]))
        elif event["kind"] == "begin":
            self._session.begin(timed=bool(event["value"]))
            self.tell({"rewrite": []})
        elif event["kind"] == "end":
            self._session.end()
        elif event["kind"] == "again":
            self._again()

    def _enrol(self, matricola: str) -> None:
        session = self._session
        if self._cell is None:
            return
        if session.is_own:
            with session.desk.memory.editing() as progress:
                if progress.matricola in ("", sitting_of(session.matricola)[0]):
                    progress.enrol(matricola)
        self.tell({"rewrite": [[self._cell.source, self._cell.with_matricola(matricola)]]})

    def _again(self) -> None:
        """Clear the answers for another sitting, once a copy of them is safe."""
        session, stored = self._session, self._session.desk.saved()
        if stored is None or self._cell is None:
            raise ZCourseError("Non trovo il file salvato: salva il foglio e riprova.")
        try:
            place = session.desk.keep(file_name(session.sheet.id, session.matricola), stored.data)
        except OSError as error:
            raise ZCourseError(
                f"Non riesco a conservare le tue risposte, perciò le lascio qui: {cause(error)}."
            ) from None
        edits = [[self._cell.source, self._cell.with_matricola(session.next_sitting())]]
        for cell in map(typed_cell, stored.notebook.code):
            if isinstance(cell, AnswerCell) and cell.exercise in session.sheet.exercises:
                template = cell.template(session.problem(cell.exercise))
                edits += [[cell.source, template.filled({})]] if template else []
        self.tell({"rewrite": edits, "notice": f"Le risposte di prima sono in {place}."})
