"""Markdown with LaTeX as HTML with MathML, which a browser shows without scripts or a network."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from html import escape, unescape
from itertools import cycle, pairwise
from xml.etree.ElementTree import Element, fromstring

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.renderer import RendererHTML
from markdown_it.token import Token
from markdown_it.utils import EnvType, OptionsDict
from mdit_py_plugins.dollarmath import dollarmath_plugin

from zcourse.notation.writing import wrapping

# The first font is ours, declared by the host in fonts.css; the others supply any sign that it lacks.
MATH_STYLE = (
    """
math { font-family: "zcourse Math", "Latin Modern Math", "Cambria Math", "STIX Two Math", math; font-size: 1.1em; }
.math.inline { white-space: nowrap; }
.math.block { display: flex; justify-content: safe center; }
"""
    + wrapping.STYLE
)
_ATTRIBUTES = re.compile(r"(?!on|href|src|style|class|id)[a-z]+")
_SPELLINGS = {
    r"\\(begin|end)\{aligned\}": r"\\\1{align*}",
    r"\\(arg|deg)(?![a-zA-Z])": r"\\operatorname{\1}",
    r"(\\[bB]igg?)\\vert(?![a-zA-Z])": r"\1|",
    r"(\\\\)\[[\d.]+(?:pt|ex|em|mm)\]": r"\1",  # The space after a row would be printed as text.
    r"(?<=\d)\{,\}(?=\d)": ".",
}
_STAND_INS = "".join(filter(str.isdecimal, map(chr, range(0x660, 0x1D00))))
"""The digits of other scripts, which the converter treats as it does ours."""
_STAND_IN = re.compile(f"[{_STAND_INS}]")
_DIGITS_MATTER = re.compile(
    r"\\(?:math(?!rm)|b[fmo][lb]?\b|bold|above|gen)|#|\d\s*(?:e[mx]|p[ct]|m[mu]|cm|in)|[a-z]\d+\}"
)
_ALT = "source"
_BRACKETS = frozenset("|[]{}()/")
_OPERANDS_FOLLOW = frozenset("([{=<>≈≤≥≠,;⟷↔→")


def _tidy(element: Element) -> None:
    """Drop every attribute that could run a script or load something, and typeset the whole tree as TeX does."""
    for key in [key for key in element.attrib if not _ATTRIBUTES.fullmatch(key)]:
        del element.attrib[key]
    if element.text:
        _tidy_token(element, unescape(element.text))
    for child in element:
        _tidy(child)
    if len(element) > 1:
        for before, sign in pairwise(child for child in element if child.tag != "mspace"):
            if sign.text == "−" and before.text in _OPERANDS_FOLLOW:
                sign.set("form", "prefix")


def _tidy_token(element: Element, text: str) -> None:
    """Give a number its decimal comma, and a bracket or a function's name its spacing."""
    element.text = text
    if text == "∞":
        element.tag = "mi"
    elif element.tag == "mn":
        element.text = text.replace(".", ",")
    elif element.tag == "mo" and text in _BRACKETS and not element.attrib.keys() & {"fence", "minsize"}:
        element.attrib |= {"stretchy": "false", "lspace": "0", "rspace": "0"}
    elif element.tag in ("mi", "mo") and len(text) > 1 and text.isascii() and text.isalnum():
        element.tag = "mo"
        element.attrib |= {"lspace": "0.17em", "rspace": "0.1em"}


@lru_cache(maxsize=4096)
def _converted(latex: str, display: bool) -> str:
    """Convert LaTeX to MathML whose `alttext` is a placeholder; "" if the converter refuses it."""
    source = latex
    for pattern, spelling in _SPELLINGS.items():
        source = re.sub(pattern, spelling, source)
    try:
        root = convert_to_element(source, display="block" if display else "inline")
    except Exception:  # The converter has no base class for its errors.
        return ""
    _tidy(root)
    root.attrib.pop("xmlns", None)
    root.set("alttext", _ALT + r"\displaystyle" if r"\displaystyle" in latex else _ALT)
    return wrapping.wrapped(root)


def _by_pattern(latex: str, display: bool) -> str:
    """Convert a formula with stand-ins for its digits, then put the digits back.

    A dragged point or another variant changes only a formula's digits, so one cached conversion serves them all.
    """
    digits, free = re.findall(r"\d", latex), iter(_STAND_INS)
    if len(digits) > len(_STAND_INS) or _DIGITS_MATTER.search(latex):
        return _converted(latex, display)
    meant = dict(zip(_STAND_INS, digits, strict=False))
    html = _converted(re.sub(r"\d", lambda _: next(free), latex), display)
    return _STAND_IN.sub(lambda found: meant.get(found[0], found[0]), html)


@lru_cache(maxsize=4096)
def mathml(latex: str, display: bool = False) -> str:
    """Return the MathML of a formula, in pieces if it is long; or its source, if it cannot be converted."""
    html = re.sub(
        f'alttext="{_ALT}[^"]*"', lambda _: f'alttext="{escape(latex)}"', _by_pattern(latex, display), count=1
    )
    return html or f'<code class="zc-raw">{escape(latex)}</code>'


def _math(latex: str, options: Mapping[str, bool]) -> str:
    return mathml(latex.strip(), options["display_mode"])


def _embedded_image(
    renderer: RendererHTML, tokens: Sequence[Token], at: int, options: OptionsDict, env: EnvType
) -> str:
    """Show a picture that is inside the text. One with an address would be fetched, so only its description shows."""
    if str(tokens[at].attrGet("src")).startswith("data:image/"):
        return renderer.image(tokens, at, options, env)
    return escape(tokens[at].content)


@cache
def parser(trusted: bool = False) -> MarkdownIt:
    """Return the Markdown parser. Only `trusted` text may hold HTML, or fetch a picture."""
    markdown = MarkdownIt("commonmark", {"html": trusted}).enable("table")
    if not trusted:
        markdown.add_render_rule("image", _embedded_image)
    return markdown.use(dollarmath_plugin, renderer=_math, double_inline=True, allow_labels=False)


def _cell_width(cell: str) -> float:
    """Estimate the fewest ems that the HTML of a table's cell can be wrapped to."""
    formulas = [1.1 * wrapping.width(fromstring(math)) for math in re.findall("(?s)<math.*?</math>", cell)]
    words = re.sub("(?s)<math.*?</math>|<[^>]*>", " ", cell).split()
    return max([0.55 * min(len(" ".join(words)), 14), *formulas, *(0.55 * len(word) for word in words)])


def _table(match: re.Match[str]) -> str:
    """Mark a table that is too wide for a phone, and give each cell its column's heading, so that it can be stacked."""
    rows = [re.findall(r"(?s)<t[hd]\b[^>]*>(.*?)</t[hd]>", row) for row in match[0].split("</tr>")[:-1]]
    is_ragged = len({*map(len, rows)}) != 1
    if is_ragged or sum(max(map(_cell_width, column)) + 0.7 for column in zip(*rows, strict=True)) < 21:
        return match[0]
    headings = cycle(f'<span class="zc-column">{heading}</span>' for heading in rows[0])
    stacked = re.sub(
        "(?s)(<td[^>]*>)(.*?)</td>", lambda cell: f"{cell[1]}{next(headings)}<span>{cell[2]}</span></td>", match[0]
    )
    return stacked.replace("<table>", '<table class="zc-stacked">', 1)


@lru_cache(maxsize=256)
def to_html(text: str, trusted: bool = False) -> str:
    """Render Markdown with LaTeX as HTML. Only `trusted` text may hold HTML, or fetch a picture."""
    html = re.sub("(?s)<table>.*?</table>", _table, str(parser(trusted).render(text)))
    # Punctuation stays on the line of the formula that it follows.
    return re.sub(r"</math></span>([.,;:?]+)", r"</math>\1</span>", html)


def with_formulas(text: str) -> str:
    """Render anyone's text as it is, but for its formulas between dollars."""
    pieces = re.split(r"\$\$?([^$]{1,500})\$\$?", text)
    html = (mathml(piece.strip()) if at % 2 else escape(piece) for at, piece in enumerate(pieces))
    return f'<div style="white-space: pre-wrap; overflow-wrap: anywhere">{"".join(html)}</div>'


def literal(text: str) -> str:
    """Escape `text`, so that Markdown shows it as it is."""
    return re.sub(r"([\\`*_\[\]<>&$#|!~])", r"\\\1", text)
