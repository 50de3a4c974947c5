"""Endless practice: a new problem on request, with a tally, and the missed ones brought back."""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence

from zcourse.tutor.kinds import KINDS
from zcourse.tutor.progress import drills
from zcourse.tutor.progress.record import RECURRING, Tally
from zcourse.tutor.sheets.format import Exercise
from zcourse.tutor.sheets.instances import problem_for
from zcourse.tutor.sheets.problem import Answer
from zcourse.tutor.sheets.schema import TIERS
from zcourse.tutor.views.answer_form import AnswerForm, illustrated
from zcourse.tutor.views.desk import Desk
from zcourse.tutor.views.tutor_view import TutorView
from zcourse.widgets.view import Event, State

_INVITATION = "Nel corso aperto in JupyterLab, qui trovi problemi sempre nuovi."
_BREATHER = 2
"""How many problems pass, the missed one included, before it comes back."""


class DrillView(TutorView):
    """Draws from `exercises`, narrowed by the menus; `aim` names the mistake that it is meant to cure."""

    module = "drill"

    def __init__(
        self,
        exercises: Sequence[Exercise],
        desk: Desk,
        chosen: Mapping[str, str] | None = None,
        seed: int | None = None,
        aim: str = "",
    ) -> None:
        super().__init__()
        self._exercises, self._memory, self._aim = exercises, desk.memory, aim
        self._solvable = desk.shows_solutions
        self._chosen = {"lesson": "", "kind": "", "tier": "", **(chosen or {})}
        self._random, self._seen, self._today = random.Random(seed), list[str](), Tally()
        self.next()

    def _of_lesson(self) -> list[Exercise]:
        lesson = self._chosen["lesson"]
        return [
            exercise for exercise in self._exercises if not lesson or str(drills.lessons().get(exercise.id)) == lesson
        ]

    def _kinds(self) -> set[str]:
        return {kind for exercise in self._of_lesson() for kind in drills.kinds_of(exercise)}

    def next(self) -> None:
        """Draw another problem."""
        if self._chosen["kind"] not in self._kinds():
            self._chosen["kind"] = ""
        pool = drills.narrowed(self._of_lesson(), self._chosen["kind"] or None, self._chosen["tier"] or None)
        missed = self._memory.read().missed
        exercise = drills.draw(pool, missed, self._seen[-_BREATHER:], self._random)
        self._seen.append(exercise.id)
        self._is_back, self._is_counted = exercise.id in missed, False
        self.form = AnswerForm(problem_for(exercise, f"allenamento/{self._random.getrandbits(64)}"), self._solvable)
        self.changed()

    def check(self, answers: Mapping[str, Answer] | None = None) -> None:
        """Judge these answers, or those typed. A problem is counted once: when it is first wrong, or all right."""
        if answers is not None:
            self.form.answers = dict(answers)
        marks, verdict = self.form.check(), self.form.verdict
        if any(mark.is_mistaken for mark in marks):
            with self._memory.editing() as progress:
                progress.learn(self.form.problem.exercise, marks)
        if verdict.is_mistaken or verdict.is_all("right"):
            self._settle(right=verdict.is_all("right"))
        self.changed()

    def show_solution(self, shown: bool = True) -> None:
        """Show or hide the solution. Looking at it before solving counts as a miss."""
        self.form.solution_shown = shown
        self._settle(right=False)
        self.changed()

    def _settle(self, right: bool) -> None:
        if self._is_counted:
            return
        self._is_counted, exercise = True, self.form.problem.exercise
        with self._memory.editing() as progress:
            for tally in (self._today, progress.drills.setdefault(exercise.kind, Tally())):
                tally.tried += 1
                if right:
                    tally.right += 1
            if lapse := progress.mistakes.get(self._aim):
                lapse.mended = lapse.mended + 1 if right else 0
            if right:
                progress.missed = [key for key in progress.missed if key != exercise.id]
            else:
                progress.miss(exercise.id)

    def _menus(self) -> list[State]:
        lessons = sorted({drills.lessons().get(exercise.id, 0) for exercise in self._exercises} - {0})
        # A program needs a cell, so it is offered only to who asked for one by name.
        kinds = self._kinds() - {"program"} | {self._chosen["kind"]}
        menus = {
            "lesson": ("Lezione", {"": "tutte quelle viste", **{str(lesson): str(lesson) for lesson in lessons}}),
            "kind": ("Tipo", {"": "tutti", **{name: kind.title for name, kind in KINDS.items() if name in kinds}}),
            "tier": ("Livello", {"": "tutti", **{tier: tier for tier in TIERS}}),
        }
        return [
            {"name": name, "label": label, "options": list(options.items()), "value": self._chosen[name]}
            for name, (label, options) in menus.items()
            if not self._aim and (name != "lesson" or len(lessons) > 1)
        ]

    def _tally(self) -> str:
        progress = self._memory.read()
        tried = sum(tally.tried for tally in progress.drills.values())
        right = sum(tally.right for tally in progress.drills.values())
        lines = [f"Giusti al primo colpo: {self._today.right} su {self._today.tried}"] if self._today.tried else []
        if tried > self._today.tried:
            lines.append(
                f"{'In tutto il corso' if lines else 'Giusti al primo colpo, in tutto il corso'}: {right} su {tried}"
            )
        if waiting := len(
            {exercise.id for exercise in self._exercises if exercise.kind != "program"} & {*progress.missed}
        ):
            lines.append(f"Da ripassare: {waiting}")
        if lapse := progress.mistakes.get(self._aim):
            left = RECURRING - lapse.mended
            lines.append(f"Giusti di fila che mancano per superare l'errore: {left}" if left > 0 else "Errore superato")
        return " ".join(f"{line}." for line in lines)

    def state(self) -> State:
        problem = self.form.problem
        question = problem.question
        if program := problem.program:
            question += f"\n\nScrivi `def {program.signature}:` in una nuova cella"
            question += f" e provala con `drill.answer({program.name})`."
        return {
            **self.form.state(helping=True),
            "turn": len(self._seen),
            "title": f"{problem.exercise.title} ({problem.exercise.tier})",
            "isBack": self._is_back,
            "question": illustrated(question, problem.task.exhibit),
            "menus": self._menus(),
            "score": self._tally(),
        }

    def receive(self, events: Sequence[Event]) -> None:
        for event in events:
            if event["kind"] == "menu":
                self._chosen[event["name"]] = event["value"]
            if event["kind"] in ("menu", "next"):
                self.next()
            elif event.get("turn") != len(self._seen):
                continue  # Typed for a problem that has gone.
            elif event["kind"] == "check":
                self.check()
            elif event["kind"] == "solution":
                self.show_solution(not self.form.solution_shown)
            else:
                self.form.take(event)
        self.changed()

    def still(self, with_picture: bool) -> tuple[State, State]:
        return {"text/plain": _INVITATION}, {}
