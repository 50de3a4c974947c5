"""Answers that are sequences."""

from __future__ import annotations

import re
from dataclasses import dataclass

from zcourse.engine.algebra.sequence import Sequence
from zcourse.notation.reading import formulas_in_n
from zcourse.notation.reading.floating import evaluator
from zcourse.tutor.answers.comparing import by_tolerance
from zcourse.tutor.answers.mistakes import Finding
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.rounding import matches
from zcourse.tutor.answers.spellings import Reading, formula_readings
from zcourse.tutor.answers.terms import compared, order

_FROM_ZERO = re.compile(
    r"[,;]?\s*(?:(?:valid[ao] )?(?:per|con|for|se)\s+)?(?:ogni\s+|∀\s*)?\(?\b[nkt]\s*(?:>=|≥|\\geq?)\s*0\)?[\s.$]*$"
)


@dataclass(eq=False)
class SequencePart(Part[Sequence]):
    """A sequence; with `from_zero`, only n ≥ 0 counts, so the step may be left out."""

    from_zero: bool = False
    how = "una formula in n"

    def readings(self, text: str) -> list[Reading[Sequence]]:
        if self.from_zero:
            text = re.sub(r"\s*(?:\(?\b(?:euro|EUR)\b\)?|€)", "", text)
            text = _FROM_ZERO.sub("", text) if len(re.findall("[<>≥≤]", text)) == 1 else text
        return formula_readings(text, formulas_in_n.sequence, is_sequence=True)

    def _counted(self, x: Sequence) -> Sequence:
        return x.causal_part() if self.from_zero else x

    def _window(self, x: Sequence, key: Sequence) -> range:
        margin = 3 + min(30, order(x) + order(key))
        return range(0 if self.from_zero else min(x.stop, key.stop) - margin, max(x.start, key.start, 0) + margin)

    def equal(self, reading: Reading[Sequence], key: Sequence) -> bool:
        return self._counted(reading.value) == self._counted(key)

    def rounded(self, reading: Reading[Sequence], key: Sequence, loose: bool = False) -> bool:
        window = self._window(reading.value, key)
        return matches(reading.trees, evaluator(reading.trees[0], window), lambda: key.floats(window), loose)

    def diagnosis(self, reading: Reading[Sequence]) -> Finding:
        x, key = self._counted(reading.value), self._counted(self.key)
        return by_tolerance(lambda near: compared(x, key, near), reading.has_decimals)
