"""A lesson's file can be copied, changed or removed alone."""

import ast
from pathlib import Path

import pytest

from zcourse.gallery import catalog

LESSON_FILES = {*catalog.DEMOS.values(), *catalog.FIGURES.values()} - {"general"}


@pytest.mark.parametrize("path", sorted(Path(catalog.__file__).parent.glob("*.py")), ids=lambda path: path.stem)
def test_no_file_of_the_gallery_imports_a_lesson(path):
    imported = set()
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            imported |= set(ast.unparse(node).replace(".", " ").replace(",", " ").split())
    assert imported & LESSON_FILES == set()
