"""The site's Python, natively: what it stores, what it gives the grader, and what it takes back."""

import json
import subprocess
import sys

import nbformat
import pytest

from tests.hosts.site.student import INDEX, MATRICOLA, NAME, PAGE, ROOT, graded, keys
from tests.hosts.site.tab import Tab
from tests.oracles import DATA
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.finding import read_work
from zcourse.tutor.sheets.format import find, from_table, ours

OWN = find(str(ROOT / "docs/esempio/verifica.toml"))


def enrolled(**options):
    tab = Tab(**options)
    tab.post(tab.open(INDEX, "home", ""), {"kind": "matricola", "value": MATRICOLA})
    return tab


def answered():
    tab = enrolled()
    tab.open(PAGE)
    assert tab.answer("09-1", keys("09-1")) == ["right"]
    return tab


def with_cells(data, *sources):
    notebook = json.loads(data)
    notebook["cells"] += [{"cell_type": "code", "source": source} for source in sources]
    return json.dumps(notebook).encode()


def test_reading_solving_explaining_and_judging_load_no_array_library():
    code = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "scipy", "matplotlib", "IPython", "nbformat"]))
from tests.hosts.site.tab import Tab
tab = Tab()
tab.open("exercises/09_fratti_semplici.ipynb")
print(tab.answer("09-3", {"x": "0,33^n u(n)"}), "sympy" in sys.modules)
for kind in ("hint", "solution"):
    tab.post(tab.box("09-3"), {"kind": kind})
print("Risposta" in tab.state(tab.box("09-3"))["solution"])
"""
    said = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=ROOT)
    assert said.splitlines() == ["['wrong'] False", "True"]


def test_a_sheet_that_was_only_read_is_not_stored():
    tab = enrolled()
    assert tab.state(tab.open(PAGE))["matricola"] == MATRICOLA
    assert list(tab.files) == ["progress.json"]


def test_a_picture_and_an_open_question_of_the_instructors_are_on_the_site():
    picture = "data:image/png;base64,AAAA"
    exercise = {"id": "1", "kind": "open", "points": 1, "statement": f"Descrivi ![lo schema]({picture})"}
    tab = enrolled(assigned=[from_table({"format": 1, "title": "Prova", "exercise": [exercise]}, "prova")])
    tab.open("compiti/prova.ipynb")
    assert f'<img src="{picture}"' in tab.html
    assert tab.answer("1", {"text": "È un ritardo"}) == ["pending"]


def test_the_instructors_sheet_is_marked_as_its_notebook_is(tmp_path):
    tab, page = enrolled(assigned=[OWN]), f"compiti/{OWN.id}.ipynb"
    tab.open(page)
    assert tab.answer("antitrasformata", keys("antitrasformata", OWN)) == ["read"]
    box = tab.box("antitrasformata")
    tab.post(box, {"kind": "solution"}, {"kind": "hint"})
    assert (tab.state(box)["solution"], tab.state(box)["hints"]) == ("", [])
    nbformat.validate(nbformat.reads(tab.download().decode(), as_version=4))
    row = graded(tab.download(), tmp_path, "--sheet", ROOT / "docs/esempio/verifica.toml")
    assert (row["matricola"], row["punti"], row["stato"]) == (MATRICOLA, "4", "ok")
    assert Tab(assigned=[OWN]).load(tab.download())["result"][0] == page
    assert "non è su questo sito" in Tab().load(tab.download())["refusal"]


def test_a_sheet_that_the_instructor_changes_keeps_its_answers_and_says_so():
    tab, page = enrolled(assigned=[OWN]), f"compiti/{OWN.id}.ipynb"
    tab.open(page)
    tab.answer("antitrasformata", {"x": "u(n)"})
    table = OWN.as_table()
    table["exercise"] = [
        *table["exercise"],
        {"id": "nuovo", "kind": "inverse", "points": 1, "X": "z", "roc": "anticausale"},
    ]
    later = Tab(tab.files, assigned=[from_table(table, OWN.id)])
    assert "è cambiato" in later.state(later.open(page))["notices"][0]
    later.answer("nuovo", {"x": "δ(n+1)"})
    calls = read_work(Notebook.load(later.download())).calls
    assert [calls[key][-1].keywords["x"].value for key in ("antitrasformata", "nuovo")] == ["u(n)", "δ(n+1)"]


@pytest.mark.parametrize("solutions", [True, False])
def test_a_worked_solution_shows_only_where_the_site_has_them(solutions):
    tab = enrolled(solutions=solutions)
    tab.open(PAGE)
    tab.answer("09-3", {"x": "7^n u(n)"})
    for view in (tab.box("09-3"), tab.mount("drill", 9)):
        tab.post(view, {"kind": "solution", "turn": 1}, {"kind": "guide", "turn": 1})
        assert [bool(tab.state(view)[each]) for each in ("solving", "solution", "guide")] == [solutions] * 3
    trial = tab.mount("trial", "9.1")
    tab.post(trial, {"kind": "solution"})
    assert tab.state(trial)["solution"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_download_goes_on_in_another_browser(encoding):
    other = Tab()
    assert other.load(answered().download().decode().encode(encoding))["result"] == [PAGE, "Ho caricato il foglio."]
    assert other.state(other.open(PAGE))["score"] == "2 su 32 punti"
    assert other.state(other.open(INDEX, "home", ""))["matricola"] == MATRICOLA


def test_loading_keeps_a_copy_of_what_it_replaces():
    tab = answered()
    first = tab.download()
    tab.answer("09-3", keys("09-3"))
    second = tab.files[PAGE]
    assert "copie conservate" in tab.load(first)["result"][1]
    assert "copie conservate" not in tab.load(first)["result"][1]
    assert [text for name, text in tab.files.items() if name.startswith("prove_svolte/")] == [second]


def test_a_loaded_notebook_runs_nothing_and_keeps_its_code(tmp_path):
    trace = tmp_path / "ran"
    sources = [f"open({str(trace)!r}, 'w')", f"sheet.answer('09-3', x=open({str(trace)!r}, 'w'))"]
    sources += [f"mine = {keys('09-4')['x']!r}\nsheet.answer('09-4', x=mine)"]
    tab = Tab()
    tab.load(with_cells(answered().download(), *sources))
    tab.open(PAGE)
    shown = [tab.state(tab.box(key)) for key in ("09-3", "09-4")]
    assert [(each["cell"], each["parts"][0]["status"]) for each in shown] == [(None, "pending"), (None, "right")]
    assert tab.html.count("scritta in Python") == 2
    assert [cell["source"] for cell in json.loads(tab.download())["cells"]][-3:] == sources
    assert not trace.exists()


def test_a_notebook_of_the_first_release_gets_the_same_mark_after_a_visit(tmp_path):
    data, tab = (DATA / f"format1/{NAME}.ipynb.json").read_bytes(), Tab()
    tab.load(data)
    score = tab.state(tab.open(PAGE))["score"]
    before, after = (graded(each, tmp_path, "--replace") for each in (data, tab.download()))
    assert before == after
    assert score.startswith(f"{before['punti']} su") and before["punti"] != "0"


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"", "non è un notebook"),
        (b"%PDF-1.7", "non è un notebook"),
        (b'{"cells": [1]}', "non è un notebook"),
        (b"[" * 100_000, "non è un notebook"),
        ((ROOT / f"notebooks/{NAME}.ipynb").read_bytes(), "non è un foglio"),
        ((ROOT / f"solutions/{NAME}.ipynb").read_bytes(), "delle soluzioni"),
        (with_cells((ROOT / PAGE).read_bytes(), *["#" * 200_000] * 2), "troppo grande"),
    ],
    ids=range(7),
)
def test_what_is_not_a_sheet_is_refused_and_changes_nothing(data, said):
    tab = answered()
    reply = tab.load(data)
    assert said in reply["refusal"]
    assert reply["written"] == {}


def test_damaged_storage_is_set_aside_and_a_later_format_is_left_alone():
    tab = Tab({PAGE: '{"cells": [', "progress.json": "{"})
    tab.open(PAGE)
    assert "non si leggono" in tab.html
    assert {'{"cells": [', "{"} <= {text for name, text in tab.files.items() if name not in (PAGE, "progress.json")}
    tab = Tab({"progress.json": '{"format": 99}'})
    assert "più recente" in tab.state(tab.open(PAGE))["notices"][0]
    assert tab.files == {"progress.json": '{"format": 99}'}


def test_a_mock_exam_shows_nothing_before_it_begins_and_no_verdict_until_it_ends():
    tab, exam = enrolled(), ours("esame_1")
    key = next(iter(exam.exercises))
    heading = tab.open("exercises/esame_1.ipynb")
    assert (len(tab.views), tab.html) == (1, "")
    tab.post(heading, {"kind": "begin", "value": True})
    assert {*tab.answer(key, keys(key, exam))} == {"read"}
    tab.post(tab.views[0], {"kind": "end"})
    assert {part["status"] for part in tab.state(tab.box(key))["parts"]} == {"right"}
    sat = tab.files[tab.page]
    tab.post(tab.views[0], {"kind": "again"})
    assert tab.files[f"prove_svolte/consegna_esame_1_{MATRICOLA}.ipynb"] == sat
    assert tab.state(tab.views[0])["phase"] == "waiting"
