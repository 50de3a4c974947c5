"""The types that the public functions accept. They are written as text, so that SymPy and NumPy stay unloaded."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, TypeAlias

from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.hooks import Displayed
from zcourse.engine.scalars.number import Scalar
from zcourse.engine.scalars.symbolic import sp

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Numbers: TypeAlias = "Scalar | Iterable[Scalar]"
"""A list or an array of constants, or a lone one."""
SequenceLike: TypeAlias = "Sequence | str | sp.Expr | Numbers"
"""A sequence, a formula in n, or the samples from n = 0 on."""
EquationsLike: TypeAlias = "Equation | str | sp.Eq | list[str | sp.Eq] | tuple[str | sp.Eq, ...]"
"""One difference equation, or several: in a list, or in one text apart by semicolons or lines."""
TransformLike: TypeAlias = "Transform | Equation | str | sp.Expr | sp.Eq | Scalar"
"""A transform, a formula in z, or difference equations, which stand for their H(z)."""
SystemLike: TypeAlias = "TransformLike | SequenceLike"
"""A system, by its H(z), its equations or its impulse response."""
ROCLike: TypeAlias = "ROC | str | sp.Basic | float"
"""A ROC, an inequality in |z|, a radius inside the ring, or one of "causale", "anticausale" and "stabile"."""
InitialValues: TypeAlias = "Numbers | Mapping[int, Scalar] | Mapping[str, InitialValues]"
"""Text such as "y(-1) = 1", a list from y(0) on, {index: value}, or {name of an unknown: any of those}."""
Frequencies: TypeAlias = "ArrayLike | str | sp.Expr"
"""Numbers, in radians a sample; text, for an exact frequency; or a letter, for a formula."""
Printable: TypeAlias = "Displayed | Numbers | Mapping[sp.Expr, int] | Iterable[Printable]"
"""A value of the package, a number, words, roots with their multiplicities, or a list of these."""
