"""Find the formulas that a lesson prints, and check them against values computed another way.

    LESSON = Lesson(7, n=np.arange(25))
    LESSON.example(2).check("h(n)", lfilter([1, 1], [1, -0.5], impulse))

A formula is found by its example, section or table row, and by one of its sides: never by the position of its cell or
by the words around it. Spaces and sizes of brackets do not count, and 0.5 stands for 0{,}5.
"""

import json
import operator
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest

from tests.lessons.latex import UnreadableError, evaluated, plain, spelled, tokens
from zcourse.files import content

MATH = re.compile(r"(?s)\$\$?(.+?)\$\$?")
BETWEEN_STATEMENTS = re.compile(r"\\q?quad|\\text\{[^{}]*\}|\\Longrightarrow")
INEQUALITIES = {"<": operator.lt, ">": operator.gt, r"\le": operator.le, r"\ge": operator.ge}
DEPTH = {"(": 1, "[": 1, "{": 1, r"\{": 1, ")": -1, "]": -1, "}": -1, r"\}": -1}


@cache
def source(number, kind):
    """A lesson's cells of one kind, joined, with each link reduced to its words."""
    (path,) = (content() / "notebooks").glob(f"{number:02}_*.ipynb")
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    text = "\n\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == kind)
    return re.sub(r"\[([^][]*)\]\([^()]*\.ipynb[^()]*\)", r"\1", text)


@cache
def split(latex, *signs):
    """Cut a formula at these signs, outside brackets. Each piece comes with the sign before it."""
    pieces, depth = [("", [])], 0
    for part in tokens(latex):
        depth += DEPTH.get(part, 0)
        if depth == 0 and part in signs:
            pieces.append((part, []))
        else:
            pieces[-1][1].append(part)
    return [(sign, spelled(parts)) for sign, parts in pieces]


@dataclass(frozen=True)
class Formula:
    """A chain of equalities, with the statement that it is part of and the ROC printed right after that."""

    text: str
    statement: str = ""
    roc: str = ""

    @property
    def sides(self):
        return [side for _, side in split(self.text, "=", r"\approx")]

    def values(self, letters):
        """Each side that can be evaluated with these letters: its text, its value, and whether it follows a ≈."""
        found, rounded = [], False
        for sign, side in split(self.text, "=", r"\approx"):
            rounded = rounded or sign == r"\approx"
            with suppress(UnreadableError):
                found.append((side, evaluated(side, **letters), rounded))
        return found


@cache
def formulas(latex):
    """The chains of equalities between one pair of dollar signs."""
    statements = [plain(piece).rstrip(",;") for piece in BETWEEN_STATEMENTS.split(plain(latex))]
    statements = [statement for statement in statements if statement]
    found = []
    for statement, following in zip(statements, [*statements[1:], ""], strict=False):
        roc = following if re.search(r"\|z\|[<>]", following) else ""
        chains = split(statement, "↔", r"\to", r"\longrightarrow", *INEQUALITIES)
        found += [Formula(chain, statement, roc) for _, chain in chains]
    return found


@cache
def formulas_in(text):
    return [formula for latex in MATH.findall(text) for formula in formulas(latex)]


@cache
def quotable(text):
    return {piece for formula in formulas_in(text) for piece in (formula.statement, formula.text, *formula.sides)}


def agrees(side, value, rounded, expected):
    """Equal but for floating point. After a ≈, a number is right to its last digit, and anything else to 1%."""
    if np.ndim(value) and np.ndim(expected) and np.shape(value) != np.shape(expected):
        return False
    if not rounded:
        return np.allclose(value, expected, rtol=1e-7, atol=1e-8)
    if number := re.fullmatch(r"-?\d+\.?(\d*)", side):
        return np.allclose(value, expected, rtol=0, atol=0.51 * 10.0 ** -len(number[1]))
    return np.allclose(value, expected, rtol=0.01, atol=0)


def brief(value):
    return np.array2string(np.asarray(value), precision=5, threshold=12)


class Passage:
    """A part of a lesson, with values for its letters. Every method takes more of them, as `evaluated` does."""

    def __init__(self, name, text, letters):
        self.name, self.text, self.letters = name, text, letters

    def fail(self, message):
        pytest.fail(f"{self.name}: {message}")

    def where(self, **letters):
        """This passage, with values for more letters."""
        return Passage(self.name, self.text, self.letters | letters)

    def part(self, name, pattern):
        found = re.search(pattern, self.text)
        if not found:
            self.fail(f"there is no {name}")
        return Passage(f"{self.name}, {name}", found[0], self.letters)

    def section(self, heading):
        """From this heading to the next one, of any level."""
        return self.part(f"section «{heading}»", rf"(?ms)^#+ {re.escape(heading)}$.*?(?=^#+ |\Z)")

    def example(self, number):
        """From the label of this example to the next label or heading, without what is folded."""
        found = self.part(f"example {number}", rf"(?ms)\*\*Esempio {number}\.\*\*.*?(?=\*\*Esempio |^#+ |\Z)")
        return Passage(found.name, re.sub(r"(?s)<details>.*?</details>", "", found.text), self.letters)

    def row(self, label):
        """The table row that has this text in its first cell."""
        return self.part(f"row «{label}»", rf"(?m)^\| {re.escape(label)} \|.*")

    def table(self, latex):
        """The rows of the first table that has this formula in a cell, headings included, each a list of formulas."""
        for table in re.findall(r"(?m)(?:^\|.*\n?)+", self.text):
            rows = [cells(line) for line in table.splitlines() if not line.startswith("|-")]
            if any(plain(latex) in row for row in rows):
                return rows
        return self.fail(f"no table has ${latex}$")

    def formulas(self):
        return formulas_in(self.text)

    def quote(self, *statements):
        """The passage prints each of these, as a whole statement or a whole side. For what cannot be evaluated."""
        for statement in statements:
            if plain(statement) not in quotable(self.text):
                self.fail(f"${statement}$ is no longer printed")

    def value(self, latex, **letters):
        """The value of a formula that the passage prints. If it is a chain of equalities, its sides must agree."""
        self.quote(latex)
        return self.agreed([Formula(plain(latex))], letters)

    def holds(self, inequality, **letters):
        """Where a chain of inequalities that the passage prints is true."""
        self.quote(inequality)
        signs, sides = zip(*split(inequality, *INEQUALITIES), strict=True)
        values = [self.agreed([Formula(side)], letters) for side in sides]
        return np.all([INEQUALITIES[sign](*values[at : at + 2]) for at, sign in enumerate(signs[1:])], axis=0)

    def given(self, left, **letters):
        """The value on which all the formulas `left = …` agree."""
        return self.agreed(self.equalities(left, letters), letters)

    def check(self, left, *expected, **letters):
        """Every formula `left = … = …` has one of the expected values on all its sides, and none is left over.

        A side that cannot be evaluated with the letters given is passed over, but some other side must remain.
        """
        for formula in self.equalities(left, letters):
            if not any(self.gives(formula, value, letters) for value in expected):
                self.refuse([formula], expected, letters)
        for value in expected:
            self.check_some(left, value, **letters)

    def check_some(self, left, expected, **letters):
        """At least one formula `left = … = …` has this value. For a passage that uses one name for several things."""
        found = self.equalities(left, letters)
        if not any(self.gives(formula, expected, letters) for formula in found):
            self.refuse(found, [expected], letters)

    def check_value(self, latex, expected, **letters):
        """The passage prints this formula, which has this value. For a cell, or a result with no left-hand side."""
        self.value(latex, **letters)
        if not self.gives(Formula(plain(latex)), expected, letters):
            self.refuse([Formula(plain(latex))], [expected], letters)

    def check_cells(self, row, expected, **letters):
        """The cells of a table have these values. An empty one stands for zero."""
        for cell, value in zip(row, expected, strict=True):
            if cell:
                self.check_value(cell, value, **letters)
            elif not np.allclose(value, 0):
                self.fail(f"{row} has an empty cell in place of {value}")

    def equalities(self, left, letters):
        """The formulas that have `left` for a side, and another side that can be evaluated.

        `x(n) = 0` is left out: it is always said of some n only.
        """
        named = [found for found in self.formulas() if plain(left) in found.sides and found.text[1:] != "(n)=0"]
        found = [
            formula
            for formula in named
            if any(side != plain(left) for side, *_ in formula.values(self.letters | letters))
        ]
        if not found:
            self.fail(f"no formula ${left} = …$ can be evaluated; it prints {[formula.text for formula in named]}")
        return found

    def gives(self, formula, expected, letters):
        return all(agrees(*side, expected) for side in formula.values(self.letters | letters))

    def agreed(self, found, letters):
        """The one value of all the sides of these formulas."""
        values = found[0].values(self.letters | letters)
        if not values:
            self.fail(f"${found[0].text}$ cannot be evaluated with the letters {[*(self.letters | letters)]}")
        _, first, _ = values[0]
        if not all(self.gives(formula, first, letters) for formula in found):
            self.refuse(found, [first], letters)
        return first

    def refuse(self, found, expected, letters):
        lines = [f"expected {' or '.join(map(brief, expected))}"]
        for formula in found:
            lines.append(f"  in ${formula.text}$")
            lines += [f"    {side} is {brief(value)}" for side, value, _ in formula.values(self.letters | letters)]
        self.fail("\n".join(lines))


class Lesson(Passage):
    """A whole lesson, by its number."""

    def __init__(self, number, **letters):
        self.number, self.name, self.letters = number, f"Lesson {number}", letters

    @property
    def text(self):
        return source(self.number, "markdown")

    @property
    def code(self):
        return source(self.number, "code")


def cells(row):
    """The first formula in each cell of a table's row, or an empty string where there is none."""
    found = [MATH.search(cell) for cell in row.strip().split("|")[1:-1]]
    return [plain(match[1]) if match else "" for match in found]
