"""Long division, in either direction, laid out as on paper."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.errors import ZCourseError
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import powers
from zcourse.notation.writing.style import LATEX, Style
from zcourse.steps import roc_reasons
from zcourse.steps.choice import Method
from zcourse.steps.factoring import cancelling, in_positive_powers
from zcourse.steps.pen import table
from zcourse.steps.problems import GivenTransform

MAX_TERMS = 60
Terms = dict[int, Number]


@dataclass(frozen=True)
class Stage:
    """One term of the quotient, coefficient·z^power: `rest` minus its `product` with the divisor is `remainder`."""

    power: int
    coefficient: Number
    rest: Terms
    product: Terms
    remainder: Terms


def _direction(transform: Transform) -> int:
    """-1 to divide in falling powers of z, 1 in rising ones."""
    if transform.roc.floors and transform.roc.ceilings:
        raise ZCourseError(
            f"La ROC {transform.roc} è una corona: la sequenza è bilatera e una sola divisione lunga non basta. "
            "Separa prima i poli interni da quelli esterni con i fratti semplici."
        )
    return 1 if transform.roc.ceilings else -1


def operands(transform: Transform) -> tuple[Terms, Terms]:
    """Dividend and divisor by power of z, scaled so that the divisor leads with a constant."""
    ratio = transform.ratio
    shift = -ratio.den.degree if _direction(transform) < 0 else -ratio.den.valuation
    num, den = ({k: c for k, c in enumerate(poly.coefficients, shift) if c} for poly in (ratio.num, ratio.den))
    return num, den


def stages(transform: Transform, count: int) -> Iterator[Stage]:
    """The first `count` terms of the quotient."""
    rest, divisor = operands(transform)
    direction = _direction(transform)
    first = min(rest, key=lambda k: direction * k, default=0)
    for power in range(first, first + direction * count, direction):
        coefficient = rest.get(power, ZERO) / divisor[0]
        product = {power + k: coefficient * c for k, c in divisor.items()}
        remainder = {k: c for k in rest | product if (c := rest.get(k, ZERO) - product.get(k, ZERO))}
        yield Stage(power, coefficient, rest, product, remainder)
        rest = remainder


def in_order(transform: Transform, terms: Terms, style: Style = LATEX) -> str:
    """A polynomial in LaTeX, with its powers in the order in which this division takes them."""
    return powers(style, sorted(terms.items(), key=lambda item: _direction(transform) * item[0]))


def long_division(transform: Transform, count: int) -> dict[int, Number]:
    """{n: x(n)} for the first `count` samples, in the order in which the division gives them."""
    return {-stage.power: stage.coefficient for stage in stages(transform, count)}


def _steps(problem: GivenTransform, count: int) -> Iterator[Step]:
    """The first `count` terms of the series."""
    if not 1 <= count <= MAX_TERMS:
        raise ZCourseError(f"I passaggi si possono mostrare per un numero di termini tra 1 e {MAX_TERMS}.")
    w, transform, name = problem.w, problem.transform, problem.name
    direction, written = _direction(transform), partial(in_order, transform, style=problem.w)
    if problem.X.whole.common:
        yield from in_positive_powers(w, problem.X)
        yield from cancelling(w, problem.X)
    yield from roc_reasons.choosing(problem)
    dividend, divisor = map(written, operands(transform))
    side, order = ("sinistra", "crescenti") if direction > 0 else ("destra", "decrescenti")
    text = f"Con la ROC ${w(transform.roc)}$ la sequenza è {side}: ordiniamo i due polinomi per potenze {order} di $z$."
    X = problem.X
    is_ready = X.form.delays and direction < 0 and X.lead == 1 and len(X.terms) == len(X.whole.below) == 1
    if is_ready and X.whole.below[0][1] == 1 and len(X.whole.above) <= 1 and not X.whole.common:
        yield w.step(text.replace("ordiniamo i due polinomi", "i due polinomi sono già ordinati"))
    else:
        yield w.step(text, problem.image, w.frac(dividend, divisor))
    found = list(stages(transform, count))
    rows = [
        [written(each.rest), written({each.power: each.coefficient}), written(each.product)]
        for each in found
        if each.coefficient
    ]
    rest, quotient = found[-1].remainder, {each.power: each.coefficient for each in found}
    text = (
        f"A ogni riga dividiamo il primo termine del resto per ${w(operands(transform)[1][0])}$, "
        "il primo del divisore; "
        "moltiplichiamo il risultato per tutto il divisore e sottraiamo."
    )
    cells = [[f"${cell}$" for cell in row] for row in rows] + [[f"${written(rest)}$", "", ""]]
    asks = [
        Question(f"Qual è il coefficiente di $z^{{{each.power}}}$ nel quoziente?", "number", each.coefficient)
        for each in found[:4]
    ]
    result = w.sum([written(quotient), w.frac(written(rest), divisor) if rest else ""])
    yield w.step(text + table([["Resto", "Quoziente", "Da sottrarre"], *cells]), problem.image, result, asks=asks)
    zero = rf"n \ge {1 - min(quotient)}" if direction > 0 else f"n < {-max(quotient)}"
    text = f"Il coefficiente di $z^{{-n}}$ nel quoziente è ${name}(n)$; per ${zero}$ i campioni sono nulli."
    yield w.step(text, w.samples(name, {-k: c for k, c in sorted(quotient.items(), reverse=True)}))


def _is_one_sided(problem: GivenTransform) -> bool:
    return not (problem.roc.floors and problem.roc.ceilings) and not problem.transform.is_fir


def first(count: int) -> Method[GivenTransform]:
    """The method, where these many samples are all that is asked."""
    return Method("division", "divisione lunga, per i primi campioni", 8, partial(_steps, count=count))


METHOD = replace(first(5), applies=_is_one_sided, on_request=True)
