"""Whether a system belongs to a class, each by the test that its lesson gives."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.transform import in_reading_order
from zcourse.engine.scalars.functions import PI, exp
from zcourse.engine.scalars.number import ONE, ZERO, J, Number, fraction
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import compare, modulus
from zcourse.engine.systems import classes
from zcourse.notation.italian import joined, plural
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import in_z
from zcourse.steps import schur
from zcourse.steps.choice import Method
from zcourse.steps.factoring import find_poles, poles_of, zeros_of
from zcourse.steps.pen import Pen, in_dollars, table
from zcourse.steps.problems import GivenTransform


@dataclass(frozen=True)
class Classification:
    """A system, and the names of the classes to decide."""

    H: GivenTransform
    asked: tuple[str, ...]
    """Keys of `TESTS`."""


def _verdict(w: Pen, reason: str, holds: bool, word: str, *formula: str, lesson: int = 0) -> Step:
    """Make the step that follows `reason` with whether the system is `word`, such as "stabile"."""
    asks = [Question(f"Il sistema è {word}?", "yes", holds)]
    return w.step(f"{reason} il sistema **{'è' if holds else 'non è'} {word}**.", *formula, asks=asks, lesson=lesson)


def _not_inside(roots: dict[Number, int]) -> list[Number]:
    """Return the roots that are not known to lie inside the unit circle."""
    return [root for root in roots if compare(modulus(root), ONE) != -1]


def _causal(H: GivenTransform) -> Iterator[Step]:
    w, holds = H.w, H.transform.is_causal
    shape = "è esterna ai poli e contiene l'infinito" if holds else "non contiene l'infinito"
    yield _verdict(w, f"La ROC ${w(H.roc)}$ {shape}:", holds, "causale", lesson=7)


def _stable(H: GivenTransform) -> Iterator[Step]:
    w, holds, poles = H.w, H.transform.is_stable, poles_of(H.X.ratio)
    reason = f"La ROC ${w(H.roc)}$ {'contiene' if holds else 'non contiene'} la circonferenza unitaria:"
    if H.transform.is_causal and any(poles):
        if holds:
            where = plural(len(poles), "ha modulo minore di $1$", "hanno tutti modulo minore di $1$")
        elif len(poles) > 1:
            where = f"${w(_not_inside(poles)[-1])}$ non ha modulo minore di $1$"
        else:
            where = "non ha modulo minore di $1$"
        reason = f"Il sistema è causale; {w.the_poles(poles)}, e {where}. {reason}"
    yield _verdict(w, reason, holds, "stabile", lesson=11)


def _marginal(H: GivenTransform) -> Iterator[Step]:
    w, system = H.w, H.transform
    edge = {pole: count for pole, count in in_reading_order(system.ratio.poles) if modulus(pole) == 1}
    reason = f"sulla circonferenza unitaria {w.the_poles(edge)}"
    if ONE not in system.roc.floors + system.roc.ceilings:
        reason = "la circonferenza unitaria non è il bordo della ROC"
    text = (
        "Un sistema non stabile lo è marginalmente se $h(n)$ resta limitata: "
        f"la circonferenza unitaria deve essere il bordo della ROC, con soli poli semplici. Qui {reason}:"
    )
    yield _verdict(w, text, classes.is_marginally_stable(system), "marginalmente stabile", lesson=11)


def _fir(H: GivenTransform) -> Iterator[Step]:
    w, ratio = H.w, H.X.ratio
    if H.transform.is_fir:
        text = "Resta un polinomio in $z^{-1}$, quindi $h(n)$ ha durata finita:"
        yield _verdict(w, text, True, "FIR", H.image, in_z(w, ratio.num, -ratio.den.valuation), lesson=7)
        return
    pole = next(filter(None, poles_of(ratio)))
    value = f"{w.polynomial_at(ratio.num, w(pole))} = {w(ratio.num(pole))}"
    text = (
        f"Nel polo ${w(pole)}$ il numeratore vale ${value}$, non zero. "
        "Il polo non si cancella e $h(n)$ ha durata infinita:"
    )
    yield _verdict(w, text, False, "FIR", lesson=7)


def _allpass(H: GivenTransform) -> Iterator[Step]:
    w, (b, a, _), holds = H.w, H.X.ratio.delays(), classes.is_allpass(H.transform)
    top, mirror = b.coefficients, [c.conjugate() for c in a.coefficients[::-1]]
    width = max(len(top), len(mirror))
    rows = [
        ["Posizione", *in_dollars(range(1, width + 1))],
        ["numeratore", *in_dollars(map(w, top))],
        ["denominatore al contrario", *in_dollars(map(w, mirror))],
    ]
    text = "In un passa-tutto i coefficienti del numeratore sono quelli del denominatore letti al contrario"
    if H.X.ratio.is_real:
        text += ", a meno del segno di tutta la riga."
    else:
        text += " e coniugati, a meno di un fattore di modulo $1$."
    yield w.step(text + table(rows), lesson=15)
    scale = top[0] / mirror[0] if top else ONE
    if holds and scale == 1:
        reason = "Le due righe coincidono:"
    elif holds:
        reason = f"La prima riga è la seconda moltiplicata per ${w(scale)}$:"
    elif len(top) != len(mirror):
        reason = "Le due righe hanno lunghezze diverse:"
    else:
        unit = scale if modulus(scale) == 1 else ONE
        at = next(at for at in range(width) if top[at] != mirror[at] * unit)
        reason = f"Nella posizione {at + 1} servirebbe ${w(mirror[at] * unit)}$, e c'è ${w(top[at])}$:"
    yield _verdict(w, reason, holds, "passa-tutto", lesson=15)


def _squared_modulus(poly: Poly) -> Poly:
    """Return the coefficients c_k of |P(e^(jω))|² = Σ c_k·cos(kω), for a real polynomial."""
    c = poly.coefficients
    return Poly(sum((c[i] * c[i + k] for i in range(len(c) - k)), ZERO) * (2 if k else 1) for k in range(len(c)))


def _cosine_series(w: Pen, series: Poly) -> str:
    """Write Σ c_k·cos(kω)."""
    cosines = {0: "", 1: r"\cos(\omega)"}
    return w.sum(w.product(c, [cosines.get(k, rf"\cos({k}\omega)")]) for k, c in enumerate(series.coefficients) if c)


def _gain_above_one(w: Pen, ratio: Ratio) -> str:
    """Name a simple frequency at which the gain exceeds 1; "" if none is found."""
    for omega in (PI * fraction(p, q) for q in (1, 2, 3, 4, 6) for p in range(q + 1)):
        size = modulus(ratio(exp(J * omega)))
        if (size - 1).sign > 0:
            return rf"In $\omega = {w(omega)}$ il modulo vale ${w(size)}$:"
    return ""


def _bounded_real(H: GivenTransform) -> Iterator[Step]:
    w, system, word = H.w, H.transform, "limitato reale (BR)"
    needs = {"causale": system.is_causal, "stabile": system.is_stable, "a coefficienti reali": system.ratio.is_real}
    if lacking := [name for name, holds in needs.items() if not holds]:
        yield _verdict(w, f"Un sistema BR deve essere {joined(lacking)}, e questo non lo è:", False, word, lesson=15)
        return
    top, bottom = map(_squared_modulus, system.ratio.delays()[:2])
    text = "Il sistema è causale, stabile e reale; resta da vedere se il modulo supera $1$."
    squared = w.frac(_cosine_series(w, top), _cosine_series(w, bottom))
    yield w.step(text, r"\left|H(e^{j\omega})\right|^2", squared, lesson=15)
    gap, holds = bottom - top, classes.is_bounded_real(system)
    least = gap[0] - sum(map(modulus, gap.coefficients[1:]), ZERO)
    difference = f"La differenza tra denominatore e numeratore, ${_cosine_series(w, gap)}$,"
    if not holds:
        reason = _gain_above_one(w, system.ratio) or rf"{difference} diventa negativa in $[0, \pi]$:"
    elif least.sign >= 0:
        reason = f"{difference} vale almeno ${w(least)}$, perché i coseni stanno tra $-1$ e $1$:"
    else:
        reason = rf"{difference} studiata su $[0, \pi]$ non è mai negativa:"
    yield _verdict(w, reason, holds, word, lesson=15)


def _minimum_phase(H: GivenTransform) -> Iterator[Step]:
    w, system = H.w, H.transform
    poles, zeros = poles_of(system.ratio), zeros_of(system.ratio)
    if not system.is_causal:
        reason = "qui la ROC non contiene l'infinito"
    elif not system.is_stable:
        reason = f"qui il polo ${w(_not_inside(poles)[-1])}$ non è interno, e manca già la stabilità"
    elif system.ratio.excess:
        reason = "qui c'è un ritardo puro, cioè uno zero all'infinito"
    elif outside := _not_inside(zeros):
        reason = f"qui {w.the_zeros(zeros)}, e il modulo di ${w(outside[-1])}$ non è minore di $1$"
    else:
        reason = f"qui {w.the_poles(poles)} e {w.the_zeros(zeros)}, e ogni modulo è minore di $1$"
    text = f"Un sistema a fase minima è causale, con poli e zeri dentro il cerchio unitario; {reason}:"
    yield _verdict(w, text, classes.is_minimum_phase(system), "a fase minima", lesson=16)


def _linear_phase(H: GivenTransform) -> Iterator[Step]:
    w, word, found = H.w, "un FIR a fase lineare", classes.linear_phase(H.transform)
    if not H.transform.is_fir or not H.X.ratio.is_real:
        reason = "ha durata infinita" if H.X.ratio.is_real else "non è reale"
        yield _verdict(w, f"La risposta all'impulso {reason}:", False, word, lesson=17)
        return
    h = H.x
    indices, mirror = range(h.stop, h.start), h.stop + h.start - 1
    rows = [
        ["$n$", *in_dollars(indices)],
        ["$h(n)$", *(f"${w(h.at(n))}$" for n in indices)],
        [f"$h({mirror}-n)$", *(f"${w(h.at(mirror - n))}$" for n in indices)],
    ]
    text = (
        f"I coefficienti sono i campioni di $h(n)$. La fase è lineare se $h(n) = h({mirror}-n)$ per ogni $n$, "
        f"oppure $h(n) = -h({mirror}-n)$ per ogni $n$."
    )
    yield w.step(text + table(rows), lesson=17)
    if found:
        shape = "uguali" if found.type <= 2 else "opposte"
        reason = (
            f"Le due righe sono {shape}: il filtro è di tipo {found.type}, con ritardo ${w(fraction(mirror, 2))}$, e"
        )
    elif not h:
        reason = "I campioni sono tutti nulli, e non c'è una fase:"
    else:
        even, odd = (next(n for n in indices if h.at(n) != h.at(mirror - n) * sign) for sign in (1, -1))
        reason = f"In $n = {even}$ le due righe non sono uguali, "
        reason += "né opposte:" if even == odd else f"e in $n = {odd}$ non sono opposte:"
    yield _verdict(w, reason, bool(found), word, lesson=17)


TESTS: dict[str, Callable[[GivenTransform], Iterator[Step]]] = {
    "causal": _causal,
    "stable": _stable,
    "marginal": _marginal,
    "fir": _fir,
    "allpass": _allpass,
    "bounded_real": _bounded_real,
    "minimum_phase": _minimum_phase,
    "linear_phase": _linear_phase,
}


def _classify(tests: dict[str, Callable[[GivenTransform], Iterator[Step]]], problem: Classification) -> Iterator[Step]:
    """Find the poles if a test needs them, and then run each test that was asked for."""
    H, asked = problem.H, problem.asked
    if H.X.whole.common or any(tests[name] in (_stable, _marginal, _fir, _minimum_phase) for name in asked):
        yield from find_poles(H.w, H.X, with_zeros="minimum_phase" in asked)
    for name in asked:
        yield from tests[name](H)


def _by_schur(H: GivenTransform) -> Iterator[Step]:
    yield from schur.steps(H.w, list(H.X.ratio.delays()[1].coefficients))


def _suits_schur(problem: Classification) -> bool:
    """Whether stability is asked of a causal system that has poles, and no parameter in them."""
    system = problem.H.transform
    return "stable" in problem.asked and system.is_causal and not system.is_fir and not system.ratio.den.is_symbolic


METHODS: list[Method[Classification]] = [
    Method("criteria", "criteri delle lezioni", 7, partial(_classify, TESTS)),
    Method(
        "schur",
        "test algebrico di stabilità",
        15,
        partial(_classify, TESTS | {"stable": _by_schur}),
        _suits_schur,
        on_request=True,
    ),
]
