"""Inversion: the methods that give a closed form by partial fractions, and the list of them all."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from zcourse.engine.algebra.expansion import Expansion, PartialFraction
from zcourse.engine.algebra.factored import real_factors
from zcourse.engine.algebra.modes import NO_MODES
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.real_form import polar_of, real_form
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.scalars.functions import argument
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import modulus
from zcourse.notation.italian import joined, plural
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import in_z
from zcourse.notation.writing.sequence_text import gate, impulse, index, sided_tail
from zcourse.notation.writing.writer import partial_fraction
from zcourse.steps import at_sight, checks, division, fractions, residues, roc_reasons
from zcourse.steps.choice import Method
from zcourse.steps.factoring import cancel_common, find_roots, to_positive_powers
from zcourse.steps.fractions import ProperFraction
from zcourse.steps.guided_questions import how_much, which_sequence
from zcourse.steps.pen import PAIR, Pen, image_of
from zcourse.steps.problems import GivenTransform
from zcourse.steps.roc_reasons import is_right_sided
from zcourse.steps.table_of_pairs import TransformPair

# The pairs for a partial fraction of order 1, of order 2, and of any higher order.
_PAIRS_IN_Z = [
    TransformPair("p^n", r"\frac{z}{z-p}", ""),
    TransformPair(r"n\,p^{n-1}", r"\frac{z}{(z-p)^2}", ""),
    TransformPair(r"\binom{n}{k}\,p^{n-k}", r"\frac{z}{(z-p)^{k+1}}", ""),
]
_PAIRS_IN_DELAYS = [
    TransformPair("p^n", "", r"\frac{1}{1-pz^{-1}}"),
    TransformPair(r"(n+1)\,p^n", "", r"\frac{1}{(1-pz^{-1})^2}"),
    TransformPair(r"\binom{n+k}{k}\,p^n", "", r"\frac{1}{(1-pz^{-1})^{k+1}}"),
]


def _from_its_pair(w: Pen, term: PartialFraction, right: bool, delays: bool) -> str:
    """Write the sequence of a partial fraction, just as its pair gives it."""
    k, binomial = term.order - 1, ""
    if k == 1:
        binomial = "(n+1)" if delays else "n"
    elif k > 1:
        binomial = rf"\binom{{{index(k if delays else 0)}}}{{{k}}}"
    power = w.exponential(term.pole, index(0 if delays else -k))
    return w.product(term.coefficient if right else -term.coefficient, [binomial, power, gate(right)])


def _pairs_used(roc: ROC, expansion: Expansion, terms: list[PartialFraction]) -> list[str]:
    """List the pairs that invert `terms` and the expansion's powers of z, each once."""
    pairs, rules = _PAIRS_IN_DELAYS if expansion.delays else _PAIRS_IN_Z, []
    for term in terms:
        right = is_right_sided(roc, term.pole)
        rule = pairs[min(term.order, 3) - 1].rule(expansion.delays, right, backwards=True)
        if roc.ceilings:
            rule += " (per $|z| > |p|$)" if right else " (per $|z| < |p|$)"
        rules.append(rule)
    if expansion.powers.keys() - {0}:
        rules.append(r"$z^{-k} \leftrightarrow \delta(n-k)$")
    elif expansion.powers:
        rules.append(r"$1 \leftrightarrow \delta(n)$")
    return list(dict.fromkeys(rules))


def _conjugates(fraction: ProperFraction, pole: Number) -> tuple[Step, str]:
    """Invert the fractions of `pole` and of its conjugate as one real oscillation; return the step and its result."""
    w, delays, right = fraction.problem.w, fraction.delays, is_right_sided(fraction.problem.roc, pole)
    terms = [term for p in (pole, pole.conjugate()) for term in fraction.expansion.fractions if term.pole == p]
    modes, A = sum((term.modes(delays) for term in terms), NO_MODES), terms[0].coefficient
    text, asks = "I termini dei poli coniugati hanno somma reale.", []
    if polar := polar_of(pole):
        r, omega = polar
        text += rf" Il polo ${w(pole)}$ ha modulo $r = {w(r)}$ e argomento $\omega_0 = {w(omega)}$."
        asks = [
            Question(f"Qual è il modulo del polo ${w(pole)}$?", "number", r),
            Question("E l'argomento?", "number", omega),
        ]
    if len(terms) == 2 and not A.is_symbolic:
        label = fraction.labels[pole, 1]
        if real_form(modes)[0].phase:
            text += (
                rf" Poiché $|{label}| = {w(modulus(A))}$ e $\arg {label} = {w(argument(A))}$, "
                rf"la somma si scrive come $2|{label}|\, r^n \cos(\omega_0 n + \arg {label})$."
            )
        else:
            text += (
                rf" Posto ${label} = \alpha + j\beta$, con $\alpha = {w(A.real)}$ e $\beta = {w(A.imag)}$, "
                r"i due termini danno $r^n\,[2\alpha\cos(\omega_0 n) - 2\beta\sin(\omega_0 n)]$."
            )
    if not right:
        text += " Sono sinistri, quindi cambiano segno."
    time = sided_tail(w, modes, right)
    image = w.sum(partial_fraction(w, term, delays) for term in terms if term.coefficient)
    return w.step(text, f"{image} {PAIR} {time}", asks=asks), time


def _gathered_tails(w: Pen, roc: ROC, expansion: Expansion) -> list[str]:
    """Write the right-sided terms of an expansion as one tail, and the left-sided ones as another."""
    tails = {True: NO_MODES, False: NO_MODES}
    for term in expansion.fractions:
        tails[is_right_sided(roc, term.pole)] += term.modes(expansion.delays)
    return [sided_tail(w, modes, right) for right, modes in tails.items() if modes]


def _add_up(
    problem: GivenTransform, expansion: Expansion, oscillations: list[str], terms: list[PartialFraction]
) -> Step:
    """Invert `terms` and the powers of z by their pairs, and add the `oscillations` that are already inverted."""
    w, name, roc = problem.w, problem.name, problem.roc
    impulses = [w.product(c, [impulse(w, -power)]) for power, c in expansion.powers.items()]
    terms = sorted(terms, key=lambda term: not is_right_sided(roc, term.pole))
    literal = [_from_its_pair(w, term, is_right_sided(roc, term.pole), expansion.delays) for term in terms]
    pairs = _pairs_used(roc, expansion, terms)
    rules = f"{plural(len(pairs), 'la coppia', 'le coppie')} {joined(pairs)}"
    links = [w.sum(impulses + literal + oscillations)]
    if oscillations:
        others = plural(len(terms) + len(impulses), "l'altro termine", "gli altri termini")
        text = f"Antitrasformiamo {others} con {rules}, e sommiamo." if pairs else "Non ci sono altri termini."
    else:
        text, gathered = f"Antitrasformiamo ogni termine con {rules}.", _gathered_tails(w, roc, expansion)
        if len(gathered) != len(terms) and all(term.order == 1 for term in terms):
            links = []  # Simple poles are gathered at once.
        links.append(w.sum(impulses + gathered))
    return w.step(text, f"{name}(n)", *links, asks=which_sequence(name, problem.x), gives=name)


def _by_fractions(problem: GivenTransform, delays: bool) -> Iterator[Step]:
    """Expand in partial fractions, in powers of z or of z⁻¹, and invert each term."""
    fraction = ProperFraction(problem, delays)
    expansion, poles = fraction.expansion, list(fraction.whole.poles)
    yield from fractions.expansion_steps(fraction, *roc_reasons.sides_of_poles(problem, poles))
    paired = [pole for pole in poles if not pole.is_real] if problem.X.ratio.is_real else []
    waves = [_conjugates(fraction, pole) for pole in paired if paired.index(pole) < paired.index(pole.conjugate())]
    others = [term for term in expansion.fractions if term.coefficient and term.pole not in paired]
    others.sort(key=lambda term: poles.index(term.pole))
    if len(waves) == 1 and not others and not expansion.powers:
        # The one oscillation is the whole result.
        ((step, time),) = waves
        yield replace(
            problem.w.step("", f"{problem.name}(n)", time, gives=problem.name), text=step.text, asks=step.asks
        )
    else:
        yield from (step for step, _ in waves)
        yield _add_up(problem, expansion, [time for _, time in waves], others)
    yield from checks.check_inverse(problem)


def _real_quadratic(problem: GivenTransform) -> Poly | None:
    """Return the factor of the one conjugate pair, if all the poles of X(z)/z are simple and one is real."""
    ratio = problem.X.ratio
    if not ratio.is_real or ratio.excess > 0 or ratio.den.valuation or set(ratio.poles.values()) != {1}:
        return None
    complex_poles = {pole: 1 for pole in ratio.poles if not pole.is_real}
    is_plain = len(complex_poles) == 2 and not any(pole.is_approximate or pole.is_symbolic for pole in ratio.poles)
    return Poly.from_roots(complex_poles) if is_plain and len(ProperFraction(problem, False).poles) > 2 else None


def _block_numerator(fraction: ProperFraction, labels: dict[Number, str], block: Ratio) -> Iterator[Step]:
    """Find M and N of the `block` z(Mz + N)/quadratic; `labels` name the known coefficients of the real poles."""
    w, ratio, M, N = fraction.problem.w, fraction.problem.X.ratio, block.num[2], block.num[1]
    values = {pole: fraction.values[pole, 1] for pole in labels}
    limit = w(ZERO if ratio.excess else ratio.num.lead)
    text = (
        "Per $M$ moltiplichiamo i due membri per $z$ e facciamo tendere $z$ all'infinito: "
        f"${limit} = {' + '.join(labels.values())} + M$."
    )
    literal = w.sum([limit, *(f"-{w.operand(w(c))}" for c in values.values())])
    yield w.step(text, "M", literal, w(M), asks=how_much("M", M))
    point = next(z for z in map(Number, (0, 1, -1, 2, -2, *range(3, 30))) if z not in fraction.poles)
    known = [w(c / (point - pole)) for pole, c in values.items()]
    unknown = w.frac(w.sum([w.addend(M * point), "N"]), w(block.den(point)))
    text, left = f"Per $N$ poniamo $z = {w(point)}$ nei due membri.", w(fraction.whole.ratio(point))
    yield w.step(text, left, w.sum([*known, unknown]), suffix=f"N = {w(N)}", asks=how_much("N", N))


def _expand_with_block(fraction: ProperFraction, block: Ratio) -> Iterator[Step]:
    """Expand X(z)/z with its quadratic factor kept whole, and find every coefficient."""
    w, problem, quadratic = fraction.problem.w, fraction.problem, in_z(fraction.problem.w, block.den)
    letters = (letter for letter in "ABCDEFIJKLPQ" if letter not in problem.used_letters)
    labels = dict(zip((pole for pole in fraction.poles if pole.is_real), letters, strict=False))
    whole = replace(fraction.whole, below=real_factors(fraction.whole.poles))
    simple = [w.frac(label, fraction.factor(pole)) for pole, label in labels.items()]
    text = f"Sviluppiamo ${problem.image}/z$, tenendo intero il fattore ${quadratic}$, che ha radici complesse."
    yield w.step(text, fraction.left, w(whole, False), w.sum([*simple, w.frac("M z + N", quadratic)]))
    for pole, label in labels.items():
        below = tuple((poly, count) for poly, count in whole.below if not poly.vanishes_at(pole))
        yield fractions.cover_up(fraction, pole, label, replace(whole, shift=whole.shift if pole else 0, below=below))
    yield from _block_numerator(fraction, labels, block)


def _by_blocks(problem: GivenTransform) -> Iterator[Step]:
    """Expand in real fractions only, and invert the second-order one as a cosine and a sine."""
    w, X, fraction, quadratic = problem.w, problem.X, ProperFraction(problem, False), _real_quadratic(problem)
    assert quadratic
    yield from to_positive_powers(w, X)
    for poly, _ in X.whole.below:
        if poly != quadratic:
            yield from find_roots(w, poly)
    yield from cancel_common(w, X)
    yield from roc_reasons.choose_roc(problem)
    expansion = fraction.expansion
    real = [term for term in expansion.fractions if term.pole.is_real]
    A, p = next((term.coefficient, term.pole) for term in expansion.fractions if not term.pole.is_real)
    M, N = A.real * 2, -(A * p.conjugate()).real * 2
    block = Ratio.with_poles(Poly([ZERO, N, M]), quadratic, {p: 1, p.conjugate(): 1})
    yield from _expand_with_block(fraction, block)
    remark, asks = roc_reasons.sides_of_poles(problem, fraction.whole.poles)
    block_name = "f" if problem.name == "g" else "g"
    text = f"Moltiplichiamo per $z$, e chiamiamo ${image_of(block_name)}$ l'ultima frazione. {remark}"
    terms = w(replace(expansion, fractions=tuple(real))), w.frac(in_z(w, block.num), in_z(w, quadratic))
    yield w.step(text.strip(), problem.image, w.sum(terms), asks=asks)
    nested = replace(problem, X=replace(X, form=replace(X.form, delays=False)), is_nested=True)
    waves = list(at_sight.wave_steps(nested, block, is_right_sided(problem.roc, p), block_name))
    yield from waves
    yield _add_up(problem, expansion, [w.form.lettered(waves[-1].chain[-1])], real)
    yield from checks.check_inverse(problem)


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
    Method(
        "blocks",
        "blocchi reali del secondo ordine",
        9,
        _by_blocks,
        lambda problem: _real_quadratic(problem) is not None,
    ),
    residues.METHOD,
    division.METHOD,
]
