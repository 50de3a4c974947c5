"""A lesson's cells as the HTML of a page of the book."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from html import escape
from io import StringIO
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from zcourse.files import content
from zcourse.gallery import catalog
from zcourse.notation.writing.html import mathml, to_html
from zcourse.widgets import svg
from zcourse.widgets.scene import Scene

if TYPE_CHECKING:  # The grader imports this module, and nbformat is slow to load.
    from nbformat import NotebookNode

STILL = '<p class="aside">In JupyterLab questa figura è interattiva; qui vedi il suo stato iniziale.</p>'


def scenes(cells: list[NotebookNode]) -> dict[int, Scene]:
    """What each cell with a figure or a demo shows. The lesson is run only as far as its pictures need."""
    scope: dict[str, Any] = {}
    still_demos = SimpleNamespace(**{name: catalog.find(name) for name in catalog.DEMOS})
    found = {}
    for at, cell in enumerate(cells):
        if cell.cell_type != "code" or cell.source.startswith(("try_it(", "home(")):
            continue
        drawing = re.search(r"(?m)^(?:figures|demos)\.", cell.source)
        if drawing or re.search(r"(?m)^[\w, ]+ = |\bimport\b", cell.source):
            with redirect_stdout(StringIO()):
                exec(cell.source[: drawing.start()] if drawing else cell.source, scope)
        if drawing:
            found[at] = eval(cell.source[drawing.start() :], scope | {"demos": still_demos})
    return found


def section(link: str) -> Markup:
    """The text and the figures under a heading, `lesson#heading`, as HTML that needs no other file."""
    lesson, _, title = link.partition("#")
    path = next((each for each in (content() / "notebooks").glob("*.ipynb") if each.stem == lesson), None)
    parts, level = list[str](), 0
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"] if path else ():
        text = "".join(cell["source"])
        for piece in re.split(r"(?m)^(?=#+ )", text) if cell["cell_type"] == "markdown" else ():
            if heading := re.match(r"(#+) (.*)", piece):
                if level and len(heading[1]) <= level:
                    return Markup("".join(parts))
                if not level and heading[2].replace("-", " ") == (title or "Riepilogo").replace("-", " "):
                    level, piece = len(heading[1]), piece[heading.end() :]
            parts += (
                [to_html(re.sub(r"\[([^\[\]]*)\]\([^()]*(?:\.ipynb|#)[^()]*\)", r"\1", piece), trusted=True)]
                if level
                else []
            )
        if level and text.startswith("figures."):
            data, alt = (cell["outputs"][-1][each]["image/png"] for each in ("data", "metadata"))
            parts.append(f'<img src="data:image/png;base64,{"".join(data)}" alt="{escape(alt["alt"])}">')
    return Markup("".join(parts))


def _words(scene: Scene) -> str:
    """The table and the caption, which the wide picture has drawn in it."""
    lines = list(scene.caption)
    if table := scene.table:
        rows = ["|" + "|".join(cell.replace("|", r"\vert ") for cell in row) + "|" for row in table.rows]
        lines[:0] = [table.title, "\n".join([rows[0], "|-" * len(table.rows[0]) + "|", *rows[1:]])]
    return to_html("\n\n".join(lines))


class Chapter:
    """`prose` turns Markdown into HTML, and `store` keeps a picture under a name and gives its address."""

    left_out = frozenset({"live", "jupyter"})
    """Tags of the cells that speak of what only a live page, or only JupyterLab, can do."""

    def __init__(
        self, cells: list[NotebookNode], prose: Callable[[str], str], store: Callable[[str, bytes], str]
    ) -> None:
        self.cells, self.prose, self.store, self.scenes = cells, prose, store, scenes(cells)

    def picture(self, at: int, output: NotebookNode) -> str:
        """The stored picture; on a phone, its panels one under the other."""
        address = self.store(f"{at}.png", base64.b64decode(output.data["image/png"]))
        image = f'<img src="{address}" alt="{escape(output.metadata.get("image/png", {}).get("alt", ""))}">'
        if not (scene := self.scenes.get(at)) or not scene.panels:
            return f'<figure><a href="{address}">{image}</a></figure>'
        narrow = self.store(f"{at}.svg", svg.narrow_file(scene).encode())
        source = f'<source media="screen and (max-width: 600px)" srcset="{narrow}">'
        return f"<figure><picture>{source}{image}</picture><figcaption>{_words(scene)}</figcaption></figure>"

    def output(self, at: int, output: NotebookNode) -> str:
        data = output.get("data", {})
        html = self.picture(at, output) if "image/png" in data else ""
        if "text/markdown" in data:
            return html + self.prose(data["text/markdown"])
        if "text/latex" in data:
            formula = data["text/latex"].strip().strip("$").removeprefix(r"\displaystyle")
            return f'<div class="math block">{mathml(formula, True)}</div>'
        return html or f"<pre><code>{escape(output.get('text') or data.get('text/plain', ''))}</code></pre>"

    def cell(self, at: int) -> str:
        """Code shows only where it is the point, as a call to SciPy is; the course's own checks are folded."""
        cell = self.cells[at]
        if cell.cell_type == "markdown":
            return self.prose(cell.source)
        outputs = "".join(self.output(at, each) for each in cell.get("outputs", []))
        if cell.source.startswith("try_it("):
            return f'<section class="trial">{outputs}</section>'
        if at in self.scenes:
            return outputs + STILL * ("demos." in cell.source)
        if not outputs or cell.metadata.get("jupyter", {}).get("source_hidden"):
            return ""
        code = f"<pre><code>{escape(cell.source)}</code></pre>"
        is_check = "zc." in cell.source
        return (f'<details class="code"><summary>Il codice</summary>{code}</details>' if is_check else code) + outputs

    def parts(self) -> Iterator[str]:
        tags = (cell.metadata.get("tags", ()) for cell in self.cells)
        return (self.cell(at) for at, each in enumerate(tags) if self.left_out.isdisjoint(each))
