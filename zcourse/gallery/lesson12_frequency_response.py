"""Lesson 12: the frequency response, read from poles and zeros."""

from __future__ import annotations

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import pairwise

from zcourse.engine.algebra.sequence import Sequence as Signal
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import Scalar
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems.response import Response
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import read_system
from zcourse.widgets import response_curves
from zcourse.widgets.captions import about, labelled, measured, measured_angle
from zcourse.widgets.controls import Button, Slider, Sound
from zcourse.widgets.marks import Arrow, Color, Curve, Handle, Mark, Marker, Panel, Points, Text
from zcourse.widgets.numeric import arc, dft, real_parts, xy
from zcourse.widgets.panels import (
    frequencies,
    frequency_panel,
    graph,
    limits,
    plane,
    rectangle,
    root_marks,
    zeros_and_poles,
)
from zcourse.widgets.scene import Scene

_RATE = 2000
"""Low, so that the hum sits at angles wide enough to drag a zero to. Playback is interpolated to 8 kHz."""
_HUM = (100, 300)
_NOTES = (523.25, 523.25, 783.99, 783.99, 880.0, 880.0, 783.99, 698.46, 659.26, 587.33, 523.25, 523.25)
_UPSAMPLING = 4
_UNFILTERED = Response((), ())
_MAX_ROOTS = 6
_TITLES = ("Modulo", "Fase (rad)", "Ritardo di gruppo (campioni)")
_HUM_ANGLES = tuple(2 * math.pi * f / _RATE for f in _HUM)
_NOTCH_ZEROS = tuple(cmath.rect(1, angle) for angle in _HUM_ANGLES)
_NOTCH_POLES = tuple(0.85 * zero for zero in _NOTCH_ZEROS)


def _vectors(response: Response, omega: float) -> list[Mark]:
    """The arrows from each zero and each pole to the point e^(jω)."""
    tip = cmath.rect(1, omega)
    groups: dict[Color, Iterable[complex]] = {"blue": response.zeros, "red": response.poles}
    arrows = [Arrow(root, tip, color) for color, roots in groups.items() for root in roots if abs(root - tip) > 1e-9]
    return [*arrows, Points([tip], color="green")]


def _reading(omega: float, value: float) -> Points:
    """The dot that marks a curve at the chosen frequency."""
    return Points(xy([omega], [value]), color="green")


def _measures(vector: Arrow) -> list[Mark]:
    """Labels for a vector's length, on its right, and for its angle from the horizontal."""
    tail, (length, angle) = vector.tail, cmath.polar(vector.head - vector.tail)
    words = about(length), about(math.degrees(angle), 4) + "°"
    size, slope = (text.replace("circa", "≈") for text in words)
    return [
        Curve([tail, tail + 0.35], vector.color, dash="dotted", width=1),
        Curve([tail + point for point in arc(0.2, 0, angle, 20)], vector.color, width=1),
        Text((tail + vector.head) / 2 + 0.07 - 0.04j, size, vector.color, "left"),
        Text(tail + 0.22 - 0.17j, slope, vector.color),
    ]


def response_vectors(H: str | sp.Basic | Transform | Signal | Iterable[Scalar], omega: float = math.pi / 2) -> Scene:
    r"""The frequency response from the vectors that join the zeros and the poles to e^(jω).

    Up to the gain, |H| is the product of the lengths from the zeros over that of the lengths from the poles.

    Parameters
    ----------
    H
        A stable system: a function of z, difference equations, or an impulse response.
    omega
        The frequency in radians a sample. The curves go from 0 to π.

    Returns
    -------
    Scene
        The map with the vectors, then magnitude and phase with a dot at `omega`.

    Examples
    --------
    >>> print(figures.response_vectors("1 + z^-1").caption[0])
    Per $\omega = \frac{\pi}{2}$: $|H| \approx 1{,}41$ e $\theta \approx -0{,}785$ rad.
    """
    response = Response.of(read_system(H))
    grid = response_curves.grid(response)
    marks = _vectors(response, omega) + zeros_and_poles(response.zeros, response.poles)
    arrows = [mark for mark in marks if isinstance(mark, Arrow)]
    if len(arrows) <= 2:  # More labels would collide.
        marks += [mark for arrow in arrows for mark in _measures(arrow)]
    (size,), (angle,) = response_curves.magnitude(response, [omega]), response_curves.phase(response, [omega])
    theta = "la fase non è definita" if math.isnan(angle) else "$" + measured_angle(r"\theta", angle) + "$ rad"
    where = measured_angle(r"\omega", omega)
    return Scene(
        [
            plane(marks, 1.35 * max([1, *map(abs, response.zeros + response.poles)])),
            frequency_panel(
                [graph(grid, response_curves.magnitude(response, grid)), _reading(omega, size)], _TITLES[0]
            ),
            response_curves.phase_panel([graph(grid, response_curves.phase(response, grid)), _reading(omega, angle)]),
        ],
        "I vettori dagli zeri e dai poli a un punto della circonferenza unitaria, accanto a modulo e fase",
        [f"Per ${where}$: ${measured('|H|', size)}$ e {theta}."],
        columns=1,
        lead=True,
    )


def phase_branches(H: str | sp.Basic | Transform | Signal | Iterable[Scalar] = "z^-3") -> Scene:
    """One phase in three ways: as arctan(Im/Re), which is right only modulo π, as its principal value, and unwrapped.

    Parameters
    ----------
    H
        A stable system: a function of z, difference equations, or an impulse response.

    Returns
    -------
    Scene
        The three curves over 0 ≤ ω ≤ π, each over the unwrapped phase in grey.

    Examples
    --------
    At ω = π the unwrapped phase of three delays has reached -3π:

    >>> unwrapped = figures.phase_branches("z^-3").panels[2].marks[1]
    >>> round(unwrapped.points[-1].imag, 4)
    -9.4248
    """
    response = Response.of(read_system(H))
    grid = response_curves.grid(response)
    phase = response_curves.phase(response, grid)
    panels = []
    for title, period in (("arctan(Im/Re)", math.pi), ("Valore principale", math.tau), ("Fase srotolata", 0)):
        shown = [(theta + period / 2) % period - period / 2 for theta in phase] if period else phase
        broken = [math.nan if abs(theta - before) > 1 else theta for before, theta in pairwise([shown[0], *shown])]
        marks = [graph(grid, phase, "grey", dash="dotted"), graph(grid, broken)]
        panels.append(response_curves.phase_panel(marks, title, limits([*phase, -math.pi, math.pi])))
    return Scene(panels, "La stessa fase in radianti: ridotta a meno di π, a meno di 2π e resa continua")


def delayed_burst(H: str | sp.Basic | Transform | Signal | Iterable[Scalar], omega: float) -> Scene:
    """What group delay means: a narrow-band burst comes out of a system with its envelope late by τg(ω).

    Parameters
    ----------
    H
        A real stable system: a function of z, difference equations, or an impulse response.
    omega
        The frequency of the burst, in radians a sample.

    Returns
    -------
    Scene
        One panel: the output divided by |H(e^(jω))|, with the input's envelope before and after the delay.

    Examples
    --------
    >>> print(figures.delayed_burst("1/(1 - 0,9z^-1 + 0,81z^-2)", omega=1.05).caption[0])
    Alla pulsazione del pacchetto il ritardo di gruppo vale circa 8,53 campioni.
    """
    response, n = Response.of(read_system(H)), range(-512, 512)
    if not math.isfinite(omega * len(n)):
        raise ZCourseError("La pulsazione deve essere un numero finito.")
    delay, size = response.group_delay(omega), abs(response(omega))
    envelope = [math.exp(-((k / 40) ** 2)) for k in n]
    y = _interpolated([height * math.cos(omega * k) for k, height in zip(n, envelope, strict=True)], response)
    output = [complex(n[0] + k / _UPSAMPLING, sample / (size or 1)) for k, sample in enumerate(y)]
    marks: list[Mark] = [
        Curve([point for point in output if abs(point.real) <= 100], label="uscita", width=1.1),
        graph(n, envelope, "ink", "inviluppo in ingresso", "dashed"),
        graph((k + delay for k in n), envelope, "orange", "inviluppo ritardato"),
        *(Curve(xy([at, at], [-1.2, 1.15]), "grey", dash="dotted") for at in (0, delay)),
        Arrow(1.15j, delay + 1.15j),
        Text(max(delay, 0) + 2 + 1.15j, "ritardo", align="left"),
    ]
    return Scene(
        [Panel(marks, (-80, 80), (-1.2, 1.35), "Uscita divisa per il guadagno", "n")],
        "L'uscita per un pacchetto sinusoidale: il suo inviluppo è quello dell'ingresso, spostato nel tempo",
        [f"Alla pulsazione del pacchetto il ritardo di gruppo vale {about(round(delay, 11))} campioni."],
    )


def notch_widths() -> Scene:
    """A notch at ω = π/10 gets narrower as its poles, of modulus r, approach its zeros on the unit circle.

    Returns
    -------
    Scene
        The map, then the magnitude for each r.

    Examples
    --------
    The gain at ω = π/5, an octave above the notch:

    >>> {curve.label: round(curve.points[80].imag, 2) for curve in figures.notch_widths().panels[1].marks}
    {'r = 0': 0.28, 'r = 0,7': 0.87, 'r = 0,95': 1.04}
    """
    zeros, grid = _with_conjugates(_NOTCH_ZEROS[:1]), frequencies(401)
    styles: dict[float, Color] = {0: "orange", 0.7: "green", 0.95: "blue"}
    notches = {r: Response.of_roots(zeros, (r * zero for zero in zeros)) for r in styles}
    curves = [
        graph(grid, map(abs, map(notches[r], grid)), color, labelled("r", r), "solid" if r else "dashed")
        for r, color in styles.items()
    ]
    poles = [Points(notches[r].poles, "pole", color) for r, color in styles.items()]
    return Scene(
        [plane([*root_marks(zeros, "zero"), *poles], 1.25), frequency_panel(curves, _TITLES[0], (0, 2))],
        "Un filtro notch: più i poli si avvicinano agli zeri, più il modulo è piatto fuori dalla frequenza eliminata",
    )


def _with_conjugates(roots: Iterable[complex]) -> list[complex]:
    found = []
    for root in roots:
        found += [root, root.conjugate()] if root.imag else [root]
    return found


def _checked_roots(roots: Iterable[complex], what: str) -> tuple[complex, ...]:
    """One root of each pair, in the upper half-plane; rounding noise is taken off the axis and the circle."""
    try:
        points = [complex(root) for root in roots]
    except (TypeError, ValueError):
        raise ZCourseError(f"Indica {what} con una tupla di numeri, per esempio (0.5, 0.3 + 0.6j).") from None
    if len(points) > _MAX_ROOTS:
        raise ZCourseError(
            f"Puoi inserire al massimo {_MAX_ROOTS} {what} (o coppie): togline uno prima di aggiungerne."
        )
    if not all(abs(point) <= 100 for point in points):
        raise ZCourseError("Poli e zeri devono avere modulo non superiore a 100.")
    upper = [complex(point.real, abs(point.imag) if abs(point.imag) > 1e-9 else 0) for point in points]
    return tuple(point / abs(point) if abs(abs(point) - 1) < 1e-9 else point for point in upper)


def _causal_filter(poles: Iterable[complex], zeros: Iterable[complex]) -> Response:
    """Π(1 - zero·z⁻¹)/Π(1 - pole·z⁻¹) in lowest terms, with the roots at the origin that make it causal."""
    above, below = Counter(_with_conjugates(zeros)), Counter(_with_conjugates(poles))
    excess = below.total() - above.total()
    if excess > 0:
        above[0j] += excess
    else:
        below[0j] -= excess
    return Response.of_roots((above - below).elements(), (below - above).elements())


def _is_stable(response: Response) -> bool:
    return all(abs(pole) < 1 - 1e-9 for pole in response.poles)


@cache
def _noisy_tune() -> tuple[float, ...]:
    """Four seconds of a synthetic melody, with the hum added."""
    times = [n / _RATE for n in range(_RATE // 3)]
    envelope = {t: min(1, 100 * min(t, times[-1] - t)) * math.exp(-4 * t) for t in times}
    tune = (envelope[t] * math.sin(math.tau * note * t) for note in _NOTES for t in times)
    return tuple(0.14 * x + 0.06 * sum(math.sin(n * angle) for angle in _HUM_ANGLES) for n, x in enumerate(tune))


def _interpolated(x: Sequence[float], response: Response = _UNFILTERED) -> list[float]:
    """A real system's output for a periodic input, sampled `_UPSAMPLING` times more densely.

    `x` is one period of the input, of even length.
    """
    size = len(x)
    first, *middle, last = (line * response(math.tau * k / size) for k, line in enumerate(dft(x)[: size // 2 + 1]))
    # The inverse DFT of the lines from 0 to π, padded with zeros; twice its real part adds the negative frequencies.
    lines = [line.conjugate() for line in (first / 2, *middle, last.real)]
    return [2 * sample.real / size for sample in dft(lines + [0j] * (_UPSAMPLING * size - len(lines)))]


def _filtered_tune(response: Response) -> list[float]:
    """The noisy tune after a causal filter, at the rate of playback."""
    if not _is_stable(response):
        raise ZCourseError("Il filtro è instabile: riporta tutti i poli dentro il cerchio unitario per ascoltarlo.")
    y: list[complex] = [*_noisy_tune()]
    # A cascade of first-order sections, (1 - zero·z⁻¹)/(1 - pole·z⁻¹), stays accurate at any order.
    for zero, pole in zip(response.zeros, response.poles, strict=True):
        state = 0j
        for n, x in enumerate(y):
            y[n] = x + state
            state = pole * y[n] - zero * x
    return _interpolated(real_parts(y))


def _curves(response: Response, omega: float) -> list[Panel]:
    """Magnitude, phase and group delay, on a grid that cannot miss a narrow peak or notch."""
    grid = response_curves.grid(response)
    at = [*grid, omega]
    values = (
        response_curves.magnitude(response, at),
        response_curves.phase(response, at),
        response_curves.group_delay(response, at),
    )
    low, high = limits(values[0])
    left, right = (math.tau / _RATE * note for note in (min(_NOTES), max(_NOTES)))
    sources: list[Mark] = [
        rectangle((left, right), (low, high), opacity=0.18),
        Text(complex((left + right) / 2, 0.15 * high), "melodia"),
        *(Curve(xy([angle, angle], [low, high]), "orange", dash="dotted") for angle in _HUM_ANGLES),
    ]
    size, phase, delay = ((graph(grid, y[:-1]), _reading(omega, y[-1])) for y in values)
    return [
        frequency_panel([*sources, *size], _TITLES[0], (low, high)),
        response_curves.phase_panel(phase),
        frequency_panel(delay, _TITLES[2]),
    ]


def _handles(parameter: str, roots: Iterable[complex], word: str, marker: Marker, color: Color) -> list[Handle]:
    """A handle for each item of the demo's tuple `parameter`, described as `word` and its number."""
    return [
        Handle(
            parameter, root, f"{word} {k + 1}", marker, color, k, snaps=True, mirrored=bool(root.imag), removable=True
        )
        for k, root in enumerate(roots)
    ]


def pole_zero_editor(
    poles: tuple[complex, ...] = _NOTCH_POLES[:1], zeros: tuple[complex, ...] = _NOTCH_ZEROS[:1], frequency: float = 0.6
) -> Scene:
    """Design a causal filter by placing its poles and zeros, and listen to it.

    The student adds, drags and removes roots, to take a hum at 100 and 300 Hz off a synthetic melody sampled at 2000
    Hz. The filter is Π(1 - zero·z⁻¹)/Π(1 - pole·z⁻¹).

    Parameters
    ----------
    poles, zeros
        Up to 6 of each, of modulus up to 100. One that is not real brings its conjugate. By default they make a notch
        at 100 Hz.
    frequency
        ω/π of the point that the vectors reach, from 0 to 1.

    Returns
    -------
    Demo
        Its scene shows the map with the vectors, then magnitude, phase and group delay if the filter is stable.

    Examples
    --------
    >>> demo = demos.pole_zero_editor()
    >>> print(demo.scene.caption[0])
    A 600 Hz il modulo è circa 1,16. Sul ronzio (linee punteggiate) è 0 a 100 Hz e circa 1,13 a 300 Hz.
    >>> demo.set(poles=(1.1,))
    >>> print(demo.scene.caption[0])
    Filtro instabile: un polo non è dentro il cerchio unitario, e la risposta in frequenza non esiste.
    """
    poles, zeros = _checked_roots(poles, "poli"), _checked_roots(zeros, "zeri")
    if not 0 <= frequency <= 1:
        raise ZCourseError("ω/π deve stare tra 0 e 1.")
    response, omega = _causal_filter(poles, zeros), math.pi * frequency
    marks: list[Mark] = [
        *(Curve([0, 2 * zero], "orange", dash="dotted") for zero in _NOTCH_ZEROS),
        *_vectors(response, omega),
        *root_marks([0j] * response.zeros.count(0), "zero", color="grey"),
        *root_marks([0j] * response.poles.count(0), "pole", color="grey"),
        *_handles("zeros", zeros, "zero", "zero", "blue"),
        *_handles("poles", poles, "polo", "pole", "red"),
    ]
    if _is_stable(response):
        panels = _curves(response, omega)
        size, *on_hum = map(about, response_curves.magnitude(response, (omega, *_HUM_ANGLES)))
        caption = f"A {about(frequency * _RATE / 2)} Hz il modulo è {size}. Sul ronzio (linee punteggiate) è "
        caption += " e ".join(f"{gain} a {f} Hz" for gain, f in zip(on_hum, _HUM, strict=True)) + "."
    else:
        panels = [frequency_panel([Text(math.pi / 2 + 0.5j, "non esiste", "red")], title, (0, 1)) for title in _TITLES]
        caption = "Filtro instabile: un polo non è dentro il cerchio unitario, e la risposta in frequenza non esiste."
    return Scene(
        [plane(marks, 1.3, "Piano z", adds_to="zeros"), *panels],
        "Poli e zeri con i loro vettori, accanto a modulo, fase e ritardo di gruppo del filtro",
        [caption],
        [
            Button("Aggiungi polo", {"poles": (*poles, cmath.rect(0.6, 1.2 + 0.3 * len(poles)))}),
            Button("Aggiungi zero", {"zeros": (*zeros, cmath.rect(1, 1.2 + 0.3 * len(zeros)))}),
            Button("Togli polo", {"poles": poles[:-1]}),
            Button("Togli zero", {"zeros": zeros[:-1]}),
            Button("Doppio notch", {"poles": _NOTCH_POLES, "zeros": _NOTCH_ZEROS}),
            Slider("frequency", "ω/π", frequency, 0.0, 1.0, 0.01),
            Sound("Ascolta l'ingresso", lambda: _interpolated(_noisy_tune()), _UPSAMPLING * _RATE),
            Sound("Ascolta l'uscita", lambda: _filtered_tune(response), _UPSAMPLING * _RATE),
        ],
        columns=1,
        lead=True,
    )
