"""Lessons 15 to 17: signals to see and to hear before and after a filter."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from functools import cache, partial

from zcourse.engine.systems.response import Response
from zcourse.errors import ZCourseError
from zcourse.gallery.filters import (
    BEST_POLE,
    allpass_of,
    both_ways,
    butterworth,
    complement,
    hamming_lowpass,
    output_of,
    sinc,
)
from zcourse.widgets.captions import about
from zcourse.widgets.controls import Slider, Sound
from zcourse.widgets.marks import Curve
from zcourse.widgets.numeric import dft, filtered, xy
from zcourse.widgets.panels import graph, stem_panel, time_panel
from zcourse.widgets.scene import Scene

_RATE = 8000
_PEAK = 0.35
_CLICK_POLE = cmath.rect(0.8, 0.7)
"""The pole of the click, a knock that lasts about two milliseconds."""
_DFT_SIZE = 4096
"""A power of two, within which the click has died out after the slowest cascade."""


@cache
def _click(start: int, length: int) -> tuple[float, ...]:
    """`length` samples, silent until a damped oscillation sets in at `start`."""
    return (0.0,) * start + tuple(_PEAK * (_CLICK_POLE**n).real for n in range(length - start))


@cache
def _click_spectrum() -> list[tuple[complex, complex]]:
    """z⁻¹ and the transform of a click at n = 0, at each frequency of the DFT from 0 to π."""
    delays = [cmath.rect(1, -math.tau * k / _DFT_SIZE) for k in range(_DFT_SIZE // 2 + 1)]
    return [(w, _PEAK / 2 * (1 / (1 - _CLICK_POLE * w) + 1 / (1 - _CLICK_POLE.conjugate() * w))) for w in delays]


def _dispersed_click(cells: int, pole: float) -> list[float]:
    """A click at n = 0 after the cascade, by inverse DFT: filtering it cell by cell would be too slow for a slider."""
    Y = [X * ((w - pole) / (1 - pole * w)) ** cells for w, X in _click_spectrum()]
    # The inverse DFT of a real signal is the DFT of the conjugate spectrum, over N; and Y*(N - k) = Y(k).
    conjugate = [line.conjugate() for line in Y] + Y[-2:0:-1]
    return [sample.real / _DFT_SIZE for sample in dft(conjugate)]


def _repeated(x: Sequence[float]) -> list[float]:
    """A short sound three times over, to be easier to hear."""
    return [*x] * 3


def allpass_click(cells: int = 200, pole: float = 0.7) -> Scene:
    r"""An all-pass to listen to: a synthetic click through many equal sections (z⁻¹ - a)/(1 - az⁻¹).

    The student sets how many and their pole. The energy is kept, but each frequency comes out at its own time, and the
    click becomes a chirp.

    Parameters
    ----------
    cells
        The number of sections, from 0 to 300.
    pole
        Their real pole a, from -0.8 to 0.8.

    Returns
    -------
    Demo
        Its scene shows the click before and after the cascade, sampled at 8000 Hz.

    Examples
    --------
    Each section delays ω = 0 by (1 + a)/(1 - a) samples, and ω = π by the reciprocal:

    >>> print(demos.allpass_click(cells=90, pole=0.5).scene.caption[0])
    Ritardo in campioni: 270 in $\omega = 0$; 30 in $\omega = \pi$. Rapporto tra le due energie: 1.
    """
    if not (0 <= cells <= 300 and cells == int(cells) and abs(pole) <= 0.8):
        raise ZCourseError("Scegli da 0 a 300 celle e un polo tra −0,8 e 0,8.")
    start, length = 400, _RATE // 2
    x, y = _click(start, length), [0.0] * start + _dispersed_click(cells, pole)[: length - start]
    at_zero, at_pi = cells * (1 + pole) / (1 - pole), cells * (1 - pole) / (1 + pole)
    n = range(-20, round(1.1 * max(at_zero, at_pi)) + 60)
    panels = [
        time_panel([Curve(xy(n, signal[start + n.start : start + n.stop]), width=1.2)], title, "n (campioni)")
        for title, signal in (("Ingresso: un clic sintetico", x), ("Uscita", y))
    ]
    return Scene(
        panels,
        "Un clic prima e dopo una cascata di celle passa-tutto: le sue frequenze escono in momenti diversi",
        [
            rf"Ritardo in campioni: {about(at_zero)} in $\omega = 0$; {about(at_pi)} in $\omega = \pi$. "
            f"Rapporto tra le due energie: {about(round((math.hypot(*y) / math.hypot(*x)) ** 2, 6))}."
        ],
        [
            Slider("cells", "celle", cells, 0, 300, 10),
            Slider("pole", "polo a", pole, -0.8, 0.8, 0.1),
            Sound("Ascolta l'ingresso", partial(_repeated, x), _RATE),
            Sound("Ascolta l'uscita", partial(_repeated, y), _RATE),
        ],
        columns=1,
    )


def equalized_pulse() -> Scene:
    """A symmetric pulse is skewed by the low-pass of `delay_equalizer_cascade`, and straightened by its all-pass.

    Returns
    -------
    Scene
        The input, the output of the low-pass G, and the output of the cascade.

    Examples
    --------
    The undershoot before and after the peak:

    >>> for panel in figures.equalized_pulse().panels:
    ...     y = panel.marks[0].values
    ...     peak = y.index(max(y))
    ...     print(panel.title, round(min(y[:peak]), 2), round(min(y[peak:]), 2))
    Ingresso -0.19 -0.19
    Dopo G -0.11 -0.25
    Dopo G e il passa-tutto -0.17 -0.17
    """
    n, shown = range(-64, 65), slice(50, 87)
    x = [sinc(at / 3.5) * math.exp(-((at / 14) ** 2)) for at in n]
    alone, equalizer = output_of(butterworth(), x), allpass_of([BEST_POLE, BEST_POLE.conjugate()])
    named = {"Ingresso": x, "Dopo G": alone, "Dopo G e il passa-tutto": output_of(equalizer, alone)}
    panels = [stem_panel(n[shown], signal[shown], title, ylim=(-0.4, 1.1)) for title, signal in named.items()]
    return Scene(panels, "Un impulso simmetrico: dopo G oscilla soprattutto a destra; il passa-tutto lo raddrizza")


def forward_backward_click(radius: float = 0.997) -> Scene:
    """Zero phase is not causal: a synthetic click through a resonator, twice forwards, and forwards then backwards.

    The two outputs have one magnitude spectrum. The student hears that the second rings before the click.

    Parameters
    ----------
    radius
        The modulus of the resonator's poles, from 0.98 to 0.998. The nearer to 1, the longer it rings.

    Returns
    -------
    Demo
        Its scene shows the envelopes of the click, which is at 0.5 s, and of the two outputs.

    Examples
    --------
    Whether there is any sound at 0.45 s:

    >>> panels = demos.forward_backward_click().scene.panels
    >>> {panel.title: panel.marks[0].points[180].imag > 0 for panel in panels}
    {'Ingresso': False, 'Due volte in avanti': False, 'Avanti e indietro': True}
    """
    if not 0.98 <= radius <= 0.998:
        raise ZCourseError("Scegli un raggio tra 0,98 e 0,998.")
    x = _click(_RATE // 2, _RATE)
    outputs = both_ways(x, Response.of_roots([0, 0], [cmath.rect(radius, 0.5), cmath.rect(radius, -0.5)]))
    gain = _PEAK / max(max(map(abs, y)) for y in outputs.values())
    signals = {"Ingresso": [*x], **{title: [gain * sample for sample in y] for title, y in outputs.items()}}
    starts = range(0, _RATE, 20)
    time = [n / _RATE for n in starts]
    panels = []
    for title, signal in signals.items():
        envelope = [max(map(abs, signal[n : n + starts.step])) for n in starts]
        panels.append(time_panel([graph(time, envelope)], title, "tempo (s)", (-0.02, 0.38)))
    return Scene(
        panels,
        "Un clic e due uscite con lo stesso modulo: quella filtrata avanti e indietro comincia prima del clic",
        ["Inviluppi di un clic sintetico e delle due uscite, amplificate allo stesso modo."],
        [
            Slider("radius", "raggio dei poli", radius, 0.98, 0.998, 0.001),
            *(
                Sound(f"Ascolta: {title.lower()}", partial(_repeated, signal), _RATE)
                for title, signal in signals.items()
            ),
        ],
    )


def _two_notes(taps: Sequence[float], count: int) -> list[float]:
    """The first samples of the notes at 300 and 2000 Hz, through a FIR filter."""
    angles = (math.tau * n / _RATE for n in range(count))
    return filtered(taps, [1], [0.12 * math.sin(300 * angle) + 0.05 * math.sin(2000 * angle) for angle in angles])


def complementary_bands(cutoff: int = 1000) -> Scene:
    """Two synthetic notes, at 300 and 2000 Hz, split by a linear-phase low-pass H and by its complement G = z⁻¹⁰ - H.

    The student moves the cutoff and listens to each band. Their sum is always the input, 10 samples late.

    Parameters
    ----------
    cutoff
        The cutoff of H, a type 1 FIR of order 20, from 200 to 3000 Hz. The sampling rate is 8000 Hz.

    Returns
    -------
    Demo
        Its scene shows 80 samples of the input, of the two outputs and of their sum.

    Examples
    --------
    >>> x, low, high, both = (panel.marks[0].points for panel in demos.complementary_bands(700).scene.panels)
    >>> all(abs(both[n + 10].imag - x[n].imag) < 1e-12 for n in range(70))
    True
    """
    if not 200 <= cutoff <= 3000:
        raise ZCourseError("Scegli un taglio tra 200 e 3000 Hz.")
    h = hamming_lowpass(20, math.tau * cutoff / _RATE)
    g = complement(h)
    both = [low + high for low, high in zip(h, g, strict=True)]
    filters = {"Ingresso": [1.0], "Uscita di H": h, "Uscita di G": g, "Somma delle uscite": both}
    n = range(80)
    return Scene(
        [
            time_panel([graph(n, _two_notes(taps, len(n)))], title, "n (campioni)", (-0.2, 0.2))
            for title, taps in filters.items()
        ],
        "Due note sovrapposte, le uscite di un passa-basso e del suo complementare, e la loro somma",
        ["Note sintetiche a 300 e a 2000 Hz. La somma delle uscite è l'ingresso, in ritardo di 10 campioni."],
        [
            Slider("cutoff", "taglio (Hz)", cutoff, 200, 3000, 100),
            *(
                Sound(f"Ascolta {name}", partial(_two_notes, taps, 3 * _RATE // 2), _RATE)
                for name, taps in zip(("l'ingresso", "H", "G", "la somma"), filters.values(), strict=True)
            ),
        ],
        columns=2,
    )
