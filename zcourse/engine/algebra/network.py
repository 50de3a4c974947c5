"""Several difference equations at once: a system with inner signals, or coupled recurrences."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from zcourse.engine.algebra.equation import shift_operator
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.recurrence import memory, switched_on
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.hooks import Displayed, in_form
from zcourse.engine.scalars.number import ZERO, Number
from zcourse.engine.scalars.poly import Poly
from zcourse.errors import ZCourseError

Combination = dict[str, Ratio]
"""Σ factor·(transform of a signal), by the signal's name; the name "" stands for 1."""
Known = Mapping[str, Mapping[int, Number]]
"""Initial values, by the name of the signal and then by index."""
_NOTHING = Ratio(Poly())


@dataclass(frozen=True)
class NetworkEquation:
    """Σ terms[s][k]·s(n + k) = forcing(n), over the signals s in the order written."""

    terms: Mapping[str, Mapping[int, Number]]
    forcing: Sequence

    @property
    def in_z(self) -> Combination:
        """Its left-hand side transformed, with no initial values."""
        return {name: shift_operator(side) for name, side in self.terms.items()}

    def advanced(self, k: int) -> NetworkEquation:
        """Return the equation written with n + k in place of n."""
        terms = {name: {shift + k: c for shift, c in side.items()} for name, side in self.terms.items()}
        return NetworkEquation(terms, self.forcing.shifted(-k))


def eliminated(rows: list[Combination], unknowns: list[str]) -> Iterator[tuple[str, Combination]]:
    """Solve rows that each equal zero, by substitution: each unknown in turn, in terms of the later ones."""
    for name in unknowns:
        holding = [row for row in rows if row.get(name)]
        if not holding:
            raise ZCourseError(f"Le equazioni non determinano {name}(n): una ripete le altre, o le contraddice.")
        own = next((row for row in holding if next(iter(row)) == name), holding[0])
        value = {other: -factor / own[name] for other, factor in own.items() if other != name and factor}
        yield name, value
        rows = [substituted(row, name, value) for row in rows if row is not own]


def substituted(row: Combination, name: str, value: Combination) -> Combination:
    """`row` with `value` in place of the signal `name`."""
    summed = dict(row)
    scale = summed.pop(name, _NOTHING)
    for other, factor in value.items():
        summed[other] = summed.get(other, _NOTHING) + factor * scale
    return {other: factor for other, factor in summed.items() if factor}


@dataclass(frozen=True, eq=False, repr=False)
class Network(Displayed):
    """A system of difference equations, with as many rows as unknown signals and at most one input, the `source`."""

    rows: tuple[NetworkEquation, ...]
    unknowns: tuple[str, ...]
    source: str = ""

    @property
    def output(self) -> str:
        """The name of the output: y, or else the last unknown."""
        return "y" if "y" in self.unknowns else self.unknowns[-1]

    @property
    def transformed(self) -> list[Combination]:
        """The rows in z, at rest."""
        return [row.in_z for row in self.rows]

    @cached_property
    def elimination(self) -> list[tuple[str, Combination]]:
        """The inner signals, then the output in terms of the input alone."""
        if not self.source or any(row.forcing for row in self.rows):
            raise ZCourseError(
                "Per avere H(z) le equazioni devono contenere un ingresso x(n), senza altri termini noti."
            )
        return list(eliminated(self.transformed, sorted(self.unknowns, key=lambda name: name == self.output)))

    def system_function(self) -> Ratio:
        """Y(z)/X(z), at rest."""
        return self.elimination[-1][1].get(self.source, _NOTHING)


def _back_substituted(elimination: list[tuple[str, Combination]]) -> dict[str, Ratio]:
    """The transform of each unknown, from the last that `eliminated` gave back to the first."""
    images = {"": Ratio.monomial(0)}
    for name, value in reversed(elimination):
        images[name] = sum((factor * images[other] for other, factor in value.items()), _NOTHING)
    return images


def _check_data(network: Network, x: Sequence | None, initial: Known) -> None:
    """Refuse a missing input, and an input or an initial value that the equations have no place for."""
    if network.source and x is None:
        raise ZCourseError(f'Le equazioni contengono l\'ingresso {network.source}(n): indicalo, per esempio x="u(n)".')
    if x is not None and not network.source:
        raise ZCourseError("Hai indicato un ingresso, ma nelle equazioni non compare.")
    for name in initial:
        if name not in network.unknowns:
            raise ZCourseError(
                f"C'è una condizione iniziale su «{name}», ma le incognite sono {', '.join(network.unknowns)}."
            )


class Solutions(Displayed, Mapping[str, Sequence]):
    """The solution of coupled difference equations, as `zcourse.solve` gives it.

    It is a read-only mapping from the name of each unknown to its `Sequence`, which is zero before n = 0.

    Examples
    --------
    >>> found = zc.solve("a(n+1) = a(n) + b(n); b(n+1) = a(n)", initial="a(0) = 1; b(0) = 0")
    >>> list(found), found["b"][0:7]
    (['a', 'b'], [0, 1, 1, 2, 3, 5, 8])
    """

    def __init__(self, network: Network, x: Sequence | None, initial: Known) -> None:
        _check_data(network, x, initial)
        self.network, self.at_rest = network, not initial
        self.input = switched_on(x) if x is not None and self.at_rest else x
        is_forward = bool(initial) and all(index >= 0 for values in initial.values() for index in values)
        self.rows = [self._from_zero(row, is_forward) for row in network.rows]
        """The equations with the input taken into the forcing, and shifted to hold for n ≥ 0."""
        self.known = {name: self._needed(name, initial) for name in network.unknowns}
        self.elimination = list(eliminated([self.transformed(row) for row in self.rows], list(network.unknowns)))
        self.images = _back_substituted(self.elimination)
        """The transform of each unknown."""
        self._found = {name: invert(Transform.right_sided(self.images[name])) for name in network.unknowns}
        for name, values in initial.items():
            is_met = all(index < 0 or self._found[name].at(index) == value for index, value in values.items())
            if not is_met or self.images[name].excess > 0:
                raise ZCourseError(f"Le condizioni iniziali su {name}(n) contraddicono le equazioni.")

    def _from_zero(self, row: NetworkEquation, is_forward: bool) -> NetworkEquation:
        """`row` with the input taken into its forcing, and shifted to hold for n ≥ 0."""
        terms = dict(row.terms)
        forcing = switched_on(row.forcing) if self.at_rest else row.forcing
        for shift, c in terms.pop(self.network.source, {}).items():
            forcing -= (self.input or Sequence({})).shifted(-shift) * c
        shifts = [shift for side in terms.values() for shift in side] or [0]
        row = NetworkEquation(terms, forcing).advanced(max(0, -min(shifts)) if is_forward else min(0, -max(shifts)))
        if self.at_rest and row.forcing and row.forcing.stop < 0:
            raise ZCourseError("Con più equazioni l'ingresso deve cominciare da n = 0 in poi.")
        return replace(row, forcing=row.forcing.causal_part())

    def _needed(self, name: str, initial: Known) -> dict[int, Number]:
        """The initial values of one unknown that the rows need: zeros, if the system is at rest."""
        shifts = [0, *(shift for row in self.rows for shift in row.terms.get(name, ()))]
        given, indices = initial.get(name, {}), range(min(shifts), max(shifts))
        if initial and (missing := [f"{name}({index})" for index in indices if index not in given]):
            raise ZCourseError(f"Tra le condizioni iniziali manca {', '.join(missing)}.")
        if unused := [f"{name}({index})" for index in given if index < min(shifts)]:
            raise ZCourseError(f"La condizione iniziale {unused[0]} non entra nelle equazioni: toglila.")
        return {index: given.get(index, ZERO) for index in indices}

    def transformed(self, row: NetworkEquation) -> Combination:
        """One of `rows` in z, with its initial values."""
        known = sum((memory(side, self.known[name]) for name, side in row.terms.items()), forward(row.forcing).ratio)
        return {**row.in_z, "": -known}

    def __getitem__(self, name: str) -> Sequence:
        return in_form(self._found[name], self.form)

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)
