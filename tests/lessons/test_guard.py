"""A test here must be able to fail when a lesson or the package changes."""

import ast
from pathlib import Path

import pytest


def untied(source):
    """The tests that use neither the package nor a `Lesson`, themselves or through what their module defines."""
    tree, tied, definitions = ast.parse(source), {"Lesson"}, {}
    for node in tree.body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            origin = getattr(node, "module", None)
            tied |= {name.asname or name.name for name in node.names if (origin or name.name).startswith("zcourse")}
        elif isinstance(node, ast.FunctionDef):
            definitions[node.name] = node
        elif isinstance(node, ast.Assign):
            definitions |= {name: node.value for target in node.targets for name in names(target)}
    while more := {name for name, node in definitions.items() if name not in tied and names(node) & tied}:
        tied |= more
    tests = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef) and node.name.startswith("test_")]
    return [test.name for test in tests if not names(test) & tied]


def names(node):
    return {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}


@pytest.mark.parametrize(
    "path",
    [path for path in sorted(Path(__file__).parent.glob("test_*.py")) if path.name != "test_guard.py"],
    ids=lambda path: path.stem,
)
def test_every_test_reads_a_lesson_or_calls_the_package(path):
    assert untied(path.read_text(encoding="utf-8")) == [], "take the formula from the lesson: see printed.py"


def test_a_retyped_formula_is_refused():
    source = """
import numpy as np
import zcourse as zc
from tests.lessons.printed import Lesson
LESSON = Lesson(4)
def first(): return LESSON.example(1)
def test_printed(): first().check("y(0)", 3)
def test_package(): assert zc.sequence("u(n)")
def test_retyped(): assert np.convolve([1], [2]) == [2]
"""
    assert untied(source) == ["test_retyped"]
