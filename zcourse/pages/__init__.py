"""HTML pages that open from disk: no script, no network, formulas in MathML."""

from __future__ import annotations

from functools import cache, lru_cache

import jinja2
from markupsafe import Markup

from zcourse.notation.html import MATH_STYLE, to_html
from zcourse.practice import wording
from zcourse.practice.problem import Problem
from zcourse.scenes.svg import picture


def markdown(text: str) -> Markup:
    """Markdown as HTML; any HTML inside it stays text."""
    return Markup(to_html(text))


def statement(problem: Problem) -> Markup:
    """The question, with its picture if it has one."""
    return markdown(problem.statement) + Markup(picture(problem.task.exhibit) if problem.task.exhibit else "")


@lru_cache(maxsize=512)
def solution(problem: Problem) -> Markup:
    """The worked solution, with its figure."""
    return markdown(problem.solution) + Markup(picture(problem.task.figure()) if problem.task.figure else "")


@cache
def _environment() -> jinja2.Environment:
    loader = jinja2.PackageLoader("zcourse.pages")
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, auto_reload=False
    )
    environment.filters.update(
        markdown=markdown, statement=statement, solution=solution, number=wording.number, heading=wording.heading
    )
    environment.globals["math_style"] = Markup(MATH_STYLE)
    return environment


def render(template: str, **values: object) -> str:
    """A page; every value is escaped unless it is `Markup`."""
    return _environment().get_template(f"{template}.html").render(values)
