"""The tables and the class report."""

from __future__ import annotations

import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from zcourse.grading.corrections import label, line_for
from zcourse.grading.records import Record
from zcourse.grading.roster import Roster
from zcourse.grading.tables import for_excel
from zcourse.hosts.book.chapters import section
from zcourse.tutor import pages
from zcourse.tutor.answers.mistakes import known
from zcourse.tutor.sheets.format import Sheet, our_names, released
from zcourse.tutor.sheets.wording import lesson_name

_BANDS = 10
_CAUSES = 8
_WEAK = 0.5


def tables(roster: Roster) -> Iterator[tuple[str, bytes]]:
    """The CSV files, by name."""
    marks = [(r.student, r.matricola, r.sheet, r.points, r.maximum, r.state, r.file) for r in roster.rows]
    yield "voti.csv", for_excel([("studente", "matricola", "foglio", "punti", "massimo", "stato", "file"), *marks])
    details = [
        (
            r.student,
            r.matricola,
            r.sheet,
            label(e.exercise),
            e.points,
            e.maximum,
            e.outcome,
            "; ".join(name for name, _ in e.mistakes),
            e.answer,
            e.note,
        )
        for r in roster.rows
        for e in r.results
    ]
    heading = (
        "studente",
        "matricola",
        "foglio",
        "esercizio",
        "punti",
        "massimo",
        "esito",
        "errore",
        "risposta",
        "nota",
    )
    yield "dettagli.csv", for_excel([heading, *details])
    yield "file.csv", for_excel([("file", "studente", "esito"), *roster.fates])


def _statistics(sheet: Sheet, records: list[Record]) -> dict[str, Any]:
    marks, most = [record.points or 0 for record in records], max(record.maximum or 0 for record in records)
    width = most / _BANDS
    bands = Counter(min(int(mark / width + 1e-9), _BANDS - 1) for mark in marks)
    results = defaultdict(list)
    for result in (result for record in records for result in record.results):
        if result.maximum and result.outcome != "da valutare":
            results[result.exercise].append(result)
    is_earlier = sheet.id in our_names() and sheet in released(sheet.id)
    return {
        "title": f"{sheet.title} (revisione precedente)" if is_earlier else sheet.title,
        "count": len(marks),
        "mean": statistics.fmean(marks),
        "median": statistics.median(marks),
        "maximum": most,
        "bands": [(k * width, (k + 1) * width, bands[k]) for k in range(_BANDS)],
        "exercises": [
            (
                sheet.exercises[key],
                sum(result.points == result.maximum for result in found),
                sum(not result.answer for result in found),
                statistics.fmean(result.points / result.maximum for result in found),
            )
            for key, found in results.items()
        ],
    }


def _to_teach(rows: list[Record], summaries: list[dict[str, Any]]) -> list[tuple[str, str, int, str]]:
    """The commonest causes, then the exercises that went worst: what, where, for how many students, and the section."""
    students: dict[tuple[str, str], set[int]] = defaultdict(set)
    places: dict[tuple[str, str], set[str]] = defaultdict(set)
    for at, result in ((at, result) for at, record in enumerate(rows) for result in record.results):
        for cause in result.mistakes:
            if cause[0] not in (known()["carried"].name, known()["default_variant"].name):
                students[cause].add(at)
                places[cause].add(result.exercise)
    commonest = sorted(students, key=lambda cause: (-len(students[cause]), cause))[:_CAUSES]
    found = [(cause[0], ", ".join(sorted(places[cause])), len(students[cause]), cause[1]) for cause in commonest]
    return found + [
        (f"«{exercise.title}» ha reso meno di metà dei punti", exercise.id, summary["count"] - right, exercise.link)
        for summary in summaries
        for exercise, right, _, share in summary["exercises"]
        if share < _WEAK
    ]


def _cases(rows: list[Record], due: list[str]) -> Iterator[dict[str, Any]]:
    """What needs a decision, each with the lines that would confirm our points."""
    owners = defaultdict(set)
    for record in rows:
        owners[record.student.casefold()].add(record.participant.id if record.participant else record.file)
    for record in (record for record in rows if record.state != "ok"):
        is_shared, who = len(owners[record.student.casefold()]) > 1, record.participant
        name, sheet = record.student, record.sheet or next(iter(due), "FOGLIO")
        if is_shared:
            name = who.id if who else record.file
        doubted = {key for doubt in record.open_doubts for key in doubt.exercises} | {*record.waiting}
        results = [
            result
            for result in record.results
            if result.exercise in doubted and result.review and not result.is_corrected
        ]
        is_whole = bool(record.cause) or any(not doubt.exercises for doubt in record.open_doubts)
        yield {
            "record": record,
            "results": [(result, line_for(name, record, sheet, result.exercise, result.points)) for result in results],
            "line": line_for(name, record, sheet, "", record.points) if is_whole else "",
        }


def class_report(
    rows: list[Record], sheets: list[Sheet], due: list[str], remarks: list[str], absent: list[str]
) -> Iterator[tuple[str, bytes]]:
    """The page for the instructor, and one with the sections of the lessons that it links to."""
    summaries = [
        _statistics(sheet, [record for record in rows if (record.sheet, record.revision) == (sheet.id, sheet.revision)])
        for sheet in sheets
    ]
    causes = _to_teach(rows, summaries)
    sections = {link: (lesson_name(link), html) for *_, link in causes if (html := section(link))}
    values = {"remarks": remarks, "absent": absent, "sheets": summaries, "causes": causes, "sections": sections}
    report = pages.render("report", title="Rapporto della classe", cases=[*_cases(rows, due)], rows=rows, **values)
    yield "rapporto.html", report.encode(errors="replace")
    if sections:
        yield "ripasso.html", pages.render("revision", title="Da rispiegare", sections=sections).encode()
