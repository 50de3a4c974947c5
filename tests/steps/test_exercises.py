"""The solution of every variant of every exercise, by its own method and by each other that applies."""

import math
import re
from dataclasses import replace

import pytest

import zcourse as zc
from tests.steps.arithmetic import BASICS, function
from tests.steps.truth import check
from tests.tutor.sheets.test_bank import items, problems
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.scalars.number import Number
from zcourse.notation.reading.posed import as_typed, posed_ratio
from zcourse.notation.reading.reader import is_equation
from zcourse.notation.step import Steps
from zcourse.notation.writing.ratio_text import in_delays, in_z
from zcourse.steps.pen import Pen
from zcourse.tutor.sheets.format import bank
from zcourse.tutor.sheets.instances import problem_for
from zcourse.tutor.views.guide import part_for

WORKED = [key for key, each in bank().items() if each.kind not in ("program", "choice")]


def data(problem):
    """The functions that a solution may name: the data as the statement prints them, and the keys."""
    names = BASICS | {r"\omega": 0.83, "c": math.cos(0.83)} | dict.fromkeys(problem.letters, 0.37)
    given, fields, kind = problem._given, problem.exercise.fields, problem.exercise.kind
    if kind == "parameter":
        names["K"] = complex(problem.parts["values"].key[0])

    def add(name, latex):
        made = function(latex, names)
        names[name] = (lambda z: made(z)) if name[0].isupper() else (lambda n: made(None, n))

    for field in {"x", "h", "y", "X", "H", "G", "F"} & fields.keys():
        if not given.read(field, is_equation):
            name, text = fields.get("letter", field), given.read(field, str)
            add(name.lower() if "z" not in text and field != "F" else name, as_typed(text.rpartition("=")[2]))
    for part in problem.parts.values():
        if re.fullmatch(r"\$\w\([nz]\)\$", part.label) and part.key is not None and part.label[1] not in names:
            add(part.label[1] + "^+" * fields.get("unilateral", False), part.key_latex.split(r", \qquad")[0])
    if "X" in fields and "x" not in names:
        x = zc.inverse(given.transform("X"))
        names["x"] = lambda n: complex(x.at(n))
    if problem.exercise.kind in ("transfer_function", "equation", "diagram", "structure"):
        names |= {"X": lambda z: z + 7, "Y": lambda z: names["H"](z) * (z + 7)}
        names |= {"x": lambda n: 3.7**n, "y": lambda n: names["H"](3.7) * 3.7**n}
    if kind in ("diagram", "structure"):
        names["w"] = lambda n: 3.7**n / complex(given.transform("H").ratio.delays()[1](Number(10) / 37))
    if problem.exercise.kind == "design":
        add("H", given.typed("shown" if "shown" in fields else "example"))
    return names


def multiplied_out(problem):
    """What a product of given factors would look like if a solution multiplied it out."""
    field = next((each for each in "XH" if each in problem.exercise.fields), None)
    is_wanted = (
        problem.exercise.kind in ("structure", "spectrum", "output")
        or problem.exercise.fields.get("quantity") == "initial"
    )
    posed = field and not is_wanted and problem._given.read(field, posed_ratio)
    if not posed or sum(count for _, count in posed.whole.below) < 2 or problem.exercise.kind == "samples":
        return []
    w, bottom = Pen(posed.form), Factored(above=posed.whole.below).ratio.num
    return [in_z(w, bottom), in_delays(w, bottom.reversed())] if problem.exercise.kind != "property" else []


@pytest.mark.parametrize("key", WORKED)
def test_every_equality_is_true_and_no_method_comes_before_its_lesson(key):
    exercise = bank()[key]
    lesson = int(key[:2]) if key[0] != "E" else 17
    whole = problems(exercise)[:: 3 if exercise.items else 1]
    for at, problem in ((at, item) for at, each in enumerate(whole) for item in items(each).values()):
        if problem.exercise.kind in ("choice", "match"):
            continue
        own = problem.steps()
        assert max(step.lesson for step in own) <= lesson
        assert not any(each in own.markdown for each in multiplied_out(problem))
        for method in own.methods if at % 10 == 0 and own.methods else [None]:
            steps = problem.steps(method)
            check(steps, data(problem))
            assert at % 10 or problem.letters or all(part_for(question) for step in steps for question in step.asks), (
                method,
                problem.values,
            )


@pytest.mark.parametrize(
    ("key", "method", "most", "shown"),
    [
        ("01-2", "definition", 2, r"\sum_{n=0}^{\infty}"),
        ("03-2", "properties", 1, r"X\left(\frac{z}{2}\right)"),
        ("03-4", "properties", 5, r"\frac{d}{dz}"),
        ("04-1", "columns", 3, "| somma | $1$ | $5$ | $8$ | $6$ |"),
        ("04-4", "product", 4, "cancella il polo"),
        ("04-5", "cases", 4, r"\sum_{k=0}^{n}"),
        ("05-4", "factoring", 4, "si cancella"),
        ("06-2b", "table", 2, "Usiamo la coppia"),
        ("06-6", "table", 3, "quello del coseno"),
        ("07-3", "criteria", 3, "si cancella"),
        ("08-3", "table", 3, r"2 \left(\frac{1}{2}\right)^{n-2} u(n-2)"),
        ("09-4", "fractions", 7, r"x(n) = 4 \delta(n) +"),
        ("11-3", "fractions", 8, "Per la stabilità la ROC"),
        ("12-2", "distances", 4, "distanza"),
        ("13-1", "table", 2, "$x(-1) = 1$ non entra"),
        ("14-1", "total", 9, "Regola del ritardo"),
        ("14-3", "free_and_forced", 11, r"Y_f(z)"),
        ("14-4", "total", 9, r"29000(1{,}01)^{n}"),
        ("15-2", "criteria", 2, "denominatore al contrario"),
        ("15-4b", "allpass", 2, r"\frac{1 - a^2}"),
        ("17-1", "criteria", 2, "h(4-n)"),
        ("17-3", "forced_zeros", 4, "obbligato"),
    ],
)
def test_an_exercise_is_solved_as_its_title_and_hints_say(key, method, most, shown):
    steps = problem_for(bank()[key], "").steps()
    assert (steps.method, len(steps) <= most) == (method, True)
    assert re.sub(r"\\,|\s|&", "", shown) in re.sub(r"\\,|\s|&", "", steps.markdown)


def test_the_checker_notices_a_false_line():
    problem = problem_for(bank()["09-3"], "")
    steps = problem.steps()
    for at, step in enumerate(steps):
        for link in range(len(step.chain)):
            chain = (*step.chain[:link], step.chain[link] + " + 1", *step.chain[link + 1 :])
            with pytest.raises(AssertionError):
                check(Steps([*steps[:at], replace(step, chain=chain), *steps[at + 1 :]]), data(problem))
