"""The student's home and the drills, driven by the events that the browser sends."""

from benchmarks.synthetic import submission
from zcourse.files import INDEX
from zcourse.notation.writing.style import TEXT
from zcourse.tutor.progress import drills
from zcourse.tutor.sheets.format import ours
from zcourse.tutor.sheets.instances import problem_for
from zcourse.tutor.views.desk import Desk
from zcourse.tutor.views.drill import DrillView
from zcourse.tutor.views.home import Home


def keys(drill):
    return {name: part.key_text for name, part in drill.form.problem.parts.items()}


def visited(folder, *pages):
    with folder.desk(INDEX).memory.editing() as progress:
        for page in pages:
            progress.visit(f"{page}.ipynb")
    return Home(folder.desk(INDEX))


def test_continua_leads_to_where_the_student_was_or_to_what_follows(folder):
    assert visited(folder).state()["onward"]["label"] == "Comincia"
    assert (
        "notebooks/03" in visited(folder, "notebooks/03_proprieta", "notebooks/18_formulario").state()["onward"]["href"]
    )
    name = "04_convoluzione"
    folder.store(name, submission(ours(name), "7", wrong=["04-2"]))
    assert "exercises/04" in visited(folder, f"exercises/{name}").state()["onward"]["href"]
    folder.store(name, submission(ours(name), "7"))
    assert "notebooks/05" in visited(folder).state()["onward"]["href"]


def test_scores_come_from_the_sheets_whatever_happens_to_the_record(folder):
    name = "09_fratti_semplici"
    folder.store(name, submission(ours(name), "7", wrong=["09-2"]))
    (folder.path / ".zcourse/progress.json").write_text("{")
    (folder.path / "exercises/01_definizione.ipynb").write_text("{")
    state = Home(folder.desk(INDEX)).state()
    said = {tile["id"][:2]: tile["said"] for tile in state["tiles"]}
    assert (said["09"], said["02"], said["01"]) == ("31 su 32 punti", "da cominciare", "il file manca o non si legge")
    assert "danneggiato" in state["notices"][0]
    assert "exercises/09" in state["onward"]["href"]


def test_a_drill_keeps_a_tally_and_brings_back_what_was_missed():
    desk = Desk()
    drill = DrillView(drills.within([8, 9]), desk, seed=1)
    missed = drill.form.problem
    drill.check(dict.fromkeys(missed.parts, "(("))
    assert drill.state()["score"] == ""
    drill.show_solution()
    drill.check(keys(drill))
    assert drill.state()["score"] == "Giusti al primo colpo: 0 su 1. Da ripassare: 1."
    seen = []
    for _ in range(3):
        drill.next()
        seen.append((drill.form.problem.exercise is missed.exercise, drill.state()["isBack"]))
        drill.check(keys(drill))
    assert seen == [(False, False), (False, False), (True, True)]
    assert drill.state()["score"] == "Giusti al primo colpo: 3 su 4."
    assert "3 su 4" in DrillView(drills.within([1]), desk).state()["score"]


def test_what_was_typed_for_one_problem_does_not_answer_the_next():
    drill = DrillView(drills.within([9]), Desk(), {"kind": "inverse"})
    drill.receive(
        [{"kind": "next"}, {"kind": "type", "name": "x", "value": "u(n)", "turn": 1}, {"kind": "check", "turn": 1}]
    )
    assert drill.form.verdict.is_all("blank")


def test_a_recurring_mistake_has_its_lesson_and_a_drill_that_clears_it(folder):
    home = visited(folder, "notebooks/02_regione_di_convergenza", "notebooks/09_fratti_semplici")
    drill = DrillView([ours("09_fratti_semplici").exercises["09-3"]], folder.desk(INDEX), seed=2)
    for times in range(2):
        assert home.state()["mistakes"] == [], times
        part = drill.form.problem.parts["x"]
        mistake, value = part.wrong[0]
        drill.check({"x": part.written(TEXT, value)})
        drill.next()
    (shown,) = home.state()["mistakes"]
    assert (shown["name"], shown["count"], shown["drill"]) == (mistake.name, 2, True)
    assert 'href="../notebooks/' in shown["lesson"]

    home.receive([{"kind": "drill", "value": mistake.name}])
    for _ in range(2):
        assert home.state()["mistakes"]
        problem = home._drill.form.problem
        assert problem.exercise.id[:2] in ("02", "09")
        assert mistake in [each for part in problem_for(problem.exercise, "").parts.values() for each, _ in part.wrong]
        where = {key: home.state()["drill"][key] for key in ("round", "turn")}
        typed = [{"kind": "type", "name": name, "value": text} for name, text in keys(home._drill).items()]
        home.receive([event | where for event in (*typed, {"kind": "check"}, {"kind": "next"})])
    assert home.state()["mistakes"] == []
    assert "Errore superato" in home.state()["drill"]["score"]


def test_the_homes_drill_keeps_to_the_lessons_seen(folder):
    assert not visited(folder).state()["canDrill"]
    home = visited(folder, "notebooks/02_regione_di_convergenza", "exercises/05_poli_e_zeri", "exercises/esame_1")
    home.receive([{"kind": "drill", "value": ""}])
    assert {exercise.id[:2] for exercise in home._drill._exercises} == {"02", "05"}
