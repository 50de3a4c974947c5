"""Lesson 8's tables and examples against the contour integral; its figure and its demo."""

import re

import numpy as np
import pytest

from tests.lessons.latex import evaluated, sequence
from tests.lessons.printed import Lesson
from tests.lessons.transforms import (
    NEAR,
    check_inverse,
    inverse,
)
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.marks import Arrow, Stems

LESSON = Lesson(8)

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


@pytest.mark.parametrize(("radius", "column", "side"), [(1.2, 1, right), (0.5, 2, -left)])
def test_table_of_pairs(radius, column, side):
    lesson = LESSON.where(a=-0.7, r=0.8, omega_0=1.1, n=n)
    for row in lesson.table("na^nu(n)")[1:]:
        assert lesson.value(row[column]) == integral(lambda z, X=row[0]: lesson.value(X, z=z), radius), row
    for X, x in lesson.table(r"r^n\cos(\omega_0n)u(n)")[1:]:
        assert lesson.value(x, u=lambda _: side) == integral(lambda z, X=X: lesson.value(X, z=z), radius), x


@pytest.mark.parametrize(("number", "radii"), [(1, [1]), (2, [1]), (3, [1, 0.4]), (4, [1]), (5, [2]), (11, [0.4])])
def test_examples_read_from_coefficients_and_tables(number, radii):
    check_inverse(LESSON.example(number), *radii)


def test_a_transform_that_is_not_rational():
    section = LESSON.section("Leggere i coefficienti").where(a=0.6)
    x = sequence(section.value("x(n)=a^n/n", n=np.arange(1, 7)), 1)(n)
    assert x == integral(lambda z: section.given(r"-\ln(1-az^{-1})", z=z), 1)


@pytest.mark.parametrize(("number", "radius", "indices"), [(6, 4, [0, 1, 2]), (8, 0.4, [-2]), (9, 1, [0, 1, 2, 3])])
def test_samples_found_by_division(number, radius, indices):
    worked = LESSON.example(number)
    for index, sample in zip(indices, inverse(worked, radius, indices=indices), strict=True):
        worked.check(f"x({index})", sample)


@pytest.mark.parametrize(("number", "radius", "indices"), [(7, 1.5, [0, 1, 2, 3]), (8, 0.4, [-2, -3, -4, -5])])
def test_the_tables_of_division(number, radius, indices):
    worked, z = LESSON.example(number), 0.7 + 0.4j
    rows = worked.table(r"\dots")[1:]
    left = worked.value(rows[0][0], z=z)
    divisor = left / worked.given("X(z)", z=z)
    for (rest, term, product), index, sample in zip(
        rows, indices, inverse(worked, radius, indices=indices), strict=True
    ):
        worked.check_cells([rest, term], [left, sample * z**-index], z=z)
        if product != r"\dots":
            worked.check_value(product, sample * z**-index * divisor, z=z)
            left -= sample * z**-index * divisor


def test_a_division_that_starts_before_the_origin():
    LESSON.example(8).quote(r"\frac{z^2}{z-0.5}=z+0.5+0.25z^{-1}+\dots")
    assert integral(lambda z: z**2 / (z - 0.5), 1, range(-2, 2)) == [0, 1, 0.5, 0.25]


def test_the_ring_by_residues():
    worked = LESSON.example(10)
    worked.check("x(2)", *(inverse(worked, radius, indices=[2])[0] for radius in (0.75, 1.5)))
    LESSON.section("Usare i poli esterni").check_some("x(n)", inverse(worked, 0.75), n=NEAR)
    assert LESSON.value("2-0.5^n", n=n) * right == pytest.approx(inverse(worked, 1.5, indices=n), abs=1e-9)


@pytest.mark.parametrize(("pole", "residue"), [(3, "3/2"), (1, "-1/2")])
def test_residues_by_covering_a_factor(pole, residue):
    section = LESSON.section("Il calcolo con i residui")
    assert [section.value(residue)] == integral(lambda w: section.given("F(z)", z=pole + w), 0.5, [1])


def test_a_double_pole_with_another_numerator():
    worked = LESSON.example(4).where(n=n)
    worked.value(r"3z=6\cdot0.5z", z=2)
    assert 6 * worked.given("x(n)") == integral(lambda z: 3 * z / (z - 0.5) ** 2, 1)
    worked.check_value(r"-n\cdot0.5^nu(-n-1)", inverse(worked, 0.4, indices=n))


def test_a_mean_over_few_points_folds_the_samples():
    radius, count = 1.2, 5
    z = radius * np.exp(2j * np.pi * np.arange(count) / count)
    folded, x = np.mean(z / (z - 0.9) * z**2), sequence(0.9 ** np.arange(600))
    LESSON.check_value(r"\sum_{k=-\infty}^{\infty}x(n+kL)r^{-kL}", folded, x=x, n=2, L=count, r=radius)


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
    dividend, divisor = (evaluated(latex, z=z) for latex in re.findall(r"\$(.*?)\$", d.scene.table.title))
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
