"""From a sequence to its transform."""

from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.poly import UNIT, Poly
from zcourse.engine.scalars.radicals import modulus


def forward(x: Sequence) -> Transform:
    """X(z) = Σ x(n)·z⁻ⁿ, converging outside the right tail's bases and inside the left tail's."""
    ring = ROC.between(map(modulus, x.right.terms), map(modulus, x.left.terms))
    return Transform.on(x.ratio or formula(x), ring)


def formula(x: Sequence) -> Ratio:
    """The closed form of the series. A left tail sums to minus the right tail with the same formula."""
    span = x.start - x.stop
    right_num, right_den = _tail(x.right, x.start)
    left_num, left_den = _tail(x.left, x.stop)
    middle = Poly(x.middle.get(x.start - power, ZERO) for power in range(span + 1))
    den = right_den * left_den
    num = right_num * left_den - (left_num * right_den).shifted(span) + middle * den
    # So far the sum is z^(-start)·num/den, and only roots at the origin can be shared.
    origin = num.valuation - x.start if num else 0
    poles = {base: poly.degree + 1 for modes in (x.left, x.right) for base, poly in modes.terms.items()}
    if origin < 0:
        poles[ZERO] = -origin
    return Ratio.with_poles(num.shifted(max(origin, 0) - num.valuation), den.shifted(max(-origin, 0)), poles)


def _tail(modes: Modes, first: int) -> tuple[Poly, Poly]:
    """Numerator and denominator of Σ modes(first + m)·z^(-m), over m ≥ 0."""
    num, den = Poly(), UNIT
    # Conjugates follow each other, so that the running sum is real at every second turn.
    for base, poly in sorted(modes.terms.items(), key=lambda item: (item[0].generic().real, abs(item[0].generic()))):
        order = poly.degree + 1
        factor = Poly([-base, ONE]) ** order
        head = Poly(poly(Number(index)) * base**index for index in range(first, first + order))
        product = head * factor.reversed()
        num = num * factor + Poly([ZERO, *(product[order - 1 - k] for k in range(order))]) * den
        den *= factor
    return num, den
