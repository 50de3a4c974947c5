"""Numbers and formulas for captions, after = if they are shown in full and after ≈ if they are rounded."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Mapping

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.functions import PI
from zcourse.engine.scalars.number import ZERO, J, Number, as_number, fraction
from zcourse.notation.writing.style import LATEX, Style
from zcourse.notation.writing.writer import formula, is_approximate
from zcourse.widgets.layout import decimal, significant

Value = Number | complex
_WHOLE_DIGITS = 5
_NOISE = 1e-12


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
    """Whether `shown` equals `value`: exactly for a `Number`, and up to rounding noise for a float."""
    if isinstance(value, Number):
        return value == shown
    return cmath.isclose(value, complex(shown), rel_tol=_NOISE, abs_tol=0 if shown else _NOISE)


def rounded(value: Value, digits: int = 3) -> Number:
    """The number that a caption shows: all of `value` if that is short, or else its first `digits` digits."""
    point = complex(value)
    parts = [0.0 if abs(part) < _NOISE * abs(point) else part for part in (point.real, point.imag)]

    def cut(count: int) -> Number:
        real = as_number(significant(parts[0], count))
        return real + J * as_number(significant(parts[1], count)) if parts[1] else real

    whole = cut(max(digits, _WHOLE_DIGITS))
    return whole if _is_shown_whole(value, whole) else cut(digits)


def rounded_angle(radians: float) -> Number:
    """An angle as a caption shows it: exact if it is a multiple of π/12, and otherwise rounded."""
    twelfths = round(radians * 12 / math.pi)
    if abs(radians - twelfths * math.pi / 12) > _NOISE:
        return rounded(radians)
    return PI * fraction(twelfths, 12) if twelfths else ZERO


def digits_beside_one(modulus: float) -> int:
    """Enough digits that a modulus close to 1 does not read as 1."""
    gap = abs(modulus - 1)
    return max(3, 1 - math.floor(math.log10(gap))) if gap > _NOISE else 3


def sign(*pairs: tuple[Value, Number]) -> str:
    """= or ≈ in LaTeX: = only if, in each pair (value, number shown), the number is the whole value."""
    return "=" if all(_is_shown_whole(value, shown) for value, shown in pairs) else r"\approx"


def measured(name: str, value: Value, digits: int = 3) -> str:
    """`name = value` or `name ≈ value`, in LaTeX and in decimals."""
    shown = rounded(value, digits)
    return f"{name} {sign((value, shown))} {DECIMAL.number(shown)}"


def measured_angle(name: str, radians: float) -> str:
    """`name = angle` or `name ≈ angle` in LaTeX, as a fraction of π if it is a multiple of π/12."""
    shown = rounded_angle(radians)
    return f"{name} {sign((radians, shown))} {DECIMAL.number(shown)}"


def in_a_row(formulas: Iterable[str]) -> str:
    """Several LaTeX formulas as one line of a caption."""
    return "$" + r";\quad ".join(formulas) + "$"


def labelled(name: str, value: Value) -> str:
    """`name = value` or `name ≈ value` in plain text, for a title or a legend."""
    shown = rounded(value)
    return f"{name} {'=' if _is_shown_whole(value, shown) else '≈'} {plain(shown)}"


def about(value: Value, digits: int = 3) -> str:
    """A number within a sentence, after "circa" if it is rounded."""
    shown = rounded(value, digits)
    return ("" if _is_shown_whole(value, shown) else "circa ") + plain(shown)


def plain(value: Number) -> str:
    """A number in plain Unicode and in decimals, for a label inside a panel."""
    return DECIMAL_TEXT.number(value).replace("-", "−")


def roots_in_words(system: Ratio) -> str:
    """The poles and zeros of `system` in an Italian sentence, as the alternative text of their map."""

    def listed(roots: Mapping[Number, int]) -> str:
        named = (f"{plain(root)} (di ordine {count})" if count > 1 else plain(root) for root, count in roots.items())
        return "; ".join(named) or "nessuno"

    return f"poli: {listed(system.poles)}, e zeri: {listed(system.zeros)}"


def stated(name: str, value: object, style: Style = LATEX) -> str:
    """`name = value` for a value of the engine, with ≈ if some number in it has no closed form."""
    inexact = is_approximate(value) or (
        isinstance(value, Ratio) and (value.num.is_approximate or value.den.is_approximate)
    )
    relation = r"\approx" if inexact else "="
    return f"{name} {relation} {formula(style, value)}"
