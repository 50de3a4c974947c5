"""Every row of the formulary. The pairs are evaluated as printed; each other row names the test that confirms it."""

import json
import math
import re

import numpy as np
import pytest
import sympy as sp
from scipy import signal
from sympy.parsing.sympy_parser import convert_xor, implicit_multiplication, parse_expr, standard_transformations

from zcourse.files import content

CELLS = json.loads((content() / "notebooks/18_formulario.ipynb").read_text(encoding="utf-8"))["cells"]
TABLES = [
    [line.strip("| ").split(" | ") for line in text.splitlines() if line.startswith("| ")]
    for text in (re.sub(r"\[([^][]*)\]\(\w+\.ipynb[^()]*\)", r"\1", "".join(cell["source"])) for cell in CELLS)
]
PAIRS = [row for table in TABLES if table and table[0][0] == "$x(n)$" for row in table[1:]]
OTHERS = [row[0] for table in TABLES if table and table[0][0] != "$x(n)$" for row in table[1:]]
CONFIRMED = []

n = np.arange(-150, 151)
u, left = 1.0 * (n >= 0), 1.0 * (n < 0)
OMEGA = np.linspace(-np.pi, np.pi, 512, endpoint=False)
CIRCLE = np.exp(1j * OMEGA)
Z = 1.1 * np.exp(0.4j)
x, y = (0.4 + 0.3j) ** n * u + 3.0**n * left, 0.6 ** abs(n)
"""x converges for 1/2 < |z| < 3, and y for 3/5 < |z| < 5/3."""


def confirms(*rows):
    CONFIRMED.extend(rows)
    return lambda test: test


def summed(samples, at=Z):
    return (samples * np.asarray(at, dtype=complex)[..., None] ** -n).sum(-1)


def converges(samples, radius):
    terms = abs(samples) * radius ** -n.astype(float)
    return max(terms[:10].max(), terms[-10:].max()) < 1e-3


def impulse(b, a):
    return signal.lfilter(b, a, 1.0 * (n == 0))


def python(latex):
    """The formulary's LaTeX as an expression that SymPy can parse."""
    text = re.sub(r"\\(sin|cos)\\omega_0", r" \1(w)", latex).replace(r"\omega_0", "w").replace(r"\,", " ")
    text = re.sub(r"\\lvert (\w)\\rvert", r" Abs(\1)", text).replace(r"\delta", "d")
    text = re.sub(r"\\binom\{(.*?)\}\{(.*?)\}", r"binomial(\1, \2)", text)
    text = re.sub(r"\^\{(.*?)\}", r"^(\1)", text)
    text = re.sub(r"\\dfrac\{(.*?)\}\{(.*?)\}", r"((\1)/(\2))", text)
    return text.replace("\\", " ").replace("[", "(").replace("]", ")")


def evaluated(latex, values, variable):
    names = {"u": sp.Function("u"), "d": sp.Function("d"), **values}
    rules = (*standard_transformations, implicit_multiplication, convert_xor)
    functions = {
        "u": lambda m: m >= 0,
        "d": lambda m: m == 0,
        "binomial": lambda m, k: math.prod(m - i for i in range(k)) / math.factorial(k),
    }
    return sp.lambdify(sp.Symbol(variable), parse_expr(python(latex), names, rules), [functions, "math"])


@pytest.mark.parametrize("values", [(-0.6, 0.7, 0.9, 2, 3), (0.5, 1.2, 2.0, 3, 2)])
@pytest.mark.parametrize("row", PAIRS, ids=lambda row: row[0])
def test_pairs_as_printed(row, values):
    values = dict(zip("arwkL", map(sp.sympify, values), strict=True))
    sequence = evaluated(row[0].split("$")[1], values, "n")
    samples = np.array([sequence(int(m)) for m in n], dtype=float)
    below, above = ("", "") if row[2] == "ogni $z$" else row[2].strip("$").split(r"\lvert z\rvert")
    low, high = (above[1:], "") if above.startswith(">") else (below[:-1], above[1:])
    inner, outer = (evaluated(edge, values, "z")(0) if edge else None for edge in (low, high))
    radius = math.sqrt(inner * outer) if inner and outer else 1.5 * inner if inner else outer / 1.5 if outer else 0.8
    at = radius * np.exp(0.4j)
    for form in row[1].strip("$").split("="):
        assert summed(samples, at) == pytest.approx(evaluated(form, values, "z")(at))
    assert not (inner and converges(samples, 0.99 * inner))
    assert not (outer and converges(samples, 1.01 * outer))


@confirms("Linearità", "Ritardo", "Anticipo", "Cambio di scala", "Ribaltamento", "Coniugazione", "Derivata in $z$")
@confirms("Convoluzione", "Accumulo")
def test_properties():
    X, Y, a, step = summed(x), summed(y), -0.8, 1e-6
    rows = [
        (2 * x - 3 * y, 2 * X - 3 * Y, 0.6, 5 / 3),
        (np.r_[0, 0, x[:-2]], X / Z**2, 0.5, 3),
        (np.r_[x[2:], 0, 0], X * Z**2, 0.5, 3),
        (a**n * x, summed(x, Z / a), 0.4, 2.4),
        (x[::-1], summed(x, 1 / Z), 1 / 3, 2),
        (x.conj(), summed(x, Z.conjugate()).conjugate(), 0.5, 3),
        (n * x, -Z * (summed(x, Z + step) - summed(x, Z - step)) / (2 * step), 0.5, 3),
        (np.convolve(x, y, "same"), X * Y, 0.6, 5 / 3),
        (np.cumsum(x), X / (1 - 1 / Z), 1, 3),
    ]
    for samples, transform, inner, outer in rows:
        assert summed(samples) == pytest.approx(transform, rel=1e-5)
        radii = (0.95 * inner, 1.15 * inner, outer / 1.15, outer / 0.95)
        assert [converges(samples, radius) for radius in radii] == [False, True, True, False]


@confirms("Valore iniziale", "Valore finale", "Prodotto", "Parseval")
def test_theorems():
    z = sp.Symbol("z")
    X, samples = 3 * z**2 / ((z - 1) * (z - sp.S.Half)), impulse([3], [1, -1.5, 0.5])
    assert float(sp.limit(X, z, sp.oo)) == samples[n == 0][0]
    assert float(sp.limit((z - 1) * X, z, 1)) == pytest.approx(samples[-1])
    assert np.mean(summed(x, CIRCLE) * summed(y, Z / CIRCLE)) == pytest.approx(summed(x * y))
    assert np.mean(abs(summed(x, CIRCLE)) ** 2) == pytest.approx(sum(abs(x) ** 2))
    assert np.mean(summed(x, CIRCLE) * CIRCLE**-2) == pytest.approx(x[n == -2][0])


@confirms("Di durata finita", "Destra", "Causale (nulla per $n<0$)", "Sinistra", "Anticausale (nulla per $n>0$)")
@confirms("Bilatera", "Stabile BIBO", "Causale e stabile")
@pytest.mark.parametrize(
    ("samples", "radii", "at_zero", "at_infinity"),
    [
        (1.0 * (abs(n) < 3), [0.25, 1, 4], False, False),
        (0.5**n * (n >= -1), [1, 4], False, False),
        (0.5**n * u, [1, 4], False, True),
        (2.0**n * u, [4], False, True),
        (2.0**n * (n <= 1), [0.25, 1], False, False),
        (2.0**n * (n <= 0), [0.25, 1], True, False),
        (y, [1], False, False),
        (1.0**n, [], False, False),
    ],
)
def test_shapes_of_the_region(samples, radii, at_zero, at_infinity):
    def bounded(radius):
        return max(abs(samples[abs(n) < 5]) * radius ** -n[abs(n) < 5]) < 10

    assert [radius for radius in (0.25, 1, 4) if converges(samples, radius)] == radii
    assert (bounded(1e-6), bounded(1e6)) == (at_zero, at_infinity)
    assert (sum(abs(samples)) < 20) == (1 in radii)


@confirms(r"Polo semplice $p\ne0$", r"Polo $p\ne0$ di ordine $m$", "Coppia coniugata, destra")
def test_coefficients():
    z = sp.Symbol("z")
    X = (z**3 + 2 * z) / ((z - 2) * (z + 1) ** 3)
    simple = sp.cancel((z - 2) * X / z).subs(z, 2) * z / (z - 2)
    cleared = sp.cancel((z + 1) ** 3 * X / z)
    triple = sum(cleared.diff(z, k).subs(z, -1) / sp.factorial(k) * z / (z + 1) ** (3 - k) for k in range(3))
    assert sp.cancel(simple + triple - X) == 0
    A, p = 0.5 - 1.5j, 0.5 + 0.5j
    cosine = 2 * abs(A) * abs(p) ** n * np.cos(n * np.angle(p) + np.angle(A)) * u
    assert summed(cosine) == pytest.approx(A * Z / (Z - p) + A.conjugate() * Z / (Z - p.conjugate()))


@confirms("$y(n-1)$", "$y(n-2)$", "$y(n+1)$", "$y(n+2)$")
def test_unilateral_shifts():
    Y, at = summed(x * u), dict(zip(n, x, strict=True))
    rules = {
        -1: Y / Z + at[-1],
        -2: Y / Z**2 + at[-1] / Z + at[-2],
        1: Z * Y - Z * at[0],
        2: Z**2 * Y - Z**2 * at[0] - Z * at[1],
    }
    for shift, transform in rules.items():
        assert summed(np.roll(x, -shift) * u) == pytest.approx(transform)


@confirms("Funzione di trasferimento", "Regime sinusoidale ($H$ stabile, $h$ reale)")
@confirms("Modulo da zeri, poli e guadagno", "Ritardo di gruppo")
def test_frequency_response():
    b, a, w = [-2, 1, 3], [1, -0.5, 0.3], 0.7
    h, point = impulse(b, a), np.exp(1j * w)
    H = summed(h, point)
    assert summed(h) == pytest.approx(np.polyval(b, Z) / np.polyval(a, Z))
    assert signal.lfilter(b, a, np.cos(w * n))[-9:] == pytest.approx(abs(H) * np.cos(w * n + np.angle(H))[-9:])
    assert abs(H) == pytest.approx(2 * np.prod(abs(point - np.roots(b))) / np.prod(abs(point - np.roots(a))))
    slope = np.angle(summed(h, point * np.exp(1e-7j)) / H) / 1e-7
    assert signal.group_delay((b, a), [w])[1][0] == pytest.approx(-slope, rel=1e-5)


@confirms("Correlazione, con $y$ reale", "Espansione", "Ripetizione", "Somma dei campioni")
def test_correlation_expansion_and_repetition():
    v = 0.5**n * u
    assert summed(np.correlate(x, v, "same")) == pytest.approx(summed(x) * summed(v, 1 / Z))
    expanded = np.where(n % 2 == 0, x[n // 2 + 150], 0)
    assert summed(expanded) == pytest.approx(summed(x, Z**2))
    assert [converges(expanded, radius) for radius in (0.69, 0.85, 1.5, 1.76)] == [False, True, True, False]
    assert summed(np.array([3, 1, -2])[n % 3] * u, 2) == pytest.approx((3 + 1 / 2 - 2 / 4) / (1 - 2**-3))
    assert x.sum() == pytest.approx(1 / (0.6 - 0.3j) + 1 / 2)


@confirms("Collegamenti", "Forma diretta II")
def test_structures():
    G, F, w, loop, source = impulse([1, 2], [1, -0.2]), impulse([0, 0.1], [1]), 0 * u, 0 * u, 1.0 * (n == 0)
    for at in range(150, 301):
        w[at] = source[at] + 0.2 * w[at - 1]
        error = source[at - 1 : at + 1] - 0.1 * loop[at - 2 : at]
        loop[at] = 0.2 * loop[at - 1] + error[1] + 2 * error[0]
    assert w + 2 * np.roll(w, 1) == pytest.approx(G)
    assert summed(loop) == pytest.approx(summed(G) / (1 + summed(G) * summed(F)))
    assert summed(np.convolve(G, F, "same")) == pytest.approx(summed(G) * summed(F))


@confirms("Modulo al quadrato, con $c_k$ reali", "Taglio a −3 dB", "Ritardo di una cella passa-tutto")
def test_magnitudes_and_the_delay_of_a_cell():
    (c0, c1, c2), a = (c := [2, -1, 3]), -0.4
    squared = c0**2 + c1**2 + c2**2 + 2 * c1 * (c0 + c2) * np.cos(OMEGA) + 2 * c0 * c2 * np.cos(2 * OMEGA)
    assert abs(signal.freqz(c, 1, OMEGA)[1]) ** 2 == pytest.approx(squared)
    assert abs(signal.freqz(*signal.butter(2, 0.3), [0, 0.3 * np.pi])[1]) ** 2 == pytest.approx([1, 1 / 2])
    delay = signal.group_delay(([-a, 1], [1, -a]), OMEGA)[1]
    assert delay == pytest.approx((1 - a**2) / (1 - 2 * a * np.cos(OMEGA) + a**2))


@confirms("Stabilità del secondo ordine (causale)", "Campionamento con periodo $T$")
def test_stability_conditions():
    for a1, a2 in np.random.default_rng(0).uniform(-2, 2, (300, 2)):
        assert (max(abs(np.roots([1, a1, a2]))) < 1) == (a2 < 1 and 1 + a1 + a2 > 0 and 1 - a1 + a2 > 0)
    s, T = -2 + 5j, 0.1
    assert summed(np.exp(s * T * n) * u) == pytest.approx(Z / (Z - np.exp(s * T)))


@confirms("Limitata reale (BR)", "Passa-tutto", "Fase minima")
def test_classes_of_filters():
    bounded, p = impulse([0.5], [1, -0.5]), 0.3 + 0.6j
    assert max(abs(summed(bounded, CIRCLE))) == pytest.approx(1)
    assert sum(np.convolve(bounded, y) ** 2) <= sum(y**2)
    section = ([-p.conjugate(), 1], [1, -p])
    assert abs(summed(impulse(*section), CIRCLE)) == pytest.approx(1)
    assert min(signal.group_delay(section, OMEGA)[1]) > 0
    least, other = np.convolve([2, 1], [3, -1]), np.convolve([1, 2], [3, -1])
    assert abs(np.polyval(least, CIRCLE)) == pytest.approx(abs(np.polyval(other, CIRCLE)))
    assert converges(impulse([1], least), 1)
    assert not converges(impulse([1], other), 1)
    assert all(signal.group_delay((least, 1), OMEGA)[1] < signal.group_delay((other, 1), OMEGA)[1])
    assert all(np.cumsum(least**2) >= np.cumsum(other**2))


@confirms("1", "2", "3", "4")
@pytest.mark.parametrize("row", next(table for table in TABLES if table and table[0][0] == "Tipo")[1:])
def test_linear_phase_types_as_printed(row):
    order = {"pari": 6, "dispari": 7}[row[2]]
    taps = np.random.default_rng(1).normal(size=order + 1)
    h = taps + (-1 if "=-h" in row[1] else 1) * taps[::-1]
    forced = {at for at in (1, -1) if abs(np.polyval(h, at)) < 1e-9}
    assert forced == set(map(int, re.findall(r"z=(-?1)", row[3])))
    assert signal.group_delay((h, 1), [0.3, 1.1])[1] == pytest.approx(order / 2)
    assert np.polyval(h, 1 / np.roots(h).conj()) == pytest.approx(0, abs=1e-5)


@confirms("Omettere la ROC", "Scrivere $u(-n)$ per $u(-n-1)$", "Sbagliare il segno del polo", "Dimenticare un ritardo")
@confirms("Perdere l'impulso", "Perdere un fattore nel polo doppio", "Invertire la fase del residuo")
def test_frequent_slips():
    a = -0.7
    assert summed(2.0**n * u, 3) == pytest.approx(3 / (3 - 2))
    assert summed(-(2.0**n) * left) == pytest.approx(Z / (Z - 2))
    assert summed(-(2.0**n) * (n <= 0)) != pytest.approx(Z / (Z - 2))
    assert impulse([1], [1, 0.5]) == pytest.approx((-0.5) ** n * u)
    assert summed(a ** (n - 1) * (n >= 1)) == pytest.approx(1 / (Z - a))
    assert impulse([1, 1], [1, -0.5]) == pytest.approx(-2 * (n == 0) + 3 * 0.5**n * u)
    assert summed(n * a ** (n - 1) * u) == pytest.approx(Z / (Z - a) ** 2)
    (A, _), (p, _), _ = signal.residuez([1, 1], [1, -1, 0.5])
    right, wrong = (2 * abs(A * p) * np.cos(np.angle(p) + sign * np.angle(A)) for sign in (1, -1))
    assert impulse([1, 1], [1, -1, 0.5])[n == 1][0] == pytest.approx(right) != wrong


@confirms("Fermarsi all'intersezione delle ROC", "Confondere destra e causale", "Chiedere sempre poli interni")
@confirms("Accettare poli di modulo $1$", r"Porre sempre $z=e^{j\omega}$", "Fidarsi del valore finale")
@confirms("Ignorare le condizioni iniziali")
def test_forgotten_hypotheses():
    assert converges(u - (n >= 4), 0.5)
    assert not converges(u, 0.5)
    assert summed(0.5 ** (n + 1) * (n >= -1)) == pytest.approx(Z**2 / (Z - 0.5))
    assert converges(-(2.0**n) * left, 1)
    assert signal.lfilter([1], [1, -1], u) == pytest.approx((n + 1) * u)
    assert not converges(2.0**n * u, 1)
    z = sp.Symbol("z")
    assert sp.limit((z - 1) * z / (z + 1), z, 1) == 0
    state = signal.lfiltic([1], [1, -0.5], [2])
    assert signal.lfilter([1], [1, -0.5], np.zeros(5), zi=state)[0] == pytest.approx(0.5 ** np.arange(5))


def test_no_row_is_left_out():
    assert PAIRS
    assert sorted(OTHERS) == sorted(CONFIRMED)
