"""A class through a term: Moodle's downloads, e-mails and corrections, all graded into one folder."""

import csv
import json
import tomllib
import zipfile
from itertools import count

from benchmarks.synthetic import submission
from tests.grading.classes import TEXT, folder, grades, worksheet
from zcourse.cli import main
from zcourse.tutor.sheets.format import from_table

FORMULAS = TEXT.partition('[[exercise]]\nid = "4"')[0]
"""The instructor's sheet without its program: 8 + 8 + 4 points."""
PEOPLE = {1: "Anna Sintetica", 2: "Niccolò D'Esempio", 3: "Maria Chiara De Prova", 4: "Ugo Fittizio"}
HEADER = "studente;matricola;foglio;esercizio;punti;nota\n"


def notebook(student, wrong="", blank="", text=FORMULAS, name="compito"):
    """What a student hands in: right, but for the exercises that are `wrong` or `blank`."""
    made = submission(from_table(tomllib.loads(text), name), str(100 + student), wrong)
    made["cells"] = [cell for cell in made["cells"] if not any(f'answer("{key}"' in cell["source"] for key in blank)]
    return json.dumps(made)


class Term:
    def __init__(self, home):
        self.home, self.out, self._numbers = home, home / "voti", count(1)
        home.mkdir(exist_ok=True)

    def write(self, name, text):
        (self.home / name).write_text(text, encoding="utf-8")
        return self.home / name

    def sheet(self, text=FORMULAS, name="compito"):
        return f"--sheet={self.write(f'{name}.toml', text)}"

    def worksheet(self, **status):
        rows = [(at, name, 100 + at, "", "20,00", status.get(f"s{at}", "")) for at, name in PEOPLE.items()]
        return f"--worksheet={self.write('moodle.csv', worksheet(rows, 'Stato'))}"

    def download(self, files, year=2090):
        """Moodle's zip of {student: notebook or {name: text}}; each download has a later date."""
        number = next(self._numbers)
        path = self.home / f"consegne{number}.zip"
        with zipfile.ZipFile(path, "w") as archive:
            for student, own in files.items():
                place = folder(PEOPLE[student].replace("'", ""), student)
                for name, text in (own if isinstance(own, dict) else {"compito.ipynb": own}).items():
                    archive.writestr(
                        zipfile.ZipInfo(f"{place}/{name}", (year, 1, 1, number // 60, number % 60, 0)), text
                    )
        return path

    def mail(self, text):
        """An attachment, always saved under one name."""
        return self.write("compito.ipynb", text)

    def correct(self, *lines):
        self.out.mkdir(exist_ok=True)
        (self.out / "correzioni.csv").write_text(HEADER + "\n".join(lines), encoding="utf-8")

    def run(self, *arguments):
        return main(["grade", *map(str, arguments), "-o", str(self.out)])

    def grade(self, *arguments):
        """Run the command, and return each row's matricola, points and first word of its state."""
        assert self.run(*arguments) == 0
        return sorted((row["matricola"], row["punti"], row["stato"].partition(":")[0]) for row in self.table())

    def table(self, name="voti.csv"):
        with (self.out / name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, delimiter=";"))

    def read(self, name):
        return (self.out / name).read_text(encoding="utf-8-sig")

    @property
    def moodle(self):
        return [mark.removesuffix(",00") for mark in grades(self.read("valutazioni_moodle.csv"))]

    @property
    def feedback(self):
        return "".join(path.read_text(encoding="utf-8") for path in sorted(self.out.glob("feedback/*")))
