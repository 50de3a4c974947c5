"""Lesson 11: BIBO stability."""

from __future__ import annotations

import math
from functools import lru_cache
from operator import mul

from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.roc import possible_rocs
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.errors import ZCourseError
from zcourse.notation.reading.floating import size
from zcourse.notation.reading.reader import read_ratio
from zcourse.notation.writing.ratio_text import region
from zcourse.widgets.captions import DECIMAL_TEXT, measured
from zcourse.widgets.controls import Choice, Formula, Slider
from zcourse.widgets.marks import Area, Curve, Mark, Panel, Ring, Text
from zcourse.widgets.numeric import arc, clamped, spaced
from zcourse.widgets.panels import graph, plane, pole_zero_map, rectangle, s_plane, sequence_panel, stem_panel
from zcourse.widgets.scene import Scene

_INPUTS = {"gradino": "gradino", "coseno": "coseno", "peggiore": "caso peggiore"}
_LONGEST = 60


@lru_cache(maxsize=8)
def _systems(H: str) -> list[tuple[Transform, Sequence]]:
    """Each system with this formula and its impulse response, from the outermost ROC in."""
    ratio = read_ratio(H)
    systems = [Transform(ratio, roc) for roc in reversed(possible_rocs(ratio))]
    return [(system, invert(system)) for system in systems]


def _verdict(system: Transform) -> str:
    return f"{'Causale' if system.is_causal else 'Non causale'}, {'stabile' if system.is_stable else 'instabile'}"


def _ring_label(system: Transform) -> str:
    roc = system.roc
    return region(DECIMAL_TEXT, roc) if roc.floors or roc.ceilings else "unica"


def stability_zones() -> Scene:
    """Where the poles of a causal stable system lie: left of the imaginary axis in s, inside the unit circle in z.

    Returns
    -------
    Scene
        The s-plane, then the z-plane.

    Examples
    --------
    >>> figures.stability_zones()
    Le zone di stabilità dei sistemi causali: il semipiano sinistro e il cerchio unitario, senza il bordo
    """
    zone, edge = "poli ammessi", "bordo escluso"
    return Scene(
        [
            s_plane([rectangle((-2, 0), (-2, 2), "blue", zone), Curve([-2j, 2j], "red", edge, "dashed")]),
            plane([Ring(0, 1, "blue", zone), Curve(arc(1), "red", edge, "dashed")]),
        ],
        "Le zone di stabilità dei sistemi causali: il semipiano sinistro e il cerchio unitario, senza il bordo",
    )


def stability_by_roc(H: str = "1/(1 - 0,5z^-1) - 1/(1 - 1,25z^-1)") -> Scene:
    """One H(z) is several systems: each ROC, above its impulse response, with its causality and stability.

    Parameters
    ----------
    H
        A rational function of z.

    Returns
    -------
    Scene
        A row of maps from the outermost ROC in, then a row of impulse responses for -8 ≤ n ≤ 8.

    Examples
    --------
    >>> figures.stability_by_roc("z/(z - 2)")
    ROC |z| > 2: causale, instabile; ROC |z| < 2: non causale, stabile
    """
    systems = _systems(H)
    maps = [pole_zero_map(system, _ring_label(system)) for system, _ in systems]
    responses = [sequence_panel(h, range(-8, 9), _verdict(system)) for system, h in systems]
    alt = "; ".join(f"ROC {_ring_label(system)}: {_verdict(system).lower()}" for system, _ in systems)
    return Scene([*maps, *responses], alt, columns=len(systems))


def stability_triangle() -> Scene:
    """The coefficients for which both roots of z² + a₁z + a₂ lie inside the unit circle.

    Returns
    -------
    Scene
        The triangle in the plane of a₁ and a₂, with the parabola that parts real from complex poles.

    Examples
    --------
    >>> triangle = figures.stability_triangle().panels[0].marks[0]
    >>> [(round(corner.real), round(corner.imag)) for corner in triangle.points]
    [(-2, 1), (2, 1), (0, -1)]
    """
    a = spaced(-2, 2, 81)
    marks: list[Mark] = [
        Area([-2 + 1j, 2 + 1j, -1j], "blue", "stabile", edge="blue"),
        graph(a, (a1**2 / 4 for a1 in a), "orange", "polo doppio", "dashed"),
        Text(0.65j, "poli complessi"),
        Text(-0.3j, "poli reali"),
        Text(-0.62 - 0.55j, "polo in z = 1", align="right"),
        Text(0.62 - 0.55j, "polo in z = −1", align="left"),
        Text(1.14j, "prodotto dei poli = 1"),
    ]
    return Scene(
        [Panel(marks, (-2.6, 2.6), (-1.3, 1.5), "Triangolo di stabilità", "a₁", "a₂", equal=True)],
        "Il triangolo di vertici (−2, 1), (2, 1) e (0, −1) nel piano dei coefficienti a₁ e a₂",
    )


def _input(signal: str, frequency: float, n: range, h: list[complex]) -> list[complex]:
    """An input bounded by 1 at the indices `n`, which are symmetric about 0 and at which `h` is given."""
    if signal == "peggiore":  # x(n) = h*(-n)/|h(-n)| gives y(0) = Σ|h(n)|.
        return [sample.conjugate() / abs(sample) if sample else 0 for sample in reversed(h)]
    omega = math.pi * frequency if signal == "coseno" else 0
    return [math.cos(omega * k) if k >= 0 else 0.0 for k in n]


def bounded_input(
    H: str = "1/(1 + z^-2)", ring: int = 0, signal: str = "coseno", frequency: float = 0.4, N: int = 30
) -> Scene:
    r"""BIBO stability put to the test: does an input bounded by 1 give a bounded output?

    The student chooses the system and the input, then lengthens the input and watches the peak of the output.

    Parameters
    ----------
    H
        A rational function of z.
    ring
        The ROC by its number, from 0 for the outermost; any number past the last means the innermost.
    signal
        The input: "gradino" for u(n), "coseno" for cos(ωn)·u(n), or "peggiore" for the worst case, which makes y(0)
        equal to Σ|h(n)|.
    frequency
        ω/π of the cosine, from 0 to 1.
    N
        The input lasts, and the output is shown, from n = -N to n = N. It goes from 1 to 60.

    Returns
    -------
    Demo
        Its scene shows the map, the input and the output.

    Examples
    --------
    An accumulator is unstable, and its response to a step grows without bound:

    >>> demo = demos.bounded_input("1/(1 - z^-1)", signal="gradino", N=9)
    >>> print(*demo.scene.caption, sep="\n")
    Causale, instabile: la ROC non contiene la circonferenza unitaria.
    Sui soli campioni da $n = -9$ a $n = 9$: $\max |y(n)| = 10$; somma parziale $\sum |h(n)| = 10$.
    """
    if signal not in _INPUTS:
        raise ZCourseError(f"L'ingresso «{signal}» non esiste: scegli tra {', '.join(_INPUTS)}.")
    if N not in range(1, _LONGEST + 1) or not 0 <= frequency <= 1:
        raise ZCourseError(f"N deve essere un intero tra 1 e {_LONGEST}, e ω/π deve stare tra 0 e 1.")
    systems = _systems(H)
    ring, N = clamped(int(ring), 0, len(systems) - 1), int(N)
    system, response = systems[ring]
    plane_panel = pole_zero_map(system)
    n, h = range(-N, N + 1), response.floats(range(-2 * N, 2 * N + 1))
    if not all(size(sample) < 1e140 for sample in h):
        raise ZCourseError("I campioni di h(n) sono troppo grandi per il grafico: riduci N o il modulo dei poli.")
    x = _input(signal, frequency, n, h[N:-N])
    # Only the samples of x * h from -N to N: h spans twice as much, so each has all of its terms.
    y = [sum(map(mul, h[k : k + len(x)], reversed(x))) for k in range(len(x))]
    peak = measured(r"\max |y(n)|", max(map(abs, y)))
    total = measured(r"\sum |h(n)|", math.fsum(map(abs, h[N:-N])))
    return Scene(
        [plane_panel, stem_panel(n, x, "Ingresso x(n)", "orange"), stem_panel(n, y, "Uscita y(n)")],
        "Poli e ROC del sistema, un ingresso di modulo non superiore a 1 e l'uscita corrispondente",
        [
            f"{_verdict(system)}: la ROC {'' if system.is_stable else 'non '}contiene la circonferenza unitaria.",
            f"Sui soli campioni da $n = -{N}$ a $n = {N}$: ${peak}$; somma parziale ${total}$.",
        ],
        [
            Formula("H", "H(z) =", H),
            Choice("ring", "ROC", ring, {at: _ring_label(option) for at, (option, _) in enumerate(systems)}),
            Choice("signal", "Ingresso", signal, _INPUTS),
            Slider("frequency", "ω/π del coseno", frequency, 0.0, 1.0, 0.01),
            Slider("N", "durata N", N, 1, _LONGEST, 1),
        ],
    )
