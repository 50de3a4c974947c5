"""Linear difference equations with constant coefficients."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.hooks import Displayed
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.poly import Poly
from zcourse.errors import ZCourseError


def shift_operator(coefficients: Mapping[int, Number]) -> Ratio:
    """Σ c_k·z^k."""
    return sum((Ratio.monomial(k, c) for k, c in coefficients.items()), Ratio(Poly()))


@dataclass(frozen=True, eq=False, repr=False)
class Equation(Displayed):
    """A linear difference equation with constant coefficients, as `zcourse.difference_equation` gives it.

    It is accepted wherever an equation or a system is. Two are equal if they differ only by a factor and a shift of n.

    Notes
    -----
    The engine holds it as Σ outputs[k]·y(n + k) = Σ inputs[k]·x(n + k) + forcing(n), where y is named `unknown` and x
    is named `source`.

    Examples
    --------
    >>> equation = zc.difference_equation("z/(z - 1/2)")
    >>> equation
    y(n) - (1/2) y(n-1) = x(n)
    >>> equation == zc.difference_equation("2y(n+1) - y(n) = 2x(n+1)")
    True
    >>> zc.solve(equation, x="δ(n)")[0:3]
    [1, 1/2, 1/4]
    """

    outputs: Mapping[int, Number]
    inputs: Mapping[int, Number]
    forcing: Sequence = field(default_factory=lambda: Sequence({}))
    unknown: str = "y"
    source: str = "x"

    @staticmethod
    def of(ratio: Ratio) -> Equation:
        """The delay form whose system function is `ratio`."""
        b, a, delay = ratio.delays()
        outputs = {-k: c for k, c in enumerate(a.coefficients) if c}
        return Equation(outputs, {-k - delay: c for k, c in enumerate(b.coefficients) if c})

    @property
    def order(self) -> int:
        """How many initial values it needs."""
        return max(self.outputs) - min(self.outputs)

    @property
    def characteristic(self) -> Ratio:
        """Σ outputs[k]·z^k, whose zeros are the modes of the equation."""
        return shift_operator(self.outputs)

    def system_function(self) -> Ratio:
        """Y(z)/X(z), at rest."""
        if self.forcing or not self.inputs:
            raise ZCourseError(
                f"Per avere H(z) l'equazione deve legare {self.unknown}(n) a "
                "un ingresso x(n), senza altri termini noti."
            )
        return shift_operator(self.inputs) / shift_operator(self.outputs)

    def advanced(self, k: int) -> Equation:
        """Return the equation written with n + k in place of n."""
        outputs, inputs = ({shift + k: c for shift, c in side.items()} for side in (self.outputs, self.inputs))
        return Equation(outputs, inputs, self.forcing.shifted(-k), self.unknown, self.source)

    def _key(self) -> tuple[object, ...]:
        form = self.advanced(-max(self.outputs))
        scale = form.outputs[0].reciprocal()
        sides = (frozenset((k, c * scale) for k, c in side.items()) for side in (form.outputs, form.inputs))
        return *sides, form.forcing * scale

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Equation) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())
