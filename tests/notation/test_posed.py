"""A result prints as its problem was posed, and its value stays exact."""

import pytest

import zcourse as zc
from zcourse.notation.reading.posed import posed_ratio


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (lambda: zc.ztransform("(1/2)^n u(n) - 2^n u(-n-1)"), "2z (z - 5/4)/((z - 1/2)(z - 2)), 1/2 < |z| < 2"),
        (lambda: zc.ztransform("0,5^n u(n)"), "z/(z - 0,5), |z| > 0,5"),
        (lambda: zc.rational("(z - 1)(z + 1)/(z^2 + 4)", "causale"), "(z - 1)(z + 1)/(z^2 + 4), |z| > 2"),
        (lambda: zc.rational("1/(1 - 2z^-1)", "causale"), "1/(1 - 2z^-1), |z| > 2"),
        (lambda: zc.inverse("z/(z - 1/2)", "causale"), "(1/2)^n u(n)"),
        (lambda: zc.solve("y(k+1) = 2 y(k)", initial=[3]), "3·2^k u(k)"),
        (lambda: zc.convolve("{[1]; 2; 2}", "{[1]; 3}"), "{[1]; 5; 8; 6}"),
    ],
)
def test_the_form_of_the_problem_is_kept_and_reads_back(value, text):
    found = value()
    assert str(found) == text
    assert (zc.rational if isinstance(found, zc.Transform) else zc.sequence)(text) == found


def test_decimal_data_show_rounded_and_marked_but_stay_exact():
    x = zc.inverse("z/(z^2 - 1,2732z + 0,81)", "causale")
    shown = zc.show({"x(n)": x})._repr_latex_()
    assert r"\approx" in shown and "sqrt" not in shown
    assert zc.sequence(str(x)) == x
    assert r"\approx" not in zc.show({"x(n)": zc.inverse("z/(z - 0,5)", "causale")})._repr_latex_()


def test_polar_data_give_polar_results():
    X = zc.rational("z/(z - (1/2) e^(j pi/3))", "causale")
    assert "e^" in str(zc.inverse(X)) and "√" not in str(zc.inverse(X))
    assert zc.sequence(str(zc.inverse(X))) == zc.inverse(X)


@pytest.mark.parametrize("gain", ["K", "2K", "K/2", "-K", "K^2"])
def test_a_lone_gain_is_posed_as_the_constant_that_it_is(gain):
    posed = posed_ratio(gain)
    assert posed.whole.ratio == posed.ratio
    assert posed.ratio.num.degree == 0
