"""Answers that are regions of convergence."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from zcourse.engine.algebra.roc import ROC, extreme
from zcourse.engine.scalars.inequalities import letters_of
from zcourse.engine.scalars.number import LETTERS, Number
from zcourse.errors import ZCourseError
from zcourse.notation.italian import plural
from zcourse.notation.reading.reader import read_region
from zcourse.notation.reading.regions import Edge, Region
from zcourse.notation.writing.style import LATEX, Style
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.mistakes import Fault, Finding, Mistake, known, named
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.spellings import Reading, is_nothing, without_remarks

_BARE = "La condizione riguarda il modulo: all'esame scrivi $|z|$, non $z$."
_APART = r";|,(?!(?<=\d,)\d)|∪|\\cup|\s(?:oppure|o)\s|(?:^|\s)(?:\(?\d\)|[a-d]\)|\d\.\s|R(?:OC)?_?\d\s*[:=)])"


def _region(text: str) -> Region:
    """A region, with or without the words that explain it."""
    said = without_remarks(text)
    refusals = []
    for spelling in dict.fromkeys(
        [
            text,
            said,
            re.sub(r"^[^<>|]*?(?:[,:]|quindi|cioè)\s", "", said),
            re.split(r"\s(?:quindi|cioè|ossia|=>|⇒|→)\s", said)[-1],
        ]
    ):
        try:
            region = read_region(spelling)
            break
        except ZCourseError as refusal:
            refusals.append(refusal)
    else:
        raise refusals[0]
    if region.word or region.through is not None:
        raise ZCourseError("Scrivi la ROC come una condizione su |z|, per esempio |z| > 1/2 oppure 1/2 < |z| < 2.")
    if set(letters_of(edge.radius for edge in region.floors + region.ceilings)) - LETTERS.get():
        raise ZCourseError("Nella ROC compare una lettera: usa i numeri del testo.")
    return region


def _written(region: Region) -> str:
    """A region as it was typed, even if it is no ROC."""
    if not (region.fault or _is_closed(region)):
        return formula(LATEX, _as_roc(region))
    low, high = (
        [(LATEX.number(e.typed or e.radius), r" \le " if e.closed else " < ") for e in side]
        for side in (region.floors, region.ceilings)
    )
    if region.fault and region.fault[0] == "united":
        return r" \ \cup\  ".join(
            [*(f"{radius}{sign}|z|" for radius, sign in low), *(f"|z|{sign}{radius}" for radius, sign in high)]
        )
    return "".join(map("".join, low[:1])) + "|z|" + "".join(sign + radius for radius, sign in high[:1])


def _as_roc(region: Region) -> ROC:
    floors, ceilings = extreme((e.radius for e in region.floors), 1), extreme((e.radius for e in region.ceilings), -1)
    return ROC(floors, ceilings, not (floors or region.without_zero), not (ceilings or region.without_infinity))


def _is_closed(region: Region) -> bool:
    return any(edge.closed for edge in region.floors + region.ceilings)


def _same(region: Region | ROC | None, key: ROC | None, rounded: bool, loose: bool = False) -> bool:
    """Whether the radii agree. The points 0 and ∞ matter only where there are no radii: books often omit them."""
    if region is None or key is None:
        return region is key
    roc = region if isinstance(region, ROC) else _as_roc(region)
    if not rounded or not (key.floors or key.ceilings) or isinstance(region, ROC):
        return roc == key or (
            not isinstance(region, Region)
            and bool(key.floors or key.ceilings)
            and (roc.floors, roc.ceilings) == (key.floors, key.ceilings)
        )
    edges: dict[Any, Edge] = {edge.radius: edge for edge in region.floors + region.ceilings}
    return all(
        len(mine) == len(right) and all(edges[a].stands_for(b, loose) for a, b in zip(mine, right, strict=True))
        for mine, right in ((roc.floors, key.floors), (roc.ceilings, key.ceilings))
    )


def _objection(region: Region) -> Mistake | None:
    if region.fault:
        return known()[{"signed": "signed_radius", "empty": "empty_ring", "united": "united_rings"}[region.fault[0]]]
    return known()["closed_ring"] if _is_closed(region) else None


def _edge_fault(mine: Number, right: Number, which: str, zeros: list[Number], poles: list[Number]) -> Fault:
    def near(radius: Number) -> bool:
        return abs(float(mine) - float(radius)) < 0.005 * float(radius)

    where = f"Ricontrolla il raggio {which}.".replace(" .", ".")
    if any(map(near, poles)):
        return named("other_pole", where)
    causes = {
        "radius_squared": near(right * right),
        "reciprocal_radius": near(right.reciprocal()),
        "zero_radius": any(map(near, zeros)),
    }
    found = [key for key, holds in causes.items() if holds]
    return named(found[0], where) if len(found) == 1 else Fault(where)


@dataclass(eq=False)
class RocPart(Part):
    """A ROC; a key of None means that it is empty."""

    poles: list[Number] = field(default_factory=list)
    zeros: Callable[[], list[Number]] = list
    """The moduli of the function's poles and zeros."""
    how = "una condizione su |z|"

    def readings(self, text: str) -> list[Reading]:
        if is_nothing(text) or is_nothing(re.split(r"=|⇒|→|quindi", text)[-1]) or is_nothing(text.partition("(")[0]):
            return [Reading(None, self.written(LATEX, None))]
        region = _region(text)
        if self.key is None and region.fault and region.fault[0] == "empty":
            return [Reading(None, _written(region), remark="Nessun $z$ soddisfa questa condizione: la ROC è vuota.")]
        return [Reading(region, _written(region), remark=_BARE * region.is_bare)]

    def written(self, style: Style, value: Any) -> str:
        return formula(style, "vuota" if value is None else value)

    def equal(self, reading: Reading, key: Any) -> bool:
        return _same(reading.value, _as_roc(key) if isinstance(key, Region) else key, rounded=False)

    def rounded(self, reading: Reading, key: Any, loose: bool = False) -> bool:
        return _same(reading.value, _as_roc(key) if isinstance(key, Region) else key, True, loose)

    def objection(self, reading: Reading) -> Mistake | None:
        return _objection(reading.value) if reading.value else None

    def diagnosis(self, reading: Reading) -> Finding:
        if reading.value is None or self.key is None:
            return Finding.of(named("existence"))
        mine, key = _as_roc(reading.value), self.key
        faults = [Fault(mistake=mistake) for mistake in filter(None, [_objection(reading.value)])]
        if not (key.floors or key.ceilings):
            gaps = (mine.contains_zero != key.contains_zero) + (mine.contains_infinity != key.contains_infinity)
            is_close = (
                gaps == 1 and not (mine.floors or mine.ceilings) and not (mine.contains_zero and mine.contains_infinity)
            )
            return Finding.of(*faults, named("finite_roc"), components=0.5 * is_close)
        shapes = [(bool(each.floors), bool(each.ceilings)) for each in (mine, key)]
        edges = (
            zip(reading.value.floors[:1] or [None], key.floors or [None], strict=True),
            zip(reading.value.ceilings[:1] or [None], key.ceilings or [None], strict=True),
        )
        pairs = [
            (which, a, b) for which, side in zip(("interno", "esterno"), edges, strict=True) for a, b in side if a and b
        ]
        wrong = [(which, a, b) for which, a, b in pairs if not a.stands_for(b, True)]
        if shapes[0] != shapes[1]:
            is_half = all(shapes[1]) and pairs and not wrong
            return Finding.of(*faults, named("not_intersected" if is_half else "roc_shape"))
        is_ring = all(shapes[1])
        faults += [_edge_fault(a.radius, b, which * is_ring, self.zeros(), self.poles) for which, a, b in wrong]
        return Finding.of(*faults, components=1 - len(wrong) / len(pairs), praise="La forma della ROC è giusta.")


@dataclass(eq=False)
class RocsPart(Part):
    """All the possible ROCs, in any order."""

    zeros: Callable[[], list[Number]] = list
    """The moduli of the function's zeros."""
    how = "le ROC, separate da ;"

    def readings(self, text: str) -> list[Reading]:
        said = re.sub(
            r"^[^<>|]*?(?:sono|possibili|ROC)\s*:|\((?:[^()<>|\d]*)\)(?<!\(z\))", " ", text.strip().rstrip(".")
        )
        said = said[1:-1] if re.fullmatch(r"\{[^{}]*\}|\[.*\]", said := said.strip()) else said
        found, refusals = [], []
        for apart in (rf"{_APART}|\se\s|(?<=\d)\s+(?=\|z|[\d.,/]+\s*<)", _APART):
            try:
                regions = [_region(item) for item in re.split(apart, said) if re.search(r"[<>≤≥\d]", item)] or [
                    _region(text)
                ]
            except ZCourseError as refusal:
                refusals.append(refusal)
                continue
            remark = _BARE * any(region.is_bare for region in regions)
            found.append(Reading(regions, r";\quad ".join(map(_written, regions)), remark=remark))
        if not found:
            raise refusals[0]
        return found

    def _matched(self, reading: Reading, key: Any, rounded: bool, loose: bool = False) -> int:
        rings = [_as_roc(each) if isinstance(each, Region) else each for each in key]
        return sum(any(_same(region, ring, rounded, loose) for region in reading.value) for ring in rings)

    def equal(self, reading: Reading, key: Any) -> bool:
        return len(reading.value) == len(key) == self._matched(reading, key, rounded=False)

    def rounded(self, reading: Reading, key: Any, loose: bool = False) -> bool:
        return len(reading.value) == len(key) == self._matched(reading, key, True, loose)

    def objection(self, reading: Reading) -> Mistake | None:
        return next(filter(None, map(_objection, reading.value)), None)

    def diagnosis(self, reading: Reading) -> Finding:
        right = self._matched(reading, self.key, True, loose=True)
        strays = [each for each in reading.value if not any(_same(each, ring, True, True) for ring in self.key)]
        faults = [Fault(mistake=mistake) for mistake in filter(None, [self.objection(reading)])]
        if strays:
            listed = " e ".join(f"${_written(each)}$" for each in strays[:2])
            radii = [radius for ring in self.key for radius in ring.floors]
            edges = [
                e
                for each in strays
                for e in each.floors + each.ceilings
                if not any(e.stands_for(r, True) for r in radii)
            ]
            causes = {_edge_fault(e.radius, r, "", self.zeros(), []).mistake for e in edges for r in radii} - {None}
            faults.append(Fault(f"Ricontrolla {listed}.", causes.pop() if len(causes) == 1 else None))
        if len(reading.value) < len(self.key) or (not strays and right < len(self.key)):
            faults.append(named("missing_ring"))
        praise = f"{plural(right, 'Una ROC è giusta', f'{right} ROC sono giuste')}." * bool(right)
        components = right / max(len(reading.value), len(self.key)) * (len(reading.value) - len(self.key) < 2)
        return Finding.of(*faults, components=components, praise=praise)
