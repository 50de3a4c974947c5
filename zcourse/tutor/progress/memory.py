"""Keep a student's progress in a store, where other kernels or tabs may change it too."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from zcourse.files import cause, decode
from zcourse.tutor.progress.record import NewerFormat, Progress, dumps, loads
from zcourse.tutor.progress.store import Store

_SAFE = "Le tue risposte sono al sicuro nei fogli."
_DAMAGED = f"Il file dei progressi era danneggiato: ricomincio a contare errori e allenamenti. {_SAFE}"
_NEWER = f"I progressi sono di una versione più recente del corso: aggiornalo per ritrovarli. {_SAFE}"


class Memory:
    """A student's progress, reread from the store at every use.

    A damaged file is copied aside and begun again, and one of a later format is left alone. If the store fails, the
    progress lasts as long as this object does: study goes on, and `trouble` says why.
    """

    def __init__(self, store: Store) -> None:
        self._store, self._name = store, store.progress_file
        self._progress = Progress()
        self._data: bytes | None = None
        """The file as it was last read or written."""
        self._is_damaged = self._is_newer = False
        self.trouble = ""
        """What went wrong with keeping the progress, for the student."""

    def read(self) -> Progress:
        """Return the progress as it is now."""
        # With no file to read, taking the lock would only leave a stray folder beside someone's notebook.
        if self._data is not None or self._store.has(self._name):
            with ExitStack() as lock:
                self._open(lock)
        return self._progress

    @contextmanager
    def editing(self) -> Iterator[Progress]:
        """Lend the progress under the store's lock, and write it back if it was changed."""
        with ExitStack() as lock:
            may_write = self._open(lock)
            before = dumps(self._progress)
            yield self._progress
            after = dumps(self._progress)
            if may_write and after != before:
                self._write(after.encode())

    def _open(self, lock: ExitStack) -> bool:
        """Lock the file until `lock` closes, and reread it. Return whether it may be written."""
        try:
            lock.enter_context(self._store.locked())
            data = self._store.read(self._name) if self._store.has(self._name) else None
        except OSError as error:
            self._report(error)
            return False
        if data != self._data:
            self._parse(data)
        return not self._is_newer

    def _parse(self, data: bytes | None) -> None:
        self._data, self.trouble = data, ""
        self._is_damaged = self._is_newer = False
        try:
            self._progress = Progress() if data is None else loads(decode(data)[0])
        except ValueError:
            self._is_damaged, self.trouble = True, _DAMAGED
        except NewerFormat:
            self._is_newer, self.trouble = True, _NEWER

    def _write(self, data: bytes) -> None:
        try:
            if self._is_damaged:
                self._store.create(self._name.replace(".json", f".damaged-{time.time_ns()}.json"), self._data or b"")
                self._is_damaged = False
            self._store.write(self._name, data)
            self._data = data
        except OSError as error:
            self._report(error)

    def _report(self, error: OSError) -> None:
        self.trouble = f"Non riesco a ricordare i tuoi progressi: {cause(error)}. {_SAFE}"
