"""Exercises with instant verdicts: what the sheets, the lessons and the index call.

On a live page, which is a notebook of the course open in JupyterLab, these show boxes and buttons. Anywhere else they
show Markdown, and nothing is remembered.
"""

from __future__ import annotations

from zcourse.hosts.jupyter import calls
from zcourse.hosts.jupyter.calls import Drill, OpenSheet, Solver, home
from zcourse.hosts.jupyter.results import Page
from zcourse.tutor.sheets.format import ours
from zcourse.tutor.sheets.packing import unpack
from zcourse.tutor.sheets.trials import trial

__all__ = ["home", "open_sheet", "practice", "solver", "try_it"]


def open_sheet(name: str, matricola: str | int | None = "", revision: str = "", data: str = "") -> OpenSheet:
    """Open a sheet of exercises with one student's numbers.

    Parameters
    ----------
    name : str
        A sheet of the course, such as "09_fratti_semplici" or "esame_1"; with `data`, the name of that sheet.
    matricola : str or int, optional
        The student's number, which decides each exercise's variant. Without it, the variant is the default one, which
        the notebooks of solutions work out.
    revision : str, optional
        A released revision of a sheet of the course, to be opened with its own exercises and marking. Without it, or
        if it is unknown, today's is opened.
    data : str, optional
        An instructor's own sheet, as `zcourse assign` packs it into a notebook.

    Returns
    -------
    OpenSheet
        It has `statement`, `answer`, `check_working`, `solution`, `summary` and `score`.

    Examples
    --------
    >>> sheet = exercises.open_sheet("09_fratti_semplici")
    >>> sheet.answer("09-2", x="(2 - 0,5^n) u(n)").status
    'right'
    >>> sheet.score
    2.0
    """
    sheet = unpack(data, name) if data else ours(name, revision)
    return OpenSheet(sheet, matricola, outdated=not data and revision not in ("", sheet.revision))


def practice(
    kind: str | None = None, tier: str | None = None, seed: int | None = None, lesson: int | None = None
) -> Drill:
    """Start a drill: the course's exercises, drawn at random and with new numbers.

    Parameters
    ----------
    kind : str, optional
        A kind of exercise, such as "transform", "inverse" or "convolution". Without it, any but "program".
    tier : {"base", "intermedio", "esame"}, optional
        The difficulty; if no exercise has it, the nearest.
    seed : int, optional
        Makes the draws repeatable.
    lesson : int, optional
        Draw on the lessons up to this one; without a `kind`, the drill's menu starts on this lesson alone. If it is
        not given, a live page keeps to the lessons reached, and anywhere else the whole course is used.

    Returns
    -------
    Drill
        It has `statement`, `answer`, `check_working`, `solution` and `next`.

    Examples
    --------
    >>> drill = exercises.practice("inverse", "base", seed=1)
    >>> drill.answer("-(1/3)^n u(n)").status
    'right'
    """
    return Drill(kind, tier, seed, lesson)


def solver(problem: str = "") -> Solver:
    """Open the Risolutore, which works out the usual exam questions on a problem of one's own.

    Parameters
    ----------
    problem : str, optional
        The data as an exam prints them: a sequence, an X(z) or equations. Without it, the text box starts empty.

    Returns
    -------
    Solver
        It has `questions`, `work` and `report`.

    Examples
    --------
    >>> exercises.solver("X(z) = z/(z - 1/2), |z| > 1/2").work("inverse")
    **1.** ...
    **Risposta.** ...
    """
    return Solver(str(problem))


def try_it(number: str) -> Page:
    """Show a lesson's "Prova tu": a short question that earns no points and is not recorded.

    Parameters
    ----------
    number : str
        Its id, such as "9.2" in lesson 9.

    Returns
    -------
    Page
        The question: on a live page with an answer box, and anywhere else with its hints and solution folded.

    Examples
    --------
    >>> exercises.try_it("9.2")
    **Prova tu 9.2.** Antitrasforma
    ...<summary>Soluzione</summary>...
    """
    return calls.trial(trial(str(number)))
