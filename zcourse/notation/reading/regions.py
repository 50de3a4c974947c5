"""Read a region of convergence, and find the ring of X(z) that it selects."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC, innermost, listed_rocs, outermost, possible_rocs
from zcourse.engine.scalars.functions import power
from zcourse.engine.scalars.number import ONE, Number, fraction
from zcourse.engine.scalars.radicals import compare, modulus
from zcourse.errors import ZCourseError
from zcourse.notation.reading import formulas_in_z
from zcourse.notation.reading.cases import HAS_CASES
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.scanner import BRACKET_DEPTHS, NotationError
from zcourse.notation.reading.syntax import Node, Rounding, parse

_CIRCLE = r"(?:cerchio|circonferenza|disco)(?: centrat[oa] nell'origine)?"
_SPELLINGS = [
    (r"\\text\{\([^{}]*\)\}|#.*|\\left|\\right|\\[,;: ]|\\q?quad|\$|[.;\s]+$", " "),
    (r"\\([{}])", r"\1"), ("’", "'"),
    (r"\\text\{([^{}]*)\}", r"\1"), (r"\\mathbb\{c\}|ℂ", "C"), (r"\\in\b", "∈"),
    (r"\\cap\b|∩", " e "),
    (r"\\forall", "∀"),
    (r"^\s*(?:la )?(?:roc|rdc|r|regione(?: di convergenza)?)_?\{?\w?\}?(?:\(\w\))?\s*(?:[:=]|è\b)", ""),
    (r"^\s*(?:roc|rdc)\b", ""),
    (r"^\s*(?:converge )?(?:per|se)\s+(?!ogni|tutt)", ""),
    (r"\\leq?\b|<=|⩽|minore o uguale (?:a|di)", "≤"), (r"\\geq?\b|>=|⩾|maggiore o uguale (?:a|di)", "≥"),
    (r"\\neq?\b|!=|<>|~=|=/=|divers[oi] d(?:all?[o']?|a)", "≠"),
    (r"\\lt\b|(?:è )?(?:minore|più piccolo) di", "<"), (r"\\gt\b|(?:è )?(?:maggiore|più grande) di", ">"),
    (r"\+?\s*(?:\\infty|∞|\binf(?:inito)?\b|\boo\b)", "∞"),
    (r"(?:\||\\[lr]?vert)\s*z\s*(?:\||\\[lr]?vert)|(?:np\.)?(?:abs|mod(?:ulo)?)\s*[(\[]\s*z\s*[)\]]", "|z|"),
    (r"\b(?:il )?(?:modulo|mod|valore assoluto)(?: di)? z\b|\bz in modulo|^\s*modulo\b", "|z|"),
    (rf"{_CIRCLE} unitari[oa]", "cerchio di raggio 1"),
    (rf"^.*?(?:estern[oa]|fuori) \w+ {_CIRCLE} di raggio", "|z| > "),
    (rf"^.*?(?:intern[oa]|dentro) (?:\w+ )?{_CIRCLE} di raggio", "|z| < "),
    (r"^\s*(?:il )?(?:cerchio|disco)(?: aperto)? di raggio", "|z| < "),
    (r"^\s*(?:(?:la |l')?(?:corona|anello)(?: circolare)?|\|z\|)\s*(?:compres[oa] )?(?:[tf]ra|(?:di|con) raggi)"
     r"(?: i raggi)? (.+?) e (.+)", r"\1 < |z| < \2"),
    (r"^\s*(?:la |l')?(?:corona|anello)(?: circolare)?:?", ""),
    (r"^\s*(?:\|z\|\s*(?:∈|in))?\s*[(\]]\s*([^;<>]+?)\s*(?:;|,(?!(?<=\d,)\d+\s*[,;]))\s*([^;<>]+?)\s*[)\[]\s*$",
     r"\1 < |z| < \2"),
    (r"(\|z\|\s*>[^<>]+?)\s+e\s*<", r"\1 e |z| <"),
]  # fmt: skip
_KEYWORDS = {
    "causale": "outermost", "destra": "outermost", "esterna": "outermost",
    "anticausale": "innermost", "sinistra": "innermost", "interna": "innermost", "stabile": "stable",
}  # fmt: skip
_PLANE = re.compile(
    r"(?:converge )?(?:per |su |in )?(?:(?:tutto il |l'intero |intero |il )?piano(?: complesso)?(?: z)?|tutto(?: c)?|c"
    r"|(?:ogni|tutti gli|tutti i valori di|tutte le|qualsiasi|∀) ?z|∀? ?z ?∈ ?c|ovunque)(?: esteso)?|",
    re.I,
)
_EXCEPT = re.compile(
    r"\s*[,(]?\s*(?:tranne|eccetto|salvo|esclus[oiae]|escludendo|meno|privato d\w+|senza|\\setminus|∖"
    r"|(?<=\bc)\s*(?:[-−\\/](?=\s*[{0z∞])|(?=\{))|\\(?=\s*\{))\s*",
    re.I,
)
_INCLUDED = re.compile(
    r"[,(]?\s*(?:(?:compres|inclus)[oiae]\b[^,()]*|(?:z\s*=\s*)?(?:0|∞|origine) (?:compres|inclus)[oa])\)?", re.I
)
_STARTS = re.compile(
    r"[<>≤≥≠∀ℂ]|!=|\\[lgn]eq?\b|\\[lg]t\b|\\forall|\b(?:tutto|ogni|causale|anticausale|stabile)\b", re.I
)
_SEPARATORS = re.compile(r"(?:[,;]\s*)?(?:\\q?quad|\b(?:roc|rdc|per|con|se)\b:?)|;|,(?!(?<=\d,)\d)|[(\[{]|[)\]}]", re.I)
Fault = tuple[Literal["signed", "empty", "united"], str]
_EXAMPLES = "|z|>1/2, 1/2<|z|<2, z≠0 oppure «tutto il piano»"


@dataclass(frozen=True)
class Edge:
    """A radius as it was typed."""

    radius: Number
    rounding: Rounding | None = None
    closed: bool = False
    typed: Number | None = None
    """What was written for it, which may be negative or complex."""

    def stands_for(self, radius: Number, loose: bool = False) -> bool:
        """Whether this edge is `radius`, exact, rounded or truncated."""
        if self.rounding is None or radius.is_symbolic:
            return self.radius == radius
        down, up = self.rounding.margins(loose and float(self.radius) % 0.25 != 0)
        return -down <= float(Number(radius.ball - self.radius.ball)) <= up


@dataclass(frozen=True)
class Region:
    """A ROC as it was typed: inequalities, a word, or a radius inside it."""

    floors: tuple[Edge, ...] = ()
    ceilings: tuple[Edge, ...] = ()
    without_zero: bool = False
    without_infinity: bool = False
    word: str = ""
    through: Number | None = None
    is_bare: bool = False
    """Whether z stood for |z|."""
    fault: Fault | None = None
    """What makes it no region at all, and the refusal that says so."""

    def selects(self, ratio: Ratio) -> ROC:
        """The ROC of `ratio` in which the region lies; refused if it holds a pole."""
        if self.fault:
            raise ZCourseError(self.fault[1])
        if self.word in ("outermost", "innermost"):
            return outermost(ratio) if self.word == "outermost" else innermost(ratio)
        through = ONE if self.word else self.through
        poles = [(pole, modulus(pole)) for pole in ratio.poles if pole]
        radii = [radius for _, radius in poles]
        if self.word and any(compare(radius, ONE) is None for radius in radii) and ONE not in radii:
            # Each pole goes where it is when the parameters lie between 0 and 1; `Form.assumed` tells the reader.
            inside = [radius for radius in radii if radius.generic().real < 1]
            return ROC.between(inside, [radius for radius in radii if radius not in inside]).widened(ratio)
        ring = ROC((through,), (through,)) if through else ROC.between(
            [_snapped(edge, radii, 1) for edge in self.floors], [_snapped(edge, radii, -1) for edge in self.ceilings]
        )  # fmt: skip
        closed = [through] if through else [edge.radius for edge in self.floors + self.ceilings if edge.closed]
        for pole, radius in poles:
            signs = [compare(radius, low) for low in ring.floors] + [compare(high, radius) for high in ring.ceilings]
            if radius in closed or all(sign == 1 for sign in signs):
                what = "La circonferenza unitaria" if self.word else "La regione indicata"
                raise ZCourseError(
                    f"{what} contiene il polo z = {pole}, quindi non sta in una ROC. "
                    f"{listed_rocs(possible_rocs(ratio))}"
                )
        return ring.widened(ratio)


def _snapped(edge: Edge, radii: list[Number], direction: int) -> Number:
    """The pole's modulus that a rounded edge stands for, or else the edge itself."""
    best = edge.radius
    if edge.rounding is not None and best not in radii:
        for radius in filter(edge.stands_for, radii):
            best = radius if compare(radius, best) == direction else best
    return best


def split(text: str) -> tuple[str, str]:
    """The formula and the ROC of a text such as `z/(z-1), |z|>1`; the ROC may be missing."""
    found = _STARTS.search(text.partition("#")[0])
    if not found or (HAS_CASES.search(text) and not re.search(r"(?<![A-Za-z])z(?![a-z])", text)):
        return text, ""
    depth, cut = 0, None
    for match in _SEPARATORS.finditer(text, 0, found.start()):
        if match[0] in BRACKET_DEPTHS:
            depth += BRACKET_DEPTHS[match[0]]
        elif not depth and text[match.start() - 1] != "\\":
            cut = (cut[0] if cut and not text[cut[1] : match.start()].strip() else match.start(), match.end())
    if cut is None:
        raise ZCourseError("Separa la formula dalla ROC con una virgola, per esempio z/(z-1), |z|>1.")
    return text[: cut[0]], text[cut[1] :]


def around(radius: Number) -> Region:
    """The ring that holds a circle."""
    if not radius.is_real or radius.sign <= 0:
        raise ZCourseError(f"Il raggio che indica la ROC deve essere un numero positivo, non {radius}.")
    return Region(through=radius)


@cache
def _spellings() -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(pattern, re.I), replacement) for pattern, replacement in _SPELLINGS]


def region(typed: str) -> Region:
    """Read a ROC."""
    if typed in _KEYWORDS:
        return Region(word=_KEYWORDS[typed])
    text = typed
    for pattern, replacement in _spellings():
        if pattern.search(text):  # Several times faster than a substitution that finds nothing.
            text = pattern.sub(replacement, text)
    text = _INCLUDED.sub("", text).strip()
    if text.lower() in _KEYWORDS:
        return Region(word=_KEYWORDS[text.lower()])
    if text.startswith("{") and text.endswith("}"):
        text = re.sub(r"^\{\s*(?:z\s*(?:∈\s*C)?\s*(?::|t\.?c\.?|tali che|(?:\||\\mid)(?!z)))?", "", text[:-1]).strip()
    text, *excluded = _EXCEPT.split(re.sub(r"^(?:per )?(?:ogni|∀) ?z(?=\s*≠)", "z", text, flags=re.I), maxsplit=1)
    parts = re.split(r"\s+(?:ed?|and|con)\s+(?!\^)|∧|&+|[,;]\s*(?=[z|∞])", text)
    clauses = [clause for clause in parts if not _PLANE.fullmatch(clause.strip())]
    unread = ZCourseError(f"Non capisco la ROC «{typed.strip()[:80]}». Puoi scrivere per esempio {_EXAMPLES}.")
    if not text and not excluded:
        raise unread
    if len(clauses) == 1 and not re.search("[<>≤≥≠]", text):
        try:
            return around(constant(parse(text)))
        except NotationError:
            raise unread from None
    excluded += [clause for clause in clauses if "≠" in clause or re.fullmatch(r"\s*(?:da )?∞\s*", clause)]
    try:
        if len(united := re.split(r"∪|\\cup|\s(?:U|oppure|o)\s", text)) > 1:
            return replace(
                _ring(united, ""), fault=("united", "Una ROC è una sola corona, non l'unione di due regioni.")
            )
        return _ring([clause for clause in clauses if clause not in excluded], _points(" ".join(excluded)))
    except NotationError:
        raise unread from None


def _ring(clauses: list[str], missing: str) -> Region:
    floors: list[Edge] = []
    ceilings: list[Edge] = []
    is_bare = False
    fault: Fault | None = None
    for clause in clauses:
        bounds, (scale, degree), bare = _bounds(clause)
        is_bare |= bare
        for bound, above, closed in bounds:
            if bound.strip() == "∞" and not above:
                missing += "" if closed else "∞"
                continue
            for value, rounding in _radii(bound):
                if not value.is_symbolic and (not value.is_real or value.sign < 0):
                    said = f"Il raggio di una ROC è un numero reale non negativo, non {bound.strip()}"
                    fault = "signed", f"{said}: usa il modulo del polo."
                edge = Edge(modulus(value), rounding, closed, value)
                if (scale, degree) != (ONE, 1):
                    edge = Edge(power(edge.radius / scale, fraction(1, degree)), None, closed)
                    above = above if degree > 0 else not above
                if edge.radius or not above:
                    (floors if above else ceilings).append(edge)
                elif not closed:
                    missing += "0"
    low, high = [edge.radius for edge in floors], [edge.radius for edge in ceilings]
    if not fault and (not all(high) or any(compare(a, b) in (0, 1) for a in low for b in high)):
        fault = "empty", "La regione indicata è vuota: il raggio interno deve essere minore di quello esterno."
    return Region(tuple(floors), tuple(ceilings), "0" in missing, "∞" in missing, is_bare=is_bare, fault=fault)


def _points(text: str) -> str:
    """The excluded points, which can only be 0 and ∞."""
    if not text:
        return ""
    points = re.sub(r"origine|zero", "0", text, flags=re.I)
    points = re.sub(
        r"\b(?:ed?|l|il|in|lo|che|per|da|all?|a|punt[oi]|nell|dell|i)\b|[z|≠=,;{}()\\'\s]", "", points, flags=re.I
    )
    if set(points) - set("0∞"):
        raise ZCourseError("Da una ROC si possono togliere solo i punti z = 0 e z = ∞.")
    return points


def _bounds(clause: str) -> tuple[list[tuple[str, bool, bool]], tuple[Number, int], bool]:
    """Take an inequality on c·|z|^k apart.

    Return each bound's text, with whether it is a lower one and whether it is included; (c, k); and whether z was
    written with no bars.
    """
    sides = re.split(r"([<>≤≥])(?:\s*≈)?", clause)
    parts = [re.split("[=≈]", side)[0] if re.search(r"\d", side) else side for side in sides]
    places = [at for at, part in enumerate(parts) if re.search(r"(?<![A-Za-z])z|^\s*[rρ]\s*$", part, re.I)]
    if len(places) > 1:
        places = [at for at in places if "z" in parts[at].lower()]
    if len(places) != 1 or places[0] > 2 or len(parts) - places[0] > 3 or len(parts) == 1:
        raise NotationError("Serve una disuguaglianza su |z|.")
    at = places[0]
    bounds = [(parts[0], parts[1] in "<≤", parts[1] in "≤≥")] if at else []
    if at < len(parts) - 1:
        bounds.append((parts[-1], parts[-2] in ">≥", parts[-2] in "≤≥"))
    if (variable := parts[at].strip().lower()) in ("z", "|z|", "r", "ρ"):
        return bounds, (ONE, 1), variable == "z"
    size = formulas_in_z.ratio(parse(variable.replace("|", "") if variable.count("|") == 2 else "?"))
    if any(poly.degree != poly.valuation for poly in (size.num, size.den)) or not size.excess:
        raise NotationError("La disuguaglianza deve limitare una potenza di |z|.")
    return bounds, (modulus(size.num.lead), size.excess), False


def _radii(text: str) -> list[tuple[Number, Rounding | None]]:
    """A bound with its rounding; several, for the largest or the smallest of some parameters."""
    tree = parse(text)
    nodes: tuple[Node, ...] = tree.args if tree.is_call("max", "min") else (tree,)
    if not any(constant(node).is_symbolic for node in nodes):
        nodes = (tree,)
    return [(constant(node), node.rounding) for node in nodes]
