"""Lesson 1: its numbers against direct sums, and its figures and demo."""

import numpy as np
import pytest

import zcourse as zc
from tests.lessons.printed import Lesson
from tests.lessons.transforms import (
    check_example,
    check_pair,
    inverse,
)
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.marks import Curve, Points, Stems

LESSON = Lesson(1)


def series(samples, z, first=0):
    return sum(value * z**-n for n, value in enumerate(samples, first))


def sums_and_limit(demo):
    sums, *limit = (mark.points for mark in demo.scene.panels[1].marks if isinstance(mark, Points))
    return sums, limit[0][0] if limit else None


@pytest.mark.parametrize(("z", "value"), [(1, 2), (-1, 2 / 3), (1j, 0.8 - 0.4j)])
def test_inside_the_roc_the_sums_reach_the_closed_form(z, value):
    demo = demos.partial_sums()
    demo.set(z=complex(z), terms=60)
    sums, limit = sums_and_limit(demo)
    assert sum(0.5**n * z**-n for n in range(60)) == pytest.approx(value)
    assert (sums[-1], limit) == pytest.approx((value, value))


def test_on_the_edge_the_sums_go_round_a_square():
    demo = demos.partial_sums(z=0.5j, terms=8)
    sums, limit = sums_and_limit(demo)
    assert sums == pytest.approx([1, 1 - 1j, -1j, 0] * 2)
    assert limit is None
    assert "bordo" in demo.scene.caption[1]


@pytest.mark.parametrize(("a", "z", "formula"), [(0.5, 0.4, -4), (1.2, 1, -5)])
def test_outside_the_roc_the_formula_is_not_the_sum(a, z, formula):
    demo = demos.partial_sums(z=z, a=a, terms=60)
    sums, limit = sums_and_limit(demo)
    assert 1 / (1 - a / z) == pytest.approx(formula)
    assert sums[-1].real > 1e4
    assert limit is None
    assert "diverge" in demo.scene.caption[1]


@pytest.mark.parametrize("a", [-1.5, 0, 0.5])
@pytest.mark.parametrize("z", [0.5 + 0j, 2e-4j, -1.6 + 1.6j])
def test_extreme_positions_still_draw(a, z):
    demo = demos.partial_sums()
    demo.set(a=a, z=z, terms=60)
    assert not demo.error
    assert np.isfinite(sums_and_limit(demo)[0]).all()


@pytest.mark.parametrize(("change", "word"), [({"z": 0j}, "origine"), ({"terms": 0}, "termini")])
def test_what_has_no_sum_is_refused(change, word):
    demo = demos.partial_sums()
    demo.set(**change)
    assert word in demo.error


@pytest.mark.parametrize(
    ("x", "value", "ends"), [("δ(n)", 1, (True, True)), ("δ(n-3)", 1 / 8, (False, True)), ("δ(n+3)", 8, (True, False))]
)
def test_the_table_of_impulses(x, value, ends):
    X = zc.ztransform(x)
    assert float(X(2)) == value
    assert (X.roc.contains_zero, X.roc.contains_infinity) == ends


@pytest.mark.parametrize(("x", "roc"), [("δ(n)", "tutto il piano"), ("δ(n-3)", "|z| > 0"), ("δ(n+3)", "|z| < inf")])
def test_the_rocs_are_read_as_the_lesson_types_them(x, roc):
    assert zc.inverse(zc.ztransform(x).expr, roc) == zc.sequence(x)


def test_the_spectrum_of_the_two_point_mean():
    omega = np.linspace(-3, 3, 7)
    mean, spectrum = LESSON.example(10).where(omega=omega), series([0.5, 0.5], np.exp(1j * omega))
    check_example(mean, "h(n)", "H(z)")
    mean.check(r"H(e^{j\omega})", spectrum)
    mean.check(r"|H(e^{j\omega})|", abs(spectrum))


@pytest.mark.parametrize(
    ("number", "x", "X"),
    [(3, "x(n)", "X(z)"), (4, "y(n)", "Y(z)"), (5, "x(n)", "X(z)"), (6, "x(n)", "X(z)"), (7, "x(n)", "X(z)")],
)
def test_each_example_is_the_sum_of_its_series(number, x, X):
    check_example(LESSON.example(number), x, X)


def test_values_of_finite_sums():
    LESSON.example(3).check("X(2)", series(LESSON.example(3).given("x(n)", n=np.arange(9)), 2))
    x = LESSON.example(2).given("x(n)", n=np.arange(9))
    LESSON.example(2).check(r"X(e^{j\omega})", series(x, np.exp(0.7j)), omega=0.7)
    for worked, z in [("1+2+1", 1), ("1-2j-1", 1j), ("1-2+1", -1)]:
        LESSON.example(2).check(worked, series(x, z))


def test_the_exponential_and_a_sum_of_samples():
    check_pair(LESSON.where(a=-1.2), "a^nu(n)")
    LESSON.example(9).check("X(1)", inverse(LESSON.example(9), 1, indices=range(60)).sum())


def test_a_circle_of_the_roc_gives_the_samples_back():
    LESSON.quote(r"x(k)r^{-k}=\frac{1}{2\pi}\int_{-\pi}^{\pi}X(re^{j\omega})e^{j\omega k}d\omega")
    r, turn = 1.5, np.exp(2j * np.pi * np.arange(256) / 256)
    for k in range(-1, 3):
        assert np.mean(turn**k / (1 - 1.2 / (r * turn))) == pytest.approx(1.2**k * (k >= 0) * r**-k, abs=1e-9)


@pytest.mark.parametrize(
    ("x", "samples", "marked"),
    [
        ([1, 2, 1], [1, 2, 1], [4, 2, 0]),
        ("(1/2)^n u(n)", 0.5 ** np.arange(60), [2, 2 / 5**0.5, 2 / 3]),
        ([0.5, 0.5], [0.5, 0.5], [1, 0.5**0.5, 0]),
    ],
)
def test_the_spectrum_drawn_is_the_sum_of_the_dtft(x, samples, marked):
    marks = figures.samples_and_spectrum(x).panels[1].marks
    curve, points = (
        next(np.array(mark.points) for mark in marks if isinstance(mark, kind)) for kind in (Curve, Points)
    )
    assert curve.imag == pytest.approx(abs(series(samples, np.exp(1j * curve.real))), abs=1e-9)
    assert points.imag == pytest.approx(marked)


@pytest.mark.parametrize("x", ["u(n)", "1,2^n u(n)"])
def test_no_spectrum_is_drawn_where_the_series_diverges(x):
    with pytest.raises(zc.ZCourseError, match="circonferenza unitaria"):
        figures.samples_and_spectrum(x)


def test_the_keys_written_by_hand():
    read, at_pi, threshold = (complex(trial(key).parts["value"].key).real for key in ("1.1", "1.2", "1.3"))
    x = dict(enumerate([5, -2, 3, 7, 4], -2))
    assert read == x[-2] + x[1]
    assert at_pi == pytest.approx(series([3, 1, 2], np.exp(1j * np.pi)))
    assert abs((-3) ** 40 * threshold**-40) == pytest.approx(1)


def test_the_weighted_samples_grow_hold_and_fade():
    stems = [
        mark for panel in figures.exponential_weighting().panels for mark in panel.marks if isinstance(mark, Stems)
    ]
    assert [mark.values[-1] / mark.values[-2] for mark in stems] == pytest.approx([1.2, 1, 0.75])


@pytest.mark.parametrize(
    ("z", "relation"), [(0.5001, r"\approx 0{,}9998;"), (0.5, "= 1;"), (0.4999, r"\approx 1{,}0002;")]
)
def test_near_the_edge_the_caption_tells_the_side(z, relation):
    assert f"|a/z| {relation}" in demos.partial_sums(z=z).scene.caption[0]
