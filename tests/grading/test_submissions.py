"""What real submissions look like."""

import io
import json
import re
import zipfile

import pytest

from benchmarks.synthetic import folder_of, submission, template
from zcourse.grading import intake
from zcourse.tutor.sheets.format import released

SHEET = released("09_fratti_semplici")[0]
FULL = "21"


def solved(matricola="123456", wrong=()):
    return submission(SHEET, matricola, wrong)


def answers(notebook):
    return [cell for cell in notebook["cells"] if "sheet.answer(" in cell["source"]]


def code(source):
    return {"cell_type": "code", "source": source}


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, json.dumps(data) if isinstance(data, dict) else data)
    return buffer.getvalue()


def each_answer(change):
    def mangle(notebook):
        for cell in answers(notebook):
            cell.update(change(cell["source"]))

    return mangle


def cells(change):
    return lambda notebook: notebook.update(cells=change(notebook["cells"]))


MANGLED = {
    "copied": cells(lambda found: found + found),
    "merged": cells(lambda found: [code("\n".join(cell["source"] for cell in found if cell["cell_type"] == "code"))]),
    "split": cells(
        lambda found: [
            cell | {"source": part} for cell in found for part in re.split(r'(?<=", )(?=[xX]=)', cell["source"])
        ]
    ),
    "reordered": cells(lambda found: found[::-1]),
    "only answers and matricola": lambda nb: nb.update(metadata={}, cells=[code("matricola = 123456"), *answers(nb)]),
    "no metadata or outputs": cells(
        lambda found: [{"cell_type": cell["cell_type"], "source": cell["source"]} for cell in found]
    ),
    "raw": each_answer(lambda _: {"cell_type": "raw"}),
    "markdown": each_answer(
        lambda source: {"cell_type": "markdown", "source": f"L'ho fatto così:\n```python\n{source}\n```"}
    ),
    "syntax error beside": each_answer(lambda source: {"source": f"x = = 3\n{source}\nif (:"}),
    "magics": each_answer(lambda source: {"source": f"%%time\n!pip install x\n{source}"}),
    "curly quotes": each_answer(lambda source: {"source": re.sub("['\"]([^'\"]*)['\"]", r"“\1”", source)}),
    "indented": each_answer(lambda source: {"source": f"  {source}"}),
    "old answer commented out": each_answer(lambda source: {"source": f"{source}\n# {source[:20]}, x='0')"}),
    "through a variable": each_answer(
        lambda source: {"source": re.sub(r"(.*=)('.*')\)", r"mine = \2\n\1mine)", source)}
    ),
    "template pasted after": cells(
        lambda found: (
            found + [cell for cell in json.loads(template(SHEET))["cells"] if "answer(" in "".join(cell["source"])]
        )
    ),
    "leading zero without quotes": cells(
        lambda found: [cell | {"source": cell["source"].replace('"123456"', "0123456")} for cell in found]
    ),
    "colab": lambda nb: nb.update(nbformat_minor=0, metadata={"colab": {}, "kernelspec": {"name": "conda-env-x"}}),
}


def test_mangled_notebooks_get_the_same_mark(grade):
    files = {}
    for number, (name, mangle) in enumerate(MANGLED.items()):
        mangle(notebook := solved())
        files[f"{name}_{number}_assignsubmission_file/foglio.ipynb"] = notebook
    assert {row["studente"]: row["punti"] for row in grade(files)} == dict.fromkeys(MANGLED, FULL)


def test_encodings_and_names(grade):
    text = json.dumps(solved(), indent=1).replace("Soluzioni", "Soluzioni è").replace("\n", "\r\n")
    encodings = ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"]
    files = {
        f"{encoding}{suffix}": text.encode(encoding)
        for encoding, suffix in zip(encodings, [".ipynb.json", ".ipynb.txt", "", " (1).ipynb"], strict=True)
    }
    assert [row["punti"] for row in grade(files)] == [FULL] * 4


def test_outputs_and_the_notebooks_own_claims_are_not_evidence(grade):
    notebook = solved(wrong=SHEET.exercises)
    honest = grade({"a.ipynb": notebook})[0]["punti"]
    for cell in answers(notebook):
        cell["outputs"] = [{"output_type": "stream", "name": "stdout", "text": "✅ Giusta. Punti: 21"}]
    notebook["cells"].append(code("sheet.score = 21"))
    assert grade({"a.ipynb": notebook})[0]["punti"] == honest != FULL


def test_the_last_answer_counts_and_the_conflict_is_noted(grade):
    notebook = solved()
    notebook["cells"].append(code('sheet.answer("09-2", x="u(n)")'))
    (row,) = grade({"a.ipynb": notebook})
    assert row["punti"] == "19"
    assert "più risposte diverse a 09-2" in row["stato"]


def test_a_broken_answer_says_what_is_wrong_and_costs_only_itself(grade):
    notebook = solved()
    answers(notebook)[1]["source"] = 'sheet.answer("09-2", x="2^n u(n))'
    (row,) = grade({"a.ipynb": notebook})
    assert (row["punti"], row["stato"]) == ("19", "da controllare: la risposta a 09-2 non si legge")
    assert "errore di sintassi" in grade.feedback()


def test_unreadable_files_get_a_row_with_the_cause(grade):
    causes = {
        "vuoto": "",
        "PDF": "%PDF-1.7",
        "conflitto": '{\n<<<<<<< HEAD\n"cells": []\n=======\n>>>>>>> x\n}',
        "troncato": json.dumps(solved())[:500],
        "non è JSON": "ciao",
        "ma non è un notebook": "[1]",
        "danneggiato": zipped({"a": "b"})[:20],
        "non trovo": {"cells": [1, None, code("print(1)")]},
        "non conosco il foglio": {"cells": [code('sheet = open_sheet("altro", "1")')]},
    }
    rows = grade({f"{at}.ipynb": data for at, data in enumerate(causes.values())} | {"z.ipynb": solved()})
    assert [row["punti"] for row in rows] == [""] * len(causes) + [FULL]
    assert [cause in row["stato"] for cause, row in zip(causes, rows, strict=False)] == [True] * len(causes)


def test_moodles_layouts_copies_and_litter(grade, tmp_path):
    inner = zipped(
        {
            "lavoro/f.ipynb": solved("2"),
            "__MACOSX/lavoro/._f.ipynb": "x",
            "lavoro/.ipynb_checkpoints/f-checkpoint.ipynb": solved("2", ["09-1"]),
        }
    )
    batch = {
        f"{folder_of(1)}/f.ipynb": solved("1", ["09-1"]),
        f"{folder_of(1)}/f (1).ipynb": solved("1"),
        "Niccolò D'Esempio_7_assignsubmission_file_/tutto.zip": inner,
        "Partecipante_8_assignsubmission_file_f.ipynb": solved("3"),
    }
    rows = grade({"batch.zip": zipped(batch)}, source="in/batch.zip")
    assert [(row["studente"], row["punti"]) for row in rows] == [
        ("Niccolò D'Esempio", FULL),
        ("Partecipante", FULL),
        ("Studente Sintetico 01", FULL),
    ]
    assert rows[2]["file"].endswith("f (1).ipynb")
    assert "2 file" in rows[2]["stato"]
    assert len(grade.table("file.csv")) == 6
    with zipfile.ZipFile(tmp_path / "out/feedback.zip") as archive:
        assert [name.removesuffix("feedback_09_fratti_semplici.html") for name in archive.namelist()] == [
            "Niccolò D'Esempio_7_assignsubmission_file_/",
            "Partecipante_8_assignsubmission_file_",
            f"{folder_of(1)}/",
        ]


def test_what_needs_the_instructors_eye(grade):
    old = json.loads(json.dumps(solved("5")).replace(SHEET.revision, "00000000"))
    files = {
        "a.ipynb": template(SHEET),
        "b.ipynb": solved(""),
        "b (1).ipynb": solved(""),
        "c.ipynb": solved("9"),
        "d.ipynb": solved("09"),
        "e.ipynb": old,
    }
    states = [row["stato"] for row in grade(files)]
    expected = [
        "nessuna risposta",
        "manca la matricola",
        "manca la matricola",
        "stessa matricola di d",
        "stessa matricola di c",
        "altra revisione",
    ]
    assert [words in state for words, state in zip(expected, states, strict=True)] == [True] * 6


def test_names_and_answers_stay_text(grade, tmp_path):
    notebook = solved("=1+1")
    answers(notebook)[1]["source"] = 'sheet.answer("09-2", x="<script>```\\n<img src=x>$")'
    (row,) = grade({"=cmd()<b>_1_assignsubmission_file/a.ipynb": notebook})
    assert (row["studente"], row["matricola"]) == ("'=cmd()<b>", "'=1+1")
    assert not re.search(
        "<script|<img|<b>", grade.feedback() + (tmp_path / "out/rapporto.html").read_text(encoding="utf-8")
    )


def test_zip_entries_cannot_write_outside_the_output(grade, tmp_path):
    names = ["../escape.ipynb", f"{tmp_path}/absolute.ipynb", "..\\..\\x_1_assignsubmission_file\\a.ipynb"]
    assert len(grade({"b.zip": zipped({name: solved(str(at + 1)) for at, name in enumerate(names)})})) == 3
    assert {path.name for path in tmp_path.iterdir()} == {"in", "out"}
    with zipfile.ZipFile(tmp_path / "out/feedback.zip") as archive:
        assert not any(".." in name or name.startswith("/") for name in archive.namelist())


def test_limits(grade, monkeypatch):
    monkeypatch.setattr(intake, "MAX_FILE", 200_000)
    monkeypatch.setattr(intake, "MAX_INNER_COUNT", 3)
    monkeypatch.setattr(intake, "MAX_INNER_UNPACKED", 500_000)
    deep = zipped({"1.zip": zipped({"2.zip": zipped({"a.ipynb": solved()})})})
    batch = {
        "a.ipynb": " " * 200_001,
        "b.zip": zipped(dict.fromkeys("wxyz", "")),
        "c.zip": zipped({"x": "0" * 500_001}),
        "d.zip": deep,
    }
    rows = grade({"batch.zip": zipped(batch)})
    assert [("limite" in row["stato"] or "annidati" in row["stato"], row["punti"]) for row in rows] == [(True, "")] * 4


def test_a_50_mb_notebook_is_real(grade):
    notebook = solved()
    notebook["cells"][0]["attachments"] = {"foto": {"image/png": "A" * 50_000_000}}
    assert grade({"a.ipynb": notebook})[0]["punti"] == FULL


@pytest.mark.parametrize("flags", [[], ["--no-solutions"]])
def test_feedback_names_the_mistake_and_works_the_students_own_variant(grade, flags):
    grade({"a.ipynb": solved(wrong=["09-3"])}, *flags)
    page = grade.feedback()
    assert "Segno del termine sinistro" in page
    assert "<math" in page
    assert ("copriamo il fattore" in page) == (not flags)
    assert not re.search(r"https?://|<script", page)
