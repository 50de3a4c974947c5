"""A chain of properties applied to a given transform, each with its substitution written out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.functions import power
from zcourse.engine.scalars.number import ONE, Number, as_index, fraction
from zcourse.engine.scalars.radicals import modulus
from zcourse.errors import ZCourseError
from zcourse.notation.italian import joined
from zcourse.notation.reading.reader import read_number
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.sequence_text import index
from zcourse.steps.choice import Method
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform


@dataclass(frozen=True)
class Operation:
    """One property: `shift`, `expand`, `scale` and `times` have an argument."""

    name: str
    argument: Number = ONE

    @staticmethod
    def read(text: str) -> Operation:
        """From a line such as `shift 2`."""
        name, _, argument = text.strip().partition(" ")
        if name not in _EXPLAINED:
            raise ZCourseError(f"«{name}» non è un'operazione; quelle ammesse sono {joined(_EXPLAINED)}")
        if name in ("shift", "expand"):
            return Operation(name, Number(as_index(argument, "Il ritardo" if name == "shift" else "Il fattore")))
        return Operation(name, read_number(argument) if name in ("scale", "times") else ONE)

    def __call__(self, X: Transform) -> Transform:
        if self.name in ("shift", "expand"):
            return (X.shifted if self.name == "shift" else X.upsampled)(self.argument.integer or 0)
        if self.name in ("scale", "times"):
            return X.scaled(self.argument) if self.name == "scale" else X * self.argument
        return {"times_n": X.times_n, "reverse": X.reversed_in_time, "conjugate": X.conjugate}[self.name]()


@dataclass(frozen=True)
class _Stage:
    """The sequence that a property is applied to."""

    w: Pen
    name: str
    X: Transform
    argument: Number

    @property
    def image(self) -> str:
        return self.name[0].upper() + self.name[1:]

    @property
    def factored(self) -> Factored:
        return Factored.of(self.X.ratio, self.w.form.factors)

    def radii(self, change: Callable[[Number], str]) -> str:
        """Each edge of the ROC, and what it becomes."""
        return joined(f"${self.w(r)}$ diventa ${change(r)}$" for r in self.X.roc.floors + self.X.roc.ceilings)


Explained = tuple[str, str, list[str]]
"""The new sequence, the rule, and the links that lead to its transform."""


def _shift(old: _Stage) -> Explained:
    w, k = old.w, old.argument.integer or 0
    factor = w.power("z", -k)
    rule = (
        f"{'Il ritardo' if k >= 0 else 'Un anticipo'} moltiplica la trasformata per ${factor or 1}$; "
        "i raggi della ROC non cambiano."
    )
    return f"{old.name}({index(-k)})", rule, [rf"{factor}\, {old.image}(z)", w.times(factor, w(old.X.ratio))]


def _scale(old: _Stage) -> Explained:
    w, a = old.w, old.argument
    point = w.fraction("z", w(a)) if a.is_real and a.sign > 0 else w.product(a.reciprocal(), ["z"])
    if a.integer is not None and a.integer < -1:
        point = "-" + w.fraction("z", w(-a))
    radii = old.radii(lambda r: f"{w.times(w(modulus(a)), w(r))} = {w(r * modulus(a))}")
    rule = f"Moltiplicare per $a^n$ sostituisce $z$ con $z/a$; qui $a = {w(a)}$."
    rule += f" I raggi si moltiplicano per $|a|$: {radii}." * bool(radii)
    time = w.product(ONE, [w.power(w(a), "n"), f"{old.name}(n)"])
    return time, rule, [old.image + w.bracket(point), w.at(old.factored, point)]


def _times_n(old: _Stage) -> Explained:
    w, rule = old.w, r"Moltiplicare per $n$ significa applicare $-z\,\frac{d}{dz}$; i raggi della ROC non cambiano."
    links = [
        rf"-z\, \frac{{d}}{{dz}}\left[{w(old.factored, False)}\right]",
        w.product(-ONE, ["z", w.operand(w.derivative(old.X.ratio))]),
    ]
    return rf"n\, {old.name}(n)", rule, links


def _reverse(old: _Stage) -> Explained:
    w, point = old.w, r"\frac{1}{z}"
    radii = old.radii(lambda r: w(r.reciprocal()))
    rule = "Ribaltare il tempo sostituisce $z$ con $1/z$; poi torniamo a potenze positive in ogni fattore."
    rule += f" I raggi si invertono, e l'interno si scambia con l'esterno: {radii}." * bool(radii)
    value = old.factored
    mirrored = [
        w.power(w.bracket(w.polynomial_at(enumerate(poly.reversed().coefficients), "z")), count)
        for poly, count in value.below
    ]
    top = Factored.whole((old.X.ratio * Factored(above=value.below).ratio).at_reciprocal()) * Factored(
        shift=sum(p.degree * c for p, c in value.below)
    )
    middle = w.frac(w(top, False), w.product(ONE, mirrored)).replace(r" \cdot z", r"\, z")
    return f"{old.name}(-n)", rule, [old.image + w.bracket(point), w.at(value, point), middle]


def _conjugate(old: _Stage) -> Explained:
    return f"{old.name}^*(n)", "Coniugare la sequenza coniuga i coefficienti, e lascia la ROC com'è.", []


def _expand(old: _Stage) -> Explained:
    w, k = old.w, old.argument.integer or 1
    radii = old.radii(lambda r: w(power(r, fraction(1, k))))
    rule = f"Inserire {k - 1} {'zero' if k == 2 else 'zeri'} dopo ogni campione sostituisce $z$ con $z^{{{k}}}$."
    rule += f" Di ogni raggio si prende la radice: {radii}." * bool(radii)
    return f"{old.name}(n/{k})", rule, [f"{old.image}(z^{{{k}}})"]


def _times(old: _Stage) -> Explained:
    time, image = (old.w.product(old.argument, [each]) for each in (f"{old.name}(n)", f"{old.image}(z)"))
    return time, "Una costante moltiplica anche la trasformata.", [image]


_EXPLAINED: dict[str, Callable[[_Stage], Explained]] = {
    "shift": _shift,
    "scale": _scale,
    "times_n": _times_n,
    "reverse": _reverse,
    "conjugate": _conjugate,
    "expand": _expand,
    "times": _times,
}


def _chain(problem: tuple[GivenTransform, list[Operation]]) -> Iterator[Step]:
    start, operations = problem
    w, name, X = start.w, start.name, start.transform
    for number, operation in enumerate(operations, 1):
        time, rule, links = _EXPLAINED[operation.name](_Stage(w, name, X, operation.argument))
        is_last = number == len(operations)
        name, X = "y" if is_last else f"x_{{{number}}}", operation(X)
        image = f"{name[0].upper()}{name[1:]}(z)"
        opening = f"{'Infine' if is_last else 'Poniamo'} ${name}(n) = {time}$. " * (len(operations) > 1)
        asks = [
            Question(f"Quanto vale ${image}$, trasformata di ${time}$?", "ratio", X.ratio),
            Question("Con quale ROC?", "roc", X.roc),
        ]
        yield w.step(opening + rule, image, *links, w(X.ratio), suffix=w(X.roc), asks=asks, gives="Y" * is_last)


METHODS = [Method("properties", "proprietà", 3, _chain)]
