import json

import pytest

from zcourse.classroom.kernel import FileDesk
from zcourse.classroom.workspace import refresh
from zcourse.files import content


class Folder:
    """A student's copy of the course."""

    def __init__(self, path):
        self.path = path
        refresh(path, content())

    def desk(self, page):
        return FileDesk(self.path / page, live=True)

    def store(self, name, notebook):
        (self.path / f"exercises/{name}.ipynb").write_text(json.dumps(notebook), encoding="utf-8")


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
