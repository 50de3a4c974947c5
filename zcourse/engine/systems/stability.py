"""The algebraic (Schur-Cohn) stability test."""

from __future__ import annotations

from dataclasses import dataclass

from zcourse.engine.scalars.number import ONE, Number
from zcourse.engine.scalars.radicals import compare, modulus
from zcourse.engine.scalars.symbolic import sp
from zcourse.errors import ZCourseError


@dataclass(frozen=True)
class StabilityTest:
    """The outcome of the test; it is true when the causal system is stable."""

    is_stable: bool
    reflections: list[sp.Expr]
    """k_M, k_(M-1), …, up to the first with |k| ≥ 1."""
    rows: list[list[sp.Expr]]
    """The polynomial that each k was read from, in powers of z⁻¹."""

    def __bool__(self) -> bool:
        return self.is_stable


def first_row(denominator: list[Number]) -> list[Number]:
    """The coefficients divided by the first, which cannot be zero."""
    if not denominator or denominator[0].is_zero:
        raise ZCourseError("Il primo coefficiente del denominatore non può essere zero.")
    return [c / denominator[0] for c in denominator]


def step_down(d: list[Number]) -> list[Number]:
    """The next row, of one order less: (d - k·reversed d*)/(1 - |k|²), where k is the last coefficient of d."""
    k = d[-1]
    return [(c - k * mirror.conjugate()) / (1 - k * k.conjugate()) for c, mirror in zip(d[:-1], d[:0:-1], strict=True)]


def schur_rows(denominator: list[Number]) -> tuple[list[list[Number]], bool]:
    """The rows of the test, down to the first whose last coefficient has |k| ≥ 1; and whether none has."""
    d = first_row(denominator)
    rows: list[list[Number]] = []
    while len(d) > 1:
        k = d[-1]
        rows.append(d)
        order = compare(modulus(k), ONE)
        if order is None:
            raise ZCourseError(
                "Con un parametro la stabilità dipende dal suo valore: zc.stable_range dice per quali c'è."
            )
        if order >= 0:
            break
        d = step_down(d)
    return rows, len(d) == 1


def schur_cohn(denominator: list[Number]) -> StabilityTest:
    """Run the test on the coefficients of the powers of z⁻¹."""
    rows, is_stable = schur_rows(denominator)
    return StabilityTest(is_stable, [row[-1].expr for row in rows], [[c.expr for c in row] for row in rows])
