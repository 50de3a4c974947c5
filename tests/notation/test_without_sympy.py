"""What is done without SymPy: it stays unloaded, and it would have given the same."""

import itertools
import random
import subprocess
import sys
from pathlib import Path

import pytest
import sympy as sp
from flint import acb

import zcourse as zc
from zcourse.engine.algebra.real_form import Term
from zcourse.engine.scalars.addends import key_of
from zcourse.engine.scalars.number import Number, as_number
from zcourse.notation.writing.plain import plain_terms
from zcourse.notation.writing.style import Style, printed

IMPORTS = """
import importlib, pkgutil
for package in ("views", "sheets", "kinds", "past_papers"):
    for module in pkgutil.iter_modules([f"zcourse/tutor/{package}"]):
        importlib.import_module(f"zcourse.tutor.{package}.{module.name}")
"""
PROBLEMS = """
import zcourse as zc
for X in ("z/((z-1/2)(z-2))", "z^2/(z+2+j)^2", "768/(z^2+6z+25)^2", "z/(z^2+z+2)", "1/(z^5-z-1/3)"):
    str(zc.inverse(X, "causale")), zc.inverse_steps(X, "causale").markdown
zc.solve_steps("y(n) - 0,5y(n-1) = x(n)", "cos(πn/3) u(n)", {-1: 1}).markdown
"""
SHEET = """
from zcourse.tutor.sheets.format import our_names, ours
from zcourse.tutor.sheets.instances import problem_for
for exercise in ours(our_names()[0]).exercises.values():
    problem = problem_for(exercise, "")
    problem.statement, problem.solution, problem.figure()
    if not problem.program:
        assert problem.check({name: part.key_text for name, part in problem.parts.items()}).status == "right"
"""
DEMOS = """
from zcourse.gallery.catalog import find
for name in ("roc_slider", "pole_to_signal", "partial_fractions"):
    find(name)()
"""
FACTORS = ["1", "1", "√2", "√3", "√30", "π", "π·√2", "arctan(2)", "arctan(4/3)", "arctan(√7)", "√5·arctan(2·√3/5)"]
RATIONALS = ["1", "-1", "2", "-3", "1/2", "-1/2", "1/3", "9/10", "-22/7"]


def test_everyday_work_does_not_load_it():
    code = IMPORTS + PROBLEMS + SHEET + DEMOS
    barred = "import sys; sys.modules.update(sympy=None, mpmath=None)\n"
    subprocess.run([sys.executable, "-c", barred + code], check=True, cwd=Path(__file__).parents[2])


def test_every_public_name_is_there():
    scope = {}
    exec("from zcourse import *", scope)
    assert set(zc.__all__) <= scope.keys() & set(dir(zc))
    assert (scope["z"], scope["n"]) == (sp.Symbol("z"), sp.Symbol("n", integer=True))
    assert not hasattr(zc, "Spectrum")


def test_exact_constants_are_spelled_alike():
    """In a new process: an arctangent keeps the form in which it was first met, and an odd one is left to SymPy."""
    code = f"from {__name__} import compare_spellings; compare_spellings(False); compare_spellings(True)"
    subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(__file__).parents[2])


def compare_spellings(latex):
    chance = random.Random(0)
    for _ in range(400):
        terms = (
            f"({chance.choice(RATIONALS)})·{chance.choice(FACTORS)}·{chance.choice('11j')}"
            for _ in range(chance.choice([1, 2, 2, 3]))
        )
        value = as_number(" + ".join(terms))
        assert Style.sum(plain_terms(value, latex)) == printed(value.expr, latex)
        assert key_of(value) == str(value.expr)


@pytest.mark.parametrize("latex", [False, True])
def test_decimals_are_spelled_alike(latex):
    chance = random.Random(0)
    sizes = [0, 1, 0.5, 100000, 999999.5, 1e6, 1e-4, 1e-5, 0.99999951, 1.000005, 123456.5, 2.5e-200]
    sizes += [chance.uniform(-1, 1) * 10 ** chance.randint(-8, 8) for _ in range(400)]
    for size in sizes:
        for value in (Number(acb(size)), Number(acb(0, size)), Number(acb(chance.choice(sizes), -size))):
            assert Style.sum(plain_terms(value, latex)) == printed(value.expr, latex)


def test_rational_terms_are_built_as_sympy_builds_them():
    for amplitude, power, base in itertools.product(map(as_number, RATIONALS), range(3), map(as_number, RATIONALS)):
        assert Term(amplitude, power, base).expr == amplitude.expr * zc.n**power * base.expr**zc.n


def test_steps_and_impulses_are_built_as_sympy_builds_them():
    expected = sp.Heaviside(-zc.n - 3, 1) + 2 * sp.KroneckerDelta(zc.n, -1) + sp.Heaviside(zc.n - 2, 1) / 3**zc.n
    assert zc.sequence("u(-n-3) + 2δ(n+1) + (1/3)^n u(n-2)").expr == expected


@pytest.mark.parametrize("letter", ["a", "K", "S", "a1", "z_2", "ω", "ω0", "Ω", "φ", "λ"])
def test_letters_are_spelled_alike(letter):
    for slope, offset, latex in itertools.product(RATIONALS, ["0", "1", "-2", "2/3"], [False, True]):
        value = as_number(letter) * as_number(slope) + as_number(offset)
        assert Style.sum(plain_terms(value, latex)) == printed(value.expr, latex)
