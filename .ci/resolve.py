"""Resolve the pins, with wheels only, for every platform and Python that start.py accepts."""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

import start  # noqa: E402

# Python's name for each platform, and uv's.
PLATFORMS = {
    "linux-x86_64": "x86_64-manylinux_2_28",
    "linux-aarch64": "aarch64-manylinux_2_28",
    "macosx-x86_64": "x86_64-apple-darwin",
    "macosx-arm64": "aarch64-apple-darwin",
    "win-amd64": "x86_64-pc-windows-msvc",
    "win-arm64": "aarch64-pc-windows-msvc",
}
OLDEST_MACOS = "12.0"
PINS = set(re.findall(r"(?m)^\S+==\S+", (ROOT / "constraints.txt").read_text(encoding="utf-8")))


def fault(platform, minor):
    """What stops the install; nothing if every package has a pin and a wheel."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--extra=test", "-c", "constraints.txt"]
    command += ["--only-binary=:all:", f"--python-platform={PLATFORMS[platform]}", f"--python-version=3.{minor}"]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS, "UV_PYTHON_DOWNLOADS": "never"}
    for flags in (["--offline"], []):  # What one platform fetched usually answers for the next.
        done = subprocess.run([*command, *flags], cwd=ROOT, env=environment, capture_output=True, text=True)
        if not done.returncode:
            break
    else:
        return done.stderr
    loose = set(re.findall(r"(?m)^\S+==\S+", done.stdout)) - PINS
    return f"not pinned: {sorted(loose)}" if loose else ""


minors = range(start.OLDEST_PYTHON[1], start.NEWEST_PYTHON[1] + 1)
targets = [(platform, minor) for platform in PLATFORMS for minor in minors if not start.refusal(platform, (3, minor))]
faults = []
for platform, minor in targets:
    faults.append(fault(platform, minor))
    print(f"{platform}, Python 3.{minor}: {faults[-1] or 'ok'}", flush=True)
sys.exit(any(faults))
