"""The index: its map, and what it says about typing formulas."""

import json
import re

import numpy as np
import pytest

import zcourse as zc
from zcourse.files import content

FOLDER = content() / "notebooks"
CELLS = json.loads((FOLDER / "00_indice.ipynb").read_text(encoding="utf-8"))["cells"]
TEXT = "\n".join("".join(cell["source"]) for cell in CELLS)
n = np.arange(-4, 6)


def test_the_map_links_every_lesson_with_its_sheet_and_solutions():
    links = set(re.findall(r"\]\((\S+\.ipynb)\)", TEXT))
    lessons = {path.name for path in FOLDER.glob("*.ipynb")} - {"00_indice.ipynb"}
    sheets = lessons - {"18_formulario.ipynb", "risolutore.ipynb"} | {f"esame_{k}.ipynb" for k in (1, 2, 3, 4)}
    assert links == lessons | {f"../{folder}/{name}" for folder in ("exercises", "solutions") for name in sheets}


@pytest.mark.parametrize(
    ("typed", "samples"),
    [
        ("0,5^n u(n)", 0.5**n * (n >= 0)),
        ("0.5^n*u[n]", 0.5**n * (n >= 0)),
        ("-2^n u(-n-1)", -(2.0**n) * (n < 0)),
        ("delta(n-2)", 1.0 * (n == 2)),
        ("cos(pi n/3) u(n)", np.cos(np.pi * n / 3) * (n >= 0)),
        ("sqrt(2)^n e^(j pi n/4) u(n)", (1 + 1j) ** n * (n >= 0)),
    ],
)
def test_sequences_are_read_as_described(typed, samples):
    assert f"`{typed}`" in TEXT
    assert zc.sequence(typed).values(n) == pytest.approx(samples)


@pytest.mark.parametrize("roc", ["|z| > 0,5", "causale", "stabile", "anticausale"])
def test_regions_are_read_as_described(roc):
    side = -1.0 * (n < 0) if roc == "anticausale" else n >= 0
    assert zc.inverse("1/(1 - 0,5z^-1)", roc).values(n) == pytest.approx(0.5**n * side)


def test_a_denominator_needs_its_brackets():
    assert zc.rational("1/2z").expr == zc.z / 2
    assert zc.rational("1/(2z)").expr == 1 / (2 * zc.z)
