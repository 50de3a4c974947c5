"""The frequency response as a formula in ω: its peak and cutoff, linear phase, and the minimum-phase factor."""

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
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import expanded
from zcourse.notation.writing.spectrum_text import angle, phasor, phasor_sum, wave_sum
from zcourse.notation.writing.style import Style
from zcourse.steps import class_tests
from zcourse.steps.choice import Method
from zcourse.steps.factoring import find_poles, without_origin
from zcourse.steps.guided_questions import how_much
from zcourse.steps.pen import Pen, in_dollars, table
from zcourse.steps.problems import GivenTransform
from zcourse.steps.roc_reasons import holds_unit_circle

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
    """Return the LaTeX name of a quantity of `LABELS`, for the function with the letter `name`."""
    return LABELS[quantity].replace("H", name)


def _wave_fraction(style: Style, top: Waves, bottom: Waves) -> str:
    return style.fraction(wave_sum(style, top.terms), wave_sum(style, bottom.terms))


def _squared(style: Style, ratio: Ratio) -> str:
    b, a, _ = ratio.delays()
    return _wave_fraction(style, Waves.of_product(b, b), Waves.of_product(a, a))


def _phase_of(style: Style, poly: Poly) -> str:
    """Write the phase of poly(e^(-jω)); "" if it is zero."""
    real, imag = Waves(poly), Waves(poly * -J)
    if poly.degree < 1 and poly.is_real and not poly.is_symbolic:
        return style.number(PI) if poly[0].sign < 0 else ""
    if real.is_positive:
        return style.call("arctan", _wave_fraction(style, imag, real))
    return style.call("arg", phasor_sum(style, poly))


def written(style: Style, spectrum: Spectrum, quantity: str) -> str:
    """Write a quantity of `LABELS` as a formula in ω."""
    if quantity == "response":
        return style.fraction(phasor_sum(style, spectrum.b, spectrum.delay), phasor_sum(style, spectrum.a))
    if quantity == "phase":
        above, below = _phase_of(style, spectrum.b), _phase_of(style, spectrum.a)
        return style.sum([angle(style, Number(-spectrum.delay)), above, f"-{below}" if below else ""])
    if quantity == "delay":
        constant, quotients = spectrum.delays
        return style.sum([style.addend(constant), *(_wave_fraction(style, *quotient) for quotient in quotients)])
    top, bottom = (power.c for power in spectrum.powers)
    level = top[0] / bottom[0]
    if top == bottom * level:
        return style.number(level if quantity == "squared" else modulus(sqrt(level)))
    square = _squared(style, spectrum.system.ratio)
    return square if quantity == "squared" else style.pick(f"√({square})", rf"\sqrt{{{square}}}")


def squared_magnitude_step(w: Pen, ratio: Ratio, *links: str, name: str = "H", gives: str = "") -> Step:
    """Find |H(e^(jω))|² from the coefficients; `links` follow that formula."""
    rule = r"\sum_k c_k^2 + 2\sum_{i<k} c_i\, c_k \cos((k-i)\,\omega)"
    text = "Sulla circonferenza unitaria moltiplichiamo numeratore e denominatore per i loro coniugati."
    if ratio.is_real:
        text += rf" Un polinomio in $z^{{-1}}$ con coefficienti reali $c_k$ dà ${rule}$."
    return w.step(text, label("squared", name), _squared(w, ratio), *links, gives=gives, lesson=12)


_HOW = {
    "magnitude": "Il modulo ne è la radice.",
    "phase": r"Con $e^{-jk\omega} = \cos k\omega - j\sin k\omega$ separiamo parti reali e immaginarie. "
    "La fase, a meno di giri interi, è quella del numeratore meno quella del denominatore; "
    "dove la parte reale resta positiva basta l'arcotangente.",
    "delay": r"Il ritardo di gruppo è $-d\theta/d\omega$. Un polinomio $P = \sum_k c_k e^{-jk\omega}$ ritarda di "
    r"$\operatorname{Re}(P^* \sum_k k\, c_k e^{-jk\omega})/|P|^2$: al ritardo puro sommiamo quello del numeratore, "
    "e togliamo quello del denominatore.",
}


def _formulas(asked: tuple[str, ...], H: GivenTransform) -> Iterator[Step]:
    w, spectrum, name = H.w, Spectrum(H.transform), H.X.name
    text = holds_unit_circle(w, H.roc) + r" scriviamo la funzione in potenze di $z^{-1}$ e poniamo $z = e^{j\omega}$."
    yield w.step(text, label("response", name), written(w, spectrum, "response"), gives="response")
    if "magnitude" in asked or "squared" in asked:
        yield squared_magnitude_step(w, H.X.ratio, written(w, spectrum, "squared"), name=name, gives="squared")
    for quantity, text in _HOW.items():
        if quantity in asked:
            yield w.step(text, label(quantity, name), written(w, spectrum, quantity), gives=quantity, lesson=12)


def formulas(asked: tuple[str, ...]) -> list[Method[GivenTransform]]:
    """Return the one method that gives the quantities `asked`, which are keys of `LABELS`."""
    return [Method("substitution", "sostituzione", 1, partial(_formulas, asked))]


def _in_cosine(w: Pen, poly: Poly) -> str:
    """Write a polynomial in the letter c, which stands for cos ω."""
    return w.sum(w.product(c, [w.power("c", k)]) for k, c in reversed([*enumerate(poly.coefficients)]) if c)


def _peak(H: GivenTransform) -> Iterator[Step]:
    """Find the largest gain, among the ends of the band and the stationary points of |H|² in cos ω."""
    w, spectrum = H.w, Spectrum(H.transform)
    yield squared_magnitude_step(w, H.X.ratio)
    inner = [cosine for cosine in spectrum.candidates if cosine not in (1, -1)]
    text = r"Poniamo $c = \cos\omega$, che va da $1$ a $-1$"
    text += r"; per esempio $\cos 2\omega = 2c^2 - 1$." if max(spectrum.a.degree, spectrum.b.degree) > 1 else "."
    top, bottom = (power.in_cosine for power in spectrum.powers)
    yield w.step(text, LABELS["squared"], w.frac(_in_cosine(w, top), _in_cosine(w, bottom)))
    if not spectrum.slope:
        text = "Questo rapporto non dipende da $c$: il modulo è costante."
    elif inner:
        text = f"La derivata rispetto a $c$ si annulla dove ${_in_cosine(w, spectrum.slope.monic())} = 0$, cioè in"
        text += f" {w.listed(inner)}. Confrontiamo con gli estremi."
    else:
        text = "Tra $-1$ e $1$ la derivata rispetto a $c$ non si annulla, quindi il massimo è a un estremo."
    rows = [in_dollars([w(c), w(shown_angle(arccos(c))), w(value)]) for c, value in spectrum.candidates.items()]
    yield w.step(text + table([["$c$", r"$\omega$", "modulo al quadrato"], *rows]))
    if spectrum.is_peak_open:
        yield _either_end(w, spectrum)
        return
    (power, cosine), left = spectrum.peak, r"H_{\max}"
    text = f"Il valore più grande si ha in $\\omega_{{\\max}} = {w(shown_angle(arccos(cosine)))}$."
    text += _filter_type(spectrum)
    size = modulus(sqrt(power))
    yield w.step(text, left, rf"\sqrt{{{w(power)}}}", w(size), asks=how_much(left, size), gives="peak")


def _either_end(w: Pen, spectrum: Spectrum) -> Step:
    """Give the gain at both ends of the band, when the parameters decide which is the peak."""
    low, high = spectrum.candidates.values()
    letters = letters_of([low / high])
    text = r"Il massimo è il più grande dei due."
    with suppress(ZCourseError):
        if len(letters) == 1:
            text = rf"Il massimo è in $\omega = 0$ se ${w(positive_where([low / high - 1], letters[0]))}$"
            text += r", altrimenti in $\omega = \pi$."
    at_zero, at_pi = (w(modulus(spectrum.at(end))) for end in (ZERO, PI))
    return w.step(text, rf"\left|H(e^{{j0}})\right| = {at_zero},\quad \left|H(e^{{j\pi}})\right| = {at_pi}")


def _filter_type(spectrum: Spectrum) -> str:
    """Name the kind of filter, by which ends of the band are within 3 dB of the peak; "" if it is not clear."""
    low, high = (spectrum.candidates[end] * 2 / spectrum.peak[0] for end in (ONE, -ONE))
    if low.is_symbolic or high.is_symbolic or not spectrum.slope:
        return ""
    passes = (low - 1).sign >= 0, (high - 1).sign >= 0
    names = {(True, False): "passa-basso", (False, True): "passa-alto", (False, False): "passa-banda"}
    if len(spectrum.half_power) > 2 or (all(passes) and not spectrum.half_power):
        return ""
    return f" Il filtro è un **{names.get(passes, 'elimina-banda')}**."


def _cutoff(H: GivenTransform) -> Iterator[Step]:
    """Find the peak, and then the frequencies at which |H|² is half of it."""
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
    angles = (f"{w.call('arccos', w(c))} = {w(shown_angle(arccos(c)))}" for c in found)
    yield w.step(text, r",\quad ".join(angles))


def amplitude(style: Style, H: GivenTransform) -> str:
    """Write the real amplitude A(ω) of a linear-phase filter."""
    taps = H.x.numbers(H.x.stop, H.x.start)
    name, centre = "cos" if taps == taps[::-1] else "sin", fraction(len(taps) - 1, 2)
    half = list(enumerate(taps[: (len(taps) + 1) // 2]))[::-1]
    return wave_sum(style, [(c * (2 if centre - k else 1), name, centre - k) for k, c in half if c])


def _linear_phase(H: GivenTransform) -> Iterator[Step]:
    """Show the symmetry of the taps, and take the linear phase out of the response to leave A(ω)."""
    w, found = H.w, classes.linear_phase(H.transform)
    assert found
    yield from class_tests.TESTS["linear_phase"](H)
    delay, is_even = fraction(H.x.stop + H.x.start - 1, 2), found.type <= 2
    rule = r"e^{jx} + e^{-jx} = 2\cos x" if is_even else r"e^{jx} - e^{-jx} = 2j\sin x"
    front = ("" if is_even else r"j\, ") + phasor(w, delay)
    text = f"Raccogliamo ${phasor(w, delay) or 1}$ e uniamo i campioni che distano ugualmente dal centro, con ${rule}$."
    taps, _, first = H.X.ratio.delays()
    links = phasor_sum(w, taps, first), w.product(ONE, [front, w.operand(amplitude(w, H))])
    yield w.step(text, RESPONSE_LABEL, *links)
    phase = w.sum(["" if is_even else w(PI / 2), angle(w, -delay)])
    text = f"Il fattore reale è l'ampiezza. La fase è ${phase}$, più $\\pi$ dove l'ampiezza è negativa."
    yield w.step(text, r"A(\omega)", amplitude(w, H), gives="A")


def _decompose(H: GivenTransform) -> Iterator[Step]:
    """Split H(z) into a minimum-phase and an all-pass factor, by reflecting the zeros outside the unit circle."""
    w, (minimum, allpass) = H.w, classes.minimum_phase_allpass(H.transform)
    yield from find_poles(w, H.X, with_zeros=True)
    outside, zeros = list(allpass.ratio.zeros), without_origin(H.X.ratio.zeros)
    text = f"Origine a parte, {w.the_zeros(zeros)}."
    if outside:
        mirrors = w.listed(zero.conjugate().reciprocal() for zero in outside)
        text += (
            f" Fuori dal cerchio unitario {plural(len(outside), 'sta', 'stanno')} {w.listed(outside)}. Per ogni zero "
            r"esterno $q$ il passa-tutto ha una cella "
            rf"$\frac{{z^{{-1}} - p^*}}{{1 - p\, z^{{-1}}}}$, con $p = 1/q^*$: qui {mirrors}."
        )
    elif zeros:
        text += " Nessuno è esterno al cerchio unitario."
    if H.X.ratio.excess:
        text += " Il ritardo puro va nel passa-tutto."
    plain = Pen(replace(w.form, delays=True, factors=(), leads=()))
    asks = [Question("Quanto vale il passa-tutto?", "ratio", allpass.ratio)]
    yield plain.step(text, FACTORS["A"], expanded(plain, allpass.ratio, True), asks=asks, gives="A")
    text = "Dividiamo: gli zeri esterni si cancellano, e al loro posto restano i loro riflessi."
    if any(modulus(zero) == 1 for zero in zeros):
        text += " Gli zeri sulla circonferenza restano dove sono."
    split = Factored.of(minimum.ratio, [poly for poly, _ in real_factors(minimum.ratio.zeros) if poly[0]])
    yield plain.step(text, FACTORS["M"], w.frac(H.image, FACTORS["A"]), plain(split), gives="M")
    point = next((z for z in (ONE, -ONE) if H.X.ratio(z)), J)
    sizes = (plain(factor.ratio(point)) for factor in (minimum, allpass))
    text = f"Controllo in $z = {w(point)}$: il prodotto dei due fattori ridà il sistema."
    yield plain.step(text, f"{H.X.name}{w.bracket(w(point))}", plain.times(*sizes), plain(H.X.ratio(point)))


PEAK: list[Method[GivenTransform]] = [Method("cosine", "modulo al quadrato in funzione del coseno", 12, _peak)]
CUTOFF = [Method("cosine", "modulo al quadrato in funzione del coseno", 12, _cutoff)]
LINEAR_PHASE = [Method("symmetry", "simmetria dei campioni", 17, _linear_phase)]
DECOMPOSITION = [Method("reflection", "riflessione degli zeri", 16, _decompose)]
