"""What every demo and figure writes, over many values of its parameters."""

import inspect
import random
import re

import pytest

from zcourse import ZCourseError
from zcourse.gallery.catalog import DEMOS, FIGURES, find
from zcourse.widgets import captions, layout
from zcourse.widgets.controls import Button, Choice, Formula, Slider, Toggle
from zcourse.widgets.marks import Handle

DRAWS = 40
TYPED = {
    "X": ["z/(z - 1)", "1/(3 - z^-1)", "(z + 1)/(z^2 + 1)", "z/((z - 1/3)(z + 2))", "1 - z^-2"],
    "x": ["u(n)", "(1/3)^|n|", "(-1)^n u(n)", "{1/3; [-1]; 0; 2}", "{1; 1}"],
    "h": ["1", "{[0]; -1; 2/3}", "0,25; -1"],
    "D": ["1 - z^-1", "3 + z^-1 - z^-2", "1 + 0,9999 z^-2", "7 + 2z^-1 + j z^-2"],
}
TYPED["H"] = TYPED["X"]
FACTOR = r" ?(\\cdot|\\,|·)? ?(\\pi|π|[nzj]\b|\\delta|\\cos|[xyu]\()"
BLEMISHES = {
    "a factor or a term that is zero": rf"(?<![\d,}}_])0{FACTOR}|[+-] ?0(?![\d,{{])",
    "a factor of one": rf"(?<![\d,}}_])1{FACTOR}|\(1\)\^",
    "a first or zeroth power": r"[z)]\^\{?[01]\}?(?!\d)",
    "two signs": r"[+−-] ?[+−-]",
    "a dot before π": r"(\\cdot |·)(\\pi|π)",
    "Python's numbers": r"\d\.\d|\de[+-]?\d|\b(nan|inf)\b",
}
NUMBER = r"\d+(?:(?:,|\{,\})\d+)?"
ROUNDED = rf"circa −?{NUMBER}(·10\S+)?|≈ −?{NUMBER}|\\approx.*?(?=\$|\\q?quad| = )"


def texts(scene):
    """Everything that a student reads, but the steps, which have tests of their own."""
    found = [scene.alt, *scene.caption]
    for panel in scene.panels:
        found += [panel.title, *(getattr(mark, "text", getattr(mark, "label", "")) for mark in panel.marks)]
        found += [*(panel.xticks or {}).values(), *(panel.yticks or {}).values()]
    found += [label for control in scene.controls for label in getattr(control, "options", {}).values()]
    return found + ([scene.table.title, *(cell for row in scene.table.rows for cell in row)] if scene.table else [])


def changes(scene, parameters, rng):
    """What each control and handle might set. Round values come often, since they make terms vanish."""

    def within(low, high, step):
        value = rng.choice([-1, 0, 0.5, 1]) if rng.random() < 0.5 else rng.uniform(low, high)
        return round(round(min(max(value, low), high) / step) * step, 6)

    for control in scene.controls:
        match control:
            case Slider():
                yield {control.name: within(control.low, control.high, control.step)}
            case Choice():
                yield {control.name: rng.choice(list(control.options))}
            case Toggle():
                yield {control.name: not control.value}
            case Formula() if control.name in TYPED:
                yield {control.name: rng.choice(TYPED[control.name])}
            case Button():
                yield control.changes
    for panel in scene.panels:
        for handle in (mark for mark in panel.marks if isinstance(mark, Handle)):
            x = within(*panel.xlim, 0.01) if "x" in handle.moves else handle.at.real
            point = complex(x, within(*panel.ylim, 0.01) if "y" in handle.moves else 0)
            if (at := handle.index) is not None:
                point = (*parameters[handle.name][:at], point, *parameters[handle.name][at + 1 :])
            yield {handle.name: point}


def wander(draw):
    """The parameters and scenes of a seeded walk among the controls."""
    rng = random.Random(draw.__name__)
    parameters = {name: each.default for name, each in inspect.signature(draw).parameters.items()}
    yield parameters, (scene := draw())
    for _ in range(DRAWS // (8 if scene.steps else 1) if scene.controls else 0):
        wanted = dict(parameters)
        for change in changes(scene, parameters, rng):
            wanted |= change if rng.random() < 0.4 else {}
        try:
            scene, parameters = draw(**wanted), wanted
        except ZCourseError:
            continue
        yield parameters, scene


def with_more_digits(draw, parameters):
    cut = layout.significant
    with pytest.MonkeyPatch.context() as patch:
        for module in (layout, captions):
            patch.setattr(module, "significant", lambda value, digits: cut(value, min(digits + 5, 12)))
        return draw(**parameters)


SCENES = {
    name: find(name)
    for name in FIGURES | DEMOS
    if all(each.default is not each.empty for each in inspect.signature(find(name)).parameters.values())
}


@pytest.mark.parametrize("name", SCENES)
def test_texts_read_as_in_a_textbook_and_admit_their_rounding(name):
    """A number that changes when more digits are asked for was rounded, and must follow ≈ or "circa"."""
    for parameters, scene in wander(SCENES[name]):
        for text, finer in zip(texts(scene), texts(with_more_digits(SCENES[name], parameters)), strict=True):
            # The convolution's first caption spells out each product on purpose.
            spelt_out = name == "flip_and_slide" and text == scene.caption[0]
            assert spelt_out or [fault for fault, pattern in BLEMISHES.items() if re.search(pattern, text)] == [], text
            assert set(re.findall(NUMBER, re.sub(ROUNDED, "", text))) <= set(re.findall(NUMBER, finer)), (text, finer)


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (0.8125, "x = 0{,}8125"),  # Short enough to show whole.
        (0.1 + 0.2, "x = 0{,}3"),  # Floating-point noise is no rounding.
        (1 / 3, r"x \approx 0{,}333"),
        (1.9999999, r"x \approx 2"),
        (-1j, "x = -j"),
        (2 / 3 - 0.5j, r"x \approx 0{,}667 - 0{,}5\, j"),
        (123456789.0, r"x \approx 1{,}23 \cdot 10^{8}"),
    ],
)
def test_a_measure_takes_the_sign_that_is_true(value, shown):
    assert captions.measured("x", value) == shown


@pytest.mark.parametrize("value", [float("nan"), float("inf")])
def test_a_measure_that_is_not_finite_is_refused_and_not_shown_as_zero(value):
    with pytest.raises(ZCourseError, match="numero finito"):
        captions.about(value)


def test_a_long_partial_sum_is_not_its_limit():
    caption = find("partial_sums")(z=1, terms=60).caption
    assert caption[0].endswith(r"S_{60} \approx 2$")
    assert caption[1].endswith("X(z) = 2$.")


def test_a_solution_without_a_closed_form_is_approximate():
    scene = find("free_and_forced")("y(n) = y(n-4) + y(n-5)", initial="y(0)=1; y(1)=0; y(2)=0; y(3)=0; y(4)=0")
    assert scene.caption[0].startswith(r"$y(n) \approx")
