"""The browser's half of each view, for a host that takes one script and one stylesheet."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from zcourse.notation.writing.html import MATH_STYLE

_STATIC = Path(__file__).parents[1] / "tutor/views/static"
_IMPORT = re.compile(r'(?m)^import \{[^}]*\} from "\./([\w-]+)\.js";\n')


def _read(name: str) -> str:
    return (_STATIC / name).read_text(encoding="utf-8")


@cache
def _needed(module: str) -> tuple[str, ...]:
    """A module, after those that it imports."""
    imported = (name for each in _IMPORT.findall(_read(f"{module}.js")) for name in _needed(each))
    return tuple(dict.fromkeys([*imported, module]))


@cache
def script(module: str) -> str:
    """A module joined with its imports. They come to share one scope, so their top-level names must differ."""
    *imported, own = (_IMPORT.sub("", _read(f"{name}.js")) for name in _needed(module))
    return "".join(re.sub(r"(?m)^export default .*$", "", text) for text in imported) + own


@cache
def stylesheet() -> str:
    """The styles of all the views, the shared ones first: a page keeps one copy, whichever view brought it."""
    names = dict.fromkeys(["base.css", *sorted(path.name for path in _STATIC.glob("*.css"))])
    return f".zc-view {{{MATH_STYLE}}}" + "".join(map(_read, names))
