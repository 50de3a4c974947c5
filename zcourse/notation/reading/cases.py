"""Sequences given by cases, by their samples or as a plain list, rewritten with steps and impulses."""

from __future__ import annotations

import re
from itertools import pairwise

from zcourse.errors import ZCourseError
from zcourse.notation.reading.doubts import ASKING, report
from zcourse.notation.reading.formulas_in_n import sequence
from zcourse.notation.reading.scanner import NotationError
from zcourse.notation.reading.syntax import LABEL, parse

_TIDYING = [
    (r"\\begin\{cases\}|\\end\{cases\}|\$|\\[,;:! ]|\\q?quad", " "), (r"\\\\", ";"), (r"&", " "),
    (r"\\(?:text|mathrm|mbox)\{([^{}]*)\}", r" \1 "), (r"\\[lc]?dots|…|\.{3,}", "…"), ("−", "-"),
    (r"\\geq?(?![a-z])|>=|⩾|maggiore (?:o |od )?uguale (?:a|di)", "≥"), (r"maggiore di", ">"),
    (r"\\leq?(?![a-z])|<=|⩽|minore (?:o |od )?uguale (?:a|di)", "≤"), (r"minore di", "<"),
    (r"\\neq?(?![a-z])|!=|~=|diverso da", "≠"), ("==", "="), (r"\\in(?![a-z])", "∈"), (r"\\forall", "∀"),
    (r"\b(?:zero|null[ao])\b", "0"), (r"\+?(?:\\infty|\binf(?:inito)?\b)", "∞"),
    (r"\b[A-Za-z]\w*\s*[(\[]\s*[nkt]\s*[)\]]\s*=", " "),
]  # fmt: skip
_N, _INT = r"(?<![A-Za-z_])(?P<n>[nkt])(?![A-Za-z])", r"[-+]?\d{1,4}(?![\d/^]|\.\d)"
_LISTED = rf"{_INT}(?:\s*,\s*(?:{_INT}|…))+(?=\s*(?:$|[;)}}]|,\s|e\s))"
_CLAUSES = {
    "span": rf"(?:da )?{_N}\s*(?:=|da|che va da|∈\s*\[)\s*(?P<a>{_INT})\s*(?:\.\.|…|:|ad? (?:[nkt]\s*=)?"
    r"|[,;](?=[^\]]*\]))"
    rf"\s*(?P<b>{_INT})\]?",
    "onward": rf"(?:a partire |partendo )?da {_N}\s*=\s*(?P<a>{_INT})(?: in (?:poi|avanti))?",
    "listed": rf"{_N}\s*=\s*(?P<items>{_LISTED}|±?{_INT}(?!\s*[hkmr]\b))",
    "residue": rf"(?:mod\({_N}; (?P<m>\d+)\)\s*=\s*(?P<a>\d+))",
    "multiple": rf"{_N}\s*(?:(?:è )?multiplo di (?P<of>\d+)|=\s*(?P<m>\d+)\s*[hkmr]\b(?:\s*\+\s*(?P<a>\d+))?)",
    "parity": rf"(?:{_N} (?:è )?)?(?P<parity>pari|dispari|even|odd)\b(?:\s*(?:e )?(?P<above>[≥>])\s*(?P<a>{_INT}))?",
    "bounds": rf"(?:(?P<a>{_INT}|-∞)\s*(?P<below>[<≤>≥])\s*)?(?P<bar>\|)?{_N}(?(bar)\|)"
    rf"(?(below)(?:\s*(?=[<≤>≥]))?|\s*(?=[<≤>≥≠]))(?:(?P<above>[<≤>≥≠])\s*(?P<b>{_INT}|∞))?",
    "signed": rf"{_N} (?P<word>positiv[oi]|negativ[oi]|non negativ[oi])|(?:(?:ogni|qualsiasi|∀) ?[nkt]\b(?!\s*[<≤>≥]))",
    "set": rf"(?:∀\s*)?{_N}\s*(?:∈|in)\s*(?P<word>[NZℕℤ])\b",
}


def _alternative(kind: str, pattern: str) -> str:
    """A clause as a group named `kind`, with that prefix on the names of its own groups, since no two may be equal."""
    return f"(?P<{kind}>" + pattern.replace("(?P<", f"(?P<{kind}_").replace("(?(", f"(?({kind}_") + ")"


_CLAUSE = "|".join(map(_alternative, _CLAUSES, _CLAUSES.values()))
_CONDITION = re.compile(
    rf"(?P<otherwise>\b(?:altrove|altrimenti|otherwise|else|negli altri casi|per gli altri \w+))|{_CLAUSE}"
)
HAS_CASES = re.compile(
    r"(?<![A-Za-z_])[nkt]\|?\s*(?:[<>≤≥≠∈⩾⩽]|[=!~]?=\s*[-−+±]?\d|\\[lgn]e|\\in\b"
    r"|da |multiplo|maggiore|minore|positiv|negativ)"
    r"|[≤<]\s*[nkt]\b|\b(?:dis)?pari\b|altrove|altrimenti|otherwise|(?:ogni|∀) ?[nkt]\b"
    r"|mod\([nkt]; \d+\)\s*="
)
_SAMPLE = re.compile(r"\b[A-Za-z]\w*?\s*[(\[]\s*(±?[-−+]?\d{1,4})\s*[)\]]\s*=")
_GLUE = r"(?:[\s,;:]|\b(?:e|ed|and|per|se|con|for|if|when|quando|allora|vale|mentre|in|solo|valid[ao]|ogni)\b|∀)"
_PLAIN = r"[↑]?[-−+]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:/\d+)?"
_SEPARATORS = {";": ";", ", ": r",\s+", " ": r"\s+"}
_ORDINALS = {"prim": 0, "second": 1, "terz": 2, "quart": 3, "quint": 4, "ultim": -1}


def by_cases(text: str) -> str:
    """Rewrite cases, samples or a plain list as one formula. A text with none of them comes back unchanged."""
    body = text.partition("#")[0]
    if placed := _placed_list(LABEL.sub("", body, count=1)):
        return placed
    if len(_SAMPLE.findall(body)) > 1 or (_SAMPLE.search(body) and HAS_CASES.search(body)):
        body = _from_samples(body)
    elif not HAS_CASES.search(body):
        return text
    for pattern, replacement in _TIDYING:
        body = re.sub(pattern, replacement, body)
    body = re.sub(
        r"\(([^()]*)\)",
        _inline_mask,
        LABEL.sub("", body, count=1) if body.count("=") > 1 and body.lstrip()[0] not in "nkt" else body,
    )
    pieces = _pieces(body.strip().rstrip("."))
    return _joined(pieces) if pieces else body


def _items(text: str, is_placed: bool) -> list[str]:
    """The numbers of a plain list, however they are kept apart; none if the text is not one."""
    text = text.strip()
    inner = re.sub(r"^[\[{(]\s*|\s*[\]})]$", "", text)
    separator = next((pattern for sign, pattern in _SEPARATORS.items() if sign in inner), ",")
    items = [item.strip() for item in re.split(separator, inner)]
    is_difference = separator == r"\s+" and text[:1] not in "[{" and all(item[:1] in "-−+" for item in items[1:])
    if separator == "," and not is_placed and not re.search(r"\d,\d+,|,[-−]", inner):
        return []  # 6,5/2,5 is a quotient.
    fewest = 3 if separator == "," and not is_placed else 2
    is_plain = len(items) >= fewest and all(re.fullmatch(_PLAIN, item) for item in items)
    return items if is_plain and not is_difference else []


def _placed_list(text: str) -> str:
    """A plain list in braces, moved to where the words after it say."""
    found = re.fullmatch(
        r"\s*([\[{(][^\[\]{}()]*[\]})]|[-−+\d.,;/\s]+?)(?:[\s,;]*(\(?(?:[a-z]|[-−]?\d+\s*[<≤]).*))?\s*",
        text.rstrip(" ;"),
        re.S,
    )
    if not found or not (items := _items(found[1], bool(found[2]) and found[1][0] in "{[")):
        return ""
    remark = re.sub(r"(?:[,;e]\s*)?(?:0|zero|null[ao]) (?:altrove|altrimenti)", "", (found[2] or "").replace("−", "-"))
    if _is_factor(remark):
        return ""
    first, ordinal = 0, re.search(rf"\b({'|'.join(_ORDINALS)})[oa]\b", remark)
    indices = [int(index) for index in re.findall(r"(?<![\d.]\.)(?<!\d)-?\d{1,4}|(?<=\.\.)\d{1,4}", remark)]
    if ordinal or re.search(r"freccia|origine|centr|\d+ (?:è )?in [nk] ?= ?0", remark):
        marked = [at for at, item in enumerate(items) if indices and item == str(max(indices, key=abs))]
        if ordinal or ("centr" in remark and len(items) % 2):
            at = _ORDINALS[ordinal[1]] % len(items) if ordinal else len(items) // 2
            first = next(map(int, re.findall(r"[nk]\s*=\s*(-?\d{1,4})", remark)), 0) - at
        elif len(marked) == 1:
            first = -marked[0]
        else:
            raise ZCourseError("Segna tra parentesi quadre il campione in n = 0, come in {1; [2]; 3}.")
    elif re.search(r"\b[nk]\b", remark) and indices and re.fullmatch(r"[^*/^()]*|\([^*/^()]*\)", remark):
        first, last = indices[0], indices[-1]
        if re.search(r"\d\s*<\s*[nk]|[nk]\s*>(?!=)", remark):
            first += 1
        if re.search(r"[nk]\s*<(?!=)", remark):
            last -= 1
        if re.search(r"[nk]\s*[<≤]", remark) and len(indices) == 1:
            first = last - len(items) + 1
        elif len(indices) > 1 and last - first + 1 != len(items):
            raise ZCourseError(
                f"Da n = {first} a n = {last} i campioni sono {last - first + 1}, e ne leggo {len(items)}."
            )
    elif remark.strip():
        return ""
    if not first:
        return "{" + "; ".join(items) + "}"
    items = [item.lstrip("↑") for item in items]
    padded = ["0"] * first + items + ["0"] * (1 - first - len(items))
    origin = max(0, -first)
    return "{" + "; ".join(f"[{item}]" if at == origin else item for at, item in enumerate(padded)) + "}"


def _is_factor(remark: str) -> bool:
    """Whether what follows a list is more of the formula, as in {1; 2} (n+1). From a person it gives the indices."""
    if ASKING.get() or not re.fullmatch(r"\(?[nk]\s*[-+]\s*\d+\)?\s*", remark):
        return False
    report(f"Se «{remark.strip()}» dice dove comincia l'elenco, scrivi «da n = …».\nQui leggo un prodotto.")
    return True


def _from_samples(text: str) -> str:
    """Rewrite x(0) = 1, x(±1) = 2 as cases: 1 per n=0; 2 per n=±1."""
    head, *parts = _SAMPLE.split(text)
    cases = [head] if head.strip(" {") else []
    waiting: list[str] = []
    for index, rest in zip(parts[::2], parts[1::2], strict=True):
        waiting.append(index)
        if rest.strip():
            value, *after = re.split(r";|,(?!\d)|\s+ed?\s", rest, maxsplit=1)
            cases += [*(f"{value.rpartition('=')[2].rstrip(' }')} per n={at}" for at in waiting), *after]
            waiting = []
    letter = next(iter(re.findall(r"(?<![A-Za-z])([kt])\s*[<>≥≤]", text)), "n")
    return "; ".join(cases).replace("per n=", f"per {letter}=")


def _step(n: str, first: int) -> str:
    return f"u({n}{-first:+})" if first else f"u({n})"


def _interval(n: str, low: int | None, high: int | None) -> str:
    """The sequence that is 1 from `low` to `high`; None stands for no bound."""
    if low is not None and high is not None:
        if low > high:
            raise ZCourseError(f"Nessun indice sta tra {low} e {high}.")
        return _step(n, low).replace("u", "δ") if low == high else f"({_step(n, low)} - {_step(n, high + 1)})"
    if low is not None:
        return _step(n, low)
    return "1" if high is None else _step(f"-{n}", -high)


def _bounded(n: str, found: dict[str, str | None]) -> str:
    """The sequence that is 1 where an inequality on n or |n| holds."""
    if not found["below"] and not found["above"]:
        raise ZCourseError(f"Nella condizione manca un numero intero: scrivi per esempio {n} ≥ 0.")
    low = high = None
    mirror = str.maketrans("<≤>≥", ">≥<≤")
    for sign, bound in (((found["below"] or "").translate(mirror), found["a"]), (found["above"], found["b"])):
        if not sign or not bound or "∞" in bound:
            continue
        edge = int(bound) + {">": 1, "<": -1}.get(sign, 0)
        if sign == "≠":
            return f"(1 - {_interval(n, edge, edge)})"
        low, high = (edge, high) if sign in ">≥" else (low, edge)
    if not found["bar"]:
        return _interval(n, low, high)
    inner = f"(1 - {_interval(n, 1 - low, low - 1)})" if low and low > 0 else "1"
    return inner if high is None else f"{inner}·{_interval(n, -high, high)}".removeprefix("1·")


def _mask(clause: re.Match[str], letter: str) -> str:
    """The sequence that is 1 where a clause of `_CONDITION` holds."""
    kind = clause.lastgroup
    found = {name.partition("_")[2]: text for name, text in clause.groupdict().items() if name.startswith(f"{kind}_")}
    n, a = found["n"] or letter, int(found["a"]) if found.get("a") and kind != "bounds" else 0
    match kind:
        case "span" | "onward":
            return _interval(n, a, int(found["b"]) if kind == "span" else None)
        case "listed":
            items = [item.strip() for item in re.sub(r"±(\d+)", r"\1,-\1", found["items"]).split(",")]
            if "…" not in items:
                return f"({' + '.join(_interval(n, at, at) for at in dict.fromkeys(map(int, items)))})"
            numbers = [int(item) for item in items[: items.index("…")]]
            stride, last = numbers[1] - numbers[0] if numbers[1:] else 1, None if items[-1] == "…" else int(items[-1])
            span = _interval(n, numbers[0], last) if stride > 0 else _interval(n, last, numbers[0])
            return span if abs(stride) == 1 else f"{span}·δ(mod({n} - ({numbers[0]}); {abs(stride)}))"
        case "residue" | "multiple":
            shifted = f"{n} - {a}" if a else n
            return f"δ(mod({shifted}; {found.get('of') or found['m']}))"
        case "parity":
            first = a + 1 if found["above"] == ">" else a
            onward = f"·{_step(n, first)}" if found["above"] else ""
            return f"((1 {'+' if found['parity'] in ('pari', 'even') else '-'} (-1)^{n})/2){onward}"
        case "bounds":
            return _bounded(n, found)
    word = (found["word"] or "Z")[:3]
    return {"pos": _step(n, 1), "neg": _step(f"-{n}", 1), "Z": "1", "ℤ": "1"}.get(word, _step(n, 0))


def _inline_mask(bracket: re.Match[str]) -> str:
    """Rewrite a condition that is a factor, as in MATLAB's 0.5.^n .* (n>=0). Any other bracket stays."""
    before, after = bracket.string[: bracket.start()].rstrip(), bracket.string[bracket.end() :].lstrip(" .")
    clause = _CONDITION.fullmatch(bracket[1].strip())
    is_factor = before[-1:] in ("*", "·") or after[:1] in ("*", "·")
    return _mask(clause, "n") if clause and not clause["otherwise"] and is_factor else bracket[0]


def _value(text: str) -> str:
    """A case's formula, without the words and the stray brackets round it."""
    while True:
        trimmed = (
            re.sub(rf"^{_GLUE}+|(?<!\^){_GLUE}+$", "", text)
            if not re.match(r"\s*e\s*\^", text)
            else re.sub(rf"{_GLUE}+$", "", text)
        )
        for opening, closing in ("()", "{}"):
            if trimmed.count(opening) > trimmed.count(closing):
                trimmed = trimmed.removesuffix(opening) if trimmed.endswith(opening) else trimmed.removeprefix(opening)
            elif trimmed.startswith(closing):
                trimmed = trimmed[1:]
            elif trimmed.count(opening) < trimmed.count(closing):
                trimmed = trimmed.removesuffix(closing)
        if trimmed == text:
            return text
        text = trimmed


def _pieces(text: str) -> list[tuple[str, str]]:
    """Each formula with its mask; the one for the other indices has none."""
    matches = list(_CONDITION.finditer(text))
    if not matches:
        return []
    letter = next(iter(re.findall(_N, " ".join(match[0] for match in matches))), "n")
    gaps = [
        text[a:b]
        for a, b in zip([0, *(m.end() for m in matches)], [*(m.start() for m in matches), len(text)], strict=True)
    ]
    items: list[tuple[str, str]] = [("value", value)] if (value := _value(gaps[0])) else []
    for match, (before, after) in zip(matches, pairwise(gaps), strict=True):
        mask = "" if match["otherwise"] else _mask(match, letter)
        if mask and items and items[-1][0] == "mask" and items[-1][1]:
            earlier = items.pop()[1]
            is_either = re.search(r"\b(?:o|oppure|or)\b", before) or (
                "δ" in earlier[:2] + mask[:2] and "mod" not in earlier + mask
            )
            mask = f"({earlier} + {mask} - {earlier}·{mask})" if is_either else f"{earlier}·{mask}"
        items.append(("mask", mask))
        if (value := _value(after)) not in ("", "o", "oppure", "or"):
            items.append(("value", value))
    pairs = [dict(items[at : at + 2]) for at in range(0, len(items), 2)]
    if any(len(pair) != 2 for pair in pairs):
        raise ZCourseError("Scrivi ogni caso con la sua condizione, per esempio: 2^n per n < 0; 1 per n ≥ 0.")
    return [(pair["value"], pair["mask"]) for pair in pairs]


def _joined(pieces: list[tuple[str, str]]) -> str:
    """The sum of the cases. Where two overlap they must agree, and count once."""
    terms, masks, covered, so_far = list[str](), list[str](), sequence(parse("0")), list[str]()
    for value, mask in sorted(pieces, key=lambda piece: not piece[1]):
        if re.fullmatch(r"[{\[].*[,;].*[}\]]", value):
            raise ZCourseError("Segna tra parentesi quadre il campione in n = 0, come in {1; [2]; 3}.")
        others = f"(1 - {' - '.join(masks)})" if masks else "1"
        mask = mask or others
        where = sequence(parse(mask))
        if shared := where * covered:
            try:
                differ = sequence(parse(f"({value}) - ({' + '.join(so_far)})")) * shared
            except NotationError:
                differ = shared
            if differ:
                raise ZCourseError("Due casi valgono per lo stesso indice, e danno valori diversi.")
            mask = f"{mask}·{others}"
        covered = covered + where - shared
        masks.append(mask)
        term = f"({value})" if mask == "1" else f"({value})·{mask}"
        so_far.append(term)
        if value != "0":
            terms.append(term)
    return " + ".join(terms) or "0"
