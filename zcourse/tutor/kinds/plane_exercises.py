"""Exercises on the plane: matching maps to what they give, and placing poles and zeros."""

from __future__ import annotations

import math
from dataclasses import replace

from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.systems.response import Response
from zcourse.errors import ZCourseError
from zcourse.files import digest
from zcourse.gallery.general import response
from zcourse.notation.reading.posed import posed_ratio
from zcourse.notation.reading.reader import read_system
from zcourse.notation.step import Steps
from zcourse.steps import factoring, maps
from zcourse.tutor.answers.choice_part import MatchPart
from zcourse.tutor.kinds import templates
from zcourse.tutor.kinds.base import ExerciseData, FieldError, Task, blaming, kind
from zcourse.tutor.kinds.transform_exercises import root_map, roots_part
from zcourse.widgets.captions import roots_in_words
from zcourse.widgets.layout import decimal
from zcourse.widgets.marks import Panel
from zcourse.widgets.panels import pole_zero_map, reach_of, sequence_panel
from zcourse.widgets.scene import Scene

_RULES = {
    "signal": (
        "Guarda il polo più lontano dall'origine: il modulo decide se i campioni crescono, l'angolo come oscillano."
    ),
    "magnitude": "Il modulo sale dove la circonferenza passa vicino a un polo, e scende dove passa vicino a uno zero.",
}
_MAX_REACH = 3


def _plot(system: Transform, what: str, title: str) -> tuple[Panel, str]:
    """Return the plot to be matched, and some of its values in words for a screen reader."""
    if what == "signal":
        values = [sample.real for sample in invert(system).floats(range(8))]
        panel = sequence_panel(invert(system), range(-1, 16), title)
        return panel, f"i primi campioni sono {'; '.join(decimal(value, 2) for value in values)}"
    gains = [round(abs(Response.of(system)(k * math.pi / 4)), 9) for k in range(5)]
    panel = replace(
        response(system).panels[0], title=title, xlabel="ω", xticks={0: "0", math.pi / 2: "π/2", math.pi: "π"}
    )
    return panel, f"da 0 a π, a passi di π/4, il modulo vale {'; '.join(decimal(gain, 2) for gain in gains)}"


@kind("match", "abbinare mappe e grafici", "maps", "plots")
def match(given: ExerciseData) -> Task:
    """Each map's causal sequence, or its magnitude; each student sees the plots in an order of their own."""
    what, count = given.among("plots", _RULES, ["signal"])[0], len(given.fields["maps"])
    if not 2 <= count <= 4:
        raise FieldError("campo «maps»: servono da 2 a 4 formule")
    letters, order = "abcd"[:count], sorted(range(count), key=lambda at: digest(given.shuffle, given.values, at))
    with blaming("maps"):
        systems = [read_system(templates.filled(text, given.values)) for text in given.fields["maps"]]
        plots = {
            letter: _plot(systems[at], what, f"Grafico {letter}") for letter, at in zip(letters, order, strict=True)
        }
        if len({said for _, said in plots.values()}) < count:
            raise ZCourseError("due formule danno lo stesso grafico")
    reach, keys = max(map(reach_of, systems)), [letters[order.index(at)] for at in range(count)]
    drawn = [
        replace(pole_zero_map(system, f"Mappa {at}", reach=reach, shaded=False), xlabel="", ylabel="", height=150)
        for at, system in enumerate(systems, 1)
    ]
    alt = [f"Mappa {at}, con {roots_in_words(system.ratio)}" for at, system in enumerate(systems, 1)]
    alt += [f"Grafico {letter}: {said}" for letter, (_, said) in plots.items()]
    parts = {
        f"map{at}": MatchPart(
            f"Mappa {at}",
            frozenset(key),
            letters=letters,
            reasons=dict.fromkeys(letters, _RULES[what]),
            options=dict.fromkeys(letters, ""),
        )
        for at, key in enumerate(keys, 1)
    }
    shown = "la sua sequenza causale" if what == "signal" else "il modulo della sua risposta in frequenza"
    steps = Steps(
        maps.matching(at, system, what, key) for at, (system, key) in enumerate(zip(systems, keys, strict=True), 1)
    )
    exhibit = Scene([*drawn, *(panel for panel, _ in plots.values())], ". ".join(alt), columns=count)
    return Task(f"Abbina a ogni mappa di poli (×) e zeri (○) {shown}.", parts, lambda _: steps, exhibit=exhibit)


@kind("placement", "disporre poli e zeri", "X statement", "grid")
def placement(given: ExerciseData) -> Task:
    """The finite poles and zeros, dragged on a grid or typed."""
    X, grid = given.transform("X"), given.integer("grid", 4)
    poles, zeros = X.ratio.poles, X.ratio.zeros
    places = [part for root in (*poles, *zeros) for part in (root.real, root.imag)]
    is_on_grid = all((place * grid).integer is not None and abs(float(place)) < _MAX_REACH for place in places)
    if not (1 <= grid <= 10 and X.ratio.is_real and is_on_grid):
        raise FieldError(
            "campo «X»: servono coefficienti reali, e radici con coordinate multiple di "
            f"1/{grid} e minori di {_MAX_REACH}"
        )
    parts = {"poles": roots_part("Poli", poles, zeros, dict), "zeros": roots_part("Zeri", zeros, poles, dict)}
    for part in parts.values():
        part.grid = max(2, math.floor(max(map(abs, map(float, places)), default=0)) + 1), grid
    steps = given.worked(factoring.ROOTS, lambda: posed_ratio(given.read("X", str), given.letter("X")))
    return Task("", parts, steps, lambda: root_map(X), "Conta anche le radici nell'origine.")
