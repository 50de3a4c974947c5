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


def _factored(tree: Node) -> tuple[Sequence, Node]:
    """Split the right side of y(n) = … into a factor cⁿ·polynomial(n) and the one signal that it multiplies."""
    factor, signals, waiting = Sequence.constant(ONE), [], [tree.args[1]]
    while waiting:
        node = waiting.pop()
        if node.kind == "signal":
            signals.append(node)
        elif not any(inner.kind == "signal" for inner in node.walk()):
            factor *= sequence(node)
        elif node.kind in ("product", "negative"):
            factor *= -1 if node.kind == "negative" else 1
            waiting += node.args
        else:
            raise ZCourseError(_REFUSAL)
    if len(signals) != 1 or not factor.is_uniform or len(factor.right.terms) != 1:
        raise ZCourseError(_REFUSAL)
    return factor, signals[0]


def _chain(tree: Node) -> list[str]:
    factor, signal = _factored(tree)
    ((base, poly),), index = factor.right.terms.items(), sequence(signal.args[0])
    offset, slope = index.at(0), index.at(1) - index.at(0)
    is_line = index.is_uniform and index.right.terms.keys() == {ONE} and index.right.order == 2
    if poly.valuation != poly.degree or not is_line or offset.integer is None or slope.reciprocal().integer is None:
        raise ZCourseError(_REFUSAL)
    lines = [f"shift {-offset}"] if offset else []
    if slope.sign < 0:
        lines.append("reverse")
    if slope not in (1, -1):
        lines.append(f"expand {slope.reciprocal() * slope.sign}")
    if base != 1:
        lines.append(f"scale {base}")
    lines += ["times_n"] * poly.degree
    if poly.lead != 1 or not lines:
        lines.append(f"times {poly.lead}")
    return lines


def operations(text: str) -> list[str]:
    """The properties that give a formula in x, innermost first, as lines of an exercise's field `operations`."""
    return read(f"y(n) = {LABEL.sub('', text, count=1)}", _chain, equation=True)
