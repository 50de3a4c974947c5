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


def _line(match: re.Match[str]) -> str:
    indent, target, sign, name, rest = match.groups("")
    rest, script = rest.strip(), re.fullmatch(r"(?:-\w +)*(?:\./)?(\w+)(?:\.py)?", rest.strip())
    if sign == "%" and name in ("time", "prun") and rest:
        return indent + target + rest
    if sign == "%" and name == "pylab":
        return indent + _PYLAB + _STARS * ("--no-import-all" not in rest)
    if sign == "%" and name == "run" and script:
        return f"{indent}from {script[1]} import *"
    return indent + (f"{target}None" if target else "pass")


def without_magics(source: str) -> str:
    """Only for a cell that is not Python as it stands, since a line of a long formula may begin with % too."""
    return _HELP.sub(r"\1pass", _MAGIC.sub(_line, source))


def written_module(source: str) -> tuple[str, str] | None:
    """The name and the text of the file that a %%writefile cell makes."""
    match = _WRITING.match(source)
    return match and (match[1], source[match.end() :])
