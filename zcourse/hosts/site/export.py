"""The book as a live site: the same pages, with places where views come alive."""

from __future__ import annotations

import ast
import contextlib
import hashlib
import json
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.files import write_whole
from zcourse.gallery.catalog import DEMOS
from zcourse.hosts.book.assigning import vetted
from zcourse.hosts.book.book import INDEX, Book, check_folder
from zcourse.hosts.book.chapters import STILL, Chapter
from zcourse.hosts.jupyter import extension
from zcourse.hosts.site import packs
from zcourse.hosts.site.sheet_page import ASSIGNED
from zcourse.tutor import font, pages
from zcourse.tutor.notebook.worksheets import worksheet
from zcourse.tutor.sheets.format import Sheet
from zcourse.tutor.sheets.instances import problem_of
from zcourse.tutor.views.tutor_view import TutorView

RECORD = "zcourse-sito.json"
"""What an export wrote, so that the next one removes that and nothing else."""
_FORMAT = 1
_SOLVER = "notebooks/risolutore"
_APP = "app/VERSION-TO-COME"


def _slot(kind: str, argument: object, still: str) -> str:
    """The place of a view on a page, which shows `still` until Python is ready."""
    return f'<div data-live="{kind}" data-argument="{escape(json.dumps(argument))}">{still}</div>'


class _LiveChapter(Chapter):
    """A lesson whose demos, questions, home and Risolutore come alive."""

    left_out = frozenset({"jupyter"})

    def cell(self, at: int) -> str:
        cell, still = self.cells[at], super().cell(at)
        match ast.parse(cell.source).body if cell.cell_type == "code" else None:
            case [ast.Expr(ast.Call(ast.Name("try_it"), [ast.Constant(number)]))]:
                return _slot("trial", number, still)
            case [ast.Expr(ast.Call(ast.Name("home" | "solver" as kind)))]:
                return _slot(kind, "", "")
            case [ast.Expr(ast.Call(ast.Attribute(ast.Name("demos"), name), values, named))] if name in DEMOS:
                parameters = {keyword.arg: ast.literal_eval(keyword.value) for keyword in named}
                call = [name, [*map(ast.literal_eval, values)], parameters]
                return _slot("demo", call, still.removesuffix(STILL))
        return still


class _Site(Book):
    """The book with live lessons and sheets, the Risolutore, the instructor's sheets and the licences."""

    chapter = _LiveChapter

    def __init__(self, solutions: bool, assigned: Sequence[Sheet]) -> None:
        super().__init__(solutions)
        self.assigned = assigned

    def render(self, source: str, template: str, **values: object) -> None:
        root = "" if source == INDEX else "../" * source.count("/")
        site = {"page": f"{source}.ipynb", "root": root, "app": _APP}
        super().render(source, template, **values, site=site)

    def links(self, source: str, targets: dict[str, str | None]) -> list[tuple[str, str]]:
        return super().links(source, {**targets, "Risolutore": _SOLVER if source != _SOLVER else None})

    def framed(self, parts: list[str]) -> list[str]:
        sheets = [(sheet.title, f"{ASSIGNED}/{sheet.id}.html") for sheet in self.assigned]
        return [parts[0], pages.render("site-preface", sheets=sheets), *parts[1:], pages.render("site-end")]

    def questions(self, source: str, sheet: Sheet, links: list[tuple[str, str]]) -> None:
        problems = [problem_of(sheet, key, "") for key in sheet.exercises]
        has_drill = sheet.feedback and not sheet.minutes and not source.startswith(ASSIGNED)
        drill = int(sheet.lesson[:2]) if has_drill and sheet.lesson else 0
        self.render(source, "site-sheet", title=sheet.title, sheet=sheet, links=links, problems=problems, drill=drill)

    def build(self) -> None:
        super().build()
        self.lesson(_SOLVER, {"Formulario": self.lessons[-1]})
        for sheet in self.assigned:
            self.questions(f"{ASSIGNED}/{sheet.id}", sheet, self.links(f"{ASSIGNED}/{sheet.id}", {}))
        texts = [*packs.licences(), ("Latin Modern Math", font.LICENCE.read_text(encoding="utf-8"))]
        self.render("licenze", "site-licences", title="Licenze", links=self.links("licenze", {}), texts=texts)


def _app() -> dict[str, bytes]:
    """The page's scripts, the very modules of the notebook's views, and their styles."""
    own = {path.name: path.read_bytes() for path in Path(__file__).with_name("static").iterdir()}
    styles = [font.STYLESHEET.read_bytes(), extension.static_file("page.css")]
    return {
        **own,
        **{f"views/{path.name}": path.read_bytes() for path in TutorView.assets.modules().values()},
        "sign.js": extension.static_file("sign.js"),
        font.FONT.name: font.FONT.read_bytes(),
        "site.css": b"".join([*styles, "".join(TutorView.assets.stylesheets().values()).encode(), own["site.css"]]),
    }


def _short_hash(*data: bytes) -> str:
    return hashlib.sha256(b"".join(data)).hexdigest()[:12]


def _files(site: _Site) -> dict[str, bytes]:
    """All of the site, with the pages last. What is under app/ or python/ never changes without changing its name."""
    assigned = {sheet.id: worksheet(sheet, solved=False, embedded=True).as_json() for sheet in site.assigned}
    modules = ["zcourse.hosts.site.worker", *sorted({f"zcourse.gallery.{module}" for module in DEMOS.values()})]
    made = packs.packs(modules, {"solutions": site.solutions, "assigned": assigned})
    site.build()
    app, paths = _app(), {name: f"python/{name}-{_short_hash(data)}.bin" for name, data in made.items()}
    everything = {**app, **site.files, **{name: path.encode() for name, path in paths.items()}}
    folder = f"app/{_short_hash(*(name.encode() + data for name, data in sorted(everything.items())))}"
    root = {"sw.js": app.pop("sw.js")}
    served = {f"{folder}/{name}": data for name, data in app.items()}
    served |= {name: data.replace(_APP.encode(), folder.encode()) for name, data in site.files.items()}
    plan = {
        "packs": {name: {"path": paths[name], "size": len(data)} for name, data in made.items()},
        "files": [f"{folder}/plan.json", *served],
    }
    root[f"{folder}/plan.json"] = json.dumps(plan).encode()
    return {paths[name]: data for name, data in made.items()} | root | served


def _recorded(folder: Path) -> list[str]:
    """The files of the last export, by their path from `folder`. Any that would lie outside it is left out."""
    root = folder.resolve()
    try:
        paths = [(root / name).resolve() for name in json.loads((root / RECORD).read_bytes())["files"]]
    except (OSError, ValueError, KeyError, TypeError):
        return []
    return [path.relative_to(root).as_posix() for path in paths if path.is_relative_to(root)]


def _replace(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write a site and remove the last one. If cut short it leaves a record of both, so the next export clears up."""

    def record(names: Sequence[str]) -> None:
        write_whole(folder / RECORD, json.dumps({"format": _FORMAT, "files": names}, indent=1))

    old = [name for name in _recorded(folder) if name not in files]
    record([*files, *old])
    for name, data in files.items():
        write_whole(folder / name, data)
    for name in old:
        (folder / name).unlink(missing_ok=True)
        with contextlib.suppress(OSError):
            for parent in Path(name).parents[:-1]:
                (folder / parent).rmdir()
    record([*files])


def export(folder: Path, solutions: bool, assigned: Sequence[Sheet] = ()) -> tuple[Path, list[str]]:
    """Write the live site; return its first page, and what the instructor must know."""
    index, ids = check_folder(folder), [sheet.id for sheet in assigned]
    if (folder / "sw.js").exists() and not (folder / RECORD).exists():
        raise ZCourseError(f"{folder / 'sw.js'} esiste già e non è del corso: scegli un'altra cartella.")
    if twice := next((name for name in ids if ids.count(name) > 1), None):
        raise ZCourseError(f"Due fogli hanno lo stesso nome, «{twice}»: cambia il campo «id» di uno dei due.")
    notes = [note for sheet in assigned for note in vetted(sheet)]
    site = _Site(solutions, assigned)
    _replace(folder, _files(site))
    site.withdraw_solutions(folder)
    return index, notes
