"""Lesson 14 against iteration."""

import numpy as np
import pytest
from scipy import signal

from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial
from zcourse.widgets.scene import Button

n = np.arange(13)
P1, P2 = (1 + 5**0.5) / 2, (1 - 5**0.5) / 2


def run(a, x, past=(), b=(1,)):
    """Iterate from y(-1), y(-2), … = `past`."""
    return signal.lfilter(b, a, x, zi=signal.lfiltic(b, a, past))[0]


def drawn(d):
    return [np.asarray(panel.marks[-1].values) for panel in d.scene.panels]


def test_the_initial_values_give_the_stated_numerator():
    a, past = [2, -1, 0.5, 0.3], [1, -2, 4]
    C = [-sum(a[k] * past[k - delay - 1] for k in range(delay + 1, 4)) for delay in range(3)]
    assert signal.lfilter(C, a, 1.0 * (n == 0)) == pytest.approx(run(np.divide(a, 2), 0.0 * n, past))


def test_a_cancelled_root_stays_in_the_free_response():
    assert run([1, -2], 0.0 * n, [1], [1, -2]) == pytest.approx(2.0 ** (n + 1))


def test_a_delayed_input():
    b, a = [1, 1], [1, -0.5]
    for before, weight in ((0, 3), (1, 2)):
        y, _ = signal.lfilter(b, a, 1.0 + 0 * n, zi=signal.lfiltic(b, a, [0], [before]))
        assert y == pytest.approx(4 - weight * 0.5**n)


def test_second_order_example():
    a = [1, -5 / 6, 1 / 6]
    assert run(a, 1.0 + 0 * n, [12, 6]) == pytest.approx(3 + 12 * 0.5**n - 5 * 3.0**-n)
    assert run(a, 1.0 + 0 * n) == pytest.approx(3 - 3 * 0.5**n + 3.0**-n)
    assert signal.lfilter([9, -2], a, 1.0 * (n == 0)) == pytest.approx(15 * 0.5**n - 6 * 3.0**-n)


def test_fibonacci():
    f = run([1, -1, -1], 0.0 * n, [0, 1])
    assert list(f[:5]) == [1, 1, 2, 3, 5]
    assert f == pytest.approx((5 + 5**0.5) / 10 * P1**n + (5 - 5**0.5) / 10 * P2**n)
    assert f == pytest.approx((P1 ** (n + 1) - P2 ** (n + 1)) / 5**0.5)
    assert run([1, -1, -1], np.zeros(100), [0, 1])[99] == pytest.approx(3.54e20, rel=1e-3)
    assert run([1, -1, -1], 1.0 * (n == 1)) == pytest.approx((P1**n - P2**n) / 5**0.5)


def test_impulses_set_any_two_first_values():
    first, second = 2, 7
    assert list(signal.lfilter([first, second - first], [1, -1, -1], 1.0 * (n == 0))[:4]) == [2, 7, 9, 16]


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


@pytest.mark.parametrize("w", [0, np.pi, 0.7])
def test_the_steady_state_comes_from_the_frequency_response(w):
    late = np.arange(200)
    steady = (3 / (1 - 0.75 * np.exp(-1j * w)) * np.exp(1j * w * late)).real
    y = run([1, -0.75], 3 * np.cos(w * late), [20])
    assert y == pytest.approx(steady + (y[0] - steady[0]) * 0.75**late)


def test_complex_and_double_roots():
    damped = 4 * 0.75**n * (np.cos(np.pi * n / 3) + 3**0.5 * np.sin(np.pi * n / 3))
    assert [4, 6, *run([1, -3 / 4, 9 / 16], 0.0 * n[2:], [6, 4])] == pytest.approx(damped)
    assert signal.lfilter([4, 3], [1, -3 / 4, 9 / 16], 1.0 * (n == 0)) == pytest.approx(damped)
    assert [1, 9, *run([1, -6, 9], 0.0 * n[2:], [9, 1])] == pytest.approx((1 + 2 * n) * 3**n)


def test_resonance():
    assert run([1, -5 / 6, 1 / 6], 0.5**n) == pytest.approx(4 * 3.0**-n + 3 * (n - 1) * 0.5**n)
    cos = np.cos(np.pi * n / 2)
    assert run([1, 0, 1], cos, b=[0, 0, 1]) == pytest.approx(-n / 2 * cos)


def test_two_tanks():
    step = np.array([[1 / 2, 1 / 4], [1 / 2, 3 / 4]])
    v, w = np.transpose([np.linalg.matrix_power(step, k) @ [30, 0] for k in n])
    assert v == pytest.approx(10 + 20 * 0.25**n)
    assert w == pytest.approx(20 - 20 * 0.25**n)
    _, limit = np.linalg.matrix_power([[1 / 2, 1], [1 / 2, 0]], 60) @ [12, 0]
    assert complex(trial("14.8").parts["value"].key) == pytest.approx(limit)


def test_the_lake():
    free = run([1, -0.8], 0.0 * n, [50])
    assert free == pytest.approx(40 * 0.8**n)
    assert run([1, -0.8], 2.0 + 0 * n) == pytest.approx(10 - 8 * 0.8**n)
    assert run([1, -0.8], 2.0 + 0 * n, [50]) == pytest.approx(10 + 32 * 0.8**n)
    assert np.argmax(free < 5) == 10
    assert np.round([np.log(1 / 8) / np.log(0.8), *free[9:11]], 2).tolist() == [9.32, 5.37, 4.29]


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
    for button in (each for each in d.scene.controls if isinstance(each, Button)):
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
    assert debts(500, 1, 12) == pytest.approx(50_000 - 40_000 * 1.01**n)
    assert debts(250, 1, 12) == pytest.approx(25_000 - 15_000 * 1.01**n)
    assert debts(70, 3, 12) == pytest.approx(70 / 0.03 + (10_000 - 70 / 0.03) * 1.03**n)
    assert round(np.log(5 / 3) / np.log(1.01), 1) == 51.3
    assert round(np.log(1.25) / np.log(1.01), 1) == 22.4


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
