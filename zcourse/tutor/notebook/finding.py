"""Find the answers in a notebook's source, however its cells were mangled. Nothing is run."""

from __future__ import annotations

import ast
import operator
import re
import textwrap
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from zcourse.tutor.answers.harness import as_answer
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.magics import without_magics, written_module

_STRAIGHT = str.maketrans("“”„«»‘’\u00a0", '"""""\'\' ')
_CALL = re.compile(r"(?m)^[^#\n]*?(\b(?:\w+\s*\.\s*answer|open_sheet)\s*\()")
_NAMING = re.compile(r"(?:def|class|type)\s+(\w+)|(\w+)\s*(?::[^=\n]*)?=(?!=)")
_HEADING = re.compile(r"\s*## (?:Esercizio ([\w.-]+?)\. )?.*")
_ARITHMETIC: dict[type, Any] = {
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
    """What a notebook says."""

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
        dotted = [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
        dotted += [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)]
        return {name.partition(".")[0] for name in dotted}

    @property
    def shows_solutions(self) -> bool:
        """Whether every answer stands under a call that prints its solution, as in the notebooks of solutions."""
        calls = (each.value for each in self.statements if isinstance(each, ast.Expr))
        shown = {
            getattr(each.args[0], "value", None)
            for each in calls
            if isinstance(each, ast.Call) and _callee(each) == "solution" and each.args
        }
        return bool(self.calls) and shown >= self.calls.keys()

    def literal(self, expression: ast.expr, place: int) -> Any:
        """The value of a literal, of arithmetic on numbers, or of a name that only ever holds such a thing."""
        match expression:
            case ast.Name(id=name):
                mentions = [(at, line) for at, line in enumerate(self.statements[:place]) if _touches(line, name)]
                if (
                    mentions
                    and isinstance(last := mentions[-1][1], ast.Assign)
                    and all(isinstance(t, ast.Name) for t in last.targets)
                ):
                    return self.literal(last.value, mentions[-1][0])
            case ast.List(elts=items) | ast.Tuple(elts=items):
                return [self.literal(item, place) for item in items]
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _ARITHMETIC:
                a, b = self.literal(left, place), self.literal(right, place)
                if all(isinstance(each, int | float | complex) and abs(each) < 1e100 for each in (a, b)) and (
                    b or not isinstance(op, ast.Div)
                ):
                    return _ARITHMETIC[type(op)](a, b)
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
    if (
        isinstance(statement, ast.Expr)
        and isinstance(call := statement.value, ast.Call)
        and _callee(call) in ("answer", "print")
    ):
        return False
    return any(
        (isinstance(node, ast.Name) and node.id == name) or getattr(node, "name", None) == name
        for node in ast.walk(statement)
    ) and not (
        isinstance(statement, ast.Assign)
        and isinstance(statement.value, ast.Call)
        and _callee(statement.value) == "open_sheet"
    )


def _callee(call: ast.Call) -> str:
    return str(getattr(call.func, "attr", getattr(call.func, "id", "")))


def _parsed(source: str) -> list[ast.stmt] | SyntaxError:
    """The statements of `source`, if need be with its curly quotes straightened."""
    first = None
    for attempt in dict.fromkeys([source, source.translate(_STRAIGHT)]):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return ast.parse(attempt).body
        except SyntaxError as error:
            first = first or error
        except (ValueError, RecursionError, MemoryError):
            first = first or SyntaxError("testo non leggibile")
    assert first is not None
    return first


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


def _read(sources: list[str], stamp: Mapping[str, object]) -> Work:
    work = Work(modules=dict(filter(None, map(written_module, sources))))
    sources = [textwrap.dedent(source) for source in sources if not written_module(source)]
    opening: Call | None = None
    for source, following in zip(sources, [*sources[1:], ""], strict=False):
        if isinstance(whole := _parsed(source), SyntaxError):
            whole = _parsed(source := without_magics(source))
        for statement in _salvaged(source, following, work) if isinstance(whole, SyntaxError) else whole:
            place = len(work.statements)
            if isinstance(statement, tuple):
                work.calls.setdefault(statement[0], []).append(Call([], {}, place, statement[1]))
                continue
            for node in (node for node in ast.walk(statement) if isinstance(node, ast.Call)):
                keywords = {keyword.arg: keyword.value for keyword in node.keywords if keyword.arg}
                if _callee(node) == "open_sheet":
                    opening = Call(node.args, keywords, place)
                elif _callee(node) == "answer" and node.args:
                    work.calls.setdefault(_known(work, node.args[0], place), []).append(
                        Call(node.args[1:], keywords, place)
                    )
            work.statements.append(statement)
    _identify(work, opening, sources, stamp)
    return work


def _known(work: Work, expression: ast.expr | None, place: int) -> str:
    try:
        return work.text(expression, place).strip() if expression else ""
    except NotLiteral:
        return ""


def _identify(work: Work, opening: Call | None, sources: list[str], stamp: Mapping[str, object]) -> None:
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
