"""Evaluate a formula in z."""

from __future__ import annotations

from functools import reduce
from operator import add, mul

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.limits import check_degree
from zcourse.notation.reading.constants import constant, doubt_variable
from zcourse.notation.reading.letters import INDICES
from zcourse.notation.reading.scanner import NotationError
from zcourse.notation.reading.syntax import Node

_OTHER_VARIABLES = (*"fpqswxy", "omega", "Omega")
_Z = Ratio.monomial(1)


def ratio(tree: Node) -> Ratio:
    """The rational function that `tree` stands for."""
    if tree.names == {"K"}:
        return Ratio.constant(constant(tree))
    for node in tree.walk():
        if node.kind == "parameter" and not tree.names and node.value in _OTHER_VARIABLES:
            doubt_variable(node, "z")
        if node.kind == "list" or (node.kind == "name" and node.value in INDICES):
            raise NotationError("Qui serve una funzione di z, ma questa è una sequenza", node.start)
    return ratio_of_part(tree)


def _checked(value: Ratio) -> Ratio:
    check_degree(max(value.num.degree, value.den.degree))
    return value


def ratio_of_part(node: Node) -> Ratio:
    """The value of a piece of a formula that `ratio` has accepted whole."""
    if node.names <= {"K"}:  # With no z beside it, a K was scanned as an index; here it is a gain.
        return Ratio.constant(constant(node))
    match node.kind:
        case "name":
            return _Z
        case "known" if isinstance(node.value, Ratio):
            return node.value
        case "negative":
            return -ratio_of_part(node.args[0])
        case "reciprocal":
            return ratio_of_part(node.args[0]) ** -1
        case "sum" | "product":
            combine = add if node.kind == "sum" else mul
            return reduce(lambda a, b: _checked(combine(a, b)), [ratio_of_part(arg) for arg in node.args])
        case "power" if not node.args[1].names:
            base, exponent = ratio_of_part(node.args[0]), constant(node.args[1])
            if (whole := exponent.integer) is not None:
                check_degree(whole * max(base.num.degree, base.den.degree, 1))
                return base**whole
            if exponent.is_symbolic:
                raise NotationError("L'esponente di z deve essere un numero: dai un valore ai ritardi", node.start)
    raise NotationError(
        "La funzione non è razionale, quindi è fuori dal corso: "
        "z può comparire solo in somme, prodotti, rapporti e potenze intere",
        node.start,
    )
