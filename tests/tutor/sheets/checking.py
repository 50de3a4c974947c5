"""The variants of an exercise, and checks of a problem's key that sheets and lessons share."""

import re

import zcourse as zc
from zcourse.notation.writing.style import TEXT
from zcourse.tutor.answers import harness
from zcourse.tutor.answers.program_part import defined
from zcourse.tutor.sheets import variants
from zcourse.tutor.sheets.instances import built


def problems(exercise):
    found = variants.every(exercise.fields.get("parameters", {}), exercise.fields.get("require", []))
    return [built(exercise, values) for values in found]


def items(problem):
    """The exercises of a problem in parts, by their full names; or the problem itself."""
    own = problem.exercise.id
    return {own + letter: item for letter, item in getattr(problem, "items", {"": problem}).items()}


def is_plain(answer):
    """Whether a key has numbers that a lecturer would set: no denominator above 36, no other integer above 128."""
    below = re.findall(r"(?<!uparrow)\}\{(\d+)\}", answer)
    whole = re.findall(r"\d+", re.sub(r"\{,\}\d+", "", answer))
    return max(map(int, below), default=1) <= 36 and max(map(int, whole), default=1) <= 128


def rounded(text):
    return re.sub(r"(?<![\d√^])(\d+)/(\d+)(?![\d^])", lambda m: f"{int(m[1]) / int(m[2]):#.3g}".replace(".", ","), text)


def rewritten(problem, part):
    """The key in other forms."""
    key, text = part.key, part.key_text
    yield text
    yield rounded(text)
    if isinstance(key, zc.Sequence):
        yield from (
            zc.latex(key),
            harness.as_answer(key.expr),
            f"({text})·2/2".replace("δ", "delta").replace("π", "pi"),
        )
    elif problem.exercise.kind == "partial_fractions":
        yield str(zc.partial_fractions(key, "z^-1"))
    elif hasattr(key, "den") and problem.exercise.kind != "equation":
        yield from (zc.latex(key, "z^-1"), f"({text}) (z - 7)/(z - 7)")
    elif isinstance(key, list) and problem.exercise.kind != "samples":
        yield "; ".join(reversed(text.split("; ")))


def check_marking(problem):
    if program := problem.program:
        for source, mistake in [(program.key, None), *((source, mistake) for mistake, source in program.authored)]:
            mark = program.mark_outcome(harness.call(defined(source, program.name), program.cases))
            assert (mark.status, mark.mistakes) == (("wrong", [mistake]) if mistake else ("right", [])), problem.values
        return
    for part in problem.parts.values():
        for text in dict.fromkeys(rewritten(problem, part)):
            assert part.mark(text).status == "right", (problem.values, text)
        for mistake, value in part.wrong:
            mark = part.mark(text := part.written(TEXT, value))
            assert (mark.status, mark.mistakes) == ("wrong", [mistake]), (problem.values, text)
