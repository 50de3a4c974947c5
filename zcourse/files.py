"""Finding the course's content, decoding users' files, and writing files whole or not at all."""

import codecs
import hashlib
import os
import re
import site
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

from zcourse.errors import ZCourseError

FOLDERS = ("notebooks", "exercises", "solutions")
INDEX = "notebooks/00_indice.ipynb"
STATE = ".zcourse"
"""Where a student's folder keeps what is not a notebook."""
RETRY_PAUSES = (0.1, 0.2, 0.4, 0.8, 1.5)
T = TypeVar("T")


def digest(*words: object) -> int:
    """A hash that is the same on every machine."""
    return int.from_bytes(hashlib.sha256("\0".join(map(str, words)).encode(errors="replace")).digest()[:8], "big")


def is_checkout(folder: Path) -> bool:
    """Whether `folder` is the source tree of the course."""
    return all((folder / name).exists() for name in ("pyproject.toml", "zcourse/__init__.py", "notebooks"))


@cache
def content() -> Path:
    """The folder that holds the lessons, sheets and solutions: the checkout, or the installed copy."""
    here = Path(__file__).resolve()
    if is_checkout(here.parents[1]):
        return here.parents[1]
    for prefix in (*here.parents[1:5], Path(sys.prefix), Path(site.getuserbase() or sys.prefix)):
        if (prefix / "share/zcourse/notebooks").is_dir():
            return prefix / "share/zcourse"
    raise ZCourseError("Non trovo le lezioni del corso: reinstalla il pacchetto zcourse.")


@cache
def edition() -> int:
    """Return a digest of the package and of the course's sheets, which changes with whatever can change a mark."""
    paths = [*Path(__file__).parent.rglob("*"), *(content() / "exercises").rglob("*.toml")]
    return digest(*(path.read_bytes() for path in sorted(paths) if path.suffix in (".py", ".toml")))


def decode(data: bytes) -> tuple[str, str]:
    """The text of a file and its encoding: UTF-8 or UTF-16, with or without a mark, or else Windows-1252."""
    marks = {
        codecs.BOM_UTF32_LE: "utf-32",
        codecs.BOM_UTF32_BE: "utf-32",
        codecs.BOM_UTF8: "utf-8-sig",
        codecs.BOM_UTF16_LE: "utf-16",
        codecs.BOM_UTF16_BE: "utf-16",
    }
    encoding = next((name for mark, name in marks.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding), encoding
    except UnicodeDecodeError:
        pass
    # One stray byte must not garble all the accents of a file that is otherwise UTF-8.
    text = data.decode(encoding, errors="replace")
    if encoding != "utf-8" or len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > text.count("\ufffd"):
        return text, encoding
    return data.decode("cp1252", errors="replace"), "cp1252"


def patiently(action: Callable[[], T]) -> T:
    """Do something to a file, trying again for a few seconds while it is locked, as by Excel on Windows."""
    for pause in RETRY_PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def read_bytes(path: Path) -> bytes:
    """The content of a file that the user named."""
    try:
        return patiently(path.read_bytes)
    except OSError as error:
        raise ZCourseError(f"Non riesco a leggere {path}: {cause(error)}.") from None


def cause(error: OSError) -> str:
    """Why a file operation failed, in Italian."""
    causes = {
        FileNotFoundError: "il file non esiste",
        IsADirectoryError: "è una cartella",
        NotADirectoryError: "il percorso attraversa un file, non una cartella",
        FileExistsError: "esiste già un file con quel nome",
        PermissionError: "manca il permesso, oppure il file è aperto in un altro programma, come Excel",
    }
    return causes.get(type(error), f"errore del sistema ({error.strerror or error})")


def write_whole(path: Path, data: str | bytes) -> None:
    """Write a file so that an interruption leaves either the old content or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name[:100]}.{os.getpid()}.tmp")
    try:
        draft.write_bytes(data.encode("utf-8", errors="replace") if isinstance(data, str) else data)
        patiently(lambda: draft.replace(path))
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        draft.unlink(missing_ok=True)
