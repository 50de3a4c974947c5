"""The values of a parameter that make a system stable, or that meet a demand."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import moduli, outermost
from zcourse.engine.algebra.sequence import laurent_samples
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.functions import exp
from zcourse.engine.scalars.inequalities import (
    Exact,
    Intervals,
    in_letter,
    letters_of,
    positive_where,
    real_roots,
    with_value,
)
from zcourse.engine.scalars.number import ONE, ZERO, J, Number, as_number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import parameter
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems.spectrum import Spectrum, Waves
from zcourse.engine.systems.stability import first_row, step_down
from zcourse.errors import ZCourseError

_MAX_ORDER = 8


def chosen_letter(numbers: list[Number], letter: str | None) -> str:
    """`letter`, once it is seen to be a parameter of `numbers`; if none is named, their only parameter."""
    present = letters_of(numbers)
    if letter in present or (not letter and len(present) == 1):
        return letter or present[0]
    if not present:
        raise ZCourseError("Nel sistema non compare alcun parametro.")
    raise ZCourseError(
        "Indica quale parametro cercare: nel sistema "
        f"{'compare' if len(present) == 1 else 'compaiono'} {', '.join(present)}."
    )


def stability_rows(denominator: list[Number]) -> list[list[Number]]:
    """The rows of Schur and Cohn's test, down to the second order if the coefficients are real."""
    rows = [first_row(denominator)]
    if len(denominator) > _MAX_ORDER + 1 and sum(map(bool, denominator)) > 2:
        raise ZCourseError(f"Con un parametro, l'ordine del denominatore può essere al più {_MAX_ORDER}.")
    if len(denominator) > 3 and not any(rows[0][1:-1]):
        return [[ONE, rows[0][-1]]]
    while True:
        d = rows[-1]
        shortest = 3 if all(c.is_real for c in d) else 2
        if len(d) <= shortest or d[-1] * d[-1].conjugate() == 1:
            return rows
        rows.append(step_down(d))


def margins(d: list[Number]) -> list[Number]:
    """What must be positive in one row: 1 - |k|² or, at the second order, the three sides of the triangle."""
    if len(d) == 3 and all(c.is_real for c in d):
        return [1 - d[2], 1 + d[1] + d[2], 1 - d[1] + d[2]]
    return [1 - d[-1] * d[-1].conjugate()] if len(d) > 1 else []


def plain_radii(denominator: list[Number], letter: str) -> list[Number]:
    """The squared moduli of the roots, if they hold only `letter` although the coefficients hold others; else none."""
    if letters_of(denominator) != [letter]:
        with suppress(ZCourseError):
            squares = [radius.expr**2 for radius in moduli(Ratio.in_delays(Poly([ONE]), Poly(denominator)))]
            plain = [as_number(square.replace(sp.Abs, lambda inner: inner)) for square in squares]
            if (letters_of(plain) == [letter] or not letter) and all(square.is_real for square in plain):
                return plain
    return []


def stable_range(denominator: list[Number], letter: str) -> Intervals:
    """Where every root lies inside the unit circle; the coefficients are those of the powers of z⁻¹."""
    if squares := plain_radii(denominator, letter):
        return positive_where([1 - square for square in squares], letter)
    return positive_where([margin for row in stability_rows(denominator) for margin in margins(row)], letter)


def with_parameter(ratio: Ratio, letter: str, value: Number) -> Ratio:
    """`ratio` with `value` in place of the parameter `letter`."""
    scale = ONE
    for c in ratio.coefficients:
        if c.is_symbolic:
            _, below = in_letter(c * scale, letter)
            scale *= below(parameter(letter))
    num, den = (
        Poly(with_value(c * scale, letter, value) for c in poly.coefficients) for poly in (ratio.num, ratio.den)
    )
    return Ratio.reduced(num, den)


@dataclass(frozen=True)
class Demand:
    """A condition on a system that fixes its parameter, which may also have to lie `within` some intervals.

    By `kind`: the `gain` at ω = `at`, the `value` at z = `at`, the `sample` at n = `at` or the `peak` gain equals
    `value`; there is a `pole` or a `zero` at z = `at`; the magnitude is `flat`.
    """

    kind: Literal["gain", "value", "pole", "zero", "sample", "peak", "flat"]
    at: Number = ZERO
    value: Number = ZERO
    within: Intervals | None = None
    with_ends: bool = False

    @property
    def point(self) -> Number:
        """The point z at which a gain, a value, a pole or a zero is demanded."""
        return exp(J * self.at) if self.kind == "gain" else self.at

    def sides(self, ratio: Ratio) -> list[tuple[Number, Number]]:
        """The equations that the demand amounts to, each as its two sides."""
        if self.kind == "flat":
            top, bottom = (Waves.of_product(poly, poly).c for poly in ratio.delays()[:2])
            return [(top[k] * bottom[0], bottom[k] * top[0]) for k in range(1, max(top.degree, bottom.degree) + 1)]
        if self.kind == "peak":
            return [(Spectrum(Transform.right_sided(ratio)).peak[0], self.value**2)]
        if self.kind == "sample":
            index = self.at.integer or 0
            return [(laurent_samples(ratio, index, index + 1)[0], self.value)]
        if self.kind in ("pole", "zero"):
            return [((ratio.den if self.kind == "pole" else ratio.num)(self.at), ZERO)]
        found = ratio(self.point)
        return [(found * found.conjugate(), self.value**2) if self.kind == "gain" else (found, self.value)]

    def candidates(self, ratio: Ratio, letter: str) -> dict[Number, Exact]:
        """The real values that solve all of its equations."""
        common = Poly()
        for left, right in self.sides(ratio):
            gap = left - right
            for part in (gap.real, gap.imag):
                common = common.gcd(in_letter(part, letter)[0])
        if not common:
            raise ZCourseError(f"La condizione vale per ogni valore di {letter}.")
        return real_roots(common)

    def objection(self, ratio: Ratio, letter: str, value: Number) -> str:
        """Why a candidate is no solution, in Italian; "" if it is one."""
        within = self.within
        if within and not value.is_symbolic and value not in within and not (self.with_ends and value in within.ends):
            return "non rispetta il vincolo"
        try:
            found = with_parameter(ratio, letter, value)
            if not found and (self.kind in ("flat", "zero", "pole") or self.value):
                return "annulla tutto il sistema"
            if any(left != right for left, right in self.sides(found)):
                return "fa cancellare un polo con uno zero, e la condizione non vale più"
        except ZCourseError:
            return "annulla un denominatore"
        must_be_stable = self.kind in ("gain", "flat", "peak") and outermost(ratio).may_hold(ONE)
        if must_be_stable and not outermost(found).may_hold(ONE):
            return "rende instabile il sistema causale"
        return ""

    def solutions(self, ratio: Ratio, letter: str) -> dict[Number, Exact]:
        """The values that meet it, rising, each with its SymPy form."""
        found = self.candidates(ratio, letter)
        return {value: exact for value, exact in found.items() if not self.objection(ratio, letter, value)}


def may_be_flat(ratio: Ratio) -> bool:
    """Whether it has parameters, and some value of one of them is known to make its magnitude constant."""
    flat, letters = Demand("flat"), letters_of(ratio.coefficients)
    if letters and all(left == right for left, right in flat.sides(ratio)):
        return True
    for letter in letters:
        with suppress(ZCourseError):
            if flat.solutions(ratio, letter):
                return True
    return False
