"""The student who tries the site: their sheet, their answers, and the mark that their download gets."""

from pathlib import Path

from zcourse.cli import main
from zcourse.tutor.sheets.format import ours
from zcourse.tutor.sheets.instances import problem_of

ROOT = Path(__file__).parents[3]
NAME, MATRICOLA = "09_fratti_semplici", "424242"
PAGE, INDEX = f"exercises/{NAME}.ipynb", "notebooks/00_indice.ipynb"


def keys(key, sheet=None, matricola=MATRICOLA):
    return {name: part.key_text for name, part in problem_of(sheet or ours(NAME), key, matricola).parts.items()}


def graded(data, folder, *options):
    (folder / "consegna.ipynb").write_bytes(data)
    assert main(["grade", str(folder / "consegna.ipynb"), "-o", str(folder / "voti"), *map(str, options)]) == 0
    head, row = (folder / "voti/voti.csv").read_text(encoding="utf-8-sig").splitlines()
    return dict(zip(head.split(";"), row.split(";"), strict=True))
