"""What a release promised: its names keep working, its files keep opening, a matricola keeps its variant."""

import hashlib
import inspect

import pytest

import zcourse
from tests.oracles import DATA, cases
from zcourse import demos, exercises, figures
from zcourse.grading.batch import grade
from zcourse.hosts.jupyter.calls import Drill, OpenSheet
from zcourse.tutor.sheets.format import load, ours
from zcourse.tutor.sheets.instances import problem_of
from zcourse.widgets.live import Demo

SCOPE = {
    "zcourse": zcourse,
    "demos": demos,
    "figures": figures,
    "exercises": exercises,
    "OpenSheet": OpenSheet,
    "Drill": Drill,
    "Demo": Demo,
}


def arguments(name):
    value = eval(name, SCOPE)
    return list(inspect.signature(value).parameters) if callable(value) and not inspect.isclass(value) else []


def variants(sheet, exercise):
    drawn = [problem_of(sheet, exercise, matricola) for matricola in ("", "123456", "654321", "S299792", "1", "2", "3")]
    return hashlib.sha256(repr([(problem.values, problem.shuffle) for problem in drawn]).encode()).hexdigest()[:8]


@pytest.fixture(params=["released", "released2"])
def release(request):
    return cases(request.param)


def test_public_names_keep_their_arguments(release):
    assert {name: arguments(name)[: len(old.split())] for name, old in release["arguments"].items()} == {
        name: old.split() for name, old in release["arguments"].items()
    }


@pytest.mark.slow
def test_a_matricola_keeps_its_variant(release):
    for name, pinned in release["variants"].items():
        for sheet in (ours(name), ours(name, release["revisions"][name])):
            assert {key: variants(sheet, key) for key in pinned} == pinned


def test_a_released_sheet_keeps_its_revision_so_that_no_stored_notebook_is_flagged(release):
    assert {name: ours(name, old).revision for name, old in release["revisions"].items()} == release["revisions"]


def test_one_variant_in_full():
    assert dict(problem_of(ours("09_fratti_semplici"), "09-3", "123456").values) == {"a": "1/2", "b": "-2", "c": "1"}


def test_files_of_format_1_still_open(tmp_path):
    stored = DATA / "format1"
    (tmp_path / "correzioni.csv").write_bytes((stored / "correzioni.csv").read_bytes())
    rows = grade(sorted(stored.glob("*.ipynb.json")), tmp_path, [load(stored / "verifica.toml")]).rows
    assert [(row.sheet, row.points, row.state) for row in rows] == [
        ("09_fratti_semplici", 19.5, "ok"),
        ("verifica", 10, "ok"),
    ]


def test_an_assigned_notebook_of_format_1_still_runs():
    scope = {}
    for cell in cases("format1/verifica.ipynb")["cells"]:
        if cell["cell_type"] == "code":
            exec(cell["source"], scope)
    assert repr(scope["sheet"].summary()).count("registrata") == 3
