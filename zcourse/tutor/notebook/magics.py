"""A cell as plain Python. IPython's magics keep what they do to the notebook's names, and lose the rest."""

from __future__ import annotations

import re

_PYLAB = (
    "import numpy, matplotlib; from matplotlib import pylab, mlab, pyplot; "
    "import numpy as np; import matplotlib.pyplot as plt"
)
_STARS = "; from matplotlib.pylab import *; from numpy import *"
_MAGIC = re.compile(r"(?m)^([ \t]*)([\w, ]+= *)?(%%?(?=[a-z])|!(?![=\s])|\?)(\w*)(.*)$")
_HELP = re.compile(r"(?m)^([ \t]*)[\w.]+\?\??[ \t]*$")
_WRITING = re.compile(r"\s*%%(?:writefile|file) +([\w/]+\.py)[ \t]*\n")


def _as_python(match: re.Match[str]) -> str:
    """The Python that binds the same names as a line with a magic or a shell command."""
    indent, target, sign, name, rest = match.groups("")
    rest, script = rest.strip(), re.fullmatch(r"(?:-\w +)*(?:\./)?(\w+)(?:\.py)?", rest.strip())
    if sign == "%" and name in ("time", "prun") and rest:
        return indent + target + rest
    if sign == "%" and name == "pylab":
        return indent + (_PYLAB if "--no-import-all" in rest else _PYLAB + _STARS)
    if sign == "%" and name == "run" and script:
        return f"{indent}from {script[1]} import *"
    return indent + (f"{target}None" if target else "pass")


def without_magics(source: str) -> str:
    """Replace the magics of a cell that does not parse. In one that does, a line may begin with the operator %."""
    return _HELP.sub(r"\1pass", _MAGIC.sub(_as_python, source))


def written_module(source: str) -> tuple[str, str] | None:
    """The name and the text of the file that a %%writefile cell makes."""
    match = _WRITING.match(source)
    return (match[1], source[match.end() :]) if match else None
