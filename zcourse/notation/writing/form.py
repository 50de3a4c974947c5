"""How a problem was written, so that its results can be written the same way."""

from __future__ import annotations

import re
from dataclasses import dataclass

from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.poly import Poly

_INDEX = re.compile(r"\\text\{[^{}]*\}|\\?[A-Za-z]+")


@dataclass(frozen=True)
class Form:
    """The notation that a problem was posed in. It affects how values are printed, never what they are.

    ``a | b`` is the form of a problem that has data in both.
    """

    decimal: bool = False
    """Whether numbers were given as decimals, not as fractions."""
    polar: bool = False
    """Whether complex numbers were given as r·e^(jθ)."""
    delays: bool = False
    """Whether functions were given in powers of z⁻¹."""
    braces: bool = False
    """Whether a finite sequence was given as the list of its samples."""
    index: str = "n"
    """The letter of the time index."""
    factors: tuple[Poly, ...] = ()
    """The factors that were given, each made monic. Results keep them unexpanded."""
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
        """Rewrite a formula in n with the problem's own index, by swapping the two letters."""
        if self.index == "n":
            return formula
        return _INDEX.sub(lambda word: {"n": self.index, self.index: "n"}.get(word[0], word[0]), formula)
