"""`Pen` writes values and steps in the notation of one problem; the functions lay out names, lists and tables."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise

from zcourse.engine.algebra.expansion import Expansion
from zcourse.engine.algebra.factored import Factored, product
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.inequalities import Intervals
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.italian import joined, plural
from zcourse.notation.step import Question, Step
from zcourse.notation.writing import ratio_text
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.style import ROUNDED, Style, unbracketed
from zcourse.notation.writing.writer import formula

Value = Number | Sequence | Ratio | Factored | Expansion | ROC | list[ROC] | Intervals
"""What a solution writes."""
PAIR = r"\;\longleftrightarrow\;"
_TIMES = {1: "", 2: " (doppio)", 3: " (triplo)"}
_SPACING = re.compile(r"\\left|\\right|\\cdot|\\,|\s")


def alike(first: str, second: str) -> bool:
    """Whether two formulas differ at most in spacing."""
    return _SPACING.sub("", first) == _SPACING.sub("", second)


def image_of(name: str) -> str:
    """Name the transform of a sequence: "x_1" gives "X_1(z)"."""
    return f"{name[0].upper()}{name[1:]}(z)"


def lower_first(name: str) -> str:
    """Lower the first letter alone: the transform "Y_f" has the sequence "y_f"."""
    return name[0].lower() + name[1:]


def in_dollars(formulas: Iterable[str | int]) -> list[str]:
    """Put each formula between dollars, for a sentence or a table."""
    return [f"${formula}$" for formula in formulas]


def equalities(*formulas: str) -> str:
    """Join formulas with =, leaving out any that repeats an earlier one."""
    return " = ".join(dict.fromkeys(formulas))


def table(rows: list[list[str]]) -> str:
    """Write a Markdown table, to follow a sentence. The first row is its heading, and shorter rows are padded."""
    width = len(rows[0])
    padded = (row + [""] * (width - len(row)) for row in rows)
    heading, *body = ("| " + " | ".join(row) + " |" for row in padded)
    return "\n\n" + "\n".join([heading, "|" + "---|" * width, *body])


class Pen(Style):
    """Writes LaTeX in the form of one problem. `w(value)` writes a value, and `w.step(...)` makes a step."""

    def __init__(self, form: Form) -> None:
        super().__init__(True, form, rounds=True)

    def __call__(self, value: Value, delays: bool | None = None) -> str:
        """Write a value; a function of z is in the problem's own powers, unless `delays` chooses z⁻¹ or z."""
        delays = self.form.delays if delays is None else delays
        if isinstance(value, Factored):
            return ratio_text.quotient(self, value, delays)
        return formula(self, value, delays)

    def step(
        self,
        text: str,
        left: str = "",
        *links: str,
        suffix: str = "",
        asks: Iterable[Question] = (),
        gives: str = "",
        lesson: int = 0,
    ) -> Step:
        """Make the `Step` that says `text` and shows left = links[0] = links[1] = ….

        A link is dropped if it is "", or is like `left` or a later link; so a method need not test for those.
        """
        chain: list[str] = []
        for link in filter(None, links):
            if not alike(left, link):
                chain = [*(earlier for earlier in chain if not alike(earlier, link)), link]
        rounded = tuple(at for at, members in enumerate(pairwise([left, *chain])) if ROUNDED in "".join(members))
        left, suffix, *chain = map(self._finished, [left, suffix, *chain])
        questions = tuple(replace(question, prompt=self._prose(question.prompt)) for question in asks)
        return Step(self._prose(text), left, tuple(chain), suffix, rounded, questions, gives, lesson)

    def _finished(self, latex: str) -> str:
        """Turn each = that leads to a rounded number into ≈, and put in the problem's own index."""
        latex = re.sub(rf"=(?=(?:(?!=|\\q?quad).)*{ROUNDED})", r"\\approx", latex)
        return self.form.lettered(latex.replace(ROUNDED, ""))

    def _prose(self, text: str) -> str:
        return re.sub(r"\$[^$]+\$", lambda found: self._finished(found[0]), text)

    def introduced(self, opening: str, steps: Iterable[Step]) -> list[Step]:
        """Return `steps`, with the sentence `opening` before the text of the first."""
        first, *others = steps
        return [replace(first, text=f"{self._prose(opening)} {first.text}"), *others]

    def listed(self, values: Iterable[Value]) -> str:
        """List values in a sentence: "$a$, $b$ e $c$"."""
        return joined(in_dollars(map(self, values)))

    def roots(self, found: Mapping[Number, int]) -> str:
        """List roots in a sentence, each with its multiplicity."""
        times = (_TIMES.get(count, f" (di molteplicità {count})") for count in found.values())
        return joined(f"${self(root)}${words}" for root, words in zip(found, times, strict=True))

    def the_poles(self, poles: Mapping[Number, int]) -> str:
        """Say in a clause what the poles are, or that there are none."""
        if not poles:
            return "non ci sono poli"
        return plural(len(poles), "l'unico polo è ", "i poli sono ") + self.roots(poles)

    def the_zeros(self, zeros: Mapping[Number, int]) -> str:
        """Say in a clause what the zeros are, or that there are none."""
        if not zeros:
            return "non ci sono zeri"
        return plural(len(zeros), "l'unico zero è ", "gli zeri sono ") + self.roots(zeros)

    def samples(self, name: str, values: Mapping[int, Number]) -> str:
        """Write samples in a row: x(0) = 1, x(1) = 2."""
        return r",\quad ".join(f"{name}({index}) = {self(value)}" for index, value in values.items())

    def frac(self, top: str, bottom: str) -> str:
        """Write top/bottom. Unlike `fraction`, it leaves the numerator's sign where it is."""
        return top if bottom in ("", "1") else rf"\frac{{{unbracketed(top)}}}{{{unbracketed(bottom)}}}"

    def operand(self, body: str) -> str:
        """Put `body` in brackets if it is a sum or begins with a sign."""
        return self.bracket(body) if body.startswith("-") else self.factor(body)

    def times(self, *factors: str) -> str:
        """Write a product that is not worked out, with a dot between its factors."""
        first, *rest = list(filter(None, factors)) or ["1"]
        return r" \cdot ".join([self.factor(first) if rest else first, *map(self.operand, rest)])

    def one_minus(self, value: Number) -> str:
        """Write 1 - value, not worked out."""
        return self.sum(["1", self(-value)])

    def assignment(self, point: Number, delays: bool) -> str:
        """Write z = point or, with `delays`, z⁻¹ = 1/point."""
        return f"z^{{-1}} = {self(point.reciprocal())}" if delays else f"z = {self(point)}"

    def term_at(self, c: Number, power: int, point: str) -> str:
        """Write c·point^power, not worked out; "" if c is zero."""
        if not c or not power:
            return self.addend(c)
        if c == 1:
            return self.power(point, power)
        raised = self.power(point, power) if power > 1 else self.operand(point)
        return "-" + raised if c == -1 else self.factor(self(c)) + r" \cdot " + raised

    def polynomial_at(self, poly: Poly, point: str, rising: bool = False) -> str:
        """Write poly(point) term by term, not worked out: in falling powers, unless `rising`."""
        terms = [self.term_at(c, power, point) for power, c in enumerate(poly.coefficients)]
        return self.sum(terms if rising else reversed(terms))

    def at(self, value: Factored, point: Number, delays: bool = False) -> str:
        """Write a function at z = point, not worked out; with `delays`, from its formula in powers of z⁻¹."""
        return self.substituted(value, self(point.reciprocal() if delays else point), delays)

    def substituted(self, value: Factored, point: str, delays: bool = False) -> str:
        """Write a function with the formula `point` in place of z or, with `delays`, of z⁻¹."""

        def factor(poly: Poly, count: int) -> str:
            return self.power(self.polynomial_at(poly.reversed() if delays else poly, point, rising=delays), count)

        power = -value.excess if delays else value.shift
        size, top = ratio_text.numerator_as_given(self, value)
        above, below = ([factor(poly, count) for poly, count in side] for side in (top, value.below))
        (above if power > 0 else below).insert(0, self.power(point, abs(power)))
        gain = "" if size == 1 else self(size)
        if size == -1 and any(above):
            return self.frac("-" + self.operand(self.times(*above)), self.times(*below))
        if not any(below) or r"\frac" not in gain:
            return self.frac(self.times(gain, *above), self.times(*below))
        return self.times(gain, self.frac(self.times(*above), self.times(*below)))

    def over_one_denominator(self, terms: Iterable[Ratio], delays: bool | None = None) -> str:
        """Write a sum of fractions as one, with the numerator not yet multiplied out."""
        delays = self.form.delays if delays is None else delays
        parts = [Factored.of(term, self.form.factors) for term in terms]
        # The least common multiple has each factor to its highest power.
        counts: Counter[Poly] = Counter()
        for part in parts:
            counts |= Counter(dict(part.below))
        common = Factored(above=tuple(counts.items()))
        shift = -common.excess if delays else max(0, *(-part.shift for part in parts))
        tops = []
        for part in parts:
            lacking = counts - Counter(dict(part.below))
            tops.append(replace(part, below=()) * Factored(shift=shift, above=tuple(lacking.items())))
        return self.frac(self.sum(self(top, delays) for top in tops), self(replace(common, shift=shift), delays))

    def derivative(self, value: Ratio) -> str:
        """Write the derivative of a fraction by the quotient rule, not worked out."""
        whole = Factored.of(value, self.form.factors)
        top = Factored(whole.gain, max(whole.shift, 0), whole.above)
        bottom = Factored(ONE, max(-whole.shift, 0), whole.below)
        slopes = [(product(side.above).shifted(side.shift) * side.gain).derivative for side in (top, bottom)]
        first, second = (ratio_text.in_z(self, slope) if slope != Poly([ONE]) else "" for slope in slopes)
        upper, lower = self(top, False), self(bottom, False)
        terms = [self.times(first, lower)] if slopes[0] else []
        if slopes[1]:
            terms.append("-" + self.times(self.operand(upper), second))
        return self.frac(self.sum(terms), self(bottom**2, False))
