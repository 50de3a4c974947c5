"""Lesson 16: zero, linear and minimum phase."""

from __future__ import annotations

import cmath
import math
from itertools import accumulate

from zcourse.engine.systems.response import Response
from zcourse.gallery.filters import amplitude, sinc, truncated_sinc, windowed_sinc
from zcourse.widgets import response_curves
from zcourse.widgets.captions import about
from zcourse.widgets.controls import Button
from zcourse.widgets.diagrams import block_chain
from zcourse.widgets.marks import Handle, Mark, Points, Stems
from zcourse.widgets.numeric import clamped, expanded, filtered, spaced
from zcourse.widgets.panels import frequencies, frequency_panel, graph, plane, stem_panel, zeros_and_poles
from zcourse.widgets.scene import Scene

_NEAREST = 0.45
"""The least radius of a zero in the demo, so that its mirror image stays in view."""


def phase_distortion() -> Scene:
    """Three harmonics of a square wave: a linear phase only delays them, while a constant phase changes their shape.

    Returns
    -------
    Scene
        The input, then the outputs for the phases -6ω and -π/2.

    Examples
    --------
    >>> x, delayed, deformed = (panel.marks[0].values for panel in figures.phase_distortion().panels)
    >>> delayed[6:] == x[:-6]
    True
    >>> round(max(x), 2), round(max(deformed), 2)
    (0.92, 1.53)
    """
    n, shifts = range(48), {"Ingresso": (0, 0.0), "Fase −6ω": (6, 0.0), "Fase −π/2": (0, math.pi / 2)}
    panels = []
    for title, (delay, angle) in shifts.items():
        wave = [sum(math.sin(math.tau * k / 32 * (at - delay) - angle) / k for k in (1, 3, 5)) for at in n]
        panels.append(stem_panel(n, wave, title, ylim=(-1.7, 1.7)))
    return Scene(panels, "Un'onda quasi quadra: la fase lineare la trasla, uno sfasamento costante la deforma")


def forward_backward_scheme() -> Scene:
    """The block diagram of zero-phase filtering: filter, reverse in time, filter again, and reverse back.

    Returns
    -------
    Scene
        One panel.

    Examples
    --------
    >>> figures.forward_backward_scheme()
    x attraversa H, viene ribaltato nel tempo, attraversa ancora H e viene ribaltato di nuovo
    """
    chain = block_chain(["x(n)", "v(n)", "v(−n)", "w(n)", "y(n)"], ["H(z)", "ribalta", "H(z)", "ribalta"])
    return Scene([chain], "x attraversa H, viene ribaltato nel tempo, attraversa ancora H e viene ribaltato di nuovo")


def forward_backward_pulse() -> Scene:
    """A rectangular pulse through 0.5/(1 - 0.5z⁻¹), forwards and then backwards, which makes it symmetric again.

    Returns
    -------
    Scene
        The pulse, the output of the first pass, and that of the second, for -10 ≤ n ≤ 10.

    Examples
    --------
    >>> y = figures.forward_backward_pulse().panels[2].marks[0].values
    >>> all(abs(y[10 + n] - y[10 - n]) < 1e-9 for n in range(11))
    True
    """
    n, shown = range(-40, 41), slice(30, 51)
    x = [float(abs(at) <= 3) for at in n]
    v = filtered([0.5], [1, -0.5], x)
    y = filtered([0.5], [1, -0.5], v[::-1])[::-1]
    named = {"x(n)": x, "v(n), dopo l'andata": v, "y(n), dopo il ritorno": y}
    panels = [stem_panel(n[shown], signal[shown], title, ylim=(-0.1, 1.1)) for title, signal in named.items()]
    return Scene(panels, "Un impulso rettangolare: dopo l'andata pende a destra, dopo il ritorno è di nuovo simmetrico")


def fractional_delay() -> Scene:
    """A band-limited pulse delayed by 3 samples, which keeps its samples, and by 2.5, which gives new ones.

    Returns
    -------
    Scene
        The samples for each delay, on the continuous pulse.

    Examples
    --------
    With the delay 2.5 no sample falls on the peak:

    >>> {panel.title: round(max(panel.marks[-1].values), 2) for panel in figures.fractional_delay().panels}
    {'x(n)': 1.0, 'Ritardo 3': 1.0, 'Ritardo 2,5': 0.91}
    """
    n, t = range(-3, 9), spaced(-3.7, 8.7, 300)
    panels = []
    for delay in (0, 3, 2.5):
        pulse = graph(t, [sinc((at - delay) / 3) ** 2 for at in t], "grey", dash="dashed")
        title = f"Ritardo {about(delay)}" if delay else "x(n)"
        samples = [sinc((at - delay) / 3) ** 2 for at in n]
        panels.append(stem_panel(n, samples, title, extra=[pulse], ylim=(-0.1, 1.1)))
    return Scene(
        panels, "Con ritardo 3 i campioni sono gli stessi; con ritardo 2,5 sono altri punti della stessa curva"
    )


def truncated_lowpass() -> Scene:
    """The ideal low-pass with cutoff 0.3π, delayed by N/2 and cut to the samples 0 … N, for N = 12 and N = 13.

    Returns
    -------
    Scene
        The two impulse responses, then their amplitudes A(ω) over the ideal one.

    Examples
    --------
    >>> h = figures.truncated_lowpass().panels[0].marks[0].values
    >>> h == h[::-1], round(h[6], 6)
    (True, 0.3)
    """
    omega, cutoff = frequencies(), 0.3 * math.pi
    even, odd = truncated_sinc(12, cutoff), truncated_sinc(13, cutoff)
    curves = [
        graph([0, cutoff, cutoff, math.pi], [1, 1, 0, 0], "grey", "ideale", "dotted"),
        graph(omega, amplitude(even, omega), "blue", "N = 12"),
        graph(omega, amplitude(odd, omega), "orange", "N = 13", "dashed"),
    ]
    panels = [
        stem_panel(range(13), even, "h(n), N = 12"),
        stem_panel(range(14), odd, "h(n), N = 13", "orange"),
        frequency_panel(curves, "Ampiezza A(ω)"),
    ]
    return Scene(panels, "Due seni cardinali troncati, simmetrici; le loro ampiezze oscillano attorno a quella ideale")


def windowed_lowpass() -> Scene:
    """The Gibbs ripple of a truncated low-pass: a higher order does not remove it, while a Hamming window flattens it.

    Returns
    -------
    Scene
        The amplitude A(ω) for the orders 12 and 50, and for 50 with the window. The cutoff is 0.3π.

    Examples
    --------
    >>> panels = figures.windowed_lowpass().panels
    >>> {panel.title: round(max(point.imag for point in panel.marks[1].points), 2) for panel in panels}
    {'N = 12': 1.13, 'N = 50': 1.08, 'N = 50, Hamming': 1.0}
    """
    omega, cutoff = frequencies(), 0.3 * math.pi
    ideal = graph([0, cutoff, cutoff, math.pi], [1, 1, 0, 0], "grey", dash="dotted")
    filters = {
        "N = 12": truncated_sinc(12, cutoff),
        "N = 50": truncated_sinc(50, cutoff),
        "N = 50, Hamming": windowed_sinc(50, cutoff),
    }
    panels = [
        frequency_panel([ideal, graph(omega, amplitude(h, omega))], title, (-0.2, 1.2)) for title, h in filters.items()
    ]
    return Scene(panels, "Con N più grande le ondulazioni si stringono ma restano alte; la finestra le spiana")


def _mirrored_systems() -> dict[str, Response]:
    """H₁ = (z + b)/(z + a) and H₂ = (bz + 1)/(z + a), which have one magnitude."""
    a, b = -0.25, 0.5
    return {"H₁": Response.of_roots([-b], [-a]), "H₂": Response.of_roots([-1 / b], [-a], b)}


def mirrored_zero_maps() -> Scene:
    """The maps of H₁ = (z + b)/(z + a) and H₂ = (bz + 1)/(z + a), whose zeros mirror each other; a = -1/4, b = 1/2.

    Returns
    -------
    Scene
        The map of H₁, which has minimum phase, then that of H₂.

    Examples
    --------
    >>> {panel.title: panel.marks[1].points for panel in figures.mirrored_zero_maps().panels}
    {'H₁': [(-0.5+0j)], 'H₂': [(-2+0j)]}
    """
    panels = [plane(zeros_and_poles(H.zeros, H.poles), 2.3, name) for name, H in _mirrored_systems().items()]
    return Scene(panels, "Stesso polo in 1/4; lo zero di H₁ è in −1/2, interno, quello di H₂ in −2, esterno")


def mirrored_zero_phases() -> Scene:
    """The two systems of `mirrored_zero_maps` have one magnitude, but the one with its zero outside has more delay.

    Returns
    -------
    Scene
        Magnitude, phase and group delay, each for H₁ and H₂.

    Examples
    --------
    >>> first, second = figures.mirrored_zero_phases().panels[2].marks
    >>> all(one.imag < two.imag for one, two in zip(first.points, second.points))
    True
    """
    omega = frequencies()
    first, second = _mirrored_systems().values()
    size, phase, delay = (
        [graph(omega, curve(first, omega), "blue", "H₁"), graph(omega, curve(second, omega), "orange", "H₂", "dashed")]
        for curve in (response_curves.magnitude, response_curves.phase, response_curves.group_delay)
    )
    panels = [
        frequency_panel(size, "Modulo"),
        response_curves.phase_panel(phase),
        frequency_panel(delay, "Ritardo di gruppo"),
    ]
    return Scene(panels, "I moduli coincidono; la fase di H₂ sta sotto quella di H₁ e il suo ritardo è maggiore")


def _in_view(zero: complex) -> complex:
    """The nearest point on the same ray that stays in view, and whose mirror image does too."""
    return cmath.rect(clamped(abs(zero), _NEAREST, 1 / _NEAREST), cmath.phase(zero))


def _fir(zeros: list[complex]) -> tuple[list[float], Response]:
    """The taps and response of a FIR filter, scaled so that mirroring a zero keeps the magnitude, with H(1) ≥ 0."""
    scale = math.prod(max(1.0, abs(zero)) for zero in zeros)
    h = [c.real / scale for c in expanded(zeros)]
    h = [-tap for tap in h] if sum(h) < -1e-12 else h
    return h, Response.of_roots(zeros, [0] * len(zeros), h[0])


def _phase_kind(zeros: list[complex]) -> str:
    """Minimum, mixed or maximum phase, in words."""
    if any(math.isclose(abs(zero), 1) for zero in zeros):
        return "Zeri sulla circonferenza: la riflessione non li sposta"
    if all(abs(zero) < 1 for zero in zeros):
        return "Fase minima"
    return "Fase massima" if all(abs(zero) > 1 for zero in zeros) else "Fase mista"


def reflect_zeros(pair: complex = 0.4 + 0.6j, real: complex = -2 + 0j) -> Scene:
    """Minimum phase: mirroring a zero of a FIR filter in the unit circle keeps the shape of its magnitude.

    The student drags or mirrors three zeros. With all of them inside, the phase lags least and the energy comes
    soonest.

    Parameters
    ----------
    pair
        One zero of a conjugate pair. Its modulus is kept between 0.45 and 1/0.45.
    real
        The real zero, with the same bounds. Only its real part counts.

    Returns
    -------
    Demo
        Its scene shows zeros, magnitude, phase and partial energy, each beside the minimum-phase filter's in orange.

    Examples
    --------
    >>> demo = demos.reflect_zeros(pair=0.5j, real=-2)
    >>> print(demo.scene.caption[0])
    Fase mista. Energia nel primo campione: circa 18,8%.
    >>> demo.set(real=-0.5)
    >>> print(demo.scene.caption[0])
    Fase minima. Energia nel primo campione: circa 75,3%.
    """
    pair, single = _in_view(pair), complex(_in_view(complex(real).real).real)
    zeros = [pair, pair.conjugate(), single]
    inner = [1 / zero.conjugate() if abs(zero) > 1 + 1e-9 else zero for zero in zeros]
    (h, H), (h_min, H_min) = _fir(zeros), _fir(inner)
    omega, n = response_curves.grid(H), range(len(h))
    size, phase = (
        [graph(omega, curve(H, omega)), graph(omega, curve(H_min, omega), "orange", dash="dashed")]
        for curve in (response_curves.magnitude, response_curves.phase)
    )
    marks: list[Mark] = [
        Points(inner, "square", "orange"),
        Handle("pair", pair, "coppia di zeri", "zero", "blue", snaps=True, mirrored=True),
        Handle("real", single, "zero reale", "zero", "blue", moves="x", snaps=True),
    ]
    energy, energy_min = (list(accumulate(tap * tap for tap in taps)) for taps in (h, h_min))
    reference = Stems([at + 0.2 for at in n], energy_min, "orange", marker="square")
    share = about(100 * energy[0] / energy[-1])
    return Scene(
        [
            plane(marks, 2.5, "Zeri"),
            frequency_panel(size, "Modulo"),
            response_curves.phase_panel(phase),
            stem_panel(n, energy, "Energia parziale", extra=[reference]),
        ],
        "Zeri, modulo, fase ed energia parziale di un FIR, a confronto con la versione a fase minima",
        [
            f"{_phase_kind(zeros)}. Energia nel primo campione: {share}%.",
            "Quadrati e tratteggio arancioni: lo stesso modulo, senza zeri esterni.",
        ],
        [
            Button("Rifletti la coppia", {"pair": 1 / pair.conjugate()}),
            Button("Rifletti lo zero reale", {"real": 1 / single}),
        ],
        columns=2,
        lead=True,
    )
