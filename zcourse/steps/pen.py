"""What the methods write with: the problem's own style, and the bits of Italian and of layout that they share."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from zcourse.engine.algebra.factored import Factored, product
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.italian import joined, plural
from zcourse.notation.step import Question, Step
from zcourse.notation.writing import ratio_text
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.style import ROUNDED, Style, unbracketed
from zcourse.notation.writing.writer import formula

PAIR = r"\;\longleftrightarrow\;"
_TIMES = {1: "", 2: " (doppio)", 3: " (triplo)"}
_SPACING = re.compile(r"\\left|\\right|\\cdot|\\,|\s")


def alike(first: str, second: str) -> bool:
    """Whether two formulas differ at most in spacing."""
    return _SPACING.sub("", first) == _SPACING.sub("", second)


def table(rows: Sequence[Sequence[str]]) -> str:
    """A Markdown table, to follow a sentence; the first row is its heading."""
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n\n" + "\n".join([lines[0], "|" + "---|" * len(rows[0]), *lines[1:]])


def _approximations(text: str) -> str:
    """Each = that leads to a rounded number becomes ≈."""
    return re.sub(rf"=(?=(?:(?!=|\\q?quad).)*{ROUNDED})", r"\\approx", text).replace(ROUNDED, "")


class Pen(Style):
    """LaTeX in the form of one problem. Calling it writes a value."""

    def __init__(self, form: Form) -> None:
        super().__init__(True, form, rounds=True)

    def __call__(self, value: object, delays: bool | None = None) -> str:
        delays = self.form.delays if delays is None else delays
        return ratio_text.quotient(self, value, delays) if isinstance(value, Factored) else formula(self, value, delays)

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
        """A step, without the links that say nothing new."""
        chain = [left]
        for link in filter(None, links):
            chain = [*(each for each in chain if each is left or not alike(each, link)), link]
            chain = chain[:-1] if alike(left, link) else chain
        rounded = tuple(at for at in range(len(chain) - 1) if ROUNDED in chain[at] + chain[at + 1])
        first, *rest = (self.form.lettered(_approximations(each)) for each in chain)
        questions = tuple(replace(each, prompt=self._prose(each.prompt)) for each in asks)
        suffix = self.form.lettered(_approximations(suffix))
        return Step(self._prose(text), first, tuple(rest), suffix, rounded, questions, gives, lesson)

    def _prose(self, text: str) -> str:
        return re.sub(r"\$[^$]+\$", lambda found: self.form.lettered(_approximations(found[0])), text)

    def listed(self, values: Iterable[object]) -> str:
        """$a$, $b$ e $c$."""
        return joined(f"${self(value)}$" for value in values)

    def roots(self, found: Mapping[Number, int]) -> str:
        """Roots with their multiplicities, in a sentence."""
        times = (_TIMES.get(count, f" (di molteplicità {count})") for count in found.values())
        return joined(f"${self(root)}${words}" for root, words in zip(found, times, strict=True))

    def the_roots(self, found: Mapping[Number, int], word: str = "pol") -> str:
        """ "il polo è …", "gli zeri sono …" or "non ci sono poli"; `word` is "pol" or "zer"."""
        if not found:
            return f"non ci sono {word}i"
        return plural(len(found), f"l'unico {word}o è ", "i poli sono " if word == "pol" else "gli zeri sono ") + (
            self.roots(found)
        )

    def samples(self, name: str, values: Mapping[int, Number]) -> str:
        """x(0) = 1, x(1) = 2."""
        return r",\quad ".join(f"{name}({index}) = {self(value)}" for index, value in values.items())

    def frac(self, top: str, bottom: str) -> str:
        """A fraction with its signs left where they are."""
        return top if bottom in ("", "1") else rf"\frac{{{unbracketed(top)}}}{{{unbracketed(bottom)}}}"

    def operand(self, body: str) -> str:
        """`body`, bracketed if it is a sum or begins with a sign."""
        return self.bracket(body) if body.startswith("-") else self.factor(body)

    def times(self, *factors: str) -> str:
        """A product that is not worked out."""
        first, *rest = [each for each in factors if each] or ["1"]
        return r" \cdot ".join([self.factor(first) if rest else first, *map(self.operand, rest)])

    def polynomial_at(self, coefficients: Iterable[tuple[int, Number]], point: str) -> str:
        """Σ c·point^k over the pairs (k, c), with `point` put in and nothing worked out."""

        def term(power: int, c: Number) -> str:
            if not power or (power == 1 and c == 1):
                return point if power else self(c)
            raised = self.power(point, power) if power > 1 else self.operand(point)
            size = "" if c in (1, -1) else self.factor(self(c)) + r" \cdot "
            return "-" * (c == -1) + size + raised

        return self.sum(term(power, c) for power, c in coefficients if c)

    def at(self, value: Factored, point: str, delays: bool = False) -> str:
        """A function with `point` in place of z or, with `delays`, of z⁻¹."""

        def factor(poly: Poly, count: int) -> str:
            terms = list(enumerate(poly.reversed().coefficients if delays else poly.coefficients))
            body = self.polynomial_at(terms if delays else terms[::-1], point)
            return self.power(body, count) if count > 1 else body

        power = -value.excess if delays else value.shift
        size, top = ratio_text.presented(self, value)
        above, below = ([factor(*each) for each in side] for side in (top, value.below))
        (above if power > 0 else below).insert(0, self.power(point, abs(power)))
        gain = "" if size == 1 else self(size)
        if size == -1 and any(above):
            return self.frac("-" + self.operand(self.times(*above)), self.times(*below))
        if not any(below) or r"\frac" not in gain:
            return self.frac(self.times(gain, *above), self.times(*below))
        return self.times(gain, self.frac(self.times(*above), self.times(*below)))

    def over_one_denominator(self, terms: Sequence[Ratio], delays: bool | None = None) -> str:
        """A sum of fractions as one, with the numerator not yet multiplied out."""
        delays = self.form.delays if delays is None else delays
        parts = [Factored.of(each, self.form.factors) for each in terms]
        counts: dict[Poly, int] = {}
        for poly, count in (factor for part in parts for factor in part.below):
            counts[poly] = max(count, counts.get(poly, 0))
        below = Factored(above=tuple(counts.items()))
        origin = 0 if delays else max(0, *(-part.shift for part in parts))
        below = replace(below, shift=-below.excess if delays else origin)
        tops = []
        for part in parts:
            lacking = tuple((poly, count - dict(part.below).get(poly, 0)) for poly, count in counts.items())
            tops.append(Factored(part.gain, part.shift + below.shift, part.above) * Factored(above=lacking))
        return self.frac(self.sum(self(top, delays) for top in tops), self(below, delays))

    def derivative(self, value: Ratio) -> str:
        """The quotient rule, written out."""
        whole = Factored.of(value, self.form.factors)
        top = Factored(whole.gain, max(whole.shift, 0), whole.above)
        bottom = Factored(ONE, max(-whole.shift, 0), whole.below)
        slopes = [(product(each.above).shifted(each.shift) * each.gain).derivative for each in (top, bottom)]
        first, second = (ratio_text.in_z(self, slope) if slope != Poly([ONE]) else "" for slope in slopes)
        upper, lower = self(top, False), self(bottom, False)
        terms = [self.times(first, lower)] if slopes[0] else []
        terms += ["-" + self.times(self.operand(upper), second)] if slopes[1] else []
        return self.frac(self.sum(terms), self(bottom**2, False))
