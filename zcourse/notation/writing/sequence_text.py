"""A sequence as a textbook prints it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, product

from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.real_form import Term, real_form
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ONE, Number, fraction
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
    """Start the tails at the origin, if that costs no more impulses than starting them where they must."""
    if not x.is_finite and max(abs(x.stop), abs(x.start)) <= _MAX_IMPULSES + 1:
        indices = range(min(x.stop, 0), max(x.start, 0))
        impulses = {k: rest for k in indices if (rest := x.at(k) - (x.right if k >= 0 else x.left)(k))}
        if len(impulses) <= len(x.middle):
            return SequenceLayout(impulses, 0, 0)
    return SequenceLayout(x.middle, x.stop, x.start)


def index(shift: int, name: str = "n") -> str:
    """n + shift."""
    return f"{name}{shift:+d}" if shift else name


def step(start: int) -> str:
    """u(n - start)."""
    return f"u({index(-start)})"


def reversed_step(stop: int) -> str:
    """The step that is 1 for n < stop."""
    return f"u({index(stop - 1, '-n')})"


def impulse(style: Style, at: int) -> str:
    """δ(n - at)."""
    return style.pick("δ", r"\delta") + f"({index(-at)})"


def term_factors(style: Style, term: Term, origin: int = 0) -> list[str]:
    """The factors of a term but its amplitude, with n - origin in place of n."""
    variable = f"({index(-origin)})" if origin else "n"
    factors = [style.power(variable, term.power)]
    if term.base != 1:
        factors.append(style.power(style.number(term.base), index(-origin)))
    if term.wave:
        angle = style.sum([style.product(term.frequency, [variable]), style.number(term.phase) if term.phase else ""])
        factors.append(style.pick("", "\\") + term.wave + style.bracket(angle))
    return factors


def term_formula(style: Style, term: Term, origin: int = 0, gate: str = "") -> str:
    """A term and its gate. A small power of the base in front, as in 2·2ⁿ, goes into the exponent."""
    factors, base = term_factors(style, term, origin), term.base
    if base.is_rational != bool(term.wave) and not base.is_symbolic and base not in (1, -1):
        for k, sign in product((1, 2), (ONE, -ONE)[: 1 + (base.sign > 0)]):
            if term.amplitude == base**k * sign:
                return style.product(
                    sign, [factors[0], style.power(style.number(base), index(k - origin)), *factors[2:], gate]
                )
    return style.product(term.amplitude, [*factors, gate])


def _in_common(style: Style, terms: list[Term], origin: int) -> str:
    """polynomial(n)·pⁿ, with the polynomial's numbers made whole if they are rational."""
    scale = ONE
    if all(term.amplitude.is_rational for term in terms) and not style.form.decimal:
        parts = [term.amplitude.rational for term in terms]
        scale = fraction(math.gcd(*(int(c.p) for c in parts)), math.lcm(*(int(c.q) for c in parts)))
    if terms[-1].amplitude.is_rational:
        scale *= terms[-1].amplitude.sign
    inner = (
        term_formula(style, replace(term, amplitude=term.amplitude / scale, base=ONE), origin) for term in terms[::-1]
    )
    return style.product(
        scale, [style.bracket(style.sum(inner)), *term_factors(style, Term(ONE, 0, terms[0].base), origin)]
    )


def _gathered(style: Style, terms: list[Term], origin: int) -> list[str]:
    """The terms, with those that share an exponential written as one."""
    written = []
    for _, group in groupby(terms, lambda term: (term.base, term.frequency, term.power if term.wave else None)):
        first, *others = alike = list(group)
        envelope = term_factors(style, Term(ONE, first.power, first.base), origin)
        if others and not first.wave and first.base != 1:
            written.append(_in_common(style, alike, origin))
        elif others and first.wave and any(envelope):
            inner = style.sum(term_formula(style, replace(each, power=0, base=ONE), origin) for each in alike)
            written.append(style.product(ONE, [*envelope, style.pick(f"({inner})", rf"\left[{inner}\right]")]))
        else:
            written += [term_formula(style, each, origin) for each in alike]
    return written


def tail(style: Style, modes: Modes, gate: str, origin: int = 0) -> str:
    """modes(n)·gate, written in n - origin unless that is longer."""

    def length(terms: list[Term]) -> int:
        return sum(len(TEXT.number(t.amplitude) + TEXT.number(t.phase)) + 2 * t.power + 4 for t in terms)

    terms = real_form(modes.delayed(-origin))
    if 0 < abs(origin) <= 20 and length(plain := real_form(modes)) < length(terms) - (len(terms) == 1):
        terms, origin = plain, 0
    if len(terms) == 1:
        return term_formula(style, terms[0], origin, gate)
    written = _gathered(style, terms, origin)
    # 2 - 2ⁿ reads better than -2ⁿ + 2.
    written.insert(
        0, written.pop(next((at for at, each in enumerate(written) if each[0] != "-"), 0)) if written else ""
    )
    body = style.sum(written)
    if not gate or len(written) == 1:
        return body + (style.pick(" ", r"\, ") + gate if gate else "")
    return style.product(ONE, [style.pick(f"({body})", rf"\left[{body}\right]"), gate])


def _run(samples: dict[int, Number], first: int) -> tuple[int, Number, Number]:
    """The longest geometric or arithmetic run from `first`: its end, its ratio and its difference."""
    a, b = samples[first], samples.get(first + 1)
    if b is None or a.is_approximate:
        return first + 1, ONE, Number(0)
    ratio, gap, runs = b / a, b - a, []
    for factor, offset in ((ratio, Number(0)), (ONE, gap)):
        end = first + 2
        while end in samples and samples[end] == samples[end - 1] * factor + offset:
            end += 1
        runs.append((end, factor, offset))
    return max(runs, key=lambda run: run[0])


def _finite(style: Style, samples: dict[int, Number]) -> Iterator[str]:
    """Impulses, with long regular runs gathered into windows."""
    reached = min(samples, default=0)
    for first in samples:
        if first < reached:
            continue
        end, ratio, gap = _run(samples, first) if len(samples) >= _MIN_RUN else (first + 1, ONE, ONE)
        if end - first < _MIN_RUN:
            yield style.product(samples[first], [impulse(style, first)])
            continue
        window = style.pick("({})", "[{}]").format(f"{step(first)} - {step(end)}")
        if gap:
            line = style.sum(
                [style.product(gap, ["n"]), style.number(rest) if (rest := samples[first] - gap * first) else ""]
            )
            yield style.product(ONE, [style.factor(line), window])
        else:
            yield style.product(samples[first], [*term_factors(style, Term(ONE, 0, ratio), first), window])
        reached = end


def marked_list(style: Style, samples: list[str], first: int) -> str:
    """Samples in braces, with the one at n = 0 marked."""
    marked = style.pick("[{}]", r"\underset{{\uparrow}}{{{}}}")
    items = (sample if k else marked.format(sample) for k, sample in enumerate(samples, first))
    return style.pick("{", r"\left\{") + style.pick("; ", r";\;").join(items) + style.pick("}", r"\right\}")


def sequence(style: Style, x: Sequence) -> str:
    """The formula of `x`."""
    if x.is_uniform and x.right:
        return tail(style, x.right, "")
    parts = layout(x)
    finite = list(_finite(style, parts.impulses))
    if len(finite) > _MAX_IMPULSES or (style.form.braces and x.is_finite and len(x.middle) > 1):
        first, last = min(0, *parts.impulses), max(0, *parts.impulses)
        if last - first < 3 * len(parts.impulses):
            finite = [
                marked_list(
                    style, [style.number(parts.impulses.get(k, Number(0))) for k in range(first, last + 1)], first
                )
            ]
    right = tail(style, x.right, step(parts.start), parts.start) if x.right else ""
    left = tail(style, x.left, reversed_step(parts.stop), parts.stop) if x.left else ""
    return style.sum([*finite, right, left])
