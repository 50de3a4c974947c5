"""Settle what a token means from its neighbours: bars, commas, subscripts, bare arguments."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from zcourse.errors import AmbiguityError
from zcourse.notation.reading.doubts import doubt
from zcourse.notation.reading.letters import INDICES
from zcourse.notation.reading.scanner import NO_TOKEN, NotationError, Token, ambiguity

MAX_NESTING = 50
_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "}"}
_OPERAND_ENDS = {"NUMBER", "NAME", "PARAM", "DEG", "GROUP"}
_DIGITS = "0123456789"
_ALWAYS_SEQUENCES = set("dfghvxyFHXY")
_OFTEN_SEQUENCES = {*"epqrsw", "sigma"}
_OF_SEVERAL = ("binom", "max", "min", "mod", "pow", "step", "delta")
_OF_ANGLES = ("sin", "cos", "tan", "sinh", "cosh", "exp")
_SINGULARITIES = {("delta", "0"): "delta", ("delta", "-1"): "step", ("delta", "-2"): "ramp", ("step", "-1"): "step"}
_LETTERS = {"epsilon": "step", "theta": "step", "d": "delta"}


@dataclass
class Group:
    """A bracket and what it holds. Its `value` becomes "list" if it turns out to list samples."""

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
    def closer(self) -> str:
        """The bracket or the bar that must close it."""
        return _CLOSERS.get(self.opening.value, "|")

    @property
    def has_index(self) -> bool:
        """Whether n appears in it."""
        return any(
            item.has_index if isinstance(item, Group) else item.type == "NAME" and item.value in INDICES
            for item in self.items
        )


Item = Token | Group
Context = Literal["", "plain", "arguments", "alone"]
"""What holds some items: nothing, a bracket, that of a function of several arguments, or one round the whole text."""


@dataclass(frozen=True)
class _Place:
    """What decides the meaning of some items, besides their neighbours."""

    text: str
    signals: bool
    """In an equation, where y(n-1) names a sequence."""
    is_angle: bool = False
    """In an exponent or a sinusoid, where θ(n-1) is a product."""


def settle(tokens: list[Token], text: str, signals: bool) -> list[Token]:
    """The tokens as the grammar wants them. With `signals`, y(n-1) and F_n name a sequence."""
    return _flattened(_settled(_nested(tokens), "", _Place(text, signals)))


def _nested(tokens: list[Token]) -> list[Item]:
    """The tokens with each pair of brackets or bars as a `Group`."""
    stack = [Group(NO_TOKEN, [])]
    for token in tokens:
        top = stack[-1]
        ends_bar = top.opening.type == "BAR" and bool(top.items) and top.items[-1].type in _OPERAND_ENDS
        if token.type == "CLOSE" or (token.type == "BAR" and ends_bar):
            if len(stack) == 1:
                raise NotationError(f"La parentesi «{token.value}» non è mai stata aperta", token.start)
            if token.type == "CLOSE" and token.value != top.closer:
                raise NotationError(f"Mi aspettavo «{top.closer}» e trovo «{token.value}»", token.start)
            stack.pop().end = token.end
        elif token.type in ("OPEN", "BAR"):
            stack.append(Group(token, []))
            top.items.append(stack[-1])
            if len(stack) > MAX_NESTING + 1:
                raise NotationError(f"Le parentesi annidate superano il limite di {MAX_NESTING}", token.start)
        else:
            top.items.append(token)
    if len(stack) > 1:
        raise NotationError(f"Questa parentesi non viene chiusa: mi aspettavo «{stack[-1].closer}»", stack[-1].start)
    return stack[0].items


def _settled(items: list[Item], context: Context, place: _Place) -> list[Item]:
    """The items, and all that their groups hold, with commas, names and bare arguments resolved."""
    items = _named(_decimals(items, context, place.text), place)
    for before, item in pairwise([NO_TOKEN, *items]):
        if not isinstance(item, Group):
            continue
        inside: Context = "plain"
        if before.type == "FUNC" and before.value in _OF_SEVERAL:
            inside = "arguments"
        elif len(items) == 1 and not context and item.opening.value in ("{", "\\{", "["):
            inside = "alone"
        opens_angle = before.type == "POW" or before.value in _OF_ANGLES
        item.items = _settled(item.items, inside, replace(place, is_angle=True) if opens_angle else place)
        if before.type not in ("FUNC", "SIGNAL") and _lists_samples(item, inside):
            item.value = "list"
    return _bare_arguments(items, place.text)


def _lists_samples(group: Group, context: Context) -> bool:
    """Whether a group has separators or a mark, or is the whole text and a constant in braces, as {5} is."""
    if any(item.type in ("SEP", "MARK") for item in group.items):
        return True
    if context != "alone" or group.opening.value == "[":
        return False
    return not group.has_index and all(item.value != "z" for item in group.items)


def _comma(items: list[Item], at: int) -> Literal["spaced", "tight", "decimal"]:
    """How a comma is written: with a space after it, with none, or between digits like that of 0,5."""
    if at + 1 == len(items) or items[at + 1].start != items[at].end:
        return "spaced"
    whole, digits = items[at - 1], items[at + 1]
    if whole.value.isdigit() and whole.end == items[at].start and digits.type == "NUMBER" and "." not in digits.value:
        return "decimal"
    return "tight"


def _decimals(items: list[Item], context: Context, text: str) -> list[Item]:
    """Join 0,5 into one number, unless the commas of this bracket separate items."""
    commas = {at: _comma(items, at) for at, item in enumerate(items) if item.value == ","}
    if not commas:
        return items
    decimal = [at for at, kind in commas.items() if kind == "decimal"]
    is_chained = any(commas.get(at + 2) == "decimal" for at in decimal)  # As in 1,2,3.
    if context and "spaced" not in commas.values() and ";" not in [item.value for item in items]:
        if is_chained or "tight" in commas.values() or context == "arguments":
            return items
        if context == "alone" and len(items) <= 4:
            raise _two_samples_or_one(text, items[0].start, items[-1].end)
    if is_chained:
        raise NotationError("Non distinguo le virgole decimali da quelle dell'elenco: usa «;»", items[decimal[0]].start)
    joined = items.copy()
    for at in reversed(decimal):
        whole, digits = items[at - 1], items[at + 1]
        joined[at - 1 : at + 2] = [Token("NUMBER", f"{whole.value}.{digits.value}", whole.start, digits.end)]
    return joined


def _two_samples_or_one(text: str, start: int, end: int) -> AmbiguityError:
    """The refusal of {1,2}."""
    meanings = (text[start:end].replace(",", sign) for sign in ("; ", "."))
    return ambiguity(text, start, end, *meanings, advice="separa i campioni con «;», o usa il punto decimale")


def _named(items: list[Item], place: _Place) -> list[Item]:
    """Resolve subscripts, the step 1(n), the binomial C(n,k), signals, and the short forms of LaTeX.

    The items still to be read are in `rest`, the next one last, and each helper takes off it what it uses.
    """
    out: list[Item] = []
    rest = items[::-1]
    while rest:
        item = rest.pop()
        if isinstance(item, Token) and rest:
            if item.type in ("FRAC", "BINOM", "ROOT"):
                item = _latex_shorthand(item, rest)
            elif item.type in ("PARAM", "FUNC") or item.value in ("1", "e"):
                item = _applied(item, out, rest, place)
        out.append(item)
    return out


def _latex_shorthand(command: Token, rest: list[Item]) -> Token:
    r"""Tell \sqrt[3]{x} from a square root, and part the digits of \frac12."""
    following = rest[-1]
    if command.type == "ROOT":
        openings = [item.opening.value for item in rest[-2:] if isinstance(item, Group)]
        return replace(command, type="NTH_ROOT") if openings == ["{", "["] else command
    if following.type == "NUMBER" and len(following.value) == 2:
        rest[-1:] = [Token("NUMBER", digit, following.start, following.end) for digit in reversed(following.value)]
    return command


def _applied(name: Token, before: list[Item], rest: list[Item], place: _Place) -> Token:
    """A name with its number or its order, in the role that its argument gives it. y_n is read as y(n)."""
    if name.type == "PARAM":
        name = _with_number(name, rest)
    elif name.type == "FUNC":
        name = _with_order(name, rest, place.text)
    is_indexed = len(rest) > 1 and rest[-1].type == "SUB" and name.value != "e"
    if is_indexed:
        rest[-2:] = [_grouped([rest[-2]])]
    if not rest or not isinstance(argument := rest[-1], Group) or argument.opening.type == "BAR":
        return name
    return _role(name, before, argument, place, is_indexed)


def _with_number(name: Token, rest: list[Item]) -> Token:
    """A parameter joined to the digits of ω0, ω_0 or ω_{0}, which are taken off `rest`."""
    label, width = rest[-1], 1
    written = [label] if label.start == name.end else []
    if label.type == "SUB" and len(rest) > 1:
        label, width = rest[-2], 2
        written = label.items if isinstance(label, Group) else [label]
    if len(written) != 1 or not written[0].value.isdigit():
        return name
    del rest[-width:]
    return Token("PARAM", name.value + written[0].value, name.start, label.end)


def _with_order(name: Token, rest: list[Item], text: str) -> Token:
    """The function that δ₋₁(n), δ_0(n) or rect3(n) names, with its order taken off `rest`. Other orders are refused."""
    is_lowered = rest[-1].type == "SUB"
    ahead = rest[-2:-5:-1] if is_lowered else rest[:-4:-1]
    width = 2 if ahead and ahead[0].type == "SIGN" else 1
    if len(ahead) <= width or not isinstance(ahead[width], Group):
        return name
    written = ahead[0].items if is_lowered and isinstance(ahead[0], Group) else ahead[:width]
    order, end = "".join(item.value for item in written), ahead[width - 1].end
    if not order.lstrip("-").isdigit() or (not is_lowered and end != ahead[width].start):
        return name
    meaning = f"rect{order}" if name.value == "rect" else _SINGULARITIES.get((name.value, order))
    if meaning:
        if is_lowered:
            rest.pop()
        del rest[-width:]
        return Token("FUNC", meaning, name.start, end)
    refusal = NotationError(f"Non so che cosa intendi con «{text[name.start : end]}»", name.start)
    if is_lowered or (ahead[0].start == name.end and text[name.start : name.end] != "ln"):  # log2(8) is no product.
        raise refusal
    doubt(refusal, f"{order} come argomento")
    return name


def _role(name: Token, before: list[Item], argument: Group, place: _Place, is_indexed: bool) -> Token:
    """What a name is when a bracket follows it: a function, a signal, or a factor of a product."""
    is_tight = is_indexed or argument.start == name.end
    if name.value == "1":
        operator = next((item.type for item in reversed(before) if item.type != "SIGN"), "")
        is_step = argument.has_index and is_tight and operator not in ("POW", "OVER")
        return replace(name, type="FUNC", value="step") if is_step else name
    if name.type == "FUNC":
        is_signal = place.signals and is_indexed and name.value == "step"
        return replace(name, type="SIGNAL", value="u") if is_signal else name
    if name.value == "C" and "SEP" in [item.type for item in argument.items]:
        return replace(name, type="FUNC", value="binom")
    if argument.has_index:
        return _letter_of_n(name, before[-1] if before else NO_TOKEN, argument, place, is_indexed)
    if is_tight and _is_call(name.value.rstrip(_DIGITS), argument):
        refusal = NotationError(f"Non conosco la funzione «{name.value}»: scrivi la sua formula", name.start)
        doubt(refusal, "un prodotto")
    return name


def _letter_of_n(name: Token, previous: Item, argument: Group, place: _Place, is_indexed: bool) -> Token:
    """What the letter of a(n-1) is: a factor, a signal of an equation, or a spelling of the step or the impulse."""
    if place.is_angle or previous.value in _OF_ANGLES or (previous.type == "POW" and not is_indexed):
        return name
    letter, is_tight = name.value.rstrip(_DIGITS), is_indexed or argument.start == name.end
    if place.signals and is_tight and len(letter) == 1:
        return replace(name, type="SIGNAL")
    if name.value in _LETTERS and (is_tight or name.value == "epsilon"):
        return replace(name, type="FUNC", value=_LETTERS[name.value])
    refusal = NotationError(
        f"Non conosco la sequenza «{place.text[name.start : name.end]}». Il gradino si scrive u(n), "
        "l'impulso δ(n); se è un prodotto, metti il segno ·",
        name.start,
    )
    if is_indexed or letter in _ALWAYS_SEQUENCES:
        raise refusal
    if is_tight and (letter in _OFTEN_SEQUENCES or len(argument.items) == 1 or argument.opening.value == "["):
        doubt(refusal, "un prodotto")
    return name


def _is_call(letter: str, argument: Group) -> bool:
    """Whether X(z), H(1/z) or y(-1) names a function: nobody brackets such a factor."""
    inner = argument.items
    if "z" in [item.value for item in inner]:
        is_sum = any(item.type == "SIGN" and before.type != "POW" for before, item in pairwise(inner))
        return not is_sum and (len(inner) == 1 or letter in tuple("FGHWXY"))
    return letter in tuple("xyhXYH") and bool(inner) and all(item.type in ("SIGN", "NUMBER") for item in inner)


def _grouped(items: list[Item]) -> Group:
    """The items in round brackets, unless they are one bracket already."""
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
        while at < len(items) and (width := _factor_width(items[at], is_first=at == first)):
            at += width
        if at > first:
            argument = _grouped(items[first:at])
            if name.value in ("step", "delta"):
                raise NotationError("Non è chiaro dove finisce l'argomento: mettilo tra parentesi", argument.start)
            _check_end(argument, items[at : at + 2], text)
            out.append(argument)
    return out


def _check_end(argument: Group, after: list[Item], text: str) -> None:
    """Refuse `sin πn/2` and doubt `cos ω(n-1)`, whose argument may or may not go on."""

    def refusal(end: int) -> AmbiguityError:
        start = argument.start
        meanings = f"({text[start:end]})", f"({text[start : argument.end]}){text[argument.end : end]}"
        return ambiguity(text, start, end, *meanings, advice="metti l'argomento tra parentesi")

    match after:
        case [Token("OVER" | "POW"), operand]:
            raise refusal(operand.end)
        case [Group(has_index=True) as factor, *_] if not argument.has_index:
            doubt(refusal(factor.end), "la parentesi come un altro fattore")


def _factor_width(head: Item, is_first: bool) -> int:
    """How many items make the factor of a bare argument that begins with `head`; 0 if the argument ends there."""
    if head.type in ("PARAM", "DEG") or (head.type == "NAME" and head.value not in ("z", "e", "j")):
        return 1
    return {"NUMBER": 1, "FRAC": 3, "ROOT": 2}.get(head.type, 0) if is_first else 0


def _flattened(items: list[Item], in_list: bool = False) -> list[Token]:
    """The items as tokens again. In a list, a sample in square brackets gets the mark of n = 0."""
    tokens: list[Token] = []
    for at, item in enumerate(items):
        if isinstance(item, Token):
            tokens.append(item)
            continue
        opening, beside = item.opening, items[max(at - 1, 0) : at] + items[at + 1 : at + 2]
        if in_list and opening.value == "[" and all(neighbour.type == "SEP" for neighbour in beside):
            tokens.append(Token("MARK", "↑", item.start, item.start))
        if item.value == "list" and opening.type != "BAR":
            opening = replace(opening, type="LIST")
        tokens += [opening, *_flattened(item.items, opening.type == "LIST")]
        tokens.append(Token("CLOSE", ")", item.end - 1, item.end))
    return tokens
