"""Lesson 9's formulas against contour integrals, SciPy and SymPy; its figures and its demo."""

import numpy as np
import pytest
import sympy as sp
from scipy import signal

import zcourse as zc
from zcourse import demos, figures
from zcourse.errors import ZCourseError
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Curve, Ring, Stems

n = np.arange(-6, 9)
right, left = 1.0 * (n >= 0), 1.0 * (n < 0)


def integral(X, radius, indices=n):
    z = radius * np.exp(2j * np.pi * np.arange(1024) / 1024)
    return pytest.approx([np.mean(X(z) * z ** int(k)) for k in indices], abs=1e-7)


def binomial(top, k):
    return np.array([float(sp.binomial(int(each), k)) for each in top])


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def test_two_poles_on_each_region():
    a, b = -1.5, 0.6
    first, second = a / (a - b) * a**n, b / (b - a) * b**n
    for radius, x in {
        2: (first + second) * right,
        1: second * right - first * left,
        0.4: -(first + second) * left,
    }.items():
        assert x == integral(lambda z: z**2 / ((z - a) * (z - b)), radius)


@pytest.mark.parametrize("k", range(4))
@pytest.mark.parametrize(("radius", "side"), [(1.5, right), (0.5, -left)])
def test_multiple_pole_pairs_in_both_conventions(k, radius, side):
    p = -0.6 + 0.5j
    assert binomial(n, k) * p ** (n - k) * side == integral(lambda z: z / (z - p) ** (k + 1), radius)
    assert binomial(n + k, k) * p**n * side == integral(lambda z: (1 - p / z) ** -(k + 1), radius)


def test_examples_with_simple_poles():
    assert (3.0**n - 2.0**n) * right == integral(lambda z: z / ((z - 2) * (z - 3)), 3.5)
    assert (3.0 ** (n - 3) - 2.0 ** (n - 3)) * (n >= 3) == integral(lambda z: z**-2 / ((z - 2) * (z - 3)), 3.5)
    assert (2 + (-0.5) ** n) * right == pytest.approx(signal.lfilter([3], [1, 0.5], right))
    for radius, x in {2: (2 - 0.5**n) * right, 0.75: -2 * left - 0.5**n * right, 0.4: (0.5**n - 2) * left}.items():
        assert x == integral(lambda z: 1 / (1 - 1.5 / z + 0.5 / z**2), radius)


def test_first_two_terms_of_a_division():
    b0, b1, a1 = 3, -2, 0.7
    assert signal.lfilter([b0, b1, 5], [1, a1, -4], [1, 0]) == pytest.approx([b0, b1 - a1 * b0])


def test_examples_with_impulses():
    big, small = 3.0 ** (n - 1), 0.5**n
    for radius, x in {4: (big - small) * right, 1: -big * left - small * right, 0.4: (small - big) * left}.items():
        assert 2 / 3 * (n == 0) + x == integral(lambda z: (z + 2) / (2 * z**2 - 7 * z + 3), radius)
    assert (n == -1) + (2 * (-2.0) ** n - 1) * left == integral(lambda z: (z**3 + 2 * z) / (z**2 + z - 2), 0.8)
    assert -8 * (n == 0) - 2 * (n == 1) + 9 * small * right == integral(lambda z: (1 + 1 / z) ** 2 / (1 - 0.5 / z), 1)
    assert np.concatenate(signal.residuez([1, 1], [1, -0.5])) == pytest.approx([3, 0.5, -2])


def test_examples_with_multiple_poles():
    assert (0.75 + n / 2 + (-1.0) ** n / 4) * right == integral(lambda z: z**3 / ((z + 1) * (z - 1) ** 2), 1.5)
    assert signal.residuez([1], [1, -1, -1, 1])[0].real.round(4).tolist() in ([0.25, 0.25, 0.5], [0.25, 0.5, 0.25])
    assert integral(lambda z: z / (z - 2) ** 3, 3, range(5)) == [0, 0, 1, 6, 24]
    assert signal.residuez([0, 1], [1, -1, 0.25])[0] == pytest.approx([-2, 2])


def test_examples_with_poles_on_the_imaginary_axis():
    cos, sin = np.cos(np.pi * n / 2), np.sin(np.pi * n / 2)
    assert (1 - cos + sin) * right == integral(lambda z: 2 * z**2 / ((z - 1) * (z**2 + 1)), 1.5)
    assert (1 + n / 2) * cos * right == integral(lambda z: z**4 / (z**2 + 1) ** 2, 1.5)
    assert 2 * (1j**n / 2 + 0.25j * n * 1j ** (n - 1)).real == pytest.approx((1 + n / 2) * cos)


def test_the_complete_exercise_and_its_check():
    def x(k):
        return np.where(k >= 0, (4 + 5 * (k + 1)) * 0.5**k, -16 * (-2.0) ** k)

    assert x(n) == integral(lambda z: 25 / ((1 - 0.5 / z) ** 2 * (1 + 2 / z)), 1)
    assert [x(np.arange(60)).sum(), x(np.arange(-60, 0)).sum()] == pytest.approx([28, 16 / 3])


def test_keys_of_the_trials():
    assert complex(trial("9.10").parts["value"].key) == pytest.approx(signal.residuez([1, 6], [1, -4, 4])[0][0])
    assert integral(lambda z: z / (z**2 + 1) ** 2, 1.5, range(3, 11, 2)) == [1, -2, 3, -4]
    (correct,) = (each["text"] for each in trial("9.8").exercise.fields["options"] if each.get("correct"))
    assert "cresce come $n$" in correct


def test_derivative_formulas_rebuild_a_triple_pole():
    z, w = sp.symbols("z w")
    p, m = sp.Rational(2, 3), 3
    X = z * (z**2 + 5 * z - 1) / (z - p) ** m
    g, h = sp.cancel((z - p) ** m * X / z), sp.cancel((1 - p * w) ** m * X.subs(z, 1 / w))
    orders = [(i, m - i) for i in range(1, m + 1)]
    in_z = sum(g.diff(z, d).subs(z, p) / sp.factorial(d) * z / (z - p) ** i for i, d in orders)
    in_w = sum(h.diff(w, d).subs(w, 1 / p) / (sp.factorial(d) * (-p) ** d) / (1 - p / z) ** i for i, d in orders)
    assert sp.cancel(sp.together(in_z - X)) == sp.cancel(sp.together(in_w - X)) == 0


def test_the_phase_of_the_complex_example_and_its_wrong_sign():
    def cosine(phase):
        return np.sqrt(10) * 2 ** (-n / 2) * np.cos(np.pi * n / 4 + phase) * right

    assert cosine(-np.arctan(3)) == integral(lambda z: (z**2 + z) / (z**2 - z + 0.5), 1)
    assert cosine(np.arctan(3))[n >= 0][:2] == pytest.approx([1, -1])
    assert cosine(-np.arctan(3)) == pytest.approx(
        2 ** (-n / 2) * (np.cos(np.pi * n / 4) + 3 * np.sin(np.pi * n / 4)) * right
    )


def test_real_forms_of_a_conjugate_pair():
    A, r, angle = -0.7 - 1.1j, 0.8, 2.0
    p = r * np.exp(1j * angle)
    B, C = 2 * A.real, -2 * (p * A.conjugate()).real
    for radius, side in ((1, right), (0.6, -left)):
        expected = integral(lambda z: (B * z**2 + C * z) / (z**2 - 2 * z * p.real + r**2), radius)
        assert 2 * (A * p**n).real * side == expected
        assert 2 * abs(A) * r**n * np.cos(angle * n + np.arctan(A.imag / A.real) + np.pi) * side == expected
        assert r**n * (2 * A.real * np.cos(angle * n) - 2 * A.imag * np.sin(angle * n)) * side == expected


def test_triple_conjugate_pair_from_blocks():
    p, coefficients = 0.3 + 0.6j, list(enumerate([1 - 2j, 0.5j, 3 + 1j]))

    def X(z):
        return sum(z * A / (z - p) ** (k + 1) + z * np.conj(A) / (z - np.conj(p)) ** (k + 1) for k, A in coefficients)

    assert sum(binomial(n, k) * 2 * (A * p ** (n - k)).real * (n >= k) for k, A in coefficients) == integral(X, 1)


def test_each_sequence_is_drawn_under_its_region():
    panels = figures.inverses_by_region("(z + 2)/(2z^2 - 7z + 3)", n.tolist()).panels
    for above, below, radius in zip(panels[:3], panels[3:], (4, 1, 0.3), strict=True):
        (ring,), (stems,) = marks(above, Ring), marks(below, Stems)
        assert ring.inner < radius < ring.outer
        assert stems.values == integral(lambda z: (z + 2) / (2 * z**2 - 7 * z + 3), radius)


def test_region_titles_match_the_shading():
    rings = {panel.title: marks(panel, Ring)[0] for panel in figures.two_pole_regions(-2, 0.5).panels}
    assert [rings["|z| > |a|"].inner, rings["|z| < |b|"].outer, rings["|b| < |z| < |a|"].outer] == [2, 0.5, 2]


def test_samples_lie_on_the_damped_cosine():
    panel = figures.conjugate_pair_envelope().panels[1]
    curve = np.array(marks(panel, Curve)[-1].points)
    assert np.interp(range(13), curve.real, curve.imag) == pytest.approx(marks(panel, Stems)[0].values)
    with pytest.raises(ZCourseError):
        figures.conjugate_pair_envelope("z/(z - 1)^2")


def test_demo_changes_the_sides_but_not_the_expansion():
    d = demos.partial_fractions()
    before = d.scene.steps
    d.set(ring=1)
    assert "parte sinistra" in d.scene.steps.markdown
    assert "sinistr" not in before.markdown
    assert d.scene.steps[1] == before[1]
    d.set(X="z/(z^2 - 0,25)", ring=2)
    assert len(d.scene.controls[1].options) == 2
    assert marks(d.scene.panels[0], Ring)[0].outer == 0.5
    d.set(X="z/(")
    assert d.error


def test_demo_switches_convention():
    d = demos.partial_fractions("z/(z - 0,5)^2")
    d.set(convention="z^-1")
    assert zc.latex(zc.partial_fractions("z/(z - 0,5)^2", "z^-1"), "z^-1") in d.scene.steps.markdown


def test_negative_ring_is_refused():
    d = demos.partial_fractions()
    d.set(ring=-7)
    assert "da 0" in d.error
