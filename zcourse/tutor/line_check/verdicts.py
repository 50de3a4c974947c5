"""Find the first false line of a student's working, and see if the rest follows from it."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from zcourse.engine.scalars.limits import allowance
from zcourse.errors import ZCourseError
from zcourse.notation.reading.doubts import asking
from zcourse.notation.reading.reader import WORK
from zcourse.tutor.answers.failures import report
from zcourse.tutor.line_check.echoes import echoed
from zcourse.tutor.line_check.lines import Claim, statements
from zcourse.tutor.line_check.reasoning import Reasoner
from zcourse.tutor.line_check.worlds import Setting, World

MAX_LINES, MAX_LINE = 40, 400
Status = Literal["right", "first", "follows", "wrong", "doubtful", "defined", "unchecked", "words"]
_SAID: dict[Status, tuple[str, str]] = {
    "right": ("✓", "Giusta."),
    "first": ("✗", "Il primo errore è qui."),
    "follows": ("↳", "Coerente con le tue righe."),
    "wrong": ("✗", "Non è vera, e non vedo come segua dalle tue righe: cerca un altro errore."),
    "doubtful": ("✗", "Non è vera, ma può dipendere dall'errore precedente."),
    "defined": ("≔", "Ne prendo nota: la controllo quando la usi."),
    "unchecked": ("?", "Non so controllare questa riga, o una sua parte."),
    "words": ("·", "Solo parole: non le controllo."),
}


@dataclass(frozen=True)
class CheckedLine:
    """A line as it was typed, and the verdict on it."""

    text: str
    status: Status
    reading: str = ""
    """How it was read, in LaTeX."""
    failure: str = ""
    """What to tell the student if an unexpected error of ours left the line unchecked."""

    @property
    def said(self) -> tuple[str, str]:
        """The icon and the sentence of the verdict."""
        icon, sentence = _SAID[self.status]
        return icon, self.failure or sentence


class _Checker:
    """Checks lines in turn against the truth and, after the first error, against what follows from that error."""

    def __init__(self, setting: Setting) -> None:
        self.truth = Reasoner(World(setting, dict(setting.values)))
        self.own: Reasoner | None = None
        self.is_lost = False
        """Whether the last error could not be carried into the student's world."""
        self.chain: Claim | None = None
        """The last equality, which a line that opens with = goes on from."""

    def _continued(self, statement: Claim) -> tuple[Claim, Claim]:
        """A statement as the truth takes it, and as the student's world does.

        If it opens with =, the first goes on from the start of the last equality, and the second from its end.
        """
        chain = self.chain
        if statement.kind != "equality" or statement.sides[0] or not chain:
            return statement, statement
        rest, from_zero = statement.sides[1:], statement.from_zero or chain.from_zero
        return (
            replace(statement, sides=(chain.sides[0], *rest), from_zero=from_zero),
            replace(statement, sides=(chain.sides[-1], *rest), from_zero=from_zero),
        )

    def _statement(self, statement: Claim) -> Status:
        true, own = self._continued(statement)
        if statement.kind == "equality":
            self.chain = true
        before = self.truth.copy()
        truth = self.truth.take(true)
        if self.own is None:
            if truth != "false":
                return "right" if truth == "true" else truth
            self.own = self.truth.copy()
            self.is_lost = not self.own.adopt(true)
            return "first"
        if truth == "defined":
            self.truth = before  # What is defined after an error may hold that error.
        follows = self.own.take(own)
        if follows == "false" or own is not true:
            is_adopted = self.own.adopt(true)
        if truth == "true":
            return "right"
        if follows == "false":
            status: Status = "doubtful" if self.is_lost else "wrong"
            self.is_lost = not is_adopted
            return status
        return "follows" if follows == "true" or (follows, truth) == ("defined", "false") else follows

    def line(self, text: str) -> CheckedLine:
        """The verdict on the next line."""
        said = statements(text) if len(text) <= MAX_LINE else []
        if len(text) <= MAX_LINE and not re.search(r"[\d=<>↔→]", text):
            return CheckedLine(text, "words")
        status = self._status(said)
        return CheckedLine(
            text, status, r",\quad ".join(filter(None, (echoed(claim, self.truth.world) for claim in said)))
        )

    def _status(self, said: list[Claim]) -> Status:
        kinds = [claim.kind for claim in said]
        # Words in the middle of a formula may have cut it short, and then nothing can be held against it.
        if ("equality", "unread") in pairwise(kinds) and not said[0].of_roots:
            probe = self.truth.copy()
            if any(probe.take(claim) == "false" for claim in said):
                return "unchecked"
        found = [self._statement(claim) for claim in said]
        order: tuple[Status, ...] = ("first", "wrong", "doubtful", "unchecked", "follows", "right", "defined")
        return next((status for status in order if status in found), "unchecked")


@asking()
def checked(setting: Setting, working: str) -> list[CheckedLine]:
    """The verdict on each line that is not empty."""
    texts = [line.strip() for line in working.splitlines() if line.strip()]
    if len(texts) > MAX_LINES:
        raise ZCourseError(f"I passaggi superano il limite di {MAX_LINES} righe.")
    checker, lines = _Checker(setting), []
    for text in texts:
        try:
            with allowance(2 * WORK):
                lines.append(checker.line(text))
        except ZCourseError:
            raise
        except Exception as error:
            lines.append(CheckedLine(text, "unchecked", failure=report(error)))
    return lines


def conclusion(lines: list[CheckedLine]) -> str:
    """One sentence on the whole working."""
    statuses = [line.status for line in lines]
    if "first" in statuses:
        return f"Il primo errore è alla riga {statuses.index('first') + 1}."
    if "right" not in statuses:
        return "Non ho potuto controllare nulla: scrivi un'uguaglianza per riga."
    return "Non trovo errori nelle righe che so controllare." if "unchecked" in statuses else "Non trovo errori."
