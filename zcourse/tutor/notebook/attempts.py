"""The answers that a notebook gives to one exercise: text, or code that only running can tell."""

from __future__ import annotations

import ast
import sys
from dataclasses import dataclass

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


def _syntax_error(work: Work, name: str) -> str:
    version = ".".join(map(str, sys.version_info[:2]))
    return f"«{name}» ha un errore di sintassi, oppure vuole un Python più recente del {version}. {work.broken[name]}"


def _given(work: Work, problem: Problem, expression: ast.expr, place: int) -> str | Code | Mark:
    try:
        return work.text(expression, place)
    except NotLiteral:
        name = ast.unparse(expression)
    written = [
        at for at, each in enumerate(work.statements) if getattr(each, "name", None) == name and not is_unwritten(each)
    ]
    # The function may have been written further down, and the empty template left where it was.
    statements = slicing.needed(
        work.statements, expression, written[-1] + 1 if written and written[0] >= place else place
    )
    definitions = [each for each in statements if getattr(each, "name", None) == name]
    if name in work.broken and all(map(is_unwritten, definitions)):
        return Mark("unreadable", cause=_syntax_error(work, name))
    if problem.program and definitions and all(map(is_unwritten, definitions)):
        return ""
    # A copy of the empty template must not replace the function that was written.
    code = tuple(ast.unparse(each) for each in statements if each not in definitions or not is_unwritten(each))
    broken = sorted(slicing.reads(expression).union(*map(slicing.reads, statements)) & work.broken.keys())
    versions = {ast.dump(work.statements[at]) for at in written}
    doubt = "il notebook contiene più versioni della funzione" * (len(versions) > 1)
    return Code(code, name, _syntax_error(work, broken[0]) if broken else "", doubt)


def _attempt(work: Work, problem: Problem, call: Call) -> dict[str, str | Code | Mark]:
    try:
        if call.fault:
            raise ZCourseError(call.fault)
        named = problem.named(call.positional, call.keywords)
    except ZCourseError as refusal:
        return dict.fromkeys(problem.parts, Mark("unreadable", cause=str(refusal)))
    given = {name: _given(work, problem, expression, call.place) for name, expression in named.items()}
    return {name: answer for name, answer in given.items() if not isinstance(answer, str) or answer.strip()}


def revision_for(work: Work, name: str) -> Sheet:
    """The revision of a course's sheet that a notebook names; if it names none, the oldest that fits it best."""
    if work.revision:
        return ours(name, work.revision)
    return min((*released(name), ours(name)), key=lambda sheet: len(sheet.exercises.keys() ^ work.calls.keys()))


def attempts(work: Work, problem: Problem) -> list[dict[str, str | Code | Mark]]:
    """Every answer that is not blank. Code in a text cell is a quotation, unless the code cells lack that answer."""
    found = _attempts(work.coded, problem) if work.coded else []
    answers = [each for attempt in found[-1:] for each in attempt.values()]
    if answers and not any(isinstance(each, Code) and not each.statements for each in answers):
        return found
    return _attempts(work, problem)


def _attempts(work: Work, problem: Problem) -> list[dict[str, str | Code | Mark]]:
    """A function counts even if the line that hands it in was deleted."""
    calls = work.calls.get(problem.exercise.id, [])
    program = problem.program
    if (
        not calls
        and program
        and (
            program.name in work.broken or any(getattr(each, "name", None) == program.name for each in work.statements)
        )
    ):
        calls = [Call([ast.Name(program.name, ast.Load())], {}, len(work.statements))]
    return [attempt for call in calls if (attempt := _attempt(work, problem, call))]
