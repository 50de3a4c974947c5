"""The kinds of exercise. Importing this package registers them all in `KINDS`."""

from zcourse.practice.kinds import opened, systems, transforms, values
from zcourse.practice.kinds.base import KINDS

__all__ = ["KINDS", "opened", "systems", "transforms", "values"]
