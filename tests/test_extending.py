"""The developers' pages: their examples work, and the files that they name exist."""

import doctest
import re
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

from zcourse.tutor.kinds import KINDS
from zcourse.tutor.sheets.format import from_table
from zcourse.tutor.sheets.instances import problem_of
from zcourse.widgets.demo_view import DemoView

ROOT = Path(__file__).parents[1]
DEMO, KIND = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/extending.md").read_text(encoding="utf-8"))


def test_the_demo_runs_with_its_example():
    scope = {}
    exec(DEMO, scope)
    demos = SimpleNamespace(decay=partial(DemoView, scope["decay"]))
    (example,) = doctest.DocTestFinder().find(scope["decay"], module=False, globs={"demos": demos})
    assert doctest.DocTestRunner().run(example) == (0, 1)


def test_the_kind_is_marked_and_solved():
    exec(KIND, {})
    try:
        exercise = {"id": "a", "kind": "dc_gain", "points": 1, "H": "z/(z - 1/2)"}
        problem = problem_of(from_table({"format": 1, "title": "Prova", "exercise": [exercise]}, "prova"), "a", "")
    finally:
        del KINDS["dc_gain"]
    assert problem.check({"gain": "2"}).status == "right"
    assert "Un altro punto" in problem.check({"gain": "2/3"}).mistakes[0]
    assert problem.solution.endswith("H(1) = 2$.")


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/*.md")), ids=lambda page: page.name)
def test_the_source_files_that_a_page_names_exist(page):
    files = [
        f"/{path.relative_to(ROOT).as_posix()}"
        for top in ("zcourse", "tests", ".ci")
        for path in (ROOT / top).rglob("*")
    ]
    named = re.findall(r"`([\w.-]+/[\w./-]+\.(?:py|js))`", page.read_text(encoding="utf-8"))
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []
