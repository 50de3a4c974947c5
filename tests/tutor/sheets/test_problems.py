"""Problems in parts, free letters, and the answers of the newer kinds."""

import shutil

import pytest

from tests.oracles import DATA
from zcourse import ZCourseError
from zcourse.cli import main
from zcourse.grading.batch import grade
from zcourse.tutor.sheets.format import bank, from_table, load
from zcourse.tutor.sheets.instances import problem_for, proofread

RIGHT = {"a_H": "z^2/(z^2 - 5/6 z + 1/6)", "a_roc": "|z| > 1/2", "b": "sì", "c": "(3 (1/2)^n - 2 (1/3)^n) u(n)"}
SLIP = {"a_H": "1/(1 + 5/6 z^-1 + 1/6 z^-2)", "a_roc": "|z| > 1/2"}


def marked(key, **answers):
    return problem_for(bank()[key], "").check(answers)


def test_each_part_earns_its_own_points():
    assert marked("E1-8", **RIGHT).points == 8
    assert marked("E1-8", c=RIGHT["c"]).points == 4


def test_an_error_carried_forward_is_paid_once():
    alone = marked("E1-8", **SLIP).points
    carried = marked("E1-8", **SLIP, c="(3 (-1/2)^n - 2 (-1/3)^n) u(n)")
    assert alone < 3
    assert carried.points == alone + 4
    assert marked("E1-8", **SLIP, c=RIGHT["c"]).points == alone + 4
    assert marked("E1-8", **SLIP, c="(1/5)^n u(n)").points == alone


def test_a_wrong_answer_that_makes_the_rest_trivial_earns_nothing():
    assert marked("E1-8", a_H="1", c="δ(n)", d="0").points == 0


@pytest.mark.parametrize(
    ("key", "part", "text", "status"),
    [
        ("11-8", "range", "-0,5 < K < 1", "right"),
        ("11-8", "range", "K ∈ (-1/2; 1)", "right"),
        ("11-8", "range", "K > -1/2 e K < 1", "right"),
        ("11-8", "range", "-1/2 <= K <= 1", "partial"),
        ("11-8", "range", "K > 5", "wrong"),
        ("11-9", "b_roc", "|z| > |K - 2|", "right"),
        ("11-9", "b_H", "z^-1/(1 - (2 - K) z^-1)", "right"),
        ("11-9", "d", "K = 1,5", "right"),
        ("01-8", "b", "2 e^(jw)/(e^(jw) - 1/2)", "right"),
        ("12-9", "b", "288 (1 + cos ω)/(17 - 8 cos(2ω))", "right"),
        ("12-9", "c", "7π/4", "right"),
        ("12-9", "d", "8 + 2,4 cos(πn/2) + 2,4 sin(πn/2)", "right"),
        ("12-8", "cutoff", "arccos(4/5)", "right"),
        ("12-8", "cutoff", "0,644", "right"),
        ("12-8", "cutoff", "0,8", "wrong"),
        ("16-9", "c_M", "(2 - z^-1)/(1 - z^-1/4)", "right"),
        ("05-7", "poles", "±j/2", "right"),
    ],
)
def test_answers_as_students_write_them(key, part, text, status):
    assert marked(key, **{part: text}).marks[part].status == status


def test_the_inverse_of_an_echo_must_be_the_stable_one():
    assert marked("07-4b", G="1/(1/2 + z^-1)", roc="|z| > 2").marks["G"].status != "right"
    assert "frac{1}{1" not in problem_for(bank()["07-4b"], "").statement


def sheet(**fields):
    return from_table({"format": 1, "title": "T", "exercise": [{"id": "1", "points": 2, **fields}]}, "t")


@pytest.mark.slow
def test_a_free_letter_is_assigned_and_marked(tmp_path):
    source = tmp_path / "lettera.toml"
    source.write_text('format = 1\ntitle = "T"\n[[exercise]]\nid = "1"\nkind = "transform"\npoints = 2\nx = "a^n u(n)"')
    main(["assign", str(source), "-o", str(tmp_path / "out")])
    assert list((tmp_path / "out").rglob("*.ipynb"))
    problem = problem_for(load(source).exercises["1"], "")
    assert problem.check({"X": "1/(1 - a z^-1)", "roc": "|z| > |a|"}).points == 2
    assert problem.check({"X": "z/(z + a)", "roc": "|z| < |a|"}).points == 0


@pytest.mark.parametrize(
    ("parts", "said"),
    [
        ([{"kind": "inverse", "points": 2, "X": "@(b)", "roc": "causale", "statement": "S"}], "parti precedenti"),
        ([{"kind": "rocs", "points": 1, "X": "z"}], "somma dei punti"),
        ([{"kind": "rocs", "points": 2, "X": "z/(z - "}], r"parte \(a\), campo «X»"),
        ([{"kind": "rocs", "points": 2, "X": "z", "tier": "base"}], "vale per tutto il problema"),
    ],
)
def test_a_slip_in_a_problem_is_named_with_its_part(parts, said):
    with pytest.raises(ZCourseError, match=said):
        proofread(sheet(kind="problem", statement="S", parts=parts))


def test_a_stored_problem_in_parts_is_still_marked_the_same(tmp_path):
    stored = DATA / "problems1"
    shutil.copy(stored / "tema.ipynb.json", tmp_path / "tema.ipynb")
    rows = grade([tmp_path / "tema.ipynb"], tmp_path / "out", [load(stored / "tema.toml")]).rows
    assert [(row.points, row.state) for row in rows] == [(7, "ok")]
