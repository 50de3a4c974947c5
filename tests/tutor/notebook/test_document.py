"""A notebook is read from anyone's file, and written back with nothing lost."""

import json

import pytest

from tests.oracles import DATA
from zcourse.tutor.notebook.document import Notebook


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("path", sorted(DATA.rglob("*.ipynb.json")), ids=lambda path: path.name)
def test_a_stored_notebook_is_written_back_whole(path, encoding):
    text = path.read_text(encoding="utf-8")
    expected = json.loads(text)
    for cell in expected["cells"]:
        cell["source"] = "".join(cell["source"])
    assert json.loads(Notebook.load(text.encode(encoding)).dumps()) == expected


@pytest.mark.parametrize(
    "data",
    [b"", b"[]", b"{}", b'{"cells": 1}', b'{"cells": [1]}', b'{"cells": [{"source": "x"}]}', b"[" * 100_000],
    ids=range(7),
)
def test_a_damaged_file_is_refused(data):
    with pytest.raises(ValueError):
        Notebook.load(data)


def test_the_grader_gets_the_cells_that_are_left_of_a_mangled_notebook():
    cells = [None, {"cell_type": "code", "input": ["a = ", 1], "metadata": 7}, {"cell_type": "code", "source": None}]
    notebook = Notebook.from_json({"cells": cells, "metadata": {"zcourse": "?"}})
    assert (notebook.code, notebook.stamp, notebook.cells[0].slide_type) == (["a = 1", ""], {}, None)
