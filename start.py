"""Set the course up on first use, then start it.

python3 start.py               open the course
python3 start.py test          run every test; further arguments go to pytest
python3 start.py test --quick  leave out the browser, the sweep of all variants and the slow tests: about two minutes
python3 start.py ARGUMENTS     run `zcourse ARGUMENTS`
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

OLDEST_PYTHON = (3, 11)
NEWEST_PYTHON = (3, 15)  # The newest on which the pins are known to have wheels.
LONGEST_PATH = 170  # No installed file has a longer path within the environment.
WINDOWS_PATH_LIMIT = 259
OWNER = "zcourse-folder"
QUICK = "not (browser or all_variants or slow)"  # The markers are described in pyproject.toml.


def place(root: Path, platform: str) -> Path:
    """Where the environment of the course in `root` lives.

    On Windows `root` is often deep inside OneDrive, which would sync the environment and leave no room for its paths.
    AppData would not do: the Microsoft Store's Python redirects it to a longer path.
    """
    shelf = os.environ.get("ZCOURSE_ENVIRONMENTS") or ("~/.zcourse-env" if platform.startswith("win") else "")
    if not shelf:
        return root / ".venv"
    return Path(shelf).expanduser().absolute() / hashlib.sha256(os.fsencode(root)).hexdigest()[:8]


ROOT = Path(__file__).resolve().parent
PLATFORM = sysconfig.get_platform()
ENVIRONMENT = place(ROOT, PLATFORM)
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = ENVIRONMENT / "zcourse-installed"


def refusal(platform: str, version: tuple[int, int]) -> str:
    """Why the course cannot be installed on this Python, if that is certain."""
    if version < OLDEST_PYTHON:
        return f"Serve Python 3.11 o più recente, ma questo è Python {version[0]}.{version[1]}."
    if platform == "win32":
        return "Questo Python è a 32 bit, ma il corso ne richiede uno a 64 bit: installalo e ripeti lo stesso comando."
    if platform == "win-arm64" and version < (3, 12):
        return (
            "Su Windows per processori ARM serve Python 3.12 o più recente, perché per Python 3.11 manca "
            "il pacchetto PyYAML: installane uno e ripeti lo stesso comando."
        )
    return ""


def advice(platform: str, version: tuple[int, int]) -> str:
    """What to try after a failed install."""
    lines = ["L'installazione non è riuscita. Controlla la connessione e ripeti lo stesso comando."]
    if version > NEWEST_PYTHON:
        lines.append(
            f"Per Python {version[0]}.{version[1]} qualche pacchetto potrebbe mancare: "
            f"se l'errore si ripete, usa Python {NEWEST_PYTHON[0]}.{NEWEST_PYTHON[1]}."
        )
    if platform.startswith("win") and len(str(ENVIRONMENT)) + 1 + LONGEST_PATH > WINDOWS_PATH_LIMIT:
        lines.append(
            f"Il percorso {ENVIRONMENT} può essere troppo lungo per Windows: scrivi "
            "«setx ZCOURSE_ENVIRONMENTS C:\\zcourse», apri un nuovo terminale e riprova."
        )
    return "\n".join(lines)


def fingerprint() -> str:
    """Changes when the requirements do, or when the folder is moved."""
    parts = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    return hashlib.sha256(b"".join(parts) + os.fsencode(ROOT)).hexdigest()


def succeeds(*arguments: str) -> bool:
    """Run the environment's Python, letting its progress show."""
    return subprocess.call([str(PYTHON), *arguments], cwd=ROOT) == 0


def compile_bytecode(folder: Path) -> None:
    """Speeds up every start, and works where Python is told to write no bytecode. A file that fails is only slower."""
    succeeds("-W", "ignore", "-m", "compileall", "-qq", "-j", "0" if folder == ENVIRONMENT else "1", str(folder))


def tidy() -> None:
    """Remove the environments of course folders that were moved or deleted, and point out an unused `.venv`."""
    for owner in ENVIRONMENT.parent.glob(f"{'[0-9a-f]' * 8}/{OWNER}"):
        if not os.path.exists(os.fsdecode(owner.read_bytes())):  # noqa: PTH110 (Path.exists raises on a dead drive)
            shutil.rmtree(owner.parent, ignore_errors=True)
    if (ROOT / ".venv" / STAMP.name).exists():
        print(f"Su questo computer il corso non usa più la cartella {ROOT / '.venv'}: puoi eliminarla.", flush=True)


def set_up(testing: bool) -> None:
    """Install what is missing. The stamp is written last, so an interrupted install starts afresh."""
    done = STAMP.read_text(encoding="utf-8").split() if STAMP.exists() and PYTHON.exists() else []
    current = fingerprint() in done
    if current and ("test" in done or not testing):
        return
    print("Preparo il corso: serve la rete, ma solo questa volta.", flush=True)
    STAMP.unlink(missing_ok=True)
    if not current:
        print(f"[1/3] Creo l'ambiente Python in {ENVIRONMENT}", flush=True)
        try:
            venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
            (ENVIRONMENT / OWNER).write_bytes(os.fsencode(ROOT))
        except (OSError, subprocess.CalledProcessError) as error:
            hint = "Su Debian e Ubuntu serve il pacchetto python3-venv."
            if isinstance(error, OSError):
                hint = "Chiudi il corso, se è aperto, e controlla di poter scrivere in quella cartella."
            sys.exit(f"Non riesco a creare l'ambiente in {ENVIRONMENT} ({error}). {hint}")
    print("[2/3] Installo i pacchetti", flush=True)
    wanted = ["-c", "constraints.txt", "-e", ".[test]" if testing else "."]
    pip = ["-m", "pip", "install", "--disable-pip-version-check", "--no-compile"]
    # uv is many times faster, but only pip reads the proxy and mirror settings that a campus may need.
    fast = succeeds(*pip, "uv") and succeeds("-m", "uv", "pip", "install", "--python", str(PYTHON), *wanted)
    if not fast and not succeeds(*pip, *wanted):
        sys.exit(advice(PLATFORM, sys.version_info[:2]))
    print("[3/3] Preparo i pacchetti per un avvio rapido", flush=True)
    compile_bytecode(ENVIRONMENT)
    STAMP.write_text(fingerprint() + (" test" if testing else ""), encoding="utf-8")
    if ENVIRONMENT.parent != ROOT:
        tidy()


def run(command: list[str], folder: Path | None) -> int:
    """Hand over to `command`, so that Ctrl+C and a request to stop reach it."""
    if folder:
        os.chdir(folder)
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def pytest_arguments(arguments: list[str]) -> list[str]:
    """What pytest is given for the arguments that follow `test`."""
    selection = ["-m", QUICK] if "--quick" in arguments else []
    return ["-n", "auto", *selection, *(argument for argument in arguments if argument != "--quick")]


def main(arguments: list[str]) -> int:
    """Set up, then run the tests or `zcourse`."""
    reason = refusal(PLATFORM, sys.version_info[:2])  # No := in this file: an old Python must get this far.
    if reason:
        sys.exit(reason)
    testing = arguments[:1] == ["test"]
    try:
        set_up(testing)
        compile_bytecode(ROOT / "zcourse")  # Installed in place, so it changes without an install.
    except KeyboardInterrupt:
        sys.exit("\nInstallazione interrotta. Ripeti lo stesso comando per riprenderla.")
    if testing:
        return run([str(PYTHON), "-m", "pytest", *pytest_arguments(arguments[1:])], ROOT)
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")):
        arguments = ["lab", *arguments]
    return run([str(PYTHON), "-P", "-m", "zcourse", *arguments], None)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
