"""Writing any value as text or LaTeX: `formula` gives it bare, and `written` adds its remarks."""

from __future__ import annotations

import cmath
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from flint import acb

from zcourse.engine.algebra.conditions import conditions
from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.expansion import Expansion, PartialFraction
from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.network import Network, Solutions
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.recurrence import Solution
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform, Undecided
from zcourse.engine.scalars.hooks import Displayed, as_latex, as_text
from zcourse.engine.scalars.inequalities import Intervals
from zcourse.engine.scalars.limits import MAX_LENGTH
from zcourse.engine.scalars.number import ONE, Number, as_number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.symbolic import is_sympy, sp
from zcourse.notation.writing import ratio_text
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.sequence_text import sequence
from zcourse.notation.writing.style import LATEX, ROUNDED, TEXT, Style, constant, named, printed

_TEXT_ONLY = str.maketrans(dict.fromkeys("\\{}$%&#_^~", " "))


def partial_fraction(style: Style, term: PartialFraction, delays: bool) -> str:
    """Write A·z/(z - p)^k or, with `delays`, A/(1 - p·z⁻¹)^k."""
    (below,) = ratio_text.factored(style, [(Poly([-term.pole, ONE]), term.order)], delays)
    top = [] if delays else ["z"]
    if any(sign in style.number(term.coefficient) for sign in (r"\frac", "/")):
        return style.product(term.coefficient, [style.fraction(style.product(ONE, top), below)])
    return style.fraction(style.product(term.coefficient, top), below)


def _expansion(style: Style, value: Expansion) -> str:
    direct = ratio_text.powers(style, value.powers.items()) if value.powers else ""
    fractions = (partial_fraction(style, term, value.delays) for term in value.fractions if term.coefficient)
    return style.sum([direct, *fractions])


def _intervals(style: Style, value: Intervals) -> str:
    """Write the values of a parameter, as in "0 < K < 1 oppure K > 2"."""
    letter = named(value.letter, style.latex)
    if value.spans in ((), ((None, None),)):
        return _words(style, "ogni " if value.spans else "nessun ") + letter
    bounds = (["" if end is None else style.number(end) for end in span] for span in value.spans)
    inequalities = (ratio_text.between(low, letter, high) for low, high in bounds)
    return style.pick(" oppure ", r"\ \text{ oppure }\ ").join(inequalities)


def _words(style: Style, text: str) -> str:
    """Write plain words; in LaTeX, without the characters that have a meaning there."""
    return style.pick(text, rf"\text{{{text.translate(_TEXT_ONLY)}}}")


def _roots(style: Style, roots: Mapping[object, int]) -> str:
    """Write roots with their multiplicities."""
    times = style.pick(" (×{})", r"\ (\times {})")
    items = (formula(style, root) + (times.format(count) if count != 1 else "") for root, count in roots.items())
    return style.pick("; ", r";\quad ").join(items) or _words(style, "nessuno")


def formula(style: Style, value: object, delays: bool = False) -> str:
    """Write `value` alone, without remarks; with `delays`, a function of z is in powers of z⁻¹."""
    match value:
        case Number():
            return style.number(value)
        case Sequence():
            return sequence(style, value)
        case Ratio():
            return ratio_text.ratio_formula(style, value, delays)
        case ROC():
            return ratio_text.region(style, value)
        case Undecided():
            return formula(style, value.ratio, delays)
        case Transform():
            return formula(style, value.ratio, delays) + style.pick(", ", r", \qquad ") + formula(style, value.roc)
        case Intervals():
            return _intervals(style, value)
        case Expansion():
            return _expansion(style, value)
        case Equation():
            return ratio_text.equation(style, value)
        case Network():
            return style.pick("; ", r";\qquad ").join(ratio_text.network_equation(style, row) for row in value.rows)
        case Solutions():
            return style.pick("; ", r";\qquad ").join(
                f"{ratio_text.signal(style, name)}(n) = {formula(style, y)}" for name, y in value.items()
            )
    return _foreign_formula(style, value, delays)


def _foreign_formula(style: Style, value: object, delays: bool) -> str:
    """Write a value that is not the engine's: one of Python, SymPy or NumPy."""
    match value:
        case bool():
            return _words(style, "sì" if value else "no")
        case str():
            return _words(style, value)
        case Mapping():
            return _roots(style, value)
        case float() | complex() if cmath.isfinite(value):
            return constant(Number(acb(complex(value))), style.latex)
        case float() | complex():
            return printed(sp.Float(value.real) + sp.I * sp.Float(value.imag), style.latex)
        case list() | tuple():
            return style.pick("; ", r";\quad ").join(formula(style, item, delays) for item in value)
    if is_sympy(value) and not (is_sympy(value, "Expr") and _takes_a_form(style, value)):
        return printed(value, style.latex)
    if hasattr(value, "tolist"):
        return formula(style, value.tolist(), delays)
    return style.number(as_number(value))


def tex(value: object, delays: bool = False) -> str:
    """Write the LaTeX of a value, without remarks and regardless of its form."""
    return formula(LATEX, value, delays)


def is_approximate(value: object) -> bool:
    """Whether the formula of `value` shows rounded numbers."""
    if isinstance(value, Transform):
        return value.ratio.num.is_approximate or value.ratio.den.is_approximate
    if is_sympy(value):
        return bool(value.has(sp.Float))
    return isinstance(value, float | complex) or bool(getattr(value, "is_approximate", False))


def _takes_a_form(style: Style, value: sp.Expr) -> bool:
    """Whether a SymPy expression is an exact number that this style writes otherwise than SymPy does."""
    is_exact = value.is_number and value.is_finite and not value.has(sp.Float)
    return bool(is_exact and (style.form.decimal or value.has(sp.I)))


def _is_unwieldy(style: Style, x: Sequence) -> bool:
    """Whether irrational coefficients make the formula of `x` too long to read, or to read back."""
    numbers = [c for modes in (x.left, x.right) for poly in modes.terms.values() for c in poly.coefficients]
    irrational = any(c.generators for c in numbers) and not any(c.is_symbolic for c in numbers)
    return irrational and len(formula(style, x)) > MAX_LENGTH


def _approximated(x: Sequence) -> Sequence:
    """Return `x` with approximate numbers for the coefficients of its tails."""

    def tail(modes: Modes) -> Modes:
        return Modes((base, Poly(Number(c.ball) for c in poly.coefficients)) for base, poly in modes.terms.items())

    return Sequence(x.middle, tail(x.left), x.stop, tail(x.right), x.start)


def _choices_made(value: object) -> Iterator[str]:
    """Yield a remark for each thing that the problem of `value` left open."""
    if isinstance(value, Solution | Solutions) and value.at_rest:
        yield "sistema inizialmente a riposo"
    if isinstance(value, Solution) and value.switched_on:
        yield "ingresso acceso in n = 0"
    if isinstance(value, Undecided):
        yield "ROC da scegliere"


def written(style: Style, value: object, delays: bool | None = None) -> str:
    """Write `value` in the form of its problem, followed by remarks on what was assumed or approximated."""
    style = style.posed(getattr(value, "form", None) or style.form, style.rounds)
    remarks = list(_choices_made(value))
    if isinstance(value, Sequence | Transform):
        if style.form.assumed:
            remarks.append("se " + ", ".join(style.form.assumed))
        if value.is_approximate:
            remarks.append("poli approssimati")
        elif isinstance(value, Sequence) and _is_unwieldy(style, value):
            remarks.append("valori approssimati: la forma esatta è troppo lunga")
            value = _approximated(value)
    if isinstance(value, Sequence) and (distinct := conditions(value)):
        remarks.append("se " + ", ".join(f"{TEXT.number(a)} ≠ {TEXT.number(b)}" for a, b in distinct))
    body = formula(style, value, style.form.delays if delays is None else delays)
    if not isinstance(value, str):
        body = style.form.lettered(body)
    return body + style.remark("; ".join(remarks))


@dataclass(frozen=True, repr=False)
class Shown(Displayed):
    """Lines of `label = value`, for a notebook."""

    lines: tuple[tuple[str, object], ...]
    delays: bool | None = None

    def render(self, style: Style) -> str:
        """Write all the lines; if any value was posed in decimals, so are those with no form of their own."""
        forms = (getattr(value, "form", None) or Form() for _, value in self.lines)
        style = style.posed(Form(decimal=any(form.decimal for form in forms)), rounds=True)
        rows = [_labelled(style, label, value, written(style, value, self.delays)) for label, value in self.lines]
        if len(rows) == 1 or not style.latex:
            return "\n".join(rows)
        return r"\begin{array}{l}" + r" \\[6pt] ".join(rf"\displaystyle {row}" for row in rows) + r"\end{array}"


def _labelled(style: Style, label: str, value: object, body: str) -> str:
    """Put a label before a written value: with = or ≈ if it is a formula, such as X(z), and with a colon if words."""
    is_rounded, body = ROUNDED in body, body.replace(ROUNDED, "")
    has_word = any(a.isalpha() and b.isalpha() for a, b in pairwise(label))
    if label and (not has_word or "\\" in label):
        return label + (style.pick(" ≈ ", r" \approx ") if is_rounded or is_approximate(value) else " = ") + body
    if is_rounded:
        body = style.pick("≈ ", r"\approx ") + body
    return _words(style, f"{label}: ") + body if label else body


@as_text.register
def _text(value: Displayed) -> str:
    return value.render(TEXT) if isinstance(value, Shown) else written(TEXT, value)


@as_latex.register
def _latex(value: Displayed) -> str:
    return (value if isinstance(value, Shown) else Shown((("", value),))).render(LATEX)
