"""A student's files in a folder on disk, which several kernels and the server share."""

from __future__ import annotations

from pathlib import Path

from filelock import BaseFileLock, FileLock

from zcourse.files import STATE, write_whole
from zcourse.tutor.progress.store import Store

_PATIENCE_SECONDS = 5


class FolderStore(Store):
    """Files by their path from `folder`."""

    progress_file = f"{STATE}/progress.json"

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def has(self, name: str) -> bool:
        return (self._folder / name).exists()

    def read(self, name: str) -> bytes:
        return (self._folder / name).read_bytes()

    def write(self, name: str, data: bytes) -> None:
        write_whole(self._folder / name, data)

    def create(self, name: str, data: bytes) -> None:
        path = self._folder / name
        path.parent.mkdir(exist_ok=True)
        with path.open("xb") as file:
            file.write(data)

    def locked(self) -> BaseFileLock:
        """Readers take the lock too, since Windows cannot replace a file that another process is reading."""
        (self._folder / STATE).mkdir(exist_ok=True)
        return FileLock(self._folder / STATE / "progress.lock", timeout=_PATIENCE_SECONDS)
