"""What the worked solution of an exercise may name, and what it must not show."""

import math
import re

import zcourse as zc
from tests.steps.arithmetic import BASICS, function
from zcourse.engine.algebra.factored import Factored
from zcourse.engine.scalars.number import Number
from zcourse.notation.reading.posed import as_typed, posed_ratio
from zcourse.notation.reading.reader import is_equation
from zcourse.notation.writing.ratio_text import in_delays, in_z
from zcourse.steps.pen import Pen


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
