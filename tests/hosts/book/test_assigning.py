"""From an instructor's sheet to notebooks and papers, and back to marks."""

import json
import random
import re

import pytest
from PIL import Image

from benchmarks.synthetic import answer_cell
from tests.grading.classes import SHEET, TEXT, answered
from zcourse.cli import main
from zcourse.files import content
from zcourse.grading.batch import grade
from zcourse.notation.writing.html import to_html
from zcourse.tutor.sheets.format import load
from zcourse.tutor.sheets.instances import problem_of

SOURCE = content() / "docs/esempio/verifica.toml"


@pytest.mark.slow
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
        number = "Matricola" if code == "C1" else f"Matricola: <strong>{code}</strong>"
        assert all(f"<span>{field}</span>" in paper for field in ("Cognome e nome", number, "Data"))
        assert not re.search(r"\((base|intermedio|esame)", paper + worked)
        assert to_html(f"{problem.answer} *(4 punti)*") in short.split(code)[1].split("</section>")[0]
        assert to_html(problem.statement) in paper
        assert (to_html(problem.solution) in paper, to_html(problem.solution) in worked) == (False, True)

    notebook = json.loads(student.read_text(encoding="utf-8"))
    answer = answer_cell(problem_of(sheet, "antitrasformata", ""))
    notebook["cells"][1].update(cell_type="code", source=answer)
    student.write_text(answered := json.dumps(notebook), encoding="utf-8")
    assert grade([student], tmp_path / "voti", [sheet]).rows[0].points == 4
    assert "--sheet" in grade([student], tmp_path / "altri", []).rows[0].state
    assert main(arguments) == 1
    assert "non lo sovrascrivo" in capsys.readouterr().err
    assert student.read_text(encoding="utf-8") == answered


@pytest.mark.slow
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


WITH_PICTURE = TEXT.replace('kind = "inverse"', 'kind = "inverse"\ncontext = "Osserva ![lo schema](figure/schema.png)"')


@pytest.mark.slow
def test_papers_carry_names_and_a_picture_goes_wherever_its_sheet_does(tmp_path):
    (tmp_path / "compito.toml").write_text(WITH_PICTURE, encoding="utf-8")
    (tmp_path / "elenco.csv").write_text("Matricola;Cognome;Nome\n7;<D'Esempio>;Anna", encoding="utf-8")
    (tmp_path / "figure").mkdir()
    Image.frombytes("L", (3000, 200), random.Random(0).randbytes(600_000)).save(tmp_path / "figure/schema.png")
    out, sheet = tmp_path / "out", tmp_path / "compito.toml"
    assert main(["assign", str(sheet), "-o", str(out), "--students", str(tmp_path / "elenco.csv")]) == 0
    paper = (out / "compito_compiti.html").read_text(encoding="utf-8")
    assert "Cognome e nome: <strong>&lt;D&#39;Esempio&gt; Anna</strong>" in paper
    (address,) = re.findall(r'<img src="(data:image/[^"]*)" alt="lo schema"', paper)
    assert len(address) < 100_000
    assert address in (out / "compito.ipynb").read_text(encoding="utf-8")
    assert load(sheet).revision == SHEET.revision


def test_a_missing_picture_is_named_to_who_assigns_and_changes_no_mark(tmp_path, capsys):
    (sheet := tmp_path / "compito.toml").write_text(WITH_PICTURE, encoding="utf-8")
    assert main(["assign", str(sheet), "-o", str(tmp_path / "out")]) == 1
    assert "«figure/schema.png»" in capsys.readouterr().err
    (tmp_path / "a.ipynb").write_text(json.dumps(answered(1)), encoding="utf-8")
    (row,) = grade([tmp_path / "a.ipynb"], tmp_path / "voti", [load(sheet)], formulas_only=True).rows
    assert (row.points, row.state) == (20, "ok")


def test_a_picture_with_an_address_is_never_fetched():
    assert to_html("![<b>](https://example.org/a.png)") == "<p>&lt;b&gt;</p>\n"
