"""The line that closes a worked solution: the key of each part, in the form that the steps arrived at."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from zcourse.notation.italian import joined, plural
from zcourse.notation.step import Step, Steps
from zcourse.steps.pen import Pen
from zcourse.tutor.answers.choice_part import ChoicePart, MatchPart
from zcourse.tutor.answers.list_part import RootsPart
from zcourse.tutor.answers.open_part import OpenPart
from zcourse.tutor.answers.part import AnyPart


def _result(name: str, part: AnyPart, steps: Steps, is_alone: bool) -> Step | None:
    """Return the last step that gives a part. A step may call it by its name, or by the first letter of its label."""
    names = {name, part.label.strip("$")[0]} if part.label.startswith("$") or is_alone else {name}
    giving = [step for step in steps if step.gives in names and step.chain]
    return giving[-1] if giving else None


def _said(part: AnyPart, result: Step | None, w: Pen, label: str, symbol: str) -> str:
    """Return the key of one part in Markdown."""
    if isinstance(part, OpenPart):
        return "È una domanda aperta: la valuta il docente"
    if result:
        value = result.chain[-1]
        sign = r"\approx" if len(result.chain) - 1 in result.rounded else "="
        if part.label.startswith("$"):
            symbol = result.left
        if result.suffix.endswith(r"\ge 0"):
            value += rf", \quad {result.suffix}"
    else:
        value, sign = w.step("", part.written(w, part.key)).left, "="
    if symbol and part.key is not None:
        return rf"$\displaystyle {symbol} {sign} {value}$"
    if isinstance(part, MatchPart):
        return f"{label}: **{min(part.key)}**"
    if isinstance(part, ChoicePart):
        are = plural(len(part.key), "L'opzione giusta è", "Le opzioni giuste sono")
        return f"{are} {joined(f'**{letter}**' for letter in sorted(part.key))}"
    if isinstance(part, RootsPart):
        return f"{label}: {w.step(w.roots(Counter(part.key))).text or 'nessuno'}"
    if symbol and label == "Valore":
        return rf"$\displaystyle {symbol}$ non esiste"
    return rf"{label}: $\displaystyle {value}$"


def key_in_words(parts: Mapping[str, AnyPart], steps: Steps, w: Pen, symbol: str) -> str:
    """Return the keys of `parts` as one sentence. `symbol` is the sheet's own name for the result, or ""."""
    said: list[str] = []
    for name, part in parts.items():
        is_word = not part.label.startswith("$") and part.label[1:].islower()
        label = part.label.lower() if said and is_word else part.label
        result = _result(name, part, steps, is_alone=len(parts) == 1)
        said.append(_said(part, result, w, label, symbol or part.symbol))
    return "; ".join(said)
