"""The grammar of formulas, and the tree it builds. No text ever reaches `eval` or `sympify`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Literal, cast

import lark

from zcourse.engine.scalars.limits import MAX_DIGITS, MAX_LENGTH, setting
from zcourse.engine.scalars.number import Number, fraction
from zcourse.notation.reading.brackets import MAX_NESTING, settle
from zcourse.notation.reading.doubts import ASKING, NOTED, doubt, report
from zcourse.notation.reading.letters import INDICES, VARIABLES, check_thousands, lettered
from zcourse.notation.reading.scanner import NotationError, Token, ambiguity, scan

if TYPE_CHECKING:
    from zcourse.engine.algebra import ratio, sequence

    Value = Number | str | int | sequence.Sequence | ratio.Ratio | None

Kind = Literal[
    "number", "name", "parameter", "known", "sum", "product", "negative", "reciprocal", "power", "call", "signal",
    "list", "equals",
]  # fmt: skip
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
    """A piece of a formula: an operation on `args`, or a leaf, and the span of text that it came from.

    ======================  ===========================================================================
    `kind`                  `value`
    ======================  ===========================================================================
    number                  The `Number`
    name, parameter         The letter. A name is a variable, e, j or pi
    call, signal            The function, such as "step", or the letter of the signal
    list                    The position of the sample at n = 0
    known                   A `Sequence` or a `Ratio` that is already worked out; `args` holds its variable
    power                   "bare" if the exponent was written with no brackets
    reciprocal              "/" if it was written with that sign
    ======================  ===========================================================================

    The others have none. `names` are the variables at or below the node.
    """

    kind: Kind
    args: tuple[Node, ...] = ()
    value: Value = None
    start: int = 0
    end: int = 0
    rounding: Rounding | None = None
    names: frozenset[str] = field(init=False)
    depth: int = field(init=False)

    def __post_init__(self) -> None:
        names, depth = frozenset([self.name]) & VARIABLES if self.kind == "name" else _NO_NAMES, 0
        for arg in self.args:
            if arg.names:
                names |= arg.names
            if arg.depth > depth:
                depth = arg.depth
        self.names, self.depth = names, depth + 1
        if self.depth > 4 * MAX_NESTING + 8:
            raise NotationError(f"I livelli della formula superano il limite di {MAX_NESTING}", self.start)

    @property
    def name(self) -> str:
        """The letter of a name, a parameter or a signal, or the function of a call."""
        return str(self.value)

    @property
    def number(self) -> Number:
        """The value of a number."""
        assert isinstance(self.value, Number)
        return self.value

    @property
    def origin(self) -> int:
        """The position, in a list, of the sample at n = 0."""
        assert isinstance(self.value, int)
        return self.value

    def has(self, *kinds: Kind) -> bool:
        """Whether this node or one below it is of one of these kinds."""
        return any(node.kind in kinds for node in self.walk())

    def is_call(self, *functions: str) -> bool:
        """Whether this node is a call of one of these functions."""
        return self.kind == "call" and self.value in functions

    def walk(self) -> Iterator[Node]:
        """This node and every node below it, in the order of the text."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += node.args[::-1]


def node(kind: Kind, *args: Node, value: Value = None) -> Node:
    """A node that spans its arguments."""
    return Node(kind, args, value, min(map(_START, args)), max(map(_END, args)))


def difference(left: Node, right: Node) -> Node:
    """The node of left - right."""
    return node("sum", left, node("negative", right))


def _number(token: Token) -> Node:
    """The exact value of a numeral, with what it may have been rounded from if it is a decimal."""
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


def _signed(signs: Sequence[Token], operand: Node) -> Node:
    """`operand`, negated if an odd number of the signs are minuses."""
    if [sign.value for sign in signs].count("-") % 2 == 0:
        return operand
    return Node("negative", (operand,), None, signs[0].start, operand.end)


def _spanning(inner: Node, first: Token, last: Token | Node) -> Node:
    """`inner` with its span widened to its brackets."""
    return Node(inner.kind, inner.args, inner.value, first.start, last.end, inner.rounding)


def _grows_with_n(factor: Node) -> bool:
    """Whether n appears outside every exponent, so that nobody would mean to divide by it."""
    if factor.kind == "power":
        return _grows_with_n(factor.args[0])
    if factor.is_call("exp"):
        return False
    return (factor.kind == "name" and factor.value in INDICES) or any(map(_grows_with_n, factor.args))


def _called(kind: Kind, function: str, arguments: Node) -> Node:
    """A call, with the functions that are shorthand for others spelled out."""
    x, *others = arguments.args

    def step(delay: int) -> Node:
        shifted = difference(x, Node("number", (), Number(delay), x.start, x.end))
        return node("call", shifted if delay else x, value="step")

    if function == "delta" and len(others) == 1:  # KroneckerDelta(n, k)
        shift = others.pop()
        x = x if shift.value == 0 else difference(x, shift)
    if function == "step" and [other.value for other in others] == [1]:  # Heaviside(n, 1)
        others = []
    if function in ("binom", "mod", "pow"):
        if len(others) != 1:
            raise NotationError("Qui la funzione vuole due argomenti", arguments.start)
    elif others and function not in ("max", "min"):
        raise NotationError("Qui la funzione vuole un solo argomento", arguments.start)
    if function == "rect":
        raise NotationError("Indica la durata della finestra, per esempio rect_3(n) = u(n) - u(n-3)", arguments.start)
    if function.startswith("rect"):
        return difference(step(0), step(int(function[4:10])))
    if function == "ramp":
        return node("product", x, step(0))
    return node("power", x, *others) if function == "pow" else node(kind, x, *others, value=function)


def _has_sequence(factors: list[Node]) -> bool:
    return any(factor.names & INDICES or factor.has("list") for factor in factors)


def _supports(factors: list[Node]) -> set[str]:
    """What confines some factors in time: an "impulse" or a list, a step to the "right", a step to the "left"."""
    found = set()
    for part in (part for factor in factors for part in factor.walk()):
        if part.kind == "list" or (part.is_call("delta") and part.names):
            found.add("impulse")
        elif part.is_call("step") and part.names:
            is_mirrored = any(inner.kind == "negative" and inner.names for inner in part.walk())
            found.add("left" if is_mirrored else "right")
    return found


def _may_be_convolved(left: list[Node], right: list[Node]) -> bool:
    """Whether both sides of a * are whole signals, and not just a window such as u(n)*u(5-n)."""
    if not (first := _supports(left)) or not (second := _supports(right)):
        return False
    is_window = len(right) == 1 and right[0].kind == "call" and first ^ second == {"left", "right"}
    return not is_window


class _Builder:
    """Makes a `Node` of each rule of the grammar: a method has the rule's name, and takes its children."""

    def __init__(self, text: str) -> None:
        self.text = text

    def _typed(self, piece: Node) -> str:
        return self.text[piece.start : piece.end]

    def start(self, left: Node, _: Token | None = None, right: Node | None = None) -> Node:
        return node("equals", left, right) if right else left

    def sum(self, first: Node, *rest: Any) -> Node:
        return node("sum", first, *(_signed([sign], term) for sign, term in zip(rest[::2], rest[1::2], strict=True)))

    def term(self, *items: Token | Node) -> Node:
        operators = {
            at: item for at, item in enumerate(items) if isinstance(item, Token) and item.type in ("STAR", "TIMES")
        }
        for at, sign in operators.items():
            left, right = ([item for item in side if isinstance(item, Node)] for side in (items[:at], items[at:]))
            if sign.type == "STAR" and _has_sequence(left) and _has_sequence(right):
                return node("call", self.term(*items[:at]), self.term(*items[at + 1 :]), value="convolve")
            is_lone = len(operators) == 1 or self.text[sign.start - 1 : sign.end + 1] == " * "
            if self.text[sign.start] == "*" and is_lone and _may_be_convolved(left, right):
                advice = "scrivi · per il prodotto, ∗ per la convoluzione"
                doubt(ambiguity(self.text, sign.start, sign.end, "·", "∗", advice=advice), "un prodotto")
        return self._product(items)

    def _product(self, items: Sequence[Token | Node]) -> Node:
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
            if factors and not operator:  # People disagree on some products with no sign.
                self._check_after_number(factors[-1], item)
                self._check_after_exponent(factors[-1], item)
                self._check_after_divisor(factors, item)
            factor = _signed(signs, item)
            factors.append(node("reciprocal", factor, value="/") if operator == "OVER" else factor)
            signs, operator = [], ""
        return factors[0] if len(factors) == 1 else node("product", *factors)

    def _check_after_number(self, last: Node, following: Node) -> None:
        """Refuse `2 3`, and doubt `1½`."""
        whole, after = self._typed(last), self._typed(following)
        if whole[-1].isdigit() and following.kind == "number" and after[0] not in "({[":
            raise NotationError("Tra due numeri manca un'operazione", following.start)
        if after[0] in _VULGAR and whole.isdigit() and last.end == following.start:
            meanings = f"({whole} + {after})", f"{whole}·{after}"
            doubt(ambiguity(self.text, last.start, following.end, *meanings), "un prodotto")

    def _check_after_exponent(self, last: Node, following: Node) -> None:
        """Refuse `2^2n` and doubt `e^j πn`, whose exponent may or may not go on."""
        while last.kind in ("negative", "reciprocal"):
            last = last.args[0]
        if last.kind != "power" or last.value != "bare" or last.names:
            return
        base, exponent = map(self._typed, last.args)
        touches_letter = last.end == following.start and self.text[following.start].isalpha()
        runs_on = touches_letter and "z" not in following.names and following.kind != "call"
        if not runs_on and exponent.lstrip("-−+") not in ("j", "i"):
            return
        tail = _EXPONENT.match(self.text, following.end)
        end = tail.end() if tail else following.end
        after, gap = self.text[following.start : end], " " if exponent[-1].isalpha() else ""
        apart = f"({base}^{exponent})·{after}"
        refusal = ambiguity(self.text, last.start, end, f"{base}^({exponent}{gap}{after.lstrip()})", apart)
        if runs_on:
            raise refusal
        doubt(refusal, apart)

    def _check_after_divisor(self, factors: list[Node], following: Node) -> None:
        """Refuse `z/(z-1)(z-2)`. In `1/2 z` and `1/2^n u(n)` the fraction is a coefficient."""
        *tops, last = factors
        if last.kind != "reciprocal" or last.value != "/" or _grows_with_n(following):
            return
        above = set[str]().union(*(factor.names for factor in tops))
        is_apart = last.end != following.start or (following.names and not above)
        if last.names or "z" in above or not is_apart:
            top, below, after = self.text[tops[0].start : tops[-1].end], self._typed(last), self._typed(following)
            meanings = f"{top}/({below}·{after})", f"({top}/{below})·{after}"
            raise ambiguity(self.text, tops[0].start, following.end, *meanings)

    def power(self, base: Node, caret: Token, *rest: Any) -> Node:
        *signs, exponent = rest
        is_bare = self.text[exponent.end - 1] not in ")]}" and caret.end <= exponent.start
        return node("power", base, _signed(signs, exponent), value="bare" if is_bare else None)

    def postfix(self, angle: Node, degrees: Token) -> Node:
        place = degrees.start, degrees.end
        return node("product", angle, Node("name", (), "pi", *place), Node("number", (), fraction(1, 180), *place))

    def leaf(self, token: Token) -> Node:
        if token.type == "NUMBER":
            return _number(token)
        return Node("name" if token.type == "NAME" else "parameter", (), token.value, token.start, token.end)

    def group(self, opening: Token, inner: Node, closing: Token) -> Node:
        if inner.kind == "power":  # In brackets, its exponent is no longer bare.
            inner = node("power", *inner.args)
        return _spanning(inner, opening, closing)

    def absolute(self, opening: Token, inner: Node, closing: Token) -> Node:
        return Node("call", (inner,), "abs", opening.start, closing.end)

    def arguments(self, *items: Any) -> Node:
        return Node("list", items[1::2], None, items[0].start, items[-1].end)

    def barred(self, *items: Any) -> Node:
        return node("list", self.absolute(*items))

    def call(self, name: Token, *rest: Any) -> Node:
        *raised, arguments = rest
        exponent = _signed(raised[1:-1], raised[-1]) if raised else None
        function = name.value
        if exponent and function in _INVERSES and exponent.kind == "negative" and exponent.args[0].value == 1:
            function, exponent = _INVERSES[function], None
        call = _spanning(_called("signal" if name.type == "SIGNAL" else "call", function, arguments), name, arguments)
        return node("power", call, exponent) if exponent else call

    def fraction(self, command: Token, top: Node, bottom: Node) -> Node:
        return Node("product", (top, node("reciprocal", bottom)), None, command.start, bottom.end)

    def binomial(self, command: Token, top: Node, bottom: Node) -> Node:
        return Node("call", (top, bottom), "binom", command.start, bottom.end)

    def root(self, sign: Token, *operands: Node) -> Node:
        degree = operands[0] if len(operands) == 2 else Node("number", (), Number(2), sign.start, sign.end)
        return _spanning(node("power", operands[-1], node("reciprocal", degree)), sign, operands[-1])

    def sample(self, *items: Token | Node) -> tuple[Node, bool]:
        """The sample, and whether it is marked."""
        return next(item for item in items if isinstance(item, Node)), len(items) > 1

    def samples(self, *items: Any) -> Node:
        samples, marks = zip(*items[1::2], strict=True)
        marked = [at for at, is_marked in enumerate(marks) if is_marked]
        if len(marked) > 1:
            raise NotationError("Nell'elenco va segnato un solo campione, quello in n = 0", samples[marked[1]].start)
        return Node("list", samples, marked[0] if marked else 0, items[0].start, items[-1].end)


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
    built: dict[int, Node] = {}
    for rule in tree.iter_subtrees():
        children = [built[id(child)] if isinstance(child, lark.Tree) else child for child in rule.children]
        built[id(rule)] = getattr(builder, rule.data)(*children)
    return built[id(tree)]


def _expected(kinds: set[str]) -> str:
    """The kinds of token that the grammar would take next, in words."""
    if "NUMBER" in kinds and "TIMES" not in kinds:
        return "un numero, una variabile o una parentesi aperta"
    if "TIMES" in kinds or "SIGN" in kinds:
        return "un'operazione o la fine della formula"
    return "un argomento tra parentesi"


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
    """Refuse a formula with two indices: in u(n-N) or δ(n-k) the second letter would silently cancel the first."""
    spellings = tree.names & INDICES
    if len(spellings) < 2:
        return
    if len({name.lower() for name in spellings}) > 1 or any(map(_adds_two_indices, tree.walk())):
        names = " e ".join(sorted(spellings, reverse=True))
        raise NotationError(f"Compaiono due indici, {names}: usane uno solo, e dai un valore numerico ai ritardi.")


def _adds_two_indices(node: Node) -> bool:
    names = {leaf.name for arg in node.args for leaf in (arg, *arg.args) if leaf.kind == "name"}
    return node.kind == "sum" and len(names & INDICES) > 1
