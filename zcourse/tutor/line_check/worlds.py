"""The values that the names of a student's working have, and evaluating a formula with them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from zcourse.engine.algebra.forward import formula
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.recurrence import Solution
from zcourse.engine.algebra.roc import ROC, outermost
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.errors import AmbiguityError, ZCourseError
from zcourse.notation.reading import formulas_in_n, formulas_in_z
from zcourse.notation.reading.constants import constant
from zcourse.notation.reading.reader import read
from zcourse.notation.reading.sums import SIGN
from zcourse.notation.reading.syntax import Node
from zcourse.tutor.line_check.lines import AT, NAME

T = TypeVar("T")
Value = Number | Ratio | Sequence
_SYNONYMS = {
    **dict.fromkeys(("l", "lib", "libera", "zi", "free"), "_free"),
    **dict.fromkeys(("f", "for", "forz", "forzata", "zs", "forced"), "_forced"),
    **dict.fromkeys(("p", "part"), "_particular"),
}
_BRACKET = (
    r"[(\[{](?:[^()\[\]{}]|[(\[{](?:[^()\[\]{}]|[(\[{](?:[^()\[\]{}]|[(\[{][^()\[\]{}]*[)\]}])*[)\]}])*[)\]}])*[)\]}]"
)
OPERATOR = re.compile(rf"(?:(?<![A-Za-z])Z(\^\(?\{{?-1\}}?\)?|⁻¹)?\s*(?=[\[{{])|(∂)\s*)({_BRACKET}|{NAME}(?:\(z\))?)")
CALL = re.compile(
    rf"({NAME})(?![a-z])(?:[(\[]\s*(-?[nk](?:\s*[-+−]\s*\d+)?|[-−]?\d+(?:/\d+)?|-?\d*z(?:/\d+|\^-1)?|1/z)\s*[)\]])?"
)


class Uncheckable(ZCourseError):
    """A statement is beyond the checker, so its line is left unchecked. The reason is never shown to the student."""


class Unknown(Exception):
    """A formula names functions or letters that have no value yet."""

    def __init__(self, functions: list[str], letters: list[str]) -> None:
        super().__init__()
        self.functions, self.letters = functions, letters


@dataclass(frozen=True)
class Setting:
    """What is true in a problem. A name in capitals is a function of z, and the same in lower case is its sequence."""

    values: Mapping[str, Ratio | Sequence]
    roc: ROC
    goal: str
    """The function of z whose poles the problem is about."""
    solution: Solution | None = None
    """If it is a difference equation: then sequences count from n = 0, and transforms are unilateral."""
    laws: tuple[tuple[str, str], ...] = ()
    """Equalities that hold whatever the student finds."""


def canonical(name: str) -> str:
    """The standard spelling of a function's name: Y_l, Ylib and Y_{zi} are all Y_free."""
    suffix = re.sub(r"[_{}]", "", name[1:])
    return name[0] + (_SYNONYMS.get(suffix, suffix) if name[0] in "yY" else suffix)


def partner(name: str) -> str:
    """The name of a transform's sequence, or of a sequence's transform: x for X, and X for x."""
    return name[0].swapcase() + name[1:]


@dataclass
class World:
    """The values of functions and letters: either the true ones, or those that follow from a student's own lines."""

    setting: Setting
    functions: dict[str, Ratio | Sequence]
    letters: dict[str, Value] = field(default_factory=dict)
    templates: dict[str, str] = field(default_factory=dict)
    """Functions given by a formula whose letters are still free."""
    has_decimals: bool = False
    """Whether a formula read since this was last cleared holds a decimal number."""

    def copy(self, letters: Mapping[str, Value] | None = None) -> World:
        """An independent copy, in which these `letters` have values too."""
        return replace(
            self,
            functions=dict(self.functions),
            letters={**self.letters, **(letters or {})},
            templates=dict(self.templates),
        )

    def define(self, name: str, value: Value) -> None:
        """Give a function a value, from which that of its partner then follows."""
        if isinstance(value, Number):
            value = Ratio.constant(value) if name[0].isupper() else Sequence.constant(value)
        if isinstance(value, Ratio) != name[0].isupper():
            raise Uncheckable("a capital names a function of z, and a small letter a sequence")
        for outdated in (name, partner(name)):
            self.functions.pop(outdated, None)
            self.templates.pop(outdated, None)
        self.functions[name] = value

    def define_template(self, name: str, text: str) -> None:
        """Give a function a formula whose letters are still free, in place of any value that it had."""
        self.define(name, ZERO)
        self.templates[name] = text

    def knows(self, name: str) -> bool:
        """Whether a function, or its partner, has a value."""
        return name in self.functions or partner(name) in self.functions or name in self.templates

    def _function(self, name: str) -> Value:
        if name in self.templates:
            return self.value(self.templates[name])
        if name in self.functions:
            return self.functions[name]
        other = self.functions[partner(name)]
        return self.inverse(other) if isinstance(other, Ratio) else self.transform(other)

    def transform(self, x: Value) -> Ratio:
        """The formula of a sequence's transform."""
        x = Sequence.constant(x) if isinstance(x, Number) else x
        if not isinstance(x, Sequence):
            raise Uncheckable("only a sequence has a transform")
        is_unilateral = self.setting.solution is not None or (x.is_uniform and not self.setting.roc.ceilings)
        return formula(x.causal_part() if is_unilateral else x)

    def inverse(self, ratio: Ratio) -> Sequence:
        """The inverse transform, with each pole on the side that the problem's ROC gives it."""
        try:
            return invert(Transform.on(ratio, self.setting.roc))
        except ZCourseError:
            return invert(Transform(ratio, outermost(ratio)))

    def _applied(self, name: str, argument: str | None) -> Value:
        solution, at = self.setting.solution, self.value(argument) if argument else None
        is_unknown = solution is not None and name == solution.equation.unknown
        if solution and is_unknown and isinstance(at, Number) and at.integer in solution.initial:
            return solution.initial[at.integer or 0]
        value = self._function(name)
        if isinstance(value, Sequence) and solution and is_unknown:
            value = value.causal_part() + Sequence({n: past for n, past in solution.problem.known.items() if n < 0})
        if at is None or isinstance(value, Number):
            return value
        if isinstance(value, Ratio) and isinstance(at, Number):
            return value(at)
        if isinstance(value, Ratio) and isinstance(at, Ratio):
            return (value if at.excess > 0 else value.at_reciprocal()).dilated(at.num.lead**at.excess)
        if isinstance(value, Sequence) and isinstance(at, Number) and at.integer is not None:
            return value.at(at.integer)
        if isinstance(value, Sequence) and isinstance(at, Sequence):
            moved = value.shifted(-(at.at(0).integer or 0))
            return moved if at.at(1) - at.at(0) == 1 else moved.reversed_in_time()
        raise Uncheckable("this argument does not suit the function")

    def named_in(self, text: str) -> list[str]:
        """The functions that a formula mentions."""
        return [canonical(call[1]) for call in CALL.finditer(text) if self.is_function(call)]

    def is_function(self, call: re.Match[str]) -> bool:
        """Whether a match of `CALL` is a function, and not a letter times a bracket."""
        name = canonical(call[1])
        is_called = bool(call[2] and re.search("[nkz]", call[2])) and len(call[1]) < 9
        is_own = name[0] in "XYHy" and (len(name) < 4 or "_" in name)
        return (is_called and not _is_mathematics(call[1])) or (
            (self.knows(name) or is_own) and name not in self.letters
        )

    def value(self, text: str) -> Value:
        """Evaluate a formula. Raises `Unknown` if it names something undefined, `ZCourseError` if it does not read."""
        if found := re.fullmatch(rf"\s*lim{AT}(.+?){AT}(.+)|(.+){AT}(.+)", text, re.S):
            body, place = (found[2], found[1]) if found[1] else (found[3], found[4])
            return _limit(self.value(body), None if "∞" in place else self.value(place))
        held: dict[str, Value] = {}
        missing: list[str] = []

        def hold(value: Value) -> str:
            key = f"Q{9000 + len(held)}"
            held[key] = value
            if isinstance(value, Number):
                return f"({key})"
            return f"({key} z)" if isinstance(value, Ratio) else f"({key} n)"

        def operate(match: re.Match[str]) -> str:
            inner = self.value(match[3][1:-1] if match[3][0] in "([{" else match[3])
            if not (match[1] or match[2]):
                return hold(self.transform(inner))
            if isinstance(inner, Sequence):
                raise Uncheckable("a sequence has no derivative in z, and no inverse transform")
            ratio = inner if isinstance(inner, Ratio) else Ratio.constant(inner)
            return hold(ratio.derivative() if match[2] else self.inverse(ratio))

        def call(match: re.Match[str]) -> str:
            if not self.is_function(match):
                return match[0]
            if not self.knows(name := canonical(match[1])):
                missing.append(name)
                return "(1)"
            return hold(self._applied(name, match[2]))

        text = CALL.sub(call, OPERATOR.sub(operate, text))
        if held and SIGN.search(text):
            raise Uncheckable("a sum over a named function")
        if missing:
            raise Unknown(missing, [])
        text = re.sub(
            r"(?<![A-Za-z^])K(?![\d_A-Za-y])",
            "K99",
            re.sub(r"\b([A-Za-z]\d?)(?:\^?\*(?=\s*(?:[/)]|$)))", r"conj(\1)", text),
        )
        text = re.sub(r"(?<![A-Za-z])k(?![\d_A-Za-z])", "n", text) if held else text
        return first_reading(text, lambda tree: self._evaluated(tree, held))

    def unknowns(self, text: str) -> tuple[list[str], list[str]]:
        """The functions of a formula that have no value or, if there are none, its letters that have none."""
        try:
            self.value(text)
        except Unknown as unknown:
            return unknown.functions, unknown.letters
        return [], []

    def _evaluated(self, tree: Node, held: Mapping[str, Value]) -> Value:
        nodes, values = list(tree.walk()), {**self.letters, **held}
        self.has_decimals |= any(node.rounding for node in nodes)
        if free := [node.name for node in nodes if node.kind == "parameter" and node.name not in values]:
            raise Unknown([], list(dict.fromkeys(free)))

        def filled(node: Node) -> Node:
            if node.kind == "product" and node.args[0].kind == "parameter" and node.args[0].value in held:
                node = node.args[0]
            if node.kind != "parameter":
                return replace(node, args=tuple(map(filled, node.args)))
            if isinstance(value := values[node.name], Number):
                return Node("number", (), value)
            return Node("known", (Node("name", (), "z" if isinstance(value, Ratio) else "n"),), value)

        whole = filled(tree)
        if "z" in whole.names:
            return formulas_in_z.ratio(whole)
        return constant(whole) if formulas_in_n.is_constant(whole) else formulas_in_n.sequence(whole)


def _is_mathematics(name: str) -> bool:
    return name.lower() in ("sin", "sen", "sinh", "sqrt", "step", "sca", "scal", "floor", "gradino", "sum")


def first_reading(text: str, evaluate: Callable[[Node], T]) -> T:
    """Read a formula, taking the first meaning of any ambiguity: z/(z-1)(z-2) divides by both, and * is a product."""
    for _ in range(8):
        try:
            return read(text, evaluate)
        except AmbiguityError as doubt:
            text = doubt.readings[0]
    raise Uncheckable("too many ambiguities")


def _limit(value: Value, place: Value | None) -> Value:
    if isinstance(value, Number):
        return value
    if isinstance(value, Ratio) and isinstance(place, Number):
        return value(place)
    if isinstance(value, Ratio) and place is None and value.excess <= 0:
        return value.num[value.den.degree]
    raise Uncheckable("not a finite limit of a function of z")
