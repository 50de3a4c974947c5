"""Answers that are programs. The values that they return are compared here, away from the student's code."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.notation.reading.floating import size
from zcourse.notation.writing.style import Style
from zcourse.tutor.answers import harness
from zcourse.tutor.answers.mistakes import Fault, Finding, Mistake
from zcourse.tutor.answers.part import Mark, Part
from zcourse.tutor.answers.spellings import Reading

Returned = float | complex | list["Returned"]
"""What a program returns: a number, or lists of numbers to any depth."""


def defined(source: str, name: str) -> Callable[..., object]:
    """The function `name` of a sheet's own code, which is trusted like the sheet."""
    scope: dict[str, Callable[..., object]] = {}
    try:
        exec(source, scope)
        return scope[name]
    except Exception as error:
        raise ZCourseError(f"il codice deve definire la funzione {name} ({type(error).__name__}: {error})") from None


def is_unwritten(definition: ast.AST) -> bool:
    """Whether a function still has the body that the sheet gave it."""
    return isinstance(definition, ast.FunctionDef) and all(
        isinstance(line, ast.Pass)
        or (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
        or (isinstance(line, ast.Raise) and "NotImplementedError" in ast.unparse(line))
        for line in definition.body
    )


def _numbers(value: Any) -> Returned:
    """Decode what `harness.plain` gave. It comes from the student's process, so it may be anything, and may raise."""
    if isinstance(value, list):
        return [_numbers(item) for item in value]
    number = complex(value["re"], value["im"])
    return number if number.imag else number.real


def _close(got: Returned, wanted: Returned, tolerance: float) -> bool:
    if not isinstance(wanted, list):
        return not isinstance(got, list) and size(got - wanted) <= tolerance * max(1.0, size(wanted))
    return (
        isinstance(got, list)
        and len(got) == len(wanted)
        and all(_close(a, b, tolerance) for a, b in zip(got, wanted, strict=True))
    )


def _short(value: object) -> str:
    if not isinstance(value, list):
        return format(value, ".6g") if isinstance(value, int | float | complex) else repr(value)
    items = ", ".join(map(_short, value[:12]))
    return f"[{items}, …]" if len(value) > 12 else f"[{items}]"


@dataclass(eq=False)
class ProgramPart(Part[str | Returned]):
    """A Python function. The key is the source of one that is right."""

    key: str
    name: str = ""
    signature: str = ""
    cases: list[list[object]] = field(default_factory=list)
    tolerance: float = 1e-6
    seconds: int = 0
    """The processor time that the grader allows, if the sheet sets it."""

    def readings(self, text: str) -> list[Reading[str | Returned]]:
        raise ZCourseError(f"Qui serve una funzione, senza virgolette e senza parentesi: function={self.name}.")

    def written(self, style: Style, value: str | Returned) -> str:
        return str(value)

    def returned(self, source: str) -> list[Returned]:
        """What a program of the sheet returns for each case."""
        outcome = harness.call(defined(source, self.name), self.cases)
        if "error" in outcome:
            raise ZCourseError(outcome["error"])
        return list(map(_numbers, outcome["values"]))

    @cached_property
    def expected(self) -> list[Returned]:
        """The right value for each case."""
        return self.returned(self.key)

    @cached_property
    def wrong(self) -> list[tuple[Mistake, Returned]]:
        return [(mistake, self.returned(source)) for mistake, source in self.authored]

    def mark_outcome(self, outcome: Mapping[str, Any], judged: bool = True) -> Mark:
        """Mark what the harness reported."""
        if outcome.get("error") == harness.UNWRITTEN:
            return Mark("blank")
        if "error" in outcome:
            return Mark("wrong" if judged else "unreadable", cause=str(outcome["error"])[:500])
        if not judged:
            return Mark("read", note="La funzione viene eseguita senza errori.")
        try:
            values = list(map(_numbers, outcome["values"]))
            rows = list(zip(self.cases, values, self.expected, strict=True))
        except (KeyError, TypeError, ValueError, OverflowError, RecursionError):
            return Mark("wrong", cause="Il programma non ha restituito un risultato leggibile.")
        for arguments, got, wanted in rows:
            if not _close(got, wanted, self.tolerance):
                mistake = next((name for name, known in self.wrong if _close(values, known, self.tolerance)), None)
                called = f"{self.name}({', '.join(map(_short, arguments))})"
                return Mark(
                    "wrong",
                    "",
                    Finding.of(Fault("" if mistake else "Una prova non dà il valore atteso.", mistake)),
                    cause=f"{called}\nrestituisce {_short(got)}\ninvece di   {_short(wanted)}",
                )
        return Mark("right", note=f"La funzione supera tutte le {len(rows)} prove.")
