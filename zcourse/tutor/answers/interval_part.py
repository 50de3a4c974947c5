"""Answers that are the range of a parameter."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from zcourse.engine.scalars.inequalities import End, Intervals
from zcourse.engine.scalars.number import Number
from zcourse.notation.italian import plural
from zcourse.notation.reading.demands import read_intervals
from zcourse.notation.writing.style import LATEX
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.comparing import listed
from zcourse.tutor.answers.mistakes import Fault, Finding, Mistake, known, named
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.spellings import Reading, without_remarks


@dataclass(frozen=True)
class _RangeReading(Reading[Intervals]):
    """A range as it was typed: `is_closed` if it includes some end, `is_decimal` if some end may be rounded."""

    is_closed: bool = False
    is_decimal: bool = False


def _is_near(mine: End, key: End, digits: int) -> bool:
    """Whether an end is the right one, to so many significant digits."""
    if mine is None or key is None or not key:
        return mine == key
    return abs(float(mine) - float(key)) < 0.999 * 10.0 ** (math.floor(math.log10(abs(float(key)))) + 1 - digits)


def _finite_ends(intervals: Intervals) -> list[tuple[int, Number]]:
    """Each finite end, after its side: 0 for a lower end, 1 for an upper one."""
    return [(side, end) for span in intervals.spans for side, end in enumerate(span) if end is not None]


@dataclass(eq=False)
class IntervalPart(Part[Intervals]):
    """The values of a parameter, as a union of open intervals."""

    how = "una o più disuguaglianze"

    def readings(self, text: str) -> list[Reading[Intervals]]:
        said = re.split(r"\s(?:quindi|cioè|ossia|=>|⇒)\s", without_remarks(text))[-1]
        found, is_closed = read_intervals(re.sub(r"\s*≈\s*[-−]?[\d.,]+", "", said), self.key.letter)
        latex = formula(LATEX, found) + LATEX.remark("con qualche estremo incluso" if is_closed else "")
        return [_RangeReading(found, latex, is_closed=is_closed, is_decimal=bool(re.search(r"\d[.,]\d", said)))]

    def rounded(self, reading: Reading[Intervals], key: Intervals, loose: bool = False) -> bool:
        ends = [[end for span in given.spans for end in span] for given in (reading.value, key)]
        is_alike = isinstance(reading, _RangeReading) and reading.is_decimal and len(ends[0]) == len(ends[1])
        return is_alike and all(_is_near(mine, right, 2 if loose else 3) for mine, right in zip(*ends, strict=True))

    def objection(self, reading: Reading[Intervals]) -> Mistake | None:
        return known()["closed_range"] if isinstance(reading, _RangeReading) and reading.is_closed else None

    def diagnosis(self, reading: Reading[Intervals]) -> Finding:
        if not reading.value.spans or not self.key.ends:
            return Finding.of("Ricontrolla se le condizioni possono valere insieme, e per quali valori.")
        mine, key = _finite_ends(reading.value), _finite_ends(self.key)
        right = [end for side, end in mine if any(side == at and _is_near(end, wanted, 3) for at, wanted in key)]
        wrong = [end for _, end in mine if end not in right]
        faults: list[Fault] = [named("missing_condition")] if len(mine) < len(key) else []
        for end in wrong[:3]:
            is_turned = any(_is_near(end, wanted, 3) for _, wanted in key)
            what = "il verso della disuguaglianza in" if is_turned else "l'estremo"
            faults.append(Fault(f"Ricontrolla {what} {listed([end])}."))
        praise = f"{plural(len(right), 'È giusto un estremo', 'Sono giusti gli estremi')}: {listed(right)}."
        return Finding(tuple(faults), len(right) / max(len(mine), len(key)), praise if right else "")
