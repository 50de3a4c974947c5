"""The problems that the methods solve, as they were posed."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.notation.reading.posed import PosedRatio, form_of, posed_ratio
from zcourse.notation.reading.reader import read_either, read_region, split
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.form import Form
from zcourse.steps.pen import Pen


@dataclass(frozen=True)
class GivenTransform:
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


@dataclass(frozen=True)
class Signal:
    """A signal or a system, which may have been given in time."""

    name: str
    """The letter of its transform."""
    transform: Transform
    whole: Factored
    form: Form
    is_in_time: bool

    @staticmethod
    def of(source: object, name: str, roc: object = None) -> Signal:
        """From a function of z, causal unless it has a ROC; from equations; or from a sequence."""
        read = read_either(source, roc)
        if isinstance(read, Sequence):
            return Signal(name, X := forward(read), Factored.of(X.ratio), form_of(source), True)
        posed = posed_ratio(source)
        return Signal(name, read, posed.whole, posed.form, False)

    @property
    def image(self) -> str:
        """X(z), in its letter."""
        return f"{self.name}(z)"

    @property
    def given(self) -> GivenTransform:
        """The same as the datum of a method."""
        return GivenTransform(
            PosedRatio.of(self.whole, self.form, self.name), self.transform.roc, delays=self.form.delays
        )

    def transforming(self, w: Pen) -> Iterator[Step]:
        """The step to its transform, if it was given in time."""
        if self.is_in_time:
            how = "leggendo i suoi campioni" if self.transform.is_fir else "con la tabella"
            asks = [Question(f"Quanto vale ${self.image}$?", "ratio", self.transform.ratio)]
            text = f"Trasformiamo ${self.name.lower()}(n)$ {how}."
            yield w.step(text, self.image, w(self.transform.ratio), suffix=w(self.transform.roc), asks=asks)


def given(
    source: object, roc: object, transform: Transform, delays: bool | None = None, name: str = "X"
) -> GivenTransform:
    """The problem of someone who wrote `source` and `roc`, which were read as `transform`."""
    X, stated = posed_ratio(source, name), split(source)[1] if roc is None else roc
    said = read_region(stated).word if isinstance(stated, str) and stated else ""
    return GivenTransform(X, transform.roc, said, X.form.delays if delays is None else delays)
