"""Mark files on every core."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from zcourse.grading import sandbox
from zcourse.grading.intake import Handed
from zcourse.grading.marking import mark
from zcourse.grading.records import Marked
from zcourse.grading.settings import Settings

_MAX_WORKERS = 61  # Windows allows no more.
_settings: list[Settings] = []


def _end(*_: object) -> None:
    sandbox.stop()
    os._exit(1)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        _end()


def _start(settings: Settings) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, _end)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(50_000)  # The caches only grow, and the collector would go through them again and again.
    _settings[:] = [settings]


def _work(handed: Handed) -> Marked:
    return mark(handed, _settings[0])


def _pooled(jobs: list[Handed], settings: Settings) -> Iterator[Marked]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    before = {*multiprocessing.active_children()}
    pool = ProcessPoolExecutor(min(cores, len(jobs), _MAX_WORKERS), initializer=_start, initargs=(settings,))
    try:
        yield from pool.map(_work, jobs)
    except BaseException:
        for worker in {*multiprocessing.active_children()} - before:
            worker.terminate()  # It may be waiting on a program that never ends.
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def marked(jobs: list[Handed], settings: Settings) -> Iterator[Marked]:
    """Mark each file, in order. If a worker dies, the next file is tried alone, so that only the culprit is lost."""
    done, alone = 0, False
    while done < len(jobs):
        try:
            for found in _pooled(jobs[done : done + 1] if alone else jobs[done:], settings):
                done += 1
                yield found
            alone = False
        except BrokenProcessPool:
            if alone:
                done += 1
                yield Marked(cause="il correttore si è arrestato su questo file", is_final=False)
            alone = not alone
