"""A sequence as a textbook prints it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from zcourse.algebra.modes import Modes
from zcourse.algebra.real_form import Term, real_form
from zcourse.algebra.sequence import Sequence
from zcourse.numbers.number import ONE, Number
from zcourse.writing.style import TEXT, Style

_MAX_IMPULSES = 5
_MIN_RUN = 5


@dataclass(frozen=True)
class Layout:
    """x(n) = left·u(stop - 1 - n) + impulses + right·u(n - start), where the parts may overlap."""

    impulses: dict[int, Number]
    stop: int
    start: int


def layout(x: Sequence) -> Layout:
    """Start the tails at the origin, if that costs no more impulses than starting them where they must."""
    if not x.is_finite and max(abs(x.stop), abs(x.start)) <= _MAX_IMPULSES + 1:
        indices = range(min(x.stop, 0), max(x.start, 0))
        impulses = {k: rest for k in indices if (rest := x.at(k) - (x.right if k >= 0 else x.left)(k))}
        if len(impulses) <= len(x.middle):
            return Layout(impulses, 0, 0)
    return Layout(x.middle, x.stop, x.start)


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


def tail(style: Style, modes: Modes, gate: str, origin: int = 0) -> str:
    """modes(n)·gate, written in n - origin where that is shorter."""
    forms = [(real_form(modes), 0)] if abs(origin) <= 20 else []
    if origin:
        forms.append((real_form(modes.delayed(-origin)), origin))
    terms, origin = (
        min(
            forms,
            key=lambda form: sum(
                len(TEXT.number(t.amplitude) + TEXT.number(t.phase)) + 2 * t.power + 4 for t in form[0]
            ),
        )
        if len(forms) > 1
        else forms[0]
    )
    if len(terms) == 1:
        return style.product(terms[0].amplitude, [*term_factors(style, terms[0], origin), gate])
    body = style.sum(style.product(term.amplitude, term_factors(style, term, origin)) for term in terms)
    return style.product(ONE, [style.pick(f"({body})", rf"\left[{body}\right]"), gate]) if gate else body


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
    return style.pick("{", r"\left\{") + style.pick("; ", r";\ ").join(items) + style.pick("}", r"\right\}")


def sequence(style: Style, x: Sequence) -> str:
    """The formula of `x`."""
    if x.is_uniform and x.right:
        return tail(style, x.right, "")
    parts = layout(x)
    finite = list(_finite(style, parts.impulses))
    if len(finite) > _MAX_IMPULSES:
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
