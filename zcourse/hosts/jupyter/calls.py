"""What the cells of a sheet call. On a live page they show views; anywhere else, Markdown."""

from __future__ import annotations

from collections.abc import Callable, Collection

from IPython.display import display

from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.errors import ZCourseError
from zcourse.hosts.jupyter import cell_errors, kernel
from zcourse.hosts.jupyter.results import Outcome, Page, Working, checked_working, outcome_of
from zcourse.notation.writing.html import literal
from zcourse.tutor.answers.harness import as_answer
from zcourse.tutor.notebook.cells import typed_cell
from zcourse.tutor.progress import drills, standing
from zcourse.tutor.progress.record import lesson_number
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.format import Sheet
from zcourse.tutor.sheets.problem import Problem
from zcourse.tutor.views.answer_form import collected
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
from zcourse.widgets.view import State

AnswerValue = str | complex | Collection[str | complex] | Sequence | Transform | Callable[..., object]
"""What a cell may give as one part of an answer."""

_NOT_BEGUN = "*Il testo compare quando cominci la prova.*"


class OpenSheet:
    """A sheet with one student's numbers, and the answers given to it so far. `open_sheet` makes one.

    Attributes
    ----------
    matricola : str
        The student's number, which decides each exercise's variant; "" for the default variant.

    Examples
    --------
    >>> sheet = exercises.open_sheet("09_fratti_semplici", 123456)
    >>> sheet.matricola, sheet.score
    ('123456', 0)
    """

    def __init__(self, sheet: Sheet, matricola: str | int | None, outdated: bool = False) -> None:
        self.matricola = "" if matricola is None else str(matricola).strip()
        self._desk, self._outdated = kernel.desk(), outdated
        self._session = Session(sheet, self.matricola, self._desk, live=self._desk.live)
        cell_errors.explain()

    @property
    def score(self) -> float:
        """The points earned so far; 0 while the sheet gives no verdicts.

        Examples
        --------
        >>> sheet = exercises.open_sheet("09_fratti_semplici")
        >>> found = sheet.answer("09-2", x="(3 - 0,5^n) u(n)")
        >>> sheet.score
        1.5
        """
        return self._session.points

    def statement(self, exercise: str) -> None:
        """Display a question with this student's numbers and, where there is no answer box to offer them, its hints.

        Parameters
        ----------
        exercise : str
            The exercise's id.

        Examples
        --------
        >>> exercises.open_sheet("09_fratti_semplici").statement("09-2")
        Antitrasforma
        ...Suggerimento 1 di 2...
        """
        session, problem, live = self._session, self._session.problem(exercise), self._desk.live
        if session.phase == "waiting":
            display(Page(_NOT_BEGUN))
            return
        display(Page(problem.question if live else problem.statement))
        if problem.task.exhibit:
            display(problem.task.exhibit)
        if session.judging and problem.hints and not live:
            display(Page(wording.hints(problem)))

    def answer(self, exercise: str, /, *values: AnswerValue, **parts: AnswerValue) -> Outcome:
        """Give an answer, in place of any earlier one to the same exercise.

        Parameters
        ----------
        exercise : str
            The exercise's id.
        values, parts : str, number, list, array, Sequence, Transform or function
            The parts of the answer, in order or by the names that the sheet's cell shows. Text is in the notation of
            the lessons; a function answers an exercise that asks for a program.

        Returns
        -------
        Outcome
            How the answer was read and judged. On a live page it shows as the answer box.

        Examples
        --------
        >>> sheet = exercises.open_sheet("09_fratti_semplici")
        >>> sheet.answer("09-2", x="(2 - 0,5^n) u(n)").status
        'right'
        >>> sheet.answer("09-2", zc.sequence("u(n+1)")).status
        'wrong'
        """
        session, problem, source = self._session, self._session.problem(exercise), request.running_cell()
        form = session.answer(problem, collected(problem, values, parts), "" if typed_cell(source) else source)
        text = wording.verdict(problem, form.verdict)
        if session.judging and not form.verdict.is_all("blank"):
            text += f"\n\nPunti: {wording.earned(form.verdict, problem.exercise)}."
        return outcome_of(form, text, lambda: Box(session, form, source))

    def check_working(self, exercise: str, working: str | list[str] | tuple[str, ...]) -> Working:
        """Check one's own steps towards an answer. They earn no points, and a sheet without verdicts refuses.

        Parameters
        ----------
        exercise : str
            The exercise's id.
        working : str or list of str
            The steps, one to a line.

        Returns
        -------
        Working
            The verdict on each line.

        Examples
        --------
        >>> steps = ["X(z)/z = A/(z-1) + B/(z-0,5)", "A = 3", "x(n) = (3 - 0,5^n) u(n)"]
        >>> exercises.open_sheet("09_fratti_semplici").check_working("09-2", steps).statuses
        ['right', 'first', 'follows']
        """
        if not self._session.judging:
            raise ZCourseError("In questo foglio i passaggi non vengono controllati.")
        return checked_working(self._session.problem(exercise), working)

    def solution(self, exercise: str) -> None:
        """Display the worked solution of this student's variant. A sheet without verdicts refuses.

        Parameters
        ----------
        exercise : str
            The exercise's id.

        Examples
        --------
        >>> exercises.open_sheet("09_fratti_semplici").solution("09-2")
        **1.** Moltiplichiamo numeratore e denominatore...
        **Risposta.** ...
        """
        if not self._session.judging:
            raise ZCourseError("In questo foglio le soluzioni arrivano solo con la correzione.")
        problem = self._session.problem(exercise)
        display(Page(problem.solution))
        if figure := problem.figure():
            display(figure)

    def summary(self, handing_in: bool = True) -> Page:
        """Tabulate the verdict and the points of each exercise.

        Parameters
        ----------
        handing_in : bool
            Whether to say also what is missing or not yet saved, and on a live page to offer «Consegna».

        Returns
        -------
        Page

        Examples
        --------
        >>> exercises.open_sheet("09_fratti_semplici").summary()
        | Esercizio | Risposta | Punti |
        ...
        **Punteggio: 0 su ...
        - scrivi la tua matricola in cima al foglio
        - completa: 09-1, 09-2, ...
        """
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
        return f"{text} **{OUTDATED}**" if self._outdated else text

    _repr_markdown_ = __repr__

    def _repr_mimebundle_(self, **options: object) -> tuple[State, State]:
        page = Page(repr(self), lambda: Heading(self._session, request.running_cell(), self._outdated))
        return page._repr_mimebundle_(**options)


def _reached(lesson: int | None) -> list[int] | None:
    """The lessons that a drill may draw on: up to the one named, or to this page's; else those seen, if known."""
    desk, lessons = kernel.desk(), sorted(set(drills.lessons().values()))
    if lesson is not None and lesson not in lessons:
        raise ZCourseError(f"Le lezioni con esercizi vanno da {lessons[0]} a {lessons[-1]}.")
    if last := lesson or lesson_number(desk.page):
        return [number for number in lessons if number <= last]
    return desk.memory.read().lessons or None


class Drill:
    """An endless series of random problems, which count for no sheet. `practice` makes one.

    A notebook shows it with boxes and buttons, and its methods do the same from code.

    Examples
    --------
    >>> drill = exercises.practice("inverse", "base", seed=1)
    >>> drill.answer("δ(n+7)").status
    'wrong'
    """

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
        """The current question, as a `Page`.

        Examples
        --------
        >>> exercises.practice("inverse", "base", seed=1).statement
        Antitrasforma
        <BLANKLINE>
        $$X(z) = ...$$
        """
        return Page(self._view.form.problem.statement)

    def next(self) -> None:
        """Draw another problem. One that was missed comes back, with new numbers, after two others.

        Examples
        --------
        >>> drill = exercises.practice("inverse", "base", seed=1)
        >>> first = drill.statement
        >>> drill.next()
        >>> drill.statement == first
        False
        """
        self._view.next()

    def answer(self, *values: AnswerValue, **parts: AnswerValue) -> Outcome:
        """Check an answer to the current problem.

        Parameters
        ----------
        values, parts : str, number, list, array, Sequence, Transform or function
            The parts of the answer, in order or by name. Text is in the notation of the lessons.

        Returns
        -------
        Outcome
            How the answer was read and judged.

        Examples
        --------
        >>> exercises.practice("inverse", "base", seed=1).answer("-(1/3)^n u(n)").status
        'right'
        """
        form = self._view.form
        self._view.check(collected(form.problem, values, parts))
        return outcome_of(form, wording.verdict(form.problem, form.verdict))

    def check_working(self, working: str | list[str] | tuple[str, ...]) -> Working:
        """Check one's own steps on the current problem.

        Parameters
        ----------
        working : str or list of str
            The steps, one to a line.

        Returns
        -------
        Working
            The verdict on each line.

        Examples
        --------
        >>> drill = exercises.practice("inverse", "base", seed=1)
        >>> drill.check_working(["X(z) = -z/(z - 1/3)", "x(n) = (1/3)^n u(n)"]).statuses
        ['right', 'first']
        """
        return checked_working(self._view.form.problem, working)

    def solution(self) -> Page:
        """Return the worked solution of the current problem. Looking before solving it counts as a miss.

        Examples
        --------
        >>> exercises.practice("inverse", "base", seed=1).solution()
        **1.** Portiamo la funzione nella forma della tabella.
        ...
        """
        self._view.show_solution()
        return Page(self._view.form.problem.solution)

    def _repr_mimebundle_(self, **options: object) -> tuple[State, State]:
        return Live(self._view)._repr_mimebundle_(**options)


class Solver:
    """The Risolutore: worked solutions to the usual exam questions on a problem of one's own. `solver` makes one.

    A notebook shows it with a text box and a button for each question, and its methods do the same from code.

    Examples
    --------
    >>> system = exercises.solver("y(n) = 0,5 y(n-1) + x(n)")
    >>> list(system.questions)[:3]
    ['transfer', 'roots', 'rocs']
    """

    def __init__(self, text: str) -> None:
        self._view = SolverView(text)

    @property
    def questions(self) -> dict[str, str]:
        """The title of each question that applies, by its name. It raises `ZCourseError` if the problem is unreadable.

        Examples
        --------
        >>> exercises.solver("y(n) = 0,5 y(n-1) + x(n)").questions["step"]
        'Risposta al gradino'
        """
        if self._view.error:
            raise ZCourseError(self._view.error)
        return {name: question.entry["title"] for name, question in self._view.questions.items()}

    def work(self, question: str, **inputs: AnswerValue) -> Page:
        """Work out one question, step by step.

        Parameters
        ----------
        question : str
            One of the names in `questions`.
        inputs : str, number, list or Sequence
            What the question needs besides the problem, such as ``x="u(n)"`` or ``n=3``, or the `method` to use.

        Returns
        -------
        Page
            The steps and the answer, or why there is none.

        Examples
        --------
        >>> exercises.solver("y(n) = 0,5 y(n-1) + x(n)").work("output", x="δ(n-1)").markdown.count("**Risposta.**")
        1
        """
        worked = self._view.work(question, **{name: as_answer(value) for name, value in inputs.items()})
        self._view.changed()
        return Page("\n\n".join(section.markdown + literal(section.refusal) for section in worked.sections))

    def report(self) -> str:
        """Return an HTML page, which needs no other file, with the problem and the questions worked so far.

        Examples
        --------
        >>> system = exercises.solver("y(n) = 0,5 y(n-1) + x(n)")
        >>> steps = system.work("step")
        >>> "Risposta al gradino" in system.report()
        True
        """
        return self._view.report()

    def _repr_mimebundle_(self, **options: object) -> tuple[State, State]:
        return Live(self._view)._repr_mimebundle_(**options)


def trial(problem: Problem) -> Page:
    """Show a "Prova tu": with its box on a live page, and elsewhere with its hints and its solution folded."""
    question = f"**Prova tu {problem.exercise.id}.** {problem.statement}"
    folded = f"{wording.hints(problem)}<details><summary>Soluzione</summary>\n\n{problem.solution}\n\n</details>"
    if problem.task.exhibit and not kernel.desk().live:
        display(Page(question), problem.task.exhibit)
        return Page(folded)
    text = f"{question}\n\n{folded}"
    return Page(text, lambda: TrialView(problem, text))


def home() -> Page:
    """Show the student's home, for the index: the matricola, each sheet's score and the recurring mistakes.

    Returns
    -------
    Page
        The home on a live page; anywhere else, a line that says where to find it.

    Examples
    --------
    >>> exercises.home()
    Nel corso aperto in JupyterLab, qui trovi la tua matricola e i tuoi progressi.
    """
    text = "Nel corso aperto in JupyterLab, qui trovi la tua matricola e i tuoi progressi."
    return Page(text, lambda: Home(kernel.desk()))
