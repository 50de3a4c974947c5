"""Modes as a textbook writes them: each conjugate pair becomes a damped cosine."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from zcourse.engine.algebra.modes import Modes
from zcourse.engine.scalars.functions import PI, argument, exp, plain_angle
from zcourse.engine.scalars.number import ZERO, J, Number
from zcourse.engine.scalars.poly import UNIT
from zcourse.engine.scalars.radicals import modulus
from zcourse.engine.scalars.symbolic import sp


def symbol_n() -> sp.Symbol:
    """The index of every SymPy form."""
    return sp.Symbol("n", integer=True)


@dataclass(frozen=True)
class Term:
    """amplitude · n^power · baseⁿ · wave(frequency·n + phase)."""

    amplitude: Number
    power: int
    base: Number
    wave: Literal["cos", "sin"] | None = None
    frequency: Number = ZERO
    phase: Number = ZERO

    @property
    def expr(self) -> sp.Expr:
        """The SymPy form."""
        if self.amplitude.is_rational and self.base.is_rational and not self.wave:
            return self._rational_expr()
        n = symbol_n()
        wave = getattr(sp, self.wave)(self.frequency.expr * n + self.phase.expr) if self.wave else 1
        return self.amplitude.expr * n**self.power * self.base.expr**n * wave

    def _rational_expr(self) -> sp.Expr:
        """The very product that SymPy would arrive at, put together without its slow search for simplifications."""
        n, base = symbol_n(), self.base
        factors = [n**self.power] if self.power else []
        if base != 1:
            exponent = n
            if base.numerator == 1 and (self.power or self.amplitude != 1):
                base, exponent = base.reciprocal(), -n
            factors.insert(1 if self.power == 1 else 0, sp.Pow(base.expr, exponent, evaluate=False))
        if self.amplitude != 1:
            factors.insert(0, self.amplitude.expr)
        return sp.Mul(*factors, evaluate=False)

    @property
    def modes(self) -> Modes:
        """The term as complex exponentials: a wave gives a conjugate pair."""
        poly = UNIT.shifted(self.power) * self.amplitude
        if not self.wave:
            return Modes([(self.base, poly)])
        up, turn = exp(J * self.phase) * (-J if self.wave == "sin" else 1) / 2, exp(J * self.frequency)
        return Modes([(self.base * turn, poly * up), (self.base / turn, poly * up.conjugate())])


def real_form(modes: Modes, phases: bool = True) -> list[Term]:
    """The terms of `modes`, largest base first. Without `phases`, each wave is a plain sine or cosine."""
    terms: list[Term] = []
    paired: set[Number] = set()
    for base, poly in sorted(modes.terms.items(), key=lambda item: (-abs(item[0].generic()), -item[0].generic().real)):
        if base in paired:
            continue
        mirror = None if base.is_real else modes.terms.get(base.conjugate())
        polar = polar_of(base) if mirror else None
        if mirror is None or polar is None:
            terms += [Term(c, k, base) for k, c in enumerate(poly.coefficients) if c]
            continue
        paired.add(base.conjugate())
        radius, angle = polar
        if angle.sign < 0:
            angle, poly, mirror = -angle, mirror, poly
        for k in range(max(poly.degree, mirror.degree) + 1):
            terms += _waves(poly[k], mirror[k], k, radius, angle, phases)
    return terms


def polar_of(x: Number) -> tuple[Number, Number] | None:
    """Radius and angle; the radius r of r·e^(jω) keeps its sign, so that no |r| appears."""
    angle = plain_angle(x)
    if not x.is_symbolic:
        return modulus(x), argument(x) if angle is None else angle
    return None if angle is None else (x * exp(-J * angle), angle)


def _plain_polar(c: Number) -> tuple[Number, Number] | None:
    """The modulus and the angle of `c`, if they read better than its real and imaginary parts."""
    polar = polar_of(c) if plain_angle(c) is not None else None
    if polar is None or all(generator.kind == "root" for generator in c.generators):
        return polar
    # A modulus that brings a new root over sines and cosines is worse than two plain coefficients.
    has_new_root = any(g.kind == "root" and not g.independent and g not in c.generators for g in polar[0].generators)
    return None if has_new_root else polar


def _waves(c: Number, d: Number, power: int, radius: Number, angle: Number, phases: bool) -> Iterator[Term]:
    """c·e^(jθn) + d·e^(-jθn): one shifted wave if its phase is a plain angle, and else a cosine and a sine."""
    cosine, sine = c + d, (c - d) * J
    polar = _plain_polar(c) if phases and cosine and sine and d == c.conjugate() else None
    if polar:
        size, phase = polar
        phase, turns = _without_quarter_turns(phase)
        amplitude = size * (2 if turns in (0, 3) else -2)
        yield Term(amplitude, power, radius, "sin" if turns % 2 else "cos", angle, phase)
        return
    if cosine:
        yield Term(cosine, power, radius, "cos", angle)
    if sine:
        yield Term(sine, power, radius, "sin", angle)


def _without_quarter_turns(phase: Number) -> tuple[Number, int]:
    """(φ, k) such that phase = φ + kπ/2 and φ is free of π, if k ≠ 0 does it; else (phase, 0)."""
    if (phase / PI).is_rational:
        return phase, 0
    for turns in (-2, -1, 1, 2):
        rest = phase - PI * turns / 2
        if not rest.is_approximate and PI.generators[0] not in rest.generators:
            return rest, turns % 4
    return phase, 0
