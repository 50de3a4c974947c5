"""Rebuild the notebooks that the repository keeps."""

from __future__ import annotations

import os
from concurrent.futures import ProcessPoolExecutor
from itertools import chain
from pathlib import Path

from tqdm import tqdm

from zcourse.errors import ZCourseError
from zcourse.files import FOLDERS, content, is_checkout, write_whole
from zcourse.hosts.jupyter import notebooks, published
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.worksheets import worksheet
from zcourse.tutor.sheets.format import ours


def _build(path: Path) -> list[Path]:
    """Run a lesson again, or make the two notebooks of a sheet. Return the notebooks written."""
    if path.suffix == ".ipynb":
        notebooks.rebuild(path)
        return [path.resolve()]
    made = [content() / folder / f"{path.stem}.ipynb" for folder in ("exercises", "solutions")]
    for target, solved in zip(made, (False, True), strict=True):
        notebook = notebooks.executed(worksheet(ours(path.stem), solved), f"{target.parent.name}/{path.stem}")
        write_whole(target, notebooks.text(notebook))
    return made


def _check(paths: list[Path], root: Path) -> None:
    """Refuse what cannot be built. Outside the checkout, only notebooks that are named can."""
    if not is_checkout(root) and {path.suffix for path in paths} != {".ipynb"}:
        raise ZCourseError("Il corso si ricostruisce solo dalla cartella dei sorgenti.")
    for path in paths:
        if not path.is_file():
            raise ZCourseError(f"Il file {path} non esiste.")
        if path.suffix != ".ipynb" and path.resolve().parent != root / "exercises":
            raise ZCourseError(
                f"{path} non è una lezione né un foglio del corso; per un tuo foglio usa «zcourse assign»."
            )


def build(paths: list[Path]) -> int:
    """Rebuild these lessons and sheets, or all, and publish the checkout's code cells. Return how many there were."""
    root = content()
    _check(paths, root)
    paths = paths or [*sorted(root.glob("notebooks/*.ipynb")), *sorted(root.glob("exercises/*.toml"))]
    with ProcessPoolExecutor(min(len(paths), os.cpu_count() or 1, 8)) as pool:
        built = list(tqdm(pool.map(_build, paths), "Ricostruisco", len(paths), unit="file", disable=None))
    for path in chain(*built):
        if is_checkout(root) and path.parent.parent == root and path.parent.name in FOLDERS:
            published.add_cells(Notebook.load(path.read_bytes()).code)
    return len(built)
