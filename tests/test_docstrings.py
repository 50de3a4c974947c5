"""Everything public explains itself in `help()`: its parameters, their types, and an example that runs."""

import doctest
import inspect
import re

import pytest

import zcourse
from zcourse import demos, exercises, figures

MODULES = {"zc": zcourse, "demos": demos, "figures": figures, "exercises": exercises}
NAMES = {"zc": set(zcourse.__all__) - {"n", "z"}, "demos": dir(demos), "figures": dir(figures)}
NAMES["exercises"] = exercises.__all__
PUBLIC = [f"{module}.{name}" for module, names in NAMES.items() for name in sorted(names)]


def public(name):
    module, attribute = name.split(".")
    return getattr(MODULES[module], attribute)


@pytest.mark.parametrize("name", PUBLIC)
def test_it_has_an_example_that_runs(name):
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    value = public(name)
    found = doctest.DocTestFinder().find(value, name, module=False, globs=dict(MODULES))
    assert [example for example in found[0].examples if example.want], "no example shows a result"
    assert sum(runner.run(test).failed for test in found) == 0


@pytest.mark.parametrize("name", [name for name in PUBLIC if not inspect.isclass(public(name))])
def test_its_parameters_are_described_and_typed(name):
    function = public(name)
    entries = re.findall(r"(?m)^(\w[\w, ]*?)(?: : .*)?\n    \S", inspect.getdoc(function))
    described = {word for entry in entries for word in entry.split(", ")}
    for parameter in inspect.signature(function).parameters.values():
        assert parameter.name in described
        assert not re.search(r"\b(object|Any|_empty)\b", str(parameter.annotation)), parameter.name
