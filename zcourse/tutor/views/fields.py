"""One part of an answer as a field: its control, how it reads, and its verdict."""

from __future__ import annotations

import re
from contextlib import suppress

from zcourse.errors import ZCourseError
from zcourse.notation.writing.html import to_html, with_formulas
from zcourse.tutor.answers.choice_part import ChoicePart, YesNoPart
from zcourse.tutor.answers.curve_part import CurvePart
from zcourse.tutor.answers.failures import report
from zcourse.tutor.answers.interval_part import IntervalPart
from zcourse.tutor.answers.list_part import RootsPart, SamplesPart, ValuesPart
from zcourse.tutor.answers.number_part import NumberPart
from zcourse.tutor.answers.open_part import MAX_TEXT, OpenPart
from zcourse.tutor.answers.part import AnyPart, Mark, Part
from zcourse.tutor.answers.program_part import ProgramPart
from zcourse.tutor.answers.ratio_part import EquationPart, ExpansionPart
from zcourse.tutor.answers.roc_part import RocPart, RocsPart
from zcourse.tutor.answers.sequence_part import SequencePart
from zcourse.tutor.sheets import wording
from zcourse.widgets.view import State

CARET = "‸"
_SIGNS = {"π": ("π", "pi greco"), "√": (f"√({CARET})", "radice quadrata"), "j": ("j", "unità immaginaria")}
_NUMBERS = {"a/b": (f"({CARET})/()", "frazione"), **_SIGNS}
_RINGS = {"|z|": ("|z|", "modulo di z"), ">": (" > ", "maggiore"), "<": (" < ", "minore"), "∞": ("∞", "infinito")}
_POWERS = {"z⁻¹": ("z^-1", "z alla meno uno"), "z²": ("z^2", "z al quadrato")}
_APART = {";": ("; ", "punto e virgola")}
# For each kind of part: examples, and its buttons as face -> (what it types, its name).
_WRITING: dict[type, tuple[list[str], dict[str, tuple[str, str]]]] = {
    ExpansionPart: (["7z/(z - 1/9) - 9z/(z + 7)"], _POWERS | _NUMBERS),
    SequencePart: (
        ["7 (1/9)^n u(n) - δ(n-8)", "{7; [8]; 9}"],
        {
            "δ(n)": (f"δ(n{CARET})", "impulso"),
            "u(n)": (f"u(n{CARET})", "gradino"),
            "aⁿ": (f"({CARET})^n", "potenza di n"),
            "cos": (f"cos({CARET})", "coseno"),
            "{…}": (f"{{[{CARET}]; }}", "sequenza finita, con il campione in n = 0 tra le quadre"),
            **_NUMBERS,
        },
    ),
    EquationPart: (
        ["y(n) = 7 y(n-1) + 9 x(n)"],
        {"y(n−1)": ("y(n-1)", "uscita ritardata"), "x(n−1)": ("x(n-1)", "ingresso ritardato"), **_NUMBERS},
    ),
    RocPart: (
        ["|z| > 7", "1/9 < |z| < 7"],
        {
            **_RINGS,
            "z ≠ 0": ("z ≠ 0", "z diverso da zero"),
            "√": _SIGNS["√"],
            "tutto il piano": ("tutto il piano", "tutto il piano"),
            "vuota": ("vuota", "vuota"),
        },
    ),
    RocsPart: (["|z| < 7; |z| > 7"], {**_RINGS, **_APART, "√": _SIGNS["√"]}),
    RootsPart: (
        ["7; 7; 1/9 ± j/9"],
        {**_APART, "±": (" ± ", "più o meno"), **_NUMBERS, "nessuno": ("nessuno", "nessuno")},
    ),
    SamplesPart: (["7; -1/9; 0,7"], {**_APART, **_NUMBERS}),
    ValuesPart: (["7; -1/9"], {**_APART, "±": (" ± ", "più o meno"), **_NUMBERS, "nessuno": ("nessuno", "nessuno")}),
    IntervalPart: (["-7 < K < 1/9", "K > 7 oppure K < -9"], {">": _RINGS[">"], "<": _RINGS["<"], **_NUMBERS}),
    CurvePart: (
        ["7/(1 - e^(-jω)/9)", "√(9 + 7cos(ω))"],
        {
            "ω": ("ω", "omega"),
            "e⁻ʲ": (f"e^(-j{CARET}ω)", "esponenziale"),
            "cos": (f"cos({CARET}ω)", "coseno"),
            **_NUMBERS,
        },
    ),
    NumberPart: (["7√(2)/9", "1,10"], {**_NUMBERS, "non esiste": ("non esiste", "non esiste")}),
    Part: (
        ["7z/(z - 1/9)", "1/(1 - 0,7z^-1)"],
        _POWERS | _NUMBERS,
    ),
}


def inline(markdown: str) -> str:
    """The HTML of a line, without a paragraph round it."""
    return re.sub(r"(?s)\A<p>((?:(?!</p>).)*)</p>\s*\Z", r"\1", to_html(markdown))


def control(part: AnyPart, text: str) -> State:
    """How a part is answered: a field with its buttons, or ticks."""
    if isinstance(part, ProgramPart):
        return {"control": "none"}
    if isinstance(part, OpenPart):
        return {"control": "text", "how": part.how, "preview": with_formulas(text[:MAX_TEXT])}
    if not isinstance(part, ChoicePart | YesNoPart):
        examples, keys = next(_WRITING[kind] for kind in type(part).__mro__ if kind in _WRITING)
        buttons = [{"face": face, "types": types, "name": name} for face, (types, name) in keys.items()]
        return {"control": "formula", "how": part.how, "examples": examples, "keys": buttons}
    ticked: list[str] = []
    if text.strip():
        with suppress(ZCourseError):
            value = part.read(text).value
            ticked = sorted(value) if isinstance(value, frozenset) else ["sì" if value else "no"]
    if isinstance(part, YesNoPart):
        return {"control": "radio", "options": [["sì", "Sì"], ["no", "No"]], "ticked": ticked, "rule": ""}
    return {
        "control": "checkbox" if part.multiple or len(ticked) > 1 else "radio",
        "options": [[letter, inline(f"**{letter})** {option}".strip())] for letter, option in part.options.items()],
        "ticked": ticked,
        "rule": inline(part.rule) if part.rule else "",
    }


def _plane(part: AnyPart, text: str) -> State | None:
    """The grid that a list of roots can be dragged on, and the points of those not below the real axis."""
    if not isinstance(part, RootsPart) or not part.grid:
        return None
    roots: list[complex] = []
    with suppress(ZCourseError):
        roots = [complex(root) for root in part.read(text).value] if text.strip() else []
    upper = [root for root in roots if root.imag >= 0 or root.conjugate() not in roots]
    return {"reach": part.grid[0], "steps": part.grid[1], "points": [[root.real, abs(root.imag)] for root in upper]}


def field(name: str, part: AnyPart, text: str, mark: Mark, is_checked: bool, link: str = "") -> State:
    """What to draw of a part; `link` is the section to revise after a wrong answer."""
    try:
        shown = {
            **control(part, text),
            "status": mark.status,
            "reading": inline(f"$\\displaystyle {mark.reading}$") if mark.reading else "",
            "remarks": inline(wording.remarks(mark, link)),
            "cause": mark.cause,
            "plane": _plane(part, text),
        }
    except Exception as error:
        failure = {"status": "failed", "reading": "", "remarks": "", "cause": report(error)}
        shown = {**control(part, ""), **failure, "plane": _plane(part, "")}
    return {
        "name": name,
        "label": inline(part.label),
        "spoken": re.sub(r"_\{\\(?:mathrm\{)?(\w+)\}+", r" \1", part.label.strip("$")),
        "text": text,
        "checked": is_checked,
        "prompt": "",
        **shown,
    }
