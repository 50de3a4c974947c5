"""Read equations together with their input and their initial values, and solve them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from zcourse.engine.algebra.network import Network, Solutions
from zcourse.engine.algebra.recurrence import GeneralSolution, Solution
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.limits import MAX_LENGTH, allowance
from zcourse.engine.scalars.number import Number, as_index, as_number
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import WORK, read_equations, read_numbers, read_sequence

GENERAL = "generale"
_VALUE = re.compile(r"([A-Za-z](?:_?\{?\d\}?(?=[(\[]))?)_?\s*[(\[{]?\s*([-−–]?\s*\d+)\s*[)\]}]?\s*=")
_DIGITS = str.maketrans("₀₁₂₃₄₅₆₇₈₉₋", "0123456789-")
Entry = tuple[str, object, object]
"""A signal's name, or "" if there is only one; an index; a value."""


def _written(text: str) -> list[Entry]:
    """The initial values that a text gives. In y(-1) = y(-2) = 0 the first takes the value of the next."""
    head, *parts = _VALUE.split(text[: MAX_LENGTH + 1].translate(_DIGITS))
    if head.strip() or len(text) > MAX_LENGTH:
        raise ZCourseError("Scrivi le condizioni iniziali così: y(-1) = 1; y(-2) = 0.")
    entries: list[Entry] = []
    value = ""
    for name, index, written in zip(parts[-3::-3], parts[-2::-3], parts[::-3], strict=True):
        value = re.sub(r"(?:[,;]|\se)\s*$", "", written).strip() or value
        entries.append((re.sub(r"[_{}]", "", name), index, value))
    return entries[::-1]


def _entries(initial: object, name: str = "") -> list[Entry]:
    if isinstance(initial, str) and (not name or "=" in initial):
        return _written(initial)
    if not isinstance(initial, Mapping):
        return [(name, index, value) for index, value in enumerate(read_numbers(() if initial is None else initial))]
    entries: list[Entry] = []
    for key, value in initial.items():
        is_name = isinstance(key, str) and key[:1].isalpha()
        if is_name and re.search(r"[(\[]", key):
            entries += [(signal, index, value) for signal, index, _ in _written(f"{key} = 0")]
        else:
            entries += _entries(value, key) if is_name else [(name, key, value)]
    return entries


def _by_index(entries: Iterable[Entry]) -> dict[int, Number]:
    values: dict[int, Number] = {}
    for _, key, value in entries:
        index, number = as_index(key, "L'indice di una condizione iniziale"), as_number(value)
        if values.setdefault(index, number) != number:
            raise ZCourseError(f"Le condizioni iniziali si contraddicono: in n = {index} ci sono due valori diversi.")
    return values


def read_solutions(equations: object, x: object, initial: object) -> Solution | Solutions:
    """Solve one equation or several, for the input `x` if there is one.

    Initial values come as {index: value}, as a list from y(0) on, as text, or as {name: any of those}.
    """
    is_general = isinstance(initial, str) and initial.strip().lower() == GENERAL
    entries, source = _entries(None if is_general else initial), None if x is None else read_sequence(x)
    with allowance(30 * WORK):
        law = read_equations(equations, driven=x is not None)
        if isinstance(law, Network):
            if is_general or not all(name for name, _, _ in entries):
                raise ZCourseError("Con più equazioni ogni valore iniziale vuole il suo nome: a(0) = 1; b(0) = 0.")
            known = {name: _by_index(entry for entry in entries if entry[0] == name) for name, _, _ in entries}
            return Solutions(law, source, known)
        if is_general or (not entries and law.order and not law.inputs and not law.forcing and source is None):
            return GeneralSolution(law, source)
        if law.inputs and source is not None and law.source in [name for name, _, _ in entries]:
            past = _by_index(entry for entry in entries if entry[0] == law.source)
            source += Sequence({index: value - source.at(index) for index, value in past.items()})
            entries = [entry for entry in entries if entry[0] != law.source]
        return Solution(law, source, _by_index(entries))


def read_solution(equation: object, x: object, initial: object) -> Solution:
    """Solve one equation for an input and initial values; several equations are refused."""
    if isinstance(found := read_solutions(equation, x, initial), Solutions):
        raise ZCourseError("Qui serve una sola equazione.")
    return found
