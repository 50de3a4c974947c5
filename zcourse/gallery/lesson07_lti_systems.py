"""Lesson 7: LTI systems, from their coefficients."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate

from zcourse.engine.algebra.network import Network
from zcourse.engine.algebra.sequence import Sequence as Signal
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, Scalar, as_number
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import ZCourseError
from zcourse.notation.reading.posed import form_of
from zcourse.notation.reading.reader import is_equation, read_equations, read_system, split
from zcourse.notation.writing.ratio_text import powers, signal_sum
from zcourse.widgets.captions import DECIMAL
from zcourse.widgets.controls import Button, Slider, Sound, Toggle
from zcourse.widgets.diagrams import SUBSCRIPTS, block, direct_one, equations_diagram, joined, structure
from zcourse.widgets.layout import decimal
from zcourse.widgets.marks import Arrow, Mark, Panel, Text
from zcourse.widgets.numeric import convolved, filtered, real_parts, roots_of
from zcourse.widgets.panels import graph, limits, plane, stem_panel, zeros_and_poles
from zcourse.widgets.scene import Scene

_RATE = 8000
_FRAME = 40
"""The samples of a sound that one point of its drawn amplitude stands for."""
_CANCELLED = ("", " Una coppia polo-zero si è cancellata.", " Due coppie polo-zero si sono cancellate.")
_PRESETS = {
    "Somma mobile": (1.0, 1.0, 1.0, 0.0, 0.0),
    "Accumulatore": (1.0, 0.0, 0.0, -1.0, 0.0),
    "Risonatore": (1.0, 0.0, 0.0, -1.2, 0.8),
    "Cancellazione": (1.0, 0.0, -0.25, -0.5, 0.0),
}


def lti_block() -> Scene:
    """An LTI system as one block: a convolution in time, a product in z.

    Returns
    -------
    Scene
        One panel, with the block in time above the block in z.

    Examples
    --------
    >>> figures.lti_block()
    Un sistema LTI: nel tempo l'uscita è la convoluzione di h e x, in z è il prodotto di H e X
    """
    marks: list[Mark] = []
    rows = [(1j, "x(n)", "h(n)", "y(n) = h(n) * x(n)"), (-1j, "X(z)", "H(z)", "Y(z) = H(z) X(z)")]
    for y, source, system, result in rows:
        marks += [Text(0.8 + y, source, align="right"), Arrow(1 + y, 3 + y), *block(4.2 + y, system, 2.4, 1.1)]
        marks += [Arrow(5.4 + y, 7.4 + y), Text(7.6 + y, result, align="left")]
    marks += [Arrow(4.2 + 0.4j, 4.2 - 0.4j, "grey"), Text(4.5, "trasformata zeta", align="left")]
    return Scene(
        [Panel(marks, (-3, 13), (-1.8, 1.8), equal=True, axes=False)],
        "Un sistema LTI: nel tempo l'uscita è la convoluzione di h e x, in z è il prodotto di H e X",
    )


def direct_form_diagram() -> Scene:
    """The block diagram, in direct form I, of the general difference equation of second order.

    Returns
    -------
    Scene
        One panel, with the equation as its caption.

    Examples
    --------
    >>> print(figures.direct_form_diagram().caption[0])
    $y(n) = b_0 x(n) + b_1 x(n-1) + b_2 x(n-2) - a_1 y(n-1) - a_2 y(n-2)$
    """
    return Scene(
        [direct_one(["b₀", "b₁", "b₂"], ["−a₁", "−a₂"])],
        "Schema a blocchi: due ritardi sull'ingresso e due sull'uscita alimentano moltiplicatori e sommatori",
        [r"$y(n) = b_0 x(n) + b_1 x(n-1) + b_2 x(n-2) - a_1 y(n-1) - a_2 y(n-2)$"],
    )


def block_diagram(H: str | sp.Basic | Transform | Signal | Iterable[Scalar], form: str | None = None) -> Scene:
    r"""The block diagram of any causal system.

    Parameters
    ----------
    H
        The system: a function of z, one or more difference equations, or an impulse response. A direct form goes up to
        order 12, and any other up to 6 sections.
    form
        "direct1", "direct2", "transposed", "cascade", "parallel" or "feedback". By default, several equations are drawn
        as they connect their signals, and anything else in direct form II.

    Returns
    -------
    Scene
        A direct form is one panel. The other forms show the blocks, then the inside of each, with their formulas as the
        caption; a cascade or a parallel of a single section is drawn in direct form II.

    Examples
    --------
    >>> figures.block_diagram("(2 + 3z^-1)/(1 - 0,7z^-1 + 0,1z^-2)")
    Schema a blocchi in forma diretta II: rami in avanti 2; 3, rami di retroazione 0,7; −0,1
    >>> print(*figures.block_diagram("1/((1 - z^-1)(1 - 0,5z^-1))", "parallel").caption, sep="\n")
    $H_1(z) = -\frac{1}{1 - 0{,}5\, z^{-1}}$
    $H_2(z) = \frac{2}{1 - z^{-1}}$
    """
    ratio, posed = read_system(H).ratio, form_of(H)
    if form is not None:
        return structure(ratio, str(form), posed)
    law = read_equations(split(H)[0], driven=True) if is_equation(H) else None
    connected = equations_diagram(law, posed) if isinstance(law, Network) else None
    return connected or structure(ratio, "direct2", posed)


def connection_diagram(how: str = "feedback", second: str = "F(z)") -> Scene:
    """Two systems connected, G(z) and a second one.

    Parameters
    ----------
    how
        "cascade", "parallel", or "feedback" for a loop with negative feedback.
    second
        The label of the second block, which in a loop is on the return path.

    Returns
    -------
    Scene
        One panel.

    Examples
    --------
    >>> figures.connection_diagram("feedback", "K")
    Anello a retroazione negativa: G(z), poi nel ramo di ritorno K
    """
    if how not in ("cascade", "parallel", "feedback"):
        raise ZCourseError(f"Il collegamento «{how}» non esiste: scegli tra cascade, parallel, feedback.")
    scene = joined(how, ["G(z)", second])
    (panel,) = scene.panels
    if how == "feedback":
        panel = replace(panel, marks=[*panel.marks, Text(2.2 + 0.5j, "e(n)")])
    return replace(scene, panels=[panel])


def moving_average_smoothing(length: int = 8) -> Scene:
    """A disturbed step before and after a moving average, which weakens the disturbance and turns the edge into a ramp.

    Parameters
    ----------
    length
        How many samples are averaged, from 1 to 30.

    Returns
    -------
    Scene
        The input, then the output on the same scale. The step rises at n = 15.

    Examples
    --------
    The disturbance before the step:

    >>> x, y = (panel.marks[0].values for panel in figures.moving_average_smoothing(8).panels)
    >>> round(max(map(abs, x[8:15])), 2), round(max(map(abs, y[8:15])), 2)
    (0.28, 0.03)
    """
    if length not in range(1, 31):
        raise ZCourseError("La lunghezza della media deve essere un intero tra 1 e 30.")
    n = range(50)
    step = [0] * 15 + [1] * 35
    x = [step[k] + 0.2 * math.sin(2.1 * k) + 0.15 * math.cos(1.5 * k) for k in n]
    y = convolved(x, [1 / length] * int(length))[: len(n)]
    return Scene(
        [stem_panel(n, x, "Ingresso x(n)"), stem_panel(n, y, f"Media su {length} campioni", "orange", ylim=limits(x))],
        "Un gradino disturbato e la sua media mobile: il disturbo si attenua e il fronte diventa una rampa",
    )


def _gain_labels(gains: Sequence[float]) -> list[str]:
    """The label of each gain, up to the last one that is not zero."""
    used = max((k for k, gain in enumerate(gains, 1) if gain), default=0)
    return [decimal(gain) if gain else "" for gain in gains[:used]]


def _map(b: list[float], a: list[float]) -> Panel:
    """The zeros and poles of B(z⁻¹)/A(z⁻¹), with those at the origin."""
    length = max(len(a), len(b))
    zeros, poles = (roots_of(side + [0.0] * (length - len(side))) for side in (b, a))
    reach = 1.35 * max([1.0, *map(abs, poles), *(abs(zero) for zero in zeros if abs(zero) <= 3)])
    # A double root comes out of floating point as two roots about 1e-8 apart.
    zeros, poles = ([complex(round(root.real, 6), round(root.imag, 6)) for root in roots] for roots in (zeros, poles))
    return plane(zeros_and_poles(zeros, poles, reach), reach)


def lti_system(b0: float = 1.0, b1: float = 1.0, b2: float = 0.0, a1: float = -0.5, a2: float = 0.0) -> Scene:
    """The causal system H(z) = (b₀ + b₁z⁻¹ + b₂z⁻²)/(1 + a₁z⁻¹ + a₂z⁻²), seen in four ways.

    The student moves the coefficients or picks a preset, and sees when the system is FIR and when a zero cancels a
    pole.

    Parameters
    ----------
    b0, b1, b2
        The coefficients of the numerator, from -2 to 2. They are rounded to two decimals.
    a1, a2
        The coefficients of the denominator, with the same range and rounding.

    Returns
    -------
    Demo
        Its scene shows the block diagram, the map, the impulse response and the step response.

    Examples
    --------
    >>> demo = demos.lti_system(b0=1, b1=0, a1=-0.5)
    >>> print(demo.scene.caption[0])
    Sistema IIR: c'è un polo fuori dall'origine.
    >>> demo.set(b2=-0.25)
    >>> print(demo.scene.caption[0])
    Sistema FIR: nessun polo fuori dall'origine. Una coppia polo-zero si è cancellata.
    """
    given = {"b0": b0, "b1": b1, "b2": b2, "a1": a1, "a2": a2}
    if not all(abs(value) <= 2 for value in given.values()):
        raise ZCourseError("In questa demo i coefficienti vanno da −2 a 2.")
    b0, b1, b2, a1, a2 = (round(value, 2) for value in given.values())
    # Exact arithmetic, so that a zero placed on a pole does cancel it.
    H = read_system(f"({b0} + ({b1})z^-1 + ({b2})z^-2)/(1 + ({a1})z^-1 + ({a2})z^-2)")
    b, a = map(real_parts, H.to_ba())
    n = range(25)
    h = filtered(b, a, [float(k == 0) for k in n])
    kind = "FIR: nessun polo fuori dall'origine" if H.is_fir else "IIR: c'è un polo fuori dall'origine"
    forward, backward = _gain_labels([b0, b1, b2]), _gain_labels([-a1, -a2])
    lost_poles = len(backward) - (len(a) - 1)
    cancelled = _CANCELLED[lost_poles] if any(b) else ""
    return Scene(
        [
            direct_one(forward, backward),
            _map(b, a),
            stem_panel(n, h, "Risposta all'impulso"),
            stem_panel(n, [*accumulate(h)], "Risposta al gradino", "orange"),
        ],
        "Schema a blocchi, poli e zeri, risposta all'impulso e risposta al gradino del sistema",
        [f"Sistema {kind}.{cancelled}"],
        [
            *(Slider(name, name.translate(SUBSCRIPTS), value, -2.0, 2.0, 0.05) for name, value in given.items()),
            *(Button(label, dict(zip(given, values, strict=True))) for label, values in _PRESETS.items()),
        ],
        columns=2,
    )


@cache
def _pluck() -> tuple[float, ...]:
    """Two seconds of a plucked sound, with partials at 440 and 1100 Hz."""
    times = (n / _RATE for n in range(2 * _RATE))
    return tuple(
        0.2 * math.exp(-30 * t) * (math.sin(math.tau * 440 * t) + 0.5 * math.sin(math.tau * 1100 * t)) for t in times
    )


def _echoed(x: Sequence[float], delay: int, gain: float, feedback: bool) -> list[float]:
    """y(n) = x(n) + gain·x(n - delay), or with `feedback` y(n) = x(n) + gain·y(n - delay)."""
    y = list(x)
    source = y if feedback else x
    for n in range(delay, len(y)):
        y[n] += gain * source[n - delay]
    return y


def audio_echo(delay_ms: int = 250, gain: float = 0.6, feedback: bool = False) -> Scene:
    """An echo to listen to: y(n) = x(n) + g·x(n - n₀), or with feedback y(n) = x(n) + g·y(n - n₀).

    The student sets delay and gain, and hears a synthetic plucked sound come back once (FIR) or again and again (IIR).

    Parameters
    ----------
    delay_ms
        The delay, from 10 to 500 ms. At 8000 Hz, n₀ is 8 samples for each millisecond.
    gain
        The gain g of the echo, from -0.9 to 0.9.
    feedback
        Whether the output is echoed, and not the input.

    Returns
    -------
    Demo
        Its scene shows the impulse response at the multiples of n₀, and the amplitude of the output.

    Examples
    --------
    >>> demo = demos.audio_echo(delay_ms=500, gain=0.5)
    >>> demo.scene.panels[0].marks[0].values
    [1.0, 0.5, 0.0, 0.0]
    >>> demo.set(feedback=True)
    >>> demo.scene.panels[0].marks[0].values
    [1.0, 0.5, 0.25, 0.125]
    """
    if not (10 <= delay_ms <= 500 and abs(gain) <= 0.9):
        raise ZCourseError("Scegli un ritardo tra 10 e 500 ms e un guadagno tra −0,9 e 0,9.")
    delay, x = round(delay_ms * _RATE / 1000), _pluck()
    y = _echoed(x, delay, gain, feedback)
    # Only every n₀-th sample of h(n) can differ from zero, so only those are computed.
    h = _echoed([float(n == 0) for n in range(0, len(x), delay)], 1, gain, feedback)
    starts = range(0, len(y), _FRAME)
    peaks, times = [max(map(abs, y[n : n + _FRAME])) for n in starts], [n / _RATE for n in starts]
    g = as_number(gain)
    echo = signal_sum(DECIMAL, "y" if feedback else "x", {-delay: g} if g else {})
    line = powers(DECIMAL, [(0, ONE), (-delay, -g if feedback else g)])
    system = DECIMAL.fraction("1", line) if feedback else line
    return Scene(
        [
            replace(stem_panel(range(len(h)), h, "Risposta all'impulso h(kn₀)"), xlabel="k"),
            Panel([graph(times, peaks, "orange")], (-0.05, 2), limits(peaks), "Ampiezza dell'uscita", "tempo (s)"),
        ],
        "La risposta all'impulso di un'eco e l'ampiezza del suono in uscita",
        [rf"$y(n) = {DECIMAL.sum(['x(n)', *echo])}, \qquad H(z) = {system}$"],
        [
            Slider("delay_ms", "ritardo (ms)", delay_ms, 10, 500, 10),
            Slider("gain", "guadagno g", gain, -0.9, 0.9, 0.05),
            Toggle("feedback", "retroazione", feedback),
            Sound("Ascolta l'ingresso", lambda: x, _RATE),
            Sound("Ascolta l'uscita", lambda: y, _RATE),
        ],
    )
