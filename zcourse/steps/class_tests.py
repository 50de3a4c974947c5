"""Whether a system belongs to a class, each by the test that its lesson gives."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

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
from zcourse.steps.factoring import finding_poles
from zcourse.steps.pen import Pen, table
from zcourse.steps.problems import GivenTransform


@dataclass(frozen=True)
class Classification:
    """A system, and the names of the classes to decide."""

    H: GivenTransform
    asked: tuple[str, ...]


def _verdict(w: Pen, reason: str, holds: bool, word: str, *formula: str, lesson: int = 0) -> Step:
    asks = [Question(f"Il sistema è {word}?", "yes", holds)]
    return w.step(f"{reason} il sistema **{'è' if holds else 'non è'} {word}**.", *formula, asks=asks, lesson=lesson)


def _outside(roots: dict[Number, int]) -> list[Number]:
    return [root for root in roots if compare(modulus(root), ONE) != -1]


def _causal(H: GivenTransform) -> Iterator[Step]:
    w, holds = H.w, H.transform.is_causal
    shape = "è esterna ai poli e contiene l'infinito" if holds else "non contiene l'infinito"
    yield _verdict(w, f"La ROC ${w(H.roc)}$ {shape}:", holds, "causale", lesson=7)


def _stable(H: GivenTransform) -> Iterator[Step]:
    w, holds, poles = H.w, H.transform.is_stable, dict(in_reading_order(H.X.ratio.poles))
    reason = f"La ROC ${w(H.roc)}$ {'contiene' if holds else 'non contiene'} la circonferenza unitaria:"
    if H.transform.is_causal and any(poles):
        where = plural(len(poles), "ha modulo minore di $1$", "hanno tutti modulo minore di $1$")
        where = where if holds else f"${w(_outside(poles)[-1])}$ non ha modulo minore di $1$"
        where = where if holds or len(poles) > 1 else "non ha modulo minore di $1$"
        reason = f"Il sistema è causale; {w.the_roots(poles)}, e {where}. {reason}"
    yield _verdict(w, reason, holds, "stabile", lesson=11)


def _marginal(H: GivenTransform) -> Iterator[Step]:
    w, system = H.w, H.transform
    edge = {pole: count for pole, count in in_reading_order(system.ratio.poles) if modulus(pole) == 1}
    reason = f"sulla circonferenza unitaria {w.the_roots(edge)}"
    if ONE not in system.roc.floors + system.roc.ceilings:
        reason = "la circonferenza unitaria non è il bordo della ROC"
    text = (
        "Un sistema non stabile lo è marginalmente se $h(n)$ resta limitata: la circonferenza unitaria deve essere il"
    )
    text += f" bordo della ROC, con soli poli semplici. Qui {reason}:"
    yield _verdict(w, text, classes.is_marginally_stable(system), "marginalmente stabile", lesson=11)


def _fir(H: GivenTransform) -> Iterator[Step]:
    w, ratio = H.w, H.X.ratio
    if H.transform.is_fir:
        text = "Resta un polinomio in $z^{-1}$, quindi $h(n)$ ha durata finita:"
        yield _verdict(w, text, True, "FIR", H.image, in_z(w, ratio.num, -ratio.den.valuation), lesson=7)
        return
    pole = next(pole for pole, _ in in_reading_order(ratio.poles) if pole)
    value = f"{w.polynomial_at(list(enumerate(ratio.num.coefficients))[::-1], w(pole))} = {w(ratio.num(pole))}"
    text = (
        f"Nel polo ${w(pole)}$ il numeratore vale ${value}$, non zero. "
        "Il polo non si cancella e $h(n)$ ha durata infinita:"
    )
    yield _verdict(w, text, False, "FIR", lesson=7)


def _allpass(H: GivenTransform) -> Iterator[Step]:
    w, (b, a, _), holds = H.w, H.X.ratio.delays(), classes.is_allpass(H.transform)
    top, mirror = list(b.coefficients), [c.conjugate() for c in a.coefficients[::-1]]
    width = max(len(top), len(mirror))
    rows = [
        [name, *(f"${w(c)}$" for c in row), *[""] * (width - len(row))]
        for name, row in (("numeratore", top), ("denominatore al contrario", mirror))
    ]
    text = "In un passa-tutto i coefficienti del numeratore sono quelli del denominatore letti al contrario"
    text += (
        ", a meno del segno di tutta la riga."
        if H.X.ratio.is_real
        else " e coniugati, a meno di un fattore di modulo $1$."
    )
    yield w.step(text + table([["Posizione", *(f"${at}$" for at in range(1, width + 1))], *rows]), lesson=15)
    scale = top[0] / mirror[0] if top else ONE
    if holds:
        reason = (
            "Le due righe coincidono:" if scale == 1 else f"La prima riga è la seconda moltiplicata per ${w(scale)}$:"
        )
    elif len(top) != len(mirror):
        reason = "Le due righe hanno lunghezze diverse:"
    else:
        unit = scale if modulus(scale) == 1 else ONE
        at = next(at for at in range(width) if top[at] != mirror[at] * unit)
        reason = f"Nella posizione {at + 1} servirebbe ${w(mirror[at] * unit)}$, e c'è ${w(top[at])}$:"
    yield _verdict(w, reason, holds, "passa-tutto", lesson=15)


def _cosines(poly: Poly) -> list[Number]:
    """The c_k of |P(e^(jω))|² = Σ c_k·cos(kω), for real coefficients."""
    c = poly.coefficients
    return [sum((c[i] * c[i + k] for i in range(len(c) - k)), ZERO) * (2 if k else 1) for k in range(len(c))]


def _bounded_real(H: GivenTransform) -> Iterator[Step]:
    w, system, word = H.w, H.transform, "limitato reale (BR)"
    needs = {"causale": system.is_causal, "stabile": system.is_stable, "a coefficienti reali": system.ratio.is_real}
    if lacking := [name for name, holds in needs.items() if not holds]:
        yield _verdict(w, f"Un sistema BR deve essere {joined(lacking)}, e questo non lo è:", False, word, lesson=15)
        return
    top, bottom = (_cosines(poly) for poly in system.ratio.delays()[:2])

    def series(c: list[Number]) -> str:
        return w.sum(
            w.product(each, [rf"\cos({k if k > 1 else ''}\omega)" if k else ""]) for k, each in enumerate(c) if each
        )

    text = "Il sistema è causale, stabile e reale; resta da vedere se il modulo supera $1$."
    yield w.step(text, r"\left|H(e^{j\omega})\right|^2", w.frac(series(top), series(bottom)), lesson=15)
    gap = list((Poly(bottom) - Poly(top)).coefficients) or [ZERO]
    if classes.is_bounded_real(system):
        swing = sum(map(modulus, gap[1:]), ZERO)
        why = (
            f"vale almeno ${w(gap[0] - swing)}$, perché i coseni stanno tra $-1$ e $1$"
            if (gap[0] - swing).sign >= 0
            else r"studiata su $[0, \pi]$ non è mai negativa"
        )
        yield _verdict(
            w, f"La differenza tra denominatore e numeratore, ${series(gap)}$, {why}:", True, word, lesson=15
        )
        return
    angles = (PI * fraction(p, q) for q in (1, 2, 3, 4, 6) for p in range(q + 1))
    sizes = ((omega, modulus(system.ratio(exp(J * omega)))) for omega in angles)
    witness = next(
        (rf"In $\omega = {w(omega)}$ il modulo vale ${w(size)}$:" for omega, size in sizes if (size - 1).sign > 0), ""
    )
    reason = (
        witness or rf"La differenza tra denominatore e numeratore, ${series(gap)}$, diventa negativa in $[0, \pi]$:"
    )
    yield _verdict(w, reason, False, word, lesson=15)


def _minimum_phase(H: GivenTransform) -> Iterator[Step]:
    w, system = H.w, H.transform
    poles, zeros = (dict(in_reading_order(each)) for each in (system.ratio.poles, system.ratio.zeros))
    if not system.is_causal:
        reason = "qui la ROC non contiene l'infinito"
    elif not system.is_stable:
        reason = f"qui il polo ${w(_outside(poles)[-1])}$ non è interno, e manca già la stabilità"
    elif system.ratio.excess:
        reason = "qui c'è un ritardo puro, cioè uno zero all'infinito"
    elif outside := _outside(zeros):
        reason = f"qui {w.the_roots(zeros, 'zer')}, e il modulo di ${w(outside[-1])}$ non è minore di $1$"
    else:
        reason = f"qui {w.the_roots(poles)} e {w.the_roots(zeros, 'zer')}, e ogni modulo è minore di $1$"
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
        ["$n$", *(f"${n}$" for n in indices)],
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


def _steps(tests: dict[str, Callable[[GivenTransform], Iterator[Step]]], problem: Classification) -> Iterator[Step]:
    H, asked = problem.H, problem.asked
    needs_poles = {"fir", "minimum_phase", "marginal"} | ({"stable"} if tests is TESTS else set())
    if needs_poles & set(asked) or H.X.whole.common:
        yield from finding_poles(H.w, H.X, with_zeros="minimum_phase" in asked)
    for name in asked:
        yield from tests[name](H)


def _by_schur(H: GivenTransform) -> Iterator[Step]:
    yield from schur.steps(H.w, list(H.X.ratio.delays()[1].coefficients))


def _is_causal_with_poles(problem: Classification) -> bool:
    system = problem.H.transform
    return "stable" in problem.asked and system.is_causal and not system.is_fir and not system.ratio.den.is_symbolic


METHODS: list[Method[Classification]] = [
    Method("criteria", "criteri delle lezioni", 7, partial(_steps, TESTS)),
    Method(
        "schur",
        "test algebrico di stabilità",
        15,
        partial(_steps, TESTS | {"stable": _by_schur}),
        _is_causal_with_poles,
        on_request=True,
    ),
]
