"""Long division, in either direction, laid out as on paper."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.errors import ZCourseError
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import powers
from zcourse.notation.writing.style import LATEX, Style
from zcourse.steps import roc_reasons
from zcourse.steps.choice import Method
from zcourse.steps.factoring import simplify
from zcourse.steps.pen import in_dollars, table
from zcourse.steps.problems import GivenTransform

MAX_TERMS = 60
Terms = dict[int, Number]
"""A sum of powers of z: the coefficient of each power."""


@dataclass(frozen=True)
class Stage:
    """One row of a division. It gives the term coefficient·z^power, and `rest` - `product` = `remainder`."""

    power: int
    coefficient: Number
    rest: Terms
    product: Terms
    remainder: Terms


def _direction(transform: Transform) -> int:
    """Return -1 if the ROC calls for a division in falling powers of z, and 1 for rising ones."""
    if transform.roc.floors and transform.roc.ceilings:
        raise ZCourseError(
            f"La ROC {transform.roc} è una corona: la sequenza è bilatera e una sola divisione lunga non basta. "
            "Separa prima i poli interni da quelli esterni con i fratti semplici."
        )
    return 1 if transform.roc.ceilings else -1


def operands(transform: Transform) -> tuple[Terms, Terms]:
    """Return dividend and divisor, scaled so that the divisor leads with a constant."""
    ratio = transform.ratio
    shift = -ratio.den.degree if _direction(transform) < 0 else -ratio.den.valuation
    num, den = ({k: c for k, c in enumerate(poly.coefficients, shift) if c} for poly in (ratio.num, ratio.den))
    return num, den


def stages(transform: Transform, count: int) -> Iterator[Stage]:
    """Yield the first `count` rows of the division."""
    rest, divisor = operands(transform)
    direction = _direction(transform)
    first = min(rest, key=lambda k: direction * k, default=0)
    for power in range(first, first + direction * count, direction):
        coefficient = rest.get(power, ZERO) / divisor[0]
        product = {power + k: coefficient * c for k, c in divisor.items()}
        difference = {k: rest.get(k, ZERO) - product.get(k, ZERO) for k in rest | product}
        remainder = {k: c for k, c in difference.items() if c}
        yield Stage(power, coefficient, rest, product, remainder)
        rest = remainder


def in_order(transform: Transform, terms: Terms, style: Style = LATEX) -> str:
    """Write a polynomial, with its powers in the order in which the division of `transform` takes them."""
    return powers(style, sorted(terms.items(), key=lambda item: _direction(transform) * item[0]))


def long_division(transform: Transform, count: int) -> dict[int, Number]:
    """Return {n: x(n)} for the first `count` samples, in the order in which the division gives them."""
    return {-stage.power: stage.coefficient for stage in stages(transform, count)}


def _is_given_in_order(X: PosedRatio) -> bool:
    """Whether X was given as one polynomial in z⁻¹ over another that begins with 1, with nothing to cancel."""
    is_one_fraction = len(X.terms) == len(X.whole.below) == 1 and X.whole.below[0][1] == 1
    return is_one_fraction and len(X.whole.above) <= 1 and X.form.delays and X.lead == 1 and not X.whole.common


def _rows(problem: GivenTransform, found: list[Stage]) -> Step:
    """Lay out the rows of the division in a table."""
    w, (_, divisor) = problem.w, operands(problem.transform)
    written, rest = partial(in_order, problem.transform, style=w), found[-1].remainder
    rows = [[row.rest, {row.power: row.coefficient}, row.product] for row in found if row.coefficient]
    cells = [in_dollars(map(written, row)) for row in [*rows, [rest]]]
    text = (
        f"A ogni riga dividiamo il primo termine del resto per ${w(divisor[0])}$, il primo del divisore; "
        "moltiplichiamo il risultato per tutto il divisore e sottraiamo."
    )
    asks = [
        Question(f"Qual è il coefficiente di $z^{{{row.power}}}$ nel quoziente?", "number", row.coefficient)
        for row in found[:4]
    ]
    quotient = written({row.power: row.coefficient for row in found})
    result = w.sum([quotient, w.frac(written(rest), written(divisor)) if rest else ""])
    return w.step(text + table([["Resto", "Quoziente", "Da sottrarre"], *cells]), problem.image, result, asks=asks)


def _by_division(problem: GivenTransform, count: int) -> Iterator[Step]:
    """Find the first `count` samples by long division."""
    if not 1 <= count <= MAX_TERMS:
        raise ZCourseError(f"I passaggi si possono mostrare per un numero di termini tra 1 e {MAX_TERMS}.")
    w, transform, name = problem.w, problem.transform, problem.name
    is_left = _direction(transform) > 0
    yield from simplify(w, problem.X)
    yield from roc_reasons.choose_roc(problem)
    side, order = ("sinistra", "crescenti") if is_left else ("destra", "decrescenti")
    reason = f"Con la ROC ${w(transform.roc)}$ la sequenza è {side}:"
    if not is_left and _is_given_in_order(problem.X):
        yield w.step(f"{reason} i due polinomi sono già ordinati per potenze decrescenti di $z$.")
    else:
        ordered = w.frac(*(in_order(transform, terms, w) for terms in operands(transform)))
        yield w.step(f"{reason} ordiniamo i due polinomi per potenze {order} di $z$.", problem.image, ordered)
    found = list(stages(transform, count))
    yield _rows(problem, found)
    samples = dict(sorted((-row.power, row.coefficient) for row in found))
    zero = rf"n \ge {max(samples) + 1}" if is_left else f"n < {min(samples)}"
    text = f"Il coefficiente di $z^{{-n}}$ nel quoziente è ${name}(n)$; per ${zero}$ i campioni sono nulli."
    yield w.step(text, w.samples(name, samples))


def _is_one_sided(problem: GivenTransform) -> bool:
    return not (problem.roc.floors and problem.roc.ceilings) and not problem.transform.is_fir


def first(count: int) -> Method[GivenTransform]:
    """Return the method that finds the first `count` samples, for a task that asks for no more."""
    return Method("division", "divisione lunga, per i primi campioni", 8, partial(_by_division, count=count))


METHOD = replace(first(5), applies=_is_one_sided, on_request=True)
