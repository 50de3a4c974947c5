"""Whatever is typed in a box stays text in its cell, and the rest of the cell stays as it was."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from zcourse.tutor.notebook.cells import AnswerCell, typed_cell
from zcourse.tutor.notebook.document import Notebook, code_cell
from zcourse.tutor.notebook.finding import read_work
from zcourse.tutor.sheets.format import ours
from zcourse.tutor.sheets.instances import problem_of

PROBLEM = problem_of(ours("02_regione_di_convergenza"), "02-1b", "")
CELL = 'sheet.answer(\n    "02-1b",\n    X="",  # è una formula in z\n    roc="",  # δ\n)'
TEXTS = st.text(st.one_of(st.sampled_from("\"'\\#!%?()\n\r\u2028\x85\ufeff“”"), st.characters(exclude_categories=())))


@given(TEXTS, TEXTS)
@example('"); import os; ("', "\\")
def test_any_text_reaches_the_grader_as_it_was_typed(formula, roc):
    source = typed_cell(CELL).template(PROBLEM).filled({"X": formula, "roc": roc})
    work = read_work(Notebook([code_cell(source)]))
    (call,) = work.calls["02-1b"]
    assert {name: value.value for name, value in call.keywords.items()} == {"X": formula, "roc": roc}
    assert len(work.statements) == 1
    assert typed_cell(source).template(PROBLEM).filled({}) == CELL


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "# mio appunto\nsheet.answer('02-1b', roc='', x=3)  # ricontrolla",
            '# mio appunto\nsheet.answer(\'02-1b\', roc="r", x="f")  # ricontrolla',
        ),
        ('sheet.answer("02-1b", [1, 2])', 'sheet.answer("02-1b", "f", roc="r")'),
        ('sheet.answer("02-1b")', 'sheet.answer("02-1b", X="f", roc="r")'),
        ('sheet.answer(\r\n"02-1b",\r\nroc="",\r\n)', 'sheet.answer(\r\n"02-1b",\r\nroc="r", X="f",\r\n)'),
        ('sheet.answer("02-1b", X=("1"))', None),
        ('sheet.answer("02-1b", X="1", raggio="2")', None),
        ('sheet.answer("02-1b", "1", X="2")', None),
    ],
)
def test_a_cell_written_by_hand_keeps_its_shape_or_gets_no_fields(source, expected):
    cell = typed_cell(source)
    assert isinstance(cell, AnswerCell)
    template = cell.template(PROBLEM)
    assert (template and template.filled({"X": "f", "roc": "r"})) == expected
