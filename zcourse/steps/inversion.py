"""Inversion: the methods that give a closed form by partial fractions, and the list of them all."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from zcourse.engine.algebra.expansion import Expansion, PartialFraction
from zcourse.engine.algebra.factored import real_factors
from zcourse.engine.algebra.modes import NO_MODES
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.real_form import polar_of, real_form
from zcourse.engine.scalars.functions import argument
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import joined, plural
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import in_z, powers
from zcourse.notation.writing.sequence_text import impulse, index, reversed_step, step, tail
from zcourse.notation.writing.writer import partial_fraction
from zcourse.steps import at_sight, checks, division, fractions, residues, roc_reasons, table_of_pairs
from zcourse.steps.choice import Method
from zcourse.steps.factoring import cancelling, in_positive_powers, solving
from zcourse.steps.fractions import ProperFraction
from zcourse.steps.pen import PAIR, Pen
from zcourse.steps.problems import GivenTransform

_MULTIPLE = {
    False: table_of_pairs.TransformPair(r"\binom{n}{k}\,p^{n-k}", r"\frac{z}{(z-p)^{k+1}}", ""),
    True: table_of_pairs.TransformPair(r"\binom{n+k}{k}\,p^n", "", r"\frac{1}{(1-pz^{-1})^{k+1}}"),
}
_LOW_ORDERS = [
    table_of_pairs.TransformPair("p^n", r"\frac{z}{z-p}", r"\frac{1}{1-pz^{-1}}"),
    table_of_pairs.TransformPair(r"n\,p^{n-1}", r"\frac{z}{(z-p)^2}", ""),
    table_of_pairs.TransformPair(r"(n+1)\,p^n", "", r"\frac{1}{(1-pz^{-1})^2}"),
]


def _gate(right: bool) -> str:
    return step(0) if right else reversed_step(0)


def _literal(w: Pen, term: PartialFraction, right: bool, delays: bool) -> str:
    """A fraction's sequence, just as its row gives it."""
    k = term.order - 1
    binomial = rf"\binom{{{index(k if delays else 0)}}}{{{k}}}" if k > 1 else ("(n+1)" if delays else "n") * k
    base = w.power(w(term.pole), index(0 if delays else -k)) if term.pole != 1 else ""
    return w.product(term.coefficient * (1 if right else -1), [binomial, base, _gate(right)])


def _rules(problem: GivenTransform, expansion: Expansion, terms: list[PartialFraction]) -> str:
    delays = expansion.delays
    used = (
        (
            _MULTIPLE[delays] if term.order > 2 else _LOW_ORDERS[(term.order - 1) * (1 + delays)],
            roc_reasons.is_right(problem.roc, term.pole),
        )
        for term in terms
    )
    where = {True: " (per $|z| > |p|$)", False: " (per $|z| < |p|$)"} if problem.roc.ceilings else {}
    said = list(dict.fromkeys(row.rule(delays, right, backwards=True) + where.get(right, "") for row, right in used))
    said += [
        r"$z^{-k} \leftrightarrow \delta(n-k)$" if set(expansion.powers) - {0} else r"$1 \leftrightarrow \delta(n)$"
    ] * bool(expansion.powers)
    return f"{plural(len(said), 'la coppia', 'le coppie')} {joined(said)}" if said else ""


def _conjugates(layout: ProperFraction, terms: list[PartialFraction]) -> tuple[Step, str]:
    """The fractions of a pair of conjugate poles, as one real oscillation."""
    problem, delays = layout.problem, layout.delays
    w, (pole, A) = problem.w, (terms[0].pole, terms[0].coefficient)
    right = roc_reasons.is_right(problem.roc, pole)
    modes = sum((term.modes(delays) for term in terms), NO_MODES)
    waves, polar = real_form(modes), polar_of(pole)
    text = r"I termini dei poli coniugati hanno somma reale."
    asks = []
    if polar:
        text += rf" Il polo ${w(pole)}$ ha modulo $r = {w(polar[0])}$ e argomento $\omega_0 = {w(polar[1])}$."
        asks = [
            Question(f"Qual è il modulo del polo ${w(pole)}$?", "number", polar[0]),
            Question("E l'argomento?", "number", polar[1]),
        ]
    if len(terms) == 2 and not A.is_symbolic:
        label = layout.labels[pole, 1]
        if waves[0].phase:
            text += rf" Poiché $|{label}| = {w(modulus(A))}$ e $\arg {label} = {w(argument(A))}$, la somma si scrive"
            text += rf" come $2|{label}|\, r^n \cos(\omega_0 n + \arg {label})$."
        else:
            text += rf" Posto ${label} = \alpha + j\beta$, con $\alpha = {w(A.real)}$ e $\beta = {w(A.imag)}$, i due"
            text += r" termini danno $r^n\,[2\alpha\cos(\omega_0 n) - 2\beta\sin(\omega_0 n)]$."
    text += " Sono sinistri, quindi cambiano segno." * (not right)
    time = tail(w, modes if right else modes * -ONE, _gate(right))
    image = w.sum(partial_fraction(w, term, delays) for term in terms if term.coefficient)
    return w.step(text, f"{image} {PAIR} {time}", asks=asks), time


def _in_time(
    problem: GivenTransform, expansion: Expansion, oscillations: list[str], terms: list[PartialFraction]
) -> Step:
    """Each of `terms` from its row, then all together."""
    w, name, delays = problem.w, problem.name, expansion.delays
    impulses = [w.product(c, [impulse(w, -power)]) for power, c in expansion.powers.items()]
    tails = dict.fromkeys((True, False), NO_MODES)
    for term in expansion.fractions:
        tails[roc_reasons.is_right(problem.roc, term.pole)] += term.modes(delays)
    terms = sorted(terms, key=lambda term: not roc_reasons.is_right(problem.roc, term.pole))
    literal = [_literal(w, term, roc_reasons.is_right(problem.roc, term.pole), delays) for term in terms]
    gathered = [tail(w, modes * Number(1 if right else -1), _gate(right)) for right, modes in tails.items() if modes]
    rules = _rules(problem, expansion, terms)
    others = (
        plural(len(terms) + len(impulses), "l'altro termine", "gli altri termini") if oscillations else "ogni termine"
    )
    text = (
        f"Antitrasformiamo {others} con {rules}{', e sommiamo' * bool(oscillations)}."
        if rules
        else "Non ci sono altri termini."
    )
    is_direct = any(term.order > 1 for term in terms) or bool(oscillations) or len(literal) == len(gathered)
    links = [w.sum(impulses + literal + oscillations)] * is_direct + [w.sum(impulses + gathered)] * (not oscillations)
    asks = [Question(f"Qual è ${name}(n)$?", "sequence", problem.x)]
    return w.step(text, f"{name}(n)", *links, asks=asks, gives=name)


def _by_fractions(problem: GivenTransform, delays: bool) -> Iterator[Step]:
    layout = ProperFraction(problem, delays)
    expansion, poles = layout.expansion, list(layout.whole.poles)
    remark, asks = roc_reasons.sides(problem, poles)
    yield from fractions.expanding(layout, remark, tuple(asks))
    upper = [
        pole
        for pole in poles
        if problem.X.ratio.is_real and not pole.is_real and poles.index(pole) < poles.index(pole.conjugate())
    ]
    mirrored = {*upper, *(pole.conjugate() for pole in upper)}
    others = sorted(
        (term for term in expansion.fractions if term.coefficient and term.pole not in mirrored),
        key=lambda term: poles.index(term.pole),
    )
    waves = [
        _conjugates(layout, [t for p in (pole, pole.conjugate()) for t in expansion.fractions if t.pole == p])
        for pole in upper
    ]
    if len(waves) == 1 and not others and not expansion.powers:
        yield replace(
            problem.w.step("", f"{problem.name}(n)", waves[0][1], gives=problem.name),
            text=waves[0][0].text,
            asks=waves[0][0].asks,
        )
    else:
        yield from (step for step, _ in waves)
        yield _in_time(problem, expansion, [time for _, time in waves], others)
    yield from checks.of_inverse(problem)


def _block(problem: GivenTransform) -> Poly | None:
    """The quadratic of the one conjugate pair, if all the poles of X(z)/z are simple and there is a real one too."""
    ratio = problem.X.ratio
    if not ratio.is_real or ratio.excess > 0 or ratio.den.valuation or set(ratio.poles.values()) != {1}:
        return None
    complex_poles = {pole: 1 for pole in ratio.poles if not pole.is_real}
    is_plain = len(complex_poles) == 2 and not any(pole.is_approximate or pole.is_symbolic for pole in ratio.poles)
    return Poly.from_roots(complex_poles) if is_plain and len(ProperFraction(problem, False).poles) > 2 else None


def _by_blocks(problem: GivenTransform) -> Iterator[Step]:
    w, X, layout, quadratic = problem.w, problem.X, ProperFraction(problem, False), _block(problem)
    assert quadratic
    yield from in_positive_powers(w, X)
    for poly, _ in X.whole.below:
        yield from () if poly == quadratic else solving(w, poly, "del denominatore")
    yield from cancelling(w, X)
    yield from roc_reasons.choosing(problem)
    real = dict(
        zip(
            (pole for pole in layout.poles if pole.is_real),
            (each for each in "ABCDEFIJKLPQ" if each not in problem.taken),
            strict=False,
        )
    )
    whole = replace(layout.whole, below=real_factors(layout.whole.poles))
    simple = [w.frac(label, layout.factor(pole)) for pole, label in real.items()]
    text = (
        f"Sviluppiamo ${problem.image}/z$, tenendo intero il fattore ${in_z(w, quadratic)}$, che ha radici complesse."
    )
    yield w.step(text, layout.left, w(whole, False), w.sum([*simple, w.frac("M z + N", in_z(w, quadratic))]))
    for pole, label in real.items():
        rest = replace(
            whole, shift=whole.shift * bool(pole), below=tuple(f for f in whole.below if not f[0].vanishes_at(pole))
        )
        yield fractions.covering(layout, pole, label, rest)
    terms = [term for term in layout.expansion.fractions if not term.pole.is_real]
    A, p = terms[0].coefficient, terms[0].pole
    M, N, values = A.real * 2, -(A * p.conjugate()).real * 2, {pole: layout.values[pole, 1] for pole in real}
    limit = X.ratio.num.lead if not X.ratio.excess else ZERO
    text = (
        "Per $M$ moltiplichiamo i due membri per $z$ e facciamo tendere $z$ all'infinito: "
        f"${w(limit)} = {' + '.join(real.values())} + M$."
    )
    yield w.step(
        text,
        "M",
        w.sum([w(limit), *(f"-{w.operand(w(c))}" for c in values.values())]),
        w(M),
        asks=[Question("Quanto vale $M$?", "number", M)],
    )
    point = next(Number(k) for k in (0, 1, -1, 2, -2, 3, *range(4, 30)) if Number(k) not in layout.poles)
    known = [w(c / (point - pole)) for pole, c in values.items()]
    unknown = w.frac(w.sum([w(M * point) if point and M else "", "N"]), w(quadratic(point)))
    text = f"Per $N$ poniamo $z = {w(point)}$ nei due membri."
    yield w.step(
        text,
        w(whole.ratio(point)),
        w.sum([*known, unknown]),
        suffix=f"N = {w(N)}",
        asks=[Question("Quanto vale $N$?", "number", N)],
    )
    core, others = (
        Ratio.with_poles(Poly([ZERO, N, M]), quadratic, {p: 1, p.conjugate(): 1}),
        [t for t in layout.expansion.fractions if t.pole.is_real],
    )
    remark, asks = roc_reasons.sides(problem, layout.whole.poles)
    inner = "f" if problem.name == "g" else "g"
    direct = powers(w, layout.expansion.powers.items()) if layout.expansion.powers else ""
    kept = w.frac(in_z(w, core.num), in_z(w, quadratic))
    expanded = w.sum([direct, *(partial_fraction(w, term, False) for term in others), kept])
    text = f"Moltiplichiamo per $z$, e chiamiamo ${inner.upper()}(z)$ l'ultima frazione. {remark}"
    yield w.step(text.strip(), problem.image, expanded, asks=asks)
    block = replace(problem, X=replace(X, form=replace(X.form, delays=False)), inner=True)
    waves = list(at_sight.wave_steps(block, core, roc_reasons.is_right(problem.roc, p), inner))
    yield from waves
    yield _in_time(problem, layout.expansion, [w.form.lettered(waves[-1].chain[-1])], others)
    yield from checks.of_inverse(problem)


def _has_poles(problem: GivenTransform) -> bool:
    return not problem.transform.is_fir


METHODS: list[Method[GivenTransform]] = [
    at_sight.COEFFICIENTS,
    at_sight.TABLE,
    Method("fractions", "fratti semplici", 9, lambda problem: _by_fractions(problem, problem.delays), _has_poles),
    Method(
        "other_convention",
        "fratti semplici nell'altra convenzione",
        9,
        lambda problem: _by_fractions(problem, not problem.delays),
        _has_poles,
        on_request=True,
    ),
    Method("blocks", "blocchi reali del secondo ordine", 9, _by_blocks, lambda problem: _block(problem) is not None),
    residues.METHOD,
    division.METHOD,
]
