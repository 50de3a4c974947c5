"""What `zcourse build` changes in a checkout, and what may then run unasked."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import zcourse
from zcourse.files import write_whole
from zcourse.tutor.notebook.document import Notebook, code_cell, text_cell

LESSON = "notebooks/01_prova.ipynb"
CODE = "print('una cella nuova')"


@pytest.fixture
def checkout(tmp_path):
    """A copy of the package, as the source tree of a course with one lesson."""
    shutil.copytree(Path(zcourse.__file__).parent, tmp_path / "zcourse")
    (tmp_path / "pyproject.toml").touch()
    write_lesson(tmp_path, "Una frase.")
    return tmp_path


def write_lesson(checkout, prose):
    write_whole(checkout / LESSON, Notebook.new([text_cell(prose), code_cell(CODE)], {}).dumps())


def python(checkout, *arguments):
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    return subprocess.check_output([sys.executable, *arguments], cwd=checkout, env=environment, text=True)


def changed_by_a_build(checkout):
    def package():
        files = (path for path in checkout.glob("zcourse/**/*") if path.is_file() and path.suffix != ".pyc")
        return {(path.name, path.stat().st_mtime_ns, path.read_bytes()) for path in files}

    before = package()
    python(checkout, "-m", "zcourse", "build", LESSON)
    return {name for name, *_ in before ^ package()}


def roles(checkout):
    code = f"import json, zcourse.hosts.jupyter.waking as waking; print(json.dumps(waking.plan([{CODE!r}]).roles))"
    return json.loads(python(checkout, "-c", code))


@pytest.mark.slow
def test_only_a_build_publishes_code_and_a_prose_edit_changes_nothing_in_the_package(checkout):
    # Being among the lessons earns no trust: `start.py lab .` lets anyone's notebook be saved there.
    assert roles(checkout) == ["foreign"]
    assert changed_by_a_build(checkout) == {"published.json"}
    write_lesson(checkout, "Un'altra frase.")
    assert changed_by_a_build(checkout) == set()
    assert Notebook.load((checkout / LESSON).read_bytes()).cells[1].outputs[0]["text"] == ["una cella nuova\n"]
    assert roles(checkout) == [""]
