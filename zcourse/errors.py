"""The refusals and the warning of the package. Their messages are Italian and name the cause."""


class ZCourseError(ValueError):
    """The package refuses an input: it cannot be read, has no answer, or lies outside the course or its limits.

    Every refusal is of this class or of a subclass, and its message is written for a student.

    Examples
    --------
    >>> try:
    ...     zc.sequence("u(n-501)")
    ... except zc.ZCourseError as refusal:
    ...     print(refusal)
    Il ritardo o l'anticipo supera il limite di 500.
    """

    def _render_traceback_(self) -> list[str]:
        """Let IPython show the message alone: the stack means nothing to a student."""
        return [f"{type(self).__name__}: {self}"]


class AmbiguityError(ZCourseError):
    """People disagree on what a text means; each of `readings` is the whole text with one meaning made plain."""

    def __init__(self, message: str, readings: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.readings = readings

    def _render_traceback_(self) -> list[str]:
        return [f"ZCourseError: {self}"]


class NoTransformError(ZCourseError):
    """A sequence has no Z-transform: its series converges for no z, so the region of convergence is empty.

    Examples
    --------
    >>> try:
    ...     zc.ztransform("2^n")
    ... except zc.NoTransformError as refusal:
    ...     print(refusal)
    La trasformata non esiste: dovrebbero valere insieme |z| > 2 e |z| < 2, ...
    """


class AmbiguityWarning(UserWarning):
    """A library call has read a text as it always has, although the text could be meant in another way."""
