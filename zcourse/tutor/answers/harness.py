"""Run a student's code and return plain values.

The notebook calls these functions directly; the grader runs this file as a script inside the sandbox.
It never sees a key. It starts once for each answer, so it imports nothing that is slow to load, such as json or typing.
"""

from __future__ import annotations

import io
import marshal
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

MAX_OUTPUT = 1_000_000
MAX_VALUES = 100_000
UNWRITTEN = "non scritta"


class Flood(BaseException):
    """The program printed too much. Not an `Exception`, so that it cannot be swallowed by accident."""


class _Sink(io.StringIO):
    size = 0

    def write(self, text: str) -> int:
        self.size += len(text)
        if self.size > MAX_OUTPUT:
            raise Flood
        return len(text)


def as_answer(value: object) -> str:
    """An answer of any type as text in the notation of the lessons."""
    if value is None or value is Ellipsis:
        return ""
    if isinstance(value, str):
        # In a plain string "\frac" begins with a form feed.
        return (
            value.translate({7: "\\a", 8: "\\b", 9: "\\t", 11: "\\v", 12: "\\f"})
            .replace("\right", "\\right")
            .replace("\neq", "\\neq")
        )
    if hasattr(value, "tolist") and not hasattr(value, "free_symbols"):
        value = value.tolist()
    if isinstance(value, bool):
        return "sì" if value else "no"
    if isinstance(value, float | complex):
        real, imag = (format(part, ".12g") for part in (value.real, value.imag))
        return f"{real} + ({imag})j" if value.imag else real
    if isinstance(value, dict):
        value = [root for root, count in value.items() for _ in range(min(int(count), 100))]
    if isinstance(value, list | tuple | set | frozenset):
        parts = [as_answer(item) for item in value]
        return "{" + "; ".join(sorted(parts) if isinstance(value, set | frozenset) else parts) + "}"
    if hasattr(value, "free_symbols"):
        from zcourse.notation.reading.reader import sympy_as_text

        return sympy_as_text(value)
    return str(value)


def plain(value: Any, room: list[int]) -> object:
    """What a function returned, as nested lists of {"re": …, "im": …}. `room[0]` is how many more may come."""
    room[0] -= 1
    if room[0] < 0:
        raise ValueError("la funzione restituisce troppi valori")
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or isinstance(value, str | dict):
        raise TypeError("la funzione deve restituire numeri" + (": manca il return?" if value is None else ""))
    if hasattr(value, "__iter__"):
        return [plain(item, room) for item in value]
    number = complex(value)
    return {"re": number.real, "im": number.imag}


def cause(error: BaseException) -> str:
    """Why a program stopped, in Italian."""
    if isinstance(error, NotImplementedError):
        return UNWRITTEN
    if isinstance(error, EOFError) or type(error).__name__ == "StdinNotImplementedError":
        return "Il programma chiama input(), ma durante la correzione nessuno può rispondere."
    if isinstance(error, ModuleNotFoundError):
        return f"Il programma importa «{str(error.name)[:60]}», che qui non è installato e non è tra i file consegnati."
    named = {
        SystemExit: "Il programma chiama exit() invece di restituire un risultato.",
        MemoryError: "Il programma usa troppa memoria.",
        Flood: "Il programma stampa troppo testo.",
        KeyboardInterrupt: "Il programma è stato interrotto: forse non termina.",
    }
    detail = f"Il programma si ferma con un errore. {type(error).__name__}: {error}"
    return next((text for kind, text in named.items() if isinstance(error, kind)), detail[:500])


def is_own_fault(error: BaseException) -> bool:
    """Whether the same error would stop the program anywhere: it owes nothing to a limit, a library or a lost name."""
    place = error.__traceback__
    while place and place.tb_next:
        place = place.tb_next
    is_in_library = not place or place.tb_frame.f_code.co_filename not in ("<string>", __file__)
    is_plain = isinstance(error, ArithmeticError | LookupError | ValueError | TypeError | AssertionError)
    is_plain = is_plain and "keyword argument" not in str(error) and not isinstance(error, UnicodeError)
    return isinstance(error, SystemExit | UnboundLocalError) or (is_plain and not is_in_library)


def _failure(error: BaseException) -> dict[str, Any]:
    """The outcome of a program that raised `error`; `is_sure` if it would do so in the student's notebook too."""
    return {"error": cause(error), **({"is_sure": True} if is_own_fault(error) else {})}


def call(function: Callable[..., object], cases: list[list[object]]) -> dict[str, Any]:
    """Call a function on each list of arguments; return {"values": the results} or {"error": the cause}."""
    room, streams = [MAX_VALUES], (sys.stdout, sys.stderr)
    sys.stdout, sys.stderr = _Sink(), _Sink()
    try:
        copies = (marshal.loads(marshal.dumps(arguments)) for arguments in cases)
        return {"values": [plain(function(*arguments), room) for arguments in copies]}
    except BaseException as error:
        return _failure(error)
    finally:
        sys.stdout, sys.stderr = streams


def run(job: dict[str, Any]) -> dict[str, Any]:
    """Run the job's statements as a notebook would, carrying on past errors; then evaluate its expression.

    The first of those errors is `earlier` in the outcome: whatever goes wrong afterwards most likely follows from it.
    """
    scope: dict[str, object] = {"__name__": "__main__", "display": print, "exit": sys.exit, "quit": sys.exit}
    errors: list[BaseException] = []
    for statement in job["statements"]:
        try:
            exec(statement, scope)
        except Exception as error:
            errors.append(error)
    try:
        value = eval(job["expression"], scope)
        outcome = {"text": as_answer(value)} if job["cases"] is None else call(value, job["cases"])
    except Exception as error:
        outcome = _failure(error)
    return outcome | ({"earlier": cause(errors[0])} if errors else {})


def _as_json(value: dict[str, Any] | list[Any] | str | float) -> str:
    if isinstance(value, dict):
        return "{" + ",".join(f'"{key}":{_as_json(item)}' for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(_as_json, value)) + "]"
    if isinstance(value, str):
        return '"' + value.translate({code: f"\\u{code:04x}" for code in (*range(32), 34, 92)}) + '"'
    return repr(float(value)).replace("inf", "Infinity").replace("nan", "NaN")


def main() -> None:
    """Read a job from standard input, and write its outcome to standard output."""
    job = marshal.loads(sys.stdin.buffer.read())
    for name, limit in job["limits"].items():
        try:
            import resource

            resource.setrlimit(getattr(resource, name), (limit, limit))
        except (ImportError, ValueError, OSError):  # Windows has no limits, and macOS refuses some.
            continue
    sys.path += [*job["path"], ""]
    for name, source in job["modules"].items():
        from pathlib import Path  # Slow to import, and few programs come with a module.

        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(source, "utf-8", "replace")
    channel = os.fdopen(os.dup(1), "w", encoding="utf-8", errors="replace")
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    sys.stdout = sys.stderr = _Sink()
    try:
        outcome = run(job)
    except BaseException as error:
        outcome = {"error": cause(error)}
    channel.write(_as_json(outcome))
    channel.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
