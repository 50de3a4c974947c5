"""The pictures of a sheet. Each goes inside its text, so that it travels wherever the sheet does."""

from __future__ import annotations

import base64
import io
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

PICTURE = re.compile(r"(!\[[^\]]*\]\()<?(?!data:image/)([^)<>\"]+?)>?(?: +\"[^\"]*\")?\)")
"""A picture in Markdown that is still named by its file."""
FIELDS = ("intro", "context", "statement", "hints", "solution")
_LARGEST = 60_000
_WIDEST = 1100


def _encoded(path: Path) -> str:
    """Return a picture as a data address, made smaller if it is heavy; "" if the file is none that we can show."""
    from PIL import Image, ImageOps

    try:
        data = path.read_bytes()
        with Image.open(io.BytesIO(data)) as image:
            kind = str(image.format).lower()
            if len(data) > _LARGEST or kind not in ("png", "jpeg", "gif"):
                upright = ImageOps.exif_transpose(image).convert("RGBA")
                upright.thumbnail((_WIDEST, _WIDEST))
                flat = Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright).convert("RGB")
                drawing, photo = io.BytesIO(), io.BytesIO()
                flat.quantize(64).save(drawing, "png")
                flat.save(photo, "jpeg", quality=70)
                kind, data = min(("png", drawing.getvalue()), ("jpeg", photo.getvalue()), key=lambda pair: len(pair[1]))
    except (OSError, ValueError, Image.DecompressionBombError):
        return ""
    return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"


def with_pictures(value: Any, folder: Path, field: str = "") -> Any:
    """Return a sheet's table with the pictures that its `FIELDS` name. One that cannot be read stays a name."""

    def embedded(found: re.Match[str]) -> str:
        address = _encoded(folder / unquote(found[2].strip()))
        return f"{found[1]}{address})" if address else found[0]

    if isinstance(value, dict):
        return {key: with_pictures(inner, folder, key) for key, inner in value.items()}
    if isinstance(value, list):
        return [with_pictures(item, folder, field) for item in value]
    return PICTURE.sub(embedded, value) if isinstance(value, str) and field in FIELDS else value
