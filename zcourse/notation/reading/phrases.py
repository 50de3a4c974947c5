"""Turn what is written in words or in a shorthand into a formula of the grammar."""

from __future__ import annotations

import re
import unicodedata

from zcourse.engine.scalars.limits import MAX_LENGTH
from zcourse.errors import ZCourseError
from zcourse.notation.reading.cases import by_cases
from zcourse.notation.reading.doubts import ASKING, doubt
from zcourse.notation.reading.scanner import NotationError
from zcourse.notation.reading.sums import summed
from zcourse.notation.reading.syntax import LABEL

_REPEATED = re.compile(
    r"\s*\\?[{(\[]([^{}]+?)(?:\s*[,;]\s*(?:\.{3}|…|\\l?dots)\s*\\?[})\]]"
    r"|\\?[})\]],?\s*(ripetut[oa]|periodic[oa])(?:,? (?:ogni|(?:con|di) periodo) (\d{1,2})(?: campioni)?)?)\s*"
)
_SPELLINGS = [
    (re.compile(pattern, re.I), replacement)
    for pattern, replacement in [
        (r"\bpi[ -]greco\b", "π"),
        (r"\bradice(?: quadrata)? di\b", "√"),
        (r"(?<![\d.,])([1-9]\d{0,2})\.(\d{3})(?:\.(\d{3})\b|(?=,\d{1,2}\b(?![.,]\d))(?![^{\[]*[}\]]))", r"\1\2\3"),
        (r"(?<=\d) x (?=\d)", " · "),
        (r"(\b[nkt]|\([^()]*\))\s*(?:\\?b?mod\b|%)\s*(\d+)", r"mod(\1; \2)"),
    ]
]


def repeated_block(text: str) -> tuple[str, int] | None:
    """The block and the period of {1; 2; 3} ripetuto, or of {1; 2; 1; 2; …} with the block seen twice."""
    found = _REPEATED.fullmatch(LABEL.sub("", text, count=1))
    if not found:
        return None
    items = [item.strip() for item in re.split(";" if ";" in found[1] else ",", found[1])]
    period = int(found[3] or len(items))
    if not found[2]:
        period = next((k for k in range(1, len(items) // 2 + 1) if items[k:] == items[:-k]), 0)
        if not period:
            raise ZCourseError(
                "Dai puntini non capisco come prosegue: scrivi la formula, o due volte il blocco ripetuto."
            )
    return f"{{{'; '.join(items if found[2] else items[:period])}}}", period


def _repeated(text: str) -> str:
    """A repeated block as its convolution with a train of impulses."""
    return "{} ∗ (δ(mod(n; {})) u(n))".format(*found) if (found := repeated_block(text)) else text


def tidied(text: str) -> str:
    """`text` with plain letters for a word processor's, = for a sign of definition, and y(n - 1) for y (n - 1)."""
    text = re.sub("[ℎ\U0001d400-\U0001d7ff]", lambda found: unicodedata.normalize("NFKC", found[0]), text)
    text = re.sub(r":=|[≜≝≔]|\\triangleq|\\coloneqq", "=", text)
    signals = "xy" + "".join(re.findall(r"(?<![^\W\d])([a-mo-y]) *[(\[] *[nkt] *[)\]]", text))
    return re.sub(rf"(?<![^\W\d])([{signals}]) +(?=[(\[] *[nkt] *[-−–+)\]])", r"\1", text)


def spelled_out(text: str, equation: bool = False) -> str:
    """`text` with its words, sums and cases rewritten for the grammar. One that has none comes back unchanged."""
    if len(text) > MAX_LENGTH:
        return text
    text = tidied(text)
    for pattern, replacement in _SPELLINGS:
        if pattern.search(text):  # Faster than a substitution that finds nothing.
            text = pattern.sub(replacement, text)
    digit = re.search(r"(?<![\w.])0\.[^\W\d]", text)
    if digit and (ASKING.get() or digit[0] != "0.j"):  # NumPy prints 1.+0.j
        doubt(NotationError("Dopo il punto decimale servono cifre: scrivi il numero per intero", digit.start()), "zero")
    if not equation:
        text = re.sub(r"\bR_?\{?(\d+)\}?(?=[(\[][^()\[\]]*[nk][^()\[\]]*[)\]](?!\s*=))", r"rect\1", text)
    if equation and (rate := re.search(r"\(\s*1\s*\+\s*i\s*\)\s*[·*]?\s*[A-Za-z]_?\s*[(\[{nk]", text)):
        reason = "Qui «i» può essere un tasso o l'unità immaginaria: scrivi r per il tasso, j per l'unità"
        doubt(NotationError(reason, rate.start()), "l'unità immaginaria")
    text = summed(_repeated(text), equation)
    return text if equation else by_cases(text)
