"""Statements, verdicts and scores as the student reads them, in Markdown."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from zcourse.notation.writing.html import literal
from zcourse.tutor.answers.failures import report
from zcourse.tutor.answers.part import Mark
from zcourse.tutor.line_check.verdicts import CheckedLine, conclusion
from zcourse.tutor.sheets.format import Exercise, Sheet
from zcourse.tutor.sheets.problem import Problem, Verdict

Linker = Callable[[str], str]
_STATUS = {
    "right": "✓ **Giusta.**",
    "partial": "◐ **In parte giusta.**",
    "wrong": "✗ **Sbagliata.**",
    "blank": "Nessuna risposta.",
    "unreadable": "**Non riesco a leggerla.**",
    "pending": "**Da valutare.**",
    "read": "Registrata.",
    "failed": "**Non sono riuscito a valutarla.**",
}


def number(value: float) -> str:
    """Write a number of points, with the decimal comma."""
    return f"{round(value, 2):g}".replace(".", ",")


def points(value: float) -> str:
    """Write points with their noun: "1 punto", "2 punti"."""
    return f"{number(value)} {'punto' if value == 1 else 'punti'}"


def heading(exercise: Exercise, tiered: bool = True) -> str:
    """The title of an exercise, with its points and, but on an exam paper, its level."""
    tier = f"{exercise.tier}, " if tiered else ""
    return f"Esercizio {exercise.id}. {exercise.title} ({tier}{points(exercise.points)})"


def lesson_link(link: str) -> str:
    """A link from a sheet's notebook to `lesson#section`."""
    lesson, _, section = link.partition("#")
    anchor = f"#{section.replace(' ', '-')}" if section else ""
    return f"[{lesson_name(link)}](../notebooks/{lesson}.ipynb{anchor})"


def lesson_name(link: str) -> str:
    """`lesson#section` in words."""
    lesson, _, section = link.partition("#")
    return f"lezione {lesson[:2].lstrip('0')}" + (f", «{section}»" if section else "")


def verbatim(text: str) -> str:
    """A block that shows anyone's text as it is."""
    fence = "`" * (3 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}text\n{text}\n{fence}"


def hints(problem: Problem) -> str:
    """Each hint folded inside the one before, so that they open one at a time."""
    text = ""
    for at, hint in reversed(list(enumerate(problem.hints, 1))):
        text = f"<details><summary>Suggerimento {at} di {len(problem.hints)}</summary>\n\n{hint}\n\n{text}</details>\n"
    return text


def remarks(mark: Mark, link: str, linker: Linker = lesson_link) -> str:
    """What follows a verdict: what is right, each fault, a note, and what to revise."""
    lines = [mark.finding.praise]
    for fault in mark.finding.faults:
        lines += [f"**{fault.mistake.name}.**", fault.where, fault.mistake.advice] if fault.mistake else [fault.where]
    lines.append(mark.note)
    link = next((mistake.link for mistake in mark.mistakes if mistake.link), link)
    if mark.is_mistaken and link and not link.startswith("#"):
        lines.append(f"Ripassa: {linker(link)}.")
    return " ".join(filter(None, lines))


def _mark(label: str, mark: Mark, link: str, linker: Linker) -> str:
    reading = f"ho letto $\\displaystyle {mark.reading}$. " if mark.reading else ""
    line = f"{label}: {reading}{_STATUS[mark.status]} {remarks(mark, link, linker)}".rstrip()
    return line + (f"\n\n{verbatim(mark.cause)}" if mark.cause else "")


def label(problem: Problem, name: str) -> str:
    """What a field of the answer is called, after the letter of its part if it has one."""
    letter = problem.item_of(name)[0]
    own = problem.parts[name].label
    return f"({letter}) {own}" if letter else own


def verdict(problem: Problem, found: Verdict) -> str:
    """The `explanation` for a notebook or, if writing it fails, a message that the fault is ours."""
    try:
        return explanation(problem, found, lesson_link)
    except Exception as error:
        return report(error)


def explanation(problem: Problem, found: Verdict, linker: Linker) -> str:
    """How each part was read and judged."""
    if found.is_all("blank"):
        return _STATUS["blank"]
    return "\n\n".join(
        _mark(label(problem, name), mark, problem.item_of(name)[1].exercise.link, linker)
        for name, mark in found.marks.items()
    )


def working(lines: list[CheckedLine]) -> str:
    """The verdict on each line of a student's working."""
    rows = [
        f"{at}. {f'${line.reading}$' if line.reading else literal(line.text)} {' '.join(line.said)}"
        for at, line in enumerate(lines, 1)
    ]
    return "\n".join([*rows, "", f"**{conclusion(lines)}**"])


def outcome(found: Verdict) -> str:
    """One word or two for a whole exercise."""
    for status, word in (("right", "giusta"), ("blank", "senza risposta"), ("read", "registrata")):
        if found.is_all(status):
            return word
    for status, word in (
        ("pending", "da valutare"),
        ("failed", "non valutata"),
        ("unreadable", "illeggibile"),
        ("right", "in parte giusta"),
        ("partial", "in parte giusta"),
        ("wrong", "sbagliata"),
    ):
        if found.has(status):
            return word
    return "incompleta"


def earned(found: Verdict, exercise: Exercise, judged: bool = True) -> str:
    """Write an exercise's score, as "2 su 3"; the first number is withheld unless `judged`."""
    return f"{number(found.points) if judged else '?'} su {number(exercise.points)}"


def summary(sheet: Sheet, verdicts: Mapping[str, Verdict], judged: bool) -> str:
    """The table of a sheet's exercises, and its total unless verdicts are withheld."""
    rows = ["| Esercizio | Risposta | Punti |", "|---|---|---|"]
    for key, exercise in sheet.exercises.items():
        rows.append(f"| {key} | {outcome(verdicts[key])} | {earned(verdicts[key], exercise, judged)} |")
    total = sum(found.points for found in verdicts.values())
    return "\n".join(rows) + (f"\n\n**Punteggio: {number(total)} su {number(sheet.points)}.**" if judged else "")
