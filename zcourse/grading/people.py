"""Who is who: submissions beside the class list and Moodle's worksheet."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.grading.class_list import looks_like_matricola
from zcourse.grading.intake import Handed, Participant
from zcourse.grading.records import Doubt, Record
from zcourse.grading.tables import plain
from zcourse.tutor.sheets.variants import normal_matricola, sitting_of

_ANONYMOUS = ("partecipante", "participant")
_GROUP = re.compile(r"(?:gruppo|group|team|squadra|coppia|default group)(?:\b|\d)")


@dataclass(frozen=True)
class Enrolled:
    """A row of Moodle's worksheet."""

    id: str
    name: str
    matricola: str
    group: str
    has_handed_in: bool


def _squeezed(name: str) -> str:
    """Moodle drops some signs from a name to make a folder of it."""
    return plain(name).replace(" ", "")


def same_name(one: str, other: str) -> bool:
    """Return whether two names agree, with their words in any order and a second name perhaps left out."""
    words, others = ({*plain(re.sub("['’`]", "", name)).split()} for name in (one, other))
    return words <= others or others <= words or sorted(_squeezed(one)) == sorted(_squeezed(other))


def _own(record: Record) -> str:
    return normal_matricola(sitting_of(record.matricola)[0])


def _looks_like_group(who: Participant) -> bool:
    """Whether a folder that no worksheet explains is probably a group's, and so its number no participant's."""
    return not who.group and (not who.id or bool(_GROUP.match(plain(who.name))))


@dataclass
class Roll:
    """The class list, with the name of each matricola, and Moodle's participants by id. Either may be empty."""

    students: dict[str, str]
    enrolled: dict[str, Enrolled]

    @cached_property
    def _listed(self) -> dict[str, str]:
        return {normal_matricola(matricola): name for matricola, name in self.students.items()}

    @cached_property
    def _groups(self) -> dict[str, list[Enrolled]]:
        groups = defaultdict(list)
        for person in self.enrolled.values():
            groups[_squeezed(person.group)].append(person)
        return {name: members for name, members in groups.items() if name}

    def for_each_owner(self, handed: Handed) -> list[Handed]:
        """A group's file is each member's. Before Moodle 4.1 each had a folder, named after the group and them."""
        if not (who := handed.participant):
            return [handed]
        members, own = self._groups.get(_squeezed(who.name), []), self.enrolled.get(who.id)
        if not members and own and own.group and _squeezed(who.name).startswith(_squeezed(own.group)):
            members = [own]
        owners = []
        for person in members:
            name = person.name or f"Partecipante {person.id}"
            prefix = f"{re.sub(r'[_/]', ' ', name)}_{person.id}_assignsubmission_file"
            owners.append(replace(handed, member_of_group=Participant(prefix, name, person.id, True, person.group)))
        return owners or [handed]

    def _is_named_otherwise(self, who: Participant) -> bool:
        own = self.enrolled.get(who.id)
        return bool(own and own.name and plain(who.name) not in _ANONYMOUS and not same_name(own.name, who.name))

    def _names_agree(self, rows: list[Record]) -> bool:
        """Whether the worksheet's names can be compared with the folders': they may have been blanked or recoded."""
        people = [record.participant for record in rows if record.participant]
        names = {_squeezed(person.name) for person in self.enrolled.values()}
        return bool(self._groups) or any(_squeezed(person.name) in names for person in people)

    def check(self, rows: list[Record]) -> None:
        """Add to each row what does not fit between it and the lists."""
        compares_names = self._names_agree(rows)
        for record in rows:
            if who := record.participant:
                record.is_stranger = _looks_like_group(who) or (compares_names and self._is_named_otherwise(who))
            record.doubts += self._doubts(record)

    def _doubts(self, record: Record) -> Iterator[Doubt]:
        who, matricola, written = record.participant, _own(record), record.matricola[:40]
        own = self.enrolled.get(who.id) if who else None
        if who and _looks_like_group(who):
            own = None
            yield Doubt(
                "sembra la consegna di un gruppo: serve il foglio di Moodle con la sua colonna «Gruppo»", (), True
            )
        elif own and record.is_stranger:
            yield Doubt(f"nel foglio di Moodle il partecipante {own.id} è {own.name}", (), True)
            own = None
        if not matricola:
            return
        allowed = [own] if own else []
        if who and who.group:
            allowed = self._groups[_squeezed(who.group)]
        codes = {
            normal_matricola(person.matricola): person.matricola
            for person in allowed
            if looks_like_matricola(person.matricola)
        }
        holder = self._listed.get(matricola)
        is_named = who and not who.group and plain(who.name) not in _ANONYMOUS and not record.is_stranger
        if matricola in codes:
            text = (
                ""
                if holder is not None or not self._listed
                else f"la matricola {written} non è nell'elenco degli studenti"
            )
        elif holder is None and not looks_like_matricola(sitting_of(record.matricola)[0]):
            text = f"«{written}» non è una matricola"
        elif codes:
            text = f"ha scritto la matricola {written}, ma per Moodle ha {' o '.join(codes.values())}"
        elif holder is None:
            text = f"la matricola {written} non è nell'elenco degli studenti" if self._listed else ""
        else:
            is_other = holder and is_named and not same_name(holder, record.student)
            text = f"nell'elenco la matricola {written} è di {holder}" if is_other else ""
        if text:
            yield Doubt(text, (), True)

    def absent(self, rows: list[Record]) -> list[str]:
        """Who is on a list and handed in nothing, not even a file that cannot be read."""
        people = [record.participant for record in rows if record.participant and not record.is_stranger]
        ids = {person.id for person in people}
        missing = [person for person in self.enrolled.values() if person.id not in ids]
        known = {normal_matricola(person.matricola) for person in self.enrolled.values()}
        # A matricola that is someone else's does not make them present.
        present = {
            _own(record)
            for record in rows
            if not record.participant
            or same_name(self._listed.get(_own(record), ""), record.student)
            or record.participant.group
            or plain(record.student) in _ANONYMOUS
        }
        said = [person.name for person in people] + [person.name for person in missing]
        names = {frozenset(plain(name).split()) for name in said if name}
        found = [
            f"{person.name or f'Partecipante {person.id}'} {person.matricola}".strip()
            + (" (per Moodle ha consegnato: i suoi file mancano)" if person.has_handed_in else "")
            for person in missing
        ]
        return found + [
            f"{name} {matricola}".strip()
            for matricola, name in self.students.items()
            if normal_matricola(matricola) not in known | present and frozenset(plain(name).split()) not in names
        ]
