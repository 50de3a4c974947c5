"""Answers that are one number."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace

from zcourse.engine.scalars.functions import PI
from zcourse.engine.scalars.number import Number
from zcourse.errors import ZCourseError
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.floating import evaluator
from zcourse.notation.reading.syntax import Node, Rounding
from zcourse.notation.writing.style import LATEX, Style
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.comparing import Near, by_tolerance, right_aspect
from zcourse.tutor.answers.mistakes import Finding, Mistake, named
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.rounding import matches
from zcourse.tutor.answers.spellings import Reading, formula_readings, is_nothing, without_remarks

# Each unit: the words by which a question asks for it, and its spellings with the formula that each stands for.
_UNITS = {
    "campioni": (r"campioni\b|ritardo", {r"campion[ei]|camp\.?|samples?|passi": "{}"}),
    "radianti": (r"radiant|angolo|pulsazione|fase",
                 {r"rad(?:iant[ei])?(?:\s*(?:/|al |per |a )\s*\w+)?": "{}", "gradi": "({})°"}),
    "Hz": (r"\bk?Hz|hertz", {"hz|hertz": "{}", "khz": "1000·({})"}),
    "euro": (r"euro|€|debito|\brata|prestito", {"euro|€": "{}"}),
    "secondi": (r"second[oi]\b", {"s|sec|second[oi]": "{}", "ms": "({})/1000"}),
    "dB": (r"\bdB\b|decibel", {"db": "{}"}),
    "modulo": (r"modulo|guadagno", {"db": "10^(({})/20)"}),
}  # fmt: skip
_HALF_RIGHT = {
    "modulus": ("Il modulo è giusto.", "Ricontrolla la fase."),
    "phase": ("La fase è giusta.", "Ricontrolla il modulo."),
    "real": ("La parte reale è giusta.", "Ricontrolla quella immaginaria."),
    "imaginary": ("La parte immaginaria è giusta.", "Ricontrolla quella reale."),
}
_ENDLESS = re.compile(
    r"(?:.*(?:=|è |vale |tende a |va a )\s*)?"
    r"(?:[-+±]?\s*(?:∞|inf(?:init[oa])?|oo|\\infty))\W*|.*\bdiverge\w*\b.*|oscilla.*",
    re.I,
)
_POLAR = re.compile(
    r"(?:modulo|\|[^|]+\|)\s*[:=]?\s*(.+?)(?:[,;]\s*|\s+e\s+|\s+)(?:fase|angolo|argomento|arg\S*|∠\S*)\s*[:=]?\s*(.+)"
    r"|(?:.*=)?(.+?)\s*(?:∠|\\angle|\bcon fase)\s*(.+)",
    re.I,
)


def unit_asked(statement: str) -> str:
    """The unit that a question wants: the first that its last sentence mentions."""
    words = re.sub(r"\$[^$]*\$", " ", statement)
    asking = [sentence for sentence in re.split(r"(?<=[.?])\s+", words) if "?" in sentence] or [words]
    if said := re.search(rf"\bin ({'|'.join(_UNITS)})\b", asking[-1]):
        return said[1]
    found = {match.start(): unit for unit, (cues, _) in _UNITS.items() if (match := re.search(cues, asking[-1]))}
    return found[min(found)] if found else ""


def is_near(tree: Node, value: Number, wanted: Number, loose: bool) -> bool:
    """Whether one number is another with its decimals cut short."""
    return value == wanted or matches([tree], evaluator(tree, [0]), lambda: [complex(wanted)], loose)


@dataclass(eq=False)
class NumberPart(Part[Number | None]):
    """One number; a key of None means that it does not exist. `tolerance` is relative, and below 1."""

    tolerance: float = 0.0
    name: str = ""
    """The quantity, in LaTeX."""
    unit: str = ""
    how = "un numero"

    @property
    def symbol(self) -> str:
        return self.name

    def readings(self, text: str) -> list[Reading[Number | None]]:
        said = without_remarks(text).strip().rstrip(".")
        if is_nothing(text) or _ENDLESS.fullmatch(said):
            return [Reading(None, self.written(LATEX, None))]
        if polar := _POLAR.fullmatch(said):
            size, angle = (re.split("[=≈]", group)[-1] for group in polar.groups() if group)
            angle = re.sub(r"\s*gradi\b", "°", re.sub(r"\s*rad(?:ianti)?\s*$", "", angle))
            return formula_readings(f"({size})·e^(j·({angle}))", constant)
        bound = re.fullmatch(r"(?:.+[<≤]=?)?\s*[A-Za-z]\s*[<≤]=?([^<>≤≥=]+)", said)
        if bound and re.search(r"\\sup|\\max", self.name):
            remark = "Era chiesto un solo numero: ho preso l'estremo superiore del tuo intervallo."
            return [replace(reading, remark=remark) for reading in formula_readings(bound[1], constant)]
        return formula_readings(self._without_unit(said) or text, constant)

    def _without_unit(self, text: str) -> str:
        """The number in the question's unit; "" if it has none."""
        for unit in sorted(_UNITS, key=lambda unit: unit != self.unit):
            for spelling, meaning in _UNITS[unit][1].items():
                if found := re.fullmatch(
                    rf"(.*[=≈:]|\D*\s)?([^=≈]*?[\d)πi])\s*\[?({spelling})\]?(?: circa)?", text, re.I
                ):
                    if unit != self.unit and (found[3] != "rad" or self.unit):
                        wanted = f"è in {self.unit}" if self.unit not in ("", "modulo") else "è un numero puro"
                        raise ZCourseError(f"L'unità «{found[3]}» non è quella della domanda: la risposta {wanted}.")
                    return (found[1] or "") + meaning.format(found[2])
        return ""

    def written(self, style: Style, value: Number | None) -> str:
        return formula(style, "non esiste" if value is None else value)

    def rounded(self, reading: Reading[Number | None], key: Number | None, loose: bool = False) -> bool:
        if key is None or reading.value is None:
            return False
        tolerance = max(self.tolerance, 0.015) if loose and reading.has_decimals else self.tolerance
        if tolerance and abs(complex(reading.value - key)) <= tolerance * abs(complex(key)):
            return True
        (tree,), whole = reading.trees, abs(reading.value.integer or 0)
        if whole >= (10 if loose else 100) and key.integer is None:
            if loose:
                return abs(complex(reading.value - key)) < 1
            tree = replace(tree, kind="number", args=(), value=reading.value, rounding=Rounding(1))
        return is_near(tree, reading.value, key, loose)

    def cause_of(self, causes: list[Mistake]) -> Mistake:
        """A mistake that offers every cause and asserts none: a bare number does not show how it came about."""
        names = dict.fromkeys(f"*{cause.name}.* {cause.advice}" for cause in causes)
        if len(names) == 1:
            return causes[0]
        advice = f"Dal solo numero non posso distinguerle. {' Oppure: '.join(names)}"
        return Mistake("Più cause possibili", advice, credit=min(cause.credit or 0 for cause in causes))

    def diagnosis(self, reading: Reading[Number | None]) -> Finding:
        mine, key = reading.value, self.key
        if key is None:
            return Finding.of("Ricontrolla se il valore esiste: non è un numero.")
        if mine is None:
            return Finding.of("Ricontrolla se il valore esiste: è finito.")
        return by_tolerance(lambda near: _compared(complex(mine), complex(key), near), reading.has_decimals)


@dataclass(eq=False)
class AnglePart(NumberPart):
    """An angle, up to whole turns."""

    def _nearest(self, reading: Reading[Number | None], key: Number | None) -> Number | None:
        """The key, moved by whole turns to where the answer is."""
        if key is None or reading.value is None:
            return key
        return key + PI * (2 * round(max(-1e6, min(1e6, float(reading.value - key) / math.tau))))

    def equal(self, reading: Reading[Number | None], key: Number | None) -> bool:
        return super().equal(reading, self._nearest(reading, key))

    def rounded(self, reading: Reading[Number | None], key: Number | None, loose: bool = False) -> bool:
        return super().rounded(reading, self._nearest(reading, key), loose)


def _compared(a: complex, b: complex, near: Near) -> Finding:
    if not a or not b or near(a, b):
        return Finding()
    if b.imag:
        if not a.imag and near(a, abs(b)):
            return Finding.of(named("only_modulus"))
        if near(a, b.conjugate()):
            return Finding.of("La parte reale è giusta: ricontrolla il segno di quella immaginaria.", components=0.5)
        if aspect := right_aspect(a, b, near):
            praise, fault = _HALF_RIGHT[aspect]
            return Finding.of(fault, components=0.5, praise=praise)
    if near(a, -b):
        return Finding.of(named("overall_sign"))
    if near(a, math.degrees(b.real)):
        return Finding.of(named("degrees"))
    if any(near(a, b * 10**k) for k in (-3, -2, -1, 1, 2, 3)):
        return Finding.of("Le cifre sono giuste: ricontrolla l'ordine di grandezza.")
    if a.imag and not b.imag:
        return Finding.of("Il risultato deve essere un numero reale.")
    return Finding()
