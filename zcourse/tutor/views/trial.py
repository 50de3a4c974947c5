"""A lesson's "Prova tu": one question with its answer box. Nothing of it is recorded."""

from __future__ import annotations

from collections.abc import Sequence

from zcourse.tutor.sheets.problem import Problem
from zcourse.tutor.views.answer_form import AnswerForm, illustrated
from zcourse.tutor.views.tutor_view import TutorView
from zcourse.widgets.view import Event, State


class TrialView(TutorView):
    """One question, with verdicts, hints and a solution as in a sheet. `text` is what a saved notebook keeps of it."""

    module = "trial"

    def __init__(self, problem: Problem, text: str = "") -> None:
        super().__init__()
        self._form, self._text = AnswerForm(problem), text
        self._question = illustrated(problem.question, problem.task.exhibit)

    def state(self) -> State:
        title = f"Prova tu {self._form.problem.exercise.id}"
        return {**self._form.state(helping=True), "title": title, "question": self._question, "score": ""}

    def still(self, with_picture: bool) -> tuple[State, State]:
        return {"text/markdown": self._text}, {}

    def receive(self, events: Sequence[Event]) -> None:
        for event in events:
            if event["kind"] == "check":
                self._form.check()
            else:
                self._form.take(event)
        self.changed()
