"""The refusals of the package. Their messages are Italian and name the cause."""


class ZCourseError(ValueError):
    """Base of every refusal."""

    def _render_traceback_(self) -> list[str]:
        """Let IPython show the message alone: the stack means nothing to a student."""
        return [f"{type(self).__name__}: {self}"]


class NoTransformError(ZCourseError):
    """The region of convergence is empty."""
