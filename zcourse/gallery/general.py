"""Figures of any sequence or transform, for every lesson."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence as Signal
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import Scalar
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems.response import Response
from zcourse.notation.reading.reader import read_sequence, read_system
from zcourse.widgets import response_curves
from zcourse.widgets.panels import frequency_panel, graph, pole_zero_map, sequence_panel
from zcourse.widgets.scene import Scene, refusing_overflow


def _in_words(title: str, x: Signal) -> str:
    is_name = title.endswith(")") and " " not in title
    return f"{title} = {x}" if is_name else f"{x} ({title})"


@refusing_overflow
def stems(
    sequences: str | sp.Expr | Signal | Iterable[Scalar] | Mapping[str, str | sp.Expr | Signal | Iterable[Scalar]],
    n: Sequence[int] | None = None,
) -> Scene:
    """The samples of a sequence, or of several sequences side by side.

    Parameters
    ----------
    sequences
        A sequence: a formula in n (text or SymPy), a list of samples from n = 0, or a `Sequence`. For several, a
        dictionary from the title of each panel to its sequence.
    n
        The indices to draw. By default they are chosen for each sequence.

    Returns
    -------
    Scene
        One panel for each sequence. Complex samples show as a real and an imaginary part.

    Examples
    --------
    >>> scene = figures.stems({"x(n)": "u(n)", "y(n)": "(1/2)^n u(n)"}, n=range(-1, 4))
    >>> scene.panels[1].marks[0].values
    [0.0, 1.0, 0.5, 0.25, 0.125]
    """
    named = sequences if isinstance(sequences, Mapping) else {"x(n)": sequences}
    read = {title: read_sequence(x) for title, x in named.items()}
    alt = "Campioni di " + "; ".join(_in_words(title, x) for title, x in read.items())
    return Scene([sequence_panel(x, n, title) for title, x in read.items()], alt, columns=2 if len(read) == 4 else 3)


@refusing_overflow
def pole_zero(
    X: str | sp.Basic | Transform | Signal | Iterable[Scalar], roc: str | float | ROC | sp.Basic | None = None
) -> Scene:
    """The poles, the zeros and the ROC of a transform, in the z-plane.

    Parameters
    ----------
    X
        A function of z, difference equations, or a sequence to transform.
    roc
        The ROC: an inequality such as "|z| < 2", a word such as "stabile", or a radius inside it. By default it is the
        one that comes with `X`, or else the causal one.

    Returns
    -------
    Scene
        One panel, with the ROC shaded and the order written beside each repeated root.

    Examples
    --------
    >>> figures.pole_zero("z/(z - 2)", "stabile")
    Poli, zeri e ROC di z/(z - 2), |z| < 2
    """
    transform = read_system(X, roc)
    return Scene([pole_zero_map(transform)], f"Poli, zeri e ROC di {transform}")


@refusing_overflow
def pair(
    X: str | sp.Basic | Transform | Signal | Iterable[Scalar],
    roc: str | float | ROC | sp.Basic | None = None,
    n: Sequence[int] | None = None,
    title: str = "x(n)",
) -> Scene:
    """A transform pair: the pole-zero map of X(z) beside the samples of x(n).

    Parameters
    ----------
    X
        Either side of the pair: a function of z, difference equations, or a sequence.
    roc
        The ROC: an inequality such as "|z| < 2", a word such as "stabile", or a radius inside it. By default it is the
        one that comes with `X`, or else the causal one.
    n
        The indices to draw. By default they are chosen for the sequence.
    title
        The title of the panel of samples.

    Returns
    -------
    Scene
        The map, then the samples.

    Examples
    --------
    Inside its pole, z/(z - 2) is the transform of -2ⁿ·u(-n - 1):

    >>> scene = figures.pair("z/(z - 2)", "|z| < 2", n=range(-3, 2))
    >>> scene.panels[1].marks[0].values
    [-0.125, -0.25, -0.5, 0.0, 0.0]
    """
    transform = read_system(X, roc)
    panels = [pole_zero_map(transform), sequence_panel(invert(transform), n, title)]
    return Scene(panels, f"Poli, zeri e ROC di {transform}, accanto ai campioni della sequenza")


@refusing_overflow
def response(
    H: str | sp.Basic | Transform | Signal | Iterable[Scalar], roc: str | float | ROC | sp.Basic | None = None
) -> Scene:
    """The frequency response H(e^(jω)) of a stable system.

    Parameters
    ----------
    H
        The system: a function of z, difference equations, or an impulse response.
    roc
        The ROC, which must hold the unit circle. By default it is the one that comes with `H`, or else the causal one.

    Returns
    -------
    Scene
        Magnitude, unwrapped phase and group delay, over 0 ≤ ω ≤ π; over -π ≤ ω ≤ π if the system is not real.

    Examples
    --------
    A delay of three samples has that group delay at every frequency:

    >>> magnitude, phase, delay = figures.response("z^-3").panels
    >>> {point.imag for point in delay.marks[0].points}
    {3.0}
    """
    system = read_system(H, roc)
    curve, whole = Response.of(system), not system.ratio.is_real
    omega = response_curves.grid(curve, whole=whole)
    panels = [
        frequency_panel([graph(omega, response_curves.magnitude(curve, omega))], "Modulo", whole=whole),
        response_curves.phase_panel([graph(omega, response_curves.phase(curve, omega))], whole=whole),
        frequency_panel([graph(omega, response_curves.group_delay(curve, omega))], "Ritardo di gruppo", whole=whole),
    ]
    return Scene(panels, f"Modulo, fase e ritardo di gruppo di {system}")
