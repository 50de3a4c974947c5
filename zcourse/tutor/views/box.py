"""The answer box: a view over the `sheet.answer(...)` call of one cell."""

from __future__ import annotations

from collections.abc import Sequence

from zcourse.tutor.notebook.cells import AnswerCell, typed_cell
from zcourse.tutor.sheets import wording
from zcourse.tutor.views.answer_form import AnswerForm
from zcourse.tutor.views.session import Session
from zcourse.tutor.views.tutor_view import TutorView
from zcourse.widgets.view import Event, State


class Box(TutorView):
    """The fields of one exercise. The browser writes what is typed into the cell; a cell of code gets no fields."""

    module = "box"

    def __init__(self, session: Session, form: AnswerForm, source: str) -> None:
        super().__init__()
        self._session, self._form, self._cell = session, form, None
        cell = typed_cell(source)
        if isinstance(cell, AnswerCell) and not form.problem.program and (template := cell.template(form.problem)):
            self._cell = {"source": source, "pieces": template.pieces, "slots": template.slots}
        session.on_change.append(self.changed)

    def state(self) -> State:
        session, exercise = self._session, self._form.problem.exercise
        earned = f"Esercizio: {wording.earned(self._form.verdict, exercise)}. " if session.judging else ""
        return {
            **self._form.state(helping=session.judging),
            "title": f"Risposta all'esercizio {exercise.id}",
            "cell": self._cell,
            "phase": session.phase,
            "score": f"{earned}Foglio: {session.score}.",
        }

    def receive(self, events: Sequence[Event]) -> None:
        for event in events:
            # Even as time runs out, the mark must follow what the browser has already put in the cell.
            self._form.take(event)
            if event["kind"] == "check" or (event["kind"] == "type" and self._session.phase == "over"):
                self._session.check(self._form)
        self.changed()
