"""Every chain of equalities that a lesson prints holds, wherever two of its sides can be evaluated."""

import numpy as np
import pytest

from tests.lessons.printed import Lesson


@pytest.mark.parametrize("number", range(1, 18), ids="L{:02}".format)
def test_the_arithmetic_is_right(number):
    lesson = Lesson(number)
    worked = [formula for formula in lesson.formulas() if len(formula.values({})) > 1]
    assert worked
    for formula in worked:
        lesson.agreed([formula], {})


def test_the_forms_of_a_function_agree():
    """In X(z) = … = …, x(n) = … = … and the like. A chain with no such name may be an equation to solve."""
    names, worked = ("(z)", "(z)}z", "(n)", r"\omega})"), 0
    for number in range(1, 19):
        lesson = Lesson(number, z=2.3 + 3.9j, n=np.arange(9.0), omega=0.7)
        for formula in lesson.formulas():
            if formula.sides[0].endswith(names) and len(formula.values(lesson.letters)) > 1:
                lesson.agreed([formula], {})
                worked += 1
    assert worked
