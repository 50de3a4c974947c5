"""Lesson 6: what a pole's position says about the samples."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from zcourse.engine.algebra.real_form import Term
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.errors import ZCourseError
from zcourse.notation.writing.ratio_text import factored, numerator
from zcourse.notation.writing.sequence_text import impulse, step, term_factors
from zcourse.widgets.captions import DECIMAL, about, digits_beside_one, labelled, measured, rounded, rounded_angle, sign
from zcourse.widgets.controls import Choice, Slider, Sound
from zcourse.widgets.marks import Curve, Handle, Mark, Panel, Points, Stems, Text
from zcourse.widgets.numeric import filtered, power, real_parts, spaced, xy
from zcourse.widgets.panels import graph, limits, plane, root_marks, stem_panel, zeros_and_poles
from zcourse.widgets.scene import Scene
from zcourse.widgets.shapes import GAP

_KINDS = {"semplice": "polo semplice", "doppio": "polo doppio", "coniugati": "coppia coniugata"}
_N = range(-3, 31)
_T = spaced(0, 30, 61)
_RATE = 8000
_FORK_RADII = (0.998, 0.99914, 0.9998, 1.0, 1.0002)


def _transform_formula(p: complex, c: float, single: bool) -> str:
    """The LaTeX of (z - c)/(z - p), z(z - c)/(z - p)² or z(z - c)/((z - p)(z - p*)), with nothing cancelled."""
    # The lower coefficients of the two monic factors: first that of z - c, then those of the denominator's.
    values = [-c, abs(p) ** 2, -2 * p.real] if p.imag else [-c, -p.real]
    shown = [rounded(value, digits_beside_one(abs(p))) for value in values]
    above = numerator(DECIMAL, Poly([shown[0], ONE]).shifted(0 if single else 1))
    (below,) = factored(DECIMAL, [(Poly([*shown[1:], ONE]), 1 if single or p.imag else 2)])
    return f"X(z) {sign(*zip(values, shown, strict=True))} {DECIMAL.fraction(above, below)}"


def _real_inverse(p: float, c: float, single: bool) -> tuple[str, list[float]]:
    """The formula of x(n) for a real pole, and its envelope.

    With A = 1 - c/p, a single pole gives (c/p)·δ(n) + A·pⁿ·u(n), and a double one (1 + A·n)·pⁿ·u(n).
    """
    if not p:
        terms = [impulse(DECIMAL, 0), _scaled(rounded(-c), impulse(DECIMAL, 1))]
        return f"x(n) {sign((c, rounded(c)))} {DECIMAL.sum(terms)}", [0.0] * len(_T)
    A = (p - c) / p
    base, size = rounded(p, digits_beside_one(abs(p))), rounded(A)
    roundings = [(p, base), (A, size)]
    mode = [*term_factors(DECIMAL, Term(ONE, 0, base)), step(0)]
    if single:
        roundings.append((c / p, rounded(c / p)))
        formula = DECIMAL.sum([_scaled(rounded(c / p), impulse(DECIMAL, 0)), _scaled(size, *mode)])
    else:
        ramp = DECIMAL.factor(DECIMAL.sum(["1", _scaled(size, "n")])) if size else ""
        formula = _scaled(ONE, ramp, *mode)
    return f"x(n) {sign(*roundings)} {formula}", [abs(A if single else 1 + A * t) * power(abs(p), t) for t in _T]


def _scaled(coefficient: Number, *factors: str) -> str:
    """The LaTeX of a product, which is empty if the coefficient is zero."""
    return DECIMAL.product(coefficient, factors) if coefficient else ""


def _conjugate_inverse(p: complex, c: float) -> tuple[str, list[float]]:
    """The formula of x(n) for a conjugate pair, and its envelope.

    With A = (p - c)/(p - p*), it is 2|A|·rⁿ·cos(ω₀n + arg A)·u(n).
    """
    (size, phase), (r, omega) = cmath.polar((p - c) / (1j * p.imag)), cmath.polar(p)
    term = Term(rounded(size), 0, rounded(r, digits_beside_one(r)), "cos", rounded_angle(omega), rounded_angle(phase))
    relation = sign((size, term.amplitude), (r, term.base), (omega, term.frequency), (phase, term.phase))
    formula = _scaled(term.amplitude, *term_factors(DECIMAL, term), step(0))
    return f"x(n) {relation} {formula}", [size * power(r, t) for t in _T]


def _behaviour(radius: float, order: int) -> str:
    """What the samples do in the long run, in words; `order` is that of the pole after any cancellation."""
    if order == 0:
        return "Lo zero cancella il polo: la sequenza ha durata finita."
    if not radius:
        return "Polo nell'origine: la sequenza ha durata finita."
    if math.isclose(radius, 1):
        if order == 2:
            return "Sulla circonferenza unitaria: il polo è doppio e l'ampiezza cresce come n."
        return "Sulla circonferenza unitaria: l'inviluppo è costante."
    modulus = about(radius, digits_beside_one(radius))
    if radius < 1:
        return f"Dentro il cerchio unitario (modulo {modulus}): la sequenza tende a zero."
    return f"Fuori dal cerchio unitario (modulo {modulus}): la sequenza diverge."


def _envelope(heights: Sequence[float], label: str = "") -> Curve:
    """The dashed curves ±`heights`, against the times `_T`."""
    return Curve([*xy(_T, heights), GAP, *xy(_T, [-height for height in heights])], "orange", label, "dashed", 1.6)


def _powers(p: complex, exponents: Iterable[float]) -> list[complex]:
    """p to each exponent, and zero for the negative ones."""
    r, omega = cmath.polar(p)
    return [cmath.rect(power(r, t), omega * t) if t >= 0 else 0j for t in exponents]


def _maps_over_samples(maps: Sequence[Panel], samples: Sequence[Panel], alt: str, caption: str) -> Scene:
    """A scene with each map above its samples."""
    if not maps:
        raise ZCourseError("Indica almeno un polo.")
    cases = "; ".join(panel.title for panel in maps)
    return Scene([*maps, *samples], f"{alt}: {cases}", [caption] if caption else [], columns=len(maps))


def pole_powers(r: float = 0.9, degrees: float = 30) -> Scene:
    """The powers pⁿ of a complex pole lie on a spiral, and their real parts are a damped cosine.

    Parameters
    ----------
    r
        The modulus of p. The plane is drawn out to 1.3.
    degrees
        The angle of p, which is how far each power turns from the one before.

    Returns
    -------
    Scene
        The spiral, then x(n) = Re(pⁿ)·u(n) for -3 ≤ n ≤ 30.

    Examples
    --------
    >>> spiral, samples = figures.pole_powers(r=0.5, degrees=60).panels
    >>> [round(x, 6) for x in samples.marks[0].values[3:7]]
    [1.0, 0.25, -0.125, -0.125]
    """
    p = cmath.rect(r, math.radians(degrees))
    marks: list[Mark] = [
        Curve(_powers(p, spaced(0, 30, 361)), "blue", width=0.8),
        Curve([0, p], "ink", width=1.2),
        Points(_powers(p, range(_N.stop)), "dot", "blue", "potenze pⁿ"),
        *root_marks([p], "pole"),
        *(Text(p**k * (0.78 - 0.14j), name) for k, name in enumerate(["p", "p²", "p³"], 1)),
    ]
    x = real_parts(_powers(p, _N))
    return Scene(
        [plane(marks, 1.3), stem_panel(_N, x, "x(n) = Re(pⁿ) u(n)")],
        f"Le potenze di un polo di modulo {about(r)} e angolo {about(degrees)}°, accanto alla loro parte reale",
    )


def real_pole_gallery(poles: Sequence[float] = (0.8, 1, 1.2), double: bool = False, caption: str = "") -> Scene:
    """Real poles compared: the map and the samples of aⁿ·u(n) for each pole a.

    Parameters
    ----------
    poles
        The values of a, at least one.
    double
        Whether each pole is double, with the sequence n·aⁿ·u(n).
    caption
        A line to write under the figure.

    Returns
    -------
    Scene
        A row of maps, then a row of samples for -2 ≤ n ≤ 15.

    Examples
    --------
    A double pole at -1 alternates and grows:

    >>> plane, samples = figures.real_pole_gallery([-1], double=True).panels
    >>> samples.marks[0].values[2:7]
    [0.0, -1.0, 2.0, -3.0, 4.0]
    """
    n = range(-2, 16)
    maps, samples = [], []
    for a in poles:
        repeated = [a, a] if double else [a]
        # With a = 0 the zero at the origin cancels the pole.
        marks = root_marks([0j], "zero") + root_marks(repeated, "pole", 2.2) if a else []
        maps.append(plane(marks, max(1.9 if double else 1.5, 1.25 * abs(a)), labelled("a", a)))
        x = [power(a, k) if k >= 0 else 0.0 for k in n]
        if double:
            x = [k * sample for k, sample in zip(n, x, strict=True)]
        samples.append(stem_panel(n, x, "n aⁿ u(n)" if double else "aⁿ u(n)"))
    return _maps_over_samples(
        maps, samples, f"Mappa e campioni per un polo reale {'doppio' if double else 'semplice'}", caption
    )


def conjugate_pole_gallery(
    radii: Sequence[float] = (0.9, 1, 1.1), degrees: Sequence[float] = (30,), caption: str = ""
) -> Scene:
    """Conjugate pairs compared: the map and the samples of rⁿ·cos(ω₀n)·u(n), for each radius at each angle.

    Parameters
    ----------
    radii
        The moduli r of the poles, at least one.
    degrees
        Their angles ω₀, at least one.
    caption
        A line to write under the figure.

    Returns
    -------
    Scene
        A row of maps, then a row of samples inside their envelopes ±rⁿ.

    Examples
    --------
    >>> scene = figures.conjugate_pole_gallery(radii=[0.9], degrees=[20, 60])
    >>> [panel.title for panel in scene.panels[:2]]
    ['r = 0,9, ω₀ = 20°', 'r = 0,9, ω₀ = 60°']
    """
    n = range(-2, 25)
    maps, samples = [], []
    for r in radii:
        for angle in degrees:
            p = cmath.rect(r, math.radians(angle))
            marks = zeros_and_poles([0j, p.real], [p, p.conjugate()])
            maps.append(plane(marks, max(1.5, 1.25 * abs(r)), f"{labelled('r', r)}, {labelled('ω₀', angle)}°"))
            peak = max(1.0, power(abs(r), n[-1]))
            x = real_parts(_powers(p, n))
            bounds = _envelope([power(abs(r), t) for t in _T], "inviluppo ±rⁿ")
            samples.append(stem_panel(n, x, "rⁿ cos(ω₀n) u(n)", extra=[bounds], ylim=limits([-peak, peak])))
    return _maps_over_samples(maps, samples, "Mappa, campioni e inviluppo per una coppia di poli coniugati", caption)


def dominant_pole() -> Scene:
    """The pole of greatest modulus wins: 0.9ⁿ overtakes 4·0.5ⁿ, and is soon all of their sum.

    Returns
    -------
    Scene
        The two modes, then their sum, on one scale.

    Examples
    --------
    >>> slow, fast = figures.dominant_pole().panels[0].marks
    >>> next(n for n in range(11) if slow.values[n] > fast.values[n])
    3
    """
    n = range(11)
    slow, fast = [0.9**k for k in n], [4 * 0.5**k for k in n]
    guide = graph(_T, [0.9**t for t in _T], "blue", "0,9ⁿ", "dashed")
    total = stem_panel(n, [slow[k] + fast[k] for k in n], "La loro somma", "ink", [guide])
    modes = [
        Stems([k - 0.15 for k in n], slow, "blue", "0,9ⁿ"),
        Stems([k + 0.15 for k in n], fast, "orange", "4 · 0,5ⁿ", "square"),
    ]
    return Scene(
        [replace(total, marks=modes, title="I due modi"), total],
        "Sulla stessa scala, il modo 0,9ⁿ supera 4 · 0,5ⁿ da n = 3 in poi, e la somma dei due si avvicina a 0,9ⁿ",
    )


def moved_zero(zeros: Sequence[float] = (0, -1)) -> Scene:
    """A zero changes amplitude and phase, not frequency: z(z - q)/(z² + 1) gives cos(πn/2) - q·sin(πn/2).

    Parameters
    ----------
    zeros
        The real values of q, at least one.

    Returns
    -------
    Scene
        For each zero, the causal samples on their sinusoid, all on one scale.

    Examples
    --------
    >>> [panel.title for panel in figures.moved_zero([0, -0.75]).panels]
    ['q = 0: ampiezza 1', 'q = −0,75: ampiezza 1,25']
    """
    if not zeros:
        raise ZCourseError("Indica almeno uno zero.")
    n, t = range(-1, 10), spaced(0, 9.5, 191)
    peak = math.hypot(1, max(map(abs, zeros)))
    panels = []
    for q in zeros:
        x, wave = ([math.cos(math.pi * at / 2) - q * math.sin(math.pi * at / 2) for at in axis] for axis in (n[1:], t))
        title = f"{labelled('q', q)}: ampiezza {about(math.hypot(1, q))}"
        sinusoid = graph(t, wave, "orange", "sinusoide", "dashed")
        panels.append(stem_panel(n, [0.0, *x], title, extra=[sinusoid], ylim=limits([-peak, peak])))
    cases = "; ".join(panel.title for panel in panels)
    return Scene(panels, f"Con i poli in ±j, lo zero q cambia ampiezza e fase della sinusoide, non il periodo. {cases}")


def pole_to_signal(pole: complex = 0.75 + 0.5j, zero: complex = 0j, kind: str = "coniugati") -> Scene:
    """From the position of a pole to the behaviour of the causal sequence.

    The student drags a pole p and a real zero c. The sequence decays, lasts or grows as p is inside, on or outside the
    unit circle.

    Parameters
    ----------
    pole
        The pole p. Only its real part counts, unless `kind` is "coniugati".
    zero
        The zero c. Only its real part counts.
    kind
        "semplice" for (z - c)/(z - p), "doppio" for z(z - c)/(z - p)², or "coniugati" for z(z - c)/((z - p)(z - p*)).

    Returns
    -------
    Demo
        Its scene shows the map, and x(n) inside its envelope. The caption has X(z) and x(n).

    Examples
    --------
    >>> demo = demos.pole_to_signal(pole=0.5, kind="semplice")
    >>> print(demo.scene.caption[1])
    Dentro il cerchio unitario (modulo 0,5): la sequenza tende a zero.
    >>> demo.set(pole=1, kind="doppio")
    >>> print(demo.scene.caption[1])
    Sulla circonferenza unitaria: il polo è doppio e l'ampiezza cresce come n.
    """
    if kind not in _KINDS:
        raise ZCourseError(f"Il tipo di polo «{kind}» non esiste: scegli tra {', '.join(_KINDS)}.")
    single, paired = kind == "semplice", kind == "coniugati"
    p, c = complex(round(pole.real, 15), round(abs(pole.imag), 15) if paired else 0), zero.real
    order = 1 if single or p.imag else 2  # A conjugate pair on the real axis is a double pole.
    formula, envelope = _conjugate_inverse(p, c) if p.imag else _real_inverse(p.real, c, single)
    a = [1, -p.real] if single else [1, -2 * p.real, abs(p) ** 2]
    x = filtered([1, -c], a, [float(n == 0) for n in _N])
    marks: list[Mark] = [
        *root_marks([] if single else [0j], "zero", color="grey"),
        Handle("zero", c, "zero", "zero", "blue", moves="x", snaps=True),
        Handle("pole", p, "polo", "pole", moves="xy" if paired else "x", snaps=True, mirrored=paired),
    ]
    if order == 2:
        marks.append(Text(p + 0.12 + 0.16j, "(2)", "red", "left"))
    bounds = _envelope(envelope, "inviluppo")
    peak = max(map(abs, x))
    return Scene(
        [plane(marks), stem_panel(_N, x, extra=[bounds], ylim=limits([-peak, peak]))],
        "Poli e zeri nel piano z, accanto ai campioni della sequenza causale e al suo inviluppo",
        [
            rf"${_transform_formula(p, c, single)}, \qquad {formula}$",
            _behaviour(abs(p), order - 1 if p == c else order),
        ],
        [Choice("kind", "Poli", kind, _KINDS)],
    )


def tuning_fork(hertz: float = 440, r: float = 0.99914) -> Scene:
    r"""A pair of poles to listen to: two seconds of the synthetic sound rⁿ·sin(ω₀n), sampled at 8000 Hz.

    The student sets the angle of the poles, which is the pitch, and their modulus, which is how long it rings.

    Parameters
    ----------
    hertz
        The pitch, from 110 to 1760 Hz; ω₀ = 2π·hertz/8000.
    r
        The modulus of the poles, from 0.998 to 1.0002.

    Returns
    -------
    Demo
        Its scene shows the first 5 ms of samples, and the envelope rⁿ.

    Examples
    --------
    >>> print(demos.tuning_fork(hertz=440, r=0.9998).scene.caption[0])
    Suono sintetico, con $r = 0{,}9998$ e $\omega_0 \approx 0{,}3456$. In un secondo l'ampiezza si moltiplica per circa
    0,2.
    """
    if not (110 <= hertz <= 1760 and 0.998 <= r <= 1.0002):
        raise ZCourseError("Scegli una frequenza tra 110 e 1760 Hz e un modulo tra 0,998 e 1,0002.")
    n, omega = range(2 * _RATE), 2 * math.pi * hertz / _RATE

    def samples(indices: range) -> list[float]:
        return [r**k * math.sin(omega * k) for k in indices]

    angle = measured(r"\omega_0", omega, 4)
    decay = Curve([complex(k / _RATE, r**k) for k in n[::40]], "orange")
    return Scene(
        [
            stem_panel(n[:40], samples(n[:40]), "I primi 5 millisecondi", ylim=(-1.2, 1.2)),
            Panel([decay], (-0.05, 2), limits([1, r ** n[-1]]), "Inviluppo rⁿ", "tempo (s)"),
        ],
        f"I primi campioni e l'inviluppo di un diapason sintetico a {about(hertz)} Hz",
        [
            f"Suono sintetico, con ${measured('r', r, 5)}$ e ${angle}$. "
            f"In un secondo l'ampiezza si moltiplica per {about(r**_RATE, 2)}."
        ],
        [
            Slider("hertz", "frequenza (Hz)", hertz, 110, 1760, 10),
            Choice("r", "modulo r", r, {radius: about(radius, 5) for radius in sorted({*_FORK_RADII, r})}),
            Sound("Ascolta", lambda: samples(n), _RATE),
        ],
    )
