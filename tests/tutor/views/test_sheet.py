"""The views of a sheet, driven by the events that the browser sends."""

import json
import time

import pytest

from benchmarks.synthetic import submission
from zcourse.tutor.answers.choice_part import ChoicePart, YesNoPart
from zcourse.tutor.notebook.cells import typed_cell
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.sheets.format import bank, ours
from zcourse.tutor.sheets.instances import problem_for, problem_of
from zcourse.tutor.views.answer_form import AnswerForm, collected
from zcourse.tutor.views.box import Box
from zcourse.tutor.views.fields import CARET, control
from zcourse.tutor.views.heading import Heading
from zcourse.tutor.views.session import Session
from zcourse.tutor.views.summary import Summary


def opened(folder, name, matricola="7", page=None):
    return Session(ours(name), matricola, folder.desk(page or f"exercises/{name}.ipynb"), live=True)


def box(session, key):
    return Box(session, session.answer(session.problem(key), {}), f'sheet.answer("{key}")')


def heading(session):
    source = next(each for each in session.desk.saved().notebook.code if each.startswith("matricola"))
    return Heading(session, source, outdated=False)


def answer(view, **texts):
    view.receive([*({"kind": "type", "name": name, "value": text} for name, text in texts.items()), {"kind": "check"}])
    return view.state()


def told(view, **event):
    messages = []
    view.on_message.append(lambda message, buffers: messages.append((message, *buffers)))
    view.receive([event])
    return messages


@pytest.mark.parametrize("exercise", [each for each in bank().values() if each.kind != "program"], ids=lambda e: e.id)
def test_every_part_has_a_control_that_can_give_its_key_and_an_example_that_reads(exercise):
    form = AnswerForm(problem_for(exercise, "a student"))
    for name, part in form.problem.parts.items():
        shown = control(part, part.key_text)
        if isinstance(part, ChoicePart | YesNoPart):
            assert set(shown["ticked"]) <= {option for option, _ in shown["options"]}
            assert shown["control"] == "checkbox" or len(shown["ticked"]) == 1
        else:
            assert [part.mark(each, judged=False).status for each in shown["examples"]] == ["read"] * len(
                shown["examples"]
            )
        form.take({"kind": "type", "name": name, "value": ", ".join(shown.get("ticked", [part.key_text]))})
    assert {part["status"] for part in form.state(helping=True)["parts"]} == {"read"}
    form.check()
    state = form.state(helping=True)
    assert {part["status"] for part in state["parts"]} == {"right"}
    assert "zc-raw" not in json.dumps(state)


@pytest.mark.parametrize(
    ("key", "name", "presses", "reading"),
    [
        ("09-2", "x", ["δ(n)", "-1"], r"\delta(n - 1)"),
        ("09-2", "x", ["aⁿ", "√", "2"], r"\sqrt{2}"),
        ("09-2", "x", ["cos", "π", "n"], r"\pi"),
        ("02-1b", "X", ["z⁻¹", "+", "j", "z²"], "z^{-1}"),
        ("02-1b", "roc", ["1", "<", "|z|", "<", "∞"], r"\infty"),
        ("02-1b", "roc", ["z ≠ 0"], "|z| > 0"),
        ("05-1", "poles", ["1", ";", "2", "±", "j"], "2 - j"),
    ],
)
def test_what_the_buttons_type_is_read(key, name, presses, reading):
    part, text = problem_for(bank()[key], "").parts[name], CARET
    keys = {each["face"]: each["types"] for each in control(part, "")["keys"]}
    for typed in (keys.get(press, press) for press in presses):
        text = text.replace(CARET, typed if CARET in typed else typed + CARET)
    assert reading.replace(" ", "") in part.mark(text.replace(CARET, ""), judged=False).reading.replace(" ", "")


def test_the_score_follows_every_box_and_a_mistake_counts_once_per_answer(folder):
    session = opened(folder, "02_regione_di_convergenza")
    view, summary, parts = box(session, "02-1b"), Summary(session), session.problem("02-1b").parts
    answer(view, X="z", roc="|z| > 77")
    answer(view, X=parts["X"].key_text)
    assert summary.state()["score"] == f"Punteggio: 1 su {session.sheet.points} punti."
    assert session.desk.memory.read().mistakes["Forma della ROC"].count == 1
    view.receive([{"kind": "type", "name": "X", "value": "z/"}])
    assert [(part["checked"], part["status"]) for part in view.state()["parts"]] == [
        (False, "unreadable"),
        (True, "wrong"),
    ]


@pytest.mark.parametrize("page", ["solutions/02_regione_di_convergenza.ipynb", "exercises/rossi.ipynb"])
def test_other_peoples_answers_are_not_the_students_progress(folder, page):
    answer(box(opened(folder, "02_regione_di_convergenza", page=page), "02-1b"), roc="|z| > 77")
    assert not (folder.path / ".zcourse/progress.json").exists()


def test_a_program_keeps_its_points_until_its_cell_changes(folder):
    name = "07_sistemi_lti"
    folder.store(name, notebook := submission(ours(name), "7"))
    session = opened(folder, name)
    assert (session.points, session.verdicts["07-6"].has("pending")) == (31, True)
    problem, source = (
        session.problem("07-6"),
        next(each for each in Notebook.from_json(notebook).code if "def " in each),
    )
    from_cell = {}
    exec(problem.program.key, from_cell)
    session.answer(problem, collected(problem, (from_cell["run_filter"],), {}), source)
    assert opened(folder, name).points == 35
    for cell in notebook["cells"]:
        cell["source"] = cell["source"].replace("def run_filter", "y = 1\ndef run_filter")
    folder.store(name, notebook)
    assert opened(folder, name).points == 31


def test_handing_in_reads_the_file_and_gives_it_as_it_is(folder):
    name = "09_fratti_semplici"
    folder.store(name, submission(ours(name), "N46/7"))
    session = opened(folder, name, "N46/7")
    for key in session.sheet.exercises:
        answer(box(session, key), **{name: part.key_text for name, part in session.problem(key).parts.items()})
    summary = Summary(session)
    summary.receive([{"kind": "review"}])
    assert summary.state()["review"]["missing"] == []
    assert told(summary, kind="download") == [
        ({"download": f"consegna_{name}_N46-7.ipynb"}, (folder.path / f"exercises/{name}.ipynb").read_bytes())
    ]
    answer(box(session, "09-2"), x="u(n)")
    assert summary.state()["review"] is None
    summary.receive([{"kind": "review"}])
    assert "diverso l'esercizio 09-2" in summary.state()["review"]["missing"][0]


def test_the_matricola_of_a_sheet_is_the_students_too(folder):
    view = heading(opened(folder, "09_fratti_semplici", ""))
    assert told(view, kind="matricola", value='"; import os') == []
    assert "non sembra una matricola" in view.state()["error"]
    (((_, source),),) = (message["rewrite"] for (message,) in told(view, kind="matricola", value=" 12 345 "))
    assert typed_cell(source).matricola == folder.desk("exercises/x.ipynb").memory.read().matricola == "12345"


def test_an_exam_gives_nothing_away_until_its_time_is_up(folder, monkeypatch):
    session = opened(folder, "esame_1")
    view, head, summary = box(session, "E1-8"), heading(session), Summary(session)
    assert session.phase == "waiting"
    head.receive([{"kind": "begin", "value": True}])
    assert 7190 < head.state()["secondsLeft"] <= 7200
    view.receive([{"kind": "hint"}, {"kind": "solution"}])
    state = answer(view, a_H=session.problem("E1-8").parts["a_H"].key_text)
    answer(box(session, "E1-7"), a_roc="|z| > 77")
    assert (state["parts"][0]["status"], state["hints"], state["solution"]) == ("read", [], "")
    assert {row["points"][0] for row in summary.state()["rows"]} == {"?"}
    assert (session.points, session.desk.memory.read().mistakes) == (0, {})
    assert opened(folder, "esame_1").phase == "running"

    later = time.time() + 7200
    monkeypatch.setattr(time, "time", lambda: later)
    head.receive([{"kind": "tick"}])
    assert head.state()["mark"] == "Voto: 1,5 su 30, non sufficiente."
    assert view.state()["parts"][0]["status"] == "right"
    assert session.desk.memory.read().missed == ["E1-7"]


def test_an_exam_answered_elsewhere_or_taken_untimed_is_an_ordinary_sheet(folder):
    session = opened(folder, "esame_1")
    session.begin(timed=False)
    assert session.phase == opened(folder, "esame_1").phase == "open"
    folder.store("esame_2", submission(ours("esame_2"), "7"))
    assert (opened(folder, "esame_2").phase, opened(folder, "esame_2").mark) == ("open", "Voto: 30 su 30, sufficiente.")


@pytest.mark.parametrize("name", ["esame_1", "esame_2"])
@pytest.mark.parametrize("matricola", ["", "7", "566/1234"])
def test_another_sitting_has_fresh_numbers_and_keeps_the_old_answers(folder, name, matricola):
    folder.store(name, submission(ours(name), matricola))
    session = opened(folder, name, matricola)
    for _ in range(2):
        ((message,),) = told(heading(session), kind="again")
    opening, *answers = (typed_cell(source) for _, source in message["rewrite"])
    assert [cell.is_blank for cell in answers] == [True] * 3
    assert opening.matricola.startswith(f"{matricola} prova".strip())
    assert all(
        problem_of(ours(name), key, opening.matricola).values != session.problem(key).values
        for key in ours(name).exercises
    )
    kept = [path.read_bytes() for path in (folder.path / "prove_svolte").iterdir()]
    assert kept == [session.desk.saved()[0]] * 2
