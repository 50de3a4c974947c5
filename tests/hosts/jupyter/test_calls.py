"""What the student sees is what the grader gives."""

import json

import pytest

from benchmarks.synthetic import submission
from zcourse import ZCourseError
from zcourse.exercises import open_sheet, practice
from zcourse.grading.batch import grade
from zcourse.hosts.jupyter import kernel
from zcourse.tutor.progress.drills import DRILLED, kinds_of
from zcourse.tutor.sheets.format import from_table, our_names, ours
from zcourse.tutor.sheets.packing import pack
from zcourse.tutor.sheets.schema import TIERS
from zcourse.tutor.views.desk import Desk


def run(notebook):
    scope = {}
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code" and "practice(" not in cell["source"]:
            exec(cell["source"], scope)
    return scope["sheet"]


@pytest.mark.slow
def test_the_notebook_and_the_grader_agree_on_every_sheet(tmp_path):
    seen = {}
    for name in our_names():
        notebook = submission(ours(name), "424242", wrong=list(ours(name).exercises)[::3])
        (tmp_path / f"{name}.ipynb").write_text(json.dumps(notebook))
        seen[name] = run(notebook).score
        assert 0 < seen[name] < ours(name).points
    assert {row.sheet: row.points for row in grade([tmp_path], tmp_path / "voti", [], unsafe=True).rows} == seen


def test_the_summary_lists_what_is_missing_and_what_is_not_saved(tmp_path, monkeypatch):
    name = "09_fratti_semplici"
    (tmp_path / "f.ipynb").write_text(json.dumps(notebook := submission(ours(name), "7")))
    monkeypatch.setenv("JPY_SESSION_NAME", str(tmp_path / "f.ipynb"))
    sheet = run(notebook)
    assert "Non manca nulla" in repr(sheet.summary())
    assert "Non riesco a leggerla" in repr(sheet.answer("09-2", x="2^n u(n"))
    sheet.answer("09-3", x="")
    assert all(
        words in repr(sheet.summary()) for words in ("completa: 09-3", "leggibile: 09-2", "diverso l'esercizio 09-2")
    )
    assert "matricola" in repr(open_sheet(name).summary())


def test_without_feedback_only_the_reading_shows():
    sheet = open_sheet(
        "x", "1", data=pack(from_table(ours("09_fratti_semplici").as_table() | {"feedback": False}, "x"))
    )
    assert repr(sheet.answer("09-2", "u(n)")) == r"$x(n)$: ho letto $\displaystyle u(n)$. Registrata."
    with pytest.raises(ZCourseError):
        sheet.solution("09-2")


@pytest.mark.parametrize("kind", DRILLED)
def test_practice_draws_checks_and_solves(kind):
    statements = set()
    for seed, tier in enumerate(TIERS):
        drill = practice(kind, tier, seed)
        drill.next()
        problem, scope = drill._view.form.problem, {}
        assert kind in kinds_of(problem.exercise)
        if problem.program:
            exec(problem.program.key, scope)
        verdict = repr(drill.answer(*(scope[part.name] if scope else part.key_text for part in problem.parts.values())))
        assert verdict.count("Giusta") == len(problem.parts)
        assert repr(drill.solution())
        statements.add((repr(drill.statement), repr(problem.task.exhibit)))
    assert len(statements) > 1


@pytest.mark.parametrize("lesson", range(1, 18))
def test_a_sheets_drill_draws_only_on_lessons_reached(lesson):
    drill = practice(lesson=lesson, seed=lesson)._view
    assert drill.form.problem.exercise.id.startswith(f"{lesson:02}-")
    drill.receive([{"kind": "menu", "name": "lesson", "value": ""}])
    drawn = set()
    for _ in range(12):
        drawn.add(drill.form.problem.exercise.id[:2])
        drill.next()
    assert max(drawn) <= f"{lesson:02}"
    assert len(drawn) > 1 or lesson == 1


def test_the_drill_of_an_older_sheet_keeps_to_its_lesson_too(monkeypatch):
    desk = Desk("exercises/01_definizione.ipynb")
    monkeypatch.setattr(kernel, "_attached", desk)
    assert {practice("transform", seed=seed)._view.form.problem.exercise.id[:2] for seed in range(20)} == {"01"}
    assert practice("inverse")._view.form.problem.exercise.kind == "inverse"
    for arguments, words in (({"kind": "inverse", "lesson": 1}, "Fino alla lezione 1"), ({"lesson": 40}, "da 1 a 17")):
        with pytest.raises(ZCourseError, match=words):
            practice(**arguments)
