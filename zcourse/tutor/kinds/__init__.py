"""The kinds of exercise. Importing this package registers them all in `KINDS`."""

from zcourse.tutor.kinds import (
    authored_exercises,
    connection_exercises,
    equation_exercises,
    number_exercises,
    parameter_exercises,
    plane_exercises,
    spectrum_exercises,
    system_exercises,
    transform_exercises,
)
from zcourse.tutor.kinds.base import KINDS

__all__ = [
    "KINDS",
    "authored_exercises",
    "connection_exercises",
    "equation_exercises",
    "number_exercises",
    "parameter_exercises",
    "plane_exercises",
    "spectrum_exercises",
    "system_exercises",
    "transform_exercises",
]
