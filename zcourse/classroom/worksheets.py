"""A sheet as two notebooks: the student's, and the worked solution."""

from __future__ import annotations

import json
import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from zcourse.classroom.notebooks import MISSING_PACKAGE, notebook
from zcourse.practice import wording
from zcourse.practice.packing import pack
from zcourse.practice.problem import Problem, problem_of
from zcourse.practice.sheets import Sheet

_INSTRUCTIONS = r"""
1. Scrivi la tua **matricola** nella cella qui sotto, poi esegui tutte le celle (menu *Run*, *Run All Cells*): i testi mostreranno i tuoi numeri.
2. Risolvi su carta, scrivi la risposta **tra le virgolette** ed esegui la cella con Maiusc+Invio.
3. L'ultima cella riassume il lavoro. Salva il notebook prima di consegnarlo.

Le formule si scrivono come nelle lezioni: `3 (1/2)^n u(n) - δ(n-1)`, `z/(z - 0,5)`, `1/2 < |z| < 2`. Per δ, π e √ vanno bene `delta`, `pi` e `sqrt`. Una sequenza finita è `{1; [2]; 3}`, con il campione in $n = 0$ tra parentesi quadre. Vale ogni forma equivalente; se arrotondi, tieni almeno tre cifre significative.
"""  # noqa: E501
_SOLVED = (
    "Qui è svolta la variante predefinita. Per vedere lo svolgimento con i tuoi numeri scrivi la matricola "
    "nella cella qui sotto ed esegui tutte le celle; le risposte già scritte restano quelle della variante predefinita."
)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _code(source: str, hidden: bool = False) -> NotebookNode:
    cell: NotebookNode = new_code_cell(source, metadata={"jupyter": {"source_hidden": True}} if hidden else {})
    return cell


def _opening(sheet: Sheet, embedded: bool, drill: bool) -> Iterator[NotebookNode]:
    message = "\n".join(
        f"        {_quoted(line)}" for line in textwrap.wrap(MISSING_PACKAGE, 90, drop_whitespace=False)
    )
    imports = (
        f"try:\n    from zcourse.exercises import open_sheet{', practice' * drill}\nexcept ModuleNotFoundError:\n"
        f"    raise ImportError(\n{message}\n    ) from None"
    )
    yield _code(
        "# Preparazione del foglio: non modificare questa cella.\n"
        + imports
        + (f"\n\ndata = {_quoted(pack(sheet))}" if embedded else ""),
        hidden=True,
    )
    call = f"open_sheet({_quoted(sheet.id)}, matricola, revision={_quoted(sheet.revision)}{', data=data' * embedded})"
    yield _code(f'matricola = ""  # la tua matricola, tra le virgolette\nsheet = {call}\nsheet')


def _answer_cell(problem: Problem, solved: bool) -> NotebookNode:
    key = _quoted(problem.exercise.id)
    if program := problem.program:
        code = (
            program.key
            if solved
            else f"def {program.signature}:\n    raise NotImplementedError  # sostituisci questa riga con il tuo codice"
        )
        return _code(f"{code}\n\n\nsheet.answer({key}, function={program.name})")
    lines = [
        f"    {name}={_quoted(part.key_text)}," if solved else f'    {name}="",  # {part.how}'
        for name, part in problem.parts.items()
    ]
    return _code("\n".join(["sheet.answer(", f"    {key},", *lines, ")"]))


def _cells(sheet: Sheet, solved: bool, embedded: bool) -> Iterator[NotebookNode]:
    links = [] if embedded else ["[Indice](../notebooks/00_indice.ipynb)"]
    if not embedded:
        links += [f"[Lezione](../notebooks/{sheet.lesson}.ipynb)"] * bool(sheet.lesson)
        links.append(
            f"[Esercizi](../exercises/{sheet.id}.ipynb)" if solved else f"[Soluzioni](../solutions/{sheet.id}.ipynb)"
        )
    head = [
        f"# {'Soluzioni. ' * solved}{sheet.title}",
        " · ".join(links),
        sheet.intro.strip(),
        f"In tutto {wording.points(sheet.points)}.",
    ]
    yield new_markdown_cell("\n\n".join(filter(None, head)))
    yield new_markdown_cell(_SOLVED if solved else _INSTRUCTIONS.strip())
    drill = sheet.feedback and not solved
    yield from _opening(sheet, embedded, drill)
    for key, exercise in sheet.exercises.items():
        yield new_markdown_cell(f"## {wording.heading(exercise)}")
        yield _code(f"sheet.statement({_quoted(key)})")
        if solved:
            yield _code(f"sheet.solution({_quoted(key)})")
        yield _answer_cell(problem_of(sheet, key, ""), solved)
    if drill:
        kinds = Counter(each.kind for each in sheet.exercises.values() if each.kind not in ("program", "choice"))
        yield new_markdown_cell(
            "## Allenamento\n\nProblemi sempre nuovi, del tipo e del livello che scegli. Non contano per il punteggio."
        )
        yield _code(f"drill = practice({_quoted(kinds.most_common(1)[0][0]) if kinds else ''})\ndrill")
    yield new_markdown_cell("## Riepilogo")
    yield _code("sheet.summary()")


def worksheet(sheet: Sheet, solved: bool, embedded: bool = False) -> NotebookNode:
    """The notebook of a sheet, not yet run. An `embedded` one carries the sheet, and needs no other file."""
    shown = replace(sheet, feedback=True) if solved else sheet
    made = notebook(_cells(shown, solved, embedded))
    made.metadata.zcourse.update(sheet=sheet.id, revision=sheet.revision)
    return made
