"""A student's numbers.

The draw is part of the stored format: changing it would change every student's variant.
"""

from __future__ import annotations

import itertools
import operator
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from zcourse.engine.scalars.number import Number
from zcourse.errors import ZCourseError
from zcourse.files import digest
from zcourse.notation.reading.reader import read_number
from zcourse.tutor.kinds.templates import filled

Values = tuple[tuple[str, str], ...]
MATRICOLA = re.compile(r"(?=.*\d)[\w/.-]{1,30}", re.ASCII)
_SITTING = re.compile(r"\s*prova (\d{1,6})$")
_ATTEMPTS = 2000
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
    """Return a matricola without spaces and leading zeros, in capitals: none of these tells two students apart."""
    text = re.sub(r"\s+", "", str(matricola if matricola is not None else "")).upper()
    return text.lstrip("0") or text[:1]


def sitting_of(code: str) -> tuple[str, int]:
    """The matricola and the number of the sitting: a mock exam taken again draws from "123456 prova 2"."""
    later = _SITTING.search(code)
    return (code[: later.start()], int(later[1])) if later else (code, 1)


def sitting_code(matricola: str, sitting: int) -> str:
    """Join a matricola and the number of a sitting; `sitting_of` takes them apart."""
    return f"{matricola} prova {sitting}".strip() if sitting > 1 else matricola


def _joined(choices: Iterator[tuple[str, Any]]) -> Values:
    """Return the value of each parameter. A choice that is a table sets several together."""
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
    """Yield every variant that meets the conditions."""
    for row in itertools.product(*parameters.values()):
        if _admissible(values := _joined(zip(parameters, row, strict=True)), conditions):
            yield values


def draw(parameters: Mapping[str, Sequence[Any]], conditions: Sequence[str], seed: str) -> Values:
    """The variant of a seed or, for an empty seed, the first."""
    for attempt in range(_ATTEMPTS if seed else 0):
        values = _joined(
            (name, options[digest(seed, name, attempt) % len(options)]) for name, options in parameters.items()
        )
        if _admissible(values, conditions):
            return values
    for values in every(parameters, conditions):
        return values
    raise ZCourseError("nessuna combinazione dei parametri soddisfa le condizioni")
