"""Lesson 3: each property against direct sums and contour integrals, and the demo."""

import math

import numpy as np
import pytest

from tests.lessons.latex import sequence
from tests.lessons.printed import Lesson
from tests.lessons.transforms import NEAR, check_example, check_pair, check_row, check_transform, inverse
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.marks import Points, Ring, Stems, Text

LESSON = Lesson(3)

n = np.arange(-300.0, 301.0)
z = 1.1 * np.exp(0.7j)
p, q, a = 0.3 + 0.4j, 3j, 0.9 * np.exp(2j)
turn = np.exp(2j * np.pi * np.arange(512) / 512)


def u(n):
    return 1.0 * (n >= 0)


def x(n):
    return p**n * u(n) - q**n * u(-n - 1)


def X(z):
    return z / (z - p) + z / (z - q)


def marks(panel, kind):
    return [mark for mark in panel.marks if isinstance(mark, kind)]


def ring_and_poles(panel):
    (ring,) = marks(panel, Ring)
    return (ring.inner, ring.outer), next(mark.points for mark in marks(panel, Points) if mark.marker == "pole")


def y(n):
    return 0.5**n * u(n)


def Y(z):
    return z / (z - 0.5)


GENERAL = LESSON.where(x=x, X=X, y=y, Y=Y, r_1=abs(p), r_2=abs(q), A=2, B=-3, a=a, k=3, r=0.8, omega_0=2)


@pytest.mark.parametrize(
    "left",
    [
        "Ax(n)+By(n)",
        "x(n-k)",
        "a^nx(n)",
        "(-1)^nx(n)",
        "x(-n)",
        "x(k-n)",
        "x^*(n)",
        "a^nu(n)",
        "na^nu(n)",
        "u(-n)",
        "nu(n)",
        "n^2u(n)",
        "j^nu(n)",
        "(-j)^nu(n)",
        r"\cos(\frac\pi2n)u(n)",
        r"r^n\cos(\omega_0n)u(n)",
        r"(\frac16)^nu(n)",
    ],
)
def test_each_rule_gives_the_sum_of_the_series(left):
    check_pair(GENERAL, left)


def test_the_product_by_n():
    LESSON.quote(r"nx(n) \leftrightarrow -z\frac{dX(z)}{dz}")
    assert np.sum(n * x(n) * z**-n) == pytest.approx(-z * (X(z + 1e-6) - X(z - 1e-6)) / 2e-6, rel=1e-5)


def test_rules_stated_in_passing():
    rules = GENERAL.where(z=z, n=n)
    for left, right in [
        ("2^nx(n-1)", "(z/2)^{-1}X(z/2)"),
        ("2^{n-1}x(n-1)", "z^{-1}X(z/2)"),
        (r"\frac{x(n)-(-1)^nx(n)}{2}", r"\frac{X(z)-X(-z)}{2}"),
        (r"\cos(\omega_0n)u(n)", r"\frac{1-\cos\omega_0z^{-1}}{1-2\cos\omega_0z^{-1}+z^{-2}}"),
        ("(n+5)u(n)", r"\frac{z(5z-4)}{(z-1)^2}"),
    ]:
        check_row(rules, left, right)
    LESSON.check("X(z^k)", np.sum(x(n // 3) * (n % 3 == 0) * z**-n), x=x, X=X, k=3, z=z)


def test_the_table_of_shifts():
    for left, right, roc in LESSON.table("u(n+2)")[1:]:
        check_row(LESSON, left, right, roc if "|z|" in roc else "")


@pytest.mark.parametrize(
    ("number", "left", "right"),
    [
        (1, "x(n)", "X(z)"),
        (2, "g(n)", "G(z)"),
        (8, "y(n)", "Y(z)"),
        (9, "x(n)", "X(z)"),
        (10, "y(n)", "Y(z)"),
        (13, "y(n)", "Y(z)"),
    ],
)
def test_each_example_is_the_sum_of_its_series(number, left, right):
    check_example(LESSON.example(number), left, right)


def test_the_window():
    example = LESSON.example(3).where(z=z, L=4)
    example.check("W(z)", np.sum(example.value("u(n)-u(n-L)", n=n) * z**-n))


@pytest.mark.parametrize(("number", "before", "after"), [(4, 0.5, 1), (6, 1, 1), (11, 0.6, 1.2)])
def test_examples_that_start_from_a_transform(number, before, after):
    """The two radii lie in the ROCs of X and of Y."""
    example = LESSON.example(number)
    samples = sequence(inverse(example, before, indices=range(-9, 10)), -9)
    example.check("y(n)", inverse(example, after, "Y(z)"), n=NEAR, x=samples)


def test_examples_that_rework_a_sequence():
    near = n[100:-100]
    LESSON.example(5).check("Y(z)", np.sum(u(n) * (n % 2) * z**-n), z=z)
    example = LESSON.example(12)
    check_transform(example, example.given("y(n)", n=near, x=lambda n: example.given("x(n)", n=n)), "Y(z)")
    example = LESSON.example(14)
    check_transform(example, example.given("x(n)", n=near // 2) * (near % 2 == 0), "Y(z)")


@pytest.mark.parametrize(
    ("point", "theorem"),
    [
        (z, r"x(n)y^*(n) \leftrightarrow \frac{1}{2\pi j}\oint_C X(v)Y^*(\frac{z^*}{v^*})\frac{dv}{v}"),
        (1 + 0j, r"\sum_n x(n)y^*(n)=\frac{1}{2\pi j}\oint_C X(v)Y^*(\frac{1}{v^*})\frac{dv}{v}"),
    ],
)
def test_modulation_and_parseval_are_means_round_a_circle(point, theorem):
    LESSON.quote(theorem)
    v, b = 1.2 * turn, 0.2 - 0.5j
    other = 1 / (1 - b / np.conj(point / v))
    assert np.mean(X(v) * other.conj()) == pytest.approx(np.sum(x(n) * np.conj(b**n * u(n)) * point**-n))


@pytest.mark.parametrize("left", ["x(n-2)", "x(n+2)"])
def test_a_growing_exponential_delayed_and_advanced(left):
    check_pair(LESSON.where(x=lambda n: 4**n * u(n)), left)


def test_the_modulation_of_two_pairs():
    section = LESSON.section("Prodotto di due sequenze")
    product = section.given("x", n=n) * section.given("y", n=n)
    assert section.given("(1+2v^{-1})(3+4vz^{-1})", v=turn, z=z).mean() == pytest.approx(np.sum(product * z**-n))
    section.check_value("3+8z^{-1}", np.sum(product * z**-n), z=z)


def test_the_energies():
    LESSON.example(15).check("E", np.mean(abs(LESSON.example(15).given("X(z)", z=turn)) ** 2))
    LESSON.example(16).check("E", np.sum(LESSON.example(16).given("x(n)", n=n) ** 2))


def test_the_key_of_the_expansion():
    expanded = np.kron(2 ** np.arange(4), [1, 0, 0])
    assert float(trial("3.7").parts["value"].key) == expanded[6]


def test_the_demo_answers_in_the_notation_that_was_typed():
    assert "0{,}6" in demos.transform_properties().scene.caption[1]
    assert r"\frac{3}{5}" in demos.transform_properties("(4/5)^n u(n)").scene.caption[1]


def test_the_energy_in_frequency():
    section, example = LESSON.section("L'energia in frequenza").where(omega=np.angle(turn)), LESSON.example(17)
    section.check(r"(1+2e^{-j\omega})(1+2e^{j\omega})", abs(1 + 2 / turn) ** 2)
    samples = example.given("x(n)", n=np.arange(512))
    example.check(r"|X(e^{j\omega})|^2", abs(np.fft.fft(samples)) ** 2, omega=np.angle(turn))
    example.check(r"\frac{1}{2\pi}\int_{-\pi}^{\pi}\frac{d\omega}{\frac54-\cos\omega}", np.mean(1 / (1.25 - turn.real)))


@pytest.mark.parametrize(
    ("changes", "radii", "pole", "rule"),
    [
        ({"modulus": 1.5}, (1.2, math.inf), 1.2, lambda n: 1.2**n * u(n)),
        ({"modulus": 1, "degrees": 90}, (0.8, math.inf), 0.8j, lambda n: (0.8j**n).real * u(n)),
        ({"operation": "shift", "k": -2}, (0.8, math.inf), 0.8, lambda n: 0.8 ** (n + 2) * u(n + 2)),
        ({"operation": "reverse"}, (0, 1.25), 1.25, lambda n: 0.8**-n * u(-n)),
        ({"operation": "ramp"}, (0.8, math.inf), 0.8, lambda n: n * 0.8**n * u(n)),
        ({"operation": "conjugate", "x": "(j/2)^n u(n)"}, (0.5, math.inf), -0.5j, lambda n: (0.5j**n).real * u(n)),
    ],
)
def test_the_demo_moves_pole_roc_and_samples_together(changes, radii, pole, rule):
    demo = demos.transform_properties()
    demo.set(**changes)
    assert not demo.error
    assert ring_and_poles(demo.scene.panels[1]) == (pytest.approx(radii), pytest.approx([pole]))
    after = marks(demo.scene.panels[2], Stems)[1]
    assert after.values == pytest.approx(rule(np.round(after.indices)))


def test_an_advance_loses_infinity_and_reversal_swaps_the_radii():
    assert r"\infty" in demos.transform_properties(operation="shift", k=-2).scene.caption[1]
    demo = demos.transform_properties("(1/2)^n u(n) + 3^n u(-n-1)", "reverse")
    assert ring_and_poles(demo.scene.panels[1])[0] == pytest.approx((1 / 3, 2))


@pytest.mark.parametrize("changes", [{"x": "2^n"}, {"x": "b^n u(n)"}, {"x": "u("}, {"modulus": 0}, {"operation": "?"}])
def test_what_cannot_be_drawn_is_refused(changes):
    demo = demos.transform_properties()
    demo.set(**changes)
    assert demo.error


def test_the_window_loses_the_pole_of_the_step():
    before, after, _ = figures.before_and_after("u(n)", "u(n) - u(n-4)").panels
    assert ring_and_poles(before) == ((1, math.inf), [1])
    assert ring_and_poles(after) == ((0, math.inf), [0])


@pytest.mark.parametrize(("k", "noted"), [(-2, True), (0, False), (2, False)])
def test_the_map_says_when_an_advance_loses_infinity(k, noted):
    after = demos.transform_properties(operation="shift", k=k).scene.panels[1]
    assert any(text.text == "∞ escluso" for text in marks(after, Text)) == noted
