"""Everything public explains itself in `help()`: its parameters, their types, and an example that runs."""

import doctest
import inspect
import re

import pytest

import zcourse
from zcourse import demos, exercises, figures
from zcourse.hosts.jupyter.calls import Drill, OpenSheet, Solver
from zcourse.hosts.jupyter.results import Outcome, Page, Working
from zcourse.widgets.live import Demo
from zcourse.widgets.scene import Scene

MODULES = {"zc": zcourse, "demos": demos, "figures": figures, "exercises": exercises}
NAMES = {"zc": set(zcourse.__all__) - {"n", "z"}, "demos": dir(demos), "figures": dir(figures)}
NAMES["exercises"] = exercises.__all__
PUBLIC = [f"{module}.{name}" for module, names in NAMES.items() for name in sorted(names)]


def public(name):
    module, attribute = name.split(".")
    return getattr(MODULES[module], attribute)


def check_examples(value, name):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    found = doctest.DocTestFinder().find(value, name, module=False, globs=dict(MODULES))
    assert [example for example in found[0].examples if example.want], f"no example of {name} shows a result"
    assert sum(runner.run(test).failed for test in found) == 0


def described(value):
    entries = re.findall(r"(?m)^(\w[\w, ]*?)(?: : .*)?\n    \S", inspect.getdoc(value))
    return {word for entry in entries for word in entry.split(", ")}


def check_parameters(function):
    for parameter in inspect.signature(function).parameters.values():
        if parameter.name != "self":
            assert parameter.name in described(function)
            assert not re.search(r"\b(object|Any|_empty)\b", str(parameter.annotation)), parameter.name


@pytest.mark.parametrize("name", PUBLIC)
def test_it_has_an_example_that_runs(name):
    check_examples(public(name), name)


@pytest.mark.parametrize("name", [name for name in PUBLIC if not inspect.isclass(public(name))])
def test_its_parameters_are_described_and_typed(name):
    check_parameters(public(name))


@pytest.mark.parametrize("returned", [Demo, Scene])
def test_what_demos_and_figures_return_has_an_example(returned):
    check_examples(returned, returned.__name__)


@pytest.mark.parametrize("returned", [OpenSheet, Drill, Solver, Page, Outcome, Working])
def test_what_the_exercises_return_explains_each_of_its_members(returned):
    members = [value for name, value in vars(returned).items() if not name.startswith("_")]
    methods = [member for member in members if inspect.isfunction(member)]
    for value in (returned, *methods, *(member.fget for member in members if isinstance(member, property))):
        check_examples(value, value.__qualname__)
    for method in methods:
        check_parameters(method)
    assert set(inspect.get_annotations(returned)) <= described(returned)
