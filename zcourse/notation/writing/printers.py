"""SymPy's printers, with the course's spellings. Importing this module imports SymPy."""

from __future__ import annotations

import math
import re

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from zcourse.notation.writing.plain import GREEK, SHOWN_DIGITS, decimal


class _TextPrinter(StrPrinter):  # type: ignore[misc]
    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return "j"

    def _print_Pi(self, _: sp.Expr) -> str:
        return "π"

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "e"

    def _print_Abs(self, expr: sp.Expr) -> str:
        return f"|{self._print(expr.args[0])}|"

    def _print_Symbol(self, expr: sp.Expr) -> str:
        return re.sub("[A-Za-z]+", lambda word: GREEK.get(word[0], word[0]), expr.name)

    def _print_Float(self, expr: sp.Expr) -> str:
        return decimal(str(sp.Float(expr, SHOWN_DIGITS)), latex=False)


class _LatexPrinter(LatexPrinter):  # type: ignore[misc]
    def _print_Mul(self, expr: sp.Expr) -> str:
        """Keep the root of a fraction under one sign, and a decaying exponential out of the denominator."""
        order = math.lcm(*(int(factor.exp.q) for factor in expr.args if factor.is_Pow and factor.exp.is_Rational))
        if order > 2 and expr.is_number and expr.is_positive and (expr**order).is_Rational:
            return rf"\sqrt[{order}]{{{self._print(expr**order)}}}"
        rest, decay = expr.as_independent(sp.exp, as_Add=False)
        is_decay = isinstance(decay, sp.exp) and decay.args[0].is_number and decay.args[0].is_negative
        if not is_decay or rest.is_Add:
            return str(super()._print_Mul(expr))
        return ("-" if rest == -1 else self._print(rest) + " ") + str(self._print(decay))

    def _print_Float(self, expr: sp.Expr) -> str:
        return decimal(str(sp.Float(expr, SHOWN_DIGITS)), latex=True)


def spelled(expr: sp.Expr, latex: bool) -> str:
    """Print a SymPy expression with the course's spellings, with its terms in SymPy's own order."""
    if latex:
        settings = {"imaginary_unit": "j", "inv_trig_style": "full", "ln_notation": True}
        text = re.sub("^- ", "-", str(_LatexPrinter(settings).doprint(expr))).replace(r"\phi", r"\varphi")
        return re.sub(r"\{\\left\(([\w ]+?) \\right\)\}", r"(\1)", text)
    text = str(_TextPrinter().doprint(expr)).replace("**", "^").replace("*", "·").replace("atan(", "arctan(")
    return re.sub(r"sqrt\((\d+)\)", r"√\1", text).replace("sqrt", "√").replace("log(", "ln(")
