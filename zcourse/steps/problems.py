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
from zcourse.notation.step import Step
from zcourse.notation.writing.form import Form
from zcourse.steps.guided_questions import how_much
from zcourse.steps.pen import Pen, lower_first


@dataclass(frozen=True)
class GivenTransform:
    """A function of z, as it was posed, with its ROC. It is the problem of most methods."""

    X: PosedRatio
    roc: ROC
    roc_word: str = ""
    """The word that chose the ROC, if one did: "outermost", "innermost" or "stable"."""
    delays: bool = False
    """Whether partial fractions are to be in powers of z⁻¹."""
    is_nested: bool = False
    """Whether it is part of another solution, which has already chosen the ROC and will check the result."""
    used_letters: str = ""
    """The letters that the enclosing solution has used, and that cannot name a coefficient."""

    @cached_property
    def w(self) -> Pen:
        """The pen for this problem."""
        return Pen(self.X.form)

    @cached_property
    def transform(self) -> Transform:
        """The function on its ROC, as the engine's value."""
        return Transform(self.X.ratio, self.roc)

    @cached_property
    def x(self) -> Sequence:
        """The inverse transform."""
        return invert(self.transform)

    @property
    def image(self) -> str:
        """The name of the transform, such as "X(z)"."""
        return f"{self.X.name}(z)"

    @property
    def name(self) -> str:
        """The letter of the sequence, such as "x"."""
        return lower_first(self.X.name)


@dataclass(frozen=True)
class Signal:
    """A signal or a system, given either as a transform or as a sequence."""

    name: str
    """The letter of its transform."""
    transform: Transform
    whole: Factored
    form: Form
    is_in_time: bool

    @staticmethod
    def of(source: object, name: str, roc: object = None) -> Signal:
        """Read a sequence, equations, or a function of z, which is causal unless it has a ROC."""
        read = read_either(source, roc)
        if isinstance(read, Sequence):
            X = forward(read)
            return Signal(name, X, Factored.of(X.ratio), form_of(source), True)
        posed = posed_ratio(source)
        return Signal(name, read, posed.whole, posed.form, False)

    @property
    def image(self) -> str:
        """The name of its transform, such as "H(z)"."""
        return f"{self.name}(z)"

    @property
    def given(self) -> GivenTransform:
        """Its transform, as the problem that most methods take."""
        return GivenTransform(
            PosedRatio.of(self.whole, self.form, self.name), self.transform.roc, delays=self.form.delays
        )

    def transform_steps(self, w: Pen) -> Iterator[Step]:
        """Yield the step that finds its transform, if it was given as a sequence."""
        if self.is_in_time:
            how = "leggendo i suoi campioni" if self.transform.is_fir else "con la tabella"
            text, asks = f"Trasformiamo ${self.name.lower()}(n)$ {how}.", how_much(self.image, self.transform.ratio)
            yield w.step(text, self.image, w(self.transform.ratio), suffix=w(self.transform.roc), asks=asks)


def given(
    source: object, roc: object, transform: Transform, delays: bool | None = None, name: str = "X"
) -> GivenTransform:
    """Make the problem from what was written, `source` and `roc`, and from `transform`, which they were read as."""
    X = posed_ratio(source, name)
    stated = split(source)[1] if roc is None else roc
    roc_word = read_region(stated).word if isinstance(stated, str) and stated else ""
    return GivenTransform(X, transform.roc, roc_word, X.form.delays if delays is None else delays)
