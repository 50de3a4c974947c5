"""Quotients, loops, networks, parameters and spectra, against SciPy, NumPy's roots and plain iteration."""

import inspect
import random

import numpy as np
import pytest
import sympy as sp
from scipy import optimize, signal

import zcourse as zc
from tests.oracles import close, direct_sum
from zcourse import figures
from zcourse.errors import AmbiguityWarning

N = np.arange(12)
SEEDS = range(12)


def stable_filter(seed):
    """Exact coefficients b and a, with the poles inside."""
    chance = random.Random(seed)
    a2 = sp.Rational(chance.randint(-6, 6), 8)
    a1 = (1 + a2) * sp.Rational(chance.randint(-3, 3), 4)
    b = [chance.randint(1, 3), chance.randint(-3, 3), sp.Rational(chance.randint(-3, 3), 2)]
    return b, [1, a1, a2]


def floats(*lists):
    return [np.array(each, dtype=float) for each in lists]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_quotient_undoes_a_product_and_a_loop_is_its_iteration(seed):
    b, a = stable_filter(seed)
    H, X = zc.from_ba(b, a), zc.ztransform("(1/3)^n u(n) + δ(n-1)")
    assert (H * X) / X == H
    assert H**2 == H * H
    assert close(zc.inverse(1 / H).values(N), signal.lfilter(*floats(a, b), N == 0), 1e-6)
    G, y = H.shifted(1), np.zeros(len(N))
    for n in N:
        y[n] = signal.lfilter(*floats([0, *b], a), (N == 0) - y / 2)[n]
    assert close(zc.inverse(zc.feedback(G, "1/2")).values(N), y, 1e-6)
    assert zc.feedback(G) == G / (1 + G)


def test_a_quotient_with_two_possible_rings_lists_them():
    H = zc.rational("(z - 2)/(z - 1/2)", "stabile")
    assert str(zc.quotient(1, H, "stabile").roc) == "|z| < 2"
    with pytest.raises(zc.ZCourseError, match=r"\|z\| < 1.*1 < \|z\|"):
        _ = 1 / zc.rational("(z - 1)/((z - 1/2)(z - 2))", "stabile")


@pytest.mark.parametrize("seed", SEEDS)
def test_inner_signals_and_coupled_recurrences(seed):
    b, a = stable_filter(seed)
    inner = f"w(n) = x(n) - ({a[1]}) w(n-1) - ({a[2]}) w(n-2); y(n) = {b[0]} w(n) + ({b[1]}) w(n-1) + ({b[2]}) w(n-2)"
    assert close(zc.inverse(zc.transfer_function(inner)).values(N), signal.lfilter(*floats(b, a), N == 0))
    found = zc.solve(f"p(n+1) = ({a[1]}) p(n) + q(n); q(n+1) = ({b[0]}) p(n) + 1", initial="p(0) = 1; q(0) = 2")
    states = [(1, 2)]
    for _ in N[1:]:
        states.append((float(a[1]) * states[-1][0] + states[-1][1], b[0] * states[-1][0] + 1))
    assert close([found[name].values(N) for name in "pq"], np.transpose(states))
    assert all(figures.block_diagram(inner, form) for form in ("direct1", "direct2", "cascade", "parallel"))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_stable_range_is_where_the_roots_are_inside(seed):
    chance, K = random.Random(seed), sp.Symbol("K")
    d = [1, *(sp.Rational(chance.randint(-3, 3), 4) + K * chance.randint(-1, 1) for _ in range(1 + seed % 3)), K / 2]
    where = zc.stable_range(d, "K")
    for value in np.linspace(-3.003, 3.01, 61):
        roots = np.roots([float(sp.S(c).subs(K, value)) for c in d])
        assert (where.contains(value) is sp.true) == all(abs(roots) < 1), value


@pytest.mark.parametrize(
    ("system", "letter", "expected"),
    [
        ("z^2 - z + K", "K", sp.Interval.open(0, 1)),
        ("y(n) = x(n) + e^a y(n-1)", "a", sp.Interval.open(-sp.oo, 0)),
        ("z^2 - 2r cos(Ω) z + r^2", "r", sp.Interval.open(-1, 1)),
        ("x(k+1) = (1+q) x(k) - u(k)", "q", sp.Interval.open(-2, 0)),
        ("z^2 + K z + 2", "K", sp.EmptySet),
    ],
)
def test_known_ranges(system, letter, expected):
    assert zc.stable_range(system, letter) == expected
    assert zc.stable_range_steps(system, letter)


def test_a_parameter_from_a_condition():
    assert zc.solve_parameter("K (z - α)/(z + 0.5)", "α", "modulo costante") == [-2, -sp.S.Half]
    (gain,) = zc.solve_parameter("y[n] = b x[n] + 0.8 y[n-1] - 0.81 y[n-2]", "b", "picco = 1; b > 0")
    assert abs(signal.freqz([float(gain)], [1, -0.8, 0.81], 20000)[1]).max() == pytest.approx(1, 1e-6)
    with pytest.warns(AmbiguityWarning, match="Dipende dai parametri"):
        assert not zc.is_allpass("K (z - α)/(z + 0.5)")
    assert not zc.is_allpass("K/(z + 0.5)")


@pytest.mark.parametrize(
    ("system", "expected"),
    [("z/(z - 1)", True), ("z^2/(z^2 + 1)", True), ("z/(z - 1)^2", False), ("1/(z - 0,5)", False)],
)
def test_marginal_stability(system, expected):
    assert zc.is_marginally_stable(system) is expected


@pytest.mark.parametrize("seed", SEEDS)
def test_the_steady_state_is_where_a_long_run_ends(seed):
    (b, a), n, x = stable_filter(seed), np.arange(900), "2 + 3 cos(π n/3 + π/4) + (-1)^n"
    y = signal.lfilter(*floats(b, a), zc.sequence(x).values(n).real)
    assert close(zc.steady_state(zc.from_ba(b, a), x).values(n[-6:]), y[-6:], 1e-6)
    solved = zc.solve(zc.difference_equation(zc.from_ba(b, a)), f"({x}) u(n)")
    assert close(solved.steady.values(n[-6:]), y[-6:], 1e-6)
    assert close((solved.steady + solved.transient).values(N), y[N], 1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_formulas_in_omega_the_peak_and_the_band(seed):
    (b, a), omega = stable_filter(seed), sp.Symbol("omega")
    H, (b, a) = zc.from_ba(b, a), floats(b, a)

    def response(at):
        return signal.freqz(b, a, np.atleast_1d(at))[1]

    for at, text in ((0.7, "ω"), (np.pi / 5, "π/5")):
        found = (f(H, text).subs(omega, at) for f in (zc.frequency_response, zc.magnitude, zc.phase, zc.group_delay))
        value, size, angle, delay = map(complex, found)
        assert close([value, size * np.exp(1j * angle)], [*response(at)] * 2)
        assert close(delay, signal.group_delay((b, a), [at])[1][0])
    grid = np.linspace(0, np.pi, 20001)
    peak, where = map(float, zc.peak_gain(H))
    assert close([abs(response(grid)).max(), abs(response(where))[0]], [peak, peak], 1e-5)
    gap = abs(response(grid)) - peak / np.sqrt(2)
    crossings = [
        optimize.brentq(lambda at: abs(response(at))[0] - peak / np.sqrt(2), grid[k], grid[k + 1])
        for k in np.flatnonzero(gap[:-1] * gap[1:] < 0)
    ]
    assert close([*map(float, zc.cutoff_frequencies(H))], crossings, 1e-6)


@pytest.mark.parametrize(
    ("text", "samples"),
    [
        ("(1/2)^n per n pari e n ≥ 0, 0 altrove", lambda n: 0.5**n * (n % 2 == 0)),
        ("(n mod 4) u(n)", lambda n: n % 4),
        ("|sin(πn/2)| u(n)", lambda n: abs(np.sin(np.pi * n / 2))),
        ("⌊n/2⌋ u(n)", lambda n: n // 2),
        ("{1; 2; 3} ripetuto", lambda n: 1 + n % 3),
        ("Σ_{k=0}^{4} δ(n-2k)", lambda n: (n % 2 == 0) * (n < 9)),
        ("R_3(n - 1)", lambda n: (n > 0) * (n < 4)),
    ],
)
def test_periodic_sequences_and_cases(text, samples):
    z = 1.7 + 0.6j
    assert close(complex(zc.ztransform(text)(z)), direct_sum(lambda n: samples(abs(n)) * (n >= 0), z))


def test_repetition_expansion_correlation_and_roots():
    assert zc.repeat([1, 0, 2, 0])[0:9] == [1, 0, 2, 0, 1, 0, 2, 0, 1]
    assert zc.upsample("z/(z - 1/4), causale", 2) == zc.rational("z^2/(z^2 - 1/4)", "causale")
    assert close(zc.correlate([1, 2, 3], [1, -1]).values(range(-1, 3)), np.correlate([1, 2, 3], [1, -1], "full"))
    assert zc.from_zpk("0", "1/2 ± j/2") == zc.rational("z/(z^2 - z + 1/2)", "causale")
    assert zc.poles("y(n) = y(n-1)/2 + x(n)") == zc.poles("(1/2)^n u(n)") == zc.rational("z/(z - 1/2)").poles


ODD = [
    "", "?", "0", "K", "z", "1/0", "u(n)", "2^n", "1/(z - K)", "z/(z - 1/2)", "z^3/(z - 2)", "y(n) = x(n)", "ω", "π/2",
    "y(n) = y(n)", "a(n+1) = b(n); b(n+1) = a(n)", "e^z", "j/(z - j/2)", "K/(z^3 + K z + 1)", "{1; 2}", "H(1) = 1",
    sp.Symbol("x"), sp.exp(zc.z), sp.oo, sp.nan, sp.Matrix([[1, 2], [3, 4]]), sp.factorial(zc.n),
    sp.Eq(zc.z, 1), sp.true,
]  # fmt: skip


@pytest.mark.filterwarnings("ignore::zcourse.errors.AmbiguityWarning")
@pytest.mark.parametrize("name", [name for name in zc.__all__ if inspect.isfunction(getattr(zc, name))])
def test_a_public_function_raises_only_its_own_error(name):
    function, chance = getattr(zc, name), random.Random(name)
    parameters = inspect.signature(function).parameters.values()
    needed = sum(parameter.default is parameter.empty for parameter in parameters)
    outcomes = set()
    for first in ODD:
        arguments = [first, *chance.choices(ODD, k=chance.randint(needed, min(len(parameters), 3)) - 1)]
        try:
            outcomes.add(bool(repr(function(*arguments))))
        except zc.ZCourseError as refusal:
            outcomes.add(bool(str(refusal)))
        except Exception as error:
            raise AssertionError(f"{name}{tuple(arguments)}") from error
    assert outcomes == {True}
