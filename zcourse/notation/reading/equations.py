"""Evaluate difference equations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.network import Network, NetworkEquation
from zcourse.engine.algebra.sequence import INDEX, Sequence
from zcourse.engine.scalars.limits import check_degree
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.errors import ZCourseError
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.formulas_in_n import is_constant, sequence
from zcourse.notation.reading.scanner import NotationError
from zcourse.notation.reading.syntax import Node

_MAX_EQUATIONS = 8


def _signals(trees: Iterable[Node]) -> list[str]:
    return list(dict.fromkeys(node.value for tree in trees for node in tree.walk() if node.kind == "signal"))


def _row(tree: Node) -> NetworkEquation:
    sides: dict[str, dict[int, Number]] = defaultdict(dict)
    forcing = Sequence({})
    for node, factor in (*_terms(tree.args[0], ONE), *_terms(tree.args[1], -ONE)):
        if node.kind == "signal":
            side, shift = sides[node.value], _shift(node)
            side[shift] = side.get(shift, ZERO) + factor
        else:
            forcing -= sequence(node) * factor
    return NetworkEquation(
        {name: kept for name, side in sides.items() if (kept := {k: c for k, c in side.items() if c})}, forcing
    )


def equation(tree: Node, driven: bool) -> Equation:
    """The equation that `tree` stands for. If `driven` and it has no x(n), its u(n) is the input."""
    names = _signals([tree])
    if not names:
        raise NotationError("Nell'equazione non compare una sequenza incognita, come y(n) oppure F_n.")
    if len(names) > 2:
        raise NotationError(
            f"Nell'equazione ci sono troppe sequenze ({', '.join(names)}): servono un'incognita e al più un ingresso. "
            "Per un segnale interno aggiungi la sua equazione, dopo un punto e virgola."
        )
    if driven and len(names) == 1 and names != ["u"]:
        tree = _with_input_u(tree)
        names.append("u")
    unknown, row = min(names, key=lambda name: (name != "y", name == "u", name == "x")), _row(tree)
    if unknown != "y" and _signals(tree.args[:1]) == ["x"] and max(row.terms.get("x", [0])) > 0:
        unknown = "x"  # As in x(n+1) - x(n) = a(n).
    source = next((name for name in names if name != unknown), "x")
    inputs = {k: -c for k, c in row.terms.get(source, {}).items()} if source != unknown else {}
    if not (outputs := row.terms.get(unknown)):
        raise NotationError(f"L'incognita {unknown} si semplifica: non resta nulla da calcolare.")
    check_degree(max(outputs) - min(outputs), "L'ordine dell'equazione")
    return Equation(outputs, inputs, row.forcing, unknown, source)


def network(trees: list[Node], driven: bool) -> Network:
    """Several equations. u(n) is a signal if one of them defines it, or if `driven` and there is no other input."""
    if len(trees) > _MAX_EQUATIONS:
        raise ZCourseError(f"Le equazioni possono essere al più {_MAX_EQUATIONS}.")
    if len(_signals(trees)) < len(trees) + driven or any(
        not _has_signal(tree.args[0]) and tree.args[0].value == "step" for tree in trees
    ):
        trees = [_with_input_u(tree) for tree in trees]
    rows, names = tuple(map(_row, trees)), _signals(trees)
    if len(names) - len(rows) not in (0, 1) or not all(row.terms for row in rows):
        raise ZCourseError(
            f"Le equazioni sono {len(rows)} e le sequenze {len(names)} ({', '.join(names)}): "
            "serve un'equazione per ogni sequenza, tranne l'ingresso."
        )
    defined = list(dict.fromkeys(next(iter(row.terms)) for row in rows))
    source = min(names, key=lambda name: (name in defined, name != "x", name != "u")) if len(names) > len(rows) else ""
    return Network(rows, tuple(name for name in dict.fromkeys([*defined, *names]) if name != source), source)


def _with_input_u(node: Node) -> Node:
    kind, value = ("signal", "u") if node.kind == "call" and node.value == "step" else (node.kind, node.value)
    return Node(kind, tuple(_with_input_u(arg) for arg in node.args), value, node.start, node.end)


def _has_signal(node: Node) -> bool:
    return any(each.kind == "signal" for each in node.walk())


def _terms(node: Node, factor: Number) -> Iterator[tuple[Node, Number]]:
    """Each signal, and each part free of signals, with its constant factor."""
    if node.kind == "signal" or not _has_signal(node):
        yield node, factor
    elif node.kind == "negative":
        yield from _terms(node.args[0], -factor)
    elif node.kind == "sum":
        for arg in node.args:
            yield from _terms(arg, factor)
    elif node.kind == "product" and sum(map(_has_signal, node.args)) == 1:
        for arg in node.args:
            if not _has_signal(arg):
                if not is_constant(arg):
                    raise NotationError(
                        "I coefficienti dell'equazione devono essere costanti: quelli variabili sono fuori dal corso",
                        arg.start,
                    )
                factor *= constant(arg)
        yield from _terms(next(filter(_has_signal, node.args)), factor)
    else:
        raise NotationError("L'equazione deve essere lineare: le altre sono fuori dal corso", node.start)


def _shift(signal: Node) -> int:
    offset = sequence(signal.args[0]) - INDEX
    shift = offset.at(0).integer
    if shift is None or offset != Sequence.constant(offset.at(0)):
        raise NotationError("L'indice deve essere n più o meno un numero intero", signal.args[0].start)
    check_degree(shift, "Il ritardo o l'anticipo")
    return shift
