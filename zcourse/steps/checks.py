"""The check that closes an inversion. Each compares the result with something that used none of its working."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from zcourse.engine.algebra.forward import formula
from zcourse.engine.algebra.real_form import real_form
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence, laurent_samples, left_samples
from zcourse.engine.scalars.number import ZERO, Number, fraction
from zcourse.notation.step import Step
from zcourse.notation.writing.sequence_text import layout
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform
from zcourse.steps.roc_reasons import is_numeric


def sample_links(w: Pen, x: Sequence, n: int) -> list[str]:
    """Write x(n) as what each term of its formula gives, where that shows something, and then as their sum."""
    terms = [] if x.is_approximate else real_form(x.right if n >= 0 else x.left)
    # The formula opens with its first positive term.
    first = next((term for term in terms if w(term.amplitude)[0] != "-"), None)
    terms.sort(key=lambda term: term is not first)
    values = [term.modes(n) for term in terms]
    if len(terms) == 1 and terms[0].phase and not terms[0].power and values[0] == x.at(n):
        size, angle = terms[0].amplitude * terms[0].base ** n, terms[0].frequency * n + terms[0].phase
        return [w.product(size, [w.call(str(terms[0].wave), w(angle))]), w(x.at(n))]
    parts = [w(value) for value in (x.at(n) - sum(values, ZERO), *values) if value]
    return [w.sum(parts), w(x.at(n))] if len(parts) > 1 else [w(x.at(n))]


def samples_from_formula(w: Pen, x: Sequence, name: str, indices: Iterable[int]) -> str:
    """Write a row of samples of `x`, each worked out from the formula."""
    return r",\quad ".join(" = ".join([f"{name}({n})", *sample_links(w, x, n)]) for n in indices)


def _summed_series(w: Pen, x: Sequence, point: Number) -> str:
    """Write Σ x(n)·point⁻ⁿ with its geometric series summed; "" unless poles are rational and at most double."""
    x = x.scaled(point.reciprocal())
    parts = layout(x)
    tails = [x.left.mirrored().delayed(parts.stop - 1), x.right.delayed(-parts.start)]
    terms = [term for modes in tails for term in modes.terms.items()]
    if any(poly.degree > 1 or not q.is_rational for q, poly in terms):
        return ""
    series = (
        w.frac(w(c), w.power(w.one_minus(q), order))
        for q, poly in terms
        for order, c in ((1, poly[0] - poly[1]), (2, poly[1]))
        if c
    )
    return w.sum([*series, *map(w, parts.impulses.values())])


def _simple_point(roc: ROC) -> Number | None:
    """Find a point of the ROC that is easy to compute with: 1, or else the fraction p/q with the least p + q."""
    if not is_numeric(roc):
        return None
    candidates = (fraction(total - q, q) for total in range(2, 60) for q in range(1, total))
    return next((point for point in candidates if point in roc), None)


def _against_a_value(problem: GivenTransform) -> Iterator[Step]:
    """Check a two-sided sequence: its series, summed at one point of the ROC, must give X there."""
    w, x, name = problem.w, problem.x, problem.name
    point = _simple_point(problem.roc)
    if point is None:
        return
    causal = x.causal_part()
    halves = [formula(half)(point) for half in (x - causal, causal)]
    expected = problem.X.ratio(point)
    if halves[0] + halves[1] != expected:
        raise ArithmeticError(f"the samples of {problem.transform} do not add up to it")
    degree = max(poly.degree for tail in (x.left, x.right) for poly in tail.terms.values())
    rules = ""
    if degree < 2:
        rules = r", con $\sum_{m \ge 0} q^m = \frac{1}{1-q}$"
    if degree == 1:
        rules += r" e $\sum_{m \ge 0} (m+1)\, q^m = \frac{1}{(1-q)^2}$"
    text = (
        f"Controllo: $z = {w(point)}$ sta nella ROC, e lì ${problem.image}$ vale "
        f"${w.at(problem.X.whole, point, w.form.delays)} = {w(expected)}$. "
        f"Sommiamo ora le due code{rules}: si ritrova lo stesso numero."
    )
    term = f"{name}(n)" if point == 1 else rf"{name}(n)\, {w.exponential(point, '-n')}"
    sums = rf"\sum_{{n=-\infty}}^{{-1}} {term} + \sum_{{n=0}}^{{\infty}} {term}"
    yield w.step(text, sums, _summed_series(w, x, point), w.sum(map(w, halves)), w(expected))


def _against_division(problem: GivenTransform) -> Step:
    """Check a one-sided sequence: its first samples must be those of a long division."""
    w, x, ratio = problem.w, problem.x, problem.X.ratio
    if x.right:
        first = -ratio.excess
        # A delayed sequence shows the zero before its first sample.
        indices = [first - 1, first] if first > 0 else [first, first + 1]
        series = laurent_samples(ratio, indices[0], indices[1] + 1)
    else:
        last = ratio.den.valuation - ratio.num.valuation
        indices = [last, last - 1]
        series = left_samples(ratio, last - 1, last + 1)[::-1]
    from_formula = Sequence(x.middle, x.left, x.stop, x.right, x.start)
    if not x.is_approximate and [from_formula.at(n) for n in indices] != series:
        raise ArithmeticError(f"partial fractions of {ratio} disagree with long division")
    start = w.sum(w.product(c, [w.power("z", -n)]) for n, c in zip(indices, series, strict=True))
    text = (
        rf"Controllo: la divisione lunga comincia con ${problem.image} = {start} + \dots$, "
        "e la nostra formula dà gli stessi campioni."
    )
    return w.step(text, samples_from_formula(w, x, problem.name, indices))


def check_inverse(problem: GivenTransform) -> Iterator[Step]:
    """Yield the check of an inversion, unless it is part of another solution."""
    if problem.is_nested:
        return
    if problem.x.left and problem.x.right:
        yield from _against_a_value(problem)
    else:
        yield _against_division(problem)
