"""The check that closes an inversion. Each compares the result with something that used none of its working."""

from __future__ import annotations

from collections.abc import Iterator

from zcourse.engine.algebra.forward import formula
from zcourse.engine.algebra.real_form import real_form
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence, laurent_samples, left_samples
from zcourse.engine.scalars.number import ONE, ZERO, Number, fraction
from zcourse.notation.italian import plural
from zcourse.notation.step import Step
from zcourse.notation.writing.sequence_text import layout
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform


def sample(w: Pen, x: Sequence, name: str, n: int) -> str:
    """x(n) = what each term of the formula gives = their sum."""
    terms = [] if x.is_approximate else real_form(x.right if n >= 0 else x.left)
    # In the order in which the formula has them.
    first = next((term for term in terms if w(term.amplitude)[0] != "-"), None)
    terms.sort(key=lambda term: term is not first)
    values = [term.modes(n) for term in terms]
    parts = [w(each) for each in (x.at(n) - sum(values, ZERO), *values) if each]
    links = [w.sum(parts)] * (len(parts) > 1)
    if len(terms) == 1 and terms[0].phase and not terms[0].power and values[0] == x.at(n):
        size, angle = terms[0].amplitude * terms[0].base ** n, terms[0].frequency * n + terms[0].phase
        links = [w.product(size, [f"\\{terms[0].wave}{w.bracket(w(angle))}"])]
    return " = ".join([f"{name}({n})", *links, w(x.at(n))])


def _geometric(w: Pen, x: Sequence, point: Number) -> str:
    """Σ x(n)·point⁻ⁿ as its isolated terms and the sums of its series, if no pole is more than double."""
    x = x.scaled(point.reciprocal())
    parts = layout(x)
    tails = [x.left.mirrored().delayed(parts.stop - 1), x.right.delayed(-parts.start)]
    terms = [term for modes in tails for term in modes.terms.items()]
    if any(poly.degree > 1 or not q.is_rational for q, poly in terms):
        return ""
    series = (
        w.frac(w(c), w.power(w.sum(["1", w(-q)]), order))
        for q, poly in terms
        for order, c in ((1, poly[0] - poly[1]), (2, poly[1]))
        if c
    )
    return w.sum([*series, *map(w, parts.impulses.values())])


def _inside(roc: ROC) -> Number | None:
    """A simple point of a ring."""
    if any(radius.is_symbolic for radius in roc.floors + roc.ceilings):
        return None
    candidates = (fraction(p, q) for size in range(2, 60) for q in range(1, size) for p in [size - q])
    return ONE if ONE in roc else next((point for point in candidates if point in roc), None)


def _two_sided(problem: GivenTransform) -> Iterator[Step]:
    w, x, name = problem.w, problem.x, problem.name
    if (point := _inside(problem.roc)) is None:
        return
    causal = x.causal_part()
    halves = [formula(half)(point) for half in (x - causal, causal)]
    expected = problem.X.ratio(point)
    if halves[0] + halves[1] != expected:
        raise ArithmeticError(f"the samples of {problem.transform} do not add up to it")
    term = f"{name}(n)" if point == 1 else rf"{name}(n)\, {w.power(w(point), '-n')}"
    delays = w.form.delays
    given = w.at(problem.X.whole, w(point.reciprocal() if delays else point), delays)
    text = (
        f"Controllo: $z = {w(point)}$ sta nella ROC, e lì ${problem.image}$ vale ${given} = {w(expected)}$. "
        "Sommiamo ora le due code"
    )
    if (order := max(poly.degree for tail in (x.left, x.right) for poly in tail.terms.values())) < 2:
        text += r", con $\sum_{m \ge 0} q^m = \frac{1}{1-q}$"
        text += r" e $\sum_{m \ge 0} (m+1)\, q^m = \frac{1}{(1-q)^2}$" * order
    text += ": si ritrova lo stesso numero."
    sums = rf"\sum_{{n=-\infty}}^{{-1}} {term} + \sum_{{n=0}}^{{\infty}} {term}"
    yield w.step(text, sums, _geometric(w, x, point), w.sum(map(w, halves)), w(expected))


def of_inverse(problem: GivenTransform) -> Iterator[Step]:
    """Two samples against a long division or, for a two-sided sequence, the series against the formula."""
    w, x, ratio = problem.w, problem.x, problem.X.ratio
    if problem.inner:
        return
    if x.left and x.right:
        yield from _two_sided(problem)
        return
    if x.right:
        first = -ratio.excess
        indices = list(range(max(min(first, 0), first - 1), first + 1 + (first <= 0)))
        series = laurent_samples(ratio, indices[0], indices[-1] + 1)
    else:
        last = ratio.den.valuation - ratio.num.valuation
        indices = [last, last - 1]
        series = left_samples(ratio, last - 1, last + 1)[::-1]
    if not x.is_approximate and [Sequence(x.middle, x.left, x.stop, x.right, x.start).at(n) for n in indices] != series:
        raise ArithmeticError(f"partial fractions of {ratio} disagree with long division")
    start = w.sum(w.product(c, [w.power("z", -n)]) for n, c in zip(indices, series, strict=True))
    text = rf"Controllo: la divisione lunga comincia con ${problem.image} = {start} + \dots$, "
    text += f"e la nostra formula dà {plural(len(indices), 'lo stesso campione', 'gli stessi campioni')}."
    yield w.step(text, r",\quad ".join(sample(w, x, problem.name, n) for n in indices))
