"""The fields that a sheet may have, and what to say when one is wrong."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterator, Mapping
from typing import Any

from zcourse.errors import ZCourseError

TIERS = ("base", "intermedio", "esame")
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,59}")
_NUMBER = (int, float)
SHEET: dict[str, Any] = {
    "format": int,
    "id": str,
    "title": str,
    "lesson": str,
    "intro": str,
    "feedback": bool,
    "minutes": int,
    "partial_credit": bool,
    "exercise": list,
}
EXERCISE: dict[str, Any] = {
    "id": str, "kind": str, "tier": str, "points": _NUMBER, "title": str, "context": str, "statement": str, "link": str,
    "hints": list, "solution": str, "parameters": dict, "require": list, "mistakes": list,
    "method": str, "letter": str, "symbol": str, "partial_credit": bool, "assume": str,
}  # fmt: skip
_SPECIAL: dict[str, Any] = {
    "unilateral": bool, "multiple": bool, "ask": (str, list),
    "operations": list, "options": list, "specification": list, "wording": list, "cases": list, "edge_cases": list,
    "parts": list, "maps": list,
}  # fmt: skip
_OF_A_MISTAKE = {"answer", "name", "advice", "part", "credit"}
_TYPE_NAMES = {
    str: "un testo tra virgolette",
    int: "un numero",
    bool: "true oppure false",
    list: "un elenco tra parentesi quadre",
    dict: "una tabella",
}


def own_types(names: tuple[str, ...]) -> dict[str, Any]:
    """The types of a kind's own fields: a formula or a number, unless it is one of the special ones."""
    return {name: _SPECIAL.get(name, (str, *_NUMBER)) for name in names}


def check_types(table: Mapping[str, Any], types: Mapping[str, Any], required: tuple[str, ...], where: str) -> None:
    """Refuse a field that is unknown, missing or of another type."""
    for key, value in table.items():
        if key not in types:
            similar = difflib.get_close_matches(key, types, 1, 0.7) or [
                name for name in types if name.lower() == key.lower()
            ]
            advice = f"forse intendevi «{similar[0]}»" if similar else f"quelli ammessi sono {', '.join(types)}"
            raise ZCourseError(f"{where}campo «{key}»: non esiste; {advice}.")
        wanted = types[key] if isinstance(types[key], tuple) else (types[key],)
        if type(value) not in wanted:
            raise ZCourseError(f"{where}campo «{key}»: deve essere {_TYPE_NAMES[wanted[0]]}.")
    for key in required:
        if table.get(key, "") in ("", []):
            raise ZCourseError(f"{where}campo «{key}»: manca.")
    if not _ID.fullmatch(table.get("id", "a")):
        raise ZCourseError(f"{where}campo «id»: può contenere solo lettere senza accento, cifre, trattini e punti.")


def _is_mistake(entry: object) -> bool:
    """Return whether an entry of `mistakes` has the right fields, each of the right type."""
    if not isinstance(entry, dict) or not {"answer", "name"} <= entry.keys() <= _OF_A_MISTAKE:
        return False
    credit = entry.get("credit", 0)
    texts = [value for key, value in entry.items() if key != "credit"]
    return type(credit) in _NUMBER and 0 <= credit < 1 and all(isinstance(text, str) for text in texts)


def _faults(fields: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if fields.get("tier", "base") not in TIERS:
        yield "tier", f"i livelli sono {', '.join(TIERS)}"
    if not re.fullmatch("[A-Z]", fields.get("letter", "X")):
        yield "letter", "deve essere una lettera maiuscola"
    if not 0 < fields["points"] <= 1000:
        yield "points", "deve essere un numero positivo, al più 1000; una domanda si annulla in correzioni.csv"
    if not all(isinstance(options, list) and options for options in fields.get("parameters", {}).values()):
        yield "parameters", 'ogni parametro vuole un elenco di valori, per esempio a = [2, 3, "1/2"]'
    if not all(map(_is_mistake, fields.get("mistakes", []))):
        optional = "advice, part e credit (un numero da 0 a meno di 1)"
        yield "mistakes", f"ogni errore vuole i testi answer e name e, se vuoi, {optional}"
    for key in ("hints", "require", "operations", "specification", "cases", "edge_cases", "maps"):
        if not all(isinstance(line, str) for line in fields.get(key, [])):
            yield key, "deve essere un elenco di testi"


def check_values(fields: Mapping[str, Any], where: str) -> None:
    """Refuse an exercise's field that is of the right type and still makes no sense."""
    for key, fault in _faults(fields):
        raise ZCourseError(f"{where}campo «{key}»: {fault}.")


def syntax_error(text: str, reason: str) -> str:
    """Say at which line a file is not TOML, and the likely cause. `reason` is the parser's message."""
    place, lines = re.search(r"line (\d+)", reason), text.split("\n")
    number = int(place[1]) if place else len(lines)
    line = lines[number - 1]
    ids = re.findall(r"(?m)^\[\[exercise\]\][^\[]*?^(?:id|use)\s*=\s*[\"'](.*?)[\"']", "\n".join(lines[:number]))
    exercise = f" (esercizio «{ids[-1]}»)" if ids else ""
    advice = ""
    if "overwrite" in reason or "twice" in reason:
        advice = " Lo stesso campo compare due volte: forse manca la riga [[exercise]] che apre un esercizio."
    elif "\xa0" in line:
        advice = " Contiene uno spazio unificatore, di quelli che mette Word: riscrivi gli spazi della riga."
    elif re.search("[“”‘]|= *’", line):
        advice = " Usa le virgolette dritte, non quelle curve."
    elif re.search(r"(?<!')'[^'\n]*[^\W\d_]'[^\W\d_]", re.sub(r'"[^"]*"', "", line)):
        advice = " Un apostrofo chiude il testo tra apici: mettilo tra tre apici, '''…'''."
    elif "\\" in line:
        advice = " Un testo con il LaTeX va tra tre apici ('''…'''), non tra virgolette."
    elif re.search(r"[=\[ ]\s*-?\d+,\d", line):
        advice = " Fuori dalle virgolette i decimali vogliono il punto."
    return f"la riga {number}{exercise} non è TOML valido.{advice}\n    {line.strip()[:120]}"
