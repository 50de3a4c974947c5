"""What a worked solution is made of."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from zcourse.numbers.number import Number
from zcourse.writing.style import LATEX
from zcourse.writing.values import formula


@dataclass(frozen=True)
class Step:
    """A sentence (Markdown with LaTeX), and the equalities `left = chain[0] = chain[1] = …` that follow it."""

    text: str
    left: str = ""
    chain: tuple[str, ...] = ()
    suffix: str = ""
    approximate: bool = False

    @property
    def formula(self) -> str:
        """The displayed formula in LaTeX, or "" if there is none."""
        equals = r" \approx " if self.approximate else " = "
        body = equals.join(dict.fromkeys(part for part in (self.left, *self.chain) if part))
        return body + (rf", \qquad {self.suffix}" if self.suffix else "")

    @property
    def markdown(self) -> str:
        """The sentence, then the formula."""
        return f"{self.text}\n\n$${self.formula}$$" if self.formula else self.text


class Steps:
    """A worked solution. A notebook shows it whole; it can also be indexed and iterated."""

    def __init__(self, steps: Iterable[Step]) -> None:
        self._steps = tuple(steps)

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


def tex(value: object, delays: bool = False) -> str:
    """The LaTeX of a value."""
    return formula(LATEX, value, delays)


def joined(items: list[str]) -> str:
    """a, b e c."""
    return " e ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def samples(name: str, first: int, values: list[Number]) -> str:
    """A row of the kind x(0) = 1, x(1) = 2."""
    equals = r"\approx" if any(value.is_approximate for value in values) else "="
    return r",\quad ".join(f"{name}({index}) {equals} {tex(value)}" for index, value in enumerate(values, first))
