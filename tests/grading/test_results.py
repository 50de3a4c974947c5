"""The output folder: corrections, Moodle's worksheet, regrading, interruptions."""

import csv
import os
import re
from pathlib import Path

import pytest

from benchmarks.synthetic import folder_of, moodle_worksheet, submission
from zcourse.cli import main
from zcourse.grading import batch, marking, reports
from zcourse.grading.tables import unformatted
from zcourse.tutor.sheets.format import released

SHEET = released("09_fratti_semplici")[0]
CLASS = {
    f"{folder_of(1)}/a.ipynb": submission(SHEET, "1"),
    f"{folder_of(2)}/a.ipynb": submission(SHEET, "2", ["09-7", "09-3"]),
    f"{folder_of(3)}/a.pdf": "%PDF",
}
HEADER = "studente;matricola;foglio;esercizio;punti;nota\n"


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_same_input_gives_the_same_files_and_is_not_changed(grade, tmp_path):
    grade(CLASS)
    before = snapshot(tmp_path)
    grade({})
    assert snapshot(tmp_path) == before
    assert before[tmp_path / "out/voti.csv"].startswith(
        "\ufeffstudente;matricola;foglio;punti;massimo;stato;file\r\n".encode()
    )
    cause = re.search(r'Segno del termine sinistro.*?href="ripasso.html#(\w+)">(.*?)<', grade.read("rapporto.html"))
    assert re.search(f'(?i)id="{cause[1]}">{cause[2]}</h2>\\s*<p>', grade.read("ripasso.html"))


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        *((each, "100000") for each in ("100000.0", "100.000", "100,000.00")),
        *((each, each) for each in ("1.25", "M1.0")),
    ],
)
def test_a_matricola_outlives_a_spreadsheets_number_format(cell, code):
    assert unformatted(cell) == code


def test_corrections_survive_regrading(grade, tmp_path, capsys):
    grade(CLASS)
    lines = (
        f";002.0;{SHEET.id};es. 09-7;2,5;Metodo giusto però\n"
        f"Studente Sintetico 03;;{SHEET.id};;18;\n;404;{SHEET.id};1;1;\n"
    )
    (tmp_path / "out/correzioni.csv").write_bytes((HEADER + lines).encode("cp1252"))
    for _ in range(2):
        assert [row["punti"] for row in grade({})] == ["21", "16,5", "18"]
    assert "Metodo giusto però" in grade.feedback()
    assert "riga 4: non corrisponde" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "message"), [("09-1;9", "tra 0 e 2"), ("set-01;1", "non c'è l'esercizio"), ("09-1;due", "«due»")]
)
def test_a_bad_correction_stops_before_anything_changes(grade, tmp_path, capsys, line, message):
    grade(CLASS)
    (tmp_path / "out/correzioni.csv").write_text(f"{HEADER};1;{SHEET.id};{line};")
    before = snapshot(tmp_path)
    assert main(["grade", str(tmp_path / "in"), "-o", str(tmp_path / "out")]) == 1
    assert message in capsys.readouterr().err
    assert snapshot(tmp_path) == before


ENGLISH = "Identifier,Full name,Grade,Maximum grade,Last modified (grade)\n" + "".join(
    f'Participant {1000 + k}," N, é",,10.00,-\n' for k in range(1, 5)
)
FROM_EXCEL = moodle_worksheet(4).decode("utf-8-sig").replace('"30,00"', "30").replace(",", ";").replace("\n", "\r\n")


@pytest.mark.parametrize(
    ("data", "encoding", "delimiter", "grades"),
    [
        (moodle_worksheet(4), "utf-8-sig", ",", ["30,00", "20,00", "", ""]),
        (ENGLISH.encode(), "utf-8", ",", ["10.00", "6.67", "", ""]),
        (FROM_EXCEL.replace("Nome", "Città").encode("cp1252"), "cp1252", ";", ["30,00", "20,00", "", ""]),
    ],
    ids=["italian", "english", "excel"],
)
def test_moodles_worksheet_gets_scaled_marks_and_nothing_else(grade, tmp_path, data, encoding, delimiter, grades):
    (tmp_path / "w.csv").write_bytes(data)
    grade(CLASS, "--worksheet", tmp_path / "w.csv")
    before, after = (
        list(csv.reader(path.read_text(encoding).splitlines(), delimiter=delimiter))
        for path in (tmp_path / "w.csv", tmp_path / "out/valutazioni_moodle.csv")
    )
    for row, mark in zip(before[1:], grades, strict=True):
        row[2] = mark
    assert after == before


@pytest.mark.parametrize("moment", ["while writing", "while swapping"])
def test_an_interrupted_run_leaves_the_old_results(grade, tmp_path, monkeypatch, moment):
    grade(CLASS)
    before, rename = snapshot(tmp_path / "out"), Path.replace

    def interrupt(*_):
        raise KeyboardInterrupt

    if moment == "while writing":
        monkeypatch.setattr(reports, "write", interrupt)
    else:
        monkeypatch.setattr(
            Path,
            "replace",
            lambda source, target: (
                interrupt()
                if source.name == "file.csv" and source.parent.name.startswith(".")
                else rename(source, target)
            ),
        )
    assert main(["grade", "--replace", str(tmp_path / "in" / folder_of(1)), "-o", str(tmp_path / "out")]) == 130
    assert snapshot(tmp_path / "out") == before


def test_files_that_are_not_ours_and_edited_marks_are_kept(grade, tmp_path):
    grade(CLASS)
    (tmp_path / "out/voti.csv").write_text("i miei voti")
    grade({})
    assert [path.read_text() for path in (tmp_path / "out").glob("voti.modificato-*.csv")] == ["i miei voti"]
    (tmp_path / "other/feedback").mkdir(parents=True)
    assert main(["grade", str(tmp_path / "in"), "-o", str(tmp_path / "other")]) == 1


def test_results_written_among_the_submissions_are_not_graded(grade, tmp_path):
    grade(CLASS)
    for _ in range(2):
        assert len(batch.grade([tmp_path / "in"], tmp_path / "in", []).rows) == 3


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the patch reaches the workers only through fork")
def test_a_worker_that_dies_loses_only_its_own_file(grade, monkeypatch):
    read = marking.read_work
    monkeypatch.setattr(marking, "read_work", lambda notebook: os._exit(1) if not notebook.cells else read(notebook))
    rows = grade({"a.ipynb": {"cells": []}, "b.ipynb": submission(SHEET, "1")})
    assert [(row["punti"], "arrestato" in row["stato"]) for row in rows] == [("", True), ("21", False)]
