"""Answers that are lists of numbers: samples in order, and roots with their multiplicities."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from zcourse.engine.scalars.number import Number
from zcourse.errors import ZCourseError
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.constants import constant
from zcourse.notation.writing.style import LATEX, Style
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.factors import paired
from zcourse.tutor.answers.mistakes import Fault, Finding, named
from zcourse.tutor.answers.number_part import is_near
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.spellings import Reading, formula_readings, is_nothing, without_remarks
from zcourse.tutor.answers.terms import Near, by_tolerance, indices, shown

_COUNTS = {"semplic": 1, "singol": 1, "dopp": 2, "tripl": 3, "quadrupl": 4, "quintupl": 5}
_NUMERALS = {"un": 1, "uno": 1, "due": 2, "tre": 3, "quattro": 4, "cinque": 5}
_COUNT = rf"(\d{{1,2}}|{'|'.join(_NUMERALS)})\b"
_REPEATED = re.compile(
    rf"\(?\s*(?:(?:un |uno )?(?:pol[oi] |zer[oi] )?({'|'.join(_COUNTS)})[ieoa]{{1,2}}\b"
    rf"|(?:(?:con|di) )?(?:\b(?:molt\w*\.?|mult\w*\.?|ordine|m)\s*[:=]?|(?<=[\s(])(?:[x×]|\\times))\s*{_COUNT}"
    rf"|(?:contat[oi] |ripetut[oi] )?{_COUNT} volte|^\s*{_COUNT} (?:pol[oi]|zer[oi])\b)\s*\)?",
    re.I,
)
_ROOT_WORDS = re.compile(
    r"\b(?:i|gli|il|lo|un|uno|solo|unico|pol[oi]|zeri|zero(?=\s*(?:in|:|=|è))|sono|è|in|real[ei]|compless[oi]|coniugati|coppia|di)\b"
    r"(?<![\d/)*±+-]i)(?<![±+-] i)(?!\s*$)"
    r"|\b(?:real[ei]|compless[oi]|coniugati)\b|:",
    re.I,
)
_LABEL = re.compile(r"\b[A-Za-z](?:_?\{?\d(?:,\d)*\}?|[₀-₉,]+)?\s*=")
_SAMPLE = re.compile(r"\s*[A-Za-z]_?\s*[(\[{]?\s*([-−]?\d+)\s*[)\]}]?\s*=")
_MAX_COMMAS, _MAX_READINGS = 5, 40


def splittings(text: str) -> list[list[str]]:
    """The items of a list; several ways, the plainest first, if a comma between digits may or may not be decimal."""
    text = re.sub(
        r"^\s*[A-Za-z]+(?:\([nk]\))?\s*[:=]\s*(?=[{\[(].*[,;\s])|\\?\$|\\(?=[{}])", "", text.strip().rstrip(".;")
    )
    if re.fullmatch(r"\{.*\}|\[[^\[\]]*\]|\([^()]*[,;][^()]*\)", text) and "}" not in re.sub(
        r"\{[^{}]*\}", "", text[1:-1]
    ):
        text = text[1:-1].strip()
    if re.fullmatch(r"[-−+]?[\d.,/ij]*[\dij](?:\s+[-−+]?[\d.,/ij]*[\dij])+", text):
        text = re.sub(r"\s+(?![-−+][\d.,/]*[ij][\d.,/]*(?:\s|$))|(?<=[ij])\s+", ";", text)
    text = re.sub(r"(?<![\d{]),|,(?![\d}])|\s+ed?\s+(?!\^)|\\q?quad", ";", text)
    commas = [match.start() for match in re.finditer(r"(?<=\d),(?=\d)", text)]
    is_tight = re.search(r"\d,\d+,\d|[./]\d+,\d|,\d+[./]\d", text)
    choices = itertools.product(";," if is_tight else ",;", repeat=len(commas)) if len(commas) <= _MAX_COMMAS else [
        sign * len(commas) for sign in (";," if is_tight else ",;")
    ]  # fmt: skip
    found = []
    for signs in choices:
        characters = list(text)
        for at, sign in zip(commas, signs, strict=True):
            characters[at] = sign
        found.append([item for item in "".join(characters).split(";") if item.strip()])
    return found


@dataclass(eq=False)
class SamplesPart(Part):
    """Numbers in order, the first being the sample at `first`."""

    first: int = 0
    how = "i numeri in ordine, separati da ;"

    def readings(self, text: str) -> list[Reading]:
        found: list[Reading] = []
        refusals = []
        # Where semicolons or spaced commas keep the items apart, a comma between digits is a decimal one.
        ways = splittings(self._plain(text))
        for items in ways[:1] if re.search(r";|,\s", text) else ways:
            try:
                choices = [formula_readings(item, constant) for item in self._items(items)]
            except ZCourseError as refusal:
                refusals.append(refusal)
                continue
            for chosen in itertools.islice(itertools.product(*choices), _MAX_READINGS):
                latex = r";\quad ".join(each.latex for each in chosen) or formula(LATEX, "nessuno")
                trees, doubt = tuple(each.trees[0] for each in chosen), max((each.doubt for each in chosen), default="")
                found.append(Reading([each.value for each in chosen], latex, trees, doubt=doubt))
        if not found:
            raise refusals[0]
        return found

    def _plain(self, text: str) -> str:
        text = re.sub(
            r"[,;]?\s*\(?(?:per |con )?\b[nk]\s*=[-−\d\s,.…]+\)?$|[,;]\s*(?:\.{3}|…)|(?:\.{3}|…)\s*[,;]|↑", "", text
        )
        text = re.sub(r"(?<=[\d)])\s+(?=[A-Za-z]_?[(\[{]?[-−]?\d+[)\]}]?\s*=)", "; ", text)
        return re.sub(r"(?<=[{;, ])\[([^\[\],;]+)\]", r"\1", without_remarks(text))

    def _items(self, items: list[str]) -> list[str]:
        """Samples that carry their index may come in any order."""
        labels = [_SAMPLE.match(item) for item in items]
        places = [int(label[1].replace("−", "-")) for label in labels if label]
        if len(places) < len(items) or not items:
            return items
        if sorted(places) != list(range(self.first, self.first + len(places))):
            raise ZCourseError(
                f"I campioni chiesti sono quelli da n = {self.first} a n = {self.first + len(self.key) - 1}."
            )
        return [item.partition("=")[2] for _, item in sorted(zip(places, items, strict=True))]

    def written(self, style: Style, value: Any) -> str:
        return formula(style, list(value) or "nessuno")

    def rounded(self, reading: Reading, key: Any, loose: bool = False) -> bool:
        """Each number on its own, so that rounding in one never excuses another."""
        rows = zip(reading.trees, reading.value, key, strict=False)
        return len(reading.trees) == len(key) and all(is_near(*row, loose) for row in rows)

    def diagnosis(self, reading: Reading) -> Finding:
        return by_tolerance(lambda near: self._compared(reading.value, near), reading.has_decimals)

    def _compared(self, mine: list[Number], near: Near) -> Finding:
        rows = list(enumerate(zip(mine, self.key, strict=False), self.first))
        wrong = [n for n, (value, wanted) in rows if not near(complex(value), complex(wanted))]
        faults = [f"Ricontrolla {plural(len(wrong), 'il campione', 'i campioni')} in {indices(wrong)}."] * bool(wrong)
        faults += [f"Servono {len(self.key)} valori, e ne ho letti {len(mine)}."] * (len(mine) != len(self.key))
        right = len(rows) - len(wrong)
        praise = f"{plural(right, 'Un valore è giusto', f'{right} valori sono giusti')}." * bool(right)
        return Finding.of(*faults, components=right / max(len(mine), len(self.key)) * (right > 1), praise=praise)


@dataclass(eq=False)
class RootsPart(SamplesPart):
    """Numbers in any order, each as often as its multiplicity."""

    grid: tuple[int, int] | None = None
    """If they can be dragged on the plane: how far it reaches, and into how many steps a unit is cut."""
    how = "separati da ; e ripetuti se multipli, oppure: nessuno"

    def _plain(self, text: str) -> str:
        if is_nothing(text):
            return ""
        text = _REPEATED.sub(lambda found: f" ⟨{_count(found)}⟩ ", text)
        text = re.sub(r"[,;]\s*(⟨\d+⟩)\s*(?=$|[,;])", r" \1", without_remarks(text))
        text = re.sub(r"\b(?:nell|all|l)['’]\s*origine|\borigine\b", " 0 ", text, flags=re.I)
        text = re.sub(
            r"(?:\s+e|,|\+)?\s*\(?(?:il )?(?:suo )?(?:complesso )?(?:coniugato|c\.\s?c\.?)\)?", " ⟨*⟩", text, flags=re.I
        )
        return re.sub(
            r"\+/?-|\\pm|∓",
            "±",
            _LABEL.sub(lambda m: "" if not re.search(r"[\d)]\s+$", text[: m.start()]) else ";", text),
        )

    def _items(self, items: list[str]) -> list[str]:
        found: list[str] = []
        for item in items:
            counts = [int(count) for count in re.findall(r"⟨(\d+)⟩", item)]
            value = re.sub(r"^\s*zero\s*$", "0", _ROOT_WORDS.sub(" ", re.sub("⟨.*?⟩", "", item))).strip()
            if re.search(r"∞|\binf(?:inito)?\b|\\infty", value):
                continue
            pieces = value.split("±")[:4]
            signed = [
                "".join(itertools.chain(*zip(pieces, (*signs, ""), strict=True)))
                for signs in itertools.product("+-", repeat=len(pieces) - 1)
            ]
            found += [*signed, *[f"conj({value})"] * ("⟨*⟩" in item)] * max(counts, default=1)
        return found

    def equal(self, reading: Reading, key: Any) -> bool:
        return Counter(reading.value) == Counter(key)

    def rounded(self, reading: Reading, key: Any, loose: bool = False) -> bool:
        left, nearest = list(key), []
        for value in reading.value[: len(key)]:
            nearest.append(min(left, key=lambda root: abs(complex(value) - complex(root))))
            left.remove(nearest[-1])
        return len(reading.value) == len(key) and super().rounded(reading, nearest, loose)

    def _compared(self, mine: list[Number], near: Near) -> Finding:
        right, wrong, left = paired(mine, self.key, near)
        known, extra = {*right}, [root for root in wrong if root not in right]
        is_telling = any(right) or not any(self.key)
        components = len(right) / max(len(mine), len(self.key), 1) * (len(wrong) - len(left) < 2 and is_telling)
        praise = f"{plural(len(known), 'È giusto', 'Sono giusti')} {_listed(right)}." * bool(right)
        faults: list[Fault] = []
        if any(not root for root in (*wrong, *left)):
            faults.append(named("origin_roots" if not any(not root for root in right) else "origin_count"))
            wrong, left, extra = ([root for root in roots if root] for roots in (wrong, left, extra))
        if wrong and len(wrong) == len(left) and (cause := _common_cause(wrong, left, near)):
            faults.append(cause)
        elif extra:
            faults.append(Fault(f"Ricontrolla {_listed(extra)}." if left else f"Di troppo: {_listed(extra)}."))
        elif wrong or any(near(complex(a), complex(b)) for a in known for b in left):
            faults.append(named("multiplicity"))
        if len(left) > len(wrong) and not any(near(complex(a), complex(b)) for a in known for b in left):
            is_half = all(any(near(complex(a).conjugate(), complex(b)) for a in known) for b in left)
            faults.append(named("lone_complex") if is_half else Fault("Manca almeno una radice."))
        return Finding(tuple(faults), components, praise)


@dataclass(eq=False)
class ValuesPart(RootsPart):
    """Distinct numbers in any order, such as the solutions of an equation."""

    how = "tutti i valori, separati da ; oppure: nessuno"

    def _plain(self, text: str) -> str:
        return super()._plain(re.sub(r"\s+(?:oppure|o)\s+", "; ", text))

    def _compared(self, mine: list[Number], near: Near) -> Finding:
        right, wrong, left = paired(mine, self.key, near)
        faults = [f"Ricontrolla {_listed(wrong)}." if left else f"Di troppo: {_listed(wrong)}."] * bool(wrong)
        faults += ["Manca almeno un valore."] * (len(left) > len(wrong))
        praise = f"{plural(len(right), 'È giusto', 'Sono giusti')} {_listed(right)}." * bool(right)
        share = len(right) / max(len(mine), len(self.key), 1) * (len(wrong) < 2)
        return Finding.of(*faults, components=share, praise=praise)


def _count(found: re.Match[str]) -> int:
    word = next(filter(None, found.groups())).lower()
    return (_COUNTS | _NUMERALS).get(word) or int(word)


def _listed(roots: list[Number]) -> str:
    return joined(f"${shown(root)}$" for root in list(dict.fromkeys(roots))[:4])


def _common_cause(wrong: list[Number], left: list[Number], near: Near) -> Fault | None:
    """One change that turns all the wrong roots into the missing ones."""
    changes = {"pole_sign": Number.__neg__, "reciprocal_pole": Number.reciprocal}
    if len(wrong) == 2:
        changes["quadratic_half"] = lambda root: root / 2
    for key, change in changes.items():
        with suppress(ZCourseError):
            if not paired([change(root) for root in wrong], left, near)[1]:
                return named(key, f"Ricontrolla {_listed(wrong)}.")
    views: dict[tuple[str, str], Callable[[complex], float]] = {
        ("reale", "immaginaria"): lambda c: c.real,
        ("immaginaria", "reale"): lambda c: abs(c.imag),
    }
    for (right, other), view in views.items():
        if not any(root.is_real for root in left) and all(
            near(view(complex(a)), view(complex(left[0]))) for a in wrong
        ):
            return Fault(f"Nella coppia complessa la parte {right} è giusta: ricontrolla quella {other}.")
    return None
