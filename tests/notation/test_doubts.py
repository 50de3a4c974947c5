"""A doubtful text: a program keeps its reading with a warning, a stored sheet keeps it silently, a person is asked."""

import inspect

import pytest

import zcourse as zc
from zcourse import demos, figures
from zcourse.errors import AmbiguityWarning
from zcourse.gallery import lesson02_convergence
from zcourse.notation.reading.doubts import asking
from zcourse.tutor.sheets.format import from_table
from zcourse.tutor.sheets.instances import problem_of, proofread
from zcourse.tutor.sheets.lint import oversights
from zcourse.tutor.views.solver import SolverView
from zcourse.widgets.demo_view import DemoView


def causal(text):
    return zc.rational(text, "causale")


DOUBTFUL = [
    (causal, "z/(z-1.500)", "z/(z-3/2)"),
    (lambda roc: zc.rational("z/(z-3/2)", roc), "|z|>1.500", "causale"),
    (zc.sequence, "2.000 u(n)", "2 u(n)"),
    (zc.sequence, "(0.5^n*u(n)) * (2^n*u(n))", "u(n)"),
    (zc.sequence, "delta(n-2) * 0.5^n * u(n)", "δ(n-2)/4"),
    (zc.sequence, "r(n+1) u(n)", "r·(n+1) u(n)"),
    (zc.sequence, "e^j u(n)", "exp(j) u(n)"),
    (zc.sequence, "cos π (n+1)", "-n-1"),
    (zc.sequence, "3½ⁿ", "3·2^-n"),
    (lambda roc: zc.rational("z/(z-3/2)", roc), "(1,2)", "anticausale"),
    (lambda text: zc.stability_test(text).reflections, "F(z) = z^2 - z/2", "z^2 - z/2"),
    (zc.sequence, "2^m", "2^m n^0"),
    (causal, "G(z)/(z-1)", "G z/(z-1)"),
    (zc.difference_equation, "y(n) = (1+i) y(n-1)", "y(n) = (1+j) y(n-1)"),
    (lambda point: causal("z/(z-1)")(point), "1.500", "3/2"),
]


@pytest.mark.parametrize(("reader", "text", "plain"), DOUBTFUL)
def test_a_program_is_warned_each_time_and_a_person_is_asked_in_between(reader, text, plain):
    meant = reader(plain)
    for _ in range(2):
        with pytest.warns(AmbiguityWarning, match="Qui leggo") as heard:
            assert reader(text) == meant
        assert {warning.filename for warning in heard} == {__file__}
        with asking(), pytest.raises(zc.ZCourseError):
            reader(text)


def test_a_bracket_after_a_list_is_a_program_s_factor_and_a_person_s_first_index():
    with pytest.warns(AmbiguityWarning):
        assert zc.sequence("{1; 2} (n+1)") == zc.sequence([1, 4])
    with asking():
        assert zc.sequence("{1; 2} (n+1)") == zc.sequence([1, 2], start=1)


def test_the_warning_names_the_line_and_both_readings():
    with pytest.warns(AmbiguityWarning, match=r"(?s)30000 oppure 30,000.*Qui leggo 30,000\.") as heard:
        _, line = zc.sequence("30.000 u(n)"), inspect.currentframe().f_lineno
    assert [warning.lineno for warning in heard] == [line]


@pytest.mark.filterwarnings("error")
def test_no_warning_without_room_for_doubt():
    assert zc.sequence("(1.+0.j) 1.125 δ(n) + 0.500 δ(n)")[0] == zc.sequence("13/8")[0]
    assert zc.solve("s(n) = s(n-1) + 1", initial=[0])[3] == 3
    assert causal("p z/(z-1)") == causal("z/(z-1)") * "p"


@pytest.mark.parametrize(
    ("reader", "text"),
    [(causal, "1/(s+1)"), (causal, "z2/(z-1)"), (zc.sequence, "log2(8)"), (zc.sequence, "x(n)"), (zc.sequence, "2^2n")],
)
def test_what_never_had_a_right_reading_is_refused_to_a_program_too(reader, text):
    with pytest.raises(zc.ZCourseError):
        reader(text)


def test_the_arguments_of_figures_and_demos_are_a_program_s():
    with pytest.warns(AmbiguityWarning):
        assert figures.stems("2.000 u(n)").panels
    with pytest.warns(AmbiguityWarning):
        demo = demos.roc_slider("z/(z-1.500)")
    with pytest.warns(AmbiguityWarning):
        demo.set(X="z/(z-1.700)")
    assert (demo.error, demo.parameters["X"]) == ("", "z/(z-1.700)")


def test_a_demo_asks_of_what_is_typed_in_its_box_and_not_when_a_slider_moves():
    with pytest.warns(AmbiguityWarning):
        view = DemoView(lesson02_convergence.roc_slider, "z/(z-1.600)")
    slide = {"kind": "set", "name": "radius", "value": 2.0}
    view.receive([slide])
    assert (view.error, view.parameters["radius"]) == ("", 2.0)
    for event in ({"kind": "set", "name": "X", "value": "z/(z-1.800)"}, slide):
        view.receive([event])
        assert "1800 oppure 1,800" in view.error
        assert view.parameters["X"] == "z/(z-1.600)"


@pytest.fixture
def sheet():
    exercise = {
        "id": "a",
        "kind": "inverse",
        "points": 1,
        "X": "2.000 cos(0) z/(z - @p)",
        "roc": "|z| > @p",
        "parameters": {"p": ["1.500", "2.500"]},
        "hints": ["Il polo è @{1.500}."],
        "mistakes": [{"name": "Guadagno", "answer": "3.000 @p^n u(n)"}],
    }
    return from_table({"format": 1, "title": "Prova", "exercise": [exercise]}, "prova")


@pytest.mark.filterwarnings("error")
def test_a_stored_sheet_keeps_its_meaning_and_only_its_author_is_told(sheet):
    proofread(sheet)
    problem = problem_of(sheet, "a", "")
    assert problem.check({"x": "2 (3/2)^n u(n)"}).status == "right"
    assert "Guadagno" in problem.check({"x": "3 (3/2)^n u(n)"}).mistakes[0]
    assert any("2000" in found.text for found in oversights(sheet))
    assert not any(found.is_grave for found in oversights(sheet))


def test_answers_working_and_the_solver_ask(sheet):
    problem = problem_of(sheet, "a", "")
    assert "due modi" in problem.check({"x": "2.000 (3/2)^n u(n)"}, judged=False).marks["x"].cause
    assert "«r»" in problem.check({"x": "r(n)"}).marks["x"].cause
    assert [line.status for line in problem.check_working("X(z) = 2.000 z/(z - 3/2)")] == ["first"]
    assert "due modi" in SolverView("X(z) = z/(z-1.500)").error
    worked = SolverView("H(z) = z/(z-1/2)").work("output", x="u(n) * u(n)")
    assert "due modi" in worked.sections[-1].refusal
