"""Lesson 4: convolution, by flipping and sliding and as a product of polynomials."""

from __future__ import annotations

import math
import random
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import accumulate

import flint

from zcourse.engine.algebra.sequence import Sequence as Signal
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import read_sequence
from zcourse.notation.writing.ratio_text import powers
from zcourse.notation.writing.style import LATEX, Style, is_sum
from zcourse.widgets.captions import DECIMAL, labelled
from zcourse.widgets.controls import Control, Formula, Slider, Sound, Toggle
from zcourse.widgets.layout import decimal
from zcourse.widgets.marks import Area, Curve, Mark, Panel, Stems, Table, Text
from zcourse.widgets.numeric import clamped
from zcourse.widgets.panels import integer_ticks, limits, rectangle, stem_panel
from zcourse.widgets.scene import Scene

Samples = Mapping[int, Number]
"""Consecutive samples by index, in order."""
_MAX_SAMPLES = 8
_MAX_PERIOD = 2 * _MAX_SAMPLES
_X, _H = "1; -2; 1", "1; 1; 1; 1; 1; 1"
_RATE = 8000
_NOTES = (523, 659, 784)
_LENGTH = round(3.5 * _RATE)
"""The samples of each sound: enough for the notes and the longest tail together."""
_LONGEST_TAIL = 2.5
_UNIT = 2.0**40
"""What stands for 1 in fixed point."""


def _read(text: str) -> Signal:
    """A sequence in any notation, or a list of samples without its braces."""
    text = text.strip().removesuffix(";")
    try:
        return read_sequence(text)
    except ZCourseError:
        is_bare_list = (";" in text or ", " in text) and not any(opening in text for opening in ("{", "δ", "u("))
        if not is_bare_list:
            raise
        return read_sequence(f"{{{text}}}")


@lru_cache(maxsize=16)
def _samples(text: str) -> Samples:
    """The samples of a short, real, finite sequence. A lone number counts as a list of one."""
    x = _read(text)
    indices = range(x.stop, max(x.start, x.stop + 1))
    is_list = x.is_finite or x == x.shifted(1)  # A lone number is read as a constant sequence.
    if not is_list or len(indices) > _MAX_SAMPLES or abs(x.stop) > _MAX_SAMPLES:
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
    """The shading behind the sample at the index `at`."""
    return rectangle((at - 0.5, at + 0.5), ylim)


def _overlap(x: Samples, h: Samples, n: int, title: str, period: int | None = None) -> Panel:
    """h(k) with x(n - k) over it, both modulo `period` if there is one; where they overlap is shaded."""
    moving, fixed = [_wrapped(n - m, period) for m in x], [_wrapped(k, period) for k in h]
    first, last = (0, period - 1) if period else (min(h) - len(x) + 1, max(h) + len(x) - 1)
    ylim = limits([*_floats(x), *_floats(h)])
    marks: list[Mark] = [
        *(_band(k, ylim) for k in moving if k in fixed),
        Stems([k - 0.14 for k in fixed], _floats(h), "blue", "h(k)"),
        Stems([k + 0.14 for k in moving], _floats(x), "orange", "x(n − k)", "square"),
    ]
    span = (first - 0.7, last + 0.7)
    return Panel(marks, span, ylim, title, "k", xticks=integer_ticks(span, 9))


def _products(style: Style, x: Samples, h: Samples, chosen: Sequence[tuple[int, int]]) -> Table:
    """The table of every x(m)·h(k), with the `chosen` pairs (m, k) shaded."""
    rows = [["", "", *(f"h({k})" for k in h)], ["", r"\times", *map(style.number, h.values())]]
    rows += [[f"x({m})", style.number(a), *(style.number(a * b) for b in h.values())] for m, a in x.items()]
    return Table(
        r"I prodotti $x(m)\,h(k)$: quelli evidenziati formano $y(n)$.",
        [[f"${cell}$" if cell else "" for cell in row] for row in rows],
        [(2 + m - min(x), 2 + k - min(h)) for m, k in chosen],
        headings=(2, 2),
    )


def _factor(style: Style, value: Number) -> str:
    """A number as a factor of a product: in brackets if it is negative or a sum."""
    written = style.number(value)
    return style.bracket(written) if written.startswith("-") or is_sum(written) else written


def flip_then_shift(x: str = "1; 2; 3", n: int = 4) -> Scene:
    """The two moves of a convolution: x(k) is flipped to x(-k), then shifted to x(n - k).

    Parameters
    ----------
    x
        A finite real sequence of up to 8 samples, written as for `demos.flip_and_slide`.
    n
        The shift, in samples.

    Returns
    -------
    Scene
        The three sequences on one scale, with each sample named.

    Examples
    --------
    >>> scene = figures.flip_then_shift("1; 2; 3", n=4)
    >>> [panel.marks[0].indices for panel in scene.panels]
    [[0, 1, 2], [0, -1, -2], [4, 3, 2]]
    """
    samples = _samples(x)
    values = _floats(samples)
    places = {
        "x(k)": list(samples),
        "Ribalta: x(−k)": [-m for m in samples],
        f"Trasla: x(n − k), n = {decimal(n)}": [n - m for m in samples],
    }
    every = [k for indices in places.values() for k in indices]
    low, high = limits(values)
    gap = (high - low) / 12  # Between a sample and its name.
    span, ylim = (min(every) - 0.8, max(every) + 0.8), (low - gap if min(values) < 0 else low, high + gap)
    xticks: dict[float, str] = {k: decimal(k) for k in range(min(every), max(every) + 1)}
    panels = []
    for title, indices in places.items():
        names: list[Mark] = [
            Text(complex(k, value + (gap if value >= 0 else -gap)), f"x({decimal(m)})")
            for k, m, value in zip(indices, samples, values, strict=True)
        ]
        marks = [Stems(indices, values, "orange", marker="square"), *names]
        panels.append(Panel(marks, span, ylim, title, "k", xticks=xticks))
    return Scene(panels, f"La sequenza x(k), la ribaltata x(−k) e la traslata, che ha x(0) in k = {decimal(n)}")


def window_cases() -> Scene:
    """The three cases of the convolution of (1/2)ⁿ·u(n) with a window of four samples.

    Returns
    -------
    Scene
        The flipped window before, across and past the start of the exponential, with the overlap shaded.

    Examples
    --------
    >>> [panel.title for panel in figures.window_cases().panels]
    ['n < 0: nessun termine', '0 ≤ n ≤ 3: k da 0 a n', 'n ≥ 4: k da n − 3 a n']
    """
    ylim = (-0.1, 1.15)
    exponential = Stems([k - 0.14 for k in range(8)], [0.5**k for k in range(8)], "blue", "x(k)")
    panels = []
    for n, title in {-1: "n < 0: nessun termine", 2: "0 ≤ n ≤ 3: k da 0 a n", 5: "n ≥ 4: k da n − 3 a n"}.items():
        window = range(n - 3, n + 1)
        marks: list[Mark] = [
            *(_band(k, ylim) for k in window if k >= 0),
            exponential,
            Stems([k + 0.14 for k in window], [1.0] * 4, "orange", "h(n − k)", "square"),
        ]
        panels.append(Panel(marks, (-4.9, 7.7), ylim, title, "k", xticks={n - 3: "n − 3", n: "n"}))
    return Scene(
        panels, "Una finestra ribaltata scorre su un esponenziale: prima è fuori, poi entra, poi è tutta dentro"
    )


def sliding_frames(x: str = _X, h: str = _H, instants: Sequence[int] = (0, 1, 3)) -> Scene:
    """Stills of a convolution: x(n - k) over h(k) at a few instants n.

    Parameters
    ----------
    x, h
        Finite real sequences of up to 8 samples, written as for `demos.flip_and_slide`.
    instants
        The values of n.

    Returns
    -------
    Scene
        One panel for each instant, with y(n) in its title.

    Examples
    --------
    >>> scene = figures.sliding_frames("1; 2; 3", "2; 1; 1", instants=[0, 1, 2])
    >>> [panel.title for panel in scene.panels]
    ['y(0) = 2', 'y(1) = 5', 'y(2) = 9']
    """
    moving, fixed = _samples(x), _samples(h)
    y = _convolved(moving, fixed)
    panels = [_overlap(moving, fixed, n, labelled(f"y({decimal(n)})", y.get(n, ZERO))) for n in instants]
    return Scene(panels, "La sequenza ribaltata scorre su h(k): " + "; ".join(panel.title for panel in panels))


def flip_and_slide(x: str = _X, h: str = _H, n: int = 1, circular: bool = False, length: int = 6) -> Scene:
    r"""Convolution, y(n) = Σ h(k)·x(n - k), as flipping and sliding and as a product of polynomials.

    The student moves n, and sees which products x(m)·h(k) add up to that sample.

    Parameters
    ----------
    x, h
        Finite real sequences in any notation, such as "δ(n) - δ(n-2)" or "{1; [2]; 1/3}", where the square brackets
        mark n = 0. A list may lack its braces. Each has up to 8 samples, of modulus up to a million, and starts between
        n = -8 and n = 8.
    n
        The sample of y to work out. One beyond an end of y is taken as that end.
    circular
        Whether to convolve circularly, with the indices modulo `length`.
    length
        The points L of the circular convolution. It is raised to hold both sequences, and cut to 16.

    Returns
    -------
    Demo
        Its scene shows x(n - k) over h(k), y(n), and the table of the products.

    Examples
    --------
    >>> demo = demos.flip_and_slide("1; 2; 3", "2; 1; 1", n=1)
    >>> print(demo.scene.caption[0])
    $y(1) = 2 \cdot 2 + 1 \cdot 1 = 5$
    >>> demo.set(circular=True, length=3)
    >>> print(demo.scene.caption[0])
    $y(1) = 2 \cdot 2 + 1 \cdot 1 + 1 \cdot 3 = 8$
    """
    moving, fixed = _samples(x), _samples(h)
    shortest = max(len(moving), len(fixed), max(moving) + 1, max(fixed) + 1)
    period = clamped(int(length), shortest, _MAX_PERIOD) if circular else None
    y = _convolved(moving, fixed, period)
    n = clamped(int(n), min(y), max(y))
    pairs = _pairs(moving, fixed, n, period)
    style = LATEX if "/" in x + h else DECIMAL
    total = " + ".join(rf"{_factor(style, fixed[k])} \cdot {_factor(style, moving[m])}" for m, k in pairs)
    equals = r" \approx " if any(value.is_approximate for value in y.values()) else " = "
    rule = f"Con $z^{{-{period}}} = 1$: " if period else ""
    controls: list[Control] = [
        Formula("x", "x(n) =", x),
        Formula("h", "h(n) =", h),
        Slider("n", "istante n", n, min(y), max(y), 1),
        Toggle("circular", "circolare", circular),
    ]
    if period:
        controls.append(Slider("length", "punti L", period, shortest, _MAX_PERIOD, 1))
    band = _band(n, limits(_floats(y)))
    return Scene(
        [
            _overlap(moving, fixed, n, "Ribalta e ruota" if period else "Ribalta e trasla", period),
            stem_panel(list(y), _floats(y), f"y(n), L = {period}" if period else "y(n)", extra=[band]),
        ],
        "La sequenza ribaltata sopra h(k), la tabella dei prodotti e i campioni della convoluzione",
        [
            "$" + equals.join(filter(None, [f"y({n})", total, style.number(y[n])])) + "$",
            rf"{rule}$X(z)\,H(z){equals}{powers(style, ((-at, value) for at, value in y.items()))}$",
        ],
        controls,
        table=_products(style, moving, fixed, pairs),
    )


@cache
def _notes() -> list[float]:
    """Three plucked notes in a row, of three harmonics each."""
    times = [n / _RATE for n in range(round(0.3 * _RATE))]
    return [
        0.2 * math.exp(-30 * t) * sum(math.sin(math.tau * pitch * k * t) / k for k in (1, 2, 3))
        for pitch in _NOTES
        for t in times
    ]


@cache
def _noise() -> list[float]:
    """Gaussian noise by the polar method, on the Mersenne Twister's reference stream for the seed 0."""
    state = accumulate(range(624), lambda word, at: (1812433253 * (word ^ word >> 30) + at) % 2**32)
    source, noise = random.Random(), list[float]()
    source.setstate((3, (*state, 624), None))
    while len(noise) < _LONGEST_TAIL * _RATE:
        u, v = 2 * source.random() - 1, 2 * source.random() - 1
        square = u * u + v * v
        if 0 < square < 1:
            scale = math.sqrt(-2 * math.log(square) / square)
            noise += [scale * v, scale * u]
    return noise


def _long_convolution(x: Sequence[float], h: Sequence[float]) -> list[float]:
    """A product of polynomials in fixed point, which FLINT does fast. It ends at the last sample that is not zero."""
    first, second = (flint.fmpz_poly([int(sample * _UNIT) for sample in signal]) for signal in (x, h))
    return [int(c) / (_UNIT * _UNIT) for c in (first * second).coeffs()]


def _waveform(x: Sequence[float], title: str) -> Panel:
    """The least and the greatest sample of every hundredth of a second, for the first two seconds."""
    size = _RATE // 100
    heights = [end(x[at : at + size]) for at in range(0, len(x), size) for end in (min, max)]
    curve = Curve([complex(k / 200, height) for k, height in enumerate(heights)], width=1.2)
    return Panel([curve], (-0.1, 2), limits(heights), title, "tempo (s)")


def reverb(seconds: float = 1.5) -> Scene:
    """Reverberation is a convolution: three synthetic notes, convolved with the response of a room.

    The room is noise under a falling exponential. The student sets its length, and listens to the three signals.

    Parameters
    ----------
    seconds
        The time in which the room's response falls by 60 dB, from 0.2 to 2.5 s.

    Returns
    -------
    Demo
        Its scene shows the first two seconds of x(n), h(n) and y(n), sampled at 8000 Hz.

    Examples
    --------
    The notes last 0.9 s, and the room prolongs them by its own length:

    >>> result = demos.reverb(seconds=0.5).scene.controls[-1]
    >>> end = max(n for n, sample in enumerate(result.samples()) if sample)
    >>> round(end / result.rate, 2)
    1.4
    """
    if not 0.2 <= seconds <= _LONGEST_TAIL:
        raise ZCourseError("Scegli una scia tra 0,2 e 2,5 secondi.")
    tail = [sample * 1000.0 ** (-n / _RATE / seconds) for n, sample in enumerate(_noise()) if n / _RATE < seconds]
    norm, peak = math.hypot(*tail), max(map(abs, tail))
    room = [sample / norm for sample in tail]
    signals = (_notes(), room, _long_convolution(_notes(), room))
    x, h, y = (signal + [0.0] * (_LENGTH - len(signal)) for signal in signals)
    return Scene(
        [_waveform(x, "Suono x(n)"), _waveform(h, "Scia h(n)"), _waveform(y, "Risultato y(n)")],
        "Tre note sintetiche brevi, la scia di una stanza e la loro convoluzione, in cui le note si prolungano",
        ["$y(n) = x(n) * h(n)$, con $8000$ campioni al secondo."],
        [
            Slider("seconds", "durata della scia (s)", seconds, 0.2, _LONGEST_TAIL, 0.1),
            Sound("Ascolta il suono", lambda: x, _RATE),
            Sound("Ascolta la scia", lambda: [sample * norm / peak for sample in h], _RATE),
            Sound("Ascolta il risultato", lambda: y, _RATE),
        ],
    )
