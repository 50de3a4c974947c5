"""`Style` builds a formula from its pieces, either as plain text or as LaTeX."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from flint import acb

from zcourse.engine.scalars.functions import plain_angle
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import modulus, parameter
from zcourse.engine.scalars.symbolic import sp
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.plain import plain_terms, with_comma

ROUNDED = "\ue000"
"""A private character that marks a rounded number, until the = before it has been turned into ≈."""
_LONGEST_EXACT = 5
_LARGEST_DENOMINATOR = 20


@lru_cache(maxsize=4096)
def printed(expr: sp.Expr, latex: bool) -> str:
    """Write a SymPy object; a complex number has its real part first."""
    from zcourse.notation.writing.printers import spelled

    if not isinstance(expr, sp.Expr):
        return str(sp.latex(expr)) if latex else str(expr)
    real, imag = expr.as_independent(sp.I, as_Add=True)
    if real != 0 and imag != 0:
        return Style.sum([printed(real, latex), printed(imag, latex)])
    return spelled(expr, latex)


def constant(value: Number, latex: bool) -> str:
    """Write a `Number` regardless of any form. SymPy is imported only if `plain_terms` cannot write it."""
    terms = plain_terms(value, latex)
    return Style.sum(terms) if terms else printed(value.expr, latex)


def named(letter: str, latex: bool) -> str:
    """Write a parameter's name: "alpha" is α."""
    return constant(parameter(letter), latex)


def _exact_decimal(top: int, bottom: int, most: int) -> str:
    """Write top/bottom, which is positive and not whole, as a decimal of at most `most` places; "" if it has more."""
    for places in range(1, most + 1):
        if 10**places % bottom == 0:
            whole, decimals = divmod(top * 10**places // bottom, 10**places)
            return f"{whole}.{str(decimals).zfill(places)}"
    return ""


def _split_sign(formula: str) -> tuple[str, str]:
    """Return the minus sign in front of a single term, or "", and the rest of the formula."""
    if formula.startswith("-") and not is_sum(formula):
        return "-", formula[1:]
    return "", formula


class Style:
    """Builds formulas piece by piece, as text or as LaTeX, in the form that a problem was posed in.

    A piece is a string, and "" is an absent one: `sum` and `product` pass over it. A style that `rounds` cuts the
    unwieldy numbers of a decimal problem short, and puts `ROUNDED` after each such number.
    """

    def __init__(self, latex: bool, form: Form | None = None, rounds: bool = False) -> None:
        self.latex, self.form, self.rounds = latex, form or Form(), rounds

    def posed(self, form: Form | None, rounds: bool = False) -> Style:
        """Return the style that writes the same markup in another form."""
        return Style(self.latex, form, rounds)

    def pick(self, text: str, latex: str) -> str:
        """Return `latex` if this style writes LaTeX, and `text` otherwise."""
        return latex if self.latex else text

    @property
    def _shortens(self) -> bool:
        """Whether unwieldy numbers are cut to a few decimals."""
        return self.rounds and self.form.decimal

    def number(self, value: Number) -> str:
        """Write a constant: as a fraction or a decimal, in polar or in Cartesian form, as the problem has them."""
        if value.is_rational:
            return self._rational(value)
        if value.is_symbolic:
            return constant(value, self.latex)
        if not value.is_real and self.form.polar and (angle := plain_angle(value)) is not None:
            return self.product(modulus(value), [self.exp(self._imaginary(angle))])
        if value.is_approximate and not self._shortens:
            return constant(value, self.latex) + (ROUNDED if self.rounds else "")
        if not value.is_real and self._is_cartesian(value):
            return self.sum([self.addend(value.real), self._imaginary(value.imag)])
        if self._shortens and (value.is_approximate or len(constant(value, False)) > _LONGEST_EXACT):
            return self._rounded(value)
        return constant(value, self.latex)

    def addend(self, value: Number) -> str:
        """Write a constant as a term of a sum: zero is left out."""
        return self.number(value) if value else ""

    def _is_cartesian(self, value: Number) -> bool:
        """Whether a complex number is written as its real part and then its imaginary part."""
        has_only_radicals = all(generator.kind == "root" for generator in value.generators)
        return self._shortens or (has_only_radicals and (self.form.decimal or self.latex))

    def _imaginary(self, size: Number) -> str:
        """Write j·size: as 2j or j/2 if `size` is that simple, and otherwise with the j in front."""
        sign, text = _split_sign(self.number(size))
        if self.latex and text.startswith(r"\frac{1}") and size.is_rational:
            return sign + text.replace("1", "j", 1)
        if text[0].isdigit() and size.is_rational and "/" not in text:
            return f"{sign}{'' if text == '1' else text}j"
        return sign + "j" + self.pick("·", r"\,") + self.factor(text)

    def _rational(self, value: Number) -> str:
        top, bottom = abs(value.rational.p), value.rational.q
        sign = "-" if value.sign < 0 else ""
        if bottom == 1:
            return f"{sign}{top}"
        # A long fraction that is a short decimal shows as one, whatever the form.
        if self.form.decimal or (bottom > 500 and bottom % 25 == 0):
            digits = _exact_decimal(top, bottom, 6 if self._shortens else 20)
            if digits:
                return sign + with_comma(digits, self.latex)
        if self._shortens and bottom > _LARGEST_DENOMINATOR:
            return self._rounded(value)
        return sign + self.pick(f"{top}/{bottom}", rf"\frac{{{top}}}{{{bottom}}}")

    def _rounded(self, value: Number) -> str:
        size = abs(float(value))
        if not 1e-6 < size < 1e12:
            return constant(Number(acb(value.ball.real)), self.latex) + ROUNDED
        # Four digits, and more where four would read as a whole number that it is not.
        places = max(0, 3 - math.floor(math.log10(size)))
        while places < 8 and size < 1000 and not round(size, places) % 1:
            places += 1
        return with_comma(f"{float(value):.{places}f}", self.latex) + ROUNDED

    def bracket(self, body: str) -> str:
        """Put round brackets round `body`; in LaTeX they stretch, if it may be tall."""
        return rf"\left({body}\right)" if self.latex and "\\" in body else f"({body})"

    def group(self, body: str) -> str:
        """Put outer brackets round `body`: square ones in LaTeX, round ones in text."""
        return self.pick(f"({body})", rf"\left[{body}\right]")

    def call(self, function: str, argument: str) -> str:
        """Write function(argument), for a function that LaTeX has a command for, such as cos."""
        return self.pick("", "\\") + function + self.bracket(argument)

    def exp(self, exponent: str) -> str:
        """Write e^exponent."""
        return self.pick(f"e^({exponent})", f"e^{{{exponent}}}")

    def factor(self, body: str) -> str:
        """Write `body` as a factor: in brackets, if it is a sum."""
        return self.bracket(body) if is_sum(body) else body

    def power(self, base: str, exponent: int | str) -> str:
        """Write base^exponent; "" if the exponent is 0."""
        if exponent in (0, 1):
            return base if exponent else ""
        if not re.fullmatch(r"\d+|\w\d*|\\[a-zA-Z]+(_\{\d+\})?", base) and not _is_bracketed(base):
            base = self.bracket(base)
        plain = re.fullmatch(r"-?\d+|n", str(exponent))
        return self.pick(f"{base}^{exponent}" if plain else f"{base}^({exponent})", f"{base}^{{{exponent}}}")

    def exponential(self, base: Number, exponent: str) -> str:
        """Write base^exponent as a factor of a product: a power of 1 is left out."""
        return self.power(self.number(base), exponent) if base != 1 else ""

    def fraction(self, top: str, bottom: str) -> str:
        """Write top/bottom, with the numerator's minus sign in front."""
        if bottom in ("", "1"):
            return top
        sign, top = _split_sign(top)
        if self.latex:
            return rf"{sign}\frac{{{unbracketed(top)}}}{{{unbracketed(bottom)}}}"
        is_atom = re.fullmatch(r"\w+|(\w|\([^()]*\))\^-?\d+", bottom) and not re.match(r"\d+\D", bottom)
        top = self.bracket(top) if re.fullmatch(r"\d+/\d+", top) else self.factor(top)
        return f"{sign}{top}/{bottom if is_atom or _is_bracketed(bottom) else self.bracket(bottom)}"

    def product(self, coefficient: Number, factors: Iterable[str]) -> str:
        """Write coefficient·factors, leaving out a coefficient of 1."""
        factors = list(filter(None, factors))
        if not factors:
            return self.number(coefficient)
        sign, size = _split_sign(self.number(coefficient))
        if size != "1":
            factors.insert(0, self.bracket(size) if "/" in size and not self.latex else self.factor(size))
        written = factors[0]
        for factor in factors[1:]:
            written += self._between(written, factor) + factor
        return sign + written

    def _between(self, left: str, right: str) -> str:
        """Return what separates two factors: a dot where they would run together, or else a space or nothing."""
        if re.search(r"\\sum\S*$", left):
            return " "
        if right[0].isdigit() or right.startswith(r"\frac") or (not self.latex and "/" in _outside(left)):
            return self.pick("·", r" \cdot ")
        if left.isdigit() and right[0] in "nz(":
            return ""
        return self.pick("" if left[-1] == ")" and right[0] == "(" else " ", r"\, ")

    @staticmethod
    def sum(terms: Iterable[str]) -> str:
        """Join terms by their signs; "0" if there are none."""
        first, *others = list(filter(None, terms)) or ["0"]
        return first + "".join(f" - {term[1:]}" if term.startswith("-") else f" + {term}" for term in others)

    def remark(self, text: str) -> str:
        """Write words to follow a formula. In text they are a comment, so that the formula still reads back."""
        return self.pick(f"  # {text}", rf"\quad \text{{({text})}}") if text else ""


def _outside(body: str) -> str:
    """Return `body` without its parts in round brackets or braces."""
    depth, kept = 0, ""
    for character in body:
        if character in "({":
            depth += 1
        elif character in ")}":
            depth -= 1
        elif not depth:
            kept += character
    return kept


def is_sum(body: str) -> bool:
    """Whether a printed formula has a + or - at its top level."""
    return bool(re.search(" [+-] ", _outside(body)))


def _is_bracketed(body: str) -> bool:
    """Whether one pair of round brackets encloses the whole of `body`."""
    return _outside(body) in ("", r"\left") and body.endswith(")") and _first_close(body) == len(body) - 1


def _first_close(body: str) -> int:
    """Return the position of the bracket that closes the first one opened, or -1."""
    depth = 0
    for at, character in enumerate(body):
        if character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
            if not depth:
                return at
    return -1


def unbracketed(body: str) -> str:
    """Remove the round brackets that enclose the whole of `body`, if there are any."""
    if not _is_bracketed(body):
        return body
    return body.removeprefix(r"\left")[1:-1].removesuffix(r"\right")


TEXT, LATEX = Style(latex=False), Style(latex=True)
