"""Lesson 9: partial fractions."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

from zcourse.engine.algebra.expansion import expand, uses_delays
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import possible_rocs
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, as_number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import ZCourseError
from zcourse.notation.reading.reader import on_region, read_ratio
from zcourse.steps import inversion, problems
from zcourse.steps.choice import solved
from zcourse.widgets.captions import in_a_row, measured, stated
from zcourse.widgets.controls import Choice, Formula
from zcourse.widgets.marks import Panel, Text
from zcourse.widgets.numeric import power, spaced
from zcourse.widgets.panels import graph, limits, pole_zero_map, sequence_panel, stem_panel
from zcourse.widgets.scene import Scene


def _from_outside(ratio: Ratio) -> list[Transform]:
    """`ratio` on each of its ROCs, from the outermost in."""
    return [Transform(ratio, roc) for roc in reversed(possible_rocs(ratio))]


def _first_samples(transform: Transform) -> Panel:
    """The samples of the inverse. A growing one gets a short window, or its last sample would flatten the rest."""
    x = invert(transform)
    return sequence_panel(x, None if transform.is_stable else range(x.stop - 5, min(x.start + 5, x.stop + 115)))


def two_pole_regions(a: float = 1.5, b: float = -0.6) -> Scene:
    """The three ROCs of z²/((z - a)(z - b)).

    Parameters
    ----------
    a, b
        The two real poles, with |a| > |b| > 0.

    Returns
    -------
    Scene
        The three maps, from the outermost ROC in.

    Examples
    --------
    >>> [panel.title for panel in figures.two_pole_regions().panels]
    ['|z| > |a|', '|b| < |z| < |a|', '|z| < |b|']
    """
    if not abs(a) > abs(b) > 0:
        raise ZCourseError("Per avere tre regioni servono due poli con |a| > |b| > 0.")
    ratio = Ratio(Poly([ONE]).shifted(2), Poly.from_roots({as_number(a): 1, as_number(b): 1}))
    names = [
        Text(pole + abs(a) * (0.12 * pole / abs(pole) + 0.16j), name, "red") for name, pole in (("a", a), ("b", b))
    ]
    titles = ("|z| > |a|", "|b| < |z| < |a|", "|z| < |b|")
    return Scene(
        [pole_zero_map(X, title, names) for X, title in zip(_from_outside(ratio), titles, strict=True)],
        "Le tre ROC di una funzione con due poli a e b: fuori da entrambi, tra i due, dentro a entrambi",
    )


def inverses_by_region(X: str | sp.Basic | Transform, n: Sequence[int] = range(-4, 7)) -> Scene:
    """Every ROC of X(z), each above the sequence that it selects.

    Parameters
    ----------
    X
        A rational function of z with at most four ROCs.
    n
        The indices to draw.

    Returns
    -------
    Scene
        A row of maps from the outermost ROC in, then a row of samples.

    Examples
    --------
    >>> outer, inner, right_sided, left_sided = figures.inverses_by_region("z/(z - 2)", range(-2, 3)).panels
    >>> outer.title, right_sided.marks[0].values
    ('|z| > 2', [0.0, 0.0, 1.0, 2.0, 4.0])
    >>> inner.title, left_sided.marks[0].values
    ('|z| < 2', [-0.25, -0.5, 0.0, 0.0, 0.0])
    """
    rings = _from_outside(read_ratio(X))
    if len(rings) > 4:
        raise ZCourseError("La figura mostra al più quattro ROC: per le altre usa demos.partial_fractions.")
    maps = [pole_zero_map(transform, str(transform.roc)) for transform in rings]
    return Scene(
        maps + [sequence_panel(invert(transform), n) for transform in rings],
        "In alto le ROC possibili, dalla più esterna alla più interna; sotto ciascuna, la sua antitrasformata",
        columns=len(rings),
    )


def conjugate_pair_envelope(X: str | sp.Basic | Transform = "(z^2 + z)/(z^2 - z + 0,5)") -> Scene:
    r"""Two conjugate partial fractions, A·z/(z - p) + A*·z/(z - p*), give 2|A|·rⁿ·cos(ω₀n + arg A)·u(n).

    Parameters
    ----------
    X
        A function of z that is the sum of two such fractions and nothing else; p = r·e^(jω₀).

    Returns
    -------
    Scene
        The map, then the causal samples on their damped cosine. The caption has p and A.

    Examples
    --------
    >>> print(figures.conjugate_pair_envelope("z^2/(z^2 + 1/4)").caption[0])
    $p = \frac{j}{2};\quad |A| = 0{,}5;\quad \arg A = 0$ rad
    """
    transform = on_region(read_ratio(X), "causale")
    plane, expansion = pole_zero_map(transform), expand(transform.ratio, False)
    terms = expansion.fractions
    if expansion.powers or len(terms) != 2 or terms[0].pole.is_real or not transform.ratio.is_real:
        raise ZCourseError("Qui X(z) deve essere la somma di due soli fratti semplici, complessi coniugati.")
    (r, omega), (size, phase) = cmath.polar(complex(terms[0].pole)), cmath.polar(complex(terms[0].coefficient))
    n, t = range(13), spaced(0, 12, 241)
    above = [2 * size * power(r, at) for at in t]
    below = [-height for height in above]
    wave = [height * math.cos(omega * at + phase) for at, height in zip(t, above, strict=True)]
    guides = [
        *(graph(t, side, "grey", "inviluppo ±2|A| rⁿ", "dashed") for side in (above, below)),
        graph(t, wave, "orange", "coseno smorzato"),
    ]
    readings = [stated("p", terms[0].pole), measured("|A|", size), measured(r"\arg A", phase, 4)]
    return Scene(
        [plane, stem_panel(n, invert(transform).floats(n), extra=guides, ylim=limits(above + below))],
        "Due poli complessi coniugati e i campioni di x(n), che stanno su un coseno smorzato",
        [in_a_row(readings) + " rad"],
    )


def partial_fractions(
    X: str = "(z + 2)/(2z^2 - 7z + 3)",
    roc: str = "causale",
    convention: str = "z",
    ring: int | None = None,
    method: str = "fractions",
) -> Scene:
    """The inversion of any X(z), worked step by step.

    The student types X(z), chooses the ROC, the convention and the method, and uncovers the steps one at a time.

    Parameters
    ----------
    X
        A rational function of z. If its coefficients hold letters, there are steps but no panels.
    roc
        The ROC: an inequality such as "|z| < 2", or a word such as "causale" or "stabile".
    convention
        "z" to expand X(z)/z, or "z^-1" to expand in powers of z⁻¹.
    ring
        The ROC by its number, from 0 for the outermost; any number past the last means the innermost. If given, it
        overrides `roc`.
    method
        The name of a method of inversion, such as "fractions", "residues" or "division". If it does not apply to `X`,
        one that does is chosen.

    Returns
    -------
    Demo
        Its scene shows the map and the samples, and holds the `steps`.

    Examples
    --------
    >>> demo = demos.partial_fractions("z/((z - 1/2)(z - 2))", roc="stabile")
    >>> ring = demo.scene.controls[1]
    >>> ring.value, ring.options
    (1, {0: '|z| > 2', 1: '1/2 < |z| < 2', 2: '|z| < 1/2'})
    """
    if ring is not None and ring < 0:
        raise ZCourseError("Le ROC si contano da 0, a partire dalla più esterna.")
    ratio = read_ratio(X)
    rings = possible_rocs(ratio)[::-1]
    ring = rings.index(on_region(ratio, roc).roc) if ring is None else min(ring, len(rings) - 1)
    transform, delays = Transform(ratio, rings[ring]), uses_delays(convention)
    numeric = not (ratio.num.is_symbolic or ratio.den.is_symbolic)
    problem = problems.given(X, transform.roc, transform, delays)
    usable = {
        way.name: way.title for way in inversion.METHODS if way.name != "other_convention" and way.applies(problem)
    }
    steps = solved(inversion.METHODS, problem, method if method in usable else None)
    return Scene(
        [pole_zero_map(transform), _first_samples(transform)] if numeric else [],
        f"Poli, zeri e campioni di {transform}",
        controls=[
            Formula("X", "X(z) =", X),
            Choice("ring", "ROC", ring, dict(enumerate(map(str, rings)))),
            Choice(
                "convention", "Sviluppo", "z^-1" if delays else "z", {"z": "di X(z)/z", "z^-1": "in potenze di z⁻¹"}
            ),
            Choice("method", "Metodo", steps.method, usable),
        ],
        steps=steps,
    )
