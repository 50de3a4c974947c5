"""A formula in LaTeX with the shape in which it was typed."""

from __future__ import annotations

from zcourse.engine.scalars.number import ONE, ZERO, Number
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
    if tidy and node.kind != "equals" and is_constant(node):
        return style.number(constant(node))
    match node.kind:
        case "number":
            return _decimal(node.value)
        case "name":
            return r"\pi" if node.value == "pi" else str(node.value)
        case "parameter":
            return style.number(constant(node))
        case "negative":
            body = echo(node.args[0], tidy, style)
            if tidy and (body == "0" or (body.startswith("-") and not is_sum(body))):
                return body.removeprefix("-")
            return f"-{_factor(body)}"
        case "sum":
            terms = [echo(arg, tidy, style) for arg in node.args]
            constants = [at for at, arg in enumerate(node.args) if tidy and is_constant(arg)]
            for at in constants[::-1] if len(constants) > 1 else ():
                whole = sum((constant(node.args[each]) for each in constants), ZERO)
                terms[at] = style.number(whole) if at == constants[0] else ""
            return LATEX.sum(term for term in terms if not (tidy and term == "0"))
        case "product" | "reciprocal":
            return _product(node.args if node.kind == "product" else (node,), tidy, style)
        case "power":
            return _power(node, tidy, style)
        case "list":
            return marked_list(LATEX, [echo(arg, tidy, style) for arg in node.args], -node.value)
        case "equals":
            return " = ".join(echo(arg, tidy, style) for arg in node.args)
    arguments = [echo(arg, tidy, style) for arg in node.args]
    if node.kind == "call" and node.value in _SHAPES:
        return _SHAPES[node.value].format(*(map(LATEX.factor, arguments) if node.value == "mod" else arguments))
    name = signal(style, node.value) if node.kind == "signal" else _FUNCTIONS.get(node.value, f"\\{node.value}")
    return f"{name}{LATEX.bracket('; '.join(arguments))}"


def _decimal(value: Number) -> str:
    places = next((k for k in range(40) if 10**k % value.rational.q == 0), 0)
    if not places or value.sign < 0:
        return LATEX.number(value)
    digits = str((value * 10**places).rational.p).rjust(places + 1, "0")
    return f"{digits[:-places]}{{,}}{digits[-places:]}"


def _factor(body: str) -> str:
    return LATEX.bracket(body) if body.startswith("-") else LATEX.factor(body)


def _power(node: Node, tidy: bool, style: Style) -> str:
    base, exponent = node.args
    if exponent.kind == "reciprocal" and exponent.args[0].value == 2:
        return rf"\sqrt{{{echo(base, tidy, style)}}}"
    below, above = echo(base, tidy, style), echo(exponent, tidy, style)
    if tidy and (above in ("0", "1") or below == "1"):
        return below if above == "1" else "1"
    return LATEX.power(below, above)


def _product(factors: tuple[Node, ...], tidy: bool, style: Style) -> str:
    """Each division takes what stands before it as its numerator."""
    varying = [factor for factor in factors if not is_constant(factor)]
    if (
        tidy
        and len(varying) == 1
        and varying[0].kind == "sum"
        and all(constant(f) == 1 for f in factors if f is not varying[0])
    ):
        return echo(varying[0], tidy, style)
    coefficient, parts = ONE, list[str]()
    for factor in factors:
        if tidy and is_constant(factor):
            coefficient *= constant(factor)
        elif factor.kind == "reciprocal":
            top = style.product(coefficient, parts)
            coefficient, parts = ONE, [LATEX.fraction(top, echo(factor.args[0], tidy, style))]
            if parts[0].startswith("-") and not is_sum(parts[0]):
                coefficient, parts = -ONE, [parts[0][1:]]
            parts = [] if tidy and parts == ["1"] else [LATEX.factor(parts[0])]
        elif (body := echo(factor, tidy, style)) != "1" or not tidy:
            negated = not parts and body.startswith("-") and not is_sum(body)
            coefficient *= -1 if negated else 1
            # A factor that tidying has left as a lone power of z joins the one before it.
            if tidy and body == "z" and parts[-1:] == ["z"]:
                parts[-1] = style.power("z", 2)
            else:
                parts.append(body[1:] if negated else _factor(body))
    return style.product(coefficient, parts) if coefficient else "0"
