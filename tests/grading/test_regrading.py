"""Running again: nothing of the class's or the instructor's is lost."""

import json
import shutil
import subprocess
import sys
import time
import zipfile

import psutil
import pytest

from benchmarks.synthetic import submission
from tests.grading.classes import RIGHT, TEXT, answered, folder
from tests.oracles import DATA
from zcourse.cli import main
from zcourse.tutor.sheets.format import released

HEADER = "studente;matricola;foglio;esercizio;punti;nota\n"


def points(rows):
    return {row["studente"]: row["punti"] for row in rows}


@pytest.mark.parametrize(
    "place", [lambda name, at: f"{folder(name, at)}/compito.ipynb", lambda name, _: f"{name}.ipynb"]
)
def test_a_late_student_is_added_and_the_class_stays_current(grade, own, tmp_path, capsys, place):
    helped = answered(2, e4='from aiuto import media\nsheet.answer("4", function=media)')
    module = place("B", 2).replace("B.ipynb", "aiuto.py").replace("compito.ipynb", "aiuto.py")
    first = {place("A", 1): answered(1, "3"), place("B", 2): helped, module: RIGHT, place("C", 3): "%PDF"}
    assert points(grade({f"1/{name}": data for name, data in first.items()}, own, source="in/1")) == {
        "A": "26",
        "B": "30",
        "C": "",
    }
    shutil.rmtree(tmp_path / "in/1")
    (tmp_path / "out/correzioni.csv").write_text(f"{HEADER}A;;compito;3;1;")
    rows = grade({f"2/{place('D', 4)}": answered(4)}, own, source="in/2")
    assert points(rows) == {"A": "27", "B": "30", "C": "", "D": "30"}
    assert "PDF" in rows[2]["stato"]
    assert "volta scorsa: A, B, C" in capsys.readouterr().out
    assert grade.feedback().count("<h1>") == 4

    assert points(grade({f"3/{place('B', 2)}": answered(2, "3")}, own, source="in/3"))["B"] == "26"
    assert "B da 30 a 26" in capsys.readouterr().out
    assert len(grade.table("voti.csv")) == 4
    assert points(grade({}, own, "--replace", source="in/2")) == {"D": "30"}
    assert "la loro riga: A, B, C" in capsys.readouterr().out
    assert [path.read_text("utf-8").count("\n") for path in (tmp_path / "out").glob("voti.precedente-*")] == [5]


def test_a_folder_without_its_record_never_loses_a_row(grade, own, tmp_path, capsys):
    grade({"1/a.ipynb": answered(1)}, own, source="in/1")
    before, arguments = grade.read("voti.csv"), ["grade", str(tmp_path / "in/2"), "-o", str(tmp_path / "out"), own]
    (tmp_path / "in/2").mkdir()
    (tmp_path / "in/2/b.pdf").write_text("%PDF")
    (tmp_path / "out/.zcourse-consegne.zip").write_text("PK")
    assert main(arguments) == 1
    assert "è danneggiato" in capsys.readouterr().err
    (tmp_path / "out/.zcourse-consegne.zip").unlink()  # As in a folder of the first release.
    assert main(arguments) == 1
    assert "andrebbero perse (a)" in capsys.readouterr().err
    assert grade.read("voti.csv") == before


@pytest.mark.parametrize("stamp", ['{"format": 1, "files": {}}', None])
def test_the_instructors_files_among_the_results_are_kept(grade, own, tmp_path, stamp):
    grade({"a.ipynb": answered(1), "b.ipynb": answered(2)}, own)
    out = tmp_path / "out"
    if stamp:
        (out / ".zcourse-voti.json").write_text(stamp)
        time.sleep(0.02)
    (out / "feedback/miei").mkdir()
    mine = {"feedback/miei/nota.txt": "1", "feedback/a.pdf": "2", "feedback/a_compito.html": "3", "rapporto.html": "4"}
    for name, text in mine.items():
        (out / name).write_text(text)
    for _ in range(2):
        grade({}, own)
        assert sorted(each.read_text() for each in out.rglob("*") if each.is_file() and each.stat().st_size == 1) == [
            *"1234"
        ]
    assert [(out / name).read_text() for name in [*mine][:2]] == ["1", "2"]
    assert len([*out.glob("feedback/*.html")]) == 3


def test_results_left_half_swapped_by_a_killed_run_come_back(grade, own, tmp_path):
    grade({"1/a.ipynb": answered(1)}, own, source="in/1")
    out = tmp_path / "out"
    (out / "feedback/mio.txt").write_text("mio")
    (old := out / ".zcourse-bozza-x/old").mkdir(parents=True)
    (old.parent / ".zcourse-voti.json").write_text("{}")
    for name in (".zcourse-voti.json", ".zcourse-consegne.zip", "voti.csv", "feedback"):
        (out / name).rename(old / name)
    assert points(grade({"2/b.ipynb": answered(2)}, own, source="in/2")) == {"a": "30", "b": "30"}
    assert (out / "feedback/mio.txt").read_text() == "mio"


def test_a_stored_archive_of_format_1_still_opens(grade, tmp_path):
    (tmp_path / "out").mkdir()
    with zipfile.ZipFile(DATA / "results2.zip") as frozen:
        frozen.extractall(tmp_path / "out")
    rows = grade({"tardi.ipynb": submission(released("09_fratti_semplici")[0], "9")})
    assert points(rows) == {
        "Studente Sintetico 01": "21",
        "Studente Sintetico 02": "18",
        "Studente Sintetico 03": "",
        "tardi": "21",
    }
    assert not [*(tmp_path / "out").rglob("*modificato*")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("studente;foglio;esercizi;punti\na;compito;1;2", "«esercizi» non esiste"),
        ("studente;foglio;punti;punti\na;compito;1;2", "ripetuta"),
        ("studente,foglio,esercizio,punti\na,compito,1,2,5", "senza intestazione"),
    ],
)
def test_a_heading_of_the_corrections_that_is_not_known_is_refused(grade, own, tmp_path, capsys, text, message):
    grade({"a.ipynb": answered(1)}, own)
    (tmp_path / "out/correzioni.csv").write_text(text)
    assert main(["grade", str(tmp_path / "in"), "-o", str(tmp_path / "out"), own]) == 1
    assert message in capsys.readouterr().err


def test_a_correction_that_fits_two_students_is_a_doubt_and_a_pasted_line_is_read(grade, own, tmp_path):
    grade({"a.ipynb": answered(1), "b.ipynb": answered(1), "c.ipynb": answered(3)}, own)
    (tmp_path / "out/correzioni.csv").write_text(f'{HEADER};1;compito;;5;\n"c;3;compito;es. 1;1,5;";;;;;')
    found = [(row["punti"], "precisa lo studente" in row["stato"]) for row in grade({}, own)]
    assert found == [("5", True), ("5", True), ("23,5", False)]


def test_mending_an_option_keeps_the_letters_that_students_saw(grade, given, capsys):
    files = {f"{k}.ipynb": answered(k) for k in range(1, 7)}
    rows = grade(files, given("sheet", "compito.toml", TEXT.replace("inerni", "interni")))
    assert {(row["punti"], row["stato"]) for row in rows} == {("30", "ok")}
    assert "un'opzione è cambiato" in capsys.readouterr().out
    changed = TEXT.replace("i poli sono inerni", "la ROC contiene la circonferenza")
    assert all("altra revisione" in row["stato"] for row in grade({}, given("sheet", "compito.toml", changed)))


def test_a_slip_in_a_sheet_that_was_handed_out_is_graded_and_flagged(grade, given):
    slipped = given("sheet", "compito.toml", TEXT.replace('"non ha zeri"', '"non ha zeri", correct = "true"'))
    assert "svista in 3" in grade.states({"a.ipynb": answered(1)}, slipped)["a"]
    assert "senza virgolette" in grade.read("rapporto.html")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize(("signal", "walled"), [("kill", False), ("terminate", True)])
def test_no_worker_outlives_a_killed_run(grade, own, tmp_path, signal, walled):
    grade({"a.ipynb": answered(1)}, own)
    sleeping = 'def media(x, M):\n    import time; time.sleep(25)\nsheet.answer("4", function=media)'
    (tmp_path / "in/a.ipynb").write_text(json.dumps(answered(1, e4=sleeping)))
    start = "from zcourse.grading import sandbox; sandbox.why_unavailable = lambda: 'no'; " * (not walled)
    code = f"import sys; {start}from zcourse.cli import main; main(sys.argv[1:])"
    flags = ["grade", tmp_path / "in", "-o", tmp_path / "out", own, "--unsafe-run-code"]
    with subprocess.Popen([sys.executable, "-c", code, *flags], stderr=subprocess.DEVNULL) as run:
        while not any(worker.children() and "-c" in worker.cmdline() for worker in psutil.Process(run.pid).children()):
            time.sleep(0.1)
        time.sleep(0.5)
        family = psutil.Process(run.pid).children(recursive=True)
        getattr(run, signal)()
        alive = psutil.wait_procs(family, 5)[1]
    assert [each for each in alive if each.status() != psutil.STATUS_ZOMBIE] == []
