"""A box reads its text at every keystroke, so each prefix of a stored answer must give a reading or a refusal."""

from contextlib import suppress

import pytest

import zcourse as zc
from tests.oracles import cases
from zcourse.notation.reading.doubts import asking
from zcourse.tutor.line_check import lines
from zcourse.tutor.past_papers.statements import statements
from zcourse.tutor.sheets.format import find_exercise
from zcourse.tutor.sheets.instances import problem_for


def prefixes(*texts):
    return sorted({text[:end] for text in texts for end in range(1, len(text) + 1)})


def failures(reader, texts):
    """The texts on which `reader` raises anything but a refusal, each with its exception."""
    found = {}
    for text in texts:
        try:
            with asking(), suppress(zc.ZCourseError):
                reader(text)
        except Exception as error:
            found[text] = error
    return found


def problem(exercise):
    return problem_for(find_exercise(exercise), "")


def box(exercise, name):
    """What one field of an answer box does with its text."""
    posed = problem(exercise)

    def read(text):
        mark = posed.check({name: text}, judged=False).marks[name]
        if mark.status not in ("read", "unreadable", "blank"):
            posed.parts[name].read(text)  # Shows the exception that the judge has turned into a flag.
            raise AssertionError(mark)

    return read


@pytest.mark.slow
def test_every_prefix_of_every_answer():
    seen, found = set(), {}
    for case in cases("answers"):
        for name, answer in case["answer"].items():
            reader = type(problem(case["exercise"]).parts[name])
            new = [text for text in prefixes(answer) if (reader, text) not in seen]
            seen.update((reader, text) for text in new)
            found |= failures(box(case["exercise"], name), new)
    assert not found
    assert len(seen) > 10_000


def test_every_prefix_of_every_typed_formula():
    typed = [case for group in cases("typed").values() for case in group]
    sequences = prefixes(*(case["typed"] for case in typed if case["kind"] == "sequence"))
    ratios = prefixes(*(case["typed"] for case in typed if case["kind"] != "sequence"))
    assert not failures(box("09-2", "x"), sequences) | failures(box("01-2", "X"), ratios)


def test_every_prefix_of_every_line_of_working():
    assert not failures(lines.statements, prefixes(*(line for case in cases("working") for line in case["lines"])))


def test_every_prefix_of_every_exam():
    assert not failures(statements, prefixes(*(case["data"] for case in cases("exams"))))


def test_no_index_equals_infinity():
    assert zc.sequence("2 per n ≠ ∞") == zc.sequence("2")


@pytest.mark.parametrize("text", ["u(n) per n>=", "1 per n<>0", "1 per |n| <", "2^n per n > N", "1 per n≠"])
def test_a_condition_with_no_bound_is_refused_for_that(text):
    with pytest.raises(zc.ZCourseError, match="Nella condizione manca un numero intero"):
        zc.sequence(text)
