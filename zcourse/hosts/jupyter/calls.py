"""What the cells of a sheet call. On a live page they show views; anywhere else, Markdown."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from IPython.display import display

from zcourse.errors import ZCourseError
from zcourse.hosts.jupyter import cell_errors, kernel
from zcourse.notation.writing.html import literal
from zcourse.tutor.answers.harness import as_answer
from zcourse.tutor.notebook.cells import typed_cell
from zcourse.tutor.progress import drills, standing
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.format import Sheet
from zcourse.tutor.sheets.problem import Problem
from zcourse.tutor.views.answer_form import AnswerForm, collected
from zcourse.tutor.views.box import Box
from zcourse.tutor.views.drill import DrillView
from zcourse.tutor.views.heading import OUTDATED, Heading
from zcourse.tutor.views.home import Home
from zcourse.tutor.views.session import Session
from zcourse.tutor.views.solver import SolverView
from zcourse.tutor.views.summary import Summary, unsaved
from zcourse.tutor.views.trial import TrialView
from zcourse.widgets import request
from zcourse.widgets.live import Live
from zcourse.widgets.view import State, View

_NOT_BEGUN = "*Il testo compare quando cominci la prova.*"


@dataclass(frozen=True, repr=False)
class Page:
    """Markdown for a notebook's output, and the view that takes its place on a live page."""

    markdown: str
    view: Callable[[], View] | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        return self.markdown

    def _repr_markdown_(self) -> str:
        return self.markdown

    def _repr_mimebundle_(self, **options: Any) -> tuple[State, State]:
        if self.view is None or not kernel.desk().live:
            return {}, {}
        return Live(self.view())._repr_mimebundle_(**options)


@dataclass(frozen=True, repr=False)
class Outcome(Page):
    """The verdict on an answer."""

    status: str = "blank"
    """right, partial, wrong, unreadable or blank; read, where verdicts are withheld; failed, on an error of ours."""
    points: float = 0
    maximum: float = 0
    mistakes: list[str] = field(default_factory=list)
    """The causes named and the faults located."""


def _outcome(form: AnswerForm, text: str, view: Callable[[], View] | None = None) -> Outcome:
    found = form.verdict
    return Outcome(text, view, found.status, found.points, form.problem.exercise.points, found.mistakes)


@dataclass(frozen=True, repr=False)
class Working(Page):
    """The verdicts on a student's steps."""

    statuses: list[str] = field(default_factory=list)
    """One for each line that is not empty."""


def _working(problem: Problem, text: object) -> Working:
    lines = problem.check_working("\n".join(map(as_answer, text if isinstance(text, list | tuple) else [text])))
    return Working(wording.working(lines), None, [line.status for line in lines])


class OpenSheet:
    """One student's sheet."""

    def __init__(self, sheet: Sheet, matricola: object, outdated: bool = False) -> None:
        self.matricola = "" if matricola is None else str(matricola).strip()
        self._desk, self._outdated = kernel.desk(), outdated
        self._session = Session(sheet, self.matricola, self._desk, live=self._desk.live)
        cell_errors.explain()

    @property
    def score(self) -> float:
        """The points earned so far; 0 if the sheet gives no verdicts."""
        return self._session.points

    def statement(self, exercise: str) -> None:
        """Show the question with this student's numbers, and its hints."""
        session, problem, live = self._session, self._session.problem(exercise), self._desk.live
        if session.phase == "waiting":
            display(Page(_NOT_BEGUN))
            return
        display(Page(problem.question if live else problem.statement))
        if problem.task.exhibit:
            display(problem.task.exhibit)
        if session.judging and problem.hints and not live:
            display(Page(wording.hints(problem)))

    def answer(self, exercise: str, /, *values: object, **parts: object) -> Outcome:
        """Record an answer, and show how it was read and judged."""
        session, problem, source = self._session, self._session.problem(exercise), request.running_cell()
        form = session.answer(problem, collected(problem, values, parts), "" if typed_cell(source) else source)
        found = form.verdict
        earned = f"\n\nPunti: {wording.earned(found, problem.exercise)}."
        text = wording.verdict(problem, found) + earned * (session.judging and not found.is_all("blank"))
        return _outcome(form, text, lambda: Box(session, form, source))

    def check_working(self, exercise: str, working: str) -> Working:
        """Check one's own steps, a line each. They earn no points."""
        if not self._session.judging:
            raise ZCourseError("In questo foglio i passaggi non vengono controllati.")
        return _working(self._session.problem(exercise), working)

    def solution(self, exercise: str) -> None:
        """Show the worked solution of this student's variant."""
        if not self._session.judging:
            raise ZCourseError("In questo foglio le soluzioni arrivano solo con la correzione.")
        problem = self._session.problem(exercise)
        display(Page(problem.solution))
        if figure := problem.figure():
            display(figure)

    def summary(self, handing_in: bool = True) -> Page:
        """The score and, for who is `handing_in`, what is missing."""
        session = self._session
        table = wording.summary(session.sheet, session.verdicts, session.judging)
        if not handing_in:
            return Page(table)
        todo = standing.missing(self.matricola, session.verdicts)
        if differing := unsaved(session):
            todo.append(
                "salva il notebook ed eseguilo di nuovo dall'inizio: "
                f"nel file salvato è diverso {literal(', '.join(differing))}"
            )
        closing = (
            "Prima di consegnare:\n\n" + "\n".join(f"- {line}" for line in todo)
            if todo
            else "Non manca nulla: salva il notebook e consegnalo."
        )
        return Page(f"{table}\n\n{closing}", lambda: Summary(session))

    def __repr__(self) -> str:
        if self.matricola:
            text = (
                f"I numeri di questo foglio sono quelli della matricola {literal(self.matricola)}. "
                "Esegui tutte le celle per aggiornare i testi."
            )
        else:
            text = "Senza matricola vedi la variante predefinita, quella svolta nelle soluzioni."
        return text + f" **{OUTDATED}**" * self._outdated

    _repr_markdown_ = __repr__

    def _repr_mimebundle_(self, **options: Any) -> tuple[State, State]:
        page = Page(repr(self), lambda: Heading(self._session, request.running_cell(), self._outdated))
        return page._repr_mimebundle_(**options)


def _reached(lesson: int | None) -> list[int] | None:
    """The lessons that a drill may draw on: up to the one named, or to this page's; else those seen, if known."""
    desk, lessons = kernel.desk(), sorted(set(drills.lessons().values()))
    if lesson is not None and lesson not in lessons:
        raise ZCourseError(f"Le lezioni con esercizi vanno da {lessons[0]} a {lessons[-1]}.")
    number = desk.page.partition("/")[2][:2]
    if last := lesson or (int(number) if number.isdecimal() else 0):
        return [each for each in lessons if each <= last]
    return desk.memory.read().lessons or None


class Drill:
    """A random problem. Use its boxes and buttons, or call `answer`, `solution` and `next`."""

    def __init__(self, kind: str | None, tier: str | None, seed: int | None, lesson: int | None = None) -> None:
        exercises = drills.within(_reached(lesson))
        if not drills.narrowed(exercises, kind, tier):
            if lesson:
                raise ZCourseError(f"Fino alla lezione {lesson} non ci sono problemi del tipo «{kind}».")
            exercises = drills.within(None)
        chosen = {"kind": kind or "", "tier": tier or "", "lesson": str(lesson) if lesson and not kind else ""}
        self._view = DrillView(exercises, kernel.desk(), chosen, seed)

    @property
    def statement(self) -> Page:
        """The current question."""
        return Page(self._view.form.problem.statement)

    def next(self) -> None:
        """Draw another problem."""
        self._view.next()

    def answer(self, *values: object, **parts: object) -> Outcome:
        """Check an answer to the current problem."""
        form = self._view.form
        self._view.check(collected(form.problem, values, parts))
        return _outcome(form, wording.verdict(form.problem, form.verdict))

    def check_working(self, working: str) -> Working:
        """Check one's own steps on the current problem, a line each."""
        return _working(self._view.form.problem, working)

    def solution(self) -> Page:
        """The worked solution of the current problem."""
        self._view.show_solution()
        return Page(self._view.form.problem.solution)

    def _repr_mimebundle_(self, **options: Any) -> tuple[State, State]:
        return Live(self._view)._repr_mimebundle_(**options)


class Solver:
    """A problem of one's own. Use its buttons, or call `work` with one of `questions`."""

    def __init__(self, text: str) -> None:
        self._view = SolverView(text)

    @property
    def questions(self) -> dict[str, str]:
        """The title of each question that makes sense, by its name."""
        if self._view.error:
            raise ZCourseError(self._view.error)
        return {name: question.entry["title"] for name, question in self._view.questions.items()}

    def work(self, question: str, **inputs: object) -> Page:
        """The working of a question, with its inputs, such as x="u(n)", or a `method`."""
        worked = self._view.work(question, **{name: as_answer(value) for name, value in inputs.items()})
        self._view.changed()
        return Page("\n\n".join(each.markdown + literal(each.refusal) for each in worked.sections))

    def report(self) -> str:
        """An HTML page with the problem and the questions worked so far."""
        return self._view.report()

    def _repr_mimebundle_(self, **options: Any) -> tuple[State, State]:
        return Live(self._view)._repr_mimebundle_(**options)


def trial(problem: Problem) -> Page:
    """A question with its box; where no box can live, with its hints and its solution folded."""
    question, help_ = f"**Prova tu {problem.exercise.id}.** {problem.statement}", wording.hints(problem)
    help_ += f"<details><summary>Soluzione</summary>\n\n{problem.solution}\n\n</details>"
    if problem.task.exhibit and not kernel.desk().live:
        display(Page(question), problem.task.exhibit)
        return Page(help_)
    text = f"{question}\n\n{help_}"
    return Page(text, lambda: TrialView(problem, text))


def home() -> Page:
    """The student's matricola, progress and recurring mistakes."""
    text = "Nel corso aperto in JupyterLab, qui trovi la tua matricola e i tuoi progressi."
    return Page(text, lambda: Home(kernel.desk()))
