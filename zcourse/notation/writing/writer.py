"""The one door from values to text and LaTeX."""

from __future__ import annotations

import cmath
from collections.abc import Mapping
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


def partial_fraction(style: Style, term: PartialFraction, delays: bool) -> str:
    """A·z/(z - p)^k or, with `delays`, A/(1 - p·z⁻¹)^k."""
    (below,) = ratio_text.factored(style, [(Poly([-term.pole, ONE]), term.order)], delays)
    top = [] if delays else ["z"]
    if any(sign in style.number(term.coefficient) for sign in (r"\frac", "/")):
        return style.product(term.coefficient, [style.fraction(style.product(ONE, top), below)])
    return style.fraction(style.product(term.coefficient, top), below)


def intervals(style: Style, value: Intervals) -> str:
    """0 < K < 1 oppure K > 2."""
    letter = named(value.letter, style.latex)
    if value.spans in ((), ((None, None),)):
        return formula(style, "ogni " if value.spans else "nessun ") + letter
    said = []
    for low, high in ([end if end is None else style.number(end) for end in span] for span in value.spans):
        said.append(
            f"{low} < {letter} < {high}" if low and high else f"{letter} > {low}" if low else f"{letter} < {high}"
        )
    return style.pick(" oppure ", r"\ \text{ oppure }\ ").join(said)


def formula(style: Style, value: object, delays: bool = False) -> str:
    """`value` alone, without remarks."""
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
        case Intervals():
            return intervals(style, value)
        case Network():
            return style.pick("; ", r";\qquad ").join(ratio_text.row(style, row) for row in value.rows)
        case Solutions():
            return style.pick("; ", r";\qquad ").join(
                f"{ratio_text.signal(style, name)}(n) = {formula(style, y)}" for name, y in value.items()
            )
        case Transform():
            return formula(style, value.ratio, delays) + style.pick(", ", r", \qquad ") + formula(style, value.roc)
        case Equation():
            return ratio_text.equation(style, value)
        case Expansion():
            direct = ratio_text.powers(style, value.powers.items()) if value.powers else ""
            return style.sum(
                [direct, *(partial_fraction(style, term, value.delays) for term in value.fractions if term.coefficient)]
            )
        case bool():
            return style.pick("{}", r"\text{{{}}}").format("sì" if value else "no")
        case str():
            return style.pick("{}", r"\text{{{}}}").format(value.translate(_TEXT_ONLY) if style.latex else value)
        case Mapping():
            times = style.pick(" (×{})", r"\ (\times {})")
            items = (
                formula(style, root) + (times.format(count) if count != 1 else "") for root, count in value.items()
            )
            return style.pick("; ", r";\quad ").join(items) or formula(style, "nessuno")
        case float() | complex() if cmath.isfinite(value):
            return constant(Number(acb(complex(value))), style.latex)
        case float() | complex():
            return printed(sp.Float(value.real) + sp.I * sp.Float(value.imag), style.latex)
        case list() | tuple():
            return style.pick("; ", r";\quad ").join(formula(style, item, delays) for item in value)
    if is_sympy(value):
        takes_a_form = is_sympy(value, "Expr") and _takes_a_form(style, value)
        return style.number(as_number(value)) if takes_a_form else printed(value, style.latex)
    if hasattr(value, "tolist"):
        return formula(style, value.tolist(), delays)
    return style.number(as_number(value))


def tex(value: object, delays: bool = False) -> str:
    """The LaTeX of a value."""
    return formula(LATEX, value, delays)


_TEXT_ONLY = str.maketrans(dict.fromkeys("\\{}$%&#_^~", " "))


def is_approximate(value: object) -> bool:
    """Whether the formula of `value` shows rounded numbers."""
    if isinstance(value, Transform):
        return value.ratio.num.is_approximate or value.ratio.den.is_approximate
    if is_sympy(value):
        return bool(value.has(sp.Float))
    return isinstance(value, float | complex) or bool(getattr(value, "is_approximate", False))


def _takes_a_form(style: Style, value: sp.Expr) -> bool:
    """Whether it is an exact number that we write otherwise than SymPy does."""
    is_exact = value.is_number and value.is_finite and not value.has(sp.Float)
    return bool(is_exact and (style.form.decimal or value.has(sp.I)))


def _is_unwieldy(style: Style, x: Sequence) -> bool:
    """Whether irrational coefficients make its formula too long to read, or to read back."""
    numbers = [c for modes in (x.left, x.right) for poly in modes.terms.values() for c in poly.coefficients]
    irrational = any(c.generators for c in numbers) and not any(c.is_symbolic for c in numbers)
    return irrational and len(formula(style, x)) > MAX_LENGTH


def _enclosed(x: Sequence) -> Sequence:
    def tail(modes: Modes) -> Modes:
        return Modes((base, Poly(Number(c.ball) for c in poly.coefficients)) for base, poly in modes.terms.items())

    return Sequence(x.middle, tail(x.left), x.stop, tail(x.right), x.start)


def written(style: Style, value: object, delays: bool | None = None) -> str:
    """`value` as its problem was posed, followed by what the reader must know about it."""
    style = style.posed(getattr(value, "form", None) or style.form, style.rounds)
    remarks = []
    if isinstance(value, Solution | Solutions) and value.at_rest:
        remarks.append("sistema inizialmente a riposo")
    if isinstance(value, Solution) and value.switched_on:
        remarks.append("ingresso acceso in n = 0")
    if isinstance(value, Undecided):
        remarks.append("ROC da scegliere")
    if style.form.assumed and isinstance(value, Sequence | Transform):
        remarks.append("se " + ", ".join(style.form.assumed))
    if isinstance(value, Sequence | Transform):
        if value.is_approximate:
            remarks.append("poli approssimati")
        elif isinstance(value, Sequence) and _is_unwieldy(style, value):
            remarks.append("valori approssimati: la forma esatta è troppo lunga")
            value = _enclosed(value)
        if isinstance(value, Sequence) and (assumed := conditions(value)):
            remarks.append("se " + ", ".join(f"{TEXT.number(a)} ≠ {TEXT.number(b)}" for a, b in assumed))
    body = formula(style, value, style.form.delays if delays is None else delays)
    return (body if isinstance(value, str) else style.form.lettered(body)) + style.remark("; ".join(remarks))


@dataclass(frozen=True, repr=False)
class Shown(Displayed):
    """Lines of `label = value`, for a notebook."""

    lines: tuple[tuple[str, object], ...]
    delays: bool | None = None

    def render(self, style: Style) -> str:
        """All the lines."""
        forms = (getattr(value, "form", None) or Form() for _, value in self.lines)
        style = style.posed(Form(decimal=any(form.decimal for form in forms)), rounds=True)
        rows = [_labelled(style, label, value, written(style, value, self.delays)) for label, value in self.lines]
        if len(rows) == 1 or not style.latex:
            return "\n".join(rows)
        return r"\begin{array}{l}" + r" \\[6pt] ".join(rf"\displaystyle {row}" for row in rows) + r"\end{array}"


def _labelled(style: Style, label: str, value: object, body: str) -> str:
    """A label such as X(z) or y_1(n) is a formula; anything else is words."""
    about, body = style.pick("≈ ", r"\approx ") * (ROUNDED in body), body.replace(ROUNDED, "")
    if label and (not any(a.isalpha() and b.isalpha() for a, b in pairwise(label)) or "\\" in label):
        return label + (style.pick(" ≈ ", r" \approx ") if about or is_approximate(value) else " = ") + body
    return (formula(style, f"{label}: ") if label else "") + about + body


@as_text.register
def _text(value: Displayed) -> str:
    return value.render(TEXT) if isinstance(value, Shown) else written(TEXT, value)


@as_latex.register
def _latex(value: Displayed) -> str:
    return (value if isinstance(value, Shown) else Shown((("", value),))).render(LATEX)
