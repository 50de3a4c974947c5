"""Lesson 4: its results against NumPy and SymPy, and its figures and demos."""

import re
from fractions import Fraction

import numpy as np
import pytest

from tests.lessons.latex import sequence
from tests.lessons.printed import Lesson
from tests.lessons.transforms import (
    NEAR,
    check_pair,
)
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.controls import Sound
from zcourse.widgets.marks import Area, Stems, Text

LESSON = Lesson(4)
WIDE = np.arange(-80.0, 81.0)


def stems(panel):
    return [mark for mark in panel.marks if isinstance(mark, Stems)]


def result(d):
    return list(stems(d.scene.panels[1])[0].values)


def overlap_sum(panel):
    fixed, moving = (dict(zip(np.round(mark.indices), mark.values, strict=True)) for mark in stems(panel))
    return sum(value * moving.get(k, 0) for k, value in fixed.items())


def number(cell):
    return Fraction(re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", cell.strip("$").replace("{,}", ".")))


@pytest.mark.parametrize("length", [None, 4, 5, 6, 9])
@pytest.mark.parametrize(
    ("text", "x", "first"),
    [
        ("1; 2; -0,5", [1, 2, -0.5], 0),
        ("{1; [2]; 3}", [1, 2, 3], -1),  # The marked sample is at n = 0.
        ("1/3; 2/3; [-1/7]", [1 / 3, 2 / 3, -1 / 7], -2),  # The braces may be left out.
        ("1, 2, 3", [1, 2, 3], 0),
        ("δ(n-1) - 2δ(n-3)", [1, 0, -2], 1),
    ],
)
def test_panels_and_table_agree_with_numpy(text, x, first, length):
    linear = dict(enumerate(np.convolve(x, [3, 0, 1, -4]), first - 1))
    wrapped = {n: sum(y for at, y in linear.items() if at % length == n) for n in range(length or 0)}
    expected = wrapped or linear
    for n, y in expected.items():
        scene = demos.flip_and_slide.__wrapped__(text, "{3; [0]; 1; -8/2}", n, bool(length), length or 6)
        (drawn,) = stems(scene.panels[1])
        assert dict(zip(drawn.indices, drawn.values, strict=True)) == pytest.approx(expected, abs=1e-9)
        assert overlap_sum(scene.panels[0]) == pytest.approx(y, abs=1e-9)
        assert sum(number(scene.table.rows[m][k]) for m, k in scene.table.marked) == pytest.approx(y, abs=1e-9)
        assert number(scene.caption[0].split(" = ")[-1]) == pytest.approx(y, abs=1e-9)


def test_the_circular_result_becomes_the_linear_one():
    d = demos.flip_and_slide()
    assert d.scene.caption == [
        r"$y(1) = 1 \cdot (-2) + 1 \cdot 1 = -1$",
        r"$X(z)\,H(z) = 1 - z^{-1} - z^{-6} + z^{-7}$",
    ]
    d.set(circular=True)
    assert result(d) == [0] * 6
    d.set(length=7)
    assert result(d) == [2, -1, 0, 0, 0, 0, -1]
    d.set(length=8)
    assert result(d) == [1, -1, 0, 0, 0, 0, -1, 1]


def test_shorter_sequences_bring_the_instant_back_in_range():
    d = demos.flip_and_slide(n=7)
    d.set(x="2", h="3")
    assert d.scene.caption[0] == r"$y(0) = 3 \cdot 2 = 6$"


@pytest.mark.parametrize(
    "text", ["", "1;;2", "{[1]; [2]}", "δ(n-40)", "n", "u(n)", "j", "a", "1/0", "10^400", "1;" * 9, "(("]
)
def test_bad_samples_are_refused(text):
    d = demos.flip_and_slide()
    d.set(x=text)
    assert d.error
    assert result(d) == [1, -1, 0, 0, 0, 0, -1, 1]


def test_the_frames():
    panels = figures.sliding_frames(instants=[0, 1, 3, 6]).panels
    assert [overlap_sum(panel) for panel in panels] == [1, -1, 0, -1]
    assert [panel.title for panel in panels] == ["y(0) = 1", "y(1) = −1", "y(3) = 0", "y(6) = −1"]


def convolved(example, x="x(n)", h="h(n)"):
    """The convolution of an example's two sequences, at the indices WIDE."""
    return np.convolve(example.given(x, n=WIDE), example.given(h, n=WIDE), "same")


def test_the_small_products():
    """Each is printed as {…} * {…} = {…}."""
    products = [
        formula for formula in LESSON.formulas() if r"\}*\{" in formula.text and len(formula.values({"n": WIDE})) > 1
    ]
    assert len(products) >= 3
    for formula in products:
        LESSON.value(formula.text, n=WIDE)


def test_the_reliable_samples_of_a_moving_average():
    section, reliable = LESSON.section("Gli effetti di bordo"), np.sum(np.convolve([20] * 10, [0.25] * 4) == 20)
    section.check_value("L_x-L_h+1", reliable, L_x=10, L_h=4)
    section.check("10-4+1", reliable)


@pytest.mark.parametrize("a", [0.5, -2])
def test_an_exponential_with_a_step(a):
    n = np.arange(12)
    accumulated, ramp = np.cumsum(a**n), np.cumsum(1**n)
    LESSON.example(4).check("y(n)", accumulated, ramp, a=a, n=n)


def test_the_split_of_its_transform():
    a, z, n = -0.6, 1 + 1j, np.arange(200)
    LESSON.example(4).check("Y(z)", np.sum(np.cumsum(a**n) * z**-n), a=a, z=z)


@pytest.mark.parametrize("b", [[2, -3, 1], [3, 1, 5], [-1, 4, 0]])
def test_three_samples_as_two_pairs(b):
    for d_1 in LESSON.value(r"d_1=\frac{b_1\pm\sqrt{b_1^2-4b_0b_2}}{2b_0}", b=b):
        c_0, c_1 = LESSON.value("c_0=b_0", b=b), LESSON.value("c_1=b_1-b_0d_1", b=b, d_1=d_1)
        assert np.convolve([c_0, c_1], [1, d_1]) == pytest.approx(b)


def test_the_table_is_exact_in_the_notation_that_was_typed():
    d = demos.flip_and_slide("{1/3; [2/3]}", "1/3; 35", n=0)
    assert d.scene.table.rows[2] == ["$x(-1)$", r"$\frac{1}{3}$", r"$\frac{1}{9}$", r"$\frac{35}{3}$"]
    assert d.scene.caption[0].endswith(r"= \frac{107}{9}$")
    d.set(x="0,125; 1", h="0,125; 35")
    assert d.scene.table.rows[2][2:] == ["$0{,}015625$", "$4{,}375$"]


@pytest.mark.parametrize("number", [1, 3, 5])
def test_the_finite_examples(number):
    example = LESSON.example(number)
    example.check("y(n)", convolved(example)[40:-40], n=WIDE[40:-40])


def test_the_example_that_slides_and_what_comes_of_not_flipping():
    section, n = LESSON.section("Ribalta e trasla"), np.arange(3)
    x, h = section.value(r"x(n)=\{\underset{\uparrow}{1};2;3\}", n=n), LESSON.example(2).given("h(n)", n=n)
    for (_, products, total), y in zip(LESSON.example(2).table("y(n)")[1:], np.convolve(x, h), strict=True):
        LESSON.example(2).check_cells([products, total], [y, y])
    LESSON.example(2).check("y(2)", x @ h)


def test_the_autocorrelation_of_three_samples():
    x = LESSON.example(12).given("x(n)", n=WIDE)
    LESSON.example(12).check("r(n)", np.correlate(x, x, "same"), n=WIDE)


@pytest.mark.parametrize(("number", "spans"), [(6, [(0, 8)]), (7, [(0, 3), (4, 8)]), (8, [(-6, -1), (0, 8), (-6, 8)])])
def test_the_infinite_examples_against_the_defining_sum(number, spans):
    """Each case has its own formula, which holds on one of these spans of n."""
    example = LESSON.example(number)
    y = sequence(convolved(example), -80)
    cases = example.equalities("y(n)", {"n": NEAR})
    for first, last in spans:
        n = np.arange(first, last + 1)
        fitting = [case for case in cases if example.gives(case, y(n), {"n": n})]
        assert fitting, f"{example.name}: no y(n) = … is right from n = {first} to {last}"
        cases.remove(min(fitting, key=lambda case: "u(" in case.text))
    assert [case.text for case in cases if not example.gives(case, y(n), {"n": n})] == []


def test_the_transforms_of_the_two_sided_results():
    z, example = 1.1 * np.exp(0.7j), LESSON.example(8)
    example.check(r"\frac{z}{z-\frac12}\cdot\frac{-z}{z-3}", np.sum((convolved(example) * z**-WIDE)[40:-40]), z=z)
    example = LESSON.example(13).where(a=-0.6)
    x = example.given("x(n)", n=WIDE)
    example.check("r(n)", np.correlate(x, x, "same")[83], n=3)
    check_pair(example, "r(n)")


def test_the_circular_example():
    example = LESSON.example(11).where(n=np.arange(3))
    y = np.fft.ifft(np.fft.fft(example.given("x(n)")) * np.fft.fft(example.given("h(n)")))
    example.check("y_C(n)", y)
    example.check_cells(example.table("y_C(n)")[-1][1:], y)
    example.check("y_C(0)", y[0])


def test_the_correlation_finds_the_delay_of_an_echo():
    sent = [1, 1, 1, -1, 1]
    section = LESSON.section("La correlazione").where(v=sequence(sent), x=sequence(sent, 4))
    r = [section.value(r"r(n)=\sum_k x(k)v(k-n)", n=n) for n in range(7)]
    assert r == pytest.approx(np.correlate([0] * 4 + sent + [0] * 2, sent, "valid"))
    assert np.argmax(r) == 4


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("4.2", np.convolve([2, 1, 3], [1, 4, 2])[2]),
        ("4.3", np.convolve(np.ones(30), np.ones(7), "valid").size),
        ("4.7", np.roots([1, 1, -6]).max()),
    ],
)
def test_the_written_keys(key, value):
    assert float(trial(key).parts["value"].key) == pytest.approx(value)


def test_the_flip_reverses_the_samples_and_the_shift_takes_the_first_to_n():
    panels = figures.flip_then_shift("1; 2; 3", n=4).panels
    named = [{mark.text: mark.at.real for mark in panel.marks if isinstance(mark, Text)} for panel in panels]
    assert [[places[f"x({m})"] for m in range(3)] for places in named] == [[0, 1, 2], [0, -1, -2], [4, 3, 2]]
    assert [list(stems(panel)[0].indices) for panel in panels] == [[0, 1, 2], [0, -1, -2], [4, 3, 2]]


def test_the_window_is_drawn_outside_across_and_inside():
    panels = figures.window_cases().panels
    assert [sum(isinstance(mark, Area) for mark in panel.marks) for panel in panels] == [0, 3, 4]
    assert [overlap_sum(panel) for panel in panels] == [0, 2 - 0.5**2, 15 * 0.5**5]


@pytest.mark.parametrize("seconds", [0.2, 2.5])
def test_the_reverb_plays_the_linear_convolution(seconds):
    x, h, y = (
        np.array(control.samples()) for control in demos.reverb(seconds).scene.controls if isinstance(control, Sound)
    )
    expected = np.convolve(np.trim_zeros(x, "b"), np.trim_zeros(h, "b")) / np.linalg.norm(h)
    assert np.allclose(y, np.pad(expected, (0, y.size - expected.size)))


def test_the_tail_is_gaussian_noise_that_falls_by_sixty_decibels():
    _, tail, _ = (control for control in demos.reverb(2.5).scene.controls if isinstance(control, Sound))
    t = np.arange(28000) / tail.rate
    expected = np.random.RandomState(0).standard_normal(t.size) * 1000 ** (-t / 2.5) * (t < 2.5)
    assert np.allclose(tail.samples(), expected / abs(expected).max())


@pytest.mark.parametrize("seconds", [0, 3, float("nan")])
def test_a_tail_out_of_range_is_refused(seconds):
    d = demos.reverb()
    d.set(seconds=seconds)
    assert d.error
