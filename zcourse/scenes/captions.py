"""Numbers and formulas in captions: the notation's printer writes them, after a sign that is true of what is shown."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator

from zcourse.algebra.ratio import Ratio
from zcourse.numbers.functions import PI
from zcourse.numbers.number import ZERO, J, Number, as_number, fraction
from zcourse.scenes.layout import decimal, significant
from zcourse.writing.style import LATEX, Style
from zcourse.writing.values import formula, is_approximate

Value = Number | complex
_WHOLE_DIGITS = 5
_NOISE = 1e-12
_LONG = 36
_SIGNS = {True: "=", False: r"\approx"}
_CLAUSE = re.compile(r"(?<=\\quad )|(?<=\\qquad )")
_BREAKS = (
    re.compile(r"= |\\approx |\\;\\longleftrightarrow"),
    re.compile(r"(?<=[^=,] )(?<!\\approx )[+-] "),
    re.compile(r"\\, (?=\\cos|\\sin)"),
)
"""Where a formula may be cut, best first: before a relation, a term, a factor."""
_SHORT = 8
_LONG_BRACKET = re.compile(r"\\left\[((?:(?!\\left\[|\\right\]).){60,})\\right\]")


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
        real, imag = (as_number(significant(part, count)) for part in parts)
        return real + J * imag if imag else real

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


def stated(name: str, value: object, style: Style = LATEX) -> str:
    """`name = value` for a value of the engine, with ≈ if some number in it has no closed form."""
    inexact = is_approximate(value) or (
        isinstance(value, Ratio) and (value.num.is_approximate or value.den.is_approximate)
    )
    return f"{name} {_SIGNS[not inexact]} {formula(style, value)}"


def _is_closed(latex: str) -> bool:
    """Whether no group is left open. A bracket of fixed size opens none."""
    if latex.count(r"\left|") + latex.count(r"\left.") != latex.count(r"\right|"):
        return False
    text = re.sub(r"\\Big[\[\]]", "", latex)
    return sum(map(text.count, "([{")) == sum(map(text.count, ")]}"))


def _cut(latex: str, before: re.Pattern[str]) -> Iterator[str]:
    """The stretches between the matches that lie outside every group. A short one stays with the next."""
    start = 0
    for match in before.finditer(latex):
        head = latex[start : match.start()]
        if len(head) > _SHORT and _is_closed(head):
            yield head
            start = match.start()
    yield latex[start:]


def breakable(markdown: str) -> str:
    """The same text with each long formula in pieces, since a browser cannot wrap one."""

    def pieces(match: re.Match[str]) -> str:
        if len(match[1]) <= _LONG or r"\begin" in match[1]:
            return match[0]
        found = []
        for clause in _cut(_LONG_BRACKET.sub(r"\\Big[\1\\Big]", match[1]), _CLAUSE):
            parts = [clause]
            for before in _BREAKS:
                parts = [piece for part in parts for piece in (_cut(part, before) if len(part) > _LONG else [part])]
            # The empty group keeps the space round an operator that now comes first.
            found += [parts[0], *("{} " + piece for piece in parts[1:])]
        return "\N{ZERO WIDTH SPACE}".join(f"${piece.strip()}$" for piece in found if piece.strip())

    return re.sub(r"\$([^$]+)\$", pieces, markdown)
