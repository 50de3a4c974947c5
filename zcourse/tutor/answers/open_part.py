"""Answers in words, such as a proof. Only the instructor can mark them."""

from __future__ import annotations

from dataclasses import dataclass

from zcourse.notation.writing.style import Style
from zcourse.tutor.answers.part import Mark, Part
from zcourse.tutor.answers.spellings import Reading

MAX_TEXT = 10_000
TEACHERS = "La valuta il docente."


@dataclass(eq=False)
class OpenPart(Part[str]):
    """Any text, with its formulas between dollars. It has no key, and no answer to it is ever right or wrong here."""

    how = "un testo, con le formule tra $ e $"

    def readings(self, text: str) -> list[Reading[str]]:
        return [Reading(text, "")]

    def written(self, style: Style, value: str) -> str:
        return value

    def accepts(self, text: str) -> bool:
        return False

    def mark(self, text: str, judged: bool = True) -> Mark:
        if len(text) > MAX_TEXT:
            return Mark("unreadable", cause=f"La risposta supera il limite di {MAX_TEXT} caratteri.")
        if not text.strip():
            return Mark("blank")
        return Mark("pending", note=TEACHERS) if judged else Mark("read")
