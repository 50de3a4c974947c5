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
from zcourse.engine.scalars.functions import cos
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import in_delays, in_z, powers
from zcourse.notation.writing.sequence_text import gate, index, sided_tail, term_factors
from zcourse.steps import roc_reasons, table_of_pairs
from zcourse.steps.choice import Method
from zcourse.steps.factoring import find_roots, simplify, without_origin
from zcourse.steps.guided_questions import which_sequence
from zcourse.steps.pen import Pen, image_of
from zcourse.steps.problems import GivenTransform

_MAX_COPIES = 3


def _by_coefficients(problem: GivenTransform) -> Iterator[Step]:
    """Invert a sum of powers of z, by reading off its coefficients."""
    w, X = problem.w, problem.X
    series = in_z(w, X.ratio.num, -X.ratio.den.valuation)
    yield from simplify(w, X)
    if not X.form.delays or X.whole.below or len(X.whole.above) > 1:
        is_fraction = X.whole.shift < 0 and not X.form.delays
        how = "Dividiamo ogni termine per il denominatore" if is_fraction else "Svolgiamo i conti"
        yield w.step(f"{how}, per avere una somma di potenze.", problem.image, series)
    text = r"Il coefficiente di $z^{-k}$ è il campione in $n = k$, perché $z^{-k} \leftrightarrow \delta(n-k)$."
    asks = which_sequence(problem.name, problem.x)
    yield w.step(text, f"{problem.name}(n)", w(problem.x), asks=asks, gives=problem.name)


@dataclass(frozen=True)
class TableMatch:
    """A fraction as `core`, which is in the table, times Σ c·z^(-k) over the items k: c of `copies`."""

    copies: dict[int, Number]
    core: Ratio

    @property
    def is_delayed(self) -> bool:
        """Whether the fraction is anything but its core, so that powers of z have to be set aside."""
        return list(self.copies) != [0]


def _causal_modes(ratio: Ratio) -> Modes:
    """Return the modes of the right-sided sequence of `ratio`."""
    return invert(Transform(ratio, outermost(ratio))).right


def _is_wave(ratio: Ratio, poles: dict[Number, int]) -> bool:
    """Whether the poles are one conjugate pair of a real function, which the table writes as a cosine and a sine."""
    return len(poles) == 2 and ratio.is_real and len(real_form(Modes((pole, Poly([ONE])) for pole in poles))) == 1


def _find_in_table(ratio: Ratio) -> TableMatch | None:
    """Find how a fraction comes from the table, if it does."""
    (b, a, delay), poles = ratio.delays(), without_origin(ratio.poles)
    if any(pole.is_approximate for pole in poles) or not 1 <= a.degree <= 2:
        return None
    copies = {k: c for k, c in enumerate(b.coefficients, delay) if c}
    if a.degree == 1 and 1 < len(copies) <= _MAX_COPIES:
        return TableMatch(copies, Ratio.with_poles(Poly([ONE]).shifted(1), a.reversed(), poles))
    is_power = b.degree == 0 and len(poles) == 1
    if not (is_power or (b.degree <= 1 and _is_wave(ratio, poles))):
        return None
    if a.degree == 2 and b.degree == 0 and delay:
        delay -= 1  # The rows of the sine and of n·aⁿ begin with one delay of their own.
    return TableMatch({delay: ONE}, ratio * Ratio.monomial(delay))


def _table_sequence(w: Pen, modes: Modes, right: bool, origin: int = 0) -> str:
    """Write modes(n - origin) on its side of `origin`, as the table gives it: in n - origin, with no phase."""
    first, *others = terms = real_form(modes if right else modes * -ONE, phases=False)
    factors = [*term_factors(w, first, origin), gate(right, origin)]
    if not others:
        return w.product(first.amplitude, factors)
    if len(others) == 1 and first.amplitude == others[0].amplitude and not first.wave:
        ramp = w.bracket(index(1 - origin)) if origin != 1 else "n"
        return w.product(first.amplitude, [ramp, *factors])
    inner = w.sum(w.product(term.amplitude, term_factors(w, replace(term, base=ONE), origin)) for term in terms)
    return w.product(ONE, [w.exponential(first.base, index(-origin)), w.group(inner), gate(right, origin)])


def _side_reason(problem: GivenTransform, right: bool) -> str:
    """Say why the term is right or left-sided, unless the enclosing solution has said so."""
    if not right:
        return "La ROC sta dentro la circonferenza su cui cade il polo, quindi il termine è sinistro. "
    if problem.is_nested:
        return ""
    return "La ROC sta fuori dalla circonferenza su cui cade il polo, quindi il termine è destro. "


def _one_pole(problem: GivenTransform, found: TableMatch, right: bool, name: str, is_shaped: bool) -> Iterator[Step]:
    """Invert a core with one simple or double pole; it `is_shaped` if it already looks like its row."""
    w, core, modes = problem.w, found.core, _causal_modes(found.core)
    (pole, count), *_ = core.poles.items()
    term = Term(ONE, count - 1, pole)
    row, unit = table_of_pairs.row_of(term), table_of_pairs.row_transform(term)
    if count == 2 and not core.excess:
        row, unit = table_of_pairs.LONGER_RAMP, table_of_pairs.row_transform(replace(term, power=0)) ** 2
    assert row
    scale = (core / unit).num[0]
    if not is_shaped or (row is table_of_pairs.DAMPED_RAMP and scale != 1):
        text = "Portiamo la funzione nella forma della tabella"
        text += f": al numeratore deve comparire il polo, ${w(pole)}$." if row is table_of_pairs.DAMPED_RAMP else "."
        yield w.step(text, image_of(name), w.product(scale, [table_of_pairs.in_table_shape(w, unit)]))
    rule = row.rule(w.form.delays, right, backwards=True)
    letters = f", con $a = {w(pole)}$" if "a" in row.time and w(pole) != "a" else ""
    links = [_table_sequence(w, modes, right)]
    if not found.is_delayed and len(real_form(modes)) == 1:
        # The table gives 2·2ⁿ, which is then tidied to 2ⁿ⁺¹.
        links.append(sided_tail(w, modes, right))
    asks = [Question("Qual è il polo?", "number", pole), *roc_reasons.sides_of_poles(problem, [pole])[1]]
    yield w.step(f"{_side_reason(problem, right)}Usiamo la coppia {rule}{letters}.", f"{name}(n)", *links, asks=asks)


def _wave_denominator(w: Pen, core: Ratio, term: Term, image: str) -> Step:
    """Find r and ω₀, by comparing the denominator with the table's."""
    r, omega, pattern = term.base, term.frequency, table_of_pairs.wave_denominator(w.form.delays)
    below = in_delays(w, core.den.reversed()) if w.form.delays else in_z(w, core.den)
    text = (
        f"I poli di ${image}$ sono complessi coniugati. "
        rf"Confrontiamo ${below}$ con ${pattern}$: $r^2 = {w(r * r)}$ e $2r\cos\omega_0 = {w(-core.den[1])}$."
    )
    asks = [
        Question(f"Scritto il denominatore come ${pattern}$, quanto vale $r$?", "number", r),
        Question(r"E $\omega_0$?", "number", omega),
    ]
    return w.step(text, rf"r = {w(r)},\quad \cos\omega_0 = {w(cos(omega))},\quad \omega_0 = {w(omega)}", asks=asks)


def _wave_numerator(w: Pen, terms: list[Term], image: str) -> Step:
    """Split the numerator into the cosine's and the sine's."""
    whose = {term: "del coseno" if term.wave == "cos" else "del seno" for term in terms}
    if len(terms) > 1:
        what = "si spezza in quello del coseno e quello del seno"
    elif terms[0].amplitude == 1:
        what = f"è quello {whose[terms[0]]}"
    else:
        what = f"è quello {whose[terms[0]]}, a meno di una costante"
    facts = joined(table_of_pairs.wave_constant(w, term, term.wave) for term in terms)
    split = w.sum(table_of_pairs.scaled_row(w, term.amplitude, term) for term in terms)
    asks = [Question(f"Qual è il coefficiente {whose[term]}?", "number", term.amplitude) for term in terms]
    return w.step(f"Poiché {facts}, il numeratore {what}.", image, split, asks=asks)


def wave_steps(problem: GivenTransform, core: Ratio, right: bool, name: str) -> Iterator[Step]:
    """Invert a real fraction with two conjugate poles, as a cosine and a sine. The last step gives `name`(n)."""
    w, modes = problem.w, _causal_modes(core)
    terms = real_form(modes, phases=False)
    yield _wave_denominator(w, core, terms[0], image_of(name))
    yield _wave_numerator(w, terms, image_of(name))
    rules = joined(table_of_pairs.WAVES[str(term.wave)].rule(w.form.delays, right, backwards=True) for term in terms)
    text = f"{_side_reason(problem, right)}Usiamo {plural(len(terms), 'la coppia', 'le coppie')} {rules}."
    _, asks = roc_reasons.sides_of_poles(problem, list(core.poles)[:1])
    yield w.step(text, f"{name}(n)", _table_sequence(w, modes, right), asks=asks)


def _set_delays_aside(w: Pen, found: TableMatch, name: str, core_name: str) -> Step:
    """Write the fraction as powers of z times its core."""
    if len(found.copies) > 1:
        what = "il numeratore"
    elif min(found.copies) > 0:
        what = "il ritardo"
    else:
        what = "l'anticipo"
    aside, rest, core = powers(w, ((-k, c) for k, c in found.copies.items())), image_of(core_name), w(found.core)
    text = f"Mettiamo da parte {what}, e chiamiamo ${rest}$ la frazione che resta."
    return w.step(text, image_of(name), w.times(aside, core), suffix=f"{rest} = {core}", lesson=3)


def _invert_fraction(problem: GivenTransform, term: Factored, name: str) -> Iterator[Step]:
    """Invert one fraction of the table, perhaps delayed. The last step gives `name`(n)."""
    w, found, core_name = problem.w, _find_in_table(term.ratio), name
    assert found
    right, is_wave = roc_reasons.is_right_sided(problem.roc, next(iter(found.core.poles))), len(found.core.poles) == 2
    if not is_wave:
        for poly, _ in term.below:
            yield from find_roots(w, poly)
    if found.is_delayed:
        core_name = ("f" if name[0] == "g" else "g") + name[1:]
        yield _set_delays_aside(w, found, name, core_name)
    if is_wave:
        yield from wave_steps(problem, found.core, right, core_name)
    else:
        is_shaped = found.is_delayed or (problem.X.is_monic and term.below[0][0].degree == 1)
        yield from _one_pole(problem, found, right, core_name, is_shaped)
    if found.is_delayed:
        modes = _causal_modes(found.core)
        copies = w.sum(w.product(c, [f"{core_name}({index(-k)})"]) for k, c in found.copies.items())
        literal = w.sum(_table_sequence(w, modes * c, right, k) for k, c in found.copies.items())
        text = "Un fattore $z^{-k}$ ritarda di $k$ campioni: scriviamo $n-k$ al posto di $n$, anche nel gradino."
        asks = which_sequence(name, invert(Transform.on(term.ratio, problem.roc)))
        yield w.step(text, f"{name}(n)", copies, literal, asks=asks, lesson=3)


def _by_table(problem: GivenTransform) -> Iterator[Step]:
    """Invert a fraction of the table, or a sum of them term by term."""
    w, X, name = problem.w, problem.X, problem.name
    if len(X.terms) == 1:
        yield from simplify(w, X)
        yield from roc_reasons.choose_roc(problem)
        *steps, last = _invert_fraction(problem, Factored.of(X.ratio) if X.whole.common else X.whole, name)
        yield from (*steps, replace(last, gives=name))
        return
    yield from roc_reasons.choose_roc(problem)
    terms = {f"{X.name}_{{{number}}}": term for number, term in enumerate(X.terms, 1)}
    parts = r",\quad ".join(f"{capital}(z) = {w(term)}" for capital, term in terms.items())
    yield w.step("Per linearità antitrasformiamo un termine alla volta.", parts, lesson=3)
    results = []
    for capital, term in terms.items():
        part = replace(problem, X=PosedRatio.of(term, X.form, capital))
        if term.below:
            steps = list(_invert_fraction(part, term, part.name))
        else:
            impulses = w(invert(Transform.on(term.ratio, problem.roc)))
            steps = [w.step(r"Ogni potenza $z^{-k}$ dà un impulso $\delta(n-k)$.", f"{part.name}(n)", impulses)]
        results.append(steps[-1].chain[-1])
        yield from steps
    yield w.step("Sommiamo i contributi.", f"{name}(n)", w.form.lettered(w.sum(results)), gives=name)


def _is_in_table(problem: GivenTransform) -> bool:
    """Whether each term given is in the table or has no poles, and no pole cancels within a sum."""
    terms = problem.X.terms
    poles = {pole for term in terms for pole in term.ratio.poles if pole}
    if len(terms) > 1 and any(term.common for term in terms):
        return False
    if not poles or not poles <= set(problem.X.ratio.poles):
        return False
    return all(_find_in_table(term.ratio) or not term.below for term in terms)


COEFFICIENTS = Method("coefficients", "lettura dei coefficienti", 1, _by_coefficients, lambda p: p.transform.is_fir)
TABLE = Method("table", "tabella delle coppie", 2, _by_table, _is_in_table)
