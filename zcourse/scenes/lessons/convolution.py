"""Lesson 4: convolution, by flipping and sliding and as a product of polynomials."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from zcourse.errors import ZCourseError
from zcourse.numbers.number import ZERO, Number
from zcourse.reading.values import read_sequence
from zcourse.scenes.captions import DECIMAL, labelled
from zcourse.scenes.catalog import demo, figure
from zcourse.scenes.layout import decimal, ticks
from zcourse.scenes.model import Area, Control, Formula, Mark, Panel, Scene, Slider, Stems, Table, Toggle
from zcourse.scenes.panels import limits, stem_panel
from zcourse.writing.ratios import powers
from zcourse.writing.style import LATEX, Style, is_sum

Samples = Mapping[int, Number]
"""Consecutive samples by index, in order."""
_MAX_SAMPLES = 8
_FARTHEST = 2 * _MAX_SAMPLES
_X, _H = "1; -2; 1", "1; 1; 1; 1; 1; 1"


@lru_cache(maxsize=16)
def _samples(text: str) -> Samples:
    """A finite sequence in any notation; a list may lack its braces, and a lone number is a list of one."""
    text = text.strip().removesuffix(";")
    bare = (";" in text or ", " in text) and not any(opening in text for opening in ("{", "δ", "u("))
    try:
        x = read_sequence(text)
    except ZCourseError:
        if not bare:
            raise
        x = read_sequence(f"{{{text}}}")
    indices = range(x.stop, max(x.start, x.stop + 1))
    if not (x.is_finite or x == x.shifted(1)) or len(indices) > _MAX_SAMPLES or abs(x.stop) > _MAX_SAMPLES:
        raise ZCourseError(
            f"Serve una sequenza finita di al più {_MAX_SAMPLES} campioni, che cominci tra n = −{_MAX_SAMPLES} e "
            f"n = {_MAX_SAMPLES}. Per esempio {{1; [2]; 1/3}}: le parentesi quadre segnano il campione in n = 0."
        )
    samples = {n: x.at(n) for n in indices}
    if any(value.is_symbolic or not value.is_real or not abs(float(value)) <= 1e6 for value in samples.values()):
        raise ZCourseError("I campioni devono essere numeri reali, al più un milione in modulo.")
    return samples


def _floats(x: Samples) -> list[float]:
    return [float(value) for value in x.values()]


def _wrapped(index: int, period: int | None) -> int:
    return index % period if period else index


def _pairs(x: Samples, h: Samples, n: int, period: int | None) -> list[tuple[int, int]]:
    """Each (m, k) whose product x(m)·h(k) goes into y(n)."""
    return [(m, k) for k in h for m in x if _wrapped(m + k, period) == n]


def _convolved(x: Samples, h: Samples, period: int | None = None) -> Samples:
    """The product of the polynomials, with z^(-period) = 1 if there is a period."""
    span = range(period) if period else range(min(x) + min(h), max(x) + max(h) + 1)
    return {n: sum((x[m] * h[k] for m, k in _pairs(x, h, n, period)), ZERO) for n in span}


def _band(at: int, ylim: tuple[float, float]) -> Area:
    return Area(at + np.array([-0.5, 0.5, 0.5, -0.5]) + 1j * np.repeat(ylim, 2))


def _overlap(x: Samples, h: Samples, n: int, title: str, period: int | None = None) -> Panel:
    """h(k), and x(n - k) sliding over it or, given a `period`, turning round."""
    moving, fixed = [_wrapped(n - m, period) for m in x], [_wrapped(k, period) for k in h]
    first, last = (0, period - 1) if period else (min(h) - len(x) + 1, max(h) + len(x) - 1)
    ylim = limits([*_floats(x), *_floats(h)])
    marks: list[Mark] = [
        *(_band(k, ylim) for k in moving if k in fixed),
        Stems(np.array(fixed) - 0.14, _floats(h), "blue", "h(k)"),
        Stems(np.array(moving) + 0.14, _floats(x), "orange", "x(n − k)", "square"),
    ]
    span = (first - 0.7, last + 0.7)
    whole = {at: label for at, label in ticks(span, 9, None).items() if at == round(at)}
    return Panel(marks, span, ylim, title, "k", xticks=whole)


def _products(style: Style, x: Samples, h: Samples, chosen: Sequence[tuple[int, int]]) -> Table:
    """Every x(m)·h(k), with the `chosen` ones shaded."""
    rows = [["", "", *(f"h({k})" for k in h)], ["", r"\times", *map(style.number, h.values())]]
    rows += [[f"x({m})", style.number(a), *(style.number(a * b) for b in h.values())] for m, a in x.items()]
    return Table(
        r"I prodotti $x(m)\,h(k)$: quelli evidenziati formano $y(n)$.",
        [[cell and f"${cell}$" for cell in row] for row in rows],
        [(2 + m - min(x), 2 + k - min(h)) for m, k in chosen],
        headings=(2, 2),
    )


def _factor(style: Style, value: Number) -> str:
    written = style.number(value)
    return style.bracket(written) if written.startswith("-") or is_sum(written) else written


@figure
def sliding_frames(x: str = _X, h: str = _H, instants: Sequence[int] = (0, 1, 3)) -> Scene:
    """The flipped x(n - k) over h(k) at a few instants, each with its sample of the convolution."""
    moving, fixed = _samples(x), _samples(h)
    y = _convolved(moving, fixed)
    panels = [_overlap(moving, fixed, n, labelled(f"y({decimal(n)})", y.get(n, ZERO))) for n in instants]
    return Scene(panels, "La sequenza ribaltata scorre su h(k): " + "; ".join(panel.title for panel in panels))


@demo
def flip_and_slide(x: str = _X, h: str = _H, n: int = 1, circular: bool = False, length: int = 6) -> Scene:
    """Slide x(n - k) over h(k) beside the product of the polynomials; `circular` wraps it on `length` points."""
    moving, fixed = _samples(x), _samples(h)
    shortest = max(len(moving), len(fixed), max(moving) + 1, max(fixed) + 1)
    period = min(max(int(length), shortest), _FARTHEST) if circular else None
    y = _convolved(moving, fixed, period)
    n = min(max(int(n), min(y)), max(y))
    pairs, style = _pairs(moving, fixed, n, period), LATEX if "/" in x + h else DECIMAL
    total = " + ".join(rf"{_factor(style, fixed[k])} \cdot {_factor(style, moving[m])}" for m, k in pairs)
    equals = r" \approx " if any(value.is_approximate for value in y.values()) else " = "
    rule = f"Con $z^{{-{period}}} = 1$: " if period else ""
    controls: list[Control] = [
        Formula("x", "x(n) =", x),
        Formula("h", "h(n) =", h),
        Slider("n", "istante n", n, min(y), max(y), 1),
        Toggle("circular", "circolare", circular),
        *([Slider("length", "punti N", period, shortest, _FARTHEST, 1)] if period else []),
    ]
    band = _band(n, limits(_floats(y)))
    return Scene(
        [
            _overlap(moving, fixed, n, "Ribalta e ruota" if period else "Ribalta e trasla", period),
            stem_panel(list(y), _floats(y), f"y(n), N = {period}" if period else "y(n)", extra=[band]),
        ],
        "La sequenza ribaltata sopra h(k), la tabella dei prodotti e i campioni della convoluzione",
        [
            "$" + equals.join(filter(None, [f"y({n})", total, style.number(y[n])])) + "$",
            rf"{rule}$X(z)\,H(z){equals}{powers(style, ((-at, value) for at, value in y.items()))}$",
        ],
        controls,
        table=_products(style, moving, fixed, pairs),
    )
