"""The two ways to write a formula, plain text and LaTeX, behind one set of words."""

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
from zcourse.notation.writing.plain import plain_terms

ROUNDED = "\ue000"
_LONGEST_EXACT = 5
_LARGEST_DENOMINATOR = 20


@lru_cache(maxsize=4096)
def printed(expr: sp.Expr, latex: bool) -> str:
    """A number that is not rational; the real part comes first."""
    from zcourse.notation.writing.printers import spelled

    if not isinstance(expr, sp.Expr):
        return str(sp.latex(expr)) if latex else str(expr)
    real, imag = expr.as_independent(sp.I, as_Add=True)
    if real != 0 and imag != 0:
        return Style.sum([printed(real, latex), printed(imag, latex)])
    return spelled(expr, latex)


def constant(value: Number, latex: bool) -> str:
    """The same for a `Number`, which needs SymPy only if it is not an everyday one."""
    terms = plain_terms(value, latex)
    return Style.sum(terms) if terms else printed(value.expr, latex)


def named(letter: str, latex: bool) -> str:
    """A parameter."""
    return constant(parameter(letter), latex)


def _digits(value: Number, most: int) -> str:
    """The unsigned decimals of a rational number, if it has at most `most` of them; else ""."""
    p, q = abs(value.rational.p), value.rational.q
    places = next((k for k in range(1, most + 1) if 10**k % q == 0), 0) if q > 1 else 0
    digits = str(p * 10**places // q).rjust(places + 1, "0")
    return f"{digits[:-places]},{digits[-places:]}" if places else ""


class Style:
    """Builds formulas piece by piece, as text or as LaTeX, in the form that a problem was posed in.

    One that `rounds` cuts the unwieldy numbers of a decimal problem short, and puts `ROUNDED` after each such number.
    """

    def __init__(self, latex: bool, form: Form | None = None, rounds: bool = False) -> None:
        self.latex, self.form, self.rounds = latex, form or Form(), rounds

    def posed(self, form: Form | None, rounds: bool = False) -> Style:
        """This style, in another form."""
        return Style(self.latex, form, rounds)

    def pick(self, text: str, latex: str) -> str:
        """The spelling of this style."""
        return latex if self.latex else text

    def number(self, value: Number) -> str:
        """A constant."""
        if value.is_rational:
            return self._rational(value)
        form = self.form
        if value.is_symbolic:
            return constant(value, self.latex)
        if not value.is_real and form.polar and (angle := plain_angle(value)) is not None:
            turn = self.pick("e^({})", "e^{{{}}}").format(self._imaginary(angle))
            return self.product(modulus(value), [turn])
        if value.is_approximate and not (form.decimal and self.rounds):
            return constant(value, self.latex) + ROUNDED * self.rounds
        is_plain = all(each.kind == "root" for each in value.generators)
        if not value.is_real and ((form.decimal and (is_plain or self.rounds)) or (is_plain and self.latex)):
            return self.sum([self.number(value.real) if value.real else "", self._imaginary(value.imag)])
        if form.decimal and self.rounds and (value.is_approximate or len(constant(value, False)) > _LONGEST_EXACT):
            return self._rounded(value)
        return constant(value, self.latex)

    def _imaginary(self, size: Number) -> str:
        """j·size, with the j in front."""
        text = self.number(size)
        sign, text = ("-", text[1:]) if text.startswith("-") and not is_sum(text) else ("", text)
        if self.latex and text.startswith(r"\frac{1}") and size.is_rational:
            return sign + text.replace("1", "j", 1)
        if text[0].isdigit() and size.is_rational and "/" not in text:
            return f"{sign}{'' if text == '1' else text}j"
        return sign + "j" + self.pick("·", r"\,") + self.factor(text)

    def _rational(self, value: Number) -> str:
        top, bottom, sign = abs(value.rational.p), value.rational.q, "-" * (value.sign < 0)
        if bottom == 1:
            return f"{sign}{top}"
        # A long fraction that is a short decimal shows as one, whatever the form.
        most = (6 if self.rounds else 20) if self.form.decimal else 20 * (bottom > 500 and bottom % 25 == 0)
        if digits := _digits(value, most):
            return sign + self.pick(digits, digits.replace(",", "{,}"))
        if self.form.decimal and self.rounds and bottom > _LARGEST_DENOMINATOR:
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
        text = f"{float(value):.{places}f}"
        return text.replace(".", self.pick(",", "{,}")) + ROUNDED

    def bracket(self, body: str) -> str:
        """(body)."""
        return rf"\left({body}\right)" if self.latex and "\\" in body else f"({body})"

    def factor(self, body: str) -> str:
        """`body`, bracketed if it is a sum."""
        return self.bracket(body) if is_sum(body) else body

    def power(self, base: str, exponent: int | str) -> str:
        """base^exponent."""
        if exponent in (0, 1):
            return base if exponent else ""
        if not re.fullmatch(r"\d+|\w\d*|\\[a-zA-Z]+(_\{\d+\})?", base) and not _is_bracketed(base):
            base = self.bracket(base)
        plain = re.fullmatch(r"-?\d+|n", str(exponent))
        return self.pick(f"{base}^{exponent}" if plain else f"{base}^({exponent})", f"{base}^{{{exponent}}}")

    def fraction(self, top: str, bottom: str) -> str:
        """top/bottom."""
        if bottom in ("", "1"):
            return top
        sign = ""
        if top.startswith("-") and not is_sum(top):
            sign, top = "-", top[1:]
        if self.latex:
            top, bottom = (unbracketed(part) for part in (top, bottom))
            return rf"{sign}\frac{{{top}}}{{{bottom}}}"
        whole = re.fullmatch(r"\w+|(\w|\([^()]*\))\^-?\d+", bottom) and not re.match(r"\d+\D", bottom)
        top = self.bracket(top) if re.fullmatch(r"\d+/\d+", top) else self.factor(top)
        return f"{sign}{top}/{bottom if whole or _is_bracketed(bottom) else self.bracket(bottom)}"

    def product(self, coefficient: Number, factors: Iterable[str]) -> str:
        """coefficient·factors, leaving out a coefficient of 1."""
        rest = [factor for factor in factors if factor]
        lead = self.number(coefficient)
        if not rest:
            return lead
        sign = ""
        if lead.startswith("-") and not is_sum(lead):
            sign, lead = "-", lead[1:]
        parts = [] if lead == "1" else [self.bracket(lead) if "/" in lead and not self.latex else self.factor(lead)]
        out = ""
        for part in [*parts, *rest]:
            if re.search(r"\\sum\S*$", out):
                out += " "
            elif out and (part[0].isdigit() or part.startswith(r"\frac") or (not self.latex and "/" in _outside(out))):
                out += self.pick("·", r" \cdot ")
            elif out and not (out.isdigit() and part[0] in "nz("):
                out += self.pick("" if out[-1] == ")" and part[0] == "(" else " ", r"\, ")
            out += part
        return sign + out

    @staticmethod
    def sum(terms: Iterable[str]) -> str:
        """The terms, joined by their signs."""
        out = ""
        for term in filter(None, terms):
            out += term if not out else f" - {term[1:]}" if term.startswith("-") else f" + {term}"
        return out or "0"

    def remark(self, text: str) -> str:
        """Words after a formula, which reading passes over."""
        return self.pick(f"  # {text}", rf"\quad \text{{({text})}}") if text else ""


def _outside(body: str) -> str:
    """What is left of `body` without its bracketed parts."""
    depth, kept = 0, []
    for character in body:
        depth += (character in "({") - (character in ")}")
        if not depth and character not in ")}":
            kept.append(character)
    return "".join(kept)


def is_sum(body: str) -> bool:
    """Whether a printed formula has a + or - at its top level."""
    return bool(re.search(" [+-] ", _outside(body)))


def _is_bracketed(body: str) -> bool:
    return _outside(body) in ("", r"\left") and body.endswith(")") and _first_close(body) == len(body) - 1


def _first_close(body: str) -> int:
    depth = 0
    for at, character in enumerate(body):
        depth += (character == "(") - (character == ")")
        if character == ")" and not depth:
            return at
    return -1


def unbracketed(body: str) -> str:
    """`body` without the brackets round the whole of it."""
    if not _is_bracketed(body):
        return body
    return body.removeprefix(r"\left")[1:-1].removesuffix(r"\right")


TEXT, LATEX = Style(latex=False), Style(latex=True)
