"""Transforms: making them, taking them apart, inverting them."""

from __future__ import annotations

from collections import Counter

from zcourse.api.arguments import (
    Numbers,
    ROCLike,
    SequenceLike,
    SystemLike,
    TransformLike,
)
from zcourse.engine.algebra.expansion import Expansion, expand, uses_delays
from zcourse.engine.algebra.factored import real_factors
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.ratio import Ratio, linear_factors
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.roc import possible_rocs as rings_of
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform, Undecided
from zcourse.engine.scalars.limits import check_degree
from zcourse.engine.scalars.number import Scalar, as_index, as_number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.symbolic import sp
from zcourse.notation.reading.posed import assumptions, form_of, posed_ratio
from zcourse.notation.reading.reader import (
    divided,
    is_equation,
    on_region,
    read_formula,
    read_numbers,
    read_ratio,
    read_roots,
    read_sequence,
    read_system,
    read_transform,
    split,
)
from zcourse.notation.writing.form import Form

_MAX_KEPT = 12
"""`from_zpk` prints its result with the factors given, up to this many distinct roots."""


def ztransform(x: SequenceLike, unilateral: bool = False) -> Transform:
    """X(z) = Σ x(n)·z⁻ⁿ with its ROC; the `unilateral` sum runs over n ≥ 0."""
    read = read_sequence(x)
    return forward(read if unilateral in (False, None) else read.causal_part()).posed(form_of(x))


def rational(X: TransformLike, roc: ROCLike | None = None) -> Transform:
    """A transform, from a formula in z and its ROC. With no ROC and a choice of them, it has only its formula."""
    ratio, form = read_ratio(X), posed_ratio(X).form
    has_own_roc = isinstance(X, Transform) and not isinstance(X, Undecided)
    is_roc_known = roc is not None or split(X)[1] or is_equation(X) or has_own_roc
    if not is_roc_known and ratio.den.degree > ratio.den.valuation:
        return Undecided(ratio).posed(form)
    transform = read_transform(X, roc)
    return transform.posed(form | assumptions(X, roc, transform.roc))


def inverse(X: TransformLike, roc: ROCLike | None = None) -> Sequence:
    """The sequence whose transform is X(z) on that ROC."""
    transform = read_transform(X, roc)
    return invert(transform).posed(form_of(X) | assumptions(X, roc, transform.roc))


def poles(X: SystemLike) -> dict[sp.Expr, int]:
    """The finite poles and their multiplicities, of a formula, of equations or of a sequence."""
    return Undecided(read_formula(X)).posed(form_of(X)).poles


def zeros(X: SystemLike) -> dict[sp.Expr, int]:
    """The finite zeros and their multiplicities."""
    return Undecided(read_formula(X)).posed(form_of(X)).zeros


def quotient(Y: SystemLike, X: SystemLike, roc: ROCLike | None = None) -> Transform:
    """Y(z)/X(z), of transforms or of sequences; `roc` chooses where several rings fit."""
    return divided(read_system(Y), read_system(X), roc).posed(form_of(Y, X))


def possible_rocs(X: TransformLike) -> list[ROC]:
    """Every ROC that the formula can have, from the innermost out."""
    form = form_of(X)
    return [ring.posed(form) for ring in rings_of(read_ratio(X))]


def partial_fractions(X: TransformLike, convention: str = "z") -> Expansion:
    """X(z) as a sum of terms A·z/(z - p)^k or, with "z^-1", A/(1 - p·z⁻¹)^k."""
    return expand(read_ratio(X), uses_delays(convention)).posed(form_of(X))


def long_division(X: TransformLike, roc: ROCLike | None = None, terms: int = 5) -> dict[int, sp.Expr]:
    """{n: x(n)} for the first samples of a one-sided sequence, in the order that the division gives them."""
    from zcourse.steps import division

    count = as_index(terms, "Il numero di termini")
    check_degree(count, "Il numero di termini")
    return {n: value.expr for n, value in division.long_division(read_transform(X, roc), count).items()}


def from_ba(b: Numbers, a: Numbers = 1, roc: ROCLike = "causale") -> Transform:
    """A transform from SciPy's coefficients of powers of z⁻¹."""
    form = form_of(b, a) | Form(delays=True)
    return on_region(Ratio.in_delays(Poly(read_numbers(b)), Poly(read_numbers(a))), roc).posed(form)


def from_zpk(zeros: Numbers, poles: Numbers, gain: Scalar = 1, roc: ROCLike = "causale") -> Transform:
    """gain·Π(z - zero)/Π(z - pole), as in SciPy."""
    above, below = Counter(read_roots(zeros)), Counter(read_roots(poles))
    above, below = above - below, below - above
    num = Poly.from_roots(above) * as_number(gain)
    ratio = Ratio(num, Poly.from_roots(below), linear_factors(above), linear_factors(below))
    given = real_factors({root: 1 for root in (*below, *above) if root}) if len(above | below) <= _MAX_KEPT else ()
    return on_region(ratio, roc).posed(form_of(zeros, poles, gain) | Form(factors=tuple(poly for poly, _ in given)))
