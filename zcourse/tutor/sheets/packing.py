"""A sheet as a short text that a notebook can carry. It is an encoding, not a secret."""

from __future__ import annotations

import base64
import json
import zlib
from collections.abc import Mapping
from contextlib import suppress
from difflib import get_close_matches
from typing import Any

from zcourse.errors import ZCourseError
from zcourse.tutor.sheets.format import Sheet, from_table

_BLANKED = {"value": "0", "example": "1", "shown": "1", "reference": "#"}
_MAX_UNPACKED = 20_000_000
_ALIKE = 0.6


def _without_keys(fields: dict[str, Any]) -> dict[str, Any]:
    """An exercise that can still state its question and read an answer, but holds nothing that judges one."""
    kept = {
        key: _BLANKED.get(key, value) for key, value in fields.items() if key not in ("hints", "solution", "mistakes")
    }
    if "parts" in kept:
        kept["parts"] = [_without_keys(part) for part in kept["parts"]]
    if "options" in kept:
        kept["multiple"] = (
            fields.get("multiple") or sum(option.get("correct") is True for option in fields["options"]) > 1
        )
        kept["options"] = [{"text": option["text"], "correct": at == 0} for at, option in enumerate(fields["options"])]
    return kept


def pack(sheet: Sheet) -> str:
    """Encode a sheet; if it gives no feedback, without its hints, solutions and stated keys."""
    table = sheet.as_table()
    if not sheet.feedback:
        table["exercise"] = [_without_keys(fields) for fields in table["exercise"]]
    return base64.b64encode(zlib.compress(json.dumps(table, default=str).encode(), 9)).decode()


def _table(text: str) -> Any:
    try:
        return json.loads(zlib.decompressobj().decompress(base64.b64decode(text), _MAX_UNPACKED))
    except (ValueError, zlib.error, RecursionError):
        raise ZCourseError(
            "La cella con i dati del foglio è stata modificata: ricopiala dal notebook originale."
        ) from None


def unpack(text: str, name: str) -> Sheet:
    """Decode the sheet that `pack` wrote."""
    return from_table(_table(text), name)


def _lettered_as(own: Mapping[str, Any], seen: Mapping[str, Any], with_texts: bool) -> dict[str, Any]:
    fields = dict(own)
    if len(own.get("parts", ())) == len(seen.get("parts", ())) > 0:
        fields["parts"] = [_lettered_as(*pair, with_texts) for pair in zip(own["parts"], seen["parts"], strict=True)]
    if len(own.get("options", ())) == len(seen.get("options", ())) > 0:
        texts = [str(option["text"]) for option in seen["options"]]
        # A text that is now nearer to another old option has been moved or replaced, not mended.
        nearest = [get_close_matches(option["text"], texts, 1, _ALIKE) for option in own["options"]]
        seed = str(seen.get("order", texts[0]))
        if nearest == [[text] for text in texts]:
            if seed != own.get("order", own["options"][0]["text"]):
                fields["order"] = seed
            if with_texts:
                fields["options"] = [
                    {**option, "text": text} for option, text in zip(own["options"], texts, strict=True)
                ]
    return fields


def lettered_as(sheet: Sheet, packed: str, with_texts: bool = False) -> Sheet:
    """A sheet whose options keep the letters that they had in an earlier copy, although their wording was mended.

    The order of the letters is drawn from the first option's text. Nothing else is taken from the copy, which may be
    a student's; `with_texts` also takes the old wording, and so gives the old revision if nothing else has changed.
    """
    with suppress(ZCourseError, LookupError, TypeError, AttributeError):
        table, seen = sheet.as_table(), {fields["id"]: fields for fields in _table(packed)["exercise"]}
        exercises = [_lettered_as(fields, seen.get(fields["id"], {}), with_texts) for fields in table["exercise"]]
        if exercises != table["exercise"]:
            return from_table(table | {"exercise": exercises}, sheet.id, sheet.source, sheet.path)
    return sheet
