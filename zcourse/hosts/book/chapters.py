"""A lesson's cells as the HTML of a page of the book."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from html import escape
from io import StringIO
from types import SimpleNamespace
from typing import Any

from markupsafe import Markup

from zcourse.files import content
from zcourse.gallery import catalog
from zcourse.notation.writing.html import mathml, to_html
from zcourse.tutor.notebook.document import Cell, Json, Notebook
from zcourse.widgets import svg
from zcourse.widgets.scene import Scene

STILL = '<p class="aside">In JupyterLab questa figura è interattiva; qui vedi il suo stato iniziale.</p>'


def scenes(cells: list[Cell]) -> dict[int, Scene]:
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


def _pieces(cells: list[Cell]) -> Iterator[str | Cell]:
    """A lesson's Markdown, cut before each heading, and the cells of its figures."""
    for cell in cells:
        if cell.cell_type == "markdown":
            yield from re.split(r"(?m)^(?=#+ )", cell.source)
        elif cell.source.startswith("figures."):
            yield cell


def _standalone(piece: str | Cell) -> str:
    """Markdown without its links into the course, or a figure with its picture embedded, as HTML."""
    if isinstance(piece, str):
        return to_html(re.sub(r"\[([^\[\]]*)\]\([^()]*(?:\.ipynb|#)[^()]*\)", r"\1", piece), trusted=True)
    output = piece.outputs[-1]
    return f'<img src="data:image/png;base64,{_content(output, "image/png")}" alt="{_alt(output)}">'


def section(link: str) -> Markup:
    """The text and the figures under a heading, `lesson#heading`, as HTML that needs no other file."""
    lesson, _, title = link.partition("#")
    lessons = {path.stem: path for path in (content() / "notebooks").glob("*.ipynb")}
    if lesson not in lessons:
        return Markup()
    wanted = (title or "Riepilogo").replace("-", " ")
    parts, level = list[str](), 0
    for piece in _pieces(Notebook.load(lessons[lesson].read_bytes()).cells):
        heading = re.match(r"(#+) (.*)", piece) if isinstance(piece, str) else None
        if heading and len(heading[1]) <= level:
            break
        if level:
            parts.append(_standalone(piece))
        elif heading and heading[2].replace("-", " ") == wanted:
            level = len(heading[1])
            parts.append(_standalone(heading.string[heading.end() :]))
    return Markup("".join(parts))


def _content(output: Json, media_type: str) -> str:
    """What an output holds of a media type, which a file may store as a list of lines; "" if it has none."""
    return "".join(output.get("data", {}).get(media_type, ""))


def _alt(output: Json) -> str:
    """The description of an output's picture, escaped for HTML."""
    return escape(output["metadata"].get("image/png", {}).get("alt", ""))


def _words(scene: Scene) -> str:
    """A scene's table and caption as HTML, for a phone: only the wide picture has them drawn in it."""
    lines = list(scene.caption)
    if table := scene.table:
        rows = ["|" + "|".join(cell.replace("|", r"\vert ") for cell in row) + "|" for row in table.rows]
        lines[:0] = [table.title, "\n".join([rows[0], "|-" * len(table.rows[0]) + "|", *rows[1:]])]
    return to_html("\n\n".join(lines))


class Chapter:
    """A lesson as HTML. `prose` renders Markdown, and `store` keeps a picture under a name and gives its address."""

    left_out = frozenset({"live", "jupyter"})
    """Tags of the cells that speak of what only a live page, or only JupyterLab, can do."""

    def __init__(self, cells: list[Cell], prose: Callable[[str], str], store: Callable[[str, bytes], str]) -> None:
        self.cells, self.prose, self.store, self.scenes = cells, prose, store, scenes(cells)

    def picture(self, at: int, output: Json) -> str:
        """The stored picture; on a phone, its panels one under the other."""
        address = self.store(f"{at}.png", base64.b64decode(_content(output, "image/png")))
        image = f'<img src="{address}" alt="{_alt(output)}">'
        scene = self.scenes.get(at)
        if not scene or not scene.panels:
            return f'<figure><a href="{address}">{image}</a></figure>'
        narrow = self.store(f"{at}.svg", svg.narrow_file(scene).encode())
        source = f'<source media="screen and (max-width: 600px)" srcset="{narrow}">'
        return f"<figure><picture>{source}{image}</picture><figcaption>{_words(scene)}</figcaption></figure>"

    def output(self, at: int, output: Json) -> str:
        """One output as HTML: its picture and its Markdown, or else its formula, or else its text."""
        picture = self.picture(at, output) if _content(output, "image/png") else ""
        if markdown := _content(output, "text/markdown"):
            return picture + self.prose(markdown)
        if latex := _content(output, "text/latex"):
            formula = latex.strip().strip("$").removeprefix(r"\displaystyle")
            return f'<div class="math block">{mathml(formula, True)}</div>'
        text = "".join(output.get("text", "")) or _content(output, "text/plain")
        return picture or f"<pre><code>{escape(text)}</code></pre>"

    def cell(self, at: int) -> str:
        """One cell as HTML. Code shows only where it is the point, as a call to SciPy is; our own checks are folded."""
        cell = self.cells[at]
        if cell.cell_type == "markdown":
            return self.prose(cell.source)
        outputs = "".join(self.output(at, output) for output in cell.outputs)
        if cell.source.startswith("try_it("):
            return f'<section class="trial">{outputs}</section>'
        if at in self.scenes:
            return outputs + STILL if "demos." in cell.source else outputs
        if not outputs or cell.metadata.get("jupyter", {}).get("source_hidden"):
            return ""
        code = f"<pre><code>{escape(cell.source)}</code></pre>"
        is_check = "zc." in cell.source
        return (f'<details class="code"><summary>Il codice</summary>{code}</details>' if is_check else code) + outputs

    def parts(self) -> Iterator[str]:
        """The HTML of each cell that this edition shows."""
        for at, cell in enumerate(self.cells):
            if self.left_out.isdisjoint(cell.metadata.get("tags", ())):
                yield self.cell(at)
