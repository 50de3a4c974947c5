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
from zcourse.tutor.line_check.equalities import ROUGHLY, Letters, agree, generic, sampled, solved
from zcourse.tutor.line_check.lines import NAME, Claim
from zcourse.tutor.line_check.worlds import Uncheckable, Unknown, Value, World, canonical, partner

Truth = Literal["true", "false", "defined", "unchecked"]
Pair = tuple[str, str]
_LETTER = re.compile(r"\s*(\\?[A-Za-zα-ωΔ]|\\?lambda|\\?theta)_?\{?(\d?)(?:,\d)?\}?\s*")
_GREEK = {"λ": "lambda", "θ": "theta", "ω": "omega", "φ": "phi", "α": "alpha", "β": "beta", "ρ": "rho"}
_ROOT_LETTERS = ("z", "p", "λ", "lambda", "r")


def _worst(truths: list[Truth]) -> Truth:
    """The truth of a statement, from those of its links: the first of false, unchecked, true and defined."""
    order: tuple[Truth, ...] = ("false", "unchecked", "true", "defined")
    return next((truth for truth in order if truth in truths), "unchecked")


@dataclass
class Reasoner:
    """Checks statements in one world, and remembers the relations that they set up."""

    world: World
    relations: list[Pair] = field(default_factory=list)
    """Equalities that tie a function to others or to letters, and so carry a wrong value on."""
    constraints: list[Pair] = field(default_factory=list)
    """Equations in letters that are not yet determined."""
    stated: set[str] = field(default_factory=set)
    """The letters that the student has given a value."""
    root_letters: set[str] = field(default_factory=lambda: {"λ", "lambda"})

    def copy(self) -> Reasoner:
        """An independent copy."""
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

    def _agree(self, first: Value, second: Value, from_zero: bool = False) -> bool:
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

    def _is_pole(self, value: Value) -> bool:
        return isinstance(value, Number) and any(self._agree(value, pole) for pole in self._poles)

    def _are_poles(self, text: str) -> bool:
        """Whether a formula is a pole, with either sign if it holds a ±."""
        values = [self.world.value(re.sub(r"±|\+-|\\pm", sign, text)) for sign in "+-"]
        return all(map(self._is_pole, values))

    def _roots(self, statement: Claim) -> Truth:
        return "true" if self._are_poles(statement.sides[0]) else "false"

    def _region(self, statement: Claim) -> Truth:
        """Check a region. It may be the wider ROC of one term; one that is called the ROC is true only if whole."""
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
        """Check x(n) ↔ X(z), in either order. A pair with letters must hold whatever they are."""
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
            holds = all(self._agree(world.transform(x), value) for value in values[1:])
        elif all(isinstance(value, Sequence) for value in values[1:]):
            holds = all(self._agree(values[0], world.transform(value)) for value in values[1:])
        else:
            return "unchecked"
        return "true" if holds else "false"

    def _equality(self, statement: Claim) -> Truth:
        sides = statement.sides
        if truth := self._about_roots(statement):
            return truth
        readable, truths = [], list[Truth]()
        for side in sides:
            try:
                self.world.unknowns(side)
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
        return "defined" if "defined" in truths and _worst(truths) == "true" else _worst(truths)

    def _about_roots(self, statement: Claim) -> Truth | None:
        """Check a characteristic equation, or the value of one of its roots; None if it is neither."""
        first, last = statement.sides[0], statement.sides[-1]
        found = _LETTER.fullmatch(first)
        letter = found[1].lstrip("\\") if found else ""
        if letter in _ROOT_LETTERS:
            return self._root(letter, statement)
        if isinstance(self.world.letters.get(_letter(first)), Ratio) and re.fullmatch(r"[-\d/., ]+", last):
            return "defined"  # A point at which the student's own variable is about to be put.
        return self._characteristic(first) if last.strip() == "0" else None

    def _root(self, letter: str, statement: Claim) -> Truth | None:
        """Check `p1 = 1/2` and the like. None if the value is no pole, and the letter may well mean something else."""
        first, last = statement.sides[0], statement.sides[-1]
        name = _letter(first)
        if self._are_poles(last) and name not in self.world.letters.keys() - self.stated:
            with suppress(ZCourseError):
                self.world.letters[name] = self.world.value(last)
            self.stated.add(name)
            return "true"
        if letter in self.root_letters or (statement.of_roots and letter != "r"):
            return "false"
        return "defined" if first.strip() == "z" else None

    def _characteristic(self, side: str) -> Truth | None:
        """Check that the roots of a polynomial in one letter are poles; None if `side` is no such polynomial."""
        letters = set(re.findall(r"lambda|[^\W\d_²³]", side))
        if len(letters) != 1 or min(letters) not in _ROOT_LETTERS or not re.search(r"[-+^²]", side):
            return None
        polynomial = self.world.value(re.sub(rf"\\?{min(letters)}", "z", side))
        if not isinstance(polynomial, Ratio):
            return None
        self.root_letters |= letters
        return "true" if all(map(self._is_pole, polynomial.zeros)) else "false"

    def _link(self, left: str, right: str, from_zero: bool) -> Truth:
        """Check one = of a chain."""
        world, functions, letters = self.world, list[str](), list[str]()
        for side in (left, right):
            new_functions, new_letters = world.unknowns(side)
            functions += new_functions
            letters += new_letters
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
        found = [c for form in expansions for c in (*form.powers.values(), *(f.coefficient for f in form.fractions))]
        return isinstance(value, Number) and any(self._agree(value, c) for c in found if c)

    def _with_letters(self, left: str, right: str, letters: list[str], from_zero: bool) -> Truth:
        """Check an equality with free letters: an identity, a form to be fitted, or one more equation in them."""
        from_zero |= bool(self.world.setting.solution)

        def pairs(sides: list[Pair], values: Letters) -> list[tuple[Number, Number]]:
            world = self.world.copy(values)
            found = [pair for a, b in sides for pair in sampled(world.value(a), world.value(b), from_zero)]
            self.world.has_decimals |= world.has_decimals
            return found

        own = [(left, right)]
        first = pairs(own, generic(letters))
        if agree(first, roughly=False):
            return "true"
        is_equation = len(first) == 1
        sides = self.constraints + own if is_equation else own
        for a, b in sides[:-1]:
            letters = list(dict.fromkeys(letters + self.world.unknowns(f"({a}) - ({b})")[1]))
        choice, settled = solved(lambda values: [a - b for a, b in pairs(sides, values)], letters)
        if not agree(pairs(sides, choice), self.world.has_decimals):
            return "false"
        self.world.letters |= settled
        if is_equation:
            self.constraints = sides if len(settled) < len(letters) else []
        return "defined" if is_equation else "true"

    def _defined(self, left: str, right: str, name: str, from_zero: bool) -> Truth:
        """Keep the definition of a function of the student's own. Only a particular solution can be checked at once."""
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
            return self._particular_form(right, unknown.letters) if solution and is_particular else "defined"
        if isinstance(value, Number) and not is_particular and "(" not in left:
            self.world.letters[name] = value
        self.world.define(name, value.causal_part() if from_zero and isinstance(value, Sequence) else value)
        return self._particular(value, solution) if solution and is_particular and name[0].islower() else "defined"

    def _particular_form(self, form: str, letters: list[str]) -> Truth:
        """Check that some values of its letters make a form a particular solution, and keep them."""

        def residuals(values: Letters) -> list[Number]:
            return self._residuals(self.world.copy(values).value(form))

        choice, settled = solved(residuals, letters)
        if any(residuals(choice)):
            return "false"
        self.world.letters |= settled
        return "true"

    def _particular(self, x: Value, solution: Sequence) -> Truth:
        """Check that `x` satisfies the equation, beside the size of its true solution."""
        size = max(abs(complex(solution.at(n))) for n in range(6))
        tolerance = ROUGHLY if self.world.has_decimals else 1e-9
        return "false" if any(abs(complex(gap)) > tolerance * size for gap in self._residuals(x)) else "true"

    def _residuals(self, x: Value) -> list[Number]:
        """What the equation leaves over when `x` is put in it."""
        solution = self.world.setting.solution
        if solution is None or isinstance(x, Ratio):
            raise Uncheckable("only a sequence can be put in a difference equation")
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
            world = self.world.copy()
            world.define(name, trial)
            a, b = world.value(left), world.value(right)
            gaps.append(_as_ratio(a) - _as_ratio(b))
        world = self.world.copy()
        world.define(name, gaps[0] / (gaps[0] - gaps[1]))
        if not self._agree(world.value(left), world.value(right)):
            raise Uncheckable("the function does not appear linearly")
        self.world.define(name, world.functions[name])

    def adopt(self, statement: Claim) -> bool:
        """Make a false statement true, with all that depends on it; say whether that reached the result."""
        if statement.kind != "equality":
            return False
        try:
            changed = self._adopted(statement)
        except (ZCourseError, Unknown):
            return False
        goal = self.world.setting.goal
        return bool(self._carried(changed) & {goal, partner(goal)})

    def _adopted(self, statement: Claim) -> set[str]:
        """Change a function or some letters so that an equality holds, and return their names."""
        world, left, right = self.world, statement.sides[0], statement.sides[-1]
        names = world.named_in(left) + world.named_in(right)
        is_sample = bool(re.search(r"[(\[]\s*[-−]?\d+\s*[)\]]\s*$", left))
        if names and not is_sample:
            name = _subject(left) or next((result for result in ("Y", world.setting.goal) if result in names), names[0])
            self._redefine(name, left, right, statement.from_zero)
            return {name}
        if letter := _letter(left):
            world.letters[letter] = world.value(right)
            return {letter}
        return self._refitted(statement.sides[1] if is_sample and len(statement.sides) > 2 else left, right)

    def _redefine(self, name: str, left: str, right: str, from_zero: bool) -> None:
        """Solve an equality for a function; if it is given by a formula with free letters, keep that formula."""
        try:
            self._solve_for(name, left, right)
        except Unknown as unknown:
            if unknown.functions or _subject(left) != name:
                raise
            self.world.define_template(name, right)
        x = self.world.functions.get(name)
        if from_zero and isinstance(x, Sequence):
            self.world.define(name, x.causal_part())

    def _refitted(self, left: str, right: str) -> set[str]:
        """Solve an equality again for those of its letters that the student has not stated, and return them."""
        _, letters = replace(self.world, letters={}).unknowns(f"({left}) - ({right})")
        free = [letter for letter in letters if letter not in self.stated]
        for letter in free:
            self.world.letters.pop(letter, None)
        if not free or self._with_letters(left, right, free, False) == "false":
            raise Uncheckable("nothing in the line can be changed to make it true")
        return set(free)

    def _carried(self, changed: set[str]) -> set[str]:
        """Work the remembered relations again, each for the function that it defines, and return all that changed."""
        setting = self.world.setting
        data = {"X", "x", "H", "h"} - {setting.goal, partner(setting.goal)}
        data &= {*setting.values, *map(partner, setting.values)}
        for left, right in (*self.relations[::-1], *setting.laws):
            moved, both = changed | set(map(partner, changed)), f"{left} {right}"
            names = self.world.named_in(both)
            has_moved_letter = any(re.search(rf"(?<![A-Z]){_pattern(name)}(?![\d_])", both) for name in changed)
            candidates = names[:1] if (left, right) in setting.laws else names
            follower = next((name for name in candidates if name not in moved | data), "")
            if not follower or not (moved & set(names) or has_moved_letter):
                continue
            try:
                self._solve_for(follower, left, right)
            except Unknown:
                if _subject(left) != follower:
                    continue
                self.world.define_template(follower, right)
            except ZCourseError:
                continue
            changed = changed | {follower}
        return changed


def _as_ratio(value: Value) -> Ratio:
    if isinstance(value, Sequence):
        raise Uncheckable("a sequence can be solved for only if it stands alone")
    return value if isinstance(value, Ratio) else Ratio.constant(value)


def _pattern(letter: str) -> str:
    """A regex for the ways in which a letter is typed."""
    return "K" if letter == "K99" else re.sub(r"(\d)$", r"_?\\{?\1", re.escape(letter))


def _letter(side: str) -> str:
    """The letter that a side is, as the grammar names it; "" if it is more than that."""
    found = _LETTER.fullmatch(side)
    if not found or found[1] in "XYHxyh":
        return ""
    name = _GREEK.get(found[1], found[1].lstrip("\\")) + found[2]
    return "K99" if name == "K" else name


def _subject(side: str) -> str:
    """The function that a side is, with its plain argument or none; "" if it is more than that."""
    found = re.fullmatch(rf"\s*({NAME})\s*([(\[]\s*[nkz]\s*[)\]])?\s*", side)
    return canonical(found[1]) if found and (found[2] or not _letter(side)) else ""
