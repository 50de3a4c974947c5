"""From a formula such as n·2ⁿ·x(1 - n) to the chain of properties that gives it."""

from __future__ import annotations

from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ONE
from zcourse.errors import ZCourseError
from zcourse.notation.reading.formulas_in_n import sequence
from zcourse.notation.reading.reader import read
from zcourse.notation.reading.syntax import LABEL, Node

_REFUSAL = (
    "Scrivi una sola x, traslata o ribaltata, per una costante, una potenza di n o un esponenziale: n 2^n x(n-1)."
)


def _chain(tree: Node) -> list[str]:
    factor, signals, waiting = Sequence.constant(ONE), [], [tree.args[1]]
    while waiting:
        node = waiting.pop()
        if node.kind == "signal":
            signals.append(node)
        elif not any(each.kind == "signal" for each in node.walk()):
            factor *= sequence(node)
        elif node.kind in ("product", "negative"):
            factor *= -1 if node.kind == "negative" else 1
            waiting += node.args
        else:
            raise ZCourseError(_REFUSAL)
    if len(signals) != 1 or not factor.is_uniform or len(factor.right.terms) != 1:
        raise ZCourseError(_REFUSAL)
    ((base, poly),), index = factor.right.terms.items(), sequence(signals[0].args[0])
    offset, slope = index.at(0), index.at(1) - index.at(0)
    is_line = index.is_uniform and index.right.terms.keys() == {ONE} and index.right.order == 2
    if poly.valuation != poly.degree or not is_line or offset.integer is None or slope.reciprocal().integer is None:
        raise ZCourseError(_REFUSAL)
    lines = [f"shift {-offset}"] * bool(offset) + ["reverse"] * (slope.sign < 0)
    lines += [f"expand {slope.reciprocal() * slope.sign}"] * (slope not in (1, -1))
    lines += [f"scale {base}"] * (base != 1) + ["times_n"] * poly.degree
    return lines + [f"times {poly.lead}"] * (poly.lead != 1 or not lines)


def operations(text: str) -> list[str]:
    """The lines of the field `operations`, from the inside out."""
    return read(f"y(n) = {LABEL.sub('', text, count=1)}", _chain, equation=True)
