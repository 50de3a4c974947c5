"""The Risolutore's page: a problem typed, how it reads, its questions, and a report of those that were opened."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from html import escape

from markupsafe import Markup

from zcourse.errors import ZCourseError
from zcourse.notation.writing.html import to_html
from zcourse.tutor import pages
from zcourse.tutor.answers import failures
from zcourse.tutor.past_papers.questions import ExamQuestion, Section, Worked, offered
from zcourse.tutor.past_papers.subject import Subject
from zcourse.tutor.views.fields import inline
from zcourse.tutor.views.tutor_view import TutorView
from zcourse.widgets.svg import picture
from zcourse.widgets.view import Event, State

EXAMPLES = {
    "Una sequenza": "x(n) = n (1/2)^n u(n) + 2^n u(-n-1)",
    "Una X(z)": "X(z) = z (z + 1)/((z - 1/2)(z + 2))",
    "Un'equazione": "y(n) = 5/6 y(n-1) - 1/6 y(n-2) + x(n)\nx(n) = u(n)\ny(-1) = 1, y(-2) = 0",
    "Più equazioni": "w(n) = x(n) + 0,5 w(n-1)\ny(n) = w(n) - w(n-2)",
    "Un anello": "G(z) = K/(z (z - 1/2))\nretroazione",
    "Ingresso e uscita": "x(n) = (1/2)^n u(n)\ny(n) = (1/3)^n u(n)",
}
_NOTICE = '<p class="zc-refusal notice">{}</p>'
_INVITATION = "Nel corso aperto in JupyterLab, qui scrivi il tuo problema e scegli le domande da svolgere."


def _html(worked: Worked) -> str:
    return "".join(
        to_html(section.markdown)
        + (_NOTICE.format(escape(section.refusal)) if section.refusal else "")
        + "".join(map(picture, section.scenes))
        for section in worked.sections
    )


class SolverView(TutorView):
    """A problem and its open questions. The browser keeps the text, and sends it again when the page is reopened."""

    module = "solver"

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self._typed: dict[str, dict[str, str]] = {}
        self._open: dict[str, tuple[Worked, str]] = {}
        self._is_given = bool(text)
        self._pose(text, None)

    def _pose(self, text: str, chosen: int | None) -> None:
        """Read a problem. The questions that were open stay so if only the ROC has changed."""
        kept = list(self._open) if chosen is not None else []
        self.text, self.error, self._open = text, "", {}
        self.subject: Subject | None = None
        self.questions: dict[str, ExamQuestion] = {}
        self._typed = self._typed if chosen is not None else {}
        try:
            self.subject = Subject(text, chosen) if text.strip() else None
        except ZCourseError as refusal:
            self.error = str(refusal)
        except Exception as error:
            self.error = failures.report(error)
        self.questions = offered(self.subject) if self.subject else {}
        for name in (name for name in kept if name in self.questions):
            self.work(name)

    def work(self, name: str, **typed: str) -> Worked:
        """Open a question, with these inputs besides those typed before."""
        if name not in self.questions:
            raise ZCourseError(
                self.error or f"La domanda «{name}» qui non c'è: scegli tra {', '.join(self.questions)}."
            )
        self._typed.setdefault(name, {}).update(typed)
        question = self.questions[name]
        try:
            worked = question.work(self._typed[name])
            html = _html(worked)
        except ZCourseError:
            raise
        except Exception as error:
            refusal = failures.report(error)
            html = _NOTICE.format(escape(refusal))
            worked = Worked(question.entry["title"], [Section(refusal=refusal)], [])
        self._open[name] = worked, html
        return worked

    @property
    def reading(self) -> list[str]:
        """How the problem was read, and what was taken for granted, in Markdown."""
        return [*self.subject.read, *self.subject.notes] if self.subject else []

    def report(self) -> str:
        """A page with the problem and each open question."""
        answers = [
            (self._open[name][0].title, Markup(self._open[name][1])) for name in self.questions if name in self._open
        ]
        return pages.render("solver", title="Risolutore", text=self.text, reading=self.reading, answers=answers)

    def _question(self, name: str, question: ExamQuestion) -> State:
        worked, html = self._open.get(name, (None, ""))
        inputs = question.inputs(self._typed.get(name, {}))
        return {
            "name": name,
            "group": question.entry["group"],
            "title": question.entry["title"],
            "inputs": [{**asdict(field), "options": list(field.options.items())} for field in inputs],
            "html": html,
            "method": worked.method if worked else "",
            "methods": list(worked.methods.items()) if worked else [],
        }

    def state(self) -> State:
        rings = self.subject.rings if self.subject else []
        return {
            "text": self.text,
            "isGiven": self._is_given,
            "examples": list(EXAMPLES.items()),
            "error": self.error,
            "reading": [inline(line) for line in self.reading],
            "rings": [f"{ring} (causale)" if ring.contains_infinity else str(ring) for ring in rings],
            "ring": self.subject.chosen if self.subject else None,
            "questions": [self._question(name, question) for name, question in self.questions.items()],
        }

    def receive(self, events: Sequence[Event]) -> None:
        for event in events:
            kind, name = event["kind"], event.get("name")
            if kind == "text":
                self._pose(str(event["value"]), None)
            elif kind == "ring":
                self._pose(self.text, max(0, int(event["value"])))
            elif kind == "report":
                self.tell({"report": event["value"]}, self.report().encode(errors="replace"))
            elif kind == "close":
                self._open.pop(str(name), None)
            elif name in self.questions:
                self.work(str(name), **{key: str(value) for key, value in event.get("value", {}).items()})
        self.changed()

    def still(self, with_picture: bool) -> tuple[State, State]:
        return {"text/plain": _INVITATION}, {}
