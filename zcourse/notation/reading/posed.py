"""Read a problem's data together with the form in which they were written: factors, terms, letters, decimals."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import chain
from operator import mul, or_

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.symbolic import is_sympy, sp
from zcourse.errors import ZCourseError
from zcourse.notation.reading import formulas_in_n, formulas_in_z
from zcourse.notation.reading.constants import constant, is_euler
from zcourse.notation.reading.doubts import asking, quietly
from zcourse.notation.reading.echo import echo
from zcourse.notation.reading.reader import (
    equation_texts,
    is_equation,
    is_list,
    read,
    read_ratio,
    read_region,
    read_sequence,
    split,
)
from zcourse.notation.reading.syntax import Node
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.style import LATEX
from zcourse.notation.writing.writer import formula

_LABEL = re.compile(r"[\s$]*([A-Za-z])\s*[(\[]\s*[nktz]\s*[)\]]\s*=")
_DECIMAL = re.compile(r"\d[.,]\d|\de-\d")


def _is_formula(source: object) -> bool:
    return isinstance(source, str) or (is_sympy(source) and not is_list(source))


def _is_polar(node: Node) -> bool:
    is_exp = (node.kind == "power" and is_euler(node.args[0])) or node.is_call("exp")
    return is_exp and any(leaf.kind == "name" and leaf.name == "j" for leaf in node.args[-1].walk())


def _is_delay(node: Node) -> bool:
    return node.kind == "power" and node.args[0].value == "z" and node.args[1].kind == "negative"


def _form_of_tree(tree: Node, source: object) -> Form:
    nodes = list(tree.walk())
    decimal = source.has(sp.Float) if is_sympy(source) else any(node.rounding for node in nodes)
    index = min(tree.names & {"k", "t"}, default="n")
    return Form(decimal, any(map(_is_polar, nodes)), any(map(_is_delay, nodes)), tree.has("list"), index)


def form_of(*sources: object) -> Form:
    """The form of a problem with these data: formulas, equations, values of the package, or lists of numbers."""
    return reduce(or_, map(_form_of, sources), Form())


def _form_of(source: object) -> Form:
    if _is_formula(source):
        text = split(source)[0]
        ties_signals = is_equation(text)
        if ties_signals and isinstance(text, str) and len(texts := equation_texts(text)) > 1:
            return form_of(*texts)
        for equation in (ties_signals, not ties_signals):
            with suppress(ZCourseError), quietly():
                return read(text, lambda tree: _form_of_tree(tree, text), equation)
        return Form(decimal=bool(_DECIMAL.search(str(source))))  # A list of conditions.
    if isinstance(own := getattr(source, "form", None), Form):
        return own
    if isinstance(source, float | complex):
        return Form(decimal=bool(source.real % 1 or source.imag % 1))
    if isinstance(source, dict):
        return form_of(*source.values())
    if is_list(source) and not isinstance(source, Sequence | Iterator):  # An iterator's values can be read only once.
        return form_of(*source)
    return Form()


def _letter(source: object, default: str) -> str:
    """The H of a text that begins with H(z) =."""
    found = _LABEL.match(source) if isinstance(source, str) else None
    return found[1] if found else default


def _factors(node: Node) -> Iterator[Factored]:
    """The factors of a product as they were written; a sum is one factor."""
    if node.names and node.kind in ("product", "negative"):
        if node.kind == "negative":
            yield Factored(-ONE)
        for arg in node.args:
            yield from _factors(arg)
    elif node.names and node.kind in ("reciprocal", "power"):
        exponent = -1 if node.kind == "reciprocal" else constant(node.args[1]).integer or 0
        yield from (factor**exponent for factor in _factors(node.args[0]))
    else:
        yield Factored.whole(formulas_in_z.ratio_of_part(node))


def _addends(node: Node) -> Iterator[Node]:
    if node.kind == "sum":
        for arg in node.args:
            yield from _addends(arg)
    else:
        yield node


@dataclass(frozen=True)
class PosedRatio:
    """A function of z, with the terms and the factors that it was written with."""

    ratio: Ratio
    terms: tuple[Factored, ...]
    """The fractions that it was given as the sum of; a polynomial is one."""
    form: Form
    name: str = "X"
    is_monic: bool = True
    """Whether each factor of a denominator was given with 1 as its first coefficient."""
    lead: Number = ONE
    """The first coefficient of the denominator as given, if it is one fraction."""

    @staticmethod
    def of(factored: Factored, form: Form, name: str = "X") -> PosedRatio:
        """Pose a product of factors, such as one that a worked solution has reached."""
        given = tuple(poly for poly, _ in factored.above + factored.below)
        return PosedRatio(factored.ratio, (factored,), form | Form(factors=given), name)

    @cached_property
    def whole(self) -> Factored:
        """The function as one fraction. If it was given as one, that one, with whatever cancels still in it."""
        return self.terms[0] if len(self.terms) == 1 else Factored.of(self.ratio, self.form.factors)


def posed_ratio(source: object, name: str = "X") -> PosedRatio:
    """Read a function of z with its terms and factors. A label such as H(z) = overrides `name`."""
    ratio, form = read_ratio(source), form_of(source)
    if not _is_formula(source) or not ratio or is_equation(source):
        return PosedRatio(ratio, (Factored.of(ratio, form.factors),), form, name)
    addends = read(split(source)[0], lambda tree: [list(_factors(addend)) for addend in _addends(tree)])
    divisors = [factor for factor in chain(*addends) if factor.below]
    if len(addends) > 1 and not divisors:  # A polynomial is one factor.
        addends = [[Factored.whole(ratio)]]
    products = (reduce(mul, factors) for factors in addends)
    terms = tuple(term for term in products if term.gain)
    is_monic = all(divisor.gain == 1 for divisor in divisors)
    lead = reduce(mul, (divisor.gain**-1 for divisor in divisors), ONE) if len(addends) == 1 else ONE
    given = tuple(dict.fromkeys(poly for term in terms for poly, _ in term.below + term.above))
    form = replace(form, factors=given, leads=tuple(_leads(chain(*addends))))
    return PosedRatio(ratio, terms, form, _letter(source, name).upper(), is_monic, lead)


def _leads(factors: Iterable[Factored]) -> Iterator[tuple[Poly, Number]]:
    """Each polynomial of a numerator, with the first coefficient that it was written with; 1 if it is raised."""
    for factor in factors:
        if len(factor.above) == 1 and not factor.below:
            poly, multiplicity = factor.above[0]
            yield poly, factor.gain if multiplicity == 1 else ONE


@dataclass(frozen=True)
class PosedSequence:
    """A sequence, with the terms that it was written as the sum of."""

    value: Sequence
    addends: tuple[Sequence, ...]
    typed: str
    """Its LaTeX, in the shape given."""
    form: Form
    name: str = "x"


def posed_sequence(source: object, name: str = "x") -> PosedSequence:
    """A sequence, with the terms that it was given as."""
    value, form = read_sequence(source), form_of(source)
    style = LATEX.posed(form)
    if not _is_formula(source):
        return PosedSequence(value, (value,), formula(style, value), form, name)
    addends, typed = read(
        source, lambda tree: (tuple(map(formulas_in_n.sequence, _addends(tree))), echo(tree, True, style))
    )
    return PosedSequence(value, addends, form.lettered(typed), form, _letter(source, name).lower())


def as_typed(text: str) -> str:
    """The LaTeX of a formula or an equation in the shape that it has, with its constants worked out."""
    if is_equation(text) and len(texts := equation_texts(text)) > 1:
        return r",\qquad ".join(map(as_typed, texts))

    def tidy(tree: Node) -> str:
        return echo(tree, True, LATEX.posed(_form_of_tree(tree, text)))

    if "=" in text:
        with suppress(ZCourseError), asking():  # Or a label such as X(z) would pass for a product.
            return read(text, tidy, equation=True)
    return read(text, tidy, equation=is_equation(text))


def letters_in(text: str) -> frozenset[str]:
    """The free letters of a formula or of equations; none if the text cannot be read."""

    def letters(tree: Node) -> set[str]:
        found = {node.name for node in tree.walk() if node.kind == "parameter"}
        return found | {"K"} if tree.names == {"K"} else found

    with suppress(ZCourseError), quietly():
        formula = str(split(text)[0])
        pieces = equation_texts(formula) if is_equation(formula) else [formula]
        return frozenset().union(*(read(piece, letters, is_equation(formula)) for piece in pieces))
    return frozenset()


def assumptions(source: object, roc: object, ring: ROC) -> Form:
    """What the word "stabile" took for granted of the parameters, if that is how `ring` was chosen."""
    if not any(radius.is_symbolic for radius in ring.floors + ring.ceilings):
        return Form()
    stated = split(source)[1] if roc is None else roc
    if not isinstance(stated, str) or not stated or read_region(stated).word != "stable":
        return Form()
    sides = ((ring.floors, "<"), (ring.ceilings, ">"))
    return Form(assumed=tuple(f"{radius} {sign} 1" for radii, sign in sides for radius in radii if radius.is_symbolic))
