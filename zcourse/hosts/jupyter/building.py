"""Rebuild the notebooks that the repository keeps."""

from __future__ import annotations

import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tqdm import tqdm

from zcourse.errors import ZCourseError
from zcourse.files import FOLDERS, content, is_checkout, write_whole
from zcourse.hosts.jupyter import notebooks, published
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.worksheets import worksheet
from zcourse.tutor.sheets.format import ours


def _build(path: Path) -> list[Path]:
    if path.suffix == ".ipynb":
        notebooks.rebuild(path)
        return [path.resolve()]
    made = [content() / folder / f"{path.stem}.ipynb" for folder in ("exercises", "solutions")]
    for target, solved in zip(made, (False, True), strict=True):
        notebook = notebooks.executed(worksheet(ours(path.stem), solved), f"{target.parent.name}/{path.stem}")
        write_whole(target, notebooks.text(notebook))
    return made


def build(paths: list[Path]) -> int:
    """Run these lessons and make the notebooks of these sheets, or of all; return how many sources there were."""
    root = content()
    if not is_checkout(root) and not (paths and all(path.suffix == ".ipynb" for path in paths)):
        raise ZCourseError("Il corso si ricostruisce solo dalla cartella dei sorgenti.")
    for path in paths:
        if not path.is_file():
            raise ZCourseError(f"Il file {path} non esiste.")
        if path.suffix != ".ipynb" and path.resolve().parent != root / "exercises":
            raise ZCourseError(
                f"{path} non è una lezione né un foglio del corso; per un tuo foglio usa «zcourse assign»."
            )
    paths = paths or [*sorted(root.glob("notebooks/*.ipynb")), *sorted(root.glob("exercises/*.toml"))]
    with ProcessPoolExecutor(min(len(paths), os.cpu_count() or 1, 8)) as pool:
        built = list(tqdm(pool.map(_build, paths), "Ricostruisco", len(paths), unit="file", disable=None))
    if is_checkout(root):
        own = [path for made in built for path in made if path.parent.parent == root]
        published.add(Notebook.load(path.read_bytes()) for path in own if path.parent.name in FOLDERS)
    return len(built)
