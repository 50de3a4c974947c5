"""Compare two sequences term by term: poles, sides, multiplicities, coefficients, impulses."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import ONE, Number
from zcourse.notation.italian import joined, plural
from zcourse.notation.writing.style import LATEX
from zcourse.tutor.answers.mistakes import Fault, Finding, distinct, named

Near = Callable[[complex, complex], bool]
_MAX_TERMS, _MAX_SPAN, _MAX_NAMED = 24, 200, 3


def by_tolerance(compare: Callable[[Near], Finding], has_decimals: bool) -> Finding:
    """The first comparison that finds a fault, from the most forgiving: one due to rounding alone would mislead."""
    finding = Finding()
    for tolerance in (0.012, 0.002, 1e-9) if has_decimals else (1e-9,):
        try:
            finding = compare(lambda a, b: abs(a - b) <= tolerance * abs(b) + 1e-12)  # noqa: B023
        except (OverflowError, ZeroDivisionError):
            break
        if finding.faults:
            break
    return finding


def shown(value: complex | Number) -> str:
    """A number of the student's, in LaTeX and at a glance."""
    if isinstance(value, Number) and (value.is_symbolic or (len(LATEX.number(value)) < 45 and value.bits < 12)):
        return LATEX.number(value)
    real, imag = (f"{part:.3g}".replace(".", "{,}") for part in (complex(value).real, complex(value).imag))
    return LATEX.sum([real, f"{imag}j" if abs(complex(value).imag) > 1e-9 else ""])


def indices(found: list[int]) -> str:
    """n = 1 e n = 3."""
    return joined(f"$n = {n}$" for n in found[:_MAX_NAMED]) + " (e altri)" * (len(found) > _MAX_NAMED)


@dataclass(frozen=True)
class PoleTerm:
    """polynomial(n)·poleⁿ on one side; with `is_pair`, together with its conjugate."""

    base: Number
    coefficients: tuple[complex, ...]
    is_right: bool
    is_pair: bool

    @property
    def pole(self) -> complex:
        """The upper one of a pair."""
        return complex(self.base)

    @property
    def name(self) -> str:
        """After a noun: del polo 2."""
        if not self.is_pair:
            return f"del polo ${shown(self.base)}$"
        real = shown(self.base.real) if abs(self.pole.real) > 1e-3 else ""
        return rf"della coppia di poli ${real}\pm j\,{shown(self.base.imag)}$"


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
    """`left_poles` is given when the sequences only stand for two functions of z, which have no sides."""

    near: Near
    left_poles: list[complex] | None
    faults: list[Fault] = field(default_factory=list)
    right: list[PoleTerm] = field(default_factory=list)
    earned: float = 0
    total: float = 0
    is_worked: bool = False
    """Whether some number in it is right that nobody would guess."""
    has_forms: bool = True

    def same(self, mine: tuple[complex, ...], theirs: tuple[complex, ...], factor: complex = 1) -> bool:
        """Whether one polynomial is the other times `factor`."""
        return len(mine) == len(theirs) and all(self.near(a, b * factor) for a, b in zip(mine, theirs, strict=True))

    def count(self, form: float, coefficient: float, term: PoleTerm) -> None:
        """A term is worth half for its pole and side, and half for its coefficients."""
        self.earned, self.total = self.earned + (form + coefficient) / 2, self.total + 1
        self.is_worked |= bool(coefficient) and (bool(form) or any(abs(c) not in (0, 1) for c in term.coefficients))
        self.has_forms &= form == 1

    def coefficients(self, mine: PoleTerm, key: PoleTerm) -> float:
        """The share of a term's coefficients that is right, in whichever way of writing it gives most."""
        a, b = mine.coefficients, key.coefficients
        if self.same(a, b):
            return 1
        if len(a) != len(b):
            return 0.5 * any(self.near(c, d) for c, d in zip(a, b, strict=False) if d)
        if len(b) > 1:
            gaps = [c - d for c, d in zip(a, b, strict=True)]
            return max(sum(map(self.near, a, b)) / len(b), 0.5 * (len(b) == 2 and self.near(gaps[0], gaps[1])))
        views: tuple[Callable[[complex], complex], ...] = (lambda c: c.real, lambda c: c.imag, abs, cmath.phase)
        return 0.5 * (
            key.is_pair and any(self.near(view(a[0]), view(b[0])) and abs(view(b[0])) > 1e-9 for view in views)
        )

    def cause(self, mine: PoleTerm, key: PoleTerm) -> Fault:
        """What is wrong with the coefficients of a term whose pole and side are right."""
        a, b, name = mine.coefficients, key.coefficients, mine.name
        is_left = not key.is_right or any(self.near(pole, key.pole) for pole in self.left_poles or ())
        if len(a) != len(b):
            where = f"Ricontrolla la molteplicità {name}."
            return named("repeated_as_simple", where) if len(a) < len(b) else Fault(where)
        if self.same(a, b, -1):
            where = f"Ricontrolla il segno del termine {name}."
            return named("left_sign", where) if is_left else Fault(where)
        if self.left_poles is not None:
            return Fault(f"Ricontrolla {plural(len(b) + key.is_pair, 'il coefficiente', 'i coefficienti')} {name}.")
        if key.is_pair:
            if self.same(a, b, 0.5):
                return named("half_amplitude")
            if self.same(a, tuple(c.conjugate() for c in b)):
                return named("negated_phase")
            if self.same(a, tuple(-1j * c.conjugate() for c in b)):
                return named("sine_for_cosine")
            views = {"la fase": abs, "l'ampiezza": cmath.phase, "il coefficiente del seno": lambda c: c.real}
            views["il coefficiente del coseno"] = lambda c: c.imag
            wrong = next((what for what, view in views.items() if self.near(view(a[0]), view(b[0]))), "")  # type: ignore[operator]
            return Fault(f"Ricontrolla {wrong if wrong and len(b) == 1 else 'ampiezza e fase'} nel termine {name}.")
        if len(b) == 1:
            is_shifted = abs(key.pole) != 1 and any(self.same(a, b, key.pole**k) for k in (-3, -2, -1, 1, 2, 3))
            return Fault(
                f"Ricontrolla il coefficiente {name}" + ", e se la potenza comincia dove deve" * is_shifted + "."
            )
        if self.near(a[-1], b[-1] * key.pole) and self.same(a[:-1], b[:-1]) and abs(key.pole) != 1:
            return named("ramp_power")
        if self.same(a[:-1], b[:-1]):
            return Fault(f"Nel termine {name} ricontrolla il coefficiente di $n{f'^{len(b) - 1}' * (len(b) > 2)}$.")
        if self.near(a[-1], b[-1]):
            return Fault(f"Nel termine {name} ricontrolla il coefficiente che non moltiplica $n$.")
        return Fault(f"Ricontrolla i coefficienti {name}.")

    def matched(self, mine: PoleTerm, key: PoleTerm) -> None:
        """Two terms of one pole."""
        if mine.is_right != key.is_right:
            self.faults.append(named("wrong_side", f"Ricontrolla se il termine {mine.name} è destro o sinistro."))
            mirrored = replace(mine, coefficients=tuple(-c for c in mine.coefficients))
            self.count(0, max(self.coefficients(each, key) for each in (mine, mirrored)), mine)
        elif (share := self.coefficients(mine, key)) == 1:
            self.right.append(mine)
            self.count(1, 1, mine)
        else:
            self.faults.append(self.cause(mine, key))
            self.count(1 if len(mine.coefficients) == len(key.coefficients) else 0.5, share, mine)
            self.is_worked |= self.same(mine.coefficients, key.coefficients, -1) and abs(key.coefficients[-1]) != 1

    def displaced(self, mine: PoleTerm, key: PoleTerm) -> None:
        """A term whose pole is none of the key's, and the one that it stands for."""
        a, b, where = mine.pole, key.pole, f"Ricontrolla il valore {mine.name}."
        fault = Fault(where)
        if self.near(-a.conjugate(), b) and not key.is_pair:
            fault = named("pole_sign", where)
        elif self.near(1 / a.conjugate(), b):
            fault = named("reciprocal_pole", where)
        elif key.is_pair and mine.is_pair and self.near(cmath.phase(a), cmath.phase(b)):
            is_squared = self.near(abs(a), abs(b) ** 2)
            fault = (
                named("radius_squared") if is_squared else Fault("La pulsazione è giusta: ricontrolla lo smorzamento.")
            )
        elif key.is_pair and mine.is_pair and self.near(abs(a), abs(b)):
            fault = Fault("Il modulo dei poli complessi è giusto: ricontrolla il loro angolo.")
        self.faults.append(fault)
        share = self.coefficients(mine, key) if mine.is_right == key.is_right else 0
        self.count(0, share, mine)

    def tails(self, mine: list[PoleTerm], key: list[PoleTerm]) -> int:
        """Pair the terms off, and return how many of the student's are left over."""
        mine, key = list(mine), list(key)

        def is_stray_twin(a: PoleTerm) -> bool:
            """Whether it only continues, on the wrong side, a term written with no step."""
            twins = (b for b in mine if b.is_right != a.is_right and self.same(b.coefficients, a.coefficients))
            sides = {b.is_right for b in key if self.near(a.pole, b.pole)} or {True}
            return a.is_right not in sides and any(self.near(b.pole, a.pole) for b in twins)

        unbounded = list(filter(is_stray_twin, mine))
        if unbounded:
            self.faults.append(named("no_step"))
            self.has_forms, mine = False, [each for each in mine if each not in unbounded]
        tests: tuple[tuple[Callable[[PoleTerm, PoleTerm], bool], Callable[[PoleTerm, PoleTerm], None]], ...] = (
            (
                lambda a, b: self.near(a.pole, b.pole) and (a.is_right, a.is_pair) == (b.is_right, b.is_pair),
                self.matched,
            ),
            (lambda a, b: self.near(a.pole, b.pole) and a.is_pair == b.is_pair, self.matched),
            (
                lambda a, b: self.near(-a.pole.conjugate(), b.pole) or self.near(1 / a.pole.conjugate(), b.pole),
                self.displaced,
            ),
            (lambda a, b: self.same(a.coefficients, b.coefficients), self.displaced),
            (lambda a, b: a.is_pair == b.is_pair, self.displaced),
        )
        for fits, compare in tests:
            for theirs in list(key):
                if own := next((each for each in mine if fits(each, theirs)), None):
                    mine.remove(own)
                    key.remove(theirs)
                    compare(own, theirs)
        if key:
            self.faults.append(
                Fault(f"{plural(len(key), 'Manca il termine di un polo', 'Mancano i termini di più poli')}.")
            )
        self.faults += [
            Fault(f"Il termine {'sinistro ' * (not each.is_right)}{each.name} non ci dovrebbe essere.")
            for each in mine[:_MAX_NAMED]
        ]
        self.total += len(key) + len(mine)
        self.has_forms &= not key and not mine
        return len(mine)


def _impulses(x: Sequence, split: int, span: range, near: Near) -> dict[int, complex]:
    """What is left of x without its tails, when the right one starts at `split`."""
    found = {}
    for n in span:
        whole, tail = complex(x.at(n)), complex((x.right if n >= split else x.left)(n))
        if not near(whole, tail):
            found[n] = whole - tail
    return found


def _middles(
    x: Sequence, key: Sequence, near: Near
) -> Iterator[tuple[list[int], dict[int, complex], dict[int, complex]]]:
    """For each place where the tails may be meant to meet: the impulses that differ, and those of each sequence."""
    splits = [0, *(edge for each in (key, x) if not each.is_finite for edge in (each.start, each.stop))]
    span = range(min(x.stop, key.stop, 0), max(x.start, key.start, 0))
    for split in dict.fromkeys(splits):
        mine, theirs = (_impulses(each, split, span, near) for each in (x, key))
        yield [n for n in span if not near(mine.get(n, 0), theirs.get(n, 0))], mine, theirs


def _impulse_fault(x: Sequence, key: Sequence, wrong: list[int], mine: dict[int, complex], in_z: bool) -> Fault:
    if in_z:
        missing = not any(n in mine for n in wrong)
        return (
            named("lost_impulse")
            if missing
            else Fault("Ricontrolla i termini senza poli: la costante e le potenze di $z$.")
        )
    if key.is_finite:
        return Fault(f"Ricontrolla {plural(len(wrong), 'il campione', 'i campioni')} in {indices(wrong)}.")
    if key.left and x.left and wrong == [0] and mine.keys() == {0} and abs(mine[0] - complex(x.left(0))) < 1e-9:
        return named("left_step")
    if not x.middle and not key.middle and len(x.right.terms) + len(x.left.terms) == 1:
        return named("step_start")
    if not mine:
        return named("lost_impulse")
    return Fault(f"Ricontrolla gli impulsi e l'inizio dei gradini, cioè che cosa accade in {indices(wrong)}.")


def _related(x: Sequence, key: Sequence, near: Near) -> Finding | None:
    """The key delayed or times a constant."""
    order = 2 + sum(modes.order for each in (x, key) for modes in (each.left, each.right))
    span = range(min(x.stop, key.stop) - order - 6, max(x.start, key.start) + order + 6)
    mine, theirs = ({n: complex(each.at(n)) for n in span} for each in (x, key))
    if not x or not key or len(x.left.terms) != len(key.left.terms) or len(x.right.terms) != len(key.right.terms):
        return None
    anchor = min((n for n in span if abs(theirs[n]) > 1e-9), key=abs, default=0)
    factor = mine[anchor] / theirs[anchor]
    is_plural = len(_terms(key)) + len(key.middle) > 1
    if is_plural and factor and not near(factor, 1) and all(near(mine[n], factor * theirs[n]) for n in span):
        return Finding.of(named("overall_sign" if near(factor, -1) else "constant_factor"), components=0.5)
    for k in (1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6):
        if all(near(mine[n], theirs[n - k]) for n in span if n - k in span):
            return Finding.of(named("wrong_origin" if key.is_finite else "shifted"), components=0.5)
    return None


def _are_swapped(mine: list[PoleTerm], key: list[PoleTerm], near: Near) -> bool:
    """Whether each of two simple poles has the coefficient of the other."""
    others = [replace(a, coefficients=b.coefficients) for a, b in zip(key, key[::-1], strict=True)]
    return not near(key[0].coefficients[0], key[1].coefficients[0]) and all(
        any(
            near(a.pole, b.pole) and a.is_right == b.is_right and near(a.coefficients[0], b.coefficients[0])
            for a in mine
            if len(a.coefficients) == len(b.coefficients) == 1
        )
        for b in others
    )


def compared(x: Sequence, key: Sequence, near: Near, left_poles: list[complex] | None = None) -> Finding:
    """What is right in `x`, and what is not. With `left_poles` it speaks of partial fractions."""
    mine, theirs, in_z = _terms(x), _terms(key), left_poles is not None
    if len(mine) > _MAX_TERMS or max(x.start, key.start, 0) - min(x.stop, key.stop, 0) > _MAX_SPAN:
        return Finding.of("La risposta ha termini che non ci dovrebbero essere.")
    if not in_z and (related := _related(x, key, near)):
        return related
    if (level := x.left.terms.get(ONE)) and x - Sequence.constant(level[0]) + Sequence({0: level[0]}) == key:
        return Finding.of(named("constant_for_impulse"))
    if len(mine) == len(theirs) == 2 and _are_swapped(mine, theirs, near) and x.middle == key.middle:
        return Finding.of(named("swapped_coefficients"))
    if x.is_finite != key.is_finite and not in_z:
        return Finding.of(f"La sequenza cercata {'ha' if key.is_finite else 'non ha'} durata finita.")
    tally = _Comparison(near, left_poles)
    strays = tally.tails(mine, theirs)
    wrong, own, wanted = min(_middles(x, key, near), key=lambda found: len(found[0]))
    if wrong and not any(fault.mistake == named("no_step").mistake for fault in tally.faults):
        tally.faults.append(_impulse_fault(x, key, wrong, own, in_z))
    good = [n for n in wanted if n not in wrong]
    if key.is_finite:
        tally.earned, tally.total = len(good), tally.total + len(good) + len(wrong)
        tally.is_worked = len(good) > 1 or any(abs(wanted[n]) != 1 for n in good)
        strays += len(own.keys() - wanted.keys()) > 2 and 2
    elif wrong or good:
        tally.earned, tally.total = tally.earned + len(good) / len([*good, *wrong]) / 2, tally.total + 0.5
        tally.is_worked |= bool(good) and tally.has_forms
        strays += len(wrong) > 3 and 2
    is_plain = all(c in (0, 1, -1) for term in mine for c in term.coefficients)
    if tally.has_forms and mine and not tally.is_worked:
        first = max(key.stop, 0) if key.right else key.stop - 1
        starts_right = near(complex(x.at(first)), complex(key.at(first)))
        tally.is_worked = len(mine) == 1 or (starts_right and not is_plain)
    components = tally.earned / tally.total if tally.is_worked and strays < 2 else 0
    return Finding(distinct(tally.faults), components, _praise(tally, len(good) if key.is_finite else 0, key))


def _praise(tally: _Comparison, samples: int, key: Sequence) -> str:
    if key.is_finite:
        return f"{plural(samples, 'Un valore è giusto', f'{samples} valori sono giusti')}." if samples else ""
    names = joined(each.name for each in tally.right)
    terms = f"{plural(len(tally.right), 'il termine', 'i termini')} {names}"
    if not tally.has_forms:
        return f"{plural(len(tally.right), 'È giusto', 'Sono giusti')} {terms}." if names else ""
    is_one = key.left.order + key.right.order == 1
    forms = "Il polo è giusto" if is_one else "I poli sono giusti"
    if tally.left_poles is None and key.left:
        forms = "Il polo e il verso sono giusti" if is_one else "Sono giusti i poli e il verso di ogni termine"
    return f"{forms}, e anche {terms}." if names else f"{forms}."
