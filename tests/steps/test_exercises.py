"""The method and the length of the worked solutions of some exercises."""

import re
from dataclasses import replace

import pytest

from tests.steps.given import data
from tests.steps.truth import check
from zcourse.notation.step import Steps
from zcourse.tutor.sheets.format import bank
from zcourse.tutor.sheets.instances import problem_for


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
