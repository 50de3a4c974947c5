"""Synthetic classes, for benchmarks, tests and the example in docs/esempio.

`python -m benchmarks.synthetic` rewrites that example.
"""

import csv
import io
import json
import random
import re
import zipfile
from functools import cache
from pathlib import Path

from zcourse.files import content
from zcourse.hosts.jupyter import notebooks
from zcourse.notation.writing.style import TEXT
from zcourse.tutor.notebook.worksheets import worksheet
from zcourse.tutor.sheets.format import our_names, ours, released
from zcourse.tutor.sheets.instances import problem_of

EXAMPLE = Path(__file__).parents[1] / "docs/esempio"


@cache
def template(sheet):
    """The notebook that students get: ours with its stored outputs, any other freshly made."""
    if sheet.id in our_names() and sheet is ours(sheet.id):
        return (content() / "exercises" / f"{sheet.id}.ipynb").read_text(encoding="utf-8")
    return notebooks.text(worksheet(sheet, solved=False, embedded=sheet.id not in our_names()))


def answer_cell(problem, right=True, spelled=str):
    """The source of an answer: the key, or else the first known mistake."""
    key = problem.exercise.id
    if program := problem.program:
        code = program.key if right or not program.authored else program.authored[0][1]
        return f'{code}\n\nsheet.answer("{key}", function={program.name})'
    texts = {
        name: part.key_text if right else part.written(TEXT, part.wrong[0][1]) if part.wrong else ""
        for name, part in problem.parts.items()
    }
    return f'sheet.answer("{key}", {", ".join(f"{name}={spelled(text)!r}" for name, text in texts.items())})'


def submission(sheet, matricola, wrong=(), spelled=str):
    """A student's notebook, right except in the exercises listed as `wrong`. `spelled` rewrites each formula."""
    notebook = json.loads(template(sheet))
    for cell in notebook["cells"]:
        source = "".join(cell["source"]).replace('matricola = ""', f'matricola = "{matricola}"')
        for key in sheet.exercises if "sheet.answer(" in source else ():
            if f'"{key}"' in source:
                source = answer_cell(problem_of(sheet, key, matricola), key not in wrong, spelled)
        cell["source"] = source
    return notebook


def folder_of(number):
    """The folder that Moodle would give a student."""
    return f"Studente Sintetico {number:02}_{1000 + number}_assignsubmission_file"


def write_class(path, sheet, count, extras=()):
    """A zip in Moodle's layout, in which about a third of the answers are wrong and hardly two are typed alike."""
    chance, spacing = random.Random(1), random.Random(2)

    def spaced(text):
        return re.sub("[()]", lambda each: each[0] + " " * spacing.randrange(3) * (each[0] == "("), text)

    with zipfile.ZipFile(path, "w") as archive:
        for number in range(1, count + 1):
            wrong = [key for key in sheet.exercises if chance.random() < 0.3]
            notebook = json.dumps(submission(sheet, str(900000 + number), wrong, spaced), ensure_ascii=False, indent=1)
            archive.writestr(zipfile.ZipInfo(f"{folder_of(number)}/{sheet.id}.ipynb"), notebook, zipfile.ZIP_DEFLATED)
        for name, data in extras:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def moodle_worksheet(count):
    """A grading worksheet as an Italian Moodle gives it."""
    buffer = io.StringIO()
    heading = [
        "Identificativo",
        "Nome",
        "Valutazione",
        "Valutazione massima",
        "Ultima modifica (valutazione)",
        "Commenti",
    ]
    rows = [
        [f"Partecipante {1000 + k}", f"Studente Sintetico {k:02}", "", "30,00", "-", ""] for k in range(1, count + 1)
    ]
    csv.writer(buffer, lineterminator="\n").writerows([heading, *rows])
    return buffer.getvalue().encode("utf-8-sig")


if __name__ == "__main__":
    example = released("09_fratti_semplici")[0]
    oddities = [
        (f"{folder_of(11)}/foglio (1).ipynb.txt", template(example)),
        (f"{folder_of(12)}/foglio.pdf", "%PDF-1.4\n"),
    ]
    write_class(EXAMPLE / "classe_sintetica.zip", example, 10, oddities)
    (EXAMPLE / "valutazioni.csv").write_bytes(moodle_worksheet(12))
