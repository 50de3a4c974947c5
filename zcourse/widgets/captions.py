"""Numbers and formulas in captions: the notation's printer writes them, after a sign that is true of what is shown."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.functions import PI
from zcourse.engine.scalars.number import ZERO, J, Number, as_number, fraction
from zcourse.notation.writing.style import LATEX, Style
from zcourse.notation.writing.writer import formula, is_approximate
from zcourse.widgets.layout import decimal, significant

Value = Number | complex
_WHOLE_DIGITS = 5
_NOISE = 1e-12
_SIGNS = {True: "=", False: r"\approx"}


class _Decimals(Style):
    """Writes 4/5 as 0,8. It never rounds: 1/3 stays a fraction."""

    def number(self, value: Number) -> str:
        if value.is_rational and value.bits < 1000:
            for digits in range(6, 16):
                if as_number(float(f"{float(value):.{digits}g}")) == value:
                    return decimal(float(value), digits, self.latex).replace("−", "-")
        if not value.is_real and value.real.is_rational and value.imag.is_rational:
            return self.sum([self.number(value.real) if value.real else "", self.product(value.imag, ["j"])])
        return super().number(value)


DECIMAL, DECIMAL_TEXT = _Decimals(latex=True), _Decimals(latex=False)


def _is_shown_whole(value: Value, shown: Number) -> bool:
    """A float is believed up to its rounding noise."""
    if isinstance(value, Number):
        return value == shown
    return cmath.isclose(value, complex(shown), rel_tol=_NOISE, abs_tol=0 if shown else _NOISE)


def rounded(value: Value, digits: int = 3) -> Number:
    """The number that a caption shows: all of `value` if that is short, or else its first `digits` digits."""
    point = complex(value)
    parts = [part * (abs(part) > _NOISE * abs(point)) for part in (point.real, point.imag)]

    def cut(count: int) -> Number:
        real = as_number(significant(parts[0], count))
        return real + J * as_number(significant(parts[1], count)) if parts[1] else real

    whole = cut(max(digits, _WHOLE_DIGITS))
    return whole if _is_shown_whole(value, whole) else cut(digits)


def rounded_angle(radians: float) -> Number:
    """A multiple of π/12 as such, and any other angle rounded."""
    twelfths = round(radians * 12 / math.pi)
    if abs(radians - twelfths * math.pi / 12) > _NOISE:
        return rounded(radians)
    return PI * fraction(twelfths, 12) if twelfths else ZERO


def digits_beside_one(modulus: float) -> int:
    """Enough digits that a modulus close to 1 does not read as 1."""
    gap = abs(modulus - 1)
    return max(3, 1 - math.floor(math.log10(gap))) if gap > _NOISE else 3


def sign(*pairs: tuple[Value, Number]) -> str:
    """= or ≈, before a formula that shows the second of each pair in place of the first."""
    return _SIGNS[all(_is_shown_whole(*pair) for pair in pairs)]


def measured(name: str, value: Value, digits: int = 3) -> str:
    """`name = value` or `name ≈ value`, in LaTeX and in decimals."""
    shown = rounded(value, digits)
    return f"{name} {sign((value, shown))} {DECIMAL.number(shown)}"


def measured_angle(name: str, radians: float) -> str:
    """The same for an angle, which may show as a multiple of π."""
    shown = rounded_angle(radians)
    return f"{name} {sign((radians, shown))} {DECIMAL.number(shown)}"


def labelled(name: str, value: Value) -> str:
    """`name = value` or `name ≈ value` in plain text, for a title or a legend."""
    shown = rounded(value)
    return f"{name} {'=' if _is_shown_whole(value, shown) else '≈'} {plain(shown)}"


def about(value: Value, digits: int = 3) -> str:
    """A number within a sentence, after "circa" if it is rounded."""
    shown = rounded(value, digits)
    return ("" if _is_shown_whole(value, shown) else "circa ") + plain(shown)


def plain(value: Number) -> str:
    """A number inside a panel."""
    return DECIMAL_TEXT.number(value).replace("-", "−")


def roots_in_words(system: Ratio) -> str:
    """Its poles and zeros, for who cannot see their map."""

    def listed(roots: Mapping[Number, int]) -> str:
        return "; ".join(plain(root) + f" (di ordine {count})" * (count > 1) for root, count in roots.items())

    return f"poli: {listed(system.poles) or 'nessuno'}, e zeri: {listed(system.zeros) or 'nessuno'}"


def stated(name: str, value: object, style: Style = LATEX) -> str:
    """`name = value` for a value of the engine, with ≈ if some number in it has no closed form."""
    inexact = is_approximate(value) or (
        isinstance(value, Ratio) and (value.num.is_approximate or value.den.is_approximate)
    )
    return f"{name} {_SIGNS[not inexact]} {formula(style, value)}"
