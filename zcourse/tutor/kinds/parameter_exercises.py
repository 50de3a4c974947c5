"""Exercises that ask for the values of a parameter."""

from __future__ import annotations

from zcourse.engine.algebra.roc import outermost
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.systems import parameters
from zcourse.errors import ZCourseError
from zcourse.gallery.solution_figures import largest_pole
from zcourse.notation.reading.demands import range_letter, read_demand
from zcourse.notation.reading.reader import read_denominator, read_formula
from zcourse.notation.writing.style import named
from zcourse.steps import parameter_values
from zcourse.tutor.answers.interval_part import IntervalPart
from zcourse.tutor.answers.list_part import ValuesPart
from zcourse.tutor.kinds.base import ExerciseData, Task, blaming, kind
from zcourse.tutor.kinds.transform_exercises import root_map
from zcourse.widgets.scene import Scene


def _letter(given: ExerciseData) -> tuple[str, str]:
    """The parameter's name, and its LaTeX."""
    with blaming("parameter"):
        letter = range_letter(given.read("H", str), given.fields.get("parameter"))
    return letter, named(letter, True)


@kind("stable_range", "stabilità con un parametro", "H", "parameter")
def stable_range(given: ExerciseData) -> Task:
    """The values that make a causal system stable."""
    (letter, name), ratio = _letter(given), given.read("H", read_formula)
    denominator = given.read("H", lambda text: read_denominator(Transform(ratio, outermost(ratio))))
    with blaming("H"):
        where = parameters.stable_range(denominator, letter)
    statement = (
        f"Per quali valori reali di ${name}$ è stabile questo sistema causale?\n\n$${given.stated('H', False)}$$"
    )
    steps = given.worked(parameter_values.RANGE, lambda: parameter_values.Range(denominator, letter, given.form, ratio))
    return Task(
        statement, {"range": IntervalPart("Intervallo", where)}, steps, lambda: largest_pole(denominator, where)
    )


@kind("parameter", "un parametro da una condizione", "H condition statement", "parameter")
def parameter(given: ExerciseData) -> Task:
    """The values that meet a condition."""
    (letter, name), H = _letter(given), given.signal("H")
    demand = given.read("condition", lambda text: read_demand(text, letter))
    with blaming("condition"):
        values = list(demand.solutions(H.transform.ratio, letter))

    def figure() -> Scene:
        if not values:
            raise ZCourseError("Senza soluzioni non c'è nulla da disegnare.")
        ratio = parameters.with_parameter(H.transform.ratio, letter, values[-1])
        return root_map(Transform(ratio, outermost(ratio)))

    steps = given.worked(parameter_values.DEMAND, lambda: (H.given, letter, demand))
    return Task("", {"values": ValuesPart(f"Valori di ${name}$", values)}, steps, figure)
