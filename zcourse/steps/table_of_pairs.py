"""The table of pairs, as the lessons print it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import formula
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.real_form import Term
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.functions import cos, sin
from zcourse.engine.scalars.number import ONE
from zcourse.notation.italian import joined
from zcourse.notation.writing.ratio_text import quotient
from zcourse.steps.pen import Pen

_WAVE_BELOW = (r"z^2 - 2r\cos\omega_0\, z + r^2", r"1 - 2r\cos\omega_0\, z^{-1} + r^2 z^{-2}")


@dataclass(frozen=True)
class TransformPair:
    """A right-sided sequence without its step, and its transform in z and in z⁻¹."""

    time: str
    in_z: str
    in_delays: str
    lesson: int = 2

    def rule(self, delays: bool, right: bool = True, backwards: bool = False) -> str:
        """The pair, between dollars."""
        gated = "".join(
            filter(None, ["-" * (not right), self.time, r"\," * bool(self.time), "u(n)" if right else "u(-n-1)"])
        )
        sides = gated, self.in_delays if delays else self.in_z
        return "$" + r" \leftrightarrow ".join(sides[::-1] if backwards else sides) + "$"


STEP = TransformPair("", r"\frac{z}{z-1}", r"\frac{1}{1-z^{-1}}")
EXPONENTIAL = TransformPair("a^n", r"\frac{z}{z-a}", r"\frac{1}{1-az^{-1}}")
RAMP = TransformPair("n", r"\frac{z}{(z-1)^2}", r"\frac{z^{-1}}{(1-z^{-1})^2}")
DAMPED_RAMP = TransformPair(r"n\,a^n", r"\frac{az}{(z-a)^2}", r"\frac{az^{-1}}{(1-az^{-1})^2}")
LONGER_RAMP = TransformPair(r"(n+1)\,a^n", r"\frac{z^2}{(z-a)^2}", r"\frac{1}{(1-az^{-1})^2}")
SQUARE = TransformPair("n^2", r"\frac{z(z+1)}{(z-1)^3}", r"\frac{z^{-1}+z^{-2}}{(1-z^{-1})^3}", 13)
WAVES = {
    "cos": TransformPair(
        r"r^n \cos(\omega_0 n)",
        rf"\frac{{z(z - r\cos\omega_0)}}{{{_WAVE_BELOW[0]}}}",
        rf"\frac{{1 - r\cos\omega_0\, z^{{-1}}}}{{{_WAVE_BELOW[1]}}}",
    ),
    "sin": TransformPair(
        r"r^n \sin(\omega_0 n)",
        rf"\frac{{r\sin\omega_0\, z}}{{{_WAVE_BELOW[0]}}}",
        rf"\frac{{r\sin\omega_0\, z^{{-1}}}}{{{_WAVE_BELOW[1]}}}",
    ),
}


def wave_denominator(delays: bool) -> str:
    """The denominator that both waves have."""
    return _WAVE_BELOW[delays]


def row_of(term: Term) -> TransformPair | None:
    """The row that a term without a phase is a multiple of."""
    if term.wave:
        return None if term.power else WAVES[term.wave]
    rows = [STEP, RAMP, SQUARE] if term.base == 1 else [EXPONENTIAL, DAMPED_RAMP]
    return rows[term.power] if term.power < len(rows) else None


def values(w: Pen, term: Term) -> str:
    """What the letters of a term's row stand for: ", con …", or nothing."""
    if not term.wave:
        return "" if term.base == 1 or w(term.base) == "a" else f", con $a = {w(term.base)}$"
    r, omega = term.base, term.frequency
    said = [f"$r = {w(r)}$", rf"$\omega_0 = {w(omega)}$"]
    products = [rf"$r\cos\omega_0 = {w(r * cos(omega))}$"] + [rf"$r\sin\omega_0 = {w(r * sin(omega))}$"] * (
        term.wave == "sin"
    )
    return "" if omega.is_symbolic else f", con {joined(said)}, da cui {joined(products)}"


def image(term: Term) -> Ratio:
    """The transform of the term's row: of the right-sided term with amplitude 1."""
    return formula(Sequence({}, right=replace(term, amplitude=ONE).modes))


def written(w: Pen, row: Ratio, delays: bool | None = None) -> str:
    """A row's transform with its numbers in, still in the shape of the table."""
    delays = w.form.delays if delays is None else delays
    value = Factored.of(row)
    w = Pen(replace(w.form, leads=tuple((poly, ONE) for poly, _ in value.above)))
    top = quotient(w, replace(value, below=(), shift=value.shift - row.den.degree * delays), delays)
    return w.frac(top, quotient(w, Factored(shift=-row.den.degree * delays, above=value.below), delays))
