"""What can be said of a wrong answer: the named mistakes, the faults located, and the share of it that is right."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

_LEAST, _HALF, _MOST = 1 / 3, 0.5, 0.8


@dataclass(frozen=True)
class Mistake:
    """A mistake as the student reads of it."""

    name: str
    advice: str = ""
    link: str = ""
    """`lesson#section`; if empty, the exercise's own link applies."""
    credit: float | None = None
    """What an answer with this mistake alone earns; None leaves it to the components, up to a half."""


@cache
def known() -> dict[str, Mistake]:
    """The mistakes of mistakes.toml, by id."""
    text = Path(__file__).with_name("mistakes.toml").read_text(encoding="utf-8")
    return {key: Mistake(**fields) for key, fields in tomllib.loads(text).items()}


@dataclass(frozen=True)
class Fault:
    """A named mistake, a place to look at, or both. `where` is Markdown of ours, and gives no value away."""

    where: str = ""
    mistake: Mistake | None = None

    def __str__(self) -> str:
        return self.mistake.name if self.mistake else self.where


def named(key: str, where: str = "") -> Fault:
    """The fault of a mistake in the catalogue."""
    return Fault(where, known()[key])


@dataclass(frozen=True)
class Finding:
    """The diagnosis of a wrong answer: its faults, and what is right in it."""

    faults: tuple[Fault, ...] = ()
    components: float = 0.0
    """The share of its components that are right; 0 for a guess or a pile of terms."""
    praise: str = ""
    """The sentence that says what is right in the answer."""

    @staticmethod
    def of(*faults: Fault | str | None, components: float = 0.0, praise: str = "") -> Finding:
        """A finding with these faults. A text is a place to look at; None and "" are no fault."""
        found = tuple(Fault(fault) if isinstance(fault, str) else fault for fault in faults if fault)
        return Finding(found, components, praise)

    @property
    def mistakes(self) -> list[Mistake]:
        """The mistakes that its faults name."""
        return [fault.mistake for fault in self.faults if fault.mistake]

    @property
    def share(self) -> float:
        """The share of the points earned where partial credit is given, by the rule of docs/correzione.md."""
        mistakes, share = self.mistakes, min(self.components, _MOST)
        if len(self.faults) == len(mistakes) == 1 and (credit := mistakes[0].credit) is not None:
            return max(credit, share) if credit else 0.0
        if any(not mistake.credit for mistake in mistakes):
            share = min(share, _HALF)
        return share if share > _LEAST - 1e-9 else 0.0


def distinct(faults: Iterable[Fault]) -> tuple[Fault, ...]:
    """The faults without repeats. Where a mistake comes again, only the place to look at is kept."""
    seen: list[Fault] = []
    for fault in dict.fromkeys(faults):
        if not fault.mistake or all(earlier.mistake != fault.mistake for earlier in seen):
            seen.append(fault)
        elif fault.where:
            seen.append(Fault(fault.where))
    return tuple(seen)
