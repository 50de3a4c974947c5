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
"""  # noqa: E501
_PACKED = "Per cominciare premi **Esegui il codice**, in basso a destra.\n\n"
_SOLVED = (
    "Qui è svolta la variante predefinita. Lo svolgimento con i tuoi numeri è nel foglio degli esercizi: "
    "premi **Soluzione** sotto la tua risposta."
)


def _opening(sheet: Sheet, embedded: bool, drill: bool) -> Iterator[Cell]:
    message = "\n".join(f"        {quoted(line)}" for line in textwrap.wrap(MISSING_PACKAGE, 90, drop_whitespace=False))
    imports = (
        f"try:\n    from zcourse.exercises import open_sheet{', practice' * drill}\nexcept ModuleNotFoundError:\n"
        f"    raise ImportError(\n{message}\n    ) from None"
    )
    yield code_cell(
        "# Preparazione del foglio: non modificare questa cella.\n"
        + imports
        + (f"\n\ndata = {quoted(pack(sheet))}" if embedded else ""),
        hidden=True,
    )
    call = f"open_sheet({quoted(sheet.id)}, matricola, revision={quoted(sheet.revision)}{', data=data' * embedded})"
    yield code_cell(f'matricola = ""  # la tua matricola, tra le virgolette\nsheet = {call}\nsheet')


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


def _cells(sheet: Sheet, solved: bool, embedded: bool) -> Iterator[Cell]:
    links = [] if embedded else ["[Indice](../notebooks/00_indice.ipynb)"]
    if not embedded:
        links += [f"[Lezione](../notebooks/{sheet.lesson}.ipynb)"] * bool(sheet.lesson)
        links += [f"[Esercizi](../exercises/{sheet.id}.ipynb)"] * solved
        links += [f"[Soluzioni](../solutions/{sheet.id}.ipynb)"] * (not solved and not sheet.minutes)
    head = [
        f"# {'Soluzioni. ' * solved}{sheet.title}",
        " · ".join(links),
        sheet.intro.strip(),
        f"In tutto {wording.points(sheet.points)}.",
    ]
    yield text_cell("\n\n".join(filter(None, head)))
    yield text_cell(_SOLVED if solved else _PACKED * embedded + _INSTRUCTIONS.strip())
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
        number = int(sheet.lesson[:2]) if sheet.lesson in our_names() else None
        yield code_cell(f"drill = practice({f'lesson={number}' if number else ''})\ndrill")
    yield text_cell("## Riepilogo")
    yield code_cell("sheet.summary(handing_in=False)" if solved else "sheet.summary()")


def worksheet(sheet: Sheet, solved: bool, embedded: bool = False) -> Notebook:
    """The notebook of a sheet, not yet run. An `embedded` one carries the sheet, and needs no other file."""
    shown = replace(sheet, feedback=True) if solved else sheet
    return Notebook.new(_cells(shown, solved, embedded), {"sheet": sheet.id, "revision": sheet.revision})
