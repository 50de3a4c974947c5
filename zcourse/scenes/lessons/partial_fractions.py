"""Lesson 9: partial fractions."""

from __future__ import annotations

from zcourse.algebra.expansion import uses_delays
from zcourse.algebra.inverse import invert
from zcourse.algebra.roc import possible_rocs
from zcourse.algebra.transform import Transform
from zcourse.notation.reading import on_region, read_ratio
from zcourse.scenes.catalog import demo
from zcourse.scenes.model import Choice, Formula, Scene
from zcourse.scenes.panels import pole_zero_map, sequence_panel
from zcourse.steps.inversion import inversion_steps
from zcourse.steps.model import Steps


@demo
def partial_fractions(
    X: str = "(z + 2)/(2z^2 - 7z + 3)", roc: str = "causale", convention: str = "z", ring: int | None = None
) -> Scene:
    """Step through the inversion of any X(z). `ring` counts the ROCs from the outermost, 0, and overrides `roc`."""
    ratio = read_ratio(X)
    rings = possible_rocs(ratio)[::-1]
    ring = rings.index(on_region(ratio, roc).roc) if ring is None else min(ring, len(rings) - 1)
    transform, delays = Transform(ratio, rings[ring]), uses_delays(convention)
    numeric = not (ratio.num.is_symbolic or ratio.den.is_symbolic)
    return Scene(
        [pole_zero_map(transform), sequence_panel(invert(transform))] if numeric else [],
        f"Poli, zeri e campioni di {transform}",
        controls=[
            Formula("X", "X(z) =", X),
            Choice("ring", "ROC", ring, {at: str(each) for at, each in enumerate(rings)}),
            Choice(
                "convention", "Sviluppo", "z^-1" if delays else "z", {"z": "di X(z)/z", "z^-1": "in potenze di z⁻¹"}
            ),
        ],
        steps=Steps(inversion_steps(transform, delays)),
    )
