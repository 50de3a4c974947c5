"""Exercises whose content the sheet supplies: choices, problems in parts, designs and programs."""

from __future__ import annotations

import ast
import re
import string
from dataclasses import replace
from functools import partial
from typing import Any

from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import as_index
from zcourse.errors import ZCourseError
from zcourse.files import digest
from zcourse.gallery.solution_figures import designed
from zcourse.notation.reading.floating import pointwise
from zcourse.notation.reading.posed import as_typed, posed_ratio
from zcourse.notation.reading.reader import on_region, read_number, read_ratio
from zcourse.notation.step import Step, Steps
from zcourse.notation.writing.writer import tex
from zcourse.steps import design_checks
from zcourse.steps.pen import Pen
from zcourse.tutor.answers.choice_part import ChoicePart
from zcourse.tutor.answers.design_part import DesignPart, Requirement, gain_at, magnitude_of
from zcourse.tutor.answers.open_part import OpenPart
from zcourse.tutor.answers.program_part import ProgramPart
from zcourse.tutor.kinds import templates
from zcourse.tutor.kinds.base import FORMULA_FIELDS, ExerciseData, FieldError, Task, blaming, kind
from zcourse.tutor.kinds.system_exercises import CLASSES

_MAX_OPTIONS = 12
_CHECKS = {
    "causal": design_checks.stable,
    "stable": design_checks.stable,
    "minimum_phase": design_checks.minimum_phase,
    "linear_phase": design_checks.linear_phase,
}


@kind("choice", "domanda a scelta", "statement options", "multiple order")
def choice(given: ExerciseData) -> Task:
    """Pick the true options, which each student sees in an order of their own."""
    options = given.fields["options"]
    well_formed = all(
        isinstance(option, dict) and isinstance(option.get("text"), str) and option.keys() <= {"text", "correct", "why"}
        for option in options
    )
    if not well_formed or not 2 <= len(options) <= _MAX_OPTIONS:
        raise FieldError(
            f"campo «options»: servono da 2 a {_MAX_OPTIONS} opzioni, ciascuna con text e, se vuoi, correct e why"
        )
    seed = given.fields.get("order", options[0]["text"])
    order = sorted(range(len(options)), key=lambda at: digest(given.shuffle, seed, at))
    lettered = {letter: options[at] for letter, at in zip(string.ascii_lowercase, order, strict=False)}
    key = frozenset(letter for letter, option in lettered.items() if option.get("correct") is True)
    if not key:
        raise FieldError("campo «options»: nessuna opzione ha correct = true")
    reasons = {letter: given.prose("options", str(option.get("why", ""))) for letter, option in lettered.items()}
    texts = {letter: given.prose("options", option["text"]) for letter, option in lettered.items()}
    listing = "\n".join(f"- **{letter})** {text}" for letter, text in texts.items())
    steps = [
        Step(f"L'opzione {letter} è {'giusta' if letter in key else 'sbagliata'}. {why}")
        for letter, why in reasons.items()
    ]
    multiple = bool(given.fields.get("multiple")) or len(key) > 1
    part = ChoicePart("Scelta", key, letters="".join(lettered), reasons=reasons, options=texts, multiple=multiple)
    return Task("", {"choice": part}, lambda _: Steps(steps), appendix=f"{listing}\n\n{part.rule}")


@kind("open", "domanda aperta", "statement")
def open_question(given: ExerciseData) -> Task:
    """A definition or a proof, which waits for the instructor's points."""
    return Task("", {"text": OpenPart("Risposta", "")})


@kind("problem", "problema in più parti", "statement parts", " ".join([*FORMULA_FIELDS, "roc", "initial"]))
def problem(given: ExerciseData) -> Task:
    """A problem in parts. The task is empty, since `sheets/composite.py` makes an exercise of each part."""
    return Task("", {})


def _order(system: Transform) -> int:
    return max(system.ratio.num.degree, system.ratio.den.degree)


def _requirement(line: str) -> Requirement:
    name, _, rest = line.strip().partition(" ")
    if name in CLASSES:
        return Requirement(f"è {CLASSES[name][0]}", CLASSES[name][1], check=_CHECKS.get(name, lambda _: ()))
    match name, rest.split(";"):
        case "real", _:
            return Requirement("ha coefficienti reali", lambda system: system.ratio.is_real)
        case "iir", _:
            return Requirement("è IIR", lambda system: not system.is_fir)
        case "order", [limit]:
            most = as_index(limit, "L'ordine")
            return Requirement(f"ha ordine al più ${most}$", lambda system: _order(system) <= most)
        case "gain", [omega, gain]:
            return replace(
                gain_at(read_number(omega), read_number(gain)), check=partial(design_checks.gain_at, read_number(omega))
            )
        case "pole", [place]:
            pole = read_number(place)
            return Requirement(
                f"ha un polo in $z = {tex(pole)}$",
                lambda system: pole in system.ratio.poles,
                lambda H: pointwise(lambda value: 1 / value, H([complex(pole) * (1 + 1e-12)])),
                partial(design_checks.root_at, pole, True),
            )
        case "zero", [place]:
            zero = read_number(place)
            return Requirement(
                f"ha uno zero in $z = {tex(zero)}$",
                lambda system: system.ratio.num.vanishes_at(zero),
                lambda H: H([complex(zero)]),
                partial(design_checks.root_at, zero, False),
            )
        case "magnitude", [model]:
            return replace(
                magnitude_of(read_ratio(model), as_typed(model)),
                check=partial(design_checks.magnitude, posed_ratio(model)),
            )
    raise ZCourseError(
        f"non capisco «{line}»; le richieste ammesse sono {', '.join(CLASSES)}, real, iir, "
        "«order N», «gain ω; valore», «pole p», «zero q» e «magnitude G(z)»"
    )


@kind("design", "progetto", "specification example", "shown wording")
def design(given: ExerciseData) -> Task:
    """Any H(z) that meets a specification."""
    with blaming("specification"):
        requirements = [
            _requirement(templates.filled(str(line), given.values)) for line in given.fields["specification"]
        ]
    for at, text in enumerate(given.fields.get("wording", [])[: len(requirements)]):
        requirements[at] = replace(requirements[at], text=given.prose("wording", str(text)) or requirements[at].text)
    field = "shown" if "shown" in given else "example"
    example = given.transform(field)

    models = [
        read_ratio(templates.filled(line, given.values).partition(" ")[2])
        for line in given.fields["specification"]
        if line.startswith("magnitude")
    ]

    def steps(_: str | None) -> Steps:
        H = given.read(field, partial(posed_ratio, name="H"))
        result = Pen(H.form).step("Il filtro cercato è dunque questo.", "H(z)", Pen(H.form)(H.whole), gives="H")
        checks = dict.fromkeys(requirement.check for requirement in requirements)
        return Steps([result, *(step for check in checks for step in check(H))])

    listing = ";\n".join(f"- {requirement.text}" for requirement in requirements) + "."
    part = DesignPart(
        "$H(z)$",
        example,
        lambda: [("copied", on_region(model, "causale")) for model in models if model.den.degree],
        requirements=requirements,
    )
    return Task(
        "Progetta un filtro.",
        {"H": part},
        steps,
        lambda: designed(example, models),
        f"Scrivi una $H(z)$ che rispetti queste richieste:\n\n{listing}",
    )


def _arguments(case: str, given: ExerciseData) -> list[Any]:
    """The arguments of one call: Python literals, in which @name stands for a parameter's value."""

    def value(match: re.Match[str]) -> str:
        number = read_number(templates.filled(match[0], given.values))
        return repr(float(number) if number.integer is None else number.integer)

    try:
        return list(ast.literal_eval("[" + re.sub(r"-?@[A-Za-z][A-Za-z0-9]*", value, case) + "]"))
    except (SyntaxError, ValueError) as error:
        raise ZCourseError(f"«{case}» non è un elenco di argomenti fatto di numeri e liste ({error})") from None


@kind("program", "programma", "statement signature reference cases", "tolerance edge_cases seconds")
def program(given: ExerciseData) -> Task:
    """A Python function, judged by what it returns."""
    signature = str(given.fields["signature"])
    if not (match := re.fullmatch(r"([A-Za-z_]\w*)\([\w\s,]*\)", signature)):
        raise FieldError("campo «signature»: scrivi il nome e gli argomenti, per esempio media(x, M)")
    with blaming("cases"):
        cases = [_arguments(str(case), given) for case in (*given.fields["cases"], *given.fields.get("edge_cases", ()))]
    source, tolerance = str(given.fields["reference"]).strip(), float(given.number("tolerance", "1e-6"))
    seconds = given.integer("seconds", 0)
    if "seconds" in given and not 1 <= seconds <= 600:
        raise FieldError("campo «seconds»: il limite va da 1 a 600 secondi")
    part = ProgramPart(
        "Funzione", source, name=match[1], signature=signature, cases=cases, tolerance=tolerance, seconds=seconds
    )
    shortened = re.sub(r"(?<=\.\d{4})\d+", "…", repr(cases[0])[1:-1])
    types = "numeri e liste di Python" if any(isinstance(value, list) for case in cases for value in case) else "numeri"
    example = f"{match[1]}({shortened})"
    return Task("", {"function": part}, appendix=f"Gli argomenti sono {types}. Una delle prove è `{example}`.")
