"""Answers that are choices: yes or no, and the letters of some options."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from zcourse.errors import ZCourseError
from zcourse.notation.writing.style import LATEX, Style
from zcourse.notation.writing.writer import formula
from zcourse.tutor.answers.mistakes import Finding, named
from zcourse.tutor.answers.part import Part
from zcourse.tutor.answers.spellings import HEDGE, Reading, without_remarks

_VERDICTS = {
    **dict.fromkeys(("sì", "si", "sí", "s", "vero", "vera", "v", "true", "yes", "y", "certo", "1"), True),
    **dict.fromkeys(("no", "n", "falso", "falsa", "f", "false", "0"), False),
}
# How else a class is named, and what names its opposite.
_WORDS = {
    "stabile": (
        r"(?:bibo[ -]|asintoticamente )?stabile(?: bibo)?",
        r"instabile|(?:marginalmente|semplicemente) stabile",
    ),
    "causale": ("causale", r"anti-?causale|bilater[oa]"),
    "fir": ("fir", "iir"),
    "passa-tutto": (r"passa[ -]?tutto|all[ -]?pass", ""),
    "a fase minima": (r"(?:a )?(?:fase minima|minima fase)", r"(?:a )?fase (?:massima|mista|non minima)"),
    "fir a fase lineare": (r"(?:fir )?(?:a )?fase lineare", r"(?:a )?fase non lineare"),
    "limitato reale (br)": (r"br|limitato reale", ""),
}
_FILLERS = re.compile(
    r"\b(?:la|le|l|opzion[ei]|rispost[ae]|letter[ae]|affermazion[ei]|ver[aeoi]|giust[ae]|corrett[ae]|esatt[ae]|sono|è|solo"
    r"|soltanto|sia|che|anche|ed|and|scelgo|scelta|direi)\b"
)


@dataclass(eq=False)
class YesNoPart(Part[bool]):
    """Sì or no; saying that the system is or is not `word`, such as "stabile", counts too."""

    word: str = ""
    how = "sì oppure no"

    def readings(self, text: str) -> list[Reading[bool]]:
        said = re.sub(r"e'(?=\s)", "è", text.strip().lower())
        first = re.match(r"(\w+)['’]?(?:\W+|$)", said)
        verdict = _VERDICTS.get(first[1]) if first else None
        rest = said[first.end() :] if first and verdict is not None else said
        clause = re.split(r"[,;:.(!]| perch| poich| in quanto", rest)[0].strip()
        claims = {claim for claim in (verdict, self._claim(clause)) if claim is not None}
        if len(claims) != 1 or re.match(r"(?:e|o|oppure|forse)(?: forse)? (?:no|s[iì])\b|se\b|forse|[.,]?\d", rest):
            raise ZCourseError("Rispondi «sì» oppure «no».")
        return [Reading(value, formula(LATEX, value)) for value in claims]

    def _claim(self, clause: str) -> bool | None:
        """Whether a clause says that the system is `word`, or that it is not; None if it says neither."""
        own, opposite = _WORDS.get(self.word, (re.escape(self.word) or "(?!)", ""))
        found = re.fullmatch(
            rf"(?:(?:il sistema|il filtro|h\(z\)) )?(non )?(?:(?:è|e|ha|risulta) )?(?:un )?(?:(?:filtro|sistema) )?"
            rf"(?:({own})|{opposite or '(?!)'})|(non )?lo è",
            clause,
        )
        if not found or (found[1] and not found[2]):
            return None
        return not found[3] if clause.endswith("lo è") else bool(found[2]) != bool(found[1])


@dataclass(eq=False)
class ChoicePart(Part[frozenset[str]]):
    """A set of letters. `reasons` says why each wrong option is wrong."""

    letters: str = ""
    reasons: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, str] = field(default_factory=dict)
    """The Markdown of each letter's option."""
    multiple: bool = False
    how = "la lettera, o le lettere separate da virgole"

    @property
    def rule(self) -> str:
        """How many options to pick, in Markdown."""
        return "Indica **tutte** le opzioni giuste." if self.multiple else "Una sola opzione è giusta."

    def readings(self, text: str) -> list[Reading[frozenset[str]]]:
        said = without_remarks(text).lower()
        if everything := re.fullmatch(r"\s*tutte(?: \w+ quattro)?(?: (?:tranne|eccetto|meno) (.*))?\W*", said):
            excepted = self.read(everything[1]).value if everything[1] else ()
            picked = frozenset(self.letters).difference(excepted)
        else:
            picked = frozenset(self._picked(said))
        if not picked:
            raise ZCourseError(f"Rispondi con le lettere delle opzioni: {', '.join(self.letters)}.")
        return [Reading(picked, self.written(LATEX, picked))]

    def _picked(self, said: str) -> str:
        """The letters that a text chooses, without those that it calls false; "" if it leaves any doubt."""
        picked, is_denied = "", False
        for clause in re.split(r"(?<=\S)\s+e\s+(?=\S)|[,;./+&]", said):
            words = re.findall(r"[^\W_]+", _FILLERS.sub(" ", clause))
            denial = re.search(r"\b(?:fals[aeo]|sbagliat[ae]|errat[ae])\b|^\s*non (?:la )?\w\W*$|\w\W+no\W*$", clause)
            # After "false:" every letter is denied, until "vere" or "giuste".
            is_denied = bool(denial and ":" in clause) or (is_denied and not re.search(r"ver[ae]|giust", clause))
            run = next((at for at, word in enumerate(words) if not self._are_letters(word)), len(words))
            if denial or is_denied:
                continue
            if HEDGE.search(clause) or set(words[run:]) & set(self.letters) - {"a", "e"}:
                return ""
            is_sentence = 0 < run < len(words) and not re.search(rf"\b{words[run - 1]}\s*[):]", clause)
            if is_sentence and words[run - 1] in "ae":  # These two letters are also words.
                return ""
            picked += "".join(words[:run])
        return picked

    def _are_letters(self, word: str) -> bool:
        return set(word) <= set(self.letters) and len(set(word)) == len(word)

    def written(self, style: Style, value: frozenset[str]) -> str:
        return formula(style, ", ".join(sorted(value)))

    def diagnosis(self, reading: Reading[frozenset[str]]) -> Finding:
        extra, missing = sorted(reading.value - self.key), self.key - reading.value
        faults = [named("false_option", f"**{letter})** {self.reasons[letter]}") for letter in extra[:1]]
        if missing and self.multiple:
            faults.append(named("missing_option"))
        if len(reading.value) == len(self.letters):  # Ticking everything earns nothing.
            return Finding.of(*faults)
        net = len(reading.value & self.key) - len(extra)
        return Finding.of(*faults, components=max(0, net) / len(self.key))


@dataclass(eq=False)
class MatchPart(ChoicePart):
    """The letter of one picture."""

    how = "la lettera del grafico"

    @property
    def rule(self) -> str:
        return ""

    def readings(self, text: str) -> list[Reading[frozenset[str]]]:
        return super().readings(re.sub(r"(?i)\b(?:il )?grafico\b", "", text))
