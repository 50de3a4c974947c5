"""The frequency response as a function of ω, its peak, and the filters that are told by their phase."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from zcourse.engine.algebra.factored import Factored, real_factors
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.scalars.functions import PI
from zcourse.engine.scalars.inequalities import letters_of, positive_where
from zcourse.engine.scalars.number import ONE, ZERO, J, Number, fraction
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import modulus, sqrt
from zcourse.engine.systems import classes
from zcourse.engine.systems.spectrum import Spectrum, Waves, arccos, shown_angle
from zcourse.errors import ZCourseError
from zcourse.notation.italian import plural
from zcourse.notation.step import Question, Step, how_much
from zcourse.notation.writing.ratio_text import expanded
from zcourse.notation.writing.spectrum_text import angle, turn, turns, waves
from zcourse.notation.writing.style import Style
from zcourse.steps import class_tests
from zcourse.steps.choice import Method
from zcourse.steps.factoring import finding_poles
from zcourse.steps.pen import Pen, table
from zcourse.steps.problems import GivenTransform

RESPONSE_LABEL = r"H(e^{j\omega})"
LABELS = {
    "response": RESPONSE_LABEL,
    "magnitude": rf"\left|{RESPONSE_LABEL}\right|",
    "squared": rf"\left|{RESPONSE_LABEL}\right|^2",
    "phase": r"\theta(\omega)",
    "delay": r"\tau_g(\omega)",
}

FACTORS = {"M": r"H_{\min}(z)", "A": r"H_{\mathrm{ap}}(z)"}
"""What the course calls the minimum-phase and the all-pass factor."""


def label(quantity: str, name: str) -> str:
    """The LaTeX of one of `LABELS`, for a function with another letter."""
    return LABELS[quantity].replace("H", name)


def _squared(style: Style, ratio: Ratio) -> str:
    return style.fraction(*(waves(style, Waves.of_product(poly, poly).terms) for poly in ratio.delays()[:2]))


def _angle(style: Style, poly: Poly) -> str:
    """The phase of poly(e^(-jω)); "" if it is zero."""
    real, imag = Waves(poly), Waves(poly * -J)
    if poly.degree < 1 and poly.is_real and not poly.is_symbolic:
        return style.number(PI) * (poly[0].sign < 0)
    if real.is_positive:
        return (
            style.pick("", "\\")
            + "arctan"
            + style.bracket(style.fraction(*(waves(style, each.terms) for each in (imag, real))))
        )
    return style.pick("", "\\") + "arg" + style.bracket(turns(style, poly))


def written(style: Style, spectrum: Spectrum, quantity: str) -> str:
    """One of `LABELS`, as a formula in ω."""
    if quantity == "response":
        return style.fraction(turns(style, spectrum.b, spectrum.delay), turns(style, spectrum.a))
    if quantity == "phase":
        below = _angle(style, spectrum.a)
        return style.sum([angle(style, Number(-spectrum.delay)), _angle(style, spectrum.b), f"-{below}" * bool(below)])
    if quantity == "delay":
        constant, quotients = spectrum.delays
        shares = (style.fraction(waves(style, top.terms), waves(style, bottom.terms)) for top, bottom in quotients)
        return style.sum([style.number(constant) * bool(constant), *shares])
    top, bottom = (each.c for each in spectrum.powers)
    if top == bottom * (level := top[0] / bottom[0]):
        return style.number(level if quantity == "squared" else modulus(sqrt(level)))
    square = _squared(style, spectrum.system.ratio)
    return square if quantity == "squared" else style.pick("√({})", r"\sqrt{{{}}}").format(square)


def squaring(w: Pen, ratio: Ratio) -> Step:
    """|H|², from the coefficients."""
    rule = r"\sum_k c_k^2 + 2\sum_{i<k} c_i\, c_k \cos((k-i)\,\omega)"
    text = "Sulla circonferenza unitaria moltiplichiamo numeratore e denominatore per i loro coniugati."
    text += rf" Un polinomio in $z^{{-1}}$ con coefficienti reali $c_k$ dà ${rule}$." * ratio.is_real
    return w.step(text, LABELS["squared"], _squared(w, ratio), lesson=12)


def _formulas(asked: tuple[str, ...], H: GivenTransform) -> Iterator[Step]:
    w, spectrum = H.w, Spectrum(H.transform)
    is_known = not any(radius.is_symbolic for radius in H.roc.floors + H.roc.ceilings)
    text = (
        f"{'La' if is_known else 'Se la'} ROC ${w(H.roc)}$ contiene la circonferenza unitaria{':' if is_known else ','}"
    )
    text += r" scriviamo la funzione in potenze di $z^{-1}$ e poniamo $z = e^{j\omega}$."
    yield w.step(text, label("response", H.X.name), written(w, spectrum, "response"), gives="response")
    if {"magnitude", "squared"} & set(asked):
        yield w.step(
            squaring(w, H.X.ratio).text,
            label("squared", H.X.name),
            _squared(w, H.X.ratio),
            written(w, spectrum, "squared"),
            gives="squared",
            lesson=12,
        )
    texts = {
        "magnitude": "Il modulo ne è la radice.",
        "phase": r"Con $e^{-jk\omega} = \cos k\omega - j\sin k\omega$ separiamo parti reali "
        r"e immaginarie. La fase, a meno di "
        "giri interi, è quella del numeratore meno quella del denominatore; dove la parte reale resta positiva basta "
        "l'arcotangente.",
        "delay": r"Il ritardo di gruppo è $-d\theta/d\omega$. Un polinomio $P = \sum_k c_k e^{-jk\omega}$ ritarda di "
        r"$\operatorname{Re}(P^* \sum_k k\, c_k e^{-jk\omega})/|P|^2$: al ritardo puro sommiamo quello del numeratore, "
        "e togliamo quello del denominatore.",
    }
    for quantity in (each for each in texts if each in asked):
        yield w.step(
            texts[quantity], label(quantity, H.X.name), written(w, spectrum, quantity), gives=quantity, lesson=12
        )


def formulas(asked: tuple[str, ...]) -> list[Method[GivenTransform]]:
    """The method that gives these quantities."""
    return [Method("substitution", "sostituzione", 1, partial(_formulas, asked))]


def _in_cosine(w: Pen, poly: Poly) -> str:
    return w.sum(w.product(c, [w.power("c", k)]) for k, c in reversed([*enumerate(poly.coefficients)]) if c)


def _peak(H: GivenTransform) -> Iterator[Step]:
    w, spectrum = H.w, Spectrum(H.transform)
    yield squaring(w, H.X.ratio)
    squared, inner = spectrum.squared, [cosine for cosine in spectrum.candidates if cosine not in (1, -1)]
    text = r"Poniamo $c = \cos\omega$, che va da $1$ a $-1$"
    text += r"; per esempio $\cos 2\omega = 2c^2 - 1$." if max(spectrum.a.degree, spectrum.b.degree) > 1 else "."
    top, bottom = (each.in_cosine for each in spectrum.powers)
    yield w.step(text, LABELS["squared"], w.frac(_in_cosine(w, top), _in_cosine(w, bottom)))
    if not spectrum.slope:
        text = "Questo rapporto non dipende da $c$: il modulo è costante."
    elif inner:
        text = f"La derivata rispetto a $c$ si annulla dove ${_in_cosine(w, spectrum.slope.monic())} = 0$, cioè in"
        text += f" {w.listed(inner)}. Confrontiamo con gli estremi."
    else:
        text = "Tra $-1$ e $1$ la derivata rispetto a $c$ non si annulla, quindi il massimo è a un estremo."
    rows = [
        [f"${w(c)}$", f"${w(shown_angle(arccos(c)))}$", f"${w(value)}$"] for c, value in spectrum.candidates.items()
    ]
    yield w.step(text + table([["$c$", r"$\omega$", "modulo al quadrato"], *rows]))
    if spectrum.is_peak_open:
        yield _either_end(w, spectrum)
        return
    (power, cosine), left = spectrum.peak, r"H_{\max}"
    text = f"Il valore più grande si ha in $\\omega_{{\\max}} = {w(shown_angle(arccos(cosine)))}$."
    text += _shape(spectrum) * bool(squared and spectrum.slope)
    size = modulus(sqrt(power))
    yield w.step(text, left, rf"\sqrt{{{w(power)}}}", w(size), asks=how_much(left, size), gives="peak")


def _either_end(w: Pen, spectrum: Spectrum) -> Step:
    """The peak, where the letters decide at which end of the band it is."""
    low, high = spectrum.candidates.values()
    letters, sizes = letters_of([low / high]), (w(modulus(spectrum.at(end))) for end in (ZERO, PI))
    text = r"Il massimo è il più grande dei due."
    with suppress(ZCourseError):
        if len(letters) == 1:
            text = rf"Il massimo è in $\omega = 0$ se ${w(positive_where([low / high - 1], letters[0]))}$"
            text += r", altrimenti in $\omega = \pi$."
    labels = (r"\left|H(e^{j0})\right|", r"\left|H(e^{j\pi})\right|")
    return w.step(text, r",\quad ".join(f"{name} = {size}" for name, size in zip(labels, sizes, strict=True)))


def _shape(spectrum: Spectrum) -> str:
    """What kind of filter it is, by which ends of the band are within 3 dB of the peak."""
    low, high = ((spectrum.candidates[end] * 2 / spectrum.peak[0]) for end in (ONE, -ONE))
    if low.is_symbolic or high.is_symbolic:
        return ""
    passes = (low - 1).sign >= 0, (high - 1).sign >= 0
    names = {(True, False): "passa-basso", (False, True): "passa-alto", (False, False): "passa-banda"}
    if len(spectrum.half_power) > 2 or (all(passes) and not spectrum.half_power):
        return ""
    return f" Il filtro è un **{names.get(passes, 'elimina-banda')}**."


def _cutoff(H: GivenTransform) -> Iterator[Step]:
    w, spectrum = H.w, Spectrum(H.transform)
    yield from _peak(H)
    found, half = spectrum.half_power, spectrum.peak[0] / 2
    gap = (spectrum.squared.num - spectrum.squared.den * half).monic()
    text = f"A $-3$ dB il quadrato del modulo è metà del massimo, cioè ${w(half)}$. "
    text += "Moltiplicando per il denominatore" if spectrum.squared.den.degree else "Uguagliando"
    text += f" si arriva a ${_in_cosine(w, gap)} = 0$"
    if not found:
        yield w.step(f"{text}, che non ha soluzioni tra $-1$ e $1$: **il modulo non scende mai di $3$ dB**.")
        return
    text += f"; tra $-1$ e $1$ {plural(len(found), 'la soluzione è', 'le soluzioni sono')} {w.listed(found)}."
    said = (" = ".join([rf"\arccos{w.bracket(w(c))}", w(shown_angle(arccos(c)))]) for c in found)
    yield w.step(text, r",\quad ".join(said))


def amplitude(style: Style, H: GivenTransform) -> str:
    """A(ω) of a linear-phase filter."""
    taps = H.x.numbers(H.x.stop, H.x.start)
    name, centre = "cos" if taps == taps[::-1] else "sin", fraction(len(taps) - 1, 2)
    half = list(enumerate(taps[: (len(taps) + 1) // 2]))[::-1]
    return waves(style, [(c * (2 if centre - k else 1), name, centre - k) for k, c in half if c])


def _linear_phase(H: GivenTransform) -> Iterator[Step]:
    w, found = H.w, classes.linear_phase(H.transform)
    assert found
    yield from class_tests.TESTS["linear_phase"](H)
    delay, is_even = fraction(H.x.stop + H.x.start - 1, 2), found.type <= 2
    rule = r"e^{jx} + e^{-jx} = 2\cos x" if is_even else r"e^{jx} - e^{-jx} = 2j\sin x"
    front = ("" if is_even else r"j\, ") + turn(w, delay)
    text = f"Raccogliamo ${turn(w, delay) or 1}$ e uniamo i campioni che distano ugualmente dal centro, con ${rule}$."
    taps, _, first = H.X.ratio.delays()
    links = turns(w, taps, first), w.product(ONE, [front, w.operand(amplitude(w, H))])
    yield w.step(text, RESPONSE_LABEL, *links)
    phase = w.sum([w(PI / 2) * (not is_even), angle(w, -delay)])
    text = f"Il fattore reale è l'ampiezza. La fase è ${phase}$, più $\\pi$ dove l'ampiezza è negativa."
    yield w.step(text, r"A(\omega)", amplitude(w, H), gives="A")


def _decomposing(H: GivenTransform) -> Iterator[Step]:
    w, (minimum, allpass) = H.w, classes.minimum_phase_allpass(H.transform)
    yield from finding_poles(w, H.X, with_zeros=True)
    outside, zeros = list(allpass.ratio.zeros), {zero: count for zero, count in H.X.ratio.zeros.items() if zero}
    text = f"Origine a parte, {w.the_roots(zeros, 'zer')}."
    if outside:
        mirrors = w.listed(zero.conjugate().reciprocal() for zero in outside)
        text += (
            f" Fuori dal cerchio unitario {plural(len(outside), 'sta', 'stanno')} {w.listed(outside)}. Per ogni zero "
            r"esterno $q$ il passa-tutto ha una cella "
            rf"$\frac{{z^{{-1}} - p^*}}{{1 - p\, z^{{-1}}}}$, con $p = 1/q^*$: qui {mirrors}."
        )
    text += " Nessuno è esterno al cerchio unitario." * (not outside and bool(zeros))
    text += " Il ritardo puro va nel passa-tutto." * bool(H.X.ratio.excess)
    plain = Pen(replace(w.form, delays=True, factors=(), leads=()))
    asks = [Question("Quanto vale il passa-tutto?", "ratio", allpass.ratio)]
    yield plain.step(text, FACTORS["A"], expanded(plain, allpass.ratio, True), asks=asks, gives="A")
    text = "Dividiamo: gli zeri esterni si cancellano, e al loro posto restano i loro riflessi."
    text += " Gli zeri sulla circonferenza restano dove sono." * any(modulus(zero) == 1 for zero in zeros)
    split = Factored.of(minimum.ratio, [poly for poly, _ in real_factors(minimum.ratio.zeros) if poly[0]])
    yield plain.step(text, FACTORS["M"], w.frac(H.image, FACTORS["A"]), plain(split), gives="M")
    point = next((each for each in (ONE, -ONE) if H.X.ratio(each)), J)
    sizes = (plain(each.ratio(point)) for each in (minimum, allpass))
    text = f"Controllo in $z = {w(point)}$: il prodotto dei due fattori ridà il sistema."
    yield plain.step(text, f"{H.X.name}{w.bracket(w(point))}", plain.times(*sizes), plain(H.X.ratio(point)))


PEAK: list[Method[GivenTransform]] = [Method("cosine", "modulo al quadrato in funzione del coseno", 12, _peak)]
CUTOFF = [Method("cosine", "modulo al quadrato in funzione del coseno", 12, _cutoff)]
LINEAR_PHASE = [Method("symmetry", "simmetria dei campioni", 17, _linear_phase)]
DECOMPOSITION = [Method("reflection", "riflessione degli zeri", 16, _decomposing)]
