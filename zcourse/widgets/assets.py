"""The browser's half of the views: their JavaScript modules and their styles."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from zcourse.notation.writing.html import MATH_STYLE

_IMPORT = re.compile(r'(?m)^import \{[^}]*\} from "\./([\w-]+)\.js";\n')


@dataclass(frozen=True)
class Assets:
    """A folder of scripts and styles, built on those of `base`.

    A browser gets the modules of both as one folder, so a script imports any of them as `./name.js`.
    """

    name: str
    folder: Path
    base: Assets | None = None

    def modules(self) -> dict[str, Path]:
        """Return the file of each JavaScript module, by its name."""
        inherited = self.base.modules() if self.base else {}
        return inherited | {path.stem: path for path in self.folder.glob("*.js")}

    def stylesheets(self) -> dict[str, str]:
        """Return the CSS of each folder by its name, in the order in which it must apply."""
        css = "".join(path.read_text(encoding="utf-8") for path in sorted(self.folder.glob("*.css")))
        if self.base:
            return self.base.stylesheets() | {self.name: css}
        return {self.name: f".zc-view {{{MATH_STYLE}}}{css}"}


HELPER = Assets("zcourse-widgets", Path(__file__).with_name("static"))


def _sources(modules: dict[str, Path], name: str) -> dict[str, str]:
    """Return the text of a module without its import lines, after those of the modules that it imports."""
    text = modules[name].read_text(encoding="utf-8")
    sources: dict[str, str] = {}
    for imported in _IMPORT.findall(text):
        sources |= _sources(modules, imported)
    return sources | {name: _IMPORT.sub("", text)}


@cache
def bundle(assets: Assets, module: str) -> str:
    """Join a module, its imports and the styles into one script, which is what anywidget takes.

    The modules come to share one scope, so their top-level names must differ.
    """
    *imported, own = _sources(assets.modules(), module).values()
    libraries = "".join(re.sub(r"(?m)^export default .*$", "", text) for text in imported)
    return f"{libraries}{own}addStyles({json.dumps(assets.stylesheets())});\n"
