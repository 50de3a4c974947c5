"""An unexpected error costs one answer, one line of working or one question, and is never passed over in silence."""

import traceback
import warnings


class FailureWarning(RuntimeWarning):
    """An unexpected error was caught. Students never see this warning; `-W always` shows it, and tests fail on it."""


warnings.filterwarnings("ignore", category=FailureWarning, append=True)


def report(error: Exception) -> str:
    """Issue a `FailureWarning` with the traceback of `error`, and return the plain text that the student reads."""
    warnings.warn("".join(traceback.format_exception(error)), FailureWarning, stacklevel=2)
    return f"Errore imprevisto del correttore ({type(error).__name__}): la colpa è nostra, non tua. Avvisa il docente."
