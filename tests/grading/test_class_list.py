"""The list of a class, as a text file or as the spreadsheet that ESSE3 gives."""

import openpyxl
import pytest

from tests.oracles import DATA
from zcourse import ZCourseError
from zcourse.grading.class_list import read_students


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
