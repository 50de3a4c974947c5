"""Exercises on systems: convolution, the system function, classification."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.network import Network
from zcourse.engine.algebra.operations import circular_convolution, convolution, correlation
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.systems import classes
from zcourse.gallery.general import pole_zero, stems
from zcourse.gallery.solution_figures import near_origin
from zcourse.notation.italian import joined
from zcourse.notation.reading.posed import posed_ratio, posed_sequence
from zcourse.notation.reading.reader import on_region, read_equations, read_ratio, read_region, read_sequence
from zcourse.notation.writing.writer import tex
from zcourse.steps import class_tests, networks, system_function
from zcourse.steps import convolution as convolution_methods
from zcourse.steps.choice import Method
from zcourse.tutor.answers import usual_errors
from zcourse.tutor.answers.choice_part import YesNoPart
from zcourse.tutor.answers.part import AnyPart
from zcourse.tutor.answers.ratio_part import EquationPart, RatioPart
from zcourse.tutor.answers.sequence_part import SequencePart
from zcourse.tutor.kinds.base import ExerciseData, Task, blaming, kind
from zcourse.tutor.kinds.transform_exercises import roc_part
from zcourse.tutor.line_check.worlds import Setting
from zcourse.widgets.diagrams import equations_diagram

CLASSES: dict[str, tuple[str, Callable[[Transform], bool]]] = {
    "causal": ("causale", lambda system: system.is_causal),
    "stable": ("stabile", lambda system: system.is_stable),
    "marginal": ("marginalmente stabile", classes.is_marginally_stable),
    "fir": ("FIR", lambda system: system.is_fir),
    "allpass": ("passa-tutto", classes.is_allpass),
    "bounded_real": ("limitato reale (BR)", classes.is_bounded_real),
    "minimum_phase": ("a fase minima", classes.is_minimum_phase),
    "linear_phase": ("FIR a fase lineare", lambda system: classes.linear_phase(system) is not None),
}


@kind("convolution", "convoluzione", "x h", "length")
def convolve(given: ExerciseData) -> Task:
    """x * h, linear or, given a length, circular."""
    x, h = given.read("x", read_sequence), given.read("h", read_sequence)
    length = given.integer("length") if "length" in given else None
    with blaming("h"):
        forward(x) * forward(h)
        linear = convolution(x, h)
    with blaming("length"):
        y = linear if length is None else circular_convolution(x, h, length)

    def wrong() -> usual_errors.Slips[Sequence]:
        yield from (("copied", datum) for datum in (x, h))
        yield "not_folded", linear
        yield "pointwise_product", x * h
        if x.is_finite and h.is_finite:
            yield "not_flipped", convolution(x, h.reversed_in_time().shifted(h.stop + h.start - 1))
        yield from usual_errors.of_inverse(forward(y))

    what = (
        "la convoluzione"
        if length is None
        else f"la convoluzione circolare su {length} punti, per $n$ da $0$ a ${length - 1}$,"
    )
    statement = rf"Calcola {what} di" + "\n\n" + rf"$$x(n) = {given.typed('x')}, \qquad h(n) = {given.typed('h')}$$"
    part = SequencePart("$y(n)$", y, wrong)
    return Task(
        statement,
        {"y": part},
        given.worked(
            convolution_methods.METHODS,
            lambda: convolution_methods.Convolution(
                given.read("x", posed_sequence), given.read("h", partial(posed_sequence, name="h")), length
            ),
        ),
        lambda: stems({"x(n)": x, "h(n)": h, "y(n)": y}),
        setting=lambda: Setting(
            {"x": x, "h": h, "y": y, "Y": forward(linear).ratio}, forward(linear).roc, "Y", laws=(("Y", "X H"),)
        ),
    )


@kind("correlation", "correlazione", "x", "y")
def correlate(given: ExerciseData) -> Task:
    """Σ x(k)·y*(k - n), or the autocorrelation."""
    x = given.read("x", posed_sequence)
    other = given.read("y", partial(posed_sequence, name="v")) if "y" in given else x
    with blaming("x"):
        forward(x.value) * forward(other.value.reversed_in_time())
        r = correlation(x.value, other.value)
    data = rf"x(n) = {given.typed('x')}" + (rf", \qquad v(n) = {given.typed('y')}" if "y" in given else "")
    what = "la correlazione" if "y" in given else "l'autocorrelazione"
    conjugate = other.name if other.value.is_real else f"{other.name}^*"
    statement = rf"Calcola {what} $r(n) = \sum_k x(k)\, {conjugate}(k-n)$, dove"

    def wrong() -> usual_errors.Slips[Sequence]:
        yield "not_reversed", convolution(x.value, other.value)
        yield from usual_errors.of_sequence(r)

    steps = given.worked(convolution_methods.CORRELATION, lambda: (x, other))
    return Task(
        f"{statement}\n\n$${data}$$", {"r": SequencePart("$r(n)$", r, wrong)}, steps, lambda: stems({"r(n)": r})
    )


def system_slips(ratio: Ratio) -> usual_errors.Slips[Ratio]:
    """Yield the usual wrong system functions."""
    equation = Equation.of(ratio)
    flipped = {k: -c if k else c for k, c in equation.outputs.items()}
    yield "feedback_sign", Equation(flipped, equation.inputs).system_function()
    yield "upside_down", ratio**-1
    yield from usual_errors.of_ratio(ratio)


def _system(H: Transform) -> Setting:
    """Return what a working on H is checked against. An arbitrary input stands for X, since a law must hold for all."""
    X = read_ratio("(z^2 + 3z/11 + 5/13)/(z^2 - 7/1700)")
    return Setting({"H": H.ratio, "X": X, "Y": H.ratio * X}, H.roc, "H", laws=(("H", "Y/X"), ("Y", "H X")))


@kind("transfer_function", "H(z) dall'equazione", "equation", "roc")
def transfer_function(given: ExerciseData) -> Task:
    """H(z) and its ROC, from a difference equation or from several."""
    equation = given.read("equation", lambda text: read_equations(text, driven=True))
    with blaming("equation"):
        ratio = equation.system_function()
    H, which = given.read("roc", lambda text: on_region(ratio, text), "causale"), given.read("roc", str, "causale")
    statement = (
        f"Trova la funzione di trasferimento, con la ROC, del sistema {which} "
        f"descritto da\n\n$${given.typed('equation')}$$"
    )
    parts: dict[str, AnyPart] = {"H": RatioPart("$H(z)$", ratio, lambda: system_slips(ratio)), "roc": roc_part(H, "H")}
    methods: list[Method[Any]] = networks.TRANSFER if isinstance(equation, Network) else system_function.TRANSFER
    steps = given.worked(methods, lambda: (equation, given.form, H.roc, read_region(which.strip("()")).word))
    if isinstance(equation, Network):
        return Task(statement, parts, steps, lambda: equations_diagram(equation, given.form) or near_origin(H, "h(n)"))
    return Task(statement, parts, steps, lambda: near_origin(H, "h(n)"), setting=partial(_system, H))


@kind("equation", "equazione da H(z)", "H")
def equation(given: ExerciseData) -> Task:
    """A difference equation, from H(z)."""
    ratio = given.read("H", read_ratio)
    statement = (
        "Scrivi un'equazione alle differenze, con ingresso $x(n)$ e uscita $y(n)$, "
        f"che realizzi\n\n$$H(z) = {given.typed('H')}$$"
    )
    part = EquationPart("Equazione", ratio, lambda: system_slips(ratio))
    return Task(
        statement,
        {"equation": part},
        given.worked(system_function.EQUATION, lambda: given.read("H", partial(posed_ratio, name="H"))),
        lambda: near_origin(on_region(ratio, "causale"), "h(n)"),
        setting=partial(_system, on_region(ratio, "causale")),
    )


@kind("classify", "stabile o causale", "H", "roc ask")
def classify(given: ExerciseData) -> Task:
    """Whether a system is causal, stable, all-pass and so on."""
    H, asked = given.transform("H"), given.among("ask", CLASSES, ["causal", "stable"])

    def part(name: str) -> YesNoPart:
        word, holds = CLASSES[name]
        return YesNoPart(
            word[0].upper() + word[1:], holds(H), lambda: [(f"class_{name}", not holds(H))], word=word.lower()
        )

    steps = given.worked(class_tests.METHODS, lambda: class_tests.Classification(given.problem("H", H), tuple(asked)))
    questions = joined([f"se è {CLASSES[name][0]}" for name in asked])
    statement = f"Stabilisci {questions} il sistema\n\n" + rf"$$H(z) = {given.typed('H')}, \qquad {tex(H.roc)}$$"
    return Task(statement, {name: part(name) for name in asked}, steps, lambda: pole_zero(H))
