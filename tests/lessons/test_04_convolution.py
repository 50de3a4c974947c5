"""Lesson 4: its results against NumPy and SymPy, and its figures and demos."""

import re
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Area, Sound, Stems, Text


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


def test_the_small_products():
    assert list(np.convolve([1, 2], [1, 3])) == [1, 5, 6]
    assert list(np.convolve([1, 1j], [1, -1j])) == [1, 0, 1]
    assert (np.convolve([20] * 10, [0.25] * 4) == 20).sum() == 7


@pytest.mark.parametrize("a", [0.5, -2, 1])
def test_an_exponential_with_a_step(a):
    n = np.arange(12)
    expected = n + 1 if a == 1 else (1 - a ** (n + 1)) / (1 - a)
    assert np.convolve(a**n, np.ones(12))[:12] == pytest.approx(expected)


def test_the_split_of_its_transform():
    a, w = sp.symbols("a w")
    assert sp.cancel(1 / ((1 - a * w) * (1 - w)) - (1 / (1 - w) - a / (1 - a * w)) / (1 - a)) == 0


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("a", [(2, -3, 1), (3, 1, 5), (-1, 4, 0)])
def test_three_samples_as_two_pairs(a, sign):
    d1 = (a[1] + sign * np.emath.sqrt(a[1] ** 2 - 4 * a[0] * a[2])) / (2 * a[0])
    assert np.convolve([a[0], a[1] - a[0] * d1], [1, d1]) == pytest.approx(a)


def test_the_table_is_exact_in_the_notation_that_was_typed():
    d = demos.flip_and_slide("{1/3; [2/3]}", "1/3; 35", n=0)
    assert d.scene.table.rows[2] == ["$x(-1)$", r"$\frac{1}{3}$", r"$\frac{1}{9}$", r"$\frac{35}{3}$"]
    assert d.scene.caption[0].endswith(r"= \frac{107}{9}$")
    d.set(x="0,125; 1", h="0,125; 35")
    assert d.scene.table.rows[2][2:] == ["$0{,}015625$", "$4{,}375$"]


@pytest.mark.parametrize(
    ("x", "h", "y"),
    [
        ([1, 2, 3], [2, -1], [2, 3, 4, -3]),
        ([1, 2, 3], [2, 1, 1], [2, 5, 9, 5, 3]),
        ([3, 2, 1], [2, 1, 1], [6, 7, 7, 3, 1]),  # What comes of not flipping.
        ([1, -2], [1, 1], [1, -1, -2]),
        ([2, -1], [1, -1], [2, -3, 1]),
        ([1, -0.5], [2, -2], [2, -3, 1]),
        ([1, 2, 3], [3, 2, 1], [3, 8, 14, 8, 3]),
    ],
)
def test_the_finite_examples(x, h, y):
    assert list(np.convolve(x, h)) == y


def u(n):
    return 1.0 * (n >= 0)


CASES = {
    "cancelled pole": (
        lambda k: 2**k * u(k),
        lambda k: 1.0 * (k == 0) - (k == 1) - 2 * (k == 2),
        lambda n: u(n) - u(n - 2),
    ),
    "two exponentials": (lambda k: 2**-k * u(k), lambda k: 3**-k * u(k), lambda n: (3 * 2**-n - 2 * 3**-n) * u(n)),
    "window": (
        lambda k: 2**-k * u(k),
        lambda k: u(k) - u(k - 4),
        lambda n: (2 - 2**-n if n <= 3 else 15 / 2**n) * u(n),
    ),
    "opposite sides": (
        lambda k: 2**-k * u(k),
        lambda k: 3**k * u(-k - 1),
        lambda n: 2**-n / 5 if n >= 0 else 6 / 5 * 3**n,
    ),
    "autocorrelation": (
        lambda k: (-0.6) ** k * u(k),
        lambda k: (-0.6) ** -k * u(-k),
        lambda n: (-0.6) ** abs(n) / 0.64,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_infinite_examples_against_the_defining_sum(name):
    (x, h, y), k = CASES[name], np.arange(-80.0, 81.0)
    for n in range(-6, 9):
        assert np.sum(x(k) * h(n - k)) == pytest.approx(y(n))


def test_the_transforms_of_the_two_sided_results():
    n, z, a = np.arange(-200.0, 201.0), 1.1 * np.exp(0.7j), -0.6
    y = np.where(n >= 0, 2**-n / 5, 6 / 5 * 3**n)
    assert np.sum(y * z**-n) == pytest.approx(-(z**2) / ((z - 0.5) * (z - 3)))
    assert np.sum(a ** abs(n) / (1 - a**2) * z**-n) == pytest.approx(1 / ((1 - a / z) * (1 - a * z)))


def test_the_circular_example_and_the_radar():
    assert np.fft.ifft(np.fft.fft([1, 2, 3]) * np.fft.fft([2, 1, 1])) == pytest.approx([7, 8, 9])
    sent = [1, 1, 1, -1, 1]
    assert np.correlate([0] * 4 + sent, sent, "valid").argmax() == 4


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
    assert [[each[f"x({m})"] for m in range(3)] for each in named] == [[0, 1, 2], [0, -1, -2], [4, 3, 2]]
    assert [list(stems(panel)[0].indices) for panel in panels] == [[0, 1, 2], [0, -1, -2], [4, 3, 2]]


def test_the_window_is_drawn_outside_across_and_inside():
    panels = figures.window_cases().panels
    assert [sum(isinstance(mark, Area) for mark in panel.marks) for panel in panels] == [0, 3, 4]
    assert [overlap_sum(panel) for panel in panels] == [0, 2 - 0.5**2, 15 * 0.5**5]


@pytest.mark.parametrize("seconds", [0.2, 2.5])
def test_the_reverb_plays_the_linear_convolution(seconds):
    x, h, y = (np.array(each.samples()) for each in demos.reverb(seconds).scene.controls if isinstance(each, Sound))
    expected = np.convolve(np.trim_zeros(x, "b"), np.trim_zeros(h, "b")) / np.linalg.norm(h)
    assert np.allclose(y, np.pad(expected, (0, y.size - expected.size)))


def test_the_tail_is_gaussian_noise_that_falls_by_sixty_decibels():
    _, tail, _ = (each for each in demos.reverb(2.5).scene.controls if isinstance(each, Sound))
    t = np.arange(28000) / tail.rate
    expected = np.random.RandomState(0).standard_normal(t.size) * 1000 ** (-t / 2.5) * (t < 2.5)
    assert np.allclose(tail.samples(), expected / abs(expected).max())


@pytest.mark.parametrize("seconds", [0, 3, float("nan")])
def test_a_tail_out_of_range_is_refused(seconds):
    d = demos.reverb()
    d.set(seconds=seconds)
    assert d.error
