"""A results folder over a whole term: resubmissions, late work, corrections and a mended key."""

import json
import re
import zipfile
from pathlib import Path

import pytest

from tests.grading.classes import TEXT, answered
from tests.grading.term import FORMULAS, PEOPLE, Term, notebook
from tests.oracles import DATA
from zcourse import files
from zcourse.grading import workers

OK, DOUBT = "ok", "da controllare"
IN_PARTS = """
[[exercise]]
id = "p"
kind = "problem"
statement = "Sia $X(z) = z/(z - 1/2)$, causale."
X = "z/(z - 1/2)"
roc = "causale"
parts = [{ kind = "inverse", points = 3 }, { kind = "open", points = 2, statement = "Perché è stabile?" }]
"""
OPEN = '[[exercise]]\nid = "d"\nkind = "open"\npoints = 5\nstatement = "Dimostra il teorema del ritardo."\n'


@pytest.fixture
def term(tmp_path):
    return Term(tmp_path)


@pytest.fixture
def begun(term):
    """Anna has 20, and Niccolò 16: his third answer is wrong."""
    first = term.download({1: notebook(1), 2: notebook(2, "3")})
    assert term.grade(first, term.sheet(), term.worksheet()) == [("101", "20", OK), ("102", "16", OK)]
    return term


def test_two_attachments_saved_under_one_name_both_stay(term):
    first = term.download({1: notebook(1)})
    term.grade(first, term.sheet())
    term.grade(term.mail(notebook(3)))
    term.grade(term.mail(notebook(4, "3")))
    assert term.grade(first) == [("101", "20", OK), ("103", "20", OK), ("104", "16", OK)]


def test_two_pdfs_saved_under_one_name_can_each_be_given_a_total(begun):
    for text in ("%PDF 1", "%PDF 2"):
        begun.grade(begun.write("compito.pdf", text))
    lines = re.findall(r'class="line">(.*?);<', begun.read("rapporto.html"))
    begun.correct(*(f"{line}{points};" for line, points in zip(lines, (7, 8), strict=True)))
    assert begun.grade()[:2] == [("", "7", OK), ("", "8", OK)]


def test_a_notebook_by_mail_joins_its_student_and_the_newest_counts(begun, capsys):
    begun.grade(begun.mail(notebook(3)))
    assert begun.grade(begun.mail(notebook(2))) == [("101", "20", OK), ("102", "20", OK), ("103", "20", OK)]
    assert begun.moodle == ["20", "20", "20", ""]
    said = capsys.readouterr().out.rpartition("Consegne valutate")[2]
    assert "Non hanno consegnato: Ugo Fittizio 104." in said and "Niccolò DEsempio da 16 a 20" in said
    assert "16 punti" in begun.read("rapporto.html").partition("Consegne sostituite")[2]
    begun.grade(begun.download({1: notebook(1), 2: notebook(2, "3")}))
    assert begun.moodle == ["20", "20", "20", ""]
    assert "era già stato sostituito" in capsys.readouterr().out


@pytest.mark.parametrize("listed", [False, True])
def test_without_a_worksheet_the_matricola_or_the_class_list_joins_it(term, listed):
    students = ["--students", term.write("elenco.csv", "Matricola;Nome;Cognome\n101;Anna;Sintetica")] if listed else []
    term.grade(term.download({1: {"a.pdf": "%PDF"} if listed else notebook(1, "3")}), term.sheet(), *students)
    assert term.grade(term.mail(notebook(1))) == [("101", "20", OK)]
    assert term.table()[0]["studente"] == "Anna Sintetica"


@pytest.mark.parametrize(
    "later",
    [
        lambda term: [term.download({2: {"altro.pdf": "%PDF"}})],
        lambda term: [term.download({2: notebook(2, blank="123")})],
        lambda term: [term.download({2: notebook(2)}), term.download({2: notebook(2, "3")})],
        lambda term: [term.download({2: notebook(2, "1")}), term.download({2: notebook(2, "2")})][::-1],
    ],
    ids=["a PDF", "a blank", "back to the first", "the older download last"],
)
def test_where_the_last_submission_is_not_sure_it_is_a_doubt(begun, later):
    for path in later(begun):
        rows = begun.grade(path)
    assert [state for _, _, state in rows] == [OK, DOUBT]


def test_the_settings_stay_and_a_change_is_announced(term, capsys):
    term.grade(term.download({1: json.dumps(answered(101))}), term.sheet(TEXT), "--no-solutions", "--formulas-only")
    assert term.grade(term.mail(json.dumps(answered(103)))) == [("101", "20", OK), ("103", "20", OK)]
    assert "Svolgimento" not in term.feedback and "Impostazioni" not in capsys.readouterr().out
    term.write("compito.toml", TEXT.replace("points = 4", "points = 5"))
    term.grade("--solutions", "--with-programs", "--unsafe-run-code")
    said = capsys.readouterr().out
    assert "Svolgimento" in term.feedback
    for words in (
        "ora ha gli svolgimenti",
        "ora contano",
        "Anna Sintetica da 20 su 20 a 30 su 30",
        "compito.toml è cambiato",
    ):
        assert words in said


def test_adding_a_student_marks_that_student_alone(begun, monkeypatch):
    marked, jobs = workers.marked, []
    monkeypatch.setattr(workers, "marked", lambda handed, settings: jobs.extend(handed) or marked(handed, settings))
    before = begun.feedback
    begun.grade(begun.mail(notebook(4)))
    assert [handed.name for handed in jobs] == ["compito.ipynb"]
    assert begun.feedback.startswith(before)


@pytest.mark.parametrize("is_applied_first", [False, True])
@pytest.mark.parametrize("line", [";102;compito;es. 3;1;", ";102;compito;;17;"])
def test_a_correction_lapses_with_its_answer_until_it_is_written_again(begun, line, is_applied_first):
    begun.correct(line)
    if is_applied_first:
        assert begun.grade()[1] == ("102", "17", OK)
    for _ in range(2):
        assert begun.grade(begun.download({2: notebook(2)}))[1] == ("102", "20", DOUBT)
    assert "riga 2" in begun.table()[1]["stato"] and begun.moodle[1] == ""
    for lines in ([line, line], [line]):
        begun.correct(*lines)
        assert begun.grade()[1] == ("102", "17", OK)


def test_a_total_does_not_hide_in_silence_the_points_given_after_it(begun):
    begun.correct(";102;compito;;16;", ";102;compito;es. 3;2;")
    assert begun.grade()[1] == ("102", "16", DOUBT)


def test_a_correction_outlasts_a_resubmission_that_keeps_its_answer(begun):
    begun.correct(";102;compito;es. 3;1;")
    assert begun.grade(begun.download({2: notebook(2, "3", blank="1")}))[1] == ("102", "9", OK)


@pytest.mark.parametrize("first", [{4: {"a.pdf": "%PDF"}}, {}], ids=["a PDF", "on paper"])
def test_a_total_given_without_a_notebook_lapses_when_one_comes(begun, first):
    begun.grade(begun.download({1: notebook(1), **first}))
    begun.correct("Fittizio Ugo;;compito;;12;")
    begun.grade()
    assert begun.moodle == ["20", "16", "", "12"]
    assert begun.grade(begun.download({4: notebook(4)}))[2] == ("104", "20", DOUBT)


@pytest.mark.parametrize("name", ["Niccolò D'Esempio;", "D’Esempio Niccolo;", "d esempio niccolò;102", "2;", ";0102"])
def test_a_name_matches_as_the_lists_spell_it(begun, name):
    begun.correct(f"{name};compito;es. 3;2;")
    assert begun.grade() == [("101", "20", OK), ("102", "18", OK)]


@pytest.mark.parametrize(
    ("name", "moodle"),
    [("Nicolò Desempi;", ["20", ""]), ("Tizio;102", ["20", ""]), (";1.02E2", ["", ""]), ("Caio;", ["", ""])],
)
def test_a_line_that_matches_nobody_holds_what_it_may_have_meant(begun, name, moodle):
    begun.correct(f"{name};compito;;2;")
    assert len(begun.grade()) == 2
    assert begun.moodle[:2] == moodle


def test_a_paper_of_someone_on_no_list_needs_both_name_and_matricola(term):
    term.grade(term.mail(notebook(1)), term.sheet())
    term.correct("Ugo Fittizio;104;compito;;12;")
    assert term.grade() == [("101", "20", OK), ("104", "12", OK)]
    assert "Consegna su carta" in term.feedback


def test_a_mended_key_is_accepted_for_the_whole_class(begun, capsys):
    mended = FORMULAS.replace("points = 4", "points = 14")
    assert {state for _, _, state in begun.grade(begun.sheet(mended))} == {DOUBT}
    assert "--accept-revision" in capsys.readouterr().out
    assert begun.grade("--accept-revision") == [("101", "30", OK), ("102", "16", OK)]
    assert begun.grade(begun.mail(notebook(3)))[2] == ("103", "30", OK)
    assert {state for _, _, state in begun.grade(begun.sheet(mended.replace("14", "15")))} == {DOUBT}


def test_annulling_bonus_and_penalty(begun):
    lines = ["tutti;;compito;es. 3;annulla;", ";102;compito;es. 3;2;", ";101;compito;bonus;2;Brava"]
    begun.correct(*lines, ";102;compito;penalità;-4;", "Ugo Fittizio;;compito;;8;")
    assert begun.grade() == [("101", "18", OK), ("102", "12", OK), ("104", "8", OK)]
    assert {row["massimo"] for row in begun.table()} == {"16"}
    assert begun.moodle == ["20", "15", "", "10"]
    assert "Bonus: 2 punti. Brava" in begun.feedback and "Domanda annullata" in begun.feedback


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (";101;compito;;-3;", "«penalità»"),
        (";101;compito;3;annulla;", "«tutti»"),
        ("tutti;;compito;;9;", "un esercizio"),
    ],
)
def test_a_line_that_makes_no_sense_says_how_to_write_it(begun, capsys, line, message):
    begun.correct(line)
    assert begun.run() == 1
    assert message in capsys.readouterr().err


def with_text(student, sheet, **answers):
    made = json.loads(notebook(student, text=sheet, blank=answers))
    made["cells"] += [
        {"cell_type": "code", "source": f"sheet.answer({key!r}, {call})"} for key, call in answers.items()
    ]
    return json.dumps(made)


def test_open_questions_are_shown_together_and_wait_for_their_points(term):
    sheet = FORMULAS + OPEN + IN_PARTS
    proof = "Pongo $m = n - k$\n<b>e sommo</b> [x](http://y)"
    handed = {
        1: with_text(1, sheet, d=f"text={proof!r}", p='a="(1/2)^n u(n)", b="Il polo è interno"'),
        2: with_text(2, sheet, d='text="Non so"', p='a="u(n)"'),
    }
    assert term.grade(term.download(handed), term.sheet(sheet), term.worksheet())[0] == ("101", "23", "da valutare")
    assert [row["stato"] for row in term.table()] == ["da valutare: d, pb", "da valutare: d"]
    section = term.read("rapporto.html").partition("Domanda aperta d")[2].partition("Domanda aperta pb")[0]
    assert 'alttext="m = n - k"' in section and "&lt;b&gt;e sommo" in section and "Non so" in section
    assert "href" not in section and "101;compito;es. d;;" in section
    term.correct(";101;compito;es. d;;")
    assert term.grade()[0][2] == "da valutare"
    term.correct(";101;compito;es. d;5;", ";101;compito;es. p (b);1,5;", ";102;compito;es. d;0;", ";102;compito;5a;1;")
    assert term.grade() == [("101", "29,5", OK), ("102", "21", OK)]


def test_each_student_gets_the_mark_of_their_own_paper(term):
    other = FORMULAS.replace("points = 4", "points = 24")
    handed = {1: notebook(1, "3"), 2: notebook(2, "3", text=other, name="filaB")}
    term.grade(term.download(handed), term.sheet(), term.sheet(other, "filaB"), term.worksheet())
    assert term.moodle == ["16", "8", "", ""]
    term.grade(term.download({3: {"a.ipynb": notebook(3), "b.ipynb": notebook(3, text=other, name="filaB")}}))
    assert term.moodle == ["", "", "", ""]
    term.grade("--sum-sheets")
    assert term.moodle == ["", "", "20", ""]
    term.grade("--one-sheet")
    assert term.moodle == ["16", "8", "", ""]
    term.correct(";103;filaB;;30;")
    term.grade()
    assert term.moodle == ["16", "8", "15", ""]


def test_a_sum_waits_for_a_sheet_that_nobody_has_handed_in(begun):
    begun.grade(begun.sheet(name="secondo"), "--sum-sheets")
    assert begun.moodle == ["", "", "", ""]


@pytest.mark.parametrize("is_applied_first", [False, True])
def test_a_total_lapses_when_the_sheet_is_worth_other_points(begun, is_applied_first):
    begun.correct(";102;compito;;17;")
    if is_applied_first:
        begun.correct(";102;compito;;17;", "Ugo Fittizio;;compito;;12;")
        begun.grade()
    begun.grade(begun.sheet(FORMULAS.replace("points = 4", "points = 14")), "--accept-revision")
    assert begun.moodle == ["20", "", "", ""]


def test_points_for_all_lapse_when_their_question_is_worth_others(begun):
    begun.correct("tutti;;compito;es.3;4;")
    assert begun.grade() == [("101", "20", OK), ("102", "20", OK)]
    begun.grade(begun.sheet(FORMULAS.replace("points = 4", "points = 14")), "--accept-revision")
    assert begun.moodle == ["", "", "", ""]


@pytest.mark.parametrize(
    "lines",
    [
        [";101;compito;p;4;", ";101;compito;pa;2;"],
        ["tutti;;compito;pb;annulla;", ";101;compito;p;5;"],
        [";101;compito;pb;2;", ";101;compito;penalità;1;ritardo", ";101;compito;penalità;2;copia"],
    ],
)
def test_lines_that_hide_one_another_are_a_doubt(term, lines):
    sheet = FORMULAS + IN_PARTS
    term.correct(*lines)
    term.grade(term.mail(with_text(1, sheet, p='b="Perché sì"')), term.sheet(sheet))
    assert "correzioni.csv:" in term.table()[0]["stato"]


@pytest.mark.parametrize(
    ("name", "text", "moodle"),
    [
        ("Anna Sintetica.ipynb", notebook(2), ["", ""]),
        ("sintetica.ipynb", notebook(9), ["", "16"]),
        ("Anna Sintetica.jpg", "foto", ["", "16"]),
        ("Esempio Niccolò.ipynb", notebook(2), ["20", "20"]),
    ],
    ids=["a classmate's matricola", "a mistyped one", "a photo", "their own"],
)
def test_a_mail_named_after_a_student_who_has_not_its_matricola_holds_them(begun, name, text, moodle):
    rows = begun.grade(begun.write(name, text))
    assert begun.moodle[:2] == moodle
    assert ("109", "20", OK) not in rows


def test_an_older_download_does_not_replace_a_mail_in_silence(term):
    term.grade(term.mail(notebook(1)), term.sheet(), term.worksheet())
    assert term.grade(term.download({1: notebook(1, "3")}, year=2001)) == [("101", "16", DOUBT)]


def test_a_name_that_an_absent_student_has_too_is_not_enough(begun):
    listed = begun.write("elenco.csv", "Matricola;Nome\n101;Anna Sintetica\n102;Niccolò D'Esempio\n105;Anna Sintetica")
    begun.correct("Anna Sintetica;;compito;;9;")
    begun.grade("--students", listed)
    assert begun.moodle[:2] == ["", "16"]


def test_a_student_is_the_same_after_blind_marking(term, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setitem(PEOPLE, 1, "Partecipante")
        term.grade(term.download({1: notebook(1)}), term.sheet())
    assert term.grade(term.download({1: notebook(1)}), term.worksheet()) == [("101", "20", OK)]


def test_photos_drafts_lateness_and_copies(term, capsys):
    photo = {"foto.jpg": b"\xff\xd8\xff"}
    handed = {
        1: {"a.ipynb": notebook(1), **photo},
        2: {"a.ipynb": notebook(2, blank="2"), **photo},
        3: notebook(3),
        4: notebook(1).replace('matricola = \\"101\\"', 'matricola = \\"104\\"'),
    }
    status = {"s1": "Consegnato per la valutazione - 2 giorni 3 ore in ritardo", "s3": "Bozza (non consegnato)"}
    term.grade(term.download(handed), term.sheet(), term.worksheet(**status))
    states = {row["matricola"]: row["stato"] for row in term.table()}
    assert (len(term.table()), states["101"]) == (4, OK)
    assert "foto.jpg" in states["102"] and "bozza" in states["103"] and "quella di Anna Sintetica" in states["104"]
    assert "Anna Sintetica (2 giorni 3 ore in ritardo)" in term.read("rapporto.html")


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("tries", [2, 99])
def test_a_locked_file_is_retried_and_then_named(begun, monkeypatch, capsys, tries):
    before, move, left = snapshot(begun.out), Path.replace, iter(range(tries))

    def locked(source, target):
        if source == begun.out / "voti.csv" and next(left, None) is not None:
            raise PermissionError(13, "in use", str(source))
        return move(source, target)

    monkeypatch.setattr(files, "RETRY_PAUSES", (0, 0, 0))
    monkeypatch.setattr(Path, "replace", locked)
    assert begun.run(begun.mail(notebook(3))) == (tries > 3)
    assert (snapshot(begun.out) == before) == (tries > 3)
    assert ("voti.csv: manca il permesso, oppure il file è aperto" in capsys.readouterr().err) == (tries > 3)


@pytest.mark.slow
def test_a_run_killed_at_any_move_leaves_the_last_record_or_the_new_one(begun, monkeypatch):
    move, outcomes = Path.replace, set()
    for moves in range(24):
        left = iter(range(moves))

        def dying(source, target, left=left):
            """Like a killed process, it does nothing more: not even putting files back."""
            if "scratch" not in target.parts and next(left, None) is None:
                raise KeyboardInterrupt
            return move(source, target)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", dying)
            patch.setattr("shutil.rmtree", lambda *_, **__: None)
            code = begun.run(begun.mail(notebook(3)))
        outcomes.add(code)
        assert len(begun.grade()) == (2 if code else 3)
        if not code:
            break
    assert outcomes == {0, 130}


def unpacked(term, name):
    with zipfile.ZipFile(DATA / name) as frozen:
        frozen.extractall(term.out)


def test_a_record_of_format_2_still_opens(term):
    unpacked(term, "results3.zip")
    assert term.grade() == [("101", "20", OK), ("102", "17", OK), ("103", "20", DOUBT), ("104", "12", OK)]
    assert "Svolgimento" not in term.feedback and not [*term.out.rglob("*modificato*")]


def test_a_folder_of_the_second_release_keeps_its_settings_and_its_corrections_lapse(term, capsys):
    unpacked(term, "results2_own.zip")
    assert term.run() == 1
    assert "--sheet" in capsys.readouterr().err
    assert term.grade(term.sheet(TEXT)) == [("101", "20", OK), ("102", "17", OK)]
    assert "Svolgimento" not in term.feedback
    assert term.grade(term.download({2: json.dumps(answered(102))}))[1] == ("102", "20", DOUBT)
