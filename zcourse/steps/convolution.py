"""Convolution: in columns, by the sum case by case, or as a product of transforms."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from zcourse.engine.algebra.factored import Factored, roots_of
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.modes import NO_MODES, Modes
from zcourse.engine.algebra.operations import circular_convolution, convolution
from zcourse.engine.algebra.ratio import linear_factors
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.italian import joined
from zcourse.notation.reading.posed import PosedRatio, PosedSequence
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.sequence_text import index, tail
from zcourse.steps import inversion
from zcourse.steps.choice import Method, solved
from zcourse.steps.pen import Pen, table
from zcourse.steps.problems import GivenTransform, Signal

_MAX_COLUMNS = 16


@dataclass(frozen=True)
class Convolution:
    """x * h; circular, if it has a length."""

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


def _folding(problem: Convolution) -> Iterator[Step]:
    if (length := problem.length) is None:
        return
    w, linear = problem.w, problem.linear
    y = circular_convolution(problem.x.value, problem.h.value, length)
    sums = (w.sum(w(c) for k, c in linear.middle.items() if k % length == n) for n in range(length))
    said = (" = ".join(dict.fromkeys([f"y({n})", literal, w(y.at(n))])) for n, literal in enumerate(sums))
    text = (
        f"Su {length} punti gli indici contano modulo {length}: in $y(n)$ si sommano i campioni di $v$ che "
        f"distano un multiplo di {length}. Dunque {joined(f'${each}$' for each in said)}."
    )
    asks = [Question(f"Quali sono i {length} campioni della convoluzione circolare?", "samples", y.numbers(0, length))]
    yield w.step(text, "y(n)", w(y), asks=asks, gives="y")


def _in_columns(problem: Convolution) -> Iterator[Step]:
    w, y = problem.w, problem.linear
    short, long = sorted((problem.x, problem.h), key=lambda each: len(each.value.middle))
    first, count = short.value.stop + long.value.stop, y.start - y.stop
    firsts = w.sum(str(each.value.stop) for each in (problem.x, problem.h))
    text = r"Calcoliamo prima la convoluzione lineare $v(n)$. " * (problem.length is not None)
    text += f"Il {'suo ' if text else ''}primo indice {'' if text else 'del risultato '}è la somma dei primi indici, "
    text += f"${firsts} = {first}$."
    spans = [each.value.start - each.value.stop for each in (problem.x, problem.h)]
    text += f" I campioni sono ${spans[0]} + {spans[1]} - 1 = {count}$."
    yield w.step(
        text,
        asks=[
            Question(
                f"In quale $n$ comincia la convoluzione{' lineare' * (problem.length is not None)}?",
                "number",
                Number(first),
            )
        ],
    )
    indices, rows = range(y.stop, y.start), []
    for k, c in short.value.middle.items():
        copy = long.value.shifted(k) * c
        cells = (f"${w(copy.at(n))}$" if copy.stop <= n < copy.start else "" for n in indices)
        rows.append([f"${w.product(c, [f'{long.name}({index(-k)})'])}$", *cells])
    name = "y" if problem.length is None else r"v"
    lines = [["$n$", *(f"${n}$" for n in indices)], *rows, ["somma", *(f"${w(y.at(n))}$" for n in indices)]]
    text = (
        f"Ogni campione di ${short.name}$ dà una copia di ${long.name}$, "
        "traslata e moltiplicata per quel campione. Sommiamo in colonna."
    )
    asks = [Question("Quali sono i suoi campioni, in ordine?", "samples", y.numbers(y.stop, y.start))]
    yield w.step(text + table(lines), f"{name}(n)", w(y), asks=asks, gives="y" * (problem.length is None))
    yield from _folding(problem)
    totals = [sum(each.middle.values(), ZERO) for each in (problem.x.value, problem.h.value, y)]
    result = y if problem.length is None else circular_convolution(problem.x.value, problem.h.value, problem.length)
    if sum(result.middle.values(), ZERO) != totals[0] * totals[1]:
        raise ArithmeticError("the samples of a convolution do not add up")
    text = "Controllo: la somma dei campioni di $y$ è il prodotto delle somme delle due sequenze."
    yield w.step(text, w.sum(map(w, result.middle.values())), w(totals[2]), w.times(w(totals[0]), w(totals[1])))


def _fits_columns(problem: Convolution) -> bool:
    values = problem.x.value, problem.h.value
    return (
        all(each and each.is_finite for each in values)
        and sum(each.start - each.stop for each in values) <= _MAX_COLUMNS
    )


@dataclass(frozen=True)
class _Stretch:
    """c·aⁿ for low ≤ n ≤ high, where one of the ends may be infinite."""

    c: Number
    a: Number
    low: float
    high: float

    @staticmethod
    def of(x: Sequence) -> _Stretch | None:
        if x.is_finite:
            samples = x.numbers(x.stop, x.start)
            if len(samples) < 3 or not all(samples) or len({b / a for a, b in pairwise(samples)}) > 1:
                return None
            a = samples[1] / samples[0]
            return _Stretch(samples[0] * a**-x.stop, a, x.stop, x.start - 1)
        if x.middle or (x.left + x.right).order != 1 or (x.left and x.right):
            return None
        ((a, poly),) = (x.left or x.right).terms.items()
        return _Stretch(poly[0], a, x.start, math.inf) if x.right else _Stretch(poly[0], a, -math.inf, x.stop - 1)

    def span(self, letter: str) -> str:
        low, high = (f"{end:.0f}" for end in (self.low, self.high))
        if math.isinf(self.high):
            return rf"{letter} \ge {low}"
        return rf"{letter} \le {high}" if math.isinf(self.low) else rf"{low} \le {letter} \le {high}"


_End = tuple[int, float]
"""slope·n + offset: one end of the sum over k."""


def _end(end: _End, plus: int = 0) -> str:
    if math.isinf(end[1]):
        return r"\infty" if end[1] > 0 else r"-\infty"
    return index(int(end[1]) + plus) if end[0] else str(int(end[1]) + plus)


def _case(w: Pen, x: _Stretch, h: _Stretch, low: _End, high: _End) -> list[str]:
    """The links from the sum over k to its closed form."""
    q, c = x.a / h.a, x.c * h.c
    outside = w.power(w(h.a), "n") if h.a != 1 else ""
    series = w.product(
        c, [outside, rf"\sum_{{k={_end(low)}}}^{{{_end(high)}}}", w.power(w(q), "k") if q != 1 else "(1)"]
    )
    if q == 1:
        count = Poly([Number(int(high[1] - low[1]) + 1), Number(high[0] - low[0])])
        return [series.replace("(1)", "1"), tail(w, Modes([(h.a, count * c)]), "")]
    modes, ends = NO_MODES, []
    for end, plus, sign in ((low, 0, ONE), (high, 1, -ONE)):
        if not math.isinf(end[1]):
            modes += Modes([(h.a * q ** end[0], Poly([c * sign * q ** (int(end[1]) + plus) / (1 - q)]))])
            exponent = _end(end, plus)
            ends.append(w.product(sign, [w.power(w(q), exponent) if exponent != "0" else ""]))
    literal = w.product(c, [outside, w.frac(w.sum(ends), w.sum(["1", w(-q)]))])
    return [series, literal, tail(w, modes, "")]


def _by_cases(problem: Convolution) -> Iterator[Step]:
    w, x, h = problem.w, _Stretch.of(problem.x.value), _Stretch.of(problem.h.value)
    assert x and h
    first, second = problem.x.name, problem.h.name
    term = w.product(x.c * h.c, [w.power(w(x.a), "k") if x.a != 1 else "", w.power(w(h.a), "n-k") if h.a != 1 else ""])
    yield w.step(
        f"Nella somma di convoluzione contano i $k$ con ${x.span('k')}$ e ${h.span('n-k')}$; "
        f"lì il termine vale ${term}$.",
        "y(n)",
        rf"\sum_{{k=-\infty}}^{{\infty}} {first}(k)\, {second}(n-k)",
    )
    # The lower end of the sum changes at the first of these n, and the upper end at the second.
    turns = x.low + h.high, x.high + h.low
    begin, finish = x.low + h.low, x.high + h.high
    cuts = sorted({begin, finish + 1, *(turn + 1 for turn in turns if begin <= turn < finish)})
    empty = [f"$n < {begin:.0f}$"] * math.isfinite(begin) + [f"$n > {finish:.0f}$"] * math.isfinite(finish)
    if empty:
        yield w.step(f"Per {' e per '.join(empty)} nessun $k$ soddisfa entrambe le condizioni, quindi $y(n) = 0$.")
    for start, stop in pairwise(cuts):
        inside = start if math.isfinite(start) else stop - 1
        low = (1, -h.high) if inside - h.high > x.low else (0, x.low)
        high = (0, x.high) if inside - h.low > x.high else (1, -h.low)
        where = _Stretch(ONE, ONE, start, stop - 1).span("n")
        how = "i termini sono tutti uguali" if x.a == h.a else f"è geometrica, di ragione ${w(x.a / h.a)}$"
        text = (
            f"Per ${where}$ la somma va da $k = {_end(low)}$ a $k = {_end(high)}$, {'e' if x.a == h.a else 'ed'} {how}."
        )
        yield w.step(text, "y(n)", *_case(w, x, h, low, high), suffix=where)
    asks = [Question("Qual è $y(n)$?", "sequence", problem.linear)]
    yield w.step("Riuniamo i casi in una sola formula.", "y(n)", w(problem.linear), asks=asks, gives="y")


def _has_cases(problem: Convolution) -> bool:
    return problem.length is None and all(_Stretch.of(each.value) for each in (problem.x, problem.h))


def _by_product(problem: Convolution) -> Iterator[Step]:
    X, H = forward(problem.x.value), forward(problem.h.value)
    delays = X.is_fir or H.is_fir
    delays = problem.system.form.delays if problem.system else delays
    w, Y = Pen(problem.w.form | Form(delays=delays)), X * H
    parts = [Factored.of(each.ratio) for each in (X, H)]
    images = [f"{each.name.upper()}(z)" for each in (problem.x, problem.h)]
    for image, posed, each, other in zip(images, (problem.x, problem.h), (X, H), parts[::-1], strict=True):
        shared = {pole: 1 for pole in other.poles if each.ratio.num.vanishes_at(pole)}
        text = f"Trasformiamo ${posed.name}(n)$" + (
            ", leggendo i suoi campioni." if each.is_fir else " con la tabella."
        )
        split = ""
        if problem.system and each is H:
            if not shared or len(H.ratio.zeros.keys() - {ZERO}) < 2:
                continue
            text = f"Riprendiamo ${image}$."
        if shared:
            text += (
                f" Il numeratore si annulla in {w.listed(shared)}, dove l'altra trasformata ha un polo: scomponiamolo."
            )
            split = w(Factored.of(each.ratio, (poly for poly, _ in linear_factors(shared))))
        yield w.step(
            text,
            image,
            w(each.ratio),
            split,
            suffix=w(each.roc),
            asks=[Question(f"Quanto vale ${image}$?", "ratio", each.ratio)],
        )
    given = tuple(poly for part in parts for poly, _ in (*linear_factors(roots_of(part.below)), *part.above))
    whole = Factored.of(X.ratio, given) * Factored.of(H.ratio, given)
    text = "La trasformata dell'uscita è un prodotto" if problem.system else "La convoluzione diventa un prodotto"
    text += ", che converge almeno nell'intersezione delle due ROC."
    if whole.common:
        text += f" Qui lo zero in {w.listed(whole.common)} **cancella il polo**"
        text += (
            ", e la ROC si allarga."
            if (Y.roc.floors, Y.roc.ceilings) != ((X.roc & H.roc).floors, (X.roc & H.roc).ceilings)
            else "."
        )
    reduced = Factored.of(Y.ratio, given) if whole.common else whole
    links = [w(whole), w(Y.ratio if Y.is_fir else reduced)]
    yield w.step(
        text,
        "Y(z)",
        r"\, ".join(images),
        *links,
        suffix=w(Y.roc),
        asks=[Question("Qual è la ROC di $Y(z)$?", "roc", Y.roc)],
    )
    if Y.is_fir:
        name = "y" if problem.length is None else r"v"
        text = (
            "Il coefficiente di $z^{-n}$ è il campione "
            f"${name}(n)${' della convoluzione lineare' * (problem.length is not None)}."
        )
        yield w.step(text, f"{name}(n)", w(problem.linear), gives="y" * (problem.length is None))
        yield from _folding(problem)
    else:
        yield from solved(inversion.METHODS, GivenTransform(PosedRatio.of(reduced, w.form, "Y"), Y.roc))


def _correlating(problem: tuple[PosedSequence, PosedSequence]) -> Iterator[Step]:
    x, other = problem
    w, mirror = Pen(x.form | other.form), other.value.conjugate().reversed_in_time()
    star = "^*" * (not other.value.is_real)
    text = (
        rf"La correlazione $r(n) = \sum_k {x.name}(k)\, {other.name}{star}(k-n)$ è la "
        rf"convoluzione di ${x.name}(n)$ con "
        f"la sequenza ribaltata ${other.name}{star}(-n)$, che chiamiamo $g(n)$."
    )
    yield w.step(text, "g(n)", w(mirror))
    for step in solved(METHODS, Convolution(x, PosedSequence(mirror, (mirror,), w(mirror), other.form, "g"))):
        yield _renamed(step)


def _renamed(step: Step) -> Step:
    """With r and R for the y and Y of a convolution."""

    def renamed(text: str) -> str:
        return re.sub(r"(?<![A-Za-z\\])([yY])(?=[($])", lambda found: "rR"[found[1].isupper()], text)

    asks = tuple(replace(each, prompt=renamed(each.prompt)) for each in step.asks)
    chain, gives = tuple(map(renamed, step.chain)), step.gives and "r"
    return replace(step, text=renamed(step.text), left=renamed(step.left), chain=chain, asks=asks, gives=gives)


PRODUCT = Method("product", "prodotto delle trasformate", 4, _by_product)
CORRELATION = [Method("reversal", "convoluzione con la sequenza ribaltata", 4, _correlating)]
METHODS = [
    Method("columns", "somma in colonna", 4, _in_columns, _fits_columns),
    Method("cases", "somma di convoluzione, caso per caso", 4, _by_cases, _has_cases),
    PRODUCT,
]
