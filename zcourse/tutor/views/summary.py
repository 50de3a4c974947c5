"""The foot of a sheet: the score, exercise by exercise, and handing in."""

from __future__ import annotations

from collections.abc import Sequence

from zcourse.tutor.sheets import wording
from zcourse.tutor.views import handing
from zcourse.tutor.views.session import Session
from zcourse.tutor.views.tutor_view import TutorView
from zcourse.widgets.view import Event, State


def unsaved(session: Session) -> list[str]:
    """Where the stored page differs from what is on show."""
    saved = session.saved()
    if saved is None:
        return []
    differing = [] if session.has_numbers_of(saved) else ["il numero di matricola"]
    for key in session.sheet.exercises:
        texts = saved.texts.get(key, {})
        answers = session.forms[key].answers if key in session.forms else {}
        shown = {name: text for name, text in answers.items() if isinstance(text, str) and text.strip()}
        if key not in saved.computed and texts != shown:
            differing.append(f"l'esercizio {key}")
    return differing


class Summary(TutorView):
    """The table of a sheet's scores and its "Consegna" button, redrawn whenever the session changes."""

    module = "summary"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._review: State | None = None
        session.on_change.append(self._outdated)

    def _outdated(self) -> None:
        self._review = None
        self.changed()

    def state(self) -> State:
        session = self._session
        rows = [
            {
                "id": key,
                "title": (exercise := session.sheet.exercises[key]).title,
                "outcome": wording.outcome(verdict),
                "points": wording.earned(verdict, exercise, session.judging),
            }
            for key, verdict in session.verdicts.items()
        ]
        score = (
            session.mark
            if session.phase == "over"
            else f"{'Punteggio' if session.judging else 'Finora'}: {session.score}."
        )
        return {"rows": rows, "score": score, "phase": session.phase, "review": self._review}

    def receive(self, events: Sequence[Event]) -> None:
        session = self._session
        for event in events:
            if event["kind"] == "review":
                differing = ", ".join(unsaved(session))
                remark = f"nel file salvato è diverso {differing}: forse una cella è doppia, o in attesa"
                self._review = handing.review(session.sheet, session.desk, remarks=[remark] if differing else [])
            elif event["kind"] == "download":
                handing.give(self, session.sheet, session.desk)
            elif event["kind"] == "end":
                session.end()
        self.changed()
