"""Z-transforms: a rational function together with its ROC."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC, listed_rocs, outermost, possible_rocs
from zcourse.engine.algebra.sequence import scale_factor
from zcourse.engine.scalars.functions import power
from zcourse.engine.scalars.hooks import Displayed, PrintForm, keeps_form
from zcourse.engine.scalars.limits import check_degree
from zcourse.engine.scalars.number import ONE, Number, Scalar, as_index, as_number, fraction
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import modulus
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import NoTransformError, ZCourseError


def symbol_z() -> sp.Symbol:
    """The symbol z of every SymPy form."""
    return sp.Symbol("z")


def in_reading_order(roots: Mapping[Number, int]) -> list[tuple[Number, int]]:
    """Roots by rising modulus; of a conjugate pair, the upper one first."""

    def place(item: tuple[Number, int]) -> tuple[float, float, float]:
        value = item[0].generic()
        return float(f"{abs(value):.12g}"), -value.real, -value.imag

    return sorted(roots.items(), key=place)


@dataclass(frozen=True, repr=False)
class Transform(Displayed):
    """A Z-transform: a rational function X(z) in lowest terms, together with its region of convergence.

    Make one with `zcourse.ztransform`, `rational`, `from_ba` or `from_zpk`. It is immutable; equality is by value, and
    includes the ROC. `X(point)` is its value at a point.

    `+`, `-`, `*`, `/` and `**` give a transform with its whole ROC, and a constant on either side stands for an
    impulse. `X * Y` is the transform of the convolution. `Y / X` lies on the ring that gives Y back, the causal one if
    both are causal; where several do it lists them, and `zcourse.quotient` chooses. `shifted`, `scaled`, `times_n`,
    `reversed_in_time` and `conjugate` are the properties of the transform.

    Attributes
    ----------
    roc : ROC
        The region of convergence.

    Examples
    --------
    >>> X = zc.ztransform("(1/2)^n u(n) - 2^n u(-n-1)")
    >>> X.poles, X.roc, X.is_stable
    ({1/2: 1, 2: 1}, 1/2 < |z| < 2, True)
    >>> X * zc.ztransform([1, -2])
    2(z - 5/4)/(z - 1/2), |z| > 1/2
    >>> 1 - zc.ztransform("u(n)")
    -1/(z - 1), |z| > 1
    """

    ratio: Ratio
    roc: ROC

    @staticmethod
    def on(ratio: Ratio, ring: ROC) -> Transform:
        """`ratio` on the whole ROC that holds `ring`."""
        return Transform(ratio, ring.widened(ratio))

    @staticmethod
    def right_sided(ratio: Ratio) -> Transform:
        """`ratio` on its outermost ROC."""
        return Transform(ratio, outermost(ratio))

    def posed(self, form: PrintForm) -> Transform:
        return Displayed.posed(Transform(self.ratio, self.roc.posed(form)), form)

    @cached_property
    def expr(self) -> sp.Expr:
        """The formula, as a SymPy expression in `zcourse.z`.

        Examples
        --------
        >>> zc.ztransform("u(n)").expr
        z/(z - 1)
        """
        return _expr(self.ratio.num) / _expr(self.ratio.den)

    @property
    @keeps_form
    def poles(self) -> dict[sp.Expr, int]:
        """The finite poles, as {pole: multiplicity} by rising modulus.

        Examples
        --------
        >>> zc.rational("2z/(z - 1/2)^2", "causale").poles
        {1/2: 2}
        """
        return {pole.expr: count for pole, count in in_reading_order(self.ratio.poles)}

    @property
    @keeps_form
    def zeros(self) -> dict[sp.Expr, int]:
        """The finite zeros, as {zero: multiplicity} by rising modulus.

        Examples
        --------
        >>> zc.rational("2z/(z - 1/2)^2", "causale").zeros
        {0: 1}
        """
        return {zero.expr: count for zero, count in in_reading_order(self.ratio.zeros)}

    @property
    def order_at_infinity(self) -> int:
        """How many poles lie at infinity; negative for zeros.

        Examples
        --------
        >>> zc.rational("z^2").order_at_infinity, zc.rational("z^-1").order_at_infinity
        (2, -1)
        """
        return self.ratio.excess

    @property
    def gain(self) -> sp.Expr:
        """The factor G in G·Π(z - zero)/Π(z - pole).

        Examples
        --------
        >>> zc.rational("2z/(z - 1/2)^2", "causale").gain
        2
        """
        return self.ratio.num.lead.expr

    @property
    def is_approximate(self) -> bool:
        """Whether some pole has no closed form, and is given to 50 digits.

        Examples
        --------
        >>> zc.rational("1/(z^3 - z - 1)", "causale").is_approximate
        True
        """
        return self.ratio.has_known_poles and any(pole.is_approximate for pole in self.ratio.poles)

    @property
    def is_causal(self) -> bool:
        """Whether x(n) = 0 for n < 0, that is, whether the ROC holds infinity.

        Examples
        --------
        >>> zc.ztransform("u(n)").is_causal, zc.ztransform("u(n+1)").is_causal
        (True, False)
        """
        return self.roc.contains_infinity

    @property
    def is_stable(self) -> bool:
        """Whether Σ|x(n)| is finite, that is, whether the ROC holds the unit circle.

        Examples
        --------
        >>> zc.rational("z/(z - 2)", "|z| < 2").is_stable
        True
        """
        return ONE in self.roc

    @property
    def is_fir(self) -> bool:
        """Whether the sequence is finite, that is, whether all the poles lie at 0 or at infinity.

        Examples
        --------
        >>> zc.rational("(1 - z^-3)/(1 - z^-1)").is_fir
        True
        """
        return self.ratio.den.degree == self.ratio.den.valuation

    def __call__(self, point: Scalar) -> sp.Expr:
        """Return the exact sum of the series at a point.

        Parameters
        ----------
        point : Scalar
            The value of z: a number, or text such as "e^(jπ/4)". A point outside the ROC is refused.

        Examples
        --------
        >>> zc.ztransform("u(n)")(2)
        2
        """
        value = as_number(point)
        if value not in self.roc:
            raise ZCourseError(f"Il punto z = {value} è fuori dalla ROC ({self.roc}): lì la serie non converge.")
        return self.ratio(value).expr

    @keeps_form
    def __add__(self, other: Transform | Scalar) -> Transform:
        """Transform of x(n) + y(n): the ROC holds the intersection, and grows if poles cancel."""
        other = _operand(other)
        return Transform.on(self.ratio + other.ratio, self.roc & other.roc)

    __radd__ = __add__

    def __neg__(self) -> Transform:
        return self * -1

    def __sub__(self, other: Transform | Scalar) -> Transform:
        return self + -_operand(other)

    def __rsub__(self, other: Scalar) -> Transform:
        return -self + other

    @keeps_form
    def __mul__(self, other: Transform | Scalar) -> Transform:
        """Transform of the convolution, or of a multiple."""
        if isinstance(other, Transform):
            return Transform.on(self.ratio * other.ratio, self.roc & other.roc)
        return Transform.on(self.ratio * as_number(other), self.roc)

    __rmul__ = __mul__

    def rings_over(self, divisor: Transform) -> list[ROC]:
        """The ROCs on which the quotient, times `divisor`, gives this transform back."""
        fitting = []
        for ring in possible_rocs(self.ratio / divisor.ratio):
            with suppress(NoTransformError):
                if (ring & divisor.roc).widened(self.ratio) == self.roc:
                    fitting.append(ring)
        if not fitting:
            raise NoTransformError(
                f"Il rapporto non esiste: nessuna sua ROC, insieme a quella del divisore ({divisor.roc}), "
                f"ridà quella del dividendo ({self.roc})."
            )
        return fitting

    @keeps_form
    def __truediv__(self, divisor: Transform | Scalar) -> Transform:
        """The quotient: on its outermost ring if both are causal, and else on the only ring that fits."""
        if not isinstance(divisor, Transform):
            return self * as_number(divisor).reciprocal()
        ratio = self.ratio / divisor.ratio
        if self.is_causal and divisor.is_causal:
            return Transform.right_sided(ratio)
        ring, *others = self.rings_over(divisor)
        if others:
            raise ZCourseError(
                f"Il rapporto non ha una sola ROC. {listed_rocs([ring, *others])} "
                "Scegline una con zc.quotient(Y, X, roc)."
            )
        return Transform(ratio, ring)

    def __rtruediv__(self, dividend: Scalar) -> Transform:
        return _operand(dividend) / self

    @keeps_form
    def __pow__(self, exponent: int) -> Transform:
        """That many copies in cascade; for a negative number, copies of the inverse."""
        count = as_index(exponent, "L'esponente")
        check_degree(count * max(self.ratio.order, 1))
        return (1 / self) ** -count if count < 0 else Transform.on(self.ratio**count, self.roc)

    @keeps_form
    def upsampled(self, k: int) -> Transform:
        """Transform of x(n/k), zero where k does not divide n: X(z^k), with the k-th roots of the radii."""
        k = as_index(k, "Il fattore di espansione")
        if k < 1:
            raise ZCourseError("Il fattore di espansione deve essere almeno 1.")
        check_degree(k * max(self.ratio.order, 1))
        floors, ceilings = (
            tuple(power(r, fraction(1, k)) for r in side) for side in (self.roc.floors, self.roc.ceilings)
        )
        return Transform(self.ratio.at_power(k), replace(self.roc, floors=floors, ceilings=ceilings))

    @keeps_form
    def shifted(self, k: int) -> Transform:
        """Return the transform of x(n - k): z^(-k)·X(z). Only 0 and infinity can enter or leave the ROC.

        Parameters
        ----------
        k : int
            The delay; a negative one is an advance.

        Examples
        --------
        >>> zc.ztransform("u(n)").shifted(1)
        1/(z - 1), |z| > 1
        """
        return Transform.on(self.ratio * Ratio.monomial(-as_index(k, "Il ritardo")), self.roc)

    @keeps_form
    def scaled(self, a: Scalar) -> Transform:
        """Return the transform of aⁿ·x(n): X(z/a), with both radii multiplied by |a|.

        Parameters
        ----------
        a : Scalar
            The base, which cannot be zero: a number, or text such as "1/2".

        Examples
        --------
        >>> zc.ztransform("u(n)").scaled(-2)
        z/(z + 2), |z| > 2
        """
        base = scale_factor(a)
        return Transform(self.ratio.dilated(base.reciprocal()), self.roc.scaled(modulus(base)))

    @keeps_form
    def times_n(self) -> Transform:
        """Return the transform of n·x(n): -z·dX/dz.

        Examples
        --------
        >>> zc.ztransform("u(n)").times_n()
        z/(z - 1)^2, |z| > 1
        """
        return Transform.on(self.ratio.derivative() * Ratio.monomial(1, -ONE), self.roc)

    @keeps_form
    def reversed_in_time(self) -> Transform:
        """Return the transform of x(-n): X(1/z), on the reciprocal ring.

        Examples
        --------
        >>> zc.ztransform("2^n u(n)").reversed_in_time()
        -1/(2(z - 1/2)), |z| < 1/2
        """
        return Transform(self.ratio.at_reciprocal(), self.roc.reciprocal())

    @keeps_form
    def conjugate(self) -> Transform:
        """Return the transform of x*(n): X*(z*), on the same ROC.

        Examples
        --------
        >>> zc.ztransform("j^n u(n)").conjugate()
        z/(z + j), |z| > 1
        """
        return Transform.on(self.ratio.conjugate(), self.roc)

    def to_ba(self) -> tuple[list[complex], list[complex]]:
        """Return SciPy's (b, a): the coefficients of the powers of z⁻¹ in floating point, with a[0] = 1.

        The ROC is not part of them. A pole at infinity is refused.

        Examples
        --------
        >>> zc.from_zpk([-1], [0.9]).to_ba()
        ([1.0, 1.0], [1.0, -0.9])
        """
        b, a, delay = self.ratio.delays()
        if delay < 0:
            raise ZCourseError("X(z) ha un polo all'infinito: non si scrive con le sole potenze di z⁻¹.")
        return _floats(b.shifted(delay).coefficients) or [0.0], _floats(a.coefficients)

    def to_zpk(self) -> tuple[list[complex], list[complex], complex]:
        """Return SciPy's (z, p, k) in floating point, for k·Π(z - zero)/Π(z - pole).

        Examples
        --------
        >>> zc.from_ba([1, 1], [1, -0.9]).to_zpk()
        ([-1.0], [0.9], 1.0)
        """
        zeros, poles = (
            _floats(tuple(root for root, count in in_reading_order(roots) for _ in range(count)))
            for roots in (self.ratio.zeros, self.ratio.poles)
        )
        return zeros, poles, _floats((self.ratio.num.lead,))[0]


class Undecided(Transform):
    """A formula whose ROC was not given. It has poles and zeros; whatever needs the ROC is refused."""

    def __init__(self, ratio: Ratio) -> None:
        object.__setattr__(self, "ratio", ratio)

    @property
    def roc(self) -> ROC:
        """Raise the refusal that lists the ROCs to choose from."""
        choices = listed_rocs(possible_rocs(self.ratio))
        raise ZCourseError(f"Manca la ROC: senza, la formula non individua una sequenza. {choices}")

    def posed(self, form: PrintForm) -> Undecided:
        return Displayed.posed(self, form)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Undecided) and self.ratio == other.ratio

    def __hash__(self) -> int:
        return hash(self.ratio)


def _operand(value: Transform | Scalar) -> Transform:
    """A constant c stands for the transform of c·δ(n)."""
    return value if isinstance(value, Transform) else Transform.on(Ratio.constant(as_number(value)), ROC((), ()))


def _expr(poly: Poly) -> sp.Expr:
    return sp.Add(*(c.expr * symbol_z() ** k for k, c in enumerate(poly.coefficients)))


def _floats(numbers: tuple[Number, ...]) -> list[complex]:
    return [float(value) if value.is_real else complex(value) for value in numbers]
