"""Answers that are functions of ω. They are compared on more frequencies than can agree by chance."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import mul, truediv

from zcourse.engine.scalars.limits import setting
from zcourse.engine.scalars.number import LETTERS
from zcourse.errors import ZCourseError
from zcourse.notation.reading.floating import Values, evaluate, evaluator, pointwise, size
from zcourse.notation.reading.syntax import Node
from zcourse.notation.writing.style import Style
from zcourse.tutor.answers.mistakes import Finding, named
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.rounding import fits
from zcourse.tutor.answers.spellings import Reading, formula_readings

_NAMES = frozenset({"omega", "Omega", "w"})
_FREQUENCIES = [-3.0713 + 6.185 * k / 66 for k in range(67)]


def _on_frequencies(tree: Node) -> Node:
    """The tree with ω as its variable."""
    if tree.kind == "parameter" and tree.value in _NAMES:
        return Node("name", (), "n")
    return replace(tree, args=tuple(map(_on_frequencies, tree.args))) if tree.args else tree


def _values(tree: Node) -> Values:
    if tree.names or any(node.kind == "list" for node in tree.walk()):
        raise ZCourseError("Qui serve una funzione di ω: puoi scriverla ω, w oppure omega.")
    return evaluate(_on_frequencies(tree), _FREQUENCIES)


@dataclass(frozen=True)
class OmegaFunction:
    """A function of ω, as text and as LaTeX."""

    text: str
    latex: str


Curve = OmegaFunction | Values
"""A key is an `OmegaFunction`. An answer is its values at the frequencies of comparison."""


@dataclass(eq=False)
class CurvePart(Part[Curve]):
    """A function of ω. With `is_angle`, whole turns do not count."""

    key: OmegaFunction
    is_angle: bool = False
    how = "una formula in ω"

    def readings(self, text: str) -> list[Reading[Curve]]:
        with setting(LETTERS, LETTERS.get() | _NAMES):
            found = formula_readings(re.sub(r"(?<=[a-z])(?=[wω]\b)(?<!ome)", " ", text), _values)
        return [replace(reading, trees=(_on_frequencies(reading.trees[0]),)) for reading in found]

    def written(self, style: Style, value: Curve) -> str:
        assert isinstance(value, OmegaFunction)
        return style.pick(value.text, value.latex)

    def _sampled(self, value: Curve) -> Values:
        return self._sampled(self.read(value.text).value) if isinstance(value, OmegaFunction) else value

    def _gaps_from(self, key: Curve) -> Callable[[Values], Values]:
        wanted = self._sampled(key)
        if self.is_angle:
            return lambda values: pointwise(lambda mine, x: cmath.exp(1j * (mine - x)) - 1, values, wanted)
        least = 0.01 * max(map(size, wanted)) + 1e-12
        scales = [size(x) + least for x in wanted]
        return lambda values: [(mine - x) / scale for mine, x, scale in zip(values, wanted, scales, strict=True)]

    def _is_within(self, tolerance: float, mine: Curve, key: Curve) -> bool:
        return all(size(gap) < tolerance for gap in self._gaps_from(key)(self._sampled(mine)))

    def equal(self, reading: Reading[Curve], key: Curve) -> bool:
        return self._is_within(1e-9, reading.value, key)

    def rounded(self, reading: Reading[Curve], key: Curve, loose: bool = False) -> bool:
        gaps, values = self._gaps_from(key), evaluator(reading.trees[0], _FREQUENCIES)
        return fits(reading.trees, lambda nudges: gaps(values(nudges)), loose)

    def diagnosis(self, reading: Reading[Curve]) -> Finding:
        mine, key, tree = self._sampled(reading.value), self._sampled(self.key), reading.trees[0]

        def is_key(values: Values, wanted: Values = key) -> bool:
            return self._is_within(5e-3, values, wanted)

        median = sorted(ratio.real for ratio in pointwise(truediv, mine, key))[len(key) // 2]
        causes = {
            "overall_sign": is_key([-x for x in mine]),
            "z_for_inverse": is_key(evaluate(tree, [-omega for omega in _FREQUENCIES])),
            "mirrored_band": is_key(evaluate(tree, [omega + math.pi for omega in _FREQUENCIES])),
            "squared_gain": not self.is_angle and is_key(mine, pointwise(mul, key, key)),
            "curve_factor": not self.is_angle and bool(median) and is_key([x / median for x in mine]),
        }
        for cause, holds in causes.items():
            if holds:
                return Finding.of(named(cause))
        return Finding.of(self._where_to_check(tree))

    def _where_to_check(self, tree: Node) -> str:
        """Point to an end of the band at which the formula is wrong, or else to any simple frequency."""
        ends = {"0": 0.0, r"\pi": math.pi}
        mine, key = evaluate(tree, ends.values()), evaluate(self.read(self.key.text).trees[0], ends.values())
        for end, a, b in zip(ends, mine, key, strict=True):
            if not self.is_angle and not size(a - b) < 5e-3:  # NaN is wrong too.
                return f"La tua formula non dà il valore giusto in $\\omega = {end}$: controllala lì."
        return r"Ricontrolla la formula in un punto semplice, come $\omega = \pi/2$."
