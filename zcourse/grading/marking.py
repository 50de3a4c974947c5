"""Mark one file. Who handed it in, and what the instructor has decided of it, come later."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

from zcourse.errors import ZCourseError
from zcourse.files import digest, write_whole
from zcourse.grading import ledger, other_variants, programs
from zcourse.grading.intake import Handed
from zcourse.grading.records import Doubt, Marked, Result
from zcourse.grading.settings import Settings
from zcourse.tutor import pages
from zcourse.tutor.answers.failures import report
from zcourse.tutor.answers.open_part import OpenPart
from zcourse.tutor.answers.part import Mark
from zcourse.tutor.notebook.attempts import Attempt, Code, attempts, revision_for
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.finding import Work, read_work
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.format import Sheet, bank, is_ours, our_names, ours
from zcourse.tutor.sheets.instances import problem_of
from zcourse.tutor.sheets.packing import lettered_as
from zcourse.tutor.sheets.problem import Answer, Problem, Verdict
from zcourse.tutor.sheets.variants import sitting_of

_MAX_SHOWN = 12_000
_lettered_as = lru_cache(maxsize=32)(lettered_as)


def _named_sheet(work: Work, settings: Settings) -> Sheet:
    """Find a notebook's sheet by the name in it or, if that was deleted, by the exercises that it answers."""
    if work.sheet:
        if sheet := settings.sheet(work.sheet):
            return sheet
        raise ZCourseError(f"non conosco il foglio «{work.sheet[:60]}» (indicalo con --sheet)")
    for candidates in (settings.sheets.values(), map(ours, our_names() if work.calls.keys() & bank().keys() else ())):
        if shared := +Counter({sheet: len(work.calls.keys() & sheet.exercises.keys()) for sheet in candidates}):
            return shared.most_common(1)[0][0]
    raise ZCourseError("nel notebook non trovo né il foglio né le sue risposte")


def _shown(problem: Problem, attempt: Attempt) -> str:
    """Return an answer as the student and the instructor see it."""
    lines = []
    for name, answer in attempt.items():
        if problem.program and isinstance(answer, Code):
            lines.append("\n".join(answer.statements) or str(answer))
        else:
            lines.append(f"{name} = {'?' if isinstance(answer, Mark) else answer}")
    return "\n".join(lines)[:_MAX_SHOWN]


def _result(name: str, problem: Problem, verdict: Verdict, attempt: Attempt) -> Result:
    """Return the result of an exercise, or of one of its parts."""
    is_open = isinstance(next(iter(problem.parts.values())), OpenPart) and len(problem.parts) == 1
    answer = _shown(problem, attempt).partition(" = ")[2] if is_open else _shown(problem, attempt)
    has_blank, outcome = verdict.has("blank"), wording.outcome(verdict)
    result = Result(name, verdict.points, problem.exercise.points, outcome, answer, has_blank, is_open)
    for letter, points in verdict.items.items():
        fields = [field for field in verdict.marks if problem.item_of(field)[0] == letter]
        own = Verdict({field: verdict.marks[field] for field in fields}, points)
        given = {field: attempt[field] for field in fields if field in attempt}
        result.parts.append(_result(name + letter, problem.item_of(fields[0])[1], own, given))
    return result


def _solution(problem: Problem, settings: Settings) -> str:
    """Return the HTML of a solution. Each variant is worked once, by whichever process meets it first."""
    if not settings.solutions:
        return ""
    path = settings.scratch / f"{digest(problem.exercise.fields, problem.values, problem.shuffle):x}.solution"
    with suppress(OSError):
        return path.read_bytes().decode()
    with suppress(OSError):  # On Windows, another process may be reading the one that it has just written.
        write_whole(path, pages.solution(problem))
    return str(pages.solution(problem))


def _cause(verdict: Verdict) -> str:
    return next((mark.cause[:300].rstrip(".") for mark in verdict.marks.values() if mark.cause), "")


class _Marking:
    """One notebook, under one sheet."""

    def __init__(self, work: Work, sheet: Sheet, settings: Settings, marked: Marked) -> None:
        self.work, self.sheet, self.settings, self.marked = work, sheet, settings, marked
        self.answered = [self._exercise(problem_of(sheet, key, work.matricola)) for key in sheet.exercises]

    def _resolved(self, answer: str | Code | Mark, problem: Problem) -> tuple[Answer, str]:
        """Run an answer if it is code. Return what it gives, and the reason to doubt that if it is not right."""
        if not isinstance(answer, Code):
            return answer, ""
        is_excluded = problem.program and self.settings.formulas_only
        if is_excluded or not self.settings.can_run:
            self.marked.is_final &= bool(is_excluded)
            return Mark("pending", note="Il codice non è stato eseguito."), ""
        try:
            return programs.outcome_of(answer, problem, self.work.modules, self.settings.walled)
        except Exception as error:
            return Mark.failed(error), ""

    def _exercise(self, problem: Problem) -> other_variants.Answered:
        key = problem.exercise.id
        try:
            given = attempts(self.work, problem)
        except Exception as error:
            given = [dict.fromkeys(problem.parts, Mark.failed(error))]
        counted = given[-1] if given else {}
        resolved = {name: self._resolved(answer, problem) for name, answer in counted.items()}
        answers = {name: answer for name, (answer, _) in resolved.items()}
        verdict = problem.check(answers)
        result = _result(key, problem, verdict, counted)
        result.variant = other_variants.variant_of(problem)
        for name, mark in verdict.marks.items():
            link = problem.item_of(name)[1].exercise.link
            result.mistakes |= {mistake.name: mistake.link or link for mistake in mark.mistakes}
        self.marked.results.append(result)
        if problem.program and self.settings.formulas_only:
            result.maximum, result.outcome, result.note = 0, "esclusa", "I programmi non contano per il voto."
            return other_variants.Answered(problem, {}, verdict, result)
        if any(str(attempt) != str(counted) for attempt in given):
            result.note = "Il notebook contiene più risposte diverse: conta l'ultima."
            self.marked.doubts.append(Doubt(f"più risposte diverse a {key}, conta l'ultima", (key,)))
        self.marked.doubts += [Doubt(text, (key,)) for text in self._doubts(problem, verdict, resolved)]
        if verdict.has("failed"):
            self.marked.doubts.append(Doubt.of_failure(key))
            answers = {}
        texts = {name: text for name, text in answers.items() if isinstance(text, str)}
        return other_variants.Answered(problem, texts, verdict, result)

    def _doubts(self, problem: Problem, verdict: Verdict, resolved: Mapping[str, tuple[Answer, str]]) -> Iterator[str]:
        """Say why the verdict on an exercise may not be the last word."""
        key = problem.exercise.id
        reasons = [
            why.rstrip(".") for name, (_, why) in resolved.items() if why and verdict.marks[name].status != "right"
        ]
        if verdict.has("unreadable") and problem.program:
            yield f"il codice di {key} non si legge ({_cause(verdict)})"
        if reasons:
            yield f"il codice di {key} qui non riesce, ma forse funziona nel notebook ({reasons[0][:300]})"
        elif problem.program and verdict.is_mistaken and self._passed_in_notebook(key, resolved):
            yield f"il programma di {key} qui sbaglia, ma nel notebook risulta eseguito con successo"
        elif not problem.program and verdict.has("unreadable"):
            yield f"la risposta a {key} non si legge"
        if not problem.program and any(mark.is_mistaken and mark.cause for mark in verdict.marks.values()):
            yield f"non sono riuscito a confrontare la risposta a {key} con quella giusta"
        if not resolved and key in self.work.asides:
            yield f"{key} è senza risposta, ma sotto il suo testo c'è scritto qualcosa"

    def _passed_in_notebook(self, key: str, resolved: Mapping[str, tuple[Answer, str]]) -> bool:
        """Whether a program's stored output contradicts our verdict. Without feedback it says only that it ran."""
        has_crashed = any(isinstance(answer, dict) and "error" in answer for answer, _ in resolved.values())
        return key in self.work.passed and (has_crashed or self.sheet.feedback)

    def explain(self) -> None:
        """Write the HTML of each exercise: for the student's page and, where it is in doubt, for the report."""
        doubted = {key for doubt in self.marked.doubts for key in doubt.exercises}
        for problem, _, verdict, result in self.answered:
            key, html = result.exercise, result.html
            html |= {"heading": wording.heading(problem.exercise), "statement": str(pages.statement(problem))}
            try:
                html["verdict"] = str(pages.markdown(wording.explanation(problem, verdict, wording.lesson_name)))
                html["solution"] = _solution(problem, self.settings)
                if key in doubted or verdict.has("pending"):
                    html["key"] = str(pages.markdown(problem.solution if problem.program else problem.answer))
            except Exception as error:
                html["verdict"] = str(pages.markdown(wording.verbatim(report(error))))
                self.marked.doubts.append(Doubt.of_failure(key))
            if not result.answer and key in self.work.asides:
                html["aside"] = str(pages.markdown(wording.verbatim(self.work.asides[key])))


def _check_origin(notebook: Notebook, work: Work, marked: Marked) -> None:
    """Note a notebook that is the course's and not the student's; refuse it if it has nothing to mark."""
    if not work.sheet and not work.calls and "zcourse" in notebook.metadata:
        marked.origin = "course"
        raise ZCourseError("è una pagina del corso, non un foglio di esercizi")
    if work.shows_solutions and (not work.matricola or "# Soluzioni. " in notebook.cells[0].source):
        marked.origin = "solutions"
        if not work.matricola:
            raise ZCourseError("è il notebook delle soluzioni, non il foglio dello studente")


def _sheet_for(work: Work, settings: Settings, marked: Marked) -> Sheet:
    """Return the sheet to mark a notebook under, with its options lettered as the student saw them."""
    named = _named_sheet(work, settings)
    if is_ours(named):
        named = revision_for(work, named.id)
    marked.sheet, marked.revision = named.id, named.revision
    if work.revision not in ("", named.revision):
        marked.has_old_options = bool(work.packed) and _lettered_as(named, work.packed, True).revision == work.revision
        marked.other_revision = "" if marked.has_old_options else work.revision
    return _lettered_as(named, work.packed) if work.packed else named


def _notebook_doubts(work: Work, sheet: Sheet, settings: Settings, marked: Marked) -> Iterator[Doubt]:
    strays = ", ".join(sorted(key[:20] or "?" for key in work.calls.keys() - sheet.exercises.keys())[:5])
    checks = {
        "manca la matricola, quindi ho usato la variante predefinita": not work.matricola,
        "il foglio non contiene nessuna risposta": not marked.answered,
        f"risposte a esercizi che non sono nel foglio ({strays})": bool(strays),
        "è una copia del notebook delle soluzioni": marked.origin == "solutions",
        "è una simulazione ripetuta, con numeri nuovi": sitting_of(work.matricola)[1] > 1,
    }
    yield from (Doubt(text) for text, is_raised in checks.items() if is_raised)
    for oversight in settings.oversights.get(sheet.id, []):
        if oversight.is_grave and oversight.exercise:
            yield Doubt(f"nel foglio c'è una svista in {oversight.exercise}", (oversight.exercise,), True)


def mark(handed: Handed, settings: Settings, is_wanted: bool = False) -> Marked:
    """Mark a file, and leave its text for the ledger. Whatever goes wrong stays with this file.

    A blank sheet seldom counts, so it gets its HTML only if that `is_wanted`.
    """
    marked = Marked()
    try:
        notebook = handed.notebook()
        work = read_work(notebook)
        work.modules = programs.imported(handed, work)
        marked.matricola = work.matricola
        if not handed.is_kept:
            write_whole(settings.scratch / f"{handed.key}.json", ledger.slimmed(notebook, work))
        _check_origin(notebook, work, marked)
        sheet = _sheet_for(work, settings, marked)
        marking = _Marking(work, sheet, settings, marked)
        marked.add_up()
        if not marked.maximum:
            raise ZCourseError("il foglio ha soltanto programmi, che --formulas-only esclude")
        marked.doubts += [*_notebook_doubts(work, sheet, settings, marked), *other_variants.doubts(marking.answered)]
        if marked.answered or is_wanted:
            marking.explain()
    except Exception as error:
        is_refusal = isinstance(error, ZCourseError)
        cause = str(error) if is_refusal else f"errore imprevisto del correttore ({type(error).__name__})"
        return Marked(marked.matricola, cause=cause, origin=marked.origin, is_final=is_refusal)
    marked.doubts = list(dict.fromkeys(marked.doubts))  # One error may be met at several stages.
    marked.is_final &= not any(Doubt.of_failure(result.exercise) in marked.doubts for result in marked.results)
    return marked
