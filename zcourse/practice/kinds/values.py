"""Exercises that ask for one number."""

from __future__ import annotations

from zcourse.errors import ZCourseError
from zcourse.practice.kinds.base import FieldError, Given, Task, blaming, kind
from zcourse.practice.listings import NumberPart
from zcourse.scenes.lessons.general import pair, response
from zcourse.steps import quantities
from zcourse.steps.model import tex

_OF_SEQUENCE = {
    "initial": ("il valore iniziale $x(0)$", quantities.initial),
    "final": (r"il limite di $x(n)$ per $n \to \infty$ (se non c'è, rispondi «non esiste»)", quantities.final),
    "sum": (r"la somma di tutti i campioni, $\sum_n x(n)$,", quantities.total),
    "energy": (r"l'energia $\sum_n \lvert x(n)\rvert^2$", quantities.energy),
}
_AT_FREQUENCY = {
    "gain": (r"il modulo $\lvert H(e^{j\omega})\rvert$", quantities.gain),
    "response": (r"il numero complesso $H(e^{j\omega})$", quantities.response),
    "delay": ("il ritardo di gruppo", quantities.delay),
}


@kind("value", "un valore", "quantity", "X H roc omega value tolerance")
def value(given: Given) -> Task:
    """A quantity of X(z) or H(z) that the engine derives, or a `formula` that the sheet derives."""
    (quantity, *_) = given.among("quantity", [*_OF_SEQUENCE, *_AT_FREQUENCY, "formula"], [])
    needed = ["value", "statement"] if quantity == "formula" else ["X"] if quantity in _OF_SEQUENCE else ["H", "omega"]
    if missing := [field for field in needed if field not in given]:
        raise FieldError(f'campo «{missing[0]}»: manca, ma serve con quantity = "{quantity}"')
    tolerance = float(given.number("tolerance", 0))
    if not 0 <= tolerance <= 0.1:
        raise FieldError("campo «tolerance»: è una tolleranza relativa, tra 0 e 0.1")
    if quantity == "formula":
        return Task("", {"value": NumberPart("Valore", given.number("value"), tolerance=tolerance)})
    system = given.transform(needed[0])
    formula = rf"$${needed[0]}(z) = {given.typed(needed[0])}, \qquad {tex(system.roc)}$$"
    with blaming(needed[0]):
        if quantity in _OF_SEQUENCE:
            words, derive = _OF_SEQUENCE[quantity]
            found, statement = derive(system), f"Calcola {words} della sequenza che ha trasformata\n\n{formula}"
        else:
            if not system.is_stable:
                raise ZCourseError(
                    "la ROC non contiene la circonferenza unitaria, quindi la risposta in frequenza non esiste"
                )
            omega, (words, derive_at) = given.number("omega"), _AT_FREQUENCY[quantity]
            found, statement = (
                derive_at(system, omega),
                f"Calcola {words} in $\\omega = {tex(omega)}$ per il sistema\n\n{formula}",
            )
    part = NumberPart("Valore", found.value, lambda: found.slips, tolerance=tolerance)
    return Task(
        statement,
        {"value": part},
        lambda: found.steps,
        lambda: (pair if quantity in _OF_SEQUENCE else response)(system),
    )
