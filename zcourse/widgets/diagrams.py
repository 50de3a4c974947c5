"""Block diagrams: the direct forms of one system, and the ways of joining several."""

from __future__ import annotations

import math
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
from zcourse.widgets.marks import Area, Arrow, Curve, Mark, Panel, Points, Text
from zcourse.widgets.numeric import arc
from zcourse.widgets.panels import rectangle
from zcourse.widgets.scene import Scene

FORMS = {
    "direct1": "forma diretta I", "direct2": "forma diretta II", "transposed": "forma diretta II trasposta",
    "cascade": "cascata", "parallel": "parallelo", "feedback": "anello di retroazione",
}  # fmt: skip
_ROW = 1.5  # The distance between two rows of a direct form.
_ADDER = 0.3  # The radius of an adder.
_PIXELS = 40  # The height on the page of one unit.
_LEFT, _MIDDLE, _RIGHT = 0.9, 4.0, 7.1  # The columns of a direct form.
_MAX_ROWS, _MAX_SECTIONS = 13, 6
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_IDENTITY = Ratio.constant(ONE)

Taps = Mapping[float, Sequence[str]]
"""For each tapped column, the gain of its branch on each row; an empty gain has no branch."""
Gains = dict[str, dict[str, Ratio]]
"""gains[y][x] is the block that leads from the signal x to the signal y."""


def block(at: complex, text: str, width: float = 2, height: float = 1) -> list[Mark]:
    """A labelled block centred on `at`."""
    x, y = (at.real - width / 2, at.real + width / 2), (at.imag - height / 2, at.imag + height / 2)
    return [rectangle(x, y, "blue", edge="ink"), Text(at, text)]


def _wire(*points: complex) -> Curve:
    return Curve(points, "ink", width=1.6)


def _lead(start: complex, end: complex, to_adder: bool) -> Mark:
    """An arrow that stops at the rim of the adder at `end`, or a plain wire if there is none."""
    way = (end - start) / abs(end - start)
    return Arrow(start, end - _ADDER * way) if to_adder else _wire(start, end)


def _adder(at: complex) -> list[Mark]:
    """A circled plus. It is opaque, so that a wire drawn before it may run to its centre."""
    rim = [at + point for point in arc(_ADDER, count=25)[:-1]]
    return [Area(rim, "paper", opacity=1, edge="ink"), Text(at, "+")]


def _delay(start: complex, end: complex) -> list[Mark]:
    centre, way = (start + end) / 2, (end - start) / abs(end - start)
    return [Arrow(start, centre - 0.28 * way), _wire(centre + 0.28 * way, end), *block(centre, "z⁻¹", 1.0, 0.56)]


def _branches(gains: Mapping[float, str], end: complex, to_adder: bool) -> Iterator[Mark]:
    """A multiplier on the way to `end` from each column that has a gain."""
    for column, gain in gains.items():
        tap, way = complex(column, end.imag), math.copysign(1, end.real - column)
        base, tip = tap + 1.3 * way, tap + 1.9 * way
        triangle = Area([base + 0.27j, base - 0.27j, tip], "orange", opacity=0.5, edge="ink")
        yield from (_wire(tap, base), triangle, Text((base + tip) / 2 + 0.6j, gain), _lead(tip, end, to_adder))


def _node(column: float, row: int) -> complex:
    return complex(column, -_ROW * row)


def _gains_on_row(taps: Taps, row: int) -> dict[float, str]:
    return {column: gains[row] for column, gains in taps.items() if row < len(gains) and gains[row]}


def _delay_line(column: float, delays: int) -> Iterator[Mark]:
    """A chain of delays down from the first row."""
    for row in range(delays):
        yield from _delay(_node(column, row), _node(column, row + 1))
        yield Points([_node(column, row)])


def _adder_column(column: float, taps: Taps, is_fed: bool = False) -> Iterator[Mark]:
    """A column that adds, upwards, the branches from other columns; `is_fed` if the input reaches its top as well."""
    below: complex | None = None
    for row in reversed(range(max(1, *map(len, taps.values())))):
        at, gains = _node(column, row), _gains_on_row(taps, row)
        if row and not gains:
            continue
        inputs = len(gains)
        if below is not None:
            inputs += 1
        if is_fed and row == 0:
            inputs += 1
        yield from _branches(gains, at, inputs > 1)
        if below is not None:
            yield _lead(below, at, inputs > 1)
        below = at
        if inputs > 1:
            yield from _adder(at)
            below += 1j * _ADDER


def _framed(marks: Sequence[Mark], rows: int, least_rows: int) -> Panel:
    """The panel of a direct form, with x(n) and y(n) at its ends and room for at least `least_rows`."""
    if rows > _MAX_ROWS:
        raise ZCourseError(f"So disegnare gli schemi fino all'ordine {_MAX_ROWS - 1}.")
    ends: list[Mark] = [Text(-0.2 + 0.5j, "x(n)"), Text(8.2 + 0.5j, "y(n)")]
    low = -_ROW * (max(least_rows, rows) - 1) - 0.4
    height = _PIXELS * (1 - low) if rows > 3 else 0
    return Panel([*marks, *ends], (-0.9, 8.9), (low, 0.95), equal=True, axes=False, height=height)


def direct_one(forward: Sequence[str], backward: Sequence[str]) -> Panel:
    """The diagram of y(n) = Σ forward[k]·x(n - k) + Σ backward[k]·y(n - k - 1); an empty gain has no branch."""
    marks = [
        _wire(-0.6, _LEFT),
        Arrow(_MIDDLE, 8.6),
        *_delay_line(_LEFT, len(forward) - 1),
        *_delay_line(_RIGHT, len(backward)),
        *_adder_column(_MIDDLE, {_LEFT: forward, _RIGHT: ["", *backward]}),
    ]
    return _framed(marks, max(len(forward), len(backward) + 1), 3)


def _direct_two(forward: Sequence[str], backward: Sequence[str]) -> Panel:
    """Direct form II: the feedback and the forward branches tap one delay line, which carries w(n)."""
    order = max(len(forward) - 1, len(backward))
    marks = [
        _lead(-0.6, _LEFT, bool(backward)),
        _wire(_LEFT, _MIDDLE),
        Arrow(_RIGHT, 8.6),
        *_delay_line(_MIDDLE, order),
    ]
    if backward:
        marks.append(Text(_MIDDLE + 0.5j, "w(n)"))
        if len(forward) - 1 == len(backward):  # The last delay feeds both sides.
            marks.append(Points([_node(_MIDDLE, order)]))
    marks += _adder_column(_LEFT, {_MIDDLE: ["", *backward]}, is_fed=True)
    marks += _adder_column(_RIGHT, {_MIDDLE: forward})
    return _framed(marks, order + 1, 2)


def _transposed(forward: Sequence[str], backward: Sequence[str]) -> Panel:
    """Transposed direct form II: input and output feed one column of adders, with a delay between each two."""
    order, taps = max(len(forward) - 1, len(backward)), {_LEFT: forward, _RIGHT: ["", *backward]}
    marks: list[Mark] = [_wire(-0.6, _LEFT), Arrow(_MIDDLE, 8.6)]
    for column, tapped in taps.items():
        marks += [_wire(column, _node(column, len(tapped) - 1)), Points([column] if len(tapped) > 1 else [])]
    adders: list[Mark] = []  # Drawn last, over the wires that reach their centres.
    for row in range(order, -1, -1):
        at, gains = _node(_MIDDLE, row), _gains_on_row(taps, row)
        inputs = len(gains) if row == order else len(gains) + 1
        marks += _branches(gains, at, inputs > 1)
        if row:
            marks += _delay(at, _node(_MIDDLE, row - 1))
        if inputs > 1:
            adders += _adder(at)
    return _framed(marks + adders, order + 1, 2)


def _gain_label(value: Number, form: Form) -> str:
    """A multiplier's label: empty for zero, and rounded if the exact number is long or has no closed form."""
    text = TEXT.posed(form).number(value).replace("-", "−") if value else ""
    if (len(text) > 10 or value.is_approximate) and not value.is_symbolic:
        return f"≈ {plain(rounded(value))}"
    return text


def _direct(ratio: Ratio, name: str, form: Form) -> tuple[Panel, str]:
    """The panel of the direct form `name`, and its gains in words."""
    b, a = connections.realizable(ratio)
    forward, backward = [_gain_label(c, form) for c in b], [_gain_label(-c, form) for c in a[1:]]
    draw = {"direct1": direct_one, "direct2": _direct_two, "transposed": _transposed}[name]
    words = "rami in avanti " + "; ".join(gain or "0" for gain in forward)
    if backward:
        words += ", rami di retroazione " + "; ".join(gain or "0" for gain in backward)
    return draw(forward, backward), words


def block_chain(signals: Sequence[str], blocks: Sequence[str]) -> Panel:
    """Blocks in cascade, with the name of each signal above its arrow."""
    marks: list[Mark] = []
    for k, name in enumerate(signals):
        marks += [Arrow(4 * k, 4 * k + 1.8), Text(4 * k + 0.9 + 0.45j, name)]
    for k, name in enumerate(blocks):
        marks += block(4 * k + 2.9, name, 2.2, 1.2)
    middle = 2 * len(blocks) + 0.9
    reach = max(9.5, middle + 0.3)
    return Panel(marks, (middle - reach, middle + reach), (-0.9, 0.9), equal=True, axes=False)


def _cascade(names: Sequence[str]) -> Panel:
    end = 3.4 * len(names)
    marks: list[Mark] = [Text(0.2 + 0.5j, "x(n)"), Text(end + 1.2 + 0.5j, "y(n)")]
    for k, name in enumerate(names):
        marks += [Arrow(3.4 * k, 3.4 * k + 1.4), *block(3.4 * k + 2.4, name)]
    marks.append(Arrow(end, end + 1.4))
    middle, half = end / 2 + 0.7, max(9, end / 2 + 1.5)
    return Panel(marks, (middle - half, middle + half), (-0.7, 0.9), equal=True, axes=False)


def _parallel(names: Sequence[str]) -> Panel:
    marks: list[Mark] = [Text(0.5j, "x(n)"), Text(8.4 + 0.5j, "y(n)"), _wire(-0.4, 1.2), Arrow(6.8, 8.8), Points([1.2])]
    for row, name in reversed(list(enumerate(names))):
        y, has_adder = -1.4j * row, row < len(names) - 1
        marks += [_wire(1.2, 1.2 + y), Arrow(1.2 + y, 3 + y), *block(4 + y, name), _lead(5 + y, 6.8 + y, has_adder)]
        if row:
            marks.append(_lead(6.8 + y, 6.8 + y + 1.4j, to_adder=True))
        if has_adder:
            marks += _adder(6.8 + y)
    low = 0.7 - 1.4 * len(names)
    return Panel(marks, (-5, 13.4), (low, 0.9), equal=True, axes=False, height=_PIXELS * (1 - low))


def _loop(names: Sequence[str], sign: str) -> Panel:
    """The first block on the forward path and the second, if any, on the return path, which is added with `sign`."""
    marks: list[Mark] = [Text(-0.2 + 0.5j, "x(n)"), Text(8.6 + 0.5j, "y(n)"), Arrow(-0.6, 1.2 - _ADDER), *_adder(1.2)]
    marks += [Arrow(1.2 + _ADDER, 3), *block(4, names[0]), Arrow(5, 9), Points([6.8]), Text(1.6 - 0.6j, sign)]
    marks += [_wire(6.8, 6.8 - 1.6j), Arrow(1.2 - 1.6j, 1.2 - 1j * _ADDER)]
    if names[1:]:
        marks += [Arrow(6.8 - 1.6j, 5 - 1.6j), *block(4 - 1.6j, names[1]), _wire(3 - 1.6j, 1.2 - 1.6j)]
    else:
        marks.append(_wire(6.8 - 1.6j, 1.2 - 1.6j))
    return Panel(marks, (-5, 13.4), (-2.3, 0.9), equal=True, axes=False)


def joined(how: str, names: Sequence[str]) -> Scene:
    """Named blocks in "cascade", in "parallel", or in a loop: "feedback" or "positive_feedback"."""
    if how.endswith("feedback"):
        sign, word = ("−", "negativa") if how == "feedback" else ("+", "positiva")
        return Scene([_loop(names, sign)], f"Anello a retroazione {word}: {', poi nel ramo di ritorno '.join(names)}")
    panel = _cascade(names) if how == "cascade" else _parallel(names)
    return Scene([panel], f"I blocchi {', '.join(names)} in {FORMS[how]}")


def _sectioned(how: str, sections: list[Ratio], form: Form, with_formulas: bool = True) -> Scene:
    """The `sections` as blocks joined `how`, above the direct form II and the formula of each."""
    if len(sections) > _MAX_SECTIONS:
        raise ZCourseError(f"So disegnare al più {_MAX_SECTIONS} sezioni.")
    names = [f"H{k}(z)".translate(SUBSCRIPTS) for k in range(1, len(sections) + 1)]
    whole = joined(how, names)
    panels, alt = list(whole.panels), whole.alt
    for name, section in zip(names, sections, strict=True):
        panel, words = _direct(section, "direct2", form)
        # The signals of a section are not the system's x(n), w(n) and y(n).
        marks = [mark for mark in panel.marks if not (isinstance(mark, Text) and mark.text.endswith("(n)"))]
        panels.append(replace(panel, marks=marks, title=name))
        alt += f"; {name}: {words}"
    caption = [f"$H_{k}(z) = {expanded(LATEX.posed(form), section, True)}$" for k, section in enumerate(sections, 1)]
    return Scene(panels, alt, caption if with_formulas else [], columns=2, banner=True)


def _loop_sections(ratio: Ratio) -> list[Ratio]:
    """Causal G and F with G/(1 + G·F) = B/A: G = B if that leaves F causal, and otherwise G = 1."""
    b, _ = connections.realizable(ratio)
    for forward in (Ratio.in_delays(Poly(b)), _IDENTITY):
        back = ratio**-1 - forward**-1
        if back and back.excess <= 0:
            return [forward, back]
    raise ZCourseError("Questo sistema non si scrive come un anello di due blocchi causali: usa una forma diretta.")


def structure(ratio: Ratio, name: str, form: Form, with_formulas: bool = True) -> Scene:
    """The block diagram of a system in the structure `name`, one of `FORMS`, with numbers written as in `form`."""
    if name not in FORMS:
        raise ZCourseError(f"La forma «{name}» non esiste: scegli tra {', '.join(FORMS)}.")
    connections.realizable(ratio)  # It refuses a null or non-causal system.
    if name == "feedback":
        return _sectioned(name, _loop_sections(ratio), form, with_formulas)
    if name in ("cascade", "parallel"):
        sections = connections.cascade(ratio) if name == "cascade" else connections.parallel(ratio)
        if len(sections) > 1:
            return _sectioned(name, sections, form, with_formulas)
        name = "direct2"
    panel, words = _direct(ratio, name, form)
    return Scene([panel], f"Schema a blocchi in {FORMS[name]}: {words}")


def _gains_of(network: Network) -> Gains:
    """Solve each equation, in z, for the first signal that it names."""
    gains: Gains = {}
    for row in network.transformed:
        own = next(iter(row))
        gains[own] = {name: -factor / row[own] for name, factor in row.items() if name != own}
    return gains


def _chain_of(gains: Gains, x: str, y: str) -> list[Ratio]:
    """The blocks from x to y if one path runs through all the signals, and otherwise none."""
    chain: list[Ratio] = []
    signal = y
    for _ in gains:
        if len(gains.get(signal, ())) != 1:
            return []
        ((signal, gain),) = gains[signal].items()
        chain.insert(0, gain)
    return chain if signal == x else []


def _is_direct_two(chain: Sequence[Ratio]) -> bool:
    """Whether the chain is 1/A(z) followed by a FIR block, as direct form II is."""
    if len(chain) != 2:
        return False
    first, second = chain
    return first.num == UNIT.shifted(first.den.degree) and second.den.degree == second.den.valuation


def _loop_of(gains: Gains, x: str, y: str) -> tuple[Ratio, Ratio] | None:
    """G and F if the equations are Y = G·E and E = X + F·Y, for one inner signal E."""
    if len(gains) != 2:
        return None
    (e,) = gains.keys() - {y}
    if gains[y].keys() == {e} and gains[e].keys() == {x, y} and gains[e][x] == _IDENTITY:
        return gains[y][e], gains[e][y]
    return None


def equations_diagram(network: Network, form: Form) -> Scene | None:
    """The causal blocks that several equations join in cascade, in parallel or in a loop.

    It is None for any other network, and for a cascade that is just a direct form II.
    """
    x, y, gains = network.source, network.output, _gains_of(network)
    is_causal = all(gain.excess <= 0 for sources in gains.values() for gain in sources.values())
    if not is_causal or gains.keys() != set(network.unknowns):
        return None
    if chain := _chain_of(gains, x, y):
        return None if _is_direct_two(chain) else _sectioned("cascade", chain, form)
    if all(sources.keys() == {x} for name, sources in gains.items() if name != y):
        branches = [gain if name == x else gain * gains[name][x] for name, gain in gains[y].items()]
        return _sectioned("parallel", branches, form)
    if loop := _loop_of(gains, x, y):
        forward, back = loop
        if back.num.lead.sign < 0:
            return _sectioned("feedback", [forward, -back], form)
        return _sectioned("positive_feedback", [forward, back], form)
    return None
