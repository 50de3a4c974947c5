"""A sequence as a textbook prints it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, product

from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.real_form import Term, real_form
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ONE, ZERO, Number, fraction
from zcourse.notation.writing.style import TEXT, Style

_MAX_IMPULSES = 5
_MIN_RUN = 5


@dataclass(frozen=True)
class SequenceLayout:
    """x(n) = left·u(stop - 1 - n) + impulses + right·u(n - start), where the parts may overlap."""

    impulses: dict[int, Number]
    stop: int
    start: int


def layout(x: Sequence) -> SequenceLayout:
    """Choose where the tails of `x` are written from: the origin, unless that takes more impulses."""
    if not x.is_finite and max(abs(x.stop), abs(x.start)) <= _MAX_IMPULSES + 1:
        indices = range(min(x.stop, 0), max(x.start, 0))
        gaps = {k: x.at(k) - (x.right(k) if k >= 0 else x.left(k)) for k in indices}
        impulses = {k: gap for k, gap in gaps.items() if gap}
        if len(impulses) <= len(x.middle):
            return SequenceLayout(impulses, 0, 0)
    return SequenceLayout(x.middle, x.stop, x.start)


def index(shift: int, name: str = "n") -> str:
    """Write n + shift, as in "n-2"."""
    return f"{name}{shift:+d}" if shift else name


def step(start: int) -> str:
    """Write u(n - start)."""
    return f"u({index(-start)})"


def gate(right: bool, origin: int = 0) -> str:
    """Write the step that is 1 for n ≥ origin or, if not `right`, the one that is 1 for n < origin."""
    return step(origin) if right else f"u({index(origin - 1, '-n')})"


def impulse(style: Style, at: int) -> str:
    """Write δ(n - at)."""
    return style.pick("δ", r"\delta") + f"({index(-at)})"


def term_factors(style: Style, term: Term, origin: int = 0) -> list[str]:
    """Write the factors of a term but its amplitude, in n - origin: the power of n, the exponential, and any wave."""
    variable = f"({index(-origin)})" if origin else "n"
    factors = [style.power(variable, term.power), style.exponential(term.base, index(-origin))]
    if term.wave:
        angle = style.sum([style.product(term.frequency, [variable]), style.addend(term.phase)])
        factors.append(style.call(term.wave, angle))
    return factors


def term_formula(style: Style, term: Term, origin: int = 0, gated_by: str = "") -> str:
    """Write a term times the step `gated_by`. An amplitude of ±base or ±base², as in 2·2ⁿ, goes into the exponent."""
    factors, base = [*term_factors(style, term, origin), gated_by], term.base
    # That is done for a rational base with no wave, and for an irrational radius with one.
    if base.is_rational != bool(term.wave) and not base.is_symbolic and base not in (1, -1):
        for k, sign in product((1, 2), (ONE, -ONE) if base.sign > 0 else (ONE,)):
            if term.amplitude == base**k * sign:
                factors[1] = style.exponential(base, index(k - origin))
                return style.product(sign, factors)
    return style.product(term.amplitude, factors)


def _polynomial_times_power(style: Style, terms: list[Term], origin: int) -> str:
    """Write terms of one base as polynomial(n)·baseⁿ, with rational coefficients made whole."""
    scale = ONE
    if all(term.amplitude.is_rational for term in terms) and not style.form.decimal:
        parts = [term.amplitude.rational for term in terms]
        scale = fraction(math.gcd(*(int(c.p) for c in parts)), math.lcm(*(int(c.q) for c in parts)))
    if terms[-1].amplitude.is_rational:
        scale *= terms[-1].amplitude.sign
    inner = (
        term_formula(style, replace(term, amplitude=term.amplitude / scale, base=ONE), origin) for term in terms[::-1]
    )
    return style.product(scale, [style.bracket(style.sum(inner)), style.exponential(terms[0].base, index(-origin))])


def _gathered(style: Style, terms: list[Term], origin: int) -> list[str]:
    """Write the terms, with those that share an exponential gathered into one."""
    written = []
    for _, group in groupby(terms, lambda term: (term.base, term.frequency, term.power if term.wave else None)):
        first, *others = alike = list(group)
        envelope = term_factors(style, Term(ONE, first.power, first.base), origin)
        if others and not first.wave and first.base != 1:
            written.append(_polynomial_times_power(style, alike, origin))
        elif others and first.wave and any(envelope):
            inner = style.sum(term_formula(style, replace(term, power=0, base=ONE), origin) for term in alike)
            written.append(style.product(ONE, [*envelope, style.group(inner)]))
        else:
            written += [term_formula(style, term, origin) for term in alike]
    return written


def _length(terms: list[Term]) -> int:
    """Estimate how many characters it takes to write these terms."""
    return sum(len(TEXT.number(term.amplitude) + TEXT.number(term.phase)) + 2 * term.power + 4 for term in terms)


def tail(style: Style, modes: Modes, gated_by: str = "", origin: int = 0) -> str:
    """Write modes(n) times the step `gated_by`: in n - origin, unless it is shorter in n."""
    terms = real_form(modes.delayed(-origin))
    if 0 < abs(origin) <= 20:
        in_n = real_form(modes)
        margin = 1 if len(terms) == 1 else 0
        if _length(in_n) + margin < _length(terms):
            terms, origin = in_n, 0
    if len(terms) == 1:
        return term_formula(style, terms[0], origin, gated_by)
    written = _gathered(style, terms, origin)
    # 2 - 2ⁿ reads better than -2ⁿ + 2.
    positive = next((term for term in written if term[0] != "-"), None)
    written.sort(key=lambda term: term is not positive)
    body = style.sum(written)
    if not gated_by:
        return body
    if len(written) > 1:
        return style.product(ONE, [style.group(body), gated_by])
    return body + style.pick(" ", r"\, ") + gated_by


def sided_tail(style: Style, modes: Modes, right: bool, origin: int = 0) -> str:
    """Write what an inversion gives for `modes`: modes(n) from `origin` on or, if not `right`, -modes(n) before it."""
    return tail(style, modes if right else modes * -ONE, gate(right, origin), origin)


def _longest_run(samples: dict[int, Number], first: int) -> tuple[int, Number, Number]:
    """Find the longest geometric or arithmetic run from `first`: return its end, ratio and difference."""
    a, b = samples[first], samples.get(first + 1)
    if b is None or a.is_approximate:
        return first + 1, ONE, ZERO
    ratio, gap, runs = b / a, b - a, []
    for factor, offset in ((ratio, ZERO), (ONE, gap)):
        end = first + 2
        while end in samples and samples[end] == samples[end - 1] * factor + offset:
            end += 1
        runs.append((end, factor, offset))
    return max(runs, key=lambda run: run[0])


def _finite(style: Style, samples: dict[int, Number]) -> Iterator[str]:
    """Write samples as impulses, with each long geometric or arithmetic run as one window."""
    reached = min(samples, default=0)
    for first in samples:
        if first < reached:
            continue
        end, ratio, gap = _longest_run(samples, first) if len(samples) >= _MIN_RUN else (first + 1, ONE, ONE)
        if end - first < _MIN_RUN:
            yield style.product(samples[first], [impulse(style, first)])
            continue
        window = style.pick("({})", "[{}]").format(f"{step(first)} - {step(end)}")
        if gap:
            line = style.sum([style.product(gap, ["n"]), style.addend(samples[first] - gap * first)])
            yield style.product(ONE, [style.factor(line), window])
        else:
            yield style.product(samples[first], [style.exponential(ratio, index(-first)), window])
        reached = end


def marked_list(style: Style, samples: list[str], first: int) -> str:
    """Write samples in braces, from the index `first` on, with the one at n = 0 marked."""
    marked = style.pick("[{}]", r"\underset{{\uparrow}}{{{}}}")
    items = (sample if k else marked.format(sample) for k, sample in enumerate(samples, first))
    return style.pick("{", r"\left\{") + style.pick("; ", r";\;").join(items) + style.pick("}", r"\right\}")


def sequence(style: Style, x: Sequence) -> str:
    """Write the formula of `x`: its isolated samples, its right tail and its left tail."""
    if x.is_uniform and x.right:
        return tail(style, x.right)
    parts = layout(x)
    finite = list(_finite(style, parts.impulses))
    if len(finite) > _MAX_IMPULSES or (style.form.braces and x.is_finite and len(x.middle) > 1):
        first, last = min(0, *parts.impulses), max(0, *parts.impulses)
        if last - first < 3 * len(parts.impulses):
            samples = [style.number(parts.impulses.get(k, ZERO)) for k in range(first, last + 1)]
            finite = [marked_list(style, samples, first)]
    right = tail(style, x.right, step(parts.start), parts.start) if x.right else ""
    left = tail(style, x.left, gate(False, parts.stop), parts.stop) if x.left else ""
    return style.sum([*finite, right, left])
