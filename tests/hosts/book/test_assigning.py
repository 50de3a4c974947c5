"""From an instructor's sheet to notebooks and papers, and back to marks."""

import json
import re

import openpyxl
import pytest

from benchmarks.synthetic import answer_cell
from tests.grading.classes import TEXT
from tests.oracles import DATA
from zcourse import ZCourseError
from zcourse.cli import main
from zcourse.files import content
from zcourse.grading.batch import grade
from zcourse.grading.class_list import read_students
from zcourse.notation.writing.html import to_html
from zcourse.tutor.sheets.format import load
from zcourse.tutor.sheets.instances import problem_of

SOURCE = content() / "docs/esempio/verifica.toml"


def test_assign_then_grade(tmp_path, capsys):
    arguments = ["assign", str(SOURCE), "-o", str(tmp_path), "--students", "100001,100002", "--count", "1"]
    assert main(arguments) == 0
    sheet, student = load(SOURCE), tmp_path / "verifica.ipynb"
    assert not re.search("Suggerimento|Giusta|Punteggio", student.read_text(encoding="utf-8"))
    assert f"Punteggio: {sheet.points} su" in (tmp_path / "verifica_soluzioni.ipynb").read_text(encoding="utf-8")

    papers, key = (
        (tmp_path / f"verifica_{name}.html").read_text(encoding="utf-8").split('class="paper"')[1:]
        for name in ("compiti", "chiave")
    )
    short = (tmp_path / "verifica_risposte.html").read_text(encoding="utf-8").split("</style>")[1]
    for code, paper, worked in zip(["100001", "100002", "C1"], papers, key, strict=True):
        problem = problem_of(sheet, "antitrasformata", code)
        assert code in paper.split("</thead>")[0]
        assert all(f"<span>{field}</span>" in paper for field in ("Cognome e nome", "Matricola", "Data"))
        assert not re.search(r"\((base|intermedio|esame)", paper + worked)
        assert to_html(f"{problem.answer} *(4 punti)*") in short.split(code)[1].split("</section>")[0]
        assert to_html(problem.statement) in paper
        assert (to_html(problem.solution) in paper, to_html(problem.solution) in worked) == (False, True)

    notebook = json.loads(student.read_text(encoding="utf-8"))
    answer = answer_cell(problem_of(sheet, "antitrasformata", ""))
    notebook["cells"][1].update(cell_type="code", source=answer)
    student.write_text(answered := json.dumps(notebook), encoding="utf-8")
    assert grade([student], tmp_path / "voti", [sheet]).rows[0].points == 4
    assert "--sheet" in grade([student], tmp_path / "voti", []).rows[0].state
    assert main(arguments) == 1
    assert "non lo sovrascrivo" in capsys.readouterr().err
    assert student.read_text(encoding="utf-8") == answered


@pytest.mark.parametrize("text", ["0123\r\n456\r\n\r\n123\r\n", "Elenco\nNome;Matricola\nÈ, A;0123\nB;456\n"])
def test_lists_of_matricole(tmp_path, text):
    (path := tmp_path / "elenco.csv").write_bytes(text.encode("cp1252"))
    assert [each.lstrip("0") for each in read_students(str(path))] == ["123", "456"]


def test_a_list_of_names_is_refused(tmp_path):
    (path := tmp_path / "elenco.txt").write_text("Studente Sintetico\n")
    with pytest.raises(ZCourseError, match="non sembra una matricola"):
        read_students(str(path))


ESSE3 = [
    *[[]] * 19,
    ["Totale Studenti iscritti", "", "", 2],
    ["#", "Matricola", "Cognome", "Nome", "Esito"],
    [1, 100001, "Uno", "Studente"],
    [2, "0100002", "Totale", "Studente"],
    [],
    ["Totale", 2],
    ["", "Totale iscritti: 2"],
    ["Stampato il 12/01/2026"],
]


@pytest.mark.parametrize("kind", ["csv", "xlsx", "xls"])
def test_esse3s_list_as_it_comes(tmp_path, kind):
    path = DATA / "esse3.xls" if kind == "xls" else tmp_path / f"iscritti.{kind}"
    if kind == "csv":
        path.write_text("\n".join(";".join(map(str, row)) for row in ESSE3))
    elif kind == "xlsx":
        book = openpyxl.Workbook()
        sheet = book.create_sheet()
        for row in ESSE3:
            sheet.append(row)
        book.save(path)
    assert read_students(str(path)) == {"100001": "Uno Studente", "0100002": "Totale Studente"}


@pytest.mark.parametrize("name", ["iscritti_2026.xls", "iscritti_2026", "liste/2026", "2026.xlsx", "C:\\elenco1"])
def test_a_missing_file_is_no_matricola(name):
    with pytest.raises(ZCourseError, match="non esiste"):
        read_students(name)


@pytest.mark.parametrize("data", [b"PK\x03\x04rotto", b"\xd0\xcf\x11\xe0rotto", b"<html><table>", b"\x01\x02\0\0"])
def test_a_list_that_cannot_be_read_says_what_to_do(tmp_path, data):
    (path := tmp_path / "elenco.xls").write_bytes(data)
    with pytest.raises(ZCourseError, match=r"alvalo come \.xlsx"):
        read_students(str(path))


def test_a_second_assign_keeps_the_earlier_key_and_the_letters(tmp_path, capsys):
    (source := tmp_path / "compito.toml").write_text(TEXT, encoding="utf-8")
    arguments, out = ["assign", str(source), "-o", str(tmp_path / "out"), "--count", "6"], tmp_path / "out"
    assert main(arguments) == 0
    first = {path.name: path.read_text(encoding="utf-8") for path in out.iterdir()}
    source.write_text(TEXT.replace("inerni", "interni"), encoding="utf-8")
    assert main(arguments) == 0
    assert "precedenti" in capsys.readouterr().out
    assert {path.name: path.read_text(encoding="utf-8") for path in out.glob("precedenti/1/*")} == first
    papers = (out / "compito_compiti.html").read_text(encoding="utf-8")
    assert papers == first["compito_compiti.html"].replace("inerni", "interni")
