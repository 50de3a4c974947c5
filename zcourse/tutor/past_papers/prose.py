"""Tell the words round a pasted formula from the formula."""

from __future__ import annotations

import re

from zcourse.errors import ZCourseError
from zcourse.notation.reading.scanner import scan

_WORD = r"[^\W\d_]+(?:['’][^\W\d_]*)?"
_SHORT = {"di", "da", "è", "sia", "la", "il", "le", "lo", "un", "is", "by", "of", "be", "as", "to", "in", "the", "let"}
_OF_FORMULAS = re.compile(
    r"(?i)(?:altr(?:ove|imenti)|otherwise|else|(?:dis)?pari|even|odd|ripetut.|periodic.|multiplo|positiv.|negativ."
    r"|per|se|for|if|quando|when|ogni|null.|zero|campioni|periodo|freccia|origine|maggiore|minore|partire|poi|casi)"
)
_LABELS = {
    "impuls": "h(n)",
    "trasferimento|transfer|funzione di sistema|system function": "H(z)",
    "uscita|output": "y(n)",
    "ingresso|input": "x(n)",
}


def _is_prose(word: str) -> bool:
    """Whether a word can be no part of a formula."""
    try:
        list(scan(word))
    except ZCourseError:
        return not _OF_FORMULAS.fullmatch(word)
    return False


def is_sentence(text: str) -> bool:
    """Whether a text opens with words, and equates nothing."""
    words = re.findall(_WORD, re.match(rf"(?:\(?\w[.)]\s*)?(?:{_WORD}[\s:,.?]*)*", text)[0])  # type: ignore[index]
    return any(map(_is_prose, words)) and not _OF_FORMULAS.fullmatch(words[0]) and not re.search("[=<>≤≥]", text)


def opening(text: str) -> tuple[str, str]:
    """Split a text into opening words and a formula. A nameless formula is named by words such as "ingresso:"."""
    words = list(re.finditer(rf"{_WORD}(?:\s*:\s*|[\s,]+)", text))
    run = [word for at, word in enumerate(words) if word.start() == (words[at - 1].end() if at else 0)]
    run = [word for at, word in enumerate(run) if word is words[at]]
    spelled = [word[0].strip(" :,\t") for word in run]
    while spelled and not (_is_prose(spelled[-1]) or spelled[-1].lower() in _SHORT or ":" in run[len(spelled) - 1][0]):
        spelled.pop()
    if not any(map(_is_prose, spelled)) or _OF_FORMULAS.fullmatch(spelled[0]):
        return "", text
    cut = run[len(spelled) - 1].end()
    head, rest = text[:cut].strip(), text[cut:]
    name = next((name for stem, name in _LABELS.items() if re.search(stem, head, re.I)), "")
    return head, f"{name} = {rest}" if name and head.endswith(":") and "=" not in rest else rest


def ending(text: str) -> tuple[str, str]:
    """Split a text into a formula and the words after it."""
    found = re.search(r"(?<=[\w)\]}])(?:\s+(?:è|[^\W\d_]{2,}))+[.:?]?$", text)
    words = re.findall(_WORD, found[0]) if found else []
    if not found or not any(map(_is_prose, words)) or any(map(_OF_FORMULAS.fullmatch, words)):
        return text, ""
    return text[: found.start()], found[0].strip()


def stated_class(words: str) -> str | None:
    """The word that chooses a ROC, in words that assert it; "" if they have none, and None if they deny or ask it."""
    found = re.search(r"(?i)\b(?:anti-?)?causale?\b|\bstabile\b|\bstable\b", words)
    is_open = re.search(r"(?i)\b(?:non|not|se|if|whether|quali?|which|dire|affinché)\b|\?", words)
    if not found:
        return ""
    return None if is_open else found[0].replace("-", "")
