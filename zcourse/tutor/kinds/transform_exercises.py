"""Exercises on a transform: forward, inverse, its ROCs, its roots, its expansion."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial, reduce
from itertools import permutations
from typing import Any

from zcourse.engine.algebra.expansion import uses_delays
from zcourse.engine.algebra.forward import formula, forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC, moduli, outermost, possible_rocs
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform, in_reading_order
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import modulus
from zcourse.errors import NoTransformError, ZCourseError
from zcourse.gallery.general import pair
from zcourse.gallery.solution_figures import disjoint_regions, near_origin, with_past
from zcourse.notation.reading.posed import posed_ratio, posed_sequence
from zcourse.notation.reading.reader import read_ratio, read_sequence
from zcourse.notation.writing.style import TEXT
from zcourse.notation.writing.writer import tex
from zcourse.steps import division, factoring, forward_transform, fractions, inversion, properties
from zcourse.steps.properties import Operation
from zcourse.tutor.answers import usual_errors
from zcourse.tutor.answers.list_part import RootsPart, SamplesPart
from zcourse.tutor.answers.part import AnyPart
from zcourse.tutor.answers.ratio_part import ExpansionPart, RatioPart
from zcourse.tutor.answers.roc_part import RocPart, RocsPart
from zcourse.tutor.answers.sequence_part import SequencePart
from zcourse.tutor.kinds import templates
from zcourse.tutor.kinds.base import ExerciseData, Task, blaming, kind
from zcourse.tutor.line_check.worlds import Setting
from zcourse.widgets.captions import roots_in_words
from zcourse.widgets.marks import Text
from zcourse.widgets.panels import pole_zero_map, reach_of
from zcourse.widgets.scene import Scene

_MAX_SAMPLES = 30


def _zero_radii(ratio: Ratio) -> list[Number]:
    return [modulus(zero) for zero in ratio.zeros if zero]


def roc_part(
    transform: Transform, name: str = "X", slips: Callable[[], usual_errors.Slips[ROC]] = lambda: iter(())
) -> RocPart:
    """Return the part that asks for the ROC of the part `name`. Its wrong answers are the formula's other ROCs."""
    ratio, roc = transform.ratio, transform.roc

    def follows(mistaken: dict[str, Any]) -> RocPart | None:
        """Return the ROC on the same side for the student's own wrong formula."""
        own = mistaken.get(name)
        if not isinstance(own, Ratio) or own.den.degree > ratio.den.degree + 4:
            return None
        rings, theirs = possible_rocs(own), possible_rocs(ratio)
        if not roc.ceilings:
            return RocPart("ROC", rings[-1])
        if not roc.floors:
            return RocPart("ROC", rings[0])
        return RocPart("ROC", rings[theirs.index(roc)]) if len(rings) == len(theirs) else None

    return RocPart(
        "ROC",
        roc,
        lambda: (*slips(), *(("wrong_roc", ring) for ring in possible_rocs(ratio))),
        follows=follows,
        poles=moduli(ratio) if ratio.has_known_poles else [],
        zeros=partial(_zero_radii, ratio),
    )


def ratio_part(label: str, transform: Transform, slips: Callable[[], usual_errors.Slips[Ratio]]) -> RatioPart:
    """Return the part that asks for the formula of a transform."""
    poles = transform.ratio.poles if transform.roc.ceilings else ()
    left = [pole.generic() for pole in poles if pole and not transform.roc.surrounds(modulus(pole))]
    return RatioPart(f"${label}(z)$", transform.ratio, slips, left_poles=left)


def _setting(transform: Transform, name: str = "X", **others: Ratio | Sequence) -> Callable[[], Setting]:
    """Return what a working is checked against. It may call the function X whatever the statement calls it."""
    return lambda: Setting({"X": transform.ratio, **others, name: transform.ratio}, transform.roc, name)


def _given(given: ExerciseData, transform: Transform) -> str:
    return rf"$${given.letter('X')}(z) = {given.typed('X')}, \qquad {tex(transform.roc)}$$"


def root_map(transform: Transform, shaded: bool = False) -> Scene:
    """Draw the pole-zero map, with no samples beside it."""
    return Scene([pole_zero_map(transform, shaded=shaded)], f"Poli e zeri di {transform.ratio}")


def _times_n(tail: Modes) -> Modes:
    """Return the terms of a tail that have n as a factor."""
    return Modes((base, Poly([ZERO, *poly.coefficients[1:]])) for base, poly in tail.terms.items())


@kind("transform", "trasformata e ROC", "x", "unilateral")
def transform(given: ExerciseData) -> Task:
    """X(z) and its ROC, from x(n)."""
    whole, unilateral = given.read("x", read_sequence), given.fields.get("unilateral", False)
    x = whole.causal_part() if unilateral else whole
    name = "unilatera" if unilateral else "zeta"
    statement = f"Calcola la trasformata {name}, con la sua ROC, di\n\n$$x(n) = {given.typed('x')}$$"
    steps = given.worked(
        forward_transform.METHODS, lambda: forward_transform.Forward(given.read("x", posed_sequence), unilateral)
    )
    try:
        result = forward(x)
    except NoTransformError:
        empty: dict[str, AnyPart] = {"X": RatioPart("$X(z)$", None), "roc": RocPart("ROC", None)}
        return Task(statement, empty, steps, lambda: disjoint_regions(x))

    def wrong() -> usual_errors.Slips[Ratio]:
        left = Sequence({}, left=x.left, stop=x.stop)
        yield "left_sign", formula(x - left * 2)
        yield "left_step", formula(x + Sequence({x.stop: x.left(x.stop)}))
        if not whole.left:
            yield "kept_past", formula(whole)
        ramps = Sequence({}, _times_n(x.left), x.stop, _times_n(x.right), x.start)
        yield "derivative_sign", formula(x - ramps * 2)
        yield from usual_errors.of_ratio(result.ratio)

    parts: dict[str, AnyPart] = {
        "X": ratio_part(given.letter("X") + ("^+" if unilateral else ""), result, wrong),
        "roc": roc_part(result),
    }
    return Task(
        statement,
        parts,
        steps,
        lambda: near_origin(result) if x == whole else with_past(whole),
        setting=_setting(result, x=whole),
    )


@kind("property", "proprietà", "X operations statement", "roc")
def chain_of_properties(given: ExerciseData) -> Task:
    """Y(z) and its ROC, from X(z) and a chain of properties."""
    start = result = given.transform("X")
    with blaming("operations"):
        operations = [Operation.read(templates.filled(line, given.values)) for line in given.fields["operations"]]
        for operation in operations:
            result = operation(result)
    steps = given.worked(properties.METHODS, lambda: (replace(given.problem("X", start), roc_word=""), operations))

    def applied(chain: Iterable[Operation]) -> Ratio:
        return reduce(lambda X, operation: operation(X), chain, start).ratio

    def wrong() -> usual_errors.Slips[Ratio]:
        yield "copied", start.ratio
        backwards = (
            replace(step, argument=step.argument.reciprocal()) if step.name == "scale" else step for step in operations
        )
        yield "scaled_backwards", applied(backwards)
        if any(step.name == "times_n" for step in operations):
            yield "derivative_sign", -result.ratio
        for at in range(len(operations)):
            yield "property_skipped", applied(operations[:at] + operations[at + 1 :])
        if len(operations) < 4:
            yield from (("property_order", applied(chain)) for chain in permutations(operations))
        yield from usual_errors.of_ratio(result.ratio)

    parts: dict[str, AnyPart] = {
        "Y": ratio_part("Y", result, wrong),
        "roc": roc_part(result, "Y", lambda: iter([("roc_unchanged", start.roc)])),
    }
    return Task(
        "",
        parts,
        steps,
        lambda: near_origin(result, "y(n)"),
        "" if given.is_answer("X") else _given(given, start),
        setting=_setting(result, "Y", X=start.ratio, x=invert(start)),
    )


@kind("inverse", "antitrasformata", "X roc", "convention")
def inverse(given: ExerciseData) -> Task:
    """x(n), from X(z) and a ROC."""
    X, delays = given.transform("X"), given.read("convention", uses_delays, "z")
    name = given.letter("X").lower()

    def wrong() -> usual_errors.Slips[Sequence]:
        yield "not_monic", invert(X) * given.read("X", posed_ratio).lead
        yield from usual_errors.of_inverse(X)

    part = SequencePart(f"${name}(n)$", invert(X), wrong)
    steps = given.worked(inversion.METHODS, lambda: given.problem("X", X, delays))
    return Task(
        f"Antitrasforma\n\n{_given(given, X)}",
        {"x": part},
        steps,
        lambda: near_origin(X, f"{name}(n)"),
        setting=_setting(X, name.upper()),
    )


@kind("rocs", "tutte le ROC possibili", "X")
def rocs(given: ExerciseData) -> Task:
    """Every ROC that a formula can have."""
    ratio = given.read("X", read_ratio)
    rings = possible_rocs(ratio)
    part = RocsPart(
        "ROC",
        rings,
        lambda: [("missing_ring", rings[1:]), ("missing_ring", rings[:-1])],
        zeros=partial(_zero_radii, ratio),
    )

    def figure() -> Scene:
        panels = [pole_zero_map(Transform(ratio, ring), f"ROC {number}") for number, ring in enumerate(rings, 1)]
        return Scene(panels, f"Le ROC delimitate dai {len(moduli(ratio))} moduli dei poli", columns=4)

    name = given.letter("X")
    statement = f"Elenca tutte le ROC possibili di\n\n$${name}(z) = {given.typed('X')}$$"
    steps = given.worked(factoring.RINGS, lambda: given.read("X", partial(posed_ratio, name=name)))
    return Task(statement, {"rocs": part}, steps, figure)


def roots_part(
    label: str, found: dict[Number, int], others: dict[Number, int], cancelled: Callable[[], dict[Number, int]]
) -> RootsPart:
    """Return the part that asks for the roots `found`. `others` are those of the other side of the fraction."""
    listed, swapped = (
        [root for root, count in in_reading_order(roots) for _ in range(count)] for roots in (found, others)
    )

    def wrong() -> usual_errors.Slips[list[Number]]:
        yield "missed_cancellation", [*listed, *Counter(cancelled()).elements()]
        yield "origin_roots", [root for root in listed if root]
        yield "pole_sign", [-root for root in listed]
        yield "z_for_inverse", [root.reciprocal() for root in listed if root]
        yield "swapped_roots", swapped

    return RootsPart(label, listed, wrong)


@kind("poles_zeros", "poli e zeri", "X")
def poles_zeros(given: ExerciseData) -> Task:
    """The finite poles and zeros."""
    ratio = given.read("X", read_ratio)

    def cancelled() -> dict[Number, int]:
        return given.read("X", posed_ratio).whole.common

    parts = {
        "poles": roots_part("Poli", ratio.poles, ratio.zeros, cancelled),
        "zeros": roots_part("Zeri", ratio.zeros, ratio.poles, cancelled),
    }
    name = given.letter("X")
    statement = (
        f"Trova i poli e gli zeri al finito, compresi quelli nell'origine, di\n\n$${name}(z) = {given.typed('X')}$$"
    )
    steps = given.worked(factoring.ROOTS, lambda: given.read("X", partial(posed_ratio, name=name)))
    return Task(statement, parts, steps, lambda: root_map(Transform(ratio, outermost(ratio))))


@kind("map", "lettura di una mappa poli-zeri", "X", "roc at")
def read_map(given: ExerciseData) -> Task:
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
    exhibit = Scene([pole_zero_map(X, extra=labels, reach=reach)], f"Mappa con {roots_in_words(X.ratio)}")
    statement = (
        "La mappa mostra tutti i poli (×) e gli zeri (○) al finito di $X(z)$, "
        "e la sua ROC. Scrivi la formula e la ROC, "
        f"sapendo che in $z = {tex(point)}$ la formula vale ${tex(value)}$."
    )
    steps = given.worked(factoring.MAPS, lambda: (given.read("X", posed_ratio), X, point))
    parts: dict[str, AnyPart] = {"X": ratio_part("X", X, lambda: usual_errors.of_ratio(X.ratio)), "roc": roc_part(X)}
    return Task(statement, parts, steps, lambda: near_origin(X), exhibit=exhibit)


@kind("partial_fractions", "fratti semplici", "X", "convention")
def partial_fractions(given: ExerciseData) -> Task:
    """X(z) as a sum of partial fractions, with no inversion."""
    ratio, delays = given.read("X", read_ratio), given.read("convention", uses_delays, "z")
    with blaming("X"):
        if not moduli(ratio):
            raise ZCourseError("la funzione non ha poli fuori dall'origine, quindi non ha fratti semplici")
    name = given.letter("X")
    statement = (
        r"Scrivi come somma di fratti semplici $\frac{A z}{(z-p)^k}$ oppure $\frac{A}{(1-pz^{-1})^k}$, "
        f"più eventuali potenze di $z$, la funzione\n\n$${name}(z) = {given.typed('X')}$$"
    )
    part = ExpansionPart(f"${name}(z)$", ratio, lambda: usual_errors.of_expansion(ratio))
    figure = Transform(ratio, outermost(ratio))
    steps = given.worked(fractions.METHODS, lambda: replace(given.problem("X", figure, delays), roc_word=""))
    return Task(statement, {"X": part}, steps, lambda: root_map(figure), setting=_setting(figure, name))


@kind("samples", "primi campioni", "X roc", "count")
def samples(given: ExerciseData) -> Task:
    """The first samples of a one-sided sequence, by long division."""
    X, count = given.transform("X"), given.integer("count", 4)
    with blaming("count"):
        if not 1 <= count <= _MAX_SAMPLES:
            raise ZCourseError(f"i campioni devono essere tra 1 e {_MAX_SAMPLES}")
    with blaming("roc"):
        indices = sorted(division.long_division(X, count))

    def listed(ratio: Ratio) -> list[Number]:
        return invert(Transform.on(ratio, X.roc)).numbers(indices[0], indices[-1] + 1)

    def wrong() -> Iterator[tuple[str, list[Number]]]:
        yield from (("off_by_one", listed(X.ratio * Ratio.monomial(k))) for k in (1, -1))
        yield "reversed_order", listed(X.ratio)[::-1]
        yield "pole_sign", listed(X.ratio.dilated(-ONE))

    asked = ", ".join(f"${given.letter('X').lower()}({n})$" for n in indices)
    part = SamplesPart("Campioni", listed(X.ratio), wrong, first=indices[0])
    statement = f"Usa la divisione lunga su\n\n{_given(given, X)}"
    return Task(
        statement,
        {"samples": part},
        given.worked([division.first(count)], lambda: given.problem("X", X)),
        lambda: pair(X, n=range(indices[0] - 1, indices[-1] + 2)),
        f"Calcola, in quest'ordine, {asked}.",
    )
