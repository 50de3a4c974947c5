"""A slip of Python in one of our cells is explained in Italian; anyone else's error is left alone."""

import json
import subprocess
import sys

import pytest

SLIPS = {
    'sheet.answer("09-2", x="u(n))': "Manca una virgoletta",
    'sheet.answer(\n  "09-2",\n  x=u(n)",\n)': "Riga 3:  x=u(n)",
    'sheet.answer("10-1", value=3,58)': 'scrivi value="3,58"',
    'sheet.answer("09-2", x=“u(n)”)': "virgolette curve",
    'sheet.answer("09-2", x=2^n u(n))': "vanno tra virgolette",
    'sheet.answer("09-2", x=u(n))': "non conosce il nome «u»",
    'sheet.answer("09-2", x=0.5^2)': "vanno tra virgolette",
    'sheet.answer("02-1", X="z"\n roc="|z|>1")': "Manca una virgola",
    'sheet.answer("09-2", x="1"': "non viene chiusa",
    'sheet.answer("09-2", x=1/0)': "divisione per zero",
    ' \nx = 1\n  sheet.answer("09-2")': "non sono allineati",
    'def f(x)\n  return x\nsheet.answer("09-2", f)': "due punti",
    "matricola = 012345": "comincia con 0",
    'zc.inverse("z")': "in cima alla pagina",
    "print(unknown)": "NameError",
    "def f():\n  return unknown\nsheet.statement(f())": "NameError",
}
SCRIPT = """
import json, sys
from IPython.core.interactiveshell import InteractiveShell
shell, shown = InteractiveShell.instance(), []
shell._showtraceback = lambda kind, error, lines: shown.append("\\n".join(lines))
shell.run_cell("from zcourse.exercises import open_sheet; sheet = open_sheet('09_fratti_semplici')")
for source in json.load(sys.stdin):
    shell.run_cell(source)
print(json.dumps(shown))
"""


@pytest.fixture(scope="module")
def shown(tmp_path_factory):
    command = [
        sys.executable,
        "-c",
        f"import os; os.environ['IPYTHONDIR'] = {str(tmp_path_factory.mktemp('ipy'))!r}{SCRIPT}",
    ]
    printed = subprocess.check_output(command, input=json.dumps(list(SLIPS)), text=True)
    return dict(zip(SLIPS, json.loads(printed.splitlines()[-1]), strict=True))


@pytest.mark.parametrize(("source", "words"), SLIPS.items())
def test_the_cause_is_named(shown, source, words):
    assert words in shown[source]
    assert ("Traceback" in shown[source]) == (words == "NameError")
