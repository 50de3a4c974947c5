"""Check a lesson's sequences against their transforms, by direct sums and contour integrals."""

import numpy as np

from tests.lessons.latex import plain
from tests.oracles import contour

n = np.arange(-200.0, 201.0)
NEAR = np.arange(-6.0, 9.0)
RADII = np.geomspace(0.05, 20, 200)


def growth(tail):
    """The factor by which a tail grows at each step, measured between n = 100 and n = 200."""
    middle, end = abs(tail[-112:-100]).max(), abs(tail[-12:]).max()
    return end**0.01 / middle**0.01 if middle else 0.0


def check_series(passage, samples, transform, roc=""):
    """The series of these samples, at n = -200…200, sums to the printed transform and converges in the printed ROC."""
    inner, outer = growth(samples), 1 / (growth(samples[::-1]) or 1e-9)
    radius = min(max(1.1, 1.4 * inner), outer / 1.4) if outer > 2 * inner else np.sqrt(inner * outer)
    z = radius * np.exp(0.7j)
    passage.check_value(transform, np.sum(samples * z**-n), z=z)
    if roc:
        clear = RADII[(abs(RADII / outer - 1) > 0.04) & (abs(inner / RADII - 1) > 0.04)]
        if (passage.holds(roc, z=clear) != ((inner < clear) & (clear < outer))).any():
            passage.fail(f"the ROC of ${transform}$ is about {inner:.2g} < |z| < {outer:.2g}, not ${roc}$")


def check_row(passage, sequence, transform, roc="", unilateral=False):
    """A printed sequence has this printed transform and ROC."""
    samples = passage.value(sequence, n=n) + 0 * n
    check_series(passage, np.where(n < 0, 0, samples) if unilateral else samples, transform, roc)


def check_pair(passage, sequence, unilateral=False):
    """Every pair `sequence ↔ …` of the passage is right, with the ROC that follows it, in either order."""
    pairs = [found for found in passage.formulas() if "↔" in found.statement and plain(sequence) in found.sides]
    if not pairs:
        passage.fail(f"no pair ${sequence} ↔ …$ is printed")
    for pair in pairs:
        (transform,) = (half for half in pair.statement.split("↔") if half != pair.text)
        check_row(passage, pair.text, transform, pair.roc, unilateral)


def check_transform(passage, samples, name="X(z)"):
    """Every formula `X(z) = …` of the passage is the series of these samples, with the ROC that follows it.

    `X(z) ≈ …` is left out: it is the leading term, for a large or a small z.
    """
    exact = [formula for formula in passage.equalities(name, {"z": 2j}) if formula.text.startswith(plain(name) + "=")]
    if not exact:
        passage.fail(f"no formula ${name} = …$ is printed")
    for formula in exact:
        check_series(passage, samples, formula.text, formula.roc)


def check_example(passage, sequence="x(n)", transform="X(z)"):
    """The passage's `X(z) = …` is the transform of its `x(n) = …`."""
    check_transform(passage, passage.given(sequence, n=n), transform)


def inverse(passage, radius, transform="X(z)", indices=NEAR):
    """The samples of the passage's `X(z) = …`, by the contour integral on a circle of this radius."""
    return contour(lambda z: passage.given(transform, z=z), radius, indices, 512)


def check_inverse(passage, *radii, sequence="x(n)", transform="X(z)"):
    """The passage's `x(n) = …` are the sequences of its `X(z) = …` on the circles of these radii."""
    passage.check(sequence, *(inverse(passage, radius, transform) for radius in radii), n=NEAR)
