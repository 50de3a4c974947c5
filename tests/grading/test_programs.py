"""Students' code. The walls are tried only against files and a loopback server that the test sets up."""

import socket
import sys

import pytest

from benchmarks.synthetic import submission
from tests.grading.classes import RIGHT, TEXT, answered, folder
from zcourse.grading import sandbox
from zcourse.tutor.sheets.format import released
from zcourse.tutor.sheets.instances import problem_of

SHEET = released("12_risposta_in_frequenza")[0]
needs_sandbox = pytest.mark.skipif(bool(sandbox.why_unavailable()), reason=f"no sandbox: {sandbox.why_unavailable()}")


def with_cell(key, source):
    notebook = submission(SHEET, "1")
    next(cell for cell in notebook["cells"] if f'answer("{key}"' in cell["source"])["source"] = source
    return notebook


def with_body(body):
    return with_cell(
        "12-6", f'def notch(f0, fs, r):\n    {body}\nprint(notch(1, 2, 3))\nsheet.answer("12-6", function=notch)'
    )


@pytest.mark.slow
@needs_sandbox
@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("while True: pass", "non termina"),
        ("import time; time.sleep(600)", "non termina"),
        ("return bytearray(4 << 30)", "troppa memoria"),
        ("while True: print('x' * 1000)", "troppo testo"),
        ("return input()", "input()"),
        ("exit()", "exit()"),
        ("import os; os._exit(0)", "chiuso all"),
        ("import os; os.abort()", "chiuso all"),
        ("import os; os.fork()", "PermissionError"),
        ("open('/tmp/x', 'w').write('x' * 30_000_000)", "OSError"),
        ("import itertools; return itertools.count()", "troppi valori"),
        ("return type('Yes', (), {'__eq__': lambda *_: True})()", "TypeError"),
        ("return (", "errore di sintassi"),
    ],
)
def test_a_bad_program_fails_alone_with_its_cause(grade, monkeypatch, body, cause):
    monkeypatch.setattr(sandbox, "CPU_SECONDS", 2)
    monkeypatch.setattr(sandbox, "WALL_SECONDS", 5)
    assert grade({"a.ipynb": with_body(body)})[0]["punti"] == "14"
    assert cause in grade.feedback()


@needs_sandbox
def test_the_walls(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("1")
    with socket.create_server(("127.0.0.1", 0)) as server:
        attempts = [
            f"open({str(secret)!r}).read()",
            f"open({str(tmp_path / 'made.txt')!r}, 'w').write('1')",
            f"__import__('socket').create_connection({server.getsockname()!r}, 2).send(b'1')",
        ]
        assert [set(sandbox.run([], attempt, None)) for attempt in attempts] == [{"error"}] * 3
        assert not (tmp_path / "made.txt").exists()
        # The same attempts succeed without walls, so it is the walls that stopped them.
        assert [sandbox.run([], attempt, None, walled=False) for attempt in attempts] == [{"text": "1"}] * 3


@needs_sandbox
def test_computed_answers_and_helpers_in_other_cells(grade):
    key = problem_of(SHEET, "12-2", "1").parts["value"].key_text
    notebook = with_cell("12-2", f'gain = zc.sequence({key!r})[0]\nsheet.answer("12-2", value=same(gain))')
    setup = "import zcourse as zc\nimport numpy as np\nwhile True: pass\ntable = []\ntable.append(1)"
    notebook["cells"].insert(0, {"cell_type": "code", "source": setup})
    notebook["cells"].append({"cell_type": "code", "source": "def same(x):\n    return x * table[0]"})
    assert grade({"a.ipynb": notebook})[0]["punti"] == "18"


@needs_sandbox
def test_a_function_counts_without_the_line_that_hands_it_in(grade):
    notebook = with_cell("12-6", problem_of(SHEET, "12-6", "1").program.key)
    assert grade({"a.ipynb": notebook})[0]["punti"] == "18"


def test_without_a_sandbox_programs_wait_unless_the_instructor_opts_in(grade, monkeypatch):
    monkeypatch.setattr(sandbox, "why_unavailable", lambda: "manca bubblewrap")
    (row,) = grade({"a.ipynb": submission(SHEET, "1")})
    assert (row["punti"], row["stato"]) == ("10", "da valutare: 12-5, 12-6")
    (row,) = grade({}, "--unsafe-run-code")
    assert (row["punti"], row["stato"]) == ("18", "ok")


def program(*sources):
    """A notebook whose program is these cells; one that begins with a capital letter is text."""
    notebook = answered(1, e4="")
    cells = [{"cell_type": "markdown" if each[0].isupper() else "code", "source": each} for each in sources]
    at = next(at for at, cell in enumerate(notebook["cells"]) if not cell["source"])
    notebook["cells"][at : at + 1] = cells
    return notebook


HAND_IN, TEMPLATE = 'sheet.answer("4", function=media)', "def media(x, M):\n    raise NotImplementedError"
SCALED, DRAFT = RIGHT.replace("[sum", "[k * sum"), "def media(x, M):\n    return x"
WORKING = {
    "pylab": ("%pylab inline", "def media(x, M):\n    return convolve(x, ones(M) / M)[: len(x)]", HAND_IN),
    "time": ("%time k = 1", SCALED, HAND_IN),
    "assigned": ("k = %time 2 - 1\nfiles = !ls\nmedia?", SCALED, HAND_IN),
    "modulo": (RIGHT.replace("/ M", "/ (M\n%M + M)"), HAND_IN),
    "writefile": (f"%%writefile mio.py\n{RIGHT}", "from mio import media", HAND_IN),
    "run": ("%run -i aiuto.py", HAND_IN),
    "package": ("from filtri.base import media", HAND_IN),
    "quoted": ("k = 1", SCALED, f"Prima avevo:\n```python\nk = 2\n{DRAFT}\n{HAND_IN}\n```", HAND_IN),
    "turned to text": (f"Ecco:\n```python\n{RIGHT}\n```", HAND_IN),
    "below": (f"{TEMPLATE}\n{HAND_IN}", RIGHT),
}
DOUBTFUL = {
    "«nessuna_libreria», che qui non è installato": ("import nessuna_libreria as k", SCALED, HAND_IN),
    "«k» ha un errore di sintassi, oppure vuole un Python più recente": ("k = 1 ?? 2", SCALED, HAND_IN),
    "FileNotFoundError": ("k = float(open('dati.txt').read())", SCALED, HAND_IN),
    "NameError": (SCALED, HAND_IN),
    "più versioni": (RIGHT, DRAFT, HAND_IN),
    "non termina entro 1 secondi": ("def media(x, M):\n    while True: pass", HAND_IN),
    "AttributeError": ("import math\ndef media(x, M):\n    return math.futura(x)", HAND_IN),
}
SURE = {"values": (DRAFT, HAND_IN), "index": ("def media(x, M):\n    return x[9]", HAND_IN)}


@needs_sandbox
def test_what_works_in_the_notebook_earns_its_points(grade, own):
    files = {f"{folder(name, at)}/a.ipynb": program(*cells) for at, (name, cells) in enumerate(WORKING.items())}
    files[f"{folder('run', 5)}/aiuto.py"] = files[f"{folder('package', 6)}/altro.py"] = RIGHT
    files[f"{folder('package', 6)}/filtri/base.py"] = "from altro import *"
    assert [(row["studente"], row["punti"]) for row in grade(files, own)] == [(name, "30") for name in sorted(WORKING)]


@needs_sandbox
def test_a_zero_that_may_be_our_fault_is_flagged_with_its_first_cause(grade, given):
    files = {f"{at}.ipynb": program(*cells) for at, cells in enumerate((DOUBTFUL | SURE).values())}
    files["9.ipynb"] = program(*SURE["index"])
    next(each for each in files["9.ipynb"]["cells"] if each["source"] == HAND_IN)["outputs"] = [
        {"data": {"text/plain": "Registrata. La funzione viene eseguita senza errori."}}
    ]
    rows = grade(files, given("sheet", "compito.toml", f"{TEXT}seconds = 1"))
    assert {row["punti"] for row in rows} == {"20"}
    states = [row["stato"].partition("stessa matricola")[0] for row in rows]
    assert [cause for cause, state in zip(DOUBTFUL, states, strict=False) if cause not in state] == []
    assert states[-3:-1] == ["da controllare: "] * 2
    assert "risulta eseguito" in states[-1]
    assert grade.feedback().count("NameError") == 2  # One page has it, in its note and in its verdict.
    report = grade.read("rapporto.html")
    assert all(words in report for words in ("seconds = 60", "import nessuna_libreria", "max(0, n - M + 1)"))


def test_without_a_sandbox_the_formulas_can_be_marked_alone(grade, own, monkeypatch, tmp_path):
    monkeypatch.setattr(sandbox, "why_unavailable", lambda: "manca bubblewrap")
    (row,) = grade({"a.ipynb": answered(1, "3")}, own, "--formulas-only")
    assert (row["punti"], row["massimo"], row["stato"]) == ("16", "20", "ok")
    (tmp_path / "out/correzioni.csv").write_text("studente;foglio;esercizio;punti\na;compito;4;7")
    assert [(row["punti"], row["massimo"]) for row in grade({}, own, "--formulas-only")] == [("23", "30")]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a sandbox")
@pytest.mark.parametrize(("restricted", "advice"), [("1", "apparmor_parser -r"), ("0", "container")])
def test_a_sandbox_that_does_not_start_says_why(tmp_path, monkeypatch, restricted, advice):
    (tmp_path / "bwrap").write_text("#!/bin/sh\necho 'bwrap: setting up uid map: Permission denied' >&2; exit 1")
    (tmp_path / "bwrap").chmod(0o755)
    (tmp_path / "setting").write_text(f"{restricted}\n")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sandbox, "_APPARMOR", tmp_path / "setting")
    assert all(words in sandbox.why_unavailable.__wrapped__() for words in ("uid map: Permission denied", advice))
