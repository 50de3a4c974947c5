"""The maths font, for every host: the pages embed it, and JupyterLab and the site serve its files."""

import base64
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).parent
FONT = FOLDER / "math.woff2"
STYLESHEET = FOLDER / "fonts.css"
"""Declares the font, which it expects beside itself."""
LICENCE = FOLDER / "math-LICENSE.txt"


@cache
def embedded() -> str:
    """Return CSS that holds the font itself, for a page that is mailed, or sent through Moodle, on its own."""
    data = base64.b64encode(FONT.read_bytes()).decode()
    return STYLESHEET.read_text(encoding="utf-8").replace('"math.woff2"', f'"data:font/woff2;base64,{data}"')
