"""The table of public names: it is whole, it is lazy, and type checkers are told of the same modules."""

import ast
import inspect
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import zcourse as zc


def test_importing_the_package_loads_neither_the_upper_floors_nor_heavy_libraries():
    code = "import sys, zcourse as zc; zc.inverse('z/(z-2)', 'causale'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=Path(__file__).parents[2]).split()
    floors = {name.split(".")[1] for name in loaded if name.startswith("zcourse.")}
    assert floors == {"api", "engine", "errors", "notation"}
    assert not {"sympy", "numpy"} & set(loaded)


@pytest.mark.parametrize("home", ["sequences", "transforms", "systems", "frequency", "steps"])
def test_the_table_lists_exactly_the_functions_of_each_module(home):
    module = import_module(f"zcourse.api.{home}")
    functions = inspect.getmembers(module, inspect.isfunction)
    defined = {name for name, value in functions if value.__module__ == module.__name__ and not name.startswith("_")}
    assert defined == {name for name, place in zc._HOMES.items() if place == f"api.{home}"}


def test_type_checkers_see_the_names_of_the_table():
    tree = ast.parse(inspect.getsource(zc))
    (block,) = [node for node in tree.body if isinstance(node, ast.If)]
    seen = {(line.module, alias.name) for line in block.body for alias in line.names}
    assert seen == {(f"zcourse.{home}", "*" if home.startswith("api.") else name) for name, home in zc._HOMES.items()}


@pytest.mark.parametrize("name", ["Sequence", "Transform", "ROC", "Solution"])
def test_each_member_that_the_reference_lists_has_an_example_or_is_a_described_attribute(name):
    reference = (Path(__file__).parents[2] / "docs/api.md").read_text(encoding="utf-8")
    (row,) = [line for line in reference.splitlines() if line.startswith(f"| `zc.{name}` |")]
    cls = getattr(zc, name)
    attributes = re.findall(r"\w+", " ".join(re.findall(r"(?m)^([\w, ]+) : ", inspect.getdoc(cls))))
    members = set(re.findall(r"`(\w+)`", row))
    assert members
    assert [member for member in members - set(attributes) if ">>>" not in inspect.getdoc(getattr(cls, member))] == []
