"""Lesson 8's tables and examples against the contour integral; its figure and its demo."""

import re

import numpy as np
import pytest

from tests.lessons.printed import evaluated
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Arrow, Stems

n = np.arange(-6, 7)
right, left = 1.0 * (n >= 0), 1.0 * (n < 0)


def integral(X, radius, indices=n):
    z = radius * np.exp(2j * np.pi * np.arange(512) / 512)
    return pytest.approx([np.mean(X(z) * z ** int(k)) for k in indices], abs=1e-8)


def example(z):
    return 1 / (1 - 1.5 / z + 0.5 / z**2)


def first(panel, kind):
    return next(mark for mark in panel.marks if isinstance(mark, kind))


def found(d):
    stems = first(d.scene.panels[1], Stems)
    return dict(zip(stems.indices, stems.values, strict=True))


@pytest.mark.parametrize(("radius", "side"), [(1.2, right), (0.5, -left)])
def test_table_of_pairs(radius, side):
    a, r, theta = -0.7, 0.8, 1.1

    def below(z):
        return 1 - 2 * r * np.cos(theta) / z + r**2 / z**2

    assert a**n * side == integral(lambda z: z / (z - a), radius)
    assert n * a**n * side == integral(lambda z: a * z / (z - a) ** 2, radius)
    assert r**n * np.cos(theta * n) * side == integral(lambda z: (1 - r * np.cos(theta) / z) / below(z), radius)
    assert r**n * np.sin(theta * n) * side == integral(lambda z: r * np.sin(theta) / z / below(z), radius)


def test_examples_read_from_coefficients_and_tables():
    assert integral(lambda z: (3 * z**3 - 2 * z**2 + 5) / z**2, 1, range(-2, 4)) == [0, 3, -2, 0, 5, 0]
    assert [0.6**k / k if k > 0 else 0 for k in n] == integral(lambda z: -np.log(1 - 0.6 / z), 1)
    assert 4 * 0.2 ** (n - 3) * (n >= 3) == integral(lambda z: 4 / z**3 / (1 - 0.2 / z), 1)
    assert 3 * (-0.5) ** (n - 1) * (n >= 1) == integral(lambda z: 3 / (z + 0.5), 1)
    assert -3 * (-0.5) ** (n - 1) * (n <= 0) == integral(lambda z: 3 / (z + 0.5), 0.4)
    for radius, side in ((1, right), (0.4, -left)):
        assert n * 0.5**n * side == integral(lambda z: 0.5 * z / (z**2 - z + 0.25), radius)
    wave = 2 ** (n / 2) * (np.cos(np.pi * n / 4) + 2 * np.sin(np.pi * n / 4))
    assert wave * right == integral(lambda z: (z**2 + z) / (z**2 - 2 * z + 2), 2)


def test_examples_of_division_and_of_residues():
    assert integral(lambda z: (2 * z + 1) / (z - 3), 4, range(3)) == [2, 7, 21]
    assert integral(example, 0.4, range(-5, 1)) == [30, 14, 6, 2, 0, 0]
    assert integral(lambda z: z**2 / (z - 0.5), 1, range(-2, 2)) == [0, 1, 0.5, 0.25]
    assert integral(lambda z: (4 + 2 / z) / (2 - 1 / z + z**-2), 1, range(4)) == [2, 2, 0, -1]
    assert (2 - 0.5**n) * right == integral(example, 1.5)
    assert -(0.5**n) * right - 2 * left == integral(example, 0.75)


def test_residues_by_covering_a_factor():
    def F(z):
        return z / ((z - 1) * (z - 3))

    assert np.array([1.5]) == integral(lambda w: F(3 + w), 0.5, [1])
    assert np.array([-0.5]) == integral(lambda w: F(1 + w), 0.5, [1])


def test_a_double_pole_with_another_numerator():
    assert 6 * n * 0.5**n * right == integral(lambda z: 3 * z / (z - 0.5) ** 2, 1)


def test_a_mean_over_few_points_folds_the_samples():
    radius, count, k = 1.2, 5, np.arange(100)
    z = radius * np.exp(2j * np.pi * np.arange(count) / count)
    assert np.mean(z / (z - 0.9) * z**2) == pytest.approx(sum(0.9 ** (2 + k * count) * radius ** (-k * count)))


@pytest.mark.parametrize(
    ("key", "X", "radius", "index"),
    [
        ("8.6", lambda z: 1 / (1 - 1 / z - 2 / z**2), 3, 3),
        ("8.8", lambda z: z / ((z - 2) * (z - 5)), 3, 3),
        ("8.9", lambda z: z / ((z - 2) * (z - 5)), 3, -1),
    ],
)
def test_keys_of_the_trials(key, X, radius, index):
    assert [complex(trial(key).parts["value"].key)] == integral(X, radius, [index])


def test_only_the_right_circle_gives_a_two_sided_sequence():
    for option in trial("8.7").exercise.fields["options"]:
        radius = evaluated(option["text"].strip("$").removeprefix("|z| = "))
        assert (1 < radius < 4) == option.get("correct", False)


@pytest.mark.parametrize(("radius", "x"), [(3, 2.0**n * right), (1, -(2.0**n) * left)])
def test_the_contour_selects_the_sequence(radius, x):
    plane, samples = figures.inversion_contour("z/(z - 2)", radius, n.tolist()).panels
    assert x == integral(lambda z: z / (z - 2), radius)
    assert first(samples, Stems).values == pytest.approx(x)
    arrow = first(plane, Arrow)
    assert np.angle(arrow.head / arrow.tail) > 0


@pytest.mark.parametrize(("side", "radius", "index", "fifth"), [("esterna", 2, 4, 31 / 16), ("interna", 0.3, -6, 62)])
def test_demo_divides_in_both_directions(side, radius, index, fifth):
    d = demos.long_division()
    d.set(side=side, terms=5)
    assert list(found(d).items())[-1] == (index, fifth)
    assert list(found(d).values()) == integral(example, radius, found(d))


@pytest.mark.parametrize("side", ["esterna", "interna"])
@pytest.mark.parametrize(
    ("X", "function"),
    [("1/(1 - 1,5z^-1 + 0,5z^-2)", example), ("(z^3 + 2)/(3z^2 - 1)", lambda z: (z**3 + 2) / (3 * z**2 - 1))],
)
def test_each_row_of_the_division_follows_from_the_one_above(X, function, side):
    d, z = demos.long_division(X, side, terms=6), 0.7 + 0.4j
    _, *rows, last = ([cell.strip("$") for cell in row] for row in d.scene.table.rows)
    dividend, divisor = (evaluated(each, z=z) for each in re.findall(r"\$(.*?)\$", d.scene.table.title))
    assert dividend / divisor == pytest.approx(function(z))
    left = dividend
    for (rest, term, product, sample), (index, value) in zip(rows, found(d).items(), strict=True):
        assert evaluated(rest, z=z) == pytest.approx(left)
        assert evaluated(term, z=z) == pytest.approx(value * z**-index)
        assert evaluated(product, z=z) == pytest.approx(value * z**-index * divisor)
        assert evaluated(sample.removeprefix(f"x({index:.0f}) = ")) == pytest.approx(value)
        left -= evaluated(product, z=z)
    assert evaluated(last[0], z=z) == pytest.approx(left)


def test_demo_on_an_exact_division_and_on_a_delay():
    d = demos.long_division("(1 - z^-4)/(1 - z^-1)", terms=6)
    assert list(found(d).values()) == [1, 1, 1, 1, 0, 0]
    assert d.scene.caption[0] == "$X(z) = 1 + z^{-1} + z^{-2} + z^{-3}$"
    assert [row[3] for row in d.scene.table.rows[-2:]] == ["$x(3) = 1$", ""]
    assert "resto è nullo" in d.scene.caption[1]
    d.set(X="1/(z^3 - 0,5)", terms=1)
    assert found(d) == {3: 1}


@pytest.mark.parametrize("X", ["0", "5", "z^3", "z/(z - j)", "1/(z^5 - z - 1)"])
def test_demo_takes_unusual_functions(X):
    d = demos.long_division()
    d.set(X=X, side="interna")
    assert not d.error


@pytest.mark.parametrize("change", [{"X": "z/("}, {"X": "z/(z - a)"}, {"terms": 0}, {"side": "corona"}])
def test_demo_refuses_what_it_cannot_draw(change):
    d = demos.long_division()
    d.set(**change)
    assert d.error
