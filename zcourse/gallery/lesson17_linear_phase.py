"""Lesson 17: the four types of linear-phase FIR filter."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

from zcourse.engine.systems.response import Response
from zcourse.errors import ZCourseError
from zcourse.gallery.filters import amplitude, complement, windowed_sinc
from zcourse.widgets import response_curves
from zcourse.widgets.captions import about, in_a_row, measured
from zcourse.widgets.controls import Button, Choice
from zcourse.widgets.marks import Handle, Mark, Panel, Points
from zcourse.widgets.numeric import clamped, expanded, filtered, real_parts, roots_of
from zcourse.widgets.panels import frequencies, frequency_panel, graph, plane, root_marks, stem_panel
from zcourse.widgets.scene import Scene

_FORCED: dict[int, list[int]] = {1: [], 2: [-1], 3: [1, -1], 4: [1]}
"""The zeros that each type must have."""
_FREE_TAPS = 4
_REACH = 2.3


def _completed(kind: int, half: Sequence[float]) -> list[float]:
    """The impulse response of that type whose free samples are `half`."""
    if kind <= 2:
        mirrored = half[:-1] if kind == 1 else half  # Type 1 does not repeat its central sample.
        return [*half, *reversed(mirrored)]
    centre = [0.0] if kind == 3 else []
    return [*half, *centre, *(-tap for tap in reversed(half))]


def _free_zeros(kind: int, h: Sequence[float]) -> list[complex]:
    """The zeros left by dividing out the forced ones. The taps are whole hundredths, so the division is exact."""
    whole, forced = [round(100 * tap) for tap in h], real_parts(expanded(_FORCED[kind]))
    quotient = filtered([1], forced, whole)[: len(h) - len(_FORCED[kind])]
    # Null samples at the ends only delay the filter.
    return [zero for zero in roots_of(quotient) if zero]


def _examples() -> dict[int, list[float]]:
    """A short impulse response of each type."""
    return {kind: _completed(kind, [1, 2, 3] if kind == 1 else [1, 2]) for kind in _FORCED}


def _taps_panel(h: Sequence[float], title: str, reach: float, handles: Sequence[Mark] = ()) -> Panel:
    """The samples of h between ±`reach`, with a dashed line at their centre of symmetry."""
    axis = graph([(len(h) - 1) / 2] * 2, [-reach, reach], "grey", dash="dashed")
    return stem_panel(range(len(h)), h, title, extra=[axis, *handles], ylim=(-reach, reach))


def _amplitude_panel(kind: int, h: Sequence[float], title: str) -> Panel:
    omega = frequencies()
    forced = Points([math.acos(zero) for zero in _FORCED[kind]], "square", "orange")
    return frequency_panel([graph(omega, amplitude(h, omega, kind <= 2)), forced], title)


def _quadruple(zero: complex) -> list[complex]:
    """A zero with its conjugate, its reciprocal and the conjugate of that."""
    return [zero, zero.conjugate(), 1 / zero, 1 / zero.conjugate()]


def _zero_map(kind: int, free: Sequence[complex], title: str) -> Panel:
    forced = Points(_FORCED[kind], "square", "orange")
    return plane([*root_marks(free, "zero", _REACH), forced], _REACH, title)


def linear_phase_types() -> Scene:
    """The four types of linear-phase FIR filter: symmetric or antisymmetric, of even or odd order N.

    Returns
    -------
    Scene
        An impulse response of each type, with a dashed line at N/2.

    Examples
    --------
    >>> for panel in figures.linear_phase_types().panels:
    ...     print(panel.title, panel.marks[-1].values)
    Tipo 1, N = 4 [1, 2, 3, 2, 1]
    Tipo 2, N = 3 [1, 2, 2, 1]
    Tipo 3, N = 4 [1, 2, 0.0, -2, -1]
    Tipo 4, N = 3 [1, 2, -2, -1]
    """
    panels = [_taps_panel(h, f"Tipo {kind}, N = {len(h) - 1}", 3.5) for kind, h in _examples().items()]
    return Scene(panels, "Quattro risposte all'impulso: due simmetriche e due antisimmetriche attorno a N/2", columns=4)


def linear_phase_amplitudes() -> Scene:
    """The real amplitude A(ω) of each impulse response of `linear_phase_types`.

    Returns
    -------
    Scene
        One panel for each type, with a square where the type forces A(ω) to be zero.

    Examples
    --------
    >>> panels = figures.linear_phase_amplitudes().panels
    >>> [[round(omega, 2) for omega in panel.marks[1].points] for panel in panels]
    [[], [3.14], [0.0, 3.14], [0.0]]
    """
    panels = [_amplitude_panel(kind, h, f"A(ω), tipo {kind}") for kind, h in _examples().items()]
    return Scene(panels, "Le quattro ampiezze: nulla in π per il tipo 2, in 0 e π per il 3, in 0 per il 4", columns=4)


def generalized_linear_phase() -> Scene:
    """The filter 1 + z⁻¹ + z⁻², with A(ω) = 1 + 2·cos ω: where the amplitude changes sign, the phase jumps by π.

    Returns
    -------
    Scene
        Amplitude, magnitude and phase.

    Examples
    --------
    >>> amplitude, magnitude, phase = figures.generalized_linear_phase().panels
    >>> amplitude.marks[0].points[-1].imag, magnitude.marks[0].points[-1].imag
    (-1.0, 1.0)
    """
    H = Response.of_roots([cmath.rect(1, side * math.tau / 3) for side in (1, -1)], [0, 0])
    omega = response_curves.grid(H)
    A = amplitude([1, 1, 1], omega)
    panels = [
        frequency_panel([graph(omega, A)], "Ampiezza A(ω)"),
        frequency_panel([graph(omega, map(abs, A))], "Modulo"),
        response_curves.phase_panel([graph(omega, response_curves.phase(H, omega))]),
    ]
    return Scene(panels, "In 2π/3 l'ampiezza cambia segno, il modulo tocca lo zero e la fase salta di π")


def type_one_companions() -> Scene:
    """Four filters from one type 1 low-pass H of order N = 20, with cutoff π/4.

    G(z) = z^(-N/2) - H(z) is its complement, F(z) = H(-z) its mirror image in frequency, and E the complement of F.

    Returns
    -------
    Scene
        The amplitudes of H, G, F and E.

    Examples
    --------
    Their gains at ω = 0:

    >>> [round(panel.marks[0].points[0].imag) for panel in figures.type_one_companions().panels]
    [1, 0, 0, 1]
    """
    h, omega = windowed_sinc(20, math.pi / 4), frequencies()
    f = [-tap if n % 2 else tap for n, tap in enumerate(h)]
    filters = {"H": h, "G": complement(h), "F": f, "E": complement(f)}
    panels = [
        frequency_panel([graph(omega, amplitude(taps, omega))], f"Ampiezza di {name}") for name, taps in filters.items()
    ]
    alt = "H è un passa-basso stretto, G un passa-alto largo, F un passa-alto stretto, E un passa-basso largo"
    return Scene(panels, alt, columns=4)


def linear_phase_zero_groups() -> Scene:
    """The zeros of a real linear-phase filter come with their conjugates and reciprocals, in groups of four kinds.

    Returns
    -------
    Scene
        One map for each kind of group.

    Examples
    --------
    >>> {panel.title: len(panel.marks[1].points) for panel in figures.linear_phase_zero_groups().panels}
    {'Quaterna': 4, 'Coppia coniugata': 2, 'Coppia reale': 2, 'Zeri singoli': 2}
    """
    zero = cmath.rect(0.5, math.pi / 3)
    groups: dict[str, Sequence[complex]] = {
        "Quaterna": _quadruple(zero),
        "Coppia coniugata": _quadruple(zero / abs(zero))[:2],
        "Coppia reale": [0.5, 2],
        "Zeri singoli": [1, -1],
    }
    panels = [plane(root_marks(zeros, "zero"), _REACH, title) for title, zeros in groups.items()]
    alt = "Una quaterna, una coppia sulla circonferenza unitaria, una coppia di reali reciproci, gli zeri in 1 e −1"
    return Scene(panels, alt, columns=4)


def linear_phase_forced_zeros() -> Scene:
    """The zeros at z = 1 and z = -1 that each type of linear-phase filter must have.

    Returns
    -------
    Scene
        For each type, a map with the forced zeros as squares, and one free quadruple.

    Examples
    --------
    >>> [panel.marks[-1].points for panel in figures.linear_phase_forced_zeros().panels]
    [[], [-1], [1, -1], [1]]
    """
    free = _quadruple(cmath.rect(0.5, math.pi / 3))
    panels = [_zero_map(kind, free, f"Tipo {kind}, N = {4 + len(forced)}") for kind, forced in _FORCED.items()]
    alt = "Zeri obbligati: nessuno per il tipo 1, in −1 per il tipo 2, in 1 e −1 per il tipo 3, in 1 per il tipo 4"
    return Scene(panels, alt, ["Cerchi: zeri liberi. Quadrati: zeri obbligati. I poli sono nell'origine."], columns=4)


def _about_zeros(kind: int, h: Sequence[float], free: Sequence[complex]) -> str:
    """A line of caption: the forced zeros, and how many of the `free` ones are out of view."""
    if not any(h):
        return "Tutti i campioni sono nulli: H(z) = 0."
    forced = " e ".join(f"$z = {zero}$" for zero in _FORCED[kind]) or "nessuno"
    line = f"Zeri obbligati (quadrati): {forced}."
    hidden = sum(max(abs(zero.real), abs(zero.imag)) > _REACH for zero in free)
    if hidden:
        line += f" Zeri fuori dal disegno: {hidden}."
    if not h[0]:
        line += " Con h(0) = 0 è un FIR più corto, ritardato."
    return line


def linear_phase_taps(kind: int = 1, taps: tuple[complex, ...] = (0.2j, 1 - 0.3j, 2 + 0.5j, 3 + 0.9j)) -> Scene:
    r"""Build a linear-phase FIR filter of each type.

    The student drags the first four samples of h(n), and symmetry gives the others. The forced zeros never move.

    Parameters
    ----------
    kind
        The type: 1 and 2 are symmetric, of order 6 and 7; 3 and 4 are antisymmetric, of order 8 and 7.
    taps
        The four free samples, as the points n + j·h(n) that are dragged. Only the imaginary parts count: they are kept
        between -1 and 1, and rounded to two decimals.

    Returns
    -------
    Demo
        Its scene shows h(n), the amplitude A(ω) and the zeros.

    Examples
    --------
    >>> demo = demos.linear_phase_taps(kind=2, taps=(0.5j, 0.5j, 0.5j, 0.5j))
    >>> print(*demo.scene.caption, sep="\n")
    $N = 7$, ritardo 3,5; $\quad A(0) = 4;\quad A(\pi) = 0$
    Zeri obbligati (quadrati): $z = -1$.
    """
    if kind not in _FORCED or len(taps) != _FREE_TAPS:
        raise ZCourseError(f"Servono un tipo tra 1 e 4 e {_FREE_TAPS} campioni.")
    half = [round(clamped(complex(tap).imag, -1.0, 1.0), 2) for tap in taps]
    h = _completed(kind, half)
    handles = [Handle("taps", complex(n, tap), f"campione h({n})", index=n, moves="y") for n, tap in enumerate(half)]
    free = _free_zeros(kind, h)
    ends = [round(end, 9) for end in amplitude(h, [0, math.pi], kind <= 2)]
    readings = in_a_row(map(measured, (r"\quad A(0)", r"A(\pi)"), ends))
    order = len(h) - 1
    presets = {"Campioni uguali": [0.5] * _FREE_TAPS, "Segni alterni": [-0.5, 0.5] * (_FREE_TAPS // 2)}
    return Scene(
        [
            _taps_panel(h, "h(n)", 1.15, handles),
            _amplitude_panel(kind, h, "Ampiezza A(ω)"),
            _zero_map(kind, free, "Zeri"),
        ],
        f"Risposta all'impulso, ampiezza e zeri di un FIR a fase lineare di tipo {kind}",
        [f"$N = {order}$, ritardo {about(order / 2)}; {readings}", _about_zeros(kind, h, free)],
        [
            Choice("kind", "tipo", kind, {option: str(option) for option in _FORCED}),
            *(Button(name, {"taps": tuple(map(complex, range(_FREE_TAPS), row))}) for name, row in presets.items()),
        ],
    )
