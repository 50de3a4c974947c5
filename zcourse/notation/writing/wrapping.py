"""A long MathML formula in pieces: a browser cannot wrap one, and a phone is narrow."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from html import escape
from itertools import pairwise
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
    """About how many ems wide it is drawn."""
    text, inner = element.text or "", [width(child) for child in element]
    match element.tag:
        case "mspace":
            return float(size[:-2]) if (size := element.get("width", "")).endswith("em") else 0
        case "mfrac":
            return max(inner, default=0) + 0.3
        case "msub" | "msup" | "msubsup":
            return inner[0] + _SCRIPT * max(inner[1:], default=0) if inner else 0
        case "munder" | "mover" | "munderover":
            return max(inner[0], _SCRIPT * max(inner[1:], default=0)) if inner else 0
        case "mtable":
            rows = [[width(cell) + 0.6 for cell in row] for row in element]
            return sum(max(row[at] for row in rows if row[at:]) for at in range(max(map(len, rows), default=0)))
    if text in _SPACED:
        return _GLYPHS.get(text, 0.78) + 0.52
    own = sum(_GLYPHS.get(glyph, 0.8 if glyph.isupper() else 0.53) for glyph in text)
    return own + sum(inner) + (element.tag == "msqrt") + 0.25 * (element.get("fence") == "true")


def _markup(element: Element) -> str:
    attributes = "".join([f' {name}="{escape(value)}"' for name, value in element.items()])
    inner = "".join(map(_markup, element)) if len(element) else escape(element.text or "", quote=False)
    return f"<{element.tag}{attributes}>{inner}</{element.tag}>"


def _is_fenced(element: Element) -> bool:
    return element.tag == "mrow" and len(element) > 1 and element[0].get("fence") == "true"


def _is_table(element: Element) -> bool:
    """Whether it is rows of cases or of equations, too long to share a line."""
    return "mtable" in (element.tag, _is_fenced(element) and element[-1].tag) and width(element) > LINE - 2


def _opened(run: Run) -> Iterator[Element]:
    """The run without mere groupings, and with fixed brackets round what is too long to stay in stretched ones."""
    for element in run:
        is_group = element.tag in ("mrow", "mstyle") and not _is_fenced(element)
        if is_group and len(run) == 1:
            yield from _opened([*element])
        elif _is_fenced(element) and element[-1].text in _CLOSING and width(element) > LINE - 2:
            for bracket in (element[0], element[-1]):
                bracket.attrib |= {"minsize": "2em", "maxsize": "2em"}
            yield from (element[0], *_opened(element[1:-1]), element[-1])
        else:
            yield element


def _is_term(before: Element, after: Element) -> bool:
    return after.text in _TERMS and before.text not in _BEFORE_A_SIGN


def _is_factor(before: Element, after: Element) -> bool:
    is_sign = after.tag == "mo" and (after.text in ("·", "⋅", "∗") or after.get("lspace") == "0.17em")
    follows = before.tag != "mo" or before.text in _CLOSING
    return follows and (is_sign or after.tag in ("mfrac", "mrow", "munderover", "mspace"))


_CUTS: tuple[tuple[int, float, Callable[[Element, Element], bool]], ...] = (
    (0, 0, lambda before, _: before.tag == "mspace" and width(before) >= 1),
    (0, 1, lambda _, after: after.text in _RELATIONS),
    (0, 1, _is_term),
    (0, 5, _is_factor),
    (1, 4, lambda before, after: before.text in (",", ";") or _is_term(before, after)),
    (1, 5, _is_factor),
)
"""Where to cut, the best first: inside how many brackets, after how many ems, and between what."""


def _cut(run: Run, level: int) -> list[list[Element]]:
    deepest, least, is_cut = _CUTS[level]
    pieces, depth, bars = [[run[0]]], 0, 0
    for at, (before, after) in enumerate(pairwise(run), 2):
        depth += (before.text in _OPENING) - (before.text in _CLOSING)
        bars += before.text == "|"
        is_free = (
            depth <= deepest and not bars % 2 and not (after.tag == "mo" and any(map(_is_table, run[at : at + 1])))
        )
        if is_free and is_cut(before, after) and sum(map(width, pieces[-1])) > least:
            pieces.append([])
        pieces[-1].append(after)
    return pieces


class _Formula:
    def __init__(self, root: Element) -> None:
        self.is_block, self.alttext = root.get("display") == "block", root.get("alttext", "")
        self.is_large = self.is_block or r"\displaystyle" in self.alttext

    def whole(self, run: Run, leads: bool) -> str:
        math, ems = Element("math", {"displaystyle": "true"} if self.is_large else {}), sum(map(width, run))
        if self.alttext:
            math.set("alttext", self.alttext)
            self.alttext = ""
        if ems > LINE:
            math.attrib |= {"class": "zc-long", "style": f"--ems:{ems:.1f}"}
        # An empty operand keeps the space round an operator that now comes first.
        math.extend([Element("mi")] * (not leads) + [*run])
        return _markup(math)

    def rows(self, element: Element, leads: bool) -> str:
        """A table of cases or of equations: as it is where there is room, and elsewhere a row under the other."""
        table, lines = next(element.iter("mtable")), ""
        wide = self.whole([element], leads)
        for row in table:
            gap = [Element("mspace", width="1em")] * (table is not element)
            cells = [each for at, cell in enumerate(row) for each in (*gap * bool(at), *_opened([*cell]))]
            lines += f'<span class="zc-line">{self.pieces(cells, True)}</span>' if cells else ""
        kind = "zc-rows" if table is element else "zc-rows zc-cases"
        return f'<span class="zc-table-of-rows">{wide}</span><span class="{kind}">{lines}</span>'

    def pieces(self, run: Run, leads: bool, level: int = 0) -> str:
        if sum(map(width, run)) <= LINE:
            return self.whole(run, leads)
        if level < len(_CUTS):
            found = [self.pieces(piece, leads and not at, level + 1) for at, piece in enumerate(_cut(run, level))]
            if not self.is_block:
                return "<wbr>".join(found)
            return found[0] if len(found) == 1 else f'<span class="zc-line">{"".join(found)}</span>'
        for at, each in enumerate(run):
            if self.is_block and _is_table(each):
                before, after = (self.whole(part, False) if part else "" for part in (run[:at], run[at + 1 :]))
                return f'<span class="zc-line">{before}{self.rows(each, True)}{after}</span>'
        return self.whole(run, leads)


def wrapped(root: Element) -> str:
    """The HTML of a `<math>` element. What cannot be cut to the width of a phone shrinks to it."""
    if width(root) <= LINE:
        return _markup(root)
    return _Formula(root).pieces([*_opened([*root])], True)
