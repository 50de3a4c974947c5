"""Inversion at sight: reading off coefficients, or recognising a pair of the table once any delay is set aside."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.real_form import Term, real_form
from zcourse.engine.algebra.roc import outermost
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.functions import cos, sin
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import in_delays, in_z, powers
from zcourse.notation.writing.sequence_text import index, reversed_step, step, tail, term_factors
from zcourse.steps import roc_reasons, table_of_pairs
from zcourse.steps.choice import Method
from zcourse.steps.factoring import cancelling, in_positive_powers, solving
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform

_MAX_COPIES = 3


def _coefficients(problem: GivenTransform) -> Iterator[Step]:
    w, X = problem.w, problem.X
    series = in_z(w, X.ratio.num, -X.ratio.den.valuation)
    if X.whole.common:
        yield from in_positive_powers(w, X)
        yield from cancelling(w, X)
    if not X.form.delays or X.whole.below or len(X.whole.above) > 1:
        how = "Dividiamo ogni termine per il denominatore" if X.whole.shift < 0 and not X.form.delays else ""
        yield w.step(f"{how or 'Svolgiamo i conti'}, per avere una somma di potenze.", problem.image, series)
    text = r"Il coefficiente di $z^{-k}$ è il campione in $n = k$, perché $z^{-k} \leftrightarrow \delta(n-k)$."
    asks = [Question(f"Qual è ${problem.name}(n)$?", "sequence", problem.x)]
    yield w.step(text, f"{problem.name}(n)", w(problem.x), asks=asks, gives=problem.name)


@dataclass(frozen=True)
class Match:
    """A fraction as Σ c·z^(-k) over `copies`, times `core`, which is in the table with no delay."""

    copies: dict[int, Number]
    core: Ratio

    @property
    def is_delayed(self) -> bool:
        """Whether anything has to be set aside."""
        return list(self.copies) != [0]

    @property
    def modes(self) -> Modes:
        """The core's right-sided sequence."""
        return invert(Transform(self.core, outermost(self.core))).right


def match(ratio: Ratio) -> Match | None:
    """How a fraction comes from the table, if it does."""
    b, a, delay = ratio.delays()
    poles = {pole: count for pole, count in ratio.poles.items() if pole}
    if any(pole.is_approximate for pole in poles) or not 1 <= a.degree <= 2:
        return None
    is_wave = len(poles) == 2 and ratio.is_real and len(real_form(Modes((p, Poly([ONE])) for p in poles))) == 1
    if a.degree == 1 and b.degree and sum(map(bool, b.coefficients)) <= _MAX_COPIES:
        unit = Ratio.with_poles(Poly([ONE]).shifted(1), a.reversed(), poles)
        return Match({k: c for k, c in enumerate(b.coefficients, delay) if c}, unit)
    if not (b.degree == 0 and len(poles) == 1) and not (is_wave and b.degree <= 1):
        return None
    # The rows of the sine and of n·aⁿ begin with one delay of their own.
    delay -= bool(a.degree == 2 and not b.degree and delay)
    return Match({delay: ONE}, ratio * Ratio.monomial(delay))


def _gated(w: Pen, modes: Modes, right: bool, origin: int = 0) -> str:
    """modes(n - origin) on its side of `origin`, as the table gives it: in n - origin, with no phase."""
    gate = step(origin) if right else reversed_step(origin)
    terms = real_form(modes if right else modes * -ONE, phases=False)
    if len(terms) == 2 and terms[0].amplitude == terms[1].amplitude and not terms[0].wave:
        ramp = w.bracket(index(1 - origin)) if origin != 1 else "n"
        return w.product(terms[0].amplitude, [ramp, *term_factors(w, terms[0], origin), gate])
    if len(terms) == 1:
        return w.product(terms[0].amplitude, [*term_factors(w, terms[0], origin), gate])
    waves = w.sum(w.product(each.amplitude, term_factors(w, replace(each, base=ONE), origin)) for each in terms)
    return w.product(ONE, [*term_factors(w, Term(ONE, 0, terms[0].base), origin), rf"\left[{waves}\right]", gate])


def _side(problem: GivenTransform, right: bool) -> str:
    if problem.inner and right:
        return ""
    place, side = ("fuori dalla", "destro") if right else ("dentro la", "sinistro")
    return f"La ROC sta {place} circonferenza su cui cade il polo, quindi il termine è {side}. "


def _real_pole(problem: GivenTransform, found: Match, right: bool, name: str, is_shaped: bool) -> Iterator[Step]:
    w, core, image = problem.w, found.core, f"{name[0].upper()}{name[1:]}(z)"
    (pole, count), *_ = core.poles.items()
    term = Term(ONE, count - 1, pole)
    row, unit = table_of_pairs.row_of(term), table_of_pairs.image(term)
    if count == 2 and not core.excess:
        row, unit = table_of_pairs.LONGER_RAMP, table_of_pairs.image(replace(term, power=0)) ** 2
    assert row
    scale = (core / unit).num[0]
    if not is_shaped or (row is table_of_pairs.DAMPED_RAMP and scale != 1):
        text = "Portiamo la funzione nella forma della tabella"
        text += f": al numeratore deve comparire il polo, ${w(pole)}$." if row is table_of_pairs.DAMPED_RAMP else "."
        yield w.step(text, image, w.product(scale, [table_of_pairs.written(w, unit)]))
    rule = row.rule(w.form.delays, right, backwards=True)
    sign, gate = (ONE, step(0)) if right else (-ONE, reversed_step(0))
    letters = f", con $a = {w(pole)}$" * ("a" in row.time and w(pole) != "a")
    asks = [Question("Qual è il polo?", "number", pole), *roc_reasons.sides(problem, [pole])[1]]
    yield w.step(
        f"{_side(problem, right)}Usiamo la coppia {rule}{letters}.",
        f"{name}(n)",
        _gated(w, found.modes, right),
        # 2·2ⁿ is how the table gives it, and 2ⁿ⁺¹ how it is left.
        "" if found.is_delayed or len(real_form(found.modes)) > 1 else tail(w, found.modes * sign, gate),
        asks=asks,
    )


def wave_steps(problem: GivenTransform, core: Ratio, right: bool, name: str) -> Iterator[Step]:
    """A real second-order block, as a cosine and a sine."""
    w, delays, image = problem.w, problem.w.form.delays, f"{name[0].upper()}{name[1:]}(z)"
    modes = Match({}, core).modes
    terms = real_form(modes, phases=False)
    r, omega = terms[0].base, terms[0].frequency
    below = in_delays(w, core.den.reversed()) if delays else in_z(w, core.den)
    compared = rf"$r^2 = {w(r * r)}$ e $2r\cos\omega_0 = {w(-core.den[1])}$"
    yield w.step(
        f"I poli di ${image}$ sono complessi coniugati. "
        f"Confrontiamo ${below}$ con ${table_of_pairs.wave_denominator(delays)}$: {compared}.",
        rf"r = {w(r)},\quad \cos\omega_0 = {w(cos(omega))},\quad \omega_0 = {w(omega)}",
        asks=[
            Question(
                f"Scritto il denominatore come ${table_of_pairs.wave_denominator(delays)}$, quanto vale $r$?",
                "number",
                r,
            ),
            Question(r"E $\omega_0$?", "number", omega),
        ],
    )
    words = {"cos": "del coseno", "sin": "del seno"}
    facts = [
        rf"$r\cos\omega_0 = {w(r * cos(omega))}$" if each.wave == "cos" else rf"$r\sin\omega_0 = {w(r * sin(omega))}$"
        for each in terms
    ]
    rules = joined(table_of_pairs.WAVES[each.wave or ""].rule(delays, right, backwards=True) for each in terms)
    what = (
        f"è quello {words[terms[0].wave or '']}"
        if len(terms) == 1
        else "si spezza in quello del coseno e quello del seno"
    )
    what += ", a meno di una costante" * (len(terms) == 1 and terms[0].amplitude != 1)
    split = w.sum(w.product(each.amplitude, [table_of_pairs.written(w, table_of_pairs.image(each))]) for each in terms)
    asks = [Question(f"Qual è il coefficiente {words[each.wave or '']}?", "number", each.amplitude) for each in terms]
    yield w.step(f"Poiché {joined(facts)}, il numeratore {what}.", image, split, asks=asks)
    text = f"{_side(problem, right)}Usiamo {plural(len(terms), 'la coppia', 'le coppie')} {rules}."
    yield w.step(text, f"{name}(n)", _gated(w, modes, right), asks=roc_reasons.sides(problem, list(core.poles)[:1])[1])


def _recognised(problem: GivenTransform, term: Factored, name: str) -> Iterator[Step]:
    """One fraction of the table, perhaps delayed. The last step gives `name`(n)."""
    w, found, image = problem.w, match(term.ratio), f"{name[0].upper()}{name[1:]}(z)"
    assert found
    right, is_wave = roc_reasons.is_right(problem.roc, next(iter(found.core.poles))), len(found.core.poles) == 2
    inner = ("f" if name[0] == "g" else "g") + name[1:] if found.is_delayed else name
    for poly, _ in () if is_wave else term.below:
        yield from solving(w, poly, "del denominatore")
    if found.is_delayed:
        aside, (first, *others) = powers(w, ((-k, c) for k, c in found.copies.items())), found.copies
        what = "il numeratore" if others else "il ritardo" if first > 0 else "l'anticipo"
        rest = f"{inner[0].upper()}{inner[1:]}(z)"
        text = f"Mettiamo da parte {what}, e chiamiamo ${rest}$ la frazione che resta."
        yield w.step(text, image, w.times(aside, w(found.core)), suffix=f"{rest} = {w(found.core)}", lesson=3)
    if is_wave:
        yield from wave_steps(problem, found.core, right, inner)
    else:
        is_shaped = found.is_delayed or (problem.X.is_monic and term.below[0][0].degree == 1)
        yield from _real_pole(problem, found, right, inner, is_shaped)
    if found.is_delayed:
        copies = w.sum(w.product(c, [f"{inner}({index(-k)})"]) for k, c in found.copies.items())
        literal = w.sum(_gated(w, found.modes * c, right, k) for k, c in found.copies.items())
        text = "Un fattore $z^{-k}$ ritarda di $k$ campioni: scriviamo $n-k$ al posto di $n$, anche nel gradino."
        asks = [Question(f"Qual è ${name}(n)$?", "sequence", invert(Transform.on(term.ratio, problem.roc)))]
        yield w.step(text, f"{name}(n)", copies, literal, asks=asks, lesson=3)


def _by_table(problem: GivenTransform) -> Iterator[Step]:
    w, X, name = problem.w, problem.X, problem.name
    if len(X.terms) == 1:
        if X.whole.common:
            yield from in_positive_powers(w, X)
            yield from cancelling(w, X)
        yield from roc_reasons.choosing(problem)
        *steps, last = _recognised(problem, Factored.of(X.ratio) if X.whole.common else X.whole, name)
        yield from (*steps, replace(last, gives=name))
        return
    yield from roc_reasons.choosing(problem)
    labels = [f"{name}_{{{number}}}" for number in range(1, len(X.terms) + 1)]
    parts = r",\quad ".join(f"{X.name}_{{{at}}}(z) = {w(term)}" for at, term in enumerate(X.terms, 1))
    yield w.step("Per linearità antitrasformiamo un termine alla volta.", parts, lesson=3)
    results = []
    for term, label in zip(X.terms, labels, strict=True):
        part = replace(problem, X=PosedRatio.of(term, X.form, label[0].upper() + label[1:]), said="")
        steps = [*_recognised(part, term, label)] if term.below else []
        impulses = w(invert(Transform.on(term.ratio, problem.roc)))
        steps = steps or [w.step(r"Ogni potenza $z^{-k}$ dà un impulso $\delta(n-k)$.", f"{label}(n)", impulses)]
        results.append(steps[-1].chain[-1])
        yield from steps
    yield w.step("Sommiamo i contributi.", f"{name}(n)", w.form.lettered(w.sum(results)), gives=name)


def _is_in_table(problem: GivenTransform) -> bool:
    terms = problem.X.terms
    poles = {pole for term in terms for pole in term.ratio.poles if pole}
    is_whole = len(terms) == 1 or all(not term.common for term in terms)
    return (
        is_whole
        and bool(poles)
        and poles <= set(problem.X.ratio.poles)
        and all(match(t.ratio) or not t.below for t in terms)
    )


COEFFICIENTS = Method("coefficients", "lettura dei coefficienti", 1, _coefficients, lambda p: p.transform.is_fir)
TABLE = Method("table", "tabella delle coppie", 2, _by_table, _is_in_table)
