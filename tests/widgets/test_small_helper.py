"""The helper stands alone: a demo loads only what it shows."""

import subprocess
import sys

import pytest


def loaded_by(code):
    """The modules of the package, and the top-level libraries, that `code` imports in a new process."""
    program = f"import sys; from zcourse import demos\n{code}\nprint(*sys.modules)"
    return subprocess.check_output([sys.executable, "-c", program], text=True).split()


def test_the_slider_and_the_pole_load_no_steps_tutor_or_grader():
    modules = loaded_by("for demo in demos.roc_slider(), demos.pole_to_signal(): demo._repr_mimebundle_()")
    assert "zcourse.widgets.still" in modules
    heavy = ("zcourse.steps", "zcourse.tutor", "zcourse.hosts", "zcourse.grading", "sympy")
    assert [name for name in modules if name.startswith(heavy)] == []


@pytest.mark.parametrize(("events", "is_loaded"), [([], False), ([{"kind": "guide"}], True)])
def test_the_judge_loads_when_guided_mode_is_asked_for(events, is_loaded):
    modules = loaded_by(f"demos.partial_fractions()._receive(None, {{'id': '1', 'events': {events}}}, [])")
    assert ("zcourse.tutor.answers.part" in modules) == is_loaded
