"""The Risolutore: public exam problems as printed, the words round them, and its page."""

import pytest

import zcourse as zc
from tests.oracles import cases, close
from zcourse.notation.writing.html import to_html
from zcourse.tutor.views.solver import EXAMPLES, SolverView

EXAMS = cases("exams")


def answers(problem):
    """The key of every question of a problem; None if one is refused, or not offered."""
    view, keys = SolverView(problem["data"]), []
    for asked in problem["questions"]:
        name, _, typed = asked.partition(":")
        if name not in view.questions:
            return None
        worked = view.work(name, **dict([typed.split("=")] if typed else []))
        if any(each.refusal for each in worked.sections):
            return None
        assert not any("zc-raw" in to_html(each.markdown) for each in worked.sections)
        keys += [key for found in worked.keys for key in found.values()]
    return keys


@pytest.mark.parametrize("problem", EXAMS, ids=lambda problem: problem["data"][:30])
def test_a_public_problem_is_answered_whole(problem):
    keys = answers(problem)
    assert (keys is None) == problem.get("unanswered", False)
    for first, *values in problem["samples"] if keys else ():
        indices = range(first, first + len(values))
        assert any(close(key.values(indices), values, 1e-4) for key in keys if isinstance(key, zc.Sequence)), values


@pytest.mark.parametrize("text", [*list(EXAMPLES.values())[1:5], "x(n) = a^n u(n), |a| < 1", "h_n = ρ^|n|, 0<ρ<1"])
def test_every_question_offered_is_worked_or_says_why_not(text):
    view = SolverView(text)
    worked = [view.work(name) for name in view.questions]
    refused = [each.title for each in worked if any(section.refusal for section in each.sections)]
    assert len(worked) > 9
    assert len(refused) <= 3, refused
    assert view.report().count("<h2>") == len(worked)


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("Il sistema stabile con H(z) = z/(z-2)\na) calcolare h(n)", "|z| < 2"),
        ("sistema stabile\nH(z) = z/(z-2)", "|z| < 2"),
        ("|z| < 2\nX(z) = z/(z-2)", "|z| < 2"),
        ("X(z) = z/(z-1/2)\nIl sistema stabile con H(z) = z/(z-2)", r"\frac{z}{z - 2}, \qquad |z| < 2"),
        ("H(z) = z/(z-2)\nsistema stabile\nX(z) = z/(z-1/2)", r"\frac{z}{z - 2}, \qquad |z| < 2"),
        ("H(z) = z/(z-2). Dire se è stabile.", "Non ho usato queste parole: Dire se è stabile"),
        ("The system H(z) = z/(z-2) is not causal", "Non ho usato queste parole: is not causal"),
        ("risposta all'impulso: 0,5^n u(n)", r"h(n) = (0{,}5)^{n}"),
        ("x(n) - x(n-1) = a(n)\na(n) = u(n)", "l'incognita è $x$"),
        ("h(n) = (0.M)^n u(n)\nM = 9", r"(0{,}9)^{n}"),
        ("X(z) = z/(z-2), |z| < 2\ny(n) = n x(n-1)", "|z| < 2"),
        ("x(n) = {1; 2} ripetuto", "ripetuto ogni 2 campioni"),
        ("G(z) = K/(z (z - 1))\nretroazione", "`K = 1/2`"),
    ],
)
def test_it_shows_how_it_read(text, read):
    assert read in " ".join(SolverView(text).reading)


@pytest.mark.parametrize(
    "text",
    ["x(n) = 1/n!", "y(n) = n y(n-1) + x(n)", "A = [[0, 1], [2, 3]]", "G(s) = 1/(s+1)", "filtro a traliccio", "ln(z)"],
)
def test_what_is_out_of_scope_is_said_to_be(text):
    assert "fuori dal corso" in SolverView(text).error


def test_the_input_of_a_system_does_not_lend_it_its_roc():
    view = SolverView("y(n) = 2 y(n-1) + x(n)\nX(z) = z/(z - 3), |z| < 3")
    assert str(view.work("transfer").keys[0]["roc"]) == "|z| > 2"


def test_another_roc_keeps_the_open_questions_and_changes_their_answers():
    view = SolverView("X(z) = z/(z - 2)")
    view.work("inverse")
    view.receive([{"kind": "ring", "value": 0}])
    assert "u(-n-1)" in next(each["html"] for each in view.state()["questions"] if each["name"] == "inverse")


def test_typed_text_stays_text_in_the_report():
    view = SolverView("H(z) = z/(z - 1/2)\ncalcolare <img src=x onerror=alert(1)>")
    assert "<img" not in view.report() + str(view.state()["reading"])
