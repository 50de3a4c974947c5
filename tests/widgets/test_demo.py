"""Every demo, driven through the messages that the browser sends."""

import io
import itertools
import json
import wave

import numpy as np
import pytest

from zcourse import ZCourseError, demos
from zcourse.widgets.controls import Sound
from zcourse.widgets.sound import MAX_PEAK, wav


def send(demo, **event):
    demo._receive(None, {"id": "1", "events": [event]}, [])
    json.dumps(demo.view, allow_nan=False)
    assert "nan" not in demo.view["markup"]
    assert "zc-raw" not in demo.view["caption"] + demo.view["table"] + "".join(demo.view["steps"])
    return {key: value for key, value in demo.view.items() if key != "turn"}


def inputs(view):
    """Each control and handle, with events that take it to its extremes."""
    for control in view["controls"]:
        values = {
            "slider": lambda: [control["low"], control["high"]],  # noqa: B023
            "choice": lambda: range(len(control["options"])),  # noqa: B023
            "toggle": lambda: [True, False],
            "formula": lambda: ["", "(", "0", "1", "a", "z^30", "1/(z-a)", "1/(z-10^400)", "j^n u(n)", "u(n-40)"],
        }.get(control["kind"], lambda: [None])()
        yield [{"kind": control["kind"], "name": control["name"], "value": value} for value in values]
    for handle in view["handles"]:
        left, right, bottom, top = view["panels"][handle["panel"]]["limits"]
        xs = [handle["at"][0]] if handle["moves"] == "y" else [left, 0, 1, right]
        ys = [handle["at"][1]] if handle["moves"] == "x" else [bottom, 0, top]
        yield [
            {"kind": "move", "name": handle["name"], "index": handle["index"], "value": at}
            for at in itertools.product(xs, ys)
        ]


@pytest.mark.parametrize("name", dir(demos))
def test_every_input_gives_a_picture_or_a_message(name):
    demo = getattr(demos, name)()
    start, first, changed = demo.parameters, send(demo, kind="release", name=""), 0
    for events in inputs(first):
        for event in events:
            demo.set(**start)
            changed += send(demo, **event) != first
    assert changed
    assert {"image/png", "application/vnd.jupyter.widget-view+json"} <= demo._repr_mimebundle_()[0].keys()


def test_a_bad_formula_keeps_the_last_good_picture_and_the_other_controls():
    demo = demos.roc_slider("z/(z-2)")
    picture = demo.view["markup"]
    assert send(demo, kind="formula", name="X", value="z/(z-")["markup"] == picture
    moved = send(demo, kind="slider", name="radius", value=2.5)
    assert "parentesi" in moved["error"]
    assert "|z| > 2" in demo.scene.caption[0]
    assert not send(demo, kind="formula", name="X", value="z/(z-3)")["error"]


@pytest.mark.parametrize("name", dir(demos))
def test_panels_fit_any_width_without_shrinking_or_overlapping(name):
    demo = getattr(demos, name)()
    assert demo.view["size"][1] < 540  # With its controls and caption it must fit a laptop's window.
    for width in (270, 400, 600, 790):
        view = send(demo, kind="resize", name="", value=width)
        boxes = [panel["box"] for panel in view["panels"]]
        assert view["size"][0] == width
        for x, y, across, up in boxes:
            assert 0 <= x < x + across <= width
            assert 0 <= y < y + up <= view["size"][1]
            assert across >= 125
            assert up >= 85
        for (x, y, across, up), (right, below, *_) in itertools.combinations(boxes, 2):
            assert right >= x + across or below >= y + up


def test_the_width_outlasts_a_change_and_leaves_a_refusal_on_show():
    demo = demos.roc_slider()
    send(demo, kind="formula", name="X", value="z/(z-")
    assert "parentesi" in send(demo, kind="resize", name="", value=300)["error"]
    assert send(demo, kind="formula", name="X", value="z/(z-3)")["size"][0] == 300


def test_sound_is_never_loud():
    def peak(level):
        with wave.open(io.BytesIO(wav(Sound("", lambda: level * np.sin(np.arange(8000)))))) as file:
            return abs(np.frombuffer(file.readframes(8000), "<i2")).max() / 32767

    assert 0.1 < peak(1e9) <= MAX_PEAK
    assert peak(0.01) == pytest.approx(0.01, rel=0.02)
    with pytest.raises(ZCourseError, match="non è limitato"):
        wav(Sound("", lambda: [np.inf]))
