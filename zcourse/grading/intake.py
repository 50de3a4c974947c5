"""List every file handed in. Nothing is ever unpacked under the name that an archive gives it."""

from __future__ import annotations

import hashlib
import json
import lzma
import os
import re
import shutil
import tempfile
import time
import unicodedata
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from zcourse.errors import ZCourseError
from zcourse.files import cause, decode, digest, patiently
from zcourse.tutor.notebook.document import Notebook

MB = 1 << 20
MAX_FILE = 128 * MB
MAX_NESTING = 3
MAX_HELPERS = 50
MAX_COUNT, MAX_UNPACKED = 100_000, 50_000 * MB
MAX_INNER_COUNT, MAX_INNER_UNPACKED = 5_000, 1_000 * MB
_MOODLE = re.compile(r"(?:^|/)(([^/]+?)(?:_(\d+))?_assignsubmission_(?:file|onlinetext)(?:_?(?=/)|_))")
_LITTER = re.compile(
    r"(?:^|/)(?:__MACOSX/|\._[^/]*$|\.DS_Store$|Thumbs\.db$|desktop\.ini$|__pycache__/|\.venv/|\.zcourse/|\.git/)"
)
_ZIP_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    NotImplementedError,
    RuntimeError,
    ValueError,
    OSError,
)
_FOREIGN = {
    b"%PDF": "un PDF", b"\x89PNG": "un'immagine", b"\xff\xd8\xff": "un'immagine", b"Rar!": "un archivio RAR",
    b"7z\xbc\xaf": "un archivio 7z", b"PK\x03\x04": "un documento di Office", b"\x1f\x8b": "un archivio gzip",
}  # fmt: skip


class Participant(NamedTuple):
    """A student as Moodle names them."""

    prefix: str
    """The folder's name, or the start of the file's, which feedback must repeat."""
    name: str
    id: str
    in_folder: bool
    group: str = ""
    """The group that handed the file in, if one did."""


@dataclass(frozen=True)
class Handed:
    """One file, on disk or as entry number `member` of the archive at `path`."""

    name: str
    path: Path
    member: int | None = None
    modified: float = 0
    refusal: str = ""
    context: str = ""
    """The folders above `name`, which may tell the student."""
    place: str = ""
    """A digest of its whole path."""
    helpers: tuple[tuple[str, Handed], ...] = ()
    """The Python files handed in with it, each with the path that imports it."""
    content: str = ""
    """A digest of its bytes and of its helpers'; "" if it could not be opened."""
    key: str = ""
    """Its name in the record of the class."""
    added: float = 0
    """When it entered the record; 0 if the folder's format did not say."""
    is_kept: bool = False
    """Whether it is read from the record, and not from what was handed in."""

    @cached_property
    def participant(self) -> Participant | None:
        """The student whose file it is, if its path has Moodle's layout."""
        whole = f"{self.context}/{self.name}"
        match = _MOODLE.search(whole)
        return match and Participant(match[1], match[2], match[3] or "", whole[match.end() :].startswith("/"))

    @property
    def owner_and_name(self) -> tuple[str, ...]:
        """Whose it is, and its name: within the student's folder if it is Moodle's, whatever that was packed in."""
        who = self.participant
        return (
            (who.id, who.name, f"{self.context}/{self.name}".rpartition(who.prefix)[2].lstrip("_/"))
            if who
            else (self.name,)
        )

    @property
    def is_litter(self) -> bool:
        """Whether an operating system or a tool made it, not the student."""
        return bool(_LITTER.search(self.name))

    @property
    def is_checkpoint(self) -> bool:
        """Whether it is Jupyter's automatic copy."""
        return ".ipynb_checkpoints/" in self.name

    def open(self) -> IO[bytes]:
        """Open the file for reading."""
        if self.member is None:
            return patiently(lambda: self.path.open("rb"))
        archive = _archive(self.path, os.getpid())
        return archive.open(archive.infolist()[self.member])

    def text(self, most: int = MAX_FILE) -> str:
        """Return at most `most` bytes of the file as text, or refuse with the cause."""
        if self.refusal:
            raise ZCourseError(self.refusal)
        try:
            with self.open() as file:
                head = file.read(4096)
                if foreign := next((name for mark, name in _FOREIGN.items() if head.startswith(mark)), None):
                    raise ZCourseError(f"il file è {foreign}, non un notebook")
                return decode(head + file.read(most))[0]
        except ZCourseError:
            raise
        except _ZIP_ERRORS as error:
            raise ZCourseError(_why(error)) from None

    def notebook(self) -> Notebook:
        """Return the notebook that the file holds, or refuse with the cause."""
        return _parsed(self.text())


def stem(name: str) -> str:
    """Return a file's path without its extensions and the marks that copies get."""
    name = re.sub(r"(?i)(?:\.(?:ipynb|json|txt))+$", "", name.replace(".ipynb_checkpoints/", ""))
    return re.sub(r"(?i)(?:\s*\(\d+\)|-checkpoint|-Copy\d+|[ -]+cop[yi]a?(?: \d+)?)+$", "", name)


def _why(error: Exception) -> str:
    if isinstance(error, OSError) and error.errno:
        return cause(error)
    return (
        "l'archivio è protetto da una password"
        if "password" in str(error)
        else "l'archivio è danneggiato o compresso in un modo che non conosco"
    )


def _parsed(text: str) -> Notebook:
    if not text or text.isspace():
        raise ZCourseError("il file è vuoto")
    try:
        notebook, _ = json.JSONDecoder(strict=False).raw_decode(text, re.match(r"[\s\ufeff]*", text).end())  # type: ignore[union-attr]
    except (ValueError, RecursionError):
        if re.search(r"(?m)^<{7} ", text):
            raise ZCourseError("il file contiene i marcatori di un conflitto di git") from None
        begins = text[:100].lstrip()[:1]
        kinds = {
            "{": "il notebook è troncato o danneggiato (non è JSON valido)",
            "<": "il file è una pagina HTML, non un notebook",
        }
        raise ZCourseError(kinds.get(begins, "il file non è un notebook (non è JSON)")) from None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        raise ZCourseError("il file è JSON, ma non è un notebook")
    return Notebook.from_json(notebook)


@lru_cache(maxsize=4)
def _archive(path: Path, _process: int) -> zipfile.ZipFile:
    """Kept open, once for each process: a forked copy would share its position in the file."""
    return zipfile.ZipFile(path)


def close_archives() -> None:
    """Forget the open archives, so that the next run sees the files as they are then."""
    _archive.cache_clear()


def _entry_name(info: zipfile.ZipInfo) -> str:
    name = info.filename
    if not info.flag_bits & 0x800:
        try:
            name = name.encode("cp437").decode("utf-8")
        except UnicodeError:
            name = info.filename
    return unicodedata.normalize("NFC", name.replace("\\", "/"))


class Intake:
    """Walks files, folders and archives. Inner archives are copied to `scratch`."""

    def __init__(self, scratch: Path, skipped: set[Path]) -> None:
        self._scratch, self._seen = scratch, set(skipped)
        self._count = self._unpacked = 0

    def files(self, paths: list[Path]) -> Iterator[Handed]:
        """Everything under `paths`, in a fixed order."""
        for path in paths:
            if not path.exists():
                raise ZCourseError(f"{path} non esiste.")
            base = path if path.is_dir() and len(paths) == 1 else path.parent
            for found in self._walk(path):
                name = unicodedata.normalize("NFC", found.relative_to(base).as_posix())
                handed = Handed(
                    name if len(paths) == 1 or path.is_dir() else path.as_posix(), found, context=base.resolve().name
                )
                handed = replace(handed, place=f"{digest(found.parent.resolve() / found.name):x}")
                if not found.is_file() or (found.is_symlink() and found != path):
                    yield replace(handed, refusal="è un collegamento o una cartella che non posso aprire, non un file")
                else:
                    status = found.stat()
                    yield from self._opened(
                        replace(handed, modified=status.st_mtime), status.st_size, 0, len(paths) == 1 and found == path
                    )

    def _walk(self, path: Path, top: bool = True) -> Iterator[Path]:
        place = path.resolve() if top else path.parent.resolve() / path.name
        if place in self._seen:
            return
        self._seen.add(place)
        if path.is_dir() and (top or not path.is_symlink()) and os.access(path, os.R_OK | os.X_OK):
            for child in sorted(path.iterdir()):
                yield from self._walk(child, top=False)
        else:
            yield path

    def _opened(self, handed: Handed, size: int, depth: int, whole_batch: bool = False) -> Iterator[Handed]:
        self._count += 1
        if depth:
            self._unpacked += size
        if self._count > MAX_COUNT or self._unpacked > MAX_UNPACKED:
            raise ZCourseError(
                f"Le consegne superano il limite di {MAX_COUNT} file o di "
                f"{MAX_UNPACKED // MB // 1000} GB: dividile in più gruppi."
            )
        outer = not depth and not handed.participant
        if size > MAX_FILE and not (outer and _is_archive(handed)):
            yield replace(handed, refusal=f"il file supera il limite di {MAX_FILE // MB} MB")
        elif handed.is_litter or not _is_archive(handed):
            yield handed
        elif depth >= MAX_NESTING:
            yield replace(handed, refusal=f"gli archivi sono annidati per più di {MAX_NESTING} livelli")
        else:
            yield from self._members(handed, depth, outer, "" if whole_batch else f"{handed.name}/")

    def _members(self, handed: Handed, depth: int, outer: bool, prefix: str) -> Iterator[Handed]:
        path = handed.path
        try:
            if handed.member is not None:
                with handed.open() as source, tempfile.NamedTemporaryFile(dir=self._scratch, delete=False) as copy:
                    shutil.copyfileobj(source, copy)
                path = Path(copy.name)
            entries = [
                (at, info)
                for at, info in enumerate(_archive(path, os.getpid()).infolist())
                if not info.filename.endswith(("/", "\\"))
            ]
        except _ZIP_ERRORS as error:
            yield replace(handed, refusal=_why(error))
            return
        most, largest = (MAX_COUNT, MAX_UNPACKED) if outer else (MAX_INNER_COUNT, MAX_INNER_UNPACKED)
        if len(entries) > most or sum(info.file_size for _, info in entries) > largest:
            yield replace(
                handed, refusal=f"l'archivio supera il limite di {most} file o di {largest // MB} MB una volta estratto"
            )
            return
        if all(_LITTER.search(info.filename) for _, info in entries):
            yield replace(handed, refusal="l'archivio è vuoto")
        for at, info in sorted(entries, key=lambda entry: entry[1].filename):
            member = Handed(
                prefix + _entry_name(info), path, at, time.mktime((*info.date_time, 0, 0, -1)), context=handed.context
            )
            member = replace(member, place=f"{digest(handed.place, info.filename):x}")
            if not prefix and handed.participant:
                member = replace(member, context=f"{handed.context}/{handed.name}")
            yield from self._opened(member, info.file_size, depth + 1)


def _is_archive(handed: Handed) -> bool:
    if handed.name.lower().endswith((".docx", ".xlsx", ".pptx", ".odt", ".ods", ".pages")):
        return False
    try:
        with handed.open() as file:
            return file.read(4) in (b"PK\x03\x04", b"PK\x05\x06")
    except _ZIP_ERRORS:
        return False


def with_helpers(files: list[Handed]) -> list[Handed]:
    """Each file with the Python files beside it or below it; in Moodle's layout, with all those of its student."""

    def folder(handed: Handed) -> str:
        return handed.participant.prefix if handed.participant else handed.name.rpartition("/")[0]

    scripts = defaultdict(list)
    for script in (file for file in files if file.name.endswith(".py") and not file.is_checkpoint):
        folders = [script.participant.prefix] if script.participant else map(str, PurePosixPath(script.name).parents)
        for above in folders:
            scripts["" if above == "." else above].append(script)

    def helpers(handed: Handed) -> Iterator[tuple[str, Handed]]:
        own = handed.name[: handed.name.rfind("/") + 1]
        # The nearest come last, and so win a name.
        for script in sorted(scripts[folder(handed)], key=lambda file: file.name.startswith(own))[-MAX_HELPERS:]:
            name = script.name.removeprefix(own) if script.name.startswith(own) else script.name.rpartition("/")[2]
            yield name.removeprefix(script.participant.prefix if script.participant else ""), script

    return [file if file.name.endswith(".py") else replace(file, helpers=(*helpers(file),)) for file in files]


def _digest(handed: Handed) -> str:
    if handed.refusal:
        return ""
    try:
        with handed.open() as file:
            return hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[arg-type]
    except _ZIP_ERRORS:
        return ""


def with_content(files: list[Handed]) -> list[Handed]:
    """Return each file with the digest of its content, which covers its helpers."""
    digests = {(file.path, file.member): _digest(file) for file in files}

    def content(file: Handed) -> str:
        helpers = [(name, digests[helper.path, helper.member]) for name, helper in file.helpers]
        own = digests[file.path, file.member]
        return f"{digest(own, helpers):x}" if own else ""

    return [replace(file, content=content(file)) for file in files]
