"""The table of pairs, as the lessons print it."""

from __future__ import annotations

from dataclasses import dataclass, replace

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import formula
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.real_form import Term
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.functions import cos, sin
from zcourse.engine.scalars.number import ONE, Number
from zcourse.steps.pen import Pen

_WAVE_IN_Z = r"z^2 - 2r\cos\omega_0\, z + r^2"
_WAVE_IN_DELAYS = r"1 - 2r\cos\omega_0\, z^{-1} + r^2 z^{-2}"


@dataclass(frozen=True)
class TransformPair:
    """A right-sided sequence without its step, and its transform in z and in z⁻¹."""

    time: str
    in_z: str
    in_delays: str
    lesson: int = 2

    def rule(self, delays: bool, right: bool = True, backwards: bool = False) -> str:
        """Write the pair between dollars, for its right or its left-sided sequence; `backwards` puts z first."""
        time = rf"{self.time}\," if self.time else ""
        time = f"{time}u(n)" if right else f"-{time}u(-n-1)"
        image = self.in_delays if delays else self.in_z
        return rf"${image} \leftrightarrow {time}$" if backwards else rf"${time} \leftrightarrow {image}$"


STEP = TransformPair("", r"\frac{z}{z-1}", r"\frac{1}{1-z^{-1}}")
EXPONENTIAL = TransformPair("a^n", r"\frac{z}{z-a}", r"\frac{1}{1-az^{-1}}")
RAMP = TransformPair("n", r"\frac{z}{(z-1)^2}", r"\frac{z^{-1}}{(1-z^{-1})^2}")
DAMPED_RAMP = TransformPair(r"n\,a^n", r"\frac{az}{(z-a)^2}", r"\frac{az^{-1}}{(1-az^{-1})^2}")
LONGER_RAMP = TransformPair(r"(n+1)\,a^n", r"\frac{z^2}{(z-a)^2}", r"\frac{1}{(1-az^{-1})^2}")
SQUARE = TransformPair("n^2", r"\frac{z(z+1)}{(z-1)^3}", r"\frac{z^{-1}+z^{-2}}{(1-z^{-1})^3}", 13)
WAVES = {
    "cos": TransformPair(
        r"r^n \cos(\omega_0 n)",
        rf"\frac{{z(z - r\cos\omega_0)}}{{{_WAVE_IN_Z}}}",
        rf"\frac{{1 - r\cos\omega_0\, z^{{-1}}}}{{{_WAVE_IN_DELAYS}}}",
    ),
    "sin": TransformPair(
        r"r^n \sin(\omega_0 n)",
        rf"\frac{{r\sin\omega_0\, z}}{{{_WAVE_IN_Z}}}",
        rf"\frac{{r\sin\omega_0\, z^{{-1}}}}{{{_WAVE_IN_DELAYS}}}",
    ),
}


def wave_denominator(delays: bool) -> str:
    """Return the denominator that the rows of the cosine and of the sine share."""
    return _WAVE_IN_DELAYS if delays else _WAVE_IN_Z


def row_of(term: Term) -> TransformPair | None:
    """Find the row that a term without a phase is a multiple of, if the table has one."""
    if term.wave:
        return None if term.power else WAVES[term.wave]
    rows = [STEP, RAMP, SQUARE] if term.base == 1 else [EXPONENTIAL, DAMPED_RAMP]
    return rows[term.power] if term.power < len(rows) else None


def wave_constant(w: Pen, term: Term, wave: str | None) -> str:
    """Write the value of r·cos ω₀ for the "cos" row's numerator, or of r·sin ω₀ for the "sin" row's."""
    function = cos if wave == "cos" else sin
    return rf"$r\{wave}\omega_0 = {w(term.base * function(term.frequency))}$"


def letter_values(w: Pen, term: Term) -> str:
    """Say what the letters of a term's row stand for: ", con …", or "" if there is nothing to say."""
    if not term.wave:
        return "" if term.base == 1 or w(term.base) == "a" else f", con $a = {w(term.base)}$"
    if term.frequency.is_symbolic:
        return ""
    text = rf", con $r = {w(term.base)}$ e $\omega_0 = {w(term.frequency)}$, da cui {wave_constant(w, term, 'cos')}"
    return f"{text} e {wave_constant(w, term, 'sin')}" if term.wave == "sin" else text


def row_transform(term: Term) -> Ratio:
    """Return the transform of a term's row, which is that of the right-sided term with amplitude 1."""
    return formula(Sequence({}, right=replace(term, amplitude=ONE).modes))


def in_table_shape(w: Pen, row: Ratio) -> str:
    """Write a row's transform with its numbers in, still in the shape of the table."""
    value, delays = Factored.of(row), w.form.delays
    w = Pen(replace(w.form, leads=tuple((poly, ONE) for poly, _ in value.above)))
    shift = -row.den.degree if delays else 0
    return w.frac(w(replace(value, below=(), shift=value.shift + shift)), w(Factored(shift=shift, above=value.below)))


def scaled_row(w: Pen, scale: Number, term: Term) -> str:
    """Write `scale` times the transform of a term's row, in the shape of the table."""
    return w.product(scale, [in_table_shape(w, row_transform(term))])
