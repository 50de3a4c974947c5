"""Exact Z-transforms for the course. Figures are in `zcourse.figures`, live demos in `zcourse.demos`."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from zcourse.api.sequences import (
    circular_convolve,
    convolve,
    correlate,
    energy,
    final_value,
    initial_value,
    repeat,
    sequence,
    solve,
    upsample,
)
from zcourse.api.transforms import (
    from_ba,
    from_zpk,
    inverse,
    long_division,
    partial_fractions,
    poles,
    possible_rocs,
    quotient,
    rational,
    zeros,
    ztransform,
)
from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.network import Solutions
from zcourse.engine.algebra.real_form import symbol_n as _symbol_n
from zcourse.engine.algebra.recurrence import Solution
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.algebra.transform import symbol_z as _symbol_z
from zcourse.errors import NoTransformError, ZCourseError

if TYPE_CHECKING:
    from zcourse.api.frequency import cutoff_frequencies, frequency_response, group_delay, magnitude, peak_gain, phase
    from zcourse.api.steps import (
        convolve_steps,
        correlate_steps,
        cutoff_steps,
        feedback_steps,
        frequency_steps,
        inverse_steps,
        latex,
        long_division_steps,
        output_steps,
        quotient_steps,
        show,
        solve_parameter_steps,
        solve_steps,
        stability_steps,
        stable_range_steps,
        steady_state_steps,
        transfer_function_steps,
        ztransform_steps,
    )
    from zcourse.api.systems import (
        difference_equation,
        feedback,
        is_allpass,
        is_bounded_real,
        is_marginally_stable,
        is_minimum_phase,
        linear_phase,
        minimum_phase_allpass,
        output,
        solve_parameter,
        stability_test,
        stable_range,
        steady_state,
        transfer_function,
    )
    from zcourse.notation.step import Step, Steps

    n, z = _symbol_n(), _symbol_z()
else:

    def __getattr__(name):
        """The names that need SymPy, `systems` or `methods` are loaded on first use."""
        if name in ("n", "z"):
            return _symbol_n() if name == "n" else _symbol_z()
        for home in ("api.systems", "api.frequency", "notation.step", "api.steps") if name in __all__ else ():
            value = getattr(_import_module(f"zcourse.{home}"), name, None)
            if getattr(value, "__module__", None) == f"zcourse.{home}":
                return globals().setdefault(name, value)
        raise AttributeError(f"module 'zcourse' has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__} - {"TYPE_CHECKING"})


__version__ = "1.0.0"
__all__ = [
    "ROC",
    "Equation",
    "NoTransformError",
    "Sequence",
    "Solution",
    "Solutions",
    "Step",
    "Steps",
    "Transform",
    "ZCourseError",
    "circular_convolve",
    "convolve",
    "convolve_steps",
    "correlate",
    "correlate_steps",
    "cutoff_frequencies",
    "cutoff_steps",
    "difference_equation",
    "energy",
    "feedback",
    "feedback_steps",
    "final_value",
    "frequency_response",
    "frequency_steps",
    "from_ba",
    "from_zpk",
    "group_delay",
    "initial_value",
    "inverse",
    "inverse_steps",
    "is_allpass",
    "is_bounded_real",
    "is_marginally_stable",
    "is_minimum_phase",
    "latex",
    "linear_phase",
    "long_division",
    "long_division_steps",
    "magnitude",
    "minimum_phase_allpass",
    "n",
    "output",
    "output_steps",
    "partial_fractions",
    "peak_gain",
    "phase",
    "poles",
    "possible_rocs",
    "quotient",
    "quotient_steps",
    "rational",
    "repeat",
    "sequence",
    "show",
    "solve",
    "solve_parameter",
    "solve_parameter_steps",
    "solve_steps",
    "stability_steps",
    "stability_test",
    "stable_range",
    "stable_range_steps",
    "steady_state",
    "steady_state_steps",
    "transfer_function",
    "transfer_function_steps",
    "upsample",
    "z",
    "zeros",
    "ztransform",
    "ztransform_steps",
]
