"""HTML pages with formulas in MathML. All but those of the live site open from disk, with no script or network."""

from __future__ import annotations

import base64
from functools import cache, lru_cache
from pathlib import Path

import jinja2
from markupsafe import Markup

from zcourse.notation.writing.html import MATH_STYLE, to_html
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.problem import Problem
from zcourse.widgets.svg import picture

_FONTS = Path(__file__).parents[2] / "hosts/jupyter/labextensions/zcourse/static/fonts.css"


def markdown(text: str) -> Markup:
    """Markdown as HTML; any HTML inside it stays text."""
    return Markup(to_html(text))


@lru_cache(maxsize=512)
def statement(problem: Problem) -> Markup:
    """The question, with its picture if it has one."""
    return markdown(problem.statement) + Markup(picture(problem.task.exhibit) if problem.task.exhibit else "")


@lru_cache(maxsize=64)
def solution(problem: Problem) -> Markup:
    """The worked solution, with its figure."""
    return markdown(problem.solution) + Markup(picture(figure) if (figure := problem.figure()) else "")


@cache
def _environment() -> jinja2.Environment:
    loader = jinja2.PackageLoader("zcourse.tutor.pages")
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, auto_reload=False
    )
    environment.filters.update(
        markdown=markdown, statement=statement, solution=solution, number=wording.number, heading=wording.heading
    )
    environment.filters["points"] = wording.points
    environment.globals["math_style"] = Markup(MATH_STYLE)
    return environment


@cache
def _font_face() -> str:
    """The maths font as CSS that needs no other file: a page is mailed, or sent through Moodle, on its own."""
    font = base64.b64encode(_FONTS.with_name("math.woff2").read_bytes()).decode()
    return _FONTS.read_text(encoding="utf-8").replace('"math.woff2"', f'"data:font/woff2;base64,{font}"')


def render(template: str, **values: object) -> str:
    """A page with a formula holds the maths font, unless it is of a `site`. Values are escaped, except `Markup`."""
    page = _environment().get_template(f"{template}.html").render(values)
    return page.replace("</style>", f"{_font_face()}</style>", 1) if "<math" in page and "site" not in values else page
