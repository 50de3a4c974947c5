"""Common constants, spelled exactly as SymPy's printers in `printers` spell them, but without importing SymPy."""

from __future__ import annotations

import math
import re
from decimal import ROUND_HALF_UP, Context

from zcourse.engine.scalars.addends import Addend, addends, lone_letter
from zcourse.engine.scalars.field import Generator
from zcourse.engine.scalars.number import Number

SHOWN_DIGITS = 6
GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "theta": "θ", "lambda": "λ", "rho": "ρ",
    "epsilon": "ε", "sigma": "σ", "tau": "τ", "phi": "φ", "omega": "ω", "Omega": "Ω",
}  # fmt: skip
_SHOWN_BITS = 23
_SHOWN = Context(prec=SHOWN_DIGITS, rounding=ROUND_HALF_UP)
_LETTER = re.compile(rf"([A-Za-z]|{'|'.join(GREEK)})(?:_?([0-9]+))?")


def with_comma(digits: str, latex: bool) -> str:
    """Replace the decimal point with the Italian comma."""
    return digits.replace(".", "{,}" if latex else ",")


def decimal(digits: str, latex: bool) -> str:
    """Rewrite a number such as 1.50000e-7 with a comma, and without its trailing zeros."""
    mantissa, _, exponent = digits.partition("e")
    mantissa = with_comma(mantissa.rstrip("0").rstrip("."), latex)
    if not exponent:
        return mantissa
    return mantissa + (rf" \cdot 10^{{{int(exponent)}}}" if latex else f"e{int(exponent)}")


def plain_terms(value: Number, latex: bool) -> list[str]:
    """Write the signed terms of a constant; return no terms if it takes SymPy to write it."""
    if value.is_symbolic and not _LETTER.fullmatch(lone_letter(value)):
        return []
    if not value.is_approximate:
        return [_addend(addend, latex) for addend in addends(value)]
    parts = (value.ball.real, ""), (value.ball.imag, " j" if latex else "·j")
    sizes = [(float(part), unit) for part, unit in parts if not part.contains(0)]
    if not all(1e-300 < abs(size) < 1e300 for size, _ in sizes):
        return []
    return [decimal(_float_digits(size), latex) + unit for size, unit in sizes] or ["0"]


def _float_digits(size: float) -> str:
    """Return the digits that a SymPy `Float` prints: it rounds first in binary, and then in decimal."""
    mantissa, exponent = math.frexp(size)
    short = _SHOWN.create_decimal_from_float(math.ldexp(round(mantissa * 2**_SHOWN_BITS), exponent - _SHOWN_BITS))
    return f"{short:.10f}" if -5 < short.adjusted() < SHOWN_DIGITS else f"{short:.{SHOWN_DIGITS}e}"


def _symbol(symbol: Generator, latex: bool) -> str:
    """Write an arctangent, π, or a parameter's letter with its subscript."""
    if symbol.kind == "angle":
        (slope,) = plain_terms(symbol.inner, latex)
        if "\\" in slope:
            return rf"\arctan{{\left({slope} \right)}}"
        return rf"\arctan({slope})" if latex else f"arctan({slope})"
    found = _LETTER.fullmatch(symbol.letter)
    if not found:
        return r"\pi" if latex else "π"
    name, digits = found.groups()
    if not latex:
        return GREEK.get(name, name) + symbol.letter.removeprefix(name)
    if name in GREEK:
        name = "\\" + name.replace("phi", "varphi")
    return f"{name}_{{{digits}}}" if digits else name


def _addend(addend: Addend, latex: bool) -> str:
    top, bottom = abs(addend.coefficient.p), addend.coefficient.q
    factors = [str(top)] if top != 1 or not addend.factors else []
    if addend.radicand > 1:
        factors.append(rf"\sqrt{{{addend.radicand}}}" if latex else f"√{addend.radicand}")
    if addend.is_imaginary:
        factors.append("j")
    if addend.symbol:
        factors.append(_symbol(addend.symbol, latex))
    body = (" " if latex else "·").join(factors)
    if bottom != 1:
        body = rf"\frac{{{body}}}{{{bottom}}}" if latex else f"{body}/{bottom}"
    return f"-{body}" if addend.coefficient < 0 else body
