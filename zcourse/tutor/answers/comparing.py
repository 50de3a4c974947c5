"""What the diagnoses share: comparing numbers within a tolerance, explaining wrong roots, and naming what is found."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterable
from typing import TypeVar

from zcourse.engine.scalars.number import Number
from zcourse.notation.italian import joined, plural
from zcourse.notation.writing.style import LATEX
from zcourse.tutor.answers.mistakes import Finding

Near = Callable[[complex, complex], bool]
"""Whether the student's number, which comes first, passes for the right one."""
Root = TypeVar("Root", Number, complex)
MAX_NAMED = 3
_ASPECTS: dict[str, Callable[[complex], float]] = {
    "modulus": abs,
    "phase": cmath.phase,
    "real": lambda value: value.real,
    "imaginary": lambda value: value.imag,
}


def by_tolerance(compare: Callable[[Near], Finding], has_decimals: bool) -> Finding:
    """Compare with ever tighter tolerances until a fault is found, so that rounding is not blamed before it must be."""
    finding = Finding()
    for tolerance in (0.012, 0.002, 1e-9) if has_decimals else (1e-9,):
        try:
            finding = compare(lambda a, b: abs(a - b) <= tolerance * abs(b) + 1e-12)  # noqa: B023
        except (OverflowError, ZeroDivisionError):
            break
        if finding.faults:
            break
    return finding


def right_aspect(mine: complex, key: complex, near: Near, zero_counts: bool = False) -> str:
    """The first of "modulus", "phase", "real" and "imaginary" in which two numbers agree; "" if there is none."""
    for name, aspect in _ASPECTS.items():
        if near(aspect(mine), aspect(key)) and (zero_counts or abs(aspect(key)) > 1e-9):
            return name
    return ""


def paired(mine: list[Root], key: Iterable[Root], near: Near) -> tuple[list[Root], list[Root], list[Root]]:
    """The student's numbers that are right, those that are wrong, and the key's that are missing."""
    right, wrong, missing = [], [], list(key)
    for value in mine:
        twin = next((wanted for wanted in missing if near(complex(value), complex(wanted))), None)
        if twin is None:
            wrong.append(value)
        else:
            right.append(value)
            missing.remove(twin)
    return right, wrong, missing


def is_among(value: Number | complex, others: Iterable[Number], near: Near) -> bool:
    """Whether one of the student's numbers, `others`, passes for `value`."""
    return any(near(complex(other), complex(value)) for other in others)


def root_mistakes(wrong: Iterable[Number | complex], missing: Iterable[Number | complex], near: Near) -> list[str]:
    """Which of "pole_sign" and "reciprocal_pole" would turn every wrong root into a missing one."""
    roots, wanted = list(map(complex, wrong)), list(map(complex, missing))
    mended = {
        "pole_sign": [-root for root in roots],
        "reciprocal_pole": [1 / root if root else cmath.inf for root in roots],
    }
    return [mistake for mistake, values in mended.items() if not paired(values, wanted, near)[1]]


def shown(value: Number) -> str:
    """A number in LaTeX: exact if it is short, and otherwise to three digits."""
    if value.is_symbolic or (len(LATEX.number(value)) < 45 and value.bits < 12):
        return LATEX.number(value)
    real, imag = (f"{part:.3g}".replace(".", "{,}") for part in (complex(value).real, complex(value).imag))
    return LATEX.sum([real, f"{imag}j" if abs(complex(value).imag) > 1e-9 else ""])


def listed(values: Iterable[Number]) -> str:
    """Numbers in Markdown, as in "$1$, $2$ e $3$"."""
    return joined(f"${shown(value)}$" for value in values)


def indices(found: list[int]) -> str:
    """The first few indices in Markdown, as in "$n = 1$ e $n = 3$"."""
    first = joined(f"$n = {n}$" for n in found[:MAX_NAMED])
    return f"{first} (e altri)" if len(found) > MAX_NAMED else first


def wrong_samples(found: list[int]) -> str:
    """The sentence that points to the wrong samples, at these indices; "" if there are none."""
    return f"Ricontrolla {plural(len(found), 'il campione', 'i campioni')} in {indices(found)}." if found else ""


def right_samples(count: int) -> str:
    """The sentence that says how many samples are right; "" if none is."""
    return plural(count, "Un valore è giusto.", f"{count} valori sono giusti.") if count else ""
