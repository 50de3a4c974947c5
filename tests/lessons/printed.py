"""Read a caption's LaTeX without the package's own parser."""

import re

import numpy as np

_NAMES = {"cos": np.cos, "delta": lambda n: 1 * (n == 0), "u": lambda n: 1 * (n >= 0), "pi": np.pi, "j": 1j}


def evaluated(latex, **values):
    """The value of a printed formula."""
    text = re.sub(r"\\left|\\right|\\,", "", latex.replace("{,}", ".")).replace(r"\cdot", "*").replace("}{", ")/(")
    text = text.replace(r"\frac", "").replace("\\", "").replace("^", "**").replace("{", "(").replace("}", ")")
    text = re.sub(r"(?<=[\dz)])\s*(?=[(a-z])|(?<=n) +(?=cos|u)", "*", text)
    return eval(text, dict(_NAMES), values)
