"""The commands. Each imports what it needs when it runs, so that the others start quickly."""

from __future__ import annotations

import argparse
import io
import re
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from zcourse import __version__
from zcourse.errors import ZCourseError
from zcourse.files import cause

_ITALIAN = {
    r"^usage:": "uso:",
    r"(?m)^positional arguments:": "argomenti:",
    r"(?m)^options:": "opzioni:",
    "show this help message and exit": "mostra questo aiuto",
    "the following arguments are required": "manca",
    "unrecognized arguments": "non conosco",
    r"invalid choice: (.*) \(choose from": r"\1 non esiste (scegli tra",
    "expected one argument": "vuole un valore",
    "invalid int value": "serve un numero intero, non",
    r"^argument ": "",
}
_SWITCHES = {
    "--no-solutions": ("solutions", False, "lascia gli svolgimenti fuori dal feedback"),
    "--solutions": ("solutions", True, "ce li rimette"),
    "--formulas-only": ("formulas_only", True, "lascia fuori i programmi, e riduce il massimo di conseguenza"),
    "--with-programs": ("formulas_only", False, "torna a contarli"),
    "--one-sheet": ("one_sheet", True, "i fogli sono fila A e fila B: ognuno ha il voto del suo"),
    "--sum-sheets": ("one_sheet", False, "il voto è la somma di tutti i fogli"),
}
"""The flags of `grade` that its folder remembers: the setting of each, its value, and its help."""
_FOLDER = "la cartella con la tua copia del corso (se manca, corso-zeta nella tua cartella personale)"


class _Parser(argparse.ArgumentParser):
    """argparse, speaking Italian."""

    @staticmethod
    def _translated(text: str) -> str:
        for pattern, words in _ITALIAN.items():
            text = re.sub(pattern, words, text)
        return text

    def format_help(self) -> str:
        return self._translated(super().format_help())

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self._translated(self.format_usage())}Errore: {self._translated(message)}\n")


def _lab(options: argparse.Namespace) -> None:
    from zcourse.hosts.jupyter import launch

    folder = launch.prepare(options.folder)
    launch.launch(folder, options.flags, launch.find_lesson(options.lesson, folder) if "lesson" in options else None)


def _build(options: argparse.Namespace) -> None:
    from zcourse.hosts.jupyter.building import build

    print(f"File ricostruiti: {build(options.paths)}.")


def _students(options: argparse.Namespace) -> dict[str, str]:
    from zcourse.grading.class_list import read_students

    return {} if options.students is None else read_students(options.students)


def _assign(options: argparse.Namespace) -> None:
    from zcourse.hosts.book.assigning import assign
    from zcourse.tutor.sheets.format import find

    written, notes = assign(find(options.sheet), options.output, _students(options), options.count)
    print("\n  ".join(["Ho scritto:", *map(str, written)]), *notes, sep="\n")


def _grade(options: argparse.Namespace) -> None:
    from zcourse.grading.batch import grade
    from zcourse.tutor.sheets.format import find

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sheets = [find(name) for name in options.sheet]
    outcome = grade(
        options.paths,
        options.output,
        sheets,
        options.worksheet,
        options.solutions,
        options.unsafe_run_code,
        students=_students(options),
        formulas_only=options.formulas_only,
        overwrite=options.overwrite_grades,
        afresh=options.replace,
        one_sheet=options.one_sheet,
        accept_revision=options.accept_revision,
    )
    print(f"{outcome.summary}\nVoti: {options.output / 'voti.csv'}\nRapporto: {options.output / 'rapporto.html'}")


def _export(options: argparse.Namespace) -> None:
    if options.live:
        from zcourse.hosts.site import export as site
        from zcourse.tutor.sheets.format import find

        _, notes = site.export(options.output, options.solutions, [find(name) for name in options.sheet])
        print(*notes, f"Il sito è in {options.output}: pubblica tutta la cartella.", sep="\n")
    elif options.sheet:
        raise ZCourseError("--sheet vale solo per il sito interattivo: aggiungi --live.")
    else:
        from zcourse.hosts.book.book import export

        print(f"Il libro comincia da {export(options.output, options.solutions)}")
    if options.serve is not None:
        from zcourse.hosts.site.serving import serve

        serve(options.output, options.serve)


def _parser() -> _Parser:
    parser = _Parser(prog="zcourse", description="Il corso sulla trasformata zeta.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=__version__, help="mostra la versione")
    commands = parser.add_subparsers(dest="command", metavar="COMANDO", required=True)

    def command(
        name: str, action: Callable[[argparse.Namespace], None], words: str, writes: bool = False
    ) -> argparse.ArgumentParser:
        made = commands.add_parser(name, help=words, description=f"{words[0].upper()}{words[1:]}.", allow_abbrev=False)
        made.set_defaults(action=action)
        if writes:
            made.add_argument("-o", "--output", type=Path, required=True, metavar="CARTELLA", help="dove scrivere")
        return made

    lab = command("lab", _lab, "apre il corso in JupyterLab; le altre opzioni, come --port, passano a Jupyter")
    present = command("present", _lab, "apre una lezione come presentazione, già eseguita")
    present.add_argument("lesson", metavar="LEZIONE", help="il numero o il nome della lezione")
    for opener in (lab, present):
        opener.add_argument("folder", nargs="?", type=Path, metavar="CARTELLA", help=_FOLDER)

    build = command("build", _build, "riesegue le lezioni e rigenera i fogli (per chi modifica il corso)")
    build.add_argument(
        "paths", nargs="*", type=Path, metavar="FILE", help="lezioni .ipynb o fogli .toml; se mancano, tutti"
    )

    assign = command(
        "assign", _assign, "prepara da un foglio il notebook, la soluzione e i compiti da stampare", writes=True
    )
    assign.add_argument(
        "sheet", metavar="FOGLIO", help="un file .toml, oppure il nome o il numero di un foglio del corso"
    )
    assign.add_argument(
        "--count", type=int, metavar="N", help="prepara anche N compiti da stampare, con la chiave e le sole risposte"
    )
    assign.add_argument(
        "--students",
        metavar="ELENCO",
        help="un compito per matricola: un file di testo o di Excel, o le matricole tra virgole",
    )

    grade = command(
        "grade", _grade, "corregge una classe; la cartella dei risultati ricorda consegne e impostazioni", writes=True
    )
    grade.add_argument(
        "paths", nargs="*", type=Path, metavar="CONSEGNE", help="notebook, cartelle o lo zip di Moodle, da aggiungere"
    )
    grade.add_argument(
        "--sheet", action="append", default=[], metavar="FOGLIO", help="un tuo foglio .toml; si può ripetere"
    )
    grade.add_argument("--worksheet", type=Path, metavar="CSV", help="il foglio di valutazione scaricato da Moodle")
    grade.add_argument("--students", metavar="ELENCO", help="gli iscritti: per controllare le matricole e chi manca")
    for flag, (setting, value, words) in _SWITCHES.items():
        grade.add_argument(flag, action="store_const", dest=setting, const=value, help=words)
    for flag, words in {
        "--accept-revision": "accetta per tutta la classe la chiave o i punti che hai corretto dopo la distribuzione",
        "--overwrite-grades": "sostituisce i voti che il foglio di Moodle contiene già",
        "--replace": "toglie dalla cartella le consegne delle volte precedenti, invece di conservarle",
    }.items():
        grade.add_argument(flag, action="store_true", help=words)
    grade.add_argument(
        "--unsafe-run-code",
        action="store_true",
        help="dove manca un ambiente isolato, esegue lo stesso il codice degli studenti: "
        "potrà leggere, cambiare o cancellare i tuoi file e usare la rete",
    )

    export = command("export", _export, "scrive il corso come sito da leggere senza rete", writes=True)
    export.add_argument("--solutions", action="store_true", help="include le soluzioni degli esercizi")
    export.add_argument(
        "--live", action="store_true", help="un sito da pubblicare, con demo ed esercizi che funzionano nel browser"
    )
    export.add_argument(
        "--sheet",
        action="append",
        default=[],
        metavar="FOGLIO",
        help="con --live, un tuo foglio .toml; si può ripetere",
    )
    export.add_argument(
        "--serve",
        nargs="?",
        type=int,
        const=8000,
        metavar="PORTA",
        help="poi lo mostra su questo computer (porta 8000)",
    )
    return parser


def _split(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Our arguments, and those for Jupyter: its flags, each with the value that follows it."""
    if arguments[:1] not in (["lab"], ["present"]):
        return arguments, []
    switches = ("--no-browser", "--allow-root", "--debug", "--expose-app-in-browser", "--autoreload", "-y")
    ours: list[str] = []
    flags: list[str] = []
    takes_value = False
    for word in arguments:
        is_flag = word.startswith("-") and word not in ("-h", "--help")
        if is_flag or takes_value:
            flags.append(word)
        else:
            ours.append(word)
        takes_value = is_flag and "=" not in word and word not in switches
    return ours, flags


def main(arguments: list[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    ours, flags = _split(sys.argv[1:] if arguments is None else arguments)
    options = _parser().parse_args(ours, argparse.Namespace(flags=flags))
    try:
        options.action(options)
    except ZCourseError as refusal:
        print(f"Errore: {refusal}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"Errore: non riesco a usare {error.filename or 'un file'}: {cause(error)}.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nInterrotto.", file=sys.stderr)
        return 130
    return 0
