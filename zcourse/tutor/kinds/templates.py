"""A sheet's formulas and prose, with one variant's numbers filled in."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.errors import ZCourseError
from zcourse.notation.reading.echo import echo
from zcourse.notation.reading.posed import as_typed
from zcourse.notation.reading.reader import read, read_number, read_ratio, read_sequence, read_transform
from zcourse.notation.writing.style import LATEX
from zcourse.notation.writing.writer import formula

_NAME = re.compile(r"@([A-Za-z][A-Za-z0-9]*)")
_IN_PROSE = re.compile(r"@@|@\{((?:[^{}]|\{[^{}]*\})*)\}|@([A-Za-z][A-Za-z0-9]*)")
_ENDS_A_FACTOR = re.compile(r"(?:[\d)]|@\{[^{}]*\}|(?<![A-Za-z\\])[A-Za-z]+|\\(?:pi|omega))$")


def _lookup(name: str, values: Mapping[str, str]) -> str:
    if name not in values:
        raise ZCourseError(f"@{name} non è un parametro dell'esercizio")
    return values[name]


@lru_cache(maxsize=4096)
def _is_formula(text: str) -> bool:
    try:
        read(text, echo)
    except ZCourseError:
        return False
    return True


def filled(text: str, values: Mapping[str, str]) -> str:
    """A formula with each @name replaced by its value, in brackets unless it is words or an inequality."""

    def replacement(match: re.Match[str]) -> str:
        value = _lookup(match[1], values)
        value = filled(value, {name: other for name, other in values.items() if name != match[1]})
        return f"({value})" if _is_formula(value) and not value.startswith("{") else value

    return _NAME.sub(replacement, text)


def _computed(request: str) -> str:
    command, _, text = request.partition(":")
    match command.strip() if text else "":
        case "":
            return as_typed(request)
        case "z" | "z^-1":
            return formula(LATEX, read_ratio(text), delays="-" in command)
        case "n":
            return formula(LATEX, read_sequence(text))
        case "Z":
            return formula(LATEX, forward(read_sequence(text)).ratio)
        case "inversa":
            return formula(LATEX, invert(read_transform(text)))
        case "decimale":
            return formula(LATEX, complex(read_number(text)))
    raise ZCourseError(f"«{command}:» non è un comando; quelli ammessi sono z:, z^-1:, n:, Z:, inversa: e decimale:")


def _needs_brackets(latex: str, before: str, after: str) -> bool:
    """Return whether a value, put between these two pieces of LaTeX, needs brackets to keep its meaning."""
    if after.startswith("^") and not re.fullmatch(r"\d+|[A-Za-z]|\\[a-z]+", latex):
        return True
    is_factor = bool(_ENDS_A_FACTOR.search(before)) or before.endswith((r"\cdot", r"\times", "-", "/"))
    if latex.startswith("-") and (is_factor or before.endswith("+")):
        return True
    outside_brackets = re.sub(r"\\left[(\[].*?\\right[)\]]|\{[^{}]*\}", "", latex)
    if not re.search(r"\S\s*[-+]", outside_brackets):
        return False
    return is_factor or bool(re.match(r"[\w(@/]|\\(?:cdot|times|frac|cos|sin|left)", after))


def _in_place(latex: str, before: str, after: str) -> str:
    """Return a value with what keeps it from merging with its neighbours: with a = 3, `2 @a` is not 23."""
    is_in_words = len(re.findall(r"(?<!\\)\$\$?", before)) % 2 == 0
    if is_in_words:
        return f"${latex}$" if re.search(r"[\\^{]", latex) else latex
    before, after = (re.sub(r"\\[,;! ]|\s", "", side) for side in (before, after))
    if before.endswith(("^", "_")):
        return f"{{{latex}}}"
    if _needs_brackets(latex, before, after) and "=" not in latex:
        return rf"\left({latex}\right)"
    if re.match(r"\d|\\frac", latex) and re.search(r"(?:\d|@[A-Za-z]\w*|@\{[^{}]*\})$", before):
        latex = rf"\cdot {latex}"
    if latex[-1:].isdigit() and re.match(r"\d|\\[dt]?frac", after):
        latex += r" \cdot "
    return latex


def prose(text: str, values: Mapping[str, str]) -> str:
    """Markdown with each @name and @{formula} replaced by LaTeX; @@ is a plain @."""

    def replacement(match: re.Match[str]) -> str:
        if match[0] == "@@":
            return "@"
        if match[2] is None:
            return _computed(filled(match[1], values))
        value = filled(_lookup(match[2], values), values)
        if not _is_formula(value) and "=" not in value:
            return value
        return _in_place(as_typed(value), text[: match.start()], text[match.end() :])

    return _IN_PROSE.sub(replacement, text).strip()
