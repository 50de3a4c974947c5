"""Mark one file, and write its feedback page."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import Any

from markupsafe import Markup

from zcourse.errors import ZCourseError
from zcourse.files import digest, write_whole
from zcourse.grading import archive, corrections, other_variants, programs
from zcourse.grading.intake import Handed
from zcourse.grading.records import Doubt, Record, Result
from zcourse.tutor import pages
from zcourse.tutor.answers.failures import report
from zcourse.tutor.answers.part import Mark
from zcourse.tutor.notebook.attempts import Code, attempts, revision_for
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.finding import Work, read_work
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.format import Sheet, bank, is_ours, our_names, ours, released
from zcourse.tutor.sheets.instances import problem_of
from zcourse.tutor.sheets.lint import Oversight
from zcourse.tutor.sheets.packing import lettered_as
from zcourse.tutor.sheets.problem import Answer, Problem, Verdict
from zcourse.tutor.sheets.variants import sitting_of

_MAX_SHOWN = 5000
_lettered_as = lru_cache(maxsize=32)(lettered_as)


@dataclass
class Settings:
    """How a batch is graded."""

    sheets: dict[str, Sheet]
    """Those that the instructor named; the course's own are always known."""
    solutions: bool = True
    can_run: bool = True
    walled: bool = True
    formulas_only: bool = False
    oversights: dict[str, list[Oversight]] = field(default_factory=dict)
    corrections: list[corrections.Correction] = field(default_factory=list)
    scratch: Path = Path()
    """The working folder of the run."""

    def sheet(self, name: str, revision: str = "") -> Sheet | None:
        """The grader's copy of a sheet; for one of the course, in the revision named."""
        own = self.sheets.get(name)
        return own if name not in our_names() or (own and not is_ours(own)) else ours(name, revision)

    def revisions(self, name: str) -> list[Sheet]:
        """Every revision of a sheet that a notebook may be marked under, the newest first."""
        sheet = self.sheet(name)
        if sheet is None:
            return []
        return [sheet, *released(name)[::-1]] if is_ours(sheet) else [sheet]


def _sheet_of(work: Work, settings: Settings) -> Sheet:
    """A sheet of the course is marked under the revision that the notebook names."""
    sheet = _named_sheet(work, settings)
    return revision_for(work, sheet.id) if is_ours(sheet) else sheet


def _named_sheet(work: Work, settings: Settings) -> Sheet:
    """By the name in the notebook or, if that was deleted, by the exercises that it answers."""
    if work.sheet:
        if sheet := settings.sheet(work.sheet):
            return sheet
        raise ZCourseError(f"non conosco il foglio «{work.sheet[:60]}» (indicalo con --sheet)")
    for candidates in (settings.sheets.values(), map(ours, our_names() if work.calls.keys() & bank().keys() else ())):
        if shared := +Counter({sheet: len(work.calls.keys() & sheet.exercises.keys()) for sheet in candidates}):
            return shared.most_common(1)[0][0]
    raise ZCourseError("nel notebook non trovo né il foglio né le sue risposte")


def stem(name: str) -> str:
    """A file's path without its extensions and the marks that copies get."""
    name = re.sub(r"(?i)(?:\.(?:ipynb|json|txt))+$", "", name.replace(".ipynb_checkpoints/", ""))
    return re.sub(r"(?i)(?:\s*\(\d+\)|-checkpoint|-Copy\d+|[ -]+cop[yi]a?(?: \d+)?)+$", "", name)


def blank_record(handed: Handed) -> Record:
    """What is known before the file is read."""
    participant = handed.participant
    return Record(handed.name, participant.name if participant else stem(handed.name), participant)


class _Marking:
    """One notebook, under one sheet."""

    def __init__(self, work: Work, sheet: Sheet, settings: Settings, record: Record) -> None:
        self.work, self.settings, self.record = work, settings, record
        self.answered = [self._exercise(problem_of(sheet, key, work.matricola)) for key in sheet.exercises]

    def _resolved(self, answer: str | Code | Mark, problem: Problem) -> tuple[Answer, str]:
        if not isinstance(answer, Code):
            return answer, ""
        if not self.settings.can_run or (problem.program and self.settings.formulas_only):
            return Mark("pending", note="Il codice non è stato eseguito."), ""
        try:
            return programs.outcome_of(answer, problem, self.work.modules, self.settings.walled)
        except Exception as error:
            return Mark.failed(error), ""

    def _exercise(self, problem: Problem) -> other_variants.Answered:
        work, key = self.work, problem.exercise.id
        try:
            given = attempts(work, problem)
        except Exception as error:
            given = [dict.fromkeys(problem.parts, Mark.failed(error))]
        counted = given[-1] if given else {}
        resolved = {name: self._resolved(answer, problem) for name, answer in counted.items()}
        answers = {name: answer for name, (answer, _) in resolved.items()}
        verdict = problem.check(answers)
        shown = "\n".join(
            f"{name} = {'?' if isinstance(answer, Mark) else answer}"
            if not problem.program or not isinstance(answer, Code)
            else "\n".join(answer.statements) or str(answer)
            for name, answer in counted.items()
        )
        mistakes = {
            mistake.name: mistake.link or problem.item_of(name)[1].exercise.link
            for name, mark in verdict.marks.items()
            for mistake in mark.mistakes
        }
        points, outcome = problem.exercise.points, wording.outcome(verdict)
        result = Result(key, verdict.points, points, outcome, shown[:_MAX_SHOWN], [*mistakes.items()], "")
        self.record.results.append(result)
        if problem.program and self.settings.formulas_only:
            result.maximum, result.outcome, result.note = 0, "esclusa", "I programmi non contano per il voto."
            return problem, {}, verdict
        if is_repeated := any(str(attempt) != str(counted) for attempt in given):
            result.note = "Il notebook contiene più risposte diverse: conta l'ultima."
        why = next(
            (
                text.rstrip(".")
                for name, (_, text) in resolved.items()
                if text and verdict.marks[name].status != "right"
            ),
            "",
        )
        has_failed = verdict.is_mistaken and bool(problem.program)
        is_undecided = not problem.program and any(mark.is_mistaken and mark.cause for mark in verdict.marks.values())
        checks = {
            f"più risposte diverse a {key}, conta l'ultima": is_repeated,
            f"la risposta a {key} non si legge": verdict.has("unreadable") and not why and not problem.program,
            f"il codice di {key} non si legge ({_cause(verdict)})": verdict.has("unreadable") and problem.program,
            f"il codice di {key} qui non riesce, ma forse funziona nel notebook ({why[:300]})": why,
            f"il programma di {key} qui sbaglia, ma nel notebook risulta eseguito con successo": (
                has_failed and not why and key in work.passed and (_is_crash(answers) or self._gives_verdicts)
            ),
            f"non sono riuscito a confrontare la risposta a {key} con quella giusta": is_undecided,
            f"{key} è senza risposta, ma sotto il suo testo c'è scritto qualcosa": not counted and key in work.asides,
        }
        self.record.doubts += [Doubt(text, (key,)) for text, is_raised in checks.items() if is_raised]
        if verdict.has("failed"):
            self.record.doubts.append(Doubt.of_failure(key))
            return problem, {}, verdict
        texts = {name: text for name, text in answers.items() if isinstance(text, str) and name in problem.parts}
        return problem, texts, verdict

    @property
    def _gives_verdicts(self) -> bool:
        sheet = self.settings.sheet(self.record.sheet)
        return bool(sheet and sheet.feedback)

    def explained(self) -> Iterator[tuple[Problem, Result, Markup, Markup]]:
        """Each exercise for the student's page: its problem, its result, the verdict and the solution."""
        for (problem, _, verdict), result in zip(self.answered, self.record.results, strict=True):
            try:
                said = pages.markdown(wording.explanation(problem, verdict, wording.lesson_name))
                solution = _solution(problem, self.settings)
            except Exception as error:
                said, solution = Markup("<p>{}</p>").format(report(error)), Markup()
                self.record.doubts.append(Doubt.of_failure(result.exercise))
            yield problem, result, said, solution

    def review(self) -> None:
        """Keep what the instructor needs to decide on each exercise in doubt."""
        doubted = {key for doubt in self.record.doubts for key in doubt.exercises} | {*self.record.waiting}
        for (problem, _, verdict), result in zip(self.answered, self.record.results, strict=True):
            if (key := result.exercise) in doubted:
                aside = self.work.asides.get(key) if not result.answer else None
                right = ""
                try:
                    right = problem.solution if problem.program else problem.answer
                    reason = wording.explanation(problem, verdict, wording.lesson_name)
                    pages.markdown(reason)  # The class report is one page, and must not be the first to try.
                except Exception as error:
                    reason = report(error)
                reason += f"\n\nSotto il testo si legge:\n\n{wording.verbatim(aside)}" if aside else ""
                result.review = problem.statement, reason, right


def _cause(verdict: Verdict) -> str:
    return next((mark.cause[:300].rstrip(".") for mark in verdict.marks.values() if mark.cause), "")


def _is_crash(answers: dict[str, Answer]) -> bool:
    return any(isinstance(answer, dict) and "error" in answer for answer in answers.values())


def _marked(notebook: Notebook, work: Work, settings: Settings, record: Record) -> tuple[str, _Marking]:
    record.matricola = work.matricola
    if not work.sheet and not work.calls and "zcourse" in notebook.metadata:
        record.origin = "course"
        raise ZCourseError("è una pagina del corso, non un foglio di esercizi")
    if work.shows_solutions and (not work.matricola or "# Soluzioni. " in notebook.cells[0].source):
        record.origin = "solutions"
        if not work.matricola:
            raise ZCourseError("è il notebook delle soluzioni, non il foglio dello studente")
    named = _sheet_of(work, settings)
    sheet = _lettered_as(named, work.packed) if work.packed else named
    revisions = {"", named.revision}
    if work.revision not in revisions and work.packed:
        revisions.add(_lettered_as(named, work.packed, True).revision)
        record.has_old_options = work.revision in revisions
    path = PurePosixPath(record.student)
    if not record.participant and path.name == sheet.id and path.parent.name:
        record.student = str(path.parent).removesuffix("/exercises")
    record.sheet, record.revision = named.id, named.revision
    marking = _Marking(work, sheet, settings, record)
    record.add_up()
    if not record.maximum:
        raise ZCourseError("il foglio ha soltanto programmi, che --formulas-only esclude")
    strays = ", ".join(sorted(key[:20] or "?" for key in work.calls.keys() - sheet.exercises.keys())[:5])
    checks = {
        "manca la matricola, quindi ho usato la variante predefinita": not work.matricola,
        "il foglio non contiene nessuna risposta": not record.answered,
        "il notebook è di un'altra revisione del foglio": work.revision not in revisions,
        f"risposte a esercizi che non sono nel foglio ({strays})": bool(strays),
        "è solo una copia automatica di Jupyter": ".ipynb_checkpoints/" in record.file,
        "è una copia del notebook delle soluzioni": record.origin == "solutions",
        "è una simulazione ripetuta, con numeri nuovi": sitting_of(work.matricola)[1] > 1,
    }
    record.doubts += [Doubt(text) for text, is_raised in checks.items() if is_raised]
    record.doubts += other_variants.doubts(marking.answered)
    for oversight in settings.oversights.get(sheet.id, []):
        if oversight.is_grave and oversight.exercise:
            record.doubts.append(
                Doubt(f"nel foglio c'è una svista in {oversight.exercise}", (oversight.exercise,), True)
            )
    return sheet.title, marking


def _solution(problem: Problem, settings: Settings) -> Markup:
    """Each variant is worked once for the whole class, by whichever process meets it first."""
    if not settings.solutions:
        return Markup()
    path = settings.scratch / f"{digest(problem.exercise.fields, problem.values, problem.shuffle):x}.solution"
    with suppress(OSError):
        return Markup(path.read_bytes().decode())
    with suppress(OSError):  # On Windows, another process may be reading the one that it has just written.
        write_whole(path, pages.solution(problem))
    return pages.solution(problem)


def feedback(record: Record, title: str = "Consegna non leggibile", **values: Any) -> str:
    """The student's page."""
    return pages.render("feedback", title=title, record=record, **{"exercises": [], **values})


def mark(handed: Handed, settings: Settings, is_wanted: bool = False) -> tuple[Record, str, str]:
    """A file's record, its feedback, and the copy to keep of it. Whatever goes wrong stays with this file.

    A blank sheet seldom counts, so it gets its feedback only if that `is_wanted`.
    """
    record, title, exercises, copy = blank_record(handed), "Consegna non leggibile", [], ""
    try:
        work = read_work(notebook := handed.notebook())
        work.modules = programs.imported(handed, work)
        copy = archive.slimmed(notebook, work)
        title, marking = _marked(notebook, work, settings, record)
        if record.answered or is_wanted:
            exercises = list(marking.explained())
        record.doubts = list(dict.fromkeys(record.doubts))  # One error may be met at several stages.
        marking.review()
    except Exception as error:
        is_refusal = isinstance(error, ZCourseError)
        cause = str(error) if is_refusal else f"errore imprevisto del correttore ({type(error).__name__})"
        record = Record(
            record.file, record.student, record.participant, record.matricola, cause=cause, origin=record.origin
        )
    corrections.apply(settings.corrections, record)
    if not record.cause and not exercises:
        return record, "", copy
    return record, feedback(record, title, exercises=exercises), copy
