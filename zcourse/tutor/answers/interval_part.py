"""Answers that are the range of a parameter."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from zcourse.engine.scalars.inequalities import End, Intervals
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.demands import read_intervals
from zcourse.notation.writing.style import LATEX
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.mistakes import Fault, Finding, Mistake, known, named
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.spellings import Reading, without_remarks
from zcourse.tutor.answers.terms import shown


@dataclass(frozen=True)
class _Typed(Reading):
    is_closed: bool = False
    is_decimal: bool = False


def _is_near(mine: End, key: End, digits: int) -> bool:
    """Whether an end is the right one, to so many significant digits."""
    if mine is None or key is None or not key:
        return mine == key
    return abs(float(mine) - float(key)) < 0.999 * 10.0 ** (math.floor(math.log10(abs(float(key)))) + 1 - digits)


@dataclass(eq=False)
class IntervalPart(Part):
    """Open intervals."""

    how = "una o più disuguaglianze"

    def readings(self, text: str) -> list[Reading]:
        said = re.split(r"\s(?:quindi|cioè|ossia|=>|⇒)\s", without_remarks(text))[-1]
        found, is_closed = read_intervals(re.sub(r"\s*≈\s*[-−]?[\d.,]+", "", said), self.key.letter)
        latex = formula(LATEX, found) + LATEX.remark("con qualche estremo incluso" * is_closed)
        return [_Typed(found, latex, is_closed=is_closed, is_decimal=bool(re.search(r"\d[.,]\d", said)))]

    def rounded(self, reading: Reading, key: Intervals, loose: bool = False) -> bool:
        ends = [[end for span in each.spans for end in span] for each in (reading.value, key)]
        is_alike = getattr(reading, "is_decimal", False) and len(ends[0]) == len(ends[1])
        return is_alike and all(_is_near(mine, right, 2 if loose else 3) for mine, right in zip(*ends, strict=True))

    def objection(self, reading: Reading) -> Mistake | None:
        return known()["closed_range"] if getattr(reading, "is_closed", False) else None

    def diagnosis(self, reading: Reading) -> Finding:
        mine, key = reading.value, self.key
        if not mine.spans or not key.spans or not key.ends:
            return Finding.of("Ricontrolla se le condizioni possono valere insieme, e per quali valori.")
        sides = [
            [(at, end) for span in each.spans for at, end in enumerate(span) if end is not None] for each in (mine, key)
        ]
        right = [end for at, end in sides[0] if any(at == side and _is_near(end, other, 3) for side, other in sides[1])]
        wrong = [end for _, end in sides[0] if end not in right]
        faults = [named("missing_condition")] * (len(sides[0]) < len(sides[1]))
        for end in wrong[:3]:
            is_turned = any(_is_near(end, other, 3) for _, other in sides[1])
            what = "il verso della disuguaglianza in" if is_turned else "l'estremo"
            faults.append(Fault(f"Ricontrolla {what} ${shown(end)}$."))
        ends = joined(f"${shown(end)}$" for end in right)
        praise = f"{plural(len(right), 'È giusto un estremo', 'Sono giusti gli estremi')}: {ends}." * bool(right)
        return Finding(tuple(faults), len(right) / max(map(len, sides)), praise)
