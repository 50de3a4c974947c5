"""Laws that hold for every input, each against a direct computation."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import signal

import zcourse as zc
from tests.oracles import close, contour, direct_sum, inside, typed
from tests.strategies import FORMULAS, FRACTIONS, STABLE

POINT = np.exp(0.7j)
N = np.arange(-4, 7)
small = st.integers(-4, 4)


def value(X, z=POINT):
    return complex(X.expr.subs(zc.z, z))


@pytest.mark.slow
@given(FORMULAS)
def test_every_roc_inverts_like_the_contour_integral_and_transforms_back(formula):
    for roc in zc.possible_rocs(formula):
        x = zc.inverse(formula, roc)
        # A product forgets the formula that x came from, so the forward transform really runs.
        assert zc.ztransform(x * zc.sequence("1")) == zc.rational(formula, roc)
        if roc.outer > 1.02 * roc.inner:
            assert close(x.values(N), contour(typed(formula), inside(roc), N), 1e-5)


@given(STABLE)
def test_forward_is_the_direct_sum(text):
    assert close(zc.sequence(text).values(N), typed(text)(N))
    assert close(value(zc.ztransform(text)), direct_sum(typed(text), POINT))
    assert close(value(zc.ztransform(text, unilateral=True)), direct_sum(lambda n: typed(text)(n) * (n >= 0), POINT))


@pytest.mark.slow
@given(STABLE, small, st.sampled_from([2, -0.5, 1j]))
def test_each_property_on_both_sides(text, k, a):
    x, X, f = zc.sequence(text), zc.ztransform(text), typed(text)
    rows = [
        (x.shifted(k), X.shifted(k), lambda n: f(n - k), POINT),
        (x.scaled(a), X.scaled(a), lambda n: f(n) * complex(a) ** n, POINT * abs(a)),
        (x.reversed_in_time(), X.reversed_in_time(), lambda n: f(-n), POINT),
        (x.times_n(), X.times_n(), lambda n: n * f(n), POINT),
        (x.conjugate(), X.conjugate(), lambda n: np.conj(f(n)), POINT),
    ]
    for in_time, in_z, samples, z in rows:
        assert close(in_time.values(N), samples(N))
        assert close(value(in_z, z), direct_sum(samples, z))
        assert zc.ztransform(in_time) == in_z


@given(STABLE, STABLE)
def test_sum_product_convolution_and_energy(first, second):
    x, y, f, g = zc.sequence(first), zc.sequence(second), typed(first), typed(second)
    k = np.arange(-200, 201)
    assert zc.ztransform(x) + zc.ztransform(y) == zc.ztransform(x + y)
    assert close((x * y).values(N), f(N) * g(N))
    assert close(zc.convolve(x, y).values(N), [np.sum(f(k) * g(n - k)) for n in N])
    assert close(zc.energy(x), np.sum(np.abs(f(k)) ** 2))


@given(st.lists(small, min_size=1, max_size=7), st.lists(small, min_size=1, max_size=7), st.integers(7, 9))
def test_circular_convolution_is_a_product_of_dfts(x, h, length):
    expected = np.fft.ifft(np.fft.fft(x, length) * np.fft.fft(h, length))
    assert close(zc.circular_convolve(x, h, length).values(range(length)), expected)


@given(st.lists(small, min_size=1, max_size=5), st.lists(small, min_size=1, max_size=6))
def test_causal_systems_agree_with_scipy(b, a):
    assume(a[0] and any(b))
    H, impulse = zc.from_ba(b, a), np.eye(12)[0]
    expected = signal.lfilter(b, a, impulse)
    assert close(zc.inverse(H).values(range(12)), expected)
    assert close([zc.inverse(H).expr.subs(zc.n, n) for n in (0, 7)], expected[[0, 7]])
    assert close(signal.lfilter(*H.to_ba(), impulse), expected)
    assert close(zc.inverse(zc.from_zpk(*H.to_zpk())).values(range(12)), expected, 1e-6)
    assert all(close(sample, expected[n]) for n, sample in zc.long_division(H, terms=5).items())
    assert zc.transfer_function(str(zc.difference_equation(H))) == H
    assert bool(zc.stability_test(a)) == zc.from_ba(1, a).is_stable


@given(
    st.lists(FRACTIONS, min_size=2, max_size=4),
    small,
    small,
    st.sampled_from(["u(n)", "n 2^n u(n)", "δ(n-1)", "(-1)^n"]),
)
def test_a_solution_meets_its_equation_and_initial_values(coefficients, lowest, first, x):
    left = " + ".join(f"({c}) F(n + ({k}))" for k, c in enumerate(coefficients, lowest))
    order = len(coefficients) - 1
    values = {first + k: complex(k + 2) for k in range(order)}
    y = zc.solve(f"{left} = x(n) + 2x(n-1)", x, {n: value.real for n, value in values.items()})
    c = [complex(typed(text)(0)) for text in coefficients]

    def drive(n):
        return typed(x)(n) + 2 * typed(x)(n - 1)

    for at in range(first + order, 9):
        values[at] = (drive(at - order - lowest) - sum(c[k] * values[at - order + k] for k in range(order))) / c[-1]
    for at in range(first - 1, -1, -1):
        values[at] = (drive(at - lowest) - sum(c[k] * values[at + k] for k in range(1, order + 1))) / c[0]
    assert close(y.values(range(9)), [values[n] for n in range(9)])
