"""What a worked solution is made of."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

_LINE = 85


@dataclass(frozen=True)
class Question:
    """A quantity that a student can be asked for before a step shows it. A side is true when it is the right one."""

    prompt: str
    kind: Literal["number", "roots", "samples", "side", "yes", "ratio", "sequence", "roc"]
    value: Any


def how_much(label: str, value: object) -> list[Question]:
    """The question for the number that `label`, in LaTeX, stands for."""
    return [Question(f"Quanto vale ${label}$?", "number", value)]


@dataclass(frozen=True)
class Step:
    """A sentence (Markdown with LaTeX), and the equalities `left = chain[0] = chain[1] = …` that follow it."""

    text: str
    left: str = ""
    chain: tuple[str, ...] = ()
    suffix: str = ""
    rounded: tuple[int, ...] = ()
    """The links of the chain that follow a ≈."""
    asks: tuple[Question, ...] = ()
    gives: str = ""
    """The part of the answer that its last link is."""
    lesson: int = 0
    """The lesson that teaches it, if that is later than its method's."""

    @property
    def approximate(self) -> bool:
        """Whether some number in the formula is rounded."""
        return bool(self.rounded)

    @property
    def formula(self) -> str:
        """The displayed formula in LaTeX, or "" if there is none."""
        return " ".join([self.left, *self._links]) + self._ending

    @property
    def _links(self) -> list[str]:
        return [rf"\approx {link}" if at in self.rounded else f"= {link}" for at, link in enumerate(self.chain)]

    @property
    def _ending(self) -> str:
        return rf", \qquad {self.suffix}" if self.suffix else ""

    @property
    def markdown(self) -> str:
        """The sentence, then the formula."""
        if not self.formula:
            return self.text
        return f"{self.text}\n\n$${self._in_lines() if self._is_long else self.formula}$$"

    @property
    def _is_long(self) -> bool:
        """A rough measure: a fraction is as wide as half of what it holds."""
        signs = re.sub(r"\\(?:left|right|frac|qquad|[,;])|[{}^_\s]", "", self.formula)
        return len(self.chain) > 1 and len(re.sub(r"\\[a-zA-Z]+", "x", signs)) > _LINE

    def _in_lines(self) -> str:
        lines = r" \\ ".join(f"&{link}" for link in self._links)
        return rf"\begin{{aligned}} {self.left} {lines}{self._ending} \end{{aligned}}"


class Steps:
    """A worked solution. A notebook shows it whole; it can also be indexed and iterated."""

    def __init__(
        self, steps: Iterable[Step], method: str = "", methods: Callable[[], Mapping[str, str]] = dict
    ) -> None:
        self._steps, self._methods = tuple(steps), methods
        self.method = method
        """The name of the method used."""

    @cached_property
    def methods(self) -> Mapping[str, str]:
        """Every method that applies to the problem: its title, by its name."""
        return self._methods()

    def __iter__(self) -> Iterator[Step]:
        return iter(self._steps)

    def __len__(self) -> int:
        return len(self._steps)

    def __getitem__(self, index: int) -> Step:
        return self._steps[index]

    @property
    def markdown(self) -> str:
        """All the steps, numbered."""
        return "\n\n".join(f"**{number}.** {step.markdown}" for number, step in enumerate(self, 1))

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return "\n".join(f"{number}. {step.text} {step.formula}" for number, step in enumerate(self, 1))
