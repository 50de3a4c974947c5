"""Exercises on what goes into a system, what comes out of it, and how it is built."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.radicals import modulus
from zcourse.engine.systems import outputs
from zcourse.errors import ZCourseError
from zcourse.gallery.general import stems
from zcourse.gallery.solution_figures import near_origin, window
from zcourse.notation.reading.posed import posed_sequence
from zcourse.notation.reading.reader import divided, read_system
from zcourse.steps import interconnections, system_outputs
from zcourse.steps.interconnections import Connection, UnknownFactor
from zcourse.steps.problems import Signal
from zcourse.tutor.answers import usual_errors
from zcourse.tutor.answers.number_part import NumberPart
from zcourse.tutor.answers.part import AnyPart
from zcourse.tutor.answers.sequence_part import SequencePart
from zcourse.tutor.kinds.base import ExerciseData, Task, blaming, kind
from zcourse.tutor.kinds.system_exercises import system_slips
from zcourse.tutor.kinds.transform_exercises import ratio_part, roc_part
from zcourse.tutor.line_check.worlds import Setting
from zcourse.widgets import diagrams

_CONNECTIONS = {
    "cascade": "in cascata",
    "parallel": "in parallelo",
    "feedback": "in retroazione negativa",
    "positive_feedback": "in retroazione positiva",
}
_STRUCTURES = [name for name in diagrams.FORMS if name != "feedback"]


def _data(given: ExerciseData, *fields: str) -> str:
    return "$$" + r", \qquad ".join(map(given.stated, fields)) + "$$"


@kind("output", "uscita di un sistema", "H x", "roc")
def output(given: ExerciseData) -> Task:
    """y(n) of a system at rest."""
    H, x = given.signal("H"), given.read("x", posed_sequence)
    with blaming("x"):
        y = outputs.output(H.transform, x.value)

    def wrong() -> usual_errors.Slips[Sequence]:
        yield from (("copied", datum) for datum in (x.value, invert(H.transform)))
        yield "pointwise_product", x.value * invert(H.transform)
        with suppress(ZCourseError):
            yield from usual_errors.of_inverse(forward(y))

    def setting() -> Setting:
        Y = forward(y)
        return Setting({"x": x.value, "H": H.transform.ratio, "y": y, "Y": Y.ratio}, Y.roc, "Y", laws=(("Y", "X H"),))

    statement = (
        "Trova l'uscita del sistema, inizialmente a riposo, "
        f"quando\n\n$${given.stated('H')}, \\qquad x(n) = {x.typed}$$"
    )
    steps = given.worked(system_outputs.OUTPUT, lambda: system_outputs.Driven(H, x))
    return Task(
        statement,
        {"y": SequencePart("$y(n)$", y, wrong)},
        steps,
        lambda: stems({"x(n)": x.value, "y(n)": y}, window(y)),
        setting=None if x.value.left else setting,
    )


@kind("steady_state", "uscita a regime", "H x", "roc")
def steady_state(given: ExerciseData) -> Task:
    """What the output tends to."""
    H, x = given.signal("H"), given.read("x", posed_sequence)
    with blaming("H"):
        y = outputs.steady_state(H.transform, x.value)

    def wrong() -> usual_errors.Slips[Sequence]:
        terms = outputs.lasting_modes(H.transform, x.value).terms.items()
        yield "copied", x.value
        for name, change in (("phase_reversed", Number.conjugate), ("phase_dropped", modulus)):
            yield name, Sequence.everywhere(Modes((p, poly * change(H.transform.ratio(p))) for p, poly in terms))
        yield "with_transient", outputs.output(H.transform, x.value.causal_part())

    statement = f"Trova l'uscita a regime del sistema quando\n\n$${given.stated('H')}, \\qquad x(n) = {x.typed}$$"
    part = SequencePart("$y_r(n)$", y, wrong, from_zero=True)
    steps = given.worked(system_outputs.STEADY, lambda: system_outputs.Driven(H, x))
    return Task(statement, {"y": part}, steps, lambda: stems({"x(n)": x.value, "Uscita a regime": y}, range(20)))


def _quotient(given: ExerciseData, top: Signal | None, bottom: Signal) -> Transform:
    with blaming("choose"):
        chosen = given.read("choose", str).strip("()") if "choose" in given else None
        return divided(top.transform if top else read_system(1), bottom.transform, chosen)


def _chosen(given: ExerciseData) -> str:
    """Return the sentence that says which ROC is wanted, if the sheet picks one."""
    word = given.read("choose", str, "").strip("()")
    if not word:
        return ""
    which = word if word.isalpha() else f"indicata: {word}"
    return f"\n\nTra le ROC possibili scegli quella {which}."


def _system_task(given: ExerciseData, statement: str, problem: UnknownFactor) -> Task:
    found, name = problem.result, problem.name
    parts: dict[str, AnyPart] = {
        name: ratio_part(name, found, lambda: system_slips(found.ratio)),
        "roc": roc_part(found, name),
    }
    steps = given.worked(interconnections.QUOTIENT, lambda: problem)
    return Task(statement, parts, steps, lambda: near_origin(found, f"{name.lower()}(n)"))


@kind("identification", "H(z) da ingresso e uscita", "x y", "choose")
def identification(given: ExerciseData) -> Task:
    """H(z) and its ROC, from one input and its output."""
    x, y = given.signal("x"), given.signal("y")
    statement = (
        "Trova $H(z)$, con la sua ROC, sapendo che a questo ingresso segue questa "
        f"uscita.\n\n{_data(given, 'x', 'y')}{_chosen(given)}"
    )
    return _system_task(given, statement, UnknownFactor(y, x, _quotient(given, y, x), "H"))


@kind("inverse_system", "sistema inverso", "H", "roc choose")
def inverse_system(given: ExerciseData) -> Task:
    """G(z) = 1/H(z), and its ROC."""
    H = given.signal("H", given.letter("H"))
    statement = f"Trova il sistema inverso $G(z)$, con la sua ROC, di\n\n{_data(given, 'H')}{_chosen(given)}"
    task = _system_task(given, statement, UnknownFactor(None, H, _quotient(given, None, H), "G"))
    task.parts["G"].slips = lambda: [("copied", H.transform.ratio), *usual_errors.of_ratio(H.transform.ratio**-1)]
    return task


@kind("deconvolution", "ingresso dall'uscita", "H y", "roc choose")
def deconvolution(given: ExerciseData) -> Task:
    """The input that gives an output."""
    H, y = given.signal("H"), given.signal("y")
    X = _quotient(given, y, H)
    part = SequencePart("$x(n)$", invert(X), lambda: usual_errors.of_inverse(X))
    steps = given.worked(interconnections.QUOTIENT, lambda: UnknownFactor(y, H, X, "X", in_time=True))
    statement = f"Trova l'ingresso $x(n)$, sapendo che\n\n{_data(given, 'H', 'y')}{_chosen(given)}"
    return Task(statement, {"x": part}, steps, lambda: near_origin(X))


@kind("connection", "sistemi collegati", "G how", "F")
def connection(given: ExerciseData) -> Task:
    """H(z) and its ROC, for two systems joined."""
    how = given.among("how", _CONNECTIONS, [])[0]
    blocks = ["G", "F"] if "F" in given else ["G"]
    problem = Connection(how, given.signal("G"), given.signal("F") if "F" in given else Signal.of(1, "F"))
    with blaming("F"):
        if "F" not in given and not how.endswith("feedback"):
            raise ZCourseError("manca, ma serve in cascata e in parallelo")
        H = problem.result

    def wrong() -> usual_errors.Slips[Ratio]:
        for other in _CONNECTIONS:
            with suppress(ZCourseError):
                is_loop = other.endswith("feedback") and how.endswith("feedback")
                yield "loop_sign" if is_loop else "other_connection", replace(problem, how=other).result.ratio
        yield from usual_errors.of_ratio(H.ratio)

    statement = (
        f"Trova $H(z)$, con la sua ROC, del collegamento {_CONNECTIONS[how]} in figura.\n\n{_data(given, *blocks)}"
    )
    parts: dict[str, AnyPart] = {"H": ratio_part("H", H, wrong), "roc": roc_part(H, "H")}
    exhibit = diagrams.joined(how, [f"{name}(z)" for name in blocks])
    steps = given.worked(interconnections.CONNECTION, lambda: problem)
    return Task(statement, parts, steps, lambda: near_origin(H, "h(n)"), exhibit=exhibit)


@kind("diagram", "H(z) dallo schema a blocchi", "H", "form")
def diagram(given: ExerciseData) -> Task:
    """H(z) and its ROC, from a picture."""
    H, form = given.signal("H"), given.among("form", _STRUCTURES, ["direct2"])[0]
    with blaming("H"):
        exhibit = diagrams.structure(H.transform.ratio, form, H.form, with_formulas=False)
    parts: dict[str, AnyPart] = {
        "H": ratio_part("H", H.transform, lambda: system_slips(H.transform.ratio)),
        "roc": roc_part(H.transform, "H"),
    }
    steps = given.worked(interconnections.DIAGRAM, lambda: (H.transform, H.form, form))
    statement = (
        "Trova $H(z)$, con la sua ROC, del sistema causale in figura. Ogni triangolo moltiplica per il suo numero."
    )
    return Task(statement, parts, steps, lambda: near_origin(H.transform, "h(n)"), exhibit=exhibit)


@kind("structure", "schema a blocchi da H(z)", "H", "form")
def structure(given: ExerciseData) -> Task:
    """A diagram to draw on paper, of which the number of delays is marked."""
    H, form = given.signal("H"), given.among("form", _STRUCTURES, ["direct2"])[0]
    with blaming("H"):
        figure = diagrams.structure(H.transform.ratio, form, H.form)
    part = NumberPart("Ritardi", Number(interconnections.delays_needed(H.transform.ratio, form)))
    statement = f"Disegna lo schema in {diagrams.FORMS[form]} del sistema qui sotto. Quanti ritardi contiene?"
    steps = given.worked(interconnections.STRUCTURE, lambda: (H.given, form))
    return Task(f"{statement}\n\n{_data(given, 'H')}", {"delays": part}, steps, lambda: figure)
