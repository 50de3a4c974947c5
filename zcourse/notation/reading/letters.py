"""Settle what a letter stands for: a variable, a parameter, a step, or a function that nobody has defined."""

from __future__ import annotations

import re
from dataclasses import replace

from zcourse.notation.reading.doubts import doubt
from zcourse.notation.reading.scanner import Token, ambiguity

INDICES = {"n", "k", "N", "K", "t"}
_VARIABLES = {"z", *INDICES}
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def lettered(tokens: list[Token], text: str, equation: bool) -> list[Token]:
    """z0 and k_1 are parameters. So are K, k and t, unless the formula has no other variable or uses them as one."""
    tokens = _numbered(tokens, text)
    present = {token.value for token in tokens if token.type == "NAME"} & _VARIABLES
    has_t = any(token.type == "PARAM" and token.value == "t" for token in tokens)
    gains = {"k", "K", "N"} if "z" in present and not equation else set()
    if "K" in present and (
        present & {"n", "N"} or ((equation or has_t or "k" in present) and not _is_argument(tokens, "K"))
    ):
        gains.add("K")
    if {"k", "n"} <= present and not _is_argument(tokens, "k"):
        gains.add("k")
    roles = dict.fromkeys(gains, "PARAM") | ({} if present - gains else {"t": "NAME"})
    return [
        replace(token, type=roles[token.value]) if token.value in roles and token.type in ("NAME", "PARAM") else token
        for token in tokens
    ]


def _is_argument(tokens: list[Token], letter: str) -> bool:
    """Whether the letter stands in an exponent, a subscript or the argument of a function."""
    inside, before = [False], Token("", "", 0, 0)
    for token in tokens:
        is_applied = before.type in ("POW", "SUB", "FUNC")
        if token.type == "OPEN":
            is_called = before.end == token.start and (before.type == "PARAM" or before.value == "1")
            inside.append(inside[-1] or is_applied or is_called)
        elif token.type == "CLOSE" and len(inside) > 1:
            inside.pop()
        elif token.value == letter and (inside[-1] or is_applied):
            return True
        before = before if token.type == "SIGN" and before.type == "POW" else token
    return False


def _numbered(tokens: list[Token], text: str) -> list[Token]:
    """A variable with digits after it is no longer the variable; n2^n and k1(k) are still products."""
    out: list[Token] = []
    at = 0
    while at < len(tokens):
        token, rest = tokens[at], tokens[at + 1 : at + 5]
        if token.type != "NAME" or token.value not in _VARIABLES or not rest or rest[0].type not in ("SUB", "NUMBER"):
            out.append(token)
            at += 1
            continue
        shape = " ".join(each.type for each in rest)
        width = 4 if shape == "SUB OPEN NUMBER CLOSE" else 2 if shape.startswith("SUB NUMBER") else 0
        if not width and rest[0].type == "NUMBER" and rest[0].start == token.end:
            is_factor = re.match(r"[.,]\d|\s*(?:\^|\*\*|ⁿ|ᵏ)", text[rest[0].end :])
            is_step = rest[0].value == "1" and re.match(r"[(\[]\s*-?[nk]", text[rest[0].end :])
            width = int(token.value == "z" or not (is_factor or is_step))
        digits = next((each.value for each in rest[:width] if each.type == "NUMBER"), "")
        if not digits.isdigit():
            out.append(token)
            at += 1
            continue
        letter, end = token.value, rest[width - 1].end
        could_be_power = letter in "zn" and digits not in ("0", "1")
        if could_be_power and width == 1:
            meanings = f"{letter}^{digits}", f"{letter}_{digits}"
            raise ambiguity(text, token.start, end, *meanings, advice="scrivi ^ per un esponente, _ per un pedice")
        out.append(Token("PARAM", f"{letter}{'_' * could_be_power}{digits}", token.start, end))
        at += 1 + width
    return out


def check_thousands(tokens: list[Token], text: str) -> None:
    """Doubt 30.000, and 1.250 beside a decimal comma, unless a number such as 0.5 shows what a point means here."""
    pointed = [token for token in tokens if token.type == "NUMBER" and "." in text[token.start : token.end]]
    if not (doubtful := [token for token in pointed if _THOUSANDS.fullmatch(token.value)]):
        return
    is_italian, is_list = re.search(r"\d,\d", text), text.lstrip()[:1] in "{["
    if not is_list and len(doubtful) == len(pointed) and (is_italian or all(t.value.endswith("00") for t in doubtful)):
        start, end = doubtful[0].start, doubtful[-1].end
        whole, decimal = (re.sub(r"(?<=\d)\.(\d{3})", spelling, text[start:end]) for spelling in (r"\1", r",\1"))
        doubt(ambiguity(text, start, end, whole, decimal, advice="scrivi le migliaia senza il punto"), decimal)
