"""What a result with parameters takes for granted."""

from itertools import combinations

from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ZERO, Number


def conditions(x: Sequence) -> list[tuple[Number, Number]]:
    """Pairs of values that must differ for the formula of `x` to hold: no denominator may vanish."""
    terms = [*x.right.terms.items(), *x.left.terms.items()]
    numbers = [*(c for _, poly in terms for c in poly.coefficients), *x.middle.values()]
    divisors = [Number(c.raw.field.quotient(c.raw.den, c.raw.field.one)) for c in numbers if c.is_symbolic]
    bases = [base for base, _ in terms]
    pairs = [(a, b) for a, b in combinations([*bases, ZERO], 2) if (a - b).is_symbolic]
    found = [(base, ZERO) for base in x.left.terms if base.is_symbolic]
    for a, b in pairs:
        used = {each for each in (a - b).generators if each.symbolic and each.kind not in ("phase", "exp")}
        if (a, b) not in found and any(_shares_a_factor(a - b, divisor, bool(used)) for divisor in divisors):
            found.append((a, b) if a.is_symbolic else (b, a))
    return found


def _shares_a_factor(difference: Number, divisor: Number, can_vanish: bool) -> bool:
    if not divisor.is_symbolic or (len(difference.raw.num) == 1 and not can_vanish):
        return False
    top = Number(difference.raw.field.quotient(difference.raw.num, difference.raw.field.one))
    if not top.is_symbolic or (len(top.raw.num) == 1 and any(each.kind == "phase" for each in top.generators)):
        return False
    rest = divisor / top
    return not rest.generators or bool(rest.raw.den.total_degree() < top.raw.num.total_degree())
