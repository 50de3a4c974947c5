"""An instructor's own sheet, and the students who answer it."""

import csv
import io
import tomllib

from benchmarks.synthetic import submission
from zcourse.tutor.sheets.format import from_table

TEXT = """format = 1
title = "Compito"
feedback = false

[[exercise]]
id = "1"
kind = "transform"
points = 8
link = "02_regione_di_convergenza"
x = "@a^n u(n)"
parameters = { a = ["1/2", "1/3", "2/3", "3/4", "1/5"] }

[[exercise]]
id = "2"
kind = "inverse"
points = 8
X = "z/((z - @a)(z - @b))"
roc = "causale"
parameters = { a = [2, 3, 4], b = [5, 6, 7] }

[[exercise]]
id = "3"
kind = "choice"
points = 4
statement = "Un sistema causale è stabile se:"
options = [{ text = "i poli sono inerni", correct = true }, { text = "non ha zeri" }, { text = "ha un polo in 1" }]

[[exercise]]
id = "4"
kind = "program"
points = 10
statement = "Scrivi la media mobile."
signature = "media(x, M)"
reference = '''
def media(x, M):
    return [sum(x[max(0, n - M + 1) : n + 1]) / M for n in range(len(x))]
'''
cases = ["[1, 5, 3, 4], 2", "[2, 0, 1], 3"]
"""
SHEET = from_table(tomllib.loads(TEXT), "compito")
RIGHT = SHEET.exercises["4"].fields["reference"]


def answered(matricola, wrong=(), written=None, **cells):
    """A notebook with the answers of one matricola and, if given, another `written` in it. `e4=` replaces a cell."""
    notebook = submission(SHEET, str(matricola), wrong)
    for cell in notebook["cells"]:
        if written is not None:
            cell["source"] = cell["source"].replace(f'matricola = "{matricola}"', f'matricola = "{written}"')
        for key, source in cells.items():
            if f'answer("{key[1:]}"' in cell["source"]:
                cell["source"] = source
    return notebook


def folder(name, number):
    return f"{name}_{number}_assignsubmission_file"


def worksheet(rows, *more):
    """Moodle's, from each row's number, name, matricola, grade and maximum or scale, and any `more` columns."""
    last = "Scala" if "\n" in rows[0][4] else "Valutazione massima"
    heading = ["Identificativo", "Nome", "Codice identificativo", "Valutazione", last, *more]
    buffer = io.StringIO()
    body = ([f"Partecipante {row[0]}", *row[1:], "-"] for row in rows)
    csv.writer(buffer).writerows([[*heading, "Ultima modifica (valutazione)"], *body])
    return buffer.getvalue()


def grades(text):
    return [row["Valutazione"] for row in csv.DictReader(io.StringIO(text))]
