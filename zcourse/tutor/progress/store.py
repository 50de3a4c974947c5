"""Where a student's files are kept. Each host has a subclass: a folder on disk, or the browser's storage."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext


class Store:
    """Files by name, kept as text for as long as the process lasts. In a subclass any method may raise `OSError`."""

    progress_file = "progress.json"

    def __init__(self) -> None:
        self.files: dict[str, str] = {}

    def has(self, name: str) -> bool:
        """Whether a file exists."""
        return name in self.files

    def read(self, name: str) -> bytes:
        """Return the content of a file, or raise `FileNotFoundError`."""
        if name not in self.files:
            raise FileNotFoundError(name)
        return self.files[name].encode(errors="replace")

    def write(self, name: str, data: bytes) -> None:
        """Write a file, whole or not at all."""
        self.files[name] = data.decode()

    def create(self, name: str, data: bytes) -> None:
        """Write a file that `has` did not find. Where another process may have made it since, that is an error."""
        self.write(name, data)

    def locked(self) -> AbstractContextManager[object]:
        """Keep other processes away from the progress file."""
        return nullcontext()
