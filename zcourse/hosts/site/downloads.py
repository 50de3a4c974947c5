"""Pyodide and the wheels of the live site, fetched by the user's own npm and pip, and checked."""

from __future__ import annotations

import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from zcourse.errors import ZCourseError

PINS = Path(__file__).with_name("pins.toml")
PYTHON = "3.14"
_PATIENCE_SECONDS = 900
_NODE = "installa Node.js 20 o successivo, che contiene node e npm, e riprova"


@dataclass(frozen=True)
class Pin:
    """One download. Without a `platform` it is npm's; a `later` one reaches the browser only when it is imported."""

    name: str
    version: str
    sha256: str
    platform: str = ""
    later: bool = False


@cache
def pins() -> tuple[Pin, ...]:
    """Return what pins.toml lists: Pyodide first, then the wheels."""
    return tuple(Pin(name, **fields) for name, fields in tomllib.loads(PINS.read_text(encoding="utf-8")).items())


def cache_folder() -> Path:
    """Where downloads and their bytecode stay between exports."""
    return Path(os.environ.get("ZCOURSE_CACHE") or user_cache_path("zcourse", appauthor=False))


def program(name: str) -> str:
    """The path of node or npm."""
    if not (found := shutil.which(name)):
        raise ZCourseError(f"Per il sito interattivo serve {name}, che non trovo: {_NODE}.")
    return found


def run(command: list[str], failure: str, folder: Path | None = None) -> str:
    """Run a program and return what it prints. If it fails, refuse with `failure` and the end of its errors."""
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace", timeout=_PATIENCE_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise ZCourseError(f"{failure}\nIl programma non ha finito in {_PATIENCE_SECONDS // 60} minuti.") from None
    if done.returncode:
        words = "\n".join(f"  {line[:200]}" for line in done.stderr.strip().splitlines()[-6:])
        raise ZCourseError(f"{failure}\nIl programma dice:\n{words}")
    return done.stdout


def _command(pin: Pin) -> list[str]:
    if not pin.platform:
        return [program("npm"), "pack", f"{pin.name}@{pin.version}", "--ignore-scripts", "--fetch-retries=1"]
    if importlib.util.find_spec("pip"):
        pip = [sys.executable, "-m", "pip"]
    elif found := shutil.which("pip3") or shutil.which("pip"):
        pip = [found]
    else:
        raise ZCourseError("Per il sito interattivo serve pip, che non trovo: installalo con «python -m ensurepip».")
    wheel = ["--no-deps", "--only-binary=:all:", f"--platform={pin.platform}", f"--python-version={PYTHON}"]
    return [*pip, "download", "--disable-pip-version-check", "--retries=1", *wheel, f"{pin.name}=={pin.version}"]


def _is_whole(path: Path, pin: Pin) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == pin.sha256


def fetched(pin: Pin) -> Path:
    """The archive of a pin, from the cache if it is there and whole."""
    path = cache_folder() / "downloads" / f"{pin.name}-{pin.version}.{'whl' if pin.platform else 'tgz'}"
    if _is_whole(path, pin):
        return path
    command, what = _command(pin), f"{pin.name} {pin.version}"
    path.parent.mkdir(parents=True, exist_ok=True)
    print(f"Scarico {what}…", file=sys.stderr)
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        client = "pip" if pin.platform else "npm"
        run(
            command,
            f"{client} non riesce a scaricare {what}: controlla la rete, che serve solo la prima volta.",
            Path(folder),
        )
        found = next((file for file in Path(folder).iterdir() if _is_whole(file, pin)), None)
        if not found:
            raise ZCourseError(
                f"Il file scaricato per {what} non ha l'impronta attesa, e non lo uso. Riprova più tardi."
            )
        found.replace(path)
    return path
