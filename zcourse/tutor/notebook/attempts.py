"""The answers that a notebook gives to one exercise: text, or code that only running can tell."""

from __future__ import annotations

import ast
import sys
from dataclasses import dataclass
from itertools import filterfalse

from zcourse.errors import ZCourseError
from zcourse.tutor.answers.part import Mark
from zcourse.tutor.answers.program_part import is_unwritten
from zcourse.tutor.notebook import slicing
from zcourse.tutor.notebook.finding import Call, NotLiteral, Work
from zcourse.tutor.sheets.format import Sheet, ours, released
from zcourse.tutor.sheets.problem import Problem


@dataclass(frozen=True)
class Code:
    """An answer that only running can tell."""

    statements: tuple[str, ...]
    expression: str
    fault: str = ""
    """The syntax error in something that it needs."""
    doubt: str = ""
    """Why the notebook may have run something else."""

    def __str__(self) -> str:
        return "\n".join([*self.statements, self.expression])


Attempt = dict[str, str | Code | Mark]
"""The parts of one answer by name: text, code, or the mark of a part that cannot be read."""


def _syntax_error(work: Work, name: str) -> str:
    version = ".".join(map(str, sys.version_info[:2]))
    return f"«{name}» ha un errore di sintassi, oppure vuole un Python più recente del {version}. {work.broken[name]}"


def _definitions(statements: list[ast.stmt], name: str) -> list[ast.stmt]:
    """The statements that are a `def` or a `class` of this name."""
    return [statement for statement in statements if getattr(statement, "name", None) == name]


def _part(work: Work, problem: Problem, expression: ast.expr, place: int) -> str | Code | Mark:
    """Read one part of an answer, which stands before statement `place`."""
    try:
        return work.text(expression, place)
    except NotLiteral:
        name = ast.unparse(expression)
    written = [*filterfalse(is_unwritten, _definitions(work.statements, name))]
    if written and written[0] not in work.statements[:place]:
        # The function was written further down, and the empty template left where it was.
        place = work.statements.index(written[-1]) + 1
    needed = slicing.needed(work.statements, expression, place)
    definitions = _definitions(needed, name)
    templates = [*filter(is_unwritten, definitions)]
    if definitions == templates:
        if name in work.broken:
            return Mark("unreadable", cause=_syntax_error(work, name))
        if problem.program and templates:
            return ""
    # A copy of the empty template must not replace the function that was written.
    code = tuple(ast.unparse(statement) for statement in needed if statement not in templates)
    broken = slicing.reads(expression).union(*map(slicing.reads, needed)) & work.broken.keys()
    versions = set(map(ast.dump, written))
    doubt = "il notebook contiene più versioni della funzione" if len(versions) > 1 else ""
    return Code(code, name, _syntax_error(work, min(broken)) if broken else "", doubt)


def _attempt(work: Work, problem: Problem, call: Call) -> Attempt:
    """Read one call, leaving out its blank parts."""
    try:
        if call.fault:
            raise ZCourseError(call.fault)
        named = problem.named(call.positional, call.keywords)
    except ZCourseError as refusal:
        return dict.fromkeys(problem.parts, Mark("unreadable", cause=str(refusal)))
    given = {name: _part(work, problem, expression, call.place) for name, expression in named.items()}
    return {name: answer for name, answer in given.items() if not isinstance(answer, str) or answer.strip()}


def revision_for(work: Work, name: str) -> Sheet:
    """The revision of a course's sheet that a notebook names; if it names none, the oldest that fits it best."""
    if work.revision:
        return ours(name, work.revision)
    return min((*released(name), ours(name)), key=lambda sheet: len(sheet.exercises.keys() ^ work.calls.keys()))


def attempts(work: Work, problem: Problem) -> list[Attempt]:
    """Every answer that is not blank. Code in a text cell is a quotation, unless the code cells lack that answer."""
    found = _attempts(work.coded, problem) if work.coded else []
    if found and not any(isinstance(part, Code) and not part.statements for part in found[-1].values()):
        return found
    return _attempts(work, problem)


def _attempts(work: Work, problem: Problem) -> list[Attempt]:
    """Read every call for an exercise. A function counts even if the line that hands it in was deleted."""
    calls = work.calls.get(problem.exercise.id, [])
    if not calls and problem.program:
        name = problem.program.name
        if name in work.broken or _definitions(work.statements, name):
            calls = [Call([ast.Name(name, ast.Load())], {}, len(work.statements))]
    return [attempt for call in calls if (attempt := _attempt(work, problem, call))]
