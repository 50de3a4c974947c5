"""The panel in which a student has their own steps checked."""

from __future__ import annotations

from zcourse.errors import ZCourseError
from zcourse.files import digest
from zcourse.tutor.answers.failures import report
from zcourse.tutor.line_check.verdicts import conclusion
from zcourse.tutor.sheets.problem import Problem
from zcourse.tutor.views.fields import inline
from zcourse.widgets.view import State

_EXAMPLES = {
    "problem": "(b)\nY(z) = …\ny(n) = …",
    "recurrence": "Y(z) - 7(z^-1 Y(z) + y(-1)) = z/(z-1)\nY(z) = …\ny(n) = …",
    "transform": "Z{7^n u(n)} = z/(z-7)\nX(z) = …\nROC: …",
    "inverse": "X(z)/z = A/(z-7) + B/(z-9)\nA = …\nx(n) = …",
    "partial_fractions": "X(z)/z = A/(z-7) + B/(z-9)\nA = …\nX(z) = …",
}


def working_state(problem: Problem, text: str | None) -> State:
    """What to draw; `text` is what was last sent to be checked."""
    rows, said = [], ""
    try:
        if text and (lines := problem.check_working(text)):
            said = conclusion(lines)
            for line in lines:
                icon, words = line.said
                reading = inline(f"$\\displaystyle {line.reading}$") if line.reading else ""
                rows.append({"text": line.text, "status": line.status, "icon": icon, "said": words, "reading": reading})
    except ZCourseError as refusal:
        said = str(refusal)
    except Exception as error:
        said = report(error)
    return {
        "key": f"{digest(problem.exercise.id, problem.values):x}",
        "example": _EXAMPLES.get(problem.exercise.kind, "Y(z) = …"),
        "text": text,
        "lines": rows,
        "said": said,
    }
