"""Answers that are lists of numbers: samples in order, and roots with their multiplicities."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from zcourse.engine.scalars.number import Number
from zcourse.errors import ZCourseError
from zcourse.notation.italian import plural
from zcourse.notation.reading.constants import constant
from zcourse.notation.writing.style import LATEX, Style
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.comparing import (
    Near,
    by_tolerance,
    is_among,
    listed,
    paired,
    right_samples,
    root_mistakes,
    wrong_samples,
)
from zcourse.tutor.answers.mistakes import Fault, Finding, named
from zcourse.tutor.answers.number_part import is_near
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.spellings import Reading, formula_readings, is_nothing, readable, without_remarks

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
    meanings = ";," if is_tight else ",;"
    choices = [(sign,) * len(commas) for sign in meanings]
    if len(commas) <= _MAX_COMMAS:
        choices = list(itertools.product(meanings, repeat=len(commas)))
    found = []
    for signs in choices:
        characters = list(text)
        for at, sign in zip(commas, signs, strict=True):
            characters[at] = sign
        found.append([item for item in "".join(characters).split(";") if item.strip()])
    return found


@dataclass(eq=False)
class SamplesPart(Part[list[Number]]):
    """Numbers in order, the first being the sample at `first`."""

    first: int = 0
    how = "i numeri in ordine, separati da ;"

    def readings(self, text: str) -> list[Reading[list[Number]]]:
        ways = splittings(self._plain(text))
        # Where semicolons or spaced commas keep the items apart, a comma between digits is a decimal one.
        if re.search(r";|,\s", text):
            ways = ways[:1]
        found = []
        for choices in readable(lambda way: [formula_readings(item, constant) for item in self._items(way)], ways):
            for items in itertools.islice(itertools.product(*choices), _MAX_READINGS):
                latex = r";\quad ".join(item.latex for item in items) or formula(LATEX, "nessuno")
                trees, doubt = tuple(item.trees[0] for item in items), max((item.doubt for item in items), default="")
                found.append(Reading([item.value for item in items], latex, trees, doubt=doubt))
        return found

    def _plain(self, text: str) -> str:
        """The list alone, without the words and signs round it."""
        text = re.sub(
            r"[,;]?\s*\(?(?:per |con )?\b[nk]\s*=[-−\d\s,.…]+\)?$|[,;]\s*(?:\.{3}|…)|(?:\.{3}|…)\s*[,;]|↑", "", text
        )
        text = re.sub(r"(?<=[\d)])\s+(?=[A-Za-z]_?[(\[{]?[-−]?\d+[)\]}]?\s*=)", "; ", text)
        return re.sub(r"(?<=[{;, ])\[([^\[\],;]+)\]", r"\1", without_remarks(text))

    def _items(self, items: list[str]) -> list[str]:
        """The formula of each number, in order. Samples that carry their index may come in any order."""
        labels = [_SAMPLE.match(item) for item in items]
        places = [int(label[1].replace("−", "-")) for label in labels if label]
        if len(places) < len(items) or not items:
            return items
        if sorted(places) != list(range(self.first, self.first + len(places))):
            raise ZCourseError(
                f"I campioni chiesti sono quelli da n = {self.first} a n = {self.first + len(self.key) - 1}."
            )
        return [item.partition("=")[2] for _, item in sorted(zip(places, items, strict=True))]

    def written(self, style: Style, value: list[Number]) -> str:
        return formula(style, list(value) or "nessuno")

    def rounded(self, reading: Reading[list[Number]], key: list[Number], loose: bool = False) -> bool:
        """Compare each number on its own, so that rounding in one never excuses another."""
        rows = zip(reading.trees, reading.value, key, strict=False)
        return len(reading.trees) == len(key) and all(is_near(*row, loose) for row in rows)

    def diagnosis(self, reading: Reading[list[Number]]) -> Finding:
        return by_tolerance(lambda near: self._compared(reading.value, near), reading.has_decimals)

    def _compared(self, mine: list[Number], near: Near) -> Finding:
        rows = list(enumerate(zip(mine, self.key, strict=False), self.first))
        wrong = [n for n, (value, wanted) in rows if not near(complex(value), complex(wanted))]
        miscount = f"Servono {len(self.key)} valori, e ne ho letti {len(mine)}." if len(mine) != len(self.key) else ""
        right = len(rows) - len(wrong)
        components = right / max(len(mine), len(self.key)) if right > 1 else 0
        return Finding.of(wrong_samples(wrong), miscount, components=components, praise=right_samples(right))


@dataclass(eq=False)
class RootsPart(SamplesPart):
    """Numbers in any order, each as often as its multiplicity."""

    grid: tuple[int, int] | None = None
    """If they can be dragged on the plane: how far it reaches, and into how many steps a unit is cut."""
    how = "separati da ; e ripetuti se multipli, oppure: nessuno"

    def _plain(self, text: str) -> str:
        """The list with each multiplicity written as ⟨2⟩, and each "e il coniugato" as ⟨*⟩."""
        if is_nothing(text):
            return ""
        text = _REPEATED.sub(lambda found: f" ⟨{_multiplicity(found)}⟩ ", text)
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
            if "⟨*⟩" in item:
                signed.append(f"conj({value})")
            found += signed * max(counts, default=1)
        return found

    def equal(self, reading: Reading[list[Number]], key: list[Number]) -> bool:
        return Counter(reading.value) == Counter(key)

    def rounded(self, reading: Reading[list[Number]], key: list[Number], loose: bool = False) -> bool:
        left, nearest = list(key), []
        for value in reading.value[: len(key)]:
            nearest.append(min(left, key=lambda root: abs(complex(value) - complex(root))))
            left.remove(nearest[-1])
        return len(reading.value) == len(key) and super().rounded(reading, nearest, loose)

    def _compared(self, mine: list[Number], near: Near) -> Finding:
        right, wrong, missing = paired(mine, self.key, near)
        is_telling, is_pile = any(right) or not any(self.key), len(wrong) - len(missing) > 1
        components = len(right) / max(len(mine), len(self.key), 1) if is_telling and not is_pile else 0
        origin = None
        if 0 in wrong + missing:
            origin = named("origin_count" if 0 in right else "origin_roots")
        wrong, missing = list(filter(None, wrong)), list(filter(None, missing))
        faults = _root_faults(right, wrong, missing, near)
        return Finding.of(origin, *faults, components=components, praise=_praise(right, len(set(right))))


@dataclass(eq=False)
class ValuesPart(RootsPart):
    """Distinct numbers in any order, such as the solutions of an equation."""

    how = "tutti i valori, separati da ; oppure: nessuno"

    def _plain(self, text: str) -> str:
        return super()._plain(re.sub(r"\s+(?:oppure|o)\s+", "; ", text))

    def _compared(self, mine: list[Number], near: Near) -> Finding:
        right, wrong, missing = paired(mine, self.key, near)
        return Finding.of(
            _unwanted(wrong, missing) if wrong else "",
            "Manca almeno un valore." if len(missing) > len(wrong) else "",
            components=len(right) / max(len(mine), len(self.key), 1) if len(wrong) < 2 else 0,
            praise=_praise(right, len(right)),
        )


def _multiplicity(found: re.Match[str]) -> int:
    word = next(filter(None, found.groups())).lower()
    return (_COUNTS | _NUMERALS).get(word) or int(word)


def _some(values: list[Number]) -> str:
    return listed(list(dict.fromkeys(values))[:4])


def _praise(right: list[Number], count: int) -> str:
    return f"{plural(count, 'È giusto', 'Sono giusti')} {_some(right)}." if right else ""


def _unwanted(wrong: list[Number], missing: list[Number]) -> str:
    return f"Ricontrolla {_some(wrong)}." if missing else f"Di troppo: {_some(wrong)}."


def _root_faults(right: list[Number], wrong: list[Number], missing: list[Number], near: Near) -> Iterator[Fault]:
    """What is wrong with the roots other than 0."""
    strangers = [root for root in wrong if root not in right]
    lacks_repeat = any(is_among(root, right, near) for root in missing)
    if wrong and len(wrong) == len(missing) and (cause := _common_cause(wrong, missing, near)):
        yield cause
    elif strangers:
        yield Fault(_unwanted(strangers, missing))
    elif wrong or lacks_repeat:
        yield named("multiplicity")
    if len(missing) > len(wrong) and not lacks_repeat:
        lacks_conjugates = all(is_among(complex(root).conjugate(), right, near) for root in missing)
        yield named("lone_complex") if lacks_conjugates else Fault("Manca almeno una radice.")


def _common_cause(wrong: list[Number], missing: list[Number], near: Near) -> Fault | None:
    """The one slip that would turn all the wrong roots into the missing ones, if there is one."""
    mistakes = root_mistakes(wrong, missing, near)
    if len(wrong) == 2 and not paired([root / 2 for root in wrong], missing, near)[1]:
        mistakes.append("quadratic_half")
    if mistakes:
        return named(mistakes[0], _unwanted(wrong, missing))
    if any(root.is_real for root in missing):
        return None
    wanted = complex(missing[0])
    if all(near(complex(root).real, wanted.real) for root in wrong):
        return Fault("Nella coppia complessa la parte reale è giusta: ricontrolla quella immaginaria.")
    if all(near(abs(complex(root).imag), abs(wanted.imag)) for root in wrong):
        return Fault("Nella coppia complessa la parte immaginaria è giusta: ricontrolla quella reale.")
    return None
