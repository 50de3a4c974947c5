"""Read texts, numbers and SymPy expressions into values. Whatever comes in gives a value or a `ZCourseError`."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from operator import add
from typing import TypeGuard, TypeVar

from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.network import Network
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC, listed_rocs, possible_rocs
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform, Undecided
from zcourse.engine.scalars.limits import MAX_LENGTH, allowance
from zcourse.engine.scalars.number import Number, as_number
from zcourse.engine.scalars.symbolic import is_sympy, sp
from zcourse.errors import ZCourseError
from zcourse.notation.reading import equations, formulas_in_n, formulas_in_z, from_sympy, regions
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.doubts import asking, doubt, quietly
from zcourse.notation.reading.echo import echo
from zcourse.notation.reading.phrases import spelled_out, tidied
from zcourse.notation.reading.scanner import BRACKET_DEPTHS, NotationError
from zcourse.notation.reading.scope import outside
from zcourse.notation.reading.syntax import Node, parse

WORK = 700_000
_SIGNAL = re.compile(
    r"(?<![A-Za-z\\])(?:[a-dA-D](?=[xy]))?([A-Za-z])(?:_?\{?\d\}?|[₀-₉])?(?:(?:\\left)?[(\[]|_[{(]?)\s*[nkt](?![A-Za-z])"
    r"(\s*(?:\\right)?[)\]}]?\s*=)?"
)
T = TypeVar("T")


def is_list(source: object) -> TypeGuard[Iterable[object]]:
    """Whether `source` holds several values, as a list or an array does. A text does not."""
    return isinstance(source, Iterable) and not isinstance(source, str)


def read(source: object, evaluate: Callable[[Node], T], equation: bool = False) -> T:
    """Parse and evaluate `source` within the limits."""
    try:
        with allowance(WORK):
            if isinstance(source, str):
                source = spelled_out(source, equation)
                return evaluate(parse(source, equation))
            if is_sympy(source):
                return evaluate(from_sympy.parse(source))
            return evaluate(Node("number", (), as_number(source)))
    except NotationError as error:
        if not isinstance(source, str):
            raise ZCourseError(f"{error}.") from None
        refusal, reason = error.located(source), outside(source)
        raise (ZCourseError(f"{reason} {refusal}") if reason else refusal) from None
    except RecursionError:
        raise ZCourseError("La formula ha troppi livelli annidati.") from None


def read_number(source: object) -> Number:
    """The value of a constant, given as a text, a number or a SymPy expression."""
    return read(source, constant)


as_number.register(str, read_number)


def read_numbers(values: object) -> list[Number]:
    """A list of constants, or a lone one."""
    return list(map(as_number, values if is_list(values) else [values]))


def read_roots(values: object) -> list[Number]:
    """A list of constants, or a lone one. A text may hold several, apart by semicolons, and a ± stands for two."""
    roots: list[Number] = []
    for item in values if is_list(values) else [values]:
        if not isinstance(item, str):
            roots.append(as_number(item))
            continue
        for text in fragments(re.sub(r"\+/-|\\pm", "±", item)):
            first, *others = text.split("±", 3)
            for signs in itertools.product("+-", repeat=len(others)):
                roots.append(as_number(first + "".join(map(add, signs, others))))
    return roots


def fragments(text: str, separators: str = r"[;\n]|,\s") -> list[str]:
    """The pieces of a text between separators that stand outside every bracket."""
    depth, cuts = 0, [(0, 0)]
    for match in re.finditer(rf"[(\[{{]|[)\]}}]|{separators}", text):
        if match[0] in BRACKET_DEPTHS:
            depth += BRACKET_DEPTHS[match[0]]
        elif depth <= 0 and text[match.start() - 1 : match.start()] != "\\":
            cuts.append(match.span())
    pieces = (text[start:end].strip() for (_, start), (end, _) in itertools.pairwise([*cuts, (len(text), 0)]))
    return [piece for piece in pieces if piece]


def _without_remarks(text: str) -> str:
    return "\n".join(line.partition("#")[0] for line in text.split("\n"))


def equation_texts(text: str) -> list[str]:
    """Each equation of a text; a line with no = goes on the one before."""
    found: list[str] = []
    for piece in fragments(_without_remarks(text[: MAX_LENGTH + 1])):
        if not found or ("=" in piece and "=" in found[-1]):
            found.append(piece)
        else:
            found[-1] += f" {piece}"
    return found if len(found) > 1 else [text]


def is_equation(source: object) -> bool:
    """Whether `source` ties signals to each other, and is not a formula with a label such as h(n) =."""
    if not isinstance(source, str):
        return isinstance(source, Equation | Network) or is_sympy(source, "Equality")
    if source.isascii() and "=" not in source and "\\" not in source:
        return False
    source = tidied(_without_remarks(source[:MAX_LENGTH]))
    head = source.partition("=")[0]
    if head == source or not (first := _SIGNAL.search(source[: len(head) + 1])):
        return False
    if not first[2] or head[: first.start()].strip(" $"):
        return True
    return any(not other[2] and other[1] in f"vwxy{first[1]}" for other in _SIGNAL.finditer(source))


def reads_as_equation(source: object, driven: bool = False) -> bool:
    """Whether to take `source` for equations, where a system would do too. If `driven`, they need an input.

    Besides those that `is_equation` knows at sight, one such as g(n) = f(n-1) counts if it is no sound formula.
    """
    if is_equation(source):
        return True
    if not isinstance(source, str) or "=" not in source:
        return False
    with asking(), suppress(ZCourseError):
        read_formula(source)
        return False
    with quietly(), suppress(ZCourseError):
        return bool(read_equation(source, driven).inputs) or not driven
    return False


def read_sequence(source: object) -> Sequence:
    """A sequence; a list or an array gives its samples from n = 0."""
    if isinstance(source, Sequence):
        return source
    if isinstance(source, Transform):
        raise ZCourseError("Qui serve una sequenza, non una trasformata: usa zc.inverse per antitrasformarla.")
    if is_sympy(source, "MatrixBase") and min(source.shape) > 1:
        raise ZCourseError(outside("Matrix"))
    if is_list(source):
        return Sequence.finite(read_numbers(source))
    return read(source, formulas_in_n.whole_sequence)


def listed_length(source: object) -> int:
    """How many samples a text lists, its last zeros included; 0 if it is no list."""
    if not isinstance(source, str):
        return 0
    return read(source, lambda tree: len(tree.args) if tree.kind == "list" else 0)


def read_ratio(source: object) -> Ratio:
    """A rational function of z, or the H(z) of equations. Any ROC that comes with it is dropped."""
    if isinstance(source, Ratio):
        return source
    if isinstance(source, Transform):
        return source.ratio
    if isinstance(source, Sequence):
        raise ZCourseError("Qui serve una funzione di z, non una sequenza: usa zc.ztransform per trasformarla.")
    if is_equation(source):
        return read_equations(split(source)[0], driven=True).system_function()
    return read(split(source)[0], formulas_in_z.ratio)


def split(source: object) -> tuple[object, str]:
    """A formula, and the ROC that follows it in the same text."""
    return regions.split(source) if isinstance(source, str) and len(source) <= MAX_LENGTH else (source, "")


def read_region(source: object) -> regions.Region:
    """The region that an inequality, a word, a radius or a `ROC` describes, before it is matched with any poles."""
    if isinstance(source, ROC):
        return regions.Region(tuple(map(regions.Edge, source.floors)), tuple(map(regions.Edge, source.ceilings)))
    if is_sympy(source, "Relational") or is_sympy(source, "And"):
        source = " e ".join(str(part) for part in sp.And.make_args(source))
    if not isinstance(source, str):
        return regions.around(as_number(source))
    if len(source) > MAX_LENGTH:
        raise ZCourseError(f"La ROC supera il limite di {MAX_LENGTH} caratteri.")
    with allowance(WORK):
        return regions.region(source)


def read_transform(source: object, roc: object = None) -> Transform:
    """X(z) with its ROC, which may follow the formula in the same text, or be left out if only one is possible."""
    if isinstance(source, Transform) and roc is None:
        return Transform(source.ratio, source.roc) if isinstance(source, Undecided) else source
    ratio = read_ratio(source)
    if roc is None:
        roc = split(source)[1] or ("causale" if is_equation(source) else None)
    return on_region(ratio, roc)


def on_region(ratio: Ratio, roc: object) -> Transform:
    """`ratio` on the ROC that `roc` selects."""
    with allowance(30 * WORK):
        if roc is not None:
            return Transform(ratio, _selected(ratio, roc))
        rings = possible_rocs(ratio)
    return Transform(ratio, rings[0] if len(rings) == 1 else Undecided(ratio).roc)


def _selected(ratio: Ratio, roc: object) -> ROC:
    """The ROC that `roc` selects. (1,2) is an interval of radii or, if no ROC holds that, the radius 1,2."""
    try:
        return read_region(roc).selects(ratio)
    except ZCourseError as refusal:
        numerals = str(roc).strip("( )").split(",")
        if len(numerals) != 2 or not all(map(str.isdigit, numerals)):
            raise
        doubt(refusal, "un solo raggio, con la virgola decimale")
        return regions.around(read_number(roc)).selects(ratio)


def divided(dividend: Transform, divisor: Transform, roc: object) -> Transform:
    """The quotient, on the ring that `roc` selects among those that fit."""
    if roc is None:
        return dividend / divisor
    chosen, rings = on_region(dividend.ratio / divisor.ratio, roc), dividend.rings_over(divisor)
    if chosen.roc not in rings:
        raise ZCourseError(
            f"Con la ROC {chosen.roc} il rapporto, per il divisore, non ridà il dividendo. {listed_rocs(rings)}"
        )
    return chosen


def _is_written_equation(source: object) -> bool:
    return isinstance(source, str) or is_sympy(source, "Equality")


def read_equation(source: object, driven: bool = False) -> Equation:
    """One difference equation. If it is `driven` and has no other input, its u(n) is the input and not the step."""
    if isinstance(source, Equation):
        return source
    if not _is_written_equation(source):
        raise ZCourseError('Scrivi l\'equazione tra virgolette, per esempio "y(n) - 0,5y(n-1) = x(n)".')
    return read(source, lambda tree: equations.equation(tree, driven), equation=True)


def read_equations(source: object, driven: bool = False) -> Equation | Network:
    """One difference equation, or several apart by semicolons or lines."""
    if isinstance(source, Network):
        return source
    texts = equation_texts(source) if isinstance(source, str) else source
    if not isinstance(texts, list | tuple):
        return read_equation(source, driven)
    if len(texts) < 2 or not all(map(_is_written_equation, texts)):
        return read_equation(texts[0] if len(texts) == 1 else source, driven)
    trees = [read(text, lambda tree: tree, equation=True) for text in texts]
    try:
        with allowance(WORK):
            return equations.network(trees, driven)
    except NotationError as error:
        raise ZCourseError(f"{str(error).rstrip('.')}.") from None


def read_formula(source: object) -> Ratio:
    """The function of z of anything that has one: a formula, equations or a sequence."""
    return forward(read_sequence(source)).ratio if _is_sequence(source) else read_ratio(source)


def read_denominator(source: object) -> list[Number]:
    """The coefficients of the powers of z⁻¹: given as such, as that polynomial, or by a causal system."""
    if is_list(source):
        return read_numbers(source)
    is_sequence, ratio = _is_sequence(source), read_formula(source)
    is_system = is_sequence or isinstance(source, Transform) or is_equation(source)
    is_polynomial = ratio.den.degree == ratio.den.valuation and not is_system
    refusal = ZCourseError("Il sistema non può essere causale: ha un polo all'infinito, o una coda sinistra.")
    if (ratio.excess > 0 and not is_polynomial) or (is_sequence and read_sequence(source).left):
        raise refusal
    if is_polynomial and isinstance(source, str) and re.match(r"\s*[FGHTW]\w?\s*\(z\)\s*=", source):
        is_polynomial = ratio.excess > 0  # The label names a system, if the polynomial can be one.
        if is_polynomial:
            doubt(refusal, "il polinomio come un denominatore")
    return list((ratio.num if is_polynomial else ratio.den).reversed().coefficients)


def _is_sequence(source: object) -> bool:
    """Whether `source` is in time. A constant counts as a function of z."""
    if isinstance(source, Sequence) or is_list(source):
        return True
    if isinstance(source, Transform | Ratio) or is_equation(source):
        return False
    return read(
        split(source)[0],
        lambda tree: "z" not in tree.names and tree.names != {"K"} and not formulas_in_n.is_constant(tree),
    )


def read_either(source: object, roc: object = None) -> Sequence | Transform:
    """A transform if the source is in z or is equations (causal, unless it has a ROC), else a sequence."""
    if _is_sequence(source):
        return read_sequence(source)
    if roc is None and (isinstance(source, Undecided) or not isinstance(source, Transform)):
        roc = split(source)[1] or "causale"
    return read_transform(source, roc)


def read_system(source: object, roc: object = None) -> Transform:
    """A system, from H(z), its equations or its impulse response."""
    system = read_either(source, roc)
    return system if isinstance(system, Transform) else forward(system)


def sympy_as_text(expr: sp.Basic) -> str:
    """A SymPy expression as a formula that reads back."""
    return read(expr, echo, equation=isinstance(expr, sp.Eq)) if isinstance(expr, sp.Expr | sp.Eq) else str(expr)
