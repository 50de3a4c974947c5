"""Sums written with Σ."""

from __future__ import annotations

import re

from zcourse.engine.algebra.forward import formula, forward
from zcourse.engine.algebra.operations import convolution
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.limits import MAX_LENGTH
from zcourse.engine.scalars.number import ONE, Number, fraction
from zcourse.errors import ZCourseError
from zcourse.notation.reading.formulas_in_n import sequence
from zcourse.notation.reading.scanner import BRACKET_DEPTHS, NotationError, scan
from zcourse.notation.reading.syntax import parse
from zcourse.notation.writing.style import TEXT
from zcourse.notation.writing.writer import formula as written

SIGN = re.compile(r"[Σ∑]|\\sum(?:\\limits)?|\b(?:sum|somma(?:toria)?)(?=\s*[_({]|\s+(?:per|da)\b)")
_BOUND = r"[-−+]?\s*(?:∞|\\infty|inf(?:inito)?|oo|\d+|[nk](?:[-+]\d+)?)"
_RANGE = re.compile(
    rf"\s*(?:_\s*)?[({{]?\s*(?:(?:per|da)\s+)?([a-z])\s*(?:=|da)\s*({_BOUND})\s*[)}}]?\s*"
    rf"(?:\^\s*[({{]?|\.\.+|…|,|ad?\b)\s*({_BOUND})\s*[)}}]?(?:\s*di\b)?"
)
_REFUSAL = "So leggere le somme con estremi numerici, come Σ_{k=0}^{4} δ(n-k), e le serie geometriche."


def summed(text: str, equation: bool) -> str:
    """`text` with each sum written out or, if it has no end, in closed form. A sum takes the term that follows it."""
    while signs := list(SIGN.finditer(text.partition("#")[0])):
        if not (bounds := _RANGE.match(text, signs[-1].end())):
            raise ZCourseError(_REFUSAL)
        end = _term_end(text, bounds.end())
        low, high = (re.sub(r"\\infty|inf(?:inito)?|oo", "∞", re.sub(r"^\+|\s", "", b)) for b in bounds.groups()[1:])
        body = text[bounds.end() : end].strip()
        try:
            value = _value(body, bounds[1], low.replace("−", "-"), high.replace("−", "-"), equation)
        except NotationError as error:  # Its position is not one in the typed text.
            raise ZCourseError(f"Nella somma non so leggere «{body[:80]}». {str(error).rstrip('.')}.") from None
        text = f"{text[: signs[-1].start()]}({value}) {text[end:]}"
        if len(text) > MAX_LENGTH:
            raise ZCourseError(f"Scritta per esteso, la somma supera il limite di {MAX_LENGTH} caratteri.")
    return text


def _term_end(text: str, start: int) -> int:
    """Where the term that begins at `start` ends."""
    depth = 0
    for at in range(start, len(text)):
        depth += BRACKET_DEPTHS.get(text[at], 0)
        is_sign = text[at] in "+-−" and re.search(r"[^\s^*/·]\s*$", text[start:at])
        if depth < 0 or (not depth and (is_sign or re.match(r"[=;]|, | (?:per|se) ", text[at:]))):
            return at
    return len(text)


def _substituted(body: str, **values: str) -> str:
    """`body` with some letters replaced."""
    body = re.sub("[⁻]?[ⁿᵏ]", lambda raised: f"^({raised[0].translate(str.maketrans('⁻ⁿᵏ', '-nk'))})", body)
    for token in reversed(list(scan(body))):
        if token.type in ("NAME", "PARAM") and (letter := body[token.start : token.end]) in values:
            body = f"{body[: token.start]} ({values[letter]}){body[token.end :]}"
    return body


def _value(body: str, letter: str, low: str, high: str, equation: bool) -> str:
    """The sum of `body` for `letter` from `low` to `high`, as a formula."""
    if all(re.fullmatch(r"-?\d{1,3}", bound) for bound in (low, high)):
        return " + ".join(f"({_substituted(body, **{letter: str(k)})})" for k in range(int(low), int(high) + 1)) or "0"
    if equation or not re.fullmatch(r"-?\d{1,3}|-∞", low):
        raise ZCourseError(_REFUSAL)
    if train := re.search(rf"(?:δ|\\?delta)\s*[(\[]\s*([nk])\s*[-−]\s*(\d*)\s*[*·]?{letter}(\d*)\s*[)\]]", body):
        n, period = train[1], int((train[2] or train[3] or "1")[:4])
        if high != "∞":
            raise ZCourseError(_REFUSAL)
        weight = _substituted(f"{body[: train.start()]}(1){body[train.end() :]}", **{letter: f"{n}/{period}"})
        return f"{weight}·δ(mod({n}; {period}))" + ("" if low == "-∞" else f"·u({n} - ({int(low) * period}))")
    names = parse(_substituted(body, **{letter: "1"})).names
    if names - {"z"}:
        raise ZCourseError(_REFUSAL)

    def terms(z: str) -> Sequence:
        x = sequence(parse(_substituted(body, **{letter: "n", "z": z})))
        x = x if low == "-∞" else x * Sequence.step(int(low))
        return x * Sequence.step(-int(high)).reversed_in_time() if re.fullmatch(r"-?\d+", high) else x

    x = terms("1")
    if running := re.fullmatch(r"([nk])([-+]\d+)?", high):
        if names:
            raise ZCourseError(_REFUSAL)
        total = written(TEXT, convolution(x, Sequence.step(-int(running[2] or 0))))
        return _substituted(total, n=running[1]) if running[1] != "n" else total
    if not names:
        if not forward(x).is_stable:
            raise ZCourseError("La serie non converge.")
        return written(TEXT, formula(x)(ONE))
    for base, series in ((fraction(1, 2), x), (Number(2), x.reversed_in_time())):
        if terms("2") == x.scaled(base):
            return written(TEXT, forward(series).ratio)
    raise ZCourseError(_REFUSAL)
