"""Regions of convergence."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cmp_to_key
from itertools import pairwise

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.hooks import Displayed
from zcourse.engine.scalars.number import Number, Scalar, as_number
from zcourse.engine.scalars.radicals import compare, modulus, parameter
from zcourse.engine.scalars.symbolic import is_sympy, sp
from zcourse.errors import NoTransformError, ZCourseError


def extreme(radii: Iterable[Number], direction: int) -> tuple[Number, ...]:
    """The largest (1) or smallest (-1) radius; several, if parameters leave their order open."""
    kept: list[Number] = []
    for radius in radii:
        if not any(compare(other, radius) in (0, direction) for other in kept):
            kept = [other for other in kept if compare(radius, other) is None] + [radius]
    return tuple(kept)


@dataclass(frozen=True, eq=False, repr=False)
class ROC(Displayed):
    """A region of convergence: the ring inner < |z| < outer, with or without the points 0 and ∞.

    It is the `roc` of a transform, or one of `zcourse.possible_rocs`, and any `roc` argument accepts it. It is
    immutable, equality is by value, and `point in roc` tells whether it holds a point.

    Attributes
    ----------
    inner, outer : sympy.Expr
        The exact radii.
    contains_zero, contains_infinity : bool
        Whether it holds z = 0, and z = ∞.

    Examples
    --------
    >>> roc = zc.ztransform("(1/2)^|n|").roc
    >>> roc, roc.inner, roc.outer
    (1/2 < |z| < 2, 1/2, 2)
    >>> 1 in roc, "2j" in roc, roc.contains_zero
    (True, False, False)
    """

    floors: tuple[Number, ...]
    """The radii that |z| must exceed: none, one, or with parameters several."""
    ceilings: tuple[Number, ...]
    """The radii that |z| must stay below."""
    contains_zero: bool = False
    contains_infinity: bool = False

    @staticmethod
    def between(floors: Iterable[Number], ceilings: Iterable[Number]) -> ROC:
        """The ring outside all of `floors` and inside all of `ceilings`; refused if it is empty."""
        ring = ROC(extreme(floors, 1), extreme(ceilings, -1))
        for low in ring.floors:
            for high in ring.ceilings:
                if compare(low, high) in (0, 1):
                    raise NoTransformError(
                        f"La trasformata non esiste: dovrebbero valere insieme |z| > {low} e |z| < {high}, "
                        "quindi la ROC è vuota."
                    )
        return ring

    @staticmethod
    def whole(floors: tuple[Number, ...], ceilings: tuple[Number, ...], ratio: Ratio) -> ROC:
        """The ring between these radii, with 0 and ∞ if it reaches them and they are not poles of `ratio`."""
        return ROC(floors, ceilings, not floors and not ratio.den.valuation, not ceilings and ratio.excess <= 0)

    @property
    def inner(self) -> sp.Expr:
        """The inner radius, as a SymPy number; it may be 0.

        Examples
        --------
        >>> zc.ztransform("(-2)^n u(n)").roc.inner
        2
        """
        return sp.Max(*(radius.expr for radius in self.floors)) if self.floors else sp.S.Zero

    @property
    def outer(self) -> sp.Expr:
        """The outer radius, as a SymPy number; it may be `sympy.oo`.

        Examples
        --------
        >>> zc.ztransform("u(n)").roc.outer
        oo
        """
        return sp.Min(*(radius.expr for radius in self.ceilings)) if self.ceilings else sp.oo

    def surrounds(self, radius: Number) -> bool:
        """Whether a pole of this modulus lies in the hole of the ring, and so runs to the right."""
        if not self.ceilings or any(compare(radius, low) in (-1, 0) for low in self.floors):
            return True
        if not self.floors or any(compare(radius, high) in (0, 1) for high in self.ceilings):
            return False
        raise ZCourseError(f"Non si può stabilire da che parte della ROC stia un polo di modulo {radius}.")

    def __contains__(self, point: Scalar) -> bool:
        if point in ((sp.oo, sp.zoo) if is_sympy(point) else (math.inf,)):
            return self.contains_infinity
        radius = modulus(as_number(point))
        if radius.is_zero:
            return self.contains_zero
        holds = self._holds(radius)
        if holds is None:
            raise ZCourseError(f"La risposta dipende dai parametri: la ROC è {self}.")
        return holds

    def _holds(self, radius: Number) -> bool | None:
        """Whether a circle lies in the ring, or None if that depends on the parameters."""
        signs = [compare(radius, low) for low in self.floors] + [compare(high, radius) for high in self.ceilings]
        if 0 in signs or -1 in signs:
            return False
        return None if None in signs else True

    def may_hold(self, point: Number) -> bool:
        """Whether a point other than the origin is in the ring for some value of the parameters, as far as is known."""
        return self._holds(modulus(point)) is not False

    def __and__(self, other: ROC) -> ROC:
        ring = ROC.between(self.floors + other.floors, self.ceilings + other.ceilings)
        zero, infinity = self.contains_zero and other.contains_zero, self.contains_infinity and other.contains_infinity
        return ROC(ring.floors, ring.ceilings, zero, infinity)

    def widened(self, ratio: Ratio) -> ROC:
        """The whole ROC of `ratio` that holds this ring, which must be free of its poles."""
        if not self.ceilings and not ratio.has_known_poles:
            return ROC.whole((parameter("r_max"),), (), ratio)
        floors: list[Number] = []
        ceilings: list[Number] = []
        for radius in moduli(ratio):
            side = floors if self.surrounds(radius) else ceilings
            side.append(radius)
        return ROC.whole(extreme(floors, 1), extreme(ceilings, -1), ratio)

    def scaled(self, factor: Number) -> ROC:
        """The ring with both radii multiplied by `factor`."""
        floors, ceilings = (tuple(radius * factor for radius in side) for side in (self.floors, self.ceilings))
        return ROC(floors, ceilings, self.contains_zero, self.contains_infinity)

    def reciprocal(self) -> ROC:
        """The image under z → 1/z."""
        floors, ceilings = (tuple(radius.reciprocal() for radius in side) for side in (self.ceilings, self.floors))
        return ROC(floors, ceilings, self.contains_infinity, self.contains_zero)

    def _key(self) -> tuple[object, ...]:
        return frozenset(self.floors), frozenset(self.ceilings), self.contains_zero, self.contains_infinity

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, ROC) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())


def moduli(ratio: Ratio) -> list[Number]:
    """The distinct non-zero moduli of the poles, rising; those with parameters come last, in alphabetical order."""
    radii = dict.fromkeys(modulus(pole) for pole in ratio.poles if pole)
    if any(radius.is_symbolic for radius in radii):
        return sorted(radii, key=lambda radius: (sorted(map(str, radius.expr.free_symbols)), radius.generic().real))
    return sorted(radii, key=cmp_to_key(_order))


def _order(first: Number, second: Number) -> int:
    return compare(first, second) or 0


def possible_rocs(ratio: Ratio) -> list[ROC]:
    """Every ROC that `ratio` can have, from the innermost out."""
    radii = moduli(ratio)
    if any(radius.is_symbolic for radius in radii):
        rings = [ROC.between(radii[:k], radii[k:]) for k in range(len(radii) + 1)]
        return [ring.widened(ratio) for ring in rings]
    edges = [(), *((radius,) for radius in radii), ()]
    return [ROC.whole(floors, ceilings, ratio) for floors, ceilings in pairwise(edges)]


def listed_rocs(rings: Iterable[ROC]) -> str:
    """A sentence that lists the ROCs to choose from."""
    said = [str(ring) for ring in rings]
    return "Le ROC possibili sono: " + "; ".join(said if len(said) <= 12 else [*said[:6], "…", *said[-5:]]) + "."


def outermost(ratio: Ratio) -> ROC:
    """The ROC of the right-sided sequence."""
    return ROC((), ()).widened(ratio)


def innermost(ratio: Ratio) -> ROC:
    """The ROC of the left-sided sequence."""
    return ROC((), extreme(moduli(ratio), -1)).widened(ratio)
