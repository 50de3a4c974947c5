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

Key = tuple[Number | None, list[tuple[str, Number | None]]]
"""A value, or None if it does not exist; and the values that the usual mistakes give."""


def _initial(X: Transform) -> Key:
    places = {"limit_at_zero": ZERO, "at_one": ONE}
    return operations.initial_value(X), [(name, X.ratio(z)) for name, z in places.items() if z not in X.ratio.poles]


def _final(X: Transform) -> Key:
    reduced = X.ratio * (Ratio.monomial(1) - Ratio.constant(ONE))
    first: list[tuple[str, Number | None]] = [("initial_for_final", operations.initial_value(X))] if X.is_causal else []
    first = [each for each in first if each[1]]
    if X.ratio.den.is_symbolic:
        for pole in filter(None, reduced.poles):
            operations.decays(pole)  # Refuses if that depends on the parameters.
    try:
        limit = operations.final_value(invert(X))
    except ZCourseError:
        return None, first if ONE in reduced.poles else [("blind_final_value", reduced(ONE)), *first]
    if not all(map(operations.decays, reduced.poles)):
        raise ZCourseError("il teorema del valore finale vuole una sequenza destra")
    return limit, [
        ("final_value_exists", None),
        *([] if ONE in X.ratio.poles else [("forgot_factor", X.ratio(ONE))]),
        *first,
    ]


def _sum(X: Transform) -> Key:
    return X.ratio(ONE) if X.is_stable else None, [
        ("initial_for_sum", operations.initial_value(X))
    ] if X.is_causal else []


def _energy(X: Transform) -> Key:
    energy = operations.energy(invert(X))
    if energy is None:
        return None, []
    total, gain = modulus(X.ratio(ONE)), modulus(X.ratio.num.lead)
    unsquared = (energy / gain, total * gain, total) if X.ratio.den.degree == 1 else (total,)
    slips: list[tuple[str, Number | None]] = [("squared_sum", total**2), *(("not_squared", each) for each in unsquared)]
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
    return at.delay, [
        ("delay_sign", -at.delay),
        *[("pure_delay", at.delay - pure), ("only_delay", pure), ("roots_delay_sign", pure * 2 - at.delay)]
        * bool(pure),
        ("gain_for_delay", modulus(at.response)),
    ]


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


def _from_other_data(given: ExerciseData, quantity: str) -> Iterator[tuple[str, Number | None]]:
    """What the same calculation gives with a datum mistaken: a sign, a term, the constant in front, the frequency."""
    field = "value" if quantity == "formula" else "X" if quantity in _OF_SEQUENCE else "H"

    def changed(**fields: object) -> ExerciseData:
        return replace(given, fields={**given.fields, **fields})

    def terms(tree: Node) -> list[Number]:
        return [constant(tree) - constant(term) for term in tree.args] if tree.kind == "sum" else []

    others: list[tuple[str, ExerciseData]] = []
    if quantity == "formula":
        yield from (("term_dropped", rest) for rest in given.read("value", lambda text: read(text, terms)))
    else:
        posed = given.read(field, posed_ratio)
        others += [
            ("term_dropped", changed(**{field: str(posed.ratio - term.ratio)}))
            for term in posed.terms
            if len(posed.terms) > 1
        ]
    if field == "H":
        others += [("other_frequency", changed(omega=omega)) for omega in ("0", "pi", "pi/2")]
    for name, datum in given.values.items():
        if f"@{name}" in str(given.fields[field]) and f"^-@{name}" not in str(given.fields[field]):
            others.append(("data_sign", replace(given, values={**given.values, name: f"-({datum})"})))
    if quantity != "formula" and len(posed.terms) == 1:
        others.append(("not_monic", changed(**{field: str(posed.ratio * posed.lead)})))
        others.append(
            ("gain_dropped", changed(**{field: str(posed.ratio * (posed.terms[0].gain * posed.lead).reciprocal())}))
        )
    for mistake, other in others:
        with suppress(ZCourseError):
            yield mistake, value(other).parts["value"].key


def _slips(
    given: ExerciseData, quantity: str, key: Number | None, own: list[tuple[str, Number | None]]
) -> Callable[[], Slips]:
    def slips() -> Slips:
        yield from own
        if key is not None:
            yield from (each for each in _from_other_data(given, quantity) if each[1] not in (None, 0, -key))

    return slips


@kind("sample", "un campione", "X roc n")
def sample(given: ExerciseData) -> Task:
    """x(n) at one index."""
    X, n = given.transform("X"), given.integer("n")
    with blaming("n"):
        check_degree(n, "L'indice")
    x, name = invert(X), given.fields.get("letter", "X").lower()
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
    needed = ["value", "statement"] if quantity == "formula" else ["X"] if quantity in _OF_SEQUENCE else ["H", "omega"]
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
    letter = given.fields.get("letter", field)
    formula = rf"$${letter}(z) = {given.typed(field)}, \qquad {tex(system.roc)}$$"
    with blaming(field):
        if quantity in _OF_SEQUENCE:
            words, symbol, of_sequence, methods = _OF_SEQUENCE[quantity]
            statement = f"La sequenza $x(n)$ ha la trasformata qui sotto. Calcola {words.rstrip(',')}."
            statement, symbol = (each.replace("x(", f"{letter.lower()}(") for each in (statement, symbol))
            (key, slips), steps = of_sequence(system), given.worked(methods, lambda: given.problem(field, system))
            figure = partial(near_origin, system, f"{letter.lower()}(n)")
        else:
            if not system.roc.may_hold(ONE):
                raise ZCourseError(
                    "la ROC non contiene la circonferenza unitaria, quindi la risposta in frequenza non esiste"
                )
            at = AtFrequency(given.problem(field, system), given.number("omega"))
            words, symbol, at_frequency, frequency_methods = _AT_FREQUENCY[quantity]
            (key, slips), statement = at_frequency(at), f"Calcola {words} in $\\omega = {tex(at.omega)}$ per il sistema"
            symbol = symbol.replace("{response}", at.label)
            steps, figure = given.worked(frequency_methods, lambda: at), partial(response, system)
    part = (AnglePart if quantity == "phase" else NumberPart)(
        "Valore", key, _slips(given, quantity, key, slips), tolerance=tolerance, name=symbol, unit=unit_asked(statement)
    )
    return Task(f"{statement}\n\n{formula}", {"value": part}, steps, figure)
