"""The output folder: results are prepared out of sight, then swapped in together. Nothing that is not ours is lost."""

from __future__ import annotations

import hashlib
import json
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from zcourse.errors import ZCourseError
from zcourse.files import patiently, write_whole
from zcourse.grading import corrections, ledger
from zcourse.grading.tables import for_excel

WORKSHEET = "valutazioni_moodle.csv"
_STAMP, _LOCK, _DRAFT = ".zcourse-voti.json", ".zcourse-in-uso", ".zcourse-bozza-"
_PAGES = ("rapporto.html", "ripasso.html")
RESULTS = ("feedback", "feedback.zip", "dettagli.csv", "file.csv", *_PAGES, WORKSHEET, "voti.csv", ledger.FILE, _STAMP)
_KEPT = ("*.modificato-*.*", "*.precedente-*.*")


def own_paths(folder: Path) -> set[Path]:
    """What grading writes in `folder`, which must never be taken for a submission."""
    folder = folder.resolve()
    patterns = (f"{_DRAFT}*", *_KEPT)
    return {folder / name for name in (*RESULTS, _LOCK, corrections.FILE)}.union(*map(folder.glob, patterns))


def _digest(path: Path) -> str:
    with patiently(lambda: path.open("rb")) as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _files(folder: Path) -> Iterator[tuple[str, Path]]:
    for path in (folder / name for name in RESULTS if name not in (_STAMP, ledger.FILE)):
        for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
            if file.is_symlink() or file.is_file():
                yield file.relative_to(folder).as_posix(), file


def keep(path: Path, why: str, folder: Path) -> Path:
    """Copy a file into a folder of the draft, under a name that nothing will overwrite."""
    return Path(shutil.copy2(path, folder / f"{path.stem}.{why}-{_digest(path)[:6]}{path.suffix}"))


@contextmanager
def draft(folder: Path, inputs: list[Path], remarks: list[str]) -> Iterator[Path]:
    """A folder to write results in; they replace the old ones only if the block finishes."""
    replaced = [(folder / name).resolve() for name in RESULTS]
    for path in inputs:
        if any(path.resolve().is_relative_to(result) for result in replaced):
            raise ZCourseError(f"{path} verrebbe sostituito dai risultati: spostalo, o scegli un'altra cartella.")
    is_ours = (folder / _STAMP).exists() or any(folder.glob(f"{_DRAFT}*/old"))
    if not is_ours and (foreign := next(filter(Path.exists, replaced), None)):
        raise ZCourseError(f"{foreign} esiste già e non viene da una correzione: scegli un'altra cartella.")
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / _LOCK).acquire(timeout=3)
    except Timeout:
        raise ZCourseError(f"Un'altra correzione sta scrivendo in {folder}: aspetta che finisca.") from None
    with lock:
        for abandoned in folder.glob(f"{_DRAFT}*"):
            _undo(abandoned, folder)
            shutil.rmtree(abandoned, ignore_errors=True)
        scratch = Path(tempfile.mkdtemp(prefix=_DRAFT, dir=folder))
        try:
            yield scratch
            digests = {name: _digest(path) for name, path in _files(scratch)}
            write_whole(scratch / _STAMP, json.dumps({"format": 2, "files": digests}))
            remarks[:0] = _keep_edits(folder, scratch)
            _swap(scratch, folder)
        finally:
            _undo(scratch, folder)
            shutil.rmtree(scratch, ignore_errors=True)
    if not (folder / corrections.FILE).exists():
        write_whole(folder / corrections.FILE, for_excel([corrections.COLUMNS]))


def _keep_edits(folder: Path, scratch: Path) -> Iterator[str]:
    """A file that the instructor added to the feedback goes on to the new one; an edited one, under another name."""
    try:
        stamp = json.loads((folder / _STAMP).read_bytes())
        written, is_whole, when = dict(stamp["files"]), stamp["format"] > 1, (folder / _STAMP).stat().st_mtime
    except (OSError, ValueError, KeyError, TypeError):
        written, is_whole, when = {}, True, 0
    for name, path in _files(folder):
        is_file = not path.is_symlink()
        if is_file and name in written and _digest(path) == written[name]:
            continue
        # Format 1 has digests of the tables alone.
        if is_file and not is_whole and name not in written and _is_page_of(path, when):
            continue
        if "/" in name:
            (scratch / name).parent.mkdir(parents=True, exist_ok=True)
        if "/" in name and name not in written and not (scratch / name).exists():
            shutil.copy2(path, scratch / name, follow_symlinks=False)
        elif path.exists():
            copy = keep(path, "modificato", (scratch / name).parent)
            yield (
                f"{name} era stato modificato: lo conservo come {copy.name}. Le correzioni vanno in {corrections.FILE}."
            )


def _is_page_of(path: Path, when: float) -> bool:
    """Whether the run that ended at `when` wrote it, and nobody has since."""
    with path.open("rb") as file:
        is_made = path.name == "feedback.zip" or b'name="generator" content="zcourse"' in file.read(400)
    return is_made and path.stat().st_mtime <= when


def _move(source: Path, target: Path) -> None:
    patiently(lambda: source.replace(target))


def _swap(scratch: Path, folder: Path) -> None:
    """Move the old results out and the new ones in, the stamp last."""
    (scratch / "old").mkdir()
    for name in reversed(RESULTS):
        if (folder / name).exists():
            _move(folder / name, scratch / "old" / name)
    (scratch / "emptied").touch()
    for name in (*RESULTS[:-1], *(kept.name for pattern in _KEPT for kept in scratch.glob(pattern)), _STAMP):
        if (scratch / name).exists():
            _move(scratch / name, folder / name)


def _undo(scratch: Path, folder: Path) -> None:
    """Put the old results back if a swap was left half done: by a file open in Excel, or by a killed run."""
    if not (scratch / "old").exists() or not (scratch / _STAMP).exists():
        return
    if (scratch / "emptied").exists():
        for name in RESULTS:
            if (folder / name).exists():
                _move(folder / name, scratch / name)
        (scratch / "emptied").unlink()
    for path in (scratch / "old").iterdir():
        _move(path, folder / path.name)
