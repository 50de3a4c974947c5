"""What the calls of a sheet return: text that a notebook shows, and verdicts that a program can read."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from zcourse.hosts.jupyter import kernel
from zcourse.tutor.answers.harness import as_answer
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.problem import Problem
from zcourse.tutor.views.answer_form import AnswerForm
from zcourse.widgets.live import Live
from zcourse.widgets.view import State, View


@dataclass(frozen=True, repr=False)
class Page:
    """Text for a notebook's output. On a live page of the course, an interactive view may take its place.

    Attributes
    ----------
    markdown : str
        The text, which is also what `repr` gives.
    view : callable or None
        Makes the interactive view, if there is one.

    Examples
    --------
    >>> exercises.try_it("9.2").markdown.splitlines()[0]
    '**Prova tu 9.2.** Antitrasforma'
    """

    markdown: str
    view: Callable[[], View] | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        return self.markdown

    _repr_markdown_ = __repr__

    def _repr_mimebundle_(self, **options: object) -> tuple[State, State]:
        if self.view is None or not kernel.desk().live:
            return {}, {}
        return Live(self.view())._repr_mimebundle_(**options)


@dataclass(frozen=True, repr=False)
class Outcome(Page):
    """The verdict on an answer. It shows as a `Page`, which says how the answer was read and judged.

    Attributes
    ----------
    status : str
        "right", "partial", "wrong", "unreadable" or "blank"; "read", with 0 points, where verdicts are withheld;
        "failed" if judging it met an error of ours.
    points, maximum : float
        What the answer earns, and what the exercise is worth.
    mistakes : list of str
        The causes named and the faults located, in Italian.

    Examples
    --------
    >>> found = exercises.open_sheet("09_fratti_semplici").answer("09-2", x="(3 - 0,5^n) u(n)")
    >>> found.status, found.points, found.maximum, found.mistakes
    ('partial', 1.5, 2, ['Ricontrolla il coefficiente del polo $1$.'])
    """

    status: str = "blank"
    points: float = 0
    maximum: float = 0
    mistakes: list[str] = field(default_factory=list)


def outcome_of(form: AnswerForm, text: str, view: Callable[[], View] | None = None) -> Outcome:
    """Wrap the verdict on a form's answer, to be shown as `text` or `view`."""
    verdict = form.verdict
    return Outcome(text, view, verdict.status, verdict.points, form.problem.exercise.points, verdict.mistakes)


@dataclass(frozen=True, repr=False)
class Working(Page):
    """The verdicts on a student's own steps. It shows as a `Page`, with a remark on each line.

    Attributes
    ----------
    statuses : list of str
        One for each line that is not empty:

        - "right": it is true;
        - "first": it is the first false line;
        - "follows": it is false, but follows from the student's earlier lines;
        - "wrong": it is false, and does not follow from them;
        - "doubtful": it is false, after an error that could not be carried forward;
        - "defined": it introduces a name, which is checked when it is used;
        - "unchecked": some part of it could not be checked;
        - "words": it holds no mathematics.

    Examples
    --------
    >>> sheet = exercises.open_sheet("09_fratti_semplici")
    >>> sheet.check_working("09-2", "X(z)/z = A/(z-1) + B/(z-0,5)\\nA = 2\\nB = 1").statuses
    ['right', 'right', 'first']
    """

    statuses: list[str] = field(default_factory=list)


def checked_working(problem: Problem, working: object) -> Working:
    """Check a student's steps, given as one text or as a list of lines."""
    given = working if isinstance(working, list | tuple) else [working]
    lines = problem.check_working("\n".join(map(as_answer, given)))
    return Working(wording.working(lines), None, [line.status for line in lines])
