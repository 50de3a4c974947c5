"""Finding poles and zeros: only what was not given factored is factored, and what cancels is seen to."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from zcourse.engine.algebra.factored import Factored, roots_of
from zcourse.engine.algebra.ratio import Factors, linear_factors
from zcourse.engine.algebra.roc import moduli, possible_rocs
from zcourse.engine.algebra.transform import Transform, in_reading_order
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import modulus, sqrt
from zcourse.engine.scalars.roots import factors
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import in_z
from zcourse.steps.choice import Method
from zcourse.steps.pen import Pen


def asking(prompt: str, found: Mapping[Number, int]) -> list[Question]:
    """A question on these roots."""
    return [Question(prompt, "roots", [root for root, count in found.items() for _ in range(count)])]


def _multiplied(w: Pen, given: Factors) -> str:
    return w(Factored(above=given), False)


def solving(w: Pen, poly: Poly, whose: str) -> Iterator[Step]:
    """The roots of one factor, unless it is linear. `whose` is "del denominatore" or the like."""
    if poly.degree < 2:
        return
    found, written = roots_of(((poly, 1),)), in_z(w, poly)
    asks, split = asking(f"Quali sono le radici di ${written}$?", found), _multiplied(w, linear_factors(found))
    if sum(map(bool, poly.coefficients)) == 2:
        power = w.power("z", poly.degree)
        text = f"Le radici {whose} ${written}$ risolvono ${power} = {w(-poly[0])}$: sono {w.roots(found)}."
        yield w.step(text, written, split, asks=asks)
    elif poly.degree == 2 and len(found) == 1:
        yield w.step(f"Cerchiamo le radici {whose}, che è un quadrato perfetto.", written, split, asks=asks)
    elif poly.degree == 2:
        b, c = poly[1], poly[0]
        gap, head = sqrt(b * b - 4 * c), w(-b)
        gap = -gap if not gap.is_symbolic and (gap.real if gap.is_real else gap.imag).sign < 0 else gap
        radical = rf"\sqrt{{{w.sum([w(b * b), w(-4 * c)])}}}"
        links = (w.frac(rf"{head} \pm {each}", "2") for each in (radical, w.operand(w(gap))))
        text = f"Troviamo le radici {whose} con l'equazione ${written} = 0$."
        ordered = sorted(found, key=lambda root: root * 2 != gap - b)
        suffix = r",\quad ".join(f"{name} = {w(root)}" for name, root in zip(("z_1", "z_2"), ordered, strict=True))
        yield w.step(text, "z_{1,2}", *links, suffix=suffix, asks=asks)
    elif simple := [-each[0] / each[1] for each, _ in factors(poly) if each.degree == 1]:
        root = min(simple, key=lambda each: (each not in (1, -1), each.bits))
        yield from dividing_out(w, poly, root, f"Cerchiamo per tentativi una radice {whose}:", whose)
    else:
        how = "numericamente" if any(root.is_approximate for root in found) else "scomponendolo"
        yield w.step(f"Le radici {whose} ${written}$ si trovano {how}: sono {w.roots(found)}.", written, split)


def dividing_out(w: Pen, poly: Poly, root: Number, reason: str, whose: str) -> Iterator[Step]:
    """Divide by a known root's factor, and solve what is left."""
    factor = Poly([-root, ONE])
    check = w.polynomial_at(list(enumerate(poly.coefficients))[::-1], w(root))
    text = (
        f"{reason} in $z = {w(root)}$ si ha ${check} = 0$. Dividiamo per ${in_z(w, factor)}$ con la regola di Ruffini."
    )
    yield w.step(text, in_z(w, poly), _multiplied(w, ((factor, 1), (poly // factor, 1))))
    yield from solving(w, poly // factor, "del quoziente")


def in_positive_powers(w: Pen, X: PosedRatio) -> Iterator[Step]:
    """One fraction in z, with monic factors; no step if it was given so."""
    name, whole = f"{X.name}(z)", X.whole
    if len(X.terms) > 1:
        literal = w.over_one_denominator([term.ratio for term in X.terms], False)
        yield w.step("Riduciamo a un solo denominatore.", name, literal, w(whole, False))
    elif X.form.delays:
        order = sum(poly.degree * count for poly, count in whole.below) + max(0, -whole.shift)
        text = f"Moltiplichiamo numeratore e denominatore per ${w.power('z', order)}$, per avere potenze positive."
        if not whole.below:
            text = f"Raccogliamo ${w.power('z', -order)}$, per avere un polinomio in potenze positive."
        yield w.step(text if order else "Scriviamo la funzione in potenze positive.", name, w(whole, False))
    elif not X.is_monic:
        yield w.step("Raccogliamo i coefficienti di grado massimo.", name, w(whole, False))


def cancelling(w: Pen, X: PosedRatio, with_zeros: bool = False) -> Iterator[Step]:
    """Show the factors that numerator and denominator share, and take them out."""
    whole, common = X.whole, X.whole.common
    if not common:
        return
    reduced, shared = lowest_terms(X), Factored(above=linear_factors(common), below=linear_factors(common))
    reduced = replace(reduced, above=linear_factors(reduced.zeros)) if with_zeros else reduced
    text = (
        f"Numeratore e denominatore si annullano entrambi in {w.listed(common)}: il fattore comune **si cancella**, e "
        f"lì non {plural(len(common), 'resta un polo', 'restano poli')}."
    )
    if any(pole in X.ratio.poles for pole in common):
        text = (
            f"Numeratore e denominatore hanno in comune il fattore ${_multiplied(w, shared.above)}$, che si cancella."
        )
    together = replace(whole, above=shared.above + reduced.above, below=shared.below + reduced.below)
    yield w.step(text, f"{X.name}(z)", w(together, False), w(reduced, False))


def lowest_terms(X: PosedRatio) -> Factored:
    """The factors that are left after cancelling."""
    return Factored.of(X.ratio, X.form.factors) if X.whole.common else X.whole


def finding_poles(w: Pen, X: PosedRatio, with_zeros: bool = False) -> Iterator[Step]:
    """Everything that it takes to see the poles and, if asked, the zeros."""
    yield from in_positive_powers(w, X)
    for side, whose in ((X.whole.below, "del denominatore"), (X.whole.above * with_zeros, "del numeratore")):
        for poly, _ in side:
            yield from solving(w, poly, whose if len(side) == 1 else "del fattore")
    yield from cancelling(w, X, with_zeros)


def _conclusion(w: Pen, X: PosedRatio) -> Iterator[Step]:
    ratio, reduced = X.ratio, lowest_terms(X)
    poles, zeros = (dict(in_reading_order(each)) for each in (ratio.poles, ratio.zeros))
    split = replace(reduced, above=linear_factors(reduced.zeros), below=linear_factors(reduced.poles))
    origin = f" Il fattore ${w.power('z', abs(split.shift))}$ dà {'lo zero' if split.shift > 0 else 'il polo'}"
    origin = f"{origin} nell'origine." if split.shift > 0 or (split.shift and split.below) else ""
    yield w.step(
        f"Il denominatore dà i poli, il numeratore gli zeri: {w.the_roots(poles)}; "
        f"{w.the_roots(zeros, 'zer')}.{origin}",
        *((f"{X.name}(z)", w(split, False)) if split != reduced and not X.whole.common else ()),
        asks=asking("Quali sono i poli, origine compresa?", poles) + asking("E gli zeri?", zeros),
    )


def _by_factoring(X: PosedRatio) -> Iterator[Step]:
    w = Pen(X.form)
    yield from finding_poles(w, X, with_zeros=True)
    yield from _conclusion(w, X)


def _forced_zero(X: PosedRatio) -> tuple[Number, str] | None:
    """The zero that a symmetry of the taps forces, and why."""
    whole = X.whole
    if whole.below or len(whole.above) != 1 or whole.above[0][1] != 1 or (poly := whole.above[0][0]).degree < 2:
        return None
    if poly.reversed() == -poly:
        return ONE, "I coefficienti sono antisimmetrici, quindi c'è uno zero obbligato in $z = 1$. Infatti"
    if poly.reversed() == poly and poly.degree % 2:
        return (
            -ONE,
            "I coefficienti sono simmetrici e l'ordine è dispari (tipo 2): lo zero in $-1$ è obbligato. Infatti",
        )
    return None


def _by_forced_zeros(X: PosedRatio) -> Iterator[Step]:
    w, forced = Pen(X.form), _forced_zero(X)
    assert forced
    yield from in_positive_powers(w, X)
    yield from dividing_out(w, X.whole.above[0][0], *forced, "del numeratore")
    yield from _conclusion(w, X)


ROOTS = [
    Method("forced_zeros", "zeri obbligati", 17, _by_forced_zeros, lambda X: _forced_zero(X) is not None),
    Method("factoring", "scomposizione", 5, _by_factoring),
]


def _rings(X: PosedRatio) -> Iterator[Step]:
    w, ratio = Pen(X.form), X.ratio
    yield from finding_poles(w, X)
    poles, radii, rings = dict(in_reading_order(ratio.poles)), moduli(ratio), possible_rocs(ratio)
    sizes = r",\quad ".join(rf"\left|{w(pole)}\right| = {w(modulus(pole))}" for pole in poles if pole != modulus(pole))
    yield w.step(
        f"La ROC non contiene poli, e {w.the_roots(poles)}." + " Di ciascuno conta solo il modulo." * bool(radii),
        sizes,
        asks=asking("Quali sono i poli?", poles),
    )
    circles = plural(len(radii), "La circonferenza di raggio {} divide", "Le circonferenze di raggio {} dividono")
    text = f"{circles.format(w.listed(radii))} il piano in {len(rings)} regioni, e ciascuna è una ROC possibile."
    asks = [Question("Quante sono le ROC possibili?", "number", Number(len(rings)))]
    yield w.step(text if radii else "Fuori dall'origine non ce ne sono: la ROC è una sola.", w(rings), asks=asks)


RINGS = [Method("moduli", "moduli dei poli", 2, _rings)]


def _from_map(problem: tuple[PosedRatio, Transform, Number]) -> Iterator[Step]:
    X, transform, point = problem
    w, ratio = Pen(replace(X.form, delays=False, factors=())), X.ratio
    poles, zeros = (dict(in_reading_order(each)) for each in (ratio.poles, ratio.zeros))
    split = Factored(
        ONE,
        zeros.get(ZERO, 0) - poles.get(ZERO, 0),
        *(linear_factors({root: count for root, count in each.items() if root}) for each in (zeros, poles)),
    )
    unit = replace(Factored.of(ratio), gain=ONE)
    text = (
        f"Sulla mappa {w.the_roots(zeros, 'zer')} e {w.the_roots(poles)}. Ognuno dà un fattore; manca il guadagno $G$."
        + r" Una coppia $\alpha \pm j\beta$ dà $z^2 - 2\alpha z + \alpha^2 + \beta^2$." * (unit != split)
    )
    yield w.step(text, "X(z)", *(rf"G \cdot {w(each)}" for each in (split, unit)))
    size, value, gain = unit.ratio(point), ratio(point), ratio.num.lead
    text = (
        f"In $z = {w(point)}$ la frazione vale ${w.at(unit, w(point))} = {w(size)}$, e $X(z)$ deve valere ${w(value)}$."
    )
    yield w.step(text, "G", w.frac(w(value), w(size)), w(gain), asks=[Question("Quanto vale $G$?", "number", gain)])
    edges = [pole for pole in poles if pole and modulus(pole) in transform.roc.floors + transform.roc.ceilings]
    sizes = joined(
        f"$\\sqrt{{{w(pole.real**2)} + {w(pole.imag**2)}}} = {w(modulus(pole))}$"
        if pole.real and pole.imag
        else f"${w(modulus(pole))}$"
        for pole in {modulus(pole): pole for pole in edges}.values()
    )
    whose = plural(len(edges), "del polo", "dei poli")
    text = "La ROC è la zona colorata" + (f", e il modulo {whose} ne dà il bordo: {sizes}." if edges else ".")
    asks = [Question("Qual è la ROC?", "roc", transform.roc)]
    yield w.step(text, "X(z)", w(replace(unit, gain=gain)), suffix=w(transform.roc), asks=asks, gives="X")


MAPS = [Method("map", "dalla mappa alla formula", 5, _from_map)]
