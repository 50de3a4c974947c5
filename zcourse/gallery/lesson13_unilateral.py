"""Lesson 13: the unilateral transform."""

from __future__ import annotations

from dataclasses import replace

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.sequence import Sequence
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import read_sequence
from zcourse.notation.writing.ratio_text import powers
from zcourse.notation.writing.sequence_text import index
from zcourse.notation.writing.style import LATEX
from zcourse.notation.writing.writer import tex
from zcourse.widgets.controls import Button, Formula, Slider
from zcourse.widgets.marks import Mark, Panel, Stems
from zcourse.widgets.numeric import clamped, real_parts
from zcourse.widgets.panels import limits, rectangle, stem_panel
from zcourse.widgets.scene import Scene

_FARTHEST = 4
_SHOWN = range(-6, 11)


def _samples(x: Sequence) -> list[float]:
    return real_parts(x.floats(_SHOWN))


def _window(x: Sequence, title: str, crossing: range = range(0), ylim: tuple[float, float] | None = None) -> Panel:
    """Samples over the shaded half n ≥ 0; those at `crossing` change side in the shift."""
    values = _samples(x)
    panel = stem_panel(_SHOWN, values, title, ylim=ylim)
    sample = dict(zip(_SHOWN, values, strict=True))
    ignored = [n for n in _SHOWN if n < 0 and n not in crossing]
    kept = [n for n in _SHOWN if n >= 0 and n not in crossing]
    crosses = [n for n in _SHOWN if n in crossing]
    marks: list[Mark] = [
        rectangle((-0.5, panel.xlim[1]), panel.ylim, opacity=0.1),
        Stems(ignored, [sample[n] for n in ignored], "grey"),
        Stems(kept, [sample[n] for n in kept]),
    ]
    if crossing:
        marks.append(Stems(crosses, [sample[n] for n in crosses], "orange", "cambiano lato", "square"))
    return replace(panel, marks=marks)


def _read_real(source: str) -> Sequence:
    x = read_sequence(source)
    if not x.is_real:
        raise ZCourseError("Qui serve una sequenza a valori reali, per esempio 0,8^n.")
    return x


def unilateral_window(x: str = "0,8^|n|") -> Scene:
    r"""The unilateral transform sums over n ≥ 0 only, so it cannot tell x(n) from x(n)·u(n).

    Parameters
    ----------
    x
        A real sequence, as a formula in n.

    Returns
    -------
    Scene
        The two sequences with n ≥ 0 shaded. The caption has their common transform.

    Examples
    --------
    >>> print(figures.unilateral_window("(1/2)^|n|").caption[0])
    La somma usa solo la zona ombreggiata: per entrambe $X^+(z) = \frac{z}{z - \frac{1}{2}}$
    """
    signal = _read_real(x)
    return Scene(
        [_window(signal, "x(n)"), _window(signal.causal_part(), "x(n) u(n)")],
        "Una sequenza e la sua parte causale, uguali nella zona ombreggiata n ≥ 0",
        [f"La somma usa solo la zona ombreggiata: per entrambe $X^+(z) = {tex(forward(signal.causal_part()).ratio)}$"],
    )


def samples_crossing_origin(x: str, shift: int) -> Scene:
    r"""The shift property of the unilateral transform: the samples that cross n = 0 leave the sum, or enter it.

    Parameters
    ----------
    x
        A real sequence, as a formula in n.
    shift
        The m of x(n + m): positive for an advance, negative for a delay.

    Returns
    -------
    Scene
        x(n) and x(n + m), with the samples that cross as squares. The caption has the rule.

    Examples
    --------
    >>> print(figures.samples_crossing_origin("(1/2)^|n|", shift=-1).caption[1])
    $\mathcal{Z}^+\{x(n-1)\} = z^{-1} X^+(z) + \frac{1}{2}$
    """
    signal = _read_real(x)
    moved = signal.shifted(-shift)
    before, after = range(min(shift, 0), max(shift, 0)), range(min(-shift, 0), max(-shift, 0))
    ylim = limits(_samples(signal) + _samples(moved))
    terms = [(shift - m, -signal.at(m) if shift > 0 else signal.at(m)) for m in before if signal.at(m)]
    rule = LATEX.sum([rf"{LATEX.power('z', shift) if shift else ''} X^+(z)", powers(LATEX, terms) if terms else ""])
    if not shift:
        story = "Senza traslazione nessun campione cambia lato."
    elif not terms:
        story = "I campioni che cambiano lato sono nulli: non serve alcuna correzione."
    elif shift > 0:
        story = "Anticipo: i campioni segnati con un quadrato escono dalla somma e vanno sottratti."
    else:
        story = "Ritardo: i campioni segnati con un quadrato entrano nella somma e vanno aggiunti."
    name = f"x({index(shift)})"
    return Scene(
        [_window(signal, "x(n)", before, ylim), _window(moved, name.replace("-", "−"), after, ylim)],
        f"I campioni di x(n) e di {name}, con la zona n ≥ 0 ombreggiata",
        [story, rf"$\mathcal{{Z}}^+\{{{name}\}} = {rule}$"],
    )


def unilateral_shift(x: str = "(1/2)^n u(n)", shift: int = 1) -> Scene:
    """The unilateral transform of a shifted sequence, x(n + m).

    The student advances or delays the sequence, and sees which samples the sum loses or gains.

    Parameters
    ----------
    x
        A real sequence, as a formula in n.
    shift
        The m of x(n + m): positive for an advance, negative for a delay. It is kept between -4 and 4.

    Returns
    -------
    Demo
        Its scene shows x(n) and x(n + m). The caption has the rule and both transforms.

    Examples
    --------
    >>> demo = demos.unilateral_shift("(1/2)^n u(n)", shift=1)
    >>> print(demo.scene.caption[0])
    Anticipo: i campioni segnati con un quadrato escono dalla somma e vanno sottratti.
    >>> demo.set(shift=-1)
    >>> print(demo.scene.caption[0])
    I campioni che cambiano lato sono nulli: non serve alcuna correzione.
    """
    shift = clamped(shift, -_FARTHEST, _FARTHEST)
    scene, signal = samples_crossing_origin(x, shift), read_sequence(x)
    plain, moved = (tex(forward(sequence.causal_part()).ratio) for sequence in (signal, signal.shifted(-shift)))
    story, rule = scene.caption
    return replace(
        scene,
        caption=[story, f"$X^+(z) = {plain}$; " + rule.removesuffix("$") + f" = {moved}$"],
        controls=[
            Formula("x", "x(n) =", x),
            Slider("shift", "m in x(n + m)", shift, -_FARTHEST, _FARTHEST, 1),
            Button("Causale", {"x": "(1/2)^n u(n)"}),
            Button("Con un passato", {"x": "(1/2)^|n|"}),
        ],
    )
