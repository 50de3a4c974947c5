"""Exercises that ask for one number."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from zcourse.engine.algebra import operations
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.functions import PI, exp
from zcourse.engine.scalars.limits import check_degree
from zcourse.engine.scalars.number import ONE, ZERO, J, Number
from zcourse.engine.scalars.radicals import modulus, sqrt
from zcourse.engine.systems.spectrum import Spectrum
from zcourse.errors import ZCourseError
from zcourse.gallery.general import response
from zcourse.gallery.solution_figures import near_origin
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.posed import posed_ratio
from zcourse.notation.reading.reader import read
from zcourse.notation.reading.syntax import Node
from zcourse.notation.writing.writer import tex
from zcourse.steps import one_frequency, single_values
from zcourse.steps.one_frequency import AtFrequency
from zcourse.tutor.answers.number_part import AnglePart, NumberPart, unit_asked
from zcourse.tutor.answers.usual_errors import Slips
from zcourse.tutor.kinds.base import ExerciseData, FieldError, Task, blaming, kind

WrongValues = list[tuple[str, Number | None]]
Key = tuple[Number | None, WrongValues]
"""A value, or None if it does not exist; and the values that the usual mistakes give."""


def _initial(X: Transform) -> Key:
    places = {"limit_at_zero": ZERO, "at_one": ONE}
    return operations.initial_value(X), [(name, X.ratio(z)) for name, z in places.items() if z not in X.ratio.poles]


def _final(X: Transform) -> Key:
    reduced = X.ratio * (Ratio.monomial(1) - Ratio.constant(ONE))
    first = operations.initial_value(X) if X.is_causal else None
    slips: WrongValues = [("initial_for_final", first)] if first else []
    if X.ratio.den.is_symbolic:
        for pole in filter(None, reduced.poles):
            operations.decays(pole)  # Refuses if that depends on the parameters.
    try:
        limit = operations.final_value(invert(X))
    except ZCourseError:
        if ONE not in reduced.poles:
            slips.insert(0, ("blind_final_value", reduced(ONE)))
        return None, slips
    if not all(map(operations.decays, reduced.poles)):
        raise ZCourseError("il teorema del valore finale vuole una sequenza destra")
    if ONE not in X.ratio.poles:
        slips.insert(0, ("forgot_factor", X.ratio(ONE)))
    return limit, [("final_value_exists", None), *slips]


def _sum(X: Transform) -> Key:
    total = X.ratio(ONE) if X.is_stable else None
    return total, [("initial_for_sum", operations.initial_value(X))] if X.is_causal else []


def _energy(X: Transform) -> Key:
    energy = operations.energy(invert(X))
    if energy is None:
        return None, []
    total, gain = modulus(X.ratio(ONE)), modulus(X.ratio.num.lead)
    unsquared = (energy / gain, total * gain, total) if X.ratio.den.degree == 1 else (total,)
    slips: WrongValues = [("squared_sum", total**2), *(("not_squared", value) for value in unsquared)]
    if X.ratio.den.degree == 1:
        slips.append(("ratio_sign", gain**2 / (1 + modulus(X.ratio.den[0]) ** 2)))
    return energy, slips


def _response(at: AtFrequency) -> Key:
    ratio = at.H.X.ratio
    slips = [] if at.omega in ratio.poles else [("omega_for_z", ratio(at.omega))]
    return at.response, [("z_for_inverse", at.response.conjugate()), *slips]


def _gain(at: AtFrequency) -> Key:
    point, (b, a, _) = exp(-J * at.omega), at.H.X.ratio.delays()
    above, below = (modulus(side(point).real) + modulus(side(point).imag) for side in (b, a))
    slips = [("squared_gain", modulus(at.response) ** 2), ("not_modulus", at.response), ("summed_parts", above / below)]
    if (square := a(point).real ** 2 - a(point).imag ** 2).sign > 0:
        slips.append(("j_squared", modulus(b(point)) / sqrt(square)))
    return modulus(at.response), [*slips]


def _delay(at: AtFrequency) -> Key:
    pure = Number(-at.H.X.ratio.excess)
    slips = [("delay_sign", -at.delay)]
    if pure:
        slips += [("pure_delay", at.delay - pure), ("only_delay", pure), ("roots_delay_sign", pure * 2 - at.delay)]
    return at.delay, [*slips, ("gain_for_delay", modulus(at.response))]


def _phase(at: AtFrequency) -> Key:
    angle = Spectrum(at.H.transform).phase_at(at.omega)
    return angle, [("phase_reversed", -angle), ("wrong_quadrant", angle + PI)]


_OF_SEQUENCE = {
    "initial": ("il valore iniziale $x(0)$", "x(0)", _initial, single_values.INITIAL),
    "final": (
        r"il limite di $x(n)$ per $n \to \infty$ (se non c'è, rispondi «non esiste»)",
        r"\lim_{n \to \infty} x(n)",
        _final,
        single_values.FINAL,
    ),
    "sum": (r"la somma di tutti i campioni, $\sum_n x(n)$,", r"\sum_n x(n)", _sum, single_values.SUM),
    "energy": (r"l'energia $\sum_n \lvert x(n)\rvert^2$", "E", _energy, single_values.ENERGY),
}
_AT_FREQUENCY = {
    "gain": (r"il modulo $\lvert H(e^{j\omega})\rvert$", r"\left|{response}\right|", _gain, one_frequency.GAIN),
    "response": (r"il numero complesso $H(e^{j\omega})$", "{response}", _response, one_frequency.RESPONSE),
    "phase": ("la fase, in radianti,", r"\theta", _phase, one_frequency.PHASE),
    "delay": ("il ritardo di gruppo", r"\tau_g", _delay, one_frequency.DELAY),
}


def _needed_fields(quantity: str) -> list[str]:
    """Return the fields that a quantity needs, with the one that holds its formula first."""
    if quantity == "formula":
        return ["value", "statement"]
    return ["X"] if quantity in _OF_SEQUENCE else ["H", "omega"]


def _mistaken_data(given: ExerciseData, field: str) -> Iterator[tuple[str, ExerciseData]]:
    """Yield the data as a student may miscopy them: a term, the frequency, a sign, the constant in front."""

    def changed(name: str, text: object) -> ExerciseData:
        return replace(given, fields={**given.fields, name: str(text)})

    posed = None if field == "value" else given.read(field, posed_ratio)
    if posed and len(posed.terms) > 1:
        yield from (("term_dropped", changed(field, posed.ratio - term.ratio)) for term in posed.terms)
    if field == "H":
        yield from (("other_frequency", changed("omega", omega)) for omega in ("0", "pi", "pi/2"))
    template = str(given.fields[field])
    for name, datum in given.values.items():
        if f"@{name}" in template and f"^-@{name}" not in template:
            yield "data_sign", replace(given, values={**given.values, name: f"-({datum})"})
    if posed and len(posed.terms) == 1:
        yield "not_monic", changed(field, posed.ratio * posed.lead)
        yield "gain_dropped", changed(field, posed.ratio * (posed.terms[0].gain * posed.lead).reciprocal())


def _without_one_term(tree: Node) -> list[Number]:
    return [constant(tree) - constant(term) for term in tree.args] if tree.kind == "sum" else []


def _from_other_data(given: ExerciseData, quantity: str) -> Iterator[tuple[str, Number | None]]:
    """Yield what the right calculation gives on mistaken data."""
    if quantity == "formula":
        yield from (("term_dropped", rest) for rest in given.read("value", lambda text: read(text, _without_one_term)))
    for mistake, other in _mistaken_data(given, _needed_fields(quantity)[0]):
        with suppress(ZCourseError):
            yield mistake, value(other).parts["value"].key


def _slips(
    given: ExerciseData, quantity: str, key: Number | None, own: WrongValues
) -> Callable[[], Slips[Number | None]]:
    def slips() -> Slips[Number | None]:
        yield from own
        if key is not None:
            for mistake, wrong in _from_other_data(given, quantity):
                if wrong not in (None, 0, -key):
                    yield mistake, wrong

    return slips


@kind("sample", "un campione", "X roc n")
def sample(given: ExerciseData) -> Task:
    """x(n) at one index."""
    X, n = given.transform("X"), given.integer("n")
    with blaming("n"):
        check_degree(n, "L'indice")
    x, name = invert(X), given.letter("X").lower()
    part = NumberPart(
        "Valore", x.at(n), lambda: [("off_by_one", x.at(n + k)) for k in (1, -1) if x.at(n + k)], name=f"{name}({n})"
    )
    statement = (
        rf"Calcola ${name}({n})$, sapendo che" + f"\n\n$${name.upper()}(z) = {given.typed('X')}, \\qquad {tex(X.roc)}$$"
    )
    steps = given.worked(single_values.SAMPLE, lambda: (given.problem("X", X), n))
    return Task(statement, {"value": part}, steps, lambda: near_origin(X, f"{name}(n)"))


@kind("value", "un valore", "quantity", "X H roc omega value tolerance")
def value(given: ExerciseData) -> Task:
    """A quantity of X(z) or H(z) that the engine derives, or a `formula` that the sheet derives."""
    (quantity, *_) = given.among("quantity", [*_OF_SEQUENCE, *_AT_FREQUENCY, "formula"], [])
    needed = _needed_fields(quantity)
    if missing := [field for field in needed if field not in given]:
        raise FieldError(f'campo «{missing[0]}»: manca, ma serve con quantity = "{quantity}"')
    tolerance = float(given.number("tolerance", 0))
    if not 0 <= tolerance <= 0.1:
        raise FieldError("campo «tolerance»: è una tolleranza relativa, tra 0 e 0.1")
    if quantity == "formula":
        known, name = given.number("value"), given.prose("symbol", given.fields.get("symbol", ""))
        unit = unit_asked(given.fields["statement"])
        part = NumberPart(
            "Valore", known, _slips(given, quantity, known, []), tolerance=tolerance, name=name, unit=unit
        )
        return Task("", {"value": part})
    field, system = needed[0], given.transform(needed[0])
    letter = given.letter(field)
    formula = rf"$${letter}(z) = {given.typed(field)}, \qquad {tex(system.roc)}$$"
    with blaming(field):
        if quantity in _OF_SEQUENCE:
            words, symbol, of_sequence, methods = _OF_SEQUENCE[quantity]
            statement = f"La sequenza $x(n)$ ha la trasformata qui sotto. Calcola {words.rstrip(',')}."
            statement, symbol = (text.replace("x(", f"{letter.lower()}(") for text in (statement, symbol))
            key, slips = of_sequence(system)
            steps = given.worked(methods, lambda: given.problem(field, system))
            figure = partial(near_origin, system, f"{letter.lower()}(n)")
        else:
            if not system.roc.may_hold(ONE):
                raise ZCourseError(
                    "la ROC non contiene la circonferenza unitaria, quindi la risposta in frequenza non esiste"
                )
            at = AtFrequency(given.problem(field, system), given.number("omega"))
            words, symbol, at_frequency, frequency_methods = _AT_FREQUENCY[quantity]
            key, slips = at_frequency(at)
            statement = f"Calcola {words} in $\\omega = {tex(at.omega)}$ per il sistema"
            symbol = symbol.replace("{response}", at.label)
            steps, figure = given.worked(frequency_methods, lambda: at), partial(response, system)
    part_type = AnglePart if quantity == "phase" else NumberPart
    part = part_type(
        "Valore", key, _slips(given, quantity, key, slips), tolerance=tolerance, name=symbol, unit=unit_asked(statement)
    )
    return Task(f"{statement}\n\n{formula}", {"value": part}, steps, figure)
