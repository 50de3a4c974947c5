"""The output folder: results are prepared out of sight, then swapped in together."""

from __future__ import annotations

import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.files import write_whole
from zcourse.grading import corrections
from zcourse.tables import for_excel

WORKSHEET = "valutazioni_moodle.csv"
RESULTS = ("feedback", "feedback.zip", "dettagli.csv", "file.csv", "rapporto.html", WORKSHEET, "voti.csv")
_STAMP = ".zcourse-voti.json"
_DRAFT = ".zcourse-bozza-"


def own_paths(folder: Path) -> set[Path]:
    """What grading writes in `folder`, which must never be taken for a submission."""
    folder = folder.resolve()
    return {folder / name for name in (*RESULTS, _STAMP, corrections.FILE)} | {
        *folder.glob(f"{_DRAFT}*"),
        *folder.glob("*.modificato-*.csv"),
    }


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


@contextmanager
def draft(folder: Path, inputs: list[Path]) -> Iterator[Path]:
    """A folder to write results in; they replace the old ones only if the block finishes."""
    replaced = [(folder / name).resolve() for name in RESULTS]
    for path in inputs:
        if any(path.resolve().is_relative_to(result) for result in replaced):
            raise ZCourseError(f"{path} verrebbe sostituito dai risultati: spostalo, o scegli un'altra cartella.")
    if not (folder / _STAMP).exists() and (foreign := next(filter(Path.exists, replaced), None)):
        raise ZCourseError(f"{foreign} esiste già e non viene da una correzione: scegli un'altra cartella.")
    folder.mkdir(parents=True, exist_ok=True)
    for abandoned in folder.glob(f"{_DRAFT}*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    with tempfile.TemporaryDirectory(prefix=_DRAFT, dir=folder, ignore_cleanup_errors=True) as scratch:
        yield Path(scratch)
        _keep_edits(folder)
        digests = {path.name: _digest(path) for path in Path(scratch).glob("*.csv")}
        if not (folder / _STAMP).exists():
            write_whole(folder / _STAMP, "{}")
        _swap(Path(scratch), folder)
        write_whole(folder / _STAMP, json.dumps({"format": 1, "files": digests}))
    if not (folder / corrections.FILE).exists():
        write_whole(folder / corrections.FILE, for_excel([corrections.COLUMNS]))


def _keep_edits(folder: Path) -> None:
    """A table that the instructor edited is kept under another name."""
    try:
        written = json.loads((folder / _STAMP).read_bytes())["files"]
    except (OSError, ValueError, KeyError):
        written = {}
    for path in (folder / name for name in RESULTS if name.endswith(".csv")):
        if path.exists() and (digest := _digest(path)) != written.get(path.name):
            copy = shutil.copyfile(path, path.with_suffix(f".modificato-{digest[:6]}.csv"))
            print(
                f"{path.name} era stato modificato: lo conservo come {copy.name}. "
                f"Le correzioni vanno in {corrections.FILE}."
            )


def _swap(scratch: Path, folder: Path) -> None:
    """Move the old results out and the new ones in; undo it all if one move fails, as with a file open in Excel."""
    (scratch / "old").mkdir()
    moves = [(folder / name, scratch / "old" / name) for name in reversed(RESULTS) if (folder / name).exists()]
    moves += [(scratch / name, folder / name) for name in RESULTS if (scratch / name).exists()]
    done = []
    try:
        for source, target in moves:
            source.rename(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.rename(source)
        raise
