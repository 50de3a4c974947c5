"""Nothing is misread in silence: each spelling is read as it is meant, or refused."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import zcourse as zc
from zcourse.errors import AmbiguityError
from zcourse.notation.reading.doubts import asking


@pytest.mark.parametrize(
    ("text", "samples"),  # from n = -2 to n = 3
    [
        *(
            (step, [0, 0, 1, 1, 1, 1])
            for step in ("δ₋₁(k)", "δ_{-1}(t)", "δ-1(n)", "ε(n)", "sca(t)", "θ(n)", "u_{-1}(n)")
        ),
        *(
            (impulse, [0, 0, 1, 0, 0, 0])
            for impulse in ("δ_0(k)", "δ0(n)", "imp(t)", "d(n)", "δ_n", "KroneckerDelta(n, 0)")
        ),
        ("δ₋₂(k)", [0, 0, 0, 1, 2, 3]),
        ("2^t", [0.25, 0.5, 1, 2, 4, 8]),
        (2 ** sp.Symbol("t"), [0.25, 0.5, 1, 2, 4, 8]),
        ("n2^n u(n)", [0, 0, 0, 2, 8, 24]),
        ("u(n) ∗ u(n)", [0, 0, 1, 2, 3, 4]),
        ("2∗u(n)", [0, 0, 2, 2, 2, 2]),
        ("2^n*u(n)*u(1-n)", [0, 0, 1, 2, 0, 0]),
        ("rect3(−n + 2)", [0, 0, 1, 1, 1, 0]),
        ("2^n per n>=1", [0, 0, 0, 2, 4, 8]),
        ("n, n≥0", [0, 0, 0, 1, 2, 3]),
        ("1 se n<0, n se n>=0", [1, 1, 0, 1, 2, 3]),
        ("per n>0: 2; altrimenti 1", [1, 1, 1, 2, 2, 2]),
        ("{ (-1)^n se 1<=n<=3 e 0 altrimenti }", [0, 0, 0, -1, 1, -1]),
        ("2^n per n<=0, 0,5^n per n>=0", [0.25, 0.5, 1, 0.5, 0.25, 0.125]),  # they agree where they overlap
        (r"\begin{cases} 3 & |n| \le 1 \\ 0 & \text{altrove} \end{cases}", [0, 3, 3, 3, 0, 0]),
        ("x(-1)=1, x(0)=-2", [0, 1, -2, 0, 0, 0]),
        ("1 per n pari e n >= 0", [0, 0, 1, 0, 1, 0]),
        ("0.5.^n .* (n>=0) + 1", [1, 1, 2, 1.5, 1.25, 1.125]),
        ("np.power(2, n) * np.heaviside(n, 1)", [0, 0, 1, 2, 4, 8]),
        ("[1 -2 -1]", [0, 0, 1, -2, -1, 0]),
        ("{1, 2, 3}, -1<=n<=1", [0, 1, 2, 3, 0, 0]),
        ("{1; 2} a partire da n=2", [0, 0, 0, 0, 1, 2]),
        ("n mod 3", [1, 2, 0, 1, 2, 0]),
        ("|sin(πn/2)|", [0, 1, 0, 1, 0, 1]),
        ("4^⌊n/2⌋ u(n)", [0, 0, 1, 1, 4, 4]),
        ("Σ_{k=1}^{2} k δ(n-k)", [0, 0, 0, 1, 2, 0]),
        ("Σ_{k=0}^{∞} 3^k δ(n-2k)", [0, 0, 1, 0, 3, 0]),
        ("1.000.000 δ(n) + rad(4) δ(n-1) + cos(pigreco) δ(n-2)", [0, 0, 1e6, 2, -1, 0]),
    ],
)
def test_read_as_meant(text, samples):
    assert zc.sequence(text).values(range(-2, 4)).tolist() == samples


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (zc.sequence, "u(n-n0)", "dai un valore ai ritardi"),
        (zc.sequence, "u_0(n)", "u_0"),  # a step for some, an impulse for others
        (zc.sequence, "r(n-1)", "sequenza «r»"),
        (zc.sequence, "a(n)", "sequenza «a»"),
        (zc.sequence, "2^m", "funzione di m"),
        (zc.sequence, "log2(8)", "log2"),
        (zc.sequence, "30.000", "30000 oppure 30,000"),
        (zc.sequence, "1½", "due modi"),
        (zc.sequence, "e^j πn", "due modi"),
        (zc.sequence, "cos ω(n-1)", "due modi"),
        (zc.sequence, "2^n u(n) * 3^n u(n)", "convoluzione"),
        (zc.sequence, "1 per n<=0, 2 per n>=0", "valori diversi"),
        (zc.sequence, "{1, 2, 3} per n = 0..4", "sono 5"),
        (zc.sequence, sp.KroneckerDelta(*sp.symbols("n k")), "due indici"),
        (zc.inverse, "1/(s+1)", "funzione di s"),
        (zc.inverse, "1/(1 - e^(-jω)/2)", "funzione di ω"),
        (zc.inverse, "X(z)/z", "funzione «X»"),
        (zc.inverse, "z2/(z-1)", r"z\^2 oppure z_2"),
    ],
)
def test_refused_to_a_person(reader, text, message):
    with asking(), pytest.raises(zc.ZCourseError, match=message):
        reader(text)


def test_the_readings_of_a_refusal_can_be_read():
    with asking(), pytest.raises(AmbiguityError) as refusal:
        zc.sequence("2^n u(n) * 3^n u(n)")
    assert [zc.sequence(text)[1] for text in refusal.value.readings] == [6, 5]


def test_numbered_letters_and_gains_are_parameters():
    z0, K = sp.symbols("z0 K")
    assert zc.inverse("z/(z-z0)", "causale")[2] == z0**2
    assert zc.sequence("K 0,5^k u(k)")[1] == zc.solve("y(k) = K y(k-1)", initial=["1/2"])[1] == K / 2
    assert zc.sequence("2^K u(K)")[3] == 8


@pytest.mark.parametrize(
    "roc",
    [
        "modulo di z > 1 e minore di 3",
        "1 < z < 3",
        "corona circolare tra 1 e 3",
        "|z| ∈ (1, 3)",
        "{z ∈ C : 1 < |z| < 3}",
        "|z^-1| < 1 e |z/3| < 1",
        "R2: 1 < |z|^2 < 9",
    ],
)
def test_regions_in_words(roc):
    assert str(zc.rational("z/((z-1)(z-3))", roc).roc) == "1 < |z| < 3"


@given(st.integers(2, 6), st.integers(-3, 3), st.integers(1, 3))
def test_remainders_and_floors_agree_with_numpy(period, shift, slope):
    n, line = np.arange(-8, 9), f"{slope}n + ({shift})"
    assert np.allclose(zc.sequence(f"mod({line}; {period})").values(n), (slope * n + shift) % period)
    assert np.allclose(zc.sequence(f"2^⌊({line})/{period}⌋").values(n), 2.0 ** ((slope * n + shift) // period))


@pytest.mark.parametrize("number", [1e-5, 2e20, -3e-7])
def test_a_number_as_numpy_prints_it_in_an_array(number):
    assert float(zc.sequence(f"{np.format_float_scientific(number)} δ(n)")[0]) == number
