"""Evaluate difference equations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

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
_UNKNOWN_FIRST = {"y": -1, "x": 1, "u": 2}
"""Which of two signals is the unknown: y before any other letter, and those before x and u."""


def _signals(trees: Iterable[Node]) -> list[str]:
    """The names of the signals, in the order in which they appear."""
    return list(dict.fromkeys(node.name for tree in trees for node in tree.walk() if node.kind == "signal"))


def _row(tree: Node) -> NetworkEquation:
    """An equation with its signals on the left, each as {shift: coefficient}, and the rest on the right."""
    sides: dict[str, dict[int, Number]] = defaultdict(dict)
    forcing = Sequence({})
    for node, factor in (*_terms(tree.args[0], ONE), *_terms(tree.args[1], -ONE)):
        if node.kind == "signal":
            side, shift = sides[node.name], _shift(node)
            side[shift] = side.get(shift, ZERO) + factor
        else:
            forcing -= sequence(node) * factor
    nonzero = {name: {k: c for k, c in side.items() if c} for name, side in sides.items()}
    return NetworkEquation({name: side for name, side in nonzero.items() if side}, forcing)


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
    row = _row(tree)
    unknown = min(names, key=lambda name: _UNKNOWN_FIRST.get(name, 0))
    if unknown != "y" and _signals(tree.args[:1]) == ["x"] and max(row.terms.get("x", [0])) > 0:
        unknown = "x"  # As in x(n+1) - x(n) = a(n).
    source = next((name for name in names if name != unknown), "x")
    inputs = {k: -c for k, c in row.terms.get(source, {}).items() if source != unknown}
    if not (outputs := row.terms.get(unknown)):
        raise NotationError(f"L'incognita {unknown} si semplifica: non resta nulla da calcolare.")
    check_degree(max(outputs) - min(outputs), "L'ordine dell'equazione")
    return Equation(outputs, inputs, row.forcing, unknown, source)


def network(trees: list[Node], driven: bool) -> Network:
    """Several equations. u(n) is a signal if one of them defines it, or if `driven` and there is no other input."""
    if len(trees) > _MAX_EQUATIONS:
        raise ZCourseError(f"Le equazioni possono essere al più {_MAX_EQUATIONS}.")
    wanted = len(trees) + 1 if driven else len(trees)
    defines_u = any(tree.args[0].is_call("step") and not tree.args[0].has("signal") for tree in trees)
    if defines_u or len(_signals(trees)) < wanted:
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
    """The tree with each step read as the signal u."""
    node = replace(node, args=tuple(map(_with_input_u, node.args)))
    return replace(node, kind="signal", value="u") if node.is_call("step") else node


def _terms(node: Node, factor: Number) -> Iterator[tuple[Node, Number]]:
    """Each signal, and each part free of signals, with its constant factor."""
    with_signal = [arg for arg in node.args if arg.has("signal")]
    if node.kind == "signal" or not with_signal:
        yield node, factor
    elif node.kind == "negative":
        yield from _terms(node.args[0], -factor)
    elif node.kind == "sum":
        for arg in node.args:
            yield from _terms(arg, factor)
    elif node.kind == "product" and len(with_signal) == 1:
        for arg in node.args:
            if is_constant(arg):
                factor *= constant(arg)
            elif arg is not with_signal[0]:
                raise NotationError(
                    "I coefficienti dell'equazione devono essere costanti: quelli variabili sono fuori dal corso",
                    arg.start,
                )
        yield from _terms(with_signal[0], factor)
    else:
        raise NotationError("L'equazione deve essere lineare: le altre sono fuori dal corso", node.start)


def _shift(signal: Node) -> int:
    """The k of y(n + k)."""
    offset = sequence(signal.args[0]) - INDEX
    shift = offset.at(0).integer
    if shift is None or offset != Sequence.constant(offset.at(0)):
        raise NotationError("L'indice deve essere n più o meno un numero intero", signal.args[0].start)
    check_degree(shift, "Il ritardo o l'anticipo")
    return shift
