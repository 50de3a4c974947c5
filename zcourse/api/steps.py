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
    r"""Work out the Z-transform of a sequence step by step, as `ztransform` finds it.

    Parameters
    ----------
    x : SequenceLike
        A `Sequence`, a formula in n (text or SymPy), or a list of the samples from n = 0 on.
    unilateral : bool, default False
        Whether to sum over n ≥ 0 only.
    method : str, optional
        "definition", "table", "properties" or "repetition". By default the shortest usual one is used. One that does
        not apply is refused, with the names of those that do.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> steps = zc.ztransform_steps("(1/2)^n u(n)", method="definition")
    >>> print(steps[0].text)
    Scriviamo la serie della definizione: è geometrica, di ragione $\frac{1}{2}\, z^{-1}$.
    """
    problem = forward_transform.Forward(posed_sequence(x), unilateral not in (False, None))
    return solved(forward_transform.METHODS, problem, method)


def inverse_steps(
    X: TransformLike, roc: ROCLike | None = None, convention: str | None = None, method: str | None = None
) -> Steps:
    """Work out the inverse transform step by step, for up to 24 poles.

    Parameters
    ----------
    X : TransformLike
        A `Transform`, a formula in z (text or SymPy), or difference equations, which stand for their H(z).
    roc : ROCLike, optional
        A `ROC`, an inequality such as "1/2 < |z| < 2", a radius inside the ring, or one of "causale", "anticausale" and
        "stabile". It may be left out if X carries its own, or if only one is possible.
    convention : str, optional
        "z" or "z^-1": the powers of the partial fractions. By default, those that X is written in.
    method : str, optional
        "coefficients", "table", "residues", "division", "fractions", "other_convention" or "blocks". By default the
        shortest usual one is used. One that does not apply is refused, with the names of those that do.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> steps = zc.inverse_steps("z/((z-1)(z-3))", roc=2)
    >>> steps.method, steps[1].text
    ('fractions', 'Per $A$ copriamo il fattore $(z - 1)$ e poniamo $z = 1$.')
    >>> steps.methods["residues"]
    'formula di inversione e residui (lezione 8)'
    """
    return solved(inversion.METHODS, problems.given(X, roc, read_transform(X, roc), _delays(convention)), method)


def long_division_steps(
    X: TransformLike, roc: ROCLike | None = None, terms: int = 5, method: str | None = None
) -> Steps:
    r"""Work out the first samples of a one-sided sequence by long division, step by step.

    Parameters
    ----------
    X : TransformLike
        A `Transform`, a formula in z (text or SymPy), or difference equations, which stand for their H(z).
    roc : ROCLike, optional
        A `ROC`, an inequality such as "1/2 < |z| < 2", a radius inside the ring, or one of "causale", "anticausale" and
        "stabile". It may be left out if X carries its own, or if only one is possible.
    terms : int, default 5
        How many samples to find, from 1 to 60.
    method : str, optional
        "division", which is the only one.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> steps = zc.long_division_steps("z/(z - 1/2)", "causale", terms=3)
    >>> print(steps[0].text)
    La sequenza è causale, quindi la ROC è esterna al polo più lontano dall'origine. Il polo ha modulo $\frac{1}{2}$.
    """
    only = division.first(as_index(terms, "Il numero di termini"))
    return solved([only], problems.given(X, roc, read_transform(X, roc)), method)


def convolve_steps(x: SequenceLike, y: SequenceLike, length: int | None = None, method: str | None = None) -> Steps:
    """Work out the convolution of two sequences step by step.

    Parameters
    ----------
    x, y : SequenceLike
        A `Sequence`, a formula in n (text or SymPy), or a list of the samples from n = 0 on.
    length : int, optional
        The number of points of a circular convolution. By default the convolution is linear.
    method : str, optional
        "columns", "cases" or "product". By default the shortest usual one is used. One that does not apply is refused,
        with the names of those that do.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> steps = zc.convolve_steps([1, 2], [1, 1])
    >>> steps.method, sorted(steps.methods)
    ('columns', ['columns', 'product'])
    """
    if length is None:
        sequences.convolve(x, y)  # For its refusals.
    else:
        sequences.circular_convolve(x, y, length)
        length = as_index(length)
    problem = convolution.Convolution(posed_sequence(x), posed_sequence(y, "h"), length)
    return solved(convolution.METHODS, problem, method)


def correlate_steps(x: SequenceLike, y: SequenceLike | None = None) -> Steps:
    r"""Work out the correlation Σ x(k)·y*(k - n) step by step.

    Parameters
    ----------
    x : SequenceLike
        A `Sequence`, a formula in n (text or SymPy), or a list of the samples from n = 0 on.
    y : SequenceLike, optional
        The second sequence. By default it is x, which gives the autocorrelation.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.correlate_steps([1, 2], [1, 1])[0].text)
    La correlazione $r(n) = \sum_k x(k)\, v(k-n)$ è la convoluzione di $x(n)$ con la sequenza ribaltata $v(-n)$, che
    chiamiamo $g(n)$.
    """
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
    """Solve a difference equation, or several coupled ones, step by step with the unilateral transform.

    Parameters
    ----------
    equation : EquationsLike
        A linear difference equation with constant coefficients: text, a SymPy `Eq` or an `Equation`. Up to eight go in
        a list, or in one text apart by semicolons or lines.
    x : SequenceLike, optional
        The input x(n), if the equation has one: a `Sequence`, a formula in n, or a list of samples.
    initial : InitialValues, optional
        A mapping {index: value}, a list from y(0) on, text such as "y(-1) = 1", or "generale"; see `solve`. By default
        the system starts at rest.
    convention : str, default "z"
        "z" or "z^-1": the powers of the partial fractions.
    method : str, optional
        "total", "free_and_forced", "transient_and_steady" or "general". By default the shortest usual one is used. One
        that does not apply is refused, with the names of those that do.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> steps = zc.solve_steps("y(n) - y(n-1)/2 = x(n)", "u(n)", {-1: 1}, method="free_and_forced")
    >>> print(steps[0].text)
    Regola del ritardo: ... Trasformiamo l'equazione.
    """
    y = sequences.solve(equation, x, initial)
    if isinstance(y, Solutions):
        return solved(networks.COUPLED, (y, form_of(y)), method)
    with_regime = difference_equations.WITH_REGIME
    methods = [with_regime] if method == with_regime.name else difference_equations.methods_for(y)
    return solved(methods, difference_equations.Recurrence(y, form_of(y), uses_delays(convention)), method)


def transfer_function_steps(equation: EquationsLike, roc: ROCLike = "causale") -> Steps:
    r"""Work out H(z) from a difference equation, or from several with inner signals, step by step.

    Parameters
    ----------
    equation : EquationsLike
        A linear difference equation with constant coefficients: text, a SymPy `Eq` or an `Equation`. Up to eight go in
        a list, or in one text apart by semicolons or lines.
    roc : ROCLike, default "causale"
        A `ROC`, an inequality such as "|z| < 2", a radius inside the ring, or one of "causale", "anticausale" and
        "stabile".

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.transfer_function_steps("y(n) = y(n-1)/2 + x(n)")[0].formula)
    \left(1 - \frac{1}{2}\, z^{-1}\right)\, Y(z) = X(z)
    """
    law = read_equations(equation, driven=True)
    data = form_of(equation), on_region(law.system_function(), roc).roc, read_region(roc).word
    if isinstance(law, Network):
        return solved(networks.TRANSFER, (law, *data))
    return solved(system_function.TRANSFER, (law, *data))


def quotient_steps(Y: SystemLike, X: SystemLike, roc: ROCLike | None = None) -> Steps:
    r"""Work out H(z) = Y(z)/X(z) from an output and its input, step by step.

    Parameters
    ----------
    Y, X : SystemLike
        The dividend and the divisor, each a transform or a sequence. A formula in z with no ROC is causal.
    roc : ROCLike, optional
        The ring of the quotient, where several fit: a `ROC`, an inequality, a radius inside it, or one of "causale",
        "anticausale" and "stabile".

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.quotient_steps("(1/2)^n u(n)", "u(n)")[0].formula)
    X(z) = \frac{z}{z - 1}, \qquad |z| > 1
    """
    problem = interconnections.UnknownFactor(Signal.of(Y, "Y"), Signal.of(X, "X"), transforms.quotient(Y, X, roc), "H")
    return solved(interconnections.QUOTIENT, problem)


def feedback_steps(G: SystemLike, H: SystemLike = 1, sign: int = -1) -> Steps:
    r"""Work out the system function of a closed loop step by step. The steps call the return path F.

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
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.feedback_steps("1/(z - 2)", H=2)[0].text)
    Dal sommatore esce $E(z) = X(z) - F(z)\, Y(z)$, e $Y(z) = G(z)\, E(z)$. Sostituiamo $E(z)$ e raccogliamo $Y(z)$.
    """
    systems.feedback(G, H, sign)  # For its refusals.
    how = "feedback" if as_index(sign) < 0 else "positive_feedback"
    return solved(interconnections.CONNECTION, interconnections.Connection(how, Signal.of(G, "G"), Signal.of(H, "F")))


def output_steps(H: SystemLike, x: SequenceLike) -> Steps:
    """Work out the output of a system at rest, step by step.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.
    x : SequenceLike
        The input: a `Sequence`, a formula in n, or a list of samples. It may have no beginning, as a sinusoid has none.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> zc.output_steps("z/(z - 1/2)", "u(n)").method
    'product'
    """
    systems.output(H, x)  # For its refusals.
    return solved(system_outputs.OUTPUT, system_outputs.Driven(Signal.of(H, "H"), posed_sequence(x)))


def steady_state_steps(H: SystemLike, x: SequenceLike) -> Steps:
    """Work out the steady state of a stable system, step by step.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.
    x : SequenceLike
        The input: a `Sequence`, a formula in n, or a list of samples. It may have no beginning, as a sinusoid has none.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.steady_state_steps("1 + z^-1", "cos(π n/2)")[0].text)
    La ROC $|z| > 0$ contiene la circonferenza unitaria: il sistema è stabile, e il transitorio si estingue.
    """
    return solved(system_outputs.STEADY, system_outputs.Driven(Signal.of(H, "H"), posed_sequence(x)))


def frequency_steps(H: SystemLike) -> Steps:
    r"""Work out the frequency response, the magnitude, the phase and the group delay, as formulas in ω.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.frequency_steps("1/(1 - (1/2)z^-1)")[0].text)
    La ROC $|z| > \frac{1}{2}$ contiene la circonferenza unitaria: scriviamo la funzione in potenze di $z^{-1}$ e
    poniamo $z = e^{j\omega}$.
    """
    return solved(spectrum_formulas.formulas(("magnitude", "phase", "delay")), Signal.of(H, "H").given)


def cutoff_steps(H: SystemLike) -> Steps:
    """Work out the peak gain and the -3 dB frequencies of a stable system with real coefficients.

    Parameters
    ----------
    H : SystemLike
        The system: H(z), its difference equations, or its impulse response. H(z) is causal unless it carries a ROC, as
        a `Transform` and the text "z/(z-2), |z|<2" do.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.cutoff_steps("1 + z^-1")[0].text)
    Sulla circonferenza unitaria moltiplichiamo numeratore e denominatore per i loro coniugati. ...
    """
    return solved(spectrum_formulas.CUTOFF, Signal.of(H, "H").given)


def stability_steps(denominator: SystemLike) -> Steps:
    """Work through the Schur-Cohn test, with its table.

    Parameters
    ----------
    denominator : SystemLike
        The coefficients [1, d₁, …] of the powers of z⁻¹, that polynomial, or a whole causal system.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.stability_steps([1, 0.5, 0.25])[-1].text)
    Ogni $k$, l'ultimo numero di ciascuna riga, ha modulo minore di $1$: il sistema **è stabile**...
    """
    return Steps(schur.steps(Pen(form_of(denominator)), read_denominator(denominator)), "schur")


def stable_range_steps(H: SystemLike, parameter: str | sp.Symbol | None = None) -> Steps:
    """Work out the values of a real parameter for which a causal system is stable.

    Parameters
    ----------
    H : SystemLike
        A causal system, or its denominator as a polynomial or as the coefficients of the powers of z⁻¹. The order is at
        most 8.
    parameter : str or sympy.Symbol, optional
        The letter of the parameter. It may be left out if there is only one.

    Returns
    -------
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.stable_range_steps("z^2 - z + K")[-1].formula)
    0 < K < 1
    """
    return solved(
        parameter_values.RANGE, parameter_values.Range(read_denominator(H), range_letter(H, parameter), form_of(H))
    )


def solve_parameter_steps(H: SystemLike, parameter: str | sp.Symbol, condition: str) -> Steps:
    r"""Work out the values of a real parameter for which a system meets a condition.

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
    Steps
        The steps, which a notebook shows whole.

    Examples
    --------
    >>> print(zc.solve_parameter_steps("K/(1 - (1/2)z^-1)", "K", "H(1) = 1")[-1].formula)
    K = \frac{1}{2}
    """
    given = Signal.of(H, "H").given
    letter = parameters.chosen_letter(list(given.X.ratio.coefficients), letter_of(parameter))
    return solved(parameter_values.DEMAND, (given, letter, read_demand(condition, letter)))


def show(lines: Mapping[str, Printable] | Printable, convention: str | None = None) -> Shown:
    """Display labelled results, one a line.

    Parameters
    ----------
    lines : mapping of str to Printable
        Each label with its value: a value of the package, a number, a list, or roots with their multiplicities. A label
        such as X(z) is set as a formula, and any other as words. A lone value is shown with no label.
    convention : str, optional
        "z" or "z^-1": the powers in which a transform is written. By default, those of its problem.

    Returns
    -------
    Shown
        It shows as LaTeX in a notebook, and as text elsewhere. The unwieldy numbers of a decimal problem are cut to
        four digits, and marked with ≈.

    Examples
    --------
    >>> H = zc.from_zpk([-1], [0.9])
    >>> zc.show({"H(z)": H, "poli": H.poles}, convention="z^-1")
    H(z) = (1 + z^-1)/(1 - 0,9 z^-1), |z| > 0,9
    poli: 0,9
    """
    return Shown(tuple(lines.items()) if isinstance(lines, Mapping) else (("", lines),), _delays(convention))


def latex(value: Printable, convention: str | None = None) -> str:
    r"""Return the LaTeX of a value.

    Parameters
    ----------
    value : Printable
        A value of the package, a number, a SymPy expression, or a list of these.
    convention : str, optional
        "z" or "z^-1": the powers in which a transform is written. By default, those of its problem.

    Returns
    -------
    str
        The formula without delimiters, and with nothing rounded that has an exact form.

    Examples
    --------
    >>> print(zc.latex(zc.sequence("(1/2)^n u(n)")))
    \left(\frac{1}{2}\right)^{n}\, u(n)
    """
    return written(LATEX, value, _delays(convention))
