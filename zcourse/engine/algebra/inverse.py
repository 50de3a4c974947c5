"""From a transform to its sequence, by residues."""

from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.sequence import Sequence, laurent_samples, left_samples
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.poly import UNIT, Poly
from zcourse.engine.scalars.radicals import modulus


def principal_parts(ratio: Ratio) -> dict[Number, list[Number]]:
    """For each pole p ≠ 0, the coefficients of 1/(z - p), 1/(z - p)², … in X(z)/z."""
    den = ratio.den.shifted(1)
    parts: dict[Number, list[Number]] = {}
    for pole, count in ratio.poles.items():
        if not pole:
            continue
        mirror = parts.get(pole.conjugate()) if not pole.is_real and ratio.is_real else None
        if mirror:
            parts[pole] = [c.conjugate() for c in mirror]
        else:
            parts[pole] = ratio.num.taylor(pole, 0, count).series(_cofactor(ratio, den, pole), count)[::-1]
    return parts


def _cofactor(ratio: Ratio, den: Poly, pole: Number) -> Poly:
    """The first Taylor coefficients of den/(z - pole)^m about the pole."""
    count = ratio.poles[pole]
    if pole.is_approximate and count == 1:
        # A product of distances loses no digits, where the expanded derivative can lose them all.
        product = pole.ball
        for other, times in ratio.poles.items():
            if other is not pole:
                product *= (pole.ball - other.ball) ** times
        return Poly([Number(product)])
    return den.taylor(pole, count, count)


def mode_polynomial(pole: Number, coefficients: list[Number]) -> Poly:
    """The factor of pⁿ in Σ A_k·C(n, k)·p^(n-k), the sequence of Σ A_k·z/(z - p)^(k+1)."""
    total, binomial = Poly(), UNIT
    for k, coefficient in enumerate(coefficients):
        if k:
            binomial = binomial * Poly([Number(1 - k), Number(1)]) * Number(k).reciprocal()
        total += binomial * (coefficient * pole**-k)
    return total


def invert(transform: Transform) -> Sequence:
    """x(n): poles inside the ring run to the right, and those outside to the left with a minus sign."""
    ratio, roc = transform.ratio, transform.roc
    inside, outside = [], []
    for pole, coefficients in principal_parts(ratio).items():
        poly = mode_polynomial(pole, coefficients)
        if not roc.ceilings or roc.surrounds(modulus(pole)):
            inside.append((pole, poly))
        else:
            outside.append((pole, -poly))
    right, left = Modes(inside), Modes(outside)
    # The origin has no residue from `start` on, and infinity has none before `stop`.
    stop, start = -ratio.excess, ratio.den.valuation - ratio.num.valuation + 1
    if start <= stop:
        stop = start = max(start, min(stop, 0))
        middle = []
    elif not right:
        middle = left_samples(ratio, stop, start)
    else:
        middle = [value + left(index) for index, value in enumerate(laurent_samples(ratio, stop, start), stop)]
    x = Sequence(dict(enumerate(middle, stop)), left, stop, right, start)
    x.ratio = ratio
    return x
