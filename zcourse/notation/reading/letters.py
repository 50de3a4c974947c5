"""Settle whether a letter is a variable or a parameter, and whether a point is a decimal one."""

from __future__ import annotations

import re
from dataclasses import replace

from zcourse.notation.reading.doubts import doubt
from zcourse.notation.reading.scanner import NO_TOKEN, Token, ambiguity

INDICES = {"n", "k", "N", "K", "t"}
VARIABLES = {"z", *INDICES}
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def lettered(tokens: list[Token], text: str, equation: bool) -> list[Token]:
    """The tokens with each letter as a variable or a parameter.

    z0 and k_1 are parameters. So are K, k and t, unless the formula has no other variable or uses them as one.
    """
    tokens = _numbered(tokens, text)
    present = {token.value for token in tokens if token.type == "NAME"} & VARIABLES
    gains = _gains(tokens, present, equation)
    roles = dict.fromkeys(gains, "PARAM")
    if present <= gains:
        roles["t"] = "NAME"
    return [
        replace(token, type=roles[token.value]) if token.value in roles and token.type in ("NAME", "PARAM") else token
        for token in tokens
    ]


def _gains(tokens: list[Token], present: set[str], equation: bool) -> set[str]:
    """Which of k, K and N are constants here, and not the index. `present` are the variables that the tokens name."""
    if "z" in present and not equation:
        return {"k", "K", "N"}
    gains = set()
    if {"k", "n"} <= present and not _is_argument(tokens, "k"):
        gains.add("k")
    if "K" in present:
        may_have_another = equation or any(token.value in ("k", "t") for token in tokens)
        if present & {"n", "N"} or (may_have_another and not _is_argument(tokens, "K")):
            gains.add("K")
    return gains


def _is_argument(tokens: list[Token], letter: str) -> bool:
    """Whether the letter stands in an exponent, a subscript or the argument of a function."""
    inside, before = [False], NO_TOKEN
    for token in tokens:
        is_applied = before.type in ("POW", "SUB", "FUNC")
        if token.type == "OPEN":
            is_called = before.end == token.start and (before.type == "PARAM" or before.value == "1")
            inside.append(inside[-1] or is_applied or is_called)
        elif token.type == "CLOSE" and len(inside) > 1:
            inside.pop()
        elif token.value == letter and (inside[-1] or is_applied):
            return True
        if (before.type, token.type) != ("POW", "SIGN"):
            before = token
    return False


def _numbered(tokens: list[Token], text: str) -> list[Token]:
    """The tokens with each variable that has digits after it, as z0 and n_1 do, turned into one parameter."""
    out: list[Token] = []
    at = 0
    while at < len(tokens):
        token = tokens[at]
        at += 1
        label = _label(token, tokens[at : at + 4], text) if token.type == "NAME" and token.value in VARIABLES else []
        digits = "".join([part.value for part in label if part.type == "NUMBER"])
        if digits.isdigit():
            name, end = token.value + digits, label[-1].end
            if token.value in "zn" and digits not in ("0", "1"):
                name = f"{token.value}_{digits}"
                if len(label) == 1:
                    advice = "scrivi ^ per un esponente, _ per un pedice"
                    raise ambiguity(text, token.start, end, name.replace("_", "^"), name, advice=advice)
            token = Token("PARAM", name, token.start, end)
            at += len(label)
        out.append(token)
    return out


def _label(variable: Token, following: list[Token], text: str) -> list[Token]:
    """Those of the following tokens that number a variable. The digits of n2^n and k1(k) begin another factor."""
    match [token.type for token in following]:
        case ["SUB", "OPEN", "NUMBER", "CLOSE"]:
            return following
        case ["SUB", "NUMBER", *_]:
            return following[:2]
        case ["NUMBER", *_] if following[0].start == variable.end:
            after = text[following[0].end :]
            is_factor = re.match(r"[.,]\d|\s*(?:\^|\*\*|ⁿ|ᵏ)", after)
            is_step = following[0].value == "1" and re.match(r"[(\[]\s*-?[nk]", after)
            if variable.value == "z" or not (is_factor or is_step):
                return following[:1]
    return []


def check_thousands(tokens: list[Token], text: str) -> None:
    """Doubt 30.000, and 1.250 beside a decimal comma, unless a number such as 0.5 shows what a point means here."""
    pointed = [token for token in tokens if token.type == "NUMBER" and "." in text[token.start : token.end]]
    if not (doubtful := [token for token in pointed if _THOUSANDS.fullmatch(token.value)]):
        return
    is_italian, is_list = re.search(r"\d,\d", text), text.lstrip()[:1] in "{["
    is_round = all(token.value.endswith("00") for token in doubtful)
    if not is_list and len(doubtful) == len(pointed) and (is_italian or is_round):
        start, end = doubtful[0].start, doubtful[-1].end
        whole, decimal = (re.sub(r"(?<=\d)\.(\d{3})", spelling, text[start:end]) for spelling in (r"\1", r",\1"))
        doubt(ambiguity(text, start, end, whole, decimal, advice="scrivi le migliaia senza il punto"), decimal)
