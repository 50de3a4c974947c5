import json

import pytest

from zcourse.files import content
from zcourse.hosts.jupyter.kernel import FileDesk
from zcourse.hosts.jupyter.workspace import refresh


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
