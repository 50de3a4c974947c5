"""Lesson 14: difference equations."""

from __future__ import annotations

import math
from dataclasses import replace

from zcourse.engine.algebra.expansion import uses_delays
from zcourse.engine.algebra.recurrence import Solution
from zcourse.engine.algebra.sequence import Sequence
from zcourse.errors import ZCourseError
from zcourse.notation.reading.posed import form_of
from zcourse.notation.reading.reader import read_equation
from zcourse.notation.reading.recurrences import read_solution
from zcourse.steps.choice import solved
from zcourse.steps.difference_equations import METHODS, Recurrence
from zcourse.widgets.captions import about, measured, stated
from zcourse.widgets.controls import Button, Choice, Formula, Slider
from zcourse.widgets.marks import Panel
from zcourse.widgets.panels import limits, stem_panel
from zcourse.widgets.scene import Scene

_SHOWN = range(13)
_MONTHS = 60
_EXAMPLES = {
    "Ordine 1": {"equation": "y(n) - 0,5y(n-1) = x(n)", "x": "u(n)", "initial": "y(-1) = 4"},
    "Fibonacci": {"equation": "y(n+2) = y(n+1) + y(n)", "x": "", "initial": "y(0) = 1; y(1) = 1"},
    "Risonanza": {"equation": "y(n+2) + y(n) = x(n)", "x": "cos(pi n/2) u(n)", "initial": "y(0) = 0; y(1) = 0"},
}


def _solved(equation: str, x: str, initial: str) -> Solution:
    """Solve the equation. One that has no input ignores `x`, so that the fields can be edited in any order."""
    driven = bool(x.strip() and read_equation(equation).inputs)
    return read_solution(equation, x if driven else None, initial)


def _sum_panels(y: Solution, part: Sequence, titles: tuple[str, str], shown: range = _SHOWN) -> list[Panel]:
    """The samples of `y - part`, of `part` and of `y`, on one scale."""
    first, second, whole = (sequence.floats(shown) for sequence in (y - part, part, y))
    ylim = limits(value for sample in first + second + whole for value in (sample.real, sample.imag))
    return [
        stem_panel(shown, first, titles[0], "green", ylim=ylim),
        stem_panel(shown, second, titles[1], "purple", ylim=ylim),
        stem_panel(shown, whole, f"Somma: {y.equation.unknown}(n)", ylim=ylim),
    ]


def _from_rest(y: Solution) -> Sequence:
    """The forced response. It is not `y.forced` when the input already acts on a given value, such as y(0)."""
    return Solution(y.equation, y.input, {})


def _free_and_forced_panels(y: Solution) -> list[Panel]:
    return _sum_panels(y, _from_rest(y), ("Risposta libera", "Risposta forzata"))


def free_and_forced(equation: str, x: str = "", initial: str = "") -> Scene:
    """The solution of a difference equation, as the sum of its free and its forced response.

    Parameters
    ----------
    equation
        A linear difference equation with constant numeric coefficients.
    x
        The input, as a formula in n. It is ignored if the equation has none.
    initial
        The initial values, such as "y(-1) = 4; y(-2) = 0".

    Returns
    -------
    Scene
        The free response, the forced response and their sum, for 0 ≤ n ≤ 12. The caption has y(n).

    Examples
    --------
    >>> scene = figures.free_and_forced("y(n) - 1/2 y(n-1) = x(n)", "u(n)", "y(-1) = 4")
    >>> [panel.marks[0].values[:3] for panel in scene.panels]
    [[2.0, 1.0, 0.5], [1.0, 1.5, 1.75], [3.0, 2.5, 2.25]]
    """
    y = _solved(equation, x, initial)
    alt = f"Risposta libera, risposta forzata e soluzione completa di {equation}"
    return Scene(_free_and_forced_panels(y), alt, ["$" + stated(f"{y.equation.unknown}(n)", y) + "$"])


def transient_and_steady(equation: str, x: str = "", initial: str = "") -> Scene:
    """The solution of a stable difference equation, as the sum of a transient that dies out and a steady state.

    Parameters
    ----------
    equation
        A linear difference equation with constant numeric coefficients.
    x
        The input, as a formula in n. It is ignored if the equation has none.
    initial
        The initial values, such as "y(-1) = 4; y(-2) = 0".

    Returns
    -------
    Scene
        The transient, the steady state and their sum, for 0 ≤ n ≤ 16.

    Examples
    --------
    >>> scene = figures.transient_and_steady("y(n) - 1/2 y(n-1) = x(n)", "u(n)", "y(-1) = 0")
    >>> [panel.marks[0].values[:3] for panel in scene.panels]
    [[-1.0, -0.5, -0.25], [2.0, 2.0, 2.0], [1.0, 1.5, 1.75]]
    """
    y = _solved(equation, x, initial)
    alt = f"Transitorio, regime e soluzione completa di {equation}"
    return Scene(_sum_panels(y, y.steady, ("Transitorio", "Regime"), range(17)), alt)


def difference_equation(
    equation: str = "y(n) - 0,5y(n-1) = x(n)", x: str = "u(n)", initial: str = "y(-1) = 4", convention: str = "z"
) -> Scene:
    """Any difference equation, solved step by step with the unilateral transform.

    The student types the equation, its input and its initial values, and uncovers the steps one at a time.

    Parameters
    ----------
    equation
        A linear difference equation with constant coefficients. With letters in it or in its data, there are steps but
        no panels.
    x
        The input, as a formula in n. It is ignored if the equation has none.
    initial
        The initial values, such as "y(0) = 1; y(1) = 1".
    convention
        "z" to expand Y(z)/z, or "z^-1" to expand in powers of z⁻¹.

    Returns
    -------
    Demo
        Its scene shows the free response, the forced response and their sum, and holds the `steps`.

    Examples
    --------
    >>> demo = demos.difference_equation("y(n+2) = y(n+1) + y(n)", initial="y(0) = 1; y(1) = 1")
    >>> demo.scene.panels[2].marks[0].values[:7]
    [1.0, 1.0, 2.0, 3.0, 5.0, 8.0, 13.0]
    """
    y, delays = _solved(equation, x, initial), uses_delays(convention)
    ratios = [y.problem.transform.ratio, y.problem.memory]
    symbolic = any(ratio.num.is_symbolic or ratio.den.is_symbolic for ratio in ratios)
    is_split = y.free and y.forced and y.forced == _from_rest(y)
    return Scene(
        [] if symbolic else _free_and_forced_panels(y),
        f"Risposta libera, risposta forzata e soluzione completa di {equation}",
        controls=[
            Formula("equation", "Equazione", equation),
            Formula("x", "x(n) =", x),
            Formula("initial", "Condizioni", initial),
            Choice("convention", "Sviluppo", "z^-1" if delays else "z", {"z": "di Y(z)/z", "z^-1": "in z⁻¹"}),
            *(Button(name, fields) for name, fields in _EXAMPLES.items()),
        ],
        steps=solved(
            METHODS,
            Recurrence(y, form_of(equation, x, initial), delays),
            "free_and_forced" if is_split else "total",
        ),
    )


def loan(payment: float = 500, percent: float = 1.0, debt: float = 10_000) -> Scene:
    """A loan as a difference equation: the debt left each month follows y(n + 1) = (1 + i)·y(n) - R.

    The student moves payment and rate. The pole 1 + i is unstable: the debt falls only if R exceeds the interest.

    Parameters
    ----------
    payment
        The monthly payment R in euros, from 0 to a billion.
    percent
        The monthly rate 100·i, from 0 to 100.
    debt
        The initial debt y(0) in euros, above 0 and up to a billion.

    Returns
    -------
    Demo
        Its scene shows the debt over the first 60 months.

    Examples
    --------
    >>> demo = demos.loan(payment=500, percent=1, debt=10_000)
    >>> print(demo.scene.caption[1])
    Il debito si estingue con la rata numero 23.
    >>> demo.set(payment=100)
    >>> print(demo.scene.caption[1])
    La rata copre esattamente gli interessi: il debito resta costante.
    """
    if not (0 <= payment <= 1e9 and 0 <= percent <= 100 and 0 < debt <= 1e9):
        raise ZCourseError(
            "Servono un debito positivo e una rata non negativa, fino a un miliardo, e un tasso tra 0 e 100."
        )
    i, n = percent / 100, range(_MONTHS + 1)
    growth, interest = math.log1p(i), debt * i
    repaid = 0.0 if math.isclose(payment, interest) else payment - interest
    # y(k) = y(0) - (R - i·y(0))·((1 + i)^k - 1)/i, written so that a tiny rate loses no digits.
    left = [max(debt - repaid * (math.expm1(growth * k) / i if i else k), 0.0) for k in n]
    if repaid > 0:
        months = math.log1p(interest / repaid) / growth if i else debt / payment
        verdict = f"Il debito si estingue con la rata numero {max(1, math.ceil(months - 1e-9))}."
    elif repaid == 0:
        verdict = "La rata copre esattamente gli interessi: il debito resta costante."
    else:
        verdict = "La rata non copre gli interessi: il debito cresce senza limite."
    return Scene(
        [replace(stem_panel(n, left, "Debito residuo (euro)"), xlabel="n (mesi)")],
        f"Il debito residuo nei primi {_MONTHS} mesi. {verdict}",
        [
            f"Polo in ${measured('z', 1 + i, 5)}$; interessi del primo mese: {about(interest, 6)} euro.",
            verdict,
        ],
        [
            Slider("payment", "rata R (euro)", payment, 0, max(1000, payment), 10),
            Slider("percent", "tasso mensile (%)", percent, 0, max(3, percent), 0.1),
        ],
    )
