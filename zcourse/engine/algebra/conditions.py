"""The conditions on the parameters under which a formula holds, such as a ≠ b for aⁿ/(a - b)."""

from itertools import combinations

from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ZERO, Number


def conditions(x: Sequence) -> list[tuple[Number, Number]]:
    """Pairs of values that must differ for the formula of `x` to hold: no denominator may vanish."""
    terms = [*x.right.terms.items(), *x.left.terms.items()]
    numbers = [*(c for _, poly in terms for c in poly.coefficients), *x.middle.values()]
    divisors = [
        Number(c.quotient.field.quotient(c.quotient.den, c.quotient.field.one)) for c in numbers if c.is_symbolic
    ]
    bases = [base for base, _ in terms]
    found = [(base, ZERO) for base in x.left.terms if base.is_symbolic]
    for a, b in combinations([*bases, ZERO], 2):
        if (a, b) not in found and _vanishes_with_any(a - b, divisors):
            found.append((a, b) if a.is_symbolic else (b, a))
    return found


def _vanishes_with_any(difference: Number, divisors: list[Number]) -> bool:
    """Whether some value of the parameters makes `difference` zero, and one of `divisors` with it."""
    if not difference.is_symbolic:
        return False
    exact = difference.quotient
    top = Number(exact.field.quotient(exact.num, exact.field.one))
    only_exponentials = all(g.kind in ("phase", "exp") for g in difference.generators if g.symbolic)
    if not top.is_symbolic or (len(exact.num) == 1 and (only_exponentials or top.mentions("phase"))):
        return False
    rests = (divisor / top for divisor in divisors if divisor.is_symbolic)
    return any(not rest.generators or rest.quotient.den.total_degree() < exact.num.total_degree() for rest in rests)
