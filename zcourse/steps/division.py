"""Long division, step by step, in either direction."""

from __future__ import annotations

from collections.abc import Iterator

from zcourse.algebra.number import ZERO, Number
from zcourse.algebra.transform import Transform
from zcourse.errors import ZCourseError
from zcourse.notation.style import LATEX
from zcourse.notation.write_ratio import powers
from zcourse.steps.model import Step, samples, tex

MAX_TERMS = 60
Terms = dict[int, Number]


def _direction(transform: Transform) -> int:
    """-1 to divide in falling powers of z, 1 in rising ones."""
    if transform.roc.floors and transform.roc.ceilings:
        raise ZCourseError(
            f"La ROC {transform.roc} è una corona: la sequenza è bilatera e una sola divisione lunga non basta. "
            "Separa prima i poli interni da quelli esterni con i fratti semplici."
        )
    return 1 if transform.roc.ceilings else -1


def _operands(transform: Transform) -> tuple[Terms, Terms]:
    """Dividend and divisor by power of z, scaled so that the divisor leads with a constant."""
    ratio = transform.ratio
    shift = -ratio.den.degree if _direction(transform) < 0 else -ratio.den.valuation
    num, den = ({k: c for k, c in enumerate(poly.coefficients, shift) if c} for poly in (ratio.num, ratio.den))
    return num, den


def _stages(transform: Transform, count: int) -> Iterator[tuple[int, Number, Terms]]:
    """Each term of the quotient, as power and coefficient, with the remainder that it leaves."""
    rest, divisor = _operands(transform)
    direction = _direction(transform)
    first = min(rest, key=lambda k: direction * k, default=0)
    for power in range(first, first + direction * count, direction):
        coefficient = rest.get(power, ZERO) / divisor[0]
        rest = rest | {power + k: rest.get(power + k, ZERO) - coefficient * c for k, c in divisor.items()}
        rest = {k: c for k, c in rest.items() if c}
        yield power, coefficient, rest


def long_division(transform: Transform, count: int) -> dict[int, Number]:
    """{n: x(n)} for the first `count` samples, in the order in which the division gives them."""
    return {-power: coefficient for power, coefficient, _ in _stages(transform, count)}


def division_steps(transform: Transform, count: int) -> Iterator[Step]:
    """The first `count` terms of the series."""
    if not 1 <= count <= MAX_TERMS:
        raise ZCourseError(f"I passaggi si possono mostrare per un numero di termini tra 1 e {MAX_TERMS}.")
    direction = _direction(transform)
    rest, divisor = _operands(transform)

    def written(terms: Terms) -> str:
        return powers(LATEX, sorted(terms.items(), key=lambda item: direction * item[0]))

    side, order = ("sinistra", "crescenti") if direction > 0 else ("destra", "decrescenti")
    text = (
        f"Con la ROC ${tex(transform.roc)}$ la sequenza è {side}: ordiniamo i due polinomi per potenze {order} di $z$."
    )
    yield Step(text, "X(z)", (LATEX.fraction(written(rest), written(divisor)),))
    quotient: Terms = {}
    for power, coefficient, remainder in _stages(transform, count):
        quotient[power] = coefficient
        if coefficient:
            term, product = (
                written({power: coefficient}),
                written({power + k: coefficient * c for k, c in divisor.items()}),
            )
            text = (
                f"Il primo termine del {'resto' if len(quotient) > 1 else 'dividendo'}, "
                f"${written({power: rest[power]})}$, "
                f"diviso per ${tex(divisor[0])}$ dà ${term}$. "
                f"Lo moltiplichiamo per il divisore e sottraiamo ${product}$."
            )
            left_over = LATEX.fraction(written(remainder), written(divisor)) if remainder else ""
            yield Step(text, "X(z)", (LATEX.sum([written(quotient), left_over]),))
        rest = remainder
    values = [c for _, c in sorted(quotient.items(), reverse=True)]
    zero = f"n > {-min(quotient)}" if direction > 0 else f"n < {-max(quotient)}"
    yield Step(
        f"Il coefficiente di $z^{{-n}}$ è $x(n)$, e per ${zero}$ i campioni sono nulli.",
        samples("x", -max(quotient), values),
    )
