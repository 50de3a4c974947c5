"""A sheet as two notebooks: the student's, and the worked solution."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from dataclasses import replace

from zcourse.tutor.notebook.cells import quoted
from zcourse.tutor.notebook.document import Cell, Notebook, code_cell, text_cell
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.format import Sheet, our_names
from zcourse.tutor.sheets.instances import problem_of
from zcourse.tutor.sheets.packing import pack
from zcourse.tutor.sheets.problem import Problem

MISSING_PACKAGE = (
    "Questo kernel non ha il pacchetto zcourse. Apri il corso con «python3 start.py» (su Windows «py start.py»), "
    "oppure scegli il kernel in cui lo hai installato."
)
_INSTRUCTIONS = r"""
Risolvi su carta e scrivi ogni risposta nel suo riquadro: il foglio si salva da solo. Vale ogni forma equivalente; se arrotondi, tieni almeno tre cifre significative. In fondo trovi il riepilogo e il pulsante **Consegna**.

<details><summary>Non vedi i riquadri? Per VS Code e Colab</summary>

Scrivi la matricola nella cella qui sotto ed esegui tutte le celle. Poi scrivi ogni risposta tra le virgolette della sua cella ed eseguila con Maiusc+Invio. Alla fine salva il notebook e consegnalo.

Le formule si scrivono come nelle lezioni: `3 (1/2)^n u(n) - δ(n-1)`, `z/(z - 0,5)`, `1/2 < |z| < 2`. Per δ, π e √ vanno bene `delta`, `pi` e `sqrt`. Una sequenza finita è `{1; [2]; 3}`, con il campione in $n = 0$ tra parentesi quadre.

</details>
""".strip()  # noqa: E501
_PACKED = "Per cominciare premi **Esegui il codice**, in basso a destra.\n\n"
_SOLVED = (
    "Qui è svolta la variante predefinita. Lo svolgimento con i tuoi numeri è nel foglio degli esercizi: "
    "premi **Soluzione** sotto la tua risposta."
)


def _opening(sheet: Sheet, embedded: bool, drill: bool) -> Iterator[Cell]:
    """The cell that imports the course, and the one that opens the sheet."""
    message = "\n".join(f"        {quoted(line)}" for line in textwrap.wrap(MISSING_PACKAGE, 90, drop_whitespace=False))
    names = "open_sheet, practice" if drill else "open_sheet"
    set_up = (
        "# Preparazione del foglio: non modificare questa cella.\n"
        f"try:\n    from zcourse.exercises import {names}\nexcept ModuleNotFoundError:\n"
        f"    raise ImportError(\n{message}\n    ) from None"
    )
    arguments = f"{quoted(sheet.id)}, matricola, revision={quoted(sheet.revision)}"
    if embedded:
        set_up += f"\n\ndata = {quoted(pack(sheet))}"
        arguments += ", data=data"
    yield code_cell(set_up, hidden=True)
    yield code_cell(f'matricola = ""  # la tua matricola, tra le virgolette\nsheet = open_sheet({arguments})\nsheet')


def answer_cell(problem: Problem, solved: bool) -> Cell:
    """The cell that hands an answer in: blank, or with the key."""
    key = quoted(problem.exercise.id)
    if program := problem.program:
        code = (
            program.key
            if solved
            else f"def {program.signature}:\n    raise NotImplementedError  # sostituisci questa riga con il tuo codice"
        )
        return code_cell(f"{code}\n\n\nsheet.answer({key}, function={program.name})")
    lines = [
        f"    {name}={quoted(part.key_text)}," if solved else f'    {name}="",  # {part.how}'
        for name, part in problem.parts.items()
    ]
    return code_cell("\n".join(["sheet.answer(", f"    {key},", *lines, ")"]))


def _links(sheet: Sheet, solved: bool) -> str:
    """The links from a sheet of the course to the pages round it."""
    links = ["[Indice](../notebooks/00_indice.ipynb)"]
    if sheet.lesson:
        links.append(f"[Lezione](../notebooks/{sheet.lesson}.ipynb)")
    if solved:
        links.append(f"[Esercizi](../exercises/{sheet.id}.ipynb)")
    elif not sheet.minutes:
        links.append(f"[Soluzioni](../solutions/{sheet.id}.ipynb)")
    return " · ".join(links)


def _cells(sheet: Sheet, solved: bool, embedded: bool) -> Iterator[Cell]:
    head = [
        f"# Soluzioni. {sheet.title}" if solved else f"# {sheet.title}",
        "" if embedded else _links(sheet, solved),
        sheet.intro.strip(),
        f"In tutto {wording.points(sheet.points)}.",
    ]
    yield text_cell("\n\n".join(filter(None, head)))
    instructions = _PACKED + _INSTRUCTIONS if embedded else _INSTRUCTIONS
    yield text_cell(_SOLVED if solved else instructions)
    drill = sheet.feedback and not solved and not sheet.minutes
    yield from _opening(sheet, embedded, drill)
    for key, exercise in sheet.exercises.items():
        yield text_cell(f"## {wording.heading(exercise)}")
        yield code_cell(f"sheet.statement({quoted(key)})")
        if solved:
            yield code_cell(f"sheet.solution({quoted(key)})")
        yield answer_cell(problem_of(sheet, key, ""), solved)
    if drill:
        yield text_cell(
            "## Allenamento\n\nProblemi sempre nuovi, sulle lezioni fatte fin qui. Non contano per il punteggio, "
            "e quelli che sbagli ritornano con altri numeri."
        )
        lesson = f"lesson={int(sheet.lesson[:2])}" if sheet.lesson in our_names() else ""
        yield code_cell(f"drill = practice({lesson})\ndrill")
    yield text_cell("## Riepilogo")
    yield code_cell("sheet.summary(handing_in=False)" if solved else "sheet.summary()")


def worksheet(sheet: Sheet, solved: bool, embedded: bool = False) -> Notebook:
    """The notebook of a sheet, not yet run. An `embedded` one carries the sheet, and needs no other file."""
    shown = replace(sheet, feedback=True) if solved else sheet
    return Notebook.new(_cells(shown, solved, embedded), {"sheet": sheet.id, "revision": sheet.revision})
