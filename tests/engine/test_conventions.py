"""The conventions of the public interface, a row each."""

import copy

import pytest
import sympy as sp

import zcourse as zc
from tests.oracles import close, contour, typed

HALF = sp.Rational(1, 2)


@pytest.mark.parametrize(
    ("x", "roc"),
    [
        ("δ(n)", "tutto il piano"),
        ("δ(n-1)", "|z| > 0"),
        ("δ(n+1)", "|z| < ∞"),
        ("δ(n+1) + δ(n-1)", "0 < |z| < ∞"),
        ("u(n+1)", "1 < |z| < ∞"),  # right-sided, not causal
        ("u(-n)", "|z| < 1"),  # the origin belongs
        ("u(1-n)", "0 < |z| < 1"),
        ("u(n) - u(n-4)", "|z| > 0"),  # grows by cancellation
        ("a^n u(n) - b^n u(-n-1)", "|a| < |z| < |b|"),
        ("r^n cos(ω0 n) u(n)", "|z| > |r|"),
    ],
)
def test_roc(x, roc):
    assert str(zc.ztransform(x).roc) == roc


def test_the_interface_of_the_readme():
    X = zc.rational("z^2/(z-0,5)^2", roc="|z|<0,5")
    assert (X.poles, X.zeros, X.roc.inner, X.roc.outer) == ({HALF: 2}, {0: 2}, 0, HALF)
    assert (X.roc.contains_zero, X.roc.contains_infinity, 0.4 in X.roc, 0.5 in X.roc) == (True, False, True, False)
    assert zc.inverse(X)[-3] == 16
    assert zc.rational("z^2/(z-0,5)^2", "causale") != X
    assert len({X, copy.deepcopy(X), zc.ztransform("-(n+1) 2^-n u(-n-1)")}) == 1
    assert X("1/4") == 1
    with pytest.raises(zc.ZCourseError, match="fuori dalla ROC"):
        X(1)


@pytest.mark.parametrize(
    ("X", "x"),
    [
        ("(1+z^-1)/(1-z^-1+0,5z^-2)", "(√2/2)^n (cos((π/4) n) + 3 sin((π/4) n)) u(n)"),
        ("z/(z^2-1,8cos(π/5)z+0,81)", "(10/(9·sin(π/5)))(0,9)^n sin((π/5) n) u(n)"),
        ("(1-r cos(w0) z^-1)/(1-2r cos(w0) z^-1+r^2 z^-2)", "r^n cos(w0 n) u(n)"),
        ("z^2/((z-a)(z-b))", "((a/(a - b)) a^n - (b/(a - b)) b^n) u(n)  # se a ≠ b"),
        ("(1-z^-200)/(1-z^-1)", "(u(n) - u(n-200))"),
    ],
)
def test_real_sequences_print_in_real_form(X, x):
    assert str(zc.inverse(X, "causale")) == x


@pytest.mark.parametrize(
    ("X", "exact"),
    [
        ("1/(z^5-1)", True),
        ("1/(z^4+z^3+z^2+z+1)", True),
        ("1/(z^4+1)^2", True),
        ("z/(z^4-z^2-1)", True),
        ("1/(z^4+z^3-4z^2+z+1)", True),
        ("z/(z^3-(√2+1/2)z^2+(1+√2/2)z-1/2)", True),  # splits only over √2
        ("z/(z^2+j z+1+j)", True),
        ("z/(z^2-2cos(0,3)z e^-1+e^-2)^2", True),
        ("(z^2-2cos(1)z+1)/(z^2-2(2cos(1/2)^2-1)z+1)", True),  # cancels only through an identity
        ("1/(z^3-z-1)^2", False),
        ("1/(z^5-z+j)", False),
        ("1/((z^3+√2 z+1)^2 (z-1))", False),
    ],
)
def test_awkward_poles(X, exact):
    x = zc.inverse(X, "causale")
    assert x.is_approximate != exact
    assert close([x.expr.subs(zc.n, n) for n in range(9)], contour(typed(X), 3, range(9)))


def test_approximate_poles_keep_their_multiplicity_and_exact_samples():
    X = zc.rational("z^6/(z^3-z-1)^2", "causale")
    assert list(X.poles.values()) == [2, 2, 2]
    assert all(abs((pole**3 - pole - 1).expand()) < 1e-45 for pole in X.poles)
    assert zc.inverse(X)[0:7] == [1, 0, 2, 2, 3, 6, 7]
    assert "approssimati" in str(X)


def test_a_long_delay_loses_no_digits():
    plain, delayed = zc.inverse("1/(z^3-z-1)", 1), zc.inverse("z^-400/(z^3-z-1)", 1)
    assert close(delayed[395:405], plain[-5:5], 1e-14)


def test_partial_fractions_in_both_conventions():
    X = "1/((1+z^-1)(1-z^-1)^2)"
    quarter = HALF / 2
    assert zc.partial_fractions(X).coefficients == {(-1, 1): quarter, (1, 1): 3 * quarter, (1, 2): HALF}
    assert zc.partial_fractions(X, "z^-1").coefficients == {(-1, 1): quarter, (1, 1): quarter, (1, 2): HALF}
    assert zc.partial_fractions("(z^3+1)/(z(z-1))").direct == {1: 1, 0: -1, -1: -1}
    assert zc.long_division("1/(1-1,5z^-1+0,5z^-2)", "|z|<0,5", 3) == {-2: 2, -3: 6, -4: 14}


def test_limits_and_convolutions():
    assert (zc.initial_value("(3z+1)/(2z-1)"), zc.final_value("z^2/((z-1)(z-0,5))"), zc.energy("u(n)")) == (
        3 * HALF,
        2,
        sp.oo,
    )
    assert zc.convolve("cos(πn/2)", "0,5^n u(n)") == zc.sequence("4/5 cos(πn/2) + 2/5 sin(πn/2)")


def test_equations():
    assert zc.solve("F_n = F_{n-1} + F_{n-2}", initial=[0, 1])[10] == 55
    assert zc.solve("u_{n+1} = 2u_n", initial="u(0) = 1") == zc.sequence("2^n u(n)")
    assert zc.solve("y(k+1) = 0,5y(k) + u(k)", x="δ(k)") == zc.sequence("0,5^(n-1) u(n-1)")
    at_rest = zc.solve("y(n+1) - y(n) = 2^n")
    assert at_rest[0:3] == [0, 1, 3]
    assert "a riposo" in str(at_rest)
    assert "a riposo" in at_rest._repr_latex_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: zc.rational("z/(z-1)").roc, r"Manca la ROC.*\|z\| < 1; \|z\| > 1"),
        (lambda: zc.rational("z/(z-1)", "|z|>0,5"), r"polo z = 1.*\|z\| < 1; \|z\| > 1"),
        (lambda: zc.rational("z/(z-1)", "stabile"), "circonferenza unitaria"),
        (lambda: zc.final_value("z/(z+1)"), "oscilla"),
        (lambda: zc.final_value("z/(z-1)^2"), "multiplo"),
        (lambda: zc.final_value("z/(z-2)"), "diverge"),
        (lambda: zc.initial_value("z/(z-2)", "|z|<2"), "causali"),
        (lambda: zc.convolve("u(n)", "u(-n)"), "non esiste"),
        (lambda: zc.circular_convolve("u(n)", [1], 3), "durata finita"),
        (lambda: zc.long_division("z/((z-1)(z-3))", 2), "corona"),
        (lambda: zc.solve("y(n) = y(n-1) + y(n-2)", initial={-1: 0}), r"manca y\(-2\)"),
        (lambda: zc.solve("y(n) = y(n-1) + y(n-2)", initial=[0, 1, 5]), r"contraddicono.*y\(2\) = 1"),
        (lambda: zc.solve("y(n) = y(n-1) + x(n)"), "ingresso"),
        (lambda: zc.solve("y(n) = n y(n-1)"), "costanti"),
        (lambda: zc.solve("y(n) = y(n-1)^2"), "lineare"),
        (lambda: zc.rational("z^2/(z-1)", "causale").to_ba(), "infinito"),
        (lambda: zc.ztransform("a^n u(n)").is_stable, "parametri"),
        (lambda: zc.sequence("u(n)")[0.5], "intero"),
    ],
)
def test_refusals_name_their_cause(call, message):
    with pytest.raises(zc.ZCourseError, match=message):
        call()


def test_moduli_with_parameters_rise_in_alphabetical_order():
    for first, second in ("ab", "ac", "bc", "gh"):
        rings = zc.possible_rocs(f"1/((z - {second})(z - {first}·{second})(z - {first}))")
        assert str(rings[1]).startswith(f"|{first}| < |z|")
        assert str(rings[2]).endswith(f"|z| < |{second}|")
