"""Single quantities of a transform, each with its derivation and the values that the usual mistakes give."""

from __future__ import annotations

from dataclasses import dataclass, field

from zcourse.algebra import operations
from zcourse.algebra.inverse import invert
from zcourse.algebra.ratio import Ratio
from zcourse.algebra.transform import Transform, in_reading_order
from zcourse.errors import ZCourseError
from zcourse.numbers.functions import exp
from zcourse.numbers.number import ONE, ZERO, J, Number
from zcourse.numbers.radicals import modulus
from zcourse.steps.model import Step, tex
from zcourse.writing.ratios import expanded
from zcourse.writing.style import LATEX


@dataclass(frozen=True)
class Quantity:
    """A value, or None if it does not exist."""

    value: Number | None
    steps: list[Step]
    slips: list[tuple[str, Number | None]] = field(default_factory=list)


def initial(X: Transform) -> Quantity:
    """x(0)."""
    value = operations.initial_value(X)
    steps = [
        Step(
            (
                "La sequenza è causale, quindi vale il teorema del valore iniziale. "
                "Scriviamo $X(z)$ in potenze di $z^{-1}$."
            ),
            "X(z)",
            (expanded(LATEX, X.ratio, True),),
        ),
        Step(
            r"Per $z \to \infty$ tutte le potenze di $z^{-1}$ svaniscono.",
            "x(0)",
            (r"\lim_{z \to \infty} X(z)", tex(value)),
        ),
    ]
    return Quantity(value, steps, [] if ZERO in X.ratio.poles else [("limit_at_zero", X.ratio(ZERO))])


def final(X: Transform) -> Quantity:
    """lim x(n)."""
    reduced = X.ratio * (Ratio.monomial(1) - Ratio.constant(ONE))
    first = Step(
        "Il teorema del valore finale vale solo se i poli di $(z-1)X(z)$ sono tutti dentro il cerchio unitario.",
        "(z-1)X(z)",
        (tex(reduced),),
    )
    outside = [pole for pole, _ in in_reading_order(reduced.poles) if (modulus(pole) - 1).sign >= 0]
    try:
        value = operations.final_value(invert(X))
    except ZCourseError:
        last = Step(
            f"Il polo ${tex(outside[-1])}$ non lo è: la sequenza diverge oppure oscilla, e **il limite non esiste**."
        )
        return Quantity(None, [first, last], [] if ONE in reduced.poles else [("blind_final_value", reduced(ONE))])
    if outside:
        raise ZCourseError("il teorema del valore finale vuole una sequenza destra")
    last = Step("L'ipotesi è soddisfatta, e basta porre $z = 1$.", r"\lim_{n \to \infty} x(n)", (tex(value),))
    return Quantity(
        value,
        [first, last],
        [("final_value_exists", None)] + ([] if ONE in X.ratio.poles else [("forgot_factor", X.ratio(ONE))]),
    )


def total(X: Transform) -> Quantity:
    """Σ x(n)."""
    if not X.is_stable:
        return Quantity(None, [Step(f"Il punto $z = 1$ non sta nella ROC ${tex(X.roc)}$: **la serie non converge**.")])
    value = X.ratio(ONE)
    return Quantity(
        value,
        [
            Step(
                "In $z = 1$, che sta nella ROC, la definizione è proprio la somma dei campioni.",
                r"\sum_n x(n)",
                ("X(1)", tex(value)),
            )
        ],
    )


def energy(X: Transform) -> Quantity:
    """Σ|x(n)|²."""
    x = invert(X)
    value = operations.energy(x)
    steps = [
        Step("Antitrasformiamo.", "x(n)", (tex(x),)),
        Step("Eleviamo il modulo al quadrato.", "|x(n)|^2", (tex(x * x.conjugate()),)),
    ]
    if value is None:
        return Quantity(None, [*steps, Step("I termini non tendono a zero: **l'energia è infinita**.")])
    steps.append(Step("Sommiamo i campioni isolati e le serie geometriche.", "E", (tex(value),)))
    return Quantity(value, steps, [("squared_sum", modulus(X.ratio(ONE)) ** 2)])


def response(H: Transform, omega: Number) -> Quantity:
    """H(e^(jω))."""
    point = exp(J * omega)
    value, above, below = H.ratio(point), H.ratio.num(point), H.ratio.den(point)
    steps = [
        Step(
            "La ROC contiene la circonferenza unitaria, quindi la risposta in frequenza esiste.",
            "H(z)",
            (expanded(LATEX, H.ratio),),
        ),
        Step(
            rf"Poniamo $z = e^{{j\omega}} = {tex(point)}$.",
            r"H(e^{j\omega})",
            (LATEX.fraction(tex(above), tex(below)), tex(value)),
        ),
    ]
    slips: list[tuple[str, Number | None]] = [("z_for_inverse", value.conjugate())]
    return Quantity(value, steps, slips + ([] if omega in H.ratio.poles else [("omega_for_z", H.ratio(omega))]))


def gain(H: Transform, omega: Number) -> Quantity:
    """|H(e^(jω))|."""
    found = response(H, omega)
    assert found.value is not None
    value = modulus(found.value)
    step = Step("Prendiamo il modulo.", r"\lvert H(e^{j\omega})\rvert", (tex(value),))
    return Quantity(value, [*found.steps, step], [("squared_gain", value**2), ("not_modulus", found.value)])


def delay(H: Transform, omega: Number) -> Quantity:
    """τ(ω) = Σ Re(z/(z - pole)) - Σ Re(z/(z - zero)), at z = e^(jω)."""
    point, value = exp(J * omega), ZERO
    text = (
        rf"Poniamo $z = e^{{j\omega}} = {tex(point)}$. Derivando la fase di un fattore $z - q$ si ottiene "
        r"$\operatorname{Re}\frac{z}{z-q}$: questo contributo si somma per i poli e si sottrae per gli zeri."
    )
    steps = [Step(text, "H(z)", (tex(H.ratio),))]
    for roots, word, sign in ((H.ratio.poles, "Polo", 1), (H.ratio.zeros, "Zero", -1)):
        for root, count in in_reading_order(roots):
            share = (ONE / 2 if root == point else (point / (point - root)).real) * (sign * count)
            times = f", contato {count} volte" if count > 1 else ""
            steps.append(Step(f"{word} in ${tex(root)}${times}: il contributo è ${tex(share)}$."))
            value += share
    steps.append(Step("Sommiamo i contributi.", r"\tau(\omega)", (tex(value),)))
    return Quantity(value, steps, [("delay_sign", -value)])
