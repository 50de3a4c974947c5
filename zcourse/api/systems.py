"""Systems: their equations, their connections, their outputs, their classes and their parameters."""

from __future__ import annotations

from zcourse.api.arguments import (
    EquationsLike,
    ROCLike,
    SequenceLike,
    SystemLike,
)
from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import as_index
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems import classes, connections, outputs, parameters
from zcourse.engine.systems.stability import StabilityTest, schur_cohn
from zcourse.errors import ZCourseError
from zcourse.notation.reading.demands import letter_of, range_letter, read_demand
from zcourse.notation.reading.posed import assumptions, form_of
from zcourse.notation.reading.reader import (
    is_equation,
    on_region,
    read_denominator,
    read_equations,
    read_formula,
    read_sequence,
    read_system,
    split,
)


def transfer_function(equation: EquationsLike | SystemLike, roc: ROCLike = "causale") -> Transform:
    """H(z) = Y(z)/X(z) of a difference equation, or of several with inner signals."""
    text, stated = split(equation)
    if stated and isinstance(roc, str) and roc == "causale":
        roc = stated
    if isinstance(text, str | Transform | Sequence) and not is_equation(text) and "y" not in str(text):
        return read_system(text, roc if isinstance(text, str) else None).posed(form_of(equation))
    H = on_region(read_equations(text, driven=True).system_function(), roc)
    return H.posed(form_of(equation) | assumptions(text, roc, H.roc))


def difference_equation(H: SystemLike) -> Equation:
    """The difference equation, in delay form, of a system; one equation is read as it is."""
    if isinstance(H, str) and is_equation(H) and isinstance(law := read_equations(H), Equation):
        return law.posed(form_of(H))
    return Equation.of(read_formula(H)).posed(form_of(H))


def feedback(G: SystemLike, H: SystemLike = 1, sign: int = -1) -> Transform:
    """G/(1 + G·H), the causal loop with negative feedback; with `sign` 1, positive."""
    return connections.feedback(read_system(G), read_system(H), as_index(sign, "Il segno")).posed(form_of(G, H))


def output(H: SystemLike, x: SequenceLike) -> Sequence:
    """h * x, for a system at rest; the input may be a sinusoid that has no beginning."""
    return outputs.output(read_system(H), read_sequence(x)).posed(form_of(H, x))


def steady_state(H: SystemLike, x: SequenceLike) -> Sequence:
    """What the output of a stable system tends to, as one formula for every n."""
    return outputs.steady_state(read_system(H), read_sequence(x)).posed(form_of(H, x))


def is_marginally_stable(H: SystemLike) -> bool:
    """Whether H is not stable and yet its impulse response is bounded."""
    return classes.is_marginally_stable(read_system(H))


def is_allpass(H: SystemLike) -> bool:
    """Whether |H(e^(jω))| = 1 at every frequency."""
    system = read_system(H)
    holds = classes.is_allpass(system)
    if not holds and parameters.may_be_flat(system.ratio):
        raise ZCourseError('Dipende dai parametri: cercali con zc.solve_parameter e la condizione "modulo costante".')
    return holds


def is_bounded_real(H: SystemLike) -> bool:
    """Whether H is causal and stable, has real coefficients, and |H(e^(jω))| ≤ 1."""
    return classes.is_bounded_real(read_system(H))


def is_minimum_phase(H: SystemLike) -> bool:
    """Whether H and 1/H are both causal and stable."""
    return classes.is_minimum_phase(read_system(H))


def minimum_phase_allpass(H: SystemLike) -> tuple[Transform, Transform]:
    """(H_min, A) such that H = H_min·A, with A all-pass."""
    minimum, allpass = classes.minimum_phase_allpass(read_system(H))
    form = form_of(H)
    return minimum.posed(form), allpass.posed(form)


def linear_phase(h: SystemLike) -> classes.LinearPhase | None:
    """The type, delay and amplitude of a linear-phase FIR filter; None for any other system."""
    return classes.linear_phase(read_system(h))


def stability_test(denominator: SystemLike) -> StabilityTest:
    """The Schur-Cohn test, on the coefficients [1, d₁, …] of powers of z⁻¹, that polynomial, or a whole system."""
    return schur_cohn(read_denominator(denominator))


def stable_range(H: SystemLike, parameter: str | sp.Symbol | None = None) -> sp.Set:
    """The values of a parameter for which a causal system, or a denominator, has every root inside the unit circle."""
    denominator = read_denominator(H)
    return parameters.stable_range(denominator, range_letter(H, parameter)).expr


def solve_parameter(H: SystemLike, parameter: str | sp.Symbol, condition: str) -> list[sp.Expr]:
    """The real values of a parameter that meet a condition such as "|H(π)| = 1" or "modulo costante", rising."""
    ratio = read_formula(H)
    letter = parameters.chosen_letter(list(ratio.coefficients), letter_of(parameter))
    return [exact() for exact in read_demand(condition, letter).solutions(ratio, letter).values()]
