"""Who is who, which file counts, and what reaches Moodle."""

import json
import zipfile

import pytest

from benchmarks.synthetic import submission, template
from tests.grading.classes import SHEET, answered, folder, grades, worksheet
from zcourse.files import content
from zcourse.grading.moodle import on_scale
from zcourse.tutor.sheets.format import ours

HEADER = "studente;matricola;foglio;esercizio;punti;nota\n"
THIRTIETHS = ["Insufficiente", *map(str, range(18, 31)), "30 e lode"]


def test_a_doubtful_identity_is_flagged_and_kept_out_of_moodle_until_confirmed(grade, given, own, tmp_path):
    files = {
        "Uno": answered(100001),
        "Due": answered(100009),
        "Tre": answered("Tre Sintetico"),
        "Quattro": answered("", written=100004),
        "Cinque": answered(100007, written=100005),
    }
    rows = [(at, name, 100000 + at, "", "30,00") for at, name in enumerate([*files, "Sei"], 1)]
    flags = own, given("worksheet", "w.csv", worksheet(rows))
    states = grade.states({f"{folder(name, at)}/a.ipynb": files[name] for at, name in enumerate(files, 1)}, *flags)
    assert states["Uno"] == "ok"
    assert "100009, ma per Moodle ha 100002" in states["Due"]
    assert "non è una matricola" in states["Tre"]
    assert "variante predefinita" in states["Quattro"]
    assert "un'altra variante" in states["Cinque"]
    assert grades(grade.read("valutazioni_moodle.csv")) == ["30,00", "", "", "", "", ""]
    assert grade.feedback().count("Punteggio provvisorio") == 4
    report = grade.read("rapporto.html")
    assert "<li>Sei 100006</li>" in report.partition('id="assenti"')[2]

    lines = [part.partition("</pre>")[0] for part in report.split('<pre class="line">')[1:]]
    (tmp_path / "out/correzioni.csv").write_text(HEADER + "\n".join(lines), encoding="utf-8")
    points = [row["punti"] for row in grade.table("voti.csv")]
    assert [(row["punti"], row["stato"]) for row in grade({}, *flags)] == [(each, "ok") for each in points]
    assert all(grades(grade.read("valutazioni_moodle.csv"))[:5])


def test_a_class_list_alone_tells_strangers_and_absentees(grade, given, own, capsys):
    listed = "Matricola;Cognome;Nome\n1;Uno;Studente\n2;Due;Studente\n3;Tré;Studente\n4;Quattro;Studente\n"
    files = {
        f"{folder('Studente Uno', 11)}/a.ipynb": answered(1),
        f"{folder('Studente Due', 12)}/a.ipynb": answered(4),
        f"{folder('Studente Tre', 13)}/a.pdf": "%PDF",
        f"{folder('Studente Nove', 19)}/a.ipynb": answered(9),
    }
    states = grade.states(files, own, given("students", "elenco.csv", listed))
    assert states["Studente Uno"] == "ok"
    assert "4 è di Quattro Studente" in states["Studente Due"]
    assert "non è nell'elenco" in states["Studente Nove"]
    assert "Non hanno consegnato: Quattro Studente 4." in capsys.readouterr().out


def test_a_groups_mark_and_feedback_go_to_its_members(grade, given, own, tmp_path):
    files = {f"{folder('Gruppo A', 3)}/a.ipynb": answered(2), f"{folder('Gruppo B', 1)}/a.ipynb": answered(3, "3")}
    assert all("gruppo" in state for state in grade.states(files, own).values())
    with zipfile.ZipFile(tmp_path / "out/feedback.zip") as archive:
        assert not any("assignsubmission" in name for name in archive.namelist())

    rows = [(at, f"S{at}", at, "", "30,00", f"Gruppo {'AABB'[at - 1]}") for at in (1, 2, 3, 4)]
    (tmp_path / "out/correzioni.csv").write_text(f"{HEADER}Gruppo A;;compito;es. 1;7;\nS4;;compito;;1;", "utf-8")
    states = grade.states({}, own, given("worksheet", "w.csv", worksheet(rows, "Gruppo")))
    assert states == dict.fromkeys(["S1", "S2", "S3", "S4"], "ok")
    assert grades(grade.read("valutazioni_moodle.csv")) == ["29,00", "29,00", "26,00", "1,00"]
    with zipfile.ZipFile(tmp_path / "out/feedback.zip") as archive:
        assert [name.partition("/")[0] for name in archive.namelist()] == [folder(f"S{k}", k) for k in (1, 2, 3, 4)]


def test_a_number_that_is_someone_elses_in_the_worksheet_gets_no_mark(grade, given, own):
    files = {f"{folder('Uno', 1)}/a.ipynb": answered(1), f"{folder('I Poli', 2)}/a.ipynb": answered(2)}
    rows = [(1, "Uno", "", "", "30"), (2, "Due", "", "", "30")]
    assert "partecipante 2 è Due" in grade.states(files, own, given("worksheet", "w.csv", worksheet(rows)))["I Poli"]
    assert grades(grade.read("valutazioni_moodle.csv")) == ["30,00", ""]


def test_a_mark_already_in_the_worksheet_stays_unless_asked(grade, given, own, capsys):
    files = {f"{folder(f'S{at}', at)}/a.ipynb": answered(at) for at in (1, 2, 3)}
    rows = [(1, "S1", 1, "27,00", "30", "Sì"), (2, "S2", 2, "30", "30", "Sì"), (3, "S3", 3, "", "30", "No")]
    flags = own, given("worksheet", "w.csv", worksheet(rows, "La valutazione può essere cambiata"))
    grade(files, *flags)
    said = capsys.readouterr().out
    assert grades(grade.read("valutazioni_moodle.csv")) == ["27,00", "30", ""]
    assert ("S1 ha già 27,00" in said, "S2" in said, "S3 è bloccata" in said) == (True, False, True)
    grade({}, *flags, "--overwrite-grades")
    assert grades(grade.read("valutazioni_moodle.csv")) == ["30,00", "30", ""]
    assert "S1 passa da 27,00 a 30,00" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("points", "items", "item", "note"),
    [
        (30, THIRTIETHS, "30", "lode"),
        (24.5, THIRTIETHS, "25", ""),
        (24.49, THIRTIETHS, "24", ""),
        (17.5, THIRTIETHS, "18", "sufficienza"),
        (17.49, THIRTIETHS, "Insufficiente", ""),
        (0, ["Assente", "Ritirato", *THIRTIETHS], "Insufficiente", ""),
        (10, THIRTIETHS[1:], "", "10 su 30"),
        (25, ["Insufficiente", "18", "19", "20", "30"], "", "25 su 30"),
        (27, ["<18", *(f"{k}/30" for k in range(18, 31)), "31"], "27/30", ""),
        (21, [str(k) for k in range(11)], "7", ""),
        (30, ["Non superato", "Superato"], "", "Superato"),
    ],
)
def test_scales(points, items, item, note):
    found, said = on_scale(points / 30, items)
    assert (found, bool(said), note in said) == (item, bool(note), True)


def test_a_worksheet_with_a_scale_gets_its_items(grade, given, own):
    files = {f"{folder('S1', 1)}/a.ipynb": answered(1, "3"), f"{folder('S2', 2)}/a.ipynb": answered(2, "123")}
    grade(
        files, own, given("worksheet", "w.csv", worksheet([(k, f"S{k}", k, "", "\n".join(THIRTIETHS)) for k in (1, 2)]))
    )
    assert grades(grade.read("valutazioni_moodle.csv")) == ["26", "Insufficiente"]


@pytest.mark.parametrize("root", [f"{folder('Uno', 1)}/corso-zeta", "uno", "."])
def test_in_a_whole_course_folder_only_the_students_work_counts(grade, root):
    names = ["notebooks/00_indice", "notebooks/09_fratti_semplici", "exercises/01_definizione"]
    names += ["solutions/01_definizione", "solutions/09_fratti_semplici"]
    files = {f"{root}/{name}.ipynb": (content() / f"{name}.ipynb").read_bytes() for name in names}
    work = submission(ours("09_fratti_semplici"), "5")
    work["cells"] = [cell for cell in work["cells"] if "answer(" not in cell["source"] or "09-1" in cell["source"]]
    (row,) = grade(files | {f"{root}/exercises/09_fratti_semplici.ipynb": work})
    assert (row["matricola"], row["punti"], row["stato"]) == ("5", "2", "ok")
    assert len(grade.table("file.csv")) == 6


def test_our_solutions_alone_earn_nothing_unremarked(grade):
    text = (content() / "solutions/09_fratti_semplici.ipynb").read_text(encoding="utf-8")
    signed = text.replace('matricola = \\"\\"', 'matricola = \\"7\\"')
    rows = grade({f"{folder('A', 1)}/a.ipynb": text, f"{folder('B', 2)}/b.ipynb": signed})
    assert ["soluzioni" in row["stato"] for row in rows] == [True, True]
    assert rows[0]["punti"] == ""


def test_a_blank_beside_a_damaged_file_is_no_zero(grade, own):
    damaged = json.dumps(answered(1))[:900]
    files = {
        f"{folder('A', 1)}/compito.ipynb": template(SHEET),
        f"{folder('A', 1)}/compito (1).ipynb": damaged,
        f"{folder('B', 2)}/compito.ipynb": answered(2),
        f"{folder('B', 2)}/finale.ipynb": damaged,
        f"{folder('C', 3)}/compito.ipynb": template(SHEET),
    }
    found = [(row["studente"], row["punti"], row["stato"].partition(":")[0]) for row in grade(files, own)]
    assert found == [
        ("A", "", "illeggibile"),
        ("B", "30", "da controllare"),
        ("C", "0", "da controllare"),
    ]


def test_an_answer_written_under_the_box_is_shown_to_the_instructor(grade, own):
    notebook = answered(1, e2='sheet.answer("2", x="")')
    at = next(at for at, cell in enumerate(notebook["cells"]) if 'answer("2"' in cell["source"])
    notebook["cells"].insert(at, {"cell_type": "markdown", "source": "Viene <b>3^n</b>"})
    assert "c'è scritto qualcosa" in grade.states({"a.ipynb": notebook}, own)["a"]
    assert "Viene &lt;b&gt;3^n" in grade.read("rapporto.html")
