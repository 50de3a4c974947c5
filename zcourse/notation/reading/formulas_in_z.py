"""Evaluate a formula in z."""

from __future__ import annotations

from functools import reduce
from operator import add, mul

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.limits import check_degree
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.letters import INDICES
from zcourse.notation.reading.scanner import NotationError
from zcourse.notation.reading.syntax import Node
from zcourse.notation.writing.plain import GREEK

_OTHER_VARIABLES = (*"fpqswxy", "omega", "Omega")
_Z = Ratio.monomial(1)


def ratio(tree: Node) -> Ratio:
    """The rational function that `tree` stands for."""
    if tree.names == {"K"}:
        return Ratio.constant(constant(tree))
    for node in tree.walk():
        if node.kind == "parameter" and not tree.names and node.value in _OTHER_VARIABLES:
            letter = GREEK.get(node.value, node.value)
            raise NotationError(f"Qui serve una funzione di z, ma questa è una funzione di {letter}", node.start)
        if node.kind == "list" or (node.kind == "name" and node.value in INDICES):
            raise NotationError("Qui serve una funzione di z, ma questa è una sequenza", node.start)
    return _ratio(tree)


def _checked(value: Ratio) -> Ratio:
    check_degree(max(value.num.degree, value.den.degree))
    return value


def _ratio(node: Node) -> Ratio:
    if not node.names:
        return Ratio.constant(constant(node))
    match node.kind:
        case "name":
            return _Z
        case "known":
            return node.value  # type: ignore[no-any-return]
        case "negative":
            return -_ratio(node.args[0])
        case "reciprocal":
            return _ratio(node.args[0]) ** -1
        case "sum" | "product":
            combine = add if node.kind == "sum" else mul
            return reduce(lambda a, b: _checked(combine(a, b)), [_ratio(arg) for arg in node.args])
        case "power" if not node.args[1].names:
            base, exponent = _ratio(node.args[0]), constant(node.args[1]).integer
            if exponent is not None:
                check_degree(exponent * max(base.num.degree, base.den.degree, 1))
                return base**exponent
            if constant(node.args[1]).is_symbolic:
                raise NotationError("L'esponente di z deve essere un numero: dai un valore ai ritardi", node.start)
    raise NotationError(
        "La funzione non è razionale, quindi è fuori dal corso: "
        "z può comparire solo in somme, prodotti, rapporti e potenze intere",
        node.start,
    )
