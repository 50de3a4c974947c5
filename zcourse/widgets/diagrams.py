"""Block diagrams: the direct forms of one system, and the ways of joining several."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from zcourse.engine.algebra.network import Network
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import UNIT, Poly
from zcourse.engine.systems import connections
from zcourse.errors import ZCourseError
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.ratio_text import expanded
from zcourse.notation.writing.style import LATEX, TEXT
from zcourse.widgets.captions import plain, rounded
from zcourse.widgets.numeric import arc
from zcourse.widgets.scene import Area, Arrow, Curve, Mark, Panel, Points, Scene, Text

FORMS = {
    "direct1": "forma diretta I", "direct2": "forma diretta II", "transposed": "forma diretta II trasposta",
    "cascade": "cascata", "parallel": "parallelo", "feedback": "anello di retroazione",
}  # fmt: skip
_ROW, _ADDER, _PIXELS = 1.5, 0.3, 40
_LEFT, _MIDDLE, _RIGHT = 0.9, 4.0, 7.1
_MAX_ROWS, _MAX_SECTIONS = 13, 6
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def box(at: complex, text: str, width: float, height: float) -> list[Mark]:
    """A labelled block."""
    corners = [at + complex(x * width, y * height) / 2 for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    return [Area(corners, "blue", edge="ink"), Text(at, text)]


def _wire(*points: complex) -> Curve:
    return Curve(points, "ink", width=1.6)


def _adder(at: complex) -> list[Mark]:
    """It is opaque, so that an earlier wire may run to its centre."""
    return [Area([at + each for each in arc(_ADDER, count=25)[:-1]], "paper", opacity=1, edge="ink"), Text(at, "+")]


def _delay(start: complex, end: complex) -> list[Mark]:
    centre, way = (start + end) / 2, (end - start) / abs(end - start)
    return [Arrow(start, centre - 0.28 * way), _wire(centre + 0.28 * way, end), *box(centre, "z⁻¹", 1.0, 0.56)]


def _branch(tap: complex, end: complex, gain: str, is_summed: bool) -> list[Mark]:
    """A multiplier on the way from a tap to an adder, or to a corner."""
    way = 1 if end.real > tap.real else -1
    base, tip = tap + 1.3 * way, tap + 1.9 * way
    triangle = Area([base + 0.27j, base - 0.27j, tip], "orange", opacity=0.5, edge="ink")
    onward = Arrow(tip, end - _ADDER * way) if is_summed else _wire(tip, end)
    return [_wire(tap, base), triangle, Text((base + tip) / 2 + 0.6j, gain), onward]


def _line(column: float, rows: int) -> Iterator[Mark]:
    """A chain of delays down from the first row."""
    for k in range(1, rows):
        yield from (
            *_delay(complex(column, -_ROW * (k - 1)), complex(column, -_ROW * k)),
            Points([complex(column, -_ROW * (k - 1))]),
        )


def _sums(column: float, taps: Mapping[float, Sequence[str]], is_fed: bool = False) -> Iterator[Mark]:
    """A column that adds, upwards, the branches from other columns; `is_fed` if the input reaches its top as well."""
    used = [
        k
        for k in range(max(map(len, taps.values())))
        if any(gains[k : k + 1] not in ([], [""]) for gains in taps.values())
    ]
    below: complex | None = None
    for k in sorted({*used, 0}, reverse=True):
        at, branches = (
            complex(column, -_ROW * k),
            {x: gains[k] for x, gains in taps.items() if k < len(gains) and gains[k]},
        )
        is_summed = len(branches) + (below is not None) + (is_fed and not k) > 1
        for x, gain in branches.items():
            yield from _branch(complex(x, at.imag), at, gain, is_summed)
        if below is not None:
            yield Arrow(below, at - 1j * _ADDER) if is_summed else _wire(below, at)
        yield from _adder(at) if is_summed else ()
        below = at + 1j * _ADDER * is_summed


def _framed(marks: Sequence[Mark], rows: int, least_rows: int = 1) -> Panel:
    if rows > _MAX_ROWS:
        raise ZCourseError(f"So disegnare gli schemi fino all'ordine {_MAX_ROWS - 1}.")
    ends: list[Mark] = [Text(-0.2 + 0.5j, "x(n)"), Text(8.2 + 0.5j, "y(n)")]
    low = -_ROW * (max(least_rows, rows) - 1) - 0.4
    return Panel(
        [*marks, *ends], (-0.9, 8.9), (low, 0.95), equal=True, axes=False, height=_PIXELS * (1 - low) * (rows > 3)
    )


def direct_one(forward: Sequence[str], backward: Sequence[str]) -> Panel:
    """The diagram of y(n) = Σ forward[k]·x(n - k) + Σ backward[k]·y(n - k - 1); an empty gain has no branch."""
    taps = {_LEFT: list(forward), _RIGHT: ["", *backward]}
    marks = [_wire(-0.6, _LEFT), Arrow(_MIDDLE, 8.6), *_line(_LEFT, len(forward)), *_line(_RIGHT, len(backward) + 1)]
    return _framed([*marks, *_sums(_MIDDLE, taps)], max(map(len, taps.values())), 3)


def _direct_two(forward: list[str], backward: list[str]) -> Panel:
    rows = max(len(forward), len(backward) + 1)
    marks: list[Mark] = [Arrow(-0.6, _LEFT - _ADDER) if backward else _wire(-0.6, _LEFT), _wire(_LEFT, _MIDDLE)]
    marks += [Arrow(_RIGHT, 8.6), *_line(_MIDDLE, rows), *[Text(_MIDDLE + 0.5j, "w(n)")] * bool(backward)]
    if len(forward) == len(backward) + 1 > 1:
        marks.append(Points([complex(_MIDDLE, -_ROW * len(backward))]))
    marks += [*_sums(_LEFT, {_MIDDLE: ["", *backward]}, is_fed=True), *_sums(_RIGHT, {_MIDDLE: forward})]
    return _framed(marks, rows, 2)


def _transposed(forward: list[str], backward: list[str]) -> Panel:
    rows, taps = max(len(forward), len(backward) + 1), {_LEFT: forward, _RIGHT: ["", *backward]}
    marks: list[Mark] = [_wire(-0.6, _LEFT), Arrow(_MIDDLE, 8.6)]
    for column, gains in taps.items():
        marks += [_wire(column, complex(column, -_ROW * (len(gains) - 1))), Points([column] * (len(gains) > 1))]
    for k in reversed(range(rows)):
        at, branches = (
            complex(_MIDDLE, -_ROW * k),
            {x: gains[k] for x, gains in taps.items() if k < len(gains) and gains[k]},
        )
        is_summed = len(branches) + (k < rows - 1) > 1
        marks += [mark for x, gain in branches.items() for mark in _branch(complex(x, at.imag), at, gain, is_summed)]
        marks += [*(_delay(at, at + 1j * _ROW) if k else ()), *(_adder(at) if is_summed else ())]
    marks.sort(key=lambda mark: getattr(mark, "color", "") == "paper" or getattr(mark, "text", "") == "+")
    return _framed(marks, rows, 2)


def _gain(value: Number, form: Form) -> str:
    text = TEXT.posed(form).number(value).replace("-", "−") if value else ""
    return f"≈ {plain(rounded(value))}" if (len(text) > 10 or value.is_approximate) and not value.is_symbolic else text


def _direct(ratio: Ratio, name: str, form: Form) -> tuple[Panel, str]:
    """A direct form, and the same in words."""
    b, a = connections.realizable(ratio)
    forward, backward = [_gain(c, form) for c in b], [_gain(-c, form) for c in a[1:]]
    panel = {"direct1": direct_one, "direct2": _direct_two, "transposed": _transposed}[name](forward, backward)
    said = f"rami in avanti {'; '.join(each or '0' for each in forward)}"
    return panel, said + f", rami di retroazione {'; '.join(each or '0' for each in backward)}" * bool(backward)


def _chain(names: Sequence[str]) -> Panel:
    marks: list[Mark] = [Text(0.2 + 0.5j, "x(n)"), Text(3.4 * len(names) + 1.2 + 0.5j, "y(n)")]
    for at, name in enumerate(names):
        marks += [Arrow(3.4 * at, 3.4 * at + 1.4), *box(3.4 * at + 2.4, name, 2, 1)]
    marks.append(Arrow(3.4 * len(names), 3.4 * len(names) + 1.4))
    middle, half = 1.7 * len(names) + 0.7, max(9, 1.7 * len(names) + 1.5)
    return Panel(marks, (middle - half, middle + half), (-0.7, 0.9), equal=True, axes=False)


def _abreast(names: Sequence[str]) -> Panel:
    marks: list[Mark] = [Text(0.5j, "x(n)"), Text(8.4 + 0.5j, "y(n)"), _wire(-0.4, 1.2), Arrow(6.8, 8.8), Points([1.2])]
    for at, name in reversed(list(enumerate(names))):
        y, is_summed = -1.4j * at, at < len(names) - 1
        marks += [_wire(1.2, 1.2 + y), Arrow(1.2 + y, 3 + y), *box(4 + y, name, 2, 1)]
        marks += [Arrow(5 + y, 6.8 - _ADDER + y) if is_summed else _wire(5 + y, 6.8 + y)]
        marks += [*[Arrow(6.8 + y, 6.8 + y + 1j * (1.4 - _ADDER))] * bool(at), *(_adder(6.8 + y) if is_summed else ())]
    low = 0.7 - 1.4 * len(names)
    return Panel(marks, (-5, 13.4), (low, 0.9), equal=True, axes=False, height=_PIXELS * (1 - low))


def _loop(names: Sequence[str], sign: str) -> Panel:
    marks: list[Mark] = [Text(-0.2 + 0.5j, "x(n)"), Text(8.6 + 0.5j, "y(n)"), Arrow(-0.6, 1.2 - _ADDER), *_adder(1.2)]
    marks += [Arrow(1.2 + _ADDER, 3), *box(4, names[0], 2, 1), Arrow(5, 9), Points([6.8]), Text(1.6 - 0.6j, sign)]
    marks += [_wire(6.8, 6.8 - 1.6j), Arrow(1.2 - 1.6j, 1.2 - 1j * _ADDER)]
    if names[1:]:
        marks += [Arrow(6.8 - 1.6j, 5 - 1.6j), *box(4 - 1.6j, names[1], 2, 1), _wire(3 - 1.6j, 1.2 - 1.6j)]
    else:
        marks.append(_wire(6.8 - 1.6j, 1.2 - 1.6j))
    return Panel(marks, (-5, 13.4), (-2.3, 0.9), equal=True, axes=False)


def joined(how: str, names: Sequence[str]) -> Scene:
    """Named blocks in "cascade", in "parallel", or in a loop: "feedback" or "positive_feedback"."""
    listed = ", ".join(names)
    if how.endswith("feedback"):
        sign, word = ("−", "negativa") if how == "feedback" else ("+", "positiva")
        return Scene([_loop(names, sign)], f"Anello a retroazione {word}: {', poi nel ramo di ritorno '.join(names)}")
    return Scene([(_chain if how == "cascade" else _abreast)(names)], f"I blocchi {listed} in {FORMS[how]}")


def _sectioned(how: str, sections: list[Ratio], form: Form, with_formulas: bool) -> Scene:
    """The blocks, and the inside of each."""
    if len(sections) > _MAX_SECTIONS:
        raise ZCourseError(f"So disegnare al più {_MAX_SECTIONS} sezioni.")
    names = [f"H{at}(z)".translate(_LOWERED) for at in range(1, len(sections) + 1)]
    whole, insides = joined(how, names), [_direct(each, "direct2", form) for each in sections]
    panels = [_unnamed(replace(panel, title=name)) for name, (panel, _) in zip(names, insides, strict=True)]
    alt = "; ".join([whole.alt, *(f"{name}: {said}" for name, (_, said) in zip(names, insides, strict=True))])
    style = LATEX.posed(form)
    caption = [f"$H_{at}(z) = {expanded(style, each, True)}$" for at, each in enumerate(sections, 1)] * with_formulas
    return Scene([*whole.panels, *panels], alt, caption, columns=2, banner=True)


def _unnamed(panel: Panel) -> Panel:
    """A section, whose ends are not the system's."""
    marks = [mark for mark in panel.marks if not (isinstance(mark, Text) and mark.text.endswith("(n)"))]
    return replace(panel, marks=marks)


def structure(ratio: Ratio, name: str, form: Form, with_formulas: bool = True) -> Scene:
    """One system in one of `FORMS`."""
    if name not in FORMS:
        raise ZCourseError(f"La forma «{name}» non esiste: scegli tra {', '.join(FORMS)}.")
    b, a = connections.realizable(ratio)
    if name == "feedback":
        direct = Ratio.in_delays(Poly(b))
        back = (Ratio.in_delays(Poly(a)) - Ratio.constant(ONE)) / direct
        if not back or back.excess > 0:
            direct, back = Ratio.constant(ONE), ratio**-1 - Ratio.constant(ONE)
        if not back or back.excess > 0:
            raise ZCourseError(
                "Questo sistema non si scrive come un anello di due blocchi causali: usa una forma diretta."
            )
        return _sectioned(name, [direct, back], form, with_formulas)
    if name in ("cascade", "parallel"):
        sections = connections.cascade(ratio) if name == "cascade" else connections.parallel(ratio)
        if len(sections) > 1:
            return _sectioned(name, sections, form, with_formulas)
        name = "direct2"
    panel, said = _direct(ratio, name, form)
    return Scene([panel], f"Schema a blocchi in {FORMS[name]}: {said}")


def equations_diagram(network: Network, form: Form) -> Scene | None:
    """The blocks that several equations describe, if they are a chain, a set of branches or a loop."""
    x, y, one = network.source, network.output, Ratio.constant(ONE)
    gains: dict[str, dict[str, Ratio]] = {}
    for row in network.transformed:
        own = next(iter(row))
        gains[own] = {name: -factor / row[own] for name, factor in row.items() if name != own}
    inner = [name for name in gains if name != y]
    if gains.keys() != set(network.unknowns) or any(
        gain.excess > 0 for each in gains.values() for gain in each.values()
    ):
        return None
    chain, at = list[Ratio](), y
    while at in gains and len(gains[at]) == 1 and len(chain) < len(gains):
        ((at, gain),) = gains[at].items()
        chain.append(gain)
    if at == x and len(chain) == len(gains):
        is_direct = (
            len(chain) == 2
            and chain[0].den.degree == chain[0].den.valuation
            and chain[1].num == UNIT.shifted(chain[1].den.degree)
        )
        return None if is_direct else _sectioned("cascade", chain[::-1], form, True)
    if all(gains[name].keys() == {x} for name in inner):
        return _sectioned(
            "parallel", [gain * gains.get(name, {x: one})[x] for name, gain in gains[y].items()], form, True
        )
    if (
        len(inner) == 1
        and gains[y].keys() == {inner[0]}
        and gains[inner[0]].keys() == {x, y}
        and gains[inner[0]][x] == one
    ):
        back = gains[inner[0]][y]
        is_negative = back.num.lead.sign < 0
        sections = [gains[y][inner[0]], -back if is_negative else back]
        return _sectioned("feedback" if is_negative else "positive_feedback", sections, form, True)
    return None
