"""Read a region of convergence, and find the ring of X(z) that it selects."""

from __future__ import annotations

import re
from dataclasses import dataclass

from zcourse.algebra.ratio import Ratio
from zcourse.algebra.roc import ROC, innermost, outermost, possible_rocs
from zcourse.errors import ZCourseError
from zcourse.numbers.number import ONE, Number
from zcourse.numbers.radicals import compare, modulus
from zcourse.reading.constants import constant
from zcourse.reading.scanner import NotationError
from zcourse.reading.syntax import Node, parse

_SPELLINGS = [
    (r"\\text\{\([^{}]*\)\}|#.*|\\left|\\right|\\[,;: ]|\\q?quad|\$|[.\s]+$", " "),
    (r"\\text\{([^{}]*)\}", r"\1"),
    (r"^\s*(?:roc|rdc)\s*[:=]?", ""),
    (r"\\leq?\b|<=|⩽", "≤"), (r"\\geq?\b|>=|⩾", "≥"), (r"\\neq?\b|!=|<>", "≠"), (r"\\lt\b", "<"), (r"\\gt\b", ">"),
    (r"\+?\s*(?:\\infty|∞|\binf(?:inito)?\b|\boo\b)", "∞"),
    (r"(?:\||\\[lr]?vert)\s*z\s*(?:\||\\[lr]?vert)|abs\s*\(\s*z\s*\)", "§"),
]  # fmt: skip
_KEYWORDS = {
    "causale": "outermost", "destra": "outermost", "esterna": "outermost",
    "anticausale": "innermost", "sinistra": "innermost", "interna": "innermost", "stabile": "stable",
}  # fmt: skip
_PLANE = re.compile(
    r"(?:per )?(?:tutto il piano(?: z| complesso)?|(?:ogni|tutti gli|∀|\\forall) ?z|tutto c|ℂ|c|\\mathbb\{c\})", re.I
)
_EXCEPT = re.compile(r"\s*,?\s*(?:tranne|eccetto|salvo|esclus[oi]|meno|\\setminus|\\(?=\s*\{)|∖)\s*", re.I)
_STARTS = re.compile(
    r"[<>≤≥≠∀ℂ]|!=|\\[lgn]eq?\b|\\[lg]t\b|\\forall|\b(?:tutto|ogni|causale|anticausale|stabile)\b", re.I
)
_SEPARATORS = re.compile(r"(?:[,;]\s*)?(?:\\q?quad|\b(?:roc|rdc|per|con|se)\b:?)|;|,(?!(?<=\d,)\d)|[(\[{]|[)\]}]", re.I)
_EXAMPLES = "|z|>1/2, 1/2<|z|<2, z≠0, «tutto il piano», «causale», «anticausale» o «stabile»"


@dataclass(frozen=True)
class Edge:
    """A radius as it was typed."""

    radius: Number
    rounding: Number | None = None
    closed: bool = False

    def stands_for(self, radius: Number) -> bool:
        """Whether it is that radius, exactly or rounded."""
        if self.rounding is None or radius.is_symbolic:
            return self.radius == radius
        return compare(modulus(Number(self.radius.ball - radius.ball)), self.rounding) != 1


@dataclass(frozen=True)
class Region:
    """A ROC as it was typed: inequalities, a word, or a radius inside it."""

    floors: tuple[Edge, ...] = ()
    ceilings: tuple[Edge, ...] = ()
    without_zero: bool = False
    without_infinity: bool = False
    word: str = ""
    through: Number | None = None

    def selects(self, ratio: Ratio) -> ROC:
        """The ROC of `ratio` in which the region lies; refused if it holds a pole."""
        if self.word in ("outermost", "innermost"):
            return outermost(ratio) if self.word == "outermost" else innermost(ratio)
        through = ONE if self.word else self.through
        poles = [(pole, modulus(pole)) for pole in ratio.poles if pole]
        radii = [radius for _, radius in poles]
        ring = ROC((through,), (through,)) if through else ROC.between(
            [_snapped(edge, radii, 1) for edge in self.floors], [_snapped(edge, radii, -1) for edge in self.ceilings]
        )  # fmt: skip
        closed = [through] if through else [edge.radius for edge in self.floors + self.ceilings if edge.closed]
        for pole, radius in poles:
            signs = [compare(radius, low) for low in ring.floors] + [compare(high, radius) for high in ring.ceilings]
            if radius in closed or all(sign == 1 for sign in signs):
                what = "La circonferenza unitaria" if self.word else "La regione indicata"
                raise ZCourseError(f"{what} contiene il polo z = {pole}, quindi non sta in una ROC. {choices(ratio)}")
        return ring.widened(ratio)


def choices(ratio: Ratio) -> str:
    """A sentence that lists the possible ROCs."""
    rings = [str(ring) for ring in possible_rocs(ratio)]
    return "Le ROC possibili sono: " + "; ".join(rings if len(rings) <= 12 else [*rings[:6], "…", *rings[-5:]]) + "."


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
    depth, cut = 0, None
    for match in _SEPARATORS.finditer(text, 0, found.start() if found else 0):
        if match[0] in "([{)]}":
            depth += 1 if match[0] in "([{" else -1
        elif not depth and text[match.start() - 1] != "\\":
            cut = (cut[0] if cut and not text[cut[1] : match.start()].strip() else match.start(), match.end())
    if found and cut is None:
        raise ZCourseError("Separa la formula dalla ROC con una virgola, per esempio z/(z-1), |z|>1.")
    return (text[: cut[0]], text[cut[1] :]) if cut else (text, "")


def around(radius: Number) -> Region:
    """The ring that holds a circle."""
    if not radius.is_real or radius.sign <= 0:
        raise ZCourseError(f"Il raggio che indica la ROC deve essere un numero positivo, non {radius}.")
    return Region(through=radius)


def region(text: str) -> Region:
    """Read a ROC."""
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text, flags=re.I)
    text = text.strip()
    if text.lower() in _KEYWORDS:
        return Region(word=_KEYWORDS[text.lower()])
    if text.startswith("{") and text.endswith("}"):
        text = re.sub(r"^\{\s*(?:z\s*(?:∈\s*[Cℂ])?\s*:)?", "", text[:-1]).strip()
    text, *excluded = _EXCEPT.split(text, maxsplit=1)
    clauses = [
        clause
        for clause in re.split(r"\s+(?:e|and)\s+|∧|&+|[,;]\s*(?=[z§∞])", text)
        if not _PLANE.fullmatch(clause.strip())
    ]
    if len(clauses) == 1 and not re.search("[<>≤≥≠]", text):
        try:
            return around(constant(parse(text)))
        except NotationError:
            raise ZCourseError(f"Non capisco la ROC «{text[:80]}». Puoi scrivere per esempio {_EXAMPLES}.") from None
    excluded += [clause for clause in clauses if "≠" in clause or clause.strip() == "∞"]
    floors: list[Edge] = []
    ceilings: list[Edge] = []
    missing = _points(" ".join(excluded))
    for clause in (clause for clause in clauses if clause not in excluded):
        for bound, above, closed in _bounds(clause):
            if bound.strip() == "∞" and not above:
                missing += "" if closed else "∞"
                continue
            for edge in _edges(bound, closed):
                if edge.radius or not above:
                    (floors if above else ceilings).append(edge)
                elif not closed:
                    missing += "0"
    low, high = [edge.radius for edge in floors], [edge.radius for edge in ceilings]
    if not all(high) or any(compare(a, b) in (0, 1) for a in low for b in high):
        raise ZCourseError("La regione indicata è vuota: il raggio interno deve essere minore di quello esterno.")
    return Region(tuple(floors), tuple(ceilings), "0" in missing, "∞" in missing)


def _points(text: str) -> str:
    """The excluded points, which can only be 0 and ∞."""
    points = re.sub(r"l'origine|origine", "0", text)
    points = re.sub(r"\b(?:ed?|l|in|lo)\b|[z§≠=,;{}\\'\s]", "", points, flags=re.I)
    if set(points) - set("0∞"):
        raise ZCourseError("Da una ROC si possono togliere solo i punti z = 0 e z = ∞.")
    return points


def _bounds(clause: str) -> list[tuple[str, bool, bool]]:
    """Each bound of an inequality: its text, whether |z| lies above it, and whether it is included."""
    parts = re.split("([<>≤≥])", clause)
    places = [at for at, part in enumerate(parts) if part.strip() == "§"]
    if len(places) != 1 or places[0] > 2 or len(parts) - places[0] > 3:
        raise ZCourseError(f"Una ROC è una condizione sul modulo |z|: scrivi per esempio {_EXAMPLES}.")
    at = places[0]
    before = [(parts[0], parts[1] in "<≤", parts[1] in "≤≥")] if at else []
    return before + ([(parts[-1], parts[-2] in ">≥", parts[-2] in "≤≥")] if at < len(parts) - 1 else [])


def _edges(text: str, closed: bool) -> list[Edge]:
    try:
        tree = parse(text)
        nodes: tuple[Node, ...] = tree.args if tree.kind == "call" and tree.value in ("max", "min") else (tree,)
        values = [constant(node) for node in nodes]
        if not any(value.is_symbolic for value in values):
            nodes, values = (tree,), [constant(tree)]
    except NotationError as error:
        raise error.located(text) from None
    if any(not value.is_symbolic and (not value.is_real or value.sign < 0) for value in values):
        raise ZCourseError(
            f"Il raggio di una ROC è un numero reale non negativo, non {text.strip()}: usa il modulo del polo."
        )
    return [Edge(modulus(value), node.rounding, closed) for node, value in zip(nodes, values, strict=True)]
