"""Take a student's statements one at a time in one world: check each, learn its definitions, and adopt it if asked."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from zcourse.engine.algebra.expansion import expand
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import moduli
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import read_region
from zcourse.tutor.line_check.equalities import agree, generic, sampled, solved
from zcourse.tutor.line_check.lines import NAME, Claim
from zcourse.tutor.line_check.worlds import Unknown, Value, World, canonical, partner

Truth = Literal["true", "false", "defined", "unchecked"]
Pair = tuple[str, str]
_LETTER = re.compile(r"\s*(\\?[A-Za-zα-ωΔ]|\\?lambda|\\?theta)_?\{?(\d?)(?:,\d)?\}?\s*")
_ROOT_LETTERS = ("z", "p", "λ", "lambda", "r")


def worst(truths: list[Truth]) -> Truth:
    """What several findings on one line come to."""
    order: tuple[Truth, ...] = ("false", "unchecked", "true", "defined")
    return next((truth for truth in order if truth in truths), "unchecked")


@dataclass
class Reasoner:
    """A world, with what the lines so far have tied together in it."""

    world: World
    relations: list[Pair] = field(default_factory=list)
    """Equalities that tie a function to others or to letters, and so carry a wrong value on."""
    constraints: list[Pair] = field(default_factory=list)
    """Equations in letters that are not yet determined."""
    stated: set[str] = field(default_factory=set)
    """The letters that the student has given a value."""
    root_letters: set[str] = field(default_factory=lambda: {"λ", "lambda"})

    def copy(self) -> Reasoner:
        """One that goes its own way from here."""
        return Reasoner(self.world.copy(), [*self.relations], [*self.constraints], {*self.stated}, {*self.root_letters})

    def take(self, statement: Claim) -> Truth:
        """Check a statement, and keep what it defines."""
        self.world.has_decimals = False
        try:
            if statement.kind == "equality":
                return self._equality(statement)
            checks = {"pair": self._pair, "region": self._region, "roots": self._roots}
            return checks[statement.kind](statement) if statement.kind in checks else "unchecked"
        except (ZCourseError, Unknown, OverflowError):
            return "unchecked"

    def _agree(self, first: Value, second: Value, from_zero: bool) -> bool:
        return agree(sampled(first, second, from_zero or bool(self.world.setting.solution)), self.world.has_decimals)

    @property
    def _goal(self) -> Ratio:
        value = self.world.value(self.world.setting.goal)
        assert isinstance(value, Ratio)
        return value

    @property
    def _poles(self) -> list[Number]:
        solution = self.world.setting.solution
        return [*self._goal.poles, ZERO, *(solution.equation.characteristic.zeros if solution else ())]

    def _are_poles(self, text: str) -> bool:
        values = [self.world.value(re.sub(r"±|\+-|\\pm", sign, text)) for sign in "+-"]
        return all(isinstance(v, Number) and any(self._agree(v, pole, False) for pole in self._poles) for v in values)

    def _roots(self, statement: Claim) -> Truth:
        return "true" if self._are_poles(statement.sides[0]) else "false"

    def _region(self, statement: Claim) -> Truth:
        """The ROC of one term holds the problem's; a line that says ROC and nothing else must give it whole."""
        region, roc = read_region(statement.sides[0]), self.world.setting.roc.widened(self._goal)
        edges, radii = region.floors + region.ceilings, moduli(self._goal)
        if not edges:
            return "unchecked"
        fits = [
            any(edge.stands_for(radius, True) and roc.surrounds(radius) == is_floor for radius in radii)
            for is_floor, side in ((True, region.floors), (False, region.ceilings))
            for edge in side
        ]
        is_whole = all(any(edge.stands_for(radius, True) for edge in edges) for radius in roc.floors + roc.ceilings)
        if all(fits) and not region.fault:
            return "true" if is_whole or not statement.of_roots else "unchecked"
        is_known = all(any(edge.stands_for(radius, True) for radius in radii) for edge in edges)
        return "false" if statement.of_roots or is_known or region.fault else "unchecked"

    def _pair(self, statement: Claim) -> Truth:
        """x(n) ↔ X(z), in either order. A pair with letters must hold whatever they are."""
        world, (first, *others) = self.world.copy(), statement.sides
        values: list[Value] = []
        for side in (first, *others):
            try:
                values.append(world.value(side))
            except Unknown as unknown:
                world.letters |= generic(unknown.letters, len(world.letters))
                values.append(world.value(side))
        self.world.has_decimals = world.has_decimals
        if isinstance(values[0], Sequence) or (isinstance(values[0], Number) and isinstance(values[1], Ratio)):
            x = values[0].causal_part() if statement.from_zero and isinstance(values[0], Sequence) else values[0]
            holds = all(self._agree(world.transform(x), value, False) for value in values[1:])
        elif all(isinstance(value, Sequence) for value in values[1:]):
            holds = all(self._agree(values[0], world.transform(value), False) for value in values[1:])
        else:
            return "unchecked"
        return "true" if holds else "false"

    def _equality(self, statement: Claim) -> Truth:
        sides = statement.sides
        if (truth := self._about_roots(statement)) is not None:
            return truth
        readable, truths = [], list[Truth]()
        for side in sides:
            try:
                with suppress(Unknown):
                    self.world.value(side)
                readable.append(side)
            except ZCourseError:
                truths.append("unchecked")
        truths += [self._link(a, b, statement.from_zero) for a, b in list(pairwise(readable))[::-1]]
        if letter := _letter(sides[0]):
            self.stated.add(letter)
        if "false" not in truths:
            self.relations += [
                (readable[0], side) for side in readable[1:] if self.world.named_in(f"{readable[0]} {side}")
            ]
        # Sums that are right say nothing of a letter whose meaning nobody has given.
        return "defined" if "defined" in truths and worst(truths) == "true" else worst(truths)

    def _about_roots(self, statement: Claim) -> Truth | None:
        """A characteristic equation, or the value of one of its roots."""
        first, last = statement.sides[0], statement.sides[-1]
        if (found := _LETTER.fullmatch(first)) and (letter := found[1].lstrip("\\")) in _ROOT_LETTERS:
            if self._are_poles(last) and _letter(first) not in self.world.letters.keys() - self.stated:
                with suppress(ZCourseError):
                    self.world.letters[_letter(first)] = self.world.value(last)
                self.stated.add(_letter(first))
                return "true"
            is_root = statement.of_roots or letter in self.root_letters
            return (
                "false"
                if is_root and (letter != "r" or letter in self.root_letters)
                else "defined"
                if first.strip() == "z"
                else None
            )
        if isinstance(self.world.letters.get(_letter(first)), Ratio) and re.fullmatch(r"[-\d/., ]+", last):
            return "defined"  # A point at which the student's own variable is about to be put.
        letters = set(re.findall(r"lambda|[^\W\d_²³]", first))
        if (
            last.strip() != "0"
            or len(letters) != 1
            or not letters <= set(_ROOT_LETTERS)
            or not re.search(r"[-+^²]", first)
        ):
            return None
        polynomial = self.world.value(re.sub(rf"\\?{min(letters)}", "z", first))
        if not isinstance(polynomial, Ratio):
            return None
        self.root_letters |= letters
        return "true" if all(any(self._agree(z, p, False) for p in self._poles) for z in polynomial.zeros) else "false"

    def _link(self, left: str, right: str, from_zero: bool) -> Truth:
        world, functions, letters = self.world, list[str](), list[str]()
        for side in (left, right):
            try:
                world.value(side)
            except Unknown as unknown:
                functions, letters = functions + unknown.functions, letters + unknown.letters
        if functions:
            return self._defined(left, right, functions[0], from_zero)
        if not letters:
            return "true" if self._agree(world.value(left), world.value(right), from_zero) else "false"
        letters = list(dict.fromkeys(letters))
        if re.search(r"(?<![A-Za-z])d[A-Za-z]", f"{left} {right}") and "d" in letters:
            return "unchecked"  # A derivative that is written in some other way.
        if (
            letters == [_letter(left)]
            and not re.search(rf"\b{re.escape(left.strip())}\b", right)
            and not self.constraints
        ):
            value = world.letters[letters[0]] = world.value(right)
            return "true" if self._is_coefficient(value) and letters[0][0] in "ABCDKRabcr" else "defined"
        return self._with_letters(left, right, letters, from_zero)

    def _is_coefficient(self, value: Value) -> bool:
        expansions = [expand(self._goal, delays) for delays in (False, True)]
        found = [c for each in expansions for c in (*each.powers.values(), *(f.coefficient for f in each.fractions))]
        return isinstance(value, Number) and any(self._agree(value, c, False) for c in found if c)

    def _with_letters(self, left: str, right: str, letters: list[str], from_zero: bool) -> Truth:
        """An identity; a form that the letters must be found for; or one more equation in them."""
        from_zero |= bool(self.world.setting.solution)

        def pairs(sides: list[Pair], values: dict[str, Number]) -> list[tuple[Number, Number]]:
            world = self.world.copy(values)
            found = [each for a, b in sides for each in sampled(world.value(a), world.value(b), from_zero)]
            self.world.has_decimals |= world.has_decimals
            return found

        own = [(left, right)]
        if agree(first := pairs(own, generic(letters)), False):
            return "true"
        is_equation = len(first) == 1
        sides = self.constraints + own if is_equation else own
        for a, b in self.constraints if is_equation else ():
            try:
                self.world.value(f"({a}) - ({b})")
            except Unknown as unknown:
                letters = list(dict.fromkeys(letters + unknown.letters))
        choice, settled = solved(lambda values: [a - b for a, b in pairs(sides, values)], letters)
        if not agree(pairs(sides, choice), self.world.has_decimals):
            return "false"
        self.world.letters |= settled
        if is_equation:
            self.constraints = sides if len(settled) < len(letters) else []
        return "defined" if is_equation else "true"

    def _defined(self, left: str, right: str, name: str, from_zero: bool) -> Truth:
        """A line that brings in a function of the student's own."""
        if _subject(left) != name:
            self._solve_for(name, left, right)
            return "defined"
        solution, is_particular = self.world.setting.solution, name.endswith("_particular")
        try:
            value = self.world.value(right)
        except Unknown as unknown:
            if unknown.functions:
                raise
            self.world.templates[name] = right
            letters = unknown.letters
            if solution and is_particular:
                choice, settled = solved(lambda values: self._residuals(self.world.copy(values).value(right)), letters)
                if any(self._residuals(self.world.copy(choice).value(right))):
                    return "false"
                self.world.letters |= settled
                return "true"
            return "defined"
        if isinstance(value, Number) and not is_particular and "(" not in left:
            self.world.letters[name] = value
        self.world.define(name, value.causal_part() if from_zero and isinstance(value, Sequence) else value)
        if solution and is_particular and name[0].islower():
            size = max(abs(complex(solution.at(n))) for n in range(6))
            is_rough = self.world.has_decimals
            return (
                "false"
                if any(abs(complex(gap)) > (0.01 if is_rough else 1e-9) * size for gap in self._residuals(value))
                else "true"
            )
        return "defined"

    def _residuals(self, x: Value) -> list[Number]:
        """What the equation leaves over when `x` is put in it."""
        solution = self.world.setting.solution
        if solution is None or isinstance(x, Ratio):
            raise ZCourseError("")
        gap, outputs = (x if isinstance(x, Sequence) else Sequence.constant(x)) - solution, solution.equation.outputs
        first = max(solution.start, 0) - min(outputs)
        return [sum((c * gap.at(n + k) for k, c in outputs.items()), ZERO) for n in range(first, first + 6)]

    def _solve_for(self, name: str, left: str, right: str) -> None:
        """Give a function the value that makes an equality true, if it is alone on the left or appears linearly."""
        if _subject(left) == name and not {name, partner(name)} & set(self.world.named_in(right)):
            self.world.define(name, self.world.value(right))
            return
        gaps = []
        for trial in (ZERO, ONE):
            (world := self.world.copy()).define(name, trial)
            sides = [world.value(side) for side in (left, right)]
            if any(isinstance(side, Sequence) for side in sides):
                raise ZCourseError("")
            a, b = (side if isinstance(side, Ratio) else Ratio.constant(side) for side in sides)  # type: ignore[arg-type]
            gaps.append(a - b)
        (world := self.world.copy()).define(name, gaps[0] / (gaps[0] - gaps[1]))
        if not self._agree(world.value(left), world.value(right), False):
            raise ZCourseError("")
        self.world.define(name, world.functions[name])

    def adopt(self, statement: Claim) -> bool:
        """Make a false statement true, with all that depends on it; say whether that reached the result."""
        if statement.kind != "equality":
            return False
        left, right = statement.sides[0], statement.sides[-1]
        try:
            changed = self._adopted(left, right, statement)
        except (ZCourseError, Unknown):
            return False
        goal = self.world.setting.goal
        return bool(self._carried(changed) & {goal, partner(goal)})

    def _adopted(self, left: str, right: str, statement: Claim) -> set[str]:
        world = self.world
        names = world.named_in(left) + world.named_in(right)
        is_sample = bool(re.search(r"[(\[]\s*[-−]?\d+\s*[)\]]\s*$", left))
        if names and not is_sample:
            goal = world.setting.goal
            name = _subject(left) or next((each for each in ("Y", goal) if each in names), names[0])
            try:
                self._solve_for(name, left, right)
            except Unknown as unknown:
                if unknown.functions or _subject(left) != name:
                    raise
                world.define(name, ZERO)
                world.templates[name] = right
            if statement.from_zero and isinstance(x := world.functions.get(name), Sequence):
                world.define(name, x.causal_part())
            return {name}
        if letter := _letter(left):
            world.letters[letter] = world.value(right)
            return {letter}
        left = statement.sides[1] if is_sample and len(statement.sides) > 2 else left
        try:
            replace(world, letters={}).value(f"({left}) - ({right})")
        except Unknown as unknown:
            free = [each for each in unknown.letters if each not in self.stated]
            for each in free:
                world.letters.pop(each, None)
            if free and self._with_letters(left, right, free, False) != "false":
                return set(free)
        raise ZCourseError("")

    def _carried(self, changed: set[str]) -> set[str]:
        """Work the remembered relations again, each for the function that it defines, and return all that changed."""
        setting = self.world.setting
        data = {"X", "x", "H", "h"} - {setting.goal, partner(setting.goal)}
        data &= {*setting.values, *map(partner, setting.values)}
        for left, right in (*self.relations[::-1], *self.world.setting.laws):
            moved = changed | {partner(name) for name in changed}
            names = self.world.named_in(f"{left} {right}")
            letters = {
                each for each in changed if re.search(rf"(?<![A-Z]){_pattern(each)}(?![\d_])", f"{left} {right}")
            }
            is_law = (left, right) in self.world.setting.laws
            others = [name for name in names[: 1 if is_law else None] if name not in moved | data]
            if not others or not (moved & set(names) or letters):
                continue
            try:
                self._solve_for(others[0], left, right)
            except Unknown:
                if _subject(left) != others[0]:
                    continue
                self.world.define(others[0], ZERO)
                self.world.templates[others[0]] = right
            except ZCourseError:
                continue
            changed = changed | {others[0]}
        return changed


def _pattern(letter: str) -> str:
    return "K" if letter == "K99" else re.sub(r"(\d)$", r"_?\\{?\1", re.escape(letter))


def _letter(side: str) -> str:
    """The letter that a side is, as the grammar names it; "" if it is more than that."""
    found = _LETTER.fullmatch(side)
    if not found or found[1] in "XYHxyh":
        return ""
    name = {"λ": "lambda", "θ": "theta", "ω": "omega", "φ": "phi", "α": "alpha", "β": "beta", "ρ": "rho"}.get(
        found[1], found[1].lstrip("\\")
    )
    return "K99" if name + found[2] == "K" else name + found[2]


def _subject(side: str) -> str:
    """The function that a side is, with its plain argument or none; "" if it is more than that."""
    found = re.fullmatch(rf"\s*({NAME})\s*([(\[]\s*[nkz]\s*[)\]])?\s*", side)
    return canonical(found[1]) if found and (found[2] or not _letter(side)) else ""
