"""The Python that a site serves: bytecode, in a few compressed files."""

from __future__ import annotations

import gzip
import json
import re
import shutil
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from filelock import FileLock

from zcourse.files import content, digest
from zcourse.hosts.site.downloads import PINS, Pin, cache_folder, fetched, pins, program, run

Files = dict[str, bytes]

_PACKAGE = Path(__file__).parents[2]
_COMPILER = Path(__file__).with_name("compile.mjs")
_UNUSED = re.compile(r"/(?:tests?|benchmarks)/|\.data/|-linux-gnu\.so$|\.(?:pyi|c|pxd)$|\.dist-info/(?!METADATA)|/$")
_NATIVE = re.compile(r"(?:js|\.pyc)$|^zcourse/(?:grading|hosts/site/licences)/")
_LICENCE = re.compile(r"(?i)/(?:LICEN[CS]E|COPYING)[^/]*$")
_IMPORTED_ON_USE = ("_ast_unparse",)
_CODECS = re.compile(r"encodings/(?!__init__|aliases|ascii|latin_1|utf_|cp1252|\w*unicode_escape)")


def _members(pin: Pin) -> Files:
    """The files in a pin's archive."""
    if pin.platform:
        with zipfile.ZipFile(fetched(pin)) as wheel:
            return {name: wheel.read(name) for name in wheel.namelist()}
    with tarfile.open(fetched(pin)) as archive:
        return {Path(entry.name).name: file.read() for entry in archive if (file := archive.extractfile(entry))}


def _read(folder: Path, prefix: str = "") -> Files:
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    return {f"{prefix}{path.relative_to(folder).as_posix()}": path.read_bytes() for path in paths}


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def _compile(pyodide: Path, *arguments: object) -> list[str]:
    """Run compile.mjs, which turns a folder into bytecode; return the modules that Pyodide had then loaded."""
    command = [program("node"), *map(str, (_COMPILER, pyodide, *arguments))]
    loaded: list[str] = json.loads(
        run(command, "Node.js non riesce ad avviare Pyodide: serve la versione 20 o una successiva.").splitlines()[-1]
    )
    return loaded


def _libraries() -> Path:
    """Pyodide, and the bytecode of its standard library and of the wheels. It is made once for a set of pins."""
    home = cache_folder() / f"compiled-{digest(PINS.read_bytes(), _COMPILER.read_bytes(), _UNUSED.pattern):016x}"
    home.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(home.with_suffix(".lock")):
        if not home.is_dir():
            program("node")
            draft = home.with_suffix(".tmp")
            shutil.rmtree(draft, ignore_errors=True)
            _write(draft / "pyodide", _members(pins()[0]))
            shutil.unpack_archive(draft / "pyodide/python_stdlib.zip", draft / "code/stdlib")
            for pin in pins()[1:]:
                used = {name: data for name, data in _members(pin).items() if not _UNUSED.search(name)}
                _write(draft / "code" / ("later" if pin.later else "wheels"), used)
            print("Preparo le librerie per il browser: succede solo la prima volta…", file=sys.stderr)
            _compile(draft / "pyodide", draft / "code")
            draft.rename(home)
    return home


def _packed(files: Mapping[str, bytes]) -> bytes:
    """A line of JSON with each file's size, then the files; `unpacked` in static/packs.js reads it."""
    sizes = json.dumps([(name, len(data)) for name, data in files.items()])
    return gzip.compress(b"".join([sizes.encode(), b"\n", *files.values()]), mtime=0)


def _top_level(name: str) -> str:
    return re.split(r"[/.]", name)[0]


def _course_code(home: Path, modules: Iterable[str]) -> tuple[Files, set[str]]:
    """Our bytecode and data, and the top-level name of all that importing `modules` loads."""
    with tempfile.TemporaryDirectory() as folder:
        _write(
            Path(folder), {name: data for name, data in _read(_PACKAGE, "zcourse/").items() if not _NATIVE.search(name)}
        )
        loaded = _compile(home / "pyodide", folder, home / "code/wheels", *modules, *_IMPORTED_ON_USE)
        return _read(Path(folder)), {*map(_top_level, loaded)}


def _runtime(folder: Path) -> Files:
    lock = {"info": json.loads((folder / "pyodide-lock.json").read_bytes())["info"], "packages": {}}
    files = {name: (folder / name).read_bytes() for name in ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")}
    return files | {"lock.json": json.dumps(lock).encode()}


def packs(modules: Iterable[str], settings: Mapping[str, Any]) -> Files:
    """Each pack by its name. What importing `modules` does not load goes to `later`, with SymPy."""
    home = _libraries()
    own, loaded = _course_code(home, modules)
    stdlib = _read(home / "code/stdlib")
    early = {name: data for name, data in stdlib.items() if _top_level(name) in loaded and not _CODECS.match(name)}
    later = {name: data for name, data in stdlib.items() if name not in early} | _read(home / "code/later")
    sheets = _read(content() / "exercises", "share/zcourse/exercises/")
    found = {
        "pyodide": _runtime(home / "pyodide"),
        "libraries": early | _read(home / "code/wheels"),
        "zcourse": own,
        "sheets": {
            **{name: data for name, data in sheets.items() if name.endswith(".toml")},
            "share/zcourse/notebooks/.keep": b"",
            "share/zcourse/site.json": json.dumps(
                {**settings, "later": sorted({*map(_top_level, later)} - loaded)}
            ).encode(),
        },
        "later": later,
    }
    return {name: _packed(files) for name, files in found.items()}


def licences() -> Iterator[tuple[str, str]]:
    """The title and the text of every licence. For a download that comes with none, they are in licences/."""
    for pin in pins():
        texts = {name: data for name, data in _members(pin).items() if _LICENCE.search(name) and not name.endswith("/")}
        for name, data in (texts or _read(Path(__file__).with_name("licences") / pin.name)).items():
            yield (
                f"{pin.name} {pin.version}: {re.sub(r'.*dist-info/(?:licenses/)?', '', name)}",
                data.decode(errors="replace"),
            )
