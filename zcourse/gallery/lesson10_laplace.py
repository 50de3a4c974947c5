"""Lesson 10: the links with Fourier and Laplace."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable

from zcourse.errors import ZCourseError
from zcourse.widgets.captions import about, digits_beside_one, measured
from zcourse.widgets.controls import Button, Slider
from zcourse.widgets.layout import decimal
from zcourse.widgets.marks import Area, Curve, Handle, Mark, Panel, Points, Ring, Text
from zcourse.widgets.numeric import arc, clamped, spaced, xy
from zcourse.widgets.panels import circle, graph, limits, plane, rectangle, root_marks, s_plane, stem_panel
from zcourse.widgets.scene import Scene

_SIGMA = (-1.0, 0.4)
_OMEGA = (-4 * math.pi, 4 * math.pi)
_PERIODS = (0.5, 2.0)


def fourier_inside_roc() -> Scene:
    """Fourier's transform exists if the ROC holds the imaginary axis (Laplace) or the unit circle (Z-transform).

    Returns
    -------
    Scene
        A strip of the s-plane, then its image under z = e^s, a ring.

    Examples
    --------
    >>> s_plane, z_plane = figures.fourier_inside_roc().panels
    >>> ring = z_plane.marks[1]
    >>> ring.inner < 1 < ring.outer
    True
    """
    edges = (-0.7, 0.3)
    inner, outer = map(math.exp, edges)
    axis = Curve([-2j, 2j], "blue", "Fourier: s = jΩ", width=3)
    ring: list[Mark] = [Ring(inner, outer, label="ROC"), circle(1, "blue", "solid", "DTFT: |z| = 1", 3)]
    return Scene(
        [
            s_plane([rectangle(edges, (-2, 2), label="ROC"), axis, *root_marks(edges, "pole")]),
            plane([*ring, *root_marks([inner, outer], "pole")], 1.6),
        ],
        "Una striscia verticale del piano s che contiene l'asse immaginario e una corona del piano z "
        "che contiene la circonferenza unitaria",
    )


def frequency_circle(pole: float = 0.5) -> Scene:
    """One turn of the unit circle is one period, 1/T, of the spectrum of a sampled signal.

    Parameters
    ----------
    pole
        The real a of the signal aⁿ·u(n), with |a| < 1.

    Returns
    -------
    Scene
        The circle with the frequencies marked, then three periods of 1/|1 - a·e^(-j2πfT)| against f.

    Examples
    --------
    The peak, 1/(1 - a), comes again at each multiple of 1/T:

    >>> spectrum = figures.frequency_circle(0.5).panels[1].marks[0]
    >>> [point.real for point in spectrum.points if round(point.imag, 6) == 2]
    [-1.0, 0.0, 1.0]
    """
    if not abs(pole) < 1:
        raise ZCourseError("La DTFT di questa sequenza esiste solo se il polo ha modulo minore di 1.")
    half, turns = spaced(0, 0.5, 80), spaced(-1.5, 1.5, 481)

    def spectrum(frequencies: Iterable[float]) -> list[complex]:
        return [complex(f, 1 / abs(1 - pole * cmath.rect(1, -math.tau * f))) for f in frequencies]

    periodic = spectrum(turns)
    marks: list[Mark] = [
        Curve(arc(1, 0, math.pi, len(half)), "blue", width=3),
        Curve(arc(1, 0, -math.pi, len(half)), "orange", width=3),
        Points([1, -1]),
        Text(0.92 + 0.15j, "f = 0", align="right"),
        Text(-0.92 + 0.15j, "±1/(2T)", align="left"),
        Text(1.22j, "0 < f < 1/(2T)", "blue"),
        Text(-1.22j, "−1/(2T) < f < 0", "red"),
    ]
    curves = [
        Curve(periodic, "grey", "repliche"),
        Curve(spectrum(half), "blue", "semicirconferenza superiore", width=3),
        Curve(spectrum(-f for f in half), "orange", "inferiore", width=3),
    ]
    ticks = {-1: "−1/T", -0.5: "−1/(2T)", 0: "0", 0.5: "1/(2T)", 1: "1/T"}
    return Scene(
        [
            plane(marks),
            Panel(curves, (-1.5, 1.5), limits(at.imag for at in periodic), "Modulo della DTFT", "f", xticks=ticks),
        ],
        "La circonferenza unitaria con le frequenze positive in alto e le negative in basso, e lo spettro periodico",
    )


def strip_to_plane() -> Scene:
    """The map z = e^(sT): the strip |Ω| < π/T covers the z-plane, and its left half fills the unit disc.

    Returns
    -------
    Scene
        The strip with a few lines, then their images in the same colours.

    Examples
    --------
    The image of the imaginary axis is the unit circle:

    >>> s_plane, z_plane = figures.strip_to_plane().panels
    >>> s_plane.marks[2].label, {round(abs(z), 6) for z in z_plane.marks[3].points}
    ('σ = 0', {1.0})
    """
    up, across = spaced(-math.pi, math.pi, 97), spaced(-5, 5, 97)
    lines = [
        Curve([complex(0, y) for y in up], "blue", "σ = 0", width=3),
        Curve([complex(-0.7, y) for y in up], "purple", "σ costante", "dashed"),
        Curve([complex(x, math.pi / 4) for x in across], "red", "Ω costante"),
        Curve([complex(x, math.pi) for x in across], "ink", "Ω = ±π/T", "dotted"),
        Curve([complex(x, -math.pi) for x in across], "ink", dash="dotted"),
    ]
    images = [Curve([*map(cmath.exp, line.points)], line.color, "", line.dash, line.width) for line in lines]
    halves = [rectangle((-5, 0), (-math.pi, math.pi)), rectangle((0, 5), (-math.pi, math.pi), "orange")]
    return Scene(
        [
            s_plane([*halves, *lines], 4.2, {-math.pi: "−π/T", 0: "0", math.pi: "π/T"}),
            plane([Ring(0, 1), Ring(1, math.inf, "orange"), *images]),
        ],
        "La striscia fondamentale del piano s e la sua immagine: la metà sinistra riempie il cerchio unitario, "
        "le verticali diventano circonferenze e le orizzontali semirette",
    )


def aliased_tones() -> Scene:
    """Aliasing: cosines of 7000 Hz and 1000 Hz have the same samples at 8000 Hz.

    Returns
    -------
    Scene
        One panel, with the two cosines and nine samples.

    Examples
    --------
    >>> figures.aliased_tones()
    Un coseno di 7000 Hz e uno di 1000 Hz passano per gli stessi campioni
    """
    n, t = range(9), spaced(0, 8, 500)
    tones = [
        Curve(xy(t, (math.cos(7 * math.pi * at / 4) for at in t)), "grey", "7000 Hz", width=1.2),
        graph(t, (math.cos(math.pi * at / 4) for at in t), "orange", "1000 Hz", "dashed"),
    ]
    return Scene(
        [stem_panel(n, [math.cos(math.pi * k / 4) for k in n], "Campioni presi a 8000 Hz", extra=tones)],
        "Un coseno di 7000 Hz e uno di 1000 Hz passano per gli stessi campioni",
    )


def spectral_replicas() -> Scene:
    """Sampling repeats a spectrum every 1/T: the replicas overlap if its band B is above 1/(2T).

    Returns
    -------
    Scene
        A triangular spectrum with its replicas and their sum, for B·T = 0.35 and for B·T = 0.7.

    Examples
    --------
    >>> [panel.title for panel in figures.spectral_replicas().panels]
    ['B < 1/(2T): repliche separate', 'B > 1/(2T): aliasing']
    """
    f = spaced(-1.5, 1.5, 301)
    panels = []
    for band, title in ((0.35, "B < 1/(2T): repliche separate"), (0.7, "B > 1/(2T): aliasing")):
        copies = [[max(0.0, 1 - abs(at - k) / band) for at in f] for k in range(-2, 3)]
        marks: list[Mark] = [
            Area(xy(f, copies[2]), "green", "originale"),
            *(graph(f, copy, "grey", "repliche", "dashed") for copy in copies),
            graph(f, map(math.fsum, zip(*copies, strict=True)), "blue", "somma"),
        ]
        ticks = {-1: "−1/T", 0: "0", 0.5: "1/(2T)", 1: "1/T"}
        panels.append(Panel(marks, (-1.5, 1.5), (0, 1.2), title, "f", xticks=ticks, yticks={0: "0"}))
    return Scene(panels, "Le repliche di uno spettro triangolare: a sinistra separate, a destra sovrapposte")


def _place(sigma: float) -> str:
    """Where e^(sT) lies, in words, if s has the real part `sigma`."""
    if sigma == 0:
        return "sulla circonferenza unitaria"
    return "dentro il cerchio unitario" if sigma < 0 else "fuori dal cerchio unitario"


def s_to_z(s: complex = -0.2 + 7j, T: float = 1.0) -> Scene:
    """The map z = e^(sT), and aliasing: points 2π/T apart in Ω give the same z and the same samples.

    The student drags s and changes the sampling period.

    Parameters
    ----------
    s
        The point σ + jΩ. It is kept within -1 ≤ σ ≤ 0.4 (1/s) and |Ω| ≤ 4π (rad/s).
    T
        The sampling period, from 0.5 to 2 s.

    Returns
    -------
    Demo
        Its scene shows the s-plane, the z-plane, and the samples Re zⁿ on the signal and on its alias.

    Examples
    --------
    >>> demo = demos.s_to_z(s=5j, T=1)
    >>> print(demo.scene.caption[1])
    Aliasing: dai campioni la pulsazione sembra circa −1,28 rad/s.
    >>> demo.set(T=0.5)
    >>> print(demo.scene.caption[1])
    Il punto è nella striscia fondamentale: i campioni mostrano la pulsazione vera.
    """
    if not (cmath.isfinite(s) and _PERIODS[0] <= T <= _PERIODS[1]):
        raise ZCourseError("Servono un punto s finito e un periodo T tra 0,5 e 2 secondi.")
    s = complex(clamped(s.real, *_SIGMA), clamped(s.imag, *_OMEGA))
    rate, z = 2 * math.pi / T, cmath.exp(s * T)
    strip = math.ceil(s.imag / rate - 0.5)  # How many strips above the fundamental one.
    alias = complex(s.real, round(s.imag - strip * rate, 12))
    others = [alias + 1j * rate * k for k in range(-5, 6) if k != strip]
    marks: list[Mark] = [
        rectangle(_SIGMA, (-rate / 2, rate / 2), label="striscia fondamentale"),
        *(Curve(xy(_SIGMA, [(k + 0.5) * rate] * 2), "grey", dash="dotted", width=1) for k in range(-4, 4)),
        Points(others, "square", "orange", "stesso z"),
        Handle("s", s, "punto s"),
    ]
    ticks = {k * math.pi: f"{decimal(k)}π" if k else "0" for k in range(-4, 5, 2)}
    n, t = range(9), spaced(0, 8, 500)
    waves = [Curve(xy(t, (cmath.exp(s * T * at).real for at in t)), "grey", "segnale", width=1.2)]
    if strip:
        waves.append(graph(t, (cmath.exp(alias * T * at).real for at in t), "orange", "alias"))
    peak = max(1.0, abs(z) ** 8)
    sigma, Omega, omega = measured(r"\sigma", s.real), measured(r"\Omega", s.imag), measured(r"\omega", alias.imag * T)
    radius = measured("|z|", abs(z), digits_beside_one(abs(z)))
    return Scene(
        [
            Panel(marks, _SIGMA, _OMEGA, "Piano s", "σ (1/s)", "Ω (rad/s)", yticks=ticks),
            plane([Curve([0, z], "grey", width=1), Points([z], color="red")], max(1.5, 1.15 * abs(z))),
            stem_panel(n, [(z**k).real for k in n], "Re zⁿ", extra=waves, ylim=limits([-peak, peak])),
        ],
        "Un punto del piano s, la sua immagine nel piano z e i campioni dell'esponenziale corrispondente",
        [
            f"${sigma}$ e ${Omega}$ danno ${radius}$ e ${omega}$: $z$ è {_place(s.real)}.",
            f"Aliasing: dai campioni la pulsazione sembra {about(alias.imag)} rad/s."
            if strip
            else "Il punto è nella striscia fondamentale: i campioni mostrano la pulsazione vera.",
        ],
        [
            Slider("T", "periodo T (s)", T, *_PERIODS, 0.05),
            Button("Sull'asse immaginario", {"s": 1j * s.imag}),
            Button("Nella striscia fondamentale", {"s": alias}),
        ],
        columns=2,
        lead=True,
    )
