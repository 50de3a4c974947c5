"""The book: the course as static pages, which open from disk and print."""

from __future__ import annotations

import posixpath
import re
from functools import partial
from html import escape, unescape
from pathlib import Path
from urllib.parse import unquote

from markupsafe import Markup

from zcourse.errors import ZCourseError
from zcourse.files import content, write_whole
from zcourse.hosts.book.chapters import Chapter
from zcourse.notation.writing.html import to_html
from zcourse.tutor import pages
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.sheets.format import Sheet, our_names, ours
from zcourse.tutor.sheets.instances import problem_of

INDEX = "notebooks/00_indice"
_PREFACE = (
    "Questo è il libro del corso: si legge senza rete e si stampa dal browser. Risolvi su carta ogni «Prova tu», e "
    "apri la soluzione solo dopo. Demo, suoni e correzione automatica sono nel corso aperto in JupyterLab."
)


def _place(name: str) -> str:
    """Where the page of `notebooks/01_…` goes."""
    return "index.html" if name == INDEX else f"{name}.html"


def _without_solutions(text: str) -> str:
    """Remove the column «Soluzioni» from the Markdown tables that end with it."""
    table = r"(?m)^\|.*\| Soluzioni \|\n(?:\|.*\n?)+"
    return re.sub(table, lambda match: re.sub(r"(?m)[^|\n]*\|$", "", match[0]), text)


class Book:
    """The pages and their pictures, by their path. A `source` is a notebook's path without its ending."""

    chapter = Chapter

    def __init__(self, solutions: bool) -> None:
        self.solutions, self.files = solutions, dict[str, bytes]()
        self.lessons = [f"notebooks/{path.stem}" for path in sorted((content() / "notebooks").glob("[0-9]*.ipynb"))]

    def address(self, source: str, target: str) -> str:
        """The relative address of the file `target`, from the page of `source`."""
        return posixpath.relpath(target, posixpath.dirname(_place(source)) or ".")

    def links(self, source: str, targets: dict[str, str | None]) -> list[tuple[str, str]]:
        """The label and the address of each link at the top of a page: the index, then the `targets` that exist."""
        return [
            (label, self.address(source, _place(name))) for label, name in {"Indice": INDEX, **targets}.items() if name
        ]

    def prose(self, source: str, text: str) -> str:
        """Turn Markdown into HTML, with JupyterLab's anchors on its headings, and links to pages for notebooks."""

        def link(match: re.Match[str]) -> str:
            target = posixpath.normpath(posixpath.join(posixpath.dirname(source), unquote(match[1])))
            return f'<a href="{self.address(source, _place(target))}{match[2]}">{match[3]}</a>'

        def heading(match: re.Match[str]) -> str:
            anchor = unescape(re.sub("<[^>]+>", "", match[2])).replace(" ", "-")
            return f'<h{match[1]} id="{escape(anchor)}">{match[2]}</h{match[1]}>'

        text = text if self.solutions else _without_solutions(text)
        html = re.sub(r'<a href="([^"#]+)\.ipynb([^"]*)">(.*?)</a>', link, to_html(text, trusted=True))
        return re.sub(r"<h([1-3])>(.*?)</h\1>", heading, html)

    def render(self, source: str, template: str, **values: object) -> None:
        """Add the page of `source` to `files`."""
        self.files[_place(source)] = pages.render(template, **values).encode(errors="replace")

    def framed(self, parts: list[str]) -> list[str]:
        """Add this edition's preface to the parts of the index."""
        return [parts[0], to_html(_PREFACE), *parts[1:]]

    def lesson(self, source: str, neighbours: dict[str, str | None]) -> None:
        """Make a lesson's page and its pictures, with links to its `neighbours`."""
        stem, cells = posixpath.basename(source), Notebook.load((content() / f"{source}.ipynb").read_bytes()).cells

        def store(name: str, data: bytes) -> str:
            self.files[f"figure/{stem}-{name}"] = data
            return self.address(source, f"figure/{stem}-{name}")

        parts = list(self.chapter(cells, partial(self.prose, source), store).parts())
        body = Markup("\n".join(self.framed(parts) if source == INDEX else parts))
        title = cells[0].source.partition("\n")[0].lstrip("# ")
        self.render(source, "chapter", title=title, links=self.links(source, neighbours), body=body)

    def _worked(self, source: str, sheet: Sheet, links: list[tuple[str, str]], solved: bool) -> None:
        problems = [problem_of(sheet, key, "") for key in sheet.exercises]
        title = f"Soluzioni. {sheet.title}" if solved else sheet.title
        self.render(source, "sheet", title=title, intro=sheet.intro, links=links, problems=problems, solved=solved)

    def questions(self, source: str, sheet: Sheet, links: list[tuple[str, str]]) -> None:
        """Make the page of a sheet's questions."""
        self._worked(source, sheet, links, solved=False)

    def sheet(self, name: str) -> None:
        """Make the pages of a sheet of the course: its questions and, if wanted, its solutions."""
        sheet, asked, solved = ours(name), f"exercises/{name}", f"solutions/{name}"
        lesson = {"Lezione": f"notebooks/{sheet.lesson}" if sheet.lesson else None}
        self.questions(asked, sheet, self.links(asked, lesson | {"Soluzioni": solved if self.solutions else None}))
        if self.solutions:
            self._worked(solved, sheet, self.links(solved, lesson | {"Esercizi": asked}), solved=True)

    def build(self) -> None:
        """Make every page, the index last."""
        for name in our_names():
            self.sheet(name)
        for at, source in reversed(list(enumerate(self.lessons))):
            stem = posixpath.basename(source)
            neighbours = {
                "Lezione precedente": self.lessons[at - 1] if at > 1 else None,
                "Esercizi": f"exercises/{stem}" if stem in our_names() else None,
                "Lezione successiva": self.lessons[at + 1] if at + 1 < len(self.lessons) else None,
                "Formulario": self.lessons[-1],
            }
            self.lesson(source, neighbours)

    def withdraw_solutions(self, folder: Path) -> None:
        """Remove the solutions that an earlier export left in `folder`, if this one has none."""
        if not self.solutions:
            for name in our_names():
                (folder / f"solutions/{name}.html").unlink(missing_ok=True)


def check_folder(folder: Path) -> Path:
    """Return the path of the first page of a site in `folder`, or refuse if someone else's is there."""
    index = folder / "index.html"
    if index.exists() and b'name="generator" content="zcourse"' not in index.read_bytes():
        raise ZCourseError(f"{index} esiste già e non è del corso: scegli un'altra cartella.")
    return index


def export(folder: Path, solutions: bool) -> Path:
    """Write the site, and return its first page."""
    index, book = check_folder(folder), Book(solutions)
    book.build()
    book.withdraw_solutions(folder)
    for name, data in book.files.items():
        write_whole(folder / name, data)
    return index
