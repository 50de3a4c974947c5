"""Lesson 9's formulas against contour integrals, SciPy and SymPy; its figures and its demo."""

import numpy as np
import pytest
import sympy as sp
from scipy import signal, special

import zcourse as zc
from tests.lessons.latex import sequence
from tests.lessons.printed import Lesson
from tests.lessons.transforms import check_example, check_inverse, check_pair, check_row
from zcourse import demos, figures
from zcourse.errors import ZCourseError
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.marks import Curve, Ring, Stems

LESSON = Lesson(9)

n = np.arange(-6, 9)
right = 1.0 * (n >= 0)


def integral(X, radius, indices=n):
    z = radius * np.exp(2j * np.pi * np.arange(1024) / 1024)
    return pytest.approx([np.mean(X(z) * z ** int(k)) for k in indices], abs=1e-7)


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def test_two_poles_on_each_region():
    section = LESSON.section("La scelta della ROC").where(a=-1.5, b=0.6, n=n)
    section = section.where(A=section.given("A"), B=section.given("B"))
    for (roc, x), radius in zip(section.table("(Aa^n+Bb^n)u(n)")[1:], (2, 1, 0.4), strict=True):
        assert section.holds(roc, z=radius)
        assert section.value(x) == integral(lambda z: section.given(r"\frac{z^2}{(z-a)(z-b)}", z=z), radius), x


@pytest.mark.parametrize("k", range(4))
@pytest.mark.parametrize("u", [lambda n: 1.0 * (n >= 0), lambda n: -1.0 * (n < 0)], ids=["inner pole", "outer pole"])
def test_multiple_pole_pairs_in_both_conventions(k, u):
    """For an outer pole, the lesson says, write -u(-n-1) in place of u(n)."""
    for x in (r"\binom nk p^{n-k}u(n)", r"\binom{n+i-1}{i-1}p^nu(n)", "(n+1)p^nu(n)"):
        check_pair(LESSON.where(p=-0.6 + 0.5j, k=k, i=k + 1, u=u), x)


def test_the_pair_of_a_double_pole():
    check_pair(LESSON.where(p=-0.6 + 0.5j), "np^{n-1}u(n)")


@pytest.mark.parametrize(
    ("number", "radii"),
    [(1, [3.5]), (2, [2]), (4, [0.75, 0.4]), (6, [0.8]), (7, [1.5]), (8, [1]), (9, [1.5]), (10, [1]), (11, [1])],
)
def test_each_example_against_the_contour_integral(number, radii):
    check_inverse(LESSON.example(number), *radii)


def test_a_step_response_and_a_delay_set_aside():
    example, y = LESSON.example(3), signal.lfilter([3], [1, 0.5], right)
    example.check("y(n)", y, n=n, y=sequence(y, n[0]), x=sequence(right, n[0]))
    check_example(example, "y(n)", "Y(z)")
    delayed = LESSON.value("(3^{n-3}-2^{n-3})u(n-3)", n=n)
    assert delayed == integral(lambda z: LESSON.given(r"\frac{1}{z^2(z-2)(z-3)}", z=z), 3.5)


def test_first_two_terms_of_a_division():
    LESSON.quote(r"\frac{b_0+b_1z^{-1}+\dots}{1+a_1z^{-1}+\dots}=b_0+(b_1-a_1b_0)z^{-1}+\dots")
    b0, b1, a1 = 3, -2, 0.7
    assert signal.lfilter([b0, b1, 5], [1, a1, -4], [1, 0]) == pytest.approx([b0, b1 - a1 * b0])


def test_examples_with_impulses():
    example = LESSON.example(5)
    for roc, x in example.table("|z|>3")[1:]:
        check_row(example, x, "X(z)=(z+2)/(2z^2-7z+3)", roc)
    (residue,), (pole,), (quotient,) = signal.residuez([1, 1], [1, -0.5])
    LESSON.check(r"\frac{1+w}{1-0.5w}", quotient + residue / (1 - pole * 0.3), w=0.3)


def test_examples_with_multiple_poles():
    residues, poles, _ = signal.residuez([1], [1, -1, -1, 1])
    section = LESSON.section("Un polo doppio in potenze negative")
    for name, residue in zip(("A_1", "A_2"), residues[poles.real > 0], strict=True):
        section.check(name, residue.real.round(5))
    samples = LESSON.value(r"\frac{n(n-1)}{2}2^{n-2}u(n)", n=np.arange(5))
    LESSON.check_value(r"0,0,1,6,24,\dots", samples)
    assert samples == integral(lambda z: LESSON.value("z/(z-2)^3", z=z), 3, range(5))


def test_a_double_pair_on_the_imaginary_axis():
    section = LESSON.section("Coppie complesse multiple")
    check_pair(section, r"(1+\frac n2)\cos\frac{\pi n}{2}u(n)")
    x = section.value(
        r"2\mathrm{Re}(A_1p^n+A_2np^{n-1})u(n)", A_1=section.given("A_1"), A_2=section.given("A_2"), p=1j, n=n
    )
    assert x == integral(lambda z: z**4 / (z**2 + 1) ** 2, 1.5)


def test_the_check_of_the_complete_exercise():
    example = LESSON.example(11)
    tails = [example.given("x(n)", n=np.arange(*ends)).sum() for ends in [(0, 60), (-60, 0)]]
    example.check("X(1)", sum(tails))
    example.check_value("28+16/3", sum(tails))
    example.check_value("28-16/3", tails[0] - tails[1])


def test_keys_of_the_trials():
    assert complex(trial("9.10").parts["value"].key) == pytest.approx(signal.residuez([1, 6], [1, -4, 4])[0][0])
    assert integral(lambda z: z / (z**2 + 1) ** 2, 1.5, range(3, 11, 2)) == [1, -2, 3, -4]
    (correct,) = (option["text"] for option in trial("9.8").exercise.fields["options"] if option.get("correct"))
    assert "cresce come $n$" in correct


def test_derivative_formulas_rebuild_a_triple_pole():
    LESSON.quote(r"A_i=\frac{g^{(m-i)}(p)}{(m-i)!}", r"A_i=\frac{g^{(m-i)}(1/p)}{(m-i)!(-p)^{m-i}}")
    z, w = sp.symbols("z w")
    p, m = sp.Rational(2, 3), 3
    X = z * (z**2 + 5 * z - 1) / (z - p) ** m
    g, h = sp.cancel((z - p) ** m * X / z), sp.cancel((1 - p * w) ** m * X.subs(z, 1 / w))
    orders = [(i, m - i) for i in range(1, m + 1)]
    in_z = sum(g.diff(z, d).subs(z, p) / sp.factorial(d) * z / (z - p) ** i for i, d in orders)
    in_w = sum(h.diff(w, d).subs(w, 1 / p) / (sp.factorial(d) * (-p) ** d) / (1 - p / z) ** i for i, d in orders)
    assert sp.cancel(sp.together(in_z - X)) == sp.cancel(sp.together(in_w - X)) == 0


def test_the_residue_of_the_complex_example_and_its_wrong_phase():
    example = LESSON.example(8)
    residues, poles, _ = signal.residuez([1, 1], [1, -1, 0.5])
    A, p = residues[poles.imag.argmax()], poles[poles.imag.argmax()]
    example.check("p", p)
    example.check("A", A)
    example.check("|A|", abs(A))
    example.check(r"-\arctan3", np.angle(A), alpha=A.real, beta=A.imag)
    example.check_value("-1", 2 * (A.conjugate() * p).real)


def test_real_forms_of_a_conjugate_pair():
    A, r, angle, z = -0.7 - 1.1j, 0.8, 2.0, 1.3j
    p = r * np.exp(1j * angle)
    lesson = LESSON.where(A=A, alpha=A.real, beta=A.imag, p=p, r=r, omega_0=angle, n=n, z=z)
    lesson.check(r"2\mathrm{Re}(Ap^n)", A * p**n + np.conj(A * p**n))
    B, C = lesson.value(r"B=2\mathrm{Re}A"), lesson.value(r"C=-2\mathrm{Re}(pA^*)")
    k = np.arange(200)
    lesson.check(r"\frac{Az}{z-p}+\frac{A^*z}{z-p^*}", np.sum(2 * (A * p**k).real * z**-k), B=B, C=C)


def test_triple_conjugate_pair_from_blocks():
    LESSON.quote(r"f_i(n)=2\mathrm{Re}(A_ip^n)u(n)", r"\sum_{k=0}^{m-1}\binom nk f_{k+1}(n-k)")
    p, coefficients = 0.3 + 0.6j, list(enumerate([1 - 2j, 0.5j, 3 + 1j]))

    def X(z):
        return sum(z * A / (z - p) ** (k + 1) + z * np.conj(A) / (z - np.conj(p)) ** (k + 1) for k, A in coefficients)

    assert sum(special.comb(n, k) * 2 * (A * p ** (n - k)).real * (n >= k) for k, A in coefficients) == integral(X, 1)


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
