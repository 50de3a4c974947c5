"""Lesson 1: its numbers against direct sums, and its figures and demo."""

import numpy as np
import pytest

import zcourse as zc
from zcourse import demos, figures
from zcourse.scenes.model import Points, Stems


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


def test_the_spectrum_of_the_two_point_mean():
    omega = np.linspace(-3, 3, 7)
    assert np.polyval([0.5, 0.5], np.exp(-1j * omega)) == pytest.approx(np.exp(-0.5j * omega) * np.cos(omega / 2))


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
