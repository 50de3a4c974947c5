"""Cells that hold only what a student typed, as literals: an answer, or the matricola.

Such a cell runs nothing but the course's code, and a box can rewrite its values and leave the rest as it is.
"""

from __future__ import annotations

import ast
import json
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from zcourse.errors import ZCourseError
from zcourse.tutor.answers.harness import as_answer
from zcourse.tutor.notebook.document import Notebook

if TYPE_CHECKING:  # The Jupyter server imports this module, and has no use for the judge.
    from zcourse.tutor.sheets.problem import Problem

# IPython breaks lines at these and Python does not, so the two could read one cell differently.
_ODD_BREAK = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x85\u2028\u2029]|\r(?!\n)")
_ESCAPED = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ud800-\udfff]")


def quoted(text: str) -> str:
    """Any text as a Python literal on one line. `quoted` in tutor/views/static/box.js writes the same."""
    return _ESCAPED.sub(lambda found: f"\\u{ord(found[0]):04x}", json.dumps(text, ensure_ascii=False))


def statements(source: str) -> list[ast.stmt] | None:
    """The code of a cell, unless it is not plain Python."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return None if _ODD_BREAK.search(source) else ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _are_literals(nodes: Sequence[ast.expr]) -> bool:
    try:
        for node in nodes:
            as_answer(ast.literal_eval(node))
    except (ValueError, TypeError, OverflowError, RecursionError):
        return False
    return all(node.lineno == node.end_lineno for node in nodes)


def _text(node: ast.expr) -> str:
    return as_answer(ast.literal_eval(node))


def _span(source: str, node: ast.expr) -> tuple[int, int]:
    """Where a one-line node is, in characters; `ast` counts bytes."""
    lines = source.split("\n")
    before = sum(len(line) + 1 for line in lines[: node.lineno - 1])
    line = lines[node.lineno - 1].encode()
    return before + len(line[: node.col_offset].decode()), before + len(line[: node.end_col_offset].decode())


@dataclass(frozen=True)
class Template:
    """A cell with holes: `pieces` are the text before, between and after the values of `slots`."""

    pieces: list[str]
    slots: list[str]

    def filled(self, values: Mapping[str, str]) -> str:
        """The cell with these values, and blanks for the others."""
        holes = [quoted(values.get(slot, "")) for slot in self.slots]
        return "".join(piece + hole for piece, hole in zip(self.pieces, [*holes, ""], strict=True))


@dataclass(frozen=True)
class AnswerCell:
    """A cell that holds `sheet.answer("id", …)` and nothing else."""

    source: str
    call: ast.Call

    @property
    def _values(self) -> list[ast.expr]:
        return [*self.call.args, *(keyword.value for keyword in self.call.keywords)]

    @property
    def exercise(self) -> str:
        """The id of the exercise."""
        return _text(self._values[0]).strip()

    @property
    def is_blank(self) -> bool:
        """Whether it holds no answer."""
        return not any(_text(value).strip() for value in self._values[1:])

    def template(self, problem: Problem) -> Template | None:
        """Cut a hole for each part, adding the parts that the call lacks; None if the call names other parts."""
        try:
            given = problem.named(self.call.args[1:], {str(named.arg): named.value for named in self.call.keywords})
        except ZCourseError:
            return None
        if len(given) != len(self._values) - 1:
            return None
        pieces, slots, at = [], [], 0
        for (start, end), name in sorted((_span(self.source, node), name) for name, node in given.items()):
            pieces.append(self.source[at:start])
            slots.append(name)
            at = end
        last = _span(self.source, self._values[-1])[1]
        missing = [name for name in problem.parts if name not in given]
        # After a value in brackets of its own, a new part would land inside them.
        if missing and re.sub(r"#.*", "", self.source[last:]).count(")") != 1:
            return None
        for name in missing:
            pieces.append(f"{self.source[at:last]}, {name}=")
            at = last
        return Template([*pieces, self.source[at:]], slots + missing)


@dataclass(frozen=True)
class OpeningCell:
    """The cell that holds `matricola = "…"`, then `sheet = open_sheet(…)`."""

    source: str
    value: ast.expr
    sheet: str

    @property
    def matricola(self) -> str:
        """The matricola that the cell holds."""
        return _text(self.value).strip()

    def with_matricola(self, matricola: str) -> str:
        """Return the cell's source with another matricola."""
        start, end = _span(self.source, self.value)
        return self.source[:start] + quoted(matricola) + self.source[end:]


TypedCell = AnswerCell | OpeningCell


def _is_plain(call: ast.Call, names: tuple[str, ...] = ()) -> bool:
    """Whether every argument is a literal or one of `names`."""
    values = [*call.args, *(keyword.value for keyword in call.keywords)]
    literals = [value for value in values if getattr(value, "id", None) not in names]
    return all(keyword.arg for keyword in call.keywords) and _are_literals(literals)


def typed_cell(source: str) -> TypedCell | None:
    """Recognise a cell that only gives an answer, or only opens a sheet, with nothing but literals."""
    match statements(source):
        case [ast.Expr(ast.Call(ast.Attribute(ast.Name("sheet"), "answer"), [_, *_]) as call)] if _is_plain(call):
            return AnswerCell(source, call)
        case [
            ast.Assign([ast.Name("matricola")], value),
            ast.Assign([ast.Name("sheet")], ast.Call(ast.Name("open_sheet"), [ast.Constant(name), _]) as call),
            ast.Expr(ast.Name("sheet")),
        ] if _are_literals([value]) and _is_opening(call):
            return OpeningCell(source, value, str(name))
    return None


def _is_opening(call: ast.Call) -> bool:
    """Whether a call of `open_sheet` is harmless. A packed sheet holds code, so it must come from the name `data`."""
    packed = [keyword.value for keyword in call.keywords if keyword.arg == "data"]
    return (
        _is_plain(call, ("matricola", "data"))
        and ast.unparse(call.args[1]) == "matricola"
        and all(ast.unparse(value) == "data" for value in packed)
    )


def set_matricola(notebook: Notebook, matricola: str) -> None:
    """Write a matricola in the cell that opens the notebook's sheet."""
    for cell in notebook.code_cells:
        if isinstance(opening := typed_cell(cell.source), OpeningCell):
            cell.source = opening.with_matricola(matricola)
