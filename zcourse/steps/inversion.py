"""Inverting a transform by partial fractions, step by step."""

from __future__ import annotations

from collections.abc import Iterator

from zcourse.algebra.expansion import Expansion, PartialFraction, expand
from zcourse.algebra.inverse import invert
from zcourse.algebra.modes import NO_MODES, Modes
from zcourse.algebra.sequence import Sequence, laurent_samples, left_samples
from zcourse.algebra.transform import Transform
from zcourse.errors import ZCourseError
from zcourse.numbers.functions import argument
from zcourse.numbers.number import ZERO
from zcourse.numbers.radicals import modulus
from zcourse.steps.expansion import expansion_steps
from zcourse.steps.model import Step, samples, tex
from zcourse.writing.ratios import powers
from zcourse.writing.sequences import impulse, index, reversed_step, step, tail
from zcourse.writing.style import LATEX
from zcourse.writing.values import partial_fraction

MAX_ORDER = 24
_CHECKED = 4


def inversion_steps(transform: Transform, delays: bool, name: str = "x", check: bool = True) -> Iterator[Step]:
    """From X(z) and its ROC to x(n)."""
    ratio, capital = transform.ratio, name.upper()
    if not transform.is_fir and ratio.den.degree > MAX_ORDER:
        raise ZCourseError(f"I passaggi si possono mostrare fino a {MAX_ORDER} poli; qui sono {ratio.den.degree}.")
    x, expansion = invert(transform), expand(ratio, delays)
    if transform.is_fir:
        yield Step(
            f"${capital}(z)$ è una somma finita di potenze di $z$: non servono fratti semplici.",
            f"{capital}(z)",
            (tex(ratio),),
        )
    else:
        yield from expansion_steps(ratio, expansion, capital)
    rebuilt = Sequence({-power: c for power, c in expansion.powers.items()})
    if rebuilt:
        impulses = LATEX.sum(LATEX.product(c, [impulse(LATEX, at)]) for at, c in rebuilt.middle.items())
        pair = rf"{powers(LATEX, expansion.powers.items())} \;\longleftrightarrow\; {impulses}"
        yield Step(r"Ogni potenza $z^{-k}$ è un impulso $\delta(n-k)$, qualunque sia la ROC.", pair)
    sides = {term.pole: transform.roc.surrounds(modulus(term.pole)) for term in expansion.fractions}
    for term in expansion.fractions:
        if term.coefficient:
            yield _side(term, sides[term.pole], transform, delays)
            rebuilt += _placed(term.modes(delays), sides[term.pole])
    if ratio.is_real:
        for pole, right in sides.items():
            if not pole.is_real and pole.imag.sign > 0:
                yield _pair(
                    [term for term in expansion.fractions if term.pole in (pole, pole.conjugate())], right, expansion
                )
    yield Step("Sommiamo i contributi.", f"{name}(n)", (tex(x),), approximate=x.is_approximate)
    if check and not transform.is_fir:
        yield _check(transform, rebuilt, x, name)


def _placed(modes: Modes, right: bool) -> Sequence:
    return Sequence({}, right=modes) if right else -Sequence({}, left=modes)


def _side(term: PartialFraction, right: bool, transform: Transform, delays: bool) -> Step:
    k = term.order - 1
    binomial = rf"\binom{{{index(k if delays else 0)}}}{{{k}}}" if k > 1 else ("(n+1)" if delays else "n") * k
    base = LATEX.power(tex(term.pole), index(0 if delays else -k)) if term.pole != 1 else ""
    time = LATEX.product(
        term.coefficient * (1 if right else -1), [binomial, base, step(0) if right else reversed_step(0)]
    )
    where = (
        "è esterna alla sua circonferenza, quindi il termine è **destro**"
        if right
        else "è interna alla sua circonferenza, quindi il termine è **sinistro** e cambia segno"
    )
    text = f"Polo ${tex(term.pole)}$: la ROC ${tex(transform.roc)}$ {where}."
    return Step(text, rf"{partial_fraction(LATEX, term, delays)} \;\longleftrightarrow\; {time}")


def _pair(terms: list[PartialFraction], right: bool, expansion: Expansion) -> Step:
    pole, coefficient = terms[0].pole, terms[0].coefficient
    modes = sum((term.modes(expansion.delays) for term in terms), NO_MODES)
    text = r"I due termini coniugati hanno somma reale: $A p^n + A^* (p^*)^n = 2|A|\,|p|^n \cos(n \arg p + \arg A)$."
    if not pole.is_symbolic:
        text += rf" Qui $|p| = {tex(modulus(pole))}$ e $\arg p = {tex(argument(pole))}$"
        simple = (
            len(terms) == 2 and not coefficient.is_symbolic and all(g.kind == "root" for g in coefficient.generators)
        )
        text += rf", $|A| = {tex(modulus(coefficient))}$ e $\arg A = {tex(argument(coefficient))}$." if simple else "."
    signed = modes if right else modes * (ZERO - 1)
    return Step(text, tail(LATEX, signed, step(0) if right else reversed_step(0)))


def _check(transform: Transform, rebuilt: Sequence, x: Sequence, name: str) -> Step:
    """Compare the sum of the terms with something that used no partial fractions."""
    ratio = transform.ratio
    if x.left and x.right:
        b, a, delay = ratio.delays()
        first, at = -2, a.degree // 2
        found = [sum((c * rebuilt.at(at - k) for k, c in enumerate(a.coefficients)), ZERO)]
        expected = [b[at - delay]]
        combination = LATEX.sum(LATEX.product(c, [f"{name}({at - k})"]) for k, c in enumerate(a.coefficients) if c)
        how = (
            "moltiplicando per il denominatore si deve ritrovare il numeratore, "
            f"e infatti ${combination} = {tex(expected[0])}$ "
            f"è il suo coefficiente di $z^{{{-at}}}$. I campioni vicini all'origine sono"
        )
    else:
        first = -ratio.excess if x.right else ratio.den.valuation - ratio.num.valuation + 1 - _CHECKED
        last = first + _CHECKED
        found = rebuilt.numbers(first, last)
        expected = laurent_samples(ratio, first, last) if x.right else left_samples(ratio, first, last)
        how = (
            f"la formula e la divisione lunga in potenze di ${'z^{-1}' if x.right else 'z'}$ danno gli stessi campioni"
        )
    if found != expected:
        raise ArithmeticError(f"partial fractions of {ratio} disagree with long division")
    return Step(f"Verifica: {how}:", samples(name, first, x.numbers(first, first + _CHECKED)))
