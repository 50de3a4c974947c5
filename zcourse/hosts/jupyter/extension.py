"""The files of the course's JupyterLab extension."""

from pathlib import Path

LABEXTENSIONS = Path(__file__).with_name("labextensions")
"""The folder in which JupyterLab finds it."""


def static_file(name: str) -> bytes:
    """Return one of its scripts or stylesheets, for a host that shares it."""
    return (LABEXTENSIONS / "zcourse/static" / name).read_bytes()
