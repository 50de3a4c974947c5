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
    """Return the Z-transform of a sequence: X(z) = Σ x(n)·z⁻ⁿ, with its region of convergence.

    Parameters
    ----------
    x : SequenceLike
        A `Sequence`, a formula in n (text or SymPy), or a list of the samples from n = 0 on.
    unilateral : bool, default False
        Whether to sum over n ≥ 0 only.

    Returns
    -------
    Transform
        The rational function in lowest terms, and its ROC.

    Raises
    ------
    NoTransformError
        If the series converges for no z, as that of 2ⁿ does.

    Examples
    --------
    >>> zc.ztransform("(1/2)^n u(n) - 2^n u(-n-1)")
    2z (z - 5/4)/((z - 1/2)(z - 2)), 1/2 < |z| < 2
    >>> zc.ztransform("u(n+1)", unilateral=True)
    z/(z - 1), |z| > 1
    >>> zc.ztransform("r^n cos(ω0 n) u(n)")
    z (z - r·cos(ω0))/(z^2 - 2·r·cos(ω0) z + r^2), |z| > |r|
    """
    read = read_sequence(x)
    return forward(read if unilateral in (False, None) else read.causal_part()).posed(form_of(x))


def rational(X: TransformLike, roc: ROCLike | None = None) -> Transform:
    """Make a transform from a formula in z and its region of convergence.

    Parameters
    ----------
    X : TransformLike
        A `Transform`, a formula in z (text or SymPy), or difference equations, which stand for their H(z).
    roc : ROCLike, optional
        A `ROC`, an inequality such as "1/2 < |z| < 2", a radius inside the ring, or one of "causale", "anticausale" and
        "stabile". It may also follow the formula in the same text.

    Returns
    -------
    Transform
        If no ROC is given and several are possible, it has its formula, poles and zeros, and refuses whatever needs the
        ROC.

    Examples
    --------
    >>> zc.rational((zc.z + 1) / (zc.z - 0.9), roc="causale")
    (z + 1)/(z - 0,9), |z| > 0,9
    >>> zc.rational("z/(z - 2), |z| < 2").is_stable
    True
    >>> zc.rational("z/(z - 2)")
    z/(z - 2)  # ROC da scegliere
    """
    ratio, form = read_ratio(X), posed_ratio(X).form
    has_own_roc = isinstance(X, Transform) and not isinstance(X, Undecided)
    is_roc_known = roc is not None or split(X)[1] or is_equation(X) or has_own_roc
    if not is_roc_known and ratio.den.degree > ratio.den.valuation:
        return Undecided(ratio).posed(form)
    transform = read_transform(X, roc)
    return transform.posed(form | assumptions(X, roc, transform.roc))


def inverse(X: TransformLike, roc: ROCLike | None = None) -> Sequence:
    """Return the sequence x(n) whose Z-transform is X(z) on a region of convergence.

    The poles inside the ring give terms that run to the right, and those outside it terms that run to the left.

    Parameters
    ----------
    X : TransformLike
        A `Transform`, a formula in z (text or SymPy), or difference equations, which stand for their causal H(z). The
        ROC may follow the formula in the same text: "z/(z-2), |z|<2".
    roc : ROCLike, optional
        An inequality such as "1/2 < |z| < 2", which selects the whole ring that it lies in; a radius inside the ring,
        such as 1; a `ROC`, as `possible_rocs` gives; or a word: "causale" for the outermost ring, "anticausale" for the
        innermost, "stabile" for the one that holds the unit circle. It may be left out if X carries its own, or if only
        one is possible.

    Returns
    -------
    Sequence
        The exact sequence. If a pole has no closed form, it `is_approximate`.

    Raises
    ------
    ZCourseError
        If the ROC is missing, or holds a pole. The message lists the possible ones.

    Examples
    --------
    >>> zc.inverse("(z+2)/(2z^2-7z+3)", roc="1/2 < |z| < 3")
    -(1/2)^n u(n-1) - 3^(n-1) u(-n)
    >>> zc.inverse("(1+z^-1)/(1-z^-1+0,5z^-2)", "causale")
    (√2/2)^n (cos((π/4) n) + 3 sin((π/4) n)) u(n)
    >>> zc.inverse("z/(z-2)", roc=1)[-3:1]
    [-1/8, -1/4, -1/2, 0]
    """
    transform = read_transform(X, roc)
    return invert(transform).posed(form_of(X) | assumptions(X, roc, transform.roc))


def poles(X: SystemLike) -> dict[sp.Expr, int]:
    """Return the finite poles of X(z), once common factors have cancelled.

    Parameters
    ----------
    X : SystemLike
        A formula in z, a `Transform`, difference equations or a sequence. No ROC is needed.

    Returns
    -------
    dict
        {pole: multiplicity}, by rising modulus. The poles are SymPy numbers.

    Examples
    --------
    >>> zc.poles("z/((z - 1/2)^2 (z + 2))")
    {1/2: 2, -2: 1}
    >>> zc.poles("y(n) = y(n-1)/3 + x(n)")
    {1/3: 1}
    """
    return Undecided(read_formula(X)).posed(form_of(X)).poles


def zeros(X: SystemLike) -> dict[sp.Expr, int]:
    """Return the finite zeros of X(z), once common factors have cancelled.

    Parameters
    ----------
    X : SystemLike
        A formula in z, a `Transform`, difference equations or a sequence. No ROC is needed.

    Returns
    -------
    dict
        {zero: multiplicity}, by rising modulus. The zeros are SymPy numbers.

    Examples
    --------
    >>> zc.zeros("z (z - 3)/(z - 1/2)^2")
    {0: 1, 3: 1}
    >>> zc.zeros([1, 0, 1])
    {I: 1, -I: 1}
    """
    return Undecided(read_formula(X)).posed(form_of(X)).zeros


def quotient(Y: SystemLike, X: SystemLike, roc: ROCLike | None = None) -> Transform:
    """Divide two transforms, Y(z)/X(z): the system that turns the input x into the output y.

    Parameters
    ----------
    Y, X : SystemLike
        The dividend and the divisor, each a transform or a sequence. A formula in z with no ROC is causal.
    roc : ROCLike, optional
        The ring of the quotient, where several fit: a `ROC`, an inequality, a radius inside it, or one of "causale",
        "anticausale" and "stabile".

    Returns
    -------
    Transform
        The quotient, on the ring that gives Y back when it is multiplied by X: the outermost one, if both are causal.

    Raises
    ------
    ZCourseError
        If no ring fits, or if several do and `roc` does not choose.

    Examples
    --------
    >>> zc.quotient("(1/2)^n u(n)", "u(n)")
    (z - 1)/(z - 1/2), |z| > 1/2
    >>> zc.quotient([1], [1, -2], roc="stabile")
    z/(z - 2), |z| < 2
    """
    return divided(read_system(Y), read_system(X), roc).posed(form_of(Y, X))


def possible_rocs(X: TransformLike) -> list[ROC]:
    """List every region of convergence that a formula in z can have.

    Parameters
    ----------
    X : TransformLike
        A `Transform`, a formula in z (text or SymPy), or difference equations, which stand for their H(z).

    Returns
    -------
    list of ROC
        The rings between the moduli of the poles, from the innermost out. The moduli of parameters are taken to rise in
        alphabetical order.

    Examples
    --------
    >>> zc.possible_rocs("(z+2)/(2z^2-7z+3)")
    [|z| < 1/2, 1/2 < |z| < 3, |z| > 3]
    """
    form = form_of(X)
    return [ring.posed(form) for ring in rings_of(read_ratio(X))]


def partial_fractions(X: TransformLike, convention: str = "z") -> Expansion:
    """Expand X(z) in partial fractions, plus any powers of z.

    Parameters
    ----------
    X : TransformLike
        A `Transform`, a formula in z (text or SymPy), or difference equations, which stand for their H(z).
    convention : str, default "z"
        "z" for terms A·z/(z - p)^k, or "z^-1" for terms A/(1 - p·z⁻¹)^k.

    Returns
    -------
    Expansion
        It prints as the sum. Its `coefficients` are {(pole, order): A}, and its `direct` part is {k: c} for the terms
        c·z^k.

    Examples
    --------
    >>> zc.partial_fractions("z^2/(z-1)^2").coefficients
    {(1, 1): 1, (1, 2): 1}
    >>> expansion = zc.partial_fractions("(1+z^-1)/(1-0,5z^-1)", convention="z^-1")
    >>> expansion, expansion.direct
    (-2 + 3/(1 - 0,5 z^-1), {0: -2})
    """
    return expand(read_ratio(X), uses_delays(convention)).posed(form_of(X))


def long_division(X: TransformLike, roc: ROCLike | None = None, terms: int = 5) -> dict[int, sp.Expr]:
    """Find the first samples of a one-sided sequence, by dividing the numerator of X(z) by its denominator.

    Parameters
    ----------
    X : TransformLike
        A `Transform`, a formula in z (text or SymPy), or difference equations, which stand for their H(z).
    roc : ROCLike, optional
        A `ROC`, an inequality such as "1/2 < |z| < 2", a radius inside the ring, or one of "causale", "anticausale" and
        "stabile". It may be left out if X carries its own, or if only one is possible.
    terms : int, default 5
        How many samples to find.

    Returns
    -------
    dict
        {n: x(n)}, in the order that the division gives them: rising n on the outermost ring, falling n on the
        innermost.

    Raises
    ------
    ZCourseError
        If the ROC lies between two poles, so that the sequence is two-sided.

    Examples
    --------
    >>> zc.long_division("z/(z - 1/2)", "causale", terms=3)
    {0: 1, 1: 1/2, 2: 1/4}
    >>> zc.long_division("1/(1-1,5z^-1+0,5z^-2)", "|z|<0,5", terms=3)
    {-2: 2, -3: 6, -4: 14}
    """
    from zcourse.steps import division

    count = as_index(terms, "Il numero di termini")
    check_degree(count, "Il numero di termini")
    return {n: value.expr for n, value in division.long_division(read_transform(X, roc), count).items()}


def from_ba(b: Numbers, a: Numbers = 1, roc: ROCLike = "causale") -> Transform:
    """Make a transform from SciPy's coefficients: (b[0] + b[1]·z⁻¹ + …)/(a[0] + a[1]·z⁻¹ + …).

    Parameters
    ----------
    b : Numbers
        The coefficients of the numerator: numbers, or texts such as "1/3". The float 0.9 is exactly 9/10.
    a : Numbers, default 1
        The coefficients of the denominator.
    roc : ROCLike, default "causale"
        A `ROC`, an inequality such as "|z| < 2", a radius inside the ring, or one of "causale", "anticausale" and
        "stabile".

    Returns
    -------
    Transform
        The transform. Its `to_ba` gives the coefficients back.

    Examples
    --------
    >>> zc.from_ba([1, 1], [1, -0.9])
    (1 + z^-1)/(1 - 0,9 z^-1), |z| > 0,9
    """
    form = form_of(b, a) | Form(delays=True)
    return on_region(Ratio.in_delays(Poly(read_numbers(b)), Poly(read_numbers(a))), roc).posed(form)


def from_zpk(zeros: Numbers, poles: Numbers, gain: Scalar = 1, roc: ROCLike = "causale") -> Transform:
    """Make a transform from its zeros, poles and gain, as SciPy does: gain·Π(z - zero)/Π(z - pole).

    Parameters
    ----------
    zeros, poles : Numbers
        The roots, each as many times as it occurs: numbers or texts. "1/2 ± j/2" stands for two.
    gain : Scalar, default 1
        The constant factor.
    roc : ROCLike, default "causale"
        A `ROC`, an inequality such as "|z| < 2", a radius inside the ring, or one of "causale", "anticausale" and
        "stabile".

    Returns
    -------
    Transform
        The transform. Its `to_zpk` gives the roots and the gain back.

    Examples
    --------
    >>> zc.from_zpk([-1], [0.9])
    (z + 1)/(z - 0,9), |z| > 0,9
    >>> zc.from_zpk([0], "1/2 ± j/2", gain=2)
    2z/(z^2 - z + 1/2), |z| > √2/2
    """
    above, below = Counter(read_roots(zeros)), Counter(read_roots(poles))
    above, below = above - below, below - above
    num = Poly.from_roots(above) * as_number(gain)
    ratio = Ratio(num, Poly.from_roots(below), linear_factors(above), linear_factors(below))
    given = real_factors({root: 1 for root in (*below, *above) if root}) if len(above | below) <= _MAX_KEPT else ()
    return on_region(ratio, roc).posed(form_of(zeros, poles, gain) | Form(factors=tuple(poly for poly, _ in given)))
