"""Grade a whole class into a folder."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tqdm import tqdm

from zcourse.errors import ZCourseError
from zcourse.files import read_bytes
from zcourse.grading import archive, corrections, moodle, output, reports, sandbox, workers
from zcourse.grading.intake import Handed, Intake, close_archives, with_helpers
from zcourse.grading.marking import Settings
from zcourse.grading.people import Roll
from zcourse.grading.records import Doubt, Record
from zcourse.grading.roster import Entry, assemble, assigned
from zcourse.grading.tables import grids, headed
from zcourse.tutor.sheets.format import Sheet, is_ours
from zcourse.tutor.sheets.instances import proofread
from zcourse.tutor.sheets.lint import oversights
from zcourse.tutor.sheets.wording import number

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


def _name_pages(rows: list[Record], drafts: Path, folder: Path) -> None:
    """Give each row's page a name that is safe on every file system."""
    folder.mkdir()
    counts: Counter[str] = Counter()
    for record in rows:
        words = (
            f"{record.student[-60:]} {record.participant.id[:12] if record.participant else ''} "
            f"{record.sheet or 'illeggibile'}"
        )
        name = "_".join(
            re.findall(r"[A-Za-z0-9]+", unicodedata.normalize("NFKD", words).encode("ascii", "ignore").decode())
        )
        counts[name.lower()] += 1
        draft, record.page = (
            drafts / record.page,
            f"{name}.html" if counts[name.lower()] == 1 else f"{name}-{counts[name.lower()]}.html",
        )
        if record.state != "ok":  # Some doubts arise only once the whole class is known.
            draft.write_bytes(draft.read_bytes().replace(b"<strong>Punteggio:", b"<strong>Punteggio provvisorio:", 1))
        draft.rename(folder / record.page)


def _settings_for(sheets: list[Sheet], folder: Path, solutions: bool, unsafe: bool, formulas_only: bool) -> Settings:
    own = [sheet for sheet in sheets if not is_ours(sheet)]
    for sheet in own:
        proofread(sheet)
    if len({sheet.id for sheet in sheets}) < len({(sheet.id, sheet.revision) for sheet in sheets}):
        raise ZCourseError("Due dei fogli indicati hanno lo stesso id.")
    walled, by_id = not sandbox.why_unavailable(), {sheet.id: sheet for sheet in sheets}
    settings = Settings(
        by_id, solutions, walled or unsafe, walled, formulas_only, {sheet.id: oversights(sheet) for sheet in own}
    )
    settings.corrections = corrections.read_corrections(folder / corrections.FILE, settings.revisions, formulas_only)
    return settings


class _Run:
    """One run, with its working folder."""

    def __init__(self, folder: Path, scratch: Path, settings: Settings, roll: Roll, remarks: list[str]) -> None:
        self.folder, self.scratch, self.settings, self.roll, self.remarks = folder, scratch, settings, roll, remarks
        self._pages = 0

    def marked(self, files: list[Handed]) -> list[Entry]:
        owned = [copy for handed in files for copy in self.roll.for_each_owner(handed)]
        jobs = [(handed, self.scratch / f"{at}.html") for at, handed in enumerate(owned, self._pages)]
        self._pages += len(jobs)
        records = tqdm(workers.marked(jobs, self.settings), "Correggo", len(jobs), unit="file", disable=not jobs)
        return [(handed, record) for record, handed in zip(records, owned, strict=True)]

    def kept(self, earlier: archive.Earlier, graded: list[Entry]) -> list[Entry]:
        """The submissions of the last run that this one lacks, marked anew."""
        again = {(handed.place, handed.modified) for handed, _ in graded}
        files = [handed for handed in earlier.files if (handed.place, handed.modified) not in again]
        kept = archive.left_out(self.marked(files), graded)
        for handed, record in kept:
            if record.cause and (sheet := earlier.marks[handed.place][0]) and not self.settings.sheet(sheet):
                raise ZCourseError(
                    f"{self.folder} contiene i voti del foglio «{sheet}»: per conservarli indicalo con --sheet. "
                    "Oppure scegli un'altra cartella, o ricomincia da capo con --replace."
                )
        return kept

    def compare(self, rows: list[Record], may_drop: bool) -> None:
        """Say what has changed since the last marks file; refuse to lose a row unless the instructor asked."""
        path, names = self.folder / "voti.csv", ("studente", "matricola", "foglio", "punti")
        table = path.exists() and headed(grids(read_bytes(path), path.name), {name: (name,) for name in names}, names)
        now: dict[tuple[str, ...], list[Record]] = defaultdict(list)
        for record in rows:
            student, group = " ".join(record.student.split()), record.participant.group if record.participant else ""
            for key in {
                (student, record.sheet),
                (student, ""),
                (record.matricola or "-", record.sheet),
                (group or "-", record.sheet),
            }:
                now[key].append(record)
        lost, changed = [], []
        for _, row in table.body if table else ():
            assert table
            student, matricola, sheet, points = (table.cell(row, name).removeprefix("'") for name in names)
            if not (found := now.get((student, sheet)) or now.get((matricola, sheet))):
                lost.append(student)
            elif points and points not in (
                marks := ["nessun voto" if record.points is None else number(record.points) for record in found]
            ):
                changed.append(f"{student} da {points} a {marks[0]}")
        if lost and not may_drop:
            raise ZCourseError(
                f"In {path} ci sono righe che andrebbero perse ({_some(lost)}). Indica anche le loro consegne, "
                "scegli un'altra cartella, oppure ricomincia da capo con --replace."
            )
        if lost:
            copy = output.keep(path, "precedente", self.scratch.parent).name
            self.remarks.append(f"Non hanno più la loro riga: {_some(lost)}. I voti di prima restano in {copy}.")
        if changed:
            self.remarks.append(f"Punti cambiati dalla volta scorsa: {'; '.join(changed)}.")

    def notices(self, counted: list[Entry]) -> Iterator[str]:
        rows = [record for _, record in counted]
        if kept := [record.student for handed, record in counted if handed.is_earlier]:
            yield f"Conservo e ricorreggo le consegne della volta scorsa: {_some(kept)}. Per toglierle usa --replace."
        if any(record.waiting for record in rows):
            yield (
                f"Il codice degli studenti è da valutare: {sandbox.why_unavailable()}. Con --formulas-only il voto "
                "è sulle sole formule; con --unsafe-run-code il codice viene eseguito senza protezione."
            )
        if any("non termina entro" in doubt.text for record in rows for doubt in record.open_doubts):
            yield "Per dare più tempo a un programma, aggiungi al suo esercizio un campo come seconds = 60."
        if any(record.has_old_options for record in rows):
            yield "Il testo di un'opzione è cambiato dopo la distribuzione: uso le lettere che ogni studente ha visto."
        yield from (
            f"{name}: {oversight.text}" for name, found in self.settings.oversights.items() for oversight in found
        )
        uses: dict[int, list[Record]] = defaultdict(list)
        for record in rows:
            for line in record.corrections:
                uses[line].append(record)
        for line in (correction.line for correction in self.settings.corrections if correction.is_first):
            owners = {
                (record.participant.group or record.participant.id) if record.participant else record.file
                for record in uses[line]
            }
            if not owners:
                yield f"{corrections.FILE}, riga {line}: non corrisponde a nessuna consegna."
            elif len(owners) > 1:
                text = f"{corrections.FILE}, riga {line}: vale per {len(owners)} consegne: precisa lo studente"
                yield f"{text}."
                for record in uses[line]:
                    record.doubts.append(Doubt(text, (), True, can_be_settled=False))


def grade(
    paths: list[Path],
    folder: Path,
    sheets: list[Sheet],
    worksheet: Path | None = None,
    solutions: bool = True,
    unsafe: bool = False,
    students: dict[str, str] | None = None,
    formulas_only: bool = False,
    overwrite: bool = False,
    afresh: bool = False,
) -> ClassResults:
    """Grade everything under `paths` into `folder`, beside what that already holds unless it is done `afresh`."""
    settings, remarks = _settings_for(sheets, folder, solutions, unsafe, formulas_only), list[str]()
    blank = read_bytes(worksheet) if worksheet else b""
    table = moodle.read_worksheet(blank, worksheet.name) if worksheet else None
    with output.draft(folder, [*paths, *filter(None, [worksheet])], remarks) as draft:
        settings.scratch = scratch = draft / "scratch"
        scratch.mkdir()
        earlier = archive.Earlier() if afresh else archive.read(folder)
        if not table and (blank := earlier.worksheet):
            table = moodle.read_worksheet(blank, archive.FILE)
            remarks.append(
                "Uso il foglio di Moodle della volta scorsa. Se hai già caricato qualcosa, scaricalo di nuovo."
            )
        roll = Roll(students or earlier.students, moodle.enrolled(table) if table else {})
        run = _Run(folder, scratch, settings, roll, remarks)
        try:
            files = list(
                Intake(scratch, output.own_paths(folder) | {path.resolve() for path in [worksheet] if path}).files(
                    paths
                )
            )
            if not (graded := run.marked(with_helpers([file for file in files if not file.is_litter]))):
                raise ZCourseError("Non ho trovato nessuna consegna.")
            graded += run.kept(earlier, graded)
            roster = assemble(graded, [file for file in files if file.is_litter], settings.sheets)
            for handed, record in roster.counted:
                if not (scratch / record.page).exists():
                    workers.work((handed, scratch / record.page), settings)
        finally:
            close_archives()
        roll.check(rows := roster.rows)
        run.compare(rows, may_drop=afresh or bool(earlier.files))
        remarks += run.notices(roster.counted)
        archive.write(draft / archive.FILE, graded, scratch, roll.students, blank)
        _name_pages(rows, scratch, draft / "feedback")
        moodle.feedback_zip(rows, draft / "feedback", draft / "feedback.zip")
        due = assigned(rows, settings.sheets)
        if table:
            remarks += moodle.fill(table, rows, due, overwrite)
            (draft / output.WORKSHEET).write_bytes(table.encoded())
        outcome = ClassResults(rows, remarks, roll.absent(rows))
        marked = sorted({(record.sheet, record.revision) for record in rows})
        used = [sheet for name, revision in marked if (sheet := settings.sheet(name, revision))]
        for name, data in (*reports.tables(roster), *reports.class_report(rows, used, due, remarks, outcome.absent)):
            (draft / name).write_bytes(data)
    return outcome
