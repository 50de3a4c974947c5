"""Only the course's own code runs unasked."""

import pytest

from tests.oracles import cases
from zcourse.files import FOLDERS, content
from zcourse.hosts.jupyter.waking import plan, with_matricola
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.progress.record import Progress

PAGE = "exercises/09_fratti_semplici.ipynb"


def notebook(name):
    return Notebook.load((content() / name).read_bytes())


def running(cells, done=()):
    return [run["cell"] for run in plan(cells, done).runs]


@pytest.mark.parametrize(
    "name", [f"{folder}/{path.name}" for folder in FOLDERS for path in sorted((content() / folder).glob("*.ipynb"))]
)
def test_every_notebook_is_published_and_wakes_whole(name):
    cells = notebook(name).code
    assert sorted(running(cells)) == list(range(len(cells))), "run zcourse build"


@pytest.mark.parametrize(
    "source",
    [
        'sheet.answer("09-2", x=open("f").read())',
        'sheet.answer("09-2", x=f"{print(1)}")',
        'sheet.answer("09-2", **{"x": "1"})',
        'sheet.answer("09-2", *["1"])',
        'sheet.answer("09-2", x=9**9**9)',
        'sheet.answer("09-2", x="1"); print(1)',
        'sheet.answer("09-2", x="1").markdown',
        'sheet.answer("09-2", x="1")\n!ls',
        'sheet.answer("09-2", x="1")  # \u2028!ls',  # A line to IPython, a comment to Python.
        'sheet.answer("09-2", x="""\n!ls\n""")',
        'sheet.answer("09-2", x="1',
        'other.answer("09-2", x="1")',
        "sheet.summary(); print(1)",
        'matricola = input()\nsheet = open_sheet("09_fratti_semplici", matricola)\nsheet',
        'matricola = ""\nsheet = open_sheet("x", matricola, data="eJw=")\nsheet',
        'matricola = ""\nsheet = open_sheet("x", matricola, "", "eJw=")\nsheet',
        'matricola = "eJw="\nsheet = open_sheet("x", matricola, data=matricola)\nsheet',
        'matricola = ""\nsheet = open_sheet("x", matricola, data=data)\nsheet',
    ],
)
def test_an_altered_cell_waits(source):
    cells = [*notebook(PAGE).code, source]
    assert running(cells) == list(range(len(cells) - 1))
    assert plan(cells).left == [len(cells) - 1]


def test_a_packed_sheet_waits_whole_and_an_answered_one_of_format_1_does_not():
    assert running(Notebook.from_json(cases("format1/verifica.ipynb")).code) == []
    assert plan(Notebook.from_json(cases("format1/09_fratti_semplici.ipynb")).code).left == []


def test_a_cell_that_needs_an_altered_one_waits_with_it_until_that_is_run():
    cells = notebook("notebooks/00_indice.ipynb").code
    at = next(at for at, source in enumerate(cells) if source.startswith("X = "))
    cells[at] = cells[at].replace("0,5", "0,7")
    assert plan(cells).left == [at, at + 1]
    assert plan(cells).roles[at : at + 2] == ["foreign", "waiting"]
    assert plan(cells, done=[at]).left == []
    assert at not in running(cells, done=[at])


def test_a_demo_does_not_wait_for_the_examples_before_it():
    cells = notebook("notebooks/09_fratti_semplici.ipynb").code
    assert [cells[at][:6] for at in running(cells)[:2]] == ["# Prep", "demos."]


@pytest.mark.parametrize(
    ("written", "answer", "page", "expected"),
    [
        ("", "", PAGE, "123"),
        ("122", "", PAGE, "123"),  # Mended in the index since.
        ("999", "", PAGE, "999"),  # Written on purpose.
        ("", "u(n)", PAGE, ""),  # Other numbers would spoil the answers.
        ("", "", "solutions/09_fratti_semplici.ipynb", ""),
        ("", "", "exercises/rossi.ipynb", ""),
    ],
)
def test_which_sheets_take_the_matricola_from_the_index(written, answer, page, expected):
    def cells(matricola):
        return [
            source.replace('matricola = ""', f'matricola = "{matricola}"').replace('x=""', f'x="{answer}"')
            for source in notebook(PAGE).code
        ]

    assert with_matricola(cells(written), page, Progress("123", ["122"])) == cells(expected)
