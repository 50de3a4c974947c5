"""HTML pages with formulas in MathML. All but those of the live site open from disk, with no script or network."""

from __future__ import annotations

import time
from functools import cache, lru_cache

import jinja2
from markupsafe import Markup

from zcourse.notation.writing.html import MATH_STYLE, to_html, with_formulas
from zcourse.tutor import font
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.problem import Problem
from zcourse.widgets.svg import picture


def markdown(text: str) -> Markup:
    """Turn Markdown into HTML; any HTML inside it stays text."""
    return Markup(to_html(text))


@lru_cache(maxsize=512)
def statement(problem: Problem) -> Markup:
    """The question, with its picture if it has one."""
    return markdown(problem.statement) + Markup(picture(problem.task.exhibit) if problem.task.exhibit else "")


@lru_cache(maxsize=64)
def solution(problem: Problem) -> Markup:
    """The worked solution, with its figure."""
    figure = problem.figure()
    return markdown(problem.solution) + Markup(picture(figure) if figure else "")


@cache
def _environment() -> jinja2.Environment:
    loader = jinja2.PackageLoader(__name__)
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, auto_reload=False
    )
    environment.filters.update(
        markdown=markdown, statement=statement, solution=solution, number=wording.number, heading=wording.heading
    )
    environment.filters.update(points=wording.points, with_formulas=lambda text: Markup(with_formulas(text)))
    environment.filters["day"] = lambda seconds: time.strftime("%d/%m/%Y alle %H:%M", time.localtime(seconds))
    environment.globals["math_style"] = Markup(MATH_STYLE)
    return environment


def render(template: str, **values: object) -> str:
    """Fill a template, escaping every value but `Markup`. A page with a formula embeds the font, unless of a `site`."""
    page = _environment().get_template(f"{template}.html").render(values)
    if "<math" in page and "site" not in values:
        return page.replace("</style>", f"{font.embedded()}</style>", 1)
    return page
