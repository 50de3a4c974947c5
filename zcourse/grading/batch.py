"""Grade a class: add what was handed in to the record in its folder, and write the results anew from that record."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from zcourse.errors import ZCourseError
from zcourse.files import read_bytes
from zcourse.grading import changes, corrections, ledger, moodle, other_variants, output, reports, sandbox, workers
from zcourse.grading.addressing import ON_PAPER
from zcourse.grading.correcting import Corrector, shown_in
from zcourse.grading.intake import Handed, Intake, close_archives, with_content, with_helpers
from zcourse.grading.marking import mark
from zcourse.grading.people import Roll
from zcourse.grading.records import Doubt, Record
from zcourse.grading.roster import Roster, assigned
from zcourse.grading.settings import Settings
from zcourse.tutor.sheets.format import Sheet

_SHOWN = 12


@dataclass(frozen=True)
class ClassResults:
    """The rows of the marks file, and what else the instructor must know."""

    rows: list[Record]
    remarks: list[str]
    absent: list[str]

    @property
    def summary(self) -> str:
        """A few lines for the terminal."""
        unreadable = sum(record.points is None for record in self.rows)
        flagged = sum(record.state != "ok" for record in self.rows) - unreadable
        counts = (
            f"Consegne valutate: {len(self.rows) - unreadable}, di cui da controllare o da valutare: "
            f"{flagged}. File illeggibili: {unreadable}."
        )
        absent = [f"Non hanno consegnato: {_some(self.absent)}."] if self.absent else []
        lines = [line if len(line) < 600 else f"{line[:600]}…" for line in absent + self.remarks]
        if len(lines) > _SHOWN:
            lines[_SHOWN:] = ["Le altre note sono nel rapporto."]
        return "\n".join([counts, *lines])


def _some(names: list[str]) -> str:
    names = [*dict.fromkeys(names)]
    return ", ".join(names[:8]) + (f" e altri {len(names) - 8}" if len(names) > 8 else "")


class _Run:
    """One run on one folder. It writes only in `draft`."""

    def __init__(self, folder: Path, draft: Path, afresh: bool, remarks: list[str]) -> None:
        self.folder, self.draft, self.afresh, self.remarks = folder, draft, afresh, remarks
        self.ledger = ledger.read(folder, may_start_afresh=afresh)
        self.settings = self.ledger.settings
        self.settings.scratch = draft / "scratch"
        self.settings.scratch.mkdir()
        self.since = max((file.added for file in self.ledger.files.values()), default=0)
        """When the last of the earlier submissions was added."""
        if afresh:
            self.ledger.files, self.ledger.needs = {}, set()

    def configure(self, sheets: list[Sheet], students: dict[str, str], switches: dict[str, bool | None]) -> None:
        """Take the settings that this run names, and announce those that change."""
        settings = self.settings
        changed = [*settings.take_sheets(sheets)]
        for name, value in switches.items():
            changed += settings.switch(name, value)
        if students and students != settings.students:
            settings.students = students
            changed.append("l'elenco degli studenti è nuovo")
        if changed and self.ledger.format:
            self.remarks.append(f"Impostazioni cambiate: {'; '.join(changed)}.")
        self.remarks += settings.edited_sheets()
        for name in sorted(self.ledger.needs):
            if not settings.sheet(name):
                raise ZCourseError(
                    f"{self.folder} contiene i voti del foglio «{name}»: per conservarli indicalo, questa volta, con "
                    "--sheet. Oppure scegli un'altra cartella, o ricomincia da capo con --replace."
                )

    def take(self, paths: list[Path], skipped: list[Path]) -> tuple[list[Handed], list[Handed]]:
        """Enter in the record the files under `paths`. Return them, and those that no student made."""
        own = output.own_paths(self.folder) | {path.resolve() for path in skipped}
        files = list(Intake(self.settings.scratch, own).files(paths))
        handed = self.ledger.add(with_content(with_helpers([file for file in files if not file.is_litter])))
        if not handed and (paths or not self.ledger.files):
            raise ZCourseError("Non ho trovato nessuna consegna.")
        return handed, [file for file in files if file.is_litter]

    def marked(self, roll: Roll) -> list[Record]:
        """Mark the submissions whose marks are not known already, and return a record for each of the class."""
        marks, files = self.ledger.marks(), sorted(self.ledger.files.values(), key=lambda file: (file.name, file.added))
        jobs = [file for file in files if file.key not in marks]
        progress = tqdm(workers.marked(jobs, self.settings), "Correggo", len(jobs), unit="file", disable=not jobs)
        for marked, file in zip(progress, jobs, strict=True):
            marks[file.key] = marked
            for result in marked.results:
                result.html = {name: sys.intern(text) for name, text in result.html.items()}
        self.ledger.remember(marks)
        return roll.records([(file, marks[file.key]) for file in files])

    def complete(self, rows: list[Record], accepts_revision: bool) -> None:
        """Add what only the rows that count need: the page of a blank sheet, and the doubt on a mended one."""
        for record in rows:
            if record.results and not record.answered:
                explained = mark(record.source, self.settings, is_wanted=True).results
                for result, other in zip(record.results, explained, strict=False):
                    result.html = other.html
            revisions = [record.other_revision, record.revision]
            if record.other_revision and revisions not in self.settings.accepted:
                if accepts_revision:
                    self.settings.accepted.append(revisions)
                    self.remarks.append(f"Accetto per «{record.sheet}» i notebook della revisione {revisions[0][:20]}.")
                else:
                    record.doubts.append(Doubt("il notebook è di un'altra revisione del foglio"))

    def compare(self, rows: list[Record]) -> None:
        """Say what has changed since the last marks file; refuse to lose a row unless the instructor asked."""
        path = self.folder / "voti.csv"
        lost, changed = changes.compared(path, rows)
        if lost and self.afresh:
            copy = output.keep(path, "precedente", self.draft).name
            self.remarks.append(f"Non hanno più la loro riga: {_some(lost)}. I voti di prima restano in {copy}.")
        elif lost and self.ledger.format:
            self.remarks.append(f"Non hanno più la loro riga: {_some(lost)}.")
        elif lost:
            raise ZCourseError(
                f"In {path} ci sono righe che andrebbero perse ({_some(lost)}). Indica anche le loro consegne, "
                "scegli un'altra cartella, oppure ricomincia da capo con --replace."
            )
        if changed:
            self.remarks.append(f"Punti cambiati dalla volta scorsa: {'; '.join(changed)}.")

    def arrivals(self, rows: list[Record], handed: list[Handed]) -> Iterator[str]:
        """Say what this run's files have done to the record."""
        keys = {file.key for file in handed}
        lists = {
            "Restano le consegne della volta scorsa": [
                record for record in rows if keys and record.source.key not in keys and record.file != ON_PAPER
            ],
            "Una nuova consegna sostituisce la precedente": [
                record for record in rows if record.replaces and record.source.added > self.since
            ],
            "Il file indicato era già stato sostituito, e conta quello aggiunto dopo": [
                record
                for record in rows
                if record.source.key not in keys and any(old.source.key in keys for old in record.replaces)
            ],
            "Voti su carta, dati da te": [record for record in rows if record.file == ON_PAPER],
        }
        yield from (f"{words}: {_some([row.student for row in found])}." for words, found in lists.items() if found)


def _advice(rows: list[Record], settings: Settings) -> Iterator[str]:
    """Say how to settle at once what many rows may be waiting for."""
    doubts = [doubt.text for record in rows for doubt in record.open_doubts]
    if any(not result.is_open for record in rows for result in record.waiting):
        yield (
            f"Il codice degli studenti è da valutare: {sandbox.why_unavailable()}. Con --formulas-only il voto "
            "è sulle sole formule; con --unsafe-run-code il codice viene eseguito senza protezione."
        )
    if any("non termina entro" in text for text in doubts):
        yield "Per dare più tempo a un programma, aggiungi al suo esercizio un campo come seconds = 60."
    if any("altra revisione" in text for text in doubts):
        yield (
            "Il foglio è cambiato dopo la distribuzione. Se hai corretto solo la chiave o i punti, e non le domande, "
            "accettalo per tutta la classe con --accept-revision."
        )
    for name in sorted(settings.sheets.keys() - {record.sheet for record in rows}):
        yield f"Nessuna consegna è del foglio «{name}». Se è la nuova versione di un altro, dagli il suo stesso id."
    if any(record.has_old_options for record in rows):
        yield "Il testo di un'opzione è cambiato dopo la distribuzione: uso le lettere che ogni studente ha visto."
    yield from (f"{name}: {found.text}" for name, oversights in settings.oversights.items() for found in oversights)


def grade(
    paths: list[Path],
    folder: Path,
    sheets: list[Sheet],
    worksheet: Path | None = None,
    solutions: bool | None = None,
    unsafe: bool = False,
    students: dict[str, str] | None = None,
    formulas_only: bool | None = None,
    overwrite: bool = False,
    afresh: bool = False,
    one_sheet: bool | None = None,
    accept_revision: bool = False,
) -> ClassResults:
    """Add everything under `paths` to the class in `folder`, which is first emptied if it is done `afresh`.

    A setting that is None or empty stays as the folder has it.
    """
    remarks, inputs = list[str](), [worksheet] if worksheet else []
    with output.draft(folder, paths + inputs, remarks) as draft:
        run = _Run(folder, draft, afresh, remarks)
        settings = run.settings
        switches = {"solutions": solutions, "formulas_only": formulas_only, "one_sheet": one_sheet}
        run.configure(sheets, students or {}, switches)
        settings.walled = not sandbox.why_unavailable()
        settings.can_run = settings.walled or unsafe
        if worksheet:
            settings.worksheet = read_bytes(worksheet)
        elif settings.worksheet:
            remarks.append(
                "Uso il foglio di Moodle della volta scorsa. Se hai già caricato qualcosa, scaricalo di nuovo."
            )
        table = moodle.read_worksheet(settings.worksheet, (worksheet or folder).name) if settings.worksheet else None
        roll = Roll(settings.students, moodle.enrolled(table) if table else {})
        lines = corrections.read_corrections(folder / corrections.FILE, settings.revisions, settings.formulas_only)
        try:
            handed, litter = run.take(paths, inputs)
            roster = Roster(run.marked(roll), settings.sheets, roll)
            rows = roster.rows
            run.complete(rows, accept_revision)
        finally:
            close_archives()
        roll.check(rows)
        roll.check_file_names(rows)
        other_variants.name_sources(rows)
        shown = shown_in(folder / "dettagli.csv") if lines else None
        remarks += Corrector(lines, run.ledger, shown, run.since).run(rows, roll)
        rows.sort(key=lambda record: (record.student.casefold(), record.sheet, record.file))
        run.compare(rows)
        remarks += [*run.arrivals(rows, handed), *_advice(rows, settings)]
        run.ledger.write(draft / ledger.FILE, folder / ledger.FILE)
        due = assigned(rows, settings.sheets)
        if settings.sheets and (settings.one_sheet is False or not due):
            due = [*settings.sheets]
        if late := roll.late(rows):
            remarks.append(f"In ritardo, per Moodle: {', '.join(late)}.")
        if table:
            remarks += moodle.fill(table, rows, due, overwrite, settings.one_sheet)
            (draft / output.WORKSHEET).write_bytes(table.encoded())
        results = ClassResults(rows, remarks, roll.absent(rows))
        reports.write(draft, rows, roster.fates(litter), settings, due, remarks, results.absent)
    return results
