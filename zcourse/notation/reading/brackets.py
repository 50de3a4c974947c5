"""Settle what a token means from its neighbours: bars, commas, subscripts, bare arguments."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

from zcourse.notation.reading.doubts import doubt
from zcourse.notation.reading.letters import INDICES
from zcourse.notation.reading.scanner import NotationError, Token, ambiguity

MAX_NESTING = 50
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "}", "|": "|"}
_OPERAND_ENDS = {"NUMBER", "NAME", "PARAM", "DEG", "GROUP"}
_OPERATORS = {"SIGN", "TIMES", "OVER", "POW"}
_OF_SEVERAL = ("binom", "max", "min", "mod", "pow", "step", "delta")
_OF_ANGLES = ("sin", "cos", "tan", "sinh", "cosh", "exp")
_SINGULARITIES = {("delta", "0"): "delta", ("delta", "-1"): "step", ("delta", "-2"): "ramp", ("step", "-1"): "step"}
_LETTERS = {"epsilon": "step", "theta": "step", "d": "delta"}


@dataclass
class Group:
    """A bracket and what it holds."""

    opening: Token
    items: list[Token | Group]
    end: int = 0
    type: str = "GROUP"
    value: str = ""

    @property
    def start(self) -> int:
        """Where it opens."""
        return self.opening.start

    @property
    def has_index(self) -> bool:
        """Whether n appears in it."""
        return any(item.has_index if isinstance(item, Group) else _is_index(item) for item in self.items)


Item = Token | Group


def _is_index(item: Item) -> bool:
    return item.type == "NAME" and item.value in INDICES


@dataclass(frozen=True)
class _Place:
    """Where some items stand."""

    text: str
    signals: bool
    is_angle: bool = False
    """In an exponent or a sinusoid, where θ(n-1) is a product."""


def settle(tokens: list[Token], text: str, signals: bool) -> list[Token]:
    """The tokens as the grammar wants them. With `signals`, y(n-1) and F_n name a sequence."""
    return _flattened(_settled(_nested(tokens), "", _Place(text, signals)))


def _nested(tokens: list[Token]) -> list[Item]:
    stack = [Group(Token("OPEN", "", 0, 0), [])]
    for token in tokens:
        top = stack[-1]
        ends_bar = top.opening.type == "BAR" and bool(top.items) and top.items[-1].type in _OPERAND_ENDS
        if token.type == "CLOSE" or (token.type == "BAR" and ends_bar):
            if len(stack) == 1:
                raise NotationError(f"La parentesi «{token.value}» non è mai stata aperta", token.start)
            expected = "|" if top.opening.type == "BAR" else _CLOSERS[top.opening.value]
            if token.type == "CLOSE" and token.value != expected:
                raise NotationError(f"Mi aspettavo «{expected}» e trovo «{token.value}»", token.start)
            stack.pop().end = token.end
        elif token.type in ("OPEN", "BAR"):
            stack.append(Group(token, []))
            top.items.append(stack[-1])
            if len(stack) > MAX_NESTING + 1:
                raise NotationError(f"Le parentesi annidate superano il limite di {MAX_NESTING}", token.start)
        else:
            top.items.append(token)
    if len(stack) > 1:
        opening = stack[-1].opening
        closer = "|" if opening.type == "BAR" else _CLOSERS[opening.value]
        raise NotationError(f"Questa parentesi non viene chiusa: mi aspettavo «{closer}»", opening.start)
    return stack[0].items


def _settled(items: list[Item], context: str, place: _Place) -> list[Item]:
    items = _named(_decimals(items, context, place.text), place)
    for at, item in enumerate(items):
        if isinstance(item, Group):
            before = items[at - 1] if at else None
            inside = "plain"
            if before is not None and before.type == "FUNC" and before.value in _OF_SEVERAL:
                inside = "arguments"
            elif len(items) == 1 and not context and item.opening.value in ("{", "\\{", "["):
                inside = "alone"
            opens_angle = before is not None and (before.type == "POW" or before.value in _OF_ANGLES)
            item.items = _settled(item.items, inside, _Place(place.text, place.signals, True) if opens_angle else place)
            if inside != "arguments" and (before is None or before.type not in ("FUNC", "SIGNAL")):
                listed = any(each.type in ("SEP", "MARK") for each in item.items)
                item.value = "list" if listed or (inside == "alone" and _single_sample(item)) else ""
    return _bare_arguments(items, place.text)


def _single_sample(group: Group) -> bool:
    return not group.has_index and not any(item.value == "z" for item in group.items) and group.opening.value != "["


def _decimals(items: list[Item], context: str, text: str) -> list[Item]:
    """Join 0,5 into one number, unless the commas of this bracket separate items."""
    commas = [at for at, item in enumerate(items) if item.type == "SEP" and item.value == ","]
    if not commas:
        return items
    tight = {at for at in commas if at + 1 < len(items) and items[at + 1].start == items[at].end}
    decimal = {
        at for at in tight
        if at and items[at - 1].type == items[at + 1].type == "NUMBER" and items[at - 1].end == items[at].start
        and items[at - 1].value.isdigit() and "." not in items[at + 1].value
    }  # fmt: skip
    chained = any(b - a == 2 for a, b in pairwise(sorted(decimal)))
    spaced = len(tight) < len(commas) or any(item.value == ";" for item in items)
    if context and not spaced and (chained or decimal != tight or context == "arguments"):
        return items
    if chained:
        raise NotationError(
            "Non distinguo le virgole decimali da quelle dell'elenco: usa «;»", items[min(decimal)].start
        )
    if context == "alone" and not spaced and len(commas) == 1 and len(items) <= 4:
        start, end = items[0].start, items[-1].end
        meanings = (text[start:end].replace(",", sign) for sign in ("; ", "."))
        raise ambiguity(text, start, end, *meanings, advice="separa i campioni con «;», o usa il punto decimale")
    joined: list[Item] = []
    for at, item in enumerate(items):
        if at - 1 in decimal:
            whole = joined.pop()
            joined.append(Token("NUMBER", f"{whole.value}.{item.value}", whole.start, item.end))
        elif at not in decimal:
            joined.append(item)
    return joined


def _named(items: list[Item], place: _Place) -> list[Item]:
    """Resolve subscripts, the step 1(n), the binomial C(n,k), signals, and the short forms of LaTeX."""
    out: list[Item] = []
    rest = items[::-1]
    while rest:
        item = rest.pop()
        if isinstance(item, Token) and item.type not in _OPERATORS:
            if item.type == "PARAM" and (label := _subscript(item, rest)):
                item = Token("PARAM", item.value + label[0], item.start, label[1])
            if item.type == "FUNC":
                item = _with_order(item, rest, place)
            indexed = len(rest) > 1 and rest[-1].type == "SUB"
            if indexed and (item.type in ("PARAM", "FUNC") or item.value == "1"):
                rest.pop()
                rest.append(_grouped([rest.pop()]))
            item = _role(item, out, rest[-1] if rest else None, place, indexed)
            if (
                item.type in ("FRAC", "BINOM")
                and rest
                and (digits := rest[-1]).type == "NUMBER"
                and len(digits.value) == 2
            ):
                rest[-1:] = [Token("NUMBER", digit, digits.start, digits.end) for digit in digits.value[::-1]]
            if item.type == "ROOT" and len(rest) > 1 and _bracket(rest[-1]) == "[" and _bracket(rest[-2]) == "{":
                item = replace(item, type="NTH_ROOT")
        out.append(item)
    return out


def _bracket(item: Item) -> str:
    return item.opening.value if isinstance(item, Group) else ""


def _subscript(name: Token, rest: list[Item]) -> tuple[str, int] | None:
    """Take the digits of ω0, ω_0 or ω_{0} off `rest`."""
    if rest and rest[-1].type == "NUMBER" and rest[-1].start == name.end and rest[-1].value.isdigit():
        digits = rest.pop()
        return digits.value, digits.end
    if len(rest) > 1 and rest[-1].type == "SUB":
        label = rest[-2]
        inner = label.items if isinstance(label, Group) else [label]
        if len(inner) == 1 and inner[0].type == "NUMBER" and inner[0].value.isdigit():
            del rest[-2:]
            return inner[0].value, label.end
    return None


def _with_order(name: Token, rest: list[Item], place: _Place) -> Token:
    """Take the order of δ₋₁(n), δ_0(n) or rect3(n) off `rest`. Any other number there is refused."""
    ahead = rest[:-5:-1]
    is_lowered = bool(ahead) and ahead[0].type == "SUB"
    width = is_lowered + 1 + (len(ahead) > is_lowered and ahead[is_lowered].type == "SIGN")
    if len(ahead) <= width or not isinstance(ahead[width], Group):
        return name
    written = ahead[is_lowered:width]
    if isinstance(written[0], Group):
        written = written[0].items if is_lowered else []
    order = "".join(each.value for each in written)
    if not order.lstrip("-").isdigit() or (not is_lowered and written[-1].end != ahead[width].start):
        return name
    end = ahead[width - 1].end
    meaning = f"rect{order}" if name.value == "rect" else _SINGULARITIES.get((name.value, order))
    if meaning is None:
        refusal = NotationError(f"Non so che cosa intendi con «{place.text[name.start : end]}»", name.start)
        if ahead[0].start == name.end or is_lowered:
            raise refusal
        doubt(refusal, f"{order} come argomento")
        return name
    del rest[-width:]
    return Token("FUNC", meaning, name.start, end)


def _role(token: Token, before: list[Item], following: Item | None, place: _Place, indexed: bool) -> Token:
    if not isinstance(following, Group) or following.opening.type == "BAR":
        return token
    if token.value == "C" and any(item.type == "SEP" for item in following.items):
        return replace(token, type="FUNC", value="binom")
    if (
        token.type == "NUMBER"
        and token.value == "1"
        and following.has_index
        and (indexed or following.start == token.end)
    ):
        previous = [item.type for item in before if item.type != "SIGN"][-1:]
        if previous not in (["POW"], ["OVER"]):
            return replace(token, type="FUNC", value="step")
    if place.signals and indexed and token.value == "step":
        return replace(token, type="SIGNAL", value="u")
    if token.type != "PARAM" and token.value != "e":
        return token
    letter, is_tight = token.value.rstrip("0123456789"), indexed or following.start == token.end
    is_angle = place.is_angle or (bool(before) and before[-1].value in _OF_ANGLES)
    if not following.has_index or is_angle or (before and before[-1].type == "POW" and not indexed):
        if is_tight and not following.has_index and _is_call(letter, following):
            refusal = NotationError(f"Non conosco la funzione «{token.value}»: scrivi la sua formula", token.start)
            doubt(refusal, "un prodotto")
        return token
    if place.signals and is_tight and len(letter) == 1:
        return replace(token, type="SIGNAL")
    if token.value in _LETTERS and (is_tight or token.value == "epsilon"):
        return replace(token, type="FUNC", value=_LETTERS[token.value])
    is_bare = len(following.items) == 1 or following.opening.value == "["
    refusal = NotationError(
        f"Non conosco la sequenza «{place.text[token.start : token.end]}». Il gradino si scrive u(n), "
        "l'impulso δ(n); se è un prodotto, metti il segno ·",
        token.start,
    )
    if indexed or letter in tuple("dfghvxyFHXY"):
        raise refusal
    if is_tight and (is_bare or letter in (*"epqrsw", "sigma")):
        doubt(refusal, "un prodotto")
    return token


def _is_call(letter: str, argument: Group) -> bool:
    """Whether X(z), H(1/z) or y(-1) names a function: nobody brackets such a factor."""
    inner = argument.items
    if any(each.type == "NAME" and each.value == "z" for each in inner):
        is_sum = any(each.type == "SIGN" and before.type != "POW" for before, each in pairwise(inner))
        return not is_sum and (len(inner) == 1 or letter in tuple("FGHWXY"))
    return letter in tuple("xyhXYH") and bool(inner) and all(each.type in ("SIGN", "NUMBER") for each in inner)


def _grouped(items: list[Item]) -> Group:
    if len(items) == 1 and isinstance(items[0], Group) and items[0].opening.type != "BAR":
        return items[0]
    return Group(Token("OPEN", "(", items[0].start, items[0].start), items, items[-1].end)


def _bare_arguments(items: list[Item], text: str) -> list[Item]:
    """Bracket the argument of `arctan 3` and `cos ω0 n`."""
    if "FUNC" not in [item.type for item in items]:
        return items
    out: list[Item] = []
    at = 0
    while at < len(items):
        name = items[at]
        first = at + 1
        if name.type == "FUNC" and first < len(items) and items[first].type == "POW":
            first += 3 if first + 1 < len(items) and items[first + 1].type == "SIGN" else 2
        out += items[at:first]
        at = first
        if name.type != "FUNC" or at >= len(items):
            continue
        while at < len(items) and (width := _simple(items[at:], opening=at == first)):
            at += width
        if at > first:
            argument = _grouped(items[first:at])
            if name.value in ("step", "delta"):
                raise NotationError("Non è chiaro dove finisce l'argomento: mettilo tra parentesi", argument.start)
            _check_end(argument, items[at : at + 2], text)
            out.append(argument)
    return out


def _check_end(argument: Group, after: list[Item], text: str) -> None:
    """Refuse `sin πn/2` and `cos ω(n-1)`, whose argument may or may not go on."""
    goes_on = len(after) == 2 and after[0].type in ("OVER", "POW")
    if goes_on or (after and isinstance(after[0], Group) and after[0].has_index and not argument.has_index):
        start, end = argument.start, after[goes_on].end
        meanings = f"({text[start:end]})", f"({text[start : argument.end]}){text[argument.end : end]}"
        refusal = ambiguity(text, start, end, *meanings, advice="metti l'argomento tra parentesi")
        if goes_on:
            raise refusal
        doubt(refusal, meanings[1])


def _simple(items: list[Item], opening: bool) -> int:
    """How many of the first items make one factor of a bare argument."""
    head = items[0]
    if head.type in ("PARAM", "DEG") or (head.type == "NAME" and head.value not in ("z", "e", "j")):
        return 1
    return {"NUMBER": 1, "FRAC": 3, "ROOT": 2}.get(head.type, 0) if opening else 0


def _flattened(items: list[Item], in_list: bool = False) -> list[Token]:
    tokens: list[Token] = []
    for at, item in enumerate(items):
        if isinstance(item, Token):
            tokens.append(item)
            continue
        opening, beside = item.opening, items[max(at - 1, 0) : at] + items[at + 1 : at + 2]
        if in_list and opening.value == "[" and all(each.type == "SEP" for each in beside):
            tokens.append(Token("MARK", "↑", item.start, item.start))
        kind = "BAR" if opening.type == "BAR" else "LIST" if item.value == "list" else "OPEN"
        tokens += [Token(kind, opening.value, opening.start, opening.end), *_flattened(item.items, kind == "LIST")]
        tokens.append(Token("CLOSE", ")", item.end - 1, item.end))
    return tokens
