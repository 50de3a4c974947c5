"""Apply the instructor's corrections. Each is about the answer that the instructor saw, and lapses with it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from zcourse.errors import ZCourseError
from zcourse.files import digest
from zcourse.grading import addressing
from zcourse.grading.corrections import BONUS, FILE, PENALTY, TOTAL, Correction, label, worth
from zcourse.grading.intake import Handed
from zcourse.grading.ledger import Ledger
from zcourse.grading.people import Roll
from zcourse.grading.records import ANNULLED, Record, Result
from zcourse.grading.tables import as_cell, read_table, unformatted
from zcourse.tutor.sheets.format import Sheet
from zcourse.tutor.sheets.variants import normal_matricola
from zcourse.tutor.sheets.wording import points as in_points

Shown = dict[tuple[str, ...], str]
"""The answers that a run has shown, each after its matricola, its sheet and its exercise; and their full points."""


def _as_shown(matricola: str, sheet: str, exercise: str, answer: str) -> tuple[str, ...]:
    code = normal_matricola(unformatted(matricola.removeprefix("'")))
    return code, sheet, exercise, "".join(answer.split()).lstrip("'")


def shown_in(details: Path) -> Shown | None:
    """Return the answers of the last run, from its table of details; None if there was no run."""
    if not details.exists():
        return None
    names = ("matricola", "foglio", "esercizio", "risposta", "massimo")
    try:
        table = read_table(details, {name: (name,) for name in names}, names)
    except ZCourseError:
        return {}
    rows = ([table.cell(row, name) for name in names] for _, row in table.body)
    return {_as_shown(*answer): maximum for *answer, maximum in rows}


def _concerned(record: Record, target: str) -> list[Result]:
    """Return the results that a line is about: one exercise or part, or all of them."""
    return [record.by_name[target]] if target in record.by_name else record.results


def _standing_in(record: Record, results: list[Result]) -> list[Handed]:
    """Return the files that may hold these answers, in place of the notebook."""
    return record.attachments if not results or any(result.has_blank or result.is_open for result in results) else []


def _fingerprint(record: Record, target: str) -> str:
    """Digest what a line rests on: the answers, what we made of them, and any file that may stand in for one."""
    results = _concerned(record, target)
    facts = [(result.answer, result.variant) for result in results]
    marks = [(result.points, result.maximum) for result in results] or [(0, record.maximum or 0)]
    files = sorted(file.content for file in _standing_in(record, results) if file.content)
    return f"{digest(facts, [] if target in (BONUS, PENALTY) else marks, files):x}"


def _set(record: Record, target: str, points: float, maximum: float, outcome: str, note: str) -> None:
    """Give an exercise or a part its points, and add up again."""
    result = record.by_name[target]
    whole = next(whole for whole in record.results if whole is result or any(part is result for part in whole.parts))
    if ANNULLED in (result.outcome, whole.outcome):
        return
    if whole is not result and whole.is_corrected:
        record.hold(f"{FILE}: {whole.exercise} ha già i suoi punti, e una riga dopo li dà a una sua parte")
        return
    if result.parts and outcome != ANNULLED:
        maximum = sum(part.maximum for part in result.parts)
    result.points, result.maximum, result.outcome, result.is_corrected = points, maximum, outcome, True
    if whole is not result:
        whole.points = round(sum(part.points for part in whole.parts), 2)
        whole.maximum = round(sum(part.maximum for part in whole.parts), 2)
        note = f"{whole.note} Parte ({target[-1]}): {note[0].lower()}{note[1:]}".strip()
    whole.note = note
    record.add_up()


def _apply(correction: Correction, record: Record, sheet: Sheet) -> None:
    target, points = correction.targets[sheet.revision], correction.points
    note = f"Punteggio assegnato dal docente. {correction.note}".strip()
    if points is None:
        _set(record, target, 0, 0, ANNULLED, f"Domanda annullata. {correction.note}".strip())
    elif target == TOTAL:
        record.points, record.comment = points, note
    elif target not in (BONUS, PENALTY):
        _set(record, target, points, worth(sheet)[target], "corretta dal docente", note)
    elif record.points is not None:
        record.points = max(0, round(record.points + points, 2))
        word = "Bonus" if target == BONUS else "Penalità"
        record.adjustments.append(f"{word}: {in_points(abs(points))}. {correction.note}".strip())


def _blank_results(sheet: Sheet, formulas_only: bool) -> Iterator[Result]:
    for key, exercise in sheet.exercises.items():
        parts = [Result(key + item.id, 0, item.points) for item in exercise.items]
        yield Result(key, 0, 0 if formulas_only and exercise.kind == "program" else exercise.points, parts=parts)


class Corrector:
    """Applies one file of corrections to the rows of one run. `shown` is what the run before it showed."""

    def __init__(self, corrections: list[Correction], ledger: Ledger, shown: Shown | None, since: float) -> None:
        self._corrections, self._settings, self._shown, self._since = corrections, ledger.settings, shown, since
        self._for_all = [correction for correction in corrections if correction.is_for_all]
        self._before, self._copies = ledger.seen, Counter(correction.identity for correction in corrections)
        ledger.seen = {}
        self._seen = ledger.seen

    def run(self, rows: list[Record], roll: Roll) -> list[str]:
        """Correct the rows, adding those of papers, and return what the instructor must be told."""
        remarks, lines = [], defaultdict[int, list[Correction]](list)
        sheets = Counter((record.sheet, record.revision) for record in rows)
        sheets.update({(name, sheet.revision): 0 for name, sheet in self._settings.sheets.items()})
        own = [correction for correction in self._corrections if not correction.is_for_all]
        directory = addressing.Directory(rows if own else [], roll)
        for correction in sorted(own, key=lambda correction: not correction.is_total):
            found = directory.rows_of(correction)
            if not found and (paper := directory.on_paper(correction, sheets)):
                found = [paper]
            remarks.append(directory.ambiguity(correction, found) if found else directory.hold_for(correction))
            for record in found:
                lines[id(record)].append(correction)
                if record.cause and not record.sheet:
                    record.sheet, record.revision = correction.sheet, addressing.revision_for(correction, sheets)
        for record in rows:
            if sheet := self._settings.sheet(record.sheet, record.revision):
                self._correct(record, sheet, sorted(lines[id(record)], key=lambda correction: correction.line))
        return [remark for remark in remarks if remark]

    def _correct(self, record: Record, sheet: Sheet, own: list[Correction]) -> None:
        """Apply the lines for the class, then the student's own; exercises, then the total, then bonus and penalty."""
        common, personal = (_last_lines(lines, sheet) for lines in (self._for_all, own))
        self._correct_questions(record, sheet, common)
        annulled = {name for name, result in record.by_name.items() if result.outcome == ANNULLED}
        valid = {key: line for key, line in personal.items() if key not in annulled and self._holds(line, record, key)}
        for target in (*(target for target in valid if target in record.by_name), *valid.keys() & {TOTAL}):
            _apply(valid[target], record, sheet)
        for conflict in _conflicts(record, sheet, own, valid):
            record.hold(f"{FILE}: {conflict}")
        record.unadjusted = record.points
        for target, lines in product((BONUS, PENALTY), (common, valid)):
            if target in lines:
                _apply(lines[target], record, sheet)

    def _correct_questions(self, record: Record, sheet: Sheet, common: dict[str, Correction]) -> None:
        """Apply the class's lines on exercises. A row with no notebook takes from them only its maximum."""
        has_results = bool(record.results)
        if not has_results:
            record.results = [*_blank_results(sheet, self._settings.formulas_only)]
            record.add_up()
        for target in (target for target in common if target in record.by_name):
            if common[target].points is None or self._holds(common[target], record, target):
                _apply(common[target], record, sheet)
        if not has_results:
            record.results, record.points = [], None

    def _holds(self, correction: Correction, record: Record, target: str) -> bool:
        """Return whether a line is still about what the instructor saw; if it is not, hold the mark back.

        A line that is new, or has been written once more, is about what the last run showed. One for the whole
        class is about the full points of its question.
        """
        key = correction.identity
        now = f"{record.by_name[target].maximum:g}" if correction.is_for_all else _fingerprint(record, target)
        before = self._before.get(key, {"copies": 0, "answers": []})
        seen = self._seen.setdefault(key, {"copies": self._copies[key], "answers": [*before["answers"]]})
        is_new = self._copies[key] > before["copies"] and now not in seen["answers"]
        if is_new and (correction.is_for_all or self._was_shown(record, target)):
            seen["answers"].append(now)
        if now in seen["answers"]:
            return True
        ours = record.by_name[target].points if target in record.by_name else record.points
        if ours != correction.points or target in (BONUS, PENALTY) or correction.is_for_all:
            record.hold(
                f"{FILE}, riga {correction.line}: da allora è cambiata la risposta, o la sua valutazione, quindi non "
                "la applico; toglila, oppure confermala riscrivendola in fondo"
            )
        return False

    def _was_shown(self, record: Record, target: str) -> bool:
        if self._shown is None:
            return True
        if any(file.added > self._since for file in _standing_in(record, _concerned(record, target))):
            return not record.results and not record.replaces
        wholes = [
            result for result in record.results if target in (result.exercise, *(p.exercise for p in result.parts))
        ]
        for result in wholes or record.results:
            maximum = self._shown.get(
                _as_shown(record.matricola, record.sheet, label(result.exercise), as_cell(result.answer))
            )
            if maximum is None or (maximum != as_cell(result.maximum) and target not in (BONUS, PENALTY)):
                return False
        return True


def _conflicts(record: Record, sheet: Sheet, own: list[Correction], valid: dict[str, Correction]) -> Iterator[str]:
    """Say where a student's lines, once applied, hide one another or give what cannot be."""
    for target, line in valid.items():
        is_hidden = TOTAL in valid and (line.line > valid[TOTAL].line or not record.results)
        if target not in (TOTAL, BONUS, PENALTY) and is_hidden:
            yield f"il totale della riga {valid[TOTAL].line} nasconde i punti della riga {line.line}"
    for target in (BONUS, PENALTY):
        if len({(line.points, line.note) for line in own if line.targets.get(sheet.revision) == target}) > 1:
            yield f"ha più righe di {target.strip('()')}: riuniscile in una"
    if (record.points or 0) > (record.maximum or 0) or any(result.points > result.maximum for result in record.results):
        yield "tolte le domande annullate, i punti superano il massimo"
    if not record.maximum:
        yield "tutte le domande sono annullate"


def _last_lines(corrections: list[Correction], sheet: Sheet) -> dict[str, Correction]:
    """Return the last line about each target of a sheet, in the order of those lines."""
    fitting = [line for line in corrections if line.sheet == sheet.id and sheet.revision in line.targets]
    last = {line.targets[sheet.revision]: line for line in fitting}
    return dict(sorted(last.items(), key=lambda item: item[1].line))
