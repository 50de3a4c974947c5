"""A slip of Python in a cell that calls the course, explained in Italian instead of by a traceback."""

from __future__ import annotations

import re
from traceback import walk_tb
from types import TracebackType
from typing import Any

from IPython.core.getipython import get_ipython

from zcourse.errors import ZCourseError

_OURS = re.compile(r"\b(?:sheet|drill|zc|demos|figures)\s*\.|\b(?:matricola|open_sheet|practice)\b")
_STRING = re.compile(r"\"(?:\\.|[^\"\\\n])*\"|'(?:\\.|[^'\\\n])*'|#.*")
_QUOTE_IT = 'Formule, numeri con la virgola e parole vanno tra virgolette: x="2 (0,5)^n u(n)".'
_SET_UP = ("sheet", "drill", "zc", "demos", "figures", "open_sheet", "practice", "data", "matricola")


def _syntax_cause(error: SyntaxError, source: str) -> str:
    """The likeliest cause of a syntax error, in words for a student."""
    bare, said = _STRING.sub('""', source), error.msg
    comma = re.search(r"(\w+)\s*=\s*(-?\d+,\d+)", bare)
    causes: list[tuple[object, str]] = [
        (re.search("[“”‘’«»]", bare), 'Ci sono virgolette curve: riscrivile dritte, così: ".'),
        ("unterminated" in said, "Manca una virgoletta: ogni testo ne vuole una all'inizio e una alla fine."),
        (
            comma and "positional" in said,
            f'Fuori dalle virgolette la virgola separa due valori: scrivi {comma[1]}="{comma[2]}".' if comma else "",
        ),
        ("leading zeros" in said, "Un numero che comincia con 0, come una matricola, va tra virgolette."),
        (isinstance(error, IndentationError), "Gli spazi all'inizio della riga non sono allineati con le altre."),
        ("never closed" in said or bare.count("(") > bare.count(")"), "Una parentesi aperta non viene chiusa."),
        ("unmatched" in said or "does not match" in said, "Una parentesi chiusa non corrisponde a nessuna aperta."),
        ("expected ':'" in said, "Mancano i due punti alla fine della riga."),
        ("repeated" in said, "La stessa parte della risposta compare due volte."),
        (
            re.search(r'""\s*(?:""\s*)?\w+\s*=', bare) and "comma" in said,
            "Manca una virgola tra due parti della risposta.",
        ),
        (re.search(r"(?m)^\s*def ", bare), "Python non riesce a leggere questa riga."),
    ]
    return next((text for holds, text in causes if holds), f"Python non riesce a leggere questa riga. {_QUOTE_IT}")


def explanation(error: BaseException, source: str, line: int | None) -> str:
    """Say in Italian what is wrong and how to mend it, and quote the line."""
    if isinstance(error, SyntaxError):
        text = _syntax_cause(error, source)
    elif isinstance(error, NameError) and error.name in _SET_UP:
        text = "Questa cella ha bisogno di quelle in cima alla pagina, che non sono state eseguite: comincia da lì."
    elif isinstance(error, NameError):
        text = f"Python non conosce il nome «{error.name}». {_QUOTE_IT}"
    elif isinstance(error, ZeroDivisionError):
        text = "C'è una divisione per zero."
    else:
        text = f"Python non sa eseguire questa riga: controlla nomi e argomenti. {_QUOTE_IT}\n({error})"
    lines = source.split("\n")
    return text + (f"\n\nRiga {line}:  {lines[line - 1].strip()[:200]}" if line and line <= len(lines) else "")


def explain() -> None:
    """Have IPython explain such slips from now on. Errors in other cells, or inside a function, show as always."""
    shell: Any = get_ipython()
    if shell is None or shell.custom_exceptions:
        return
    source = ""

    def remember(info: Any) -> None:
        nonlocal source
        source = info.raw_cell

    def show(_: object, kind: type, error: BaseException, trace: TracebackType | None, **__: object) -> None:
        # The first frame is IPython's. With just one more, the error is in the cell, and not in what it calls.
        lines = [line for _, line in walk_tb(trace)]
        is_syntax = isinstance(error, SyntaxError) and (error.text or "").strip() in source
        if _OURS.search(source) and (len(lines) == 2 or is_syntax):
            line = error.lineno if isinstance(error, SyntaxError) else lines[1]
            shell.showtraceback((ZCourseError, ZCourseError(explanation(error, source, line)), None))
        else:
            shell.showtraceback((kind, error, trace))

    shell.events.register("pre_run_cell", remember)
    shell.set_custom_exc((SyntaxError, NameError, TypeError, AttributeError, ZeroDivisionError), show)
