"""Exact Z-transforms for the course. Figures are in `zcourse.figures`, live demos in `zcourse.demos`.

>>> import zcourse as zc
>>> zc.ztransform("(1/2)^n u(n)")
z/(z - 1/2), |z| > 1/2
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

# Importing these two teaches the engine to read a constant from text, and to print its values.
import zcourse.notation.reading.reader as _reader  # noqa: F401
import zcourse.notation.writing.writer as _writer  # noqa: F401

__version__ = "1.0.0"

# Every public name, and the module that defines it. A module is loaded when one of its names is first used.
_HOMES = {
    "circular_convolve": "api.sequences",
    "convolve": "api.sequences",
    "correlate": "api.sequences",
    "energy": "api.sequences",
    "final_value": "api.sequences",
    "initial_value": "api.sequences",
    "repeat": "api.sequences",
    "sequence": "api.sequences",
    "solve": "api.sequences",
    "upsample": "api.sequences",
    "from_ba": "api.transforms",
    "from_zpk": "api.transforms",
    "inverse": "api.transforms",
    "long_division": "api.transforms",
    "partial_fractions": "api.transforms",
    "poles": "api.transforms",
    "possible_rocs": "api.transforms",
    "quotient": "api.transforms",
    "rational": "api.transforms",
    "zeros": "api.transforms",
    "ztransform": "api.transforms",
    "difference_equation": "api.systems",
    "feedback": "api.systems",
    "is_allpass": "api.systems",
    "is_bounded_real": "api.systems",
    "is_marginally_stable": "api.systems",
    "is_minimum_phase": "api.systems",
    "linear_phase": "api.systems",
    "minimum_phase_allpass": "api.systems",
    "output": "api.systems",
    "solve_parameter": "api.systems",
    "stability_test": "api.systems",
    "stable_range": "api.systems",
    "steady_state": "api.systems",
    "transfer_function": "api.systems",
    "cutoff_frequencies": "api.frequency",
    "frequency_response": "api.frequency",
    "group_delay": "api.frequency",
    "magnitude": "api.frequency",
    "peak_gain": "api.frequency",
    "phase": "api.frequency",
    "convolve_steps": "api.steps",
    "correlate_steps": "api.steps",
    "cutoff_steps": "api.steps",
    "feedback_steps": "api.steps",
    "frequency_steps": "api.steps",
    "inverse_steps": "api.steps",
    "latex": "api.steps",
    "long_division_steps": "api.steps",
    "output_steps": "api.steps",
    "quotient_steps": "api.steps",
    "show": "api.steps",
    "solve_parameter_steps": "api.steps",
    "solve_steps": "api.steps",
    "stability_steps": "api.steps",
    "stable_range_steps": "api.steps",
    "steady_state_steps": "api.steps",
    "transfer_function_steps": "api.steps",
    "ztransform_steps": "api.steps",
    "n": "api.symbols",
    "z": "api.symbols",
    "Equation": "engine.algebra.equation",
    "Solutions": "engine.algebra.network",
    "Solution": "engine.algebra.recurrence",
    "ROC": "engine.algebra.roc",
    "Sequence": "engine.algebra.sequence",
    "Transform": "engine.algebra.transform",
    "NoTransformError": "errors",
    "ZCourseError": "errors",
    "Step": "notation.step",
    "Steps": "notation.step",
}

if TYPE_CHECKING:  # Type checkers and editors cannot follow the table. A new function needs no line here.
    from zcourse.api.frequency import *  # noqa: F403
    from zcourse.api.sequences import *  # noqa: F403
    from zcourse.api.steps import *  # noqa: F403
    from zcourse.api.symbols import *  # noqa: F403
    from zcourse.api.systems import *  # noqa: F403
    from zcourse.api.transforms import *  # noqa: F403
    from zcourse.engine.algebra.equation import Equation as Equation
    from zcourse.engine.algebra.network import Solutions as Solutions
    from zcourse.engine.algebra.recurrence import Solution as Solution
    from zcourse.engine.algebra.roc import ROC as ROC
    from zcourse.engine.algebra.sequence import Sequence as Sequence
    from zcourse.engine.algebra.transform import Transform as Transform
    from zcourse.errors import NoTransformError as NoTransformError
    from zcourse.errors import ZCourseError as ZCourseError
    from zcourse.notation.step import Step as Step
    from zcourse.notation.step import Steps as Steps
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'zcourse' has no attribute {name!r}")
        globals()[name] = getattr(_import_module(f"zcourse.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__} - {"TYPE_CHECKING"})
