"""Lesson 4: convolution, by flipping and sliding and as a product of polynomials."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from zcourse.errors import ZCourseError
from zcourse.notation.reading import read_sequence
from zcourse.scenes.catalog import demo, figure
from zcourse.scenes.layout import decimal
from zcourse.scenes.model import Area, Control, Formula, Mark, Panel, Scene, Slider, Stems, Text, Toggle
from zcourse.scenes.panels import limits, stem_panel

Reals = NDArray[np.float64]
_MAX_SAMPLES = 8
_DIGITS = 4
_SQUARE = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]) * 0.47
_X, _H = "1; -2; 1", "1; 1; 1; 1; 1; 1"


@lru_cache(maxsize=16)
def _samples(text: str) -> Reals:
    """Real samples from n = 0, set apart by semicolons since the comma is decimal."""
    items = text.strip().removesuffix(";").split(";")
    if not all(item.strip() and ", " not in item for item in items) or len(items) > _MAX_SAMPLES:
        raise ZCourseError(
            f"Scrivi da 1 a {_MAX_SAMPLES} campioni separati da punto e virgola, per esempio 1; -2; 0,5."
        )
    values = []
    for item in items:
        constant = read_sequence(item)
        (value,) = constant.values([0])
        if constant != constant.shifted(1) or value.imag or not abs(value) <= 1e6:
            raise ZCourseError(
                f"Il campione «{item.strip()}» deve essere un numero reale, al più un milione in modulo."
            )
        values.append(value)
    return np.array(values, dtype=float)


def _convolved(x: Reals, h: Reals, length: int) -> Reals:
    """The product of the polynomials with z^(-length) = 1, free of rounding residue."""
    powers, products = np.add.outer(range(len(x)), range(len(h))).ravel() % length, np.outer(x, h).ravel()
    y = np.bincount(powers, products, length)
    return np.where(abs(y) > 1e-12 * np.bincount(powers, abs(products), length), y, 0.0)


def _band(at: int, ylim: tuple[float, float]) -> Area:
    return Area(at + np.array([-0.5, 0.5, 0.5, -0.5]) + 1j * np.repeat(ylim, 2))


def _overlap(x: Reals, h: Reals, n: int, title: str, period: int | None = None) -> Panel:
    """h(k), and x(n - k) sliding over it or, given a `period`, turning round."""
    k = n - np.arange(len(x))
    k = k % period if period else k
    span = range(period) if period else range(1 - len(x), len(x) + len(h) - 1)
    ylim = limits([*x, *h])
    marks: list[Mark] = [
        *(_band(int(at), ylim) for at in k if 0 <= at < len(h)),
        Stems(np.arange(len(h)) - 0.14, h, "blue", "h(k)"),
        Stems(k + 0.14, x, "orange", "x(n − k)", "square"),
    ]
    ticks = {float(at): decimal(at) for at in span if len(span) < 11 or at % (2 if len(span) < 18 else 4) == 0}
    return Panel(marks, (span[0] - 0.7, span[-1] + 0.7), ylim, title, "k", xticks=ticks)


def _number(value: float, latex: bool = False) -> str:
    return decimal(value, _DIGITS, latex=latex)


def _equals(values: Iterable[float]) -> str:
    """The sign that is true of `values` once they are written out."""
    exact = all(math.isclose(float(f"{value:.{_DIGITS}g}"), value, rel_tol=1e-12) for value in values)
    return "=" if exact else r"\approx"


def _products(x: Reals, h: Reals, chosen: Iterable[tuple[int, int]]) -> Panel:
    """The table of every x(m)·h(k), with the `chosen` cells shaded."""
    # The factors are the first row and column, and each column is as wide as its longest number.
    cells = [[_number(value) for value in row] for row in np.outer([1, *x], [1, *h])]
    cells[0][0] = "×"
    widths = np.array([max(map(len, column)) + 1 for column in zip(*cells, strict=True)])
    centres = np.cumsum(widths) - widths / 2
    marks: list[Mark] = [
        Area(centres[k + 1] + widths[k + 1] * _SQUARE.real + 1j * (_SQUARE.imag - m)) for m, k in chosen
    ]
    marks += [
        Text(complex(centres[k], 1 - m), text, ("ink" if k else "orange") if m else ("blue" if k else "grey"))
        for m, row in enumerate(cells)
        for k, text in enumerate(row)
    ]
    return Panel(marks, (0, float(widths.sum())), (0.5 - len(x), 1.5), "Prodotti x(m) h(k)", axes=False)


def _polynomial(coefficients: Reals) -> str:
    terms = []
    for power, c in enumerate(coefficients):
        if c:
            size = "" if power and abs(c) == 1 else _number(abs(c), latex=True)
            terms.append(("- " if c < 0 else "+ ") + size + (f"z^{{-{power}}}" if power else ""))
    return " ".join(terms).removeprefix("+ ") or "0"


def _factor(value: float) -> str:
    return f"({_number(value, latex=True)})" if value < 0 else _number(value, latex=True)


@figure
def sliding_frames(x: str = _X, h: str = _H, instants: Sequence[int] = (0, 1, 3)) -> Scene:
    """The flipped x(n - k) over h(k) at a few instants, each with its sample of the convolution."""
    moving, fixed = _samples(x), _samples(h)
    y = dict(enumerate(_convolved(moving, fixed, len(moving) + len(fixed) - 1)))
    panels = [_overlap(moving, fixed, n, f"y({n}) = {_number(y.get(n, 0))}") for n in instants]
    return Scene(panels, "La sequenza ribaltata scorre su h(k): " + "; ".join(panel.title for panel in panels))


@demo
def flip_and_slide(x: str = _X, h: str = _H, n: int = 1, circular: bool = False, length: int = 6) -> Scene:
    """Slide x(n - k) over h(k) beside the product of the polynomials; `circular` wraps it on `length` points."""
    moving, fixed = _samples(x), _samples(h)
    shortest, linear = max(len(moving), len(fixed)), len(moving) + len(fixed) - 1
    size = min(max(int(length), shortest), 2 * _MAX_SAMPLES) if circular else linear
    n = min(max(int(n), 0), size - 1)
    y = _convolved(moving, fixed, size)
    pairs = [(m, k) for k in range(len(fixed)) for m in range(len(moving)) if (m + k) % size == n]
    total = " + ".join(rf"{_factor(fixed[k])} \cdot {_factor(moving[m])}" for m, k in pairs)
    sign = _equals([y[n], *(value for m, k in pairs for value in (moving[m], fixed[k]))])
    rule = rf"Con $z^{{-{size}}} = 1$: " if circular else ""
    controls: list[Control] = [
        Formula("x", "x(n) =", x),
        Formula("h", "h(n) =", h),
        Slider("n", "istante n", n, 0, max(size - 1, 1), 1),
        Toggle("circular", "circolare", circular),
        *([Slider("length", "punti N", size, shortest, 2 * _MAX_SAMPLES, 1)] if circular else []),
    ]
    return Scene(
        [
            _overlap(
                moving, fixed, n, "Ribalta e ruota" if circular else "Ribalta e trasla", size if circular else None
            ),
            _products(moving, fixed, pairs),
            stem_panel(range(size), y, f"y(n) su {size} punti" if circular else "y(n)", extra=[_band(n, limits(y))]),
        ],
        "La sequenza ribaltata sopra h(k), la tabella dei prodotti e i campioni della convoluzione",
        [
            f"$y({n}) {sign} " + (f"{total} {sign} " if total else "") + f"{_number(y[n], latex=True)}$",
            rf"{rule}$X(z)\,H(z) {_equals(y)} {_polynomial(y)}$",
        ],
        controls,
    )
