"""Whom a line of the corrections is about."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from pathlib import Path

from zcourse.grading.corrections import FILE, Correction
from zcourse.grading.intake import Handed, stem
from zcourse.grading.people import Roll, same_name, spellings
from zcourse.grading.records import Record
from zcourse.grading.tables import plain, unformatted
from zcourse.tutor.sheets.variants import normal_matricola

_ALIKE = 0.8
ON_PAPER = "consegna su carta"


def _is_alike(one: str, other: str) -> bool:
    return SequenceMatcher(None, one, other).ratio() >= _ALIKE


def _owner(record: Record) -> str:
    who = record.participant
    return (who.group or f"{who.id} {who.name}") if who else f"{record.source.key} {record.student}"


class Directory:
    """The rows of a class, and the people on its lists, by every name and matricola that may be written for them."""

    def __init__(self, rows: list[Record], roll: Roll) -> None:
        self.rows, self._roll = rows, roll
        self._index: dict[str, list[Record]] = defaultdict(list)
        self._class = [*rows]
        for name, matricola, entry in roll.people():
            who = entry.participant if entry else None
            self._class.append(Record(matricola, source=Handed(ON_PAPER, Path()), student=name, participant=who))
        for record in self._class:
            for key in self._names(record) | self._matricole(record):
                self._index[key].append(record)

    def _names(self, record: Record) -> set[str]:
        who, entry, listed = record.participant, self._roll.entry_of(record), self._roll.name_of(record)
        names = [record.student, listed if same_name(listed, record.student) else "", entry.name if entry else ""]
        labels = [record.file, stem(record.file), record.source.key, *((who.id, who.group) if who else ())]
        return set().union(*map(spellings, names), (plain(text).replace(" ", "") for text in labels)) - {""}

    def _matricole(self, record: Record) -> set[str]:
        entry = self._roll.entry_of(record)
        codes = (record.matricola, entry.matricola if entry else "")
        return {f"#{normal_matricola(unformatted(code))}" for code in codes if code}

    def _named(self, correction: Correction) -> list[Record]:
        """Return the rows and the listed people that fit every way in which a line names its student."""
        name, matricola = plain(correction.student).replace(" ", ""), f"#{correction.matricola}"
        found = self._index[name if correction.student else matricola]
        if not correction.student or not correction.matricola:
            return found
        return [record for record in found if matricola in (self._matricole(record) or {matricola})]

    def rows_of(self, correction: Correction) -> list[Record]:
        """Return the rows that a line is about. A total also reaches a student whose files could not be read."""
        named = [record for record in self._named(correction) if record.file != ON_PAPER or record.sheet]
        rows = [
            record for record in named if record.sheet == correction.sheet and record.revision in correction.targets
        ]
        owners = {*map(_owner, rows)}
        unreadable = [record for record in named if record.cause and _owner(record) not in owners]
        return rows + unreadable if correction.is_total else rows

    def on_paper(self, correction: Correction, sheets: Counter[tuple[str, str]]) -> Record | None:
        """Make the row of someone who has a total and handed in no file, if the line surely names one person.

        The lists know them, or else the line has both their name and their matricola, and no row is like them.
        """
        named = self._named(correction)
        is_set = any(sheet == correction.sheet for sheet, _ in sheets)
        if not correction.is_total or not is_set or any(record.sheet == correction.sheet for record in named):
            return None
        if len({record.participant.id if record.participant else record.matricola for record in named}) == 1:
            known = named[0]
        elif not named and correction.student and correction.matricola and not any(self.resembling(correction)):
            known = Record(
                correction.matricola, source=Handed("", Path()), student=correction.student, participant=None
            )
        else:
            return None
        student, source = known.student or known.matricola, Handed(ON_PAPER, Path(), key=correction.identity)
        row = Record(known.matricola, correction.sheet, source=source, student=student, participant=known.participant)
        row.revision = revision_for(correction, sheets)
        self.rows.append(row)
        for key in self._names(row) | self._matricole(row):
            self._index[key].append(row)
        return row

    def resembling(self, correction: Correction) -> Iterator[Record]:
        """Yield the rows that a line may have meant: with its matricola or a name like its own."""
        name, words = plain(correction.student).replace(" ", ""), set(plain(correction.student).split())
        for record in self.rows:
            matricole = self._matricole(record)
            if correction.student:
                is_alike = same_name(correction.student, record.student) and bool(words)
                is_alike = is_alike or any(_is_alike(name, known) for known in self._names(record))
            else:
                is_alike = any(_is_alike(f"#{correction.matricola}", known) for known in matricole)
            if is_alike or f"#{correction.matricola}" in matricole:
                yield record

    def ambiguity(self, correction: Correction, rows: list[Record]) -> str:
        """Hold back the rows of a line that fits several students, present or not, and say so; "" if it fits one."""
        listed = [record for record in self._named(correction) if record.file == ON_PAPER and not record.sheet]
        count = max(len({*map(_owner, rows)}), 0 if correction.matricola else len(listed))
        if count < 2:
            return ""
        text = f"{FILE}, riga {correction.line}: vale per {count} studenti: precisa lo studente"
        for record in rows:
            record.hold(text)
        return f"{text}, con la matricola o l'identificativo di Moodle."

    def hold_for(self, correction: Correction) -> str:
        """Hold back the marks that a line which matches nobody may have meant: all of its sheet, if none is like it."""
        where = f"{FILE}, riga {correction.line}: non corrisponde a nessuna consegna"
        held = [*self.resembling(correction)] or [row for row in self.rows if row.sheet in (correction.sheet, "")]
        for record in held:
            record.hold(f"{where}, ma forse è per questa")
        return f"{where}. Finché non la correggi o la togli, trattengo i voti a cui può riferirsi: {len(held)}."


def revision_for(correction: Correction, sheets: Counter[tuple[str, str]]) -> str:
    """Choose the revision for a total with no notebook: the commonest in the class, or else the oldest that it fits."""
    return max(correction.targets, key=lambda revision: sheets[correction.sheet, revision])
