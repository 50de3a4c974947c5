"""A formula in LaTeX with the shape in which it was typed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from operator import add

from zcourse.engine.scalars.number import ONE, Number
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.formulas_in_n import is_constant
from zcourse.notation.reading.syntax import Node
from zcourse.notation.writing.ratio_text import signal
from zcourse.notation.writing.sequence_text import marked_list
from zcourse.notation.writing.style import LATEX, Style, is_sum

_FUNCTIONS = {
    "step": "u",
    "delta": r"\delta",
    "log": r"\ln",
    "atan": r"\arctan",
    "acos": r"\arccos",
    "asin": r"\arcsin",
    "re": r"\operatorname{Re}",
    "im": r"\operatorname{Im}",
    "conj": r"\operatorname{conj}",
}
_SHAPES = {
    "abs": r"\left|{}\right|",
    "binom": r"\binom{{{}}}{{{}}}",
    "exp": "e^{{{}}}",
    "floor": r"\left\lfloor {} \right\rfloor",
    "mod": r"\left({} \bmod {}\right)",
    "convolve": r"\left[{}\right] \ast \left[{}\right]",
}


def echo(node: Node, tidy: bool = False, style: Style = LATEX) -> str:
    """The LaTeX of a tree. With `tidy`, constants are worked out, so that z - (-1)·2 shows as z + 2."""
    return _Echo(tidy, style).of(node)


@dataclass(frozen=True)
class _Echo:
    """The options of `echo`, and a method for each operation."""

    tidy: bool
    style: Style

    def of(self, node: Node) -> str:
        if node.kind == "parameter" or (node.kind != "equals" and self._is_worked_out(node)):
            return self.style.number(constant(node))
        match node.kind:
            case "number":
                return _decimal(node.number)
            case "name":
                return r"\pi" if node.name == "pi" else node.name
            case "negative":
                return self._negative(self.of(node.args[0]))
            case "sum":
                return self._sum(node.args)
            case "product":
                return self._product(node.args)
            case "reciprocal":
                return self._product((node,))
            case "power":
                return self._power(*node.args)
        arguments = list(map(self.of, node.args))
        if node.kind == "list":
            return marked_list(LATEX, arguments, -node.origin)
        return " = ".join(arguments) if node.kind == "equals" else self._call(node, arguments)

    def _is_worked_out(self, node: Node) -> bool:
        return self.tidy and is_constant(node)

    def _call(self, node: Node, arguments: list[str]) -> str:
        if node.is_call(*_SHAPES):
            return _SHAPES[node.name].format(*(map(LATEX.factor, arguments) if node.name == "mod" else arguments))
        name = signal(self.style, node.name) if node.kind == "signal" else _FUNCTIONS.get(node.name, f"\\{node.name}")
        return name + LATEX.bracket("; ".join(arguments))

    def _negative(self, body: str) -> str:
        if self.tidy and (body == "0" or _is_negated(body)):
            return body.removeprefix("-")
        return f"-{_factor(body)}"

    def _sum(self, terms: tuple[Node, ...]) -> str:
        """When tidying, the constants are added up in the place of the first."""
        constants = list(filter(self._is_worked_out, terms))
        written = [self.of(term) for term in terms if not self._is_worked_out(term)]
        if constants:
            written.insert(terms.index(constants[0]), self.style.number(reduce(add, map(constant, constants))))
        return LATEX.sum(term for term in written if not (self.tidy and term == "0"))

    def _power(self, base: Node, exponent: Node) -> str:
        below = self.of(base)
        if exponent.kind == "reciprocal" and exponent.args[0].value == 2:
            return rf"\sqrt{{{below}}}"
        above = self.of(exponent)
        if self.tidy and (above in ("0", "1") or below == "1"):
            return below if above == "1" else "1"
        return LATEX.power(below, above)

    def _product(self, factors: tuple[Node, ...]) -> str:
        """Each division takes what stands before it as its numerator."""
        if self.tidy and (lone := _sum_times_one(factors)):
            return self.of(lone)
        coefficient, parts = ONE, list[str]()
        for factor in factors:
            if self._is_worked_out(factor):
                coefficient *= constant(factor)
            elif factor.kind == "reciprocal":
                coefficient, parts = self._fraction(self.style.product(coefficient, parts), factor.args[0])
            else:
                body = self.of(factor)
                if not parts and _is_negated(body):
                    coefficient, parts = -coefficient, [body[1:]]
                elif self.tidy and body == "z" and parts[-1:] == ["z"]:
                    parts[-1] = self.style.power("z", 2)
                elif not (self.tidy and body == "1"):
                    parts.append(_factor(body))
        return self.style.product(coefficient, parts) if coefficient else "0"

    def _fraction(self, top: str, bottom: Node) -> tuple[Number, list[str]]:
        """A fraction as the start of a product: its sign, and its factor unless that is a needless 1."""
        sign, body = ONE, LATEX.fraction(top, self.of(bottom))
        if _is_negated(body):
            sign, body = -ONE, body[1:]
        return sign, [] if self.tidy and body == "1" else [LATEX.factor(body)]


def _sum_times_one(factors: tuple[Node, ...]) -> Node | None:
    """The sum in a product whose other factors are all 1, which then needs no brackets."""
    varying = [factor for factor in factors if not is_constant(factor)]
    if len(varying) != 1 or varying[0].kind != "sum":
        return None
    return varying[0] if all(constant(factor) == 1 for factor in filter(is_constant, factors)) else None


def _decimal(value: Number) -> str:
    """A numeral with the decimal comma, if it has a finite expansion."""
    places = next((k for k in range(40) if 10**k % value.rational.q == 0), 0)
    if not places or value.sign < 0:
        return LATEX.number(value)
    digits = str((value * 10**places).rational.p).rjust(places + 1, "0")
    return f"{digits[:-places]}{{,}}{digits[-places:]}"


def _is_negated(body: str) -> bool:
    """Whether a minus sign applies to the whole of a printed formula."""
    return body.startswith("-") and not is_sum(body)


def _factor(body: str) -> str:
    return LATEX.bracket(body) if body.startswith("-") else LATEX.factor(body)
