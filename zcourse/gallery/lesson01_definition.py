"""Lesson 1: from the DTFT to the Z-transform."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import accumulate

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.sequence import Sequence as Signal
from zcourse.engine.scalars.number import ONE, Number, Scalar, as_number
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems.response import Response
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import read_sequence
from zcourse.widgets import response_curves
from zcourse.widgets.captions import digits_beside_one, in_a_row, labelled, measured
from zcourse.widgets.controls import Button, Slider
from zcourse.widgets.marks import Arrow, Curve, Handle, Mark, Panel, Points, Ring, Text
from zcourse.widgets.numeric import arc, clamped, xy
from zcourse.widgets.panels import circle, frequency_panel, graph, limits, plane, sequence_panel, stem_panel
from zcourse.widgets.scene import Scene

_LANDMARKS = {"1": 1 + 0j, "−1": -1 + 0j, "j/2": 0.5j}
_MAX_TERMS = 60
_VIEW = 12.0
"""How far from the origin the picture follows sums that run away."""


def _vector(tip: complex, name: str) -> list[Mark]:
    """An arrow from the origin to `tip`, with its angle marked ω and its length marked `name`."""
    angle = cmath.phase(tip)
    return [
        Arrow(0, tip, "blue"),
        Curve(arc(0.3, 0, angle, 20), "orange"),
        Text(cmath.rect(0.48, angle / 2), "ω"),
        Text(tip / 2 + cmath.rect(0.17, angle + math.pi / 2), name, "blue"),
    ]


def unit_circle_frequencies() -> Scene:
    """The point e^(jω) on the unit circle, with the frequencies that 1, j, -1 and -j stand for.

    Returns
    -------
    Scene
        One panel, the z-plane.

    Examples
    --------
    >>> figures.unit_circle_frequencies()
    La circonferenza unitaria con un vettore di lunghezza 1 e angolo ω, e le frequenze 0, ±π/2 e ±π
    """
    marks: list[Mark] = [
        circle(1, "blue", "solid"),
        *_vector(cmath.rect(1, 0.9), "1"),
        Points([1, 1j, -1, -1j]),
        Text(1.08 + 0.15j, "ω = 0", align="left"),
        Text(-1.08 + 0.15j, "ω = ±π", align="right"),
        Text(0.08 + 1.2j, "ω = π/2", align="left"),
        Text(0.08 - 1.2j, "ω = −π/2", align="left"),
    ]
    return Scene(
        [Panel(marks, (-2, 2), (-1.4, 1.4), "Piano z", "Re z", "Im z", equal=True)],
        "La circonferenza unitaria con un vettore di lunghezza 1 e angolo ω, e le frequenze 0, ±π/2 e ±π",
    )


def fourier_domains() -> Scene:
    """Where Fourier's transform is evaluated: on the imaginary axis of the s-plane, and on the circle |z| = 1.

    Returns
    -------
    Scene
        The s-plane with a point s = σ + jΩ, then the z-plane with a point z = r·e^(jω).

    Examples
    --------
    >>> s_plane, z_plane = figures.fourier_domains().panels
    >>> s_plane.marks[0].label, z_plane.marks[1].label
    ('Fourier: asse immaginario', 'DTFT: |z| = 1')
    """
    reach, s, z = 1.9, 0.9 + 1.1j, cmath.rect(1.6, 0.9)
    span = (-reach, reach)
    axis = Curve([-reach * 1j, reach * 1j], "green", "Fourier: asse immaginario", width=4)
    laplace: list[Mark] = [axis, Points([s], color="blue"), Text(s + 0.3j, "s = σ + jΩ", "blue")]
    discrete = [circle(1, "green", "solid", "DTFT: |z| = 1", 4), *_vector(z, "r"), Text(z + 0.15 + 0.15j, "z", "blue")]
    return Scene(
        [Panel(laplace, span, span, "Piano s", "σ", "Ω", equal=True), plane(discrete, reach)],
        "Il piano s con l'asse immaginario in evidenza; il piano z con la circonferenza unitaria e un punto z "
        "di modulo r e angolo ω",
    )


def exponential_weighting() -> Scene:
    """The growing sequence 1.2ⁿ·u(n) weighted by r⁻ⁿ: only for r > 1.2 does it die out.

    Returns
    -------
    Scene
        The weighted samples for r below, at and above the base.

    Examples
    --------
    >>> [panel.title for panel in figures.exponential_weighting().panels]
    ['r = 1: cresce', 'r = 1,2: resta costante', 'r = 1,6: si spegne']
    """
    n, base = range(-2, 13), 1.2
    panels = [
        stem_panel(n, [(base / r) ** k if k >= 0 else 0.0 for k in n], f"{labelled('r', r)}: {fate}")
        for r, fate in ((1, "cresce"), (base, "resta costante"), (1.6, "si spegne"))
    ]
    return Scene(
        panels, "Un esponenziale crescente pesato con r⁻ⁿ: cresce, resta costante o si spegne al crescere di r"
    )


def samples_and_spectrum(
    x: str | sp.Expr | Signal | Iterable[Scalar], n: Sequence[int] | None = None, letter: str = "x"
) -> Scene:
    """A sequence beside the magnitude of its DTFT.

    Parameters
    ----------
    x
        An absolutely summable sequence: a formula in n, a list of samples from n = 0, or a `Sequence`.
    n
        The indices to draw. By default they are chosen for the sequence.
    letter
        The name of the sequence in the title, such as "h".

    Returns
    -------
    Scene
        The samples, then the magnitude over -π ≤ ω ≤ π with a dot at 0, π/2 and π.

    Examples
    --------
    >>> curve, dots = figures.samples_and_spectrum([1, 2, 1]).panels[1].marks
    >>> [round(dot.imag, 6) for dot in dots.points]
    [4.0, 2.0, 0.0]
    """
    sequence = read_sequence(x)
    transform = forward(sequence)
    if not transform.is_stable:
        raise ZCourseError("La ROC non contiene la circonferenza unitaria: la serie della DTFT non converge.")
    response = Response.of(transform)
    omega, marked = response_curves.grid(response, whole=True), [0, math.pi / 2, math.pi]
    heights = response_curves.magnitude(response, omega)
    marks: list[Mark] = [
        graph(omega, heights),
        Points(xy(marked, response_curves.magnitude(response, marked)), color="orange"),
    ]
    return Scene(
        [sequence_panel(sequence, n, f"{letter}(n)"), frequency_panel(marks, "Modulo dello spettro", whole=True)],
        f"I campioni di {letter}(n) = {sequence} e il modulo della loro DTFT, per ω tra −π e π",
    )


def _exact_sum(q: Number, terms: int) -> Number:
    """1 + q + … + q^(terms - 1). In floating point a long sum would pass for its limit."""
    return Number(terms) if q == 1 else (1 - q**terms) / (ONE - q)


def _sums_panel(sums: list[complex], limit: complex | None) -> Panel:
    """The path of the partial sums in a square view of the complex plane, with their limit if they have one."""
    path = [0j, *sums]
    marks: list[Mark] = [Curve(path, width=1.3), Points(sums, color="blue")]
    if limit is not None:
        marks.append(Points([limit], "square", "orange", "X(z)"))
    shown = [*path, limit or 0j]
    x0, x1 = limits(clamped(point.real, -_VIEW, _VIEW) for point in shown)
    y0, y1 = limits(clamped(point.imag, -_VIEW, _VIEW) for point in shown)
    half, x, y = max(x1 - x0, y1 - y0) / 2, (x0 + x1) / 2, (y0 + y1) / 2
    return Panel(marks, (x - half, x + half), (y - half, y + half), "Somme parziali", "Re", "Im", equal=True)


def partial_sums(z: complex = 0.45 + 0.4j, a: float = 0.5, terms: int = 20) -> Scene:
    """The partial sums of X(z) = Σ (a/z)ⁿ, the transform of aⁿ·u(n).

    The student drags z. For |z| > |a| the sums close in on 1/(1 - a/z); elsewhere they do not converge.

    Parameters
    ----------
    z
        The point at which the series is summed. It must not be 0, nor within |a|/10000 of it.
    a
        The real base of the sequence. The slider goes from -1.5 to 1.5.
    terms
        How many terms are added, from 1 to 60.

    Returns
    -------
    Demo
        Its scene shows z with the ROC, the path of the sums in the complex plane, and the modulus of each term.

    Examples
    --------
    >>> demo = demos.partial_sums(z=1, a=0.5)
    >>> print(demo.scene.caption[1])
    La serie converge a $X(z) = 2$.
    >>> demo.set(z=0.25)
    >>> print(demo.scene.caption[1])
    Fuori dalla ROC i termini crescono: la serie diverge.
    """
    if not 1 <= terms <= _MAX_TERMS:
        raise ZCourseError(f"Il numero di termini deve stare tra 1 e {_MAX_TERMS}.")
    if abs(z) <= 1e-4 * abs(a) or not z:
        raise ZCourseError("Nell'origine z⁻¹ non è definito, e lì vicino i termini sono enormi: allontana z.")
    q, n = complex(a / z), range(math.ceil(terms))
    addends = [q**k for k in n]
    sums = list(accumulate(addends))
    on_edge = math.isclose(abs(q), 1)
    limit = 1 / (1 - q) if abs(q) < 1 and not on_edge else None
    if limit is not None:
        outcome = f"La serie converge a ${measured('X(z)', limit)}$."
    elif on_edge:
        outcome = "Sul bordo della ROC i termini hanno tutti modulo 1: la serie non converge."
    else:
        outcome = "Fuori dalla ROC i termini crescono: la serie diverge."
    readings = [
        measured("z", z),
        measured("|a/z|", abs(q), digits_beside_one(abs(q))),
        measured(f"S_{{{terms}}}", _exact_sum(as_number(a) / as_number(complex(z)), terms)),
    ]
    region: list[Mark] = [Ring(abs(a), math.inf, label="ROC"), circle(abs(a), "green", "solid")]
    return Scene(
        [
            plane([*region, Handle("z", z, "punto z", snaps=True)], 1.6),
            _sums_panel(sums, limit),
            stem_panel(n, [*map(abs, addends)], "Modulo dei termini"),
        ],
        "Il punto z con la ROC, il cammino delle somme parziali nel piano complesso e il modulo dei termini",
        [in_a_row(readings), outcome],
        [
            Slider("a", "base a", a, -1.5, 1.5, 0.05),
            Slider("terms", "termini L", terms, 1, _MAX_TERMS, 1),
            *(Button(f"z = {name}", {"z": point}) for name, point in _LANDMARKS.items()),
        ],
    )
