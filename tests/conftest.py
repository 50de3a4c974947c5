import pytest
from filelock import FileLock

from zcourse.cli import main


@pytest.fixture(scope="session")
def book(tmp_path_factory, worker_id):
    """The folder of the book with its solutions, exported once for all the test processes. Do not write in it."""
    own = tmp_path_factory.getbasetemp()
    folder = (own if worker_id == "master" else own.parent) / "libro"
    with FileLock(folder.with_suffix(".lock")):
        if not (folder / "index.html").exists():  # It is written last.
            assert main(["export", "-o", str(folder), "--solutions"]) == 0
    return folder
