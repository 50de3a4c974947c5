"""Who is who: submissions beside the class list and Moodle's worksheet."""

from __future__ import annotations

import copy
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath

from zcourse.grading.class_list import looks_like_matricola
from zcourse.grading.intake import Handed, Participant, stem
from zcourse.grading.records import Marked, Record
from zcourse.grading.tables import plain
from zcourse.tutor.sheets.variants import normal_matricola, sitting_of

_ANONYMOUS = ("partecipante", "participant")
_GROUP = re.compile(r"(?:gruppo|group|team|squadra|coppia|default group)(?:\b|\d)")
_LATE = re.compile(r"(?i)[^-]*\b(?:in ritardo|late)\b[^-]*")


@dataclass(frozen=True)
class Enrolled:
    """A row of Moodle's worksheet."""

    id: str
    name: str
    matricola: str
    group: str
    status: str

    @property
    def participant(self) -> Participant:
        """The student with the folder that Moodle would give them."""
        name = self.name or f"Partecipante {self.id}"
        return Participant(f"{re.sub(r'[_/]', ' ', name)}_{self.id}_assignsubmission_file", name, self.id, True)


def _squeezed(name: str) -> str:
    """Moodle drops some signs from a name to make a folder of it."""
    return plain(name).replace(" ", "")


def spellings(name: str) -> set[str]:
    """Return a name without its signs and spaces, starting from each of its words: the surname may come first."""
    words = plain(name).split()
    return {"".join(words[at:] + words[:at]) for at in range(len(words))}


def same_name(one: str, other: str) -> bool:
    """Return whether two names agree, with their words in any order and a second name perhaps left out."""
    words, others = ({*plain(re.sub("['’`]", "", name)).split()} for name in (one, other))
    return words <= others or others <= words or not spellings(one).isdisjoint(spellings(other))


def own_matricola(record: Marked) -> str:
    """Return the matricola written in a notebook, without the number of its sitting."""
    return normal_matricola(sitting_of(record.matricola)[0])


def _looks_like_group(who: Participant) -> bool:
    """Whether a folder that no worksheet explains is probably a group's, and so its number no participant's."""
    return not who.group and (not who.id or bool(_GROUP.match(plain(who.name))))


def _name_of_file(handed: Handed, sheet: str) -> str:
    """Name a student after their file or, if that has the sheet's name, after its folder."""
    path = PurePosixPath(stem(handed.name))
    return str(path.parent).removesuffix("/exercises") if path.name == sheet and path.parent.name else stem(handed.name)


def _named_in(file: str, bearers: dict[str, set[str]]) -> set[str]:
    """Return the participants who bear every name that is among the words of a file's."""
    named = [bearers[word] for word in plain(PurePosixPath(file).name).split() if len(word) > 3 and word in bearers]
    return set.intersection(*named) if named else set()


def _is_named(record: Record) -> bool:
    """Whether a record's name is that of one person, as Moodle knows them."""
    who = record.participant
    return bool(who and not who.group and plain(who.name) not in _ANONYMOUS and not record.is_stranger)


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

    def name_of(self, record: Record) -> str:
        """Return the name that the class list gives a record's matricola, or ""."""
        return self._listed.get(own_matricola(record), "")

    def entry_of(self, record: Record) -> Enrolled | None:
        """Return a record's row of the worksheet."""
        return self.enrolled.get(record.participant.id) if record.participant and not record.is_stranger else None

    def _members(self, who: Participant) -> list[Participant]:
        """Return the members of the group that a folder belongs to. Before Moodle 4.1 each had their own."""
        members, own = self._groups.get(_squeezed(who.name), []), self.enrolled.get(who.id)
        if not members and own and own.group and _squeezed(who.name).startswith(_squeezed(own.group)):
            members = [own]
        return [person.participant._replace(group=person.group) for person in members]

    def records(self, marks: list[tuple[Handed, Marked]]) -> list[Record]:
        """Give each marked file its student. A group's file is each member's."""
        records = []
        for handed, marked in marks:
            who = handed.participant
            for member in self._members(who) if who else ():
                fields = vars(copy.deepcopy(marked))
                records.append(Record(**fields, source=handed, student=member.name, participant=member))
            if not who or not self._members(who):
                name = who.name if who else _name_of_file(handed, marked.sheet)
                records.append(Record(**vars(marked), source=handed, student=name, participant=who))
        self._find_strangers(records)
        return records

    def _find_strangers(self, records: list[Record]) -> None:
        """Note the folders whose number is someone else's in the worksheet, unless its names are blanked or recoded."""
        names = {_squeezed(person.name) for person in self.enrolled.values()}
        folders = [(record, record.participant) for record in records if record.participant]
        compares_names = bool(self._groups) or any(_squeezed(who.name) in names for _, who in folders)
        for record, who in folders:
            own = self.enrolled.get(who.id)
            is_other = own and plain(who.name) not in _ANONYMOUS and not same_name(own.name, who.name)
            record.is_stranger = _looks_like_group(who) or (compares_names and bool(is_other))

    def _holders(self, records: list[Record]) -> Iterator[tuple[str, set[Participant]]]:
        """Yield matricole with the participants who have them: by the notebooks, the class list, and the worksheet.

        The surer source comes later.
        """
        known = [(record, record.participant) for record in records if record.participant and not record.is_stranger]
        people = {person.id: person.participant for person in self.enrolled.values()}
        people |= {who.id: who for _, who in known}
        written, named, enrolled = (defaultdict[str, set[Participant]](set) for _ in range(3))
        for record, who in known:
            if not self.name_of(record) or not _is_named(record) or same_name(self.name_of(record), who.name):
                written[own_matricola(record)].add(people[who.id])
        for who in people.values():
            for spelling in spellings(who.name):
                named[spelling].add(who)
        for person in self.enrolled.values():
            enrolled[normal_matricola(person.matricola)].add(people[person.id])
        yield from written.items()
        namesakes = Counter(self._listed.values())
        for matricola, name in self._listed.items():
            if namesakes[name] == 1 and len(named[_squeezed(name)]) == 1:
                yield matricola, named[_squeezed(name)]
        yield from enrolled.items()

    def join(self, records: list[Record]) -> None:
        """Give each notebook that did not come through Moodle the student whose matricola it has."""
        loose = [record for record in records if not record.participant and own_matricola(record)]
        holders = dict(self._holders(records)) if loose else {}
        for record in loose:
            record.student = self.name_of(record) or record.student
            if len(holders.get(own_matricola(record), ())) == 1:
                (who,) = holders[own_matricola(record)]
                record.participant, record.student = who, who.name

    def check(self, rows: list[Record]) -> None:
        """Add to each row what does not fit between it and the lists."""
        for record in rows:
            who, entry = record.participant, self.entry_of(record)
            if who and _looks_like_group(who):
                record.doubt("sembra la consegna di un gruppo: serve il foglio di Moodle con la sua colonna «Gruppo»")
            elif who and record.is_stranger:
                record.doubt(f"nel foglio di Moodle il partecipante {who.id} è {self.enrolled[who.id].name}")
            if entry and record.source.participant and plain(entry.status).startswith(("bozza", "draft")):
                record.doubt("per Moodle è una bozza, non consegnata")
            if own_matricola(record) and (text := self._fault_of_matricola(record)):
                record.doubt(text)

    def check_file_names(self, rows: list[Record]) -> None:
        """Doubt a file from outside Moodle that is named after someone who has not its matricola, and them too."""
        bearers = defaultdict(set)
        people = [person.participant for person in self.enrolled.values()] + [row.participant for row in rows]
        for who in filter(None, people):
            for word in plain(who.name).split():
                bearers[word].add(who.id)
        for record in (record for record in rows if not record.source.participant):
            meant = _named_in(record.file, bearers)
            if len(meant) != 1 or (record.participant and record.participant.id in meant):
                continue
            if record.participant:
                record.doubt("il nome del file è quello di un altro studente")
            for other in (other for other in rows if other.participant and other.participant.id in meant):
                other.doubt(f"può essere suo anche {record.file[-80:]}, arrivato fuori da Moodle")

    def _fault_of_matricola(self, record: Record) -> str:
        who, entry, written = record.participant, self.entry_of(record), record.matricola[:40]
        allowed = [entry] if entry else []
        if who and who.group:
            allowed = self._groups[_squeezed(who.group)]
        codes = [person.matricola for person in allowed if looks_like_matricola(person.matricola)]
        is_moodles = own_matricola(record) in map(normal_matricola, codes)
        holder = self._listed.get(own_matricola(record))
        if not is_moodles and holder is None and not looks_like_matricola(sitting_of(record.matricola)[0]):
            return f"«{written}» non è una matricola"
        if codes and not is_moodles:
            return f"ha scritto la matricola {written}, ma per Moodle ha {' o '.join(codes)}"
        if not who and any(person.matricola for person in self.enrolled.values()):
            return f"la matricola {written} non è nel foglio di Moodle"
        if holder is None and self._listed:
            return f"la matricola {written} non è nell'elenco degli studenti"
        if holder and not is_moodles and _is_named(record) and not same_name(holder, record.student):
            return f"nell'elenco la matricola {written} è di {holder}"
        return ""

    def late(self, rows: list[Record]) -> list[str]:
        """Return who was late by Moodle's worksheet, and by how much."""
        entries = ((record, self.entry_of(record)) for record in rows)
        found = ((record, _LATE.search(entry.status)) for record, entry in entries if entry)
        return [*dict.fromkeys(f"{record.student} ({said[0].strip()})" for record, said in found if said)]

    def people(self) -> Iterator[tuple[str, str, Enrolled | None]]:
        """Yield the name and the matricola of each person on the lists, once, with their row of the worksheet."""
        by_name = {_squeezed(person.name): person for person in self.enrolled.values() if not person.matricola}
        matricole = {normal_matricola(person.matricola) for person in self.enrolled.values()}
        listed = {}
        for matricola, name in self.students.items():
            namesake = next((by_name[spelling] for spelling in sorted(spellings(name)) if spelling in by_name), None)
            if namesake:
                listed[namesake.id] = matricola
            elif normal_matricola(matricola) not in matricole:
                yield name, matricola, None
        for person in self.enrolled.values():
            yield person.participant.name, person.matricola or listed.get(person.id, ""), person

    def absent(self, rows: list[Record]) -> list[str]:
        """Return who is on a list and handed in nothing, not even a file that cannot be read."""
        folders = [record.participant for record in rows if record.participant and not record.is_stranger]
        ids, names = {who.id for who in folders}, {_squeezed(who.name) for who in folders}
        # A matricola that is someone else's does not make them present.
        theirs = (record for record in rows if not _is_named(record) or same_name(self.name_of(record), record.student))
        matricole = {own_matricola(record) for record in theirs}
        found = []
        for name, matricola, entry in self.people():
            if entry and entry.id not in ids:
                has_handed_in = plain(entry.status).startswith(("consegnato", "submitted"))
                missing = " (per Moodle ha consegnato: i suoi file mancano)" if has_handed_in else ""
                found.append(f"{name} {matricola}".strip() + missing)
            elif not entry and normal_matricola(matricola) not in matricole and names.isdisjoint(spellings(name)):
                found.append(f"{name} {matricola}".strip())
        return found
