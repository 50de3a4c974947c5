"""What a sheet's author very likely did not mean, although the file is a valid sheet."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.notation.reading.doubts import quietly
from zcourse.tutor.kinds import KINDS
from zcourse.tutor.sheets import variants
from zcourse.tutor.sheets.format import Exercise, Sheet, our_names
from zcourse.tutor.sheets.instances import built
from zcourse.tutor.sheets.pictures import FIELDS, PICTURE
from zcourse.tutor.sheets.schema import EXERCISE, SHEET

_ESCAPES = {"\b": "b", "\t": "t", "\n": "n", "\f": "f", "\r": "r"}
_EATEN = re.compile(r"[\b\f][a-z]*|\r[a-z]+|\t(?:au|heta|imes|o|ext\w*|frac|ilde|an)\b|\n(?:eq|abla|otin)\b")
_EATEN_IN_FORMULA = re.compile(r"\n(?:e|u|ot)\b")
_CODE = ("reference", "cases", "edge_cases")


@dataclass(frozen=True)
class Oversight:
    """A likely mistake in a sheet; `text` gives its place and its mend. A grave one changes a question or a mark."""

    exercise: str
    text: str
    is_grave: bool = True


def _texts(value: Any, field: str = "") -> Iterator[tuple[str, str]]:
    """Yield every text inside a value, with the field of an exercise or of a part that holds it."""
    if isinstance(value, str):
        yield field, value
    elif isinstance(value, list):
        for item in value:
            yield from _texts(item, field)
    elif isinstance(value, Mapping):
        for key, inner in value.items():
            yield from _texts(inner, key if field in ("", "parts") else field)


def _in_texts(fields: Mapping[str, Any]) -> Iterator[tuple[str, str, bool]]:
    for field, text in _texts(fields):
        if field in _CODE or (field == "mistakes" and "def " in text):
            continue
        formulas = " ".join(re.findall(r"(?<!\$)\$[^$]+\$(?!\$)", text))
        if eaten := _EATEN.search(text) or _EATEN_IN_FORMULA.search(formulas):
            command = f"\\{_ESCAPES[eaten[0][0]]}{eaten[0][1:]}"
            yield field, f"tra virgolette {command} perde la barra: metti il testo tra tre apici, '''…'''", True
        elif len(re.findall(r"(?<!\\)\$", text)) % 2:
            yield field, "una formula comincia con $ e non finisce", False


def _in_parameters(exercise: Exercise) -> Iterator[tuple[str, str, bool]]:
    kind, written = KINDS[exercise.kind], " ".join(text for _, text in _texts(exercise.fields))
    for name, options in exercise.fields.get("parameters", {}).items():
        names = options[0] if isinstance(options[0], Mapping) else [name]
        if any(re.search(rf"@{re.escape(used)}(?![A-Za-z0-9])", written) for used in names):
            continue
        if len(name) > 1 and name in (*EXERCISE, *SHEET, *kind.required, *kind.optional):
            yield name, "sta sotto [exercise.parameters], e così diventa un parametro: spostalo sopra quella riga", True
        elif names == [name]:
            yield "parameters", f"«{name}» non è mai usato: nelle formule si scrive @{name}", False


def _in_options(exercise: Exercise) -> Iterator[tuple[str, str, bool]]:
    for item in (exercise, *exercise.items):
        for at, option in enumerate(item.fields.get("options", []), 1):
            if isinstance(option, Mapping) and not isinstance(option.get("correct", False), bool):
                yield "options", f"nell'opzione {at}, correct vuole true oppure false, senza virgolette", True


def _decimal_commas(sheet: Sheet) -> Iterator[Oversight]:
    """Find decimal commas in lists: in `[0,5, 0,25]` TOML sees four integers. Only the spacing tells what was meant."""
    for exercise, block in zip(
        sheet.exercises, re.split(r"(?m)^\s*\[\[\s*exercise\s*\]\]", sheet.source)[1:], strict=False
    ):
        bare = re.sub(r"(?s)'{3}.*?'{3}|\"\"\".*?\"\"\"|\"[^\"\n]*\"|'[^'\n]*'|#[^\n]*", "T", block)
        for name, values in re.findall(r"(\w+)\s*=\s*\[([^\[\]{}]*\d,\d[^\[\]{}]*)\]", bare):
            is_mixed, from_zero = re.search(r",\s+\S", values), re.findall(r"(?<![\d.])0,\d", values)
            if is_mixed or from_zero:
                pair = re.findall(r"-?\d+,\d+", values)[0]
                text = (
                    f"esercizio «{exercise}», parametro «{name}»: {pair} sono due valori. Se è un decimale scrivi "
                    f"{pair.replace(',', '.')}; altrimenti metti uno spazio dopo ogni virgola."
                )
                is_sure = len(from_zero) > 1 or bool(from_zero and (is_mixed or values.count(",") == 1))
                yield Oversight(exercise, text, is_sure)


def _doubts(exercise: Exercise) -> Iterator[Oversight]:
    """The formulas of the default variant that could be meant in another way, such as 30.000."""
    with quietly() as doubts, suppress(ZCourseError):  # A refusal is for `proofread` to tell.
        built(exercise, variants.draw(exercise.fields.get("parameters", {}), exercise.fields.get("require", []), ""))
    return (Oversight(exercise.id, f"esercizio «{exercise.id}»: {message}", False) for message in doubts)


def _missing_pictures(sheet: Sheet) -> Iterator[Oversight]:
    """Find the pictures that students would not see. They change no mark, so they belong to no exercise."""
    for fields in ({"intro": sheet.intro}, *(exercise.fields for exercise in sheet.exercises.values())):
        for field, text in _texts(fields):
            for _, name in PICTURE.findall(text) if field not in _CODE else ():
                why = (
                    "serve un file PNG, JPEG o GIF accanto al foglio"
                    if field in FIELDS
                    else f"può stare in {', '.join(FIELDS)}"
                )
                yield Oversight(
                    "", f"campo «{field}»: non posso mostrare l'immagine «{name}»: {why}.", "://" not in name
                )


def oversights(sheet: Sheet) -> list[Oversight]:
    """Return the likely mistakes of a sheet, and of the course's exercises that it reuses."""
    head = _in_texts({"title": sheet.title, "intro": sheet.intro})
    found = [Oversight("", f"campo «{field}»: {text}.", is_grave) for field, text, is_grave in head]
    for key, exercise in sheet.exercises.items():
        own = [*_in_texts(exercise.fields), *_in_parameters(exercise), *_in_options(exercise)]
        lesson = exercise.link.partition("#")[0]
        if lesson and lesson not in our_names():
            own.append(("link", f"la lezione «{lesson}» non esiste: serve un nome come 09_fratti_semplici", False))
        found += [
            Oversight(key, f"esercizio «{key}», campo «{field}»: {text}.", is_grave) for field, text, is_grave in own
        ]
        found += _doubts(exercise)
    return [*dict.fromkeys([*found, *_decimal_commas(sheet), *_missing_pictures(sheet)])]
