"""Answers that are functions of z: as a formula, as partial fractions, or as a difference equation."""

from __future__ import annotations

import cmath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import truediv

from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.expansion import expand
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.poly import Poly
from zcourse.errors import ZCourseError
from zcourse.notation.reading import equations, formulas_in_z
from zcourse.notation.reading.floating import Nudges, Values, evaluator, pointwise
from zcourse.notation.reading.reader import split
from zcourse.notation.reading.syntax import Node, node
from zcourse.notation.writing.style import LATEX, Style
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers import factors
from zcourse.tutor.answers.comparing import Near, by_tolerance
from zcourse.tutor.answers.mistakes import Finding, Mistake, known, named
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.rounding import matches
from zcourse.tutor.answers.spellings import Reading, formula_readings, is_nothing, without_remarks


def apart(text: str) -> tuple[str, str]:
    """Split a text into a formula and the ROC after it, if any, even with only a space or a bracket between them."""
    try:
        before, roc = split(text)
    except ZCourseError:
        found = re.search(r"\s\(?((?:[\d.,/]+\s*<\s*)?\|z\|.*?)\)?\s*$", text)
        before, roc = (text[: found.start()], found[1]) if found else (without_remarks(text), "")
    return str(before), roc


def probes(*functions: Ratio) -> Values:
    """More points of the plane than it takes to tell these functions apart, at several radii."""
    count = 8 + min(100, sum(ratio.num.degree + ratio.den.degree for ratio in functions))
    return [cmath.rect((0.37, 1.13, 2.71)[k % 3], 0.31 + 5.79 * k / (count - 1)) for k in range(count)]


def values_at(function: Ratio, points: Values) -> Values:
    """A rational function in floating point."""

    def values(poly: Poly) -> Values:
        found = [0j] * len(points)
        for coefficient in map(complex, poly.coefficients[::-1]):
            found = [value * z + coefficient for value, z in zip(found, points, strict=True)]
        return found

    return pointwise(truediv, values(function.num), values(function.den))


@dataclass(eq=False)
class RatioPart(Part[Ratio | None]):
    """A function of z; a key of None means that no transform exists."""

    left_poles: list[complex] = field(default_factory=list)
    """The poles whose terms run to the left."""
    how = "una formula in z"

    def readings(self, text: str) -> list[Reading[Ratio | None]]:
        if is_nothing(text):
            return [Reading(None, self.written(LATEX, None))]
        return formula_readings(apart(text)[0], formulas_in_z.ratio)

    def written(self, style: Style, value: Ratio | None) -> str:
        return formula(style, "non esiste" if value is None else value)

    def rounded(self, reading: Reading[Ratio | None], key: Ratio | None, loose: bool = False) -> bool:
        if key is None or reading.value is None:
            return False
        points = probes(reading.value, key)
        return matches(reading.trees, evaluator(reading.trees[0], points), lambda: values_at(key, points), loose)

    def diagnosis(self, reading: Reading[Ratio | None]) -> Finding:
        mine, key = reading.value, self.key
        if key is None or mine is None:
            return Finding.of(named("existence"))
        return by_tolerance(lambda near: self._compared(mine, key, reading, near), reading.has_decimals)

    def _compared(self, mine: Ratio, key: Ratio, reading: Reading[Ratio | None], near: Near) -> Finding:
        addends = [formulas_in_z.ratio(term) for term in _summands(reading.trees[0])]
        is_sum = len(addends) > 1 and not all(map(factors.is_finite, addends))
        return factors.compared(mine, key, near, self.left_poles, is_sum)


def _both_signs(function: Ratio | None) -> list[Ratio | None]:
    return [function, -function] if function else [function]


@dataclass(eq=False)
class UnsignedPart(RatioPart):
    """A function of z, up to its sign."""

    def equal(self, reading: Reading[Ratio | None], key: Ratio | None) -> bool:
        return reading.value in _both_signs(key)

    def rounded(self, reading: Reading[Ratio | None], key: Ratio | None, loose: bool = False) -> bool:
        return any(RatioPart.rounded(self, reading, signed, loose) for signed in _both_signs(key))

    def diagnosis(self, reading: Reading[Ratio | None]) -> Finding:
        findings = (RatioPart(self.label, signed).diagnosis(reading) for signed in _both_signs(self.key))
        return min(findings, key=lambda finding: len(finding.faults))


@dataclass(eq=False)
class ExpansionPart(RatioPart):
    """A function of z written as partial fractions, in either convention."""

    how = "una somma di fratti semplici"

    def written(self, style: Style, value: Ratio | None) -> str:
        return formula(style, expand(value, delays=False)) if value else super().written(style, value)

    def readings(self, text: str) -> list[Reading[Ratio | None]]:
        over_z = re.match(r"\s*[A-Z]\s*\(z\)\s*/\s*z\s*=([^=]*)$", text)
        return super().readings(f"z·({over_z[1]})" if over_z else text)

    def objection(self, reading: Reading[Ratio | None]) -> Mistake | None:
        is_expanded = all(_is_simple(formulas_in_z.ratio(term)) for term in _summands(reading.trees[0]))
        return super().objection(reading) if is_expanded else known()["not_expanded"]

    def _compared(self, mine: Ratio, key: Ratio, reading: Reading[Ratio | None], near: Near) -> Finding:
        if mine.den.degree > factors.MAX_ORDER + key.den.degree or self.objection(reading):
            return Finding.of("Ogni termine deve avere un solo polo, e la somma deve ridare la funzione del testo.")
        return factors.as_fractions(mine, key, near, [])


def _summands(tree: Node) -> Iterator[Node]:
    """The terms of a sum, with a common factor such as z·(A/(z-1) + B/(z-2)) multiplied in."""
    if tree.kind in ("sum", "negative"):
        for arg in tree.args:
            yield from _summands(arg)
        return
    for at, factor in enumerate(tree.args if tree.kind == "product" else ()):
        if factor.kind not in ("sum", "negative", "product") or factors.is_finite(formulas_in_z.ratio(factor)):
            continue
        terms = list(_summands(factor))
        if len(terms) > 1:
            yield from (node("product", *tree.args[:at], term, *tree.args[at + 1 :]) for term in terms)
            return
    yield tree


def _is_simple(term: Ratio) -> bool:
    """Whether a term is a sum of powers of z, or one power of z over one power of z - p."""
    return factors.is_finite(term) or (
        len(term.poles) == 1 and term.num.degree == term.num.valuation <= term.den.degree
    )


@dataclass(eq=False)
class EquationPart(Part[Ratio]):
    """A difference equation; the key is its system function."""

    how = "un'equazione tra y(n) e x(n)"

    def readings(self, text: str) -> list[Reading[Ratio]]:
        text = re.sub(r"[XY](?=\s*[(\[_])", lambda letter: letter[0].lower(), text)
        text = re.sub(r"(?<![A-Za-z])u(?=\s*[(\[_])", "x", text) if "x" not in text else text
        return formula_readings(text, lambda tree: equations.equation(tree, True).system_function(), equation=True)

    def written(self, style: Style, value: Ratio) -> str:
        return formula(style, Equation.of(value))

    def rounded(self, reading: Reading[Ratio], key: Ratio, loose: bool = False) -> bool:
        tree, points = reading.trees[0], probes(reading.value, key)
        outputs, inputs = evaluator(tree, points, {"y": 1}), evaluator(tree, points, {"x": 1})

        def values(nudges: Nudges) -> Values:
            return pointwise(lambda x, y: -x / y, inputs(nudges), outputs(nudges))

        return matches(reading.trees, values, lambda: values_at(key, points), loose)

    def diagnosis(self, reading: Reading[Ratio]) -> Finding:
        def compared(near: Near) -> Finding:
            return factors.as_coefficients(reading.value, self.key, near, as_equation=True)

        return by_tolerance(compared, reading.has_decimals)
