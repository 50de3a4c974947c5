"""Run an answer that is code, and say when a failure may be ours and not the student's."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.grading import sandbox
from zcourse.grading.intake import MB, Handed
from zcourse.tutor.answers.part import Mark
from zcourse.tutor.notebook.attempts import Code
from zcourse.tutor.notebook.finding import Work
from zcourse.tutor.sheets.problem import Answer, Problem


def imported(handed: Handed, work: Work) -> dict[str, str]:
    """The text of the helper files that the notebook imports, directly or through one another."""
    found, left = dict(work.modules), {name: file for name, file in handed.helpers if name not in work.modules}
    names = work.imports if left else set()
    while more := [name for name in left if re.split("[/.]", name)[0] in names]:
        for name in more:
            with suppress(ZCourseError):
                found[name] = left.pop(name).text(MB)
                names = names | {*re.findall(r"\w+", " ".join(re.findall(r".*\bimport\b.*", found[name])))}
    return found


def outcome_of(code: Code, problem: Problem, modules: Mapping[str, str], walled: bool) -> tuple[Answer, str]:
    """The answer that the code gives, and the reason to doubt it should it not be right."""
    program = problem.program
    cases, seconds = (program.cases, program.seconds) if program else (None, 0)
    outcome: dict[str, Any] = sandbox.run(code.statements, code.expression, cases, walled, modules, seconds)
    first = code.fault or str(outcome.get("earlier", ""))[:500]
    if "error" in outcome:
        outcome["error"] = first or str(outcome["error"])[:500]
    doubt = first or code.doubt or ("" if outcome.get("is_sure") else outcome.get("error", ""))
    if program:
        return outcome, doubt
    return str(outcome["text"]) if "text" in outcome else Mark("unreadable", cause=outcome.get("error", "")), doubt
