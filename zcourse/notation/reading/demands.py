"""Read what is said of a parameter: the intervals that it lies in, and the demand that fixes it."""

from __future__ import annotations

import re
from functools import reduce
from operator import or_

from zcourse.engine.scalars.functions import PI, argument
from zcourse.engine.scalars.inequalities import Intervals, letters_of, positive_where
from zcourse.engine.scalars.limits import MAX_LENGTH, check_degree
from zcourse.engine.scalars.number import Number, as_index
from zcourse.engine.scalars.radicals import modulus, parameter
from zcourse.engine.scalars.symbolic import is_sympy
from zcourse.engine.systems.parameters import Demand, chosen_letter
from zcourse.errors import ZCourseError
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.reader import fragments, is_list, read, read_denominator, read_formula, read_number
from zcourse.notation.reading.syntax import Node

_SPELLINGS = [
    (r"\$|\\left|\\right|\\[,;: ]|[.\s]+$", " "), (r"\\text\{([^{}]*)\}", r"\1"),
    (r"\\leq?\b|<=|⩽", "≤"), (r"\\geq?\b|>=|⩾", "≥"), (r"\\lt\b|minore di", "<"), (r"\\gt\b|maggiore di", ">"),
    (r"\\neq?\b|!=|diverso da", "≠"), (r"\\in\b", "∈"), (r"\\cup\b|∨|\bU\b", "∪"), ("[−–]", "-"),
    (r"\+?\s*(?:\\infty|∞|\binf(?:inito)?\b|\boo\b)", "∞"),
    (r"^\s*(?:(?:il sistema )?(?:è )?stabile )?(?:per|se|con|solo se|se e solo se|sse)\s", ""),
    (r"(\S+) (?:compres[oa] )?[tf]ra (.+?) e (\S+)(?: esclusi)?", r"\2 < \1 < \3"),
]  # fmt: skip
_SPAN = re.compile(
    r"(?:\S+\s*(?:∈|in)\s*)?([(\[\]])\s*([^;<>]+?)\s*(?:;|,(?!(?<=\d,)\d+\s*[,;]))\s*([^;<>]+?)\s*([)\[\]])"
)
_EXAMPLES = "|H(e^(jπ))| = 1, H(1) = 2, h(0) = 1, picco = 1, modulo costante, polo in 1/2, zero in -1"


def letter_of(source: object) -> str:
    """The name of a parameter, given as text or as a SymPy symbol."""
    if is_sympy(source, "Symbol"):
        return str(source)
    found = letters_of([read_number(source)]) if isinstance(source, str) else []
    if len(found) != 1 or read_number(source) != parameter(found[0]):
        raise ZCourseError(f"«{str(source)[:40]}» non è il nome di un parametro: serve una lettera, come K.")
    return found[0]


def range_letter(system: object, named: object) -> str:
    """The parameter named, or the only one, of a system or of a denominator."""
    numbers = read_denominator(system) if is_list(system) else list(read_formula(system).coefficients)
    return chosen_letter(numbers, None if named is None else letter_of(named))


def _side(tree: Node) -> tuple[Number, bool]:
    """One side of an inequality without its bars, and whether it had them."""
    is_modulus = tree.is_call("abs")
    return constant(tree.args[0] if is_modulus else tree), is_modulus


def _margins(clause: str) -> list[Number]:
    """The quantities that are positive exactly where a chain of inequalities holds."""
    parts, found = re.split("([<>≤≥≠])", clause), []
    if len(parts) < 3:
        raise ZCourseError("Scrivi una disuguaglianza, per esempio -1 < K < 1/2.")
    for left, sign, right in zip(parts[:-1:2], parts[1::2], parts[2::2], strict=True):
        low, high = (left, right) if sign in "<≤" else (right, left)
        if low.strip() == "-∞" or high.strip() == "∞":
            continue
        (a, is_a_modulus), (b, is_b_modulus) = read(low, _side), read(high, _side)
        if sign == "≠":
            found.append((a - b) ** 2)
        elif not (is_a_modulus or is_b_modulus):
            found.append(b - a)
        elif any(
            not is_modulus and (c.is_symbolic or c.sign < 0) for c, is_modulus in ((a, is_a_modulus), (b, is_b_modulus))
        ):
            raise ZCourseError("Un modulo va confrontato con un numero non negativo.")
        else:
            found.append(b * b - a * a)
    return found


def read_intervals(text: str, letter: str) -> tuple[Intervals, bool]:
    """The open intervals that a text describes, and whether it includes some end."""
    for pattern, replacement in _SPELLINGS:
        text = re.sub(pattern, replacement, text[:MAX_LENGTH])
    if re.fullmatch(r"\s*(?:per )?(?:(?:ogni|qualsiasi|∀) ?\S+(?: reale)?|sempre|\S*\s*∈\s*[Rℝ])\s*", text):
        return positive_where([], letter), False
    if re.fullmatch(r"\s*(?:per )?(?:nessun\w?\b[^<>]*|mai|∅)\s*", text):
        return Intervals(letter, ()), False
    found, is_closed = [], False
    for piece in re.split(r"∪|\s(?:oppure|o|or)\s", text):
        if span := _SPAN.fullmatch(piece.strip()):
            piece = f"{span[2]} {'≤' if span[1] == '[' else '<'} {letter} {'≤' if span[4] == ']' else '<'} {span[3]}"
        margins = [margin for clause in fragments(piece, r";|,\s|\s(?:ed?|and|con)\s|∧") for margin in _margins(clause)]
        own = letters_of(margins)
        if not margins or len(own) != 1 or own[0].lower() != letter.lower():
            raise ZCourseError(f"Nelle disuguaglianze deve comparire il solo parametro {letter}.")
        if any(not margin.is_real for margin in margins):
            raise ZCourseError("Gli estremi devono essere numeri reali.")
        found.append(positive_where(margins, own[0]))
        is_closed |= bool(re.search("[≤≥]", piece))
    union = reduce(or_, found)
    return Intervals(letter, union.spans, union.exact), is_closed


def bounded_letters(clause: str) -> list[str]:
    """The letters of one chain of inequalities."""
    for pattern, replacement in _SPELLINGS:
        clause = re.sub(pattern, replacement, clause)
    return letters_of(_margins(clause)) if clause.strip() else []


def read_sizes(text: str) -> dict[str, int]:
    """From `|a| < 1; b > 1`, which letters have a modulus below 1 (-1) and which above (1)."""
    sizes: dict[str, int] = {}
    for clause in fragments(text):
        if len(letters := bounded_letters(clause)) == 1:
            where = read_intervals(clause, letters[0])[0]
            for side, allowed in ((-1, f"|{letters[0]}| < 1"), (1, f"|{letters[0]}| > 1")):
                wide = read_intervals(allowed, letters[0])[0]
                if where | wide == wide:
                    sizes[letters[0]] = side
    return sizes


def _at_point(name: str, place: str, value: Number, is_modulus: bool) -> Demand:
    if name.islower():
        index = as_index(place)
        check_degree(index, "L'indice")
        return Demand("sample", Number(index), value)
    said, at = re.fullmatch(r"\s*(?:(z)|ω|omega|w)\s*=(.*)", place), read_number(place.rpartition("=")[2])
    is_frequency = not said[1] if said else bool(at) and (at / PI).is_rational
    if not said and not at:
        raise ZCourseError(f"{name}(0) può voler dire z = 0 oppure ω = 0: scrivi {name}(z = 0) o {name}(ω = 0).")
    if is_modulus and (is_frequency or modulus(at) == 1):
        return Demand("gain", at if is_frequency else argument(at), value)
    if is_modulus:
        raise ZCourseError("Il modulo va assegnato in un punto della circonferenza unitaria, come |H(e^(jπ/2))| = 1.")
    return Demand("value", read_number(f"e^(j ({at}))") if is_frequency else at, value)


def _demand(text: str) -> Demand:
    if re.fullmatch(r"(?i)modulo (?:costante|piatto)|passa[- ]?tutto", text):
        return Demand("flat")
    if found := re.fullmatch(r"(?i)(?:picco|(?:guadagno|modulo) massimo|max\s*\|.*\|)\s*(?:=|di|pari a)?(.+)", text):
        return Demand("peak", value=read_number(found[1]))
    if found := re.fullmatch(r"(?i)(?:un[o ]\s*)?(polo|zero) in\s+(?:z\s*=)?(.+)", text):
        return Demand("pole" if found[1].lower() == "polo" else "zero", read_number(found[2]))
    if found := re.fullmatch(r"(?i)guadagno\s*=?(.+?) (?:in|per) (?:(?:ω|omega|w)\s*=(.+)|continua)", text):
        return Demand("gain", read_number(found[2] or 0), read_number(found[1]))
    if found := re.fullmatch(r"(\|)?\s*([A-Za-z])\s*[(\[](.+)[)\]]\s*(?(1)\|)\s*=([^=]+)", text):
        return _at_point(found[2], found[3], read_number(found[4]), bool(found[1]))
    raise ZCourseError(f"Non capisco la condizione «{text[:80]}». Puoi scrivere per esempio: {_EXAMPLES}.")


def read_demand(source: object, letter: str) -> Demand:
    """A demand, which inequalities on the parameter may follow: `modulo costante, |a| > 1`."""
    first, *limits = fragments(str(source)[:MAX_LENGTH], r";|,\s|\scon\s") or [""]
    demand = _demand(first)
    if demand.kind in ("gain", "peak") and not (demand.value.is_real and demand.value.sign >= 0 and demand.at.is_real):
        raise ZCourseError("Un guadagno è un numero reale non negativo, assegnato a una pulsazione reale.")
    if not limits:
        return demand
    return Demand(demand.kind, demand.at, demand.value, *read_intervals("; ".join(limits), letter))
