"""Cut a line of a student's working into what it states."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from zcourse.notation.reading.cases import HAS_CASES
from zcourse.tutor.answers.spellings import NESTING, is_word, links

AT = "↦"
"""Stands for the = of `|_{z=1}` and the arrow of a limit, which join no two sides."""
NAME = r"(?:(?<![A-Z\\])[FGHSVWXY]|(?<![A-Za-z\\])[fghsvwxy])(?:_?\{\w{1,8}\}|_\w{1,8}|\d|[a-ik-mo-ty][a-z]{0,6})?"
_TIDYING = [
    (r"\$|\\left(?![a-z])|\\right(?![a-z])|\\[,;: ]|\\q?quad|&|\\\\|^\s*(?:\d+[.)]|[•*-](?= [a-z]{4}))\s", " "),
    (r"\\(?:mathcal|mathrm|text)\{([^{}]*)\}", r"\1"), (r"𝒵", "Z"), (r"\\infty|\binf(?:inito)?\b", "∞"),
    (r"\\to\b|\\rightarrow|\\(?:long)?leftrightarrow|<?-+>|<=>|[↔⟷⟶]", "→"), (r"\\Rightarrow|\\implies|=>|[⇒⟹]", ";"),
    (r"≈|\\approx|~|\bcirca\b", "="), (r"=\s*=", "="), (r"(?<=[A-Z])(?:\^?\{?\+\}?|⁺)(?=\s*[({\[]\s*z\s*\)|\{)", ""),
    (r"\\?lim_?\s*[{(]?\s*(?:per )?z\s*→\s*([^\s})]+)\s*[})]?", rf"lim{AT}\1{AT}"),
    (r"(?:\|_?|(?<=\])_)\s*[{(]\s*z\s*=([^{}()]*)[})]|\|_?\s*z\s*=", lambda m: f"{AT}{m[1] or ''}"),
    (r"(?<=\))\s+(?:(?:valutat|calcolat)[oa] )?(?:in|per|con) z\s*=(?=[^=,;:]*=)", AT),
    (r"\b(?:per )?z\s*→\s*\S+", ";"),
    (r"\bd\s?([A-Z]\w?(?:\(z\))?)\s*/\s*dz\b|\b([A-Z]\d?)['′](\(z\))?", lambda m: f"∂{m[1] or m[2] + (m[3] or '')}"),
    (r"\\frac\{d\s?([A-Z]\w?(?:\(z\))?)\}\{dz\}", r"∂\1"),
    (r"\\frac\{d\}\{dz\}|\bd/dz\b", "∂"),
    (r"\b([xyhfgvw])_\{?([nk](?:[-+]\d)?)\}?(?![a-z])", r"\1(\2)"),
]  # fmt: skip
_FROM_ZERO = re.compile(
    r"[,;]?\s*(?:(?:per|con|se)\s+)?\(?\b[nk]\s*(?:>=|≥|\\geq?)\s*0\)?[\s.]*$|^\s*per [nk]\s*(?:>=|≥)\s*0\s*[:,]"
)
_SMALL_WORDS = r"per|con|se|in|di|del|da|la|il|le|lo|gli|ed|è|ho|ha|si|so|un|eq|cioè"
_ROOTS = re.compile(r"\b(?:pol[oi]|radici|caratteristica)\b", re.I)
_SUM = re.compile(r"somma(?:toria)? (?:da|per) [a-z]\s*=.*? di|(?:\\?sum|[Σ∑])_?[{(]?[a-z]\s*=")


@dataclass(frozen=True)
class Claim:
    """One thing that a line states: an equality, a transform pair, a ROC, some roots, or something left unread."""

    kind: Literal["equality", "pair", "region", "roots", "unread"]
    sides: tuple[str, ...]
    from_zero: bool = False
    """Whether it is stated for n ≥ 0 alone."""
    of_roots: bool = False
    """Whether its line speaks of poles or, for a region, names the ROC."""


def _is_prose(word: re.Match[str]) -> bool:
    before, after = word.string[: word.start()], word.string[word.end() :]
    if before.endswith(("\\", "_", "_{")) or word[0] == "lim":
        return False
    if re.fullmatch(NAME, word[0]) and re.match(r"\s*[(\[]\s*[nkz]\b|\s*=|_", after):
        return False
    if re.fullmatch(r"[a-z]?[XYH](?:[a-z]|lib|for|zi|zs)?|[xyh](?:[a-z]|lib|for|zi|zs)", word[0]) and word[0] not in (
        "ho",
        "ha",
    ):
        return False
    if word[0] in ("e", "a"):
        return before[-1:] == " " and after[:1] == " " and word[0] == "e" and not after.lstrip().startswith("^")
    return bool(re.fullmatch(_SMALL_WORDS, word[0], re.I)) or (len(word[0]) > 2 and is_word(word[0]))


def _clauses(line: str) -> list[str]:
    """The stretches of mathematics between punctuation and words; a word leaves a ¦ at the ends that it touches."""
    kept: list[str] = []

    def keep(match: re.Match[str]) -> str:
        kept.append(match[0])
        return f"⟦{len(kept) - 1}⟧"

    line = re.sub(
        r"\s\([^()=]*\)(?!\s*[\^*/])",
        lambda m: "" if re.search(r"[a-zà-ù]{2,} [a-zà-ù]{2,} |[a-z]{6}", m[0]) else m[0],
        line,
    )
    line = re.sub(
        r"[^\W\d_]+['’]?",
        lambda word: "¦;¦" if _is_prose(word) or word[0][-1] in "'’" else word[0],
        _SUM.sub(keep, line),
    )
    depth, pieces = 0, [""]
    for at, character in enumerate(line):
        depth += NESTING.get(character, 0)
        is_decimal = character == "," and line[at - 1 : at].isdigit() and line[at + 1 : at + 2].isdigit()
        if character in ",;:" and depth <= 0 and not is_decimal:
            pieces.append("")
        else:
            pieces[-1] += character
    restored = (
        re.sub(r"⟦(\d+)⟧", lambda m: kept[int(m[1])].replace("=", "≔") if int(m[1]) < len(kept) else m[0], piece)
        for piece in pieces
    )
    return [piece for piece in restored if piece.strip(" ¦.")]


def statements(line: str) -> list[Claim]:
    """What a line says, in order. An equality whose first side is empty goes on from the one before."""
    for pattern, replacement in _TIDYING:
        line = re.sub(pattern, replacement, line)  # type: ignore[call-overload]
    of_roots, of_roc = bool(_ROOTS.search(line)), bool(re.search(r"\b(?:roc|rdc)\b", line, re.I))
    from_zero = bool(_FROM_ZERO.search(line)) and len(re.findall("[<>≥≤]", line)) == 1
    line = _FROM_ZERO.sub("", line) if from_zero else line
    if HAS_CASES.search(_SUM.sub("", line)) and (cased := re.fullmatch(rf"\s*({NAME}\s*[(\[][nk][)\]])\s*=(.*)", line)):
        return [Claim("equality", (cased[1], cased[2]))]
    if re.fullmatch(r"\s*\w(?:[(\[]n[)\]])?\s*=\s*\{.*\}\s*", line):
        return [Claim("equality", tuple(line.split("=", 1)))]
    found: list[Claim] = []
    clauses = [
        part
        for clause in _clauses(line)
        for part in (clause.split("→") if clause.count("=") > 1 and _both_state(clause) else [clause])
    ]
    for clause in clauses:
        text = clause.replace("¦", "").strip(" .")
        sides = tuple(side.replace("≔", "=").strip() for side in links(text))
        if re.search(r"\|z\|", text) and re.search("[<>≤≥]", text):
            found.append(Claim("region", (text,), of_roots=of_roc))
        elif "→" in text:
            left, _, right = text.partition("→")
            found.append(Claim("pair", (links(left)[-1], *links(right)), from_zero))
        elif len(sides) > 1:
            found.append(Claim("equality", sides, from_zero, of_roots))
        elif of_roots and re.search(r"\b(?:poli|radici)\b", line, re.I) and not re.search("modul|causal|molt", line):
            found.append(Claim("roots", sides))
        else:
            found.append(Claim("unread", sides))
    return found


def _both_state(clause: str) -> bool:
    return all("=" in side for side in clause.split("→"))
