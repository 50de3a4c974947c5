"""The worked solution of each problem, and the display of results."""

from __future__ import annotations

from collections.abc import Mapping

from zcourse.api import sequences, systems, transforms
from zcourse.api.arguments import (
    EquationsLike,
    InitialValues,
    Printable,
    ROCLike,
    SequenceLike,
    SystemLike,
    TransformLike,
)
from zcourse.engine.algebra.expansion import uses_delays
from zcourse.engine.algebra.network import Network, Solutions
from zcourse.engine.scalars.number import as_index
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems import parameters
from zcourse.notation.reading.demands import letter_of, range_letter, read_demand
from zcourse.notation.reading.posed import form_of, posed_sequence
from zcourse.notation.reading.reader import on_region, read_denominator, read_equations, read_region, read_transform
from zcourse.notation.step import Steps
from zcourse.notation.writing.style import LATEX
from zcourse.notation.writing.writer import Shown, written
from zcourse.steps import (
    convolution,
    difference_equations,
    division,
    forward_transform,
    interconnections,
    inversion,
    networks,
    parameter_values,
    problems,
    schur,
    spectrum_formulas,
    system_function,
    system_outputs,
)
from zcourse.steps.choice import solved
from zcourse.steps.pen import Pen
from zcourse.steps.problems import Signal


def _delays(convention: str | None) -> bool | None:
    return None if convention is None else uses_delays(convention)


def ztransform_steps(x: SequenceLike, unilateral: bool = False, method: str | None = None) -> Steps:
    """The worked forward transform."""
    problem = forward_transform.Forward(posed_sequence(x), unilateral not in (False, None))
    return solved(forward_transform.METHODS, problem, method)


def inverse_steps(
    X: TransformLike, roc: ROCLike | None = None, convention: str | None = None, method: str | None = None
) -> Steps:
    """The worked inversion. Partial fractions are in the convention that X is written in, unless one is named."""
    return solved(inversion.METHODS, problems.given(X, roc, read_transform(X, roc), _delays(convention)), method)


def long_division_steps(
    X: TransformLike, roc: ROCLike | None = None, terms: int = 5, method: str | None = None
) -> Steps:
    """The worked long division."""
    only = division.first(as_index(terms, "Il numero di termini"))
    return solved([only], problems.given(X, roc, read_transform(X, roc)), method)


def convolve_steps(x: SequenceLike, y: SequenceLike, length: int | None = None, method: str | None = None) -> Steps:
    """The worked convolution; circular, if a length is given."""
    if length is None:
        sequences.convolve(x, y)  # For its refusals.
    else:
        sequences.circular_convolve(x, y, length)
        length = as_index(length)
    problem = convolution.Convolution(posed_sequence(x), posed_sequence(y, "h"), length)
    return solved(convolution.METHODS, problem, method)


def correlate_steps(x: SequenceLike, y: SequenceLike | None = None) -> Steps:
    """The worked correlation."""
    sequences.correlate(x, y)  # For its refusals.
    return solved(
        convolution.CORRELATION, (posed_sequence(x), posed_sequence(x) if y is None else posed_sequence(y, "v"))
    )


def solve_steps(
    equation: EquationsLike,
    x: SequenceLike | None = None,
    initial: InitialValues | None = None,
    convention: str = "z",
    method: str | None = None,
) -> Steps:
    """The worked solution of a difference equation, or of several."""
    y = sequences.solve(equation, x, initial)
    if isinstance(y, Solutions):
        return solved(networks.COUPLED, (y, form_of(y)), method)
    with_regime = difference_equations.WITH_REGIME
    methods = [with_regime] if method == with_regime.name else difference_equations.methods_for(y)
    return solved(methods, difference_equations.Recurrence(y, form_of(y), uses_delays(convention)), method)


def transfer_function_steps(equation: EquationsLike, roc: ROCLike = "causale") -> Steps:
    """From one equation, or several, to H(z)."""
    law = read_equations(equation, driven=True)
    data = form_of(equation), on_region(law.system_function(), roc).roc, read_region(roc).word
    if isinstance(law, Network):
        return solved(networks.TRANSFER, (law, *data))
    return solved(system_function.TRANSFER, (law, *data))


def quotient_steps(Y: SystemLike, X: SystemLike, roc: ROCLike | None = None) -> Steps:
    """From an output and its input to H(z)."""
    problem = interconnections.UnknownFactor(Signal.of(Y, "Y"), Signal.of(X, "X"), transforms.quotient(Y, X, roc), "H")
    return solved(interconnections.QUOTIENT, problem)


def feedback_steps(G: SystemLike, H: SystemLike = 1, sign: int = -1) -> Steps:
    """The worked closed loop, whose return path is called F."""
    systems.feedback(G, H, sign)  # For its refusals.
    how = "feedback" if as_index(sign) < 0 else "positive_feedback"
    return solved(interconnections.CONNECTION, interconnections.Connection(how, Signal.of(G, "G"), Signal.of(H, "F")))


def output_steps(H: SystemLike, x: SequenceLike) -> Steps:
    """The worked output."""
    systems.output(H, x)  # For its refusals.
    return solved(system_outputs.OUTPUT, system_outputs.Driven(Signal.of(H, "H"), posed_sequence(x)))


def steady_state_steps(H: SystemLike, x: SequenceLike) -> Steps:
    """The worked steady state."""
    return solved(system_outputs.STEADY, system_outputs.Driven(Signal.of(H, "H"), posed_sequence(x)))


def frequency_steps(H: SystemLike) -> Steps:
    """Response, magnitude, phase and group delay, as formulas in ω."""
    return solved(spectrum_formulas.formulas(("magnitude", "phase", "delay")), Signal.of(H, "H").given)


def cutoff_steps(H: SystemLike) -> Steps:
    """The worked peak gain and -3 dB frequencies."""
    return solved(spectrum_formulas.CUTOFF, Signal.of(H, "H").given)


def stability_steps(denominator: SystemLike) -> Steps:
    """The Schur-Cohn test, with its table."""
    return Steps(schur.steps(Pen(form_of(denominator)), read_denominator(denominator)), "schur")


def stable_range_steps(H: SystemLike, parameter: str | sp.Symbol | None = None) -> Steps:
    """The worked range of a parameter."""
    return solved(
        parameter_values.RANGE, parameter_values.Range(read_denominator(H), range_letter(H, parameter), form_of(H))
    )


def solve_parameter_steps(H: SystemLike, parameter: str | sp.Symbol, condition: str) -> Steps:
    """The worked value of a parameter."""
    given = Signal.of(H, "H").given
    letter = parameters.chosen_letter(list(given.X.ratio.coefficients), letter_of(parameter))
    return solved(parameter_values.DEMAND, (given, letter, read_demand(condition, letter)))


def show(lines: Mapping[str, Printable] | Printable, convention: str | None = None) -> Shown:
    """Labelled results for a notebook, one a line: show({"X(z)": X, "poli": X.poles})."""
    return Shown(tuple(lines.items()) if isinstance(lines, Mapping) else (("", lines),), _delays(convention))


def latex(value: Printable, convention: str | None = None) -> str:
    """The LaTeX of a value, without delimiters and with nothing rounded that has an exact form."""
    return written(LATEX, value, _delays(convention))
