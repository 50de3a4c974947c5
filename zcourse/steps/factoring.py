"""Finding poles and zeros: what was not given factored is factored, and common factors are cancelled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from zcourse.engine.algebra.factored import Factored, roots_of
from zcourse.engine.algebra.ratio import Factors, Ratio, linear_factors
from zcourse.engine.algebra.roc import moduli, possible_rocs
from zcourse.engine.algebra.transform import Transform, in_reading_order
from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import modulus, sqrt
from zcourse.engine.scalars.roots import factors
from zcourse.notation.italian import joined, plural
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.ratio_text import in_z
from zcourse.steps.choice import Method
from zcourse.steps.guided_questions import how_much, which_roc, which_roots
from zcourse.steps.pen import Pen, equalities


def without_origin(roots: Mapping[Number, int]) -> dict[Number, int]:
    """Return the roots other than 0, with their multiplicities."""
    return {root: count for root, count in roots.items() if root}


def poles_of(ratio: Ratio) -> dict[Number, int]:
    """Return the poles in the order in which a solution lists them."""
    return dict(in_reading_order(ratio.poles))


def zeros_of(ratio: Ratio) -> dict[Number, int]:
    """Return the zeros in the order in which a solution lists them."""
    return dict(in_reading_order(ratio.zeros))


def degree_of(given: Factors) -> int:
    """Return the degree of a product of factors."""
    return sum(poly.degree * count for poly, count in given)


def is_binomial(poly: Poly) -> bool:
    """Whether a polynomial has exactly two terms."""
    return sum(map(bool, poly.coefficients)) == 2


def in_linear_factors(whole: Factored) -> Factored:
    """Split numerator and denominator into factors z - root."""
    return replace(whole, above=linear_factors(whole.zeros), below=linear_factors(whole.poles))


def _product_text(w: Pen, given: Factors) -> str:
    return w(Factored(above=given), False)


def _quadratic_formula(w: Pen, poly: Poly, roots: Iterable[Number], whose: str, asks: list[Question]) -> Step:
    b, c = poly[1], poly[0]
    gap = sqrt(b * b - 4 * c)
    if not gap.is_symbolic and (gap.real if gap.is_real else gap.imag).sign < 0:
        gap = -gap
    radical = rf"\sqrt{{{w.sum([w(b * b), w(-4 * c)])}}}"
    links = (w.frac(rf"{w(-b)} \pm {term}", "2") for term in (radical, w.operand(w(gap))))
    with_plus, with_minus = sorted(roots, key=lambda root: root * 2 != gap - b)
    text = f"Troviamo le radici {whose} con l'equazione ${in_z(w, poly)} = 0$."
    return w.step(text, "z_{1,2}", *links, suffix=rf"z_1 = {w(with_plus)},\quad z_2 = {w(with_minus)}", asks=asks)


def find_roots(w: Pen, poly: Poly, whose: str = "del denominatore") -> Iterator[Step]:
    """Find the roots of one monic factor, unless it is linear. `whose` completes the words "le radici"."""
    if poly.degree < 2:
        return
    found, written = roots_of(((poly, 1),)), in_z(w, poly)
    asks, split = which_roots(f"Quali sono le radici di ${written}$?", found), _product_text(w, linear_factors(found))
    if is_binomial(poly):
        power = w.power("z", poly.degree)
        text = f"Le radici {whose} ${written}$ risolvono ${power} = {w(-poly[0])}$: sono {w.roots(found)}."
        yield w.step(text, written, split, asks=asks)
    elif poly.degree == 2 and len(found) == 1:
        yield w.step(f"Cerchiamo le radici {whose}, che è un quadrato perfetto.", written, split, asks=asks)
    elif poly.degree == 2:
        yield _quadratic_formula(w, poly, found, whose, asks)
    elif simple := [-factor[0] / factor[1] for factor, _ in factors(poly) if factor.degree == 1]:
        easiest = min(simple, key=lambda root: (root not in (1, -1), root.bits))
        yield from _divide_out(w, poly, easiest, f"Cerchiamo per tentativi una radice {whose}:")
    else:
        how = "numericamente" if any(root.is_approximate for root in found) else "scomponendolo"
        yield w.step(f"Le radici {whose} ${written}$ si trovano {how}: sono {w.roots(found)}.", written, split)


def _divide_out(w: Pen, poly: Poly, root: Number, reason: str) -> Iterator[Step]:
    """Divide by the factor of a root, which `reason` introduces, and find the roots of the quotient."""
    factor = Poly([-root, ONE])
    check = w.polynomial_at(poly, w(root))
    text = (
        f"{reason} in $z = {w(root)}$ si ha ${check} = 0$. Dividiamo per ${in_z(w, factor)}$ con la regola di Ruffini."
    )
    yield w.step(text, in_z(w, poly), _product_text(w, ((factor, 1), (poly // factor, 1))))
    yield from find_roots(w, poly // factor, "del quoziente")


def to_positive_powers(w: Pen, X: PosedRatio) -> Iterator[Step]:
    """Rewrite X as one fraction in z, with monic factors; yield no step if it was given so."""
    name, whole = f"{X.name}(z)", X.whole
    if len(X.terms) > 1:
        literal = w.over_one_denominator([term.ratio for term in X.terms], False)
        yield w.step("Riduciamo a un solo denominatore.", name, literal, w(whole, False))
    elif X.form.delays:
        order = degree_of(whole.below) + max(0, -whole.shift)
        text = f"Moltiplichiamo numeratore e denominatore per ${w.power('z', order)}$, per avere potenze positive."
        if not whole.below:
            text = f"Raccogliamo ${w.power('z', -order)}$, per avere un polinomio in potenze positive."
        yield w.step(text if order else "Scriviamo la funzione in potenze positive.", name, w(whole, False))
    elif not X.is_monic:
        yield w.step("Raccogliamo i coefficienti di grado massimo.", name, w(whole, False))


def cancel_common(w: Pen, X: PosedRatio, with_zeros: bool = False) -> Iterator[Step]:
    """Show the factors that numerator and denominator share, and take them out."""
    whole, common = X.whole, X.whole.common
    if not common:
        return
    reduced, shared = lowest_terms(X), Factored(above=linear_factors(common), below=linear_factors(common))
    if with_zeros:
        reduced = replace(reduced, above=linear_factors(reduced.zeros))
    text = (
        f"Numeratore e denominatore si annullano entrambi in {w.listed(common)}: il fattore comune **si cancella**, e "
        f"lì non {plural(len(common), 'resta un polo', 'restano poli')}."
    )
    if any(pole in X.ratio.poles for pole in common):
        text = (
            f"Numeratore e denominatore hanno in comune il fattore ${_product_text(w, shared.above)}$, che si cancella."
        )
    together = replace(whole, above=shared.above + reduced.above, below=shared.below + reduced.below)
    yield w.step(text, f"{X.name}(z)", w(together, False), w(reduced, False))


def simplify(w: Pen, X: PosedRatio) -> Iterator[Step]:
    """Bring X to lowest terms; yield no step if nothing cancels."""
    if X.whole.common:
        yield from to_positive_powers(w, X)
        yield from cancel_common(w, X)


def lowest_terms(X: PosedRatio) -> Factored:
    """Return the factors of X that are left after cancelling."""
    return Factored.of(X.ratio, X.form.factors) if X.whole.common else X.whole


def find_poles(w: Pen, X: PosedRatio, with_zeros: bool = False) -> Iterator[Step]:
    """Yield every step that it takes to see the poles and, if asked, the zeros."""
    yield from to_positive_powers(w, X)
    above = X.whole.above if with_zeros else ()
    for side, whose in ((X.whole.below, "del denominatore"), (above, "del numeratore")):
        for poly, _ in side:
            yield from find_roots(w, poly, whose if len(side) == 1 else "del fattore")
    yield from cancel_common(w, X, with_zeros)


def _conclusion(w: Pen, X: PosedRatio) -> Step:
    """List the poles and zeros, and show the linear factors if no earlier step has."""
    poles, zeros, reduced = poles_of(X.ratio), zeros_of(X.ratio), lowest_terms(X)
    split = in_linear_factors(reduced)
    text = f"Il denominatore dà i poli, il numeratore gli zeri: {w.the_poles(poles)}; {w.the_zeros(zeros)}."
    if split.shift > 0:
        text += f" Il fattore ${w.power('z', split.shift)}$ dà lo zero nell'origine."
    elif split.shift and split.below:
        text += f" Il fattore ${w.power('z', -split.shift)}$ dà il polo nell'origine."
    asks = which_roots("Quali sono i poli, origine compresa?", poles) + which_roots("E gli zeri?", zeros)
    if split == reduced or X.whole.common:
        return w.step(text, asks=asks)
    return w.step(text, f"{X.name}(z)", w(split, False), asks=asks)


def _by_factoring(X: PosedRatio) -> Iterator[Step]:
    w = Pen(X.form)
    yield from find_poles(w, X, with_zeros=True)
    yield _conclusion(w, X)


def _forced_zero(X: PosedRatio) -> tuple[Number, str] | None:
    """Find the zero that a symmetry of a FIR filter's taps forces, and the words that say why."""
    if X.whole.below or len(X.whole.above) != 1:
        return None
    poly, count = X.whole.above[0]
    if count != 1 or poly.degree < 2:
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
    yield from to_positive_powers(w, X)
    yield from _divide_out(w, X.whole.above[0][0], *forced)
    yield _conclusion(w, X)


ROOTS = [
    Method("forced_zeros", "zeri obbligati", 17, _by_forced_zeros, lambda X: _forced_zero(X) is not None),
    Method("factoring", "scomposizione", 5, _by_factoring),
]


def _list_rocs(X: PosedRatio) -> Iterator[Step]:
    """Find every possible ROC, from the moduli of the poles."""
    w, ratio = Pen(X.form), X.ratio
    yield from find_poles(w, X)
    poles, radii, rings = poles_of(ratio), moduli(ratio), possible_rocs(ratio)
    sizes = r",\quad ".join(rf"\left|{w(pole)}\right| = {w(modulus(pole))}" for pole in poles if pole != modulus(pole))
    text = f"La ROC non contiene poli, e {w.the_poles(poles)}."
    if radii:
        text += " Di ciascuno conta solo il modulo."
    yield w.step(text, sizes, asks=which_roots("Quali sono i poli?", poles))
    circles = plural(len(radii), "La circonferenza di raggio {} divide", "Le circonferenze di raggio {} dividono")
    text = f"{circles.format(w.listed(radii))} il piano in {len(rings)} regioni, e ciascuna è una ROC possibile."
    asks = [Question("Quante sono le ROC possibili?", "number", Number(len(rings)))]
    yield w.step(text if radii else "Fuori dall'origine non ce ne sono: la ROC è una sola.", w(rings), asks=asks)


RINGS = [Method("moduli", "moduli dei poli", 2, _list_rocs)]


def modulus_formula(w: Pen, value: Number) -> str:
    """Write the modulus of a number, by Pythagoras where that is needed."""
    return rf"\sqrt{{{w(value.real**2)} + {w(value.imag**2)}}}" if value.real and value.imag else w(modulus(value))


def _shaded_region(w: Pen, transform: Transform) -> str:
    """Say that the ROC is the map's shaded region, and which moduli are its edges."""
    edges = transform.roc.floors + transform.roc.ceilings
    on_edge = [pole for pole in poles_of(transform.ratio) if pole and modulus(pole) in edges]
    if not on_edge:
        return "La ROC è la zona colorata."
    by_radius = {modulus(pole): pole for pole in on_edge}
    sizes = joined(f"${equalities(modulus_formula(w, pole), w(radius))}$" for radius, pole in by_radius.items())
    whose = plural(len(on_edge), "del polo", "dei poli")
    return f"La ROC è la zona colorata, e il modulo {whose} ne dà il bordo: {sizes}."


def _from_map(problem: tuple[PosedRatio, Transform, Number]) -> Iterator[Step]:
    """Read X(z) off its pole-zero map, with the gain from its value at one point."""
    X, transform, point = problem
    w, ratio = Pen(replace(X.form, delays=False, factors=())), X.ratio
    poles, zeros = poles_of(ratio), zeros_of(ratio)
    unit = replace(Factored.of(ratio), gain=ONE)
    split = replace(unit, above=linear_factors(without_origin(zeros)), below=linear_factors(without_origin(poles)))
    text = f"Sulla mappa {w.the_zeros(zeros)} e {w.the_poles(poles)}. Ognuno dà un fattore; manca il guadagno $G$."
    if unit != split:
        text += r" Una coppia $\alpha \pm j\beta$ dà $z^2 - 2\alpha z + \alpha^2 + \beta^2$."
    yield w.step(text, "X(z)", rf"G \cdot {w(split)}", rf"G \cdot {w(unit)}")
    size, value, gain = unit.ratio(point), ratio(point), ratio.num.lead
    text = f"In $z = {w(point)}$ la frazione vale ${w.at(unit, point)} = {w(size)}$, e $X(z)$ deve valere ${w(value)}$."
    yield w.step(text, "G", w.frac(w(value), w(size)), w(gain), asks=how_much("G", gain))
    result, roc = w(replace(unit, gain=gain)), transform.roc
    yield w.step(_shaded_region(w, transform), "X(z)", result, suffix=w(roc), asks=which_roc(roc), gives="X")


MAPS = [Method("map", "dalla mappa alla formula", 5, _from_map)]
