"""What a run writes: the feedback pages, the tables and the class report."""

from __future__ import annotations

import re
import statistics
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from zcourse.grading.corrections import label, line_for
from zcourse.grading.moodle import feedback_zip
from zcourse.grading.people import spellings
from zcourse.grading.records import WAITING, Record, Result
from zcourse.grading.roster import grouped
from zcourse.grading.settings import Settings
from zcourse.grading.tables import for_excel
from zcourse.hosts.book.chapters import section
from zcourse.tutor import pages
from zcourse.tutor.answers.mistakes import known
from zcourse.tutor.sheets.format import Sheet, our_names, released
from zcourse.tutor.sheets.wording import lesson_name

_BANDS = 10
_CAUSES = 8
_WEAK = 0.5


def _tables(rows: list[Record], fates: list[tuple[str, str, str]]) -> Iterator[tuple[str, bytes]]:
    """Yield the CSV files, by name."""
    who = ("studente", "matricola", "foglio")
    marks = [(row.student, row.matricola, row.sheet, row.points, row.maximum, row.state, row.file) for row in rows]
    yield "voti.csv", for_excel([(*who, "punti", "massimo", "stato", "file"), *marks])
    details = [(row.student, row.matricola, row.sheet, *_details(result)) for row in rows for result in row.results]
    heading = (*who, "esercizio", "punti", "massimo", "esito", "errore", "risposta", "nota")
    yield "dettagli.csv", for_excel([heading, *details])
    yield "file.csv", for_excel([("file", "studente", "esito"), *fates])


def _details(result: Result) -> tuple[str | float, ...]:
    mistakes = "; ".join(result.mistakes)
    return label(result.exercise), result.points, result.maximum, result.outcome, mistakes, result.answer, result.note


def _write_feedback(rows: list[Record], settings: Settings, folder: Path) -> None:
    """Write each row's page, under a name that is safe on every file system."""
    folder.mkdir()
    counts: Counter[str] = Counter()
    for record in rows:
        number = record.participant.id[:12] if record.participant else ""
        words = unicodedata.normalize("NFKD", f"{record.student[-60:]} {number} {record.sheet or 'illeggibile'}")
        name = "_".join(re.findall(r"[A-Za-z0-9]+", words.encode("ascii", "ignore").decode()))
        counts[name.lower()] += 1
        record.page = f"{name}.html" if counts[name.lower()] == 1 else f"{name}-{counts[name.lower()]}.html"
        sheet = settings.sheet(record.sheet, record.revision)
        page = pages.render("feedback", title=sheet.title if sheet else "Consegna non leggibile", record=record)
        (folder / record.page).write_bytes(page.encode(errors="replace"))


def _statistics(sheet: Sheet, records: list[Record]) -> dict[str, Any]:
    marks, most = [record.points or 0 for record in records], max(record.maximum or 0 for record in records)
    width = most / _BANDS
    bands = Counter(min(int(mark / width + 1e-9), _BANDS - 1) for mark in marks)
    results = defaultdict(list)
    for result in (result for record in records for result in record.results):
        if result.maximum and result.outcome != WAITING:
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
        for cause in result.mistakes.items():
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


def _names(rows: list[Record]) -> dict[int, str]:
    """Return, by the id of each row, how a correction must name its student so as to reach no namesake."""
    names = {}
    for namesakes in grouped(rows, lambda record: min(spellings(record.student), default="")):
        codes = [record.participant.id if record.participant else record.source.key for record in namesakes]
        for record, code in zip(namesakes, codes, strict=True):
            is_plain = len({*codes}) == 1 or (record.matricola and not record.cause and not record.participant)
            names[id(record)] = record.student if is_plain else code
    return names


def _cases(rows: list[Record], due: list[str], names: dict[int, str]) -> Iterator[dict[str, Any]]:
    """Yield what needs a decision, each with the lines that would confirm our points. Open questions come apart."""
    for record in rows:
        name, sheet = names[id(record)], record.sheet or next(iter(due), "FOGLIO")
        unrun = [result.exercise for result in record.waiting if not result.is_open]
        if record.points is not None and not record.open_doubts and not unrun:
            continue
        doubted = {key for doubt in record.open_doubts for key in doubt.exercises} | {*unrun}
        results = [result for result in record.results if result.exercise in doubted and not result.is_settled]
        is_whole = record.points is None or any(
            not doubt.exercises and doubt.can_be_settled for doubt in record.open_doubts
        )
        yield {
            "record": record,
            "unrun": unrun,
            "results": [(result, line_for(name, record, sheet, result.exercise, result.points)) for result in results],
            "line": line_for(name, record, sheet, "", None if record.waiting else record.unadjusted)
            if is_whole
            else "",
        }


def _open_questions(rows: list[Record], names: dict[int, str]) -> dict[tuple[str, str], list[dict[str, Any]]]:
    """Return the answers to each open question, by its sheet and name, each with its line if it has no points."""
    found = defaultdict(list)
    for record in rows:
        for whole in record.results:
            for result in whole.parts or [whole]:
                if result.is_open and result.answer:
                    is_waiting = any(result is other for other in record.waiting)
                    line = (
                        line_for(names[id(record)], record, record.sheet, result.exercise, None) if is_waiting else ""
                    )
                    found[record.sheet, result.exercise].append(
                        {"record": record, "result": result, "html": whole.html, "line": line}
                    )
    return dict(sorted(found.items()))


def _summaries(rows: list[Record], settings: Settings) -> Iterator[dict[str, Any]]:
    marked = [record for record in rows if record.points is not None and record.maximum]
    for records in sorted(grouped(marked, lambda row: (row.sheet, row.revision)), key=lambda rows: rows[0].sheet):
        if sheet := settings.sheet(records[0].sheet, records[0].revision):
            yield _statistics(sheet, records)


def write(
    folder: Path,
    rows: list[Record],
    fates: list[tuple[str, str, str]],
    settings: Settings,
    due: list[str],
    remarks: list[str],
    absent: list[str],
) -> None:
    """Write the feedback, the tables, the instructor's report, and the sections of the lessons that it links to."""
    _write_feedback(rows, settings, folder / "feedback")
    feedback_zip(rows, folder / "feedback", folder / "feedback.zip")
    summaries, names = [*_summaries(rows, settings)], _names(rows)
    causes = _to_teach(rows, summaries)
    sections = {link: (lesson_name(link), html) for *_, link in causes if (html := section(link))}
    report = pages.render(
        "report",
        title="Rapporto della classe",
        rows=rows,
        cases=[*_cases(rows, due, names)],
        questions=_open_questions(rows, names),
        remarks=remarks,
        absent=absent,
        sheets=summaries,
        causes=causes,
        sections=sections,
    )
    files = dict(_tables(rows, fates)) | {"rapporto.html": report.encode(errors="replace")}
    if sections:
        files["ripasso.html"] = pages.render("revision", title="Da rispiegare", sections=sections).encode()
    for name, data in files.items():
        (folder / name).write_bytes(data)
