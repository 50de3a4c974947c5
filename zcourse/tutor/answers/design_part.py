"""Answers that are designs: any H(z) that meets the specification is right."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import outermost
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.functions import exp
from zcourse.engine.scalars.number import J, Number
from zcourse.notation.reading import formulas_in_z
from zcourse.notation.reading.floating import Nudges, Values, evaluator, pointwise, size
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.reading.syntax import Node
from zcourse.notation.step import Step
from zcourse.notation.writing.style import Style
from zcourse.notation.writing.writer import formula, tex
from zcourse.tutor.answers import factors
from zcourse.tutor.answers.comparing import by_tolerance
from zcourse.tutor.answers.mistakes import Finding, named
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.ratio_part import apart, values_at
from zcourse.tutor.answers.rounding import fits
from zcourse.tutor.answers.spellings import Reading, formula_readings

Function = Callable[[Values], Values]
_CIRCLE = [cmath.rect(1, -3.1 + 6.15 * k / 60) for k in range(61)]


@dataclass(frozen=True)
class Requirement:
    """One line of a specification. If it is an equality, `residual` measures the miss, given H as a function."""

    text: str
    holds: Callable[[Transform], bool]
    residual: Callable[[Function], Values] | None = None
    check: Callable[[PosedRatio], Iterable[Step]] = lambda _: ()
    """Shows on a solution that it holds, where that takes a calculation."""


def gain_at(omega: Number, gain: Number) -> Requirement:
    """The requirement that |H(e^(jω))| = gain."""
    point = exp(J * omega)

    def holds(system: Transform) -> bool:
        above, below = system.ratio.num(point), system.ratio.den(point)
        return above * above.conjugate() == below * below.conjugate() * gain**2

    def residual(function: Function) -> Values:
        values = function([complex(point)])
        return pointwise(lambda value: size(value) / float(gain) - 1, values) if gain else values

    return Requirement(rf"$\lvert H(e^{{j\omega}})\rvert = {tex(gain)}$ per $\omega = {tex(omega)}$", holds, residual)


def magnitude_of(model: Ratio, written: str) -> Requirement:
    """The requirement that H has the magnitude of `model` at every frequency. `written` is the model in LaTeX."""

    def squared(ratio: Ratio) -> Ratio:
        return ratio * ratio.conjugate().at_reciprocal()

    wanted = cache(lambda: values_at(model, _CIRCLE))
    return Requirement(
        f"ha a ogni frequenza lo stesso modulo di ${written}$" if written != "1" else "ha modulo 1 a ogni frequenza",
        lambda system: squared(system.ratio) == squared(model),
        lambda function: pointwise(lambda mine, key: size(mine) / size(key) - 1, function(_CIRCLE), wanted()),
    )


def _causal_system(tree: Node) -> Transform:
    ratio = formulas_in_z.ratio(tree)
    return Transform(ratio, outermost(ratio))


@dataclass(eq=False)
class DesignPart(Part[Transform]):
    """A system that meets some requirements. The key is one such design; the answer is taken as causal."""

    requirements: list[Requirement] = field(default_factory=list)
    how = "una formula in z"

    def readings(self, text: str) -> list[Reading[Transform]]:
        return formula_readings(apart(text)[0], _causal_system)

    def written(self, style: Style, value: Transform) -> str:
        return formula(style, value.ratio, delays=True)

    def unmet(self, reading: Reading[Transform], loose: bool = False) -> list[Requirement]:
        """The requirements that the answer misses, rounding apart."""
        missed = [requirement for requirement in self.requirements if not requirement.holds(reading.value)]
        residuals = [requirement.residual for requirement in self.requirements if requirement.residual]
        at = cache(lambda *points: evaluator(reading.trees[0], points))

        def residual(nudges: Nudges) -> Values:
            return [gap for measure in residuals for gap in measure(lambda points: at(*points)(nudges))]

        if any(requirement.residual for requirement in missed) and fits(reading.trees, residual, loose):
            return [requirement for requirement in missed if not requirement.residual]
        return missed

    def equal(self, reading: Reading[Transform], key: Transform) -> bool:
        return not self.unmet(reading) if key is self.key else bool(reading.value == key)

    def rounded(self, reading: Reading[Transform], key: Transform, loose: bool = False) -> bool:
        return loose and not self.unmet(reading, loose)

    def diagnosis(self, reading: Reading[Transform]) -> Finding:
        unmet = self.unmet(reading)
        faults = [f"Non è rispettata la richiesta «{requirement.text}»." for requirement in unmet]
        mine, model = reading.value.ratio, self.key.ratio
        alike = by_tolerance(lambda near: factors.compared(mine, model, near, [], False), reading.has_decimals)
        if alike.faults == (named("wrong_gain"),):
            return Finding.of(named("wrong_gain", faults[0]), components=0.5)
        met = len(self.requirements) - len(unmet)
        praise = f"Rispetta {met} richieste su {len(self.requirements)}." if met > 1 else ""
        return Finding.of(*faults, components=min(alike.components, 0.5), praise=praise)
