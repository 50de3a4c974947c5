"""Long division, step by step, in either direction."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from zcourse.algebra.transform import Transform
from zcourse.errors import ZCourseError
from zcourse.numbers.number import ZERO, Number
from zcourse.steps.model import Step, samples, tex
from zcourse.writing.ratios import powers
from zcourse.writing.style import LATEX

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


def in_order(transform: Transform, terms: Terms) -> str:
    """A polynomial in LaTeX, with its powers in the order in which this division takes them."""
    return powers(LATEX, sorted(terms.items(), key=lambda item: _direction(transform) * item[0]))


def long_division(transform: Transform, count: int) -> dict[int, Number]:
    """{n: x(n)} for the first `count` samples, in the order in which the division gives them."""
    return {-stage.power: stage.coefficient for stage in stages(transform, count)}


def division_steps(transform: Transform, count: int) -> Iterator[Step]:
    """The first `count` terms of the series."""
    if not 1 <= count <= MAX_TERMS:
        raise ZCourseError(f"I passaggi si possono mostrare per un numero di termini tra 1 e {MAX_TERMS}.")
    direction = _direction(transform)
    dividend, divisor = operands(transform)
    written = partial(in_order, transform)
    side, order = ("sinistra", "crescenti") if direction > 0 else ("destra", "decrescenti")
    text = (
        f"Con la ROC ${tex(transform.roc)}$ la sequenza è {side}: ordiniamo i due polinomi per potenze {order} di $z$."
    )
    yield Step(text, "X(z)", (LATEX.fraction(written(dividend), written(divisor)),))
    quotient: Terms = {}
    for stage in stages(transform, count):
        quotient[stage.power] = stage.coefficient
        if stage.coefficient:
            text = (
                f"Il primo termine del {'resto' if len(quotient) > 1 else 'dividendo'}, "
                f"${written({stage.power: stage.rest[stage.power]})}$, "
                f"diviso per ${tex(divisor[0])}$ dà ${written({stage.power: stage.coefficient})}$. "
                f"Lo moltiplichiamo per il divisore e sottraiamo ${written(stage.product)}$."
            )
            left_over = LATEX.fraction(written(stage.remainder), written(divisor)) if stage.remainder else ""
            yield Step(text, "X(z)", (LATEX.sum([written(quotient), left_over]),))
    values = [c for _, c in sorted(quotient.items(), reverse=True)]
    zero = f"n > {-min(quotient)}" if direction > 0 else f"n < {-max(quotient)}"
    yield Step(
        f"Il coefficiente di $z^{{-n}}$ è $x(n)$, e per ${zero}$ i campioni sono nulli.",
        samples("x", -max(quotient), values),
    )
