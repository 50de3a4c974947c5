"""The output and the steady state of a system, even for an input that has no transform."""

from __future__ import annotations

import math

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.operations import convolution, decays
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, ZERO
from zcourse.engine.scalars.poly import Poly
from zcourse.errors import NoTransformError, ZCourseError


def everlasting_modes(x: Sequence) -> Modes:
    """The modes that both tails of `x` have, and that so hold for every n."""
    return Modes((base, poly) for base, poly in x.right.terms.items() if x.left.terms.get(base) == poly)


def response_to_modes(system: Transform, modes: Modes) -> Modes:
    """The response to terms that hold for every n: pⁿ gives H(p)·pⁿ, and each factor n is a z·d/dz of that."""
    terms = []
    for base, poly in modes.terms.items():
        if not system.roc.may_hold(base):
            raise NoTransformError(
                f"L'uscita non esiste: l'ingresso contiene per ogni n le potenze di {base}, che è fuori dalla ROC "
                f"({system.roc}). Se l'ingresso comincia in n = 0, moltiplicalo per u(n)."
            )
        slopes = [system.ratio]
        for _ in range(poly.degree):
            slopes.append(slopes[-1].derivative() * Ratio.monomial(1))
        powers = (
            sum((poly[k + i] * slopes[i](base) * math.comb(k + i, i) for i in range(poly.degree + 1 - k)), ZERO)
            for k in range(poly.degree + 1)
        )
        terms.append((base, Poly(powers)))
    return Modes(terms)


def lasting_modes(system: Transform, x: Sequence) -> Modes:
    """The modes of the input that do not die out as n → ∞. Refused unless the system is stable."""
    if not system.roc.may_hold(ONE):
        raise ZCourseError(f"Non c'è un regime: il sistema non è stabile, perché la sua ROC è {system.roc}.")
    return Modes(term for term in x.right.terms.items() if not decays(term[0]))


def steady_state(system: Transform, x: Sequence) -> Sequence:
    """What the output tends to, as one formula for every n."""
    return Sequence.everywhere(response_to_modes(system, lasting_modes(system, x)))


def output(system: Transform, x: Sequence) -> Sequence:
    """The convolution of the impulse response with `x`."""
    endless = everlasting_modes(x)
    rest = x - Sequence.everywhere(endless) if endless else x
    try:
        y = invert(system * forward(rest))
    except NoTransformError:
        y = convolution(invert(system), rest)
    return y + Sequence.everywhere(response_to_modes(system, endless)) if endless else y
