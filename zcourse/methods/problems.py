"""The problems that the methods solve, as they were posed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from zcourse.algebra.inverse import invert
from zcourse.algebra.roc import ROC
from zcourse.algebra.sequence import Sequence
from zcourse.algebra.transform import Transform
from zcourse.methods.pen import Pen
from zcourse.reading.posed import PosedRatio, posed_ratio
from zcourse.reading.values import read_region, split


@dataclass(frozen=True)
class Given:
    """A function of z on its ROC."""

    X: PosedRatio
    roc: ROC
    said: str = ""
    """The word that chose the ROC, if one did: "outermost", "innermost" or "stable"."""
    delays: bool = False
    """Whether partial fractions are to be in powers of z⁻¹."""
    inner: bool = False
    """Whether it is part of another solution, which has found its ROC to be the outermost and will check the result."""
    taken: str = ""
    """Letters that an earlier expansion in the same solution has used."""

    @cached_property
    def w(self) -> Pen:
        """The pen for this problem."""
        return Pen(self.X.form)

    @cached_property
    def transform(self) -> Transform:
        """Its value."""
        return Transform(self.X.ratio, self.roc)

    @cached_property
    def x(self) -> Sequence:
        """Its sequence."""
        return invert(self.transform)

    @property
    def image(self) -> str:
        """X(z), in the problem's letter."""
        return f"{self.X.name}(z)"

    @property
    def name(self) -> str:
        """x, in the problem's letter."""
        return self.X.name[0].lower() + self.X.name[1:]


def given(source: object, roc: object, transform: Transform, delays: bool | None = None, name: str = "X") -> Given:
    """The problem of someone who wrote `source` and `roc`, which were read as `transform`."""
    X, stated = posed_ratio(source, name), split(source)[1] if roc is None else roc
    said = read_region(stated).word if isinstance(stated, str) and stated else ""
    return Given(X, transform.roc, said, X.form.delays if delays is None else delays)
