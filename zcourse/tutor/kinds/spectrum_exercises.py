"""Exercises on the frequency response as a whole."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.number import Number, fraction
from zcourse.engine.scalars.radicals import modulus, sqrt
from zcourse.engine.systems import classes
from zcourse.engine.systems.spectrum import Spectrum, arccos, shown_angle
from zcourse.errors import ZCourseError
from zcourse.gallery.general import response
from zcourse.notation.italian import joined
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.style import LATEX, TEXT, Style
from zcourse.steps import spectrum_formulas
from zcourse.tutor.answers import usual_errors
from zcourse.tutor.answers.curve_part import CurvePart, OmegaFunction
from zcourse.tutor.answers.list_part import ValuesPart
from zcourse.tutor.answers.number_part import NumberPart
from zcourse.tutor.answers.part import AnyPart
from zcourse.tutor.answers.ratio_part import UnsignedPart
from zcourse.tutor.kinds.base import ExerciseData, Task, blaming, kind
from zcourse.widgets.panels import pole_zero_map, reach_of
from zcourse.widgets.scene import Scene

_WORDS = {
    "response": "la risposta in frequenza",
    "magnitude": "il modulo",
    "squared": "il quadrato del modulo",
    "phase": "la fase",
    "delay": "il ritardo di gruppo",
}


def _curve(write: Callable[[Style], str], form: Form) -> OmegaFunction:
    return OmegaFunction(write(TEXT.posed(form)), write(LATEX.posed(form)))


@kind("spectrum", "risposta in frequenza come formula", "H", "roc ask")
def spectrum(given: ExerciseData) -> Task:
    """Response, magnitude, phase or delay, as functions of ω."""
    H, asked = given.signal("H", given.letter("H")), given.among("ask", _WORDS, ["response"])
    with blaming("H"):
        found = Spectrum(H.transform)

    def part(name: str) -> CurvePart:
        key = _curve(lambda style: spectrum_formulas.written(style, found, name), H.form)
        return CurvePart(f"${spectrum_formulas.label(name, H.name)}$", key, is_angle=name == "phase")

    statement = (
        f"Scrivi in funzione di $\\omega$ {joined(_WORDS[name] for name in asked)} del "
        f"sistema\n\n$${given.stated('H')}$$"
    )
    steps = given.worked(spectrum_formulas.formulas(tuple(asked)), lambda: H.given)
    return Task(statement, {name: part(name) for name in asked}, steps, lambda: response(H.transform))


@kind("band", "picco e banda a −3 dB", "H", "roc ask")
def band(given: ExerciseData) -> Task:
    """The peak gain, where it is, and the half-power frequencies."""
    H, asked = given.signal("H"), given.among("ask", ("peak", "frequency", "cutoff"), ["peak", "cutoff"])
    with blaming("H"):
        found = Spectrum(H.transform)
        power, cosine = found.peak
        cutoffs = [shown_angle(arccos(c)) for c in found.half_power] if "cutoff" in asked else []
    parts: dict[str, tuple[str, AnyPart]] = {
        "peak": (
            "il valore massimo del modulo",
            NumberPart(
                "Massimo", modulus(sqrt(power)), lambda: [("squared_gain", power)], name=r"H_{\max}", unit="modulo"
            ),
        ),
        "frequency": (
            "la pulsazione del massimo",
            NumberPart("Pulsazione", shown_angle(arccos(cosine)), name=r"\omega_{\max}", unit="radianti"),
        ),
        "cutoff": ("le pulsazioni a $-3$ dB", ValuesPart("Pulsazioni a −3 dB", cutoffs)),
    }
    statement = (
        f"Trova {joined(parts[name][0] for name in asked)}, tra $0$ e $\\pi$, del sistema\n\n$${given.stated('H')}$$"
    )
    steps = given.worked(spectrum_formulas.CUTOFF if "cutoff" in asked else spectrum_formulas.PEAK, lambda: H.given)
    return Task(statement, {name: parts[name][1] for name in asked}, steps, lambda: response(H.transform))


@kind("linear_phase", "ampiezza e ritardo di un FIR", "H")
def linear_phase(given: ExerciseData) -> Task:
    """The type, the delay and A(ω)."""
    H = given.signal("H")
    with blaming("H"):
        if not (found := classes.linear_phase(H.transform)):
            raise ZCourseError("non è un FIR a fase lineare")
    posed = H.given
    parts: dict[str, AnyPart] = {
        "type": NumberPart("Tipo", Number(found.type)),
        "delay": NumberPart("Ritardo", fraction(posed.x.stop + posed.x.start - 1, 2), unit="campioni"),
        "A": CurvePart(r"$A(\omega)$", _curve(lambda style: spectrum_formulas.amplitude(style, posed), H.form)),
    }
    statement = f"Trova tipo, ritardo e ampiezza del FIR a fase lineare\n\n$${given.stated('H')}$$"
    convention = (
        r"L'ampiezza è la funzione reale per cui $H(e^{j\omega}) = e^{-j\omega\tau_g} A(\omega)$, "
        r"oppure $j\, e^{-j\omega\tau_g} A(\omega)$ se $h(n)$ è antisimmetrica."
    )
    return Task(
        statement,
        parts,
        given.worked(spectrum_formulas.LINEAR_PHASE, lambda: posed),
        lambda: response(H.transform),
        convention,
    )


@kind("decomposition", "fase minima per passa-tutto", "H")
def decomposition(given: ExerciseData) -> Task:
    """H = M·A, with M of minimum phase and A all-pass."""
    H = given.signal("H")
    with blaming("H"):
        factors = dict(zip("MA", classes.minimum_phase_allpass(H.transform), strict=True))

    def wrong(name: str) -> usual_errors.Slips[Ratio]:
        yield "copied", H.transform.ratio
        yield "z_for_inverse", factors[name].ratio.at_reciprocal()

    def figure() -> Scene:
        maps = {"H(z)": H.transform, "Fase minima": factors["M"], "Passa-tutto": factors["A"]}
        reach = max(map(reach_of, maps.values()))
        panels = [pole_zero_map(system, title, reach=reach, shaded=False) for title, system in maps.items()]
        return Scene(panels, "Poli e zeri del sistema, della sua parte a fase minima e del passa-tutto")

    parts = {
        name: UnsignedPart(f"${spectrum_formulas.FACTORS[name]}$", factor.ratio, partial(wrong, name))
        for name, factor in factors.items()
    }
    statement = f"Scomponi il sistema causale\n\n$${given.stated('H', False)}$$"
    request = (
        r"Scrivi $H(z) = H_{\min}(z)\, H_{\mathrm{ap}}(z)$, con il primo fattore a fase minima e il secondo "
        "passa-tutto di modulo $1$; il segno è libero."
    )
    return Task(statement, parts, given.worked(spectrum_formulas.DECOMPOSITION, lambda: H.given), figure, request)
