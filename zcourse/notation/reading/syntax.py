"""The grammar of formulas, and the tree it builds. No text ever reaches `eval` or `sympify`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, lru_cache
from operator import attrgetter
from typing import Any, cast

import lark

from zcourse.engine.scalars.limits import MAX_DIGITS, MAX_LENGTH, setting
from zcourse.engine.scalars.number import Number, fraction
from zcourse.notation.reading.brackets import MAX_NESTING, settle
from zcourse.notation.reading.doubts import ASKING, NOTED, doubt, report
from zcourse.notation.reading.letters import INDICES, check_thousands, lettered
from zcourse.notation.reading.scanner import NotationError, Token, ambiguity, scan

_GRAMMAR = """
start: sum (EQUALS sum)?
?sum: term (SIGN term)*
?term: SIGN* power ((TIMES | OVER | STAR) SIGN* power | power)*
?power: postfix (POW SIGN* power)?
?postfix: atom DEG?
?atom: leaf | group | absolute | call | fraction | binomial | root | samples
leaf: NUMBER | NAME | PARAM
group: OPEN sum CLOSE
absolute: BAR sum CLOSE
call: (FUNC | SIGNAL) (POW SIGN? atom)? (arguments | barred)
arguments: OPEN sum (SEP sum)* CLOSE
barred: BAR sum CLOSE
fraction: FRAC atom atom
binomial: BINOM atom atom
root: ROOT atom | NTH_ROOT atom atom
samples: LIST sample (SEP sample)* CLOSE
sample: MARK? sum | sum MARK
%declare EQUALS SIGN TIMES STAR OVER POW DEG NUMBER NAME PARAM OPEN CLOSE BAR
%declare FUNC SIGNAL SEP FRAC BINOM ROOT NTH_ROOT LIST MARK
"""
LABEL = re.compile(
    r"^[\s$]*(?:\\displaystyle\s*)?(?:(?:\\?[^\W\d_]+|\\tilde\{\w\})(?:_?\{?[\w*]{1,6}\}?)?\s*"
    r"(?:(?:\\left)?[(\[]\s*[nktzNKZ]\s*(?:\\right)?[)\]])?\s*)?(?:=|≈|\\approx)"
)
_VARIABLES = frozenset({"z", *INDICES})
_NO_NAMES = frozenset[str]()
_VULGAR = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_EXPONENT = re.compile(r"(?:\s?(?:π|pi\b|[nk](?![a-z^]))|/\d+)+")
_START, _END = attrgetter("start"), attrgetter("end")
_INVERSES = {"sin": "asin", "cos": "acos", "tan": "atan"}


@dataclass(frozen=True)
class Rounding:
    """What a decimal may stand for. One that `is_short` is padded with zeros to three significant digits."""

    unit: float
    is_short: bool = False

    def margins(self, loose: bool = False) -> tuple[float, float]:
        """How far below and above it the value may lie: it was rounded or truncated or, if `loose`, cut carelessly."""
        if loose:
            return (5 * self.unit, 9.99 * self.unit) if self.is_short else (3 * self.unit, 3 * self.unit)
        return 0.500001 * self.unit, (0.500001 if self.is_short else 0.999) * self.unit


@dataclass(unsafe_hash=True, slots=True)  # Never changed once made; a frozen one takes three times as long to make.
class Node:
    """A piece of a formula.

    Kinds: number, name, parameter, sum, product, negative, reciprocal, power, call, signal, list, equals.
    A `known` node holds a sequence or a function of z as its value, and the variable as its argument.
    """

    kind: str
    args: tuple[Node, ...] = ()
    value: Any = None
    start: int = 0
    end: int = 0
    rounding: Rounding | None = None
    names: frozenset[str] = field(init=False)
    depth: int = field(init=False)

    def __post_init__(self) -> None:
        names, depth = frozenset([self.value]) & _VARIABLES if self.kind == "name" else _NO_NAMES, 0
        for arg in self.args:
            if arg.names:
                names |= arg.names
            if arg.depth > depth:
                depth = arg.depth
        self.names, self.depth = names, depth + 1
        if self.depth > 4 * MAX_NESTING + 8:
            raise NotationError(f"I livelli della formula superano il limite di {MAX_NESTING}", self.start)

    def walk(self) -> Iterator[Node]:
        """Itself and everything below it."""
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += node.args[::-1]


def node(kind: str, *args: Node, value: Any = None) -> Node:
    """A node that spans its arguments."""
    return Node(kind, args, value, min(map(_START, args)), max(map(_END, args)))


def _number(token: Token) -> Node:
    if token.value.isdigit() and len(token.value) <= MAX_DIGITS:
        return Node("number", (), Number(int(token.value)), token.start, token.end)
    mantissa, _, exponent = token.value.lower().partition("e")
    if len(mantissa.replace(".", "")) > MAX_DIGITS or len(exponent) > 5 or abs(int(exponent or 0)) >= MAX_DIGITS:
        raise NotationError(f"Il numero supera il limite di {MAX_DIGITS} cifre", token.start)
    decimal = Decimal(token.value)
    _, digits, last = decimal.as_tuple()
    is_decimal = "." in mantissa or exponent.startswith("-")
    rounding = None
    if is_decimal and 1e-200 < decimal < 1e200:
        rounding = Rounding(10.0 ** (int(last) - max(0, 3 - len(digits))), len(digits) < 3)
    return Node("number", (), fraction(*decimal.as_integer_ratio()), token.start, token.end, rounding)


def _signed(signs: list[Token], operand: Node) -> Node:
    if not signs or [sign.value for sign in signs].count("-") % 2 == 0:
        return operand
    return Node("negative", (operand,), None, signs[0].start, operand.end)


def _spanning(inner: Node, first: Token, last: Token | Node) -> Node:
    return Node(inner.kind, inner.args, inner.value, first.start, last.end, inner.rounding)


def _grows_with_n(factor: Node) -> bool:
    """Whether n appears outside every exponent, so that nobody would mean to divide by it."""
    if factor.kind == "power":
        return _grows_with_n(factor.args[0])
    if factor.kind == "call" and factor.value == "exp":
        return False
    return (factor.kind == "name" and factor.value in INDICES) or any(map(_grows_with_n, factor.args))


def _called(kind: str, function: str, arguments: Node) -> Node:
    """A call, with the functions that are shorthand for others spelled out."""
    x, *others = arguments.args

    def step(delay: int) -> Node:
        shift = node("negative", Node("number", (), Number(delay), x.start, x.end))
        return node("call", node("sum", x, shift) if delay else x, value="step")

    if function == "delta" and len(others) == 1:
        x, others = x if others[0].value == 0 else node("sum", x, node("negative", others[0])), []
    if function == "step" and [each.value for each in others] == [1]:
        others = []
    wanted = int(function in ("binom", "mod", "pow"))
    if function not in ("max", "min") and len(others) != wanted:
        raise NotationError(
            f"Qui la funzione vuole {'due argomenti' if wanted else 'un solo argomento'}", arguments.start
        )
    if function == "rect":
        raise NotationError("Indica la durata della finestra, per esempio rect_3(n) = u(n) - u(n-3)", arguments.start)
    if function.startswith("rect"):
        return node("sum", step(0), node("negative", step(int(function[4:10]))))
    if function == "ramp":
        return node("product", x, step(0))
    return node("power", x, *others) if function == "pow" else node(kind, x, *others, value=function)


def _is_sequence(factor: Node) -> bool:
    return bool(factor.names & INDICES) or any(each.kind == "list" for each in factor.walk())


def _may_be_convolved(left: list[Node], right: list[Node]) -> bool:
    """Whether both sides of a * are whole signals, and not just a window such as u(n)*u(5-n)."""

    def switches(side: list[Node]) -> set[str]:
        found = set()
        for each in (each for factor in side for each in factor.walk()):
            if each.kind == "list" or (each.kind == "call" and each.value == "delta" and each.names):
                found.add("impulse")
            elif each.kind == "call" and each.value == "step" and each.names:
                is_mirrored = any(inner.kind == "negative" and inner.names for inner in each.walk())
                found.add("left" if is_mirrored else "right")
        return found

    first = switches(left)
    second = switches(right) if first else first
    is_window = len(right) == 1 and right[0].kind == "call" and first ^ second == {"left", "right"}
    return bool(first and second) and not is_window


class _Builder:
    """Lark's callbacks: each rule's children become a `Node`."""

    def __init__(self, text: str) -> None:
        self.text = text

    def start(self, items: list[Any]) -> Node:
        return items[0] if len(items) == 1 else node("equals", items[0], items[2])

    def sum(self, items: list[Any]) -> Node:
        terms = [items[0], *(_signed([sign], term) for sign, term in zip(items[1::2], items[2::2], strict=True))]
        return node("sum", *terms)

    def term(self, items: list[Any]) -> Node:
        operators = [at for at, item in enumerate(items) if isinstance(item, Token) and item.type in ("STAR", "TIMES")]
        for at in operators:
            sides = [[each for each in side if isinstance(each, Node)] for side in (items[:at], items[at + 1 :])]
            sign = items[at]
            if sign.type == "STAR" and all(any(map(_is_sequence, side)) for side in sides):
                return node("call", self.term(items[:at]), self.term(items[at + 1 :]), value="convolve")
            is_lone = len(operators) == 1 or self.text[sign.start - 1 : sign.end + 1] == " * "
            if self.text[sign.start] == "*" and is_lone and _may_be_convolved(*sides):
                advice = "scrivi · per il prodotto, ∗ per la convoluzione"
                doubt(ambiguity(self.text, sign.start, sign.end, "·", "∗", advice=advice), "un prodotto")
        return self._product(items)

    def _product(self, items: list[Any]) -> Node:
        factors: list[Node] = []
        signs: list[Token] = []
        operator = ""
        for item in items:
            if isinstance(item, Token):
                if item.type == "SIGN":
                    signs.append(item)
                else:
                    operator = item.type
                continue
            if factors and not operator:
                self._check_juxtaposed(factors, item)
            factor = _signed(signs, item)
            factors.append(node("reciprocal", factor, value="/") if operator == "OVER" else factor)
            signs, operator = [], ""
        return factors[0] if len(factors) == 1 else node("product", *factors)

    def _check_juxtaposed(self, factors: list[Node], following: Node) -> None:
        """Refuse a product without a sign wherever people disagree on what it means."""
        last, text = factors[-1], self.text
        tight, after = last.end == following.start, text[following.start : following.end]
        if text[last.end - 1].isdigit() and following.kind == "number" and after[0] not in "({[":
            raise NotationError("Tra due numeri manca un'operazione", following.start)
        if after[0] in _VULGAR and text[last.start : last.end].isdigit() and tight:
            whole = text[last.start : last.end]
            doubt(ambiguity(text, last.start, following.end, f"({whole} + {after})", f"{whole}·{after}"), "un prodotto")
        raised = last
        while raised.kind in ("negative", "reciprocal"):
            raised = raised.args[0]
        if raised.kind == "power" and raised.value == "bare" and not raised.names:
            base, exponent = (text[arg.start : arg.end] for arg in raised.args)
            is_turn = exponent.lstrip("-−+") in ("j", "i")
            runs_on = tight and after[0].isalpha() and "z" not in following.names and following.kind != "call"
            if is_turn or runs_on:
                tail = _EXPONENT.match(text, following.end)
                end = tail.end() if tail else following.end
                after = text[following.start : end]
                meanings = (
                    f"{base}^({exponent}{' ' * exponent[-1].isalpha()}{after.lstrip()})",
                    f"({base}^{exponent})·{after}",
                )
                refusal = ambiguity(text, raised.start, end, *meanings)
                if runs_on:
                    raise refusal
                doubt(refusal, meanings[1])
        if last.kind == "reciprocal" and last.value == "/":
            above = frozenset().union(*(factor.names for factor in factors[:-1]))
            coefficient = not last.names and "z" not in above and (not tight or (bool(following.names) and not above))
            if not coefficient and not _grows_with_n(following):
                top, below = text[factors[0].start : factors[-2].end], text[last.start : last.end]
                meanings = f"{top}/({below}·{after})", f"({top}/{below})·{after}"
                raise ambiguity(text, factors[0].start, following.end, *meanings)

    def power(self, items: list[Any]) -> Node:
        bare = self.text[items[-1].end - 1] not in ")]}" and items[1].end <= items[-1].start
        return node("power", items[0], _signed(items[2:-1], items[-1]), value="bare" if bare else None)

    def postfix(self, items: list[Any]) -> Node:
        place = items[1].start, items[1].end
        return node("product", items[0], Node("name", (), "pi", *place), Node("number", (), fraction(1, 180), *place))

    def leaf(self, items: list[Any]) -> Node:
        token: Token = items[0]
        if token.type == "NUMBER":
            return _number(token)
        return Node("name" if token.type == "NAME" else "parameter", (), token.value, token.start, token.end)

    def group(self, items: list[Any]) -> Node:
        inner: Node = items[1]
        if inner.kind == "power":
            inner = node("power", *inner.args)
        return _spanning(inner, items[0], items[2])

    def absolute(self, items: list[Any]) -> Node:
        return _spanning(node("call", items[1], value="abs"), items[0], items[2])

    def arguments(self, items: list[Any]) -> Node:
        return _spanning(node("list", *items[1::2]), items[0], items[-1])

    def barred(self, items: list[Any]) -> Node:
        return node("list", self.absolute(items))

    def call(self, items: list[Any]) -> Node:
        name, arguments = items[0], items[-1]
        exponent = _signed(items[2:-2], items[-2]) if len(items) > 2 else None
        function = name.value
        if exponent and function in _INVERSES and exponent.kind == "negative" and exponent.args[0].value == 1:
            function, exponent = _INVERSES[function], None
        kind = "signal" if name.type == "SIGNAL" else "call"
        call = _spanning(_called(kind, function, arguments), name, arguments)
        return node("power", call, exponent) if exponent else call

    def fraction(self, items: list[Any]) -> Node:
        return _spanning(node("product", items[1], node("reciprocal", items[2])), items[0], items[2])

    def binomial(self, items: list[Any]) -> Node:
        return _spanning(node("call", items[1], items[2], value="binom"), items[0], items[2])

    def root(self, items: list[Any]) -> Node:
        degree = items[1] if len(items) == 3 else Node("number", (), Number(2), items[0].start, items[0].end)
        return _spanning(node("power", items[-1], node("reciprocal", degree)), items[0], items[-1])

    def sample(self, items: list[Any]) -> tuple[Node, bool]:
        return next(item for item in items if isinstance(item, Node)), len(items) > 1

    def samples(self, items: list[Any]) -> Node:
        listed = items[1::2]
        marked = [at for at, (_, mark) in enumerate(listed) if mark]
        if len(marked) > 1:
            raise NotationError("Nell'elenco va segnato un solo campione, quello in n = 0", listed[marked[1]][0].start)
        origin = marked[0] if marked else 0
        return _spanning(node("list", *(sample for sample, _ in listed), value=origin), items[0], items[-1])


class _NoLexer(lark.lexer.Lexer):
    """Tokens are fed one by one, so Lark needs no lexer of its own."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, *_: object) -> Iterator[lark.Token]:
        return iter(())


@cache
def _parser() -> lark.Lark:
    return lark.Lark(_GRAMMAR, parser="lalr", lexer=_NoLexer, maybe_placeholders=False)


def _build(tree: lark.Tree[lark.Token], builder: _Builder) -> Node:
    """Apply the builder bottom up, without recursion."""
    built: dict[int, Any] = {}
    for each in tree.iter_subtrees():
        rule: Callable[[list[Any]], Any] = getattr(builder, each.data)
        built[id(each)] = rule([built[id(c)] if isinstance(c, lark.Tree) else c for c in each.children])
    return built[id(tree)]  # type: ignore[no-any-return]


def _expected(kinds: set[str]) -> str:
    if "NUMBER" in kinds and "TIMES" not in kinds:
        return "un numero, una variabile o una parentesi aperta"
    return (
        "un'operazione o la fine della formula" if "TIMES" in kinds or "SIGN" in kinds else "un argomento tra parentesi"
    )


def parse(text: str, equation: bool = False) -> Node:
    """The tree of a formula. A leading label such as `X(z) =` is passed over, unless it is an `equation`."""
    tree, doubts = _parsed(text, equation, ASKING.get())
    for message in doubts:
        report(message)
    return tree


@lru_cache(maxsize=256)
def _parsed(text: str, equation: bool, _is_asking: bool) -> tuple[Node, list[str]]:
    """The tree and its doubts. `_is_asking` keeps a person's text apart from a program's in the cache."""
    doubts: list[str] = []
    with setting(NOTED, doubts):
        return _tree(text, equation), doubts


def _tree(text: str, equation: bool) -> Node:
    if len(text) > MAX_LENGTH:
        raise NotationError(f"La formula supera il limite di {MAX_LENGTH} caratteri.")
    if not equation:
        text = LABEL.sub(lambda label: " " * len(label[0]), text, count=1)
    tokens = list(scan(text))
    check_thousands(tokens, text)
    tokens = settle(lettered(tokens, text, equation), text, equation)
    if not tokens:
        raise NotationError("La formula è vuota.")
    if len(tokens) == 1 and tokens[0].type == "NUMBER" and not equation:
        return _number(tokens[0])
    parser = _parser().parse_interactive("")
    token: Token | None = None
    try:
        for token in tokens:
            parser.feed_token(cast(Any, token))  # Lark reads only its type.
        token = None
        tree = _build(parser.feed_eof(), _Builder(text))
    except lark.UnexpectedToken as error:
        found = f"trovo «{text[token.start : token.end] or token.value}»" if token else "la formula finisce qui"
        position = token.start if token else len(text.rstrip())
        raise NotationError(f"Mi aspettavo {_expected(set(error.expected))}, ma {found}", position) from None
    if equation != (tree.kind == "equals"):
        raise NotationError(
            "Nell'equazione manca il segno «=»." if equation else "Serve una formula, non un'equazione."
        )
    check_index(tree)
    return tree


def check_index(tree: Node) -> None:
    """One index only: in u(n-N) or δ(n-k) the second letter would silently cancel the first."""
    spellings = tree.names & INDICES
    if len(spellings) < 2:
        return
    clash = len({name.lower() for name in spellings}) > 1 or any(
        each.kind == "sum"
        and len({leaf.value for arg in each.args for leaf in (arg, *arg.args) if leaf.kind == "name"} & INDICES) > 1
        for each in tree.walk()
    )
    if clash:
        names = " e ".join(sorted(spellings, reverse=True))
        raise NotationError(f"Compaiono due indici, {names}: usane uno solo, e dai un valore numerico ai ritardi.")
