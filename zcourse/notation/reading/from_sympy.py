"""Turn a SymPy expression into a tree of `Node`s, like the one that a text gives."""

from __future__ import annotations

from decimal import Decimal

from zcourse.engine.scalars.number import ONE, Number, as_number, fraction
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import ZCourseError
from zcourse.notation.reading.syntax import Kind, Node, check_index, difference, node

_NAMES = {"ImaginaryUnit": "j", "Pi": "pi", "Exp1": "e"}
_OPERATIONS: dict[str, Kind] = {"Add": "sum", "Mul": "product", "Pow": "power", "Equality": "equals"}
_CALLS = {"Abs": "abs", "binomial": "binom", "Max": "max", "Min": "min", "DiracDelta": "delta"}
_CALLS |= {name: name for name in ("sin", "cos", "tan", "sinh", "cosh", "exp", "log", "atan", "acos", "asin")}


def _number(value: Number) -> Node:
    return Node("number", (), value)


def parse(expr: sp.Basic) -> Node:
    """The tree of a whole expression, in which t is the index if nothing else is."""
    symbols = {str(symbol): symbol for symbol in expr.free_symbols}
    if "t" in symbols and not symbols.keys() & {"n", "k", "z"}:
        expr = expr.xreplace({symbols["t"]: sp.Symbol("n")})
    found = tree(expr)
    check_index(found)
    return found


def tree(expr: sp.Basic) -> Node:
    """The tree of an expression or of a piece of one."""
    name = type(expr).__name__
    if (expr.is_Rational or expr.is_Float or expr.is_Mul) and expr.could_extract_minus_sign():
        return node("negative", tree(-expr))
    if expr.is_Rational:
        whole = _number(Number(expr.p))
        return whole if expr.q == 1 else node("product", whole, node("reciprocal", _number(Number(expr.q))))
    if expr.is_Float:
        return _number(as_number(float(expr)) if expr._prec <= 53 else fraction(*Decimal(str(expr)).as_integer_ratio()))
    if name in _NAMES and expr.is_Atom:
        return Node("name", (), _NAMES[name])
    if expr.is_Symbol:
        return Node("name" if expr.name in ("n", "k", "z") else "parameter", (), expr.name)
    if name in _OPERATIONS:
        return node(_OPERATIONS[name], *map(tree, expr.args))
    return _function(name, expr)


def _function(name: str, expr: sp.Basic) -> Node:
    """The tree of a function applied to its arguments. `Heaviside(n)` is the step of the lessons, 1 at n = 0."""
    if name in _CALLS:
        return node("call", *map(tree, expr.args), value=_CALLS[name])
    if name == "Heaviside":
        step = node("call", tree(expr.args[0]), value="step")
        return difference(step, node("call", *step.args, value="delta")) if expr.args[1] == 0 else step
    if name == "KroneckerDelta":
        return node("call", tree(expr.args[0] - expr.args[1]), value="delta")
    if isinstance(expr, sp.core.function.AppliedUndef) and len(expr.args) == 1:
        known = {"u": "step", "delta": "delta"}.get(name)
        return node("call" if known else "signal", tree(expr.args[0]), value=known or name)
    if name == "Piecewise":
        return _piecewise(list(expr.args))
    raise ZCourseError(f"L'espressione SymPy contiene {name}, che non so leggere.")


def _piecewise(pieces: list[sp.Basic]) -> Node:
    """The first value where its condition holds, and the other pieces elsewhere."""
    if not pieces:
        return _number(Number(0))
    value, condition = pieces[0].args
    mask = _mask(condition)
    rest = node("product", difference(_number(ONE), mask), _piecewise(pieces[1:]))
    return node("sum", node("product", mask, tree(value)), rest)


def _mask(condition: sp.Basic) -> Node:
    """1 where the condition holds, and 0 elsewhere."""
    if condition is sp.true:
        return _number(ONE)
    if isinstance(condition, sp.And):
        return node("product", *map(_mask, condition.args))
    if isinstance(condition, sp.Eq):
        return tree(sp.KroneckerDelta(*condition.args))
    if isinstance(condition, sp.Ge | sp.Le | sp.Gt | sp.Lt):
        return tree(sp.Heaviside(condition.gts - condition.lts, int(isinstance(condition, sp.Ge | sp.Le))))
    raise ZCourseError(f"Non so leggere la condizione {condition}.")
