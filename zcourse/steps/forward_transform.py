"""The forward transform: by the definition, by the table, or by the properties."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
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
from zcourse.notation.writing.sequence_text import index, layout, reversed_step, step, term_factors
from zcourse.steps import roc_reasons, table_of_pairs
from zcourse.steps.choice import Method
from zcourse.steps.pen import Pen, alike

_MIN_WINDOW = 5
_PAST_SHOWN = 4


@dataclass(frozen=True)
class Piece:
    """term(n - origin), to the right of `origin` or to its left."""

    term: Term
    right: bool
    origin: int

    @cached_property
    def value(self) -> Sequence:
        """The sequence."""
        modes = self.term.modes
        return (Sequence({}, right=modes) if self.right else Sequence({}, left=modes)).shifted(self.origin)

    @property
    def plain(self) -> Piece:
        """The pair of the table that it comes from."""
        return Piece(replace(self.term, amplitude=ONE, power=0), self.right, 0)

    def written(self, w: Pen, in_n: bool = False) -> str:
        """Its formula in n - origin or, for an exponential `in_n`, in n."""
        gate, term = step(self.origin) if self.right else reversed_step(self.origin), self.term
        if in_n:
            return w.product(term.amplitude * term.base**-self.origin, [*term_factors(w, term), gate])
        return w.product(term.amplitude, [*term_factors(w, term, self.origin), gate])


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
        """What enters the sum."""
        return self.x.value.causal_part() if self.unilateral else self.x.value

    @property
    def image(self) -> str:
        """X(z), in the problem's letter."""
        return f"{self.x.name.upper()}{'^+' * self.unilateral}(z)"

    @cached_property
    def parts(self) -> tuple[Sequence, list[Piece]]:
        """The isolated samples, and the terms of the tails, in the order given."""
        addends = [each.causal_part() if self.unilateral else each for each in self.x.addends]
        tails = [(base, side) for each in addends for side in ("left", "right") for base in getattr(each, side).terms]
        # Terms whose tails cancel may have no transform on their own.
        if any(base not in getattr(self.value, side).terms for base, side in tails):
            addends = [self.value]
        finite, pieces = Sequence({}), []
        for each in addends:
            parts = layout(each)
            finite += Sequence(parts.impulses)
            for modes, right, origin in ((each.right, True, parts.start), (each.left, False, parts.stop)):
                origin = self._as_gated(each, origin) if right else origin
                terms = real_form(modes.delayed(-origin), phases=False)
                terms = sorted(terms, key=lambda term: -term.power) if len(modes.terms) == 1 else terms
                pieces += [Piece(term, right, origin) for term in terms]
        return finite, pieces

    def _as_gated(self, x: Sequence, origin: int) -> int:
        """Where a tail starts: at a later step, if it was given with one and is no longer written from there."""
        later = (int(k) for k in re.findall(r"u\([nk] - (\d+)\)", self.x.typed))
        for k in (k for k in later if origin < k <= origin + _PAST_SHOWN and not any(map(x.right, range(origin, k)))):
            sizes = [len(real_form(x.right.delayed(-each), phases=False)) for each in (k, origin)]
            if sizes[0] <= sizes[1]:
                return k
        return origin


Derive = Callable[[Forward, Piece, str], Iterator[Step]]


def _of(body: str) -> str:
    return rf"\mathcal{{Z}}\left\{{{body}\right\}}"


def _asks(label: str, value: Transform) -> list[Question]:
    return [Question(f"Quanto vale ${label}$?", "ratio", value.ratio), Question("Con quale ROC?", "roc", value.roc)]


def _rewriting(problem: Forward, in_n: bool) -> Iterator[Step]:
    """The sequence as a sum of elementary terms, unless it was given so; and what a unilateral sum leaves out."""
    w, x, (finite, pieces) = problem.w, problem.x, problem.parts
    terms = [w(finite)] * bool(finite) + [piece.written(w, in_n) for piece in pieces]
    orders = (terms, terms[1:] + terms[:1])
    shifted = [term for each in x.addends for term in real_form(each.right or each.left) if term.phase]
    rule = r"\cos(\alpha + \beta) = \cos\alpha\cos\beta - \sin\alpha\sin\beta"
    if any(term.wave == "sin" for term in shifted):
        rule = r"\sin(\alpha + \beta) = \sin\alpha\cos\beta + \cos\alpha\sin\beta"
    how = ""
    if shifted and len(terms) > 1:
        beta = shifted[0].phase
        values = rf"$\beta = {w(beta)}$, $\cos\beta = {w(cos(beta))}$ e $\sin\beta = {w(sin(beta))}$"
        how = f" Per la fase usiamo ${rule}$" + (f", con {values}." if len(shifted) == 1 else ".")
    if problem.unilateral and x.value != problem.value:
        past = {k: value for k in range(-1, -_PAST_SHOWN - 1, -1) if (value := x.value.at(k))}
        dropped = "i campioni con $n < 0$ non entrano"
        if not x.value.left and x.value.stop >= -_PAST_SHOWN:
            said = joined(f"${w.samples(x.name, {k: value})}$" for k, value in past.items())
            dropped = f"{said} non {plural(len(past), 'entra', 'entrano')}"
        text = f"La somma unilatera parte da $n = 0$, quindi {dropped}. Scriviamo quello che resta.{how}"
        yield w.step(text, rf"{x.name}(n)\, u(n)", w.sum(terms), lesson=13)
    elif pieces and not any(alike(w.sum(order), x.typed) for order in orders):
        text = f"Scomponiamo la sequenza in termini elementari.{how}"
        if len(terms) == 1:
            text = f"Scriviamo tutta la sequenza in funzione di ${index(-pieces[0].origin)}$."
        elif any(each.left and each.right for each in x.addends):
            text = "Separiamo la coda destra dalla sinistra, contando ogni campione una volta sola."
        if len(terms) > 1 or (pieces[0].origin and not in_n):
            yield w.step(text, f"{x.name}(n)", w.sum(terms))


def _finite(w: Pen, x: Sequence, label: str, name: str) -> Iterator[Step]:
    X, first, last = forward(x), x.stop, x.start - 1
    samples = x.numbers(first, last + 1)
    is_window = len(samples) >= _MIN_WINDOW and all(samples)
    if is_window and all(b == a * (samples[1] / samples[0]) for a, b in pairwise(samples)):
        q = samples[1] / samples[0]
        top, bottom = powers(w, [(0, ONE), (-len(samples), -(q ** len(samples)))]), powers(w, [(0, ONE), (-1, -q)])
        text = rf"È una somma geometrica finita di {len(samples)} termini, con ragione ${powers(w, [(-1, q)])}$."
        head = powers(w, [(-first, samples[0])])
        links = [w.times("" if head == "1" else head, w.frac(top, bottom))]
    elif len(x.middle) == 1:
        text, links = rf"Per un impulso, nella definizione resta il solo termine con $n = {first}$.", [w(X.ratio)]
    else:
        text = (
            r"Nella definizione ogni campione moltiplica la sua potenza: quello in $n = k$ dà un termine in $z^{-k}$."
        )
        literal = w.sum(w.times(f"{name}({k})", w.power("z", -k)) for k in x.middle) if name else ""
        links = [literal.replace(r" \cdot ", r"\, "), w(X.ratio)]
    if not name:
        yield w.step(text, label, *links, suffix=w(X.roc))
        return
    asks = _asks(label, X)
    yield w.step(text, label, *links, asks=asks[:1], gives="X")
    yield w.step(roc_reasons.of_finite(first, last) or "È una costante, che converge ovunque.", w(X.roc), asks=asks[1:])


def _by_definition(problem: Forward, piece: Piece, label: str) -> Iterator[Step]:
    w, a, X = problem.w, piece.term.base, forward(piece.value)
    c, first = piece.term.amplitude * a**-piece.origin, piece.origin if piece.right else 1 - piece.origin
    q = powers(w, [(-1, a) if piece.right else (1, a.reciprocal())])
    limits = rf"_{{n={first}}}^{{\infty}}" if piece.right else rf"_{{n=-\infty}}^{{{-first}}}"
    series = w.product(c, [rf"\sum{limits}", *term_factors(w, piece.term), "z^{-n}"])
    letter = "n" if piece.right else "m"
    geometric = w.product(c, [rf"\sum_{{{letter}={first}}}^{{\infty}}", w.power(q, letter)])
    text = "Scriviamo la serie della definizione" + ("" if piece.right else " e poniamo $m = -n$")
    asks = [Question("La serie è geometrica: qual è la ragione?", "ratio", _ratio_of(piece))]
    yield w.step(f"{text}: è geometrica, di ragione ${q}$.", label, series, geometric, asks=asks)
    head = powers(w, [(-first, c * a**first) if piece.right else (first, c * a**-first)])
    bound = f"|z| {'>' if piece.right else '<'} {w(modulus(a))}"
    text = (
        rf"Converge se $\left|{q}\right| < 1$, cioè per ${bound}$. "
        "La somma è il primo termine diviso per $1$ meno la ragione."
    )
    literal = w.frac(head, w.sum(["1", w.product(-ONE, [q]) if q[0] != "-" else q[1:]]))
    yield w.step(text, label, literal, w(X.ratio), suffix=w(X.roc), asks=_asks(label, X))


def _ratio_of(piece: Piece) -> object:
    a = piece.term.base
    return (Factored(a, -1) if piece.right else Factored(a.reciprocal(), 1)).ratio


def _from_table(problem: Forward, piece: Piece, label: str) -> Iterator[Step]:
    w, term, X = problem.w, piece.term, forward(piece.value)
    row = table_of_pairs.row_of(term)
    assert row
    text = f"Usiamo la coppia {row.rule(w.form.delays, piece.right)}{table_of_pairs.values(w, term)}."
    if not piece.right:
        text += " Attenzione al suo segno meno; la ROC è interna."
    scale = term.amplitude if piece.right else -term.amplitude
    literal = w.product(scale, [table_of_pairs.written(w, table_of_pairs.image(term))])
    yield w.step(text, label, literal, w(X.ratio), suffix=w(X.roc), asks=_asks(label, X), lesson=row.lesson)


def _by_properties(problem: Forward, piece: Piece, label: str) -> Iterator[Step]:
    """The row without the power of n, then each derivative, then the shift."""
    w, term = problem.w, piece.term
    if not term.power and not piece.origin:
        yield from _from_table(problem, piece, label)
        return
    stage = piece.plain
    yield from _from_table(problem, stage, _of(stage.written(w)))
    for power in range(1, term.power + 1):
        before, is_last = forward(stage.value).ratio, power == term.power and not piece.origin
        scale = term.amplitude if is_last else ONE
        stage = Piece(replace(term, amplitude=scale, power=power), piece.right, 0)
        X, left = forward(stage.value), label if is_last else _of(stage.written(w))
        links = (rf"\frac{{d}}{{dz}}\left[{w(before, False)}\right]", w.derivative(before))
        literal = (w.product(-scale, ["z", link]) for link in links)
        text = r"Moltiplicare per $n$ significa applicare $-z\,\frac{d}{dz}$; i raggi della ROC non cambiano."
        yield w.step(text, left, *literal, w(X.ratio), suffix=w(X.roc), asks=_asks(left, X)[:1])
    if k := piece.origin:
        X, before = forward(piece.value), forward(stage.value).ratio
        what = f"{'Un ritardo' if k > 0 else 'Un anticipo'} di {plural(abs(k), 'un campione', f'{abs(k)} campioni')}"
        literal_shift = w.times(w.product(term.amplitude, [w.power("z", -k)]), w(before))
        text = f"{what} moltiplica la trasformata per ${w.power('z', -k)}$."
        yield w.step(text, label, literal_shift, w(X.ratio), suffix=w(X.roc), asks=_asks(label, X)[:1])


def _adding(problem: Forward, terms: list[Transform]) -> Iterator[Step]:
    w = problem.w
    floors, ceilings = (
        [radius for each in terms for radius in getattr(each.roc, side)] for side in ("floors", "ceilings")
    )
    bounds = [f"$|z| > {w(radius)}$" for radius in dict.fromkeys(floors)]
    bounds += [f"$|z| < {w(radius)}$" for radius in dict.fromkeys(ceilings)]
    exists = Question("Le ROC dei termini hanno punti in comune?", "yes", True)
    try:
        X = forward(problem.value)
    except NoTransformError:
        text = (
            f"Le condizioni {joined(bounds)} non valgono mai insieme: la ROC è vuota e **la trasformata non esiste**."
        )
        yield w.step(text, asks=[replace(exists, value=False)])
        return
    where = (
        f"La serie converge dove valgono insieme {joined(bounds)}."
        if len(bounds) > 1
        else f"Resta la condizione {bounds[0]}."
    )
    if ROC.between(floors, ceilings).widened(X.ratio) != X.roc:
        where += " Un polo si cancella, e la ROC si allarga."
    parts = [each.ratio for each in terms]
    links = w.sum(map(w, parts)), w.over_one_denominator(parts), w(X.ratio)
    asks = _asks(problem.image, X)[::-1]
    yield w.step(
        f"Per linearità sommiamo i contributi. {where}", problem.image, *links, suffix=w(X.roc), asks=asks, gives="X"
    )


def _term_by_term(derive: Derive, in_n: bool = False) -> Callable[[Forward], Iterator[Step]]:
    def steps(problem: Forward) -> Iterator[Step]:
        w, (finite, pieces) = problem.w, problem.parts
        yield from _rewriting(problem, in_n)
        if not pieces:
            yield from (
                _finite(w, finite, problem.image, problem.x.name)
                if finite
                else [w.step("La sequenza è nulla.", problem.image, "0")]
            )
            return
        if not finite and len(pieces) == 1:
            *steps, last = derive(problem, pieces[0], problem.image)
            yield from (*steps, replace(last, gives="X"))
            return
        if finite:
            yield from _finite(w, finite, _of(w(finite)), "")
        shown: set[str] = set()
        # The properties start from a pair of the table, which then needs no step of its own.
        starts = [each.plain for each in pieces if derive is _by_properties and (each.term.power or each.origin)]
        for piece in (each for each in pieces if each.term.power or each.origin or each.plain not in starts):
            for each in derive(problem, piece, _of(piece.written(w, in_n))):
                if each.formula not in shown:
                    yield each
                shown.add(each.formula)
        yield from _adding(problem, [forward(finite)] * bool(finite) + [forward(each.value) for each in pieces])

    return steps


def _all(holds: Callable[[Piece], object]) -> Callable[[Forward], bool]:
    return lambda problem: all(map(holds, problem.parts[1]))


_is_geometric = _all(lambda piece: not piece.term.power and not piece.term.wave)
_is_in_table = _all(lambda piece: not piece.origin and table_of_pairs.row_of(piece.term))
_is_plain = _all(lambda piece: not piece.origin and not piece.term.power)


def _repetition(problem: Forward) -> tuple[int, Number] | None:
    """(N, q) such that a causal sequence has x(n + N) = q·x(n), if it is more than one pair of the table."""
    x = problem.value
    if x.left or x.stop < 0 or x.start > 0 or len(problem.parts[1]) < 2 or x.right.order != len(x.right.terms):
        return None
    periods = ((period, {base**period for base in x.right.terms}) for period in range(2, MAX_PERIOD + 1))
    return next(((period, ratios.pop()) for period, ratios in periods if len(ratios) == 1), None)


def _by_repetition(problem: Forward) -> Iterator[Step]:
    w, x, found = problem.w, problem.value, _repetition(problem)
    assert found
    (period, q), X = found, forward(x)
    block = Sequence.finite(x.numbers(0, period))
    text = rf"Per $n \ge 0$ la sequenza ripete ogni ${period}$ campioni il blocco {w.listed(x.numbers(0, period))}"
    text += f", ogni volta moltiplicato per ${w(q)}$." if q != 1 else "."
    yield w.step(f"{text} Trasformiamo il primo blocco.", "B(z)", w(forward(block).ratio, True))
    ratio = w.product(q, [w.power("z", -period)])
    below = w.sum(["1", w.product(-q, [w.power("z", -period)])])
    text = (
        f"Ogni blocco è il precedente moltiplicato per ${ratio}$: la somma è geometrica, e converge se $|{ratio}| < 1$."
    )
    links = w.frac("B(z)", below), w.frac(w(forward(block).ratio, True), below)
    yield w.step(text, problem.image, *links, suffix=w(X.roc), asks=_asks(problem.image, X), gives="X")


METHODS = [
    Method("repetition", "blocco ripetuto", 13, _by_repetition, lambda problem: _repetition(problem) is not None),
    Method(
        "table", "tabella delle coppie", 2, _term_by_term(_from_table), lambda p: bool(p.parts[1]) and _is_in_table(p)
    ),
    Method("definition", "definizione", 1, _term_by_term(_by_definition, in_n=True), _is_geometric),
    Method("properties", "proprietà", 3, _term_by_term(_by_properties), lambda problem: not _is_plain(problem)),
]
