"""A scene: panels, a caption, and the controls that change it. Every figure and every demo returns one."""

from __future__ import annotations

import base64
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, ParamSpec

from zcourse.errors import ZCourseError
from zcourse.notation.step import Steps
from zcourse.widgets.controls import Control
from zcourse.widgets.layout import WIDTH, Arrangement, Frame, arrange
from zcourse.widgets.marks import Panel, Table


@dataclass(frozen=True, repr=False)
class Scene:
    """What a figure shows, or a demo for one value of its parameters. A notebook draws it as a picture.

    Examples
    --------
    >>> scene = figures.pair("0,5^n u(n)")
    >>> len(scene.panels), scene.controls
    (2, ())
    """

    panels: Sequence[Panel]
    alt: str
    """What the picture shows, in Italian, for a screen reader."""
    caption: Sequence[str] = field(default_factory=tuple)
    """Short lines of text with $LaTeX$, under the panels."""
    controls: Sequence[Control] = field(default_factory=tuple)
    columns: int = 3
    """How many panels stand in a row on a wide page."""
    steps: Steps | None = None
    """A worked solution, which a demo shows a step at a time beside the panels."""
    lead: bool = False
    """The first panel stands large on the left, and the others fill `columns` beside it."""
    table: Table | None = None
    banner: bool = False
    """The first panel has a row to itself."""

    @property
    def has_working(self) -> bool:
        """Whether steps or a table share the page with the panels."""
        return bool(self.steps or self.table)

    def frames(self, width: float = WIDTH) -> tuple[list[Frame], float]:
        """Return where each panel goes on a page of `width` pixels, and the height that they take."""
        wanted = Arrangement(self.columns, self.lead, self.banner, bool(self.controls), self.has_working)
        return arrange(self.panels, wanted, width)

    def __repr__(self) -> str:
        return "\n".join([self.alt, *self.caption])

    @property
    def in_words(self) -> dict[str, str]:
        """Its text outputs in a notebook, by MIME type."""
        return {"text/plain": repr(self), **({"text/markdown": self.steps.markdown} if self.steps else {})}

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the outputs that a notebook shows and keeps, and their metadata."""
        from zcourse.widgets.still import png  # It loads matplotlib.

        picture = base64.b64encode(png(*self.frames(), self.table, self.caption)).decode()
        return {**self.in_words, "image/png": picture}, {"image/png": {"width": WIDTH, "alt": self.alt}, "zcourse": {}}


Draw = Callable[..., Scene]
"""A figure or a demo: a pure function from parameters to a scene."""
P = ParamSpec("P")


def refusing_overflow(draw: Callable[P, Scene]) -> Callable[P, Scene]:
    """Make `draw` refuse, in Italian, the numbers that are too large for a float."""

    @wraps(draw)
    def guarded(*args: P.args, **parameters: P.kwargs) -> Scene:
        try:
            return draw(*args, **parameters)
        except OverflowError:
            raise ZCourseError("Questi numeri sono troppo grandi per essere disegnati.") from None

    return guarded
