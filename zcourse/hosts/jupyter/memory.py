"""The student's progress as a file, which several kernels and the server share."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock

from zcourse.files import STATE, cause, decode, write_whole
from zcourse.tutor.progress.record import DAMAGED, NEWER, SAFE, Memory, NewerFormat, Progress, dumps, loads

_PATIENCE_SECONDS = 5


class ProgressFile(Memory):
    """`.zcourse/progress.json`. Each change rereads it under a lock; if it cannot be kept, study goes on without."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._path = folder / STATE / "progress.json"
        self._damaged = self._untouchable = False

    def _load(self) -> None:
        self._damaged = self._untouchable = False
        try:
            self._progress = loads(decode(self._path.read_bytes())[0])
        except FileNotFoundError:
            pass
        except ValueError:
            self._damaged = True
            self.trouble = DAMAGED
        except NewerFormat:
            self._untouchable = True
            self.trouble = NEWER
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        self._untouchable = True
        self.trouble = f"Non riesco a ricordare i tuoi progressi: {cause(error)}. {SAFE}"

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """Windows cannot replace a file that another process is reading, so readers take the lock too."""
        with ExitStack() as stack:
            try:
                self._path.parent.mkdir(exist_ok=True)
                stack.enter_context(FileLock(self._path.with_suffix(".lock"), timeout=_PATIENCE_SECONDS))
            except OSError as error:
                self._fail(error)
            else:
                self._load()
            yield

    def read(self) -> Progress:
        if not self._path.exists():
            return self._progress
        with self._locked():
            return self._progress

    @contextmanager
    def editing(self) -> Iterator[Progress]:
        with self._locked():
            before = dumps(self._progress)
            yield self._progress
            if self._untouchable or (text := dumps(self._progress)) == before:
                return
            try:
                if self._damaged:
                    self._path.replace(self._path.with_suffix(f".damaged-{time.time_ns()}.json"))
                write_whole(self._path, text)
            except OSError as error:
                self._fail(error)
