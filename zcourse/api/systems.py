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
from zcourse.notation.reading.doubts import doubt
from zcourse.notation.reading.posed import assumptions, form_of
from zcourse.notation.reading.reader import (
    on_region,
    read_denominator,
    read_equations,
    read_formula,
    read_sequence,
    read_system,
    reads_as_equation,
    split,
)


def transfer_function(equation: EquationsLike | SystemLike, roc: ROCLike = "causale") -> Transform:
    """Return the system function H(z) = Y(z)/X(z) of a difference equation, or of several with inner signals.

    Parameters
    ----------
    equation : EquationsLike or SystemLike
        The equations that tie the output y to the input x: text, a SymPy `Eq` or an `Equation`. Several go in a list,
        or in one text apart by semicolons or lines. An impulse response or H(z) itself is accepted too.
    roc : ROCLike, default "causale"
        A `ROC`, an inequality such as "|z| < 2", a radius inside the ring, or one of "causale", "anticausale" and
        "stabile".

    Returns
    -------
    Transform
        H(z), with its ROC.

    Examples
    --------
    >>> zc.transfer_function("y(n) = 0,5y(n-1) + x(n-1)")
    1/(z - 0,5), |z| > 0,5
    >>> zc.transfer_function("w(n) = x(n) + w(n-1)/2; y(n) = w(n-1)")
    1/(z - 1/2), |z| > 1/2
    """
    text, stated = split(equation)
    if stated and isinstance(roc, str) and roc == "causale":
        roc = stated
    may_be_system = isinstance(text, str | Transform | Sequence) and "y" not in str(text)
    if may_be_system and not reads_as_equation(text, driven=True):
        return read_system(text, roc if isinstance(text, str) else None).posed(form_of(equation))
    H = on_region(read_equations(text, driven=True).system_function(), roc)
    return H.posed(form_of(equation) | assumptions(text, roc, H.roc))


def difference_equation(H: SystemLike) -> Equation:
    """Return the difference equation of a system, written with delays.

    Parameters
    ----------
    H : SystemLike
        H(z), several equations, or the impulse response. The text of one equation is kept as it is written.

    Returns
    -------
    Equation
        The equation that ties y(n) to x(n).

    Examples
    --------
    >>> zc.difference_equation("1/(z - 1/2)")
    y(n) - (1/2) y(n-1) = x(n-1)
    """
    if isinstance(H, str) and reads_as_equation(H) and isinstance(law := read_equations(H), Equation):
        return law.posed(form_of(H))
    return Equation.of(read_formula(H)).posed(form_of(H))


def feedback(G: SystemLike, H: SystemLike = 1, sign: int = -1) -> Transform:
    """Close a causal loop: G/(1 + G·H) with negative feedback, and G/(1 - G·H) with positive.

    Parameters
    ----------
    G : SystemLike
        The forward path: a causal system, by H(z), its equations or its impulse response.
    H : SystemLike, default 1
        The return path, causal too.
    sign : int, default -1
        -1 for negative feedback, 1 for positive.

    Returns
    -------
    Transform
        The system function of the closed loop.

    Raises
    ------
    ZCourseError
        If a path is not causal, or if the loop has no delay and y(n) drops out of its equation.

    Examples
    --------
    >>> zc.feedback("1/(z - 2)", H=2)
    z^-1, |z| > 0
    >>> zc.feedback("1/(2z)", sign=1)
    1/(2(z - 1/2)), |z| > 1/2
    """
    return connections.feedback(read_system(G), read_system(H), as_index(sign, "Il segno")).posed(form_of(G, H))


def output(H: SystemLike, x: SequenceLike) -> Sequence:
    """Return the output of a system at rest: the convolution of its impulse response with the input.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.
    x : SequenceLike
        The input: a `Sequence`, a formula in n, or a list of samples. It may have no beginning, as a sinusoid has none.

    Returns
    -------
    Sequence
        The output y(n), for every n.

    Raises
    ------
    NoTransformError
        If the sum diverges.

    Examples
    --------
    >>> zc.output("y(n) = y(n-1)/2 + x(n)", "u(n)")
    (2 - (1/2)^n) u(n)
    >>> zc.output("z/(z - 1/2)", "(-1)^n")
    (2/3)(-1)^n
    """
    return outputs.output(read_system(H), read_sequence(x)).posed(form_of(H, x))


def steady_state(H: SystemLike, x: SequenceLike) -> Sequence:
    """Return what the output of a stable system tends to, once the transient has died out.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.
    x : SequenceLike
        The input: a `Sequence`, a formula in n, or a list of samples. It may have no beginning, as a sinusoid has none.

    Returns
    -------
    Sequence
        The steady state, as one formula for every n.

    Raises
    ------
    ZCourseError
        If the system is not stable.

    Examples
    --------
    >>> zc.steady_state("1 + z^-1", "3 + cos(π n/2)")
    6 + √2 cos((π/2) n - π/4)
    """
    return outputs.steady_state(read_system(H), read_sequence(x)).posed(form_of(H, x))


def is_marginally_stable(H: SystemLike) -> bool:
    """Tell whether a system is not stable, and yet has a bounded impulse response.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    bool
        Whether the unit circle is an edge of the ROC, and all the poles on it are simple.

    Examples
    --------
    >>> zc.is_marginally_stable("z/(z - 1)"), zc.is_marginally_stable("z/(z - 1)^2")
    (True, False)
    """
    return classes.is_marginally_stable(read_system(H))


def is_allpass(H: SystemLike) -> bool:
    """Tell whether a system is all-pass.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    bool
        Whether |H(e^(jω))| = 1 at every frequency. The test is exact: it uses no grid of frequencies.

    Warns
    -----
    AmbiguityWarning
        If the answer is False, but may be True for special values of a parameter, which `solve_parameter` finds.

    Examples
    --------
    >>> zc.is_allpass("(z^-1 - 0,5)/(1 - 0,5z^-1)"), zc.is_allpass("2z^-1")
    (True, False)
    """
    system = read_system(H)
    holds = classes.is_allpass(system)
    if not holds and parameters.may_be_flat(system.ratio):
        reason = 'Dipende dai parametri: cercali con zc.solve_parameter e la condizione "modulo costante".'
        doubt(ZCourseError(reason), "i parametri come generici")
    return holds


def is_bounded_real(H: SystemLike) -> bool:
    """Tell whether a system is bounded-real.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    bool
        Whether H is causal and stable, has real coefficients, and |H(e^(jω))| ≤ 1. The test is exact: it uses no grid
        of frequencies.

    Examples
    --------
    >>> zc.is_bounded_real("(1 + z^-1)/2"), zc.is_bounded_real("1 + z^-1")
    (True, False)
    """
    return classes.is_bounded_real(read_system(H))


def is_minimum_phase(H: SystemLike) -> bool:
    """Tell whether a system is minimum-phase.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    bool
        Whether H and 1/H are both causal and stable. That excludes pure delays, and zeros on the unit circle.

    Examples
    --------
    >>> zc.is_minimum_phase([2, 1]), zc.is_minimum_phase([1, 2]), zc.is_minimum_phase("z^-1")
    (True, False, False)
    """
    return classes.is_minimum_phase(read_system(H))


def minimum_phase_allpass(H: SystemLike) -> tuple[Transform, Transform]:
    """Factor a causal, stable system as H = H_min·A, where A is all-pass.

    Each zero outside the unit circle is mirrored inside it, and any pure delay goes to A. A zero on the circle stays in
    H_min.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    tuple of Transform
        H_min and A.

    Examples
    --------
    >>> minimum, allpass = zc.minimum_phase_allpass("1 - 2z^-1")
    >>> minimum
    -2 + z^-1, |z| > 0
    >>> allpass
    -(1 - 2z^-1)/(2(1 - (1/2) z^-1)), |z| > 1/2
    """
    minimum, allpass = classes.minimum_phase_allpass(read_system(H))
    form = form_of(H)
    return minimum.posed(form), allpass.posed(form)


def linear_phase(h: SystemLike) -> classes.LinearPhase | None:
    """Classify a real FIR filter with h(n) = ±h(N - n), whose response is e^(jβ)·e^(-jω·delay)·A(ω) with A real.

    Parameters
    ----------
    h : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    LinearPhase or None
        None for any other system. Otherwise it has the `type`, from 1 to 4, the `delay`, `beta`, A(ω) as the SymPy
        formula `expr`, and `amplitude(omega)`, which evaluates it in floating point.

    Examples
    --------
    >>> found = zc.linear_phase([1, 0, -1])
    >>> found.type, found.delay, found.beta, found.expr, float(found.amplitude(0))
    (3, 1, pi/2, 2*sin(omega), 0.0)
    >>> zc.linear_phase([1, 2]) is None
    True
    """
    return classes.linear_phase(read_system(h))


def stability_test(denominator: SystemLike) -> StabilityTest:
    """Run the Schur-Cohn test, which tells whether all the roots lie inside the unit circle without finding them.

    Parameters
    ----------
    denominator : SystemLike
        The coefficients [1, d₁, …] of the powers of z⁻¹, that polynomial, or a whole causal system.

    Returns
    -------
    StabilityTest
        It is true if the system is stable, and has `is_stable`; the `reflections` k_M, k_(M-1), …, up to the first with
        |k| ≥ 1; and the `rows` of coefficients that they were read from.

    Examples
    --------
    >>> test = zc.stability_test([1, 0.5, 0.25])
    >>> test.is_stable, test.reflections, test.rows
    (True, [1/4, 2/5], [[1, 1/2, 1/4], [1, 2/5]])
    """
    return schur_cohn(read_denominator(denominator))


def stable_range(H: SystemLike, parameter: str | sp.Symbol | None = None) -> sp.Set:
    """Find the values of a real parameter for which a causal system is stable.

    Parameters
    ----------
    H : SystemLike
        A causal system, or its denominator as a polynomial or as the coefficients of the powers of z⁻¹. The order is at
        most 8.
    parameter : str or sympy.Symbol, optional
        The letter of the parameter. It may be left out if there is only one.

    Returns
    -------
    sympy.Set
        The open intervals in which every root of the denominator lies inside the unit circle. A lone value at which a
        zero cancels the unstable pole is left out.

    Examples
    --------
    >>> zc.stable_range("z^2 - z + K", "K")
    Interval.open(0, 1)
    """
    denominator = read_denominator(H)
    return parameters.stable_range(denominator, range_letter(H, parameter)).expr


def solve_parameter(H: SystemLike, parameter: str | sp.Symbol, condition: str) -> list[sp.Expr]:
    """Find the values of a real parameter for which a system meets a condition.

    Parameters
    ----------
    H : SystemLike
        The system, with the parameter in it: H(z), its difference equations, or its impulse response.
    parameter : str or sympy.Symbol
        The letter of the parameter.
    condition : str
        One of "|H(π)| = 1", "H(1) = 2", "h(0) = 1", "picco = 1", "modulo costante", "polo in 1/2" and "zero in -1",
        with any numbers. Inequalities on the parameter may follow: "modulo costante, |a| < 1".

    Returns
    -------
    list of sympy.Expr
        The exact values, rising. For a condition on the magnitude, those that make the causal system unstable are left
        out.

    Examples
    --------
    >>> zc.solve_parameter("K/(1 - (1/2)z^-1)", "K", "|H(π)| = 1")
    [-3/2, 3/2]
    """
    ratio = read_formula(H)
    letter = parameters.chosen_letter(list(ratio.coefficients), letter_of(parameter))
    return [exact() for exact in read_demand(condition, letter).solutions(ratio, letter).values()]
