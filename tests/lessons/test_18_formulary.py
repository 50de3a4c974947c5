"""Every row of the formulary. The pairs are evaluated as printed; each other row names the test that confirms it."""

import math
import re

import numpy as np
import pytest
import sympy as sp
from scipy import signal

from tests.lessons.latex import sequence
from tests.lessons.printed import Lesson, cells
from tests.lessons.transforms import check_row

LESSON = Lesson(18)


TABLES = [
    [line.strip("| ").split(" | ") for line in table.splitlines() if line.startswith("| ")]
    for table in re.findall(r"(?m)(?:^\|.*\n?)+", LESSON.text)
]


PAIRS = [row for table in TABLES if table[0][0] == "$x(n)$" for row in table[1:]]
OTHERS = [row[0] for table in TABLES if table[0][0] != "$x(n)$" for row in table[1:]]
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


def printed(label, **letters):
    """A row of the formulary, in which x, y, X and Y are the two sequences above and their transforms."""
    usual = {"x": sequence(x, -150), "y": sequence(y, -150), "X": lambda z: summed(x, z), "Y": lambda z: summed(y, z)}
    return LESSON.row(label).where(**usual | {"z": Z, "r_1": 0.5, "r_2": 3} | letters)


def formula(row, column):
    return cells(row.text)[column]


@pytest.mark.parametrize("values", [(-0.6, 0.7, 0.9, 2, 3), (0.5, 1.2, 2.0, 3, 2)])
@pytest.mark.parametrize("row", PAIRS, ids=lambda row: row[0])
def test_pairs_as_printed(row, values):
    lesson = LESSON.where(**dict(zip(("a", "r", "omega_0", "k", "L"), values, strict=True)))
    samples = lesson.value(row[0].split("$")[1], n=n)
    below, above = ("", "") if row[2] == "ogni $z$" else row[2].strip("$").split(r"\lvert z\rvert")
    low, high = (above[1:], "") if above.startswith(">") else (below[:-1], above[1:])
    inner, outer = (lesson.value(edge) if edge else None for edge in (low, high))
    radius = math.sqrt(inner * outer) if inner and outer else 1.5 * inner if inner else outer / 1.5 if outer else 0.8
    at = radius * np.exp(0.4j)
    lesson.check_value(row[1].strip("$"), summed(samples, at), z=at)
    assert not (inner and converges(samples, 0.99 * inner))
    assert not (outer and converges(samples, 1.01 * outer))
    assert not inner or converges(samples, 1.2 * inner), row
    assert not outer or converges(samples, outer / 1.2), row


PROPERTIES = {
    "Linearità": (2 * x - 3 * y, 0.6, 5 / 3),
    "Ritardo": (np.r_[0, 0, x[:-2]], 0.5, 3),
    "Anticipo": (np.r_[x[2:], 0, 0], 0.5, 3),
    "Cambio di scala": ((-0.8) ** n * x, 0.4, 2.4),
    "Ribaltamento": (x[::-1], 1 / 3, 2),
    "Coniugazione": (x.conj(), 0.5, 3),
    "Derivata in $z$": (n * x, 0.5, 3),
    "Convoluzione": (np.convolve(x, y, "same"), 0.6, 5 / 3),
    "Accumulo": (np.cumsum(x), 1, 3),
    "Correlazione, con $y$ reale": (np.correlate(x, y, "same"), 0.6, 5 / 3),
}


def derivative(z):
    return (summed(x, z + 1e-5) - summed(x, z - 1e-5)) / 2e-5


@confirms(*PROPERTIES)
@pytest.mark.parametrize("label", PROPERTIES)
def test_properties(label):
    samples, inner, outer = PROPERTIES[label]
    row = printed(label, alpha=2, beta=-3, k=2, a=-0.8, X_prime=derivative, z=1.2 * Z)
    for at in (-3, 2):
        row.check_value(formula(row, 1), samples[150 + at], n=at)
    row.check_value(formula(row, 2), summed(samples, 1.2 * Z))
    radii = np.array([0.95 * inner, 1.15 * inner, outer / 1.15, outer / 0.95])
    assert [converges(samples, radius) for radius in radii] == [False, True, True, False]
    if "<" in formula(row, 3):
        assert list(row.holds(formula(row, 3), z=radii)) == [False, True, True, False], row.name


@confirms("Valore iniziale", "Valore finale", "Prodotto", "Parseval")
def test_theorems():
    z = sp.Symbol("z")
    X, samples = 3 * z**2 / ((z - 1) * (z - sp.S.Half)), impulse([3], [1, -1.5, 0.5])
    printed("Valore iniziale").quote(r"x(0)=\lim_{z\to\infty}X(z)")
    assert float(sp.limit(X, z, sp.oo)) == samples[n == 0][0]
    printed("Valore finale").quote(r"\lim_{n\to\infty}x(n)=\lim_{z\to1^+}(z-1)X(z)")
    assert float(sp.limit((z - 1) * X, z, 1)) == pytest.approx(samples[-1])
    printed("Prodotto").quote(r"x(n)y(n)\leftrightarrow\frac{1}{2\pi j}\oint_C X(v)Y(z/v)\frac{dv}{v}")
    assert np.mean(summed(x, CIRCLE) * summed(y, Z / CIRCLE)) == pytest.approx(summed(x * y))
    printed("Parseval").quote(r"\sum_n|x(n)|^2=\frac{1}{2\pi}\int_{-\pi}^{\pi}|X(e^{j\omega})|^2d\omega")
    assert np.mean(abs(summed(x, CIRCLE)) ** 2) == pytest.approx(sum(abs(x) ** 2))
    LESSON.quote(r"x(n)=\frac{1}{2\pi j}\oint_C X(z)z^{n-1}dz")
    assert np.mean(summed(x, CIRCLE) * CIRCLE**-2) == pytest.approx(x[n == -2][0])


SHAPES = [
    ("Di durata finita", 1.0 * (abs(n) < 3), [0.25, 1, 4]),
    ("Destra", 0.5**n * (n >= -1), [1, 4]),
    ("Causale (nulla per $n<0$)", 2.0**n * u, [4]),
    ("Causale e stabile", 0.5**n * u, [1, 4]),
    ("Sinistra", 2.0**n * (n <= 1), [0.25, 1]),
    ("Anticausale (nulla per $n>0$)", 2.0**n * (n <= 0), [0.25, 1]),
    ("Bilatera", y, [1]),
    ("Bilatera", 1.0**n, []),
]


@confirms("Stabile BIBO", *{label for label, *_ in SHAPES})
@pytest.mark.parametrize(("label", "samples", "radii"), SHAPES)
def test_shapes_of_the_region(label, samples, radii):
    def bounded(radius):
        return max(abs(samples[abs(n) < 5]) * radius ** -n[abs(n) < 5]) < 10

    assert [radius for radius in (0.25, 1, 4) if converges(samples, radius)] == radii
    assert (sum(abs(samples)) < 20) == (1 in radii)
    row = printed(label, r_1=samples[-1] ** (1 / 150), r_2=(samples[0] or 1e-300) ** (-1 / 150))
    included = re.findall(r"(?:compreso| e) \$(0|\\infty)\$", row.text.partition("salvo")[0])
    assert (bounded(1e-6), bounded(1e6)) == ("0" in included, r"\infty" in included), row.name
    if "|z|" in formula(row, 1):
        assert [radius for radius in (0.25, 1, 4) if row.holds(formula(row, 1), z=radius)] == radii, row.name


@confirms(r"Polo semplice $p\ne0$", r"Polo $p\ne0$ di ordine $m$", "Coppia coniugata, destra")
def test_coefficients():
    z = sp.Symbol("z")
    X = (z**3 + 2 * z) / ((z - 2) * (z + 1) ** 3)
    simple, multiple = printed(r"Polo semplice $p\ne0$", p=2), printed(r"Polo $p\ne0$ di ordine $m$", p=-1, m=3)
    simple.quote(r"A=[(z-p)\frac{X(z)}{z}]_{z=p}")
    A = float(sp.cancel((z - 2) * X / z).subs(z, 2))
    multiple.quote(r"A_{m-l}=\frac{1}{l!}\frac{d^l}{dz^l}[(z-p)^m\frac{X(z)}{z}]_{z=p}")
    cleared = sp.cancel((z + 1) ** 3 * X / z)
    by_order = [float(cleared.diff(z, count).subs(z, -1)) / math.factorial(count) for count in (3, 2, 1, 0)]
    total = simple.value(formula(simple, 1), A=A) + multiple.value(formula(multiple, 1), A=by_order)
    assert total == pytest.approx(complex(X.subs(z, Z)))
    pair = printed("Coppia coniugata, destra", A=0.5 - 1.5j, p=0.5 + 0.5j)
    check_row(pair, formula(pair, 2), formula(pair, 1))


SHIFTS = {"$y(n-1)$": -1, "$y(n-2)$": -2, "$y(n+1)$": 1, "$y(n+2)$": 2}


@confirms(*SHIFTS)
@pytest.mark.parametrize(("label", "shift"), SHIFTS.items())
def test_unilateral_shifts(label, shift):
    row = printed(label, y=sequence(x, -150), Y=lambda z: summed(x * u, z))
    row.check_value(formula(row, 1), summed(np.roll(x, -shift) * u))


@confirms("Funzione di trasferimento", "Regime sinusoidale ($H$ stabile, $h$ reale)")
@confirms("Modulo da zeri, poli e guadagno", "Ritardo di gruppo")
def test_frequency_response():
    b, a, w = [-2, 1, 3], [1, -0.5, 0.3], 0.7
    h, point = impulse(b, a), np.exp(1j * w)
    H = summed(h, point)
    row = printed("Funzione di trasferimento", a=a, b=b, x=sequence([1]), y=sequence(h, -150))
    row.value(formula(row, 1), n=2)
    row.check("H(z)", summed(h))
    row = printed("Regime sinusoidale ($H$ stabile, $h$ reale)", omega_0=w, H=lambda z: summed(h, z))
    late = signal.lfilter(b, a, row.value(r"\cos\omega_0n", n=n))[-9:]
    steady = r"|H(e^{j\omega_0})|\cos(\omega_0n+\theta(\omega_0))"
    row.check_value(steady, late, n=n[-9:], theta=lambda w: np.angle(summed(h, np.exp(1j * w))))
    printed("Modulo da zeri, poli e guadagno").quote(
        r"|H(e^{j\omega})|=|G|\prod_k|e^{j\omega}-q_k|/\prod_k|e^{j\omega}-p_k|"
    )
    assert abs(H) == pytest.approx(2 * np.prod(abs(point - np.roots(b))) / np.prod(abs(point - np.roots(a))))
    printed("Ritardo di gruppo").quote(r"\tau_g(\omega)=-d\theta/d\omega")
    slope = np.angle(summed(h, point * np.exp(1e-7j)) / H) / 1e-7
    assert signal.group_delay((b, a), [w])[1][0] == pytest.approx(-slope, rel=1e-5)


@confirms("Espansione", "Ripetizione", "Somma dei campioni")
def test_expansion_repetition_and_the_sum_of_the_samples():
    row, expanded = printed("Espansione", L=2), np.where(n % 2 == 0, x[n // 2 + 150], 0)
    row.check_value(formula(row, 1), expanded[::2], n=n[::2])
    row.check_value(formula(row, 2), summed(expanded))
    radii = np.array([0.69, 0.85, 1.5, 1.76])
    assert [converges(expanded, radius) for radius in radii] == [False, True, True, False]
    assert list(row.holds(formula(row, 3), z=radii)) == [False, True, True, False], row.name
    row = printed("Ripetizione", L=3, x=sequence([3, 1, -2]), z=2)
    row.check_value(formula(row, 2), summed(np.array([3, 1, -2])[n % 3] * u, 2))
    printed("Somma dei campioni").check("X(1)", 1 / (0.6 - 0.3j) + 1 / 2)


@confirms("Collegamenti", "Forma diretta II")
def test_structures():
    G, F, loop, source = impulse([1, 2], [1, -0.2]), impulse([0, 0.1], [1]), 0 * u, 1.0 * (n == 0)
    for at in range(150, 301):
        error = source[at - 1 : at + 1] - 0.1 * loop[at - 2 : at]
        loop[at] = 0.2 * loop[at - 1] + error[1] + 2 * error[0]
    row = printed("Collegamenti", G=summed(G), F=summed(F))
    row.check_cells(["GF", "G+F", r"\frac{G}{1+GF}"], map(summed, [np.convolve(G, F, "same"), G + F, loop]))
    w, inside = impulse([1], [1, -0.2]), np.arange(-2, 9)
    row = LESSON.row("Forma diretta II").where(a=[1, -0.2], b=[1, 2], x=sequence([1]), w=sequence(w, -150), n=inside)
    row.check("w(n)", w[150 + inside])
    row.check("y(n)", G[150 + inside])


@confirms("Modulo al quadrato, con $c_k$ reali", "Taglio a −3 dB", "Ritardo di una cella passa-tutto")
def test_magnitudes_and_the_delay_of_a_cell():
    row = printed("Modulo al quadrato, con $c_k$ reali", c=[2, -1, 3], omega=OMEGA)
    squared = r"c_0^2+c_1^2+c_2^2+2c_1(c_0+c_2)\cos\omega+2c_0c_2\cos2\omega"
    row.check_value(squared, abs(row.value("c_0+c_1z^{-1}+c_2z^{-2}", z=CIRCLE)) ** 2)
    peak, cut = 3 * abs(signal.freqz(*signal.butter(2, 0.3), [0, 0.3 * np.pi])[1])
    printed("Taglio a −3 dB").check(r"|H(e^{j\omega_t})|^2", cut**2, H_max=peak)
    delay = signal.group_delay(([0.4, 1], [1, 0.4]), OMEGA)[1]
    printed("Ritardo di una cella passa-tutto").check(r"\tau_g(\omega)", delay, a=-0.4, omega=OMEGA)


@confirms("Stabilità del secondo ordine (causale)", "Campionamento con periodo $T$")
def test_stability_conditions():
    a_1, a_2 = np.random.default_rng(0).uniform(-2, 2, (2, 300))
    row = printed("Stabilità del secondo ordine (causale)", a_1=a_1, a_2=a_2)
    sides = [row.holds(side) for side in ("a_2<1", "1+a_1+a_2>0", "1-a_1+a_2>0")]
    assert list(np.all(sides, axis=0)) == [max(abs(np.roots([1, *point]))) < 1 for point in zip(a_1, a_2, strict=True)]
    s, T = -2 + 5j, 0.1
    pole = LESSON.row("Campionamento con periodo $T$").given("z", s=s, T=T)
    assert summed(np.exp(s * T * n) * u) == pytest.approx(Z / (Z - pole))


@confirms("Limitata reale (BR)", "Passa-tutto", "Fase minima")
def test_classes_of_filters():
    bounded, p = impulse([0.5], [1, -0.5]), 0.3 + 0.6j
    row = printed("Limitata reale (BR)", H=lambda z: summed(bounded, z))
    assert row.holds(formula(row, 1), omega=OMEGA + 0.001).all()
    assert not row.holds(formula(row, 1), omega=0, H=lambda z: 1.01 * summed(bounded, z))
    assert max(abs(summed(bounded, CIRCLE))) == pytest.approx(1)
    assert sum(np.convolve(bounded, y) ** 2) <= sum(y**2)
    row, section = printed("Passa-tutto", p=p, z=CIRCLE), ([-p.conjugate(), 1], [1, -p])
    row.check_value(formula(row, 1), summed(impulse(*section), CIRCLE))
    assert abs(summed(impulse(*section), CIRCLE)) == pytest.approx(1)
    assert min(signal.group_delay(section, OMEGA)[1]) > 0
    least, other = np.convolve([2, 1], [3, -1]), np.convolve([1, 2], [3, -1])
    assert abs(np.polyval(least, CIRCLE)) == pytest.approx(abs(np.polyval(other, CIRCLE)))
    assert converges(impulse([1], least), 1)
    assert not converges(impulse([1], other), 1)
    assert all(signal.group_delay((least, 1), OMEGA)[1] < signal.group_delay((other, 1), OMEGA)[1])
    assert all(np.cumsum(least**2) >= np.cumsum(other**2))


@confirms("1", "2", "3", "4")
@pytest.mark.parametrize("row", next(table for table in TABLES if table[0][0] == "Tipo")[1:])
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
    for label in (
        "Omettere la ROC",
        "Dimenticare un ritardo",
        "Perdere l'impulso",
        "Perdere un fattore nel polo doppio",
    ):
        row = printed(label, a=-0.7)
        transform, *sequences = re.findall(r"\$(.*?)\$", row.text)
        assert sequences
        for samples in sequences:
            check_row(row, samples, transform)
    row = printed("Scrivere $u(-n)$ per $u(-n-1)$", n=n)
    assert summed(-(2.0**n) * row.value("u(-n-1)")) == pytest.approx(Z / (Z - 2))
    assert summed(-(2.0**n) * row.value("u(-n)")) != pytest.approx(Z / (Z - 2))
    row = printed("Sbagliare il segno del polo")
    row.check_value(formula(row, 1), summed(row.value("-0.5") ** n * u))
    (A, _), (p, _), _ = signal.residuez([1, 1], [1, -1, 0.5])
    right, wrong = (2 * abs(A * p) * np.cos(np.angle(p) + sign * np.angle(A)) for sign in (1, -1))
    assert impulse([1, 1], [1, -1, 0.5])[n == 1][0] == pytest.approx(right) != wrong


@confirms("Fermarsi all'intersezione delle ROC", "Confondere destra e causale", "Chiedere sempre poli interni")
@confirms("Accettare poli di modulo $1$", r"Porre sempre $z=e^{j\omega}$", "Fidarsi del valore finale")
@confirms("Ignorare le condizioni iniziali")
def test_forgotten_hypotheses():
    def row(label):
        return LESSON.row(label).where(n=n, z=Z)

    assert converges(row("Fermarsi all'intersezione delle ROC").value("u(n)-u(n-4)"), 0.5)
    assert not converges(u, 0.5)
    advanced = 0.5 ** (n + 1) * (n >= -1)
    row("Confondere destra e causale").check_value("z^2/(z-0.5)", summed(advanced))
    row("Confondere destra e causale").check("x(-1)", advanced[149])
    assert converges(row("Chiedere sempre poli interni").value("-2^nu(-n-1)"), 1)
    row("Accettare poli di modulo $1$").check("H(z)", summed(u, 2), z=2)
    row("Accettare poli di modulo $1$").check_value("(n+1)u(n)", signal.lfilter([1], [1, -1], u))
    assert not converges(row(r"Porre sempre $z=e^{j\omega}$").value("2^nu(n)"), 1)
    alternating = row("Fidarsi del valore finale").value("(-1)^nu(n)")
    assert 0.1 * summed(alternating, 1.1) == pytest.approx(row("Fidarsi del valore finale").value("0"), abs=0.06)
    initial = row("Ignorare le condizioni iniziali").where(n=np.arange(5))
    free = signal.lfilter([1], [1, -0.5], np.zeros(5), zi=signal.lfiltic([1], [1, -0.5], [initial.given("y(-1)")]))[0]
    initial.check("y(n)", free, y=sequence([initial.given("y(-1)"), *free], -1))
    initial.check_value("(0.5)^n", free)


def test_no_row_is_left_out():
    assert PAIRS
    assert sorted(OTHERS) == sorted(CONFIRMED)
