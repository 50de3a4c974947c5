"""Lesson 3: what an operation on a sequence does to its transform."""

from __future__ import annotations

from functools import lru_cache

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import read_number, read_sequence
from zcourse.notation.writing.style import LATEX
from zcourse.widgets.captions import DECIMAL, stated
from zcourse.widgets.controls import Choice, Control, Formula, Slider
from zcourse.widgets.marks import Panel, Stems, Text
from zcourse.widgets.panels import limits, pole_zero_map, reach_of, stem_panel
from zcourse.widgets.scene import Scene

_OPERATIONS = {
    "shift": "x(n − k)",
    "scale": "aⁿ x(n)",
    "reverse": "x(−n)",
    "ramp": "n x(n)",
    "conjugate": "x*(n)",
}
_ANGLES = {0: "0", 45: "π/4", 90: "π/2", 135: "3π/4", 180: "π"}


@lru_cache(maxsize=8)
def _pair(x: str) -> tuple[Sequence, Transform]:
    sequence = read_sequence(x)
    return sequence, forward(sequence)


def _map(X: Transform, title: str, reach: float) -> Panel:
    # Shading cannot show that the ROC reaches outwards for ever and yet lacks the point at infinity.
    lacks_infinity = not X.roc.ceilings and not X.roc.contains_infinity
    note = [Text(reach * (0.95 + 0.87j), "∞ escluso", "red", "right")] if lacks_infinity else []
    return pole_zero_map(X, title, note, reach)


def _comparison(x: Sequence, X: Transform, y: Sequence, Y: Transform) -> list[Panel]:
    """The maps of X and Y on one scale, and the samples of y over those of x in grey."""
    reach, n = max(reach_of(X), reach_of(Y)), range(-8, 9)
    before, after = x.floats(n), y.floats(n)
    shown = {k: sample.real for k, sample in zip(n, before, strict=True) if sample.real}
    name = "Re x(n)" if any(sample.imag for sample in before) else "x(n)"
    ghost = Stems(list(shown), list(shown.values()), "grey", name, "zero")
    ylim = limits([*shown.values(), *(part for sample in after for part in (sample.real, sample.imag))])
    return [
        _map(X, "Prima: X(z)", reach),
        _map(Y, "Dopo: Y(z)", reach),
        stem_panel(n, after, "y(n)", extra=[ghost], ylim=ylim),
    ]


def before_and_after(x: str, y: str) -> Scene:
    """Two sequences compared, to show what an operation does to poles, zeros and ROC.

    Parameters
    ----------
    x, y
        The sequence before and after the operation, as formulas in n. Each must have a transform.

    Returns
    -------
    Scene
        The maps of X(z) and Y(z) on one scale, then y(n) over x(n) in grey, for -8 ≤ n ≤ 8.

    Examples
    --------
    Alternating the signs takes the pole to its opposite:

    >>> before, after, samples = figures.before_and_after("0,8^n u(n)", "(-0,8)^n u(n)").panels
    >>> before.marks[-1].points, after.marks[-1].points
    ([(0.8+0j)], [(-0.8+0j)])
    """
    return Scene(_comparison(*_pair(x), *_pair(y)), f"Poli, zeri, ROC e campioni di x(n) = {x} e di y(n) = {y}")


def transform_properties(
    x: str = "0,8^n u(n)", operation: str = "scale", k: int = 2, modulus: float = 0.75, degrees: int = 0
) -> Scene:
    r"""The properties of the transform, applied to any sequence.

    The student types x(n) and picks an operation, and sees how it moves the poles, the zeros and the ROC.

    Parameters
    ----------
    x
        A formula in n that has a transform.
    operation
        "shift" for x(n - k), "scale" for aⁿ·x(n), "reverse" for x(-n), "ramp" for n·x(n), or "conjugate" for x*(n).
    k
        The delay of "shift" in samples, negative for an advance. The slider goes from -4 to 4.
    modulus
        |a| for "scale". The slider goes from 0.25 to 2.
    degrees
        The angle of a for "scale": 0, 45, 90, 135 or 180.

    Returns
    -------
    Demo
        Its scene shows the maps of X(z) and Y(z), and the two sequences together. The caption has both transforms.

    Examples
    --------
    >>> demo = demos.transform_properties("u(n)", "scale", modulus=0.5)
    >>> print(demo.scene.caption[1])
    $Y(z) = X(z/a) = \frac{z}{z - 0{,}5}, \qquad |z| > 0{,}5$
    """
    sequence, X = _pair(x)
    controls: list[Control] = [Formula("x", "x(n) =", x), Choice("operation", "y(n) =", operation, _OPERATIONS)]
    if operation == "shift":
        y, Y, rule = sequence.shifted(k), X.shifted(k), r"z^{-k}\,X(z)"
        controls.append(Slider("k", "ritardo k", k, -4, 4, 1))
    elif operation == "scale":
        a = read_number(f"({modulus:.6f}) * exp(j*pi*({degrees})/180)")
        y, Y, rule = sequence.scaled(a), X.scaled(a), "X(z/a)"
        controls += [Slider("modulus", "|a|", modulus, 0.25, 2, 0.25), Choice("degrees", "arg a", degrees, _ANGLES)]
    elif operation == "reverse":
        y, Y, rule = sequence.reversed_in_time(), X.reversed_in_time(), "X(1/z)"
    elif operation == "ramp":
        y, Y, rule = sequence.times_n(), X.times_n(), r"-z\,X'(z)"
    elif operation == "conjugate":
        y, Y, rule = sequence.conjugate(), X.conjugate(), "X^*(z^*)"
    else:
        raise ZCourseError(f"Le operazioni possibili sono: {', '.join(_OPERATIONS)}.")
    style = LATEX if "/" in x else DECIMAL
    return Scene(
        _comparison(sequence, X, y, Y),
        f"Poli, zeri, ROC e campioni di x(n) e di y(n) = {_OPERATIONS[operation]}",
        [f"${stated('X(z)', X, style)}$", f"$Y(z) = {stated(rule, Y, style)}$"],
        controls,
    )
