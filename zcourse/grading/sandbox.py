"""Run a student's code: inside bubblewrap, or on request without walls."""

from __future__ import annotations

import json
import marshal
import os
import platform
import re
import shutil
import site
import struct
import subprocess
import sys
import sysconfig
import tempfile
import threading
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any

from zcourse.tutor.answers import harness

CPU_SECONDS = 10
WALL_SECONDS = 30
MEMORY = 1 << 30
FILE_SIZE = 16 << 20
_MODULE = re.compile(r"(?:\w+/)*\w+\.py")
_APPARMOR = Path("/proc/sys/kernel/apparmor_restrict_unprivileged_userns")
_PROFILE = "abi <abi/4.0>, profile bwrap /usr/bin/bwrap flags=(unconfined) { userns, }"
_running: set[subprocess.Popen[bytes]] = set()
_PACKAGE = Path(harness.__file__).resolve().parents[2]
_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "MPLBACKEND": "agg",
    "PYTHONHASHSEED": "0",
    "PYTHONUTF8": "1",
}
# For each processor: its audit number, and the calls that start a process or hold memory outside one
# (clone, fork, vfork, clone3, shmget, msgget, memfd_create, io_uring_setup, unshare).
_DENIED = {
    "x86_64": (0xC000003E, (56, 57, 58, 435, 29, 68, 319, 425, 272)),
    "aarch64": (0xC00000B7, (220, 435, 194, 186, 279, 425, 97)),
}


def _filter() -> bytes:
    """A seccomp program that denies those calls. A limit on processes would not do: root is exempt from it."""
    architecture, calls = _DENIED[platform.machine()]
    load, equals, at_least, finish, allow, deny = 0x20, 0x15, 0x35, 0x06, 0x7FFF0000, 0x00050001
    program = [
        (load, 0, 0, 4),
        (equals, 0, len(calls) + 3, architecture),
        (load, 0, 0, 0),
        (at_least, len(calls) + 1, 0, 0x40000000),
        *((equals, len(calls) - at, 0, call) for at, call in enumerate(calls)),
        (finish, 0, 0, allow),
        (finish, 0, 0, deny),
    ]
    return b"".join(struct.pack("HBBI", *instruction) for instruction in program)


def _libraries() -> list[str]:
    of_user = [site.getusersitepackages()] if site.ENABLE_USER_SITE else []
    return list(dict.fromkeys(site.getsitepackages() + of_user))


def _walls(seccomp: int) -> list[str]:
    """Only Python, its libraries and this package are visible, and read-only."""
    python = Path(sys.executable).resolve()
    system = ["/usr/lib", "/usr/lib64", "/lib", "/lib64", "/etc/ld.so.cache", "/etc/alternatives"]
    visible = [*system, str(python.parents[1] / "lib"), sysconfig.get_path("stdlib"), *_libraries(), str(python)]
    return [
        *(
            "bwrap",
            "--unshare-all",
            "--die-with-parent",
            "--new-session",
            "--cap-drop",
            "ALL",
            "--seccomp",
            str(seccomp),
        ),
        *("--size", str(FILE_SIZE), "--tmpfs", "/tmp", "--dev", "/dev", "--remount-ro", "/dev"),
        *(word for path in dict.fromkeys(visible) for word in ("--ro-bind-try", path, path)),
        *("--ro-bind", str(_PACKAGE), "/course/zcourse", "--remount-ro", "/", "--chdir", "/tmp"),
        *(str(python), "-S", "-P", "/course/zcourse/tutor/answers/harness.py"),
    ]


def run(
    statements: Sequence[str],
    expression: str,
    cases: list[Any] | None,
    walled: bool = True,
    modules: Mapping[str, str] | None = None,
    seconds: int = 0,
) -> dict[str, Any]:
    """The harness's outcome: {"text": …}, {"values": …} or {"error": the cause}. `modules` are files to import."""
    cpu, wall = (seconds, max(WALL_SECONDS, 3 * seconds)) if seconds else (CPU_SECONDS, WALL_SECONDS)
    limits = {"CPU": cpu, "AS": MEMORY, "FSIZE": FILE_SIZE, "NOFILE": 128, "CORE": 0}
    job = {
        "statements": [*statements],
        "expression": expression,
        "cases": cases,
        "limits": {f"RLIMIT_{name}": limit for name, limit in limits.items()},
        "path": ["/course" if walled else str(_PACKAGE.parent), *_libraries()],
        "modules": {name: text for name, text in (modules or {}).items() if _MODULE.fullmatch(name)},
    }
    try:
        output, code, complaint = _finished(marshal.dumps(job), walled, wall)
    except subprocess.TimeoutExpired:
        return {"error": f"Il programma non termina entro {wall} secondi."}
    try:
        return dict(json.loads(output))
    except (ValueError, TypeError, RecursionError):
        if code in (-9, -24, 128 + 9, 128 + 24):
            return {"error": f"Il programma non termina entro {cpu} secondi di calcolo."}
        closed = "Il programma si è chiuso all'improvviso, senza restituire un risultato."
        return {"error": closed, "complaint": complaint.decode(errors="replace").strip()}


def _finished(job: bytes, walled: bool, seconds: int) -> tuple[bytes, int, bytes]:
    """What the harness wrote, its exit code, and what was said before it could start."""
    with ExitStack() as stack:
        output, errors, rules = (stack.enter_context(tempfile.TemporaryFile()) for _ in range(3))
        environment = _ENVIRONMENT | {key: value for key, value in os.environ.items() if "OPENBLAS_CORE" in key}
        if walled:
            rules.write(_filter())
            rules.seek(0)
            command, environment, folder = _walls(rules.fileno()), environment | {"HOME": "/tmp"}, None
        else:
            command, environment = [sys.executable, "-S", "-P", harness.__file__], os.environ | environment
            folder = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        options: dict[str, Any] = {"cwd": folder, "env": environment, "pass_fds": [rules.fileno()] if walled else []}
        with subprocess.Popen(
            command, -1, shutil.which(command[0]), subprocess.PIPE, output, errors, **options
        ) as child:
            _running.add(child)
            alarm = threading.Timer(seconds, child.kill)  # Popen's own time-out polls, and wakes late.
            alarm.start()
            try:
                child.communicate(job)
                if alarm.finished.wait(0.05 if child.returncode else 0):
                    raise subprocess.TimeoutExpired(command, seconds)
            finally:
                alarm.cancel()
                alarm.join()
                child.kill()
                _running.discard(child)
        output.seek(0)
        errors.seek(0)
        return output.read(FILE_SIZE), child.returncode, errors.read(300)


def stop() -> None:
    """Kill whatever is running."""
    for child in [*_running]:
        child.kill()


@cache
def why_unavailable() -> str:
    """Why there is no sandbox on this machine and how to get one, or "" if a trial run works."""
    if sys.platform != "linux" or platform.machine() not in _DENIED:
        return "l'ambiente isolato c'è solo su Linux, x86-64 o ARM64 (su Windows, anche dentro WSL 2)"
    if not shutil.which("bwrap"):
        return "manca bubblewrap (si installa con «sudo apt install bubblewrap»)"
    if (trial := run([], "6 * 7", None)).get("text") == "42":
        return ""
    said = f"bubblewrap non riesce a partire («{trial.get('complaint') or trial.get('error')}»)"
    if _APPARMOR.exists() and _APPARMOR.read_text().strip() == "1":
        return (
            f"{said}, perché AppArmor gli nega i namespace utente, come su Ubuntu "
            "24.04. Scrivi in /etc/apparmor.d/bwrap "
            f"la riga «{_PROFILE}» ed esegui «sudo apparmor_parser -r /etc/apparmor.d/bwrap»"
        )
    return f"{said}: gli servono i namespace utente, che un container o l'amministratore possono aver disattivato"
