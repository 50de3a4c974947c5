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
    """The catalogue, by id."""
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
    """A wrong answer, taken apart."""

    faults: tuple[Fault, ...] = ()
    components: float = 0.0
    """The share of its components that are right; 0 for a guess or a pile of terms."""
    praise: str = ""
    """What is right in it."""

    @staticmethod
    def of(*faults: Fault | str, components: float = 0.0, praise: str = "") -> Finding:
        """With each text taken as a place to look at."""
        return Finding(tuple(Fault(each) if isinstance(each, str) else each for each in faults), components, praise)

    @property
    def share(self) -> float:
        """What it earns where partial credit is given: the rule of docs/correzione.md."""
        mistakes = [fault.mistake for fault in self.faults if fault.mistake]
        share = min(self.components, _MOST)
        if len(self.faults) == len(mistakes) == 1 and (credit := mistakes[0].credit) is not None:
            return max(credit, share) if credit else 0.0
        if any(not each.credit for each in mistakes):
            share = min(share, _HALF)
        return share if share > _LEAST - 1e-9 else 0.0


def distinct(faults: Iterable[Fault]) -> tuple[Fault, ...]:
    """The faults with each mistake named once."""
    seen: list[Fault] = []
    for fault in dict.fromkeys(faults):
        is_again = fault.mistake and any(each.mistake == fault.mistake for each in seen)
        seen += [Fault(fault.where)] * bool(fault.where) if is_again else [fault]
    return tuple(seen)
