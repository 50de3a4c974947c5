"""Small exercises on which answers are judged."""

from zcourse.tutor.sheets import format as sheets
from zcourse.tutor.sheets.instances import problem_for

COMPLEX = {"kind": "inverse", "X": "(1+z^-1)/(1-z^-1+0,5z^-2)", "roc": "causale"}
RING = {"kind": "inverse", "X": "(z+2)/(2z^2-7z+3)", "roc": "stabile"}
DOUBLE = {"kind": "inverse", "X": "z^2/(z-1/3)^2", "roc": "causale"}
FRACTIONS = {"kind": "partial_fractions", "X": "z^2/((z-1)(z-1/2))"}
THIRD = {"kind": "value", "quantity": "formula", "statement": "?", "value": "1/3"}
ROOTS = {"kind": "poles_zeros", "X": "(z+1)/(z^2 (z^2-z+1))"}
LOOP = {"kind": "recurrence", "equation": "y(n) = y(n-1)/2 + x(n)", "x": "u(n)", "initial": "y(-1) = 6"}
NOTCH = {
    "kind": "design",
    "specification": ["causal", "gain pi/4; 0", "gain 0; 1"],
    "example": "(1-√2 z^-1+z^-2)/(2-√2)",
}
EQUATION = {"kind": "equation", "H": "(z+1)/(z-1/3)"}


def problem(fields):
    sheet = sheets.from_table({"format": 1, "title": "t", "exercise": [{"id": "a", "points": 4, **fields}]}, "t")
    return problem_for(sheet.exercises["a"], "")
