"""How a problem was written, so that its results can be written the same way."""

from __future__ import annotations

import re
from dataclasses import dataclass

from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.poly import Poly

_INDEX = re.compile(r"\\text\{[^{}]*\}|\\?[A-Za-z]+")


@dataclass(frozen=True)
class Form:
    """It never takes part in deciding what is true."""

    decimal: bool = False
    polar: bool = False
    delays: bool = False
    """In powers of z⁻¹."""
    braces: bool = False
    """A finite sequence as the list of its samples."""
    index: str = "n"
    factors: tuple[Poly, ...] = ()
    """Those given, each made monic."""
    leads: tuple[tuple[Poly, Number], ...] = ()
    """The first coefficient that each factor of a numerator was given with."""
    assumed: tuple[str, ...] = ()
    """What was taken to hold of the parameters, such as |a| < 1."""

    def __or__(self, other: Form) -> Form:
        return Form(
            self.decimal or other.decimal,
            self.polar or other.polar,
            self.delays or other.delays,
            self.braces or other.braces,
            other.index if self.index == "n" else self.index,
            tuple(dict.fromkeys(self.factors + other.factors)),
            tuple(dict.fromkeys(self.leads + other.leads)),
            tuple(dict.fromkeys(self.assumed + other.assumed)),
        )

    def lettered(self, formula: str) -> str:
        """A formula written in n, with the problem's own index; the two letters change places."""
        if self.index == "n":
            return formula
        return _INDEX.sub(lambda word: {"n": self.index, self.index: "n"}.get(word[0], word[0]), formula)
