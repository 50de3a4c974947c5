"""Classes of filters: all-pass, bounded-real, minimum-phase, linear-phase."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from flint import acb

from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.operations import circle_side
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.roots import roots
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems.spectrum import symbol_omega
from zcourse.errors import ZCourseError

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray


def _squared_magnitude(poly: Poly, order: int) -> Poly:
    """z^order·P(z)·P*(1/z*), which is z^order·|P|² on the unit circle."""
    return (poly * poly.conjugate().reversed()).shifted(order - poly.degree)


def _slack(ratio: Ratio) -> Poly:
    """z^order·(|den|² - |num|²) on the unit circle, for the order of `ratio`."""
    return _squared_magnitude(ratio.den, ratio.order) - _squared_magnitude(ratio.num, ratio.order)


def is_allpass(system: Transform) -> bool:
    """Whether |H(e^(jω))| = 1 at every frequency."""
    return not _slack(system.ratio)


def is_bounded_real(system: Transform) -> bool:
    """Whether it is causal, stable and real, with |H(e^(jω))| ≤ 1. The test is exact, with no grid of frequencies."""
    if not (system.is_causal and system.is_stable and system.ratio.is_real):
        return False
    slack = _slack(system.ratio)
    if not slack:
        return True
    if slack.is_symbolic:
        raise ZCourseError("Il risultato dipende dai parametri: dai loro un valore numerico.")
    if any(count % 2 and not circle_side(root) for root, count in roots(slack).items()):
        return False
    # 1 - |H|² never changes sign on the circle, so one generic point gives its sign.
    point = Number(acb(0, acb(2).sqrt().log().real).exp())
    return (slack(point) / point**system.ratio.order).sign > 0


def is_marginally_stable(system: Transform) -> bool:
    """Whether the ROC is edged by the unit circle, with only simple poles on it: h(n) is bounded, but not summable."""
    edges = system.roc.floors + system.roc.ceilings
    return ONE in edges and all(count == 1 for pole, count in system.ratio.poles.items() if not circle_side(pole))


def is_minimum_phase(system: Transform) -> bool:
    """Whether it is causal and stable, with every zero strictly inside the unit circle and no pure delay."""
    ratio = system.ratio
    regular = bool(ratio) and system.is_causal and system.is_stable and not ratio.excess
    return regular and all(circle_side(zero) < 0 for zero in ratio.zeros)


def minimum_phase_allpass(system: Transform) -> tuple[Transform, Transform]:
    """H = H_min·A: each zero outside the circle is mirrored in, and any delay goes to the all-pass."""
    ratio = system.ratio
    if not (ratio and system.is_causal and system.is_stable):
        raise ZCourseError(
            "La scomposizione in fase minima e passa-tutto vuole un sistema causale, stabile e non nullo."
        )
    allpass = Ratio.monomial(ratio.excess)
    for zero, count in ratio.zeros.items():
        if circle_side(zero) > 0:
            pole = zero.conjugate().reciprocal()
            allpass *= Ratio(Poly([ONE, -pole.conjugate()]), Poly([-pole, ONE])) ** count
    minimum = ratio / allpass
    return Transform.right_sided(minimum), Transform.right_sided(allpass)


@dataclass(frozen=True)
class LinearPhase:
    """H(e^(jω)) = e^(jβ)·e^(-jω·delay)·A(ω), with A real."""

    type: int
    """1 and 2 are symmetric, 3 and 4 antisymmetric; 1 and 3 have an odd length."""
    _first: int
    _exact: tuple[Number, ...]
    _taps: tuple[float, ...]

    @property
    def delay(self) -> sp.Expr:
        """The delay in samples, which is the centre of symmetry of h(n)."""
        return self._first + sp.Rational(len(self._taps) - 1, 2)

    @property
    def beta(self) -> sp.Expr:
        """The constant phase β: 0 for types 1 and 2, π/2 for types 3 and 4."""
        return sp.S.Zero if self.type <= 2 else sp.pi / 2

    @property
    def expr(self) -> sp.Expr:
        """A(ω), in the symbol `omega`."""
        wave, delay, omega = sp.cos if self.type <= 2 else sp.sin, self.delay, symbol_omega()
        return sp.Add(*(tap.expr * wave((delay - k) * omega) for k, tap in enumerate(self._exact, self._first)))

    def __repr__(self) -> str:
        shown = (f"{name}={getattr(self, name)!r}" for name in ("type", "delay", "beta", "expr", "_taps"))
        return f"LinearPhase({', '.join(shown)})"

    def amplitude(self, omega: ArrayLike) -> NDArray[float64]:
        """A(ω) in floating point, at one frequency or at an array of them. It may be negative."""
        import numpy as np

        offsets = (len(self._taps) - 1) / 2 - np.arange(len(self._taps))
        wave = np.cos if self.type <= 2 else np.sin
        waves: NDArray[float64] = wave(np.multiply.outer(np.asarray(omega, dtype=float), offsets))
        return waves @ self._taps


def linear_phase(system: Transform) -> LinearPhase | None:
    """The type and amplitude of a real FIR filter with h(n) = ±h(N - n), or None for any other system."""
    if not (system.ratio and system.is_fir and system.ratio.is_real):
        return None
    h = invert(system)
    taps = h.numbers(h.stop, h.start)
    symmetric = taps == taps[::-1]
    if not symmetric and taps != [-tap for tap in taps[::-1]]:
        return None
    if_odd, if_even = (1, 2) if symmetric else (3, 4)
    kind = if_odd if len(taps) % 2 else if_even
    return LinearPhase(kind, h.stop, tuple(taps), tuple(map(float, taps)))
