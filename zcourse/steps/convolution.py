"""Convolution: in columns, by the sum case by case, or as a product of transforms."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.modes import NO_MODES, Modes
from zcourse.engine.algebra.operations import circular_convolution, convolution
from zcourse.engine.algebra.ratio import linear_factors
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.italian import joined
from zcourse.notation.reading.posed import PosedRatio, PosedSequence
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.sequence_text import index, tail
from zcourse.steps import inversion
from zcourse.steps.choice import Method, solved
from zcourse.steps.factoring import without_origin
from zcourse.steps.guided_questions import how_much, which_sequence
from zcourse.steps.pen import Pen, equalities, in_dollars, table
from zcourse.steps.problems import GivenTransform, Signal

_MAX_COLUMNS = 16


@dataclass(frozen=True)
class Convolution:
    """The problem x * h: a linear convolution, or a circular one if it has a length."""

    x: PosedSequence
    h: PosedSequence
    length: int | None = None
    system: Signal | None = None
    """H(z), if that is what was given in place of h(n)."""

    @cached_property
    def w(self) -> Pen:
        """The pen for this problem."""
        return Pen(self.x.form | self.h.form)

    @cached_property
    def linear(self) -> Sequence:
        """The linear convolution."""
        return convolution(self.x.value, self.h.value)

    def linear_step(self, text: str, w: Pen, asks: Iterable[Question] = ()) -> Step:
        """Make the step that gives the linear convolution: the result y, or else the v that is still to be folded."""
        if self.length is None:
            return w.step(text, "y(n)", w(self.linear), asks=asks, gives="y")
        return w.step(text, "v(n)", w(self.linear), asks=asks)


def _fold(problem: Convolution) -> Iterator[Step]:
    """Fold the linear convolution into the circular one, if that is what was asked."""
    w, linear, length = problem.w, problem.linear, problem.length
    if length is None:
        return
    y = circular_convolution(problem.x.value, problem.h.value, length)
    sums = (w.sum(w(c) for k, c in linear.middle.items() if k % length == n) for n in range(length))
    samples = (equalities(f"y({n})", literal, w(y.at(n))) for n, literal in enumerate(sums))
    text = (
        f"Su {length} punti gli indici contano modulo {length}: in $y(n)$ si sommano i campioni di $v$ che "
        f"distano un multiplo di {length}. Dunque {joined(in_dollars(samples))}."
    )
    asks = [Question(f"Quali sono i {length} campioni della convoluzione circolare?", "samples", y.numbers(0, length))]
    yield w.step(text, "y(n)", w(y), asks=asks, gives="y")


def _extent(problem: Convolution) -> Step:
    """Find where the convolution of two finite sequences starts, and how many samples it has."""
    w, x, h, y = problem.w, problem.x.value, problem.h.value, problem.linear
    if problem.length is None:
        text = "Il primo indice del risultato è la somma dei primi indici, "
        prompt = "In quale $n$ comincia la convoluzione?"
    else:
        text = "Calcoliamo prima la convoluzione lineare $v(n)$. Il suo primo indice è la somma dei primi indici, "
        prompt = "In quale $n$ comincia la convoluzione lineare?"
    first = x.stop + h.stop
    text += f"${w.sum([str(x.stop), str(h.stop)])} = {first}$. "
    text += f"I campioni sono ${x.start - x.stop} + {h.start - h.stop} - 1 = {y.start - y.stop}$."
    return w.step(text, asks=[Question(prompt, "number", Number(first))])


def _columns(problem: Convolution) -> Step:
    """Add up in a table one copy of the longer sequence for each sample of the shorter."""
    w, y = problem.w, problem.linear
    short, long = sorted((problem.x, problem.h), key=lambda posed: len(posed.value.middle))
    indices = range(y.stop, y.start)
    rows = [["$n$", *in_dollars(indices)]]
    for k, c in short.value.middle.items():
        copy = long.value.shifted(k) * c
        cells = (f"${w(copy.at(n))}$" if copy.stop <= n < copy.start else "" for n in indices)
        rows.append([f"${w.product(c, [f'{long.name}({index(-k)})'])}$", *cells])
    samples = y.numbers(y.stop, y.start)
    rows.append(["somma", *in_dollars(map(w, samples))])
    text = (
        f"Ogni campione di ${short.name}$ dà una copia di ${long.name}$, "
        "traslata e moltiplicata per quel campione. Sommiamo in colonna."
    )
    asks = [Question("Quali sono i suoi campioni, in ordine?", "samples", samples)]
    return problem.linear_step(text + table(rows), w, asks)


def _in_columns(problem: Convolution) -> Iterator[Step]:
    w, x, h = problem.w, problem.x.value, problem.h.value
    yield _extent(problem)
    yield _columns(problem)
    yield from _fold(problem)
    y = problem.linear if problem.length is None else circular_convolution(x, h, problem.length)
    sum_x, sum_h, sum_y = (sum(sequence.middle.values(), ZERO) for sequence in (x, h, y))
    if sum_y != sum_x * sum_h:
        raise ArithmeticError("the samples of a convolution do not add up")
    text = "Controllo: la somma dei campioni di $y$ è il prodotto delle somme delle due sequenze."
    yield w.step(text, w.sum(map(w, y.middle.values())), w(sum_y), w.times(w(sum_x), w(sum_h)))


def _fits_columns(problem: Convolution) -> bool:
    values = problem.x.value, problem.h.value
    return all(x and x.is_finite for x in values) and sum(x.start - x.stop for x in values) <= _MAX_COLUMNS


@dataclass(frozen=True)
class _Exponential:
    """c·aⁿ for low ≤ n ≤ high, where one of the ends may be infinite."""

    c: Number
    a: Number
    low: float
    high: float

    @staticmethod
    def of(x: Sequence) -> _Exponential | None:
        """Recognise a sequence as one exponential, on a window or on one side; None if it is not."""
        if x.is_finite:
            samples = x.numbers(x.stop, x.start)
            if len(samples) < 3 or not all(samples) or len({b / a for a, b in pairwise(samples)}) > 1:
                return None
            a = samples[1] / samples[0]
            return _Exponential(samples[0] * a**-x.stop, a, x.stop, x.start - 1)
        if x.middle or (x.left + x.right).order != 1 or (x.left and x.right):
            return None
        ((a, poly),) = (x.left or x.right).terms.items()
        return (
            _Exponential(poly[0], a, x.start, math.inf) if x.right else _Exponential(poly[0], a, -math.inf, x.stop - 1)
        )


def _span(low: float, letter: str, high: float) -> str:
    """Write low ≤ letter ≤ high, without an end that is infinite."""
    if math.isinf(high):
        return rf"{letter} \ge {low:.0f}"
    return rf"{letter} \le {high:.0f}" if math.isinf(low) else rf"{low:.0f} \le {letter} \le {high:.0f}"


class _Limit(NamedTuple):
    """One limit of the sum over k: slope·n + offset, where the slope is 0 or 1 and the offset may be infinite."""

    slope: int
    offset: float

    def __str__(self) -> str:
        if math.isinf(self.offset):
            return r"\infty" if self.offset > 0 else r"-\infty"
        return index(int(self.offset)) if self.slope else str(int(self.offset))


def _geometric_sum(w: Pen, x: _Exponential, h: _Exponential, low: _Limit, high: _Limit) -> list[str]:
    """Write the links from the sum over k, between these limits, to its closed form."""
    q, c, outside = x.a / h.a, x.c * h.c, w.exponential(h.a, "n")
    series = w.product(c, [outside, rf"\sum_{{k={low}}}^{{{high}}}", w.exponential(q, "k") or "1"])
    if q == 1:
        count = Poly([Number(int(high.offset - low.offset) + 1), Number(high.slope - low.slope)])
        return [series, tail(w, Modes([(h.a, count * c)]))]
    # The sum is (q^low - q^(high + 1))/(1 - q), where an infinite limit gives no term.
    modes, top = NO_MODES, []
    for end, sign in ((low, ONE), (_Limit(high.slope, high.offset + 1), -ONE)):
        if math.isfinite(end.offset):
            modes += Modes([(h.a * q**end.slope, Poly([c * sign * q ** int(end.offset) / (1 - q)]))])
            top.append(w.product(sign, [w.exponential(q, str(end)) if end != (0, 0) else ""]))
    return [series, w.product(c, [outside, w.frac(w.sum(top), w.one_minus(q))]), tail(w, modes)]


def _case(w: Pen, x: _Exponential, h: _Exponential, first: float, last: float) -> Step:
    """Work the sum for first ≤ n ≤ last, where each of its limits keeps one formula."""
    n = first if math.isfinite(first) else last
    low = _Limit(1, -h.high) if n - h.high > x.low else _Limit(0, x.low)
    high = _Limit(0, x.high) if n - h.low > x.high else _Limit(1, -h.low)
    where = _span(first, "n", last)
    how = "e i termini sono tutti uguali" if x.a == h.a else f"ed è geometrica, di ragione ${w(x.a / h.a)}$"
    text = f"Per ${where}$ la somma va da $k = {low}$ a $k = {high}$, {how}."
    return w.step(text, "y(n)", *_geometric_sum(w, x, h, low, high), suffix=where)


def _by_cases(problem: Convolution) -> Iterator[Step]:
    """Work the convolution sum of two exponentials, for each range of n in turn."""
    w, x, h = problem.w, _Exponential.of(problem.x.value), _Exponential.of(problem.h.value)
    assert x and h
    term = w.product(x.c * h.c, [w.exponential(x.a, "k"), w.exponential(h.a, "n-k")])
    yield w.step(
        f"Nella somma di convoluzione contano i $k$ con ${_span(x.low, 'k', x.high)}$ e "
        f"${_span(h.low, 'n-k', h.high)}$; lì il termine vale ${term}$.",
        "y(n)",
        rf"\sum_{{k=-\infty}}^{{\infty}} {problem.x.name}(k)\, {problem.h.name}(n-k)",
    )
    begin, finish = x.low + h.low, x.high + h.high
    empty = [f"$n {sign} {end:.0f}$" for sign, end in (("<", begin), (">", finish)) if math.isfinite(end)]
    if empty:
        yield w.step(f"Per {' e per '.join(empty)} nessun $k$ soddisfa entrambe le condizioni, quindi $y(n) = 0$.")
    # The lower limit of the sum changes after the first of these n, and the upper limit after the second.
    turns = x.low + h.high, x.high + h.low
    cuts = sorted({begin, finish + 1, *(turn + 1 for turn in turns if begin <= turn < finish)})
    for start, stop in pairwise(cuts):
        yield _case(w, x, h, start, stop - 1)
    yield problem.linear_step("Riuniamo i casi in una sola formula.", w, which_sequence("y", problem.linear))


def _has_cases(problem: Convolution) -> bool:
    return problem.length is None and all(_Exponential.of(posed.value) for posed in (problem.x, problem.h))


def _factor_transform(w: Pen, name: str, own: Transform, other: Transform, is_given: bool) -> Iterator[Step]:
    """Transform one factor, and show those of its zeros that are poles of the other.

    A transform that `is_given` gets a step only if its numerator has to be split for that.
    """
    image = f"{name.upper()}(z)"
    shared = {pole: 1 for pole in Factored.of(other.ratio).poles if own.ratio.num.vanishes_at(pole)}
    if is_given:
        if not shared or len(without_origin(own.ratio.zeros)) < 2:
            return
        text = f"Riprendiamo ${image}$."
    elif own.is_fir:
        text = f"Trasformiamo ${name}(n)$, leggendo i suoi campioni."
    else:
        text = f"Trasformiamo ${name}(n)$ con la tabella."
    split = ""
    if shared:
        text += f" Il numeratore si annulla in {w.listed(shared)}, dove l'altra trasformata ha un polo: scomponiamolo."
        split = w(Factored.of(own.ratio, (poly for poly, _ in linear_factors(shared))))
    yield w.step(text, image, w(own.ratio), split, suffix=w(own.roc), asks=how_much(image, own.ratio))


def _product_reason(problem: Convolution, whole: Factored, is_wider: bool) -> str:
    """Say why the transforms are multiplied, and what cancels; the ROC `is_wider` than the intersection, or not."""
    text = "La trasformata dell'uscita è un prodotto" if problem.system else "La convoluzione diventa un prodotto"
    text += ", che converge almeno nell'intersezione delle due ROC."
    if whole.common:
        text += f" Qui lo zero in {problem.w.listed(whole.common)} **cancella il polo**"
        text += ", e la ROC si allarga." if is_wider else "."
    return text


def _by_product(problem: Convolution) -> Iterator[Step]:
    """Transform both sequences, multiply, and invert."""
    X, H = forward(problem.x.value), forward(problem.h.value)
    delays = problem.system.form.delays if problem.system else X.is_fir or H.is_fir
    w, Y, overlap = Pen(problem.w.form | Form(delays=delays)), X * H, X.roc & H.roc
    yield from _factor_transform(w, problem.x.name, X, H, is_given=False)
    yield from _factor_transform(w, problem.h.name, H, X, is_given=problem.system is not None)
    parts = Factored.of(X.ratio), Factored.of(H.ratio)
    kept = tuple(poly for part in parts for poly, _ in linear_factors(part.poles) + part.above)
    whole = Factored.of(X.ratio, kept) * Factored.of(H.ratio, kept)
    reduced = Factored.of(Y.ratio, kept) if whole.common else whole
    text = _product_reason(problem, whole, (Y.roc.floors, Y.roc.ceilings) != (overlap.floors, overlap.ceilings))
    links = rf"{problem.x.name.upper()}(z)\, {problem.h.name.upper()}(z)", w(whole), w(Y.ratio if Y.is_fir else reduced)
    yield w.step(text, "Y(z)", *links, suffix=w(Y.roc), asks=[Question("Qual è la ROC di $Y(z)$?", "roc", Y.roc)])
    if Y.is_fir:
        sample = "$y(n)$" if problem.length is None else "$v(n)$ della convoluzione lineare"
        yield problem.linear_step(f"Il coefficiente di $z^{{-n}}$ è il campione {sample}.", w)
        yield from _fold(problem)
    else:
        yield from solved(inversion.METHODS, GivenTransform(PosedRatio.of(reduced, w.form, "Y"), Y.roc))


def _by_reversal(problem: tuple[PosedSequence, PosedSequence]) -> Iterator[Step]:
    """Work a correlation as the convolution with the second sequence reversed and conjugated."""
    x, other = problem
    w, mirror = Pen(x.form | other.form), other.value.conjugate().reversed_in_time()
    star = "" if other.value.is_real else "^*"
    text = (
        rf"La correlazione $r(n) = \sum_k {x.name}(k)\, {other.name}{star}(k-n)$ è la "
        rf"convoluzione di ${x.name}(n)$ con "
        f"la sequenza ribaltata ${other.name}{star}(-n)$, che chiamiamo $g(n)$."
    )
    yield w.step(text, "g(n)", w(mirror))
    for step in solved(METHODS, Convolution(x, PosedSequence(mirror, (mirror,), w(mirror), other.form, "g"))):
        yield _as_correlation(step)


def _as_correlation(step: Step) -> Step:
    """Rewrite a step of a convolution with r and R in place of y and Y."""

    def renamed(text: str) -> str:
        return re.sub(r"(?<![A-Za-z\\])([yY])(?=[($])", lambda found: "r" if found[1] == "y" else "R", text)

    asks = tuple(replace(question, prompt=renamed(question.prompt)) for question in step.asks)
    chain, gives = tuple(map(renamed, step.chain)), "r" if step.gives else ""
    return replace(step, text=renamed(step.text), left=renamed(step.left), chain=chain, asks=asks, gives=gives)


PRODUCT = Method("product", "prodotto delle trasformate", 4, _by_product)
CORRELATION = [Method("reversal", "convoluzione con la sequenza ribaltata", 4, _by_reversal)]
METHODS = [
    Method("columns", "somma in colonna", 4, _in_columns, _fits_columns),
    Method("cases", "somma di convoluzione, caso per caso", 4, _by_cases, _has_cases),
    PRODUCT,
]
