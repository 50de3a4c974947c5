"""A line of working in LaTeX, as it was read."""

from __future__ import annotations

import re

from zcourse.errors import ZCourseError
from zcourse.notation.reading.echo import echo
from zcourse.tutor.line_check.lines import AT, Claim
from zcourse.tutor.line_check.worlds import CALL, OPERATOR, World, first_reading


def echoed(statement: Claim, world: World) -> str:
    """An equality or a pair in LaTeX, with dots for a side that does not read; "" for any other statement."""

    def side(text: str) -> str:
        try:
            return _formula(text, world) if text else ""
        except ZCourseError:
            return r"\dots"

    joints = {"equality": " = ", "pair": r" \leftrightarrow "}
    if statement.kind not in joints:
        return ""
    first, *others = map(side, statement.sides)
    return first + joints[statement.kind] + " = ".join(others) + (r",\ n \ge 0" if statement.from_zero else "")


def _formula(text: str, world: World) -> str:
    if found := re.fullmatch(rf"\s*lim{AT}(.+?){AT}(.+)", text):
        place = r"\infty" if "∞" in found[1] else _formula(found[1], world)
        return rf"\lim_{{z \to {place}}} {_formula(found[2], world)}"
    if found := re.fullmatch(rf"(.+){AT}(.+)", text):
        return rf"\left. {_formula(found[1], world)} \right|_{{z = {_formula(found[2], world)}}}"
    labels: list[str] = []

    def hold(label: str, variable: str) -> str:
        labels.append(label)
        return f"(Q{8999 + len(labels)} {variable})"

    def operator(match: re.Match[str]) -> str:
        inner = _formula(match[3][1:-1] if match[3][0] in "([{" else match[3], world)
        if match[1]:
            return hold(rf"\mathcal{{Z}}^{{-1}}\left[{inner}\right]", "n")
        sign = r"\frac{d}{dz}" if match[2] else r"\mathcal{Z}"
        return hold(rf"{sign}\left[{inner}\right]", "z")

    def call(match: re.Match[str]) -> str:
        if not world.is_function(match):
            return match[0]
        label, suffix = match[1][0], re.sub("[^A-Za-z0-9]", "", match[1][1:])
        if suffix:
            label += f"_{{{suffix}}}"
        if match[2]:
            label += f"({_formula(match[2], world)})"
            if not re.search("[nkz]", match[2]):
                return hold(label, "1")
        if label[0].isupper():
            return hold(label, "z")
        return hold(label, "k" if re.search(r"\bk\b", text) else "n")

    latex = first_reading(CALL.sub(call, OPERATOR.sub(operator, text)), echo)
    return re.sub(
        r"Q_\{9(\d{3})\}(?:\\, [znk]| \\cdot 1)?", lambda m: "".join(labels[int(m[1]) : int(m[1]) + 1]), latex
    )
