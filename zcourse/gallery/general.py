"""Figures of any sequence or transform, for every lesson."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.sequence import Sequence as Signal
from zcourse.engine.systems.response import Response
from zcourse.gallery.catalog import figure
from zcourse.notation.reading.reader import read_sequence, read_system
from zcourse.widgets import response_curves
from zcourse.widgets.panels import frequency_panel, graph, pole_zero_map, sequence_panel
from zcourse.widgets.scene import Scene


def _in_words(title: str, x: Signal) -> str:
    is_name = title.endswith(")") and " " not in title
    return f"{title} = {x}" if is_name else f"{x} ({title})"


@figure
def stems(sequences: object, n: Sequence[int] | None = None) -> Scene:
    """The samples of a sequence, or of several side by side: stems({"x(n)": x, "y(n)": y})."""
    named = sequences if isinstance(sequences, Mapping) else {"x(n)": sequences}
    read = {title: read_sequence(x) for title, x in named.items()}
    alt = "Campioni di " + "; ".join(_in_words(title, x) for title, x in read.items())
    return Scene([sequence_panel(x, n, title) for title, x in read.items()], alt, columns=2 if len(read) == 4 else 3)


@figure
def pole_zero(X: object, roc: object = None) -> Scene:
    """The pole-zero map of a transform, with its ROC."""
    transform = read_system(X, roc)
    return Scene([pole_zero_map(transform)], f"Poli, zeri e ROC di {transform}")


@figure
def pair(X: object, roc: object = None, n: Sequence[int] | None = None, title: str = "x(n)") -> Scene:
    """A map beside its samples; `X` may be the transform or the sequence."""
    transform = read_system(X, roc)
    panels = [pole_zero_map(transform), sequence_panel(invert(transform), n, title)]
    return Scene(panels, f"Poli, zeri e ROC di {transform}, accanto ai campioni della sequenza")


@figure
def response(H: object, roc: object = None) -> Scene:
    """Magnitude, phase and group delay of a stable system."""
    system = read_system(H, roc)
    curve, whole = Response.of(system), not system.ratio.is_real
    omega = response_curves.grid(curve, whole=whole)
    panels = [
        frequency_panel([graph(omega, response_curves.magnitude(curve, omega))], "Modulo", whole=whole),
        response_curves.phase_panel([graph(omega, response_curves.phase(curve, omega))], whole=whole),
        frequency_panel([graph(omega, response_curves.group_delay(curve, omega))], "Ritardo di gruppo", whole=whole),
    ]
    return Scene(panels, f"Modulo, fase e ritardo di gruppo di {system}")
