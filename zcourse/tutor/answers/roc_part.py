"""Answers that are regions of convergence."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from zcourse.engine.algebra.roc import ROC, extreme
from zcourse.engine.scalars.inequalities import letters_of
from zcourse.engine.scalars.number import LETTERS, Number
from zcourse.errors import ZCourseError
from zcourse.notation.italian import plural
from zcourse.notation.reading.reader import read_region
from zcourse.notation.reading.regions import Region
from zcourse.notation.writing.style import LATEX, Style
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.mistakes import Fault, Finding, Mistake, known, named
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.spellings import Reading, is_nothing, readable, without_remarks

Ring = ROC | Region
"""A key is a `ROC`. An answer is a `Region`, which keeps how each radius was typed."""
_BARE = "La condizione riguarda il modulo: all'esame scrivi $|z|$, non $z$."
_APART = r";|,(?!(?<=\d,)\d)|∪|\\cup|\s(?:oppure|o)\s|(?:^|\s)(?:\(?\d\)|[a-d]\)|\d\.\s|R(?:OC)?_?\d\s*[:=)])"


def _region(text: str) -> Region:
    """Read a region, with or without the words that explain it."""
    said = without_remarks(text)
    spellings = [
        text,
        said,
        re.sub(r"^[^<>|]*?(?:[,:]|quindi|cioè)\s", "", said),
        re.split(r"\s(?:quindi|cioè|ossia|=>|⇒|→)\s", said)[-1],
    ]
    region = next(readable(read_region, dict.fromkeys(spellings)))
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
        [(LATEX.number(edge.typed or edge.radius), r" \le " if edge.closed else " < ") for edge in side]
        for side in (region.floors, region.ceilings)
    )
    if region.fault and region.fault[0] == "united":
        return r" \ \cup\  ".join(
            [*(f"{radius}{sign}|z|" for radius, sign in low), *(f"|z|{sign}{radius}" for radius, sign in high)]
        )
    return "".join(map("".join, low[:1])) + "|z|" + "".join(sign + radius for radius, sign in high[:1])


def _as_roc(region: Ring) -> ROC:
    if isinstance(region, ROC):
        return region
    floors, ceilings = extreme((e.radius for e in region.floors), 1), extreme((e.radius for e in region.ceilings), -1)
    return ROC(floors, ceilings, not (floors or region.without_zero), not (ceilings or region.without_infinity))


def _is_closed(region: Region) -> bool:
    return any(edge.closed for edge in region.floors + region.ceilings)


def _is_whole_plane(roc: ROC) -> bool:
    """Whether a ROC leaves out at most the points 0 and ∞."""
    return not (roc.floors or roc.ceilings)


def _same(region: Ring | None, key: Ring | None, rounded: bool = False, loose: bool = False) -> bool:
    """Whether two regions agree; if `rounded`, a typed decimal may stand for a radius."""
    if region is None or key is None:
        return region is key
    roc, key = _as_roc(region), _as_roc(key)
    if _is_whole_plane(key):
        return roc == key
    # From here on the points 0 and ∞ do not matter, except to an exact comparison: books often omit them.
    if isinstance(region, ROC):
        return roc == key or (roc.floors, roc.ceilings) == (key.floors, key.ceilings)
    if not rounded:
        return roc == key
    edges = {edge.radius: edge for edge in region.floors + region.ceilings}
    return all(
        len(mine) == len(right) and all(edges[a].stands_for(b, loose) for a, b in zip(mine, right, strict=True))
        for mine, right in ((roc.floors, key.floors), (roc.ceilings, key.ceilings))
    )


def _objection(region: Ring | None) -> Mistake | None:
    if not isinstance(region, Region):
        return None
    if region.fault:
        return known()[{"signed": "signed_radius", "empty": "empty_ring", "united": "united_rings"}[region.fault[0]]]
    return known()["closed_ring"] if _is_closed(region) else None


def _radius_mistake(mine: Number, right: Number, zeros: list[Number], poles: list[Number]) -> Mistake | None:
    """The one mistake that explains a wrong radius. `zeros` and `poles` are moduli."""

    def near(radius: Number) -> bool:
        return abs(float(mine) - float(radius)) < 0.005 * float(radius)

    if any(map(near, poles)):
        return known()["other_pole"]
    causes = {
        "radius_squared": near(right * right),
        "reciprocal_radius": near(right.reciprocal()),
        "zero_radius": any(map(near, zeros)),
    }
    found = [key for key, holds in causes.items() if holds]
    return known()[found[0]] if len(found) == 1 else None


def _misses_one_point(mine: ROC, key: ROC) -> bool:
    """Whether, of two whole planes, `mine` is right about just one of 0 and ∞, and not by including both."""
    has_zero_right = mine.contains_zero == key.contains_zero
    has_infinity_right = mine.contains_infinity == key.contains_infinity
    includes_both = mine.contains_zero and mine.contains_infinity
    return _is_whole_plane(mine) and has_zero_right != has_infinity_right and not includes_both


def _shape(roc: ROC) -> tuple[bool, bool]:
    """Whether a ROC has an inner radius, and whether it has an outer one."""
    return bool(roc.floors), bool(roc.ceilings)


@dataclass(eq=False)
class RocPart(Part[Ring | None]):
    """A ROC; None means that it is empty."""

    key: ROC | None
    poles: list[Number] = field(default_factory=list)
    zeros: Callable[[], list[Number]] = list
    """The moduli of the function's poles and zeros."""
    how = "una condizione su |z|"

    def readings(self, text: str) -> list[Reading[Ring | None]]:
        if is_nothing(text) or is_nothing(re.split(r"=|⇒|→|quindi", text)[-1]) or is_nothing(text.partition("(")[0]):
            return [Reading(None, self.written(LATEX, None))]
        region = _region(text)
        if self.key is None and region.fault and region.fault[0] == "empty":
            return [Reading(None, _written(region), remark="Nessun $z$ soddisfa questa condizione: la ROC è vuota.")]
        return [Reading(region, _written(region), remark=_BARE if region.is_bare else "")]

    def written(self, style: Style, value: Ring | None) -> str:
        return formula(style, "vuota" if value is None else value)

    def equal(self, reading: Reading[Ring | None], key: Ring | None) -> bool:
        return _same(reading.value, key)

    def rounded(self, reading: Reading[Ring | None], key: Ring | None, loose: bool = False) -> bool:
        return _same(reading.value, key, True, loose)

    def objection(self, reading: Reading[Ring | None]) -> Mistake | None:
        return _objection(reading.value)

    def diagnosis(self, reading: Reading[Ring | None]) -> Finding:
        region, key = reading.value, self.key
        if not isinstance(region, Region) or key is None:
            return Finding.of(named("existence"))
        mine, mistake = _as_roc(region), _objection(region)
        objection = Fault(mistake=mistake) if mistake else None
        if _is_whole_plane(key):
            return Finding.of(objection, named("finite_roc"), components=0.5 if _misses_one_point(mine, key) else 0)
        wrong, is_ring = _wrong_radii(region, key), all(_shape(key))
        if _shape(mine) != _shape(key):
            is_half = is_ring and not _is_whole_plane(mine) and not wrong
            return Finding.of(objection, named("not_intersected" if is_half else "roc_shape"))
        faults = [
            Fault(
                f"Ricontrolla il raggio {which}." if is_ring else "Ricontrolla il raggio.",
                _radius_mistake(typed, radius, self.zeros(), self.poles),
            )
            for which, typed, radius in wrong
        ]
        components = 1 - len(wrong) / len(key.floors + key.ceilings)
        praise = "La forma della ROC è giusta."
        return Finding.of(objection, *dict.fromkeys(faults), components=components, praise=praise)


def _wrong_radii(region: Region, key: ROC) -> list[tuple[str, Number, Number]]:
    """Each radius of the key that the region has wrong, after its side and what was typed for it.

    With letters, a side may have several radii, as in |z| > max(|a|, |b|).
    """
    sides = {"interno": (region.floors, key.floors), "esterno": (region.ceilings, key.ceilings)}
    return [
        (which, edges[0].radius, radius)
        for which, (edges, radii) in sides.items()
        for radius in radii
        if edges and not any(edge.stands_for(radius, True) for edge in edges[: len(radii)])
    ]


@dataclass(eq=False)
class RocsPart(Part[Sequence[Ring]]):
    """All the possible ROCs, in any order."""

    key: list[ROC]
    zeros: Callable[[], list[Number]] = list
    """The moduli of the function's zeros."""
    how = "le ROC, separate da ;"

    def readings(self, text: str) -> list[Reading[Sequence[Ring]]]:
        said = re.sub(
            r"^[^<>|]*?(?:sono|possibili|ROC)\s*:|\((?:[^()<>|\d]*)\)(?<!\(z\))", " ", text.strip().rstrip(".")
        ).strip()
        if re.fullmatch(r"\{[^{}]*\}|\[.*\]", said):
            said = said[1:-1]

        def split_at(separators: str) -> Reading[Sequence[Ring]]:
            items = [item for item in re.split(separators, said) if re.search(r"[<>≤≥\d]", item)]
            regions = list(map(_region, items or [text]))
            remark = _BARE if any(region.is_bare for region in regions) else ""
            return Reading(regions, r";\quad ".join(map(_written, regions)), remark=remark)

        return list(readable(split_at, (rf"{_APART}|\se\s|(?<=\d)\s+(?=\|z|[\d.,/]+\s*<)", _APART)))

    def equal(self, reading: Reading[Sequence[Ring]], key: Sequence[Ring]) -> bool:
        return len(reading.value) == len(key) == _count_found(reading.value, key, rounded=False)

    def rounded(self, reading: Reading[Sequence[Ring]], key: Sequence[Ring], loose: bool = False) -> bool:
        return len(reading.value) == len(key) == _count_found(reading.value, key, True, loose)

    def objection(self, reading: Reading[Sequence[Ring]]) -> Mistake | None:
        return next(filter(None, map(_objection, reading.value)), None)

    def diagnosis(self, reading: Reading[Sequence[Ring]]) -> Finding:
        mine, key = [region for region in reading.value if isinstance(region, Region)], self.key
        right = _count_found(mine, key, True, loose=True)
        strays = [region for region in mine if not _count_found([region], key, True, loose=True)]
        faults = []
        if objection := self.objection(reading):
            faults.append(Fault(mistake=objection))
        if strays:
            faults.append(self._stray_fault(strays))
        if len(mine) < len(key) or (not strays and right < len(key)):
            faults.append(named("missing_ring"))
        praise = plural(right, "Una ROC è giusta.", f"{right} ROC sono giuste.") if right else ""
        components = right / max(len(mine), len(key)) if len(mine) - len(key) < 2 else 0
        return Finding.of(*faults, components=components, praise=praise)

    def _stray_fault(self, strays: list[Region]) -> Fault:
        """Point to the regions that are no ROC, and name the mistake if one alone explains their radii."""
        radii = [radius for ring in self.key for radius in ring.floors]
        edges = [edge for region in strays for edge in region.floors + region.ceilings]
        wrong = [edge.radius for edge in edges if not any(edge.stands_for(radius, True) for radius in radii)]
        causes = {_radius_mistake(typed, radius, self.zeros(), []) for typed in wrong for radius in radii} - {None}
        which = " e ".join(f"${_written(region)}$" for region in strays[:2])
        return Fault(f"Ricontrolla {which}.", causes.pop() if len(causes) == 1 else None)


def _count_found(regions: Sequence[Ring], key: Sequence[Ring], rounded: bool, loose: bool = False) -> int:
    """How many rings of the key are among `regions`."""
    return sum(any(_same(region, ring, rounded, loose) for region in regions) for ring in key)
