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
from zcourse.tutor.answers import usual_errors
from zcourse.tutor.answers.sequence_part import SequencePart
from zcourse.tutor.kinds.base import ExerciseData, FieldError, Task, blaming, kind
from zcourse.tutor.line_check.worlds import Setting
from zcourse.widgets.scene import Scene

_SIDED = ("wrong_side", "z_for_inverse", "no_step")
"""Slips that cannot be told in an answer that counts for n ≥ 0 alone."""
_RESPONSES = {
    "free": ("Risposta libera", "la risposta libera"),
    "forced": ("Risposta forzata", "la risposta forzata"),
    "transient": ("Transitorio", "il transitorio"),
    "steady": ("Regime", "la risposta a regime"),
}


@kind("recurrence", "equazione alle differenze", "equation", "x initial ask")
def recurrence(given: ExerciseData) -> Task:
    """y(n) for n ≥ 0, or its parts: free and forced, or transient and steady."""
    x = given.read("x", read_sequence) if "x" in given else None
    law = given.read("equation", lambda text: read_equation(text, driven=x is not None))
    y = given.read(
        "initial" if "initial" in given else "equation",
        lambda text: read_solution(law, x, text if "initial" in given else None),
    )
    name, asked = signal(LATEX, law.unknown), given.among("ask", ("y", *_RESPONSES), ["y"])
    with blaming("ask"):
        keys = {each: y if each == "y" else getattr(y, each) for each in asked}
    is_general = isinstance(y, GeneralSolution)

    def wrong(which: str) -> usual_errors.Slips:
        if which == "y":
            yield from usual_errors.of_solution(y)
        elif which in ("free", "forced"):
            yield from (("free_for_forced", other) for other in (y, y.free, y.forced))
        else:
            yield from (("steady_for_transient", other) for other in (y.steady, y.transient, y.free, y.forced, y))
        yield from (each for each in usual_errors.of_inverse(forward(keys[which])) if each[0] not in _SIDED)

    words = {"y": (f"${name}(n)$", f"${name}(n)$"), **_RESPONSES}
    parts = {
        each: SequencePart(words[each][0], key, partial(wrong, each), from_zero=True) for each, key in keys.items()
    }
    if "y" in parts:
        parts["y"].causes = lambda own: ["initial_values"] * usual_errors.solves_equation(y, own)
    data = [f"ingresso ${law.source}(n) = {given.typed('x')}$"] if x is not None else []
    data += [f"${name}({at}) = {tex(value)}$" for at, value in y.initial.items()] or ["condizioni iniziali nulle"]
    what = joined([words[each][1] for each in asked])
    statement = (
        f"Trova {what} in forma chiusa, per $n \\ge 0$, sapendo che\n\n"
        f"$${given.typed('equation')}$$\n\ncon {joined(data)}."
    )
    methods = difference_equations.methods_for(y) if asked == ["y"] else [difference_equations.IN_TWO_PARTS]
    if keys.keys() & {"transient", "steady"}:
        if keys.keys() & {"free", "forced"}:
            raise FieldError("campo «ask»: chiedi libera e forzata in un esercizio, transitorio e regime in un altro")
        methods = [difference_equations.WITH_REGIME]
    steps = given.worked(methods, lambda: difference_equations.Recurrence(y, given.form))
    if is_general:
        constants = frozenset(f"C{at}" for at in range(1, law.order + 1))
        return Task(
            f"Trova la soluzione generale di\n\n$${given.typed('equation')}$$", parts, steps, constants=constants
        )
    return Task(statement, parts, steps, lambda: _responses(y), setting=partial(_solving, y))


def _solving(y: Solution) -> Setting:
    name, source = y.equation.unknown, {y.equation.source: y.input} if y.input is not None else {}
    values: dict[str, Ratio | Sequence] = {name: y, f"{name}_free": y.free, f"{name}_forced": y.forced, **source}
    if y.equation.inputs:
        values["H"] = replace(y.equation, forcing=Sequence({})).system_function()
    total = name.upper()
    laws = [(f"{total}_forced", f"H {y.equation.source.upper()}")] * ("H" in values)
    return Setting(values, y.problem.transform.roc, total, y, (*laws, (total, f"{total}_free + {total}_forced")))


def _responses(y: Solution) -> Scene:
    split = {"Risposta libera": y.free, "Risposta forzata": y.forced} if y.free and y.forced else {}
    return stems({**split, f"{y.equation.unknown}(n)": y}, range(12))


@kind("coupled", "ricorrenze accoppiate", "equation", "x initial ask")
def coupled(given: ExerciseData) -> Task:
    """Each unknown of several equations, for n ≥ 0."""
    x, initial = (given.read(field, str) if field in given else None for field in ("x", "initial"))
    with blaming("equation"):
        if not isinstance(found := read_solutions(given.read("equation", str), x, initial), Solutions):
            raise ZCourseError("servono almeno due equazioni, separate da un punto e virgola")
    labels = {name: f"${signal(LATEX, name)}(n)$" for name in given.among("ask", found, list(found))}

    def wrong(name: str) -> usual_errors.Slips:
        yield from (each for each in usual_errors.of_inverse(forward(found[name])) if each[0] not in _SIDED)

    data = [f"ingresso ${found.network.source}(n) = {given.typed('x')}$"] if x else []
    known = [
        f"${signal(LATEX, name)}({at}) = {tex(c)}$" for name, each in found.known.items() for at, c in each.items()
    ]
    statement = (
        f"Trova {joined(labels.values())} in forma chiusa, per $n \\ge 0$, sapendo che\n\n$${given.typed('equation')}$$"
        f"\n\ncon {joined([*data, *(['condizioni iniziali nulle'] if found.at_rest else known)])}."
    )
    parts = {
        name: SequencePart(label, found[name], partial(wrong, name), from_zero=True) for name, label in labels.items()
    }
    steps = given.worked(networks.COUPLED, lambda: (found, given.form))
    return Task(statement, parts, steps, lambda: stems({f"{name}(n)": found[name] for name in labels}, range(12)))
