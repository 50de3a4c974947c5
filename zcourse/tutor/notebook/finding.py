"""Find the answers in a notebook's source, however its cells were mangled. Nothing is run."""

from __future__ import annotations

import ast
import operator
import re
import textwrap
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise

from zcourse.tutor.answers.harness import as_answer
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.magics import without_magics, written_module

_STRAIGHT = str.maketrans("“”„«»‘’\u00a0", '"""""\'\' ')
_CALL = re.compile(r"(?m)^[^#\n]*?(\b(?:\w+\s*\.\s*answer|open_sheet)\s*\()")
_NAMING = re.compile(r"(?:def|class|type)\s+(\w+)|(\w+)\s*(?::[^=\n]*)?=(?!=)")
_HEADING = re.compile(r"\s*## (?:Esercizio ([\w.-]+?)\. )?.*")
_ARITHMETIC: dict[type, Callable[..., object]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
PASSED = re.compile("La funzione (?:supera tutte|viene eseguita senza errori)")
_MAX_CALL = 6000
_MAX_ENDINGS = 200


class NotLiteral(Exception):
    """Only running the code can tell the value."""


@dataclass(frozen=True)
class Call:
    """One `sheet.answer(...)`."""

    positional: list[ast.expr]
    keywords: dict[str, ast.expr]
    place: int
    """How many statements precede it."""
    fault: str = ""
    """Why it could not be parsed."""


@dataclass
class Work:
    """A student's work, as the source of a notebook gives it: its code, its answers, its sheet and its matricola."""

    statements: list[ast.stmt] = field(default_factory=list)
    calls: dict[str, list[Call]] = field(default_factory=dict)
    sheet: str = ""
    revision: str = ""
    matricola: str = ""
    broken: dict[str, str] = field(default_factory=dict)
    """The syntax error of each name whose definition does not parse."""
    modules: dict[str, str] = field(default_factory=dict)
    """The Python files that it writes, or that came with it, by their path from the notebook."""
    packed: str = ""
    """The instructor's sheet, as the notebook carries it."""
    asides: dict[str, str] = field(default_factory=dict)
    """What stands under an exercise and is no answer that counts: a text, a picture, a call in a comment."""
    passed: set[str] = field(default_factory=set)
    """The exercises whose stored output says that the program ran. It is a reason for doubt, never for points."""
    coded: Work | None = None
    """What its code cells alone say, if a text cell holds code too."""

    @property
    def imports(self) -> set[str]:
        """The top-level name of every module that it imports."""
        nodes = [node for statement in self.statements for node in ast.walk(statement)]
        dotted = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        dotted += [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)]
        return {name.partition(".")[0] for name in dotted}

    @property
    def shows_solutions(self) -> bool:
        """Whether every answer stands under a call that prints its solution, as in the notebooks of solutions."""
        shown = set()
        for statement in self.statements:
            match statement:
                case ast.Expr(ast.Call(args=[ast.Constant(exercise), *_]) as call) if _callee(call) == "solution":
                    shown.add(exercise)
        return bool(self.calls) and shown >= self.calls.keys()

    def literal(self, expression: ast.expr, place: int) -> object:
        """The value of a literal, of arithmetic on numbers, or of a name that was last assigned such a thing."""
        match expression:
            case ast.Name(id=name):
                mentions = [statement for statement in self.statements[:place] if _touches(statement, name)]
                last = mentions[-1] if mentions else None
                if isinstance(last, ast.Assign) and all(isinstance(target, ast.Name) for target in last.targets):
                    return self.literal(last.value, self.statements.index(last))
            case ast.List(elts=items) | ast.Tuple(elts=items):
                return [self.literal(item, place) for item in items]
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _ARITHMETIC:
                operands = self.literal(left, place), self.literal(right, place)
                if all(isinstance(value, int | float | complex) and abs(value) < 1e100 for value in operands):
                    with suppress(ZeroDivisionError):
                        return _ARITHMETIC[type(op)](*operands)
        try:
            return ast.literal_eval(expression)
        except (ValueError, TypeError, SyntaxError, OverflowError):
            raise NotLiteral from None

    def text(self, expression: ast.expr, place: int) -> str:
        """An answer that needs no running, as text."""
        try:
            return as_answer(self.literal(expression, place))
        except (ValueError, TypeError, RecursionError):
            raise NotLiteral from None


def _touches(statement: ast.stmt, name: str) -> bool:
    """Whether a statement may change `name`; handing it to the sheet or printing it does not."""
    match statement:
        case ast.Expr(ast.Call() as call) if _callee(call) in ("answer", "print"):
            return False
        case ast.Assign(value=ast.Call() as call) if _callee(call) == "open_sheet":
            return False
    return any(name in (getattr(node, "id", None), getattr(node, "name", None)) for node in ast.walk(statement))


def _callee(call: ast.Call) -> str:
    """The name of the function or method that is called."""
    return str(getattr(call.func, "attr", getattr(call.func, "id", "")))


def _parsed(source: str) -> list[ast.stmt] | SyntaxError:
    """The statements of `source`, if need be with its curly quotes straightened."""
    errors = []
    for attempt in dict.fromkeys([source, source.translate(_STRAIGHT)]):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return ast.parse(attempt).body
        except SyntaxError as error:
            errors.append(error)
        except (ValueError, RecursionError, MemoryError):
            errors.append(SyntaxError("testo non leggibile"))
    return errors[0]


def _salvaged(source: str, following: str, work: Work) -> Iterator[ast.stmt | tuple[str, str]]:
    """What can be parsed of a broken cell: block by block, then call by call. A hopeless answer gives (id, why)."""
    starts = [match.start() for match in re.finditer(r"(?m)^(?!(?:else|elif|except|finally)\b)[^\s)\]}#]", source)]
    for start, end in zip([0, *starts], [*starts, len(source)], strict=True):
        block = _parsed(source[start:end])
        if not isinstance(block, SyntaxError):
            yield from block
            continue
        if named := _NAMING.match(source[start:end]):
            work.broken[named[1] or named[2]] = f"{block.msg}: {(block.text or '').strip()[:100]}"
        for match in _CALL.finditer(source[start:end]):
            yield _lone_call((source[start + match.start(1) :] + "\n" + following)[:_MAX_CALL])


def _lone_call(text: str) -> ast.stmt | tuple[str, str]:
    """Parse the call that `text` begins with, trying each closing bracket; failing that, give its id and why."""
    for ending in list(re.finditer(r"\)", text))[:_MAX_ENDINGS]:
        if not isinstance(call := _parsed(text[: ending.end()]), SyntaxError):
            return call[0]
    exercise = re.search(r"\(\s*[\"'“‘]?([\w.-]+)", text)
    shown = text.split("\n\n")[0][:300]
    return (
        exercise[1] if exercise else "",
        f"La cella della risposta ha un errore di sintassi (virgolette, virgole o parentesi):\n{shown}",
    )


def _quoted_code(text: str) -> str:
    """The code that a text cell may hold: a code cell can be turned into one by a stray key."""
    holds_work = re.search(r"\.\s*answer\s*\(|open_sheet|(?m:^\s*(?:matricola\s*=|def \w+\())", text)
    return re.sub(r"(?m)^\s*```.*$|`", "", text) if holds_work else ""


def read_work(notebook: Notebook) -> Work:
    """Find the answers, the sheet and the matricola in a notebook."""
    code = [cell.text for cell in notebook.code_cells]
    with_quoted = [cell.text if cell.cell_type == "code" else _quoted_code(cell.text) for cell in notebook.cells]
    work = _read([*filter(None, with_quoted)], notebook.stamp)
    if sum(map(bool, with_quoted)) > sum(map(bool, code)):
        work.coded = _read(code, notebook.stamp)
        work.matricola = work.coded.matricola or work.matricola
    _note_asides(work, notebook)
    return work


def _note_asides(work: Work, notebook: Notebook) -> None:
    """Fill in `asides` and `passed` from the cells under each exercise's heading."""
    exercise = ""
    for cell in notebook.cells:
        text = aside = cell.text
        if cell.cell_type == "code":
            aside = "\n".join(re.findall(r"(?m)^\s*#.*\.answer\(.*(?:\n\s*#.*)*", text))
            if ("def " in text or "function=" in text) and PASSED.search(str(cell.outputs)):
                work.passed.add(exercise)
        elif heading := _HEADING.match(text):
            exercise, aside = heading[1] or "", text[heading.end() :]
        if exercise and aside.strip():
            work.asides[exercise] = f"{work.asides.get(exercise, '')}\n{aside[:500]}".strip()


def _statements(source: str, following: str, work: Work) -> Iterable[ast.stmt | tuple[str, str]]:
    """Parse a cell: as it is, or else without its magics, or else piece by piece."""
    parsed = _parsed(source)
    if isinstance(parsed, SyntaxError):
        source = without_magics(source)
        parsed = _parsed(source)
    return _salvaged(source, following, work) if isinstance(parsed, SyntaxError) else parsed


def _read(sources: list[str], stamp: Mapping[str, object]) -> Work:
    """Gather the statements and the answers of these cells."""
    work = Work(modules=dict(filter(None, map(written_module, sources))))
    sources = [textwrap.dedent(source) for source in sources if not written_module(source)]
    opening: Call | None = None
    for source, following in pairwise([*sources, ""]):
        for statement in _statements(source, following, work):
            place = len(work.statements)
            if isinstance(statement, tuple):
                exercise, fault = statement
                work.calls.setdefault(exercise, []).append(Call([], {}, place, fault))
                continue
            for call in (node for node in ast.walk(statement) if isinstance(node, ast.Call)):
                keywords = {keyword.arg: keyword.value for keyword in call.keywords if keyword.arg}
                if _callee(call) == "open_sheet":
                    opening = Call(call.args, keywords, place)
                elif _callee(call) == "answer" and call.args:
                    exercise = _known(work, call.args[0], place)
                    work.calls.setdefault(exercise, []).append(Call(call.args[1:], keywords, place))
            work.statements.append(statement)
    _identify(work, opening, sources, stamp)
    return work


def _known(work: Work, expression: ast.expr | None, place: int) -> str:
    """The text of an argument; "" if it is missing, or if only running can tell it."""
    try:
        return work.text(expression, place).strip() if expression else ""
    except NotLiteral:
        return ""


def _identify(work: Work, opening: Call | None, sources: list[str], stamp: Mapping[str, object]) -> None:
    """Find the sheet, its revision and the matricola: in the opening call, or else in the stamp and the text."""
    work.sheet, work.revision = str(stamp.get("sheet", "")), str(stamp.get("revision", ""))
    if opening:
        given = dict(zip(("name", "matricola"), opening.positional, strict=False)) | opening.keywords
        work.sheet = _known(work, given.get("name"), opening.place) or work.sheet
        work.revision = _known(work, given.get("revision"), opening.place) or work.revision
        work.matricola = _known(work, given.get("matricola"), opening.place)
    packed = re.search(r"(?m)^data = \"([\w+/=]+)\"", "\n".join(sources))
    work.packed = packed[1] if packed else ""
    if not work.matricola:
        # Also finds `matricola = 012345`, which is not Python.
        typed = re.findall(
            r"(?mi)^\s*matricola\s*=\s*(?:[\"']\s*([\w/ .-]+?)\s*[\"']|(\w*\d\w*))",
            "\n".join(sources).translate(_STRAIGHT),
        )
        work.matricola = "".join(typed[-1]) if typed else ""
    work.matricola = work.matricola[:60]
