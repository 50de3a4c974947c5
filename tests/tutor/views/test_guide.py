"""Guided mode and the choice of a method, driven by the events that the browser sends."""

import json

import pytest

import zcourse as zc
from zcourse import demos
from zcourse.tutor.sheets.format import bank
from zcourse.tutor.sheets.instances import problem_for
from zcourse.tutor.views.answer_form import AnswerForm
from zcourse.tutor.views.guide import Guide, part_for


def reply(guide, text):
    turn = guide.state()["turn"]
    guide.take({"kind": "guide-type", "question": turn, "value": text})
    guide.take({"kind": "guide-check", "question": turn})
    return guide.state()


def test_each_quantity_is_asked_for_before_its_step_shows():
    steps = zc.inverse_steps("z(z+1)/((z - 1/2)(z - 2))", "stabile")
    guide = Guide(steps)
    assert guide.state()["steps"] == []
    assert reply(guide, "|z| > 2")["part"]["status"] == "wrong"
    assert reply(guide, "1/2 <")["part"]["status"] == "unreadable"
    assert guide.state()["steps"] == []
    answers = ["0,5 < |z| < 2", "-1", "3/(3/2)", "a", "b", "-(1/2)^n u(n) - 2^(n+1) u(-n-1)"]
    assert [len(reply(guide, each)["steps"]) for each in answers] == [2, 3, 4, 4, 5, len(steps)]
    assert guide.state()["part"] is None
    assert "5 su 6" in guide.state()["said"]


def test_giving_up_shows_the_value_and_a_late_event_answers_nothing():
    guide = Guide(zc.inverse_steps("z/((z - 1)(z - 3))", "|z| > 3"))
    skip = {"kind": "guide-skip", "question": guide.state()["turn"]}
    guide.take(skip)
    after = guide.state()
    guide.take(skip)
    assert "La risposta era" in after["said"]
    assert guide.state() == after


@pytest.mark.parametrize("key", [key for key, each in bank().items() if each.kind not in ("program", "choice")])
def test_a_student_who_knows_every_answer_reaches_the_end(key):
    steps = problem_for(bank()[key], "a student").steps()
    guide = Guide(steps)
    for question in (question for step in steps for question in step.asks if part_for(question)):
        assert "Giusta" in reply(guide, part_for(question).key_text)["said"]
    assert (guide.state()["part"], len(guide.state()["steps"])) == (None, len(steps))
    assert "zc-raw" not in json.dumps(guide.state())


def test_a_box_offers_the_guide_after_a_failure_and_never_without_feedback():
    form = AnswerForm(problem_for(bank()["09-3"], ""))
    assert not form.state(helping=True)["canGuide"]
    form.take({"kind": "type", "name": "x", "value": "u(n)"})
    form.check()
    form.take({"kind": "guide"})
    assert form.state(helping=True)["canGuide"] and form.state(helping=True)["guide"]["part"]
    assert not form.state(helping=False)["canGuide"] and form.state(helping=False)["guide"] is None


def test_a_solution_can_be_seen_by_another_method():
    form = AnswerForm(problem_for(bank()["09-3"], ""))
    form.take({"kind": "solution"})
    assert "residui" not in form.state(helping=True)["solution"]
    for name in ("residues", "no such method"):
        form.take({"kind": "method", "value": name})
        assert "residui" in form.state(helping=True)["solution"]


def test_a_demo_is_guided_afresh_on_each_new_problem():
    demo = demos.partial_fractions()

    def send(**event):
        demo._receive(None, {"id": "1", "events": [event]}, [])
        return demo.view["guide"]

    assert demo.view["canGuide"] and demo.view["guide"] is None
    first = send(kind="guide")
    assert "La risposta era" in send(kind="guide-skip", question=first["turn"])["said"]
    assert send(kind="formula", name="X", value="z/(z -")["said"]
    second = send(kind="formula", name="X", value="z/((z - 1/3)(z - 1/5))")
    assert not second["said"] and second["turn"] != first["turn"]
    assert send(kind="guide") is None
