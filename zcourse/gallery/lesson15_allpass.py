"""Lesson 15: ideal, bounded-real and all-pass filters, and the algebraic stability test."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from zcourse.engine.scalars.functions import PI
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.roots import roots
from zcourse.engine.systems.response import Response
from zcourse.engine.systems.stability import schur_rows
from zcourse.errors import ZCourseError
from zcourse.gallery.filters import BEST_POLE, allpass_of, butterworth
from zcourse.notation.reading.floating import size
from zcourse.notation.reading.reader import read_ratio
from zcourse.notation.writing.style import LATEX
from zcourse.widgets import response_curves
from zcourse.widgets.captions import about, digits_beside_one, in_a_row, measured, rounded
from zcourse.widgets.controls import Button, Formula, Toggle
from zcourse.widgets.diagrams import block_chain
from zcourse.widgets.marks import Area, Handle, Mark, Panel, Text
from zcourse.widgets.numeric import spaced, xy
from zcourse.widgets.panels import (
    frequencies,
    frequency_panel,
    graph,
    plane,
    rectangle,
    root_marks,
    stem_panel,
    zeros_and_poles,
)
from zcourse.widgets.scene import Scene

_BAND = math.pi / 4
_MAX_TEST_ORDER = 10


def ideal_filters() -> Scene:
    """The magnitude of the four ideal filters: 1 in the pass band, 0 in the stop band.

    Returns
    -------
    Scene
        One panel for each, over 0 ≤ ω ≤ π.

    Examples
    --------
    >>> [panel.title for panel in figures.ideal_filters().panels]
    ['Passa-basso', 'Passa-alto', 'Passa-banda', 'Elimina-banda']
    """
    one, two = {0.4 * math.pi: "ωₜ"}, {0.3 * math.pi: "ωₜ₁", 0.65 * math.pi: "ωₜ₂"}
    kinds = {
        "Passa-basso": (one, [1, 0]),
        "Passa-alto": (one, [0, 1]),
        "Passa-banda": (two, [0, 1, 0]),
        "Elimina-banda": (two, [1, 0, 1]),
    }
    panels = []
    for title, (edges, gains) in kinds.items():
        omega = [end for band in pairwise([0, *edges, math.pi]) for end in band]
        level = [gain for gain in gains for _ in range(2)]
        marks: list[Mark] = [Area(xy([0, *omega, math.pi], [0, *level, 0]), "blue"), graph(omega, level)]
        ticks = {0: "0", **edges, math.pi: "π"}
        panels.append(Panel(marks, (0, math.pi), (-0.1, 1.2), title, "ω", xticks=ticks, yticks={0: "0", 1: "1"}))
    return Scene(panels, "Moduli dei quattro filtri ideali: 1 in banda passante, 0 in banda oscura", columns=4)


def lowpass_tolerances() -> Scene:
    """The tolerance mask of a low-pass filter, with a fourth-order Butterworth filter that keeps within it.

    Returns
    -------
    Scene
        One panel, with the pass, transition and stop bands named and the forbidden zones in grey.

    Examples
    --------
    >>> mask = figures.lowpass_tolerances().panels[0]
    >>> mask.yticks
    {0: '0', 0.12: 'δₛ', 0.88: '1 − δₚ', 1.12: '1 + δₚ'}
    """
    omega, passes, stops, slack = frequencies(), _BAND, math.pi / 2, 0.12
    marks: list[Mark] = [
        rectangle((0, passes), (0, 1 - slack), "grey"),
        rectangle((0, stops), (1 + slack, 1.3), "grey"),
        rectangle((stops, math.pi), (slack, 1.3), "grey"),
        graph(omega, response_curves.magnitude(butterworth(), omega)),
        Text(passes / 2 + 0.45j, "vietato"),
        Text((stops + math.pi) / 2 + 0.7j, "vietato"),
    ]
    bands = {"passante": (0, passes), "transizione": (passes, stops), "oscura": (stops, math.pi)}
    for name, (left, right) in bands.items():
        marks += [rectangle((left, right), (-0.2, 0), "blue", edge="ink"), Text((left + right) / 2 - 0.1j, name)]
    xticks = {0: "0", passes: "ωₚ", stops: "ωₛ", math.pi: "π"}
    yticks = {0: "0", slack: "δₛ", 1 - slack: "1 − δₚ", 1 + slack: "1 + δₚ"}
    panel = Panel(marks, (0, math.pi), (-0.2, 1.3), "Modulo e bande", "ω (rad/campione)", xticks=xticks, yticks=yticks)
    return Scene([panel], "Il modulo di un passa-basso del quarto ordine evita le zone grigie vietate dalle tolleranze")


def _map(system: Response, reach: float, extra: Sequence[Mark] = ()) -> Panel:
    return plane([*zeros_and_poles(system.zeros, system.poles, reach), *extra], reach)


def allpass_phase() -> Scene:
    """A stable all-pass of order 3: its zeros mirror its poles, and its phase falls by 3π from ω = 0 to π.

    Returns
    -------
    Scene
        The map, the principal value of the phase, and the unwrapped phase.

    Examples
    --------
    >>> unwrapped = figures.allpass_phase().panels[2].marks[0]
    >>> round(unwrapped.points[-1].imag, 4)
    -9.4248
    """
    system, omega = allpass_of([0.5 + 0.5j, 0.5 - 0.5j, -0.6]), frequencies()
    angles = [cmath.phase(system(at)) for at in omega[:-1]]
    wrapped = [math.nan if abs(angle - last) > math.pi else angle for last, angle in pairwise([0.0, *angles])]
    ticks = {k * math.pi: label for k, label in enumerate(["−3π", "−2π", "−π", "0", "π"], -3)}
    curves = {"Fase principale": graph(omega[:-1], wrapped), "Fase srotolata": graph(omega, map(system.phase, omega))}
    ends = {0: "0", math.pi / 2: "π/2", math.pi: "π"}
    phases = [
        Panel([curve], (0, math.pi), (-10, 3.7), title, "ω (rad/campione)", xticks=ends, yticks=ticks)
        for title, curve in curves.items()
    ]
    alt = "Passa-tutto di ordine 3: zeri speculari ai poli; la fase srotolata scende da 0 a −3π"
    return Scene([_map(system, 2), *phases], alt)


def _within(point: complex, radius: float) -> complex:
    """The nearest point of the disc |z| ≤ `radius`, or the origin if `point` is all but there."""
    if abs(point) > radius:
        return complex(point) * radius / abs(point)
    return complex(point) if abs(point) > 1e-6 else 0j


def allpass_mirror(pole: complex = 0.5 + 0.5j, paired: bool = True) -> Scene:
    r"""The all-pass section (z⁻¹ - p*)/(1 - pz⁻¹), whose zero 1/p* mirrors its pole in the unit circle.

    The student drags the pole: the magnitude stays 1, and only phase and group delay change.

    Parameters
    ----------
    pole
        The pole p. One of modulus above 2 is brought back to that circle.
    paired
        Whether a second section has the conjugate pole, which makes the filter real.

    Returns
    -------
    Demo
        Its scene shows the map, then phase and group delay over -π ≤ ω ≤ π.

    Examples
    --------
    >>> demo = demos.allpass_mirror(pole=0.5, paired=False)
    >>> print(*demo.scene.caption, sep="\n")
    $|H_{\mathrm{ap}}(e^{j\omega})| = 1$ ovunque; $\theta(\pi) - \theta(-\pi) = -2 \pi$
    Polo interno: causale e stabile, la fase decresce e il ritardo è positivo.
    """
    pole = _within(pole, 2.0)
    poles = [pole, pole.conjugate()] if paired else [pole]
    system = allpass_of(poles)
    omega = response_curves.grid(system, whole=True)
    phase, delay = response_curves.phase(system, omega), response_curves.group_delay(system, omega)
    if math.isclose(abs(pole), 1, abs_tol=1e-6):
        phase, delay = [cmath.phase(system.gain)] * len(omega), [0.0] * len(omega)
        verdict = "Sulla circonferenza unitaria polo e zero si cancellano: resta una costante."
    elif abs(pole) < 1:
        verdict = "Polo interno: causale e stabile, la fase decresce e il ritardo è positivo."
    else:
        verdict = "Polo esterno: la versione causale è instabile; quella stabile, anticausale, ha ritardo negativo."
    turns = LATEX.number(PI * round((phase[-1] - phase[0]) / math.pi))
    handle = Handle("pole", pole, "polo", "pole", snaps=True, mirrored=paired)
    return Scene(
        [
            _map(system, 2.2, [handle]),
            response_curves.phase_panel([graph(omega, phase)], whole=True),
            frequency_panel([graph(omega, delay)], "Ritardo di gruppo", whole=True),
        ],
        "Poli e zeri speculari di un passa-tutto, con la sua fase e il suo ritardo di gruppo",
        [rf"$|H_{{\mathrm{{ap}}}}(e^{{j\omega}})| = 1$ ovunque; $\theta(\pi) - \theta(-\pi) = {turns}$", verdict],
        [Toggle("paired", "con il polo coniugato", paired), Button("Polo nell'origine", {"pole": 0j})],
        columns=1,
        lead=True,
    )


@cache
def _lowpass_delay(last: float, count: int) -> tuple[float, ...]:
    return tuple(map(butterworth().group_delay, spaced(0, last, count)))


def _alone_and_equalized(pole: complex, last: float, count: int) -> tuple[Sequence[float], Sequence[float]]:
    """The low-pass's group delay at `count` frequencies from 0 to `last`, without and with the all-pass."""
    alone, equalizer = _lowpass_delay(last, count), allpass_of([pole, pole.conjugate()])
    return alone, [tau + equalizer.group_delay(at) for at, tau in zip(spaced(0, last, count), alone, strict=True)]


def _delays(pole: complex) -> tuple[Panel, str]:
    """The group delay without and with the all-pass, and a caption on how much each varies in the band."""
    omega = frequencies()
    alone, equalized = _alone_and_equalized(pole, math.pi, len(omega))
    marks: list[Mark] = [
        rectangle((0, _BAND), (0, 16)),
        graph(omega, alone, "orange", "solo G", "dashed"),
        graph(omega, equalized, "blue", "G con il passa-tutto"),
    ]
    before, after = (about(max(tau) - min(tau), 2) for tau in _alone_and_equalized(pole, _BAND, 100))
    caption = (
        f"Escursione del ritardo nella banda evidenziata, in campioni: {before} con il solo G; {after} in cascata."
    )
    return frequency_panel(marks, "Ritardo di gruppo", (0, 16)), caption


def delay_equalizer_cascade() -> Scene:
    """A low-pass G(z) followed by an all-pass that makes its group delay nearly flat in the pass band.

    Returns
    -------
    Scene
        The two blocks, then the group delay without and with the all-pass.

    Examples
    --------
    >>> print(figures.delay_equalizer_cascade().caption[0])
    Escursione del ritardo nella banda evidenziata, in campioni: circa 1,8 con il solo G; circa 0,12 in cascata.
    """
    panel, caption = _delays(BEST_POLE)
    chain = block_chain(["x(n)", "", "y(n)"], ["G(z)", "Hₐₚ(z)"])
    alt = "G in cascata con un passa-tutto: in banda passante il ritardo di gruppo diventa più alto e quasi piatto"
    return Scene([chain, panel], alt, [caption], columns=1)


def delay_equalizer(pole: complex = -0.3 + 0.4j) -> Scene:
    """Equalize the group delay of a fourth-order Butterworth low-pass with a second-order all-pass.

    The student drags the all-pass's poles until the delay of the cascade is flat for ω ≤ π/4.

    Parameters
    ----------
    pole
        One pole of the conjugate pair. One of modulus above 0.95 is brought back to that circle.

    Returns
    -------
    Demo
        Its scene shows the poles, and the group delay without and with the all-pass.

    Examples
    --------
    >>> demo = demos.delay_equalizer(pole=0)
    >>> print(demo.scene.caption[0])
    Escursione del ritardo nella banda evidenziata, in campioni: circa 1,8 con il solo G; circa 1,8 in cascata.
    >>> demo.set(pole=0.5 + 0.2j)
    >>> print(demo.scene.caption[0])
    Escursione del ritardo nella banda evidenziata, in campioni: circa 1,8 con il solo G; circa 0,12 in cascata.
    """
    pole = _within(pole, 0.95)
    panel, caption = _delays(pole)
    handle = Handle("pole", pole, "polo del passa-tutto", "pole", mirrored=True)
    return Scene(
        [plane([handle], 1.15, "Poli del passa-tutto"), panel],
        "Poli dell'equalizzatore e ritardo di gruppo del passa-basso, da solo e in cascata",
        [caption],
        [Button("Poli nell'origine", {"pole": 0j}), Button("Mostra una buona scelta", {"pole": BEST_POLE})],
    )


def reflection_triangle() -> Scene:
    """The stability triangle of 1 + a₁z⁻¹ + a₂z⁻², with the equation that the algebraic test gives for each side.

    Returns
    -------
    Scene
        One panel, the plane of a₁ and a₂.

    Examples
    --------
    >>> [side.text for side in figures.reflection_triangle().panels[0].marks[2:]]
    ['a₂ = 1', '1 + a₁ + a₂ = 0', '1 − a₁ + a₂ = 0']
    """
    marks: list[Mark] = [
        Area([-2 + 1j, 2 + 1j, -1j], edge="green"),
        Text(0.55 + 0.5j, "stabile"),
        Text(0.7 + 1.2j, "a₂ = 1"),
        Text(-0.8 - 0.5j, "1 + a₁ + a₂ = 0", align="right"),
        Text(0.8 - 0.5j, "1 − a₁ + a₂ = 0", align="left"),
    ]
    panel = Panel(marks, (-2.6, 2.6), (-1.2, 1.45), "Triangolo di stabilità", "a₁", "a₂", equal=True)
    return Scene([panel], "Triangolo di vertici (−2, 1), (2, 1) e (0, −1), con l'equazione di ciascun lato")


def _denominator(D: str) -> Poly:
    """A typed polynomial, in powers of z⁻¹."""
    ratio = read_ratio(D)
    if ratio.den.degree != ratio.den.valuation or ratio.num.is_symbolic or not 1 <= ratio.num.degree <= _MAX_TEST_ORDER:
        raise ZCourseError(
            f"Scrivi un polinomio a coefficienti numerici, di grado tra 1 e {_MAX_TEST_ORDER}, come 1 - 0,5 z^-1."
        )
    return ratio.num.reversed()


def _drawn_roots(d: Sequence[Number]) -> list[complex]:
    """The roots of d, once it is rounded to 15 digits: the engine refuses roots that all but coincide."""
    cut = Poly(rounded(c, 15) if abs(complex(c)) > 1e-40 else ZERO for c in reversed(d))
    return [complex(root) for root in roots(cut).elements()]


def _against_one(name: str, k: Number, below: bool) -> str:
    """The LaTeX of |k| with enough digits to tell it from 1, or else of its exact relation to 1.

    `below` says that |k| is known to be less than 1.
    """
    length = abs(complex(k))
    if not math.isclose(length, 1, rel_tol=1e-12):
        return measured(name, k * k.sign if k.is_rational else length, digits_beside_one(length))
    if below:
        return f"{name} < 1"
    return f"{name} = 1" if k * k.conjugate() == 1 else f"{name} > 1"


def algebraic_stability_test(D: str = "1 - 0,5 z^-1 + 0,5 z^-3") -> Scene:
    r"""The Schur-Cohn test: a causal 1/D(z) is stable exactly when every reflection coefficient has |kₘ| < 1.

    The student types D(z), and compares the verdict with the roots, which the test never computes.

    Parameters
    ----------
    D
        A polynomial in z⁻¹ or in z, of degree 1 to 10, with numeric coefficients.

    Returns
    -------
    Demo
        Its scene shows each |kₘ| against 1, up to the first that fails, and the roots of D(z).

    Examples
    --------
    >>> demo = demos.algebraic_stability_test("1 - 0,75 z^-1 + 0,5 z^-2")
    >>> print(*demo.scene.caption, sep="\n")
    $|k_{2}| = 0{,}5;\quad |k_{1}| = 0{,}5$
    Tutti minori di 1: stabile.
    """
    rows, is_stable = schur_rows(list(_denominator(D).coefficients))
    if not rows:
        raise ZCourseError("Il polinomio deve avere almeno due termini.")
    d = rows[0]
    if not all(size(c) < 1e6 for c in map(complex, d)):
        raise ZCourseError("I coefficienti sono troppo grandi per il disegno.")
    poles = _drawn_roots(d)
    k, orders = [abs(complex(row[-1])) for row in rows], [len(d) - 1 - at for at in range(len(rows))]
    reach = 1.3 * max([1.0, *map(abs, poles)])
    limit = graph([-1, len(d)], [1, 1], "red", dash="dashed")
    moduli = stem_panel(orders, k, "Modulo di kₘ", extra=[limit], ylim=(0, 1.2 * min(1e6, max(1.0, *k))))
    values = [
        _against_one(f"|k_{{{m}}}|", row[-1], is_stable or m > orders[-1]) for m, row in zip(orders, rows, strict=True)
    ]
    lines = [in_a_row(values[at : at + 4]) for at in range(0, len(values), 4)]
    return Scene(
        [
            replace(moduli, xlabel="m"),
            plane(root_marks(poles, "pole", reach), reach, "Radici di D(z)"),
        ],
        "Moduli dei coefficienti di riflessione, confrontati con 1, e radici del denominatore",
        [*lines, "Tutti minori di 1: stabile." if is_stable else "L'ultimo calcolato non è minore di 1: non stabile."],
        [Formula("D", "D(z) =", D)],
    )
