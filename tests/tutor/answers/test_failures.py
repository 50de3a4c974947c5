"""An unexpected error, injected at each stage of judging, costs one answer and says that the fault is ours."""

import subprocess
import sys

import pytest

from zcourse import exercises
from zcourse.tutor.answers.choice_part import YesNoPart
from zcourse.tutor.answers.failures import FailureWarning
from zcourse.tutor.answers.program_part import ProgramPart
from zcourse.tutor.answers.ratio_part import RatioPart
from zcourse.tutor.answers.roc_part import RocPart
from zcourse.tutor.answers.sequence_part import SequencePart
from zcourse.tutor.line_check.reasoning import Reasoner
from zcourse.tutor.past_papers.questions import ExamQuestion
from zcourse.tutor.past_papers.subject import Subject
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.composite import Composite
from zcourse.tutor.sheets.format import bank
from zcourse.tutor.sheets.instances import problem_for
from zcourse.tutor.sheets.problem import Problem
from zcourse.tutor.views.solver import SolverView
from zcourse.tutor.views.trial import TrialView

OURS = "la colpa è nostra"
SHEET = "02_regione_di_convergenza"


def bug(*arguments, **options):
    raise KeyError("injected")


@pytest.fixture
def inject(monkeypatch):
    """Break a function. The test fails unless a guard reports the error."""
    with pytest.warns(FailureWarning, match="KeyError: 'injected'"):
        yield lambda owner, name: monkeypatch.setattr(owner, name, bug)


def statuses(verdict):
    return {name: mark.status for name, mark in verdict.marks.items()}


@pytest.mark.parametrize("stage", ["readings", "equal", "diagnosis"])
def test_the_other_field_of_the_exercise_keeps_its_points(inject, stage):
    key = problem_for(bank()["02-1b"], "").parts["X"].key_text
    inject(RocPart, stage)
    found = exercises.open_sheet(SHEET).answer("02-1b", X=key, roc=f"|z| > {70 + len(stage)}")
    assert (found.status, found.points, found.maximum, found.mistakes) == ("failed", 1, 2, [])
    assert OURS in found.markdown and "Giusta" in found.markdown


def test_a_verdict_that_cannot_be_worded_says_so(inject):
    inject(wording, "remarks")
    assert OURS in exercises.open_sheet(SHEET).answer("02-1b", X="z").markdown


def test_a_program_whose_values_cannot_be_compared(inject):
    inject(ProgramPart, "mark_outcome")
    assert exercises.open_sheet("07_sistemi_lti").answer("07-6", function=lambda *_: [0]).status == "failed"


def test_an_error_that_cannot_be_carried_into_the_roc(inject):
    problem = problem_for(bank()["02-1b"], "")
    inject(problem.parts["roc"], "follows")
    assert statuses(problem.check({"X": "z/(z - 77)", "roc": "|z| > 77"}))["roc"] == "failed"


def test_a_comparison_with_the_default_variant(inject):
    inject(Problem, "_is_default_answer")
    assert problem_for(bank()["02-1b"], "7").check({"X": "z"}).status == "failed"


@pytest.mark.parametrize("stage", ["building", "judging"])
def test_an_error_that_cannot_be_carried_into_a_later_part_is_not_called_wrong(inject, monkeypatch, stage):
    problem, diagnose = problem_for(bank()["E1-8"], ""), SequencePart.diagnosis
    if stage == "building":
        inject(Composite, "_following")
    else:
        monkeypatch.setattr(
            SequencePart, "diagnosis", lambda p, r: (diagnose if p is problem.parts["c"] else bug)(p, r)
        )
    answers = {"a_H": "1/(1 + 5/6 z^-1 + 1/6 z^-2)", "a_roc": "|z| > 1/2", "b": "sì", "c": "(1/5)^n u(n)"}
    found = statuses(problem.check(answers))
    assert [found[name] for name in answers] == ["partial", "right", "right", "failed"]


@pytest.mark.parametrize(("kind", "name", "text"), [(RatioPart, "a_H", "z/(z - 78)"), (YesNoPart, "b", "certo che sì")])
def test_a_box_goes_on_as_one_types_and_checks(inject, kind, name, text):
    view = TrialView(problem_for(bank()["E1-8"], ""))
    inject(kind, "readings")
    typing = [{"kind": "type", "name": name, "value": text}, {"kind": "type", "name": "a_roc", "value": "|z| > 1/2"}]
    for events, other in ((typing, "read"), ([{"kind": "check"}], "right")):
        view.receive(events)
        parts = {part["name"]: part for part in view.state()["parts"]}
        assert (parts[name]["status"], parts[name]["text"], parts["a_roc"]["status"]) == ("failed", text, other)
        assert OURS in parts[name]["cause"]


def test_one_line_of_working_is_unchecked(inject):
    inject(Reasoner, "_region")
    found = exercises.open_sheet(SHEET).check_working("02-1b", "1 + 1 = 2\nROC: |z| > 2\n2 + 2 = 5")
    assert found.statuses == ["right", "unchecked", "first"]
    assert found.markdown.count(OURS) == 1


def test_one_question_of_the_solver(inject):
    view = SolverView("x(n) = (1/2)^n u(n)")
    first, second, *_ = view.questions
    view.work(first)
    inject(ExamQuestion, "_problem")
    view.receive([{"kind": "open", "name": second}])
    assert [OURS in question["html"] for question in view.state()["questions"] if question["html"]] == [False, True]


def test_a_problem_that_the_solver_cannot_read(inject):
    inject(Subject, "_understand")
    assert OURS in SolverView("x(n) = u(n)").state()["error"]


def test_no_guard_hides_a_bug_from_the_other_tests(monkeypatch):
    monkeypatch.setattr(RocPart, "readings", bug)
    with pytest.raises(FailureWarning, match="injected"):
        problem_for(bank()["02-1b"], "").check({"roc": "|z| > 99"})


def test_a_student_sees_no_traceback():
    code = "from zcourse.tutor.answers.failures import report; report(KeyError())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stderr == b""
