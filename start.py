"""Set the course up on first use, then start it.

python3 start.py            open the course
python3 start.py test       run every test; further arguments go to pytest
python3 start.py ARGUMENTS  run `zcourse ARGUMENTS`
"""

from __future__ import annotations

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = ENVIRONMENT / "zcourse-installed"
OLDEST_PYTHON = (3, 11)


def fingerprint() -> str:
    """Changes when the requirements do, or when the folder is moved."""
    parts = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    return hashlib.sha256(b"".join(parts) + os.fsencode(ROOT)).hexdigest()


def succeeds(*arguments: str) -> bool:
    """Run the environment's Python, letting its progress show."""
    return subprocess.call([str(PYTHON), *arguments], cwd=ROOT) == 0


def set_up(testing: bool) -> None:
    """Install what is missing. The stamp is written last, so an interrupted install starts afresh."""
    done = STAMP.read_text(encoding="utf-8").split() if STAMP.exists() and PYTHON.exists() else []
    current = fingerprint() in done
    if current and ("test" in done or not testing):
        return
    print("Preparo il corso: serve la rete, ma solo questa volta.", flush=True)
    STAMP.unlink(missing_ok=True)
    if not current:
        print(f"[1/2] Creo l'ambiente Python in {ENVIRONMENT}", flush=True)
        try:
            venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Non riesco a creare l'ambiente ({error}). Su Debian e Ubuntu serve il pacchetto python3-venv.")
    print("[2/2] Installo i pacchetti", flush=True)
    wanted = ["-c", "constraints.txt", "-e", ".[test]" if testing else "."]
    pip = ["-m", "pip", "install", "--disable-pip-version-check"]
    # uv is many times faster, but only pip reads the proxy and mirror settings that a campus may need.
    fast = succeeds(*pip, "uv") and succeeds("-m", "uv", "pip", "install", "--python", str(PYTHON), *wanted)
    if not fast and not succeeds(*pip, *wanted):
        sys.exit("L'installazione non è riuscita. Controlla la connessione e ripeti lo stesso comando.")
    STAMP.write_text(fingerprint() + (" test" if testing else ""), encoding="utf-8")


def run(command: list[str], folder: Path | None) -> int:
    """Hand over to `command`, so that Ctrl+C and a request to stop reach it."""
    if folder:
        os.chdir(folder)
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    """Set up, then run the tests or `zcourse`."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Serve Python 3.11 o più recente, ma questo è Python {sys.version.split()[0]}.")
    testing = arguments[:1] == ["test"]
    try:
        set_up(testing)
    except KeyboardInterrupt:
        sys.exit("\nInstallazione interrotta. Ripeti lo stesso comando per riprenderla.")
    if testing:
        return run([str(PYTHON), "-m", "pytest", "-n", "auto", *arguments[1:]], ROOT)
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")):
        arguments = ["lab", *arguments]
    return run([str(PYTHON), "-m", "zcourse", *arguments], None)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
