"""Lesson 14 against iteration."""

import numpy as np
import pytest
from scipy import signal

from tests.lessons.latex import sequence
from tests.lessons.printed import Lesson
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.controls import Button

LESSON = Lesson(14, n=np.arange(13))

n = np.arange(13)


def run(a, x, past=(), b=(1,)):
    """Iterate from y(-1), y(-2), … = `past`."""
    return signal.lfilter(b, a, x, zi=signal.lfiltic(b, a, past))[0]


def drawn(d):
    return [np.asarray(panel.marks[-1].values) for panel in d.scene.panels]


def test_the_initial_values_give_the_stated_numerator():
    a, past, z = [2, -1, 0.5, 0.3], [1, -2, 4], 9.0
    free = run(np.divide(a, 2), 0.0 * n, past) @ z**-n
    numerator = free * np.polyval(a[::-1], 1 / z)
    LESSON.check_some("I(z)", numerator, a=a, N=3, y=sequence(past[::-1], -3), z=z)


def test_a_cancelled_root_stays_in_the_free_response():
    section = LESSON.section("Risposta libera e risposta forzata")
    y = run([1, -2], 0.0 * n, [1], [1, -2])
    section.value("y(n)-2y(n-1)=x(n)-2x(n-1)", y=sequence([section.value("y(-1)=1"), *y], -1), x=sequence([0]))
    section.check_value("2^{n+1}", y)


def test_a_delayed_input():
    example, b, a = LESSON.example(2), [1, 1], [1, -0.5]
    at_rest, with_past = (
        signal.lfilter(b, a, 1.0 + 0 * n, zi=signal.lfiltic(b, a, [0], [before]))[0] for before in (0, 1)
    )
    example.check(r"y(n)-\frac12y(n-1)", 1 + (n > 0), y=sequence(at_rest), x=sequence(1 + 0 * n))
    example.check("y(n)", at_rest)
    example.check_value("4-2(1/2)^n", with_past)


def test_second_order_example():
    example, a, step = LESSON.example(4), [1, -5 / 6, 1 / 6], 1.0 + 0 * n
    past = [example.given("y(-1)"), example.given("y(-2)")]
    y = run(a, step, past)
    example.check(r"y(n)-\frac56y(n-1)+\frac16y(n-2)", step, y=sequence([*past[::-1], *y], -2))
    example.check("y(n)", y)
    example.check(r"y_\ell(n)", run(a, 0 * step, past))
    example.check("y_f(n)", run(a, step))


def test_fibonacci():
    example, f = LESSON.example(6), run([1, -1, -1], np.zeros(100), [0, 1])
    example = example.where(p_1=example.given("p_1"), p_2=example.given("p_2"))
    example = example.where(A_1=example.given("A_1"), A_2=example.given("A_2"))
    example.check("f(n+2)", f[n + 2], f=sequence(f))
    example.check("f(n)", f[n])
    example.check_value(r"1,1,2,3,5,\dots", f[:5])
    example.check("f(99)", f[99])


def test_impulses_set_any_two_first_values():
    impulses = LESSON.value(r"f(0)\delta(n)+[f(1)-f(0)]\delta(n-1)", f=sequence([2, 7]))
    assert list(run([1, -1, -1], impulses)[:4]) == [2, 7, 9, 16]


def test_the_forced_response_starts_from_rest_wherever_the_values_are_given():
    d = demos.difference_equation()
    for initial in ("y(-1) = 4", "y(0) = 3"):
        d.set(initial=initial)
        assert np.array(drawn(d)) == pytest.approx(np.array([2 * 0.5**n, 2 - 0.5**n, 2 + 0.5**n]))
    assert not any("libera" in step.text for step in d.scene.steps)


def test_a_sinusoidal_input():
    cos, sin = np.cos(np.pi * n / 2), np.sin(np.pi * n / 2)
    transient, steady = 24 * 0.75**n, 16 * cos + 12 * sin
    assert run([1, -0.75], 25 * cos, [20]) == pytest.approx(transient + steady)
    assert 25 * signal.freqz([1], [1, -0.75], [np.pi / 2])[1][0] == pytest.approx(16 - 12j)
    assert (2 * (8 - 6j) * 1j**n).real == pytest.approx(steady)
    figure = figures.transient_and_steady("y(n) = 3/4 y(n-1) + x(n)", "25 cos(pi n/2) u(n)", "y(-1) = 20")
    shown = np.array([panel.marks[-1].values[: n.size] for panel in figure.panels])
    assert shown == pytest.approx(np.array([transient, steady, transient + steady]))


def test_the_steady_state_comes_from_the_frequency_response():
    lesson = LESSON.where(C=3, omega_0=0.7, H=lambda z: 1 / (1 - 0.75 / z), n=np.arange(200))
    for x, steady in lesson.table("CH(1)")[1:]:
        y = run([1, -0.75], lesson.value(x) * np.ones(200), [20])
        lesson.check_value(steady, y[150:], n=np.arange(150, 200))


@pytest.mark.parametrize(
    ("number", "a", "equation"),
    [(7, [1, -3 / 4, 9 / 16], r"y(n+2)-\frac34y(n+1)+\frac9{16}y(n)"), (8, [1, -6, 9], "y(n+2)-6y(n+1)+9y(n)")],
)
def test_complex_and_double_roots(number, a, equation):
    example = LESSON.example(number)
    first = [example.given("y(0)"), example.given("y(1)")]
    y = np.r_[first, run(a, 0.0 * n, first[::-1])]
    example.check(equation, 0, y=sequence(y))
    example.check("y(n)", y[n])


def test_resonance():
    example = LESSON.example(9)
    y = run([1, -5 / 6, 1 / 6], example.given("x(n)"))
    example.check("y(n)", y)
    example.check_some("Y(z)", y @ 9.0**-n, z=9)
    y = run([1, 0, 1], np.cos(np.pi * np.arange(15) / 2), b=[0, 0, 1])
    example.given("y(n+2)+y(n)", y=sequence(y))
    example.check_value(r"-\frac n2\cos\frac{\pi n}{2}", y[n])


def test_two_tanks():
    step = np.array([[1 / 2, 1 / 4], [1 / 2, 3 / 4]])
    v, w = np.transpose([np.linalg.matrix_power(step, k) @ [30, 0] for k in n])
    assert v == pytest.approx(10 + 20 * 0.25**n)
    assert w == pytest.approx(20 - 20 * 0.25**n)
    _, limit = np.linalg.matrix_power([[1 / 2, 1], [1 / 2, 0]], 60) @ [12, 0]
    assert complex(trial("14.8").parts["value"].key) == pytest.approx(limit)


def test_the_lake():
    example = LESSON.example(12)
    x, past = example.given("x(n)") + 0 * n, [example.given("y(-1)")]
    free, y = run([1, -0.8], 0 * x, past), run([1, -0.8], x, past)
    example.check("y(n)", y, y=sequence([*past, *y], -1), x=sequence(x))
    example.check(r"y_\ell(n)", free)
    example.check("y_f(n)", run([1, -0.8], x))
    example.check("y_t(n)", y - example.given("y_r(n)"))
    example.check("n", np.argmax(free < 5), n=np.argmax(free < 5))
    example.check(r"y_\ell(9)", free[9])
    example.check(r"y_\ell(10)", free[10])


def test_the_battery():
    assert trial("14.10").parts["value"].key == np.argmax(run([1, -0.9], 0.0 * n, [100]) < 50)
    assert round(np.log(5 / 9) / np.log(0.9), 2) == 5.58


def test_predictions():
    d = demos.difference_equation()
    free, forced, whole = drawn(d)
    assert whole == pytest.approx(run([1, -0.5], 1.0 + 0 * n, [4]))
    d.set(x="2u(n)")
    assert drawn(d)[2] == pytest.approx(free + 2 * forced)
    d.set(x="(1/2)^n u(n)")
    assert drawn(d)[1] == pytest.approx((n + 1) * 0.5**n)
    d.set(x="u(n)", initial="y(-1) = 2")
    assert drawn(d)[2] == pytest.approx(2)


@pytest.mark.parametrize("convention", ["z", "z^-1"])
def test_the_example_buttons(convention):
    d = demos.difference_equation(convention=convention)
    expected = {
        "Ordine 1": 2 + 0.5**n,
        "Fibonacci": run([1, -1, -1], 1.0 * (n == 0)),
        "Risonanza": signal.lfilter([0, 0, 1], [1, 0, 1], np.cos(np.pi * n / 2)),
    }
    for button in (control for control in d.scene.controls if isinstance(control, Button)):
        d.set(**button.changes)
        assert drawn(d)[2] == pytest.approx(expected.pop(button.label), abs=1e-9)
        assert "Controllo" in d.scene.steps[-1].text
    assert not expected


def test_the_order_can_be_raised_one_field_at_a_time():
    d = demos.difference_equation()
    d.set(equation="y(n) = y(n-1) + y(n-2)")
    assert "y(-2)" in d.error
    d.set(initial="y(-1) = 0; y(-2) = 1")
    assert not d.error
    assert list(drawn(d)[2][:5]) == [1, 1, 2, 3, 5]


@pytest.mark.parametrize("change", [{"equation": "y(n) = a y(n-1)"}, {"initial": "y(-1) = c"}, {"x": "b u(n)"}])
def test_a_parameter_gives_steps_without_a_picture(change):
    d = demos.difference_equation(**change)
    assert d.scene.steps
    assert not d.scene.panels


@pytest.mark.parametrize("change", [{"equation": ""}, {"equation": "y(n)^2 = 1"}, {"x": ""}, {"initial": "4"}])
def test_the_demo_explains_a_refusal(change):
    d = demos.difference_equation()
    d.set(**change)
    assert d.error


def debts(payment, percent, months=400):
    left = [10_000.0]
    for _ in range(months):
        left.append(left[-1] * (1 + percent / 100) - payment)
    return np.array(left)


def test_the_loan_formulas():
    example, left = LESSON.example(11), debts(500, 1)
    example.check("y(n+1)", left[n + 1], y=sequence(left))
    example.check("y(n)", left[n], y=sequence(left), R=500, i=0.01)
    example.check_some("y(n)", debts(70, 3)[n], y=sequence(debts(70, 3)), R=70, i=0.03)
    assert np.ceil(example.given(r"\frac{\ln1.25}{\ln1.01}")) == np.argmax(left <= 0)


@pytest.mark.parametrize(("payment", "percent", "count"), [(500, 1, 23), (250, 1, 52), (500, 0, 20), (310, 3, 117)])
def test_the_loan_is_repaid(payment, percent, count):
    d = demos.loan()
    d.set(payment=payment, percent=percent)
    left = debts(payment, percent)
    assert np.argmax(left <= 0) == count
    assert f"numero {count}." in d.scene.caption[1]
    assert drawn(d)[0] == pytest.approx(np.maximum(left[:61], 0))


@pytest.mark.parametrize(
    ("payment", "percent", "word"), [(100, 1, "costante"), (70, 0.7, "costante"), (0, 0, "costante"), (90, 1, "cresce")]
)
def test_the_loan_is_never_repaid(payment, percent, word):
    assert word in demos.loan(payment, percent).scene.caption[1]


def test_the_loan_refuses_a_negative_rate():
    d = demos.loan()
    d.set(percent=-1)
    assert "tasso" in d.error
