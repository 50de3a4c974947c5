"""The questions that many steps ask in guided mode. Each function returns a list, ready for `Pen.step(asks=…)`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import Number
from zcourse.notation.step import Question


def how_much(label: str, value: Number | Ratio) -> list[Question]:
    """Ask for the number or the function of z that `label`, in LaTeX, stands for."""
    return [Question(f"Quanto vale ${label}$?", "ratio" if isinstance(value, Ratio) else "number", value)]


def which_sequence(name: str, x: Sequence) -> list[Question]:
    """Ask for the sequence `name`(n)."""
    return [Question(f"Qual è ${name}(n)$?", "sequence", x)]


def which_roc(roc: ROC) -> list[Question]:
    """Ask for the ROC."""
    return [Question("Qual è la ROC?", "roc", roc)]


def which_roots(prompt: str, roots: Mapping[Number, int]) -> list[Question]:
    """Ask for these roots, each as many times as its multiplicity."""
    return [Question(prompt, "roots", list(Counter(roots).elements()))]
