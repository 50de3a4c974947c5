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
from zcourse.steps.factoring import degree_of
from zcourse.steps.pen import Pen, image_of
from zcourse.steps.problems import GivenTransform


@dataclass(frozen=True)
class Operation:
    """One operation on a sequence, by its name; "shift", "expand", "scale" and "times" have an argument."""

    name: str
    argument: Number = ONE

    @staticmethod
    def read(text: str) -> Operation:
        """Read a line such as "shift 2"."""
        name, _, argument = text.strip().partition(" ")
        if name not in _EXPLAINED:
            raise ZCourseError(f"«{name}» non è un'operazione; quelle ammesse sono {joined(_EXPLAINED)}")
        if name in ("shift", "expand"):
            return Operation(name, Number(as_index(argument, "Il ritardo" if name == "shift" else "Il fattore")))
        return Operation(name, read_number(argument) if name in ("scale", "times") else ONE)

    def __call__(self, X: Transform) -> Transform:
        """Return the transform of the sequence after the operation."""
        match self.name:
            case "shift":
                return X.shifted(self.argument.integer or 0)
            case "expand":
                return X.upsampled(self.argument.integer or 0)
            case "scale":
                return X.scaled(self.argument)
            case "times":
                return X * self.argument
        return {"times_n": X.times_n, "reverse": X.reversed_in_time, "conjugate": X.conjugate}[self.name]()


@dataclass(frozen=True)
class _Stage:
    """The sequence `name`, with the transform X, that an operation with this `argument` is about to be applied to."""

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

    def radii(self, rule: str, change: Callable[[Number], str]) -> str:
        """Follow `rule` with what each edge of the ROC becomes; "" if the ROC has no edges."""
        changes = joined(f"${self.w(r)}$ diventa ${change(r)}$" for r in self.X.roc.floors + self.X.roc.ceilings)
        return f" {rule}: {changes}." if changes else ""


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
    rule, size = f"Moltiplicare per $a^n$ sostituisce $z$ con $z/a$; qui $a = {w(a)}$.", modulus(a)
    rule += old.radii("I raggi si moltiplicano per $|a|$", lambda r: f"{w.times(w(size), w(r))} = {w(r * size)}")
    time = w.product(ONE, [w.power(w(a), "n"), f"{old.name}(n)"])
    return time, rule, [old.image + w.bracket(point), w.substituted(old.factored, point)]


def _times_n(old: _Stage) -> Explained:
    w, rule = old.w, r"Moltiplicare per $n$ significa applicare $-z\,\frac{d}{dz}$; i raggi della ROC non cambiano."
    links = [
        rf"-z\, \frac{{d}}{{dz}}\left[{w(old.factored, False)}\right]",
        w.product(-ONE, ["z", w.operand(w.derivative(old.X.ratio))]),
    ]
    return rf"n\, {old.name}(n)", rule, links


def _reverse(old: _Stage) -> Explained:
    w, point, value = old.w, r"\frac{1}{z}", old.factored
    rule = "Ribaltare il tempo sostituisce $z$ con $1/z$; poi torniamo a potenze positive in ogni fattore."
    rule += old.radii("I raggi si invertono, e l'interno si scambia con l'esterno", lambda r: w(r.reciprocal()))
    # Each factor below is multiplied by a power of z, which reverses its coefficients; the numerator takes them all.
    below = [
        w.power(w.bracket(w.polynomial_at(poly.reversed(), "z", rising=True)), count) for poly, count in value.below
    ]
    numerator = old.X.ratio * Factored(above=value.below).ratio
    top = Factored.whole(numerator.at_reciprocal()) * Factored(shift=degree_of(value.below))
    middle = w.frac(w(top, False), w.product(ONE, below)).replace(r" \cdot z", r"\, z")
    return f"{old.name}(-n)", rule, [old.image + w.bracket(point), w.substituted(value, point), middle]


def _conjugate(old: _Stage) -> Explained:
    return f"{old.name}^*(n)", "Coniugare la sequenza coniuga i coefficienti, e lascia la ROC com'è.", []


def _expand(old: _Stage) -> Explained:
    w, k = old.w, old.argument.integer or 1
    rule = f"Inserire {k - 1} {'zero' if k == 2 else 'zeri'} dopo ogni campione sostituisce $z$ con $z^{{{k}}}$."
    rule += old.radii("Di ogni raggio si prende la radice", lambda r: w(power(r, fraction(1, k))))
    return f"{old.name}(n/{k})", rule, [f"{old.image}(z^{{{k}}})"]


def _times(old: _Stage) -> Explained:
    time, image = (old.w.product(old.argument, [factor]) for factor in (f"{old.name}(n)", f"{old.image}(z)"))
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
    """Apply the operations in turn, each in one step."""
    start, operations = problem
    w, name, X = start.w, start.name, start.transform
    for number, operation in enumerate(operations, 1):
        time, rule, links = _EXPLAINED[operation.name](_Stage(w, name, X, operation.argument))
        is_last = number == len(operations)
        name, X = "y" if is_last else f"x_{{{number}}}", operation(X)
        image = image_of(name)
        if len(operations) > 1:
            rule = f"{'Infine' if is_last else 'Poniamo'} ${name}(n) = {time}$. {rule}"
        asks = [
            Question(f"Quanto vale ${image}$, trasformata di ${time}$?", "ratio", X.ratio),
            Question("Con quale ROC?", "roc", X.roc),
        ]
        yield w.step(rule, image, *links, w(X.ratio), suffix=w(X.roc), asks=asks, gives="Y" if is_last else "")


METHODS = [Method("properties", "proprietà", 3, _chain)]
