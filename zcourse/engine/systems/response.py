"""Frequency response from poles and zeros, which stays accurate where polynomial coefficients do not."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from types import ModuleType, SimpleNamespace

from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE
from zcourse.errors import ZCourseError

Library = ModuleType | SimpleNamespace
"""Whatever has `exp`, `angle` and `sin`: NumPy for arrays, or `_SCALAR` for one number."""

_ON_CIRCLE = 1e-14
_SCALAR = SimpleNamespace(exp=cmath.exp, angle=cmath.phase, sin=math.sin)


def check_stable(system: Transform) -> None:
    """Refuse a system whose ROC is known not to hold the unit circle."""
    if not system.roc.may_hold(ONE):
        raise ZCourseError(
            f"La risposta in frequenza non esiste: la ROC ({system.roc}) non contiene la circonferenza unitaria."
        )


@dataclass(frozen=True)
class Response:
    """H(z) = gain·Π(z - zero)/Π(z - pole) on the unit circle, in floating point.

    Each method takes one frequency; or an array of them, with NumPy as `lib`.
    """

    zeros: tuple[complex, ...]
    poles: tuple[complex, ...]
    gain: complex = 1.0

    @staticmethod
    def of_roots(zeros: Iterable[complex], poles: Iterable[complex], gain: complex = 1.0) -> Response:
        """The response with these zeros, poles and gain."""
        return Response(tuple(map(complex, zeros)), tuple(map(complex, poles)), gain)

    @staticmethod
    def of(system: Transform) -> Response:
        """The response of a system, whose ROC must hold the unit circle."""
        check_stable(system)
        return Response.of_roots(*system.to_zpk())

    def __call__(self, omega: float, lib: Library = _SCALAR) -> complex:
        """H(e^(jω)), infinite at a pole. Taking zeros and poles in turn keeps a long product from overflowing."""
        point: complex = lib.exp(1j * omega)
        value = self.gain + 0 * point  # Adding zeros gives a constant the shape of the array, here and below.
        try:
            for zero, pole in zip_longest(self.zeros, self.poles):
                value = value * (1 if zero is None else point - zero) / (1 if pole is None else point - pole)
        except ZeroDivisionError:
            return complex(math.inf)
        return value

    def phase(self, omega: float, lib: Library = _SCALAR) -> float:
        """The unwrapped phase, starting in (-π, π] at ω = 0. It jumps by π at each zero on the circle."""
        return self._angles(omega, lib) - math.tau * self._turns

    def _angles(self, omega: float, lib: Library) -> float:
        above, below = (sum(_angle(root, omega, lib) for root in roots) for roots in (self.zeros, self.poles))
        return above - below + cmath.phase(self.gain) + 0 * omega

    @cached_property
    def _turns(self) -> int:
        """The whole turns to take away, so that the phase at ω = 0 lies in (-π, π]."""
        return math.ceil((self._angles(0.0, _SCALAR) - math.pi - 1e-9) / math.tau)

    def group_delay(self, omega: float, lib: Library = _SCALAR) -> float:
        """τg(ω) = -dθ/dω in samples; at a zero on the circle, the limit from either side."""
        above, below = (sum(_slope(root, omega, lib) for root in roots) for roots in (self.zeros, self.poles))
        return below - above + 0 * omega


def _angle(root: complex, omega: float, lib: Library) -> float:
    """arg(e^(jω) - root), on a branch that is continuous in ω."""
    radius, own = cmath.polar(root)
    gap = omega - own
    if abs(radius - 1) < _ON_CIRCLE:
        return omega + (math.pi - (gap + 1e-12) % math.tau + 1e-12) / 2
    turn: float = lib.angle(1 - radius * lib.exp(-1j * gap) if radius < 1 else radius - lib.exp(1j * gap))
    return (omega if radius < 1 else own + math.pi) + turn


def _slope(root: complex, omega: float, lib: Library) -> float:
    """d/dω arg(e^(jω) - root) = ½ + (1 - r²)/(2·|e^(jω) - root|²)."""
    radius, own = cmath.polar(root)
    if abs(radius - 1) < _ON_CIRCLE:
        return 0.5
    distance: float = (1 - radius) * (1 - radius) + 4 * radius * lib.sin((omega - own) / 2) ** 2
    return 0.5 + (1 - radius * radius) / (2 * distance)
