"""From files to rows: which file counts for each student, and what became of the others."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from zcourse.grading.intake import Handed
from zcourse.grading.marking import stem
from zcourse.grading.records import Doubt, Record
from zcourse.tutor.sheets.variants import normal_matricola, sitting_of

Entry = tuple[Handed, Record]
_IN_COURSE = re.compile(r"(?:^|/)(?:notebooks|exercises|solutions|prove_svolte)/(?:\.ipynb_checkpoints/)?[^/]*$")
_NO_WORK = re.compile(r"(?i)\.(?:py|pyc|toml|md|yml|cfg|js|css|woff2)$")


@dataclass
class Roster:
    """The rows of the marks file with their files, and the fate of every file."""

    counted: list[Entry]
    fates: list[tuple[str, str, str]]

    @property
    def rows(self) -> list[Record]:
        """The records alone."""
        return [record for _, record in self.counted]


def _bundle(handed: Handed) -> str:
    """What holds the files that came together: Moodle's folder, a copy of the course, or else the file's folder."""
    if who := handed.participant:
        return f"moodle {who.id} {who.name}"
    inside = _IN_COURSE.search(handed.name)
    return f"folder {handed.name[: inside.start()] if inside else stem(handed.name).rpartition('/')[0]}"


def _is_one_students(bundle: str, entries: list[Entry]) -> bool:
    """Outside Moodle a folder may hold a whole class."""
    matricole = {normal_matricola(sitting_of(record.matricola)[0]) for _, record in entries} - {""}
    is_course = any(record.origin == "course" for _, record in entries)
    return bundle.startswith("moodle") or (len(matricole) <= 1 and (bundle != "folder " or is_course))


def _owner(handed: Handed, record: Record) -> str:
    """Outside Moodle only copies of one file, with one matricola, are surely one student's."""
    if record.participant:
        return _bundle(handed)
    if record.matricola:
        return f"{normal_matricola(record.matricola)} {stem(record.file)}"
    return f"file {stem(record.file) + '.ipynb' if handed.is_checkpoint else record.file}"


def _preference(entry: Entry) -> tuple[object, ...]:
    """Any answer first; then the student's own file before a copy, the most answers, the highest copy, the newest."""
    handed, record = entry
    copy = re.search(r"\((\d{1,6})\)[.\w]*$", handed.name)
    return (
        not record.cause,  # A total that the instructor gave to an unreadable file never displaces a notebook.
        record.answered > 0,
        record.origin == "student",
        not handed.is_checkpoint and "prove_svolte/" not in handed.name,
        record.answered,
        int(copy[1]) if copy else 0,
        handed.modified,
        handed.name,
    )


def assigned(records: list[Record], named: Collection[str]) -> list[str]:
    """The sheets that a mark is made of: the named ones, or else those that most students answered."""
    counts = Counter(record.sheet for record in records if record.answered or record.comment)
    counts = counts or Counter(record.sheet for record in records if record.sheet)
    return [sheet for sheet in named if sheet in counts] or [
        sheet for sheet, count in counts.items() if 2 * count > max(counts.values())
    ]


def _set_aside(entries: list[Entry], sheets: list[str], is_one_students: bool) -> dict[int, str]:
    """The files of a bundle that make no row, by the id of their record, each with the reason."""
    records = [record for _, record in entries]
    read = [record for record in records if record.origin == "student" and record.results]
    reasons = {
        id(record): "non è un notebook" for record in records if read and record.cause and _NO_WORK.search(record.file)
    }
    if not is_one_students:
        return reasons
    damaged = [
        record for record in records if record.cause and record.origin == "student" and id(record) not in reasons
    ]
    answered = {record.sheet for record in read if record.answered}
    for record in records:
        is_copy = record.origin == "solutions" and record.results and record.sheet not in answered
        if record.origin != "student" and (read or damaged) and not is_copy:
            reasons[id(record)] = "è un file del corso, non il lavoro dello studente"
    blank = [record for record in read if not record.answered and record.sheet not in answered]
    due = [record for record in blank if record.sheet in sheets] or ([] if answered else blank[:1])
    for record in blank:
        if damaged and not record.comment:
            reasons[id(record)] = f"è in bianco, ma accanto c'è {damaged[0].file}, che non si legge"
        elif not any(record is other for other in due):
            reasons[id(record)] = "è un foglio in bianco, e non è quello assegnato"
    if broken := [record for record in damaged if ".ipynb" in record.file.lower() and "-checkpoint" not in record.file]:
        for record in read:
            record.doubts.append(Doubt(f"accanto c'è un notebook che non si legge ({broken[0].file[-80:]})"))
    if sheets and answered and not answered & {*sheets} and entries[0][0].participant:
        for record in read:
            if record.answered:
                record.doubts.append(Doubt(f"non è il foglio assegnato ({', '.join(sheets)})"))
    return reasons


def assemble(graded: list[Entry], litter: list[Handed], named: Collection[str]) -> Roster:
    """One row for each student and sheet, and one for each file of theirs that could not be read."""
    bundles: dict[str, list[Entry]] = defaultdict(list)
    for entry in graded:
        bundles[_bundle(entry[0])].append(entry)
    sheets = assigned([record for _, record in graded if record.origin == "student"], named)
    fates = [(handed.name, "", "ignorato: file di sistema") for handed in litter]
    groups: dict[tuple[str, str], list[Entry]] = defaultdict(list)
    for bundle, entries in bundles.items():
        reasons = _set_aside(entries, sheets, _is_one_students(bundle, entries))
        for handed, record in entries:
            if id(record) in reasons:
                fates.append((record.file, record.student, f"ignorato: {reasons[id(record)]}"))
            else:
                key = (_owner(handed, record), record.sheet) if record.points is not None else (str(id(record)), "")
                groups[key].append((handed, record))
    rows: list[Entry] = []
    holders: dict[str, dict[str, list[Record]]] = defaultdict(lambda: defaultdict(list))
    for (owner, _), entries in groups.items():
        rows.append(max(entries, key=_preference))
        counted = rows[-1][1]
        fates += [(record.file, record.student, _fate(record, counted)) for _, record in entries]
        answers = [result.answer for result in counted.results]
        if any(
            not handed.is_checkpoint and record.answered and [r.answer for r in record.results] != answers
            for handed, record in entries
        ):
            text = f"{len(entries)} file con risposte diverse per questo foglio, conta quello indicato"
            counted.doubts.append(Doubt(text, (), True))
        if counted.matricola and counted.points is not None:
            who = counted.participant
            scope = "" if who else counted.sheet
            holders[f"{normal_matricola(counted.matricola)} {scope}"][(who and who.group) or owner].append(counted)
    for sharing in holders.values():
        _flag_shared(sharing)
    rows.sort(key=lambda entry: (entry[1].student.casefold(), entry[1].sheet, entry[1].file))
    return Roster(rows, sorted(fates))


def _fate(record: Record, counted: Record) -> str:
    if record is not counted:
        return f"non conta: al suo posto conta {counted.file}"
    return f"illeggibile: {record.cause}" if record.points is None else "valutato"


def _flag_shared(sharing: dict[str, list[Record]]) -> None:
    first = [*sharing.items()][:4]
    for owner, records in sharing.items() if len(sharing) > 1 else ():
        others = ", ".join(theirs[0].student for other, theirs in first if other != owner)
        for record in records:
            record.doubts.append(Doubt(f"stessa matricola di {others}", (), True))
