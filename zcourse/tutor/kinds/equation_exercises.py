"""Exercises that solve difference equations."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.network import Solutions
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.recurrence import GeneralSolution, Solution
from zcourse.engine.algebra.sequence import Sequence
from zcourse.errors import ZCourseError
from zcourse.gallery.general import stems
from zcourse.notation.italian import joined
from zcourse.notation.reading.reader import read_equation, read_sequence
from zcourse.notation.reading.recurrences import read_solution, read_solutions
from zcourse.notation.writing.ratio_text import signal
from zcourse.notation.writing.style import LATEX
from zcourse.notation.writing.writer import tex
from zcourse.steps import difference_equations, networks
from zcourse.steps.choice import Method
from zcourse.tutor.answers import usual_errors
from zcourse.tutor.answers.sequence_part import SequencePart
from zcourse.tutor.kinds.base import ExerciseData, FieldError, Task, blaming, kind
from zcourse.tutor.line_check.worlds import Setting
from zcourse.widgets.scene import Scene

_SIDED = ("wrong_side", "z_for_inverse", "no_step")
_AT_REST = "condizioni iniziali nulle"
_RESPONSES = {
    "free": ("Risposta libera", "la risposta libera"),
    "forced": ("Risposta forzata", "la risposta forzata"),
    "transient": ("Transitorio", "il transitorio"),
    "steady": ("Regime", "la risposta a regime"),
}


def _inversion_slips(key: Sequence) -> usual_errors.Slips[Sequence]:
    """Yield the usual wrong inverses, but for those that an answer for n ≥ 0 alone cannot show."""
    for mistake, wrong in usual_errors.of_inverse(forward(key)):
        if mistake not in _SIDED:
            yield mistake, wrong


def _response_part(y: Solution, which: str, label: str) -> SequencePart:
    """Return the part that asks for the whole of `y`, or for one of its `_RESPONSES`."""
    with blaming("ask"):
        key = y if which == "y" else getattr(y, which)

    def wrong() -> usual_errors.Slips[Sequence]:
        if which == "y":
            yield from usual_errors.of_solution(y)
        elif which in ("free", "forced"):
            yield from (("free_for_forced", other) for other in (y, y.free, y.forced))
        else:
            yield from (("steady_for_transient", other) for other in (y.steady, y.transient, y.free, y.forced, y))
        yield from _inversion_slips(key)

    part = SequencePart(label, key, wrong, from_zero=True)
    if which == "y":
        part.causes = lambda own: ["initial_values"] if usual_errors.solves_equation(y, own) else []
    return part


def _methods(y: Solution, asked: list[str]) -> list[Method[difference_equations.Recurrence]]:
    """Return the methods that reach all the responses asked for."""
    if asked == ["y"]:
        return difference_equations.methods_for(y)
    if {"transient", "steady"}.isdisjoint(asked):
        return [difference_equations.IN_TWO_PARTS]
    if {"free", "forced"}.isdisjoint(asked):
        return [difference_equations.WITH_REGIME]
    raise FieldError("campo «ask»: chiedi libera e forzata in un esercizio, transitorio e regime in un altro")


def _statement(given: ExerciseData, what: str, source: str, initial: list[str]) -> str:
    """Ask for `what`, from the equations, their input `source` if there is one, and the initial values."""
    data = [f"ingresso ${source}(n) = {given.typed('x')}$"] if "x" in given else []
    return (
        f"Trova {what} in forma chiusa, per $n \\ge 0$, sapendo che\n\n"
        f"$${given.typed('equation')}$$\n\ncon {joined(data + initial)}."
    )


@kind("recurrence", "equazione alle differenze", "equation", "x initial ask")
def recurrence(given: ExerciseData) -> Task:
    """y(n) for n ≥ 0, or its parts: free and forced, or transient and steady."""
    x = given.read("x", read_sequence) if "x" in given else None
    law = given.read("equation", lambda text: read_equation(text, driven=x is not None))
    if "initial" in given:
        y = given.read("initial", lambda text: read_solution(law, x, text))
    else:
        with blaming("equation"):
            y = read_solution(law, x, None)
    name, asked = signal(LATEX, law.unknown), given.among("ask", ("y", *_RESPONSES), ["y"])
    words = {"y": (f"${name}(n)$", f"${name}(n)$"), **_RESPONSES}
    parts = {which: _response_part(y, which, words[which][0]) for which in asked}
    steps = given.worked(_methods(y, asked), lambda: difference_equations.Recurrence(y, given.form))
    if isinstance(y, GeneralSolution):
        constants = frozenset(f"C{at}" for at in range(1, law.order + 1))
        statement = f"Trova la soluzione generale di\n\n$${given.typed('equation')}$$"
        return Task(statement, parts, steps, constants=constants)
    initial = [f"${name}({at}) = {tex(value)}$" for at, value in y.initial.items()]
    statement = _statement(given, joined(words[which][1] for which in asked), law.source, initial or [_AT_REST])
    return Task(statement, parts, steps, lambda: _responses(y), setting=partial(_solving, y))


def _solving(y: Solution) -> Setting:
    name, source = y.equation.unknown, {y.equation.source: y.input} if y.input is not None else {}
    values: dict[str, Ratio | Sequence] = {name: y, f"{name}_free": y.free, f"{name}_forced": y.forced, **source}
    if y.equation.inputs:
        values["H"] = replace(y.equation, forcing=Sequence({})).system_function()
    total = name.upper()
    laws = [(f"{total}_forced", f"H {y.equation.source.upper()}")] if "H" in values else []
    return Setting(values, y.problem.transform.roc, total, y, (*laws, (total, f"{total}_free + {total}_forced")))


def _responses(y: Solution) -> Scene:
    split = {"Risposta libera": y.free, "Risposta forzata": y.forced} if y.free and y.forced else {}
    return stems({**split, f"{y.equation.unknown}(n)": y}, range(12))


@kind("coupled", "ricorrenze accoppiate", "equation", "x initial ask")
def coupled(given: ExerciseData) -> Task:
    """Each unknown of several equations, for n ≥ 0."""
    x, initial = (given.read(field, str) if field in given else None for field in ("x", "initial"))
    with blaming("equation"):
        found = read_solutions(given.read("equation", str), x, initial)
        if not isinstance(found, Solutions):
            raise ZCourseError("servono almeno due equazioni, separate da un punto e virgola")
    labels = {name: f"${signal(LATEX, name)}(n)$" for name in given.among("ask", found, list(found))}

    initial_values = [
        f"${signal(LATEX, name)}({at}) = {tex(value)}$"
        for name, values in found.known.items()
        for at, value in values.items()
    ]
    statement = _statement(
        given, joined(labels.values()), found.network.source, [_AT_REST] if found.at_rest else initial_values
    )
    parts = {
        name: SequencePart(label, found[name], partial(_inversion_slips, found[name]), from_zero=True)
        for name, label in labels.items()
    }
    steps = given.worked(networks.COUPLED, lambda: (found, given.form))
    return Task(statement, parts, steps, lambda: stems({f"{name}(n)": found[name] for name in labels}, range(12)))
