"""A student's numbers, and the texts that they are filled into.

The draw is part of the stored format: changing it would change every student's variant.
"""

from __future__ import annotations

import hashlib
import itertools
import operator
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from zcourse.algebra.forward import forward
from zcourse.algebra.inverse import invert
from zcourse.errors import ZCourseError
from zcourse.numbers.number import Number
from zcourse.reading.echo import echo
from zcourse.reading.posed import as_typed
from zcourse.reading.values import read, read_number, read_ratio, read_sequence, read_transform
from zcourse.writing.style import LATEX
from zcourse.writing.values import formula

Values = tuple[tuple[str, str], ...]
MATRICOLA = re.compile(r"(?=.*\d)[\w/.-]{1,30}", re.ASCII)
_SITTING = re.compile(r"\s*prova (\d{1,6})$")
_ATTEMPTS = 2000
_NAME = re.compile(r"@([A-Za-z][A-Za-z0-9]*)")
_IN_PROSE = re.compile(r"@@|@\{((?:[^{}]|\{[^{}]*\})*)\}|@([A-Za-z][A-Za-z0-9]*)")
_COMPARISONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": operator.ne,
    "==": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_number = lru_cache(maxsize=8192)(read_number)


def normal_matricola(matricola: object) -> str:
    """Spaces, letter case and leading zeros do not tell two students apart."""
    text = re.sub(r"\s+", "", str(matricola if matricola is not None else "")).upper()
    return text.lstrip("0") or text[:1]


def sitting_of(code: str) -> tuple[str, int]:
    """The matricola and the number of the sitting: a mock exam taken again draws from "123456 prova 2"."""
    later = _SITTING.search(code)
    return (code[: later.start()], int(later[1])) if later else (code, 1)


def sitting_code(matricola: str, sitting: int) -> str:
    """What `sitting_of` reads."""
    return f"{matricola} prova {sitting}".strip() if sitting > 1 else matricola


def digest(*words: object) -> int:
    """A hash that is the same on every machine."""
    return int.from_bytes(hashlib.sha256("\0".join(map(str, words)).encode(errors="replace")).digest()[:8], "big")


def _joined(choices: Iterator[tuple[str, Any]]) -> Values:
    """A choice that is a table sets several parameters together."""
    rows = (choice.items() if isinstance(choice, Mapping) else [(name, choice)] for name, choice in choices)
    return tuple(sorted((name, str(value)) for row in rows for name, value in row))


def _admissible(values: Values, conditions: Sequence[str]) -> bool:
    for condition in conditions:
        parts = re.split("(<=|>=|!=|==|<|>)", filled(condition, dict(values)))
        if len(parts) < 3:
            raise ZCourseError(f"«{condition}» non è un confronto: usa <, <=, >, >=, == oppure !=")
        for left, sign, right in zip(parts[:-1:2], parts[1::2], parts[2::2], strict=True):
            gap: Number = _number(left) - _number(right)
            if not _COMPARISONS[sign](bool(gap) if sign in ("==", "!=") else gap.sign, 0):
                return False
    return True


def every(parameters: Mapping[str, Sequence[Any]], conditions: Sequence[str]) -> Iterator[Values]:
    """All the variants; the first is the default one."""
    for row in itertools.product(*parameters.values()):
        if _admissible(values := _joined(zip(parameters, row, strict=True)), conditions):
            yield values


def draw(parameters: Mapping[str, Sequence[Any]], conditions: Sequence[str], seed: str) -> Values:
    """The variant of a seed, or the default one for an empty seed."""
    for attempt in range(_ATTEMPTS if seed else 0):
        values = _joined(
            (name, options[digest(seed, name, attempt) % len(options)]) for name, options in parameters.items()
        )
        if _admissible(values, conditions):
            return values
    for values in every(parameters, conditions):
        return values
    raise ZCourseError("nessuna combinazione dei parametri soddisfa le condizioni")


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


def prose(text: str, values: Mapping[str, str]) -> str:
    """Markdown with each @name and @{formula} replaced by LaTeX; @@ is a plain @."""

    def replacement(match: re.Match[str]) -> str:
        if match[0] == "@@":
            return "@"
        if match[2] is None:
            return _computed(filled(match[1], values))
        value = filled(_lookup(match[2], values), values)
        return as_typed(value) if _is_formula(value) or "=" in value else value

    return _IN_PROSE.sub(replacement, text).strip()
