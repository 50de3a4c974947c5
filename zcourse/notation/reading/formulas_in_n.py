"""Evaluate a formula in n."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial, reduce
from operator import add

from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.operations import convolution
from zcourse.engine.algebra.periodic import by_phases, checked_period, repeated
from zcourse.engine.algebra.sequence import INDEX, Sequence
from zcourse.engine.scalars.functions import exp
from zcourse.engine.scalars.limits import check_degree
from zcourse.engine.scalars.number import ONE, J, Number
from zcourse.engine.scalars.poly import Poly, binomial_poly
from zcourse.errors import ZCourseError
from zcourse.notation.reading.constants import (
    FUNCTIONS,
    bounded,
    constant,
    doubt_variable,
    is_euler,
    lower_index,
    raised,
    remainder,
)
from zcourse.notation.reading.scanner import NotationError
from zcourse.notation.reading.syntax import Node

_CLASS = (
    "le sequenze ammesse sono somme di polinomi per esponenziali o sinusoidi, con gradini e impulsi; "
    "le altre non hanno trasformata razionale, e sono fuori dal corso"
)


def sequence(tree: Node) -> Sequence:
    """The sequence that `tree` stands for."""
    if "z" in tree.names:
        place = next(node for node in tree.walk() if node.kind == "name" and node.value == "z")
        raise NotationError(
            "Qui serve una sequenza, cioè una funzione di n, ma questa è una funzione di z", place.start
        )
    return _sequence(tree)


def whole_sequence(tree: Node) -> Sequence:
    """The sequence of a formula that stands alone. If it has no index, the m of 2^m or an s may be meant as one."""
    if not tree.names:
        for node in tree.walk():
            is_applied = node.kind in ("power", "call")
            suspects = ("s", "l", "m", "x") if is_applied else ("s",)
            for leaf in node.args[-1].walk() if is_applied else [node]:
                if leaf.kind == "parameter" and leaf.name in suspects:
                    doubt_variable(leaf, "n")
    return sequence(tree)


def is_constant(node: Node) -> bool:
    """Whether a node holds no variable, list or signal."""
    return not node.names and not node.has("list", "signal")


def _sequence(node: Node) -> Sequence:
    if is_constant(node):
        return Sequence.constant(constant(node))
    match node.kind:
        case "name":
            return INDEX
        case "list":
            return Sequence.finite(map(constant, node.args), -node.origin)
        case "known" if isinstance(node.value, Sequence):
            return node.value
        case "negative":
            return -_sequence(node.args[0])
        case "sum":
            return _total(list(map(_sequence, node.args)))
        case "product":
            factor = reduce(lambda a, b: bounded(a * b), map(constant, filter(is_constant, node.args)), ONE)
            product = reduce(Sequence.__mul__, [_sequence(arg) for arg in node.args if not is_constant(arg)])
            return product if factor == 1 else product * factor
        case "reciprocal":
            return _reciprocal(_sequence(node.args[0]), node)
        case "power":
            return _power(node)
        case "call":
            return _call(node)
    raise NotationError(f"Non so leggere questa parte: {_CLASS}", node.start)


def _total(terms: list[Sequence]) -> Sequence:
    """The sum of the terms, added in pairs so that a long sum of impulses takes no quadratic time."""
    while len(terms) > 1:
        terms = [reduce(add, terms[at : at + 2]) for at in range(0, len(terms), 2)]
    return terms[0]


def _reciprocal(x: Sequence, node: Node) -> Sequence:
    """1/x, sample by sample. Each tail of x must be a single exponential."""
    if not x:
        raise ZCourseError("La formula contiene una divisione per zero.")
    tails = []
    for modes in (x.left, x.right):
        if modes.order != 1:
            raise NotationError(f"Si può dividere solo per una costante o un esponenziale: {_CLASS}", node.start)
        tails.append(Modes((base.reciprocal(), Poly([poly[0].reciprocal()])) for base, poly in modes.terms.items()))
    middle = {index: x.at(index).reciprocal() for index in range(x.stop, x.start)}
    return Sequence(middle, tails[0], x.stop, tails[1], x.start)


def _lines(x: Sequence, node: Node) -> list[Poly]:
    """The two tails of an argument, each of which must be a·n + b."""
    lines = []
    for modes in (x.left, x.right):
        line = modes.terms.get(ONE, Poly())
        if line.degree > 1 or modes.order != line.degree + 1:
            raise NotationError(f"Qui n può comparire solo al primo grado: {_CLASS}", node.start)
        lines.append(line)
    return lines


def _mapped(node: Node, sample: Callable[[Number], Number], tail: Callable[[Poly], Modes]) -> Sequence:
    """A function of the sequence `node`, given its value on one `sample` and its modes on a `tail` a·n + b."""

    def of_lines(x: Sequence) -> Sequence:
        left, right = _lines(x, node)
        right_modes = tail(right)
        middle = {index: sample(x.at(index)) for index in range(x.stop, x.start)}
        return Sequence(middle, right_modes if left == right else tail(left), x.stop, right_modes, x.start)

    return by_phases(_sequence(node), of_lines)


def _switched(node: Node, name: str) -> Sequence:
    """u, δ or |·| of the argument: beyond its last change of sign, each is a line again."""
    return by_phases(_sequence(node), partial(_switched_lines, node, name))


def _switched_lines(node: Node, name: str, x: Sequence) -> Sequence:
    lines = _lines(x, node)
    if not all(line.is_real and not line.is_symbolic for line in lines):
        raise NotationError("Qui l'argomento deve essere reale e senza parametri: dai un valore ai ritardi", node.start)
    crossings = [float(-line[0] / line[1]) for line in lines if line.degree == 1]
    for crossing in crossings:
        check_degree(math.trunc(max(-1e9, min(crossing, 1e9))), "Il ritardo o l'anticipo")
    places = crossings if x.is_uniform and crossings else [*crossings, x.stop, x.start]
    stop, start = math.floor(min(places)), math.floor(max(places)) + 1
    tails = []
    for line, index in zip(lines, (stop - 1, start), strict=True):
        value = line(Number(index))
        tails.append(Modes.polynomial(line * Number(value.sign) if name == "abs" else Poly([FUNCTIONS[name](value)])))
    middle = {index: FUNCTIONS[name](x.at(index)) for index in range(stop, start)}
    return Sequence(middle, tails[0], stop, tails[1], start)


def _exponential(line: Poly, power: Callable[[Number], Number]) -> Modes:
    """c^(a·n + b) as the mode c^b·(c^a)ⁿ, where `power` raises c to a number."""
    return Modes([(power(line[1]), Poly([power(line[0])]))])


def _raised_to(exponent: Node, power: Callable[[Number], Number]) -> Sequence:
    """A constant raised to a sequence, where `power` raises it to a number."""
    return _mapped(exponent, power, lambda line: _exponential(line, power))


def _power(node: Node) -> Sequence:
    base, exponent = node.args
    if is_euler(base):
        return _raised_to(exponent, exp)
    if is_constant(base):
        value = constant(base)
        if value.is_zero:
            return _switched(exponent, "delta")
        return _raised_to(exponent, partial(raised, value))
    if not is_constant(exponent):
        raise NotationError(f"La base e l'esponente non possono dipendere entrambi da n: {_CLASS}", node.start)
    x, times = _sequence(base), constant(exponent)
    if (whole := times.integer) is None:
        return _radical(x, times, node)
    check_degree(whole, "L'esponente")
    x = _reciprocal(x, node) if whole < 0 else x
    result = Sequence.constant(ONE)
    for bit in f"{abs(whole):b}":  # By repeated squaring.
        result = result * result * x if bit == "1" else result * result
    return result


def _radical(x: Sequence, exponent: Number, node: Node) -> Sequence:
    """A fractional power of a positive exponential, such as √(2ⁿ)."""
    if x.is_uniform and x.right.order == 1:
        ((base, poly),) = x.right.terms.items()
        if base.is_real and base.sign > 0:
            return Sequence.everywhere(Modes([(raised(base, exponent), Poly([raised(poly[0], exponent)]))]))
    raise NotationError(f"Qui l'esponente deve essere intero: {_CLASS}", node.start)


def _wave(line: Poly, name: str) -> Modes:
    """sin, cos, sinh or cosh of a line, by Euler's formulas."""
    turned = line * J if name in ("sin", "cos") else line
    up, down = _exponential(turned, exp), _exponential(-turned, exp)
    scale = -J / 2 if name == "sin" else ONE / 2
    return (up + down * (-ONE if name in ("sin", "sinh") else ONE)) * scale


def _call(node: Node) -> Sequence:
    name, argument = node.name, node.args[0]
    if name in ("step", "delta", "abs"):
        return _switched(argument, name)
    if name == "exp":
        return _raised_to(argument, exp)
    if name in ("sin", "cos", "sinh", "cosh"):
        return _mapped(argument, FUNCTIONS[name], lambda line: _wave(line, name))
    if name == "convolve":
        return convolution(*map(_sequence, node.args))
    if name in ("conj", "re", "im"):
        x = _sequence(argument)
        return {"conj": x.conjugate(), "re": (x + x.conjugate()) / 2, "im": (x.conjugate() - x) * (J / 2)}[name]
    if name in ("floor", "mod"):
        x, divisor = _sequence(argument), constant(node.args[1]) if name == "mod" else ONE
        rest = _remainder(x, divisor, node)
        return rest if name == "mod" else x - rest
    if name == "binom":
        poly = binomial_poly(_binomial_order(node))
        return _mapped(argument, poly, lambda line: Modes.polynomial(poly.translated(line[0]).dilated(line[1])))
    raise NotationError(f"Questa funzione non si può applicare a n: {_CLASS}", node.start)


def _remainder(x: Sequence, divisor: Number, node: Node) -> Sequence:
    """The periodic sequence x(n) mod divisor, where x is a·n + b."""
    line = _lines(x, node)[0]
    if not x.is_uniform or not (turns := line[1] / divisor).is_rational:
        raise NotationError("Qui l'argomento deve essere a·n + b, con a razionale", node.start)
    period = checked_period(turns.denominator)
    return repeated([remainder(x.at(index), divisor) for index in range(period)])


def _binomial_order(node: Node) -> int:
    """The k of C(·, k); C(n + 2, n) counts as C(n + 2, 2)."""
    top, bottom = node.args
    if bottom.names and top.names:
        gap = _sequence(top) - _sequence(bottom)
        if gap == Sequence.constant(gap.at(0)):
            return lower_index(Node("number", (), gap.at(0), bottom.start, bottom.end))
    return lower_index(bottom)
