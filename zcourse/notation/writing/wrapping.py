"""A long MathML formula in pieces: a browser cannot wrap one, and a phone is narrow."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from html import escape
from itertools import pairwise, zip_longest
from xml.etree.ElementTree import Element

LINE = 16.5
"""The ems that a line holds on a phone, inside a list or a box."""
STYLE = """
.zc-line { display: inline-flex; flex-wrap: wrap; justify-content: safe center; align-items: baseline; row-gap: .4em; }
.math.inline:has(wbr) { white-space: normal; }
math.zc-long { font-size: min(1.1em, (100vw - 56px) / var(--ems)); }
.zc-rows, .zc-column { display: none; }
@media screen and (max-width: 600px) {
  .zc-table-of-rows { display: none; }
  .zc-rows { display: flex; flex-direction: column; gap: .7em; }
  .zc-rows > .zc-line { justify-content: start; }
  .zc-cases { padding-left: .5em; border-left: 1.5px solid; border-radius: .5em; }
  table.zc-stacked, .zc-stacked :is(tbody, tr) { display: block; width: auto; }
  .zc-stacked thead { display: none; }
  .zc-stacked tr { padding-block: .4em; border-bottom: 1px solid #ccc; }
  table.zc-stacked td { display: flex; flex-wrap: wrap; align-items: baseline; column-gap: .6em; }
  table.zc-stacked td { padding: .15em 0; border: 0; }
  .zc-column { display: inline; min-width: 2.8em; font: 600 .8em system-ui, sans-serif; opacity: .75; }
}
"""
Run = Sequence[Element]
_RELATIONS = frozenset("=≈<>≤≥≠⟷↔⟶→⟹⇒⟺⇔")
_TERMS = frozenset("+−±")
_OPENING, _CLOSING = frozenset("([{"), frozenset(")]}")
_SPACED = _RELATIONS | _TERMS
_BEFORE_A_SIGN = _SPACED | _OPENING | {",", ";"}
_GLYPHS = {**dict.fromkeys("()[]|,.;:'′!ijlt", 0.36), **dict.fromkeys("∑∏⟷⟶⟹⟺", 1.7), **dict.fromkeys("∫∮mMW", 1.0)}
_SCRIPT = 0.72


@lru_cache(maxsize=2048)
def width(element: Element) -> float:
    """Estimate how many ems wide a MathML element is drawn."""
    text, inner = element.text or "", [width(child) for child in element]
    match element.tag:
        case "mspace":
            size = element.get("width", "")
            return float(size[:-2]) if size.endswith("em") else 0
        case "mfrac":
            return max(inner, default=0) + 0.3
        case "msub" | "msup" | "msubsup" if inner:
            return inner[0] + _SCRIPT * max(inner[1:], default=0)
        case "munder" | "mover" | "munderover" if inner:
            return max(inner[0], _SCRIPT * max(inner[1:], default=0))
        case "mtable":
            rows = ([width(cell) + 0.6 for cell in row] for row in element)
            return sum(map(max, zip_longest(*rows, fillvalue=0.0)))
        case "msqrt":
            return sum(inner) + 1
    if text in _SPACED:
        return _GLYPHS.get(text, 0.78) + 0.52
    own = sum(_GLYPHS.get(glyph, 0.8 if glyph.isupper() else 0.53) for glyph in text)
    return own + sum(inner) + (0.25 if element.get("fence") == "true" else 0)


def _markup(element: Element) -> str:
    attributes = "".join([f' {name}="{escape(value)}"' for name, value in element.items()])
    inner = "".join(map(_markup, element)) if len(element) else escape(element.text or "", quote=False)
    return f"<{element.tag}{attributes}>{inner}</{element.tag}>"


def _is_fenced(element: Element) -> bool:
    """Whether an element is a row that opens with a stretched bracket."""
    return element.tag == "mrow" and len(element) > 1 and element[0].get("fence") == "true"


def _is_long_table(element: Element) -> bool:
    """Whether an element is rows of cases or of equations, too long to share a line."""
    body = element[-1] if _is_fenced(element) else element
    return body.tag == "mtable" and width(element) > LINE - 2


def _flattened(run: Run) -> Iterator[Element]:
    """Yield the run without mere groupings, and with fixed brackets round what is too long for stretched ones."""
    for element in run:
        is_group = element.tag in ("mrow", "mstyle") and not _is_fenced(element)
        if is_group and len(run) == 1:
            yield from _flattened([*element])
        elif _is_fenced(element) and element[-1].text in _CLOSING and width(element) > LINE - 2:
            for bracket in (element[0], element[-1]):
                bracket.attrib |= {"minsize": "2em", "maxsize": "2em"}
            yield from (element[0], *_flattened(element[1:-1]), element[-1])
        else:
            yield element


def _starts_term(before: Element, after: Element) -> bool:
    return after.text in _TERMS and before.text not in _BEFORE_A_SIGN


def _starts_factor(before: Element, after: Element) -> bool:
    is_sign = after.tag == "mo" and (after.text in ("·", "⋅", "∗") or after.get("lspace") == "0.17em")
    follows = before.tag != "mo" or before.text in _CLOSING
    return follows and (is_sign or after.tag in ("mfrac", "mrow", "munderover", "mspace"))


_CUTS: tuple[tuple[int, float, Callable[[Element, Element], bool]], ...] = (
    (0, 0, lambda before, _: before.tag == "mspace" and width(before) >= 1),
    (0, 1, lambda _, after: after.text in _RELATIONS),
    (0, 1, _starts_term),
    (0, 5, _starts_factor),
    (1, 4, lambda before, after: before.text in (",", ";") or _starts_term(before, after)),
    (1, 5, _starts_factor),
)
"""Where to cut, the best first: inside how many brackets, after how many ems, and between what."""


def _cut(run: Run, level: int) -> list[list[Element]]:
    """Cut a run wherever the rule `_CUTS[level]` allows: never between the bars of a modulus, nor before a table."""
    deepest, least, is_cut = _CUTS[level]
    pieces, depth, in_bars = [[run[0]]], 0, False
    for next_at, (before, after) in enumerate(pairwise(run), 2):
        if before.text in _OPENING:
            depth += 1
        elif before.text in _CLOSING:
            depth -= 1
        elif before.text == "|":
            in_bars = not in_bars
        opens_table = after.tag == "mo" and any(map(_is_long_table, run[next_at : next_at + 1]))
        is_free = depth <= deepest and not in_bars and not opens_table
        if is_free and is_cut(before, after) and sum(map(width, pieces[-1])) > least:
            pieces.append([])
        pieces[-1].append(after)
    return pieces


class _Formula:
    """Writes the pieces of one formula as HTML. The first piece written carries the formula's `alttext`."""

    def __init__(self, root: Element) -> None:
        self.is_block, self.alttext = root.get("display") == "block", root.get("alttext", "")
        self.is_large = self.is_block or r"\displaystyle" in self.alttext

    def whole(self, run: Run, is_first: bool) -> str:
        """Write a run as one `<math>` element, which shrinks if it is wider than a line."""
        math, ems = Element("math", {"displaystyle": "true"} if self.is_large else {}), sum(map(width, run))
        if self.alttext:
            math.set("alttext", self.alttext)
            self.alttext = ""
        if ems > LINE:
            math.attrib |= {"class": "zc-long", "style": f"--ems:{ems:.1f}"}
        if not is_first:
            # An empty operand keeps the space round an operator that now comes first.
            math.append(Element("mi"))
        math.extend(run)
        return _markup(math)

    def rows(self, element: Element) -> str:
        """Write a table of cases or of equations twice: as it is for a wide screen, and row by row for a phone."""
        table, lines = next(element.iter("mtable")), ""
        is_cases = table is not element
        wide = self.whole([element], True)
        for row in table:
            run: list[Element] = []
            for at, cell in enumerate(row):
                if at and is_cases:
                    run.append(Element("mspace", width="1em"))
                run += _flattened([*cell])
            if run:
                lines += f'<span class="zc-line">{self.pieces(run, True)}</span>'
        kind = "zc-rows zc-cases" if is_cases else "zc-rows"
        return f'<span class="zc-table-of-rows">{wide}</span><span class="{kind}">{lines}</span>'

    def pieces(self, run: Run, is_first: bool, level: int = 0) -> str:
        """Write a run in pieces that fit a line, trying the rules of `_CUTS` from `level` on."""
        if sum(map(width, run)) <= LINE:
            return self.whole(run, is_first)
        if level < len(_CUTS):
            found = [self.pieces(piece, is_first and not at, level + 1) for at, piece in enumerate(_cut(run, level))]
            if not self.is_block:
                return "<wbr>".join(found)
            return found[0] if len(found) == 1 else f'<span class="zc-line">{"".join(found)}</span>'
        for at, element in enumerate(run):
            if self.is_block and _is_long_table(element):
                before, after = (self.whole(part, False) if part else "" for part in (run[:at], run[at + 1 :]))
                return f'<span class="zc-line">{before}{self.rows(element)}{after}</span>'
        return self.whole(run, is_first)


def wrapped(root: Element) -> str:
    """Return the HTML of a `<math>` element. What cannot be cut to the width of a phone shrinks to it."""
    if width(root) <= LINE:
        return _markup(root)
    return _Formula(root).pieces([*_flattened([*root])], True)
