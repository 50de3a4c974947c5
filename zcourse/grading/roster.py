"""From submissions to rows: which one counts for each student, and what became of the others."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from itertools import islice
from pathlib import PurePosixPath

from zcourse.grading.intake import Handed, stem
from zcourse.grading.people import Roll, own_matricola
from zcourse.grading.records import Doubt, Record
from zcourse.tutor.sheets.variants import normal_matricola

_IN_COURSE = re.compile(r"(?:^|/)(?:notebooks|exercises|solutions|prove_svolte)/(?:\.ipynb_checkpoints/)?[^/]*$")
_ZIP_TICK = 2
"""The dates in a zip are rounded down to this many seconds."""
_NO_WORK = re.compile(r"(?i)\.(?:py|pyc|toml|md|yml|cfg|js|css|woff2)$")


def grouped(records: Iterable[Record], key: Callable[[Record], Hashable]) -> list[list[Record]]:
    """Return the records in groups that have the same `key`."""
    groups = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return list(groups.values())


def assigned(records: list[Record], named: Collection[str]) -> list[str]:
    """Return the sheets that were set: the named ones, or else those that most students answered."""
    counts = Counter(record.sheet for record in records if record.answered or record.comment)
    counts = counts or Counter(record.sheet for record in records if record.sheet)
    usual = [sheet for sheet, count in counts.items() if 2 * count > max(counts.values())]
    return [sheet for sheet in named if sheet in counts] or usual


def _bundle(record: Record) -> tuple[str, ...]:
    """Name what holds the files that came together: Moodle's folder, a copy of the course, or the file's folder."""
    if who := record.participant:
        return who.id, who.name if record.is_stranger else ""
    inside = _IN_COURSE.search(record.file)
    return (record.file[: inside.start()] if inside else stem(record.file).rpartition("/")[0],)


def _has_one_matricola(bundle: list[Record]) -> bool:
    return len({own_matricola(record) for record in bundle} - {""}) <= 1


def _is_one_students(bundle: list[Record]) -> bool:
    """Outside Moodle a folder may hold a whole class."""
    is_folder = _bundle(bundle[0]) != ("",) or any(record.origin == "course" for record in bundle)
    return bool(bundle[0].participant) or (is_folder and _has_one_matricola(bundle))


def _not_work(bundle: list[Record], sheets: list[str]) -> Iterator[tuple[Record, str]]:
    """Yield the files of a bundle that are not a student's work, each with the reason."""
    own = [record for record in bundle if record.origin == "student"]
    read, damaged = [record for record in own if record.results], []
    for record in (record for record in own if record.cause):
        if read and _NO_WORK.search(record.file):
            yield record, "non è un notebook"
        else:
            damaged.append(record)
    if own and _is_one_students(bundle):
        answered = {record.sheet for record in read if record.answered}
        yield from _of_the_course(bundle, answered)
        yield from _spare_blanks([record for record in read if record.sheet not in answered], sheets, damaged, answered)


def _of_the_course(bundle: list[Record], answered: set[str]) -> Iterator[tuple[Record, str]]:
    """Yield the course's own pages. A sheet's solutions stay, if they are all that was handed in for it."""
    for record in bundle:
        is_only_copy = record.origin == "solutions" and record.results and record.sheet not in answered
        if record.origin != "student" and not is_only_copy:
            yield record, "è un file del corso, non il lavoro dello studente"


def _spare_blanks(
    blanks: list[Record], sheets: list[str], damaged: list[Record], answered: set[str]
) -> Iterator[tuple[Record, str]]:
    """Yield the blank sheets that make no row. One who answered nothing keeps one, unless a file is damaged."""
    due = [record for record in blanks if record.sheet in sheets] or ([] if answered else blanks[:1])
    for record in blanks:
        if damaged:
            yield record, f"è in bianco, ma accanto c'è {damaged[0].file}, che non si legge"
        elif not any(record is kept for kept in due):
            yield record, "è un foglio in bianco, e non è quello assegnato"


def _owner(record: Record) -> tuple[object, ...]:
    """Tell one student from another: by Moodle's participant, else by the matricola, else by the file."""
    if record.participant:
        return _bundle(record)
    if record.matricola:
        return (normal_matricola(record.matricola),)
    return stem(record.file) + ".ipynb" if record.source.is_checkpoint else record.file, record.source.added, None


def _preference(record: Record) -> tuple[object, ...]:
    """Rank files: any answer first; the student's own before a copy; the last added; the fullest; the highest copy."""
    copy = re.search(r"\((\d{1,6})\)[.\w]*$", record.file)
    return (
        record.answered > 0,
        record.origin == "student",
        not record.source.is_checkpoint and "prove_svolte/" not in record.file,
        record.source.added,
        record.answered,
        int(copy[1]) if copy else 0,
        record.source.modified,
        record.file,
    )


def _is_saved_later(other: Handed, counted: Handed) -> bool:
    """Whether a file that was added first looks newer. Outside Moodle, its date may be only that of a copy."""
    if counted.participant:
        return other.modified > counted.modified + (0 if other.participant else _ZIP_TICK)
    return not other.participant and other.modified > max(counted.modified, counted.added)


def _doubts_on_choice(counted: Record, others: list[Record]) -> Iterator[str]:
    """Say why it is not sure that, of a student's files for one sheet, this one is the last."""
    added = counted.source.added
    rivals = [other for other in others if other.answers != counted.answers and not other.source.is_checkpoint]
    first = min((other.source.added for other in others if other.answers == counted.answers), default=added)
    for rival in rivals:
        if rival.source.added > added:
            yield f"dopo ha consegnato {rival.file[-80:]}, che però non conta"
        elif not rival.answered:
            continue
        elif rival.source.added == added:
            yield f"{len(others) + 1} file con risposte diverse per questo foglio, conta quello indicato"
        elif first <= rival.source.added:
            yield f"ripete una consegna che {rival.file[-80:]} aveva già sostituito"
        elif _is_saved_later(rival.source, counted.source):
            yield "la consegna che ha sostituito ha una data più recente"


class Roster:
    """The rows of the marks file: one for each student and sheet, and one for a student whose files cannot be read."""

    def __init__(self, records: list[Record], named: Collection[str], roll: Roll) -> None:
        self.rows: list[Record] = []
        self._roll, self._records = roll, records
        self._fates: dict[int, str] = {}
        sheets = assigned([record for record in records if record.origin == "student"], named)
        bundles = grouped(records, _bundle)
        for bundle in bundles:
            self._fates |= {id(record): f"ignorato: {reason}" for record, reason in _not_work(bundle, sheets)}
        work = [record for record in records if id(record) not in self._fates]
        roll.join(work)
        readable = [record for record in work if not record.cause]
        for files in grouped(readable, lambda record: (_owner(record), record.sheet)):
            self._choose(files)
        for bundle in bundles:
            if not bundle[0].source.participant and _has_one_matricola(bundle):
                self._attach_loose(bundle)
        self._place_unreadable([record for record in work if record.cause])
        for rows in grouped(self.rows, _owner):
            _check_assigned(rows, sheets)
        _flag_shared_matricole(self.rows)

    def _choose(self, files: list[Record]) -> None:
        """Make the row of one student for one sheet.

        Files with one matricola that came together, under different names, may be two students': unless a list says
        whose the matricola is, each keeps its row.
        """
        best = max(files, key=_preference)
        together = [record for record in files if record.source.added == best.source.added]
        groups = [files]
        if not best.participant and not self._roll.name_of(best):
            groups = grouped(together, lambda record: stem(record.file))
            own = next(group for group in groups if stem(group[0].file) == stem(best.file))
            own += [record for record in files if record.source.added != best.source.added]
        for group in groups:
            counted = max(group, key=_preference)
            others = [record for record in group if record is not counted]
            for text in dict.fromkeys(_doubts_on_choice(counted, others)):
                counted.doubt(text)
            self._count(counted, others)

    def _count(self, counted: Record, others: list[Record]) -> None:
        self.rows.append(counted)
        if counted.source.is_checkpoint:
            counted.doubts.append(Doubt("è solo una copia automatica di Jupyter"))
        for other in others:
            self._fates[id(other)] = f"non conta: al suo posto conta {counted.file}"
            is_other = other.cause or other.answers != counted.answers
            if other.source.added < counted.source.added and is_other and not other.source.is_checkpoint:
                counted.replaces.append(other)

    def _attach_loose(self, bundle: list[Record]) -> None:
        """Outside Moodle, a file that came with a notebook may be its student's or another's: it keeps its own row."""
        counted = [record for record in bundle if id(record) not in self._fates]
        for row in (record for record in counted if not record.cause):
            _attach(row, [file for file in counted if file.cause and file.source.added == row.source.added])

    def _place_unreadable(self, unreadable: list[Record]) -> None:
        """Put each of Moodle's files that is no notebook beside its student's rows, or else give it a row."""
        rows_of = {_owner(rows[0]): rows for rows in grouped(self.rows, _owner)}
        for files in grouped(unreadable, lambda record: _bundle(record) if record.participant else id(record)):
            rows = rows_of.get(_owner(files[0]), []) if files[0].participant else []
            if not rows:
                newest = max(files, key=_preference)
                newest.attachments = [file.source for file in files]
                self._count(newest, [file for file in files if file is not newest])
            for row in rows:
                _attach(row, files)
                self._fates |= {id(file): f"non si legge ({file.cause}): conta {row.file}" for file in files}
                row.replaces += [file for file in files if file.source.added < row.source.added]

    def fates(self, litter: list[Handed]) -> list[tuple[str, str, str]]:
        """Return each file's name, its student, and what became of it."""
        fates = [(handed.name, "", "ignorato: file di sistema") for handed in litter]
        for record in self._records:
            own = f"illeggibile: {record.cause}" if record.points is None else "valutato"
            fates.append((record.file, record.student, self._fates.get(id(record), own)))
        return sorted(fates)


def _attach(row: Record, files: list[Record]) -> None:
    """Doubt a mark where a file that we cannot read may hold some of the work."""
    sources = [file.source for file in files if not file.source.is_checkpoint]
    row.attachments += sources
    names = ", ".join(dict.fromkeys(PurePosixPath(file.name).name[-60:] for file in sources[:3]))
    for file in sources:
        if ".ipynb" in file.name.lower() and file.added >= row.source.added:
            row.doubts.append(Doubt(f"accanto c'è un notebook che non si legge ({file.name[-80:]})"))
        elif file.added > row.source.added:
            row.doubts.append(Doubt(f"dopo ha consegnato un file che non si legge ({file.name[-80:]})"))
    for result in row.results:
        if names and result.has_blank and result.maximum:
            key = result.exercise
            row.doubts.append(Doubt(f"in {key} manca una risposta, ma ha consegnato anche {names}", (key,)))


def _check_assigned(rows: list[Record], sheets: list[str]) -> None:
    """Doubt the rows of a student of Moodle's who has answered only sheets that were not set."""
    answered = [record for record in rows if record.answered and record.origin == "student" and record.participant]
    if sheets and not any(record.sheet in sheets for record in answered):
        for record in answered:
            record.doubts.append(Doubt(f"non è il foglio assegnato ({', '.join(sheets)})"))


def _flag_shared_matricole(rows: list[Record]) -> None:
    """Doubt the rows of different students, or groups, that have one matricola."""
    marked = [record for record in rows if record.matricola and not record.cause]

    def holder(record: Record) -> Hashable:
        who = record.participant
        return (who.group or _bundle(record)) if who else (stem(record.file), record.source.added)

    for sharing in grouped(marked, lambda record: normal_matricola(record.matricola)):
        for record in sharing:
            # Outside Moodle, one student's two sheets are two files with nothing else in common.
            rivals = (
                other for other in sharing if other.sheet == record.sheet or (other.participant and record.participant)
            )
            names = [*islice((other.student for other in rivals if holder(other) != holder(record)), 3)]
            if names:
                record.doubt(f"stessa matricola di {', '.join(dict.fromkeys(names))}")
