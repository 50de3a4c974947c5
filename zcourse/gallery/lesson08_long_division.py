"""Lesson 8: inversion by long division and by the contour integral."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.roc import possible_rocs
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import on_region, read_ratio
from zcourse.notation.writing.style import LATEX
from zcourse.steps import division
from zcourse.widgets.captions import stated
from zcourse.widgets.controls import Choice, Formula, Slider
from zcourse.widgets.marks import Arrow, Mark, Stems, Table
from zcourse.widgets.panels import circle, pole_zero_map, reach_of, sequence_panel, stem_panel
from zcourse.widgets.scene import Scene

_MAX_TERMS = 8
_SIDES = {"esterna": "esterna: potenze di z⁻¹", "interna": "interna: potenze di z"}


def inversion_contour(
    X: str | sp.Basic | Transform = "z/(z - 2)", radius: float = 3.0, n: Sequence[int] = range(-4, 4)
) -> Scene:
    """The inversion integral: a circle about the origin, and the sequence that integrating along it gives.

    Parameters
    ----------
    X
        A rational function of z.
    radius
        The radius of the circle, which selects the ROC. It must not be the modulus of a pole.
    n
        The indices to draw.

    Returns
    -------
    Scene
        The map with the ROC and the circle, then the samples.

    Examples
    --------
    >>> [figures.inversion_contour("z/(z - 2)", radius).panels[0].title for radius in (1, 3)]
    ['ROC: |z| < 2', 'ROC: |z| > 2']
    """
    transform = on_region(read_ratio(X), radius)
    tip = radius * cmath.exp(0.25j * math.pi)
    path: list[Mark] = [circle(radius, "orange", "solid", "cammino C", 2.2), Arrow(tip * cmath.exp(-0.2j), tip)]
    plane = pole_zero_map(transform, f"ROC: {transform.roc}", path, max(reach_of(transform), 1.25 * radius))
    return Scene(
        [plane, sequence_panel(invert(transform), n)],
        f"Una circonferenza percorsa in verso antiorario nella ROC {transform.roc} e la sequenza data dall'integrale",
    )


def _division_table(transform: Transform, stages: Sequence[division.Stage]) -> Table:
    """The division as the lesson lays it out, a row for each term, down to the last remainder."""
    written = partial(division.in_order, transform)
    rows = [["Resto", "Quoziente", "Da sottrarre", "Campione"]]
    for stage in stages:
        term, sample = written({stage.power: stage.coefficient}), stated(f"x({-stage.power})", stage.coefficient)
        rows.append([f"${cell}$" for cell in (written(stage.rest), term, written(stage.product), sample)])
        if not stage.remainder:
            break
    dividend, divisor = map(written, division.operands(transform))
    return Table(
        f"Dividiamo ${dividend}$ per ${divisor}$.",
        [*rows, [f"${written(stages[-1].remainder)}$", "", "", ""]],
        [(len(rows) - 1, column) for column in range(4)],
    )


def long_division(X: str = "1/(1 - 1,5z^-1 + 0,5z^-2)", side: str = "esterna", terms: int = 3) -> Scene:
    r"""Inversion by long division: each term of the quotient is a sample of x(n).

    The student adds one term at a time, and sees that the ROC decides in which order to divide.

    Parameters
    ----------
    X
        A rational function of z with numeric coefficients.
    side
        "esterna" for the outermost ROC, which gives powers of z⁻¹, or "interna" for the innermost, which gives powers
        of z.
    terms
        How many terms of the quotient to work out, from 1 to 8.

    Returns
    -------
    Demo
        Its scene shows the map, the samples found so far, and the division as a table.

    Examples
    --------
    >>> demo = demos.long_division("z/(z - 2)", terms=3)
    >>> print(demo.scene.caption[0])
    $X(z) = 1 + 2z^{-1} + 4z^{-2} + \dots$
    >>> demo.set(side="interna")
    >>> print(demo.scene.caption[0])
    $X(z) = -\frac{1}{2}\, z - \frac{1}{4}\, z^{2} - \frac{1}{8}\, z^{3} + \dots$
    """
    if side not in _SIDES:
        raise ZCourseError('La ROC deve essere "esterna" oppure "interna".')
    if terms not in range(1, _MAX_TERMS + 1):
        raise ZCourseError(f"Il numero di termini deve essere un intero tra 1 e {_MAX_TERMS}.")
    ratio, count = read_ratio(X), int(terms)
    transform = Transform(ratio, possible_rocs(ratio)[-1 if side == "esterna" else 0])
    plane = pole_zero_map(transform, f"ROC: {transform.roc}")
    stages = list(division.stages(transform, _MAX_TERMS))
    n, x = [-stage.power for stage in stages], [complex(stage.coefficient) for stage in stages]
    found = stem_panel(n[:count], x[:count], "Campioni trovati")
    # The axis spans every term that the slider can reach, so the samples stay put as they come.
    whole = stem_panel([min(*n, 0) - 1, max(*n, 0) + 1], [0, 0])
    marks = list(found.marks)
    if not any(sample.imag for sample in x):
        marks.append(Stems([n[count - 1]], [x[count - 1].real], "orange", "ultimo termine"))
    quotient = division.in_order(transform, {stage.power: stage.coefficient for stage in stages[:count]})
    if stages[count - 1].remainder:
        quotient = LATEX.sum([quotient, r"\dots"])
        remark = "Il resto meno la terza colonna dà il resto successivo."
    else:
        remark = "Il resto è nullo: la divisione è finita, e gli altri campioni valgono zero."
    return Scene(
        [plane, replace(found, marks=marks, xlim=whole.xlim, xticks=whole.xticks)],
        f"La ROC {transform.roc} e i campioni dati dai primi {count} termini della divisione lunga",
        [f"$X(z) = {quotient}$", remark],
        [
            Formula("X", "X(z) =", X),
            Choice("side", "ROC", side, _SIDES),
            Slider("terms", "termini", count, 1, _MAX_TERMS, 1),
        ],
        table=_division_table(transform, stages[:count]),
    )
