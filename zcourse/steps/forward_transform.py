"""The forward transform: by the definition, by the table, or by the properties."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.real_form import Term, real_form
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.functions import cos, sin
from zcourse.engine.scalars.limits import MAX_PERIOD
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.radicals import modulus
from zcourse.errors import NoTransformError
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.posed import PosedSequence
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import powers
from zcourse.notation.writing.sequence_text import gate, index, layout, term_factors
from zcourse.steps import roc_reasons, table_of_pairs
from zcourse.steps.choice import Method
from zcourse.steps.guided_questions import how_much
from zcourse.steps.pen import Pen, alike

_MIN_WINDOW = 5
_PAST_SHOWN = 4


@dataclass(frozen=True)
class Piece:
    """One elementary term of a sequence: term(n - origin), from `origin` on or, if not `right`, before it."""

    term: Term
    right: bool
    origin: int

    @cached_property
    def value(self) -> Sequence:
        """The piece as a sequence."""
        modes = self.term.modes
        return (Sequence({}, right=modes) if self.right else Sequence({}, left=modes)).shifted(self.origin)

    @property
    def is_plain(self) -> bool:
        """Whether it has neither a power of n nor a shift."""
        return not self.term.power and not self.origin

    @property
    def plain(self) -> Piece:
        """The pair of the table that it comes from: the piece without its amplitude, power of n and shift."""
        return Piece(replace(self.term, amplitude=ONE, power=0), self.right, 0)

    def written(self, w: Pen, in_n: bool = False) -> str:
        """Write it in n - origin; an exponential can be written `in_n` instead."""
        term, step = self.term, gate(self.right, self.origin)
        if in_n:
            return w.product(term.amplitude * term.base**-self.origin, [*term_factors(w, term), step])
        return w.product(term.amplitude, [*term_factors(w, term, self.origin), step])


@dataclass(frozen=True)
class Forward:
    """A sequence to transform."""

    x: PosedSequence
    unilateral: bool = False

    @cached_property
    def w(self) -> Pen:
        """The pen for this problem."""
        return Pen(self.x.form)

    @cached_property
    def value(self) -> Sequence:
        """The sequence that enters the sum: for the unilateral transform, its causal part."""
        return self.x.value.causal_part() if self.unilateral else self.x.value

    @property
    def image(self) -> str:
        """The name of the transform, such as "X(z)"."""
        return self.x.name.upper() + ("^+(z)" if self.unilateral else "(z)")

    @property
    def _addends(self) -> list[Sequence]:
        """The terms as given; but their sum as one, if tails cancel, since such terms may have no transform alone."""
        addends = [x.causal_part() if self.unilateral else x for x in self.x.addends]
        left, right = self.value.left.terms.keys(), self.value.right.terms.keys()
        if all(x.left.terms.keys() <= left and x.right.terms.keys() <= right for x in addends):
            return addends
        return [self.value]

    @cached_property
    def parts(self) -> tuple[Sequence, list[Piece]]:
        """The isolated samples, and the terms of the tails in the order given."""
        finite, pieces = Sequence({}), []
        for x in self._addends:
            parts = layout(x)
            finite += Sequence(parts.impulses)
            for modes, right, origin in ((x.right, True, self._start(x, parts.start)), (x.left, False, parts.stop)):
                terms = real_form(modes.delayed(-origin), phases=False)
                if len(modes.terms) == 1:
                    terms.sort(key=lambda term: -term.power)
                pieces += [Piece(term, right, origin) for term in terms]
        return finite, pieces

    def _start(self, x: Sequence, origin: int) -> int:
        """Choose where the right tail of `x` is written from: `origin`, or a later step u(n - k) that was typed.

        The later step is taken if the tail is zero up to it, and has no more terms when written from there.
        """

        def size(start: int) -> int:
            return len(real_form(x.right.delayed(-start), phases=False))

        for k in map(int, re.findall(r"u\([nk] - (\d+)\)", self.x.typed)):
            is_near = origin < k <= origin + _PAST_SHOWN
            if is_near and not any(map(x.right, range(origin, k))) and size(k) <= size(origin):
                return k
        return origin


Derive = Callable[[Forward, Piece, str], Iterator[Step]]
"""A way to transform one piece. The string is the name that its last step gives to the result."""


def _transform_of(body: str) -> str:
    return rf"\mathcal{{Z}}\left\{{{body}\right\}}"


def _asks(label: str, X: Transform) -> list[Question]:
    return [*how_much(label, X.ratio), Question("Con quale ROC?", "roc", X.roc)]


def _phase_remark(w: Pen, x: PosedSequence) -> str:
    """Say which addition formula takes the phase out of the waves of `x`; "" if none has a phase."""
    shifted = [term for addend in x.addends for term in real_form(addend.right or addend.left) if term.phase]
    if not shifted:
        return ""
    if any(term.wave == "sin" for term in shifted):
        text = r" Per la fase usiamo $\sin(\alpha + \beta) = \sin\alpha\cos\beta + \cos\alpha\sin\beta$"
    else:
        text = r" Per la fase usiamo $\cos(\alpha + \beta) = \cos\alpha\cos\beta - \sin\alpha\sin\beta$"
    if len(shifted) == 1:
        beta = shifted[0].phase
        text += rf", con $\beta = {w(beta)}$, $\cos\beta = {w(cos(beta))}$ e $\sin\beta = {w(sin(beta))}$"
    return f"{text}."


def _left_out(w: Pen, x: PosedSequence) -> str:
    """Say which samples a unilateral sum leaves out; they are listed if they are few."""
    if x.value.left or x.value.stop < -_PAST_SHOWN:
        return "i campioni con $n < 0$ non entrano"
    past = [f"${x.name}({k}) = {w(x.value.at(k))}$" for k in range(-1, -_PAST_SHOWN - 1, -1) if x.value.at(k)]
    return f"{joined(past)} non {plural(len(past), 'entra', 'entrano')}"


def _rewrite(problem: Forward, in_n: bool) -> Iterator[Step]:
    """Rewrite what enters the sum as a sum of elementary terms, unless it was given so."""
    w, x, (finite, pieces) = problem.w, problem.x, problem.parts
    tails = [piece.written(w, in_n) for piece in pieces]
    terms = [w(finite), *tails] if finite else tails
    remark = _phase_remark(w, x) if len(terms) > 1 else ""
    if problem.unilateral and x.value != problem.value:
        text = f"La somma unilatera parte da $n = 0$, quindi {_left_out(w, x)}. Scriviamo quello che resta.{remark}"
        yield w.step(text, rf"{x.name}(n)\, u(n)", w.sum(terms), lesson=13)
        return
    if not pieces or alike(w.sum(terms), x.typed) or alike(w.sum(terms[1:] + terms[:1]), x.typed):
        return
    if len(terms) == 1:
        if in_n or not pieces[0].origin:
            return
        text = f"Scriviamo tutta la sequenza in funzione di ${index(-pieces[0].origin)}$."
    elif any(addend.left and addend.right for addend in x.addends):
        text = "Separiamo la coda destra dalla sinistra, contando ogni campione una volta sola."
    else:
        text = f"Scomponiamo la sequenza in termini elementari.{remark}"
    yield w.step(text, f"{x.name}(n)", w.sum(terms))


def _finite_sum(w: Pen, x: Sequence, X: Transform, name: str = "") -> tuple[str, list[str]]:
    """Return the sentence and the links that lead from a finite sequence to X; `name` is its letter, if it has one."""
    first, samples = x.stop, x.numbers(x.stop, x.start)
    is_window = len(samples) >= _MIN_WINDOW and all(samples)
    if is_window and all(b == a * (samples[1] / samples[0]) for a, b in pairwise(samples)):
        q = samples[1] / samples[0]
        top, bottom = powers(w, [(0, ONE), (-len(samples), -(q ** len(samples)))]), powers(w, [(0, ONE), (-1, -q)])
        text = rf"È una somma geometrica finita di {len(samples)} termini, con ragione ${powers(w, [(-1, q)])}$."
        head = powers(w, [(-first, samples[0])])
        return text, [w.times("" if head == "1" else head, w.frac(top, bottom))]
    if len(x.middle) == 1:
        return rf"Per un impulso, nella definizione resta il solo termine con $n = {first}$.", [w(X.ratio)]
    text = r"Nella definizione ogni campione moltiplica la sua potenza: quello in $n = k$ dà un termine in $z^{-k}$."
    literal = w.sum(w.product(ONE, [f"{name}({k})", w.power("z", -k)]) for k in x.middle) if name else ""
    return text, [literal, w(X.ratio)]


def _finite(problem: Forward, x: Sequence) -> Iterator[Step]:
    """Transform a sequence that has no tails."""
    w, X = problem.w, forward(x)
    if not x:
        yield w.step("La sequenza è nulla.", problem.image, "0")
        return
    (text, links), asks = _finite_sum(w, x, X, problem.x.name), _asks(problem.image, X)
    yield w.step(text, problem.image, *links, asks=asks[:1], gives="X")
    yield w.step(roc_reasons.finite_sum_reason(x.stop, x.start - 1), w(X.roc), asks=asks[1:])


def _by_definition(problem: Forward, piece: Piece, label: str) -> Iterator[Step]:
    """Transform an exponential as a geometric series: in n if it is right-sided, and in m = -n otherwise."""
    w, a, X = problem.w, piece.term.base, forward(piece.value)
    c = piece.term.amplitude * a**-piece.origin
    if piece.right:
        letter, first, base, power, relation = "n", piece.origin, a, -1, ">"
        limits, text = rf"_{{n={first}}}^{{\infty}}", "Scriviamo la serie della definizione"
    else:
        letter, first, base, power, relation = "m", 1 - piece.origin, a.reciprocal(), 1, "<"
        limits, text = rf"_{{n=-\infty}}^{{{-first}}}", "Scriviamo la serie della definizione e poniamo $m = -n$"
    q = powers(w, [(power, base)])
    series = w.product(c, [rf"\sum{limits}", *term_factors(w, piece.term), "z^{-n}"])
    geometric = w.product(c, [rf"\sum_{{{letter}={first}}}^{{\infty}}", w.power(q, letter)])
    asks = [Question("La serie è geometrica: qual è la ragione?", "ratio", Factored(base, power).ratio)]
    yield w.step(f"{text}: è geometrica, di ragione ${q}$.", label, series, geometric, asks=asks)
    text = (
        rf"Converge se $\left|{q}\right| < 1$, cioè per $|z| {relation} {w(modulus(a))}$. "
        "La somma è il primo termine diviso per $1$ meno la ragione."
    )
    head = powers(w, [(power * first, c * base**first)])
    literal = w.frac(head, w.sum(["1", w.product(-ONE, [q]) if q[0] != "-" else q[1:]]))
    yield w.step(text, label, literal, w(X.ratio), suffix=w(X.roc), asks=_asks(label, X))


def _from_table(problem: Forward, piece: Piece, label: str) -> Iterator[Step]:
    """Transform a piece that is a multiple of a row of the table."""
    w, term, X = problem.w, piece.term, forward(piece.value)
    row = table_of_pairs.row_of(term)
    assert row
    text = f"Usiamo la coppia {row.rule(w.form.delays, piece.right)}{table_of_pairs.letter_values(w, term)}."
    if not piece.right:
        text += " Attenzione al suo segno meno; la ROC è interna."
    literal = table_of_pairs.scaled_row(w, term.amplitude if piece.right else -term.amplitude, term)
    yield w.step(text, label, literal, w(X.ratio), suffix=w(X.roc), asks=_asks(label, X), lesson=row.lesson)


def _by_properties(problem: Forward, piece: Piece, label: str) -> Iterator[Step]:
    """Transform a piece from its row of the table: differentiate for each power of n, and then shift."""
    w, term = problem.w, piece.term
    if piece.is_plain:
        yield from _from_table(problem, piece, label)
        return
    stage = piece.plain
    yield from _from_table(problem, stage, _transform_of(stage.written(w)))
    for power in range(1, term.power + 1):
        before, is_last = forward(stage.value).ratio, power == term.power and not piece.origin
        scale = term.amplitude if is_last else ONE
        stage = Piece(replace(term, amplitude=scale, power=power), piece.right, 0)
        X, left = forward(stage.value), label if is_last else _transform_of(stage.written(w))
        links = (rf"\frac{{d}}{{dz}}\left[{w(before, False)}\right]", w.derivative(before))
        literal = (w.product(-scale, ["z", link]) for link in links)
        text = r"Moltiplicare per $n$ significa applicare $-z\,\frac{d}{dz}$; i raggi della ROC non cambiano."
        yield w.step(text, left, *literal, w(X.ratio), suffix=w(X.roc), asks=how_much(left, X.ratio))
    if piece.origin:
        k, X, before = piece.origin, forward(piece.value), forward(stage.value).ratio
        what = f"{'Un ritardo' if k > 0 else 'Un anticipo'} di {plural(abs(k), 'un campione', f'{abs(k)} campioni')}"
        literal_shift = w.times(w.product(term.amplitude, [w.power("z", -k)]), w(before))
        text = f"{what} moltiplica la trasformata per ${w.power('z', -k)}$."
        yield w.step(text, label, literal_shift, w(X.ratio), suffix=w(X.roc), asks=how_much(label, X.ratio))


def _add_up(problem: Forward, terms: list[Transform]) -> Step:
    """Add the transforms of the terms and intersect their ROCs, or find that these have nothing in common."""
    w = problem.w
    floors = [radius for term in terms for radius in term.roc.floors]
    ceilings = [radius for term in terms for radius in term.roc.ceilings]
    bounds = [f"$|z| > {w(radius)}$" for radius in dict.fromkeys(floors)]
    bounds += [f"$|z| < {w(radius)}$" for radius in dict.fromkeys(ceilings)]
    try:
        X = forward(problem.value)
    except NoTransformError:
        return w.step(
            f"Le condizioni {joined(bounds)} non valgono mai insieme: la ROC è vuota e **la trasformata non esiste**.",
            asks=[Question("Le ROC dei termini hanno punti in comune?", "yes", False)],
        )
    where = plural(len(bounds), "Resta la condizione", "La serie converge dove valgono insieme")
    text = f"Per linearità sommiamo i contributi. {where} {joined(bounds)}."
    if ROC.between(floors, ceilings).widened(X.ratio) != X.roc:
        text += " Un polo si cancella, e la ROC si allarga."
    parts = [term.ratio for term in terms]
    links = w.sum(map(w, parts)), w.over_one_denominator(parts), w(X.ratio)
    return w.step(text, problem.image, *links, suffix=w(X.roc), asks=_asks(problem.image, X)[::-1], gives="X")


def _transform_pieces(problem: Forward, derive: Derive, in_n: bool) -> Iterator[Step]:
    """Transform the pieces of a sum, showing no formula twice."""
    pieces, shown = problem.parts[1], set()
    # The properties start from a pair of the table, which then needs no step of its own.
    starts = [piece.plain for piece in pieces if derive is _by_properties and not piece.is_plain]
    for piece in pieces:
        if piece.is_plain and piece.plain in starts:
            continue
        for step in derive(problem, piece, _transform_of(piece.written(problem.w, in_n))):
            if step.formula not in shown:
                shown.add(step.formula)
                yield step


def _term_by_term(derive: Derive, problem: Forward) -> Iterator[Step]:
    """Split the sequence into isolated samples and pieces, transform each piece by `derive`, and add up."""
    w, (finite, pieces), in_n = problem.w, problem.parts, derive is _by_definition
    yield from _rewrite(problem, in_n)
    if not pieces:
        yield from _finite(problem, finite)
    elif not finite and len(pieces) == 1:
        *steps, last = derive(problem, pieces[0], problem.image)
        yield from (*steps, replace(last, gives="X"))
    else:
        terms = [forward(piece.value) for piece in pieces]
        if finite:
            terms.insert(0, forward(finite))
            text, links = _finite_sum(w, finite, terms[0])
            yield w.step(text, _transform_of(w(finite)), *links, suffix=w(terms[0].roc))
        yield from _transform_pieces(problem, derive, in_n)
        yield _add_up(problem, terms)


def _is_geometric(problem: Forward) -> bool:
    return not any(piece.term.power or piece.term.wave for piece in problem.parts[1])


def _is_in_table(problem: Forward) -> bool:
    _, pieces = problem.parts
    return bool(pieces) and all(not piece.origin and table_of_pairs.row_of(piece.term) for piece in pieces)


def _needs_properties(problem: Forward) -> bool:
    return not all(piece.is_plain for piece in problem.parts[1])


def _repetition(problem: Forward) -> tuple[int, Number] | None:
    """Find (N, q) such that a causal sequence of several pieces has x(n + N) = q·x(n), if there are such."""
    x = problem.value
    if x.left or x.stop < 0 or x.start > 0 or len(problem.parts[1]) < 2 or x.right.order != len(x.right.terms):
        return None
    for period in range(2, MAX_PERIOD + 1):
        ratios = {base**period for base in x.right.terms}
        if len(ratios) == 1:
            return period, ratios.pop()
    return None


def _by_repetition(problem: Forward) -> Iterator[Step]:
    """Transform the first block of a sequence that repeats, and sum the geometric series of its copies."""
    w, x, found = problem.w, problem.value, _repetition(problem)
    assert found
    (period, q), X = found, forward(x)
    block = w(forward(Sequence.finite(x.numbers(0, period))).ratio, True)
    text = rf"Per $n \ge 0$ la sequenza ripete ogni ${period}$ campioni il blocco {w.listed(x.numbers(0, period))}"
    text += f", ogni volta moltiplicato per ${w(q)}$." if q != 1 else "."
    yield w.step(f"{text} Trasformiamo il primo blocco.", "B(z)", block)
    ratio = w.product(q, [w.power("z", -period)])
    below = w.sum(["1", w.product(-q, [w.power("z", -period)])])
    text = (
        f"Ogni blocco è il precedente moltiplicato per ${ratio}$: la somma è geometrica, e converge se $|{ratio}| < 1$."
    )
    links = w.frac("B(z)", below), w.frac(block, below)
    yield w.step(text, problem.image, *links, suffix=w(X.roc), asks=_asks(problem.image, X), gives="X")


METHODS = [
    Method("repetition", "blocco ripetuto", 13, _by_repetition, lambda problem: _repetition(problem) is not None),
    Method("table", "tabella delle coppie", 2, partial(_term_by_term, _from_table), _is_in_table),
    Method("definition", "definizione", 1, partial(_term_by_term, _by_definition), _is_geometric),
    Method("properties", "proprietà", 3, partial(_term_by_term, _by_properties), _needs_properties),
]
