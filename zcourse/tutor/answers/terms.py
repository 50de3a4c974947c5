"""Compare two sequences term by term: poles, sides, multiplicities, coefficients, impulses."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ONE, Number
from zcourse.notation.italian import joined, plural
from zcourse.tutor.answers.comparing import (
    MAX_NAMED,
    Near,
    indices,
    right_aspect,
    right_samples,
    root_mistakes,
    shown,
    wrong_samples,
)
from zcourse.tutor.answers.mistakes import Fault, Finding, distinct, named

Samples = dict[int, complex]
Coefficients = tuple[complex, ...]
_MAX_TERMS, _MAX_SPAN = 24, 200
_LEFT_TO_CHECK = {
    "modulus": "la fase",
    "phase": "l'ampiezza",
    "real": "il coefficiente del seno",
    "imaginary": "il coefficiente del coseno",
}
"""What is wrong in an oscillating term, by the aspect of its coefficient that is right."""


@dataclass(frozen=True)
class PoleTerm:
    """polynomial(n)·poleⁿ on one side; with `is_pair`, together with its conjugate."""

    base: Number
    coefficients: Coefficients
    is_right_sided: bool
    is_pair: bool

    @property
    def pole(self) -> complex:
        """The pole in floating point; of a pair, the one above the real axis."""
        return complex(self.base)

    @property
    def name(self) -> str:
        """The words that identify it after a noun, as in "del polo 2"."""
        if not self.is_pair:
            return f"del polo ${shown(self.base)}$"
        real = shown(self.base.real) if abs(self.pole.real) > 1e-3 else ""
        return rf"della coppia di poli ${real}\pm j\,{shown(self.base.imag)}$"


def order(x: Sequence) -> int:
    """How many poles the two tails of a sequence have, counted with their multiplicities."""
    return x.left.order + x.right.order


def _terms(x: Sequence) -> list[PoleTerm]:
    found = []
    for modes in (x.right, x.left):
        for base, poly in modes.terms.items():
            is_pair = not base.is_real and modes.terms.get(base.conjugate()) == poly.conjugate()
            if not is_pair or complex(base).imag > 0:
                found.append(PoleTerm(base, tuple(map(complex, poly.coefficients)), modes is x.right, is_pair))
    return found


@dataclass
class _Comparison:
    """The faults found so far in a sequence, and the tally of its components.

    `left_poles` is given when the sequences only stand for two functions of z, which have no sides.
    """

    near: Near
    left_poles: list[complex] | None
    faults: list[Fault] = field(default_factory=list)
    right_terms: list[PoleTerm] = field(default_factory=list)
    right_impulses: int = 0
    earned: float = 0
    total: float = 0
    is_worked: bool = False
    """Whether some number in it is right that nobody would guess."""
    is_pile: bool = False
    """Whether it has so many terms to spare that some may be right by chance."""
    has_forms: bool = True
    """Whether every pole, side and multiplicity is right."""

    def same(self, mine: Coefficients, theirs: Coefficients, factor: complex = 1) -> bool:
        """Whether one polynomial is the other times `factor`."""
        return len(mine) == len(theirs) and all(self.near(a, b * factor) for a, b in zip(mine, theirs, strict=True))

    def count(self, form: float, coefficient: float, term: PoleTerm) -> None:
        """Add a term to the tally: half of it is its pole and side, and half its coefficients."""
        self.earned += (form + coefficient) / 2
        self.total += 1
        if coefficient and (form or any(abs(c) not in (0, 1) for c in term.coefficients)):
            self.is_worked = True
        self.has_forms &= form == 1

    def coefficient_share(self, mine: PoleTerm, key: PoleTerm) -> float:
        """The share of a term's coefficients that is right, in whichever way of writing it gives most."""
        a, b = mine.coefficients, key.coefficients
        if self.same(a, b):
            return 1
        if len(a) != len(b):
            return 0.5 if any(self.near(c, d) for c, d in zip(a, b, strict=False) if d) else 0
        if len(b) == 1:
            return 0.5 if key.is_pair and right_aspect(a[0], b[0], self.near) else 0
        share = sum(map(self.near, a, b)) / len(b)
        if len(b) == 2 and self.near(a[0] - b[0], a[1] - b[1]):  # Written as A + B(n + 1), it has the right A.
            return max(share, 0.5)
        return share

    def coefficient_fault(self, mine: PoleTerm, key: PoleTerm) -> Fault:
        """What is wrong with the coefficients of a term whose pole and side are right."""
        a, b, name = mine.coefficients, key.coefficients, mine.name
        if len(a) != len(b):
            where = f"Ricontrolla la molteplicità {name}."
            return named("repeated_as_simple", where) if len(a) < len(b) else Fault(where)
        if self.same(a, b, -1):
            where = f"Ricontrolla il segno del termine {name}."
            is_left = not key.is_right_sided or any(self.near(pole, key.pole) for pole in self.left_poles or ())
            return named("left_sign", where) if is_left else Fault(where)
        if self.left_poles is not None:
            what = "i coefficienti" if key.is_pair or len(b) > 1 else "il coefficiente"
            return Fault(f"Ricontrolla {what} {name}.")
        if key.is_pair:
            return self._pair_fault(a, b, name)
        if len(b) > 1:
            return self._multiple_pole_fault(a, b, key.pole, name)
        if abs(key.pole) != 1 and any(self.same(a, b, key.pole**k) for k in (-3, -2, -1, 1, 2, 3)):
            return Fault(f"Ricontrolla il coefficiente {name}, e se la potenza comincia dove deve.")
        return Fault(f"Ricontrolla il coefficiente {name}.")

    def _pair_fault(self, a: Coefficients, b: Coefficients, name: str) -> Fault:
        conjugates = tuple(c.conjugate() for c in b)
        if self.same(a, b, 0.5):
            return named("half_amplitude")
        if self.same(a, conjugates):
            return named("negated_phase")
        if self.same(a, conjugates, -1j):
            return named("sine_for_cosine")
        aspect = right_aspect(a[0], b[0], self.near, zero_counts=True) if len(b) == 1 else ""
        return Fault(f"Ricontrolla {_LEFT_TO_CHECK.get(aspect, 'ampiezza e fase')} nel termine {name}.")

    def _multiple_pole_fault(self, a: Coefficients, b: Coefficients, pole: complex, name: str) -> Fault:
        if self.same(a[:-1], b[:-1]):
            if self.near(a[-1], b[-1] * pole) and abs(pole) != 1:
                return named("ramp_power")
            power = f"n^{len(b) - 1}" if len(b) > 2 else "n"
            return Fault(f"Nel termine {name} ricontrolla il coefficiente di ${power}$.")
        if self.near(a[-1], b[-1]):
            return Fault(f"Nel termine {name} ricontrolla il coefficiente che non moltiplica $n$.")
        return Fault(f"Ricontrolla i coefficienti {name}.")

    def same_pole(self, mine: PoleTerm, key: PoleTerm) -> None:
        """Compare two terms that have the same pole."""
        share = self.coefficient_share(mine, key)
        if mine.is_right_sided != key.is_right_sided:
            self.faults.append(named("wrong_side", f"Ricontrolla se il termine {mine.name} è destro o sinistro."))
            negated = replace(mine, coefficients=tuple(-c for c in mine.coefficients))
            self.count(0, max(share, self.coefficient_share(negated, key)), mine)
        elif share == 1:
            self.right_terms.append(mine)
            self.count(1, 1, mine)
        else:
            self.faults.append(self.coefficient_fault(mine, key))
            self.count(1 if len(mine.coefficients) == len(key.coefficients) else 0.5, share, mine)
            self.is_worked |= self.same(mine.coefficients, key.coefficients, -1) and abs(key.coefficients[-1]) != 1

    def other_pole(self, mine: PoleTerm, key: PoleTerm) -> None:
        """Compare a term whose pole is none of the key's with the term that it stands for."""
        self.faults.append(self._pole_fault(mine, key))
        self.count(0, self.coefficient_share(mine, key) if mine.is_right_sided == key.is_right_sided else 0, mine)

    def _pole_mistakes(self, mine: PoleTerm, key: PoleTerm) -> list[str]:
        """A wrong sign or a reciprocal takes the upper pole of a pair below the axis, hence the conjugate."""
        return root_mistakes([mine.pole.conjugate()], [key.pole], self.near)

    def _pole_fault(self, mine: PoleTerm, key: PoleTerm) -> Fault:
        a, b, where = mine.pole, key.pole, f"Ricontrolla il valore {mine.name}."
        for mistake in self._pole_mistakes(mine, key):
            if mistake != "pole_sign" or not key.is_pair:
                return named(mistake, where)
        if key.is_pair and mine.is_pair:
            if self.near(cmath.phase(a), cmath.phase(b)):
                if self.near(abs(a), abs(b) ** 2):
                    return named("radius_squared")
                return Fault("La pulsazione è giusta: ricontrolla lo smorzamento.")
            if self.near(abs(a), abs(b)):
                return Fault("Il modulo dei poli complessi è giusto: ricontrolla il loro angolo.")
        return Fault(where)

    def _lacks_step(self, term: PoleTerm, mine: list[PoleTerm], key: list[PoleTerm]) -> bool:
        """Whether a term only continues, on the wrong side, one that was written with no step."""
        sides = {wanted.is_right_sided for wanted in key if self.near(term.pole, wanted.pole)} or {True}
        return term.is_right_sided not in sides and any(
            twin.is_right_sided != term.is_right_sided
            and self.same(twin.coefficients, term.coefficients)
            and self.near(twin.pole, term.pole)
            for twin in mine
        )

    def _pair_off(self, mine: list[PoleTerm], key: list[PoleTerm]) -> None:
        """Compare terms two by two, the most alike first, and remove them from both lists."""

        def have_one_pole(a: PoleTerm, b: PoleTerm) -> bool:
            return self.near(a.pole, b.pole) and a.is_pair == b.is_pair

        rounds: list[tuple[Callable[[PoleTerm, PoleTerm], object], Callable[[PoleTerm, PoleTerm], None]]] = [
            (lambda a, b: have_one_pole(a, b) and a.is_right_sided == b.is_right_sided, self.same_pole),
            (have_one_pole, self.same_pole),
            (self._pole_mistakes, self.other_pole),
            (lambda a, b: self.same(a.coefficients, b.coefficients), self.other_pole),
            (lambda a, b: a.is_pair == b.is_pair, self.other_pole),
        ]
        for are_alike, compare in rounds:
            for wanted in list(key):
                if own := next((term for term in mine if are_alike(term, wanted)), None):
                    mine.remove(own)
                    key.remove(wanted)
                    compare(own, wanted)

    def tails(self, mine: list[PoleTerm], key: list[PoleTerm]) -> None:
        """Compare the terms of the poles."""
        extra, missing = [term for term in mine if not self._lacks_step(term, mine, key)], list(key)
        if len(extra) < len(mine):
            self.faults.append(named("no_step"))
            self.has_forms = False
        self._pair_off(extra, missing)
        if missing:
            self.faults.append(
                Fault(plural(len(missing), "Manca il termine di un polo.", "Mancano i termini di più poli."))
            )
        for term in extra[:MAX_NAMED]:
            what = "Il termine" if term.is_right_sided else "Il termine sinistro"
            self.faults.append(Fault(f"{what} {term.name} non ci dovrebbe essere."))
        self.total += len(missing) + len(extra)
        self.has_forms &= not missing and not extra
        self.is_pile = len(extra) > 1

    def impulses(self, x: Sequence, key: Sequence) -> None:
        """Compare what the tails leave over. In a finite key each sample is a component; otherwise all make half."""
        wrong, own, wanted = min(_middles(x, key, self.near), key=lambda found: len(found[0]))
        if wrong and named("no_step") not in self.faults:
            self.faults.append(_impulse_fault(x, key, wrong, own, self.left_poles is not None))
        right = [n for n in wanted if n not in wrong]
        self.right_impulses = len(right)
        if key.is_finite:
            self.earned = len(right)
            self.total += len(right) + len(wrong)
            self.is_worked = len(right) > 1 or any(abs(wanted[n]) != 1 for n in right)
            self.is_pile |= len(own.keys() - wanted.keys()) > 2
        elif wrong or right:
            self.earned += len(right) / len(right + wrong) / 2
            self.total += 0.5
            self.is_worked |= bool(right) and self.has_forms
            self.is_pile |= len(wrong) > 3

    def components(self, x: Sequence, key: Sequence, mine: list[PoleTerm]) -> float:
        """The share of the components that is right; 0 for what may be a guess."""
        if self.has_forms and mine and not self.is_worked:
            first = max(key.stop, 0) if key.right else key.stop - 1
            starts_right = self.near(complex(x.at(first)), complex(key.at(first)))
            is_plain = all(c in (0, 1, -1) for term in mine for c in term.coefficients)
            self.is_worked = len(mine) == 1 or (starts_right and not is_plain)
        return self.earned / self.total if self.is_worked and not self.is_pile else 0

    def praise(self, key: Sequence) -> str:
        """The sentence that says what is right."""
        if key.is_finite:
            return right_samples(self.right_impulses)
        count, names = len(self.right_terms), joined(term.name for term in self.right_terms)
        terms = f"{plural(count, 'il termine', 'i termini')} {names}"
        if not self.has_forms:
            return f"{plural(count, 'È giusto', 'Sono giusti')} {terms}." if names else ""
        forms = plural(order(key), "Il polo è giusto", "I poli sono giusti")
        if self.left_poles is None and key.left:
            forms = plural(
                order(key), "Il polo e il verso sono giusti", "Sono giusti i poli e il verso di ogni termine"
            )
        return f"{forms}, e anche {terms}." if names else f"{forms}."


def _impulses(x: Sequence, split: int, span: range, near: Near) -> Samples:
    """What is left of x without its tails, when the right one starts at `split`."""
    found = {}
    for n in span:
        whole, tail = complex(x.at(n)), complex((x.right if n >= split else x.left)(n))
        if not near(whole, tail):
            found[n] = whole - tail
    return found


def _middles(x: Sequence, key: Sequence, near: Near) -> Iterator[tuple[list[int], Samples, Samples]]:
    """For each place where the tails may be meant to meet: where the impulses differ, and those of each sequence."""
    splits = [0, *(edge for signal in (key, x) if not signal.is_finite for edge in (signal.start, signal.stop))]
    span = range(min(x.stop, key.stop, 0), max(x.start, key.start, 0))
    for split in dict.fromkeys(splits):
        mine, theirs = _impulses(x, split, span, near), _impulses(key, split, span, near)
        yield [n for n in span if not near(mine.get(n, 0), theirs.get(n, 0))], mine, theirs


def _impulse_fault(x: Sequence, key: Sequence, wrong: list[int], mine: Samples, in_z: bool) -> Fault:
    if in_z:
        if mine.keys().isdisjoint(wrong):
            return named("lost_impulse")
        return Fault("Ricontrolla i termini senza poli: la costante e le potenze di $z$.")
    if key.is_finite:
        return Fault(wrong_samples(wrong))
    if key.left and x.left and wrong == list(mine) == [0] and abs(mine[0] - complex(x.left(0))) < 1e-9:
        return named("left_step")
    if not x.middle and not key.middle and len(x.right.terms) + len(x.left.terms) == 1:
        return named("step_start")
    if not mine:
        return named("lost_impulse")
    return Fault(f"Ricontrolla gli impulsi e l'inizio dei gradini, cioè che cosa accade in {indices(wrong)}.")


def _common_factor(mine: Samples, theirs: Samples, near: Near) -> complex:
    """The constant, other than 1, by which `mine` is a multiple of `theirs`; 0 if there is none."""
    anchor = min((n for n in theirs if abs(theirs[n]) > 1e-9), key=abs, default=0)
    factor = mine[anchor] / theirs[anchor]
    return factor if not near(factor, 1) and all(near(mine[n], factor * theirs[n]) for n in theirs) else 0


def _scaled_or_shifted(x: Sequence, key: Sequence, near: Near) -> str:
    """The mistake by which `x` is the key times a constant, or the key moved by a few samples; "" if it is neither."""
    margin = 8 + order(x) + order(key)
    span = range(min(x.stop, key.stop) - margin, max(x.start, key.start) + margin)
    mine, theirs = ({n: complex(signal.at(n)) for n in span} for signal in (x, key))
    if not x or not key or len(x.left.terms) != len(key.left.terms) or len(x.right.terms) != len(key.right.terms):
        return ""
    factor = _common_factor(mine, theirs, near)
    if factor and len(_terms(key)) + len(key.middle) > 1:
        return "overall_sign" if near(factor, -1) else "constant_factor"
    for k in range(-6, 7):
        if k and all(near(mine[n], theirs[n - k]) for n in span if n - k in span):
            return "wrong_origin" if key.is_finite else "shifted"
    return ""


def _are_swapped(mine: list[PoleTerm], key: list[PoleTerm], near: Near) -> bool:
    """Whether each of two simple poles has the coefficient of the other."""
    if len(mine) != 2 or len(key) != 2 or near(key[0].coefficients[0], key[1].coefficients[0]):
        return False
    return all(
        any(
            near(own.pole, wanted.pole)
            and own.is_right_sided == wanted.is_right_sided
            and near(own.coefficients[0], other.coefficients[0])
            for own in mine
            if len(own.coefficients) == len(other.coefficients) == 1
        )
        for wanted, other in (key, key[::-1])
    )


def compared(x: Sequence, key: Sequence, near: Near, left_poles: list[complex] | None = None) -> Finding:
    """What is right in `x`, and what is not. With `left_poles` it speaks of partial fractions."""
    mine, theirs, in_z = _terms(x), _terms(key), left_poles is not None
    if len(mine) > _MAX_TERMS or max(x.start, key.start, 0) - min(x.stop, key.stop, 0) > _MAX_SPAN:
        return Finding.of("La risposta ha termini che non ci dovrebbero essere.")
    if not in_z and (mistake := _scaled_or_shifted(x, key, near)):
        return Finding.of(named(mistake), components=0.5)
    level = x.left.terms.get(ONE)
    if level and x - Sequence.constant(level[0]) + Sequence({0: level[0]}) == key:
        return Finding.of(named("constant_for_impulse"))
    if _are_swapped(mine, theirs, near) and x.middle == key.middle:
        return Finding.of(named("swapped_coefficients"))
    if x.is_finite != key.is_finite and not in_z:
        return Finding.of(f"La sequenza cercata {'ha' if key.is_finite else 'non ha'} durata finita.")
    comparison = _Comparison(near, left_poles)
    comparison.tails(mine, theirs)
    comparison.impulses(x, key)
    return Finding(distinct(comparison.faults), comparison.components(x, key, mine), comparison.praise(key))
