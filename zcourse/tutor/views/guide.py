"""Guided mode: a solution that asks for each key quantity, checks it, and only then shows its step."""

from __future__ import annotations

from zcourse.errors import ZCourseError
from zcourse.notation.step import Question, Steps
from zcourse.tutor.answers import harness
from zcourse.tutor.answers.choice_part import ChoicePart, YesNoPart
from zcourse.tutor.answers.list_part import RootsPart, SamplesPart
from zcourse.tutor.answers.number_part import NumberPart
from zcourse.tutor.answers.part import AnyPart, Mark
from zcourse.tutor.answers.ratio_part import RatioPart
from zcourse.tutor.answers.roc_part import RocPart
from zcourse.tutor.answers.sequence_part import SequencePart
from zcourse.tutor.views.fields import field, inline
from zcourse.widgets.scene_state import step_html
from zcourse.widgets.view import Event, State

_LABEL = "Risposta"
_SIDES = {"a": "destro, con $u(n)$", "b": "sinistro, con $u(-n-1)$ e il segno meno"}
_WHY = "Un polo racchiuso dalla ROC dà un termine destro; uno che le sta fuori, un termine sinistro."
_PARTS: dict[str, type[AnyPart]] = {
    "number": NumberPart,
    "roots": RootsPart,
    "samples": SamplesPart,
    "yes": YesNoPart,
    "ratio": RatioPart,
    "sequence": SequencePart,
    "roc": RocPart,
}


def part_for(question: Question) -> AnyPart | None:
    """Return the part that judges a question, or None if its key cannot be typed, as when it has parameters."""
    if question.kind == "side":
        key = frozenset("a" if question.value else "b")
        return ChoicePart(_LABEL, key, letters="ab", reasons=dict.fromkeys(_SIDES, _WHY), options=_SIDES)
    part = _PARTS[question.kind](_LABEL, question.value)
    try:
        return part if part.mark(part.key_text).status == "right" else None
    except ZCourseError:
        return None


class Guide:
    """A student's way through the questions of a solution.

    `edition` tells one guide from the one before it, on a page whose problem can change.
    """

    def __init__(self, steps: Steps, edition: int = 0) -> None:
        self._steps, self._edition = steps, edition
        asked = ((at, question) for at, step in enumerate(steps) for question in step.asks)
        self._questions = [(at, question, part) for at, question in asked if (part := part_for(question))]
        self._done = self._unaided = 0
        self._said = ""
        self._begin()

    def _begin(self) -> None:
        self._text, self._mark, self._is_checked, self._has_erred = "", Mark("blank"), False, False

    @property
    def _turn(self) -> str:
        return f"{self._edition}/{self._done}"

    def _go_on(self, is_solved: bool) -> None:
        _, question, part = self._questions[self._done]
        key = f"{_SIDES[min(part.key)]}" if question.kind == "side" else f"${part.key_latex}$"
        self._said = f"✓ **Giusta:** {key}." if is_solved else f"La risposta era: {key}."
        if is_solved and not self._has_erred:
            self._unaided += 1
        self._done += 1
        if self._done == len(self._questions):
            self._said += f" Hai finito: al primo colpo, {self._unaided} su {self._done}."
        self._begin()

    def take(self, event: Event) -> None:
        """Apply typing, a check or giving up; what was meant for an earlier question is dropped."""
        if event.get("question") != self._turn or self._done == len(self._questions):
            return
        part = self._questions[self._done][2]
        if event["kind"] == "guide-skip":
            self._go_on(is_solved=False)
            return
        self._is_checked = event["kind"] == "guide-check"
        self._text = self._text if self._is_checked else harness.as_answer(event["value"])
        self._mark = part.mark(self._text, judged=self._is_checked)
        self._has_erred |= self._mark.status == "wrong"
        if self._mark.status == "right":
            self._go_on(is_solved=True)

    def state(self) -> State:
        """The steps reached, and the question that the next one answers."""
        state: State = {"turn": self._turn, "said": inline(self._said), "part": None, "prompt": ""}
        reached = len(self._steps)
        if self._done < len(self._questions):
            reached, question, part = self._questions[self._done]
            state |= {
                "prompt": inline(question.prompt),
                "part": field("guided", part, self._text, self._mark, self._is_checked),
            }
        return {**state, "steps": [step_html(self._steps[at]) for at in range(reached)]}
