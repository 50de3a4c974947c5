"""Exercises on a transform: forward, inverse, its ROCs, its roots, its expansion."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from zcourse.algebra.expansion import expand, uses_delays
from zcourse.algebra.forward import formula, forward
from zcourse.algebra.inverse import invert
from zcourse.algebra.ratio import Ratio
from zcourse.algebra.roc import moduli, outermost, possible_rocs
from zcourse.algebra.sequence import Sequence
from zcourse.algebra.transform import Transform, in_reading_order
from zcourse.errors import NoTransformError, ZCourseError
from zcourse.numbers.number import ONE, Number, as_index
from zcourse.practice import slips, variants
from zcourse.practice.formulas import ExpansionPart, RatioPart, SequencePart
from zcourse.practice.kinds.base import Given, Task, blaming, kind
from zcourse.practice.listings import RootsPart, SamplesPart
from zcourse.practice.part import Part
from zcourse.practice.rings import RocPart, RocsPart
from zcourse.reading.values import read_number, read_ratio, read_sequence
from zcourse.scenes.lessons.general import pair, stems
from zcourse.scenes.model import Scene, Text
from zcourse.scenes.panels import pole_zero_map, reach_of
from zcourse.steps.analysis import factoring_steps, map_steps, rocs_steps
from zcourse.steps.direct import forward_steps
from zcourse.steps.division import division_steps, long_division
from zcourse.steps.expansion import expansion_steps
from zcourse.steps.inversion import inversion_steps
from zcourse.steps.model import Step, tex
from zcourse.writing.style import TEXT

_MAX_SAMPLES = 30


def roc_part(transform: Transform) -> RocPart:
    """The ROC, whose known wrong answers are the formula's other ROCs."""
    return RocPart("ROC", transform.roc, lambda: (("wrong_roc", roc) for roc in possible_rocs(transform.ratio)))


def _with_roc(label: str, transform: Transform) -> dict[str, Part]:
    return {
        label: RatioPart(f"${label}(z)$", transform.ratio, lambda: slips.of_ratio(transform.ratio)),
        "roc": roc_part(transform),
    }


def _given(given: Given, transform: Transform) -> str:
    return rf"$$X(z) = {given.typed('X')}, \qquad {tex(transform.roc)}$$"


def _map(transform: Transform, shaded: bool = False) -> Scene:
    return Scene([pole_zero_map(transform, shaded=shaded)], f"Poli e zeri di {transform.ratio}")


@kind("transform", "trasformata e ROC", "x", "unilateral")
def transform(given: Given) -> Task:
    """X(z) and its ROC, from x(n)."""
    whole, unilateral = given.read("x", read_sequence), given.fields.get("unilateral", False)
    x = whole.causal_part() if unilateral else whole
    name = "unilatera" if unilateral else "zeta"
    statement = f"Calcola la trasformata {name}, con la sua ROC, di\n\n$$x(n) = {given.typed('x')}$$"
    try:
        result = forward(x)
    except NoTransformError:
        empty = {"X": RatioPart("$X(z)$", None), "roc": RocPart("ROC", None)}
        return Task(statement, empty, lambda: forward_steps(x), lambda: stems(x))

    def wrong() -> slips.Slips:
        left = Sequence({}, left=x.left, stop=x.stop)
        yield "left_sign", formula(x - left * 2)
        yield "left_step", formula(x + Sequence({x.stop: x.left(x.stop)}))
        if not whole.left:
            yield "kept_past", formula(whole)
        yield from slips.of_ratio(result.ratio)

    parts = {"X": RatioPart("$X(z)$", result.ratio, wrong), "roc": roc_part(result)}
    return Task(statement, parts, lambda: forward_steps(x), lambda: pair(result))


def _applied(operation: str, before: Transform) -> tuple[Transform, str]:
    """One property, and the sentence that explains it."""
    name, _, argument = operation.strip().partition(" ")
    match name:
        case "shift":
            k = as_index(argument, "Il ritardo")
            return before.shifted(
                k
            ), f"Traslare di ${k}$ moltiplica per $z^{{{-k}}}$; nella ROC possono cambiare solo l'origine e l'infinito."
        case "scale":
            a = read_number(argument)
            return before.scaled(
                a
            ), f"Moltiplicare per $a^n$, con $a = {tex(a)}$, sostituisce $z$ con $z/a$ e moltiplica i raggi per $|a|$."
        case "times_n":
            return (
                before.times_n(),
                r"Moltiplicare per $n$ significa applicare $-z\,\frac{d}{dz}$; i raggi non cambiano.",
            )
        case "reverse":
            return (
                before.reversed_in_time(),
                "Ribaltare il tempo sostituisce $z$ con $1/z$: i raggi si invertono e si scambiano.",
            )
        case "conjugate":
            return before.conjugate(), "Coniugare la sequenza coniuga i coefficienti, e lascia la ROC com'è."
    raise ZCourseError(f"«{name}» non è un'operazione; quelle ammesse sono shift, scale, times_n, reverse e conjugate")


@kind("property", "proprietà", "X operations statement", "roc")
def properties(given: Given) -> Task:
    """Y(z) and its ROC, from X(z) and a chain of properties."""
    start = result = given.transform("X")
    steps = [Step("Partiamo dalla trasformata data.", "X(z)", (tex(start.ratio),), tex(start.roc))]
    with blaming("operations"):
        for operation in given.fields["operations"]:
            result, text = _applied(variants.filled(operation, given.values), result)
            steps.append(Step(text, "", (tex(result.ratio),), tex(result.roc)))
    steps[-1] = replace(steps[-1], left="Y(z)")
    return Task("", _with_roc("Y", result), lambda: steps, lambda: pair(result, title="y(n)"), _given(given, start))


@kind("inverse", "antitrasformata", "X roc", "convention")
def inverse(given: Given) -> Task:
    """x(n), from X(z) and a ROC."""
    X, delays = given.transform("X"), given.read("convention", uses_delays, "z")
    part = SequencePart("$x(n)$", invert(X), lambda: slips.of_inverse(X))
    return Task(
        f"Antitrasforma\n\n{_given(given, X)}", {"x": part}, lambda: inversion_steps(X, delays), lambda: pair(X)
    )


@kind("rocs", "tutte le ROC possibili", "X")
def rocs(given: Given) -> Task:
    """Every ROC that a formula can have."""
    ratio = given.read("X", read_ratio)
    rings = possible_rocs(ratio)
    part = RocsPart("ROC", rings, lambda: [("missing_ring", rings[1:]), ("missing_ring", rings[:-1])])
    panels = [pole_zero_map(Transform(ratio, ring), f"ROC {number}") for number, ring in enumerate(rings, 1)]
    statement = f"Elenca tutte le ROC possibili di\n\n$$X(z) = {given.typed('X')}$$"
    alt = f"Le ROC delimitate dai {len(moduli(ratio))} moduli dei poli"
    return Task(statement, {"rocs": part}, lambda: rocs_steps(ratio), lambda: Scene(panels, alt, columns=4))


def _roots_part(label: str, found: dict[Number, int], others: dict[Number, int]) -> RootsPart:
    listed, swapped = (
        [root for root, count in in_reading_order(roots) for _ in range(count)] for roots in (found, others)
    )

    def wrong() -> slips.Slips:
        yield "origin_roots", [root for root in listed if root]
        yield "pole_sign", [-root for root in listed]
        yield "z_for_inverse", [root.reciprocal() for root in listed if root]
        yield "swapped_roots", swapped

    return RootsPart(label, listed, wrong)


@kind("poles_zeros", "poli e zeri", "X")
def poles_zeros(given: Given) -> Task:
    """The finite poles and zeros."""
    ratio = given.read("X", read_ratio)
    parts = {
        "poles": _roots_part("Poli", ratio.poles, ratio.zeros),
        "zeros": _roots_part("Zeri", ratio.zeros, ratio.poles),
    }
    statement = f"Trova i poli e gli zeri al finito, compresi quelli nell'origine, di\n\n$$X(z) = {given.typed('X')}$$"
    return Task(statement, parts, lambda: factoring_steps(ratio), lambda: _map(Transform(ratio, outermost(ratio))))


@kind("map", "lettura di una mappa poli-zeri", "X", "roc at")
def read_map(given: Given) -> Task:
    """X(z) and its ROC, from a picture and one value."""
    X, point = given.transform("X"), given.number("at", 1)
    with blaming("at"):
        if (value := X.ratio(point)).is_zero:
            raise ZCourseError("in quel punto X(z) si annulla, quindi non fissa il guadagno")
    reach = reach_of(X)
    roots = sorted((root for root in (*X.ratio.poles, *X.ratio.zeros) if root and root.imag.sign >= 0), key=float)
    labels = [
        Text(complex(root) + reach * (0.13j if at % 2 or not root.is_real else -0.14j), TEXT.number(root))
        for at, root in enumerate(roots)
    ]
    exhibit = Scene([pole_zero_map(X, extra=labels, reach=reach)], f"Mappa con poli in {X.poles} e zeri in {X.zeros}")
    statement = (
        "La mappa mostra tutti i poli (×) e gli zeri (○) al finito di $X(z)$, "
        "e la sua ROC. Scrivi la formula e la ROC, "
        f"sapendo che in $z = {tex(point)}$ la formula vale ${tex(value)}$."
    )
    return Task(statement, _with_roc("X", X), lambda: map_steps(X, point), lambda: pair(X), exhibit=exhibit)


@kind("partial_fractions", "fratti semplici", "X", "convention")
def partial_fractions(given: Given) -> Task:
    """The expansion itself."""
    ratio, delays = given.read("X", read_ratio), given.read("convention", uses_delays, "z")
    with blaming("X"):
        if not moduli(ratio):
            raise ZCourseError("la funzione non ha poli fuori dall'origine, quindi non ha fratti semplici")
    statement = (
        r"Scrivi come somma di fratti semplici $\frac{A z}{(z-p)^k}$ oppure $\frac{A}{(1-pz^{-1})^k}$, "
        f"più eventuali potenze di $z$, la funzione\n\n$$X(z) = {given.typed('X')}$$"
    )
    part = ExpansionPart("$X(z)$", ratio, lambda: slips.of_expansion(ratio))
    figure = Transform(ratio, outermost(ratio))
    return Task(
        statement, {"X": part}, lambda: expansion_steps(ratio, expand(ratio, delays), "X"), lambda: _map(figure)
    )


@kind("samples", "primi campioni", "X roc", "count")
def samples(given: Given) -> Task:
    """The first samples of a one-sided sequence, by long division."""
    X, count = given.transform("X"), given.integer("count", 4)
    with blaming("count"):
        if not 1 <= count <= _MAX_SAMPLES:
            raise ZCourseError(f"i campioni devono essere tra 1 e {_MAX_SAMPLES}")
    with blaming("roc"):
        indices = sorted(long_division(X, count))

    def listed(ratio: Ratio) -> list[Number]:
        return invert(Transform.on(ratio, X.roc)).numbers(indices[0], indices[-1] + 1)

    def wrong() -> Iterator[tuple[str, list[Number]]]:
        yield from (("off_by_one", listed(X.ratio * Ratio.monomial(k))) for k in (1, -1))
        yield "reversed_order", listed(X.ratio)[::-1]
        yield "pole_sign", listed(X.ratio.dilated(-ONE))

    asked = ", ".join(f"$x({n})$" for n in indices)
    part = SamplesPart("Campioni", listed(X.ratio), wrong, first=indices[0])
    statement = f"Usa la divisione lunga su\n\n{_given(given, X)}"
    return Task(
        statement,
        {"samples": part},
        lambda: division_steps(X, count),
        lambda: pair(X),
        f"Calcola, in quest'ordine, {asked}.",
    )
